"""The strength of a joint between old and new."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..description.joints import Joint, Studs
from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..elements.members.shapes import bar_area, bar_diameter
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.anchors import anchor_shear, anchor_strengths, density
from ..laws.detailing import joint_detailing
from ..laws.joints import bearing_ratio, effective_joint, friction_coefficients, stud_strengths
from ..laws.substrates import Substrate
from ..materials.joints.chipping import chipping_lower_bound, chipping_qs1, chipping_qs2
from ..standards.aci318 import pry_out_strength
from ..standards.retrofit_guideline import CONE_FACTOR, MOST_ANCHOR_STRESS, OUTSIDE_ANCHOR_SHARE
from .capacity import Capacity
from .working import ASSUMED, CHECKED, Working

PRESTRESS_SHARE = 0.8
"""How much of the rods' force Kaneda counts as clamping."""
_FORMULAS = {
    "friction": "μj·Nj",
    "chipping": "17·fco^0.25·Ab",
    "spring": "τj·Aj",
    "anchors": "na·Qa",
}
_MEAN_CHIPPING = "21.8·fco^0.26·Ab"
_UNCOUNTED_LAWS = Remark("Plug-in laws have no hand formula, and are not counted.")


class JointEdge(NamedTuple):
    """A length of joint on an old member."""

    place: Place
    joint: Joint
    substrate: Substrate
    length: float
    is_upright: bool = False

    @property
    def effective(self) -> Joint:
        return effective_joint(self.joint, self.substrate)


@dataclass(frozen=True)
class JointCapacity(Capacity):
    anchored: float = 0.0
    """Its strength without friction and chipping, which the guideline does not count."""


def mattock_stress(clamping: float, fc: float) -> float:
    """Shear transfer under ``clamping`` = p·fy + σn, for monotonic load."""
    return min(1.4 + 0.8 * clamping, 0.3 * fc)


def friction_implied(
    peak: float, punching: float, column: float, beam: float, prestress: float
) -> float:
    """The μ at which Kaneda's Qu = Qj + pQc + Qc2 equals a measured ``peak``."""
    return (peak - punching - column) / (beam + PRESTRESS_SHARE * prestress)


def whole_count(bars: Studs, length: float) -> int:
    """The anchors or studs that fit along a joint."""
    in_a_row = math.floor(length / bars.spacing + 1e-9)
    return max(math.floor(bars.rows * in_a_row + 1e-9), 1)


def anchors_needed(model: Model, edge: JointEdge, shear: float) -> int | None:
    """The fewest that carry a ``shear`` alone; None if their cones fill the member first."""
    joint = edge.effective
    anchors = joint.anchors
    assert anchors
    most = anchors.rows * edge.length / (2 * bar_diameter(anchors.size))
    fewest = max(math.ceil(shear / _lone_anchor(model, joint, edge.substrate)), 1)
    for count in range(fewest, int(most) + 1):
        closer = anchors.model_copy(update={"spacing": anchors.rows * edge.length / count})
        crowded = joint.model_copy(update={"anchors": closer})
        if count * _work_one_anchor(Working(), model, crowded, edge.substrate) >= shear:
            return count
    return None


