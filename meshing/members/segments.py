"""Members as chains of segments, and braces as single bars."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...description.sections import RCSection, depth_of, width_of
from ...elements.bars import Bar
from ...elements.members.segments import Segment
from ...elements.places import Place
from ...laws.members.braces import strut
from ...laws.members.rc_sections import Zone
from ...materials.law import Floats, Law
from ..context import MeshContext
from ..mesh import Mesh, OffsetNode, Outline, Part, Point, Role, band, xy
from .centrelines import Centreline
from .integration_points import SAME_PLACE, IntegrationPoint, MemberContacts, integration_points

_NO_SHEAR_DEFORMATION = 1e4  # times the true shear rigidity
_ASIDE = 1e-6  # so that a node on a face is nearer to it than the end's


@dataclass(frozen=True)
class MeshedMember:
    """A meshed member. Node k carries the rigid piece between sections k − 1 and k."""

    line: Centreline
    nodes: list[OffsetNode]
    sections: list[float]
    """Each section's distance from the line's start."""

    @cached_property
    def _distances(self) -> Floats:
        inner = (self.line.along(node.at) for node in self.nodes[1:-1])
        return np.array([self.line.faces[0] - _ASIDE, *inner, self.line.faces[1] + _ASIDE])

    def offset_node(self, at: Point, *, tied: bool = False) -> OffsetNode:
        """The point ``at``, carried by the nearest node. A rigid tie on a face goes to the end."""
        distance, (low, high) = self.line.along(at), self.line.faces
        margin = SAME_PLACE if tied else -SAME_PLACE
        if not low + margin < distance < high - margin:
            return OffsetNode(self.nodes[0 if distance < (low + high) / 2 else -1].node, at)
        nearest = np.abs(self._distances - min(max(distance, low), high)).argmin()
        return OffsetNode(self.nodes[nearest].node, at)

    def pieces(self) -> list[tuple[OffsetNode, float]]:
        """The middle and the length of each node's piece."""
        bounds = pairwise([0.0, *self.sections, self.line.length])
        return [
            (OffsetNode(node.node, self.line.at((low + high) / 2)), high - low)
            for node, (low, high) in zip(self.nodes, bounds, strict=True)
        ]

    def add_shaped_load(self, mesh: Mesh, up_to: Callable[[Floats], Floats]) -> Floats:
        """Add to gravity a load, given its sum ``up_to`` each distance. Returns it by piece."""
        loads = np.diff(up_to(np.array([0.0, *self.sections, self.line.length])))
        for (middle, _), load in zip(self.pieces(), loads.tolist(), strict=True):
            mesh.add_force(mesh.gravity, middle, -1j * load)
        return loads

    def add_load(self, mesh: Mesh, vector: Any, per_length: Point) -> None:
        """Add a uniform load. Each piece takes its own, so section forces are exact."""
        for middle, length in self.pieces():
            mesh.add_force(vector, middle, per_length * length)


def add_member(context: MeshContext, contacts: MemberContacts, spacing: float) -> MeshedMember:
    """Mesh a member, with a node wherever something bears on it."""
    line, mesh, settings = contacts.line, context.mesh, context.model.analysis
    line.require_flexible()
    depth = depth_of(context.model.sections[line.section])
    mesh.require_room(3 * max(settings.points, len(contacts.points)))
    stations = integration_points(contacts, depth, context.member_spacing(spacing), settings.points)
    inner = [mesh.add_node(line.place, line.at(station.between[0])) for station in stations[1:]]
    draw_rigid_ends(context, line)
    return _add_segments(context, line, [line.start, *inner, line.end], stations)


def draw_rigid_ends(context: MeshContext, line: Centreline) -> None:
    section = context.model.sections[line.section]
    for end, face in zip(line.ends, line.faces, strict=True):
        if abs(line.at(face) - end.at) > 1e-6:
            corners = band(end, OffsetNode(end.node, line.at(face)), depth_of(section))
            context.mesh.draw(_part(line), corners, width_of(section))


def add_lining(
    context: MeshContext,
    line: Centreline,
    stations: Sequence[Point],
    through: Sequence[OffsetNode] = (),
) -> MeshedMember:
    """Mesh a member on the new side of a joint, with a node facing each of the joint's points.

    ``through`` are nodes that already exist along it.
    """
    nodes = [line.start, *through, line.end]
    taken = [line.along(node.at) for node in nodes]
    distances = sorted(line.along(station) for station in stations)
    depth = depth_of(context.model.sections[line.section])
    closest = min(0.3 * min(np.diff(distances), default=0.0), depth / 2)
    for distance in distances:
        if 0 < distance < line.length and min(abs(distance - t) for t in taken) > closest:
            nodes.append(context.mesh.add_node(line.place, line.at(distance)))
    nodes.sort(key=lambda node: line.along(node.at))
    bounds = list(pairwise(line.along(node.at) for node in nodes))
    sections = [IntegrationPoint(sum(b) / 2, b[1] - b[0], b, line.faces) for b in bounds]
    return _add_segments(context, line, nodes, sections, lining=True)


