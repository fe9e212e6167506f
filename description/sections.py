"""``[sections]``"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, cast

from pydantic import AfterValidator, Field, model_serializer, model_validator

from ..elements.members.shapes import Shape, bar_area, bar_diameter
from .parsing.quantities import (
    BarSize,
    Count,
    MainBarSize,
    Modulus,
    Name,
    Size,
    Whole,
    plain,
    ranged,
)
from .parsing.table import Table, by_type, fold


def _shape_name(name: str) -> str:
    shape = Shape.parse(plain(name))
    if not 10 <= shape.depth <= 5000:
        raise ValueError(f"{name!r} is {shape.depth:g} mm deep; a shape's sizes are in mm")
    return plain(name)


ShapeName = Annotated[str, AfterValidator(_shape_name)]


def _hook(degrees: int) -> int:
    if degrees not in (90, 135, 180):
        raise ValueError(f"a hook is of 90, 135 or 180 degrees, not {degrees}")
    return degrees


class BarRow(Table):
    """Bars at one depth."""

    count: Count
    size: MainBarSize
    """A JIS name such as "D22", or the diameter of a round bar."""
    at: Size
    """From the top face of a beam, or the left face of a column or wall, to the bars' centres."""
    steel: Name

    @property
    def area(self) -> float:
        return self.count * bar_area(self.size)


class Hoops(Table):
    """Shear reinforcement, which also confines the core."""

    size: BarSize
    legs: Count = 2
    """Legs parallel to the shear; may be fractional."""
    legs_across: Count | None = None
    """In a building: a column's legs along Y; as ``legs`` if not given."""
    spacing: Size
    steel: Name
    hook: Annotated[Whole, AfterValidator(_hook)] = 135
    """In degrees: 90, 135 or 180. Hoops with 90° hooks count as if twice as far apart."""

    @property
    def effective_spacing(self) -> float:
        return self.spacing * (2 if self.hook == 90 else 1)

    @property
    def area(self) -> float:
        return self.legs * bar_area(self.size)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.spacing < bar_diameter(self.size):
            raise ValueError(f"a spacing of {self.spacing:g} mm is less than the bar's diameter")
        return self


class WallBars(Table):
    """Evenly spread bars: give ``size`` and ``spacing``, or ``ratio``."""

    size: BarSize | None = None
    spacing: Size | None = None
    layers: Count = 1
    ratio: Annotated[float, ranged("ratio", 0, 0.15)] | None = None
    """Steel area over concrete area."""
    steel: Name

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        if (self.size is None, self.spacing is None) != (self.ratio is not None,) * 2:
            raise ValueError("give size and spacing, or else ratio")
        return self

    def ratio_in(self, thickness: float) -> float:
        if self.size is None or self.spacing is None:
            return self.ratio or 0.0
        return self.layers * bar_area(self.size) / (self.spacing * thickness)


class Plate(Table):
    """A thickness of concrete with spread bars."""

    thickness: Size
    concrete: Name
    bars: WallBars | None = None
    """The bars both ways."""
    horizontal: WallBars | None = None
    """Replaces ``bars`` in that direction."""
    vertical: WallBars | None = None
    """Replaces ``bars`` in that direction."""

    @property
    def grid(self) -> tuple[WallBars | None, WallBars | None]:
        """The horizontal and the vertical bars."""
        return self.horizontal or self.bars, self.vertical or self.bars