def joint_capacity(
    model: Model, edge: JointEdge, clamping: float, level: str, *, holds_steel: bool = False
) -> JointCapacity:
    """The strongest single mechanism, since they peak at different slips; studs can cap it."""
    joint, old, work = edge.effective, edge.substrate.concrete, Working()
    assert old
    area = edge.length * joint.width
    work.term("N, clamping force", clamping, source="given, or Kaneda eq. 5 and 6")
    mu, mu_on_steel = friction_coefficients(
        model, joint, edge.substrate, level, holds_steel=holds_steel
    )
    work.given(μj=mu, μs=mu_on_steel, Nj=clamping, Aj=area, fco=old.fc)
    mechanisms = {"friction": work.term("friction, mu N", mu * clamping, source="Kaneda eq. 5")}
    if joint.chipping:
        bearing_area = bearing_ratio(str(edge.place), joint.chipping) * area
        mechanisms["chipping"] = _list_chipping(work, old, bearing_area, level)
    if joint.spring:
        work.given(τj=float(joint.spring.strength))
        mechanisms["spring"] = work.term("spring", work["τj"] * area, source="given")
    bar_stress = 0.0
    if joint.anchors:
        mechanisms["anchors"] = _work_anchors(work, model, joint, edge)
        bar_stress = density(joint, joint.anchors) * work["fya"] * work["aa"]
    studs = _work_studs(work, model, joint, edge.length) if joint.studs else math.inf
    # The guideline counts studs alone against anchors. Otherwise the steel face also rubs.
    on_steel = dict.fromkeys(mechanisms, studs + mu_on_steel * clamping)
    if level == "design":
        on_steel["anchors"] = studs
    strongest = max(mechanisms, key=lambda name: min(mechanisms[name], on_steel[name]))
    force = min(mechanisms[strongest], on_steel[strongest])
    governs = "studs" if force < mechanisms[strongest] else strongest
    formula = _MEAN_CHIPPING if (strongest, level) == ("chipping", "mean") else _FORMULAS[strongest]
    if strongest == "anchors" and level == "design":
        work.step("Qj", f"min({formula}, ns·qs)" if joint.studs else formula, force, "kN")
    else:
        formula = f"min({formula}, ns·qs + μs·Nj)" if joint.studs else formula
        note = Remark("by its {what}", what=Remark(governs))
        work.step("Qj", formula, force, "kN", ASSUMED, note)
    mattock = mattock_stress(bar_stress + clamping / area, old.fc) * area
    work.term("Mattock, to compare; 20 to 40 % less under cycles", mattock, source="Kaneda eq. 1")
    work.term("Saito, to compare", 0.8 * clamping, source="Kaneda eq. 2")
    warnings = list(joint_detailing(model, edge.joint, edge.substrate.width, edge.substrate.back))
    if joint.laws:
        warnings.append(_UNCOUNTED_LAWS)
    anchored = min(max(mechanisms.get(name, 0.0) for name in ("anchors", "spring")), studs)
    return JointCapacity(
        edge.place, {governs: force}, work, warnings=tuple(warnings), anchored=anchored
    )


def eccentric_joint_capacity(model: Model, edge: JointEdge, eccentricity: float) -> Capacity:
    """Of an outside frame. Only its anchors count. They hold the moment Q·e at a lever of L/2,
    and share their strength between shear and tension in a straight line."""
    joint, work = edge.effective, Working()
    _work_anchors(work, model, joint, edge)
    pull = _work_pull(work, model, edge)
    work.given(e=eccentricity, L=edge.length)
    shear = work.step("Qao", "0.7·Qa", OUTSIDE_ANCHOR_SHARE * work["Qa"], "kN")
    shear /= 1 + 2 * shear * eccentricity / (edge.length * pull)
    work.step("Qa′", "Qao/(1 + 2·Qao·e/(L·Ta))", shear, "kN", ASSUMED)
    modes = {"anchors": work["na"] * shear}
    if joint.studs:
        modes["studs"] = _work_studs(work, model, joint, edge.length)
    work.step("Qj", "min(na·Qa′, ns·qs)" if joint.studs else "na·Qa′", min(modes.values()), "kN")
    return Capacity(edge.place, modes, work)


def anchors_pull(model: Model, edge: JointEdge) -> float:
    """The tension that all the anchors along an edge can hold."""
    if not (edge.joint.anchors and edge.substrate.concrete):
        return 0.0
    one = min(anchor_strengths(model, edge.effective, edge.substrate).values())
    return one * whole_count(edge.joint.anchors, edge.length)


def _work_pull(work: Working, model: Model, edge: JointEdge) -> float:
    """Ta, of one anchor among its neighbours. It goes on from the working of Qa."""
    anchors = edge.effective.anchors
    assert anchors
    pulls = anchor_strengths(model, edge.effective, edge.substrate)
    diameter = bar_diameter(anchors.size)
    work.given(da=diameter, le=max(anchors.embedment - diameter, diameter))
    if "Ta2" not in work.values:
        _work_cone(work, pulls["cone"])
    return work.step("Ta", "min(fya·aa, Ta2, 10·√(fco/21)·π·da·le)", min(pulls.values()), "kN")


