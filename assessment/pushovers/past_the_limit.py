"""The failures that a brittle limit hides, and that a retrofit has to prevent too."""

from ...materials.failures import BRITTLE_KINDS
from ...simulation.results.damage import as_reported
from ..building import BuildingUnderGravity
from ..results import CapacityCurve, Case, Failure
from .cases import failures_among, with_the_limit
from .mirrors import EarlierPushovers
from .pushover import Pushover
from .spectrum_check import against_the_spectrum


def hides_failures(case: Case) -> bool:
    """Whether a brittle failure ended it short of the demand."""
    return case.demand_mm is None and case.limit.kind in BRITTLE_KINDS


def pushed_again(building: BuildingUnderGravity, case: Case, earlier: EarlierPushovers) -> Pushover:
    """A case's worst pushover, at its limit."""
    forces = building.pattern(case.pattern, case.axis, case.eccentricity)
    pushover = Pushover(building, case.push_direction, forces)
    pushover.go(earlier)
    return pushover


def failures_past_the_limit(
    building: BuildingUnderGravity, case: Case, pushover: Pushover
) -> list[Failure]:
    """All by the demand, or by a limit of another kind."""

    def meets_the_spectrum(curve: CapacityCurve) -> bool:
        return against_the_spectrum(building, case, curve).demand_mm is not None

    beyond = map(as_reported, pushover.events_beyond(meets_the_spectrum))
    return failures_among(with_the_limit(case.limit, (*pushover.run.recorder.events, *beyond)))
