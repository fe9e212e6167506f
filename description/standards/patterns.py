"""How a pushover's lateral load is shared among the masses."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...materials.law import Floats
from ...standards.building_law import ai_factors, design_period


class Masses(NamedTuple):
    """What a pattern loads: an entry for each degree of freedom, most of which have no mass."""

    mass: Floats
    height: Floats
    """Above the ground."""
    building_height: float
    steel_share: float = 0.0
    """Of that height, in storeys whose columns are mostly of steel."""


LoadPattern = Callable[[Masses], Floats]
"""Gives the force on each mass, to any scale."""


def uniform(masses: Masses) -> Floats:
    return masses.mass


def triangular(masses: Masses) -> Floats:
    return masses.mass * masses.height


def ai_distribution(masses: Masses) -> Floats:
    """The forces that make each storey's shear Ai times the weight above it."""
    has_mass = masses.mass > 0
    levels, floor = np.unique(masses.height[has_mass], return_inverse=True)
    floor_masses = np.bincount(floor, masses.mass[has_mass]).astype(float)
    period = design_period(max(levels[-1], masses.building_height), masses.steel_share)
    shears = ai_factors(floor_masses, period) * np.cumsum(floor_masses[::-1])[::-1]
    floor_forces = -np.diff(shears, append=0.0)
    forces = masses.mass.copy()
    forces[has_mass] *= (floor_forces / floor_masses)[floor]
    return forces


LOAD_PATTERNS: Mapping[str, LoadPattern] = {
    "Ai": ai_distribution,
    "triangular": triangular,
    "uniform": uniform,
}
"""Those that a model file can name."""
