"""Time histories as a check: the motions, one run, and the rule that judges them all."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...fem.dynamics import Periods, shake
from ...fem.errors import Stopped
from ...materials.buckling import TEARS
from ...materials.law import Floats
from ..description.assessment import MOST_MOTIONS, Motion, Spectrum
from ..description.model import Model
from ..description.stages import Record, Shaking
from ..laws.spectra import acceleration
from ..meshing.build import HEADINGS
from ..results.storeys import FALLEN_DRIFT
from ..stages.loading import ground_motion
from ..stages.motions import DAMPING, FITTED, require_span, response_spectrum
from ..stages.run import quietly
from .case import failures_among, governing, named
from .loaded import Loaded
from .push import STRENGTH_LOSS
from .results import UNSOLVED, Case, HistoryCheck, MotionSummary, StoreyDrifts, all_of

MEAN_FROM = 7
"""With so many motions their mean decides, and with fewer the worst."""
LEAST_SHARE = 0.9
"""Recalled from Eurocode 8: of the spectrum, which the motions' mean must reach from a fifth of
the first period to twice it."""
_RINGING = 3.0  # first periods
_MOST_SHARE = 2.0
"""One motion counts for no more than this share of the spectrum, however strong it is."""
_OTHER = {"x": "y", "y": "x"}


class Earthquake(NamedTuple):
    """One time history to run. ``number`` counts the motions, each of which may need two."""

    number: int
    motion: Motion
    mass_shift: complex = 0j


class Response(NamedTuple):
    """What one time history did."""

    status: str
    reason: str
    drifts: Floats
    """The peak of each drift that the limit applies to."""
    utilisation: Floats
    """Of each brittle limit."""
    events: list[dict[str, str]]
    shares: dict[str, Floats]
    """By axis: its spectrum over the assessment's, near the first period."""


def motions_of(model: Model) -> list[Motion]:
    """Those that the model asks for. Refuses what cannot be run."""
    settings = model.assessment
    if not (settings and settings.motions):
        return []
    if isinstance(settings.motions, int):
        seeds = range(1, settings.motions + 1)
        motions = [Motion(seed=seed, damping=DAMPING) for seed in seeds]
    else:
        motions = list(settings.motions)
    for k, motion in enumerate(motions):
        if motion.seed is None:
            ground_motion(model, motion, f"assessment.motions[{k + 1}]")
        elif settings.spectrum:
            require_span(settings.spectrum)
            if model.building and not motion.across:
                across = Shaking(seed=motion.seed + MOST_MOTIONS)
                motions[k] = motion.model_copy(update={"across": across})
    return motions


def earthquakes_of(
    model: Model, motions: Sequence[Motion], cases: Sequence[Case]
) -> Iterator[Earthquake]:
    """In plan, a lone component runs along each axis in turn; and the mass is as eccentric as in
    the worst of the ``cases``."""
    worst = {
        axis: governing(case for case in cases if case.direction[1] == axis).eccentricity
        for axis in ("xy" if model.building else "")
    }
    shift = complex(worst.get("y", 0.0), worst.get("x", 0.0))
    for number, motion in enumerate(motions):
        yield Earthquake(number, motion, shift)
        if model.building and not motion.across:
            turned = motion.model_copy(update={"direction": _OTHER[motion.direction]})
            yield Earthquake(number, turned, shift)


def time_history(loaded: Loaded, earthquake: Earthquake) -> Response:
    """Shake a building that has been made with the earthquake's ``mass_shift``."""
    run, motion = loaded.settle(), earthquake.motion
    analysis, places = run.stages.analysis, run.recorder.places
    along, across, dt, _ = ground_motion(run.model, motion, "assessment.motions")
    components: dict[str, Floats] = {motion.direction: along}
    if across is not None:
        components[_OTHER[motion.direction]] = across
    origin, status, reason = analysis.trial.displacement, run.status, run.reason
    drifts, events, shares = loaded.drifts(0 * origin), run.recorder.events, {}
    try:
        if status == "completed":
            periods = run.stages.periods()
            if spectrum := loaded.settings.spectrum:
                shares = dict(_shares(spectrum, periods, components, dt))
            # A record may be cut short of the peak that it brings about.
            still = round(_RINGING * max(periods.by_heading.values()) / dt)
            ground = {HEADINGS[axis]: np.pad(one, (0, still)) for axis, one in components.items()}
            steps = shake(analysis, run.meshed.mass, ground, dt, motion.damping, periods)
            for step in quietly(steps):
                for instant in (*step.substeps, step):
                    drifts = np.maximum(drifts, loaded.drifts(instant.trial.displacement - origin))
                events += (named(event, places) for event in step.events)
    except Stopped as stop:
        status, reason = stop.status, str(stop)
    if status == "collapsed":
        drifts[drifts.argmax()] = max(drifts.max(), FALLEN_DRIFT)
    utilisation = loaded.brittle.utilisation(analysis.trial.responses)
    return Response(status, reason, drifts, utilisation, events, shares)


