"""A frame given as a grid, with its foundation, walls and retrofits."""

from collections.abc import Iterator, Mapping
from itertools import product

from ...description.retrofits import BraceRetrofit, LayerRetrofit
from ...description.sections import WallSection, width_of
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.substrates import substrate_of
from ..building.slab_loads import slab_strips
from ..context import MeshContext
from ..joints import ExistingSide
from ..members.beam_column_joints import add_beam_column_joints
from ..members.centrelines import Centreline, is_loaded_along
from ..members.integration_points import MemberContacts
from ..members.segments import MeshedMember, add_member
from ..mesh import Block, OffsetNode, Part, Role, band, box
from ..retrofits.braced_frames import add_braced_frame
from ..retrofits.layers import add_layer
from ..walls.panels import WallMesh
from ..walls.wall_members import add_wall_member
from .bays import Bay
from .brace_geometry import eccentricity_of, work_points
from .layout import GridIndex, Layout, SpandrelWall
from .load_shares import by_spans

_DRAWN_THICKNESS = 120.0
_LIGHTEST_FLOOR = 10.0  # N for each mm of the frame's length


class Grid(Layout):
    """One frame's nodes, members and walls in the mesh."""

    def __init__(self, context: MeshContext) -> None:
        super().__init__(context.model, context.mesh.plane.name, context.notes, context.plan)
        self.context, self.plane = context, context.mesh.plane
        self.nodes: dict[GridIndex, OffsetNode] = {}
        self.lines: list[Centreline] = []
        self.contacts: dict[Place, MemberContacts] = {}
        self.chains: dict[Place, MeshedMember] = {}
        self.walls: dict[Place, WallMesh] = {}
        self.aliases: dict[Place, Place] = {}
        """The places that results give to columns which a frame along X has too."""
        self.floor_weights = [0.0] * len(self.levels)
        self._bays: dict[GridIndex, Bay] = {}

    def lay_out(self, spacing: float, grid_point: Mapping[GridIndex, OffsetNode]) -> None:
        """Add the nodes and the walls, since members' nodes face theirs.

        ``grid_point`` has the nodes that frames across already have on this line.
        """
        self._require_room(spacing)
        self._add_nodes(grid_point)
        self._draw_beam_column_joints()
        self.lines = list(self._lines())
        self.contacts = contacts = {line.place: MemberContacts(line) for line in self.lines}
        self._bays = bays = {
            at: self._bay(*at, contacts, spacing)
            for at in (*self.infills, *self.spandrels, *self.masonry, *self.wings, *self.outside)
            if at[0]
        }
        for at, (_, infill) in self.infills.items():
            if isinstance(infill, BraceRetrofit):
                bays[at].make_room_for_steel(infill)
            elif (wall_mesh := bays[at].add_wall(infill)).role is Role.EXISTING:
                self.walls[bays[at].place] = wall_mesh
        for at, (_, masonry) in self.masonry.items():
            bays[at].add_masonry(self.masonry_box(*at), masonry)
        for at, wings in self.wings.items():
            for side, wing in wings.items():
                bays[at].add_wing_wall(side, self.wing_box(*at, side), wing)
        for at, (_, brace) in self.outside.items():
            bays[at].make_room_for_steel(brace)
        self._mesh_spandrels(bays, contacts)
        add_beam_column_joints(self.context, contacts.values())

    def complete(self, spacing: float) -> None:
        """Add the members that have no chain yet, the weights, the joints and the retrofits."""
        self._add_members(spacing)
        self._add_weights()
        braces = dict(self.braces())
        for at, bay in self._bays.items():
            hosts = self._hosts(*at, bay.sides())
            bay.join_walls(hosts)
            if brace := braces.get(at):
                add_braced_frame(
                    bay, hosts, brace, work_points(self, at, brace), self._standoff(at, brace)
                )
        self._add_layers()

    def known_as(self, line: int, storey: int) -> Place:
        """A column's place in the results."""
        place = self.column_place(line, storey)
        return self.aliases.get(place, place)

    def _standoff(self, at: GridIndex, brace: BraceRetrofit) -> float:
        """How far the axis of a steel frame lies from this frame's plane."""
        if not (outside := brace.outside):
            return 0.0
        members = self.columns[at], self.columns[at[0] + 1, at[1]], self.beams[at]
        face = max(width_of(self.model.sections[name]) for name in members) / 2
        return outside.way * (face + eccentricity_of(self.model, brace, "top"))

    def _add_layers(self) -> None:
        for key_path, layer in self.retrofits():
            if isinstance(layer, LayerRetrofit):
                named = self.bay_place if layer.bays else self.column_place
                for at in product(layer.bays or layer.lines or [], layer.storeys or []):
                    if named(*at) not in self.walls:
                        raise ModelError(f"{key_path}: {named(*at)} has no old wall to cover")
                    add_layer(self.context, key_path, layer, self.walls[named(*at)])

    def _require_room(self, spacing: float) -> None:
        unknowns = 3.0 * self.model.analysis.points * (len(self.columns) + len(self.beams))
        for at, (_, infill) in self.infills.items():
            low, high = self.opening(*at)
            size = (high - low) / spacing
            around = 8 * (size.real + size.imag)
            unknowns += around if isinstance(infill, BraceRetrofit) else 2 * size.real * size.imag
        for (bay, storey), spandrels in self.spandrels.items():
            sizes = (
                self.spandrel_box(bay, storey, a).size / spacing
                for a in spandrels.values()
                if a.plate
            )
            unknowns += sum(2 * size.real * size.imag for size in sizes)
        self.context.mesh.require_room(unknowns)

    def _add_nodes(self, grid_point: Mapping[GridIndex, OffsetNode]) -> None:
        ends = {(line, storey - down) for line, storey in self.columns for down in (0, 1)}
        ends |= {(bay + right, floor) for bay, floor in self.beams for right in (0, 1)}
        for floor in range(len(self.levels)):
            if not self.context.plan and not any(level == floor for _, level in ends):
                raise ModelError(f"frames.{self.name}: no member reaches floor {floor}")
        context, foundation = self.context, self.frame.foundation
        rigid = not (foundation and foundation.beam)
        ground = context.mesh.add_node(Place("ground", self.name), (self.xs[0] + self.xs[-1]) / 2)
        context.mesh.structure.fix(ground.node)
        body = (
            context.mesh.add_node(Place("foundation", self.name), ground.at)
            if foundation and rigid
            else ground
        )
        for line, floor in sorted(ends):
            place, at = (
                self.node_place(line, floor),
                complex(self.xs[line - 1], self.levels[floor]),
            )
            if floor == 0 and rigid:
                point = OffsetNode(body.node, at)
            elif other := grid_point.get((line, floor)):
                point = context.mesh.add_node_on(place, at, other)
            else:
                point = context.mesh.add_node(place, at)
            self.nodes[line, floor] = context.mesh.named[str(place)] = point
        if rigid:
            depth = 2 * self._half_depth(self.columns, *self.columns)
            centre = OffsetNode(body.node, body.at - 0.5j * depth)
            length = self.xs[-1] - self.xs[0] + 2 * depth
            context.mesh.draw(Part.FOUNDATION, box(centre, length, depth), 1.2 * depth)
        self.ground = ground
        self.has_rigid_foundation = rigid
        """Whether its feet are carried by one node: the ground's, or a rigid foundation beam's."""

    def _draw_beam_column_joints(self) -> None:
        for (line, floor), node in self.nodes.items():
            width = 2 * self._half_depth(self.columns, (line, floor), (line, floor + 1))
            height = 2 * self._half_depth(self.beams, (line - 1, floor), (line, floor))
            if width and height:
                sections = (self.columns.get((line, floor + up)) for up in (0, 1))
                across = max(width_of(self.model.sections[name]) for name in sections if name)
                self.context.mesh.draw(Part.FRAME, box(node, width, height), across)

    def _lines(self) -> Iterator[Centreline]:
        for (line, storey), section in self.columns.items():
            place, faces = self.column_place(line, storey), self.column_faces(line, storey)
            ends = self.nodes[line, storey - 1], self.nodes[line, storey]
            yield Centreline(
                place, *ends, section, faces, has_line_load=is_loaded_along(self.model, str(place))
            )
        for (bay, floor), section in self.beams.items():
            place, faces = self.beam_place(bay, floor), self.beam_faces(bay, floor)
            ends = self.nodes[bay, floor], self.nodes[bay + 1, floor]
            weighed = bool(floor and self.frame.beam_loads and self.frame.beam_loads[floor - 1])
            if (plan := self.plan) and floor:
                weighed |= bool(slab_strips(plan, floor).get(plan.lines[self.name].edge(bay)))
            yield Centreline(
                place,
                *ends,
                section,
                faces,
                has_line_load=weighed or is_loaded_along(self.model, str(place)),
            )

    def around(self, bay: int, storey: int) -> dict[str, Place]:
        """The members that a bay may have on each side."""
        return {
            "bottom": self.beam_place(bay, storey - 1),
            "top": self.beam_place(bay, storey),
            "left": self.column_place(bay, storey),
            "right": self.column_place(bay + 1, storey),
        }

    def _bay(
        self, bay: int, storey: int, contacts: dict[Place, MemberContacts], spacing: float
    ) -> Bay:
        around = {s: contacts[n] for s, n in self.around(bay, storey).items() if n in contacts}
        return Bay(
            self.context, self.bay_place(bay, storey), self.opening(bay, storey), around, spacing
        )

    def _mesh_spandrels(
        self, bays: dict[GridIndex, Bay], contacts: dict[Place, MemberContacts]
    ) -> None:
        for (bay, storey), spandrels in self.spandrels.items():
            if (
                bay
                and sum(a.height for a in spandrels.values()) > bays[bay, storey].box.size.imag - 1
            ):
                raise ModelError(
                    f"{self.bay_place(bay, storey)}: its spandrels leave nothing of its height"
                )
            for spandrel in spandrels.values():
                outline = self.spandrel_box(bay, storey, spandrel)
                if spandrel.plate:
                    held = [
                        s for s, n in (("left", bay), ("right", bay + 1)) if n in spandrel.holds
                    ]
                    bays[bay, storey].add_spandrel(outline, spandrel.plate, spandrel, held)
                else:
                    self._stiffen(bay, storey, spandrel, contacts)

    def _stiffen(
        self, bay: int, storey: int, spandrel: SpandrelWall, contacts: dict[Place, MemberContacts]
    ) -> None:
        """A spandrel with no thickness holds each of its columns, and the beam up to mid-span."""
        self.context.notes.assume(
            "A spandrel with no thickness is stiff and never fails. It holds its columns over its "
            "height, and its beam from each of them to mid-span."
        )
        low, high = self.spandrel_box(bay, storey, spandrel)
        floor = storey if spandrel.hangs else storey - 1
        beam = contacts.get(self.beam_place(bay, floor))
        for line in spandrel.holds:
            column, node = contacts[self.column_place(line, storey)], self.nodes[line, floor]
            column.stiffen(node.at, complex(node.at.real, (low if spandrel.hangs else high).imag))
            if beam:
                beam.stiffen(node.at, (low + high) / 2)
        if bay:
            ends = [self.nodes.get((line, floor)) for line in (bay, bay + 1)]
            left, right = (end or next(filter(None, ends)) for end in ends)
            middle = (low + high).imag / 2
            points = (
                OffsetNode(left.node, complex(low.real, middle)),
                OffsetNode(right.node, complex(high.real, middle)),
            )
            self.context.mesh.draw(Part.WALL, band(*points, spandrel.height), _DRAWN_THICKNESS)

    def _add_members(self, spacing: float) -> None:
        for place, borne in self.contacts.items():
            section = self.model.sections[borne.line.section]
            if isinstance(section, WallSection) and borne.line.upright:
                self.walls[place] = add_wall_member(
                    self.context, borne.between_stiff_ends(), section
                )
            elif place not in self.chains:
                self.chains[place] = add_member(self.context, borne, spacing)

    def nodes_on(self, floor: int) -> dict[int, OffsetNode]:
        """By line."""
        return {line: point for (line, level), point in self.nodes.items() if level == floor}

    def runs_on(self, floor: int) -> list[dict[int, OffsetNode]]:
        """The nodes of a floor by line, in the groups that its beams join."""
        runs: list[dict[int, OffsetNode]] = []
        for line, point in self.nodes_on(floor).items():
            if (line - 1, floor) not in self.beams:
                runs.append({})
            runs[-1][line] = point
        return runs

    def _add_weights(self) -> None:
        context = self.context
        for floor, weight in enumerate(self.frame.weights or [], 1):
            if weight and not self.nodes_on(floor):
                raise ModelError(f"frames.{self.name}.weights: the line has no floor {floor}")
            if 0 < weight < _LIGHTEST_FLOOR * max(self.xs[-1] - self.xs[0], 1000.0):
                context.notes.warn(
                    Remark(
                        "frames.{name}.weights: {weight:g} N is very light for a floor; bare "
                        "numbers "
                        'are N, or write the unit, as in "1500 kN".',
                        name=self.name,
                        weight=weight,
                    )
                )
            for point, share in by_spans(self, self.nodes_on(floor), floor).items():
                context.mesh.add_force(context.mesh.gravity, point, -1j * share * weight)
                context.mesh.weights[point.node] += share * weight
        for floor, load in enumerate(self.frame.beam_loads or [], 1):
            if load and not any(level == floor for _, level in self.beams):
                context.notes.warn(
                    Remark(
                        "frames.{name}.beam_loads: floor {floor} has no beam, so its {load:g} "
                        "kN/m, {load_2:,.0f} kN over the frame's length, is left out.",
                        name=self.name,
                        floor=floor,
                        load=float(load),
                        load_2=float(load) * sum(self.frame.spans) / 1e3,
                    )
                )
        for bay, floor in self.beams:
            if floor and self.frame.beam_loads:
                load = float(self.frame.beam_loads[floor - 1])
                self.chains[self.beam_place(bay, floor)].add_load(
                    context.mesh, context.mesh.gravity, -1j * load
                )
                for line in (bay, bay + 1):
                    context.mesh.weights[self.nodes[line, floor].node] += (
                        load * self.frame.spans[bay - 1] / 2
                    )

    def _hosts(self, bay: int, storey: int, sides: set[str]) -> dict[str, ExistingSide]:
        """The old side of the joints on some ``sides`` of a bay."""
        sections = {
            "bottom": self.beams.get((bay, storey - 1)) or self.beams.get((bay, storey)),
            "top": self.beams.get((bay, storey)),
            "left": self.columns.get((bay, storey)),
            "right": self.columns.get((bay + 1, storey)),
        }
        hosts = {}
        for side, place in self.around(bay, storey).items():
            if side not in sides:
                continue
            substrate = substrate_of(
                self.model, sections[side] or next(iter(self.columns.values()))
            )
            if place in self.chains:
                hosts[side] = ExistingSide(self.chains[place], substrate)
            else:
                self.context.notes.assume(
                    "For its joint, a rigid foundation beam is like the beam above it."
                )
                foot = next(iter(self.nodes_on(0).values()))
                hosts[side] = ExistingSide(Block(foot.node), substrate)
        return hosts
