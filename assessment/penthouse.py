"""A penthouse, as an appendage with a verdict of its own."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..description.assessment import Spectrum
from ..description.parsing.quantities import GRAVITY
from ..laws.spectra import acceleration
from ..screening.judgement import VERDICTS, Check, all_of
from ..standards.eurocode8 import MEAN_FROM, appendage_acceleration
from .building import BuildingUnderGravity
from .results import PenthouseVerdict

MOST_REDUCTION = 2.0
"""Eurocode 8's largest behaviour factor of an appendage, as recalled."""


def penthouse_verdict(
    building: BuildingUnderGravity, uses: Sequence[float]
) -> PenthouseVerdict | None:
    """``uses`` has, for each motion, the largest share of any of its limits that it reached."""
    if not (storeys := building.screening.penthouse):
        return None
    settings, spectrum = building.settings, building.settings.spectrum
    checks: list[Check] = [own.passes for own in storeys if settings.index_counts]
    ratio = use = None
    if spectrum and not (spectrum.soil and settings.index_counts):
        ratio = min(_strengths(building)) / appendage_acceleration(_ground(spectrum))
        checks.append(None if any(own.without_formula for own in storeys) else ratio >= 1)
    if uses:
        use = float(np.mean(uses) if len(uses) >= MEAN_FROM else max(uses))
        checks.append(use <= 1)
    return PenthouseVerdict(VERDICTS[all_of(checks)], min(own.Is for own in storeys), ratio, use)


def _strengths(building: BuildingUnderGravity) -> Iterator[float]:
    """The elastic acceleration that each of its storeys can take."""
    for storey in building.screening.penthouse:
        points = (point for point in storey.points if point.allowed)
        yield GRAVITY * max(point.C * min(point.F, MOST_REDUCTION) for point in points)


def _ground(spectrum: Spectrum) -> float:
    return float(acceleration(spectrum, (spectrum.periods or [0.0])[0]))
