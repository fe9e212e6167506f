"""Eurocode 2: EN 1992-1-1, which bounds a member's shear under Eurocode 8."""

import numpy as np
from numpy.typing import NDArray

Figures = float | NDArray[np.float64]
"""One number, or one for each step of an analysis."""

CONCRETE_FACTOR, STEEL_FACTOR = 1.5, 1.15
"""Recalled: the partial factors."""


def concrete_shear_stress(
    depth: float, tension_ratio: float, fc: float, pressure: Figures, factor: float
) -> Figures:
    """vRd,c = max(0.18/γ·k·(100·ρ·fc)^⅓, 0.035·k^1.5·√fc) + 0.15·min(σ, 0.2·fc/γ), on b·d.

    k = 1 + √(200/d) ≤ 2 and ρ ≤ 0.02. ``factor`` is γ.

    Source: eq. 6.2. Recalled.
    """
    size = min(1 + (200 / depth) ** 0.5, 2.0)
    by_bars: float = 0.18 / factor * size * (100 * min(tension_ratio, 0.02) * fc) ** (1 / 3)
    least: float = 0.035 * size**1.5 * fc**0.5
    return max(by_bars, least) + 0.15 * np.minimum(pressure, 0.2 * fc / factor)


def cracked_strength_share(fc: float) -> float:
    """ν = 0.6·(1 − fc/250), of concrete that is cracked in shear.

    Source: eq. 6.6N. Recalled.
    """
    return 0.6 * (1 - fc / 250)


def truss_shear_stress(hoop_stress: float, strut_stress: float) -> float:
    """min(ρw·fywd·cot θ, ν·fcd/(cot θ + tan θ)), on b·z, at the best cot θ from 1 to 2.5.

    ``hoop_stress`` is ρw·fywd, and ``strut_stress`` is ν·fcd.

    Source: eqs. 6.8 and 6.9. Recalled.
    """
    if not hoop_stress:
        return 0.0
    balanced: float = max(strut_stress / hoop_stress - 1, 0.0) ** 0.5
    cotangent = min(max(balanced, 1.0), 2.5)
    return min(hoop_stress * cotangent, strut_stress / (cotangent + 1 / cotangent))


def share_near_a_support(distance: Figures, depth: float) -> Figures:
    """β = av/(2·d), from 0.25 to 1: what counts of a load that bears at av from a support.

    Source: 6.2.2(6) and 6.2.3(8). Recalled.
    """
    return np.clip(distance / (2 * depth), 0.25, 1.0)


def mean_tensile_strength(fc: float) -> float:
    """fctm = 0.3·fc^⅔.

    Source: table 3.1. Recalled.
    """
    return float(0.3 * fc ** (2 / 3))
