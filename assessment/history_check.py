"""The rule that judges a state's time histories."""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from typing import Any

import numpy as np

from ..description.assessment import Motion
from ..description.stages import MotionComponent, Record
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import few
from ..fem.events import Event
from ..materials.failures import EventKind
from ..screening.judgement import all_of
from ..simulation.stages.motions import DAMPING
from ..standards.eurocode8 import LEAST_SHARE_OF_SPECTRUM, MEAN_FROM
from .building import BuildingUnderGravity
from .pushovers.cases import failures_among
from .pushovers.pushover import STRENGTH_LOSS
from .results import UNSOLVED, Case, Failure, HistoryCheck, MotionSummary, StoreyDrifts
from .time_histories import Earthquake, Response

_MOST_SHARE = 2.0
"""One motion counts for no more than this share of the spectrum, however strong it is."""
Rule = Callable[..., Any]
"""``np.mean`` or ``np.max``."""


def judge(
    building: BuildingUnderGravity,
    cases: Sequence[Case],
    motions: Sequence[Motion],
    runs: Sequence[tuple[Earthquake, Response]],
) -> HistoryCheck:
    """Hold a state's time histories to the limits of its pushovers, the ``cases``."""
    numbers = range(len(motions))
    responses = [_envelope([r for quake, r in runs if quake.number == k]) for k in numbers]
    name, rule = ("mean", np.mean) if len(motions) >= MEAN_FROM else ("worst", np.max)
    storeys = list(_storey_drifts(building, cases, responses, rule))
    brittle = _brittle_failures(building, responses, rule)
    summaries = [_motion_summary(k, motions[k], responses[k], storeys) for k in numbers]

    statuses = {response.status for response in responses}
    # Without fracture a torn brace goes on carrying force, so what follows shows nothing.
    torn = [
        any(failure.kind == EventKind.BRACE_TEARS for failure in motion.failures)
        for motion in summaries
    ]
    follows_tears = building.run.model.analysis.fracture
    is_sound = (follows_tears or rule(torn) <= 0.5) and UNSOLVED not in statuses
    stands = "collapsed" not in statuses  # a collapse has no drift to average
    checks = [
        *(storey.passes for storey in storeys),
        not brittle,
        stands,
        True if is_sound else None,
    ]

    share = _share_of_spectrum(responses, axes := building.run.storeys.axes)
    stands_in = (share or 0.0) >= LEAST_SHARE_OF_SPECTRUM and all(
        motion.damping <= DAMPING and motion.components == len(axes) for motion in summaries
    )
    slip = float(rule([response.outside_slip for response in responses]))
    uses = [response.penthouse_use for response in responses]
    return HistoryCheck(
        name, summaries, storeys, brittle, share, stands_in, all_of(checks), slip, uses
    )


def _storey_drifts(
    building: BuildingUnderGravity, cases: Sequence[Case], responses: Sequence[Response], rule: Rule
) -> Iterator[StoreyDrifts]:
    for (axis, storey, place), gauges in _by_storey(building).items():
        peaks = [float(response.drifts[gauges].max()) for response in responses]
        drift, limit = float(rule(peaks)), _drift_limit(building, cases, axis, storey)
        yield StoreyDrifts(axis, storey, place, peaks, drift, limit, drift <= limit)


def _brittle_failures(
    building: BuildingUnderGravity, responses: Sequence[Response], rule: Rule
) -> list[Failure]:
    utilisation = np.array([response.utilisation for response in responses])
    failed, broken = rule(utilisation, axis=0) > 1, utilisation > 1
    if broken.any(axis=1).mean() > 0.5 and not failed.any():  # most break a part, each another
        failed = broken.any(axis=0)
    limits = compress(building.brittle.limits, failed)
    return failures_among(Event(0, limit.kind, limit.place) for limit in limits)


def _motion_summary(
    number: int, motion: Motion, response: Response, storeys: Sequence[StoreyDrifts]
) -> MotionSummary:
    too_far = any(storey.peaks[number] > storey.limit for storey in storeys)
    return MotionSummary(
        _name(motion, number),
        1 + bool(motion.across),
        motion.damping,
        response.status,
        response.reason,
        failures_among(response.events),
        exceeds=too_far or bool((response.utilisation > 1).any()),
    )


def _envelope(responses: Sequence[Response]) -> Response:
    worst = max(
        responses, key=lambda response: ("completed", UNSOLVED, "collapsed").index(response.status)
    )
    return worst._replace(
        drifts=np.max([response.drifts for response in responses], axis=0),
        utilisation=np.max([response.utilisation for response in responses], axis=0),
        outside_slip=max(response.outside_slip for response in responses),
        penthouse_use=max(response.penthouse_use for response in responses),
        events=[event for response in responses for event in response.events],
        shares={axis: share for response in responses for axis, share in response.shares.items()},
    )


def _by_storey(building: BuildingUnderGravity) -> dict[tuple[str, int | None, Place], list[int]]:
    found: dict[tuple[str, int | None, Place], list[int]] = {}
    for number, (axis, storey, place, _) in enumerate(building.drifts.each):
        found.setdefault(
            (axis, storey, Place("storey", level=storey) if storey else place), []
        ).append(number)
    return found


def _drift_limit(
    building: BuildingUnderGravity, cases: Sequence[Case], axis: str, storey: int | None
) -> float:
    """The assessment's; or the drift at which a pushover lost its strength in this storey."""
    lost_at = (
        case.limit_storey_drift
        for case in cases
        if (case.limit.kind, case.limit.storey, case.direction[1]) == (STRENGTH_LOSS, storey, axis)
    )
    return min([building.drift_limit, *lost_at])


def _share_of_spectrum(responses: Sequence[Response], axes: str) -> float | None:
    if not all(response.shares for response in responses):
        return None
    shares = [[response.shares[axis] for axis in axes] for response in responses]
    means = np.minimum(shares, _MOST_SHARE).mean(axis=0)
    return float(np.nanmin(means)) if np.isfinite(means).any() else None


def _name(motion: Motion, number: int) -> str:
    def of(component: MotionComponent) -> str:
        if isinstance(component.record, Record):
            return component.record.name or Remark("record {n}", n=number + 1)
        return Remark("seed {n}", n=component.seed)

    return few(of(component) for component in (motion, motion.across) if component)
