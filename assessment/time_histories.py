"""Time histories as a check: the motions, and one run."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..description.assessment import MOST_MOTIONS, Motion, Spectrum
from ..description.model import Model
from ..description.stages import MotionComponent
from ..fem.dynamics import MOST_ENERGY_ERROR, Periods, shake
from ..fem.errors import Stopped
from ..fem.events import Event
from ..laws.spectra import acceleration
from ..materials.law import Floats
from ..meshing.build import HEADINGS
from ..simulation.results.damage import as_reported
from ..simulation.results.event_warnings import energy_remark
from ..simulation.results.storeys import FALLEN_DRIFT
from ..simulation.stages.motions import DAMPING, FITTED, require_span, response_spectrum
from ..simulation.stages.records import ground_motion
from ..simulation.stages.run import quietly
from .brittle import BrittleFailures
from .building import BuildingUnderGravity
from .drifts import DriftGauges
from .pushovers.cases import governing
from .results import UNSOLVED, Case

_RINGING = 3.0  # first periods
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
                across = MotionComponent(seed=motion.seed + MOST_MOTIONS)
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


def time_history(building: BuildingUnderGravity, earthquake: Earthquake) -> Response:
    """Shake a building that has been made with the earthquake's ``mass_shift``."""
    run, motion = building.start(), earthquake.motion
    analysis = run.stages.analysis
    along, across, dt, _ = ground_motion(run.model, motion, "assessment.motions")
    components: dict[str, Floats] = {motion.direction: along}
    if across is not None:
        components[_OTHER[motion.direction]] = across
    origin, status, reason = analysis.trial.displacement, run.status, run.reason
    drifts, events, shares = building.drifts(0 * origin), list[Event](run.recorder.events), {}
    above = range(run.meshed.roof + 1, run.storeys.count + 1 if run.meshed.plan else 0)
    penthouse, penthouse_drift, slip = DriftGauges(run.meshed, run.storeys, above), 0.0, 0.0
    put_in = imbalance = 0.0
    try:
        if status == "completed":
            periods = run.stages.periods()
            if spectrum := building.settings.spectrum:
                shares = dict(_shares(spectrum, periods, components, dt))
            # A record may be cut short of the peak that it brings about.
            still = round(_RINGING * max(periods.by_heading.values()) / dt)
            ground = {
                HEADINGS[axis]: np.pad(record, (0, still)) for axis, record in components.items()
            }
            steps = shake(analysis, run.meshed.mass, ground, dt, motion.damping, periods)
            for step in quietly(steps):
                for instant in (*step.substeps, step):
                    moved = instant.trial.displacement - origin
                    drifts = np.maximum(drifts, building.drifts(moved))
                    slip = max(slip, building.outside_slip(instant.trial.responses))
                    if above:
                        penthouse_drift = max(penthouse_drift, penthouse(moved).max())
                events += map(as_reported, step.events)
                assert step.motion
                put_in = max(put_in, step.motion.energies.input)
                imbalance = max(imbalance, step.motion.energies.imbalance)
    except Stopped as stop:
        status, reason = stop.status, stop.reason
    if status == "completed" and imbalance > MOST_ENERGY_ERROR * put_in:
        status, reason = UNSOLVED, energy_remark(imbalance / put_in)
    if status == "collapsed":
        drifts[drifts.argmax()] = max(drifts.max(), FALLEN_DRIFT)
    utilisation = building.brittle.utilisation(analysis.trial.responses)
    brittle = BrittleFailures(run.meshed, building.settings.tolerate, above)
    uses = penthouse_drift / building.drift_limit, *brittle.utilisation(analysis.trial.responses)
    return Response(status, reason, drifts, utilisation, events, shares, slip, float(max(uses)))


def _shares(
    spectrum: Spectrum, periods: Periods, components: dict[str, Floats], dt: float
) -> Iterator[tuple[str, Floats]]:
    for axis, record in components.items():
        first = periods.by_heading[HEADINGS[axis]]
        shortest, longest = np.clip([0.2 * first, 2 * first], FITTED[0], max(FITTED[1], first))
        near = np.geomspace(shortest, longest, 20)
        yield axis, response_spectrum(record, dt, near) / acceleration(spectrum, near)
