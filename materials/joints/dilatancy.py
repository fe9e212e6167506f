"""How a rough joint opens as it slips, and the pressure that this puts on its flanks.

Chipping and friction both feel that pressure. Each works it out from the same rule.
"""

import math
from typing import NamedTuple

from ..kernels.compiled_law import Pair
from ..kernels.compiler import inlined

MC90_DILATION = 0.6
"""Recalled from Model Code 1990, after Tassios and Vintzeleou: w = 0.6·s^(2/3), in mm."""
ROUNDED_WITHIN = 0.1
"""Assumed: the slip, in mm, within which that curve is rounded. Its own slope starts infinite."""
_ROOT = ROUNDED_WITHIN ** (2 / 3)


class Dilatancy(NamedTuple):
    """The faces ride up by ``coefficient``·s^(2/3). By default they do not.

    As the flanks crush, from ``peak_slip`` to ``residual_slip`` either way, only the share
    ``residual`` of that is left. They bear with ``stiffness``, and at most ``most_pressure``.
    """

    coefficient: float = 0.0
    stiffness: float = 1.0
    most_pressure: float = 1.0
    peak_slip: float = 0.5
    residual_slip: float = 3.0
    residual: float = 0.4


NO_DILATANCY = Dilatancy()


class Ramp(NamedTuple):
    """How far the faces have ridden up, and the flanks' slope, each with its rate against slip."""

    lift: float
    lift_rate: float
    slope: float
    slope_rate: float


def ramp_at(rule: Dilatancy, furthest: float, slip: float) -> Ramp:
    """``furthest`` is the largest slip so far, either way."""
    x, size = slip / ROUNDED_WITHIN, abs(slip)
    square = 1 + x * x
    root, height = square ** (1 / 3), rule.coefficient * _ROOT
    lift, steepness = height * (root - 1), 2 / 3 * height * root / square / ROUNDED_WITHIN
    slope, curvature = steepness * x, steepness * (1 - 4 / 3 * x * x / square) / ROUNDED_WITHIN

    wear = (1 - rule.residual) / (rule.residual_slip - rule.peak_slip)
    left = min(max(1 - wear * (max(furthest, size) - rule.peak_slip), rule.residual), 1.0)
    is_crushing = size > furthest and rule.peak_slip < size < rule.residual_slip
    rate = -math.copysign(wear, slip) if is_crushing else 0.0
    return Ramp(
        left * lift, left * slope + rate * lift, left * slope, left * curvature + rate * slope
    )


ramp_in_kernel = inlined(ramp_at)


@inlined
def flank_pressure(rule: Dilatancy, closure: float) -> Pair:
    """The pressure, which levels off as the flanks crush, and its slope against the closure."""
    if closure < 0:
        return 0.0, 0.0
    elastic = rule.stiffness * closure
    share = 1 / math.sqrt(1 + (elastic / rule.most_pressure) ** 2)
    return elastic * share, rule.stiffness * share**3
