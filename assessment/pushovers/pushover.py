"""Pushes a loaded building one way, as far as its limit."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...elements.batch import Batch
from ...elements.members.segments import Segments
from ...elements.places import Place
from ...fem.analysis import Step
from ...fem.assembly import Trial
from ...fem.errors import Collapsed, Stopped
from ...fem.events import Event
from ...fem.newton import Control
from ...fem.stages import follow_path
from ...materials.failures import EventKind, severity
from ...materials.kernels.vectors import dot
from ...materials.law import Floats
from ...meshing.build import HEADINGS
from ...simulation.results.gauges import gauge_at
from ...simulation.stages.run import quietly
from ..building import BuildingUnderGravity
from ..results import UNSOLVED, CapacityCurve, Limit
from .mirrors import EarlierPushovers
from .sdof import EquivalentSDOF

KEPT = 0.8
"""A pushover ends once no more than this share of its strength is left."""
STRENGTH_LOSS = "strength loss"
_FINEST, _GROWTH = 1 / 8000, 0.06
"""A step is this drift, or this share of the drift so far if that is more."""
_ONLY_SNAPS_UNTIL = 1 / 250
"""Short of this drift, a loss with no damage but cracks and broken bond is no loss of strength."""

Ending = tuple[float, Limit]
"""A limit, and the share of a step at which it comes."""


class PushedState(NamedTuple):
    """The whole displacement, and the forces in the members' segments."""

    displacement: Floats
    section_forces: Mapping[Batch, Floats]


