"""Turns converged steps into rows of the curve and the figures of the summary."""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...fem.analysis import Step
from ...fem.events import Event
from ..mesher.build import MeshedModel
from .curve import CurveColumns, Reading
from .damage import as_reported, failed_kinds
from .envelopes.cuts import CutHistory
from .envelopes.earthquakes import EarthquakeHistory
from .envelopes.extremes import Extremes
from .envelopes.frames import FrameHistory
from .envelopes.joints import JointHistory
from .envelopes.members import MemberHistory
from .envelopes.supports import SupportHistory
from .gauges import Gauge
from .result import Columns
from .storeys import Storeys
from .summary import (
    EarthquakeSummary,
    EventRecord,
    JointSummary,
    MemberSummary,
    RecordSummary,
    Regularity,
    StoreySummary,
)


class Recorder:
    """Keeps the curves, the events and a few steps; nothing else grows with the steps.

    The curves have a row for each step. Every largest value counts the sub-steps too.
    """

    def __init__(self, meshed: MeshedModel, storeys: Storeys, gauge: Gauge) -> None:
        self._storeys, self.gauge = storeys, gauge
        self.cuts = CutHistory(meshed, storeys.cuts)
        self.members = MemberHistory(meshed, self.cuts)
        self.joints = JointHistory(meshed)
        self.supports = SupportHistory(meshed)
        self.frames = FrameHistory(storeys)
        self._columns = CurveColumns(meshed, storeys, self.joints.batches)
        self.header = ["step", "stage", *self._columns.names]
        self._values, self._stages = array("d"), list[str]()
        self._extremes = Extremes(len(self._columns.names))
        self._earthquakes: list[EarthquakeHistory] = []
        self._events: dict[Event, EventRecord] = {}
        self._clock, self._is_settling = 0.0, True
        self.axes: set[str] = set()
        """Those that the curve has been read along."""
        self.gravity: Step | None = None
        """The end of the gravity stage; or, with none, of the load stages that come first."""
        self.peak: Step | None = None
        """The step that holds the peak base shear."""
        self.at_peak: Step | None = None
        """That step, or the sub-step of it that is the peak."""
        self.last: Step | None = None
        self.peak_shear = self.max_residual = self._furthest = 0.0

    @property
    def events(self) -> list[EventRecord]:
        return list(self._events.values())

    @property
    def steps(self) -> int:
        return len(self._stages)

    def add(self, step: Step, gauge: Gauge) -> list[Any]:
        """Record a step as a ``gauge`` reads it, and return its row."""
        self.gauge = gauge
        self.axes.add(gauge.axis)
        if step.motion and (not self._earthquakes or self._earthquakes[-1].end):
            self._earthquakes.append(
                EarthquakeHistory(
                    self.header[2:], self.steps, self._clock, step.motion.residual_bound
                )
            )
        for substep in step.substeps:
            self._observe(substep)
        self.last = step._replace(substeps=()) if step.substeps else step
        values = self._observe(self.last)
        if self.at_peak and self.at_peak.number == step.number:
            self.peak = self.last
        if step.stage == "gravity" or (step.stage == "load" and self._is_settling):
            self.gravity = self.last
        self._is_settling = step.stage == "load" and self._is_settling
        self.max_residual = max(self.max_residual, step.residual)
        self._values.extend(values)
        self._stages.append(step.stage)
        if step.motion and step.turning:
            self._earthquakes[-1].end = self.steps
            self._clock += float(step.motion.time)
        return [step.number, step.stage, *values]

    def _observe(self, instant: Step) -> list[float]:
        """Count an instant toward the largest values, and return what its row would hold."""
        trial, reading = instant.trial, self._columns.read(instant, self.gauge, self._clock)
        if is_peak := self.at_peak is None or abs(reading.base_shear) > self.peak_shear:
            self.at_peak, self.peak_shear = instant, abs(reading.base_shear)
        self._extremes.add(row := np.array(reading.values))
        if instant.motion:
            self._earthquakes[-1].add(row)
        drift = reading.displacement / self.gauge.height if self.gauge.height > 0 else None
        self._furthest = max(self._furthest, abs(drift or 0.0))
        self.frames.add(trial.displacement, reading.frame_shears, is_peak=is_peak)
        self.joints.add(instant, np.inf if drift is None else drift)
        self.members.add(trial)
        self.cuts.add(trial)
        self.supports.add(instant)
        for event in instant.events:
            if event not in self._events:  # a step repeats those of its sub-steps
                self._events[event] = self._record(as_reported(event), reading, drift)
        return reading.values

    def _record(self, event: Event, reading: Reading, drift: float | None) -> EventRecord:
        storey = event.place.storey
        return EventRecord(
            event.step,
            event.kind,
            event.place,
            reading.displacement,
            reading.base_shear,
            drift,
            largest_drift_so_far=None if drift is None else self._furthest,
            storey=storey,
            storey_drift=reading.drifts[storey - 1] if storey else None,
        )

    def curve(self) -> Columns:
        """The rows so far, by column."""
        count, width = self.steps, len(self.header) - 2
        table = np.array(self._values)[: count * width].reshape(count, width)
        columns = np.arange(1, count + 1), np.array(self._stages, str), *table.T
        return Columns(dict(zip(self.header, columns, strict=True)))

    def largest(self, column: str) -> float:
        """The magnitude of a column of the curve."""
        return float(self._extremes.largest[self._columns.names.index(column)])

    def peak_storey_shears(self) -> list[float]:
        return [self.largest(f"shear_{n}_kN") for n in range(1, self._storeys.count + 1)]

    def storey_summaries(self, regularity: Sequence[Regularity]) -> Iterator[StoreySummary]:
        curve = self.curve()
        for number, shear in enumerate(self.peak_storey_shears(), 1):
            yield StoreySummary(
                storey=number,
                peak_drift=self.largest(f"drift_{number}"),
                last_drift=float(curve[f"drift_{number}"][-1]) if self.last else 0.0,
                peak_shear_kN=shear,
                peak_drift_along=self.frames.peak_drift_along(number),
                regularity=regularity[number - 1] if regularity else None,
            )

    def member_summaries(self) -> list[MemberSummary]:
        return list(self.members.summaries(failed_kinds(self.events, by_part=True)))

    def joint_summaries(self) -> list[JointSummary]:
        return list(self.joints.summaries(self.at_peak, failed_kinds(self.events)))

    def earthquake_summaries(self, records: Sequence[RecordSummary]) -> Iterator[EarthquakeSummary]:
        for history, record in zip(self._earthquakes, records, strict=False):
            if history.first < self.steps:
                yield history.summary(self.curve(), self._storeys.count, record)
