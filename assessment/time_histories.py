"""Time histories as a check: the motions, and one run."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..description.assessment import MOST_MOTIONS, Motion
from ..description.model import Model
from ..description.parsing.quantities import GRAVITY
from ..description.stages import MotionComponent
from ..description.standards.spectrum import Spectrum
from ..fem.analysis import Step
from ..fem.dynamics import MOST_ENERGY_ERROR, Periods, shake
from ..fem.errors import Stopped
from ..fem.events import Event
from ..fem.workspace import Trial
from ..materials.law import Floats
from ..simulation.mesher.build import HEADINGS
from ..simulation.results.damage import as_reported
from ..simulation.results.event_warnings import energy_remark
from ..simulation.results.storeys import FALLEN_DRIFT
from ..simulation.stages.motions import (
    DAMPING,
    FITTED,
    can_be_fitted,
    require_span,
    response_spectrum,
)
from ..simulation.stages.records import STRONGEST_SHAKING, ground_motion
from ..simulation.stages.run import Run, quietly
from .brittle import BrittleFailures
from .building import BuildingUnderGravity
from .drifts import DriftGauges
from .pushovers.cases import governing
from .results import UNSOLVED, Case

_RINGING = 3.0  # first periods
_NEGLIGIBLE_SHARE = 0.25
"""Of the spectrum. Records of one set scatter by less, and a wrong unit gives a tenth or less."""
_NEGLIGIBLE_PEAK = 0.05 * GRAVITY
"""Of the ground, where there is no spectrum."""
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
    events: list[Event]
    shares: dict[str, Floats]
    """By axis: its spectrum over the assessment's, near the first period."""
    outside_slip: float = 0.0
    penthouse_use: float = 0.0
    """The largest share of its drift limit, or of a brittle one."""
    is_negligible: bool = False
    """Whether the motion is too weak to show anything, and reached no limit."""


def can_fit_motions(spectrum: Spectrum | None) -> bool:
    """Whether fitted motions can be run under it, with nothing refused."""
    return bool(spectrum and can_be_fitted(spectrum) and spectrum.peak < STRONGEST_SHAKING)


def motions_of(model: Model, count: int | None = None) -> list[Motion]:
    """Those that the model asks for; or a ``count`` of fitted ones. Refuses what cannot be run."""
    if not (settings := model.assessment):
        return []
    wanted = count or settings.motions
    if isinstance(wanted, int):
        motions = [Motion(seed=seed, damping=DAMPING) for seed in range(1, wanted + 1)]
    else:
        motions = list(wanted)
    for index, motion in enumerate(motions):
        if motion.seed is None:
            ground_motion(model, motion, f"assessment.motions[{index + 1}]")
        elif settings.spectrum:
            require_span(settings.spectrum)
            if model.building and not motion.across:
                across = MotionComponent(seed=motion.seed + MOST_MOTIONS)
                motions[index] = motion.model_copy(update={"across": across})
    return motions


def with_fitted_motions(model: Model, count: int) -> Model:
    """So many in place of its own count; or beside its list, with seeds that the list lacks."""
    listed = model.assessment.motions if model.assessment else 0
    with_the_count = model.replace({"assessment.motions": count})  # which refuses a bad one
    if isinstance(listed, int) or not listed:
        return with_the_count
    if count == 0:
        left_out = f"The {len(listed)} motion(s) that the model lists were not run."
        return with_the_count.replace({"warnings": [*model.warnings, left_out]})
    taken = {motion.seed for motion in listed}
    seeds = [seed for seed in range(1, count + len(listed) + 1) if seed not in taken][:count]
    added = [{"seed": seed, "damping": DAMPING} for seed in seeds]
    return model.replace({"assessment.motions": model.to_dict()["assessment"]["motions"] + added})


def earthquakes_of(
    model: Model, motions: Sequence[Motion], cases: Sequence[Case]
) -> Iterator[Earthquake]:
    """In plan, a lone component runs along each axis in turn; and the mass is as eccentric as in
    the worst of the ``cases``."""

    def worst_eccentricity(axis: str) -> float:
        return governing(case for case in cases if case.axis == axis).eccentricity

    # A load along Y is moved along X, and the reverse.
    shift = complex(worst_eccentricity("y"), worst_eccentricity("x")) if model.building else 0j
    for number, motion in enumerate(motions):
        yield Earthquake(number=number, motion=motion, mass_shift=shift)
        if model.building and not motion.across:
            turned = motion.model_copy(update={"direction": _OTHER[motion.direction]})
            yield Earthquake(number=number, motion=turned, mass_shift=shift)


