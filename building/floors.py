"""A building's floors: their panels, and the weights on them. A point in plan is X + iY."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ..description.plan import GridPoint, Plan, corners
from ..meshing.mesh import Point, dot
from .loads.slabs import Strip, slab_strips
from .outline import FloorOutline

ColumnLine = tuple[int | str, int]
"""What the frames that share a line of columns know it by."""


class FloorPanel(NamedTuple):
    """A polygon of floor, by its corners anticlockwise."""

    corners: tuple[Point, ...]
    column_lines: tuple[GridPoint, ...]

    @property
    def area(self) -> float:
        arms = [corner - self.corners[0] for corner in self.corners]
        return sum(dot(1j * arms[k - 1], arm) for k, arm in enumerate(arms)) / 2


class FloorWeight(NamedTuple):
    """A panel's load, or a weight that stands on it."""

    at: Point
    weight: float
    gyration_squared: float
    """Of its mass about its own centre."""
    shares: tuple[tuple[GridPoint, float], ...]
    """The column lines that carry it."""


@dataclass(frozen=True, eq=False)
class Floor:
    """Floor n is the top of storey n."""

    number: int
    level: float
    panels: tuple[FloorPanel, ...]
    weights: tuple[FloorWeight, ...]
    strips: Mapping[Any, list[Strip]]
    """By the column lines at a beam's ends: what a slab that spans brings to that beam."""

    @property
    def area(self) -> float:
        return sum(panel.area for panel in self.panels)

    @cached_property
    def size(self) -> Point:
        """Its extent along X + i·that along Y."""
        points = [corner for panel in self.panels for corner in panel.corners]
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return complex(max(xs) - min(xs), max(ys) - min(ys))

    def reaches(self, line: ColumnLine) -> bool:
        return line in self._column_lines

    @cached_property
    def _column_lines(self) -> frozenset[GridPoint]:
        return frozenset(line for panel in self.panels for line in panel.column_lines)

    def outline(self) -> FloorOutline:
        return FloorOutline(self.number, self.level, tuple(panel.corners for panel in self.panels))


def floors_of(plan: Plan) -> Iterator[Floor]:
    level = 0.0
    for number, height in enumerate(plan.building.heights, 1):
        level += height
        yield Floor(
            number=number,
            level=level,
            panels=tuple(_panel(plan, panel) for panel in sorted(plan.panels[number])),
            weights=tuple(_weights(plan, number)),
            strips=slab_strips(plan, number),
        )


def _panel(plan: Plan, panel: GridPoint) -> FloorPanel:
    near_left, near_right, far_left, far_right = corners(panel)
    around = near_left, near_right, far_right, far_left
    return FloorPanel(tuple(map(plan.position, around)), around)


def _weights(plan: Plan, floor: int) -> Iterator[FloorWeight]:
    for number, (panel, at, weight) in enumerate(plan.floor_weights(floor)):
        low, high = plan.bounds(panel)
        is_spread = number < len(plan.panels[floor])
        yield FloorWeight(
            at=at,
            weight=weight,
            gyration_squared=abs(high - low) ** 2 / 12 if is_spread else 0.0,
            shares=tuple(plan.lever_shares(panel, at)),
        )
