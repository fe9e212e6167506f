"""A structure given node by node."""

import math
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import pairwise

from ...description.model import concrete_of
from ...description.nodes import InterfaceTable, Member
from ...description.sections import WallSection, depth_of
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError, unknown
from ...laws.joints import thickness_of
from ...laws.substrates import BLOCK_DEPTH, Substrate, substrate_of
from ...meshing.context import MeshContext
from ...meshing.joints import ExistingSide, spread
from ...meshing.linings import add_lined_joint
from ...meshing.members.beam_column_joints import add_joints_between
from ...meshing.members.centrelines import Centreline, is_loaded_along, runs_backward
from ...meshing.members.integration_points import MemberContacts
from ...meshing.members.segments import MeshedMember, add_brace, add_member
from ...meshing.mesh import Block, OffsetNode, Part, Point, Role, dot, xy
from ...meshing.walls.edge_joints import EdgeJoint
from ...meshing.walls.panels import WallMesh, add_wall_mesh
from ...meshing.walls.wall_members import add_wall_member
from ...parts.layer.mesh import add_layer
from ...parts.layer.part import layers_on_members

_SHORTEST_MEMBER = 30.0


class Freeform:
    """The model's nodes, members, panels and interfaces."""

    def __init__(self, context: MeshContext) -> None:
        self.context, self.model = context, context.model
        self.chains: dict[str, MeshedMember] = {}
        self.walls: dict[str, WallMesh] = {}
        self.lines: dict[str, Centreline] = {}
        self.parts: dict[str, list[str]] = {}
        """For each member: the names of its lines, which are several if it has nodes along it."""
        self._guests = {interface.guest for interface in self.model.interfaces.values()}

    def build(self, spacing: float) -> None:
        """Add them all to the mesh."""
        context, model = self.context, self.model
        self._add_nodes()
        self._add_panels()
        self._lay_lines()
        contacts = {
            part: MemberContacts(self.lines[part])
            for name, member in model.members.items()
            if member.type == "beam" and name not in self._guests
            for part in self.parts[name]
        }
        # Joints along x go first, and so are the ones that hold a wall's corners.
        interfaces = sorted(model.interfaces.items(), key=lambda item: _is_upright(item[1]))
        joints = [self._plan_joint(name, table, contacts, spacing) for name, table in interfaces]
        add_joints_between(context, contacts.values())
        for name, borne in contacts.items():
            if isinstance(section := model.sections[borne.line.section], WallSection):
                self.walls[name] = add_wall_member(context, borne.line, section)
            else:
                self.chains[name] = add_member(context, borne, spacing)
        for join in joints:
            join()
        for member, key, layer in layers_on_members(model):
            _require(member, self.walls, f"{key}.member", "wall member or panel")
            add_layer(context, key, layer, self.walls[member])

    def walls_between_joints(self) -> set[Place]:
        """The panels that are joined to something on two upright edges."""
        joints = Counter(t.guest for t in self.model.interfaces.values() if _is_upright(t))
        return {Place.named(name) for name in self.model.panels if joints[name] > 1}

    def _add_nodes(self) -> None:
        """With their supports and weights."""
        model, mesh = self.model, self.context.mesh
        for name, at in model.nodes.items():
            if name in mesh.named:
                raise ModelError(f"nodes.{name}: a frame already has a node of this name")
            mesh.named[name] = mesh.add_node(Place.named(name), complex(*at))
        for name, directions in model.supports.items():
            support = mesh.find(name, "supports")
            if name not in model.nodes and support.at.imag == 0:
                raise ModelError(
                    f"supports.{name}: a grid stands on its foundation; use that table"
                )
            mesh.structure.fix(support.node, directions)
        for name, weight in model.weights.items():
            point = mesh.find(name, "weights")
            mesh.add_force(mesh.gravity, point, -1j * weight)
            mesh.weights[point.node] += weight

    def _add_panels(self) -> None:
        for name, panel in self.model.panels.items():
            if not panel.quads:
                raise ModelError(f"panels.{name}: give it points and quads, or a geometry file")
            points, plates = [complex(*at) for at in panel.points], [panel] * len(panel.quads)
            kind = _role(panel.added), Part.ADDED_WALL if panel.added else Part.WALL
            self.walls[name] = add_wall_mesh(
                self.context, Place.named(name), points, panel.quads, plates, *kind
            )

    def _lay_lines(self) -> None:
        """Split members at the nodes along them, give them their rigid ends, and add the braces."""
        model = self.model
        meeting: dict[int, list[Centreline]] = {}
        for name, member in model.members.items():
            lined = name in self._guests
            if member.rigid_ends and (lined or member.type == "brace"):
                raise ModelError(f"members.{name}.rigid_ends: a brace or a joint's guest has none")
            if lined and member.type == "brace":
                raise ModelError(f"members.{name}: a pin-ended brace cannot lie along a joint")
            lines = [self._line(name, member)]
            if member.type == "brace":
                add_brace(self.context, lines[0], member.buckling_factor * lines[0].length)
            elif not lined:
                lines = _split(lines[0], self._through(lines[0], member))
                for line in lines:
                    for end in line.ends:
                        meeting.setdefault(end.node, []).append(line)
            self.lines |= {line.name: line for line in lines}
            self.parts[name] = [line.name for line in lines]
        for name, member in model.members.items() if model.analysis.rigid_zones else ():
            if member.type == "beam" and name not in self._guests:
                given = [self.lines[self.parts[name][k]] for k in (0, -1)]
                kept = (given[0].start, given[1].end) if member.rigid_ends else ()
                for line in (self.lines[part] for part in self.parts[name]):
                    first, last = (
                        zone if end in kept else self._zone(line, meeting[end.node])
                        for end, zone in zip(line.ends, line.zones, strict=True)
                    )
                    self.lines[line.name] = replace(line, zones=(first, last))

    def _line(self, name: str, member: Member) -> Centreline:
        if len(member.nodes) < 2:
            raise ModelError(f"members.{name}.nodes: give its two ends")
        start, end = (
            self.context.mesh.find(member.nodes[k], f"members.{name}.nodes") for k in (0, -1)
        )
        if abs(end.at - start.at) < _SHORTEST_MEMBER:
            raise ModelError(
                f"members.{name}: it is {abs(end.at - start.at):g} mm long; "
                'coordinates are in mm, or write the unit, as in "3 m"'
            )
        zones = member.rigid_ends or (0.0, 0.0)
        if runs_backward(start.at, end.at):
            start, end, zones = end, start, zones[::-1]
        has_line_load = is_loaded_along(self.model, name)
        return Centreline(
            Place.named(name), start, end, member.section, zones, _role(member.added), has_line_load
        )

    def _through(self, line: Centreline, member: Member) -> list[OffsetNode]:
        """The nodes that a member lists between its ends, in order along it."""
        key_path = f"members.{line.name}.nodes"
        points = [self.context.mesh.find(node, key_path) for node in member.nodes[1:-1]]
        if any(abs(line.at(line.along(point.at)) - point.at) > 1 for point in points):
            raise ModelError(f"{key_path}: they are not in a straight line")
        distances = sorted(line.along(point.at) for point in points)
        if any(b - a < 1 for a, b in pairwise([0.0, *distances, line.length])):
            raise ModelError(
                f"{key_path}: the first and last must be its ends, and no two at one place"
            )
        return sorted(points, key=lambda point: line.along(point.at))

    def _zone(self, line: Centreline, others: list[Centreline]) -> float:
        """Half the depth of the deepest old member that crosses this one's end at over 30°."""
        zones = [0.0]
        for other in others:
            sine = abs(dot(1j * line.axis, other.axis))
            if sine > 0.5 and (other.role is Role.EXISTING or line.role is not Role.EXISTING):
                zones.append(depth_of(self.model.sections[other.section]) / 2 / sine)
        return max(zones)

    def _plan_joint(
        self,
        name: str,
        interface: InterfaceTable,
        contacts: dict[str, MemberContacts],
        spacing: float,
    ) -> Callable[[], None]:
        """Ask the host for the nodes that a joint needs, and return what then adds the joint."""
        context, key_path, guest = self.context, f"interfaces.{name}", interface.guest
        hosts = {n for n, parts in self.parts.items() if parts[0] in contacts}
        _require(
            interface.host, hosts | context.mesh.named.keys(), f"{key_path}.host", "member or node"
        )
        _require(
            guest, self.model.panels | self.model.members, f"{key_path}.guest", "panel or member"
        )
        if guest in self.model.panels:
            if interface.edge is None:
                raise ModelError(f"{key_path}.edge: give the two ends of the panel's edge")
            ends = complex(*interface.edge[0]), complex(*interface.edge[1])
        else:
            ends = self.lines[guest].start.at, self.lines[guest].end.at
        borne = None
        if interface.host in hosts:
            parts = (contacts[part] for part in self.parts[interface.host])
            borne = min(parts, key=lambda b: abs(b.line.along(sum(ends) / 2) / b.line.length - 0.5))
        substrate = self._substrate(key_path, interface, borne)

        def host() -> ExistingSide:
            if borne:
                return ExistingSide(self.chains[borne.line.name], substrate)
            return ExistingSide(Block(context.mesh.named[interface.host].node), substrate)

        gap = substrate.depth + thickness_of(self.model, interface.joint)
        if guest in self.model.panels:
            edge_joint = EdgeJoint.along(
                context, Place.named(name), self.walls[guest], ends, interface.joint
            )
            if borne:
                _require_beside(key_path, borne.line, ends, gap)
                edge_joint.bear_on(borne)
            if not edge_joint.sides:
                raise ModelError(f"{name}: no side of a panel lies on this edge")
            return lambda: edge_joint.join(context, host())

        line = self.lines[guest]
        face = self._face(key_path, line, interface, borne, substrate.depth)
        stations = spread(*face, spacing)
        if borne:
            borne.cover(*face, (at for at, _ in stations))

        def add_lining() -> None:
            if guest in self.chains:
                raise ModelError(f"{key_path}.guest: {guest!r} is already on an interface")
            through = self._through(line, self.model.members[guest])
            self.chains[guest] = add_lined_joint(
                context, Place.named(name), line, through, host(), stations, interface.joint
            )

        return add_lining

    def _substrate(
        self, key_path: str, interface: InterfaceTable, host: MemberContacts | None
    ) -> Substrate:
        if host:
            return substrate_of(self.model, host.line.section)
        if interface.concrete is None:
            raise ModelError(f"{key_path}.concrete: is required, since the host is a node")
        concrete = concrete_of(self.model, interface.concrete)
        self.context.notes.assume(
            Remark(
                "{block_depth:g} mm of a rigid block gives way with its joint.",
                block_depth=BLOCK_DEPTH,
            )
        )
        return Substrate(concrete.modulus, BLOCK_DEPTH, concrete)

    def _face(
        self,
        key_path: str,
        line: Centreline,
        interface: InterfaceTable,
        host: MemberContacts | None,
        depth: float,
    ) -> tuple[Point, Point]:
        """The ends of the host's face, as far as it lies opposite the member ``line``."""
        side, edge = 1j * line.axis, interface.edge
        reach = depth_of(self.model.sections[line.section]) / 2 + thickness_of(
            self.model, interface.joint
        )
        if host is None:
            block = self.context.mesh.named[interface.host].at
            offset = side * reach * (1 if dot(block - line.start.at, side) > 0 else -1)
            start, end = (
                sorted(line.along(complex(*at)) for at in edge) if edge else (0.0, line.length)
            )
            if end - start < 1:
                raise ModelError(f"{key_path}.edge: it does not run along {line.name!r}")
            return line.at(start) + offset, line.at(end) + offset
        if edge:
            raise ModelError(
                f"{key_path}.edge: between two members, a joint runs wherever they face"
            )
        old = host.line
        _require_beside(key_path, old, (line.start.at, line.end.at), reach + depth)
        offset = side * math.copysign(depth, dot(line.start.at - old.start.at, side))
        start = max(old.along(line.start.at) - reach, old.faces[0])
        end = min(old.along(line.end.at) + reach, old.faces[1])
        if end - start < 1:
            raise ModelError(f"{key_path}: {line.name!r} does not lie beside its host")
        return old.at(start) + offset, old.at(end) + offset


