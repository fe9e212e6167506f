"""Iso and Ogawa's formulas for a column with a wing wall on each side, and a layer over it.

The paper gives their form. The definitions of the depths and steel ratios are inferred from its
table of results, so they show what its authors probably did and not what a standard says.
"""

import numpy as np

from ...elements.members.shapes import bar_area
from ...elements.places import Place
from ...standards.aij import arakawa_shear_stress
from ...standards.retrofit_guideline import added_wall_stress
from ..description.model import Model, concrete_of, steel_of
from ..description.retrofits import LayerRetrofit
from ..description.sections import Plate, WallSection
from ..laws.anchors import anchor_shear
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


def bar_flow(model: Model, plate: Plate) -> float:
    """The yield force of a wall's horizontal bars, for each mm of its height."""
    if not (bars := plate.grid[0]):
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
        self.wing, self.column, _ = section.parts
        self.fc = concrete_of(model, self.column.concrete).fc
        self.added = layer.thickness if layer else 0.0
        rows = sorted(section.bars, key=lambda row: row.at)
        self.column_bars = next(row.area for row in rows if row.at > self.wing.length)
        self.tip = rows[0]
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
    ) -> float:
        depth = 0.95 * length
        ratio = float(np.clip(self.span / depth, *limits))
        stress = arakawa_shear_stress(
            100 * bars / (width * depth), self.fc, ratio, flow / width, 0.0, self.level
        )
        return stress * width * 7 / 8 * depth

    def equivalent_rectangle(self, wings: int) -> float:
        """Qsu1. The paper's text counts one wing, and its table both."""
        wing, column = self.wing, self.column
        length, walls = column.length + wing.length, wings * wing.length
        area = (column.thickness + self.added) * column.length + (
            wing.thickness + self.added
        ) * walls
        flow = (self.hoop_flow * column.length + self.wall_flow * walls) / length
        return (
            self._part(area / length, length, self.column_bars, flow, (0.5, 2)) + 0.1 * self.axial
        )

    def wall_plus_column(self) -> float:
        """Qsu2."""
        wing, column = self.wing, self.column
        tip = (self.tip.area if self.tip.at < wing.length else 0.0) + self._added_verticals()[1]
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
        return wall + core + 0.1 * self.axial

    def flexure(self) -> float:
        """Qmu, from a plastic section that ignores bars in compression and spread old bars."""
        depth = self.section.depth
        count, each, fy = self._added_verticals()
        bars = [
            (row.at, row.area * steel_of(self.model, row.steel).fy) for row in self.section.bars
        ]
        bars += [(at, each * fy) for at in np.linspace(self.tip.at, depth - self.tip.at, count)]
        at, yields = np.array(bars).T
        ends = np.cumsum([part.length for part in self.section.parts])
        starts = np.append(0.0, ends[:-1])
        pressure = (
            0.85 * self.fc * np.array([part.thickness + self.added for part in self.section.parts])
        )

        def balance(neutral: float) -> tuple[float, float]:
            # A row that lies on the neutral axis takes whatever closes the balance.
            pulls, reach = (
                yields * np.clip(at - neutral + 0.5, 0, 1),
                np.clip(neutral, starts, ends),
            )
            pushes = pressure * (reach - starts)
            moment = pulls @ at + self.axial * depth / 2 - pushes @ (starts + reach) / 2
            return pushes.sum() - pulls.sum() - self.axial, moment

        if balance(0.0)[0] * balance(depth)[0] > 0:
            return 0.0
        from scipy.optimize import brentq  # which would be a fifth of every command's start-up

        return balance(brentq(lambda neutral: balance(neutral)[0], 0.0, depth))[1] / self.span

    def worked(self, place: Place) -> Strength:
        result = Strength.at(place)
        show(result, "N, compression", self.axial, "the analysis, under gravity")
        modes = {"flexure": show(result, "Qmu, flexure", self.flexure(), RECALLED)}
        one_wing = show(
            result,
            "Qsu1 one wing, as the paper's text",
            self.equivalent_rectangle(1),
            f"Iso eq. 1; {_INFERRED}",
        )
        show(
            result,
            "Qsu1 both wings, as the paper's table",
            self.equivalent_rectangle(2),
            f"Iso eq. 1; {_INFERRED}",
        )
        split = show(
            result, "Qsu2, wall plus column", self.wall_plus_column(), f"Iso eq. 2; {_INFERRED}"
        )
        modes["shear"] = max(one_wing, split)
        if self.layer:
            bare = WingWall(self.model, self.section, None, self.axial, self.span, self.level)
            gain = layer_gain(result, self.model, self.layer, self.column, self.section.depth)
            total = max(bare.equivalent_rectangle(1), bare.wall_plus_column()) + gain
            modes["the layer"] = show(result, "as built plus the layer", total, "Iso")
        return conclude(result, modes)
