"""The retrofit guideline's strength of a joint's anchors and studs, with its working."""

from ..description.joints import Joint
from ..description.model import Model, steel_of
from ..elements.members.shapes import bar_area, bar_diameter
from ..laws.anchors import anchor_shear, anchor_strengths
from ..laws.joints import stud_strengths
from ..laws.substrates import Substrate
from ..standards.aci318 import pry_out_strength
from ..standards.retrofit_guideline import MOST_ANCHOR_STRESS, OUTSIDE_ANCHOR_SHARE
from .joints import whole_count
from .working import ASSUMED, CHECKED, Working


def work_anchors(
    work: Working,
    model: Model,
    joint: Joint,
    old: Substrate,
    length: float,
    eccentricity: float = 0.0,
) -> float:
    """Qj, of an effective joint with anchors. An outside frame's has an ``eccentricity``."""
    anchors, concrete = joint.anchors, old.concrete
    assert anchors and concrete
    area, count = bar_area(anchors.size), whole_count(anchors, length)
    work.given(na=count, aa=area, fya=steel_of(model, anchors.steel).fy)
    work.given(Ec=concrete.modulus, fco=concrete.fc)
    shears = anchor_shear(model, anchors.size, anchors.steel, concrete)
    each, formula = (
        min(*shears.values(), MOST_ANCHOR_STRESS * area),
        "min(0.7·fya, 0.4·√(Ec·fco), 294)·aa",
    )
    if anchors.embedment < 8 * bar_diameter(anchors.size):  # so short that Qa does not hold
        work.given(Ta2=(cone := anchor_strengths(model, joint, old)["cone"]))
        each, formula = min(each, pry_out_strength(cone)), f"min({formula}, 2·Ta2)"
    work.step("Qa", formula, each, "kN", CHECKED)
    symbol = "Qa"
    if eccentricity:
        pull = min(anchor_strengths(model, joint, old).values())
        symbol, each = "Qa′", _work_eccentric(work, pull, eccentricity, length)
    if not joint.studs:
        return work.step("Qj", f"na·{symbol}", count * each, "kN")
    work.given(ns=(studs := whole_count(joint.studs, length)))
    stud = work.step("qs", "", min(stud_strengths(model, joint).values()), "kN", note="one stud")
    return work.step("Qj", f"min(na·{symbol}, ns·qs)", min(count * each, studs * stud), "kN")


def _work_eccentric(work: Working, pull: float, eccentricity: float, length: float) -> float:
    """The anchors hold the moment Q·e at a lever of L/2, and share their strength in a line."""
    work.given(Ta=pull, e=eccentricity, L=length)
    shear = work.step("Qao", "0.7·Qa", OUTSIDE_ANCHOR_SHARE * work.values["Qa"], "kN")
    left = shear / (1 + 2 * shear * eccentricity / (length * pull))
    return work.step("Qa′", "Qao/(1 + 2·Qao·e/(L·Ta))", left, "kN", ASSUMED)