class Pushover:
    """Scales ``pattern`` on a building that has carried its gravity."""

    def __init__(
        self,
        building: BuildingUnderGravity,
        direction: str,
        pattern: Floats,
    ) -> None:
        self._building, self.pattern, self.run = building, pattern, building.start()
        self._sign, self._axis = -1.0 if direction[0] == "-" else 1.0, direction[1]
        meshed, analysis = self.run.meshed, self.run.stages.analysis
        self.gauge = gauge_at(meshed, None, "assessment", self._axis)
        self._sdof = EquivalentSDOF(meshed, self._axis, pattern)
        self._sideways = meshed.structure.pointing(HEADINGS[self._axis]).astype(float)
        self._origin, self._held = analysis.trial.displacement, dot(analysis.load, self._sideways)
        self._states = [_state_of(analysis.trial)]
        self.first_step = analysis.steps
        """The number of the last step of gravity."""
        zero, zeros = np.zeros(()), np.zeros(self.run.storeys.count)
        at_rest = self._sdof(0 * self._origin, 0.0)
        limited = np.zeros(len(building.drifts.each)), *self._brittle_state(analysis.trial)
        self._points = [CapacityCurve(zero, zero, zero, at_rest, *limited, zero, zeros, zeros)]
        self._steps: Iterator[Step] = iter(())
        self.elastic_shape = np.zeros(0)
        """The displacements of its first step."""

    @property
    def curve(self) -> CapacityCurve:
        return _as_curve(self._points)

    def state_at(self, step: float) -> PushedState:
        """At a step of the curve, or between two."""
        first = min(int(step), len(self._states) - 1)
        before, after = (self._states[first : first + 2] * 2)[:2]

        def between(low: Floats, high: Floats) -> Floats:
            return low + (step - first) * (high - low)

        forces = {b: between(f, after.section_forces[b]) for b, f in before.section_forces.items()}
        return PushedState(between(before.displacement, after.displacement), forces)

    def go(self, earlier: EarlierPushovers | None = None) -> Limit:
        """Push to the limit."""
        run, (weights, height) = self.run, self.gauge[:2]
        if run.status != "completed":
            return Limit(
                "collapse" if run.status == "collapsed" else UNSOLVED, Place.named(run.reason)
            )
        if (under_gravity := self._points[0].utilisation).max(initial=0.0) > 1:
            return self._building.brittle.limits[under_gravity.argmax()]
        drifts = np.array([*_drifts_up_to(self._building.drift_limit)])
        path = (dot(weights, self._origin) + self._sign * height * drifts).tolist()
        control = Control(self.pattern, weights)
        analysis = run.stages.analysis
        journal = (
            earlier.journal_for(self.pattern, self._sign, analysis.assembly) if earlier else None
        )
        self._steps = quietly(follow_path(analysis, control, path, len(path), journal=journal))
        try:
            for step in self._steps:
                run.recorder.add(step, self.gauge)
                if not self.elastic_shape.size:
                    self.elastic_shape = step.trial.displacement - self._origin
                if limit := self._add(step):
                    return limit
        except Collapsed as error:
            return Limit("collapse", Place.named(error.reason), self._softest(self._points[-1]))
        except Stopped as error:
            return Limit(UNSOLVED, Place.named(error.reason))
        return self._drift_limit_at(int(self._points[-1].limit_drifts.argmax()))

    def events_beyond(self, enough: Callable[[CapacityCurve], bool]) -> Iterator[Event]:
        """Go on past a brittle limit, to another limit or until the curve is ``enough``.

        The pushover's own curve and its run's record stay as they were at the limit.
        """
        points = list(self._points)
        with contextlib.suppress(Stopped):
            for step in self._steps:
                yield from step.events
                before, now = points[-1], self._read(step)
                points.append(now)
                is_spent = _strength(now) < KEPT * self._peak_strength(step)
                if is_spent or any(self._drift_limit(before, now)) or enough(_as_curve(points)):
                    return

    def _read(self, step: Step) -> CapacityCurve:
        storeys, sign = self.run.storeys, self._sign
        moved = step.trial.displacement - self._origin
        shear = sign * (-dot(self._sideways, step.reactions) - self._held)
        drifts, shears = np.zeros(0), np.zeros(0)
        if storeys.count:
            drifts = sign * storeys.drifts(moved, self._axis)
            by_frame = storeys.shears(step.trial.responses)[storeys.along[self._axis]]
            shears = sign * by_frame.sum(axis=(0, 1))
        overall = step.number - self.first_step, sign * dot(self.gauge.weights, moved), shear
        limited = self._building.drifts(moved), *self._brittle_state(step.trial)
        slip = self._building.outside_slip(step.trial.responses)
        values = *overall, self._sdof(moved, shear), *limited, slip, drifts, shears
        return CapacityCurve(*map(np.array, values))

    def _brittle_state(self, trial: Trial) -> tuple[Floats, Floats]:
        brittle = self._building.brittle
        return brittle.utilisation(trial.responses), brittle.column_pressures(trial.responses)

    def _add(self, step: Step) -> Limit | None:
        """Add as much of a step as lies within the limit; none of it, if that comes at once."""
        before, now = self._points[-1], self._read(step)
        endings = [
            *self._brittle_failure(before.utilisation, now.utilisation),
            *self._strength_loss(step, before, now),
            *self._drift_limit(before, now),
        ]
        share, limit = min(endings, key=lambda ending: ending[0]) if endings else (1.0, None)
        if share > 0:
            between = (a + share * (b - a) for a, b in zip(before, now, strict=True))
            self._points.append(CapacityCurve(*between))
            self._states.append(_state_of(step.trial))
        return limit

    def _brittle_failure(self, before: Floats, now: Floats) -> Iterator[Ending]:
        for share, k in _first_to_reach(1.0, before, now):
            # Nothing tells how near an axial failure is until it comes.
            yield share * (before[k] > 0), self._building.brittle.limits[k]

    def _drift_limit(self, before: CapacityCurve, now: CapacityCurve) -> Iterator[Ending]:
        limit = self._building.drift_limit
        for share, k in _first_to_reach(limit, before.limit_drifts, now.limit_drifts):
            yield share, self._drift_limit_at(k)

    def _drift_limit_at(self, number: int) -> Limit:
        gauge = self._building.drifts.each[number]
        return Limit("drift", gauge.place, gauge.storey)

    def _strength_loss(
        self, step: Step, before: CapacityCurve, now: CapacityCurve
    ) -> Iterator[Ending]:
        strength, least = _strength(now), KEPT * self._peak_strength(step)
        if strength < least and (now.worst_drift > _ONLY_SNAPS_UNTIL or self._is_damaged()):
            storey, had = self._softest(now), _strength(before)
            at_once = had <= least or any(event.kind == EventKind.JUMP for event in step.events)
            limit = Limit(
                STRENGTH_LOSS,
                Place("storey", level=storey) if storey else Place("structure"),
                storey,
            )
            yield 0.0 if at_once else (had - least) / (had - strength), limit

    def _peak_strength(self, step: Step) -> float:
        """Up to a step. Just before a sudden loss, it lies between two points of the curve."""
        return step.highest_factor * abs(dot(self.pattern, self._sideways))

    def _is_damaged(self) -> bool:
        return any(
            severity(e.kind) and e.kind != EventKind.BOND_BREAKS for e in self.run.recorder.events
        )

    def _softest(self, now: CapacityCurve) -> int | None:
        """The storey that has drifted the most since the peak; or, at the peak, in all."""
        if not now.drifts.size:
            return None
        peak = max(self._points, key=_strength)
        return int(np.argmax(now.drifts - peak.drifts * (now is not peak))) + 1


def _first_to_reach(bound: float, before: Floats, now: Floats) -> Iterator[tuple[float, int]]:
    """The share of a step at which the first of some values passes a bound, and its number."""
    if (beyond := np.flatnonzero(now > bound)).size:
        shares = (bound - before[beyond]) / (now - before)[beyond]
        first = shares.round(9).argmin()  # so that round-off does not choose among equals
        yield float(shares[first]), int(beyond[first])


def _as_curve(points: list[CapacityCurve]) -> CapacityCurve:
    return CapacityCurve(*map(np.array, zip(*points, strict=True)))


def _state_of(trial: Trial) -> PushedState:
    segments = (r for batch, r in trial.responses.items() if isinstance(batch, Segments))
    return PushedState(trial.displacement, {r.batch: r.stress for r in segments})


def _strength(point: CapacityCurve) -> float:
    return float(point.base_shear)


def _drifts_up_to(limit: float) -> Iterator[float]:
    drift, finest = 0.0, min(_FINEST, limit / 40)
    while drift < 1.02 * limit:
        yield (drift := drift + max(finest, _GROWTH * drift))
