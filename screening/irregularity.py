"""The irregularity index SD, from the plan and from the standard's rough stiffnesses."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple

import numpy as np

from ..capacities.bays import joint_substrate
from ..description.model import masonry_of, steel_of
from ..description.plan import GridPoint, Plan, panels_reached
from ..description.retrofits import BraceRetrofit
from ..description.sections import SteelSection, WallSection, depth_of, width_of
from ..materials.law import Floats
from ..meshing.frames.brace_geometry import BRACES, brace_run
from ..meshing.frames.layout import Filling, Layout
from ..meshing.mesh import xy
from ..standards.screening_index import irregularity_factor, wall_stiffness_factor
from .gravity import Gravity
from .results import IrregularityItem

_PILOTIS_FROM = 0.5
"""Assumed: a storey is a pilotis if over this share of the walls above it stops on it."""


class Twist(NamedTuple):
    """e/√(B² + L²); the frame that moves furthest, and the one that most causes that."""

    eccentricity: float
    soft_frame: str = ""
    stiff_frame: str = ""


class Irregularities:
    """An item of the whole building takes its worst storey's value."""

    def __init__(self, layouts: Sequence[Layout], gravity: Gravity) -> None:
        self._layouts, self._gravity, self._plan = layouts, gravity, layouts[0].plan
        self._heights = np.diff(max((layout.levels for layout in layouts), key=len))[: gravity.roof]
        self._storeys = range(1, len(self._heights) + 1)
        self._stiffness = cache(_rough_stiffness)
        self._whole = dict(self._of_the_plan(self._plan)) if self._plan else {}
        if len(heights := self._heights) > 1:
            others = np.append(heights[1:], heights[-2])
            self._whole["storey height ratio"] = float((others / heights).min())
        self._whole["pilotis"] = max(map(self._pilotis, self._storeys[:-1]), default=0.0)

    def items(self, axis: str, storey: int) -> list[IrregularityItem]:
        values = dict(self._whole)
        if self._plan:
            values["eccentricity"] = self.twist(axis, storey).eccentricity
        if len(self._storeys) > 1 and storey in self._storeys:
            values["stiffness over weight"] = self._stiffness_ratio(axis, storey)
        return [
            IrregularityItem(k, value, irregularity_factor(k, value)) for k, value in values.items()
        ]

    def twist(self, axis: str, storey: int) -> Twist:
        """None for plane frames, which do not twist."""
        areas = {f.name: self._stiffness(f, storey) for f in self._layouts if f.axis == axis}
        if not (plan := self._plan) or not (total := sum(areas.values())):
            return Twist(0.0)
        centre = xy(self._gravity.centre_above(storey))[axis == "x"]
        arms = {name: plan.lines[name].offset - centre for name, area in areas.items() if area}
        apart = sum(areas[name] * arm for name, arm in arms.items()) / total
        reach = np.array([plan.bounds(panel) for panel in plan.panels[storey]])
        return Twist(
            abs(apart) / float(np.hypot(np.ptp(reach.real), np.ptp(reach.imag))),
            min(arms, key=lambda name: arms[name] * apart),
            max(arms, key=lambda name: areas[name] * arms[name] * apart),
        )

    def _stiffness_ratio(self, axis: str, storey: int) -> float:
        """The storey above over this one, × (N − 1)/N for N floors carried; at the top, the one
        below over it, × 2."""

        def per_weight(n: int) -> float:
            area = sum(self._stiffness(f, n) for f in self._layouts if f.axis == axis)
            return max(area, 1.0) / self._heights[n - 1] / self._gravity.weight_above(n)

        carried = len(self._storeys) + 1 - storey
        if carried == 1:
            return float(2 * per_weight(storey - 1) / per_weight(storey))
        return float(per_weight(storey + 1) / per_weight(storey) * (carried - 1) / carried)

    def _pilotis(self, storey: int) -> float:
        """0 for none, 1 for one that is even in plan, and 2 for one that is not."""
        above = [(f, own) for f in self._layouts for own in f.bracing_in(storey + 1)]
        below = {(f, own.at[0]) for f in self._layouts for own in f.bracing_in(storey)}
        areas = [((f, own.at[0]) in below, _wall_area(f, own)) for f, own in above]
        stopped = sum(area for goes_on, area in areas if not goes_on)
        if stopped <= _PILOTIS_FROM * sum(area for _, area in areas):
            return 0.0
        twist = max(self.twist(axis, storey).eccentricity for axis in "xy")
        return 1.0 if irregularity_factor("eccentricity", twist) == 1 else 2.0

    def _of_the_plan(self, plan: Plan) -> Iterator[tuple[str, float]]:
        shapes = [
            _shape(plan, panels) for panels in {frozenset(plan.panels[n]) for n in self._storeys}
        ]
        for item in shapes[0]:
            yield item, (min if item == "narrowing" else max)(shape[item] for shape in shapes)