def add_brace(context: MeshContext, line: Centreline, buckling_length: float | None) -> None:
    """A brace, which carries only axial force. With no ``buckling_length`` it is restrained."""
    area, law = strut(context.sections, line.section, buckling_length, line.name)
    arms = *xy(context.mesh.arm(line.start)), *xy(context.mesh.arm(line.end))
    span = xy(line.end.at - line.start.at)
    bar = Bar(span, arms, area, law, "brace", p_delta=context.model.analysis.p_delta)
    section = context.model.sections[line.section]
    outline = Outline(Part.BRACE, band(line.start, line.end, depth_of(section)), width_of(section))
    context.mesh.add(bar, context.mesh.dofs(*line.ends), line.role, line.place, outline)


def _part(line: Centreline) -> Part:
    return Part.FRAME if line.role is Role.EXISTING else Part.STEEL_FRAME


class Piece(NamedTuple):
    """A segment, with what the mesh needs to add it."""

    segment: Segment
    dofs: list[int]
    place: Place
    outline: Outline


def _add_segments(
    context: MeshContext,
    line: Centreline,
    nodes: list[OffsetNode],
    stations: list[IntegrationPoint],
    *,
    lining: bool = False,
) -> MeshedMember:
    for segment, dofs, place, outline in pieces_of(context, line, nodes, stations, lining=lining):
        context.mesh.add(segment, dofs, line.role, place, outline)
    return MeshedMember(line, nodes, [station.at for station in stations])


def pieces_of(
    context: MeshContext,
    line: Centreline,
    nodes: list[OffsetNode],
    stations: list[IntegrationPoint],
    *,
    lining: bool = False,
) -> Iterator[Piece]:
    """A member's segments, as a plane frame has them."""
    mesh, settings, described = (
        context.mesh,
        context.model.analysis,
        context.model.sections[line.section],
    )
    sublengths: dict[tuple[float, float], int] = {}
    member = run = mesh.element_count()
    stiff, places = stations[0].stiff, _places(line, stations)
    for (first, second), station, place in zip(pairwise(nodes), stations, places, strict=True):
        run, stiff = run + (station.stiff != stiff), station.stiff
        at, length = line.at(station.at), station.length
        section = (
            context.sections.stiff(line.section)
            if station.stiff
            else context.sections.fibres(
                line.section, length, on_face=station.on_face, zone=zone_of(context, line, station)
            )
        )
        rigidity = section.shear_rigidity * (
            1 if settings.shear_deformation else _NO_SHEAR_DEFORMATION
        )
        flexibility = length / rigidity
        if lining:
            # The bending that a section at the middle misses, so that elastic members are exact.
            flexibility += length**3 / (12 * section.bending_rigidity)
        segment = Segment(
            xy(line.axis),
            (*xy(mesh.arm(OffsetNode(first.node, at))), *xy(mesh.arm(OffsetNode(second.node, at)))),
            length,
            section,
            1 / flexibility,
            (run, sublengths.setdefault(station.sublength, len(sublengths)), station.at),
            _shear_spring(context, line, station, 1 / flexibility),
            settings.p_delta,
            member=member,
        )
        low, high = station.between
        if low == high:  # a section on a face that a joint presses on is drawn just behind it
            low, high = (low - length, high) if station is stations[0] else (low, high + length)
        ends = OffsetNode(first.node, line.at(low)), OffsetNode(second.node, line.at(high))
        outline = Outline(_part(line), band(*ends, depth_of(described)), width_of(described))
        yield Piece(segment, mesh.dofs(first, second), place, outline)


def zone_of(context: MeshContext, line: Centreline, station: IntegrationPoint) -> Zone:
    """Whether a section lies in a column's lap, or among a beam's middle bars."""
    section, (low, high) = context.model.sections[line.section], line.faces
    if not isinstance(section, RCSection):
        return ""
    if line.upright:
        return "lap" if section.lap and station.at < low + section.lap / 2 else ""
    is_middle = abs(station.at - (low + high) / 2) < (high - low) / 4
    return "middle" if section.middle_bars and is_middle else ""


def _places(line: Centreline, stations: list[IntegrationPoint]) -> list[Place]:
    """Each section's place, by thirds of the flexible length. Every member has a middle."""
    ends = ("foot", "middle", "head") if line.upright else ("left end", "middle", "right end")
    flexible = [station for station in stations if not station.stiff] or stations
    low, high = flexible[0].sublength[0], flexible[-1].sublength[1]
    offsets = np.array([station.at - (low + high) / 2 for station in stations])
    third = max((high - low) / 6, np.abs(offsets).min() + SAME_PLACE)
    places = [line.place.at(end) for end in ends]
    return [places[k] for k in 1 + (offsets > third) - (offsets < -third)]


def _shear_spring(
    context: MeshContext, line: Centreline, station: IntegrationPoint, stiffness: float
) -> Law | None:
    if not context.model.analysis.shear_failure or not isinstance(
        context.model.sections[line.section], RCSection
    ):
        return None
    if station.punches:
        return context.sections.punching(line.section, stiffness)
    if station.tributary_length:
        low, high = station.sublength
        return context.sections.shear(
            line.section,
            stiffness,
            high - low,
            station.tributary_length,
            upright=line.upright,
            arching=station.arching,
        )
    return None
