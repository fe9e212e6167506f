"""``[sections]``"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, cast

from pydantic import AfterValidator, Field, model_serializer, model_validator

from ..elements.members.shapes import Shape, bar_area, bar_diameter
from ..elements.remarks import Remark
from ..fem.errors import ModelError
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
from .parsing.table import Table, by_type, fold, require_all_or_else


def _shape_name(name: str) -> str:
    shape = Shape.parse(plain(name))
    if not 10 <= shape.depth <= 5000:
        raise ModelError(
            Remark(
                "{name!r} is {depth:g} mm deep; a shape's sizes are in mm",
                name=name,
                depth=shape.depth,
            )
        )
    return plain(name)


ShapeName = Annotated[str, AfterValidator(_shape_name)]


def _hook(degrees: int) -> int:
    if degrees not in (90, 135, 180):
        raise ModelError(Remark("a hook is of 90, 135 or 180 degrees, not {given}", given=degrees))
    return degrees


class BarRow(Table):
    """Bars at one depth."""

    count: Count
    """How many bars are in the row; may be fractional."""
    size: MainBarSize
    """A JIS name such as "D22", or the diameter of a round bar in mm."""
    at: Size
    """To the bars' centres, in mm: from the top face of a beam, or the left face of a column or
    wall. In a building, a column's is from its −X face."""
    steel: Name
    """The name of their steel, in ``[materials]``."""

    @property
    def area(self) -> float:
        return self.count * bar_area(self.size)


class Hoops(Table):
    """Shear reinforcement, which also confines the core."""

    size: BarSize
    """A JIS name such as "D10", or the diameter of a round bar in mm."""
    legs: Count = 2
    """Legs parallel to the shear; may be fractional."""
    legs_across: Count | None = None
    """In a building: a column's legs along Y; as ``legs`` if not given."""
    spacing: Size
    """Between hoops along the member, centre to centre, in mm."""
    steel: Name
    """The name of their steel, in ``[materials]``."""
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
            cause = Remark(
                "a spacing of {spacing:g} mm is less than the bar's diameter", spacing=self.spacing
            )
            raise ModelError.inside("spacing", cause)
        return self


class WallBars(Table):
    """Evenly spread bars: give ``size`` and ``spacing``, or ``ratio``."""

    size: BarSize | None = None
    """A JIS name such as "D10", or the diameter of a round bar in mm."""
    spacing: Size | None = None
    """Between the bars of one layer, centre to centre, in mm."""
    layers: Count = 1
    """How many curtains of bars there are: 2 for one at each face. It does not multiply
    ``ratio``."""
    ratio: Annotated[float, ranged("ratio", 0, 0.15)] | None = None
    """Steel area over concrete area, of all layers together."""
    steel: Name
    """The name of their steel, in ``[materials]``."""

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        require_all_or_else(self, ("size", "spacing"), "ratio")
        return self

    def ratio_in(self, thickness: float) -> float:
        if self.size is None or self.spacing is None:
            return self.ratio or 0.0
        return self.layers * bar_area(self.size) / (self.spacing * thickness)


class Plate(Table):
    """A thickness of concrete with spread bars."""

    thickness: Size
    """Across the plane of the frame, in mm."""
    concrete: Name
    """The name of its concrete, in ``[materials]``."""
    bars: WallBars | None = None
    """The bars both ways."""
    horizontal: WallBars | None = None
    """The bars that run horizontally, in place of ``bars``."""
    vertical: WallBars | None = None
    """The bars that run vertically, in place of ``bars``."""

    @property
    def grid(self) -> tuple[WallBars | None, WallBars | None]:
        """The horizontal and the vertical bars."""
        return self.horizontal or self.bars, self.vertical or self.bars


