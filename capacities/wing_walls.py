"""Iso and Ogawa's formulas for a column with a wing wall on each side, and a layer over it.

The paper gives their form. The definitions of the depths and steel ratios are inferred from its
table of results, so they show what its authors probably did and not what a standard says.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..description.model import Model, concrete_of, steel_of
from ..description.retrofits import LayerRetrofit
from ..description.sections import Plate, RCSection, WallBars, WallPart, WallSection
from ..elements.members.shapes import bar_area
from ..elements.places import Place
from ..laws.anchors import anchor_shear
from ..laws.members.effective_sections import effective_hoops
from ..meshing.frames.layout import Layout
from ..standards.aij import arakawa_shear_stress
from ..standards.retrofit_guideline import added_wall_stress
from ..standards.screening import plastic_moment
from .terms import RECALLED, Strength, conclude, show

_INFERRED = "definitions inferred"


def is_wing_wall(section: WallSection) -> bool:
    """Whether it is a column with rows of bars between two equal, thinner wings."""
    parts = section.parts
    if len(parts) != 3 or parts[0] != parts[2] or parts[0].thickness >= parts[1].thickness:
        return False
    return any(0 < row.at - parts[0].length < parts[1].length for row in section.bars)


def panel_shear(model: Model, plate: Plate, length: float) -> float:
    """wQ'su, of an added panel (Iso eq. 3)."""
    bars, fc = plate.grid[0], concrete_of(model, plate.concrete).fc
    steel = (bars.ratio_in(plate.thickness), steel_of(model, bars.steel).fy) if bars else (0.0, 0.0)
    return added_wall_stress(*steel, fc) * plate.thickness * length


def bar_flow(model: Model, plate: Plate, *, upright: bool = False) -> float:
    """The yield force of a wall's horizontal bars, or of its upright ones, for each mm."""
    if not (bars := plate.grid[upright]):
        return 0.0
    return bars.ratio_in(plate.thickness) * plate.thickness * steel_of(model, bars.steel).fy


def layer_gain(
    result: Strength, model: Model, layer: LayerRetrofit, old: Plate, length: float
) -> float:
    """What a layer can add: the weaker of its panel and its anchors."""
    panel = show(result, "wQ'su, added panel", panel_shear(model, layer, length), "Iso eq. 3")
    held = 0.0
    if anchors := layer.anchors:
        each = anchor_shear(model, anchors.size, anchors.steel, concrete_of(model, old.concrete))
        held = anchors.count * min(each.values())
    return min(panel, show(result, "Qj, anchors", held, "Iso eq. 4"))


def column_start(section: WallSection) -> float:
    """Where its thickest part begins."""
    thicknesses = [part.thickness for part in section.parts]
    return sum(part.length for part in section.parts[: thicknesses.index(max(thicknesses))])


class ShearPart(NamedTuple):
    """A rectangle as Arakawa's formula sees it: b, j, pt, M/Qd and pw·fwy; and its strength."""

    width: float
    lever: float
    tension_percent: float
    span_ratio: float
    hoop_stress: float
    shear: float


