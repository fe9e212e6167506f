"""From a joint as described to the laws on each of its faces, with their warnings."""

import math
from typing import NamedTuple

from ...elements.members.shapes import bar_area, bar_diameter
from ...fem.errors import ModelError
from ...materials.joints.anchors import (
    SHEAR_LEFT_AT_YIELD,
    STRETCHED_DIAMETERS,
    Dowels,
    HeadedStuds,
    cone_area,
)
from ...materials.joints.chipping import (
    TESTED_FC,
    TESTED_RATIO,
    USEFUL_DEPTH,
    Interlock,
    chipping_lower_bound,
    chipping_qs2,
    cone_bearing_area,
)
from ...materials.joints.contact import (
    BOND_HOLDS_TO,
    BOND_LOST_AT,
    Contact,
    Friction,
    ShearSpring,
    Tie,
)
from ...materials.joints.dowel import DowelSide
from ...materials.law import Law
from ...standards.aci318 import pry_out_strength
from ...standards.aij import stud_bearing_strength
from ...standards.retrofit_guideline import (
    anchor_shear_strengths,
    anchor_tension_strengths,
    stud_shank_strength,
)
from ..description.joints import RIGID, Anchors, Chipping, Joint, Studs
from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..description.sections import ElasticSection, RCSection, SteelSection, depth_of
from .detailing import joint_detailing
from .notes import Notes

RIGID_STIFFNESS = 1e4
"""MPa/mm: about 2 mm of concrete."""
_STICK_OVER_CONTACT = 1 / 2.4


class Substrate(NamedTuple):
    """The old side of a joint."""

    modulus: float
    depth: float
    """From the member's axis to its face."""
    concrete: ConcreteMaterial | None
    width: float = math.inf
    """Across the frame. A rigid block has no edges and no back."""

    @property
    def back(self) -> float:
        """How far the old concrete goes on behind the face."""
        return 2 * self.depth if self.width < math.inf else math.inf


class JointFaces(NamedTuple):
    """The laws of a joint. ``steel`` is empty unless that face can slip."""

    width: float
    thickness: float
    concrete: dict[str, Law]
    steel: dict[str, Law]
    name: str
    substrate: Substrate


def is_rigid(model: Model, name: str) -> bool:
    """Whether a joint neither opens nor slips."""
    return name.lower() == RIGID or model.joints[name].rigid


def thickness_of(model: Model, name: str) -> float:
    """The gap that a joint fills."""
    return 0.0 if name.lower() == RIGID else model.joints[name].thickness


def density(joint: Joint, bars: Studs) -> float:
    """Anchors or studs per mm² of joint."""
    return bars.rows / (bars.spacing * joint.width)


def stud_strengths(model: Model, joint: Joint) -> dict[str, float]:
    """One stud's strengths."""
    assert joint.studs
    grout, fu = concrete_of(model, joint.grout), steel_of(model, joint.studs.steel).ultimate
    area = bar_area(joint.studs.size)
    return {
        "steel": stud_shank_strength(area, fu),
        "bearing": stud_bearing_strength(area, grout.fc, grout.modulus),
    }


def effective_joint(joint: Joint, old: Substrate) -> Joint:
    """A joint less whatever of it is wider than the old member, or comes out of its back."""
    changes: dict[str, object] = {"width": min(joint.width, old.width)}
    if anchors := joint.anchors:
        changes["anchors"] = anchors.model_copy(
            update={"embedment": min(anchors.embedment, old.back)}
        )
    return joint.model_copy(update=changes)


def anchor_strengths(model: Model, joint: Joint, old: Substrate) -> dict[str, float]:
    """One anchor's strengths in tension, among its neighbours and between the member's edges.

    The last diameter of its embedment does not count, and the rows are spread evenly.
    """
    anchors = joint.anchors
    assert anchors and old.concrete
    diameter, fy = bar_diameter(anchors.size), steel_of(model, anchors.steel).fy
    length, count = max(anchors.embedment - diameter, diameter), max(round(anchors.rows), 1)
    rows = [joint.width * ((k + 0.5) / count - 0.5) for k in range(count)]
    cone = cone_area(diameter, length, anchors.spacing * count / anchors.rows, rows, old.width)
    return anchor_tension_strengths(
        diameter, bar_area(anchors.size), fy, old.concrete.fc, length, cone
    )


def anchor_shear(
    model: Model, size: str | float, steel: str, old: ConcreteMaterial
) -> dict[str, float]:
    """One lone anchor's Qa1 and Qa2."""
    return anchor_shear_strengths(bar_area(size), steel_of(model, steel).fy, old.fc, old.modulus)


