"""From a joint as described to the laws on each of its faces, with their warnings."""

from collections.abc import Iterable
from typing import NamedTuple

from ..description.joints import RIGID, Chipping, FrictionTable, Joint
from ..description.model import Model, concrete_of, steel_of
from ..elements.members.shapes import bar_area
from ..elements.remarks import Remark, remark_on
from ..fem.errors import ModelError
from ..materials.joints.anchors import (
    HeadedStuds,
)
from ..materials.joints.chipping import (
    TESTED_FC,
    TESTED_RATIO,
    USEFUL_DEPTH,
    Interlock,
    chipping_lower_bound,
    chipping_qs2,
    cone_bearing_area,
)
from ..materials.joints.contact import (
    BOND_HOLDS_TO,
    BOND_LOST_AT,
    Contact,
    Friction,
    ShearSpring,
    Tie,
)
from ..materials.joints.dilatancy import MC90_DILATION, NO_DILATANCY, Dilatancy
from ..materials.law import Law
from ..standards.aij import stud_bearing_strength
from ..standards.retrofit_guideline import (
    stud_shank_strength,
)
from .anchors import anchor_law, density
from .buildable import unbuildable_joint
from .detailing import joint_detailing
from .notes import Notes
from .substrates import Substrate

RIGID_STIFFNESS = 1e4
"""MPa/mm: about 2 mm of concrete."""
CONCRETE_FRICTION = 0.96
"""The mean of Kaneda's push-offs in which grout slid on concrete."""
FLANK_STRENGTH = 0.25
"""Assumed: over fc, the mean pressure at which the flanks crush and no longer ride up."""
_STICK_OVER_CONTACT = 1 / 2.4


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


def bearing_ratio(key_path: str, chipping: Chipping) -> float:
    """The bearing area over the joint's area, crediting nothing beyond what was tested."""
    if chipping.scan:
        raise ModelError(f"{key_path}.chipping.scan: files are read by retrofem.app.load_model")
    credited = min(chipping.ratio, TESTED_RATIO[1])
    if chipping.bearing_ratio is not None:
        return chipping.bearing_ratio * (credited / chipping.ratio if chipping.ratio else 0.0)
    return cone_bearing_area(credited, min(chipping.depth, USEFUL_DEPTH), 1.0)


def friction_coefficients(
    model: Model, joint: Joint, old: Substrate, level: str, *, holds_steel: bool
) -> tuple[float, float]:
    """On the old member's face, and on the steel that studs are welded to.

    Steel that nothing but friction holds slides on its own face first.
    """
    if not (friction := joint.friction):
        return 0.0, 0.0
    by_face = level == "mean" and model.analysis.friction_by_face
    slides_on_steel = holds_steel and not (joint.studs or joint.anchors or joint.chipping)
    if "mu" in friction.model_fields_set or not by_face or slides_on_steel or not old.concrete:
        return friction.mu, friction.mu
    return CONCRETE_FRICTION, friction.mu


def joint_doubts(
    model: Model, joints: Iterable[tuple[str, Substrate]], *, holds_steel: bool
) -> list[str]:
    """What cannot be built of some joints, each on its substrate, and what their laws warn of."""
    laws, obstacles = JointLaws(model, Notes()), list[str]()
    for name, substrate in joints:
        laws.faces(name, substrate, 0.0, holds_steel=holds_steel)
        if not is_rigid(model, name):
            obstacles += unbuildable_joint(name, model.joints[name], substrate)
    return [*obstacles, *laws.notes.warnings]


