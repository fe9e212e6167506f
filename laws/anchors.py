"""From anchors as described to their strengths and their law."""

from dataclasses import replace
from typing import NamedTuple, Protocol

from ..description.joints import Joint, Studs
from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..elements.members.shapes import bar_area, bar_diameter
from ..elements.remarks import Remark
from ..materials.joints.anchors import (
    BREAKING_SLIP,
    BREAKING_STRETCH,
    SHEAR_LEFT_AT_YIELD,
    STRETCHED_DIAMETERS,
    Dowels,
    cone_area,
)
from ..materials.joints.dowel import DowelSide
from ..standards.aci318 import pry_out_strength
from ..standards.model_code import BOND_HOLDS_SLIP, BOND_PEAK_SLIP
from ..standards.retrofit_guideline import anchor_shear_strengths, anchor_tension_strengths
from .notes import Notes
from .substrates import Substrate

MEAN_OVER_DESIGN = 0.31 / 0.23
"""Recalled for a cone, and assumed for bond: the mean of tests over the guideline's strength."""
CONE_BESIDE_STIRRUPS = 0.5
"""Recalled from Sharma, Eligehausen and Asmus: what is left of a cone as its stirrups yield."""
LEAST_HELD_EMBEDMENT = 100.0
"""Assumed: from this effective embedment, in mm, a cone takes in the stirrups' corners."""


class Dowel(Protocol):
    """Any table of anchors."""

    @property
    def size(self) -> str | float: ...

    @property
    def steel(self) -> str: ...


def density(joint: Joint, bars: Studs) -> float:
    """Anchors or studs per mm² of joint."""
    return bars.rows / (bars.spacing * joint.width)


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


def dowel_sides(
    model: Model, notes: Notes, key_path: str, bar: Dowel, *sides: ConcreteMaterial
) -> list[DowelSide]:
    """A bar in the old concrete and in the new, with a warning if outside Takase's study."""
    steel, diameter = steel_of(model, bar.steel), bar_diameter(bar.size)
    also = " mm (the paper also computes 10 to 22)"
    notes.warn_outside(Remark("{key}: the diameter", key=key_path), diameter, (16, 19), also)
    also = " MPa (the paper also computes 12)"
    notes.warn_outside(
        Remark("{key}: the old concrete's fc", key=key_path), sides[0].fc, (14.7, 30.4), also
    )
    if sides[1].fc > 75:
        notes.warn(
            Remark(
                "{key}: the mortar's fc is outside the 12 to 75 MPa that the paper computes.",
                key=key_path,
            )
        )
    notes.assume(
        "Anchors unload stiffly, and reload across half their permanent slip on bending alone."
    )
    if model.analysis.fracture:
        notes.assume(
            Remark(
                "An anchor breaks at a slip of {breaking_slip:g} diameters, a plastic stretch "
                "of {breaking_stretch:g}, or on the ellipse between them. Cycles do not hasten "
                "that.",
                breaking_slip=BREAKING_SLIP,
                breaking_stretch=BREAKING_STRETCH,
            )
        )
    return [DowelSide(diameter, steel.fy, side.fc, side.modulus, steel.E) for side in sides]


def anchor_law(model: Model, notes: Notes, key_path: str, joint: Joint, old: Substrate) -> Dowels:
    """Of the anchors of an effective joint."""
    anchors, settings = joint.anchors, model.analysis
    assert anchors and old.concrete
    grout = concrete_of(model, joint.grout)
    in_old, in_new = dowel_sides(model, notes, key_path, anchors, old.concrete, grout)
    if anchors.embedment < 8 * in_old.diameter:
        notes.warn(
            Remark(
                "{key}: the embedment is under the 8 diameters that the dowel law presumes.",
                key=key_path,
            )
        )
    tension = _tension_strengths(model, notes, joint, old)
    lone = min(anchor_shear(model, anchors.size, anchors.steel, old.concrete).values())
    if (share := min(pry_out_strength(tension.cone) / lone, 1.0)) < 1:
        notes.warn(
            Remark(
                "{key}: they share their concrete, which leaves each {share:.0%} of its shear.",
                key=key_path,
                share=share,
            )
        )
    notes.assume(
        Remark(
            "Anchors stretch over {stretched_diameters:g} diameters, up to the least of "
            "yield, cone and bond; a cone or bond failure fades over one diameter. Tension "
            "T scales their shear by sqrt(1 − (T/Ty)²) ≥ {shear_left_at_yield}.",
            stretched_diameters=STRETCHED_DIAMETERS,
            shear_left_at_yield=SHEAR_LEFT_AT_YIELD,
        )
    )
    notes.assume(
        "A joint is centred on its member, with its rows of anchors spread evenly. Their cones "
        "overlap and meet the member's edges, and Qa is at most twice the cone's strength."
    )
    pullout = min(tension.cone, tension.bond)
    law = Dowels(in_old, in_new, density(joint, anchors), tension.steel, pullout, shear_share=share)
    is_cone = tension.cone < tension.bond
    law = replace(law, residual_force=tension.stirrups * is_cone, fractures=settings.fracture)
    if not settings.anchor_slip:
        return law
    notes.assume(
        Remark(
            "An anchor's bond slips as the square of its tension, by {bond_peak_slip:g} mm "
            "at the bond's strength. Bond, and a cone that stirrups cross, hold to "
            "{bond_holds_slip:g} mm.",
            bond_peak_slip=BOND_PEAK_SLIP,
            bond_holds_slip=BOND_HOLDS_SLIP,
        )
    )
    slip = BOND_PEAK_SLIP * (min(tension.steel, pullout) / tension.bond) ** 2
    is_brittle = is_cone and not tension.stirrups
    return replace(law, bond_slip=slip, holds_to=0.0 if is_brittle else BOND_HOLDS_SLIP)


class _Tension(NamedTuple):
    """One anchor's strengths, and the yield force of the stirrups that its cone has."""

    steel: float
    cone: float
    bond: float
    stirrups: float = 0.0


def _tension_strengths(model: Model, notes: Notes, joint: Joint, old: Substrate) -> _Tension:
    anchors, settings = joint.anchors, model.analysis
    assert anchors
    steel, cone, bond = anchor_strengths(model, joint, old).values()
    if studs := joint.studs:
        for_each_anchor = density(joint, studs) / density(joint, anchors)
        steel = min(steel, for_each_anchor * bar_area(studs.size) * steel_of(model, studs.steel).fy)
    if settings.strength == "design" or not settings.anchor_mean_strength:
        return _Tension(steel, cone, bond)
    notes.assume(
        Remark(
            "An anchor's cone and bond have {mean_over_design:.2f} times their design "
            "strengths. The stirrups that a cone crosses carry their yield force beside "
            "half of it, and keep that.",
            mean_over_design=MEAN_OVER_DESIGN,
        )
    )
    length = anchors.embedment - bar_diameter(anchors.size)
    reach = min(anchors.spacing / anchors.rows, length) if length >= LEAST_HELD_EMBEDMENT else 0.0
    cone, stirrups = MEAN_OVER_DESIGN * cone, old.stirrups * reach
    held = max(cone, CONE_BESIDE_STIRRUPS * cone + stirrups)
    return _Tension(steel, held, MEAN_OVER_DESIGN * bond, stirrups)
