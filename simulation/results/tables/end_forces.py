"""What each member needs from the two nodes that it runs between."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....elements.batch import Batch
from ....elements.beam_column_joints import BeamColumnJoints
from ....elements.members.segments import Segments
from ....elements.places import Place
from ....fem.workspace import Trial
from ....materials.law import Floats
from ....meshing.members.centrelines import Centreline
from ....meshing.members.segments import MeshedMember
from ....meshing.mesh import OffsetNode, dot
from ...mesher.build import MeshedModel
from ...mesher.grid import Grid


class MemberInFrame(NamedTuple):
    """A beam, column or wall member, as one frame has it."""

    line: Centreline
    kind: str
    grid: Grid | None
    chain: MeshedMember | None

    @property
    def known_as(self) -> Place:
        """The place that its elements have."""
        place = self.line.place
        return self.grid.aliases.get(place, place) if self.grid else place

    @property
    def way(self) -> int:
        """1 for a shared column in its frame along Y, and else 0."""
        return int(self.known_as != self.line.place)

    def free_span(self) -> tuple[float, float]:
        """The faces of the beams or the spandrels that hold it, as distances along it."""
        line, (low, high) = self.line, self.line.faces
        if not (self.grid and line.upright):
            return low, high
        free = self.grid.frame.columns[line.place.line, line.place.level].free_length
        foot = line.start.at.imag
        return max(free.low - foot, low), min(free.high - foot, high)


def members_of(meshed: MeshedModel) -> Iterator[MemberInFrame]:
    """Those of the grids, and then those given node by node."""
    for grid in meshed.grids:
        for place, contacts in grid.contacts.items():
            line = contacts.line
            yield MemberInFrame(
                line, "column" if line.upright else "beam", grid, grid.chains.get(place)
            )
    freeform = meshed.freeform
    for name, line in freeform.lines.items():
        chain = freeform.chains.get(name)
        kind = "column" if line.upright else "beam"
        if name in meshed.model.members and meshed.model.members[name].type == "brace":
            kind = "brace"
        yield MemberInFrame(chain.line if chain else line, kind, None, chain)


class EndForces:
    """A wall or a steel frame that bears on a member's rigid end counts with that member."""

    def __init__(self, meshed: MeshedModel) -> None:
        self._meshed = meshed
        self.members = list(members_of(meshed))
        self.sections: defaultdict[Place, list[tuple[Batch, int]]] = defaultdict(list)
        """The segments of each member, in order."""
        self._elements: defaultdict[Place | None, list[tuple[Batch, int]]] = defaultdict(list)
        structure, self._grids = meshed.structure, {grid.name: grid for grid in meshed.grids}
        self._floor_of = {
            structure.dofs(point.node)[0]: floor
            for grid in meshed.grids
            for (_, floor), point in grid.nodes.items()
            if floor or not grid.has_rigid_foundation
        }
        self._nodes = {
            (grid.name, node.at): grid.frame.node_place(*at)
            for grid in meshed.grids
            for at, node in grid.nodes.items()
        }
        at_ends = np.zeros(structure.size, bool)
        for member in self.members:
            at_ends[[structure.dofs(end.node)[0] for end in member.line.ends]] = True
        at_ends[0] = False
        for batch in meshed.batches.values():
            for element, place in enumerate(batch.places if isinstance(batch, Segments) else ()):
                self.sections[place.part].append((batch, element))
            if not isinstance(batch, BeamColumnJoints):
                for element in np.flatnonzero(at_ends[batch.dofs].any(axis=1)).tolist():
                    self._elements[self._owner(batch, element)].append((batch, element))

    def nodes_of(self, member: MemberInFrame) -> list[Place]:
        if member.grid:
            return [self._nodes[member.grid.name, end.at] for end in member.line.ends]
        return [self._meshed.structure.places[end.node] for end in member.line.ends]

    def _owner(self, batch: Batch, element: int) -> Place | None:
        """The member that an element counts with; None if a rigid foundation has it."""
        place, freeform = batch.places[element], self._meshed.freeform
        if place.kind == "bay":
            if (floor := self._floor_of.get(int(batch.dofs[element, 0]))) is None:
                return None
            around = self._grids[place.frame].frame.around(place.line, place.level)
            beam = "top" if floor == place.level else "bottom"
            side = place.side.split()[0] if place.component in ("joint", "rods") else beam
            return around[side].place if side in around else None
        if table := self._meshed.model.interfaces.get(place.name):
            return Place.named(freeform.parts.get(table.host, [table.guest])[0])
        return place.whole

    def at(self, trial: Trial) -> dict[Place, Floats]:
        """By member, (2, 3): the x, y and moment in its frame's plane, at its start and its end."""
        forces = {batch: response.force for batch, response in trial.responses.items()}
        found = {}
        for member in self.members:
            line = member.line
            ends = np.array([self._on(member, end, forces) for end in line.ends])
            if member.way:
                ends[:, 1] = 0.0  # the frame along X has all that its segments need upward
            for k, end in enumerate(line.ends):
                ends[k] += self._on(member, end, forces, borne=True)
            found[line.place] = ends - self.carried_along(member, trial)
        return found

    def _on(
        self,
        member: MemberInFrame,
        end: OffsetNode,
        forces: dict[Batch, Floats],
        *,
        borne: bool = False,
    ) -> Floats:
        """What the member's segments need at an end; or, if ``borne``, its other elements."""
        mesh, total = self._meshed.mesh, np.zeros(3)
        x, y, turn = mesh.structure.dofs(end.node)
        rises = {y, mesh.under_joints(y)}
        for batch, element in self._elements[member.line.place if borne else member.known_as]:
            if batch in forces and isinstance(batch, Segments) != borne:
                for dof, force in zip(
                    batch.dofs[element].tolist(), forces[batch][element], strict=True
                ):
                    total += force * np.array([dof == x, dof in rises, dof == turn])
        if borne or not member.way:
            total[2] -= dot(1j * mesh.arm(end), complex(*total[:2]))
        return total

    def carried_along(self, member: MemberInFrame, trial: Trial) -> Floats:
        """The part of a load along the member that was put straight on its end nodes."""
        carried = np.zeros((2, 3))
        if member.chain and member.line.has_line_load:
            pieces, dofs = member.chain.pieces(), self._meshed.structure.dofs
            middle, length = pieces[len(pieces) // 2]
            x, y, _ = trial.internal[dofs(middle.node)] / length
            slab = self._meshed.mesh.slab_loads.get(member.line.place, np.zeros(len(pieces)))
            slab = slab * any(stage.type == "gravity" for stage in self._meshed.model.stages)
            y += slab[len(pieces) // 2] / length
            for k, end in ((0, member.line.start), (-1, member.line.end)):
                load = complex(x, 0.0 if member.way else y) * pieces[k][1] - 1j * slab[k]
                carried[k] = load.real, load.imag, dot(1j * (pieces[k][0].at - end.at), load)
        return carried
