"""``[[retrofits]]``"""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from .frames import Numbers, Openings, Pierced
from .joints import Edges
from .parsing.quantities import (
    BarSize,
    Count,
    Distance,
    Name,
    Ratio,
    Size,
    TensileStrength,
    Weight,
    Whole,
    ranged,
)
from .parsing.table import Table, by_type, text_or
from .sections import Hoops, Plate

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
    restrained: bool = False
    """Whether its braces are buckling-restrained, with ``brace_section`` as their core."""
    outside: Outside | None = None
    """Puts it on the outer faces of the bay's members. Whatever is in the bay stays."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.outside and self.rods:
            raise ValueError("rods clamp a frame within its bay, so an outside one has none")
        return self


class WallRetrofit(_InBays, Plate, Pierced):
    """An added RC wall."""

    type: Literal["wall"]
    opening: Openings | None = None
    """One, or a list."""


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


class WingWallRetrofit(_OnColumns, Plate):
    """RC walls that are added beside columns, from floor to beam."""

    type: Literal["wing_wall"]
    left: Size | None = None
    """Its length from the column's face, toward the frame's first line."""
    right: Size | None = None
    """The same on the other side."""
    joint: Name
    """On the column and on both beams; or "rigid"."""
    installed: Installed = "after_gravity"

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if not (self.left or self.right):
            raise ValueError("give left or right, or both")
        return self

    def joint_on(self, side: str) -> str:
        return self.joint


class JacketBars(Table):
    """Evenly spread round an RC jacket, with one in each corner. They run through the floors."""

    count: Annotated[Whole, Field(ge=4, le=200, multiple_of=4)]
    size: BarSize
    steel: Name


class FibreSheet(Table):
    """Carbon or aramid fibre, with its fibres running round the column."""

    E: Annotated[float, ranged("stress", 2e4, 8e5)]
    strength: Annotated[float, ranged("stress", 300, 8000)]
    layers: Count = 1


class JacketRetrofit(_OnColumns):
    """A wrap of ``steel`` or ``fibre`` round RC columns, which stops short of the beams; or a
    casing of ``concrete``, with its ``bars`` and ``hoops``."""

    type: Literal["jacket"]
    thickness: Annotated[float, ranged("length", 0.05, 400)]
    """Of the plate, of one layer of fibre, or of the concrete on each face."""
    steel: Name | None = None
    fibre: FibreSheet | None = None
    concrete: Name | None = None
    bars: JacketBars | None = None
    hoops: Hoops | None = None

    @model_validator(mode="after")
    def _is_of_one_material(self) -> Self:
        given = {k for k in ("steel", "fibre", "concrete", "bars", "hoops") if getattr(self, k)}
        if given not in ({"steel"}, {"fibre"}, {"concrete", "bars", "hoops"}):
            raise ValueError("give steel, or else fibre, or else concrete with bars and hoops")
        if (self.thickness > 40) != bool(self.concrete):
            what = "concrete needs over" if self.concrete else "a plate or a sheet has at most"
            raise ValueError(f"thickness is {self.thickness:g} mm, but {what} 40")
        return self


if TYPE_CHECKING:
    Retrofit = (
        BraceRetrofit
        | WallRetrofit
        | LayerRetrofit
        | SlitRetrofit
        | JacketRetrofit
        | WingWallRetrofit
    )
else:
    Retrofit = by_type(
        BraceRetrofit, WallRetrofit, LayerRetrofit, SlitRetrofit, JacketRetrofit, WingWallRetrofit
    )
