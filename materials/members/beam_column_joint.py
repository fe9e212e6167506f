"""The panel of a beam-column joint, as it cracks and fails in shear."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, When, require_positive
from ..kernels.compiler import inlined
from ..pinching import Loop
from .shear_hysteresis import ShearHysteresis, rising, shear_hysteresis

CRACKED_STRAIN, HELD_STRAIN, LOST_STRAIN, RESIDUAL = 0.006, 0.015, 0.06, 0.4
"""Assumed: the shear strain that cracks add by the peak, that up to which the peak is held, and
that by which only the residual share is left."""


_LEAST_SQUARE = 0.25  # so that a joint in tension keeps half of its concrete's share


def shear_strength(joint: Any, pressure: Any) -> Any:
    """Of a joint's law or constants, under its column's stress, compression positive."""
    root = np.sqrt(np.maximum(1 + pressure / joint.tension, _LEAST_SQUARE))
    return np.minimum(joint.tension * root + joint.hoops, joint.crushing)


_shear_strength = inlined(shear_strength)


@dataclass(frozen=True)
class BeamColumnJointShear(CompiledLaw):
    """Maps (shear strain, the column's strain) to (shear stress, the column's stress).

    It cracks at the shear stress ``cracking``. Its strength is the shear stress at the
    principal tension ``tension``, plus ``hoops``, and at most ``crushing``. The column's stress
    is linear, with ``axial_modulus``; the law has it only to know the principal tension.

    It fails once it has reached both its strength and the shear strain ``limit_strain``.
    """

    modulus: float
    axial_modulus: float
    cracking: float
    tension: float
    hoops: float
    crushing: float
    limit_strain: float = HELD_STRAIN

    components = 2

    class Constants(NamedTuple):
        rule: ShearHysteresis
        axial_modulus: float
        tension: float
        hoops: float
        crushing: float
        limit_strain: float

    @dataclass
    class State:
        loop: Loop
        cracked: float  # the furthest strain over that at cracking
        stressed: float  # the most that its strain has asked for, over its strength
        strained: float  # the furthest strain over its limit
        failed: float  # the lesser of those two

    events = (
        When(EventKind.BEAM_COLUMN_JOINT_CRACKS, "cracked", 1.0),
        When(EventKind.BEAM_COLUMN_JOINT_FAILS, "failed", 1.0),
    )

    def __post_init__(self) -> None:
        require_positive(self, "modulus", "axial_modulus", "cracking", "tension", "crushing")
        require_positive(self, "limit_strain")

    def constants(self) -> Constants:
        usual = min(1.5 * self.tension + self.hoops, self.crushing)
        cracking = min(self.cracking, 0.75 * usual)
        rule = ShearHysteresis.of(self.modulus, cracking, usual, CRACKED_STRAIN)
        return self.Constants(
            rule=rule,
            axial_modulus=self.axial_modulus,
            tension=self.tension,
            hoops=self.hoops,
            crushing=self.crushing,
            limit_strain=self.limit_strain,
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float, stretch: float) -> JointAnswer:
        pressure = -c.axial_modulus * stretch
        strength, square = _shear_strength(c, pressure), 1 + pressure / c.tension
        follows_pressure = square > _LEAST_SQUARE and strength < c.crushing
        by_pressure = 0.5 / math.sqrt(square) if follows_pressure else 0.0

        furthest, size = max(old.loop.forward, old.loop.back), abs(strain)
        fall = (1 - RESIDUAL) / (LOST_STRAIN - HELD_STRAIN)
        left = min(max(1 - fall * (max(furthest, size) - HELD_STRAIN), RESIDUAL), 1.0)
        left_by_strain = (
            -math.copysign(fall, strain) if size > furthest and RESIDUAL < left < 1 else 0.0
        )

        shear, by_strain, by_cap = shear_hysteresis(
            c.rule, old.loop, new.loop, strain, left * strength
        )
        new.cracked = max(old.cracked, size / c.rule.cracks_at)
        asked_for = min(rising(c.rule, size), 2 * abs(shear) / left)
        new.stressed = max(old.stressed, asked_for / strength)
        new.strained = max(old.strained, size / c.limit_strain)
        new.failed = min(new.stressed, new.strained)
        by_stretch = -by_cap * left * by_pressure * c.axial_modulus
        by_strain += by_cap * strength * left_by_strain
        return (shear, -pressure), ((by_strain, by_stretch), (0.0, c.axial_modulus))
