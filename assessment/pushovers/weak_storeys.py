"""Upper storeys that are much weaker than the storey under them."""

import numpy as np

from ...capacities.storeys import storey_place, storey_totals
from ...materials.law import Floats
from ...meshing.build import HEADINGS
from ..building import BuildingUnderGravity
from .sdof import main_roof

WEAKER, FLEXIBLE = 0.6, 0.15
"""A storey is weak under this share of the strength below it; and is shaken harder than the ground
if the floor that it stands on has this share of its elastic sway."""


def weak_storey_strengths(
    building: BuildingUnderGravity, axis: str, elastic_shape: Floats
) -> Floats:
    """At each cut: the hand formulas' strength of a weak storey, and else infinity.

    A penthouse is none, since its limits count in an SDOF system of its own.
    """
    structure = building.run.meshed.structure
    mass = building.run.meshed.mass * structure.shifted(HEADINGS[axis])
    moved, masses = (
        -np.diff(building.above_each_cut(vector, axis), append=0.0)
        for vector in (mass * elastic_shape, mass)
    )
    sways, strengths = np.abs(moved) / np.maximum(masses, 1e-12), _strengths(building, axis)
    is_weak = (strengths[1:] < WEAKER * strengths[:-1]) & (sways[:-1] > FLEXIBLE * sways[1:])
    is_weak &= building.cuts[1:] < main_roof(structure.dof_positions()[:, 1], mass)
    return np.where(np.append(False, is_weak), strengths, np.inf)


def _strengths(building: BuildingUnderGravity, axis: str) -> Floats:
    """NaN where no formula applies."""
    meshed, found = building.run.meshed, building.mean_strengths
    if meshed.grids:
        totals = {total.place: total.kN for total in storey_totals(meshed, found)}
        places = (storey_place(meshed, n, axis) for n in range(1, len(building.cuts) + 1))
        return 1e3 * np.array([totals.get(place, np.nan) for place in places])
    kN, lines = {strength.place: strength.kN for strength in found}, meshed.freeform.lines.values()
    columns = ([n for n in lines if n.start.at.imag < cut < n.end.at.imag] for cut in building.cuts)
    return 1e3 * np.array([sum(kN.get(n.place, 0.0) for n in own) or np.nan for own in columns])
