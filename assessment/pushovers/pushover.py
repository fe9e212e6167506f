"""Pushes a loaded building one way, as far as its limit."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...building.directions import Direction
from ...elements.batch import Batch
from ...elements.members.segments import Segments
from ...elements.places import Place
from ...fem.analysis import Step
from ...fem.errors import Collapsed, Stopped
from ...fem.events import Event
from ...fem.newton import Control
from ...fem.stages import follow_path
from ...fem.workspace import Trial
from ...materials.failures import EventKind, severity
from ...materials.kernels.vectors import dot
from ...materials.law import Floats
from ...simulation.mesher.build import HEADINGS
from ...simulation.results.gauges import gauge_at
from ...simulation.stages.run import quietly
from ..building import BuildingUnderGravity
from ..results import CapacityCurve, Limit, LimitKind
from .mirrors import EarlierPushovers
from .sdof import EquivalentSDOF

KEPT = 0.8
"""A pushover ends once no more than this share of its strength is left."""
_FINEST, _GROWTH = 1 / 8000, 0.06
"""A step is this drift, or this share of the drift so far if that is more."""
_ONLY_SNAPS_UNTIL = 1 / 250
"""Short of this drift, a loss with no damage but cracks and broken bond is no loss of strength."""
Probe = Callable[[Trial], Floats]
"""It reads further forces at each step."""


class Ending(NamedTuple):
    """A limit, and the share of a step at which it comes."""

    share: float
    limit: Limit


class PushedState(NamedTuple):
    """The whole displacement, and the forces in the members' segments."""

    displacement: Floats
    section_forces: Mapping[Batch, Floats]
    probed: Floats
    """What the pushover's probe read."""


