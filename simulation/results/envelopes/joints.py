"""What each joint went through: its largest slip and opening, and who carried its shear."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....elements.interface import Interface
from ....elements.places import Place
from ....fem.analysis import Step
from ....materials.kernels.compiler import compiled
from ....materials.law import Floats, Ints
from ....standards.retrofit_guideline import ALLOWED_SLIP
from ...mesher.build import MeshedModel
from ..summary import JointSummary


class JointForces(NamedTuple):
    """In mm² and N."""

    place: Place
    area: float
    pressure: float
    """At the instant of its largest shear."""
    tension: float
    """The largest."""


class JointHistory:
    """Follows the retrofits' joints through the steps."""

    def __init__(self, meshed: MeshedModel) -> None:
        self._batches = [
            _Points(batch, pool.retrofit)
            for pool, batch in meshed.batches.items()
            if isinstance(batch, Interface) and any(pool.retrofit)
        ]
        self.batches = [points.batch for points in self._batches]
        self._instants = 0

    def add(self, step: Step, drift: float) -> None:
        self._instants += 1
        for points in self._batches:
            if response := step.trial.responses.get(points.batch):
                _update(points.records, points.faces, response.deformation, self._instants, drift)
                _update_shears(points.shears, points.joints, points.batch.areas, response.stress)

    def edges(self) -> Iterator[JointForces]:
        for points in self._batches:
            for (place, own), most in zip(
                points.named.items(), points.shears[1:].tolist(), strict=True
            ):
                yield JointForces(place, float(points.batch.areas[own].sum()), most[1], most[2])

    def summaries(
        self, peak: Step | None, failed: Mapping[Place, list[str]]
    ) -> Iterator[JointSummary]:
        """``failed`` holds the kinds of failure by place."""
        for points in self._batches:
            batch = points.batch
            response = peak.trial.responses.get(batch) if peak else None
            shares = batch.shares(response) if response else {}
            opening, slip, when, at = points.records.T
            for (place, own), most in zip(points.named.items(), points.shears[1:, 0], strict=True):
                drift = float(at[own][when[own].argmin()])
                shears = {
                    mechanism: float(stress[own, 1] @ batch.areas[own]) / 1e3
                    for mechanism, stress in shares.items()
                    if stress[own, 1].any()
                }
                yield JointSummary(
                    place,
                    float(slip[own].max()),
                    float(opening[own].max()),
                    drift if np.isfinite(drift) else None,
                    shears,
                    float(most) / 1e3,
                    failed.get(place, []),
                )


class _Points:
    """The points of one batch, sorted into joints. Joint 0 takes those of the old structure."""

    def __init__(self, batch: Interface, added: list[bool]) -> None:
        self.batch = batch
        self.named: dict[Place, list[int]] = {}
        for index in np.flatnonzero(added).tolist():
            self.named.setdefault(batch.places[index], []).append(index)
        self.joints = np.zeros(len(batch), np.intp)
        for number, own in enumerate(self.named.values(), 1):
            self.joints[own] = number
        self.faces = np.array([place.layer == "layer face" for place in batch.places])
        self.shears = np.zeros((len(self.named) + 1, 3))
        """Each joint's largest shear, the pressure on it at that instant, and its largest pull."""
        self.records = np.tile([0, 0, np.inf, np.inf], (len(batch), 1))
        """Each point's largest opening and slip; the instant and drift at which slip passed."""


@compiled
def _update(
    records: Floats, faces: NDArray[np.bool_], deformation: Floats, instant: int, drift: float
) -> None:
    for point in range(len(records)):
        opening, slip = deformation[point, 0], abs(deformation[point, 1])
        if faces[point]:  # a layer slips both ways on its wall, and never opens
            opening, slip = 0.0, np.hypot(opening, slip)
        records[point, 0] = max(records[point, 0], opening)
        records[point, 1] = max(records[point, 1], slip)
        if slip > ALLOWED_SLIP and records[point, 2] > instant:
            records[point, 2], records[point, 3] = instant, drift


@compiled
def _update_shears(largest: Floats, joints: Ints, areas: Floats, stress: Floats) -> None:
    sums = np.zeros(largest.shape)
    for point, joint in enumerate(joints):
        normal = areas[point] * stress[point, 0]
        sums[joint, 0] += areas[point] * stress[point, 1]
        sums[joint, 1 if normal < 0 else 2] += abs(normal)
    for joint in range(len(largest)):
        if abs(sums[joint, 0]) > largest[joint, 0]:
            largest[joint, 0], largest[joint, 1] = abs(sums[joint, 0]), sums[joint, 1]
        largest[joint, 2] = max(largest[joint, 2], sums[joint, 2])