def _split(line: Centreline, through: list[OffsetNode]) -> list[Centreline]:
    if not through:
        return [line]
    last = len(through) + 1
    return [
        replace(
            line,
            place=Place.named(f"{line.name} part {k}"),
            start=start,
            end=end,
            zones=(line.zones[0] * (k == 1), line.zones[1] * (k == last)),
        )
        for k, (start, end) in enumerate(pairwise([line.start, *through, line.end]), 1)
    ]


def _is_upright(interface: InterfaceTable) -> bool:
    (x1, y1), (x2, y2) = interface.edge or ((0, 0), (0, 0))
    return abs(y2 - y1) > abs(x2 - x1)


def _require_beside(key_path: str, host: Centreline, ends: tuple[Point, Point], gap: float) -> None:
    """Refuse a guest that does not run along its host, ``gap`` from the host's axis."""
    for end in ends:
        along = host.along(end)
        apart = abs(end - host.at(along))
        if abs(apart - gap) > 1 or not -1 < along < host.length + 1:
            raise ModelError(
                f"{key_path}: {xy(end)} is {apart:g} mm from the axis of {host.name!r}; the depths "
                f"and the joint's thickness put it {gap:g} mm away, and between that member's ends"
            )


def _role(added: bool) -> Role:
    return Role.AFTER_GRAVITY if added else Role.EXISTING


def _require(name: str, known: Collection[str], key_path: str, kind: str) -> None:
    if name not in known:
        raise ModelError(f"{key_path}: {unknown(kind, name, known)}")
