"""ASCE 41, Seismic Evaluation and Retrofit of Existing Buildings."""

import math


def lap_stress(lap: float, development: float, fy: float) -> float:
    """fs = 1.25·(lb/ld)^⅔·fy, the stress that a lap of length lb develops.

    Source: chapter 10, after Cho and Pincheira. Recalled.
    """
    return float(1.25 * (lap / development) ** (2 / 3) * fy)


def infill_strut_width(
    panel: complex, storey_height: float, stiffness: float, column_rigidity: float
) -> float:
    """w = 0.175·λh^−0.4·d, with λh = h·(Em·t·sin 2θ/(4·Ec·Ic·hw))^¼ and d the panel's diagonal.

    The ``panel`` is its length + i·hw, its ``stiffness`` Em·t, and the ``column_rigidity`` Ec·Ic.

    Source: Mainstone, as in FEMA 356. Checked.
    """
    sine = math.sin(2 * math.atan2(panel.imag, panel.real))
    relative = storey_height * (stiffness * sine / (4 * column_rigidity * panel.imag)) ** 0.25
    return float(0.175 * relative**-0.4 * abs(panel))


def infill_opening_factor(area_ratio: float) -> float:
    """0.6·r² − 1.6·r + 1 on an infill's strength, where its openings are the share r of its area.

    Source: Al-Chaar. Recalled.
    """
    return max(0.6 * area_ratio**2 - 1.6 * area_ratio + 1, 0.0)


def lap_residual(hoop_ratio: float) -> float:
    """c = 0.15 + 36·ρt ≤ 0.4, the share of its strength that a column keeps once its lap splits.

    Source: chapter 10. Recalled.
    """
    return min(0.15 + 36 * hoop_ratio, 0.4)
