"""How a slab that spans brings each panel's load to the beams round it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...description.plan import Edge, GridPoint, Plan, edges
from ...materials.law import Floats


class Strip(NamedTuple):
    """What a beam carries of a panel. It rises to its ``peak`` over ``ramp`` at each end."""

    panel: GridPoint
    length: float
    peak: float
    ramp: float

    @property
    def total(self) -> float:
        return self.peak * (self.length - self.ramp)

    def up_to(self, distances: Floats) -> Floats:
        """Its sum from the beam's start."""
        near = np.minimum(distances, self.length - distances)
        rising = np.minimum(near, self.ramp)
        half = self.peak * (near - rising + rising**2 / (2 * self.ramp or 1.0))
        return np.where(distances <= self.length / 2, half, self.total - half)


def slab_strips(plan: Plan, floor: int, spans: str | None = None) -> dict[Edge, list[Strip]]:
    """By beam. What an edge with no beam would carry is not among them.

    ``spans`` stands in for the slab's own key.
    """
    slab = plan.building.slab
    by_beam: dict[Edge, list[Strip]] = {}
    for edge, strip in _strips(plan, floor, spans or (slab.spans if slab else None)):
        if edge in plan.beams[floor]:
            by_beam.setdefault(edge, []).append(strip)
    return by_beam


def _strips(plan: Plan, floor: int, spans: str | None) -> Iterator[tuple[Edge, Strip]]:
    loads = plan.building.floor_loads
    if not (spans and loads and (load := float(loads[floor - 1]))):
        return
    for panel in sorted(plan.panels[floor]):
        low, high = plan.bounds(panel)
        x, y = (high - low).real, (high - low).imag
        along_x, along_y = (x, y, "y"), (y, x, "x")
        sides = along_x, along_x, along_y, along_y
        for edge, (length, span, way) in zip(edges(panel), sides, strict=True):
            if spans == "both":  # by lines at 45° from the corners
                yield edge, Strip(panel, length, load * min(x, y) / 2, min(x, y) / 2)
            elif spans == way:
                yield edge, Strip(panel, length, load * span / 2, 0.0)
