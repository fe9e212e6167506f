"""The same standard: drifts, the ductility index F, and what failed columns still carry."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

R500, R250, R150, R50, R30 = 1 / 500, 1 / 250, 1 / 150, 1 / 50, 1 / 30
EXTREMELY_BRITTLE_F, MOST_F = 0.8, 3.2
SHORT_COLUMN = 2.0
"""h0/D, up to which a column that fails in shear is extremely brittle."""
CLOSE_HOOPS = 100.0
AXIAL_STEPS = 1.0, 1.27, 2.0
"""The F beyond each of which a column keeps less of its axial strength."""

_AXIAL_SHARES = {
    "extremely brittle": (
        ((0.4, 0.3, 0.1, 0.0), (0.4, 0.3, 0.1, 0.0)),
        ((0.3, 0.1, 0.0, 0.0), (0.4, 0.1, 0.0, 0.0)),
        ((0.0, 0.0, 0.0, 0.0), (0.4, 0.0, 0.0, 0.0)),
    ),
    "shear": (
        ((0.6, 0.4, 0.2, 0.0), (0.6, 0.4, 0.2, 0.0)),
        ((0.5, 0.3, 0.1, 0.0), (0.5, 0.4, 0.1, 0.0)),
        ((0.4, 0.0, 0.0, 0.0), (0.4, 0.4, 0.0, 0.0)),
    ),
    "flexural": (
        ((0.6, 0.6, 0.5, 0.4), (0.6, 0.6, 0.5, 0.4)),
        ((0.5, 0.5, 0.3, 0.2), (0.5, 0.5, 0.4, 0.3)),
        ((0.4, 0.4, 0.0, 0.0), (0.4, 0.4, 0.3, 0.2)),
    ),
}
"""By class, by pw over 0.4 %, from 0.2 % and under it, then Nr and NR, and last by F."""


def ductility_index(drift: ArrayLike) -> NDArray[np.float64]:
    """F: 0.8 at 1/500, 1 at 1/250, 1.27 at 1/150, then √(2μ − 1)/(0.75·(1 + 0.05·μ)) ≤ 3.2.

    μ is the drift over 1/150.

    Source: the standard. The first two points are checked, and the rest is recalled.
    """
    drifts = np.asarray(drift, float)
    ductility = np.clip(drifts / R150, 1, 21)
    ductile = np.minimum(np.sqrt(2 * ductility - 1) / (0.75 * (1 + 0.05 * ductility)), MOST_F)
    brittle = np.interp(drifts, (R500, R250, R150), (EXTREMELY_BRITTLE_F, 1.0, 1.27))
    return np.where(ductility > 1, ductile, brittle)


def drift_at_index(index: float) -> float:
    """The storey drift at which `ductility_index` is F.

    Source: the standard. Recalled.
    """
    if index <= 1.27:
        return float(np.interp(index, (EXTREMELY_BRITTLE_F, 1.0, 1.27), (R500, R250, R150)))
    square = (0.75 * index) ** 2
    half = 1 - 0.05 * square
    return R150 * (1 + square) / (half + math.sqrt(half**2 - 0.0025 * square * (1 + square)))


def column_drift_limits(
    axial_ratio: float,
    shear_ratio: float,
    tension_percent: float,
    hoop_spacing: float,
    bar_diameter: float,
    slenderness: float,
) -> dict[str, float]:
    """The bounds on a column's drift: 1/250 for τ > 0.2·fc, pt > 1 % or h0/D ≤ 2; 1/50 for hoops
    over 8 bar diameters apart; and from 1/30 to 1/250 as N/(b·D·fc) goes from 0.2 to 0.4, or with
    hoops at 100 mm from 0.25 to 0.5.

    Source: the standard. Recalled.
    """
    bounds = (0.25, 0.5) if hoop_spacing <= CLOSE_HOOPS else (0.2, 0.4)
    return {
        "axial force": R30 * (R250 / R30) ** float(np.interp(axial_ratio, bounds, (0, 1))),
        "shear stress": R250 if shear_ratio > 0.2 else R30,
        "tension bars": R250 if tension_percent > 1 else R30,
        "hoop spacing": R50 if hoop_spacing > 8 * bar_diameter else R30,
        "clear height": R250 if slenderness <= SHORT_COLUMN else R30,
    }


def axial_ratio_limit(hoop_spacing: float) -> float:
    """ηu = 0.4, or 0.5 with hoops at 100 mm or less: the most N/(b·D·fc) under a wall that stops.

    Beyond it, Is is multiplied by (ηu/η)².

    Source: the standard. Recalled, and the square with doubt.
    """
    return 0.5 if hoop_spacing <= CLOSE_HOOPS else 0.4


def column_yield_drift(slenderness: float) -> float:
    """ry: 1/250 up to h0/D = 2, 1/150 from 3, and straight between.

    Source: the standard. Recalled.
    """
    return float(np.interp(slenderness, (SHORT_COLUMN, 3), (R250, R150)))


def plastic_drift(shear_margin: float, yield_drift: float, hoop_spacing: float) -> float:
    """rp = 10·(Qsu/Qmu − q)·ry ≥ 0, with q = 1 for hoops at 100 mm or less, and else 1.1.

    Source: the standard. Recalled.
    """
    return max(10 * (shear_margin - (1.0 if hoop_spacing <= CLOSE_HOOPS else 1.1)) * yield_drift, 0)


def shear_failure_drift(shear_margin: float, yield_drift: float) -> float:
    """Rsu = (Qsu/Qmu − 0.3)/0.7·Rmy ≥ 1/250.

    Source: the standard. Recalled.
    """
    return max((shear_margin - 0.3) / 0.7 * yield_drift, R250)


def wall_ductility_index(shear_margin: float, most: float = 2.0) -> float:
    """F of a wall: 1 up to Qsu/Qmu = 1, rising straight to 2 at 1.3; to 1.5 with wing walls.

    Source: the standard. Recalled.
    """
    return float(np.interp(shear_margin, (1.0, 1.3), (1.0, most)))


def effective_strength_factor(
    drift: ArrayLike, yield_drift: ArrayLike, flexure_over_strength: ArrayLike
) -> NDArray[np.float64]:
    """αm = 0.3 + 0.7·R1/Rmy ≤ 1; and of a member that fails in shear, αs = αm·Qmu/Qsu ≤ 1.

    Source: the standard's edition of 2017. Checked.
    """
    flexural = 0.3 + 0.7 * np.divide(drift, yield_drift)
    return np.minimum(flexural * np.asarray(flexure_over_strength, float), 1.0)


def axial_capacity_shares(
    failure: str, hoop_ratio: float, hoop_spacing: float, index: float
) -> tuple[float, float]:
    """Nr/(b·D·fc), which a column keeps past its F, and NR/(b·D·fc), which it can support up to it.

    They fall from 0.6 to nothing by the class of ``failure``, by pw, and as the storey's F passes
    1, 1.27 and 2. Hoops over 100 mm apart count as pw under 0.2 %.

    Source: the standard's edition of 2017. Checked; flexural columns and the spacing are recalled.
    """
    counted = hoop_ratio if hoop_spacing <= CLOSE_HOOPS else 0.0
    residual, supported = _AXIAL_SHARES[failure][(counted <= 0.004) + (counted < 0.002)]
    column = sum(index > bound + 1e-9 for bound in AXIAL_STEPS)
    return residual[column], supported[column]
