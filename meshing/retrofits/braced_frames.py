"""A framed steel brace in a bay."""

import numpy as np

from ...description.model import steel_of
from ...description.retrofits import BraceRetrofit, Rods
from ...description.sections import RCSection, depth_of, width_of
from ...elements.bars import Bar
from ...elements.members.shapes import bar_area, bar_diameter
from ...elements.places import Place
from ...fem.errors import ModelError
from ..boxes import INWARD
from ..context import MeshContext
from ..frames.bays import Bay
from ..frames.brace_geometry import BRACES, FRAME_ENDS, buckling_length, is_held_by_gussets
from ..joints import ContactPair, ExistingSide, add_joint
from ..members.centrelines import Centreline
from ..members.segments import MeshedMember, add_brace, add_lining
from ..mesh import OffsetNode, Outline, Part, Point, Role, band, box, dot, xy
from .outside_joints import add_outside_joint


def add_braced_frame(
    bay: Bay,
    hosts: dict[str, ExistingSide],
    brace: BraceRetrofit,
    points: dict[str, Point],
    standoff: float,
) -> None:
    """A steel frame on its four joints, with its braces and rods, between its work ``points``.

    It is drawn ``standoff`` from the plane.
    """
    context, first_cell = bay.context, len(bay.context.mesh.cells)
    role, place = Role(brace.installed), bay.place.holding("steel frame")
    section = context.model.sections[brace.frame_section]
    nodes = {key: context.mesh.add_node(place, at) for key, at in points.items()}
    for corner in sorted(nodes.keys() - INWARD.keys()):
        outline = box(nodes[corner], depth_of(section), depth_of(section))
        context.mesh.draw(Part.STEEL_FRAME, outline, width_of(section))

    for side, (start, end) in FRAME_ENDS.items():
        member = bay.place.holding("steel frame", side)
        line = Centreline(member, nodes[start], nodes[end], brace.frame_section, role=role)
        through, host = [nodes[side]] if side in nodes else [], hosts[side]
        label, stations = bay.place.holding("joint", side), bay.stations(side)
        if brace.outside:
            add_outside_joint(context, label, line, through, host, stations, brace)
            continue
        chain = add_lined_joint(context, label, line, through, host, stations, brace.joint_on(side))
        if brace.rods and side in ("bottom", "top"):
            _add_rods(bay, side, host, brace.rods, chain)
    _add_braces(bay, brace, nodes)
    context.mesh.set_aside(first_cell, standoff)


def _add_braces(bay: Bay, brace: BraceRetrofit, nodes: dict[str, OffsetNode]) -> None:
    context, role = bay.context, Role(brace.installed)
    for start, end in BRACES[brace.layout]:
        label = bay.place.holding("brace", f"{start} to {end}")
        line = Centreline(label, nodes[start], nodes[end], brace.brace_section, role=role)
        length = buckling_length(context.model, brace, line.end.at - line.start.at)
        add_brace(context, line, None if brace.restrained else length)
    if is_held_by_gussets(brace) and not brace.restrained:
        context.notes.assume(
            "A welded gusset holds its brace until that is clear of the steel frame. The brace "
            "buckles over 0.75 of the rest, as recalled, and puts no moment on the frame."
        )


def add_lined_joint(
    context: MeshContext,
    place: Place,
    line: Centreline,
    through: list[OffsetNode],
    host: ExistingSide,
    stations: list[tuple[Point, float]],
    joint: str,
) -> MeshedMember:
    """Mesh the member ``line``, and join it to its host at ``stations`` on the host's face."""
    chain = add_lining(context, line, [at for at, _ in stations], through)
    section = context.model.sections[line.section]
    faces = context.joints.faces(
        joint, host.substrate, depth_of(section), holds_steel=not isinstance(section, RCSection)
    )
    side = 1j * line.axis
    normal = side if dot(line.start.at - stations[0][0], side) > 0 else -side
    pairs = []
    for at, length in stations:
        # Both sides act at one point, in the middle of the grout, so that moments balance.
        shared = at + normal * faces.thickness / 2
        pairs.append(
            ContactPair(host.carrier.offset_node(shared), chain.offset_node(shared), length, at)
        )
    add_joint(context, place, pairs, normal, faces, line.role)
    return chain


def _add_rods(bay: Bay, side: str, host: ExistingSide, rods: Rods, chord: MeshedMember) -> None:
    """Rods from the far face of the beam to the axis of the steel chord."""
    context, (low, high) = bay.context, bay.box
    steel = steel_of(context.model, rods.steel)
    stress = rods.force / bar_area(rods.size)
    if stress >= steel.fy:
        raise ModelError(
            f"{bay.place}: the rods' force is {stress:.0f} MPa, beyond fy = {steel.fy:g}"
        )
    shares = rods.at or ((np.arange(rods.count) + 0.5) / rods.count).tolist()
    face = (low if side == "bottom" else high).imag
    for share in shares:
        x = low.real + share * (high.real - low.real)
        outer = host.carrier.offset_node(complex(x, face) - 2 * host.substrate.depth * INWARD[side])
        inner = chord.offset_node(complex(x, chord.line.start.at.imag))
        arms = *xy(context.mesh.arm(outer)), *xy(context.mesh.arm(inner))
        area = rods.count / len(shares) * bar_area(rods.size)
        law = context.sections.steel(rods.steel)
        bar = Bar(xy(inner.at - outer.at), arms, area, law, "rod", stress / steel.E)
        size = 2 * bar_diameter(rods.size)
        drawn = Outline(Part.ROD, band(outer, inner, size), size)
        context.mesh.add(
            bar,
            context.mesh.dofs(outer, inner),
            chord.line.role,
            bay.place.holding("rods", side),
            drawn,
        )
