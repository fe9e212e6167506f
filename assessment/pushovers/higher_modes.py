"""What a pushover leaves out: the other modes, and in plan the shaking across it.

They are taken to stay elastic, and are combined by the complete quadratic combination (CQC).
"""

from typing import NamedTuple

import numpy as np

from ...materials.law import Floats
from ...simulation.mesher.build import HEADINGS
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
    meshed = building.run.meshed
    spectrum = building.settings.spectrum
    assert spectrum
    mass = meshed.mass
    shapes = np.array([mode.shape for mode in building.modes])
    periods = CRACKED * np.array([mode.period for mode in building.modes])
    # Beyond the ends of a table, its first and last values hold.
    accelerations = spectrum.acceleration(np.clip(periods, *spectrum.span))
    per_load = accelerations / (shapes**2 @ mass)
    drifts = np.array([building.drifts.signed(shape) for shape in shapes])
    drifts *= (periods[:, None] / 2 / np.pi) ** 2
    shears = np.array([building.above_each_cut(mass * shape, axis) for shape in shapes])
    responses = np.hstack([drifts, shears])

    correlation = _correlation(periods)
    squares = 0.0
    for shaken_axis in building.run.storeys.axes:
        ground = meshed.structure.shifted(HEADINGS[shaken_axis])
        if shaken_axis == axis:
            inertia = mass * pushed_shape
            ground = ground - pushed_shape * (inertia @ ground) / (inertia @ pushed_shape)
        amplitudes = shapes @ (mass * ground) * per_load
        peaks = amplitudes[:, None] * responses
        squares += np.einsum("mk,mn,nk->k", peaks, correlation, peaks)
    peak_drifts, peak_shears = np.split(np.sqrt(np.abs(squares)), [drifts.shape[1]])
    return HigherModes(drifts=peak_drifts, shears=peak_shears)


def _correlation(periods: Floats) -> Floats:
    """Der Kiureghian's, for equal damping."""
    ratio = periods[:, None] / periods
    numerator = 8 * DAMPING**2 * (1 + ratio) * ratio**1.5
    return numerator / ((1 - ratio**2) ** 2 + 4 * DAMPING**2 * ratio * (1 + ratio) ** 2)
