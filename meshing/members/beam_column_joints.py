"""Beam-column joints, wherever level and upright RC members meet."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean

from ...description.sections import RCSection
from ...elements.beam_column_joints import BeamColumnJoint
from ...laws.members.beam_column_joints import beam_column_joint_law
from ..context import MeshContext
from ..mesh import OffsetNode, Outline, Part, Point, Role, box
from .integration_points import MemberContacts

_LEVER_ARM = 0.8  # of a beam's depth
_LONGEST_LEVER = 1.6  # of that


def add_beam_column_joints(context: MeshContext, members: Iterable[MemberContacts]) -> None:
    """Free the members' ends from each other at every joint, and put a panel between them."""
    if not context.model.analysis.beam_column_joints:
        return
    meeting: defaultdict[OffsetNode, list[tuple[complex, MemberContacts]]] = defaultdict(list)
    for member in members:
        line = member.line
        away = complex(round(line.axis.real, 2), round(line.axis.imag, 2))
        meeting[line.start].append((away, member))
        meeting[line.end].append((-away, member))
    fixed, structure = context.mesh.structure.fixed(), context.mesh.structure
    tips = {
        node.at
        for node, listed in meeting.items()
        if len(listed) == 1 and not fixed[structure.dofs(node.node, ("rotation",))[0]]
    }
    for node, listed in meeting.items():
        arms = dict(listed)
        square = len(arms) == len(listed) and arms.keys() <= {1, -1, 1j, -1j}
        if (
            square
            and -1j in arms
            and arms.keys() & {1, -1}
            and all(_is_bare(context, node, m) for m in arms.values())
        ):
            _add_joint(context, node, arms, tips)


def _is_bare(context: MeshContext, node: OffsetNode, member: MemberContacts) -> bool:
    """Whether it is an old RC member that ends on a face, with nothing bearing on it there."""
    line = member.line
    section, end = context.model.sections[line.section], int(node == line.end)
    if not isinstance(section, RCSection) or line.role is not Role.EXISTING or not line.zones[end]:
        return False
    face, near = line.faces[end], section.depth
    return not any(
        low - near < face < high + near for low, high in (*member.confined, *member.stiff)
    )


def _add_joint(
    context: MeshContext, node: OffsetNode, arms: dict[complex, MemberContacts], tips: set[Point]
) -> None:
    def to_no_moment(member: MemberContacts) -> float:
        line = member.line
        return line.length * (1.0 if tips & {line.start.at, line.end.at} else 0.5)

    mesh, structure = context.mesh, context.mesh.structure
    beams, below = [arms[way] for way in (1, -1) if way in arms], arms[-1j]
    column, *girders = (
        context.sections.rc(member.line.section).squared() for member in (below, *beams)
    )
    depth = max(girder.depth for girder in girders)
    width = min((column.width + fmean(g.width for g in girders)) / 2, column.width)

    # The panel's shear is the pull of the beams' bars, less the shear of the column above.
    height, span = _LEVER_ARM * depth, 2 * fmean(map(to_no_moment, beams))
    relief = 1 / (to_no_moment(below) + to_no_moment(arms[1j])) if 1j in arms else 0.0
    lever = 1 / max((1 - column.depth / span) / height - relief, 1 / (_LONGEST_LEVER * height))
    law = beam_column_joint_law(context.sections, column, girders, at_top=1j not in arms)

    turning, head = (
        OffsetNode(structure.split_node(node.node, way), node.at) for way in ("rotation", "y")
    )
    for member, end in ((below, head), *((beam, turning) for beam in beams)):
        line = member.line
        member.line = replace(line, start=end) if line.start == node else replace(line, end=end)
    turns = [structure.dofs(offset_node.node, ("rotation",))[0] for offset_node in (turning, node)]
    under, over = (structure.dofs(offset_node.node, ("y",))[0] for offset_node in (head, node))
    over = mesh.under_joints(over)  # the frame across may have a panel here too, in series
    dofs, mesh.heads[over] = [*turns, under, over], under
    joint = BeamColumnJoint(width * column.depth, height, lever, column.area, law)
    # Drawn just before the rigid ends that meet in it, so that its damage shows.
    before = replace(mesh, plane=mesh.plane._replace(z=mesh.plane.z + 1))
    outline = Outline(Part.FRAME, box(node, column.depth, depth), column.width + 10)
    before.add(joint, dofs, Role.EXISTING, structure.places[node.node], outline)
