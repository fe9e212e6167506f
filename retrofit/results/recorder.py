"""Turns converged steps into rows of the curve and the figures of the summary."""

from array import array
from collections.abc import Iterator, Mapping
from operator import add
from typing import Any

import numpy as np

from ...fem.analysis import Step
from ...fem.events import Event
from ...materials.vectors import dot
from ..meshing.build import HEADINGS, MeshedModel
from .cuts import CutHistory
from .damage import failed_kinds, failures
from .extremes import Extremes
from .gauges import Gauge
from .joints import JointHistory
from .members import MemberHistory
from .places import Places
from .result import Columns
from .shaking import ENERGIES, Shaking
from .storeys import Storeys
from .supports import SupportHistory


class Recorder:
    """Keeps the curves, the events and a few steps; nothing else grows with the steps.

    The curves have a row for each step. Every largest value counts the sub-steps too.
    """

    def __init__(self, meshed: MeshedModel, storeys: Storeys, gauge: Gauge) -> None:
        self._storeys, self._gauge = storeys, gauge
        self.places = places = Places(meshed)
        self.cuts = CutHistory(meshed, places, storeys.cuts)
        self.members = MemberHistory(meshed, places, self.cuts)
        self.joints = JointHistory(meshed, places)
        self.supports = SupportHistory(meshed, places)
        structure = meshed.structure
        self._to_base_shear = {
            axis: structure.pointing(way) / -1e3 for axis, way in HEADINGS.items()
        }
        self._shaken = any(stage.type == "earthquake" for stage in meshed.model.stages)
        self._mechanisms = []
        if meshed.model.pushoff:
            groups = self.joints.batches[0].groups
            self._mechanisms = [*dict.fromkeys(g.subject for g in groups if g.subject != "contact")]

        numbers = range(1, storeys.count + 1)
        names = ["displacement_mm", "base_shear_kN"]
        names += [f"drift_{n}" for n in numbers]
        names += [f"{whose}shear_{n}_kN" for whose in ("", "frame_", "retrofit_") for n in numbers]
        if meshed.floors:
            names += [f"twist_{n}" for n in numbers]
            names += ["roof_x_mm", "roof_y_mm", "base_shear_x_kN", "base_shear_y_kN"]
        if self._mechanisms:
            names += ["opening_mm", *(f"{name}_kN" for name in self._mechanisms)]
        if self._shaken:
            names += ["time_s", *(f"acceleration_{n}_gal" for n in numbers or ["top"])]
            names += [f"{name}_energy_kJ" for name in ENERGIES]
        self.header = ["step", "stage", *names]
        self._values, self._stages = array("d"), list[str]()
        self._extremes = Extremes(len(names))
        self._by_frame = Extremes(2, *storeys.stands.shape)
        self._by_axis = Extremes(len(storeys.axes), storeys.count)
        self._frames_at_peak = np.zeros((2, *storeys.stands.shape))
        self.axes: set[str] = set()
        """Those that the curve has been read along."""
        self._shakings: list[Shaking] = []
        self._clock, self._is_settling = 0.0, True
        self.gravity: Step | None = None
        """The end of the gravity stage; or, with none, of the load stages that come first."""
        self._events: dict[Event, dict[str, Any]] = {}
        self.peak: Step | None = None
        """The step that holds the peak base shear."""
        self.at_peak: Step | None = None
        """That step, or the sub-step of it that is the peak."""
        self.last: Step | None = None
        self.peak_shear = self.max_residual = self._furthest = 0.0

    @property
    def events(self) -> list[dict[str, Any]]:
        return list(self._events.values())

    def add(self, step: Step, gauge: Gauge) -> list[Any]:
        """Record a step as a ``gauge`` reads it, and return its row."""
        self._gauge = gauge
        self.axes.add(gauge.axis)
        if step.motion and (not self._shakings or self._shakings[-1].end):
            self._shakings.append(Shaking(self.header[2:], len(self._stages), self._clock))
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
            self._shakings[-1].end = len(self._stages)
            self._clock += float(step.motion["time"])
        return [step.number, step.stage, *values]

    def _observe(self, instant: Step) -> list[float]:
        """Count an instant toward the largest values, and return what its row would hold."""
        trial, storeys, axis = instant.trial, self._storeys, self._gauge.axis
        moved = dot(self._gauge.weights, trial.displacement)
        shear = dot(self._to_base_shear[axis], instant.reactions)
        values, drifts, peaks = (
            [moved, shear],
            [],
            self.at_peak is None or abs(shear) > self.peak_shear,
        )
        if storeys.count:
            shears = storeys.shears(trial.responses) / 1e3
            old, new = shears[storeys.along[axis]].sum(axis=0).tolist()
            drifts = storeys.drifts(trial.displacement, axis).tolist()
            values += [*drifts, *map(add, old, new), *old, *new]
        if len(storeys.frames) > 1:
            by_frame = np.array([storeys.frame_drifts(trial.displacement), shears[:-1].sum(axis=1)])
            self._by_frame.add(by_frame)
            self._frames_at_peak = by_frame if peaks else self._frames_at_peak
        if "y" in storeys.axes:
            self._by_axis.add(np.array([storeys.drifts(trial.displacement, way) for way in "xy"]))
            values += storeys.twists(trial.displacement).tolist()
            values += [float(storeys.floors(trial.displacement, way)[-1]) for way in "xy"]
            values += [dot(self._to_base_shear[way], instant.reactions) for way in "xy"]
        if self._mechanisms:
            values += self._pushoff_shares(instant)
        if self._shaken:
            values += self._motion(instant)
        self._extremes.add(row := np.array(values))
        if instant.motion:
            self._shakings[-1].add(row)
        drift = moved / self._gauge.height if self._gauge.height > 0 else None
        self._furthest = max(self._furthest, abs(drift or 0.0))
        self.joints.add(instant, np.inf if drift is None else drift)
        self.members.add(trial)
        self.cuts.add(trial)
        self.supports.add(instant)
        for event in instant.events:
            if event not in self._events:  # a step repeats those of its sub-steps
                storey = self.places.storey(event.place)
                self._events[event] = vars(event) | {
                    "kind": self.places.own_word(event.kind, event.place),
                    "displacement_mm": moved,
                    "base_shear_kN": shear,
                    "drift": drift,
                    "largest_drift_so_far": None if drift is None else self._furthest,
                    "storey": storey,
                    "storey_drift": drifts[storey - 1] if storey else None,
                }
        if peaks:
            self.at_peak, self.peak_shear = instant, abs(shear)
        return values

    def _pushoff_shares(self, step: Step) -> list[float]:
        """The opening, then each mechanism's shear; friction is that of the concrete face."""
        (batch,) = self.joints.batches
        response = step.trial.responses[batch]
        shares = batch.shares(response)
        forces = [shares[name][0 if name == "studs" else -1, 1] for name in self._mechanisms]
        return [
            float(response.deformation[0, 0]),
            *(float(f * batch.areas[0]) / 1e3 for f in forces),
        ]

    def _motion(self, step: Step) -> list[float]:
        if not step.motion:
            return [0.0] * (1 + max(self._storeys.count, 1) + len(ENERGIES))
        acceleration = np.asarray(step.motion["acceleration"]) / 10
        floors = (
            self._storeys.floors(acceleration, self._gauge.axis)
            if self._storeys.count
            else [dot(self._gauge.weights, acceleration)]
        )
        energies = (float(step.motion[name]) / 1e6 for name in ENERGIES)
        return [self._clock + float(step.motion["time"]), *map(float, floors), *energies]

    def curve(self) -> Columns:
        """The rows so far, by column."""
        count, width = len(self._stages), len(self.header) - 2
        table = np.array(self._values)[: count * width].reshape(count, width)
        columns = np.arange(1, count + 1), np.array(self._stages, str), *table.T
        return Columns(dict(zip(self.header, columns, strict=True)))

    def figures(self) -> dict[str, Any]:
        """The summary's figures that come from the steps."""
        curve, events, part = self.curve(), self.events, self.places.part
        largest = dict(zip(self.header[2:], self._extremes.largest.tolist(), strict=True))
        joints = self.joints.summaries(self.at_peak, failed_kinds(events))
        members = self.members.summaries(failed_kinds(events, part))
        storeys: list[dict[str, Any]] = [
            {
                "storey": n,
                "peak_drift": largest[f"drift_{n}"],
                "last_drift": float(curve[f"drift_{n}"][-1]) if self.last else 0.0,
                "peak_shear_kN": largest[f"shear_{n}_kN"],
            }
            for n in range(1, self._storeys.count + 1)
        ]
        if "y" in self._storeys.axes:
            for storey, (x, y) in zip(storeys, self._by_axis.largest.T.tolist(), strict=True):
                storey["peak_drift_along"] = {"x": x, "y": y}
        figures = {
            "peak_base_shear_kN": self.peak_shear,
            "peak_step": self.peak.number if self.peak else 0,
            "peak_displacement_mm": largest["displacement_mm"],
            "height_mm": self._gauge.height,
            "steps": len(self._stages),
            "max_residual": self.max_residual,
            "failures": failures(events, part, self.peak_shear),
            "storeys": storeys,
            "members": [vars(member) for member in members],
            "joints": [vars(joint) for joint in joints],
            "events": events,
        }
        if len(self._storeys.frames) > 1:
            figures["frames"] = list(self._frame_figures())
        if shakings := [
            s.figures(curve, len(storeys)) for s in self._shakings if s.first < len(self._stages)
        ]:
            figures |= {"earthquake": shakings[0], "earthquakes": shakings}
        return figures

    def _frame_figures(self) -> Iterator[dict[str, Any]]:
        storeys, keys = (
            self._storeys,
            ("peak_drift", "peak_shear_kN", "drift_at_peak", "shear_at_peak_kN"),
        )
        table = np.concatenate([self._by_frame.largest, self._frames_at_peak]).transpose(1, 2, 0)
        for k, (name, rows) in enumerate(zip(storeys.frames, table.tolist(), strict=True)):
            listed = [
                {"storey": number, **dict(zip(keys, row, strict=True))}
                for number, (row, there) in enumerate(zip(rows, storeys.stands[k], strict=True), 1)
                if there
            ]
            yield {
                "name": name,
                "direction": "x" if storeys.along["x"][k] else "y",
                "storeys": listed,
            }


def peak_drifts(summary: Mapping[str, Any]) -> Iterator[tuple[float, int, str]]:
    """Each storey's peak drift and number; in a building for each axis, which comes third."""
    for storey in summary["storeys"]:
        for axis, drift in storey.get("peak_drift_along", {"": storey["peak_drift"]}).items():
            yield drift, storey["storey"], axis
