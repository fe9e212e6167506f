"""What each joint went through: its largest slip and opening, and who carried its shear."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..elements.interface import Interface
from ..fem.analysis import Step
from .meshing.build import MeshedModel
from .meshing.mesh import Role

ALLOWED_SLIP = 2.0
"""In mm, for an external retrofit, as Takase quotes it."""


@dataclass(frozen=True)
class JointSummary:
    """One edge of a bay, or one face of it."""

    name: str
    max_slip_mm: float
    max_opening_mm: float
    drift_at_2mm_slip: float | None
    """The control point's drift when any of its points first slipped 2 mm."""
    shear_at_peak_kN: dict[str, float]
    """Each mechanism's shear along the joint, at the peak base shear."""


class JointHistory:
    """Follows the retrofits' joints through the steps."""

    def __init__(self, meshed: MeshedModel) -> None:
        self.batches = [
            batch
            for pool, batch in meshed.batches.items()
            if isinstance(batch, Interface) and pool.role is not Role.EXISTING
        ]
        self._largest = {batch: np.zeros((2, len(batch))) for batch in self.batches}
        self._passed = {batch: np.full((2, len(batch)), np.inf) for batch in self.batches}

    def add(self, step: Step, drift: float) -> None:
        for batch in self.batches:
            if response := step.trial.responses.get(batch):
                (opening, slip), (when, at) = self._largest[batch], self._passed[batch]
                np.maximum(opening, response.deformation[:, 0], out=opening)
                np.maximum(slip, np.abs(response.deformation[:, 1]), out=slip)
                fresh = (slip > ALLOWED_SLIP) & (when > step.number)
                when[fresh], at[fresh] = step.number, drift

    def summaries(self, peak: Step | None) -> Iterator[JointSummary]:
        for batch in self.batches:
            response = peak.trial.responses.get(batch) if peak else None
            shares = batch.shares(response) if response else {}
            (opening, slip), (when, at) = self._largest[batch], self._passed[batch]
            points: dict[str, list[int]] = {}
            for index, place in enumerate(batch.places):
                points.setdefault(place, []).append(index)
            for name, own in points.items():
                drift = float(at[own][when[own].argmin()])
                shears = {
                    mechanism: float(stress[own, 1] @ batch.areas[own]) / 1e3
                    for mechanism, stress in shares.items()
                    if stress[own, 1].any()
                }
                largest = float(slip[own].max()), float(opening[own].max())
                yield JointSummary(name, *largest, drift if np.isfinite(drift) else None, shears)
