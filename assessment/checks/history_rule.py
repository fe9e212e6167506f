"""The rule that judges a state's time histories."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from ...description.assessment import Motion
from ...description.stages import MotionComponent, Record
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import few
from ...fem.events import Event
from ...screening.judgement import all_of
from ...simulation.stages.motions import DAMPING
from ...standards.eurocode8 import LEAST_SHARE_OF_SPECTRUM, MEAN_FROM
from ..building import BuildingUnderGravity
from ..pushovers.cases import failures_among
from ..results import (
    UNSOLVED,
    Case,
    Failure,
    HistoryCheck,
    Limit,
    LimitKind,
    MotionSummary,
    StoreyDrifts,
)
from ..time_histories import Earthquake, Response
from .repeats import repeats_among

FEWEST_MOTIONS = 3
_MOST_SHARE = 2.0
"""One motion counts for no more than this share of the spectrum, however strong it is."""
_STATUSES = "completed", UNSOLVED, "collapsed"
"""The worst last."""
Rule = Callable[..., Any]
"""``np.mean`` or ``np.max``."""


def judge(
    building: BuildingUnderGravity,
    cases: Sequence[Case],
    motions: Sequence[Motion],
    runs: Sequence[tuple[Earthquake, Response]],
    *,
    by_the_mean: bool = False,
) -> HistoryCheck:
    """Hold a state's time histories to the limits of its pushovers, the ``cases``.

    The mean decides among seven or more; or with ``by_the_mean``, among any number. Negligible
    motions are listed, and count for nothing unless there are no others. Nor do repeats count,
    toward three or seven or in the mean.
    """
    responses = [
        _envelope([response for earthquake, response in runs if earthquake.number == number])
        for number in range(len(motions))
    ]
    are_telling = [not response.is_negligible for response in responses]
    repeats = repeats_among(motions, [_severity(building, response) for response in responses])
    are_new = [tells and not repeat for tells, repeat in zip(are_telling, repeats, strict=True)]
    mean_decides = by_the_mean or sum(are_new) >= MEAN_FROM
    counts = are_new if mean_decides else are_telling
    counts = counts if any(counts) else [True] * len(motions)
    counted = list(compress(responses, counts))
    rule: Rule = np.mean if mean_decides else np.max
    storeys = list(_storey_drifts(building, cases, responses, counts, rule))
    brittle_failures = _brittle_failures(building, counted, rule)
    summaries = [
        replace(
            _motion_summary(number, motion, responses[number], storeys), is_repeat=repeats[number]
        )
        for number, motion in enumerate(motions)
    ]

    statuses = {response.status for response in responses}
    # Without fracture a torn brace goes on carrying force, so what follows shows nothing.
    braces_tear = rule([summary.tears_a_brace for summary in compress(summaries, counts)]) > 0.5
    overstates_braces = braces_tear and not building.run.model.analysis.fracture
    is_sound = not overstates_braces and UNSOLVED not in statuses
    stands = "collapsed" not in statuses  # a collapse has no drift to average
    within_drifts = all(storey.passes for storey in storeys)

    axes = building.run.storeys.axes
    share = _share_of_spectrum(counted, axes)
    are_enough = sum(are_new) >= FEWEST_MOTIONS
    are_as_severe = (share or 0.0) >= LEAST_SHARE_OF_SPECTRUM and all(
        summary.damping <= DAMPING and summary.components == len(axes)
        for summary in compress(summaries, counts)
    )
    use, governs = max(_uses(building, storeys, responses, counted, rule), key=lambda use: use[0])
    return HistoryCheck(
        rule="mean" if mean_decides else "worst",
        motions=summaries,
        storeys=storeys,
        brittle_failures=brittle_failures,
        share_of_spectrum=share,
        stands_in_for_spectrum=are_enough and are_as_severe,
        passes=all_of([within_drifts, not brittle_failures, stands, True if is_sound else None]),
        outside_slip_mm=float(rule([response.outside_slip for response in counted])),
        has_enough_motions=are_enough,
        margin=1 / use if use > 0 else None,
        governs=governs,
        penthouse_uses=[response.penthouse_use for response in counted],
    )


def _severity(building: BuildingUnderGravity, response: Response) -> float:
    return float(max([*(response.drifts / building.drift_limit), *response.utilisation, 0.0]))


def _storey_drifts(
    building: BuildingUnderGravity,
    cases: Sequence[Case],
    responses: Sequence[Response],
    counts: Sequence[bool],
    rule: Rule,
) -> Iterator[StoreyDrifts]:
    for (axis, storey, place), gauges in _by_storey(building).items():
        peaks = [float(response.drifts[gauges].max()) for response in responses]
        drift = float(rule(list(compress(peaks, counts))))
        limit = _drift_limit(building, cases, axis, storey)
        yield StoreyDrifts(
            axis=axis,
            storey=storey,
            place=place,
            peaks=peaks,
            drift=drift,
            limit=limit,
            passes=drift <= limit,
        )


def _brittle_failures(
    building: BuildingUnderGravity, responses: Sequence[Response], rule: Rule
) -> list[Failure]:
    utilisation = np.array([response.utilisation for response in responses])
    failed = rule(utilisation, axis=0) > 1
    broken = utilisation > 1
    if broken.any(axis=1).mean() > 0.5 and not failed.any():  # most break a part, each another
        failed = broken.any(axis=0)
    limits = compress(building.brittle.limits, failed)
    return failures_among(Event(step=0, kind=limit.kind, place=limit.place) for limit in limits)


def _uses(
    building: BuildingUnderGravity,
    storeys: Sequence[StoreyDrifts],
    responses: Sequence[Response],
    counted: Sequence[Response],
    rule: Rule,
) -> Iterator[tuple[float, Limit]]:
    """The response over the limit, in each way that the motions can fail a building."""
    collapses = [n for n, response in enumerate(responses) if response.status == "collapsed"]
    for storey in storeys:
        limit = Limit(kind=LimitKind.DRIFT, place=storey.place, storey=storey.storey)
        for number in collapses:
            yield storey.peaks[number] / storey.limit, replace(limit, kind=LimitKind.COLLAPSE)
        yield storey.drift / storey.limit, limit
    if limits := building.brittle.limits:
        utilisation = np.array([response.utilisation for response in counted])
        by_the_rule = rule(utilisation, axis=0)
        yield float(by_the_rule.max()), limits[by_the_rule.argmax()]
        rising = sorted(utilisation, key=np.max)
        middle = rising[(len(rising) - 1) // 2]  # most motions break a part if this one does
        yield float(middle.max()), limits[middle.argmax()]


def _motion_summary(
    number: int, motion: Motion, response: Response, storeys: Sequence[StoreyDrifts]
) -> MotionSummary:
    drifts = (storey.peaks[number] / storey.limit for storey in storeys)
    utilisation = float(max([*drifts, *response.utilisation]))
    return MotionSummary(
        name=_name(motion, number),
        components=2 if motion.across else 1,
        damping=motion.damping,
        status=response.status,
        reason=response.reason,
        failures=failures_among(response.events),
        exceeds=utilisation > 1,
        utilisation=utilisation,
        is_negligible=response.is_negligible,
    )


def _envelope(responses: Sequence[Response]) -> Response:
    worst = max(responses, key=lambda response: _STATUSES.index(response.status))
    return worst._replace(
        drifts=np.max([response.drifts for response in responses], axis=0),
        utilisation=np.max([response.utilisation for response in responses], axis=0),
        outside_slip=max(response.outside_slip for response in responses),
        penthouse_use=max(response.penthouse_use for response in responses),
        is_negligible=all(response.is_negligible for response in responses),
        events=[event for response in responses for event in response.events],
        shares={axis: share for response in responses for axis, share in response.shares.items()},
    )


def _by_storey(building: BuildingUnderGravity) -> dict[tuple[str, int | None, Place], list[int]]:
    """The numbers of the drift gauges, by their axis, storey and place."""
    numbers: dict[tuple[str, int | None, Place], list[int]] = {}
    for number, gauge in enumerate(building.drifts.gauges):
        place = Place("storey", level=gauge.storey) if gauge.storey else gauge.place
        numbers.setdefault((gauge.axis, gauge.storey, place), []).append(number)
    return numbers


def _drift_limit(
    building: BuildingUnderGravity, cases: Sequence[Case], axis: str, storey: int | None
) -> float:
    """The assessment's; or the drift at which a pushover lost its strength in this storey."""
    lost_at = (
        case.limit_storey_drift
        for case in cases
        if case.limit.kind == LimitKind.STRENGTH_LOSS
        and case.limit.storey == storey
        and case.axis == axis
    )
    return min([building.drift_limit, *lost_at])


def _share_of_spectrum(responses: Sequence[Response], axes: str) -> float | None:
    if not all(response.shares for response in responses):
        return None
    shares = [[response.shares[axis] for axis in axes] for response in responses]
    means = np.minimum(shares, _MOST_SHARE).mean(axis=0)
    return float(np.nanmin(means)) if np.isfinite(means).any() else None


def _name(motion: Motion, number: int) -> str:
    def name_of(component: MotionComponent) -> str:
        if isinstance(component.record, Record):
            return component.record.name or Remark("record {n}", n=number + 1)
        return Remark("seed {n}", n=component.seed)

    return few(name_of(component) for component in (motion, motion.across) if component)