class Pushover:
    """Scales ``pattern`` on a building that has carried its gravity."""

    def __init__(
        self,
        building: BuildingUnderGravity,
        direction: Direction,
        pattern: Floats,
        probe: Probe | None = None,
    ) -> None:
        self._probe = probe
        self._building = building
        self.direction = direction
        self.pattern = pattern
        self.run = building.start()
        meshed = self.run.meshed
        analysis = self.run.stages.analysis
        self.gauge = gauge_at(meshed, None, "assessment", direction.axis)
        self.first_step = analysis.steps
        """The number of the last step of gravity."""
        self._sdof = EquivalentSDOF(meshed, direction.axis, pattern)
        self._sideways = meshed.structure.pointing(HEADINGS[direction.axis]).astype(float)
        self._origin = analysis.trial.displacement
        self._held_shear = dot(analysis.load, self._sideways)
        self._states = [_state_of(analysis.trial, probe)]
        self._brittle = building.brittle.watch()
        self._points = [self._at_rest(analysis.trial)]
        self._steps: Iterator[Step] = iter(())

    @property
    def curve(self) -> CapacityCurve:
        return _as_curve(self._points)

    def state_at(self, step: float) -> PushedState:
        """At a step of the curve, or between two."""
        first = min(int(step), len(self._states) - 1)
        before = self._states[first]
        after = self._states[min(first + 1, len(self._states) - 1)]

        def between(low: Floats, high: Floats) -> Floats:
            return low + (step - first) * (high - low)

        return PushedState(
            displacement=between(before.displacement, after.displacement),
            section_forces={
                batch: between(forces, after.section_forces[batch])
                for batch, forces in before.section_forces.items()
            },
            probed=between(before.probed, after.probed),
        )

    def go(self, earlier: EarlierPushovers | None = None) -> Limit:
        """Push to the limit."""
        if limit := self._limit_under_gravity():
            return limit
        self._steps = self._path(earlier)
        try:
            for step in self._steps:
                self.run.recorder.add(step, self.gauge)
                if limit := self._add(step):
                    return limit
        except Collapsed as error:
            storey = self._softest_storey(self._points[-1])
            return Limit(kind=LimitKind.COLLAPSE, place=Place.named(error.reason), storey=storey)
        except Stopped as error:
            return Limit(kind=LimitKind.NOT_CONVERGED, place=Place.named(error.reason))
        return self._drift_limit_at(int(self._points[-1].limit_drifts.argmax()))

    def events_beyond(self, enough: Callable[[CapacityCurve], bool]) -> Iterator[Event]:
        """Go on past a brittle limit, to another limit or until the curve is ``enough``.

        The pushover's own curve and its run's record stay as they were at the limit.
        """
        points = list(self._points)
        with contextlib.suppress(Stopped):
            for step in self._steps:
                yield from step.events
                before = points[-1]
                now = self._read(step)
                points.append(now)
                is_spent = _strength(now) < KEPT * self._peak_strength(step)
                if is_spent or any(self._drift_limit(before, now)) or enough(_as_curve(points)):
                    return

    def _limit_under_gravity(self) -> Limit | None:
        status = self.run.status
        if status != "completed":
            kind = LimitKind.COLLAPSE if status == "collapsed" else LimitKind.NOT_CONVERGED
            return Limit(kind=kind, place=Place.named(self.run.reason))
        utilisation = self._points[0].utilisation
        if utilisation.max(initial=0.0) > 1:
            return self._building.brittle.limits[int(utilisation.argmax())]
        return None

    def _path(self, earlier: EarlierPushovers | None) -> Iterator[Step]:
        """The steps to just beyond the drift limit."""
        analysis = self.run.stages.analysis
        sign = self.direction.sign
        drifts = np.array(list(_drifts_up_to(self._building.drift_limit)))
        start = dot(self.gauge.weights, self._origin)
        targets = (start + sign * self.gauge.height * drifts).tolist()
        control = Control(self.pattern, self.gauge.weights)
        journal = earlier.journal_for(self.pattern, sign, analysis.assembly) if earlier else None
        return quietly(follow_path(analysis, control, targets, len(targets), journal=journal))

    def _at_rest(self, trial: Trial) -> CapacityCurve:
        zero = np.zeros(())
        return CapacityCurve(
            step=zero,
            roof=zero,
            base_shear=zero,
            sdof=self._sdof(np.zeros_like(self._origin), 0.0),
            limit_drifts=np.zeros(len(self._building.drifts.gauges)),
            utilisation=self._brittle.add(trial.responses),
            joint_stresses=self._building.brittle.joint_stresses(trial.responses),
            outside_slip=zero,
            drifts=np.zeros(self.run.storeys.count),
            shears=np.zeros(self.run.storeys.count),
        )

    def _read(self, step: Step) -> CapacityCurve:
        building = self._building
        storeys = self.run.storeys
        sign = self.direction.sign
        responses = step.trial.responses
        moved = step.trial.displacement - self._origin
        base_shear = sign * (-dot(self._sideways, step.reactions) - self._held_shear)
        drifts = shears = np.zeros(0)
        if storeys.count:
            drifts = sign * storeys.drifts(moved, self.direction.axis)
            by_frame = storeys.shears(responses)[storeys.along[self.direction.axis]]
            shears = sign * by_frame.sum(axis=(0, 1))
        return CapacityCurve(
            step=np.array(step.number - self.first_step),
            roof=np.array(sign * dot(self.gauge.weights, moved)),
            base_shear=np.array(base_shear),
            sdof=self._sdof(moved, base_shear),
            limit_drifts=building.drifts(moved),
            utilisation=self._brittle.add(responses),
            joint_stresses=building.brittle.joint_stresses(responses),
            outside_slip=np.array(building.outside_slip(responses)),
            drifts=drifts,
            shears=shears,
        )

    def _add(self, step: Step) -> Limit | None:
        """Add as much of a step as lies within the limit; none of it, if that comes at once."""
        before = self._points[-1]
        now = self._read(step)
        endings = [
            *self._brittle_failure(before.utilisation, now.utilisation),
            *self._strength_loss(step, before, now),
            *self._drift_limit(before, now),
        ]
        first = min(endings, key=lambda ending: ending.share, default=None)
        share = first.share if first else 1.0
        if share > 0:
            between = (low + share * (high - low) for low, high in zip(before, now, strict=True))
            self._points.append(CapacityCurve(*between))
            self._states.append(_state_of(step.trial, self._probe))
        return first.limit if first else None

    def _brittle_failure(self, before: Floats, now: Floats) -> Iterator[Ending]:
        for share, number in _first_to_reach(1.0, before, now):
            # Nothing tells how near an axial failure is until it comes.
            is_sudden = before[number] <= 0
            limit = self._building.brittle.limits[number]
            yield Ending(share=0.0 if is_sudden else share, limit=limit)

    def _drift_limit(self, before: CapacityCurve, now: CapacityCurve) -> Iterator[Ending]:
        limit = self._building.drift_limit
        for share, number in _first_to_reach(limit, before.limit_drifts, now.limit_drifts):
            yield Ending(share=share, limit=self._drift_limit_at(number))

    def _drift_limit_at(self, number: int) -> Limit:
        gauge = self._building.drifts.gauges[number]
        return Limit(kind=LimitKind.DRIFT, place=gauge.place, storey=gauge.storey)

    def _strength_loss(
        self, step: Step, before: CapacityCurve, now: CapacityCurve
    ) -> Iterator[Ending]:
        left = _strength(now)
        least = KEPT * self._peak_strength(step)
        if left < least and (now.worst_drift > _ONLY_SNAPS_UNTIL or self._is_damaged()):
            had = _strength(before)
            is_sudden = had <= least or any(event.kind == EventKind.JUMP for event in step.events)
            storey = self._softest_storey(now)
            place = Place("storey", level=storey) if storey else Place("structure")
            yield Ending(
                share=0.0 if is_sudden else (had - least) / (had - left),
                limit=Limit(kind=LimitKind.STRENGTH_LOSS, place=place, storey=storey),
            )

    def _peak_strength(self, step: Step) -> float:
        """Up to a step. Just before a sudden loss, it lies between two points of the curve."""
        return step.highest_factor * abs(dot(self.pattern, self._sideways))

    def _is_damaged(self) -> bool:
        kinds = {event.kind for event in self.run.recorder.events} - {EventKind.BOND_BREAKS}
        return any(severity(kind) for kind in kinds)

    def _softest_storey(self, now: CapacityCurve) -> int | None:
        """That which has drifted the most since the peak; or, at the peak, in all."""
        if not now.drifts.size:
            return None
        peak = max(self._points, key=_strength)
        drifts = now.drifts if now is peak else now.drifts - peak.drifts
        return int(np.argmax(drifts)) + 1


def _first_to_reach(bound: float, before: Floats, now: Floats) -> Iterator[tuple[float, int]]:
    """The share of a step at which the first of some values passes a bound, and its number."""
    beyond = np.flatnonzero(now > bound)
    if beyond.size:
        shares = (bound - before[beyond]) / (now - before)[beyond]
        first = shares.round(9).argmin()  # so that round-off does not choose among equals
        yield float(shares[first]), int(beyond[first])


def _as_curve(points: list[CapacityCurve]) -> CapacityCurve:
    return CapacityCurve(*map(np.array, zip(*points, strict=True)))


def _state_of(trial: Trial, probe: Probe | None) -> PushedState:
    forces: dict[Batch, Floats] = {
        batch: response.stress
        for batch, response in trial.responses.items()
        if isinstance(batch, Segments)
    }
    probed = probe(trial) if probe else np.zeros(0)
    return PushedState(displacement=trial.displacement, section_forces=forces, probed=probed)


def _strength(point: CapacityCurve) -> float:
    return float(point.base_shear)


def _drifts_up_to(limit: float) -> Iterator[float]:
    finest = min(_FINEST, limit / 40)
    drift = 0.0
    while drift < 1.02 * limit:
        drift += max(finest, _GROWTH * drift)
        yield drift
