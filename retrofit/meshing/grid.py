"""A frame given as a grid, with its foundation, walls and retrofits."""

from collections.abc import Iterator, Mapping
from itertools import product

from ...fem.errors import ModelError
from ..description.retrofits import BraceRetrofit, LayerRetrofit
from ..description.sections import WallSection, width_of
from ..laws.joints import substrate_of
from .bays import Bay
from .braced_frames import add_braced_frame
from .crossings import add_crossings
from .joints import Host
from .layers import add_layer
from .layout import Apron, Cross, Layout
from .lines import Line, has_line_load
from .members import Chain, add_member
from .mesh import Block, Part, Role, Spot, band, box
from .patches import Patch
from .shares import by_spans
from .site import Site
from .stretches import Bearings
from .wall_members import add_wall_member

_DRAWN_THICKNESS = 120.0
_LIGHTEST_FLOOR = 10.0  # N for each mm of the frame's length


class Grid(Layout):
    """One frame's nodes, members and walls in the mesh."""

    def __init__(self, site: Site) -> None:
        super().__init__(site.model, site.mesh.plane.name, site.notes)
        self.site, self.plane = site, site.mesh.plane
        self.nodes: dict[Cross, Spot] = {}
        self.lines: list[Line] = []
        self.bearings: dict[str, Bearings] = {}
        self.chains: dict[str, Chain] = {}
        self.walls: dict[str, Patch] = {}
        self.aliases: dict[str, str] = {}
        """The names that results give to columns which a frame along X has too."""
        self.floor_weights = [0.0] * len(self.levels)
        self._bays: dict[Cross, Bay] = {}

    def lay_out(self, spacing: float, crossing: Mapping[Cross, Spot]) -> None:
        """Add the nodes and the walls, since members' nodes face theirs.

        ``crossing`` has the nodes that frames across already have on this line.
        """
        self._require_room(spacing)
        self._add_nodes(crossing)
        self._draw_crossings()
        self.lines = list(self._lines())
        self.bearings = bearings = {line.name: Bearings(line) for line in self.lines}
        self._bays = bays = {
            at: self._bay(*at, bearings, spacing) for at in (*self.fillings, *self.aprons) if at[0]
        }
        for at, (_, filling) in self.fillings.items():
            if isinstance(filling, BraceRetrofit):
                bays[at].make_room_for_steel()
            elif (patch := bays[at].add_wall(filling)).role is Role.EXISTING:
                self.walls[bays[at].name] = patch
        self._add_aprons_to(bays, bearings)
        add_crossings(self.site, bearings.values())

    def complete(self, spacing: float) -> None:
        """Add the members that have no chain yet, the weights, the joints and the retrofits."""
        self._add_members(spacing)
        self._add_weights()
        for at, bay in self._bays.items():
            hosts = self._hosts(*at, bay.sides())
            bay.join_walls(hosts)
            if at in self.fillings and isinstance(brace := self.fillings[at][1], BraceRetrofit):
                add_braced_frame(bay, hosts, brace)
        self._add_layers()

    def known_as(self, line: int, storey: int) -> str:
        """A column's name in the results."""
        name = self.column_name(line, storey)
        return self.aliases.get(name, name)

    def _add_layers(self) -> None:
        for place, layer in self.retrofits():
            if isinstance(layer, LayerRetrofit):
                named = self.bay_name if layer.bays else self.column_name
                for at in product(layer.bays or layer.lines or [], layer.storeys or []):
                    if named(*at) not in self.walls:
                        raise ModelError(f"{place}: {named(*at)} has no old wall to cover")
                    add_layer(self.site, place, layer, self.walls[named(*at)])

    def _require_room(self, spacing: float) -> None:
        unknowns = 3.0 * self.model.analysis.points * (len(self.columns) + len(self.beams))
        for at, (_, filling) in self.fillings.items():
            low, high = self.opening(*at)
            size = (high - low) / spacing
            around = 8 * (size.real + size.imag)
            unknowns += around if isinstance(filling, BraceRetrofit) else 2 * size.real * size.imag
        for (bay, storey), aprons in self.aprons.items():
            sizes = (
                self.apron_box(bay, storey, a).size / spacing for a in aprons.values() if a.plate
            )
            unknowns += sum(2 * size.real * size.imag for size in sizes)
        self.site.mesh.require_room(unknowns)

    def _add_nodes(self, crossing: Mapping[Cross, Spot]) -> None:
        ends = {(line, storey - down) for line, storey in self.columns for down in (0, 1)}
        ends |= {(bay + right, floor) for bay, floor in self.beams for right in (0, 1)}
        for floor in range(len(self.levels)):
            if not self.site.plan and not any(level == floor for _, level in ends):
                raise ModelError(f"frames.{self.name}: no member reaches floor {floor}")
        site, foundation = self.site, self.frame.foundation
        rigid = not (foundation and foundation.beam)
        ground = site.mesh.add_node(f"{self.name} ground", (self.xs[0] + self.xs[-1]) / 2)
        site.mesh.structure.fix(ground.node)
        body = (
            site.mesh.add_node(f"{self.name} foundation", ground.at)
            if foundation and rigid
            else ground
        )
        for line, floor in sorted(ends):
            name, at = (
                f"{self.name} line {line} floor {floor}",
                complex(self.xs[line - 1], self.levels[floor]),
            )
            if floor == 0 and rigid:
                spot = Spot(body.node, at)
            elif other := crossing.get((line, floor)):
                spot = site.mesh.add_node_on(name, at, other)
            else:
                spot = site.mesh.add_node(name, at)
            self.nodes[line, floor] = site.mesh.named[name] = spot
        if rigid:
            depth = 2 * self._half_depth(self.columns, *self.columns)
            centre = Spot(body.node, body.at - 0.5j * depth)
            length = self.xs[-1] - self.xs[0] + 2 * depth
            site.mesh.draw(Part.FOUNDATION, box(centre, length, depth), 1.2 * depth)
        self.ground = ground
        self.on_a_body = rigid
        """Whether its feet are carried by one node: the ground's, or a rigid foundation beam's."""

    def _draw_crossings(self) -> None:
        for (line, floor), node in self.nodes.items():
            width = 2 * self._half_depth(self.columns, (line, floor), (line, floor + 1))
            height = 2 * self._half_depth(self.beams, (line - 1, floor), (line, floor))
            if width and height:
                sections = (self.columns.get((line, floor + up)) for up in (0, 1))
                across = max(width_of(self.model.sections[name]) for name in sections if name)
                self.site.mesh.draw(Part.FRAME, box(node, width, height), across)

    def _lines(self) -> Iterator[Line]:
        for (line, storey), section in self.columns.items():
            name, faces = self.column_name(line, storey), self.column_faces(line, storey)
            ends = self.nodes[line, storey - 1], self.nodes[line, storey]
            yield Line(name, *ends, section, faces, loaded=has_line_load(self.model, name))
        for (bay, floor), section in self.beams.items():
            name, faces = self.beam_name(bay, floor), self.beam_faces(bay, floor)
            ends = self.nodes[bay, floor], self.nodes[bay + 1, floor]
            weighed = bool(floor and self.frame.beam_loads and self.frame.beam_loads[floor - 1])
            yield Line(
                name, *ends, section, faces, loaded=weighed or has_line_load(self.model, name)
            )

    def around(self, bay: int, storey: int) -> dict[str, str]:
        """The names of the members that a bay may have on each side."""
        return {
            "bottom": self.beam_name(bay, storey - 1),
            "top": self.beam_name(bay, storey),
            "left": self.column_name(bay, storey),
            "right": self.column_name(bay + 1, storey),
        }

    def _bay(self, bay: int, storey: int, bearings: dict[str, Bearings], spacing: float) -> Bay:
        around = {s: bearings[n] for s, n in self.around(bay, storey).items() if n in bearings}
        return Bay(
            self.site, self.bay_name(bay, storey), self.opening(bay, storey), around, spacing
        )

    def _add_aprons_to(self, bays: dict[Cross, Bay], bearings: dict[str, Bearings]) -> None:
        for (bay, storey), aprons in self.aprons.items():
            if bay and sum(a.height for a in aprons.values()) > bays[bay, storey].box.size.imag - 1:
                raise ModelError(
                    f"{self.bay_name(bay, storey)}: its spandrels leave nothing of its height"
                )
            for apron in aprons.values():
                outline = self.apron_box(bay, storey, apron)
                if apron.plate:
                    held = [s for s, n in (("left", bay), ("right", bay + 1)) if n in apron.holds]
                    bays[bay, storey].add_apron(outline, apron.plate, apron, held)
                else:
                    self._stiffen(bay, storey, apron, bearings)

    def _stiffen(self, bay: int, storey: int, apron: Apron, bearings: dict[str, Bearings]) -> None:
        """A spandrel with no thickness holds each of its columns, and the beam up to mid-span."""
        self.site.notes.assume(
            "A spandrel with no thickness is stiff and never fails. It holds its columns over its "
            "height, and its beam from each of them to mid-span."
        )
        low, high = self.apron_box(bay, storey, apron)
        floor = storey if apron.hangs else storey - 1
        beam = bearings.get(self.beam_name(bay, floor))
        for line in apron.holds:
            column, node = bearings[self.column_name(line, storey)], self.nodes[line, floor]
            column.stiffen(node.at, complex(node.at.real, (low if apron.hangs else high).imag))
            if beam:
                beam.stiffen(node.at, (low + high) / 2)
        if bay:
            ends = [self.nodes.get((line, floor)) for line in (bay, bay + 1)]
            left, right = (end or next(filter(None, ends)) for end in ends)
            middle = (low + high).imag / 2
            spots = (
                Spot(left.node, complex(low.real, middle)),
                Spot(right.node, complex(high.real, middle)),
            )
            self.site.mesh.draw(Part.WALL, band(*spots, apron.height), _DRAWN_THICKNESS)

    def _add_members(self, spacing: float) -> None:
        for name, borne in self.bearings.items():
            section = self.model.sections[borne.line.section]
            if isinstance(section, WallSection) and borne.line.upright:
                self.walls[name] = add_wall_member(self.site, borne.between_stiff_ends(), section)
            elif name not in self.chains:
                self.chains[name] = add_member(self.site, borne, spacing)

    def nodes_on(self, floor: int) -> dict[int, Spot]:
        """By line."""
        return {line: spot for (line, level), spot in self.nodes.items() if level == floor}

    def runs_on(self, floor: int) -> list[dict[int, Spot]]:
        """The nodes of a floor by line, in the groups that its beams join."""
        runs: list[dict[int, Spot]] = []
        for line, spot in self.nodes_on(floor).items():
            if (line - 1, floor) not in self.beams:
                runs.append({})
            runs[-1][line] = spot
        return runs

    def _add_weights(self) -> None:
        site = self.site
        for floor, weight in enumerate(self.frame.weights or [], 1):
            if weight and not self.nodes_on(floor):
                raise ModelError(f"frames.{self.name}.weights: the line has no floor {floor}")
            if 0 < weight < _LIGHTEST_FLOOR * max(self.xs[-1] - self.xs[0], 1000.0):
                site.notes.warn(
                    f"frames.{self.name}.weights: {weight:g} N is very light for a floor; "
                    'bare numbers are N, or write the unit, as in "1500 kN".'
                )
            for spot, share in by_spans(self, self.nodes_on(floor), floor).items():
                site.mesh.add_force(site.mesh.gravity, spot, -1j * share * weight)
                site.mesh.weights[spot.node] += share * weight
        for floor, load in enumerate(self.frame.beam_loads or [], 1):
            if load and not any(level == floor for _, level in self.beams):
                site.notes.warn(
                    f"frames.{self.name}.beam_loads: floor {floor} has no beam, so its "
                    f"{float(load):g} kN/m, {float(load) * sum(self.frame.spans) / 1e3:,.0f} kN "
                    "over the frame's length, is left out."
                )
        for bay, floor in self.beams:
            if floor and self.frame.beam_loads:
                load = float(self.frame.beam_loads[floor - 1])
                self.chains[self.beam_name(bay, floor)].add_load(
                    site.mesh, site.mesh.gravity, -1j * load
                )
                for line in (bay, bay + 1):
                    site.mesh.weights[self.nodes[line, floor].node] += (
                        load * self.frame.spans[bay - 1] / 2
                    )

    def _hosts(self, bay: int, storey: int, sides: set[str]) -> dict[str, Host]:
        """The old side of the joints on some ``sides`` of a bay."""
        sections = {
            "bottom": self.beams.get((bay, storey - 1)) or self.beams.get((bay, storey)),
            "top": self.beams.get((bay, storey)),
            "left": self.columns.get((bay, storey)),
            "right": self.columns.get((bay + 1, storey)),
        }
        hosts = {}
        for side, name in self.around(bay, storey).items():
            if side not in sides:
                continue
            substrate = substrate_of(
                self.model, sections[side] or next(iter(self.columns.values()))
            )
            if name in self.chains:
                hosts[side] = Host(self.chains[name], substrate)
            else:
                self.site.notes.assume(
                    "For its joint, a rigid foundation beam is like the beam above it."
                )
                foot = next(iter(self.nodes_on(0).values()))
                hosts[side] = Host(Block(foot.node), substrate)
        return hosts