class WingWall:
    """The section as the formulas see it, with or without its ``layer``."""

    def __init__(
        self,
        model: Model,
        section: WallSection,
        layer: LayerRetrofit | None,
        axial: float,
        span: float,
        level: str,
    ) -> None:
        self.model, self.section, self.layer = model, section, layer
        self.axial, self.span, self.level = axial, span, level
        self.column = column = max(section.parts, key=lambda part: part.thickness)
        self.wing = max((p for p in section.parts if p is not column), key=lambda p: p.length)
        start = column_start(section)
        self.fc = concrete_of(model, self.column.concrete).fc
        self.added = layer.thickness if layer else 0.0
        rows = sorted(section.bars, key=lambda row: row.at)
        self.column_bars = next(row.area for row in rows if row.at > start)
        self.tip = rows[0]
        outside = (row for row in rows if not start < row.at < start + column.length)
        self.tip_bars = next((row.area for row in outside), 0.0)
        self.wall_flow = bar_flow(model, self.wing) + (bar_flow(model, layer) if layer else 0.0)
        self.hoop_flow = bar_flow(model, self.column)

    def _added_verticals(self) -> tuple[int, float, float]:
        """How many, the area of each, and their yield stress."""
        bars = self.layer.grid[1] if self.layer else None
        if bars is None:
            return 0, 0.0, 0.0
        total = bars.ratio_in(self.added) * self.added * self.section.depth
        count = max(round(total / bar_area(bars.size or 10.0) / bars.layers), 2)
        return count, total / count, steel_of(self.model, bars.steel).fy

    def _part(
        self, width: float, length: float, bars: float, flow: float, limits: tuple[float, float]
    ) -> ShearPart:
        depth = 0.95 * length
        ratio = float(np.clip(self.span / depth, *limits))
        percent, lever = 100 * bars / (width * depth), 7 / 8 * depth
        stress = arakawa_shear_stress(percent, self.fc, ratio, flow / width, 0.0, self.level)
        return ShearPart(width, lever, percent, ratio, flow / width, stress * width * lever)

    def shear(self, parts: Iterable[ShearPart]) -> float:
        return sum(part.shear for part in parts) + 0.1 * self.axial

    def equivalent_rectangle(self, wings: int) -> list[ShearPart]:
        """Qsu1. The paper's text counts one wing, and its table both."""
        wing, column = self.wing, self.column
        length, walls = column.length + wing.length, wings * wing.length
        area = (column.thickness + self.added) * column.length + (
            wing.thickness + self.added
        ) * walls
        flow = (self.hoop_flow * column.length + self.wall_flow * walls) / length
        return [self._part(area / length, length, self.column_bars, flow, (0.5, 2))]

    def wall_plus_column(self) -> list[ShearPart]:
        """Qsu2."""
        wing, column = self.wing, self.column
        tip = self.tip_bars + self._added_verticals()[1]
        wall = self._part(
            wing.thickness + self.added, self.section.depth, tip, self.wall_flow, (0.5, 2)
        )
        core = self._part(
            column.thickness - wing.thickness,
            column.length,
            self.column_bars,
            self.hoop_flow,
            (1, 3),
        )
        return [wall, core]

    def flexure(self) -> float:
        """Qmu, from a plastic section that ignores bars in compression and spread old bars."""
        parts, (count, each, fy) = self.section.parts, self._added_verticals()
        bars = [(r.at, r.area * steel_of(self.model, r.steel).fy) for r in self.section.bars]
        added = np.linspace(self.tip.at, self.section.depth - self.tip.at, count)
        bars += [(at, each * fy) for at in added]
        lengths, widths = np.array([(p.length, p.thickness + self.added) for p in parts]).T
        crushing = 0.85 * self.fc * widths
        return plastic_moment(lengths, crushing, np.array(bars), self.axial) / self.span

    def worked(self, place: Place) -> Strength:
        result = Strength.at(place)
        show(result, "N, compression", self.axial, "the analysis, under gravity")
        modes = {"flexure": show(result, "Qmu, flexure", self.flexure(), RECALLED)}
        one_wing = show(
            result,
            "Qsu1 one wing, as the paper's text",
            self.shear(self.equivalent_rectangle(1)),
            f"Iso eq. 1; {_INFERRED}",
        )
        show(
            result,
            "Qsu1 both wings, as the paper's table",
            self.shear(self.equivalent_rectangle(2)),
            f"Iso eq. 1; {_INFERRED}",
        )
        split = show(
            result,
            "Qsu2, wall plus column",
            self.shear(self.wall_plus_column()),
            f"Iso eq. 2; {_INFERRED}",
        )
        modes["shear"] = max(one_wing, split)
        if self.layer:
            bare = WingWall(self.model, self.section, None, self.axial, self.span, self.level)
            gain = layer_gain(result, self.model, self.layer, self.column, self.section.depth)
            total = (
                max(map(bare.shear, (bare.equivalent_rectangle(1), bare.wall_plus_column()))) + gain
            )
            modes["the layer"] = show(result, "as built plus the layer", total, "Iso")
        return conclude(result, modes)


def has_wing_walls(section: WallSection) -> bool:
    """Whether it is one column with rows of bars, and thinner parts."""
    widths, start = [part.thickness for part in section.parts], column_start(section)
    length = section.parts[widths.index(max(widths))].length
    has_bars = any(start < row.at < start + length for row in section.bars)
    return len(widths) > 1 and widths.count(max(widths)) == 1 and has_bars


def with_wings(
    model: Model, column: RCSection, left: WallPart | None, right: WallPart | None
) -> WallSection:
    """An RC column and the walls beside it as one section."""
    column, (ratio, _) = column.squared(), effective_hoops(model, column)
    hoops = WallBars.model_construct(ratio=ratio, steel=(column.hoops or column.bars[0]).steel)
    core = WallPart.model_construct(
        length=column.depth, thickness=column.width, concrete=column.concrete, horizontal=hoops
    )
    start = left.length if left else 0.0
    bars = [row.model_copy(update={"at": start + row.at}) for row in column.bars]
    parts = [part for part in (left, core, right) if part]
    return WallSection.model_construct(type="wall", parts=parts, bars=bars)


def wing_of(wall: Plate, length: float) -> WallPart:
    """A length of a wall, as a part of a section."""
    return WallPart.model_construct(
        length=length, **{k: getattr(wall, k) for k in Plate.model_fields}
    )


def added_wings(layout: Layout, line: int, storey: int) -> tuple[WallPart | None, WallPart | None]:
    """Those of a retrofit, on a column's left and on its right."""
    left = layout.wings.get((line - 1, storey), {}).get("right")
    right = layout.wings.get((line, storey), {}).get("left")
    return (
        wing_of(left, left.left or 0.0) if left else None,
        wing_of(right, right.right or 0.0) if right else None,
    )
