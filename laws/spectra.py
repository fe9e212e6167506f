"""Acceleration spectra at 5 % damping, in mm/s²."""

import numpy as np
from numpy.typing import ArrayLike

from ..description.assessment import Spectrum
from ..fem.errors import ModelError
from ..materials.law import Floats
from ..standards.building_law import bedrock_acceleration, soil_amplification
from ..standards.eurocode8 import elastic_spectrum

_LONGEST_CORNER = 2.0


def acceleration(spectrum: Spectrum, period: ArrayLike) -> Floats:
    """NaN where a table does not reach."""
    t = np.asarray(period, float)
    if spectrum.file:
        raise ModelError("assessment.spectrum.file: files are read by retrofem.app.load_model")
    if spectrum.soil:
        return spectrum.zone * soil_amplification(t, spectrum.soil) * bedrock_acceleration(t)
    if spectrum.ag and spectrum.ground:
        return elastic_spectrum(t, spectrum.ag, spectrum.ground, spectrum.type)
    return np.interp(t, spectrum.periods or [], spectrum.accelerations or [], np.nan, np.nan)


def corner_period(spectrum: Spectrum) -> float:
    """Tc, where constant acceleration gives way to constant velocity."""
    periods = np.array(spectrum.periods or np.arange(0, 4, 0.01))
    values = acceleration(spectrum, periods)
    return spectrum.corner or float((values * periods).max() / values.max())


def lacks_its_corner(spectrum: Spectrum) -> bool:
    """Whether a table stops while Sa·T still rises, so that it understates Tc."""
    if spectrum.corner or not spectrum.periods or spectrum.periods[-1] >= _LONGEST_CORNER:
        return False
    periods = spectrum.periods[-1] * np.array([0.8, 1.0])
    before, last = periods * acceleration(spectrum, periods)
    return not last < 1.1 * before
