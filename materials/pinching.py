"""The cyclic rule shared by chipping, dowels, studs and member shear.

The force moves elastically between two bounds, one for each direction. Beyond the furthest slip
so far, a bound is the envelope. Short of it, the bound is a line that rises to that point from
across the crushed gap, but never lies under a floor. The caller scales both bounds, for
example by the opening or the axial force. The bounds never change sign, so the rule cannot
create energy.
"""

import numpy as np

from .compiled import compiled
from .law import Floats, Ints

STATE_SIZE = 4
"""Slip, force, and the furthest slip forward and back, at the start of the state."""
_HEADER = 4


def pinching_constants(
    slips: Floats | list[float],
    forces: Floats | list[float],
    *,
    stiffness: float,
    floor: float,
    gap: float,
    shared_beyond: float = np.inf,
) -> list[float]:
    """The end of a law's row of constants.

    The envelope starts at zero slip and is level after its last point. ``gap`` is the share of
    the permanent slip that reloading crosses before it stiffens. Strength lost beyond the slip
    ``shared_beyond`` is lost in both directions.
    """
    return [stiffness, floor, gap, shared_beyond, *slips, *forces]


@compiled
def _envelope(table: Floats, row: int, first: int, slip: float) -> tuple[float, float]:
    points = (table.shape[1] - first) // 2
    low, high = first, first + points - 1
    if slip >= table[row, high]:
        return table[row, high + points], 0.0
    while high - low > 1:
        middle = (low + high) // 2
        if table[row, middle] <= slip:
            low = middle
        else:
            high = middle
    rise = table[row, high + points] - table[row, low + points]
    slope = rise / (table[row, high] - table[row, low])
    return table[row, low + points] + slope * (slip - table[row, low]), slope


@compiled
def _bound(
    table: Floats, row: int, start: int, slip: float, reach: float, opposite: float
) -> tuple[float, float]:
    """The unscaled bound and its slope, with slip measured in the bound's own direction."""
    stiffness, floor = table[row, start], table[row, start + 1]
    gap, shared_beyond, first = table[row, start + 2], table[row, start + 3], start + _HEADER
    level, slope = _envelope(table, row, first, max(slip, reach))
    worst = _envelope(table, row, first, max(reach, opposite))[0]
    ceiling = np.inf
    if max(reach, opposite) > shared_beyond:
        ceiling = worst
        floor *= worst / _envelope(table, row, first, shared_beyond)[0]
    if slip < reach:
        foot = gap * max(reach - level / stiffness, 0.0)
        if slip <= foot:
            level = slope = 0.0
        else:
            slope = min(level, ceiling) / (reach - foot)
            level = slope * (slip - foot)
    if level > ceiling:
        return ceiling, 0.0
    floor = min(floor, worst)
    return (floor, 0.0) if level < floor else (level, slope)


@compiled
def pinch(
    table: Floats,
    rows: Ints,
    start: int,
    component: int,
    deformation: Floats,
    state: Floats,
    force: Floats,
    tangent: Floats,
    trial: Floats,
) -> None:
    """Fill in one ``component`` of a response, from the constants at ``start``.

    On entry that component of ``force`` holds the scale, and its row of ``tangent`` the scale's
    gradient.
    """
    for i in range(len(deformation)):
        row, slip, scale = rows[i], deformation[i, component], force[i, component]
        forward, back = state[i, 2], state[i, 3]
        stiffness = table[row, start]
        shear = state[i, 1] + stiffness * (slip - state[i, 0])
        if shear >= 0:
            sign, (level, slope) = 1.0, _bound(table, row, start, slip, forward, back)
        else:
            sign, (level, slope) = -1.0, _bound(table, row, start, -slip, back, forward)
        by_scale = 0.0
        if abs(shear) > scale * level:
            shear, stiffness, by_scale = sign * scale * level, scale * slope, sign * level
        for k in range(deformation.shape[1]):
            tangent[i, component, k] *= by_scale
        tangent[i, component, component] += stiffness
        force[i, component] = shear
        trial[i, 0], trial[i, 1] = slip, shear
        trial[i, 2], trial[i, 3] = max(forward, slip), max(back, -slip)
