"""The strength of a joint."""

import math

from ..description.joints import Joint, Studs
from ..description.materials import ConcreteMaterial
from ..description.model import Model
from ..elements.members.shapes import bar_diameter
from ..elements.places import Place
from ..laws.anchors import anchor_shear, anchor_strengths, density
from ..laws.detailing import joint_detailing
from ..laws.joints import bearing_ratio, effective_joint, friction_coefficients, stud_strengths
from ..laws.substrates import Substrate
from ..materials.joints.chipping import chipping_lower_bound, chipping_qs1, chipping_qs2
from ..standards.aci318 import pry_out_strength
from .terms import RECALLED, Strength, show

PRESTRESS_SHARE = 0.8
"""How much of the rods' force Kaneda counts as clamping."""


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
    return max(math.floor(bars.rows * math.floor(length / bars.spacing + 1e-9) + 1e-9), 1)


def anchors_needed(
    model: Model, joint: Joint, substrate: Substrate, length: float, shear: float
) -> int | None:
    """The fewest that carry a ``shear`` alone; None if their cones fill the member first."""
    joint = effective_joint(joint, substrate)
    assert joint.anchors and substrate.concrete
    anchors = joint.anchors
    lone = min(anchor_shear(model, anchors.size, anchors.steel, substrate.concrete).values())
    most = anchors.rows * length / (2 * bar_diameter(anchors.size))
    for count in range(max(math.ceil(shear / lone), 1), int(most) + 1):
        closer = anchors.model_copy(update={"spacing": anchors.rows * length / count})
        cone = anchor_strengths(model, joint.model_copy(update={"anchors": closer}), substrate)[
            "cone"
        ]
        if count * min(lone, pry_out_strength(cone)) >= shear:
            return count
    return None


def joint_strength(
    model: Model,
    place: Place,
    joint: Joint,
    substrate: Substrate,
    length: float,
    clamping: float,
    level: str,
    *,
    holds_steel: bool = False,
) -> Strength:
    """The strongest single mechanism, since they peak at different slips; studs can cap it."""
    result = Strength.at(place)
    result.warnings += joint_detailing(model, joint, substrate.width, substrate.back)
    joint, old = effective_joint(joint, substrate), substrate.concrete
    assert old
    area = length * joint.width
    show(result, "N, clamping force", clamping, "given, or Kaneda eq. 5 and 6")
    mu, mu_on_steel = friction_coefficients(model, joint, substrate, level, holds_steel=holds_steel)
    modes = {"friction": show(result, "friction, mu N", mu * clamping, "Kaneda eq. 5")}
    if joint.chipping:
        bearing = bearing_ratio(str(place), joint.chipping) * area
        modes["chipping"] = _chipping(result, old, bearing, level)
    if joint.spring:
        modes["spring"] = show(result, "spring", float(joint.spring.strength) * area, "given")
    bar_stress = 0.0
    if anchors := joint.anchors:
        modes["anchors"] = _anchors(result, model, joint, substrate, length)
        bar_stress = density(joint, anchors) * anchor_strengths(model, joint, substrate)["yield"]
    result.governs = max(modes, key=lambda mode: modes[mode])
    force = modes[result.governs]
    if joint.studs:
        count, each = whole_count(joint.studs, length), min(stud_strengths(model, joint).values())
        on_steel = show(result, f"studs, {count} of them", count * each, RECALLED)
        on_steel += mu_on_steel * clamping
        if on_steel < force:
            result.governs, force = "studs", on_steel
    mattock = mattock_stress(bar_stress + clamping / area, old.fc) * area
    show(result, "Mattock, to compare; 20 to 40 % less under cycles", mattock, "Kaneda eq. 1")
    show(result, "Saito, to compare", 0.8 * clamping, "Kaneda eq. 2")
    result.kN = force / 1e3
    if joint.laws:
        result.warnings.append("Plug-in laws have no hand formula, and are not counted.")
    return result


def _chipping(result: Strength, old: ConcreteMaterial, bearing_area: float, level: str) -> float:
    show(result, "Qs1, chipping", chipping_qs1(old.fc, old.modulus, bearing_area), "Musha")
    mean, lower = chipping_qs2(old.fc, bearing_area), chipping_lower_bound(old.fc, bearing_area)
    show(result, "Qs2, chipping, mean", mean, "Musha")
    show(result, "qs, chipping, lower bound", lower, "Musha")
    return mean if level == "mean" else lower


def _anchors(
    result: Strength, model: Model, joint: Joint, substrate: Substrate, length: float
) -> float:
    anchors = joint.anchors
    assert anchors and substrate.concrete
    shears = anchor_shear(model, anchors.size, anchors.steel, substrate.concrete)
    for number, (mode, force) in enumerate(shears.items(), 1):
        show(result, f"Qa{number}, one anchor, {mode}", force, "Takase eq. 20, 21")
    tensions = anchor_strengths(model, joint, substrate)
    for number, (mode, force) in enumerate(tensions.items(), 1):
        source = f"coefficient {RECALLED}" if mode == "bond" else "a supplier's guide"
        show(result, f"Ta{number}, one anchor in tension, {mode}", force, source)
    pry_out = pry_out_strength(tensions["cone"])
    show(result, "one anchor of the group, pry-out", pry_out, f"ACI 318, {RECALLED}")
    count, each = whole_count(anchors, length), min(pry_out, *shears.values())
    return show(result, f"anchors, {count} of them", count * each, "Takase eq. 19")
