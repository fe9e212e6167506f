"""Joint laws of a plain surface: contact, friction with bond, a bilinear spring and a tie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import (
    ROUND_OFF,
    CompiledLaw,
    Floats,
    Ints,
    Response,
    Signal,
    require_positive,
    uncoupled_springs,
)

NOTICEABLE = 0.05
"""The opening or slip, in mm, that is reported as an event."""
BOND_HOLDS_TO, BOND_LOST_AT = 0.05, 0.15
"""Assumed: the slip plus opening, in mm, between which bond fades."""
BOND_BREAKS = Signal("bond breaks", 3, 0.999)


@dataclass(frozen=True)
class Contact(CompiledLaw):
    """Compression only, with ``stiffness`` in MPa/mm. A joint that just touches is closed."""

    stiffness: float

    components = 2
    state_size = 1  # largest opening
    signals = (Signal("joint opens", 0, NOTICEABLE),)

    def __post_init__(self) -> None:
        require_positive(self, "stiffness")

    def constants(self) -> Sequence[float]:
        return (self.stiffness,)

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _contact(table, rows, deformation, state)


@dataclass(frozen=True)
class Friction(CompiledLaw):
    """Coulomb friction with elastic stick: |τ| ≤ ``mu``·p + what is left of ``bond``.

    The pressure p is that of a `Contact` of ``normal_stiffness``; this law adds only shear.
    An open point has no strength, so its plastic slip follows it and it closes unstressed.
    """

    mu: float
    normal_stiffness: float
    shear_stiffness: float
    bond: float = 0.0

    components = 2
    state_size = 5  # plastic slip; its sum; largest opening; share of bond lost; sum under pressure
    signals = (BOND_BREAKS, Signal("joint slides", 4, NOTICEABLE))

    def __post_init__(self) -> None:
        require_positive(self, "normal_stiffness", "shear_stiffness")
        if self.mu < 0 or self.bond < 0:
            raise ValueError("Friction: mu and bond cannot be negative")

    def constants(self) -> Sequence[float]:
        # Bond may not fall faster than the stick can unload.
        fade = max(BOND_LOST_AT - BOND_HOLDS_TO, 2 * self.bond / self.shear_stiffness)
        return self.mu * self.normal_stiffness, self.shear_stiffness, self.bond, fade

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _friction(table, rows, deformation, state)


@dataclass(frozen=True)
class ShearSpring(CompiledLaw):
    """Bilinear in slip with kinematic hardening, open or closed: other programs' joint spring."""

    stiffness: float
    strength: float
    hardening: float = 0.0

    components = 2
    state_size = 2  # plastic slip; its sum
    signals = (Signal("joint slides", 1, NOTICEABLE),)

    def __post_init__(self) -> None:
        require_positive(self, "stiffness", "strength")

    def constants(self) -> Sequence[float]:
        return self.stiffness, self.strength, self.hardening

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _bilinear(table, rows, deformation, state)


@dataclass(frozen=True)
class Tie(CompiledLaw):
    """Linear in both directions; stiff enough, it is a rigid joint."""

    normal_stiffness: float
    shear_stiffness: float

    components = 2

    def constants(self) -> Sequence[float]:
        return self.normal_stiffness, self.shear_stiffness

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return uncoupled_springs(table, rows, deformation, state)


@compiled
def _contact(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    count = len(deformation)
    stress, tangent, trial = np.zeros((count, 2)), np.zeros((count, 2, 2)), np.empty((count, 1))
    for i in range(count):
        opening = deformation[i, 0]
        if opening <= 0:
            tangent[i, 0, 0] = table[rows[i], 0]
            stress[i, 0] = table[rows[i], 0] * opening
        trial[i, 0] = max(state[i, 0], opening)
    return stress, tangent, trial


@compiled
def _bilinear(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    count = len(deformation)
    stress, tangent, trial = np.zeros((count, 2)), np.zeros((count, 2, 2)), np.empty((count, 2))
    for i in range(count):
        stiffness, strength, hardening = table[rows[i], 0], table[rows[i], 1], table[rows[i], 2]
        slip, reach, flow = deformation[i, 1], (1 - hardening) * strength, 0.0
        shear = stiffness * (slip - state[i, 0])
        relative = shear - hardening * stiffness * slip
        tangent[i, 1, 1] = stiffness
        if abs(relative) > reach * (1 + ROUND_OFF):
            flow = (relative - math.copysign(reach, relative)) / stiffness
            tangent[i, 1, 1] *= hardening
        stress[i, 1] = shear - stiffness * flow
        trial[i, 0], trial[i, 1] = state[i, 0] + flow, state[i, 1] + abs(flow)
    return stress, tangent, trial


@compiled
def _friction(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    count = len(deformation)
    stress, tangent, trial = np.zeros((count, 2)), np.zeros((count, 2, 2)), np.empty((count, 5))
    for i in range(count):
        row = rows[i]
        grip, stick, bond, fade = table[row, 0], table[row, 1], table[row, 2], table[row, 3]
        opening, slip = deformation[i, 0], deformation[i, 1]
        widest = max(state[i, 2], opening)
        coulomb = grip * max(-opening, 0.0)
        worn = (state[i, 1] + widest - BOND_HOLDS_TO) / fade
        shear = stick * (slip - state[i, 0])
        size, sign, flow = abs(shear), math.copysign(1.0, shear), 0.0
        limit = coulomb + bond * min(max(1 - worn, 0.0), 1.0)
        if size <= limit * (1 + ROUND_OFF) and (limit > 0 or opening <= 0):
            tangent[i, 1, 1] = stick
        else:
            by_opening = -grip if opening <= 0 else 0.0
            flow = (size - coulomb - bond) / stick
            if bond > 0 and worn + flow / fade > 0:
                flow = (size - coulomb - bond * (1 - worn)) / (stick - bond / fade)
                if worn + flow / fade < 1:
                    gain = stick / (stick - bond / fade)
                    if opening > state[i, 2]:
                        by_opening -= bond / fade
                    by_opening *= gain
                    tangent[i, 1, 1] = stick * (1 - gain)
                else:
                    flow = (size - coulomb) / stick
            shear -= sign * stick * flow
            tangent[i, 1, 0] = sign * by_opening
        stress[i, 1] = shear
        trial[i, 0], trial[i, 1], trial[i, 2] = (
            state[i, 0] + sign * flow,
            state[i, 1] + flow,
            widest,
        )
        trial[i, 3] = min(max(worn + flow / fade, 0.0), 1.0) if bond > 0 else 0.0
        trial[i, 4] = state[i, 4] + (flow if opening < 0 else 0.0)
    return stress, tangent, trial
