"""Uniaxial steel with the Bauschinger effect."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, When, require_positive
from ..kernels.compiler import inlined
from ..law import ROUND_OFF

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

    class Constants(NamedTuple):
        fy: float
        modulus: float
        hardening: float  # against plastic strain
        most_gain: float
        movable: float  # the stress that can turn into back stress

    @dataclass
    class State:
        plastic: float
        back: float
        shrunk: float  # how far the elastic range has, from 0 to 1

    events = (When(EventKind.STEEL_YIELDS, "shrunk"),)

    def __post_init__(self) -> None:
        require_positive(self, "fy", "E")

    def constants(self) -> Constants:
        return self.Constants(
            fy=self.fy,
            modulus=self.E,
            hardening=self.E * self.hardening / (1 - self.hardening),
            most_gain=self.fu - self.fy,
            movable=self.bauschinger * self.fy,
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float) -> Pair:
        new.plastic, new.back, new.shrunk = old.plastic, old.back, old.shrunk
        stress = c.modulus * (strain - old.plastic)
        gained = min(max(c.hardening * old.plastic, -c.most_gain), c.most_gain)
        relative = stress - old.back - gained
        if not abs(relative) > c.fy * (1 + ROUND_OFF) - c.movable * old.shrunk:
            return stress, c.modulus

        sign = math.copysign(1.0, relative)
        shortfall = c.movable * old.shrunk - sign * old.back  # below the yield line
        flow, decay, slope = 0.0, 1.0, 0.0
        for _ in range(40):
            gain = c.hardening * (sign * old.plastic + flow)
            slope = shortfall * ROUNDING_RATE * decay
            if abs(gain) < c.most_gain:
                slope += c.hardening
            limit = c.fy + min(max(gain, -c.most_gain), c.most_gain) - shortfall * decay
            excess = sign * stress - c.modulus * flow - limit
            if abs(excess) < 1e-13 * (c.fy + abs(stress)):
                break
            flow += excess / (c.modulus + slope)
            decay = math.exp(-ROUNDING_RATE * flow)
        new.plastic = old.plastic + sign * flow
        new.back = sign * c.movable + (old.back - sign * c.movable) * decay
        new.shrunk = 1 - (1 - old.shrunk) * decay
        return stress - sign * c.modulus * flow, c.modulus * slope / (c.modulus + slope)