class RCSection(Table):
    """A reinforced-concrete rectangle: give ``width`` and ``depth``. Or a circle: ``diameter``."""

    type: Literal["rc"]
    width: Size
    depth: Size
    """The side in the plane of the frame."""
    diameter: Size | None = None
    """Of a round column. Each of its ``bars`` is then a ring, ``at`` from the surface."""
    concrete: Name
    bars: Annotated[list[BarRow], Field(min_length=1, max_length=100)]
    hoops: Hoops | None = None
    middle_bars: Annotated[list[BarRow], Field(min_length=1, max_length=100)] | None = None
    """In place of ``bars``, over the middle half of a beam."""
    lap: Annotated[float, ranged("length", 50, 5000)] | None = None
    """The length over which the main bars are lapped at a column's foot."""

    @model_validator(mode="before")
    @classmethod
    def _is_as_wide_as_it_is_round(cls, data: Any) -> Any:
        given = {fold(str(key)): v for key, v in data.items()} if isinstance(data, Mapping) else {}
        if given.get("diameter") is None:
            return data
        return {side: given["diameter"] for side in ("width", "depth") if side not in given} | dict(
            data
        )

    @model_serializer(mode="wrap")
    def _as_given(self, dump: Any) -> Any:
        sides = ("width", "depth") if self.diameter else ()
        return {key: value for key, value in dump(self).items() if key not in sides}

    @property
    def area(self) -> float:
        return self.width * self.depth * (math.pi / 4 if self.diameter else 1.0)

    @property
    def rows(self) -> list[BarRow]:
        """The bars by their depth. A ring is evenly spread, and alike in both directions."""
        if not self.diameter:
            return self.bars
        rows = []
        for ring in self.bars:
            levels, radius = max(round(ring.count / 2), 2), self.diameter / 2 - ring.at
            for level in range(levels):
                at = self.diameter / 2 - radius * math.cos(math.pi * (level + 0.5) / levels)
                rows.append(ring.model_copy(update={"at": at, "count": ring.count / levels}))
        return rows

    @property
    def outer_rows(self) -> list[BarRow]:
        """The rows nearest each face, which the strength formulas count as its tension bars."""
        first, last = min(row.at for row in self.bars), max(row.at for row in self.bars)
        near = self.depth / 20
        return [row for row in self.bars if row.at <= first + near or row.at >= last - near]

    def squared(self) -> "RCSection":
        """For formulas, a circle is the square of its area with a quarter of its bars a side."""
        if not self.diameter:
            return self
        side = math.sqrt(self.area)
        bars = [
            ring.model_copy(update={"at": at, "count": share * ring.count})
            for ring in self.bars
            for at, share in ((ring.at, 1 / 4), (side / 2, 1 / 2), (side - ring.at, 1 / 4))
        ]
        return self.model_copy(
            update={"width": side, "depth": side, "diameter": None, "bars": bars}
        )

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        if self.diameter and not self.diameter == self.width == self.depth:
            raise ValueError("give width and depth, or else diameter")
        self._require_room("bars", self.bars)
        self._require_room("middle_bars", self.middle_bars or [])
        return self

    def _require_room(self, key: str, rows: list[BarRow]) -> None:
        _require_inside(rows, self.depth, key)
        for number, row in enumerate(rows, 1):
            room = math.pi * (self.diameter - 2 * row.at) if self.diameter else self.width
            if row.count * bar_diameter(row.size) > room:
                ring = "their ring; `at` is from the surface"
                where = ring if self.diameter else f"the width of {room:g} mm"
                raise ValueError(f"{key}[{number}] do not fit in {where}")
        if sum(row.area for row in rows) > 0.25 * self.area:
            raise ValueError(f"the {key} fill over a quarter of the section")


class SteelSection(Table):
    """A rolled or welded shape."""

    type: Literal["steel"]
    shape: ShapeName
    """Such as "H-200x200x8x12", "BOX-200x200x9" or "PIPE-165.2x7.1"."""
    steel: Name
    axis: Literal["strong", "weak"] = "strong"
    """The axis about which it bends in the plane of the frame."""

    @cached_property
    def outline(self) -> Shape:
        shape = Shape.parse(self.shape)
        return shape.turned() if self.axis == "weak" else shape

    @property
    def depth(self) -> float:
        return self.outline.depth


class ElasticSection(Table):
    """A section that never yields: give ``shape``, or ``width`` and ``depth``."""

    type: Literal["elastic"]
    E: Modulus
    G: Modulus | None = None
    """The shear modulus; E/2.6 for a shape and E/2.4 for a rectangle if not given."""
    shape: ShapeName | None = None
    axis: Literal["strong", "weak"] = "strong"
    """The axis about which a shape bends in the plane of the frame."""
    width: Size | None = None
    depth: Size | None = None

    @cached_property
    def outline(self) -> Shape:
        shape = Shape.parse(self.shape or "")
        return shape.turned() if self.axis == "weak" else shape

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        if (self.width is None, self.depth is None) != (self.shape is not None,) * 2:
            raise ValueError("give width and depth, or else shape")
        return self


class WallPart(Plate):
    """A length of a wall section, such as a wing, a web or a boundary column."""

    length: Size


class WallSection(Table):
    """An upright wall or wing-wall column, meshed into panels between rigid ends."""

    type: Literal["wall"]
    parts: Annotated[list[WallPart], Field(min_length=1, max_length=20)]
    """From left to right. The member's axis is at the middle of their total length."""
    bars: list[BarRow] = []
    """Vertical bars besides the spread ones."""

    @property
    def depth(self) -> float:
        return sum(part.length for part in self.parts)

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        _require_inside(self.bars, self.depth)
        return self


def _require_inside(rows: list[BarRow], depth: float, key: str = "bars") -> None:
    for number, row in enumerate(rows, 1):
        if min(row.at, depth - row.at) < bar_diameter(row.size) / 2:
            raise ValueError(
                f"{key}[{number}] at {row.at:g} lie outside the depth of {depth:g} mm, "
                "or stick out of its face"
            )


if TYPE_CHECKING:
    Section = RCSection | SteelSection | ElasticSection | WallSection
else:
    Section = by_type(RCSection, SteelSection, ElasticSection, WallSection)


def depth_of(section: Section) -> float:
    """A section's size in the plane of the frame."""
    return section.depth or cast(ElasticSection, section).outline.depth


def width_of(section: Section) -> float:
    """Its size across that plane."""
    if isinstance(section, WallSection):
        return max(part.thickness for part in section.parts)
    return getattr(section, "width", None) or cast(SteelSection, section).outline.width
