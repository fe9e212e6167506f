"""The panels of beam-column joints, between the members' ends."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from ...description.sections import RCSection
from ...elements.beam_column_joints import BeamColumnJoint
from ...elements.remarks import Remark
from ...laws.members.beam_column_joints import JointPanel, beam_column_joint_law
from ..context import MeshContext
from ..mesh import OffsetNode, Outline, Part, Role, box
from .integration_points import MemberContacts

_LEVER_ARM = 0.8  # of a beam's depth
_LONGEST_LEVER = 1.6  # of that
_LEFT, _RIGHT, _DOWN, _UP = -1, 1, -1j, 1j

_Meeting = list[tuple[complex, MemberContacts]]
"""The members at a node, each with the direction in which it leaves."""


class JointArms(NamedTuple):
    """The members that meet in a joint."""

    node: OffsetNode
    below: MemberContacts
    above: MemberContacts | None
    beams: list[MemberContacts]


def add_beam_column_joint(
    context: MeshContext, panel: JointPanel, arms: JointArms, members: Collection[MemberContacts]
) -> None:
    """Free the ends of its ``arms`` from each other, and put its panel between them.

    ``members`` are all that lie in its plane.
    """
    mesh, structure, node = context.mesh, context.mesh.structure, arms.node
    height = _LEVER_ARM * panel.height
    joint = BeamColumnJoint(
        area=panel.width * panel.column.depth,
        height=height,
        lever=_lever(context, panel, arms, members),
        column_area=panel.column.area,
        law=beam_column_joint_law(context.sections, panel),
    )
    turning = OffsetNode(structure.split_node(node.node, "rotation"), node.at)
    head = OffsetNode(structure.split_node(node.node, "y"), node.at)
    for member, end in ((arms.below, head), *((beam, turning) for beam in arms.beams)):
        line = member.line
        member.line = replace(line, start=end) if line.start == node else replace(line, end=end)
    turns = [structure.dofs(end.node, ("rotation",))[0] for end in (turning, node)]
    under, over = (structure.dofs(end.node, ("y",))[0] for end in (head, node))
    over = mesh.under_joints(over)  # the frame across may have a panel here too, in series
    mesh.heads[over] = under
    # Drawn just before the rigid ends that meet in it, so that its damage shows.
    before = replace(mesh, plane=mesh.plane._replace(z=mesh.plane.z + 1))
    column = context.sections.rc(arms.below.line.section).squared()
    outline = Outline(Part.FRAME, box(node, column.depth, panel.height), column.width + 10)
    before.add(joint, [*turns, under, over], Role.EXISTING, structure.places[node.node], outline)


def _lever(
    context: MeshContext, panel: JointPanel, arms: JointArms, members: Collection[MemberContacts]
) -> float:
    """The panel's shear is the pull of the beams' bars, less the shear of the column above."""
    structure = context.mesh.structure

    def to_no_moment(member: MemberContacts) -> float:
        line = member.line
        far = line.end if line.start == arms.node else line.start
        others = (other.line for other in members if other is not member)
        if any(far.at in (other.start.at, other.end.at) for other in others):
            return line.length / 2
        (turn,) = structure.dofs(far.node, ("rotation",))
        return line.length / 2 if structure.fixed()[turn] else line.length

    height = _LEVER_ARM * panel.height
    span = 2 * fmean(map(to_no_moment, arms.beams))
    relief = 1 / (to_no_moment(arms.below) + to_no_moment(arms.above)) if arms.above else 0.0
    per_moment = (1 - panel.column.depth / span) / height - relief
    return 1 / max(per_moment, 1 / (_LONGEST_LEVER * height))


def add_joints_between(context: MeshContext, members: Collection[MemberContacts]) -> None:
    """Of members that are given node by node. Those that stay rigid are named."""
    if not context.model.analysis.beam_column_joints:
        return
    rigid = []
    for node, meeting in _beams_on_rc_columns(context, members):
        if arms := _bare_arms(context, node, meeting):
            panel = JointPanel.between(
                context.model,
                context.sections.rc(arms.below.line.section),
                [context.sections.rc(beam.line.section) for beam in arms.beams],
                at_top=not arms.above,
            )
            add_beam_column_joint(context, panel, arms, members)
        else:
            rigid.append(context.mesh.structure.places[node.node])
    if rigid:
        context.notes.assume(
            Remark(
                "The beam-column joints at {nodes} are rigid, and are not checked. That takes old "
                "RC members with rigid ends, square over a column, with no interface beside them.",
                nodes=rigid,
            )
        )


def _beams_on_rc_columns(
    context: MeshContext, members: Collection[MemberContacts]
) -> Iterator[tuple[OffsetNode, _Meeting]]:
    meetings: defaultdict[OffsetNode, _Meeting] = defaultdict(list)
    for member in members:
        line = member.line
        away = complex(round(line.axis.real, 2), round(line.axis.imag, 2))
        meetings[line.start].append((away, member))
        meetings[line.end].append((-away, member))
    for node, meeting in meetings.items():
        lines = [member.line for _, member in meeting]
        columns = (context.model.sections[line.section] for line in lines if line.upright)
        has_a_beam = not all(line.upright for line in lines)
        if has_a_beam and any(isinstance(section, RCSection) for section in columns):
            yield node, meeting


def _bare_arms(context: MeshContext, node: OffsetNode, meeting: _Meeting) -> JointArms | None:
    by_way = dict(meeting)
    is_square = len(by_way) == len(meeting) and by_way.keys() <= {_LEFT, _RIGHT, _DOWN, _UP}
    if is_square and _DOWN in by_way and all(_is_bare(context, node, m) for m in by_way.values()):
        beams = [by_way[way] for way in (_LEFT, _RIGHT) if way in by_way]
        return JointArms(node=node, below=by_way[_DOWN], above=by_way.get(_UP), beams=beams)
    return None


def _is_bare(context: MeshContext, node: OffsetNode, member: MemberContacts) -> bool:
    """Whether it is an old RC member that ends on a face, with nothing bearing on it there."""
    line = member.line
    section = context.model.sections[line.section]
    end = int(node == line.end)
    if not isinstance(section, RCSection) or line.role is not Role.EXISTING or not line.zones[end]:
        return False
    near = section.depth
    return not any(low - near < line.faces[end] < high + near for low, high in member.covered)