def _work_cone(work: Working, strength: float) -> None:
    work.given(Ac=strength / (CONE_FACTOR * math.sqrt(work["fco"])))
    work.step("Ta2", "0.23·√(fco)·Ac", strength, "kN", CHECKED, "one anchor's share of the cones")


def _list_chipping(work: Working, old: ConcreteMaterial, bearing_area: float, level: str) -> float:
    work.given(Ab=bearing_area)
    work.term("Qs1, chipping", chipping_qs1(old.fc, old.modulus, bearing_area), source="Musha")
    mean = work.term("Qs2, chipping, mean", chipping_qs2(old.fc, bearing_area), source="Musha")
    lower_bound = chipping_lower_bound(old.fc, bearing_area)
    work.term("qs, chipping, lower bound", lower_bound, source="Musha")
    return mean if level == "mean" else lower_bound


def _work_anchors(work: Working, model: Model, joint: Joint, edge: JointEdge) -> float:
    assert joint.anchors
    count = whole_count(joint.anchors, edge.length)
    work.given(na=count)
    total = count * _work_one_anchor(work, model, joint, edge.substrate)
    return work.term(Remark("anchors, {n} of them", n=count), total, source="Takase eq. 19")


def _lone_anchor(model: Model, joint: Joint, substrate: Substrate) -> float:
    assert joint.anchors and substrate.concrete
    shears = anchor_shear(model, joint.anchors.size, joint.anchors.steel, substrate.concrete)
    return min(*shears.values(), MOST_ANCHOR_STRESS * bar_area(joint.anchors.size))


def _work_one_anchor(work: Working, model: Model, joint: Joint, substrate: Substrate) -> float:
    """Qa, among its neighbours."""
    anchors, old = joint.anchors, substrate.concrete
    assert anchors and old
    work.given(aa=bar_area(anchors.size), fya=steel_of(model, anchors.steel).fy)
    work.given(Ec=old.modulus, fco=old.fc)
    shears = anchor_shear(model, anchors.size, anchors.steel, old)
    work.term("Qa1, one anchor, steel", shears["steel"], source="Takase eq. 20, 21")
    work.term("Qa2, one anchor, bearing", shears["bearing"], source="Takase eq. 20, 21")
    pulls = anchor_strengths(model, joint, substrate)
    work.term("Ta1, one anchor in tension, yield", pulls["yield"], source="a supplier's guide")
    work.term("Ta2, one anchor in tension, cone", pulls["cone"], source="a supplier's guide")
    work.term("Ta3, one anchor in tension, bond", pulls["bond"], source="coefficient recalled")
    pry_out = pry_out_strength(pulls["cone"])
    work.term("one anchor of the group, pry-out", pry_out, source="ACI 318, recalled")
    shear = _lone_anchor(model, joint, substrate)
    formula = "min(0.7·fya, 0.4·√(Ec·fco), 294)·aa"
    if pry_out < shear:
        _work_cone(work, pulls["cone"])
        shear, formula = pry_out, f"min({formula}, 2·Ta2)"
    return work.step("Qa", formula, shear, "kN", CHECKED)


def _work_studs(work: Working, model: Model, joint: Joint, length: float) -> float:
    assert joint.studs
    count = whole_count(joint.studs, length)
    grout, steel = concrete_of(model, joint.grout), steel_of(model, joint.studs.steel)
    work.given(ns=count, ast=bar_area(joint.studs.size), fus=steel.ultimate)
    work.given(fcg=grout.fc, Eg=grout.modulus)
    formula = "min(0.64·min(fus, 400), 0.5·min(√(fcg·Eg), 900))·ast"
    one = work.step(
        "qs", formula, min(stud_strengths(model, joint).values()), "kN", note="one stud"
    )
    return work.term(Remark("studs, {n} of them", n=count), count * one)
