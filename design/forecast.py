"""What the screening says of a layout, and how its pushovers are forecast from that.

The forecast is a Gaussian process for the logarithm of each axis's margin. Before any pushover it
follows the screening's index. It only orders the search, and has no part in a verdict.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import log_ndtr, logsumexp
from scipy.stats import multivariate_normal

from ..description.assessment import Spectrum
from ..description.model import Model
from ..materials.law import Floats
from ..screening.margins import index_margin
from ..screening.results import ScreenedStorey
from ..screening.screen import Screening
from ..standards.screening_index import BASIC_DEMAND_INDEX

_LEVEL, _SLOPE = 0.4, 0.3
"""The standard deviations of a building's own level and slope, against the screening."""
_USUAL_PLATEAU, _USUAL_SLOPE, _SHORT = 9000.0, 0.6, (0.15, 0.3)
"""Tuned on a few searches: the spectrum in mm/s² that Is = 0.6 stands at those
periods, and the power of the index that a margin grows as."""
_PER_ECCENTRICITY, _MOST_F, _SHARPNESS = 2.0, 2.0, 8.0


class _Scatter(NamedTuple):
    """Standard deviations of a margin, each with the difference over which that part changes."""

    by_indices: float
    alike_indices: float
    by_options: float
    alike_options: float
    noise: float


_SCATTERS = (
    _Scatter(0.22, 0.3, 0.1, 3.0, 0.01),
    _Scatter(0.26, 0.5, 0.13, 3.0, 0.05),
    _Scatter(0.03, 0.5, 0.44, 20.0, 0.01),
    _Scatter(0.03, 0.5, 0.44, 20.0, 0.06),
)
"""Some buildings follow their indices, and others, as where joints govern, their options. The
pushovers so far say which of these is the likeliest."""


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
    judged = (storey for along in storeys for storey in along if storey.passes is not None)
    margins = [index_margin(storey, demand) for storey in judged if counts]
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
    """The cost of each that it has, over that of the dearest: cheap ones tend to matter less."""
    scores: Floats
    indices: Floats

    @classmethod
    def of(cls, screenings: Mapping[frozenset[int], Screened], costs: Floats) -> "Layouts":
        options = np.zeros((len(screenings), len(costs)))
        for row, choice in zip(options, screenings, strict=True):
            row[[*choice]] = 1.0
        each = screenings.values()
        return cls(
            options * costs / costs.max(),
            np.array([s.scores for s in each]),
            np.array([s.indices for s in each]),
        )

    def only(self, rows: Sequence[int]) -> "Layouts":
        return Layouts(*(table[list(rows)] for table in self))


def usual_level(spectrum: Spectrum | None) -> float:
    """The logarithm of the margin to expect of a layout whose indices are just Es."""
    if not spectrum:
        return 0.0
    return math.log(_USUAL_PLATEAU / spectrum.acceleration(spectrum.periods or _SHORT).max())


def log_chances(
    layouts: Layouts, axis: int, level: float, margins: Mapping[int, float], needed: float
) -> Floats:
    """That each has the ``needed`` margin along an axis, given the ``margins`` of some rows."""
    rows, scores = [*margins], layouts.scores[:, axis]
    mean, known = level + _USUAL_SLOPE * scores, layouts.only(rows)
    misses = np.log([*margins.values()]) - mean[rows]

    def among(scatter: _Scatter) -> Floats:
        return _covariance(known, known, axis, scatter) + scatter.noise**2 * np.eye(len(rows))

    def likelihood(scatter: _Scatter) -> float:
        return round(float(multivariate_normal.logpdf(misses, cov=among(scatter))), 6)

    scatter = max(_SCATTERS, key=likelihood) if len(rows) > 3 else _SCATTERS[0]
    variance = _LEVEL**2 + (_SLOPE * scores) ** 2 + scatter.by_indices**2 + scatter.by_options**2
    if rows:
        across = _covariance(layouts, known, axis, scatter)
        weights = np.linalg.solve(among(scatter), across.T).T
        mean, variance = mean + weights @ misses, variance - (weights * across).sum(axis=1)
    return np.asarray(log_ndtr((mean - math.log(needed)) / np.sqrt(variance + scatter.noise**2)))


def _covariance(first: Layouts, second: Layouts, axis: int, scatter: _Scatter) -> Floats:
    _, axes, storeys, _ = first.indices.shape
    weights = np.where(np.arange(axes) == axis, 1.0, 0.5)[:, None, None] / math.sqrt(storeys)
    rows = ((own.indices * weights).reshape(len(own.scores), -1) for own in (first, second))
    apart = cdist(*rows) / scatter.alike_indices
    options_apart = cdist(first.options, second.options, "cityblock") / scatter.alike_options
    return np.asarray(
        _LEVEL**2
        + _SLOPE**2 * np.outer(first.scores[:, axis], second.scores[:, axis])
        + scatter.by_indices**2 * (1 + apart) * np.exp(-apart)  # Matérn's, of order 3/2
        + scatter.by_options**2 * np.exp(-options_apart)
    )
