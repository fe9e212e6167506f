"""The lateral load patterns of pushovers."""

import numpy as np

from ...fem.errors import ModelError
from ...materials.law import Floats
from ...meshing.build import HEADINGS, MeshedModel
from ...standards.building_law import ai_factors, design_period
from ..results.gauges import ground_level


def lateral_pattern(meshed: MeshedModel, pattern: str, key_path: str, axis: str = "x") -> Floats:
    """Horizontal forces on the masses, which sum to one."""
    structure = meshed.structure
    mass = meshed.mass * structure.pointing(HEADINGS[axis]) * ~structure.fixed()
    if not mass.any():
        raise ModelError(
            f"{key_path}: a pattern follows the weights, and there are none; give weights or a load"
        )
    heights = structure.dof_positions()[:, 1] - ground_level(meshed)
    forces = mass * heights if pattern == "triangular" else mass.copy()
    if pattern == "Ai":
        levels, floor = np.unique(heights[mass > 0], return_inverse=True)
        weights = np.bincount(floor, mass[mass > 0]).astype(float)
        period = design_period(max(levels[-1], meshed.levels[-1]))
        shears = ai_factors(weights, period) * np.cumsum(weights[::-1])[::-1]
        forces[mass > 0] *= (-np.diff(shears, append=0.0) / weights)[floor]
    if not forces.sum() > 0:
        raise ModelError(f"{key_path}: the weights are not above the supports")
    return forces / forces.sum()


def off_centre(meshed: MeshedModel, pattern: Floats, axis: str, share: float) -> Floats:
    """The same forces, each moved across by a share of its floor's width."""
    moved = pattern.copy()
    for (x, y, turn), *_, size in meshed.floors.each if meshed.floors else ():
        moved[turn] = share * (pattern[y] * size.real if axis == "y" else -pattern[x] * size.imag)
    return moved
