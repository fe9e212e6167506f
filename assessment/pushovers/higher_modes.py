"""What a pushover leaves out: the other modes, and in plan the shaking across it.

They are taken to stay elastic, and are combined by the complete quadratic combination (CQC).
"""

from typing import NamedTuple

import numpy as np

from ...laws.spectra import acceleration
from ...materials.law import Floats
from ...meshing.build import HEADINGS
from ...simulation.stages.motions import DAMPING
from ..building import BuildingUnderGravity

CRACKED = 1.3
"""Assumed: how much cracks lengthen those modes' periods."""


class HigherModes(NamedTuple):
    """Their peak responses to the spectrum."""

    drifts: Floats
    """Of each drift that the limit applies to."""
    shears: Floats
    """Along the pushover, at each of the building's ``cuts``."""


def higher_modes(building: BuildingUnderGravity, axis: str, pushed_shape: Floats) -> HigherModes:
    """Of the inertia that a pushover along an axis, with this elastic shape, does not stand for."""
    meshed, spectrum = building.run.meshed, building.settings.spectrum
    assert spectrum
    mass, shapes = meshed.mass, np.array([mode.shape for mode in building.modes])
    periods = CRACKED * np.array([mode.period for mode in building.modes])
    # Beyond the ends of a table, its first and last values hold.
    listed = np.clip(periods, *np.array(spectrum.periods or [0, np.inf])[[0, -1]])
    per_load = acceleration(spectrum, listed) / (shapes**2 @ mass)
    drifts = np.array([building.drifts.signed(shape) for shape in shapes])
    drifts *= (periods[:, None] / 2 / np.pi) ** 2
    shears = np.array([building.above_each_cut(mass * shape, axis) for shape in shapes])

    correlation, squares = _correlation(periods), 0.0
    for way in building.run.storeys.axes:
        ground = meshed.structure.shifted(HEADINGS[way])
        if way == axis:
            inertia = mass * pushed_shape
            ground = ground - pushed_shape * (inertia @ ground) / (inertia @ pushed_shape)
        peaks = (shapes @ (mass * ground) * per_load)[:, None] * np.hstack([drifts, shears])
        squares += np.einsum("mk,mn,nk->k", peaks, correlation, peaks)
    return HigherModes(*np.split(np.sqrt(np.abs(squares)), [drifts.shape[1]]))


def _correlation(periods: Floats) -> Floats:
    """Der Kiureghian's, for equal damping."""
    r, damping = periods[:, None] / periods, DAMPING**2
    return 8 * damping * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping * r * (1 + r) ** 2)
