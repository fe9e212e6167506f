"""``[[retrofits]]``"""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from .frames import Numbers, Opening
from .joints import Edges
from .parsing.quantities import (
    BarSize,
    Count,
    Distance,
    Name,
    Ratio,
    TensileStrength,
    Weight,
    Whole,
    ranged,
)
from .parsing.table import Table, by_type, text_or
from .sections import Plate

Installed = Literal["after_gravity", "before_gravity"]
BucklingFactor = Annotated[float, ranged("ratio", 0.1, 3)]

if TYPE_CHECKING:
    JointOrEdges = str | Edges
else:
    JointOrEdges = text_or(Edges)


class Rods(Table):
    """Prestressed rods through the upper and lower beams, which clamp the steel frame to them."""

    count: Annotated[Whole, Field(ge=1, le=100)]
    """Through each beam."""
    size: BarSize
    steel: Name
    force: Weight
    """In each rod, before the joint and the members give way to it."""
    at: Annotated[list[Ratio], Field(min_length=1, max_length=100)] | None = None
    """Places along the clear span, as shares of it, among which the rods are divided equally.
    Evenly spread if not given."""


class _InBays(Table):
    frame: Name
    bays: Numbers
    storeys: Numbers
    joint: JointOrEdges
    """A joint's name, "rigid", or a table of top, bottom, left and right."""
    installed: Installed = "after_gravity"

    def joint_on(self, side: str) -> str:
        return self.joint if isinstance(self.joint, str) else getattr(self.joint, side)


class BraceRetrofit(_InBays):
    """A steel frame with braces."""

    type: Literal["brace"]
    layout: Literal["V", "inverted-V", "X", "diagonal"] = "V"
    """A diagonal rises to the right."""
    frame_section: Name
    brace_section: Name
    gussets: Literal["pinned", "welded"] = "pinned"
    """Welded ones shorten a brace to its clear length, and it buckles over 0.75 of that."""
    buckling_factor: BucklingFactor = 1.0
    """The buckling length over the brace's length between work points, about either axis.
    If it is given, ``gussets`` do not change it."""
    rods: Rods | None = None


class WallRetrofit(_InBays, Plate):
    """An added RC wall."""

    type: Literal["wall"]
    opening: Opening | None = None


class LayerAnchors(Table):
    """The anchors at each end of a layer, set square to its face."""

    count: Count
    size: BarSize
    steel: Name


class LayerRetrofit(Plate):
    """Mortar over a wall ``member``, or over a frame's walls (``bays``) or columns (``lines``)."""

    type: Literal["layer"]
    member: Name | None = None
    frame: Name | None = None
    bays: Numbers | None = None
    lines: Numbers | None = None
    storeys: Numbers | None = None
    anchors: LayerAnchors | None = None
    bond: TensileStrength = 1.0
    """The shear strength of its face; assumed if not given."""
    lap: Distance = 0.0
    """How far it is also bonded over the beams at its ends."""
    installed: Installed = "after_gravity"

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        given = {
            key for key in ("member", "frame", "bays", "lines", "storeys") if getattr(self, key)
        }
        if given not in ({"member"}, {"frame", "storeys", "bays"}, {"frame", "storeys", "lines"}):
            raise ValueError("give member, or else frame and storeys with either bays or lines")
        if not self.bond and not self.anchors:
            raise ValueError("nothing holds the layer; give it bond or anchors")
        return self


class _OnColumns(Table):
    frame: Name
    lines: Numbers
    storeys: Numbers


class SlitRetrofit(_OnColumns):
    """Cuts that free columns from the spandrels and hanging walls of one frame."""

    type: Literal["slit"]


class FibreSheet(Table):
    """Carbon or aramid fibre, with its fibres running round the column."""

    E: Annotated[float, ranged("stress", 2e4, 8e5)]
    strength: Annotated[float, ranged("stress", 300, 8000)]
    layers: Count = 1


class JacketRetrofit(_OnColumns):
    """A wrap of ``steel`` or ``fibre`` round RC columns. It stops short of the beams."""

    type: Literal["jacket"]
    thickness: Annotated[float, ranged("length", 0.05, 40)]
    """Of the plate, or of one layer of fibre."""
    steel: Name | None = None
    fibre: FibreSheet | None = None

    @model_validator(mode="after")
    def _is_of_one_material(self) -> Self:
        if (self.steel is None) == (self.fibre is None):
            raise ValueError("give steel, or else fibre")
        return self


if TYPE_CHECKING:
    Retrofit = BraceRetrofit | WallRetrofit | LayerRetrofit | SlitRetrofit | JacketRetrofit
else:
    Retrofit = by_type(BraceRetrofit, WallRetrofit, LayerRetrofit, SlitRetrofit, JacketRetrofit)
