"""``[[retrofits]]`` of ``type = "brace"``"""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ...description.building import Building
from ...description.parsing.quantities import BarSize, Name, Ratio, Weight, Whole, ranged
from ...description.parsing.table import Table
from ...description.retrofits import BucklingFactor, InBays
from ...fem.errors import Fault


class Rods(Table):
    """Prestressed rods through the upper and lower beams, which clamp the steel frame to them."""

    count: Annotated[Whole, Field(ge=1, le=100)]
    """Through each beam."""
    size: BarSize
    """A rod's diameter, or a JIS name."""
    steel: Name
    """The material's name."""
    force: Weight
    """In each rod, before the joint and the members give way to it."""
    at: Annotated[list[Ratio], Field(min_length=1, max_length=100)] | None = None
    """Places along the clear span, as shares of it, among which the rods are divided equally.
    Evenly spread if not given."""


class Outside(Table):
    """Where a steel frame stands that is fixed to the members' outer faces."""

    side: Literal["-x", "+x", "-y", "+y"] | None = None
    """In a building: toward the lesser or the greater X or Y. Required there."""
    offset: Annotated[float, ranged("length", 0, 5000)] = 0.0
    """The width of a new slab between the old faces and the joint's grout."""

    @property
    def way(self) -> int:
        """The sign of its side."""
        return 1 if self.side in ("+x", "+y") else -1


class BraceRetrofit(InBays):
    """A steel frame with braces."""

    title: ClassVar[str] = "Steel braces"

    type: Literal["brace"]
    layout: Literal["V", "inverted-V", "X", "diagonal"] = "V"
    """A diagonal rises to the right."""
    frame_section: Name
    """The section of the steel frame's four members."""
    brace_section: Name
    """The section of its braces."""
    gussets: Literal["pinned", "welded"] = "pinned"
    """Welded ones shorten a brace to its clear length, and it buckles over 0.75 of that."""
    buckling_factor: BucklingFactor = 1.0
    """The buckling length over the brace's length between work points, about either axis.
    If it is given, ``gussets`` do not change it."""
    rods: Rods | None = None
    """Prestressed rods that clamp it to the beams."""
    restrained: bool = False
    """Whether its braces are buckling-restrained, with ``brace_section`` as their core."""
    outside: Outside | None = None
    """Puts it on the outer faces of the bay's members. Whatever is in the bay stays."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.outside and self.rods:
            raise ValueError("rods clamp a frame within its bay, so an outside one has none")
        return self

    @property
    def is_held_by_gussets(self) -> bool:
        return self.gussets == "welded" and "buckling_factor" not in self.model_fields_set

    def faults_in(self, building: Building) -> Iterator[Fault]:
        axis = "x" if self.frame in building.x else "y"
        if self.outside and self.outside.side not in (f"-{axis}", f"+{axis}"):
            message = f'the faces of {self.frame} look to "-{axis}" and "+{axis}"; give one'
            yield Fault("outside.side", message)
