"""A frame in the mesh: its nodes, its weights, and whatever its parts add."""

from collections.abc import Callable, Mapping

from ...building.frame import Frame
from ...building.part import GridIndex
from ...description.sections import WallSection
from ...elements.places import Place
from ...fem.errors import ModelError, blaming
from ...meshing.bays import Bay, Hosts
from ...meshing.context import MeshContext
from ...meshing.joints import ExistingSide
from ...meshing.members.centrelines import Centreline
from ...meshing.members.integration_points import MemberContacts
from ...meshing.members.segments import MeshedMember, add_member
from ...meshing.mesh import Block, OffsetNode, Part, box
from ...meshing.walls.panels import WallMesh
from ...meshing.walls.wall_members import add_wall_member


class Grid:
    """It is laid out first and completed later, since its members' nodes face its walls'."""

    def __init__(self, frame: Frame, context: MeshContext) -> None:
        self.frame, self.name = frame, frame.name
        self.context, self.plane = context, context.mesh.plane
        self.spacing = 0.0
        self.nodes: dict[GridIndex, OffsetNode] = {}
        self.lines: list[Centreline] = []
        self.contacts: dict[Place, MemberContacts] = {}
        self.chains: dict[Place, MeshedMember] = {}
        self.walls: dict[Place, WallMesh] = {}
        self.aliases: dict[Place, Place] = {}
        """The places that results give to columns which an earlier frame has too."""
        foundation = frame.table.foundation
        self.has_rigid_foundation = not (foundation and foundation.beam)
        """Whether its feet are carried by one node: the ground's, or a rigid foundation beam's."""
        self._bays: dict[GridIndex, Bay] = {}
        self._put_off: list[Callable[[], None]] = []

    def lay_out(self, spacing: float, shared: Mapping[GridIndex, OffsetNode]) -> None:
        """``shared`` has the nodes that frames across already have on this line."""
        self.spacing, parts = spacing, self.frame.parts
        members = len(self.frame.columns) + len(self.frame.beams)
        in_members = 3.0 * self.context.model.analysis.points * members
        self.context.mesh.require_room(in_members + sum(part.unknowns(spacing) for part in parts))
        self._add_nodes(shared)
        self._draw_beam_column_joints()
        for part in parts:
            with blaming(part.key):
                part.mesh(self)

    def complete(self) -> None:
        """Add the members that have no chain yet, the weights, and what waited for the members."""
        self._add_members()
        self._add_weights()
        for at, bay in self._bays.items():
            bay.join(self._hosts(at, bay))
        for add in self._put_off:
            add()

    def add_member(self, line: Centreline) -> None:
        self.lines.append(line)
        self.contacts[line.place] = MemberContacts(line)

    def bay(self, at: GridIndex) -> Bay:
        if at not in self._bays:
            members = self.frame.around(*at)
            self._bays[at] = Bay(
                self.context,
                self.frame.bay_place(*at),
                self.frame.opening(*at),
                around={side: self.contacts[member.place] for side, member in members.items()},
                spacing=self.spacing,
            )
        return self._bays[at]

    def at_last(self, add: Callable[[], None]) -> None:
        self._put_off.append(add)

    def known_as(self, line: int, storey: int) -> Place:
        """A column's place in the results."""
        place = self.frame.column_place(line, storey)
        return self.aliases.get(place, place)

    def nodes_on(self, floor: int) -> dict[int, OffsetNode]:
        """By line."""
        return {line: point for (line, level), point in self.nodes.items() if level == floor}

    def runs_on(self, floor: int) -> list[dict[int, OffsetNode]]:
        """The nodes of a floor by line, in the groups that its beams join."""
        runs: list[dict[int, OffsetNode]] = []
        for line, point in self.nodes_on(floor).items():
            if (line - 1, floor) not in self.frame.beams:
                runs.append({})
            runs[-1][line] = point
        return runs

    def _add_nodes(self, shared: Mapping[GridIndex, OffsetNode]) -> None:
        frame, mesh = self.frame, self.context.mesh
        lines_by_floor = [frame.lines_on(floor) for floor in range(len(frame.levels))]
        if not frame.floors and not all(lines_by_floor):
            message = f"no member reaches floor {lines_by_floor.index([])}"
            raise ModelError.at(f"frames.{self.name}", message)
        base = self._add_base()
        reached = ((line, floor) for floor, lines in enumerate(lines_by_floor) for line in lines)
        for line, floor in sorted(reached):
            place = frame.node_place(line, floor)
            at = complex(frame.stations[line - 1], frame.levels[floor])
            if floor == 0 and self.has_rigid_foundation:
                point = OffsetNode(base.node, at)
            elif other := shared.get((line, floor)):
                point = mesh.add_node_on(place, at, other)
            else:
                point = mesh.add_node(place, at)
            self.nodes[line, floor] = mesh.named[str(place)] = point

    def _add_base(self) -> OffsetNode:
        """The ground; and on it any rigid foundation beam, which is then the one returned."""
        frame, mesh = self.frame, self.context.mesh
        first, last = frame.stations[0], frame.stations[-1]
        base = self.ground = mesh.add_node(Place("ground", self.name), (first + last) / 2)
        mesh.structure.fix(self.ground.node)
        if not self.has_rigid_foundation:
            return base
        if frame.table.foundation:
            base = mesh.add_node(Place("foundation", self.name), self.ground.at)
        depth = max((column.depth for column in frame.columns.values()), default=0.0)
        centre = OffsetNode(base.node, base.at - 0.5j * depth)
        mesh.draw(Part.FOUNDATION, box(centre, last - first + 2 * depth, depth), 1.2 * depth)
        return base

    def _draw_beam_column_joints(self) -> None:
        for at, node in self.nodes.items():
            width, height = self.frame.joint_width(*at), self.frame.joint_height(*at)
            if width and height:
                across = max(column.width for column in self.frame.columns_at(*at))
                self.context.mesh.draw(Part.FRAME, box(node, width, height), across)

    def _add_members(self) -> None:
        for place, contacts in self.contacts.items():
            section = self.context.model.sections[contacts.line.section]
            if isinstance(section, WallSection) and contacts.line.upright:
                line = contacts.between_stiff_ends()
                self.walls[place] = add_wall_member(self.context, line, section)
            elif place not in self.chains:
                self.chains[place] = add_member(self.context, contacts, self.spacing)

    def _add_weights(self) -> None:
        frame, mesh = self.frame, self.context.mesh
        for floor, weight in enumerate(frame.table.weights or [], 1):
            if weight and not self.nodes_on(floor):
                message = f"the line has no floor {floor}"
                raise ModelError.at(f"frames.{self.name}.weights", message)
            for line, on_the_line in frame.weights_on(floor).items():
                point = self.nodes[line, floor]
                mesh.add_force(mesh.gravity, point, -1j * on_the_line)
                mesh.weights[point.node] += on_the_line
        for beam in frame.beams.values():
            if beam.floor and frame.table.beam_loads:
                self.chains[beam.place].add_load(mesh, mesh.gravity, -1j * beam.line_load)
                for line in (beam.bay, beam.bay + 1):
                    mesh.weights[self.nodes[line, beam.floor].node] += (
                        beam.line_load * beam.span / 2
                    )

    def _hosts(self, at: GridIndex, bay: Bay) -> Hosts:
        hosts, members = {}, self.frame.around(*at)
        for side in bay.sides():
            substrate = self.frame.substrate(*at, side)
            if side in members and members[side].place in self.chains:
                hosts[side] = ExistingSide(self.chains[members[side].place], substrate)
            else:
                self.context.notes.assume(
                    "For its joint, a rigid foundation beam is like the beam above it."
                )
                foot = next(iter(self.nodes_on(0).values()))
                hosts[side] = ExistingSide(Block(foot.node), substrate)
        return hosts
