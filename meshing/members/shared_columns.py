"""A column that two frames share: one chain of sections that bend both ways.

Each frame has its own faces, so the same section may lie a little higher in one than in the other.
"""

from dataclasses import replace
from itertools import groupby
from statistics import fmean

import numpy as np

from ...description.sections import depth_of
from ..context import MeshContext
from ..mesh import Cell
from .centrelines import Centreline
from .integration_points import (
    IntegrationPoint,
    MemberContacts,
    Span,
    integration_points,
    place_shear_springs,
)
from .segments import MeshedMember, Piece, draw_rigid_ends, pieces_of, zone_of

_SNAP = 20.0
"""What bears on a column from two sides within this many mm, bears on one node."""


def add_shared_column(
    contexts: tuple[MeshContext, MeshContext],
    contacts: tuple[MemberContacts, MemberContacts],
    spacing: float,
) -> list[MeshedMember]:
    """Mesh a column from the frame along X and that along Y. Returns its chain in each."""
    context, other_context = contexts
    lines, mesh, points = (
        [in_frame.line for in_frame in contacts],
        context.mesh,
        context.model.analysis.points,
    )
    for line in lines:
        line.require_flexible()
    depths = [depth_of(context.model.sections[line.section]) for line in lines]
    merged = _merged(contacts)
    mesh.require_room(5 * max(points, len(merged.points)))
    common = integration_points(merged, fmean(depths), spacing, points)
    own, other = (
        _seen_by(
            in_frame,
            integration_points(in_frame, depth, spacing, points),
            common,
            merged.line.faces,
            depth,
        )
        for in_frame, depth in zip(contacts, depths, strict=True)
    )
    line, across = lines
    inner = [mesh.add_node(line.place, line.at(station.between[0])) for station in own[1:]]
    beside = [
        other_context.mesh.add_node_on(line.place, across.at(station.between[0]), node)
        for station, node in zip(other[1:], inner, strict=True)
    ]
    nodes = [line.start, *inner, line.end], [across.start, *beside, across.end]
    draw_rigid_ends(context, line)
    draw_rigid_ends(other_context, across)
    pieces = (
        pieces_of(context, line, nodes[0], own),
        pieces_of(other_context, across, nodes[1], other),
    )
    for point, seen, both in zip(
        common, zip(own, other, strict=True), zip(*pieces, strict=True), strict=True
    ):
        _add_shared_segment(contexts, line, point.length, seen, both)
    return [
        MeshedMember(along, its_nodes, [station.at for station in stations])
        for along, its_nodes, stations in zip(lines, nodes, (own, other), strict=True)
    ]


def _add_shared_segment(
    contexts: tuple[MeshContext, MeshContext],
    line: Centreline,
    length: float,
    points: tuple[IntegrationPoint, IntegrationPoint],
    pieces: tuple[Piece, Piece],
) -> None:
    """One segment that bends both ways, from the plane one of each frame."""
    (context, context_y), (along_x, along_y) = contexts, pieces
    on_face = any(point.on_face for point in points)
    zone = zone_of(context, line, points[0])
    section = context.sections.fibres(
        line.section, length, on_face=on_face, two_way=True, zone=zone
    )
    segment, twin = (
        replace(
            piece.segment,
            length=length,
            section=section,
            held=piece.segment.section.bending_rigidity if point.stiff else 0.0,
        )
        for piece, point in zip(pieces, points, strict=True)
    )
    dofs = [*along_x.dofs, *(along_y.dofs[k] for k in (0, 2, 3, 5))]
    dofs[4] = context.mesh.under_joints(dofs[4])
    outline = along_x.outline._replace(across=Cell(along_y.outline, context_y.mesh.plane))
    context.mesh.add(replace(segment, across=twin), dofs, line.role, along_x.place, outline)


def _moved(distance: float, old: Span, new: Span) -> float:
    return float(np.interp(distance, old, new))


def _merged(contacts: tuple[MemberContacts, MemberContacts]) -> MemberContacts:
    """All that bears on it, between the means of its faces. Nothing is stiff both ways."""
    first, second = (in_frame.line for in_frame in contacts)
    zones = (first.zones[0] + second.zones[0]) / 2, (first.zones[1] + second.zones[1]) / 2
    line: Centreline = replace(
        first, zones=zones, has_line_load=first.has_line_load or second.has_line_load
    )
    merged, marks = MemberContacts(line), list(line.faces)
    for in_frame in contacts:
        known = np.array(marks if in_frame is contacts[1] else [np.inf])

        def placed(
            distance: float, own: Span = in_frame.line.faces, known: np.ndarray = known
        ) -> float:
            moved = _moved(distance, own, line.faces)
            nearest = float(known[np.abs(known - moved).argmin()])
            marks.append(
                nearest if abs(nearest - moved) < _SNAP and nearest not in line.faces else moved
            )
            return marks[-1]

        merged.points += map(placed, in_frame.points)
        merged.covered += [(placed(low), placed(high)) for low, high in in_frame.covered]
        merged.edges += map(
            placed, [*in_frame.edges, *(end for span in in_frame.stiff for end in span)]
        )
    return merged


def _seen_by(
    contacts: MemberContacts,
    alone: list[IntegrationPoint],
    common: list[IntegrationPoint],
    faces: Span,
    depth: float,
) -> list[IntegrationPoint]:
    """The ``common`` sections, with the sublengths and springs that a frame has ``alone``."""
    own = contacts.line.faces
    scale, ends = (own[1] - own[0]) / (faces[1] - faces[0]), [s.between[1] for s in alone[:-1]]
    stations = []
    for station in common:
        low, high = (_moved(end, faces, own) for end in station.between)
        twin = alone[int(np.searchsorted(ends, (low + high) / 2))]
        at = _moved(station.at, faces, own)
        stations.append(
            IntegrationPoint(at, scale * station.length, (low, high), twin.sublength, twin.stiff)
        )
    for spring in (point for point in alone if point.tributary_length and point.arching is None):
        within = [
            station for station in stations if station.sublength == spring.sublength
        ] or stations
        nearest = min(within, key=lambda station: abs(station.at - spring.at))
        nearest.tributary_length += spring.tributary_length
    for stiff, grouped in groupby(stations, lambda station: station.stiff):
        if not stiff:
            run = list(grouped)
            run[0].on_face = run[-1].on_face = True
            place_shear_springs(run, depth)
    return stations
