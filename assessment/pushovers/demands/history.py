"""A pushover's states, as arrays with a row for each."""

from collections.abc import Sequence

import numpy as np

from ....elements.members.fibres import BENDING
from ....materials.law import Floats
from ....meshing.mesh import OffsetNode
from ....simulation.mesher.build import MeshedModel
from ....simulation.results.free_lengths import FreeEnd
from ....simulation.results.tables.end_forces import EndForces, MemberInFrame
from ..pushover import PushedState


class History:
    def __init__(self, meshed: MeshedModel, ends: EndForces, states: Sequence[PushedState]) -> None:
        self._meshed = meshed
        self._sections = ends.sections
        self._displacements = np.array([state.displacement for state in states])
        self._section_forces = {
            batch: np.array([state.section_forces[batch] for state in states])
            for batch in states[0].section_forces
        }
        self.probed = np.array([state.probed for state in states])

    def forces(self, member: MemberInFrame) -> tuple[Floats, Floats, Floats]:
        """Its compression, moment and shear, each with a column for each of its sections."""
        sections = self._sections[member.known_as]
        batch, _ = sections[0]
        forces = self._section_forces[batch][:, [element for _, element in sections]]
        moment = BENDING[member.way]
        return -forces[..., 0], forces[..., moment], forces[..., moment + 1]

    def movement(self, point: OffsetNode) -> tuple[np.ndarray, Floats]:
        """Its displacement as x + iy, and its turn."""
        x, y, turn = self._displacements[:, self._meshed.structure.dofs(point.node)].T
        return x + 1j * (y + turn * self._meshed.mesh.arm(point)), turn

    def chord_rotation(self, ends: tuple[FreeEnd, FreeEnd]) -> Floats:
        """The larger angle between the chord of a free length and an end of it."""
        (first, first_turn), (last, last_turn) = (self.movement(_point(end)) for end in ends)
        length = max(abs(ends[1].at - ends[0].at), 1.0)
        chord = ((last - first) / ends[0].member.line.axis).imag / length
        rotation: Floats = np.maximum(np.abs(chord - first_turn), np.abs(chord - last_turn))
        return rotation


def _point(end: FreeEnd) -> OffsetNode:
    """On the node that carries it. A wall member has nodes only at its two ends."""
    line, chain = end.member.line, end.member.chain
    if chain:
        return chain.offset_node(end.at, tied=True)
    return OffsetNode(line.ends[end.distance > line.length / 2].node, end.at)
