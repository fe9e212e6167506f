"""Laws of a wall: cracked concrete in plane stress, and the bond of a layer on its face."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .concrete import RESIDUAL
from .law import CompiledLaw, Floats, Ints, Response, Signal, require_positive

TENSION_QUARTERED_AT = 0.001
LEAST_SOFTENING = 0.6
"""Without a floor, the strain in one crack, and so the mesh, would set a strut's strength."""
CRUSHING_SHARE = 0.5
"""Assumed: a thin wall's crushing energy over a member's."""


def wall_strength(fc: float) -> float:
    """The strength that counts in a wall: 0.85·fc, and less for strong, brittle concrete."""
    return 0.85 * fc * min((30 / fc) ** (1 / 3), 1.0)


@dataclass(frozen=True)
class CrackedConcrete(CompiledLaw):
    """Rotating smeared cracks: (εx, εy, γ) to (σx, σy, τ), coaxial with the strain.

    Each principal direction is a secant spring. Once cracked it follows
    ft/(1 + (ε − εcr)/0.001)². In compression it follows a parabola to εc = 2·fc/Ec and a line
    to 0.2·fc over ``softening_strain``, all scaled by Vecchio and Collins's
    1/(0.8 + 0.34·ε1/εc), kept within 0.6 to 1. Both use the largest strains so far, so damage
    never heals. Poisson's ratio is zero.
    """

    fc: float
    Ec: float
    ft: float
    softening_strain: float

    components = 3
    state_size = 2  # largest tensile strain over εcr; largest shortening over εc
    signals = (Signal("wall cracks", 0, 1.0), Signal("wall crushes", 1, 2.0))

    def __post_init__(self) -> None:
        require_positive(self, "fc", "Ec", "ft", "softening_strain")

    def constants(self) -> Sequence[float]:
        peak = 2 * self.fc / self.Ec
        return self.Ec, self.ft / self.Ec, peak, (1 - RESIDUAL) * peak / self.softening_strain

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _cracked(table, rows, deformation, state)


@dataclass(frozen=True)
class FaceBond(CompiledLaw):
    """Bond under slip in any direction of a face: (slip x, slip y) to shear stresses.

    Assumed: linear to ``strength`` at ``peak_slip``, falling to nothing at ``lost_slip``.
    """

    strength: float
    peak_slip: float = 0.05
    lost_slip: float = 1.0

    components = 2
    state_size = 1  # largest slip over the peak's
    signals = (Signal("bond breaks", 0, 1.0),)

    def __post_init__(self) -> None:
        require_positive(self, "strength", "peak_slip")

    def constants(self) -> Sequence[float]:
        return self.strength / self.peak_slip, self.peak_slip, self.lost_slip / self.peak_slip

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _face_bond(table, rows, deformation, state)


@compiled
def _tension_secant(reach: float, cracking: float) -> tuple[float, float]:
    """The secant modulus over Ec, and its slope against ``reach``."""
    if reach <= 1:
        return 1.0, 0.0
    fading = cracking / TENSION_QUARTERED_AT
    left = 1 / (1 + fading * (reach - 1))
    secant = left**2 / reach
    return secant, -secant * (1 / reach + 2 * fading * left)


@compiled
def _compression_secant(reach: float, fall: float) -> tuple[float, float]:
    """The secant modulus over Ec, and its slope against ``reach``."""
    if reach <= 1:
        return 1 - reach / 2, -0.5
    level = 1 - fall * (reach - 1)
    if level <= RESIDUAL:
        level, fall = RESIDUAL, 0.0
    return level / (2 * reach), -(fall + level / reach) / (2 * reach)


@compiled
def _cracked(table: Floats, rows: Ints, strain: Floats, state: Floats) -> Response:
    count = len(strain)
    stress, tangent, trial = np.empty((count, 3)), np.empty((count, 3, 3)), np.empty((count, 2))
    for i in range(count):
        row = rows[i]
        modulus, cracking, peak, fall = table[row, 0], table[row, 1], table[row, 2], table[row, 3]
        mean, half = (strain[i, 0] + strain[i, 1]) / 2, (strain[i, 0] - strain[i, 1]) / 2
        radius = math.sqrt(half**2 + strain[i, 2] ** 2 / 4)
        cos, sin = (half / radius, strain[i, 2] / 2 / radius) if radius > 0 else (1.0, 0.0)
        major, minor = mean + radius, mean - radius
        cracked, crushed = max(state[i, 0], major / cracking), max(state[i, 1], -minor / peak)

        pull, pull_rate = _tension_secant(cracked, cracking)
        push, push_by_minor = _compression_secant(crushed, fall)
        softening = min(1 / (0.8 + 0.34 * cracked * cracking / peak), 1.0)
        push_by_major = (
            -0.34 / peak * softening**2 * push if LEAST_SOFTENING < softening < 1 else 0.0
        )
        softening = max(softening, LEAST_SOFTENING)
        push, push_by_minor = push * softening, -push_by_minor * softening / peak
        pull_rate /= cracking
        if cracked == state[i, 0]:
            pull_rate = push_by_major = 0.0
        if crushed == state[i, 1]:
            push_by_minor = 0.0

        # Principal stresses over Ec, and their derivatives by the major and minor strains.
        if major > 0:
            s1, d11, d12 = pull * major, pull + pull_rate * major, 0.0
        else:
            s1, d11, d12 = push * major, push, push_by_minor * major
        if minor > 0:
            s2, d21, d22 = pull * minor, pull_rate * minor, pull
        else:
            s2, d21, d22 = push * minor, push_by_major * minor, push + push_by_minor * minor
        turning = (s1 - s2) / (4 * radius) if radius > 1e-14 else d22 / 2

        first = ((1 + cos) / 2, (1 - cos) / 2, sin / 2)
        second = ((1 - cos) / 2, (1 + cos) / 2, -sin / 2)
        across = (-sin, sin, cos)
        for a in range(3):
            stress[i, a] = modulus * (s1 * first[a] + s2 * second[a])
            for b in range(3):
                tangent[i, a, b] = modulus * (
                    first[a] * (d11 * first[b] + d12 * second[b])
                    + second[a] * (d21 * first[b] + d22 * second[b])
                    + turning * across[a] * across[b]
                )
        trial[i, 0], trial[i, 1] = cracked, crushed
    return stress, tangent, trial


@compiled
def _face_bond(table: Floats, rows: Ints, slip: Floats, state: Floats) -> Response:
    count = len(slip)
    stress, tangent, trial = np.empty((count, 2)), np.empty((count, 2, 2)), np.empty((count, 1))
    for i in range(count):
        stiffness, peak, lost = table[rows[i], 0], table[rows[i], 1], table[rows[i], 2]
        size = math.hypot(slip[i, 0], slip[i, 1]) / peak
        reach = max(size, state[i, 0])
        secant, rate = stiffness, 0.0
        if reach > 1:
            secant = stiffness * max(lost / reach - 1, 0.0) / (lost - 1)
            if state[i, 0] < size < lost:
                rate = -stiffness * lost / (lost - 1) / (size**3 * peak**2)
        for a in range(2):
            stress[i, a] = secant * slip[i, a]
            for b in range(2):
                tangent[i, a, b] = (secant if a == b else 0.0) + rate * slip[i, a] * slip[i, b]
        trial[i, 0] = reach
    return stress, tangent, trial
