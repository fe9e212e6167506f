"""A column whose wing walls are added, and bend with it only as far as their joints hold."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from ...building.members import VerticalMember
from ...building.part import Part
from ...capacities.capacity import BY_BRITTLENESS, Capacity, Rating
from ...capacities.joints import JointEdge, anchors_pull, joint_capacity
from ...capacities.walls import bar_flow, plastic_sections
from ...capacities.working import ASSUMED, Working
from ...description.model import Model
from ...description.sections import WallPart, WallSection
from ...elements.remarks import Obstacle
from ...laws.joints import is_rigid
from ...standards.retrofit_guideline import ADDED_WING_SHARE
from .filled_bays import GOVERNS
from .in_bay import InBay

_TOO_LOOSE = Obstacle(
    "Its wing walls have next to no anchors, which is outside the retrofit guideline. Its F rests "
    "on their staying loose, so no pass is shown."
)


class AddedWing(ABC):
    """A part that gives a column a wing wall on joints."""

    @abstractmethod
    def wing_edges(self, line: int, length: float) -> list[JointEdge]:
        """The joints that can slip, of a wing of this ``length``: on the beams and the column."""


def edges_of_a_wing(wall: InBay[Any], joints: Mapping[str, str], length: float) -> list[JointEdge]:
    """Those that can slip, from the name of the joint on each side. One is on its column."""
    frame, edges = wall.frame, []
    (upright,) = joints.keys() - {"top", "bottom"}
    for side, name in joints.items():
        if not is_rigid(frame.model, name):
            substrate = frame.substrate(*wall.at, side)
            edge = JointEdge(
                place=wall.bay_place.holding("wing wall", upright),
                joint=frame.model.joints[name],
                substrate=substrate if substrate.concrete else frame.substrate(*wall.at, "top"),
                length=wall.opening.size.imag if side == upright else length,
                is_upright=side == upright,
            )
            edges.append(edge)
    return edges


def firmer_wings(line: int, wings: Mapping[Part, WallPart]) -> dict[Part, WallPart]:
    """Without those that can slip; or, if none can, without the added ones."""
    loosest = _slipping(line, wings) or [part for part in wings if part.is_added]
    return {part: wing for part, wing in wings.items() if part not in loosest}


def _slipping(line: int, wings: Mapping[Part, WallPart]) -> dict[Part, list[JointEdge]]:
    return {
        part: edges
        for part, wing in wings.items()
        if isinstance(part, AddedWing) and (edges := part.wing_edges(line, wing.length))
    }


def with_added_wings(
    column: VerticalMember,
    section: WallSection,
    wings: Mapping[Part, WallPart],
    *,
    as_cast: Capacity,
    without: Capacity,
    level: str,
) -> Capacity:
    """From its capacities ``as_cast`` with all its ``wings``, and with the `firmer_wings` only.

    Where the joints give way first, the column keeps its own strength, and what each wing adds is
    a member by itself. The wings still bear on it, so leaving out anchors earns no pass.
    """
    model, rating = column.frame.model, cast(Rating, as_cast.rating)
    slipping = [(wings[part], edges) for part, edges in _slipping(column.line, wings).items()]
    joints = [_wing_joint(model, wing, edges, level) for wing, edges in slipping]
    held = sum(joint.strength for joint in joints) if joints else math.inf
    flexure = _anchored_moment(model, section, slipping, as_cast.working) / as_cast.working["hc"]
    gain = min(held, max(flexure - without.strength, 0.0))
    whole = ADDED_WING_SHARE * rating.strength
    own_class = cast(Rating, without.rating).failure_class
    can_shear_it = rating.failure_class not in ("flexural", own_class)
    if whole <= without.strength and not can_shear_it:
        return without
    if joints and without.strength + gain < whole:
        return _on_slipping_joints(_borne_on(without, rating, gain), joints, gain)
    return _on_joints_that_hold(as_cast, without.strength, held)


def _wing_joint(model: Model, wing: WallPart, edges: Sequence[JointEdge], level: str) -> Capacity:
    """The shear that a wing can take, as an even flow round its edges. Nothing clamps them."""

    def along(edge: JointEdge) -> Capacity:
        work = Working(lw=wing.length, Lj=edge.length)
        if edge.substrate.concrete:
            anchored = edge.joint.model_copy(update={"friction": None, "chipping": None})
            work.include(joint_capacity(model, edge._replace(joint=anchored), 0.0, level).working)
        else:
            work.given(Qj=0.0)
        flow = work["Qj"] / edge.length
        shear = work.step("Qw", "Qj·lw/Lj", flow * wing.length, "kN", ASSUMED, name="Qj, anchors")
        return Capacity(edge.place, {"anchors": shear}, work)

    return min(map(along, edges), key=lambda joint: joint.strength)


def _anchored_moment(
    model: Model,
    section: WallSection,
    slipping: Sequence[tuple[WallPart, Sequence[JointEdge]]],
    as_cast: Working,
) -> float:
    """Mu the weaker way, with no more in a wing's upright bars than its anchors can pull."""
    anchored = {}
    for wing, edges in slipping:
        on_beams = [edge for edge in edges if not edge.is_upright]
        pull = min((anchors_pull(model, edge) for edge in on_beams), default=math.inf)
        force = bar_flow(model, wing, upright=True) * wing.length
        if (bars := wing.grid[1]) and pull < force:
            ratio = bars.ratio_in(wing.thickness) * pull / force
            fewer = bars.model_copy(update={"size": None, "spacing": None, "ratio": ratio})
            anchored[id(wing)] = wing.model_copy(update={"vertical": fewer})
    parts = [anchored.get(id(part), part) for part in section.parts]
    held = section.model_copy(update={"parts": parts})
    weaker, _ = plastic_sections(model, held, None, as_cast["N"])
    return weaker.moment


