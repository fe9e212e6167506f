"""Eurocode 8 part 3: EN 1998-3, annex A, for primary members."""

import math

import numpy as np

from .eurocode2 import Figures, cracked_strength_share

NO_SEISMIC_DETAILING, PLAIN_BARS = 1 / 1.2, 0.8
"""Recalled: factors on θum. The second includes the first."""
WALL_ROTATION = 0.58
"""Checked: the factor on a wall's θum."""
SHARE_AT_SIGNIFICANT_DAMAGE = 0.75
"""Checked: of θum."""
JACKET_SHEAR, JACKET_YIELD_ROTATION = 0.9, 1.05
"""Recalled: factors on VR and θy of a member in an RC jacket, taken as one section."""
WRAP_SHEAR = 0.5
"""Recalled: the share of a steel jacket's yield stress that counts in shear."""
OVERSTRENGTH = 1.2
"""Recalled: the most that a beam's bars pull at a beam-column joint, over their yield force."""


def ultimate_rotation(
    axial_ratio: Figures, steel_ratio: float, fc: float, span_ratio: Figures, confinement: float
) -> Figures:
    """θum = 0.016·0.3^ν·(ω′/ω·fc)^0.225·min(9, Lv/h)^0.35·25^(α·ρsx·fyw/fc)/1.5.

    ``steel_ratio`` is ω′/ω, with each at least 0.01, and ``confinement`` is α·ρsx·fyw/fc.

    Source: eq. A.1. Checked.
    """
    by_materials: float = (steel_ratio * fc) ** 0.225 * 25**confinement
    return 0.016 * 0.3**axial_ratio * np.minimum(span_ratio, 9.0) ** 0.35 * by_materials / 1.5


def confinement_effectiveness(spacing: float, width: float, depth: float, gaps: float) -> float:
    """α = (1 − s/2b0)·(1 − s/2h0)·(1 − Σbi²/(6·b0·h0)), with ``gaps`` Σbi² between held bars.

    Source: eq. A.2. Checked.
    """
    shares = spacing / (2 * width), spacing / (2 * depth), gaps / (6 * width * depth)
    return math.prod(max(1 - share, 0.0) for share in shares)


def yield_rotation(
    curvature: float, length: Figures, by_shear: Figures, bar: float, fy: float, fc: float
) -> Figures:
    """θy = φy·(Lv + av·z)/3 + θv + φy·db·fy/(8·√fc).

    ``length`` is Lv + av·z. ``by_shear`` is θv: 0.0014·(1 + 1.5·h/Lv), or 0.0013 in a wall.

    Source: eq. A.10b, checked; and A.11b, recalled.
    """
    slip = curvature * bar * fy / (8 * math.sqrt(fc))
    return curvature * length / 3 + by_shear + slip


def cyclic_shear_strength(
    arch: Figures,
    ductility: Figures,
    steel_ratio: float,
    span_ratio: Figures,
    root: float,
    hoops: float,
) -> Figures:
    """VR = [(h − x)/(2·Lv)·min(N, 0.55·Ac·fc) + (1 − 0.05·min(5, μpl))·(0.16·max(0.5, 100·ρtot)·
    (1 − 0.16·min(5, Lv/h))·√fc·Ac + Vw)]/1.15.

    ``arch`` is the first term, ``root`` is √fc·Ac, and ``hoops`` is Vw = ρw·bw·z·fyw.

    Source: eq. A.12. Checked.
    """
    concrete = 0.16 * max(0.5, 100 * steel_ratio) * (1 - 0.16 * np.minimum(span_ratio, 5.0)) * root
    return (arch + (1 - 0.05 * np.minimum(ductility, 5.0)) * (concrete + hoops)) / 1.15


def column_crushing_stress(
    ductility: Figures, axial_ratio: Figures, steel_ratio: float, fc: float, span_ratio: Figures
) -> Figures:
    """4/7·(1 − 0.02·min(5, μpl))·(1 + 1.35·ν)·(1 + 45·ρtot)·√min(40, fc)·sin 2δ/1.15, on bw·z,
    of a column with Lv/h ≤ 2; tan δ = h/(2·Lv).

    Source: eq. A.16. Recalled.
    """
    worn = 1 - 0.02 * np.minimum(ductility, 5.0)
    gains = (1 + 1.35 * axial_ratio) * (1 + 45 * steel_ratio)
    slope = 1 / (2 * span_ratio)
    return 4 / 7 * worn * gains * math.sqrt(min(40.0, fc)) * 2 * slope / (1 + slope**2) / 1.15


def wall_crushing_stress(
    ductility: Figures, axial_ratio: Figures, steel_ratio: float, fc: float, span_ratio: Figures
) -> Figures:
    """0.85·(1 − 0.06·min(5, μpl))·(1 + 1.8·min(0.15, ν))·(1 + 0.25·max(1.75, 100·ρtot))·
    (1 − 0.2·min(2, Lv/h))·√fc/1.15, on bw·z.

    Source: eq. A.15. Recalled.
    """
    worn = 1 - 0.06 * np.minimum(ductility, 5.0)
    gains = (1 + 1.8 * np.minimum(axial_ratio, 0.15)) * (1 + 0.25 * max(1.75, 100 * steel_ratio))
    return 0.85 * worn * gains * (1 - 0.2 * np.minimum(span_ratio, 2.0)) * math.sqrt(fc) / 1.15


def lap_for_yield(bar: float, fy: float, fc: float) -> float:
    """loy,min = 0.3·db·fy/√fc. A shorter lap lowers the bars' yield stress in proportion.

    Source: A.3.2.4. Recalled.
    """
    return 0.3 * bar * fy / math.sqrt(fc)


def lap_for_ultimate(bar: float, fy: float, fc: float, confinement: float) -> float:
    """lou,min = db·fy/((1.05 + 14.5·α·ρsx·fyw/fc)·√fc). A shorter lap lowers the plastic rotation
    in proportion.

    α is that of eq. A.2, in place of one that counts the bars which are held.

    Source: A.3.2.2. Recalled.
    """
    return bar * fy / ((1.05 + 14.5 * confinement) * math.sqrt(fc))


def plain_lap_factor(lap: float, bar: float) -> float:
    """0.019·(10 + min(40, lo/db))/1.2: on θum, of hooked plain bars that are lapped.

    It holds from 15·db. Below that it is assumed to fall in proportion.

    Source: A.3.2.2. Recalled.
    """
    diameters = lap / bar
    return 0.019 * (10 + min(40, diameters)) * NO_SEISMIC_DETAILING * min(diameters / 15, 1.0)


def joint_crushing_stress(fc: float, fcd: float, pressure: Figures) -> Figures:
    """η·fcd·√(1 − νd/η), on bj·hjc, with η = 0.6·(1 − fc/250). An exterior joint has 0.8 of it.

    Source: part 1, eq. 5.33, to which A.3.4 refers. Recalled.
    """
    strut = cracked_strength_share(fc) * fcd
    return np.sqrt(strut * np.maximum(strut - pressure, 0.0))


def joint_tension_stress(tension: float, hoop_stress: float, pressure: Figures) -> Figures:
    """√((fctd + ρ·fywd)·(fctd + νd·fcd)), on bj·hjc: the shear for which a joint's hoops suffice.

    Source: part 1, eq. 5.35, solved for the shear. Recalled.
    """
    return np.sqrt((tension + hoop_stress) * (tension + pressure))
