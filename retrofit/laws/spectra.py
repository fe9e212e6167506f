"""Acceleration spectra at 5 % damping, in mm/s²."""

import numpy as np
from numpy.typing import ArrayLike

from ...fem.errors import ModelError
from ...materials.law import Floats
from ..description.assessment import Spectrum

_EUROCODE = {
    1: {"A": (1.0, 0.15, 0.4), "B": (1.2, 0.15, 0.5), "C": (1.15, 0.2, 0.6)}
    | {"D": (1.35, 0.2, 0.8), "E": (1.4, 0.15, 0.5)},
    2: {"A": (1.0, 0.05, 0.25), "B": (1.35, 0.05, 0.25), "C": (1.5, 0.1, 0.25)}
    | {"D": (1.8, 0.1, 0.3), "E": (1.6, 0.05, 0.25)},
}
"""Recalled: S, TB and TC, by type and ground."""
_CONSTANT_DISPLACEMENT_FROM = {1: 2.0, 2: 1.2}
_LONGEST_CORNER = 2.0


def bedrock(period: ArrayLike) -> Floats:
    """Japan's S0 at the safety limit."""
    t = np.asarray(period, float)
    return 1e3 * np.minimum(3.2 + 30 * t, 5.12 / np.maximum(t, 0.64))


def amplification(period: ArrayLike, soil: int) -> Floats:
    """Japan's Gs."""
    t = np.asarray(period, float)
    if soil == 1:
        return 0.864 / np.clip(t, 0.576, 0.64)
    return np.clip(1.5 * t / 0.64, 1.5, 2.025 if soil == 2 else 2.7)


def acceleration(spectrum: Spectrum, period: ArrayLike) -> Floats:
    """NaN where a table does not reach."""
    t = np.asarray(period, float)
    if spectrum.file:
        raise ModelError("assessment.spectrum.file: files are read by retrofem.app.load_model")
    if spectrum.soil:
        return spectrum.zone * amplification(t, spectrum.soil) * bedrock(t)
    if spectrum.ag and spectrum.ground:
        soil, start, corner = _EUROCODE[spectrum.type][spectrum.ground]
        level = _CONSTANT_DISPLACEMENT_FROM[spectrum.type]
        shape = np.minimum(1 + 1.5 * t / start, 2.5 * corner / np.maximum(t, corner))
        return spectrum.ag * soil * shape * level / np.maximum(t, level)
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
