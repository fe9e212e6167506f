"""The cyclic rule shared by chipping, dowels, studs and member shear.

The force moves elastically between two bounds, one for each direction. Beyond the furthest slip
so far, a bound is the envelope. Short of it, the bound is a line that rises to that point from
across the crushed gap, but never lies under a floor. The caller scales both bounds, for
example by the opening or the axial force. The bounds never change sign, so the rule cannot
create energy.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .kernels.compiled_law import Pair, Triple
from .kernels.compiler import inlined
from .law import Floats


class Pinching(NamedTuple):
    """The rule's constants. The envelope starts at zero slip and is level after its last point."""

    slips: Floats | list[float]
    forces: Floats | list[float]
    stiffness: float
    floor: float
    gap: float
    """The share of the permanent slip that reloading crosses before it stiffens."""
    shared_beyond: float = math.inf
    """Strength that is lost beyond this slip is lost in both directions."""


@dataclass
class Loop:
    """The rule's state."""

    slip: float
    force: float
    forward: float  # the furthest slip each way
    back: float


@inlined
def pinch(rule: Pinching, old: Loop, new: Loop, slip: float, scale: float) -> Triple:
    """The force, and its slopes against the slip and against the bounds' ``scale``."""
    force = old.force + rule.stiffness * (slip - old.slip)
    sign, reach, opposite = (
        (1.0, old.forward, old.back) if force >= 0 else (-1.0, old.back, old.forward)
    )
    level, slope = _bound(rule, sign * slip, reach, opposite)
    by_slip, by_scale = rule.stiffness, 0.0
    if abs(force) > scale * level:
        force, by_slip, by_scale = sign * scale * level, scale * slope, sign * level
    new.slip, new.force = slip, force
    new.forward, new.back = max(old.forward, slip), max(old.back, -slip)
    return force, by_slip, by_scale


@inlined
def _bound(rule: Pinching, slip: float, reach: float, opposite: float) -> Pair:
    """The unscaled bound and its slope, with slip measured in the bound's own direction."""
    level, slope = _envelope(rule, max(slip, reach))
    furthest = max(reach, opposite)
    worst = level if furthest == max(slip, reach) else _envelope(rule, furthest)[0]
    floor, ceiling = rule.floor, math.inf
    if furthest > rule.shared_beyond:
        ceiling = worst
        floor *= worst / _envelope(rule, rule.shared_beyond)[0]
    if slip < reach:
        foot = rule.gap * max(reach - level / rule.stiffness, 0.0)
        if slip <= foot:
            level = slope = 0.0
        else:
            slope = min(level, ceiling) / (reach - foot)
            level = slope * (slip - foot)
    if level > ceiling:
        return ceiling, 0.0
    floor = min(floor, worst)
    return (floor, 0.0) if level < floor else (level, slope)


@inlined
def _envelope(rule: Pinching, slip: float) -> Pair:
    low, high = 0, len(rule.slips) - 1
    if slip >= rule.slips[high]:
        return rule.forces[high], 0.0
    if slip < rule.slips[1]:  # as most are
        high = 1
    while high - low > 1:
        middle = (low + high) // 2
        if rule.slips[middle] <= slip:
            low = middle
        else:
            high = middle
    slope = (rule.forces[high] - rule.forces[low]) / (rule.slips[high] - rule.slips[low])
    return rule.forces[low] + slope * (slip - rule.slips[low]), slope
