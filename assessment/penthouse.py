"""A penthouse, as an appendage with a verdict of its own."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..description.parsing.quantities import GRAVITY
from ..description.standards.spectrum import Spectrum
from ..screening.judgement import VERDICTS, Check, all_of, unless_obstructed
from ..standards.eurocode8 import MEAN_FROM, appendage_acceleration
from .building import BuildingUnderGravity
from .results import PenthouseVerdict

MOST_REDUCTION = 2.0
"""Eurocode 8's largest behaviour factor of an appendage, as recalled."""


def penthouse_verdict(
    building: BuildingUnderGravity, uses: Sequence[float], *, awaits_motions: bool
) -> PenthouseVerdict | None:
    """``uses`` has, for each motion, the largest share of any of its limits that it reached."""
    if not (storeys := building.screening.penthouse):
        return None
    settings = building.settings
    checks: list[Check] = [storey.passes for storey in storeys if settings.index_counts]
    index_suffices = settings.index_counts and settings.standard.index_covers_penthouse
    ratio = None
    if settings.spectrum and not index_suffices:
        demand = appendage_acceleration(_ground_acceleration(settings.spectrum))
        ratio = min(_strengths(building)) / demand
        checks.append(None if any(storey.without_formula for storey in storeys) else ratio >= 1)
    utilisation = None
    if uses:
        utilisation = float(np.mean(uses) if len(uses) >= MEAN_FROM else max(uses))
        checks.append(utilisation <= 1)
    if awaits_motions:
        checks.append(None)
    doubts = building.qualifications
    if ratio is not None or uses:
        doubts = [*doubts, *building.demand_qualifications]
    return PenthouseVerdict(
        verdict=VERDICTS[unless_obstructed(all_of(checks), doubts)],
        Is=min(storey.Is for storey in storeys),
        ratio=ratio,
        utilisation=utilisation,
    )


def _strengths(building: BuildingUnderGravity) -> Iterator[float]:
    """The elastic acceleration that each of its storeys can take."""
    for storey in building.screening.penthouse:
        points = (point for point in storey.points if point.allowed)
        yield GRAVITY * max(point.C * min(point.F, MOST_REDUCTION) for point in points)


def _ground_acceleration(spectrum: Spectrum) -> float:
    shortest, _ = spectrum.span
    return float(spectrum.acceleration(shortest))