def _borne_on(column: Capacity, with_wings: Rating, gain: float) -> Capacity:
    """It has the F of wings that hold, once what they add would take it to its own Qsu.

    Looser wings leave it more of its own F, as the analysis has it, but then no pass is shown.
    """
    own = cast(Rating, column.rating)
    if own.F < with_wings.F:
        return column
    spare = max(own.shear - own.flexure, 0.0)
    share = gain / max(spare, gain) if gain else 0.0
    work = column.working
    work.given(Fc=own.F)
    work.step("Fw", "", with_wings.F, note="with wings that hold")
    work.step("kw", "", share, "", ASSUMED, "what its wings add, over its own Qsu − Qmu")
    index = round(own.F - share * (own.F - with_wings.F), 6)
    rating = own._replace(F=work.step("F″", "Fc − kw·(Fc − Fw)", index, "", ASSUMED))
    if share == 1:
        failure = min(own.failure_class, with_wings.failure_class, key=BY_BRITTLENESS.index)
        return replace(column, rating=rating._replace(failure_class=failure))
    doubts = [_TOO_LOOSE] if own.F > with_wings.F else []
    return replace(column, rating=rating, warnings=(*column.warnings, *doubts))


def _on_slipping_joints(column: Capacity, joints: Sequence[Capacity], gain: float) -> Capacity:
    if not gain:
        return column
    held = sum(joint.strength for joint in joints)
    members = []
    for joint in (joint for joint in joints if joint.strength):
        work, shear = joint.working, joint.strength * gain / held
        if gain < held:
            work.step(
                "ΔQ", "", gain, "kN", ASSUMED, "what its wings add until their anchors pull out"
            )
            work.given(ΣQw=held)
        work.step("Qsu", "Qw·ΔQ/ΣQw" if gain < held else "Qw", shear, "kN", ASSUMED)
        work.step("F", "", 1.0, note=GOVERNS["joint"])
        rating = Rating("wing wall", "joint", flexure=shear, shear=shear, F=1.0, compression=0.0)
        members.append(replace(joint, modes={"anchors": shear}, rating=rating))
    column.working.term("what its wings' joints add", gain, source=ASSUMED)
    modes = {"its wings' joints": column.strength + gain}
    return replace(column, modes=modes, joints=tuple(members))


def _on_joints_that_hold(as_cast: Capacity, bare: float, held: float) -> Capacity:
    """A share of its strengths, but no less than the ``bare`` column's."""
    work, note = as_cast.working, "its wings are added"

    def reduced(force: float) -> float:
        return max(ADDED_WING_SHARE * force, bare)

    work.step("Qc", "", bare, "kN", note="the column alone")
    flexure = work.step("Qmu″", "max(0.8·Qmu, Qc)", reduced(work["Qmu"]), "kN", note=note)
    shear = work.step("Qsu″", "max(0.8·Qsu, Qc)", reduced(work["Qsu"]), "kN", note=note)
    work.term("its share with added wings", min(flexure, shear))
    if held < math.inf:
        work.term("what its wings' joints add", held, source=ASSUMED)
    modes = {mode: reduced(force) for mode, force in as_cast.modes.items()}
    rating = cast(Rating, as_cast.rating)._replace(flexure=flexure, shear=shear)
    return replace(as_cast, modes=modes, rating=rating)
