"""The equivalent single-degree-of-freedom (SDOF) system of a pushed building."""

import numpy as np

from ...materials.kernels.vectors import dot
from ...materials.law import Floats
from ...simulation.mesher.build import HEADINGS, MeshedModel
from ...standards.building_law import LEAST_EFFECTIVE_MASS

PENTHOUSE_SHARE = 1 / 3
"""Assumed: what stands on a floor is a penthouse if it has at most this share of its weight."""


class EquivalentSDOF:
    """Δ = Σm·δ²/Σm·δ and A = ΣP·δ/Σm·δ, for a ``pattern`` P that sums to one along an axis.

    The effective mass is at least 0.75·Σm, and only Σm·δ² includes the twist. A penthouse's own
    sway could pass for ductility of the building, so with one there is a second system, in which it
    is a weight on its floor.
    """

    def __init__(self, meshed: MeshedModel, axis: str, pattern: Floats) -> None:
        structure = meshed.structure
        self._along = structure.shifted(HEADINGS[axis])
        self._pattern = pattern * self._along
        self._mass = meshed.mass * ~structure.pointing("y") * ~structure.fixed()
        self._participating_mass = self._mass * self._along
        heights = structure.dof_positions()[:, 1]
        roof = main_roof(heights, self._participating_mass)
        self._in_penthouse = heights > roof
        on_roof = self._participating_mass * (heights == roof)
        self._roof_sway = on_roof / on_roof.sum()

    def __call__(self, displacement: Floats, base_shear: float) -> Floats:
        """A row of Δ and A for each system."""
        shapes = [displacement]
        if self._participating_mass[self._in_penthouse].any():
            carried = dot(self._roof_sway, displacement) * self._along
            shapes.append(np.where(self._in_penthouse, carried, displacement))
        return np.array([self._to_sdof(shape, base_shear) for shape in shapes])

    def _to_sdof(self, moved: Floats, base_shear: float) -> tuple[float, float]:
        if not (first_moment := dot(self._participating_mass, moved)):
            return 0.0, 0.0
        by_work = dot(self._pattern, moved) / first_moment
        per_shear = min(by_work, 1 / (LEAST_EFFECTIVE_MASS * self._participating_mass.sum()))
        return dot(self._mass * moved, moved) / abs(first_moment), float(base_shear * per_shear)


def main_roof(heights: Floats, masses: Floats) -> float:
    """The height of the floor that a penthouse stands on; or, with none, of the highest mass."""
    levels, floor = np.unique(heights[masses > 0], return_inverse=True)
    floor_masses = np.bincount(floor, masses[masses > 0])
    above = floor_masses.sum() - np.cumsum(floor_masses)
    return float(levels[np.argmax(above <= PENTHOUSE_SHARE * floor_masses)])
