"""fib's Model Code 2010."""

BOND_PEAK_SLIP, BOND_HOLDS_SLIP = 1.0, 2.0
"""Recalled: s1 and s2 of a ribbed bar that pulls out of confined concrete, in mm."""


def interface_shear_stress(fc: float, pressure: float, bar_ratio: float, fy: float) -> float:
    """τ = cr·fc^⅓ + μ·σ + κ1·ρ·fy·μ + κ2·ρ·√(fy·fc) ≤ βc·ν·fc, of a very rough joint.

    cr = 0.2, κ1 = 0.5, κ2 = 0.9 and βc = 0.5; μ = 0.8, or 1.0 from fc = 35; and
    ν = 0.55·(30/fc)^⅓ ≤ 0.55. No partial factor is applied.

    Source: eq. 7.3-51. The form is checked; the coefficients are recalled.
    """
    mu, efficiency = 1.0 if fc >= 35 else 0.8, 0.55 * min((30 / fc) ** (1 / 3), 1.0)
    clamping, dowels = pressure + 0.5 * bar_ratio * fy, 0.9 * bar_ratio * (fy * fc) ** 0.5
    return float(min(0.2 * fc ** (1 / 3) + mu * clamping + dowels, 0.5 * efficiency * fc))
