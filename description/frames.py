"""``[frames]``: a plane frame given as a grid."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from .kinds import OldPartTable, old_parts
from .parsing.quantities import (
    Coordinate,
    Distance,
    Name,
    Size,
    Span,
    Stiffness,
    Weight,
    Whole,
    ranged,
)
from .parsing.table import Table, list_or, text_or
from .sections import WallBars

MISSING = ("", "-", "none")
"""Section names that leave a member out."""
Numbers = Annotated[list[Annotated[Whole, Field(ge=1)]], Field(min_length=1)]

if TYPE_CHECKING:
    SectionTable = str | list[str | list[str]]
else:
    SectionTable = text_or(list[text_or(list[Name])])


class Opening(Table):
    """A window or door."""

    width: Size
    """Along the wall."""
    height: Size
    """From its sill to its head."""
    left: Distance | None = None
    """From the wall's left edge; centred if not given."""
    sill: Distance | None = None
    """From the wall's bottom edge, so 0 for a door; centred if not given."""


if TYPE_CHECKING:
    Openings = Opening | list[Opening]
    ByLine = float | list[float]
    Springs = float | list[float]
else:
    Openings = list_or(Annotated[list[Opening], Field(max_length=20)], Opening)
    ByLine, Springs = (list_or(list[kind], kind) for kind in (Weight, Stiffness))


class Pierced:
    """A wall's table, which has the key ``opening``."""

    @property
    def openings(self) -> list[Opening]:
        given = getattr(self, "opening", None) or []
        return given if isinstance(given, list) else [given]

    @property
    def equivalent_opening(self) -> Opening | None:
        """For formulas: as wide as all its openings side by side, and of their whole area."""
        if len(openings := self.openings) < 2:
            return next(iter(openings), None)
        width = sum(opening.width for opening in openings)
        area = sum(opening.width * opening.height for opening in openings)
        return Opening.model_construct(width=width, height=area / width)


class MasonryLeaf(Table):
    """A thickness of masonry."""

    thickness: Size
    """Without plaster."""
    masonry: Name
    """The material's name."""


FOOTING_KEYS = ("stiffness", "pull_out", "bearing")


class Foundation(Table):
    """A vertical spring under each column line, in place of a fixed base."""

    stiffness: Springs
    """This, ``pull_out`` and ``bearing`` may be lists in a frame, with one for each line."""
    uplift: bool = True
    """Whether a spring lets go in tension."""
    beam: Name | None = None
    """The foundation beam's section; rigid if not given."""
    weight: Weight = 0.0
    """Of the whole foundation. It holds the springs down, and has no mass."""
    pull_out: ByLine | None = None
    """The tension that the piles under a column can take; none if not given."""
    bearing: ByLine | None = None
    """The compression that they or the ground can take; any if not given."""

    @model_validator(mode="before")
    @classmethod
    def _from_one_for_each_line(cls, data: Any) -> Any:
        if not (isinstance(data, list) and data and all(isinstance(own, Mapping) for own in data)):
            return data
        merged = {key: [own.get(key) for own in data] for key in set().union(*data)}
        for key in merged.keys() - set(FOOTING_KEYS):
            if any(value != merged[key][0] for value in merged[key]):
                raise ValueError(f"{key} must be the same on every line")
            merged[key] = merged[key][0]
        return merged

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if not self.uplift and self.pull_out is not None:
            raise ValueError("pull_out is the load at which it lifts, so leave uplift out")
        if 0 in (self.bearing if isinstance(self.bearing, list) else [self.bearing]):
            raise ValueError("bearing must be above zero")
        return self

    def under(self, key: str, line: int) -> float | None:
        """The stiffness, or a strength, on a line."""
        value = getattr(self, key)
        return value[line - 1] if isinstance(value, list) else value