class JointLaws:
    """Chooses the laws of a model's joints, and notes what they assume."""

    def __init__(self, model: Model, notes: Notes) -> None:
        self.model, self.notes = model, notes
        self._built: dict[tuple[object, ...], JointFaces] = {}

    def faces(
        self, name: str, old: Substrate, rigid_width: float, *, holds_steel: bool = False
    ) -> JointFaces:
        """The laws of the joint ``name`` on one substrate."""
        if is_rigid(self.model, name):
            tie, thickness = Tie(RIGID_STIFFNESS, RIGID_STIFFNESS), thickness_of(self.model, name)
            return JointFaces(rigid_width, thickness, {"tie": tie}, {}, name, old)
        key = name, old._replace(concrete=None), id(old.concrete), holds_steel
        if key not in self._built:
            joint = self.model.joints[name]
            for fault in joint_detailing(self.model, joint, old.width, old.back):
                self.notes.warn(remark_on(f"joints.{name}", fault))
            self._built[key] = self._faces(name, effective_joint(joint, old), old, holds_steel)
        return self._built[key]

    def _faces(self, name: str, joint: Joint, old: Substrate, holds_steel: bool) -> JointFaces:
        model, key_path = self.model, f"joints.{name}"
        if (joint.chipping or joint.anchors) and not old.concrete:
            raise ModelError(
                f"{key_path}: chipping and anchors need a member of reinforced concrete"
            )
        grout = concrete_of(model, joint.grout)
        normal = joint.stiffness_factor / (
            joint.thickness / grout.modulus + old.depth / old.modulus
        )
        self.notes.assume(
            "A joint's stiffness is its grout's in series with half the old member's depth."
        )
        concrete: dict[str, Law] = {"contact": Contact(normal)}
        steel: dict[str, Law] = {"studs": self._studs(joint)} if joint.studs else {}
        interlock = self._interlock(key_path, joint, old, normal)
        if friction := joint.friction:
            level = model.analysis.strength
            mu, on_steel = friction_coefficients(model, joint, old, level, holds_steel=holds_steel)
            self._note_friction(key_path, friction, mu)
            flats = 1 - (joint.chipping.ratio if joint.chipping else 0.0)
            stick, riding = (
                normal * _STICK_OVER_CONTACT,
                getattr(interlock, "dilatancy", NO_DILATANCY),
            )
            concrete["friction"] = Friction(
                flats * mu, normal, stick, flats * friction.bond, riding
            )
            if joint.studs:
                steel["friction"] = Friction(on_steel, normal, stick, friction.bond)
        if interlock:
            concrete["chipping"] = interlock
        if joint.anchors:
            concrete["anchors"] = anchor_law(model, self.notes, f"{key_path}.anchors", joint, old)
        if spring := joint.spring:
            strength = float(spring.strength)
            concrete["spring"] = ShearSpring(
                strength / spring.yield_slip, strength, spring.hardening
            )
        for number, plug_in in enumerate(joint.laws, 1):
            label = f"{plug_in.name} {number}" if plug_in.name in concrete else plug_in.name
            concrete[label] = plug_in.build(2)
        return JointFaces(joint.width, joint.thickness, concrete, steel, name, old)

    def _studs(self, joint: Joint) -> Law:
        assert joint.studs
        self.notes.assume("Studs have a recalled strength; half of it at 0.25 mm and all at 3 mm.")
        return HeadedStuds(
            min(stud_strengths(self.model, joint).values()) * density(joint, joint.studs)
        )

    def _note_friction(self, key_path: str, friction: FrictionTable, mu: float) -> None:
        if "mu" not in friction.model_fields_set:
            where = (
                ""
                if mu == friction.mu
                else Remark("{mu} on concrete, after Kaneda; and on steel ", mu=mu)
            )
            self.notes.assume(
                Remark(
                    "{key}.friction: mu = {where}{mu}, after Rabbat and Russell.",
                    key=key_path,
                    where=where,
                    mu=friction.mu,
                )
            )
        self.notes.warn_outside(Remark("{key}.friction: mu", key=key_path), mu, (0.57, 1.17))
        if friction.bond:
            self.notes.warn_outside(
                Remark("{key}.friction: bond", key=key_path), friction.bond, (0.3, 0.4), " MPa"
            )
            self.notes.assume(
                Remark(
                    "Bond fades between {bond_holds_to} and {bond_lost_at} mm of slip and opening.",
                    bond_holds_to=BOND_HOLDS_TO,
                    bond_lost_at=BOND_LOST_AT,
                )
            )

    def _interlock(
        self, key_path: str, joint: Joint, old: Substrate, stiffness: float
    ) -> Interlock | None:
        chipping, settings = joint.chipping, self.model.analysis
        if not (chipping and old.concrete and (share := bearing_ratio(key_path, chipping))):
            return None
        fc, is_mean = old.concrete.fc, settings.strength == "mean"
        self._note_chipping(f"{key_path}.chipping", chipping, fc)
        strength = (chipping_qs2 if is_mean else chipping_lower_bound)(fc, share)
        envelope = chipping.peak_slip, chipping.residual_slip, chipping.residual
        if not (is_mean and settings.dilatancy):
            return Interlock(strength, chipping.depth, *envelope)
        self.notes.assume(
            Remark(
                "A chipped joint opens by {mc90_dilation:g}·s^(2/3) as it slips by s, as Model "
                "Code 1990 is recalled to say, and by less if it is lightly chipped or its "
                "flanks crush. They bear at most {flank_strength:g}·fc over the joint's area.",
                mc90_dilation=MC90_DILATION,
                flank_strength=FLANK_STRENGTH,
            )
        )
        # That curve is of a wholly rough face, which the heaviest tested chipping is taken to be.
        roughness = min(share / cone_bearing_area(TESTED_RATIO[1], 10.0, 1.0), 1.0)
        dilatancy = Dilatancy(roughness * MC90_DILATION, stiffness, FLANK_STRENGTH * fc, *envelope)
        return Interlock(strength, chipping.depth, *envelope, dilatancy)

    def _note_chipping(self, key_path: str, chipping: Chipping, fc: float) -> None:
        above = chipping.ratio > TESTED_RATIO[1]
        remark = "; the excess gets no credit, and from 0.5 the surface shears off" if above else ""
        self.notes.warn_outside(
            Remark("{key}: ratio", key=key_path), chipping.ratio, TESTED_RATIO, remark
        )
        self.notes.warn_outside(
            Remark("{key}: the old concrete's fc", key=key_path), fc, TESTED_FC, " MPa"
        )
        if chipping.depth > USEFUL_DEPTH:
            self.notes.warn(
                Remark(
                    "{key}: a depth over {useful_depth:g} mm gave no more strength in tests, and "
                    "gets no credit.",
                    key=key_path,
                    useful_depth=USEFUL_DEPTH,
                )
            )
        self.notes.assume(
            Remark(
                "{key}: peak_slip = {peak_slip:g} mm, residual = {residual:g} from "
                "residual_slip = {residual_slip:g} mm, and a bearing area that fades over an "
                "opening of depth = {depth:g} mm.",
                key=key_path,
                peak_slip=chipping.peak_slip,
                residual=chipping.residual,
                residual_slip=chipping.residual_slip,
                depth=chipping.depth,
            )
        )