class RCSection(Table):
    """A reinforced-concrete rectangle: give ``width`` and ``depth``. Or a circle: ``diameter``."""

    type: Literal["rc"]
    width: Size
    """The side across the plane of the frame, in mm. In a building, a column's runs along Y."""
    depth: Size
    """The side in the plane of the frame, in mm. In a building, a column's runs along X."""
    diameter: Size | None = None
    """Of a round column, in mm. Each of its ``bars`` is then a ring, ``at`` from the surface."""
    concrete: Name
    """The name of its concrete, in ``[materials]``."""
    bars: Annotated[list[BarRow], Field(min_length=1, max_length=100)]
    """The main bars, as rows across the width."""
    hoops: Hoops | None = None
    """A column's hoops or a beam's stirrups; none if not given."""
    joint_hoops: Hoops | None = None
    """Those within the beam-column joint at a column's head. If not given, the joint has as much
    of ``hoops`` as exceeds a ratio of 0.2 %."""
    middle_bars: Annotated[list[BarRow], Field(min_length=1, max_length=100)] | None = None
    """In place of ``bars``, over the middle half of a beam."""
    lap: Annotated[float, ranged("length", 50, 5000)] | None = None
    """The length over which the main bars are lapped at a column's foot, in mm."""

    @model_validator(mode="before")
    @classmethod
    def _is_as_wide_as_it_is_round(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        given = {fold(str(key)): value for key, value in data.items()}
        if given.get("diameter") is None:
            return data
        sides = {side: given["diameter"] for side in ("width", "depth") if side not in given}
        return sides | dict(data)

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
            levels = max(round(ring.count / 2), 2)
            radius = self.diameter / 2 - ring.at
            for level in range(levels):
                at = self.diameter / 2 - radius * math.cos(math.pi * (level + 0.5) / levels)
                rows.append(ring.model_copy(update={"at": at, "count": ring.count / levels}))
        return rows

    @property
    def outer_rows(self) -> list[BarRow]:
        """The rows nearest each face, which the strength formulas count as its tension bars."""
        first = min(row.at for row in self.bars)
        last = max(row.at for row in self.bars)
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
            raise ModelError.inside("diameter", Remark("give width and depth, or else diameter"))
        self._require_room("bars", self.bars)
        self._require_room("middle_bars", self.middle_bars or [])
        return self

    def _require_room(self, key: str, rows: list[BarRow]) -> None:
        _require_inside(rows, self.depth, key)
        for number, row in enumerate(rows, 1):
            room = math.pi * (self.diameter - 2 * row.at) if self.diameter else self.width
            if row.count * bar_diameter(row.size) <= room:
                continue
            place = f"{key}[{number}]"
            if self.diameter:
                cause = Remark(
                    "{row} do not fit in their ring; `at` is from the surface", row=place
                )
                raise ModelError.inside(f"{place}.at", cause)
            cause = Remark("{row} do not fit in the width of {width:g} mm", row=place, width=room)
            raise ModelError.inside(f"{place}.count", cause)
        if sum(row.area for row in rows) > 0.25 * self.area:
            raise ModelError.inside(
                key, Remark("the {key} fill over a quarter of the section", key=key)
            )


class SteelSection(Table):
    """A rolled or welded shape."""

    type: Literal["steel"]
    shape: ShapeName
    """Such as "H-200x200x8x12", "BOX-200x200x9" or "PIPE-165.2x7.1"."""
    steel: Name
    """The name of its steel, in ``[materials]``."""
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
    """Young's modulus, in MPa."""
    G: Modulus | None = None
    """The shear modulus, in MPa; E/2.6 for a shape and E/2.4 for a rectangle if not given."""
    shape: ShapeName | None = None
    """A steel shape, such as "H-200x200x8x12"."""
    axis: Literal["strong", "weak"] = "strong"
    """The axis about which a shape bends in the plane of the frame."""
    width: Size | None = None
    """A rectangle's side across the plane of the frame, in mm."""
    depth: Size | None = None
    """A rectangle's side in the plane of the frame, in mm."""

    @cached_property
    def outline(self) -> Shape:
        shape = Shape.parse(self.shape or "")
        return shape.turned() if self.axis == "weak" else shape

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        require_all_or_else(self, ("width", "depth"), "shape")
        return self


class WallPart(Plate):
    """A length of a wall section, such as a wing, a web or a boundary column."""

    length: Size
    """Horizontally, in the plane of the frame, in mm."""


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
            cause = Remark(
                "{row} at {at:g} lie outside the depth of {depth:g} mm, or stick out of its face",
                row=f"{key}[{number}]",
                at=row.at,
                depth=depth,
            )
            raise ModelError.inside(f"{key}[{number}].at", cause)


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
