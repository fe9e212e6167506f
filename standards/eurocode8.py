"""Eurocode 8: EN 1998-1."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

MEAN_FROM = 7
"""Recalled: with so many time histories their mean decides, and with fewer the worst."""
LEAST_SHARE_OF_SPECTRUM = 0.9
"""Recalled: what the motions' mean must reach, from a fifth of the first period to twice it."""
ACCIDENTAL_ECCENTRICITY = 0.05
"""Recalled: of a floor's width, to each side in turn."""


class SpectrumShape(NamedTuple):
    """The soil factor, and the three corner periods."""

    S: float
    TB: float
    TC: float
    TD: float


RECOMMENDED_SHAPES = {
    (1, "A"): SpectrumShape(1.0, 0.15, 0.4, 2.0),
    (1, "B"): SpectrumShape(1.2, 0.15, 0.5, 2.0),
    (1, "C"): SpectrumShape(1.15, 0.2, 0.6, 2.0),
    (1, "D"): SpectrumShape(1.35, 0.2, 0.8, 2.0),
    (1, "E"): SpectrumShape(1.4, 0.15, 0.5, 2.0),
    (2, "A"): SpectrumShape(1.0, 0.05, 0.25, 1.2),
    (2, "B"): SpectrumShape(1.35, 0.05, 0.25, 1.2),
    (2, "C"): SpectrumShape(1.5, 0.1, 0.25, 1.2),
    (2, "D"): SpectrumShape(1.8, 0.1, 0.3, 1.2),
    (2, "E"): SpectrumShape(1.6, 0.05, 0.25, 1.2),
}
"""Recalled: by the spectrum's type and the ground."""


def elastic_spectrum(period: ArrayLike, ag: float, shape: SpectrumShape) -> Floats:
    """Se at 5 % damping: from ag·S up to 2.5·ag·S at TB, falling as 1/T from TC and 1/T² from TD.

    Source: part 1, 3.2.2.2. The shape is checked; the table of grounds is recalled.
    """
    t = np.asarray(period, float)
    rising = 1 + 1.5 * t / shape.TB
    falling = 2.5 * shape.TC / np.maximum(t, shape.TC)
    return ag * shape.S * np.minimum(rising, falling) * shape.TD / np.maximum(t, shape.TD)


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
