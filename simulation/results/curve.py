"""The columns of ``curve.csv``, and how an instant is read into a row of it."""

from collections.abc import Sequence
from operator import add
from typing import NamedTuple

import numpy as np

from ...elements.interface import Interface
from ...fem.analysis import DynamicState, Step
from ...fem.workspace import Trial
from ...materials.kernels.vectors import dot
from ...materials.law import Floats
from ..mesher.build import HEADINGS, MeshedModel
from .envelopes.earthquakes import ENERGIES
from .gauges import Gauge
from .storeys import Storeys


class Reading(NamedTuple):
    """What the curve has at an instant, in mm and kN."""

    displacement: float
    base_shear: float
    drifts: list[float]
    frame_shears: Floats
    """(frames + 1, 2, storeys): in the old structure, and in the retrofits."""
    values: list[float]
    """The whole row, but for its step and stage."""


class CurveColumns:
    """Which columns a model has depends on its storeys, its stages and whether it is a push-off."""

    def __init__(self, meshed: MeshedModel, storeys: Storeys, joints: Sequence[Interface]) -> None:
        self._storeys, self._joints = storeys, joints
        self._to_base_shear = {
            axis: meshed.structure.pointing(way) / -1e3 for axis, way in HEADINGS.items()
        }
        self._shaken = any(stage.type == "earthquake" for stage in meshed.model.stages)
        groups = joints[0].groups if meshed.model.pushoff else ()
        self._mechanisms = [*dict.fromkeys(g.subject for g in groups if g.subject != "contact")]

        numbers = range(1, storeys.count + 1)
        self.names = names = ["displacement_mm", "base_shear_kN"]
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

    def read(self, instant: Step, gauge: Gauge, clock: float) -> Reading:
        """``clock`` is the time at which its earthquake began."""
        trial, storeys, axis = instant.trial, self._storeys, gauge.axis
        moved = dot(gauge.weights, trial.displacement)
        shear = dot(self._to_base_shear[axis], instant.reactions)
        values, drifts, shears = [moved, shear], [], np.zeros(0)
        if storeys.count:
            shears = storeys.shears(trial.responses) / 1e3
            old, new = shears[storeys.along[axis]].sum(axis=0).tolist()
            drifts = storeys.drifts(trial.displacement, axis).tolist()
            values += [*drifts, *map(add, old, new), *old, *new]
        if "y" in storeys.axes:
            values += storeys.twists(trial.displacement).tolist()
            values += [float(storeys.floors(trial.displacement, way)[-1]) for way in "xy"]
            values += [dot(self._to_base_shear[way], instant.reactions) for way in "xy"]
        if self._mechanisms:
            values += self._pushoff_shares(trial)
        if self._shaken:
            values += self._motion(instant.motion, gauge, clock)
        return Reading(moved, shear, drifts, shears, values)

    def _pushoff_shares(self, trial: Trial) -> list[float]:
        """The opening, then each mechanism's shear; friction is that of the concrete face."""
        (batch,) = self._joints
        response = trial.responses[batch]
        shares = batch.shares(response)
        stresses = [shares[name][0 if name == "studs" else -1, 1] for name in self._mechanisms]
        forces = (float(stress * batch.areas[0]) / 1e3 for stress in stresses)
        return [float(response.deformation[0, 0]), *forces]

    def _motion(self, motion: DynamicState | None, gauge: Gauge, clock: float) -> list[float]:
        storeys = self._storeys
        if not motion:
            return [0.0] * (1 + max(storeys.count, 1) + len(ENERGIES))
        gal = motion.acceleration / 10
        floors = storeys.floors(gal, gauge.axis) if storeys.count else [dot(gauge.weights, gal)]
        energies = (float(energy) / 1e6 for energy in motion.energies)
        return [clock + float(motion.time), *map(float, floors), *energies]