def bearing_ratio(key_path: str, chipping: Chipping) -> float:
    """The bearing area over the joint's area, crediting nothing beyond what was tested."""
    if chipping.scan:
        raise ModelError(f"{key_path}.chipping.scan: files are read by retrofem.app.load_model")
    credited = min(chipping.ratio, TESTED_RATIO[1])
    if chipping.bearing_ratio is not None:
        return chipping.bearing_ratio * (credited / chipping.ratio if chipping.ratio else 0.0)
    return cone_bearing_area(credited, min(chipping.depth, USEFUL_DEPTH), 1.0)


class JointLaws:
    """Chooses the laws of a model's joints, and notes what they assume."""

    def __init__(self, model: Model, notes: Notes) -> None:
        self.model, self.notes = model, notes
        self._built: dict[tuple[str, float, float, float, int], JointFaces] = {}

    def faces(self, name: str, old: Substrate, rigid_width: float) -> JointFaces:
        """The laws of the joint ``name`` on one substrate."""
        if is_rigid(self.model, name):
            tie = Tie(RIGID_STIFFNESS, RIGID_STIFFNESS)
            return JointFaces(
                rigid_width, thickness_of(self.model, name), {"tie": tie}, {}, name, old
            )
        key = name, old.modulus, old.depth, old.width, id(old.concrete)
        if key not in self._built:
            joint = self.model.joints[name]
            for fault in joint_detailing(self.model, joint, old.width, old.back):
                self.notes.warn(f"joints.{name}: {fault}")
            self._built[key] = self._faces(name, effective_joint(joint, old), old)
        return self._built[key]

    def _faces(self, name: str, joint: Joint, old: Substrate) -> JointFaces:
        model, key_path = self.model, f"joints.{name}"
        grout = concrete_of(model, joint.grout)
        normal = joint.stiffness_factor / (
            joint.thickness / grout.modulus + old.depth / old.modulus
        )
        self.notes.assume(
            "A joint's stiffness is its grout's in series with half the old member's depth."
        )
        concrete: dict[str, Law] = {"contact": Contact(normal)}
        steel: dict[str, Law] = {}

        if joint.studs:
            self.notes.assume(
                "Studs have a recalled strength; half of it at 0.25 mm and all at 3 mm."
            )
            steel["studs"] = HeadedStuds(
                min(stud_strengths(model, joint).values()) * density(joint, joint.studs)
            )
        if friction := joint.friction:
            self._note_friction(key_path, joint)
            flats = 1 - (joint.chipping.ratio if joint.chipping else 0.0)
            stick = normal * _STICK_OVER_CONTACT
            concrete["friction"] = Friction(
                flats * friction.mu, normal, stick, flats * friction.bond
            )
            if joint.studs:
                steel["friction"] = Friction(friction.mu, normal, stick, friction.bond)
        if joint.chipping or joint.anchors:
            if old.concrete is None:
                raise ModelError(
                    f"{key_path}: chipping and anchors need a member of reinforced concrete"
                )
            if (chipping := joint.chipping) and (share := bearing_ratio(key_path, chipping)):
                concrete["chipping"] = self._interlock(key_path, chipping, old.concrete.fc, share)
            if joint.anchors:
                concrete["anchors"] = self._dowels(key_path, joint, joint.anchors, old)
        if spring := joint.spring:
            strength = float(spring.strength)
            concrete["spring"] = ShearSpring(
                strength / spring.yield_slip, strength, spring.hardening
            )
        for number, plug_in in enumerate(joint.laws, 1):
            label = f"{plug_in.name} {number}" if plug_in.name in concrete else plug_in.name
            concrete[label] = plug_in.build(2)
        return JointFaces(joint.width, joint.thickness, concrete, steel, name, old)

    def _note_friction(self, key_path: str, joint: Joint) -> None:
        assert joint.friction
        if "mu" not in joint.friction.model_fields_set:
            self.notes.assume(
                f"{key_path}.friction: mu = {joint.friction.mu}, after Rabbat and Russell."
            )
        self.notes.warn_outside(f"{key_path}.friction: mu", joint.friction.mu, (0.57, 1.17))
        if joint.friction.bond:
            self.notes.warn_outside(
                f"{key_path}.friction: bond", joint.friction.bond, (0.3, 0.4), " MPa"
            )
            self.notes.assume(
                f"Bond fades between {BOND_HOLDS_TO} and {BOND_LOST_AT} mm of slip and opening."
            )

    def _interlock(self, key_path: str, chipping: Chipping, fc: float, share: float) -> Law:
        key_path += ".chipping"
        above = chipping.ratio > TESTED_RATIO[1]
        remark = "; the excess gets no credit, and from 0.5 the surface shears off" if above else ""
        self.notes.warn_outside(f"{key_path}: ratio", chipping.ratio, TESTED_RATIO, remark)
        self.notes.warn_outside(f"{key_path}: the old concrete's fc", fc, TESTED_FC, " MPa")
        if chipping.depth > USEFUL_DEPTH:
            self.notes.warn(
                f"{key_path}: a depth over {USEFUL_DEPTH:g} mm "
                "gave no more strength in tests, and gets no credit."
            )
        self.notes.assume(
            f"{key_path}: peak_slip = {chipping.peak_slip:g} mm, "
            f"residual = {chipping.residual:g} from "
            f"residual_slip = {chipping.residual_slip:g} mm, no dilatancy, and a bearing area that "
            f"fades over an opening of depth = {chipping.depth:g} mm."
        )
        formula = chipping_qs2 if self.model.analysis.strength == "mean" else chipping_lower_bound
        slips = chipping.peak_slip, chipping.residual_slip
        return Interlock(formula(fc, share), chipping.depth, *slips, chipping.residual)

    def dowel_sides(
        self, key_path: str, size: str | float, steel: str, *concretes: ConcreteMaterial
    ) -> list[DowelSide]:
        """A bar in the old concrete and in the new, with a warning if outside Takase's study."""
        bar, diameter = steel_of(self.model, steel), bar_diameter(size)
        self.notes.warn_outside(
            f"{key_path}: the diameter",
            diameter,
            (16, 19),
            " mm (the paper also computes 10 to 22)",
        )
        self.notes.warn_outside(
            f"{key_path}: the old concrete's fc",
            concretes[0].fc,
            (14.7, 30.4),
            " MPa (the paper also computes 12)",
        )
        if concretes[1].fc > 75:
            self.notes.warn(
                f"{key_path}: the mortar's fc is outside the 12 to 75 MPa that the paper computes."
            )
        self.notes.assume(
            "Anchors unload stiffly, and reload across half their permanent slip on bending alone."
        )
        return [DowelSide(diameter, bar.fy, side.fc, side.modulus, bar.E) for side in concretes]

    def _dowels(self, key_path: str, joint: Joint, anchors: Anchors, old: Substrate) -> Law:
        assert old.concrete
        model, key_path = self.model, f"{key_path}.anchors"
        grout = concrete_of(model, joint.grout)
        sides = self.dowel_sides(key_path, anchors.size, anchors.steel, old.concrete, grout)
        if anchors.embedment < 8 * sides[0].diameter:
            self.notes.warn(
                f"{key_path}: the embedment is under the 8 diameters that the dowel law presumes."
            )
        strengths = anchor_strengths(model, joint, old)
        pullout, yields = min(strengths["cone"], strengths["bond"]), strengths["yield"]
        if studs := joint.studs:
            for_each_anchor = density(joint, studs) / density(joint, anchors)
            yields = min(
                yields, for_each_anchor * bar_area(studs.size) * steel_of(model, studs.steel).fy
            )
        lone = min(anchor_shear(model, anchors.size, anchors.steel, old.concrete).values())
        share = min(pry_out_strength(strengths["cone"]) / lone, 1.0)
        if share < 1:
            self.notes.warn(
                f"{key_path}: they share their concrete, which leaves each {share:.0%} of its "
                "shear."
            )
        self.notes.assume(
            f"Anchors stretch over {STRETCHED_DIAMETERS:g} diameters, up to the least of "
            "yield, cone and bond; a cone or bond failure fades over one diameter. Tension T "
            f"scales their shear by sqrt(1 − (T/Ty)²) ≥ {SHEAR_LEFT_AT_YIELD}."
        )
        self.notes.assume(
            "A joint is centred on its member, with its rows of anchors spread evenly. Their cones "
            "overlap and meet the member's edges, and Qa is at most twice the cone's strength."
        )
        return Dowels(
            sides[0], sides[1], density(joint, anchors), yields, pullout, shear_share=share
        )


def substrate_of(model: Model, name: str) -> Substrate:
    """What a member of this section offers a joint."""
    section = model.sections[name]
    match section:
        case RCSection():
            concrete = concrete_of(model, section.concrete)
            return Substrate(concrete.modulus, section.depth / 2, concrete, section.width)
        case SteelSection():
            return Substrate(steel_of(model, section.steel).E, section.depth / 2, None)
        case ElasticSection():
            return Substrate(section.E, depth_of(section) / 2, None)
    raise ModelError(f"sections.{name}: a joint cannot bear on a wall section")