def time_history(
    building: BuildingUnderGravity,
    earthquake: Earthquake,
    on_step: Callable[[int, int], object] | None = None,
) -> Response:
    """Shake a building that has been made with the earthquake's ``mass_shift``.

    ``on_step`` is told how many of the record's samples are done, and the total.
    """
    run = building.start()
    motion = earthquake.motion
    along, across, dt, _ = ground_motion(run.model, motion, "assessment.motions")
    components: dict[str, Floats] = {motion.direction: along}
    if across is not None:
        components[_OTHER[motion.direction]] = across
    peaks = _Peaks(building, run)
    shares: dict[str, Floats] = {}
    status, reason = run.status, run.reason
    try:
        if status == "completed":
            periods = run.stages.periods()
            if spectrum := building.settings.spectrum:
                shares = dict(_shares(spectrum, periods, components, dt))
            ground = _with_free_vibration(components, periods, dt)
            steps = shake(run.stages.analysis, run.meshed.mass, ground, dt, motion.damping, periods)
            samples = max(map(len, ground.values()))
            for done, step in enumerate(quietly(steps), 1):
                peaks.add(step)
                if on_step:
                    on_step(done, samples)
    except Stopped as stop:
        status, reason = stop.status, stop.reason
    if status == "completed" and peaks.imbalance > MOST_ENERGY_ERROR * peaks.input_energy:
        status, reason = UNSOLVED, energy_remark(peaks.imbalance / peaks.input_energy)
    drifts = peaks.drifts
    if status == "collapsed":
        drifts[drifts.argmax()] = max(drifts.max(), FALLEN_DRIFT)

    uses = [peaks.penthouse_drift / building.drift_limit, *peaks.in_penthouse.utilisation]
    use = max([*uses, *(drifts / building.drift_limit), *peaks.brittle.utilisation])
    return Response(
        status=status,
        reason=reason,
        drifts=drifts,
        utilisation=peaks.brittle.utilisation,
        events=peaks.events,
        shares=shares,
        outside_slip=peaks.outside_slip,
        penthouse_use=float(max(uses)),
        is_negligible=bool(status == "completed" and use <= 1 and _is_weak(components, shares)),
    )


def _is_weak(components: dict[str, Floats], shares: dict[str, Floats]) -> bool:
    known = [share[np.isfinite(share)] for share in shares.values() if np.isfinite(share).any()]
    if known:
        return all(share.mean() < _NEGLIGIBLE_SHARE for share in known)
    return all(np.abs(record).max() < _NEGLIGIBLE_PEAK for record in components.values())


class _Peaks:
    """The largest values of a time history so far, from the end of gravity; and its events."""

    def __init__(self, building: BuildingUnderGravity, run: Run) -> None:
        self._building = building
        self._origin = run.stages.analysis.trial.displacement
        self._penthouse = DriftGauges(run.meshed, run.storeys, _penthouse_storeys(run))
        self.events = list[Event](run.recorder.events)
        self.drifts = np.zeros(len(building.drifts.gauges))
        self.penthouse_drift = 0.0
        self.outside_slip = 0.0
        self.input_energy = 0.0
        self.imbalance = 0.0
        self.brittle = building.brittle.watch()
        tolerated = building.settings.tolerate
        self.in_penthouse = BrittleFailures(run.meshed, tolerated, _penthouse_storeys(run)).watch()
        self._watch(run.stages.analysis.trial)

    def _watch(self, trial: Trial) -> None:
        self.brittle.add(trial.responses)
        self.in_penthouse.add(trial.responses)

    def add(self, step: Step) -> None:
        for instant in (*step.substeps, step):
            self._watch(instant.trial)
            moved = instant.trial.displacement - self._origin
            self.drifts = np.maximum(self.drifts, self._building.drifts(moved))
            slip = self._building.outside_slip(instant.trial.responses)
            self.outside_slip = max(self.outside_slip, slip)
            if self._penthouse.gauges:
                self.penthouse_drift = max(self.penthouse_drift, self._penthouse(moved).max())
        self.events += map(as_reported, step.events)
        assert step.motion
        self.input_energy = max(self.input_energy, step.motion.energies.input)
        self.imbalance = max(self.imbalance, step.motion.energies.imbalance)


def _penthouse_storeys(run: Run) -> range:
    return range(run.meshed.roof + 1, run.storeys.count + 1) if run.meshed.floors else range(0)


def _with_free_vibration(
    components: dict[str, Floats], periods: Periods, dt: float
) -> dict[str, Floats]:
    """By heading. A record may be cut short of the peak that it brings about."""
    samples = round(_RINGING * max(periods.by_heading.values()) / dt)
    return {HEADINGS[axis]: np.pad(record, (0, samples)) for axis, record in components.items()}


def _shares(
    spectrum: Spectrum, periods: Periods, components: dict[str, Floats], dt: float
) -> Iterator[tuple[str, Floats]]:
    for axis, record in components.items():
        first = periods.by_heading[HEADINGS[axis]]
        shortest, longest = np.clip([0.2 * first, 2 * first], FITTED[0], max(FITTED[1], first))
        near = np.geomspace(shortest, longest, 20)
        yield axis, response_spectrum(record, dt, near) / spectrum.acceleration(near)