class Slab(Table):
    """It is a flange of the beams, and brings the floor's lateral load to walls and braces."""

    thickness: Size
    """From the top of the beams down."""
    concrete: Name
    """The material's name."""
    bars: WallBars | None = None
    """Each way. Those within 1 m of a beam count among its top bars."""
    sides: Annotated[Whole, Field(ge=1, le=2)] = 2
    """On how many sides of a plane frame it lies. A building's plan tells that itself."""
    spans: Literal["x", "y", "both"] | None = None
    """In a building: the way that it carries the floor's load to the beams, which then bend.
    If not given, the load goes straight to the columns."""


class Frame(Table):
    """Bays and storeys count from 1, from the left and from the ground.

    On a line of a building, it gives only what differs there.
    """

    spans: Annotated[list[Span], Field(max_length=200)] = []
    """Between column centres. Required, but not in a building."""
    heights: Annotated[list[Span], Field(min_length=1, max_length=100)] = []
    """Between beam centres, lowest first; the first is from the top of a rigid foundation.
    Required, but not in a building."""
    columns: SectionTable = "none"
    """One name, one a storey, or a storey × line table; "none" leaves a member out.
    Required, but not in a building."""
    beams: SectionTable = "none"
    """One name, one a floor, or a floor × bay table. Required if there are spans."""
    weights: list[Weight] | None = None
    """Each floor's gravity load and mass, shared among its columns by the spans they carry."""
    beam_loads: list[Annotated[float | str, ranged("force per length", 0, 1e4)]] | None = None
    """Each floor's load along its beams, between the column centres. It adds to ``weights``."""
    walls: list[Annotated[OldPartTable, old_parts("walls")]] = []
    """RC walls that were cast with it."""
    spandrels: list[Annotated[OldPartTable, old_parts("spandrels")]] = []
    """Walls under and over its windows."""
    infills: list[Annotated[OldPartTable, old_parts("infills")]] = []
    """Masonry walls in its bays."""
    slab: Slab | None = None
    """The slab on its beams; in a building, in place of the building's."""
    foundation: Foundation | None = None
    """Springs under its columns. Without it, or the building's, their feet are fixed."""
    x: Coordinate = 0.0
    """Where its first column stands."""
    z: Coordinate | None = None
    """Where it is drawn across the building; 6 m after the one before if not given."""

    @model_validator(mode="after")
    def _matches_its_grid(self) -> Self:
        storeys, bays = len(self.heights), len(self.spans)
        if not {"spans", "heights"} <= self.model_fields_set:
            return self
        for key in ("columns", "beams", "weights", "beam_loads"):
            rows = getattr(self, key)
            if isinstance(rows, list) and len(rows) != storeys:
                raise ValueError(f"{key} has {len(rows)} entries for {storeys} storeys")
        for key, rows, wanted in (("columns", self.columns, bays + 1), ("beams", self.beams, bays)):
            for number, row in enumerate(rows, 1):
                if isinstance(row, list) and len(row) != wanted:
                    raise ValueError(f"{key}[{number}] has {len(row)} entries, not {wanted}")
        for key in FOOTING_KEYS:
            if (
                isinstance(values := getattr(self.foundation, key, None), list)
                and len(values) != bays + 1
            ):
                raise ValueError(f"foundation.{key} has {len(values)} entries for {bays + 1} lines")
        if bays and "beams" not in self.model_fields_set:
            raise ValueError("beams is required")
        return self

    def column(self, line: int, storey: int) -> str | None:
        """The section of a column, if there is one."""
        return entry(self.columns, storey, line)

    def beam(self, bay: int, floor: int) -> str | None:
        """The section of a beam, if there is one. Floor n is the top of storey n."""
        if floor == 0:
            return self.foundation.beam if self.foundation else None
        return entry(self.beams, floor, bay)


def entry(table: str | Sequence[str | list[str]], row: int, column: int) -> str | None:
    """The name in a table of sections, counting from 1."""
    names = table if isinstance(table, str) else table[row - 1]
    name = names if isinstance(names, str) else names[column - 1]
    return None if name.lower() in MISSING else name
