"""``joints.csv``"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ....capacities.joints import JointEdge, anchors_needed, joint_capacity, whole_count
from ....capacities.terms import Strength, strength_of
from ....description.model import Model
from ....elements.places import Place
from ....laws.joints import is_rigid
from ...mesher.build import MeshedModel
from ..recorder import Recorder
from ..summary import JointSummary
from .rows import AnchorDemand, JointRow, JointStrengths

_OF_A_BAY = ("sQu", "wQ'su")


def joint_rows(
    meshed: MeshedModel, recorder: Recorder, strengths: Mapping[Place | None, Strength]
) -> Iterator[JointRow]:
    """One for each edge of each retrofit."""
    model = meshed.model
    summaries = {joint.name: joint for joint in recorder.joint_summaries()}
    frames = {frame.name: frame for frame in meshed.building.frames}
    for place, area, pressure, tension in recorder.joints.edges():
        if not (faces := meshed.context.edges.get(place)):
            continue
        summary, steel_face = summaries[place], summaries.get(place.at("steel face"))
        length, shares = area / faces.width, summary.shear_at_peak_kN
        by_hand, demand = JointStrengths(), AnchorDemand()
        if not is_rigid(model, faces.name) and faces.substrate.concrete:
            edge = JointEdge(place, model.joints[faces.name], faces.substrate, length)
            by_hand = _strengths(model, edge, summary, pressure)
            is_outside = place in meshed.context.outside_joints
            bay = strengths.get(place.whole.holding("steel frame") if is_outside else place.whole)
            if bay and (shear := _first_term(bay, *_OF_A_BAY)) is not None:
                clear = frames[place.frame].opening(place.line, place.level).size
                shear *= clear.imag / clear.real if place.side in ("left", "right") else 1.0
                demand = _anchor_demand(model, edge, shear)
                if is_outside:
                    by_hand = _of_an_outside_frame(by_hand, summary, bay, length / clear.real)
                if is_outside and by_hand.strength_kN and by_hand.anchors:
                    needed = math.ceil(by_hand.anchors * shear / by_hand.strength_kN)
                    demand = AnchorDemand(shear, needed)
        yield JointRow(
            joint=place,
            type=faces.name,
            frame=place.frame or None,
            storey=place.storey,
            length_mm=length,
            max_shear_kN=summary.max_shear_kN,
            pressure_with_it_kN=pressure / 1e3,
            max_tension_kN=tension / 1e3,
            max_slip_mm=summary.max_slip_mm,
            max_opening_mm=summary.max_opening_mm,
            drift_at_2mm_slip=summary.drift_at_2mm_slip,
            peak_shear_kN=sum(shares.values()),
            peak_friction_kN=shares.get("friction", 0.0),
            peak_chipping_kN=shares.get("chipping", 0.0),
            peak_anchors_kN=shares.get("anchors", 0.0),
            strengths=by_hand,
            demand=demand,
            failures="; ".join(summary.failures + (steel_face.failures if steel_face else [])),
        )


def _strengths(
    model: Model, edge: JointEdge, summary: JointSummary, pressure: float
) -> JointStrengths:
    worked = strength_of(joint_capacity(model, edge, pressure, "design"))
    count = whole_count(edge.joint.anchors, edge.length) if edge.joint.anchors else 0
    tensions = [term.value for term in worked.terms if term.name.startswith("Ta")]
    return JointStrengths(
        friction_strength_kN=_first_term(worked, "friction"),
        chipping_strength_kN=_first_term(worked, "qs"),
        anchors_strength_kN=_first_term(worked, "anchors"),
        studs_strength_kN=_first_term(worked, "studs"),
        tension_strength_kN=count * min(tensions, default=0.0),
        strength_kN=worked.kN,
        governs=worked.governs,
        utilisation=summary.max_shear_kN / worked.kN if worked.kN else None,
        anchors=count,
    )


def _of_an_outside_frame(
    plain: JointStrengths, summary: JointSummary, frame: Strength, share_of_length: float
) -> JointStrengths:
    """Only its anchors count, and they also hold the moment of its eccentricity."""
    if not (kN := share_of_length * (_first_term(frame, "Qj") or 0.0)):
        return plain
    used = summary.max_shear_kN / kN
    return replace(
        plain, anchors_strength_kN=kN, strength_kN=kN, governs="anchors", utilisation=used
    )


def _anchor_demand(model: Model, edge: JointEdge, kN: float) -> AnchorDemand:
    if not edge.joint.anchors:
        return AnchorDemand(kN, None, "it has no anchors to count")
    needed = anchors_needed(model, edge, 1e3 * kN)
    return AnchorDemand(kN, needed, None if needed else "their cones fill the member first")


def _first_term(strength: Strength | None, *symbols: str) -> float | None:
    terms = strength.terms if strength else ()
    return next((term.value for term in terms if term.name.partition(",")[0] in symbols), None)
