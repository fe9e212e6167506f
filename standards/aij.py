"""The Architectural Institute of Japan's standards and guidelines."""

import math

ARAKAWA_COEFFICIENT = {"mean": 0.068, "design": 0.053}


def concrete_modulus(fc: float) -> float:
    """Ec = 21,000·√(fc/20), of normal-weight concrete.

    Source: AIJ's RC standard. Checked against Takase's table of anchor strengths.
    """
    return 21_000 * math.sqrt(fc / 20)


def arakawa_concrete_factor(tension_percent: float, fc: float, level: str) -> float:
    """k·pt^0.23·(fc + 18) in Arakawa's formula, with k = 0.068 as a mean and 0.053 for design.

    Source: Arakawa. Checked.
    """
    return float(ARAKAWA_COEFFICIENT[level] * tension_percent**0.23 * (fc + 18))


def arakawa_hoop_stress(hoop_stress: float) -> float:
    """0.85·√(pw·fwy) in Arakawa's formula.

    Source: Arakawa. Checked.
    """
    return 0.85 * math.sqrt(hoop_stress)


def arakawa_shear_stress(
    tension_percent: float,
    fc: float,
    span_ratio: float,
    hoop_stress: float,
    axial_stress: float,
    level: str,
) -> float:
    """Arakawa's formula: τ = k·pt^0.23·(fc + 18)/(M/Qd + 0.12) + 0.85·√(pw·fwy) + 0.1·σ0.

    pt is the tension steel in percent. The caller bounds M/Qd, pw and σ0, as its standard does.
    The analysis takes the same terms apart, in materials/members/shear.py.

    Source: Arakawa, as in Iso and Ogawa's eq. 1. Checked.
    """
    concrete = arakawa_concrete_factor(tension_percent, fc, level) / (span_ratio + 0.12)
    return concrete + arakawa_hoop_stress(hoop_stress) + 0.1 * axial_stress


def diagonal_cracking_shear(ft: float, area: float) -> float:
    """Qcr = 0.51·ft·b·D/1.5, at which a member with no axial force cracks in shear.

    Source: AIJ's guidelines for ductile RC buildings. Recalled.
    """
    return 0.51 * (ft * area) / 1.5


def beam_column_joint_stress(fc: float, level: str) -> float:
    """Fj = 0.8·fc^0.7, the shear strength of an inner beam-column joint; × 0.85 for design.

    Source: AIJ's guidelines for ductile RC buildings. Recalled.
    """
    return float(0.8 * fc**0.7 * (0.85 if level == "design" else 1.0))


def effective_overhang(gap: float, span: float) -> float:
    """The slab that acts with a beam on one side: (0.5 − 0.6·a/l)·a, or l/10 from a = l/2.

    a is the clear ``gap`` to the next beam, and l the ``span``.

    Source: AIJ's RC standard. Recalled.
    """
    return (0.5 - 0.6 * gap / span) * gap if gap < span / 2 else span / 10


def buckling_stress(fy: float, slenderness: float, E: float = 205_000.0) -> float:
    """fcr = fy·(1 − 0.4·(λ/Λ)²) up to Λ = π·√(E/(0.6·fy)), and then 0.6·fy/(λ/Λ)².

    Source: AIJ's steel standard, without its safety factor. The curve's shape is checked.
    """
    relative = slenderness**2 * 0.6 * fy / (math.pi**2 * E)
    return fy * (1 - 0.4 * relative) if relative <= 1 else 0.6 * fy / relative


def stud_bearing_strength(area: float, fc: float, Ec: float) -> float:
    """q = 0.5·as·√(fc·Ec), with the root at most 900, of the mortar round a headed stud.

    Source: AIJ's guidelines for composite structures. Checked.
    """
    return 0.5 * area * min(math.sqrt(fc * Ec), 900.0)


def welded_brace_length(clear_length: float) -> float:
    """Lk = 0.75·L, of a brace with rigidly welded ends, which may buckle out of its frame's plane.

    Source: AIJ's recommendations for the stability design of steel structures. Recalled.
    """
    return 0.75 * clear_length
