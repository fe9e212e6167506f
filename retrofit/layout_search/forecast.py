"""What the screening says of a layout, and how its pushovers are forecast from that.

The forecast is a Gaussian process for the logarithm of each axis's margin. Before any pushover it
is the screening's own index. It only orders the search, and has no part in a verdict.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import log_ndtr, logsumexp

from ...materials.law import Floats
from ...standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from ..description.model import Model
from ..screening.results import ScreenedStorey
from ..screening.screen import Screening

_LEVEL, _SLOPE, _SHAPE, _OWN, _NOISE = 0.4, 0.3, 0.22, 0.1, 0.01
"""Standard deviations: of the screening's level, of its slope, of what follows smoothly from the
storeys' indices, of what only the layout itself tells, and of nothing."""
_ALIKE_INDICES, _ALIKE_OPTIONS = 0.3, 3.0
"""Over what difference of those the forecast changes."""
_PER_ECCENTRICITY, _MOST_F, _SHARPNESS = 2.0, 2.0, 8.0


class Screened(NamedTuple):
    """A layout's screening, in brief."""

    shortfall: float
    """The sum of what its storeys lack of Iso and of the least strength, as logarithms."""
    index_margin: float
    """The least of Is and of CTU·SD over their demands, where they count."""
    indices: Floats
    """(axes, storeys, 3): the logarithms of E0 over Es at the first failure and at best; twist."""

    @property
    def scores(self) -> Floats:
        """By axis: nearly the worst storey's, but any weak one's gain shows."""
        first, whole, twist = self.indices.transpose(2, 0, 1)
        return -logsumexp(-_SHARPNESS * ((2 * first + whole) / 3 - twist), axis=1) / _SHARPNESS


def screened(model: Model) -> Screened:
    screening = Screening(model)
    storeys = [screening.along(axis) for axis in ("xy" if model.building else "x")]
    demand, counts = screening.settings.demand_index, screening.settings.index_counts
    margins = [
        min(own.Is / BASIC_DEMAND_INDEX, own.CT_SD / LEAST_STRENGTH_INDEX) / demand
        for along in storeys
        for own in along
        if counts and own.passes is not None
    ]
    shortfall = -sum(math.log(min(max(margin, 1e-3), 1.0)) for margin in margins)
    indices = np.array([[_indices(own) for own in along] for along in storeys])
    return Screened(shortfall, min(margins, default=math.inf), indices)


def _indices(storey: ScreenedStorey) -> list[float]:
    first = storey.points[0]
    at_first = first.E0_strength * min(_MOST_F / first.F, 1.0)
    logarithms = (math.log(max(own, 0.01) / BASIC_DEMAND_INDEX) for own in (at_first, storey.E0))
    return [*logarithms, _PER_ECCENTRICITY * storey.eccentricity]


class Layouts(NamedTuple):
    """Some layouts, each a row."""

    options: Floats
    """Which it has."""
    scores: Floats
    indices: Floats

    @classmethod
    def of(cls, screenings: Mapping[frozenset[int], Screened], count: int) -> "Layouts":
        options = np.zeros((len(screenings), count))
        for row, choice in zip(options, screenings, strict=True):
            row[[*choice]] = 1.0
        each = screenings.values()
        return cls(options, np.array([s.scores for s in each]), np.array([s.indices for s in each]))

    def only(self, rows: Sequence[int]) -> "Layouts":
        return Layouts(*(table[list(rows)] for table in self))


def log_chances(layouts: Layouts, axis: int, margins: Mapping[int, float], needed: float) -> Floats:
    """That each has the ``needed`` margin along an axis, given the ``margins`` of some rows."""
    mean = layouts.scores[:, axis]
    variance = _LEVEL**2 + (_SLOPE * mean) ** 2 + _SHAPE**2 + _OWN**2
    if margins:
        across = _covariance(layouts, layouts.only([*margins]), axis)
        among = across[[*margins]] + _NOISE**2 * np.eye(len(margins))
        weights = np.linalg.solve(among, across.T).T
        mean = mean + weights @ (np.log([*margins.values()]) - mean[[*margins]])
        variance = variance - (weights * across).sum(axis=1)
    return np.asarray(log_ndtr((mean - math.log(needed)) / np.sqrt(variance + _NOISE**2)))


def _covariance(first: Layouts, second: Layouts, axis: int) -> Floats:
    _, axes, storeys, _ = first.indices.shape
    weights = np.where(np.arange(axes) == axis, 1.0, 0.5)[:, None, None] / math.sqrt(3 * storeys)
    rows = ((own.indices * weights).reshape(len(own.scores), -1) for own in (first, second))
    apart = cdist(*rows) / _ALIKE_INDICES * math.sqrt(3)
    return np.asarray(
        _LEVEL**2
        + _SLOPE**2 * np.outer(first.scores[:, axis], second.scores[:, axis])
        + _SHAPE**2 * (1 + apart) * np.exp(-apart)  # Matérn's, of order 3/2
        + _OWN**2 * np.exp(-cdist(first.options, second.options, "cityblock") / _ALIKE_OPTIONS)
    )
