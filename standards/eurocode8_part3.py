"""Eurocode 8 part 3: EN 1998-3, annex A, for primary members."""

import math

CONCRETE_FACTOR, STEEL_FACTOR = 1.5, 1.15
"""Recalled: these divide the strengths for shear, beside the confidence factor."""
NO_SEISMIC_DETAILING, PLAIN_BARS = 1 / 1.2, 0.8
"""Recalled: factors on θum."""
SHARE_OF_ULTIMATE = {"SD": 0.75, "NC": 1.0}
"""Recalled: of θum. At the limit state DL, the bound is θy."""


def ultimate_rotation(
    axial_ratio: float, steel_ratio: float, fc: float, span_ratio: float, confinement: float
) -> float:
    """θum = 0.016·0.3^ν·(ω′/ω·fc)^0.225·min(9, Lv/h)^0.35·25^(α·ρsx·fyw/fc)/1.5.

    ``steel_ratio`` is ω′/ω, with each at least 0.01, and ``confinement`` is α·ρsx·fyw/fc.

    Source: eq. A.1. Checked.
    """
    shape = (steel_ratio * fc) ** 0.225 * min(9.0, span_ratio) ** 0.35
    return float(0.016 * 0.3**axial_ratio * shape * 25**confinement / 1.5)


def confinement_effectiveness(spacing: float, width: float, depth: float, gaps: float) -> float:
    """α = (1 − s/2b0)·(1 − s/2h0)·(1 − Σbi²/(6·b0·h0)), with ``gaps`` Σbi² between held bars.

    Source: eq. A.2. Checked.
    """
    shares = spacing / (2 * width), spacing / (2 * depth), gaps / (6 * width * depth)
    return math.prod(max(1 - share, 0.0) for share in shares)


def yield_rotation(
    curvature: float, span: float, shift: float, depth: float, bar: float, fy: float, fc: float
) -> float:
    """θy = φy·(Lv + av·z)/3 + 0.0014·(1 + 1.5·h/Lv) + φy·db·fy/(8·√fc); ``shift`` is av·z.

    Source: eq. A.10b. Checked.
    """
    slip = curvature * bar * fy / (8 * math.sqrt(fc))
    return curvature * (span + shift) / 3 + 0.0014 * (1 + 1.5 * depth / span) + slip


def shear_cracking_stress(depth: float, tension_ratio: float, fc: float, pressure: float) -> float:
    """0.18·k·(100·ρ·fc)^⅓ + 0.15·σ, with k = 1 + √(200/d) ≤ 2. Under My/Lv, it makes av = 1.

    Source: EN 1992-1-1, eq. 6.2a, with no partial factor. Recalled.
    """
    size = min(1 + math.sqrt(200 / depth), 2.0)
    return float(0.18 * size * (100 * min(tension_ratio, 0.02) * fc) ** (1 / 3) + 0.15 * pressure)


def cyclic_shear_strength(
    arch: float, ductility: float, steel_ratio: float, span_ratio: float, root: float, hoops: float
) -> float:
    """VR = [(h − x)/(2·Lv)·min(N, 0.55·Ac·fc) + (1 − 0.05·min(5, μpl))·(0.16·max(0.5, 100·ρtot)·
    (1 − 0.16·min(5, Lv/h))·√fc·Ac + Vw)]/1.15.

    ``arch`` is the first term, ``root`` is √fc·Ac, and ``hoops`` is Vw = ρw·bw·z·fyw.

    Source: eq. A.12. Checked.
    """
    concrete = 0.16 * max(0.5, 100 * steel_ratio) * (1 - 0.16 * min(5.0, span_ratio)) * root
    return (arch + (1 - 0.05 * min(5.0, ductility)) * (concrete + hoops)) / 1.15


def web_crushing_strength(
    ductility: float, axial_ratio: float, steel_ratio: float, fc: float, web: float, slope: float
) -> float:
    """VR,max = 4/7·(1 − 0.02·min(5, μpl))·(1 + 1.35·ν)·(1 + 45·ρtot)·√min(40, fc)·bw·z·sin 2δ/1.15,
    of a column with Lv/h ≤ 2.

    ``web`` is bw·z, and ``slope`` is tan δ = h/(2·Lv).

    Source: eq. A.16. Recalled.
    """
    gains = (1 - 0.02 * min(5.0, ductility)) * (1 + 1.35 * axial_ratio) * (1 + 45 * steel_ratio)
    return 4 / 7 * gains * math.sqrt(min(40.0, fc)) * web * 2 * slope / (1 + slope**2) / 1.15


def lap_factor(lap: float, bar: float, fy: float, fc: float, *, plain: bool) -> float:
    """On θum: lo·1.05·√fc/(db·fy) ≤ 1; with plain hooked bars, 0.02·(10 + min(40, lo/db)).

    The first is taken on the whole rotation, and with no help from the hoops.

    Source: A.3.2.2. Recalled.
    """
    return (
        0.02 * (10 + min(40, lap / bar)) if plain else min(lap * 1.05 * fc**0.5 / (bar * fy), 1.0)
    )
