"""The irregularity index SD, from the plan and from the standard's rough stiffnesses."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple

import numpy as np

from ..building.building import Building
from ..building.directions import Direction
from ..building.frame import Frame
from ..building.part import Part
from ..description.plan import GridPoint, Plan, panels_reached
from ..materials.law import Floats
from ..meshing.mesh import dot
from ..standards.screening_index import irregularity_factor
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

    def __init__(self, building: Building) -> None:
        self._building = building
        self._heights = np.diff(building.levels)[: building.roof]
        self._storeys = range(1, building.roof + 1)
        self._stiffness = cache(_rough_stiffness)
        self._of_the_whole = dict(self._of_the_plan(building.plan)) if building.plan else {}
        if len(heights := self._heights) > 1:
            neighbours = np.append(heights[1:], heights[-2])
            self._of_the_whole["storey height ratio"] = float((neighbours / heights).min())
        self._of_the_whole["pilotis"] = max(map(self._pilotis, self._storeys[:-1]), default=0.0)

    def items(self, direction: Direction, storey: int) -> list[IrregularityItem]:
        values = dict(self._of_the_whole)
        if self._building.floors:
            values["eccentricity"] = self.twist(direction, storey).eccentricity
        if len(self._storeys) > 1 and storey in self._storeys:
            values["stiffness over weight"] = self._stiffness_ratio(direction, storey)
        return [
            IrregularityItem(item, value, irregularity_factor(item, value))
            for item, value in values.items()
        ]

    def twist(self, direction: Direction, storey: int) -> Twist:
        """Plane frames have none."""
        building, areas = self._building, self._areas(direction, storey)
        if not building.floors or not areas:
            return Twist(0.0)
        centre, left = building.gravity.centre_above(storey), 1j * direction.unit
        arms = {frame: dot(frame.origin - centre, left) for frame in areas}
        apart = sum(areas[frame] * arm for frame, arm in arms.items()) / sum(areas.values())
        return Twist(
            eccentricity=abs(apart) / abs(building.floors[storey - 1].size),
            soft_frame=min(arms, key=lambda frame: arms[frame] * apart).name,
            stiff_frame=max(arms, key=lambda frame: areas[frame] * arms[frame] * apart).name,
        )

    def _areas(self, direction: Direction, storey: int) -> dict[Frame, float]:
        """The rough stiffness of each frame that has any."""
        frames = (frame for frame in self._building.frames if frame.direction == direction)
        return {frame: area for frame in frames if (area := self._stiffness(frame, storey))}

    def _stiffness_ratio(self, direction: Direction, storey: int) -> float:
        """The storey above over this one, × (N − 1)/N for N floors carried; at the top, the one
        below over it, × 2."""

        def per_weight(n: int) -> float:
            area = max(sum(self._areas(direction, n).values()), 1.0)
            return area / self._heights[n - 1] / self._building.gravity.weight_above(n)

        carried = len(self._storeys) + 1 - storey
        if carried == 1:
            return float(2 * per_weight(storey - 1) / per_weight(storey))
        return float(per_weight(storey + 1) / per_weight(storey) * (carried - 1) / carried)

    def _pilotis(self, storey: int) -> float:
        """0 for none, 1 for one that is even in plan, and 2 for one that is not."""
        walls = [part for f in self._building.frames for part in f.in_the_bays_of(storey + 1)]
        stopped = sum(wall.wall_area for wall in walls if _stops(wall))
        if stopped <= _PILOTIS_FROM * sum(wall.wall_area for wall in walls):
            return 0.0
        twist = max(self.twist(axis, storey).eccentricity for axis in self._building.axes)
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


def _rough_stiffness(frame: Frame, storey: int) -> float:
    """Σ columns' areas + α·Σ walls' areas."""
    columns = (frame.columns[n, storey] for n in frame.lines if (n, storey) in frame.columns)
    return sum(part.rough_stiffness for part in (*columns, *frame.in_the_bays_of(storey)))


def _stops(wall: Part) -> bool:
    under = wall.frame.in_bay(wall.at[0], wall.storey - 1)
    return not any(part.reaches_both_beams for part in under)
