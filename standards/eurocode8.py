"""Eurocode 8: EN 1998-1."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

MEAN_FROM = 7
"""Recalled: with so many time histories their mean decides, and with fewer the worst."""
LEAST_SHARE_OF_SPECTRUM = 0.9
"""Recalled: what the motions' mean must reach, from a fifth of the first period to twice it."""
ACROSS_SHARE = 0.3
"""Recalled: of the shaking along one axis, which acts with all of that along the other."""

_GROUNDS = {
    1: {"A": (1.0, 0.15, 0.4), "B": (1.2, 0.15, 0.5), "C": (1.15, 0.2, 0.6)}
    | {"D": (1.35, 0.2, 0.8), "E": (1.4, 0.15, 0.5)},
    2: {"A": (1.0, 0.05, 0.25), "B": (1.35, 0.05, 0.25), "C": (1.5, 0.1, 0.25)}
    | {"D": (1.8, 0.1, 0.3), "E": (1.6, 0.05, 0.25)},
}
"""S, TB and TC, by type and ground."""
_CONSTANT_DISPLACEMENT_FROM = {1: 2.0, 2: 1.2}


def elastic_spectrum(period: ArrayLike, ag: float, ground: str, spectrum_type: int) -> Floats:
    """Se at 5 % damping: from ag·S up to 2.5·ag·S at TB, falling as 1/T from TC and 1/T² from TD.

    Source: part 1, 3.2.2.2. The shape is checked; the table of grounds is recalled.
    """
    t = np.asarray(period, float)
    soil, start, corner = _GROUNDS[spectrum_type][ground]
    level = _CONSTANT_DISPLACEMENT_FROM[spectrum_type]
    shape = np.minimum(1 + 1.5 * t / start, 2.5 * corner / np.maximum(t, corner))
    return ag * soil * shape * level / np.maximum(t, level)


def n2_reduction(ductility: Floats, period: Floats, corner_period: float) -> Floats:
    """R = μ, or 1 + (μ − 1)·T/TC below TC: the elastic demand over the strength.

    Source: part 1, annex B. Checked.
    """
    return 1 + (ductility - 1) * np.minimum(period / corner_period, 1)


def appendage_acceleration(ground: float) -> float:
    """Sa = 5.5·ag·S, of an appendage on the roof whose period is the building's.

    Source: part 1, 4.3.5.2. Recalled.
    """
    return 5.5 * ground
