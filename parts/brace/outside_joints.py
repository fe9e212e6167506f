"""The joint of a steel frame on the outer face of a member.

Its face lies in the frame's plane, so it slips both along the member and across it. Each station
has two points of half its area, which slip by the sum of those two and by their difference. Either
alone then meets the joint's whole law, and together they share its strength in a straight line.

The steel member may also leave the face and tilt, as a rigid bar. Its shear acts at a distance
from the face, so by virtual work the joint's pulls and pushes make up that moment.
"""

from typing import NamedTuple

import numpy as np

from ...description.sections import depth_of, width_of
from ...elements.places import Place
from ...fem.errors import ModelError
from ...laws.joints import JointFaces
from ...laws.substrates import outer_face
from ...meshing.context import MeshContext
from ...meshing.joints import ExistingSide, add_point, spring_rows
from ...meshing.members.centrelines import Centreline
from ...meshing.members.segments import add_lining
from ...meshing.mesh import OffsetNode, Outline, Part, Point, band

_LEAVING, _TILTING = 6, 7


class Offset(NamedTuple):
    """From the old face to the steel member's axis."""

    distance: float
    way: int
    """1 toward the greater X or Y, and else −1."""


def no_anchors(joint: str) -> ModelError:
    return ModelError.at(f"joints.{joint}", "an outside frame needs anchors to hold it on")


def add_outside_joint(
    context: MeshContext,
    place: Place,
    line: Centreline,
    through: list[OffsetNode],
    host: ExistingSide,
    *,
    stations: list[tuple[Point, float]],
    joint: str,
    offset: Offset,
) -> None:
    """Mesh the steel member ``line``, and join it to its host opposite the ``stations``."""
    mesh, arm = context.mesh, offset.distance
    section = context.model.sections[line.section]
    faces = context.joints.faces(
        joint, outer_face(host.substrate), depth_of(section), holds_steel=True
    )
    _note(context, joint, faces)
    context.edges[place] = faces
    context.outside_joints.add(place)
    chain = add_lining(context, line, [at for at, _ in stations], through)
    distances = [line.along(at) for at, _ in stations]
    middle, half = (distances[0] + distances[-1]) / 2, line.length / 2
    bar = mesh.add_node(place, line.at(middle), ("leaving", "tilting")).node
    gap = max(arm - width_of(section) / 2, 10.0)
    toward = -offset.way  # the old face
    for distance, (_, length) in zip(distances, stations, strict=True):
        at = line.at(distance)
        old, new = host.carrier.offset_node(at), chain.offset_node(at)
        dofs = [*mesh.dofs(old, new), *mesh.structure.dofs(bar, ("leaving", "tilting"))]
        along, across = np.pad(
            spring_rows(context, old, new, line.axis, 1j * line.axis), ((0, 0), (0, 2))
        )
        opening = np.zeros(len(along))
        opening[_LEAVING] = 1.0
        opening[_TILTING] = (distance - middle) / half
        along[_TILTING] = arm / half
        first, last = (OffsetNode(new.node, at + way * length / 2 * line.axis) for way in (-1, 1))
        outline = Outline(Part.JOINT, band(first, last, faces.width), gap, toward * (arm - gap / 2))
        for slip, drawn in ((along + across, outline), (along - across, None)):
            rows, area = np.array([opening, slip]), length * faces.width / 2
            add_point(context, place, rows, dofs, area, faces, line.role, at, (drawn, None))


def _note(context: MeshContext, joint: str, faces: JointFaces) -> None:
    if not faces.concrete.keys() & {"anchors", "tie"}:
        raise no_anchors(joint)
    context.notes.assume(
        "Each bay of an outside frame has its own steel frame within the grid lines, and acts in "
        "the old frame's plane. A new slab, and a rib to each column, are rigid. The anchors take "
        "the moment of the shear along each member; that of the shear across it is taken as held."
    )
