"""Interface points between an old side and a new one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..elements.places import Place
from ..fem.structure import NOWHERE
from ..laws.joints import JointFaces
from ..laws.substrates import Substrate
from ..materials.law import Floats, Law
from .context import MeshContext
from .members.integration_points import odd_pieces
from .mesh import Carrier, JointPoint, OffsetNode, Outline, Part, Point, Role, dot, xy

_DRAWN_AT_LEAST, _DRAWN_AT_MOST = 0.25, 60.0
"""Of a point's length, and in mm: how thick a joint is drawn that would otherwise not show."""


@dataclass(frozen=True)
class ExistingSide:
    """The old side of a joint."""

    carrier: Carrier
    substrate: Substrate


class ContactPair(NamedTuple):
    """A length of joint: where it acts on each side, and its middle on the old side's face."""

    old: OffsetNode
    new: OffsetNode
    length: float
    middle: Point


def spread(start: Point, end: Point, spacing: float) -> list[tuple[Point, float]]:
    """The middle and the length of each of a joint's equal pieces."""
    count = odd_pieces(abs(end - start), spacing)
    piece = (end - start) / count
    return [(start + (k + 0.5) * piece, abs(piece)) for k in range(count)]


def add_joint(
    context: MeshContext,
    place: Place,
    pairs: Iterable[ContactPair],
    normal: Point,
    faces: JointFaces,
    role: Role,
) -> None:
    """Add the points of one joint, whose ``normal`` points from the old side to the new."""
    context.edges[place] = faces
    for pair in pairs:
        rows = spring_rows(context, pair.old, pair.new, normal, -1j * normal)
        drawn = max(faces.thickness, min(_DRAWN_AT_LEAST * pair.length, _DRAWN_AT_MOST))
        near, far, on_steel = faces.thickness - drawn, faces.thickness, None
        if faces.steel:
            far = (near + far) / 2
            on_steel = _outline(
                pair._replace(old=pair.new), normal, far, faces.thickness, faces.width
            )
        shown = None if role is Role.EXISTING else _outline(pair, normal, near, far, faces.width)
        area, dofs = pair.length * faces.width, context.mesh.dofs(pair.old, pair.new)
        add_point(context, place, rows, dofs, area, faces, role, pair.new.at, (shown, on_steel))


def add_point(
    context: MeshContext,
    place: Place,
    rows: Floats,
    dofs: list[int],
    area: float,
    faces: JointFaces,
    role: Role,
    at: Point,
    outlines: tuple[Outline | None, Outline | None],
) -> None:
    """One on the concrete face, and one on any steel face. ``rows`` end with a spare place."""
    mesh, grout = context.mesh, NOWHERE
    if faces.steel:
        # The grout's own slip on the steel puts the two faces in series.
        (grout,) = mesh.structure.dofs(
            mesh.add_node(place.at("grout"), at, ("slip",)).node, ("slip",)
        )
        on_steel = rows * [[1], [0]]
        on_steel[1, -1], rows[1, -1] = 1.0, -1.0
        point = JointPoint(on_steel, area, faces.steel)
        mesh.add(point, [*dofs, grout], role, place.at("steel face"), outlines[1])
    mesh.add(JointPoint(rows, area, faces.concrete), [*dofs, grout], role, place, outlines[0])


def add_spring(
    context: MeshContext,
    place: Place,
    points: tuple[OffsetNode, OffsetNode],
    directions: tuple[Point, Point],
    area: float,
    laws: Mapping[str, Law],
    role: Role,
) -> None:
    """Add one point whose two deformations are relative movements along ``directions``."""
    point = JointPoint(spring_rows(context, *points, *directions), area, laws)
    context.mesh.add(point, [*context.mesh.dofs(*points), NOWHERE], role, place)


def spring_rows(
    context: MeshContext, first: OffsetNode, second: OffsetNode, *directions: Point
) -> Floats:
    """Rows on the two nodes and a seventh degree of freedom, which is left unused."""
    levers = 1j * context.mesh.arm(first), 1j * context.mesh.arm(second)
    return np.array(
        [
            [*xy(-way), -dot(levers[0], way), *xy(way), dot(levers[1], way), 0.0]
            for way in directions
        ]
    )


def _outline(pair: ContactPair, normal: Point, near: float, far: float, width: float) -> Outline:
    half = -0.5j * normal * pair.length
    inner, outer = pair.middle + near * normal, pair.middle + far * normal
    corners = [
        OffsetNode(pair.old.node, inner - half),
        OffsetNode(pair.old.node, inner + half),
        OffsetNode(pair.new.node, outer + half),
        OffsetNode(pair.new.node, outer - half),
    ]
    return Outline(Part.JOINT, corners, width + 10)  # proud of what it joins, so that it shows
