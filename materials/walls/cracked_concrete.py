"""Laws of a wall: cracked concrete in plane stress, and the bond of a layer on its face."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, TripleAnswer, When, require_positive
from ..kernels.compiler import inlined
from ..members.concrete import RESIDUAL
from .principal_axes import coaxial, principal

TENSION_QUARTERED_AT = 0.001
LEAST_SOFTENING = 0.6
"""Without a floor, the strain in one crack, and so the mesh, would set a strut's strength."""
CRUSHING_SHARE = 0.5
"""Assumed: a thin wall's crushing energy over a member's."""
CRUSHES_AT = 2.0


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
    crushes_at: float = CRUSHES_AT
    """The shortening over εc that counts as crushing."""

    components = 3
    in_lanes = True

    class Constants(NamedTuple):
        modulus: float
        cracking: float  # εcr
        peak: float  # εc
        fall: float  # of the stress over fc, against the shortening over εc
        crushes_at: float

    @dataclass
    class State:
        cracked: float  # the largest tensile strain over εcr
        crushed: float  # the largest shortening over εc
        spent: float  # that over ``crushes_at``

    events = (
        When(EventKind.WALL_CRACKS, "cracked", 1.0),
        When(EventKind.WALL_CRUSHES, "spent", 1.0),
    )

    def __post_init__(self) -> None:
        require_positive(self, "fc", "Ec", "ft", "softening_strain")

    def constants(self) -> Constants:
        peak = 2 * self.fc / self.Ec
        fall = (1 - RESIDUAL) * peak / self.softening_strain
        return self.Constants(self.Ec, self.ft / self.Ec, peak, fall, self.crushes_at)

    @staticmethod
    @inlined
    def point(
        c: Constants, old: State, new: State, x: float, y: float, shear: float
    ) -> TripleAnswer:
        axes = principal(x, y, shear)
        major, minor = axes.major, axes.minor
        new.cracked = max(old.cracked, major / c.cracking)
        new.crushed = max(old.crushed, -minor / c.peak)
        new.spent = new.crushed / c.crushes_at

        pull, pull_rate = tension_secant(new.cracked, c.cracking / TENSION_QUARTERED_AT)
        push, push_by_minor = _compression_secant(new.crushed, c.fall)
        softening = min(1 / (0.8 + 0.34 * new.cracked * c.cracking / c.peak), 1.0)
        push_by_major = (
            -0.34 / c.peak * softening**2 * push if LEAST_SOFTENING < softening < 1 else 0.0
        )
        softening = max(softening, LEAST_SOFTENING)
        push, push_by_minor = push * softening, -push_by_minor * softening / c.peak
        pull_rate /= c.cracking
        if new.cracked == old.cracked:
            pull_rate = push_by_major = 0.0
        if new.crushed == old.crushed:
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
        return coaxial(axes, c.modulus, (s1, s2), ((d11, d12), (d21, d22)))


@dataclass(frozen=True)
class FaceBond(CompiledLaw):
    """Bond under slip in any direction of a face: (slip x, slip y) to shear stresses.

    Assumed: linear to ``strength`` at ``peak_slip``, falling to nothing at ``lost_slip``.
    """

    strength: float
    peak_slip: float = 0.05
    lost_slip: float = 1.0

    components = 2

    class Constants(NamedTuple):
        stiffness: float
        peak: float  # the slip
        lost: float  # over the peak's

    @dataclass
    class State:
        reach: float  # the largest slip over the peak's

    events = (When(EventKind.BOND_BREAKS, "reach", 1.0),)

    def __post_init__(self) -> None:
        require_positive(self, "strength", "peak_slip")

    def constants(self) -> Constants:
        peak = self.peak_slip
        return self.Constants(self.strength / peak, peak, self.lost_slip / peak)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, x: float, y: float) -> JointAnswer:
        size = math.hypot(x, y) / c.peak
        new.reach = max(size, old.reach)
        secant, rate = c.stiffness, 0.0
        if new.reach > 1:
            secant = c.stiffness * max(c.lost / new.reach - 1, 0.0) / (c.lost - 1)
            if old.reach < size < c.lost:
                rate = -c.stiffness * c.lost / (c.lost - 1) / (size**3 * c.peak**2)
        tangent = (secant + rate * x * x, rate * x * y), (rate * x * y, secant + rate * y * y)
        return (secant * x, secant * y), tangent


@inlined
def tension_secant(reach: float, fading: float) -> tuple[float, float]:
    """The secant over Ec of ft/(1 + fading·(reach − 1))², and its slope against ``reach``."""
    if reach <= 1:
        return 1.0, 0.0
    left = 1 / (1 + fading * (reach - 1))
    secant = left**2 / reach
    return secant, -secant * (1 / reach + 2 * fading * left)


@inlined
def _compression_secant(reach: float, fall: float) -> tuple[float, float]:
    """The secant modulus over Ec, and its slope against ``reach``."""
    if reach <= 1:
        return 1 - reach / 2, -0.5
    level = 1 - fall * (reach - 1)
    if level <= RESIDUAL:
        level, fall = RESIDUAL, 0.0
    return level / (2 * reach), -(fall + level / reach) / (2 * reach)
