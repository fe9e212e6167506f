"""JBDPA's guidelines for the seismic retrofit of existing RC buildings (耐震改修設計指針)."""

import math
from collections.abc import Iterator

ALLOWED_SLIP = 2.0
"""In mm, of the joint of an outside frame, as Takase quotes it."""
MOST_BRACE_SLENDERNESS = 58.0
"""Recalled."""
OUTSIDE_ANCHOR_SHARE, ADDED_WING_SHARE = 0.7, 0.8
"""Recalled: of Qa, for an outside frame to keep to that slip; and of the strength of a column
with wing walls, where those are added."""
CONE_FACTOR = 0.23
"""The stress on the projected area of an anchor's cone, over √fc."""
MOST_ANCHOR_STRESS = 294.0
"""Recalled: Qa over the anchor's area, in MPa."""
FIBRE_STRAIN, MOST_FIBRE_STRESS, MOST_STEEL_RATIO = 0.007, 9.8, 0.012
"""Recalled: a sheet counts up to this strain; with the hoops, up to this pw·σ in MPa; and a steel
jacket up to this pw."""


def anchor_shear_strengths(area: float, fy: float, fc: float, Ec: float) -> dict[str, float]:
    """Qa1 = 0.7·fy·as and Qa2 = 0.4·√(Ec·fc)·as, of one bonded anchor. Qa is the lesser.

    Source: the guidelines, as in Takase's eq. 19 to 21. Checked.
    """
    return {"steel": 0.7 * fy * area, "bearing": 0.4 * math.sqrt(Ec * fc) * area}


def anchor_tension_strengths(
    diameter: float, area: float, fy: float, fc: float, length: float, cone: float | None = None
) -> dict[str, float]:
    """Ta1 = fy·as, Ta2 = 0.23·√fc·Ac and Ta3 = 10·√(fc/21)·π·da·le, of one bonded anchor.

    le is the effective ``length``. ``cone`` is Ac, if that is not a lone anchor's π·le·(le + da).

    Source: the guidelines. Checked, but for the bond's 10, which is recalled and was seen as 9.8.
    """
    return {
        "yield": fy * area,
        "cone": CONE_FACTOR * math.sqrt(fc) * (cone or math.pi * length * (length + diameter)),
        "bond": 10 * math.sqrt(fc / 21) * math.pi * diameter * length,
    }


def stud_shank_strength(area: float, fu: float) -> float:
    """q = 0.64·fu·as with fu ≤ 400, of a headed stud in shear.

    Source: the guidelines. Recalled.
    """
    return 0.64 * min(fu, 400.0) * area


def punching_factor(level: str) -> float:
    """K in pQc = K·τ0·b·D: 0.34/(0.52 + a/D) for design, 0.58/(0.76 + a/D) as a mean; a/D = 1/3.

    Source: the guidelines. Recalled.
    """
    return 0.58 / (0.76 + 1 / 3) if level == "mean" else 0.34 / (0.52 + 1 / 3)


def punching_stress(clamping: float, fc: float) -> tuple[float, float]:
    """τ0 = min(0.98 + 0.1·fc + 0.85·σ, 0.22·fc + 0.49·σ) with 0 ≤ σ ≤ 0.66·fc, and its slope.

    σ is the ``clamping`` pg·fy + σ0. The guidelines' own switch between the two lines leaves a
    small jump, so the lesser is taken.

    Source: the guidelines. Recalled.
    """
    within = 1.0 if 0 < clamping < 0.66 * fc else 0.0
    clamping = min(max(clamping, 0.0), 0.66 * fc)
    low, high = 0.98 + 0.1 * fc + 0.85 * clamping, 0.22 * fc + 0.49 * clamping
    return (low, 0.85 * within) if low < high else (high, 0.49 * within)


def added_wall_stress(bar_ratio: float, fy: float, fc: float) -> float:
    """max(pw·fy, fc/20 + 0.5·pw·fy) with pw ≤ 0.012, the shear strength of an added panel.

    Source: the guidelines, as in Iso and Ogawa's eq. 3. Checked.
    """
    steel = min(bar_ratio, 0.012) * fy
    return max(steel, fc / 20 + steel / 2)


def fibre_sheet_stress(modulus: float, strength: float) -> float:
    """What a sheet counts at: a strain of 0.007, and at most two thirds of its strength.

    Source: the guidelines for continuous fibre. Recalled.
    """
    return min(FIBRE_STRAIN * modulus, 2 / 3 * strength)


def anchor_detailing_faults(
    diameter: float, pitch: float, rows: float, width: float, embedment: float
) -> Iterator[str]:
    """Anchors are 13 to 22 mm, 7.5·da to 300 mm apart, 2.5·da from edges, and 7 or 10·da deep.

    Source: the guidelines. Recalled.
    """
    needed = (5 + 5.5 * max(rows - 1, 0)) * diameter
    if not 13 <= diameter <= 22:
        yield "the anchors' diameter is outside 13 to 22 mm"
    if pitch < 7.5 * diameter:
        yield f"the anchors' pitch is under 7.5 diameters, {7.5 * diameter:g} mm"
    if pitch > 300:
        yield "the anchors' pitch is over 300 mm"
    if width < needed:
        yield f"the rows and edge distances need a width of {needed:g} mm"
    if embedment < 8 * diameter:
        yield "the effective embedment is under 7 diameters, so Qa does not hold"
    if embedment < 11 * diameter:
        yield "the effective embedment is under the 10 diameters that yield in tension needs"


def stud_detailing_faults(diameter: float, pitch: float, mortar_fc: float) -> Iterator[str]:
    """Studs are 16 or 19 mm, at most 250 mm apart, in mortar of 30 MPa or more.

    Source: the guidelines. Recalled.
    """
    if diameter not in (16, 19):
        yield "the studs are neither 16 nor 19 mm"
    if pitch > 250:
        yield "the studs' pitch is over 250 mm"
    if mortar_fc < 30:
        yield f"the mortar, at {mortar_fc:.1f} MPa, is under 30"


def wall_detailing_faults(
    thickness: float, bar_ratios: list[float], column_width: float, beam_width: float
) -> Iterator[str]:
    """An added wall is from 150 mm and b/4 to the beam's width thick, with 0.25 to 1.2 % of bars.

    Source: the guidelines. Recalled.
    """
    if thickness < 150:
        yield "the wall is thinner than 150 mm"
    if not all(0.0025 <= ratio <= 0.012 for ratio in bar_ratios):
        yield "its bars are outside 0.25 to 1.2 %"
    if thickness < column_width / 4:
        yield "it is under a quarter of the column's width"
    if thickness > beam_width:
        yield "it is thicker than the beam is wide"


def braced_bay_ductility_index(joint_margin: float) -> float:
    """F = 2 where the braces or overall bending govern, 1.5 if the joint has under 1.1 times that
    strength, and 1 where the joint slips.

    Source: the guidelines. Recalled.
    """
    return 2.0 if joint_margin >= 1.1 else 1.5 if joint_margin >= 1 else 1.0