def _shares(
    spectrum: Spectrum, periods: Periods, components: dict[str, Floats], dt: float
) -> Iterator[tuple[str, Floats]]:
    for axis, record in components.items():
        first = periods.by_heading[HEADINGS[axis]]
        shortest, longest = np.clip([0.2 * first, 2 * first], FITTED[0], max(FITTED[1], first))
        near = np.geomspace(shortest, longest, 20)
        yield axis, response_spectrum(record, dt, near) / acceleration(spectrum, near)


def judge(
    loaded: Loaded,
    cases: Sequence[Case],
    motions: Sequence[Motion],
    responses: Sequence[tuple[Earthquake, Response]],
) -> HistoryCheck:
    """Hold a state's time histories to the limits of its pushes, the ``cases``."""
    each = [_envelope([r for t, r in responses if t.number == k]) for k in range(len(motions))]
    by_mean, places = len(motions) >= MEAN_FROM, loaded.run.recorder.places
    rule = np.mean if by_mean else np.max
    storeys = []
    for (axis, storey, place), gauges in _by_storey(loaded).items():
        peaks = [float(one.drifts[gauges].max()) for one in each]
        drift, limit = float(rule(peaks)), _drift_limit(loaded, cases, axis, storey)
        storeys.append(StoreyDrifts(axis, storey, place, peaks, drift, limit, drift <= limit))

    utilisation = np.array([one.utilisation for one in each])
    failed, broke = rule(utilisation, axis=0) > 1, np.array([any(row > 1) for row in utilisation])
    if broke.mean() > 0.5 and not failed.any():  # most motions break a part, and each another
        failed = (utilisation > 1).any(axis=0)
    counted = (vars(limit) for limit, it in zip(loaded.brittle.limits, failed, strict=True) if it)
    brittle = failures_among(counted, places)

    summaries = [
        MotionSummary(
            _name(motion, k),
            1 + bool(motion.across),
            motion.damping,
            one.status,
            one.reason,
            failures_among(one.events, places),
            exceeds=bool(broke[k]) or any(s.peaks[k] > s.limit for s in storeys),
        )
        for k, (motion, one) in enumerate(zip(motions, each, strict=True))
    ]
    # A torn brace goes on carrying force, so what follows shows nothing.
    torn = [any(failure.kind == TEARS for failure in one.failures) for one in summaries]
    is_sound = rule(torn) <= 0.5 and all(one.status != UNSOLVED for one in each)
    stands = all(one.status != "collapsed" for one in each)  # a collapse has no drift to average
    checks = [*(s.passes for s in storeys), not brittle, stands, True if is_sound else None]
    share = _share_of_spectrum(each, axes := loaded.run.storeys.axes)
    stands_in = (share or 0.0) >= LEAST_SHARE and all(
        one.damping <= DAMPING and one.components == len(axes) for one in summaries
    )
    name = "mean" if by_mean else "worst"
    return HistoryCheck(name, summaries, storeys, brittle, share, stands_in, all_of(checks))


def _envelope(responses: Sequence[Response]) -> Response:
    worst = max(responses, key=lambda one: ("completed", UNSOLVED, "collapsed").index(one.status))
    return worst._replace(
        drifts=np.max([one.drifts for one in responses], axis=0),
        utilisation=np.max([one.utilisation for one in responses], axis=0),
        events=[event for one in responses for event in one.events],
        shares={axis: share for one in responses for axis, share in one.shares.items()},
    )


def _by_storey(loaded: Loaded) -> dict[tuple[str, int | None, str], list[int]]:
    found: dict[tuple[str, int | None, str], list[int]] = {}
    for number, (axis, storey, place, _) in enumerate(loaded.drifts.each):
        found.setdefault((axis, storey, f"storey {storey}" if storey else place), []).append(number)
    return found


def _drift_limit(loaded: Loaded, cases: Sequence[Case], axis: str, storey: int | None) -> float:
    """The assessment's; or the drift at which a push lost its strength in this storey."""
    lost_at = (
        case.limit_storey_drift
        for case in cases
        if (case.limit.kind, case.limit.storey, case.direction[1]) == (STRENGTH_LOSS, storey, axis)
    )
    return min([loaded.drift_limit, *lost_at])


def _share_of_spectrum(responses: Sequence[Response], axes: str) -> float | None:
    if not all(one.shares for one in responses):
        return None
    shares = [[one.shares[axis] for axis in axes] for one in responses]
    means = np.minimum(shares, _MOST_SHARE).mean(axis=0)
    return float(np.nanmin(means)) if np.isfinite(means).any() else None


def _name(motion: Motion, number: int) -> str:
    def of(component: Shaking) -> str:
        if isinstance(component.record, Record):
            return component.record.name or f"record {number + 1}"
        return f"seed {component.seed}"

    return ", ".join(of(component) for component in (motion, motion.across) if component)
