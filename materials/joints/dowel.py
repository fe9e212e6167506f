"""The monotonic dowel curve of a bonded anchor, after Takase, Wada and Shinohara."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..kernels.compiled_law import require_positive
from ..law import Floats

BEARING_LENGTH = 300.0
BEARING_PEAK_STRAIN = 0.005


@dataclass(frozen=True)
class DowelSide:
    """A bar of ``diameter`` and ``fy`` in the concrete or mortar on one side of a joint."""

    diameter: float
    fy: float
    fc: float
    Ec: float
    Es: float = 205_000.0

    def __post_init__(self) -> None:
        require_positive(self, "diameter", "fy", "fc", "Ec", "Es")

    @property
    def hinge_depth(self) -> float:
        """Lh, from a beam on an elastic foundation."""
        foundation = 150 * self.fc / self.diameter
        inertia = math.pi * self.diameter**4 / 64
        return 1.5 * math.pi / 4 * (4 * self.Es * inertia / (foundation * self.diameter)) ** 0.25

    @property
    def bending_strength(self) -> float:
        """The shear that the plastic hinge carries."""
        return self.diameter**3 * self.fy / 6 / self.hinge_depth

    def shear(self, displacement: ArrayLike) -> Floats:
        """q = bending + bearing + kinking, at the bar's displacements at the face."""
        moved = np.asarray(displacement, dtype=float)
        depth = self.hinge_depth
        bending = self.bending_strength * np.minimum(moved, 1.0)

        strength = 2.5 * self.fc**0.8
        along = (np.arange(400) + 0.5) / 400
        x = np.minimum(moved[..., None] * along / (BEARING_LENGTH * BEARING_PEAK_STRAIN), 1.0)
        shape = self.Ec * BEARING_PEAK_STRAIN / strength
        pressure = strength * shape * x / (1 + (shape - 2) * x + x**2)
        bearing = math.pi * self.diameter / 2 * depth * pressure.mean(axis=-1)

        length = np.hypot(moved, depth)
        stress = np.minimum(self.Es * (length - depth) / depth, self.fy)
        kinking = stress * math.pi * self.diameter**2 / 4 * moved / length
        return bending + bearing + kinking


def dowel_shear(old: DowelSide, new: DowelSide, slip: ArrayLike) -> Floats:
    """The force of one anchor at the joint's ``slip``: both sides in series."""
    slips = np.asarray(slip, dtype=float)
    moved = np.concatenate([[0.0], np.geomspace(1e-4, max(slips.max(), 1.0), 600)])
    on_old, on_new = old.shear(moved), new.shear(moved)
    forces = np.union1d(on_old, on_new)
    return np.interp(
        slips, np.interp(forces, on_old, moved) + np.interp(forces, on_new, moved), forces
    )
