"""JBDPA's standard for the seismic evaluation of existing RC buildings (耐震診断基準)."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .aij import arakawa_shear_stress

BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX = 0.6, 0.3
"""Es, and the least CTU·SD, both for Z·G·U = 1."""
MOST_OPENING_RATIO = 0.4
"""Recalled: beyond this, a bay is no longer a wall."""
_MOST_AXIAL_STRESS = 8.0


def storey_factor(storey: int, storeys: int) -> float:
    """(n + 1)/(n + i), for storey i of n.

    Source: the standard. Recalled.
    """
    return (storeys + 1) / (storeys + storey)


def ductility_index(drift: ArrayLike) -> NDArray[np.float64]:
    """F: 0.8 at 1/500, 1 at 1/250, 1.27 at 1/150, then √(2μ − 1)/(0.75·(1 + 0.05·μ)) ≤ 3.2.

    μ is the drift over 1/150.

    Source: the standard. Recalled.
    """
    drifts = np.asarray(drift, float)
    ductility = np.clip(drifts / (1 / 150), 1, 21)
    ductile = np.minimum(np.sqrt(2 * ductility - 1) / (0.75 * (1 + 0.05 * ductility)), 3.2)
    brittle = np.interp(drifts, (1 / 500, 1 / 250, 1 / 150), (0.8, 1.0, 1.27))
    return np.where(ductility > 1, ductile, brittle)


def column_shear_strength(
    width: float,
    depth: float,
    fc: float,
    tension_area: float,
    hoop_ratio: float,
    hoop_fy: float,
    axial: float,
    shear_span: float,
    level: str,
) -> float:
    """Qsu = τ·b·0.8·D by Arakawa's formula, with d = D − 50, 1 ≤ M/Qd ≤ 3, pw ≤ 0.012 and σ0 ≤ 8.

    Source: the standard. The form is checked; j, d and the limit on σ0 are recalled.
    """
    area = width * depth
    span_ratio = min(max(shear_span / max(depth - 50, depth / 2), 1.0), 3.0)
    hoops, pressure = min(hoop_ratio, 0.012) * hoop_fy, min(axial / area, _MOST_AXIAL_STRESS)
    stress = arakawa_shear_stress(100 * tension_area / area, fc, span_ratio, hoops, pressure, level)
    return stress * 0.8 * area


def wall_shear_strength(
    area: float,
    length: float,
    span: float,
    fc: float,
    column_bars: float,
    bar_flow: float,
    axial: float,
    span_ratio: float,
    level: str,
) -> float:
    """Qsu = τ·be·lw by Arakawa's formula, of a wall with its two columns, with be = A/l.

    l is the overall ``length`` and lw the ``span``. ``column_bars`` is the area of one column's,
    and ``bar_flow`` the yield force of the horizontal bars for each mm of height.

    Source: Hirosawa, as in the standard. Recalled.
    """
    bars, pressure = bar_flow * length / area, min(axial / area, _MOST_AXIAL_STRESS)
    stress = arakawa_shear_stress(100 * column_bars / area, fc, span_ratio, bars, pressure, level)
    return stress * area / length * span


def wall_moment(column_force: float, web_force: float, axial: float, span: float) -> float:
    """Mu = (at·fy + 0.5·Σaw·fwy + 0.5·N)·lw, of a wall or a braced bay with its two columns.

    Source: the standard. Recalled.
    """
    return (column_force + web_force / 2 + axial / 2) * span


def opening_ratio(width: float, height: float, span: float, storey_height: float) -> float:
    """√(ho·lo/(h·lw)), of an opening in a wall.

    Source: the standard. Recalled.
    """
    return math.sqrt(width * height / (span * storey_height))


def opening_factor(width: float, height: float, span: float, storey_height: float) -> float:
    """γ = 1 − max(√(ho·lo/(h·lw)), lo/lw), on the shear strength of a wall with an opening.

    Source: the standard. Recalled.
    """
    return 1 - max(opening_ratio(width, height, span, storey_height), width / span)
