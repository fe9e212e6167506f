"""Uniaxial steel with the Bauschinger effect."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import ROUND_OFF, CompiledLaw, Floats, Ints, Response, Signal, require_positive

ROUNDING_RATE = 250.0
"""How fast, per unit of plastic strain, a reversed curve returns to the yield line."""


@dataclass(frozen=True)
class Steel(CompiledLaw):
    """Bilinear on first loading, up to ``fu``; rounded after a reversal.

    As plastic strain accumulates, the share ``bauschinger`` of the elastic range turns into an
    Armstrong-Frederick back stress. Both change at one rate, so they cancel under monotonic
    load, and both integrate exactly, so the path does not depend on the step.
    ``hardening`` is the slope after yield over E.
    """

    fy: float
    E: float = 205_000.0
    hardening: float = 0.01
    fu: float = math.inf
    bauschinger: float = 0.5

    state_size = 3  # plastic strain; back stress; how far the elastic range has shrunk, 0 to 1
    signals = (Signal("{} yields", 2),)

    def __post_init__(self) -> None:
        require_positive(self, "fy", "E")

    def constants(self) -> Sequence[float]:
        plastic_modulus = self.E * self.hardening / (1 - self.hardening)
        return self.fy, self.E, plastic_modulus, self.fu - self.fy, self.bauschinger * self.fy

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _steel(table, rows, deformation, state)


@compiled
def _steel(table: Floats, rows: Ints, strain: Floats, state: Floats) -> Response:
    count = len(strain)
    stress, tangent, trial = np.empty((count, 1)), np.empty((count, 1, 1)), np.empty((count, 3))
    for i in range(count):
        row = rows[i]
        fy, modulus, hardening = table[row, 0], table[row, 1], table[row, 2]
        most_gain, movable = table[row, 3], table[row, 4]
        plastic, back, shrunk = state[i, 0], state[i, 1], state[i, 2]
        force, stiffness = modulus * (strain[i, 0] - plastic), modulus
        relative = force - back - min(max(hardening * plastic, -most_gain), most_gain)
        if abs(relative) > fy * (1 + ROUND_OFF) - movable * shrunk:
            sign = math.copysign(1.0, relative)
            shortfall = movable * shrunk - sign * back  # below the yield line
            flow, decay, slope = 0.0, 1.0, 0.0
            for _ in range(40):
                gain = hardening * (sign * plastic + flow)
                slope = shortfall * ROUNDING_RATE * decay
                if abs(gain) < most_gain:
                    slope += hardening
                limit = fy + min(max(gain, -most_gain), most_gain) - shortfall * decay
                excess = sign * force - modulus * flow - limit
                if abs(excess) < 1e-13 * (fy + abs(force)):
                    break
                flow += excess / (modulus + slope)
                decay = math.exp(-ROUNDING_RATE * flow)
            plastic += sign * flow
            back = sign * movable + (back - sign * movable) * decay
            shrunk = 1 - (1 - shrunk) * decay
            force -= sign * modulus * flow
            stiffness = modulus * slope / (modulus + slope)
        stress[i, 0], tangent[i, 0, 0] = force, stiffness
        trial[i, 0], trial[i, 1], trial[i, 2] = plastic, back, shrunk
    return stress, tangent, trial