def _shape(plan: Plan, panels: frozenset[GridPoint]) -> Mapping[str, float]:
    """A floor's items. Its courtyards count as part of it, but for the atrium."""
    widths, depths = np.diff(plan.xs), np.diff(plan.ys)
    around = set(product(range(len(plan.xs) + 1), range(len(plan.ys) + 1)))
    outline = around - panels_reached((0, 0), around - panels, ())
    inside = np.array(
        [[(i, j) in outline for j in range(1, len(plan.ys))] for i in range(1, len(plan.xs))]
    )
    area = float(widths @ inside @ depths)
    main = max(
        widths[low : high + 1].sum() * _longest_run(inside[low : high + 1].all(axis=0), depths)
        for low, high in combinations_with_replacement(range(len(widths)), 2)
    )
    sides = widths[inside.any(axis=1)].sum(), depths[inside.any(axis=0)].sum()
    return {
        "projections": float(1 - main / area),
        "aspect ratio": float(max(sides) / min(sides)),
        "narrowing": min(_neck(inside @ depths), _neck(widths @ inside)),
        "atrium": float(sum(widths[i - 1] * depths[j - 1] for i, j in outline - panels) / area),
    }


def _longest_run(present: Any, lengths: Floats) -> float:
    return float(np.bincount(np.cumsum(present == 0), present * lengths).max())


def _neck(widths: Floats) -> float:
    """The least of a width over that of the narrower of the widest parts on its two sides."""
    widths = widths[widths > 0]
    sides = np.minimum(np.maximum.accumulate(widths), np.maximum.accumulate(widths[::-1])[::-1])
    return float((widths / sides).min())


def _rough_stiffness(layout: Layout, storey: int) -> float:
    """Σ columns' areas + α·Σ walls' areas."""
    total, height = 0.0, layout.frame.heights[storey - 1 : storey]
    for (_, level), name in layout.columns.items():
        if level == storey and isinstance(section := layout.model.sections[name], WallSection):
            area = sum(part.length * part.thickness for part in section.parts)
            total += wall_stiffness_factor(height[0] / section.depth) * area
        elif level == storey:
            total += depth_of(section) * width_of(section)
    for own in layout.bracing_in(storey):
        length = own.box.size.real if own.kind == "wing wall" else layout.frame.spans[own.at[0] - 1]
        total += wall_stiffness_factor(height[0] / length) * _wall_area(layout, own)
    return total


def _wall_area(layout: Layout, filling: Filling) -> float:
    """In plan, without its openings. Masonry or a brace is the RC wall that is as stiff."""
    model, infill, at = layout.model, filling.table, filling.at
    modulus, clear = joint_substrate(layout, at, "top").modulus, layout.opening(*at).size
    if filling.kind == "masonry":
        return filling.plan_area * masonry_of(model, infill.masonry).modulus / modulus
    if not isinstance(infill, BraceRetrofit):
        return filling.plan_area
    section, run = model.sections[infill.brace_section], brace_run(layout, at, infill)
    if not isinstance(section, SteelSection):
        return 0.0
    rigidity = len(BRACES[infill.layout]) * steel_of(model, section.steel).E * section.outline.area
    return rigidity * run.real**2 / abs(run) ** 3 * 1.2 * clear.imag / (modulus / 2.4)
