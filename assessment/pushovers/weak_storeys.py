"""Upper storeys that are much weaker than the storey under them."""

import numpy as np

from ...building.totals import storey_place
from ...materials.law import Floats
from ...simulation.mesher.build import HEADINGS
from ..building import BuildingUnderGravity
from .sdof import main_roof

WEAKER = 0.6
"""A storey is weak under this share of the strength below it."""
FLEXIBLE = 0.15
"""It is shaken harder than the ground if its lower floor has this share of its elastic sway."""


def weak_storey_strengths(
    building: BuildingUnderGravity, axis: str, elastic_shape: Floats
) -> Floats:
    """At each cut: the hand formulas' strength of a weak storey, and else infinity.

    A penthouse is none, since its limits count in an SDOF system of its own.
    """
    structure = building.run.meshed.structure
    mass = building.run.meshed.mass * structure.shifted(HEADINGS[axis])

    def by_floor(vector: Floats) -> Floats:
        return -np.diff(building.above_each_cut(vector, axis), append=0.0)

    sways = np.abs(by_floor(mass * elastic_shape)) / np.maximum(by_floor(mass), 1e-12)
    strengths = _strengths(building, axis)
    is_weak = (strengths[1:] < WEAKER * strengths[:-1]) & (sways[:-1] > FLEXIBLE * sways[1:])
    is_weak &= building.cuts[1:] < main_roof(structure.dof_positions()[:, 1], mass)
    return np.where(np.append(False, is_weak), strengths, np.inf)


def _strengths(building: BuildingUnderGravity, axis: str) -> Floats:
    """NaN where no formula applies."""
    meshed = building.run.meshed
    kN = {strength.place: strength.kN for strength in building.mean_strengths}
    if meshed.grids:
        places = (storey_place(meshed.building, n, axis) for n in range(1, len(building.cuts) + 1))
        return 1e3 * np.array([kN.get(place, np.nan) for place in places])

    def kN_across(cut: float) -> float:
        lines = meshed.freeform.lines.values()
        crossing = (line for line in lines if line.start.at.imag < cut < line.end.at.imag)
        return sum(kN.get(line.place, 0.0) for line in crossing) or np.nan

    return 1e3 * np.array([kN_across(cut) for cut in building.cuts])
