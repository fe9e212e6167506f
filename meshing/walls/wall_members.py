"""An upright wall or wing-wall column, as panels between two rigid ends."""

import math
from itertools import pairwise

import numpy as np

from ...description.joints import RIGID
from ...description.model import concrete_of
from ...description.sections import BarRow, WallSection, width_of
from ...elements.bars import Bar
from ...elements.members.shapes import bar_diameter
from ...fem.errors import ModelError
from ...laws.substrates import Substrate
from ..context import MeshContext
from ..joints import ExistingSide
from ..members.centrelines import Centreline
from ..mesh import Block, OffsetNode, Part, Point, Role, band
from .anchorages import Anchorages
from .edge_joints import EdgeJoint
from .panels import WallMesh, add_wall_mesh, divide, rectangles

_PANELS_IN_A_MEMBER = 140


def add_wall_member(context: MeshContext, line: Centreline, section: WallSection) -> WallMesh:
    """An upright wall, tied along its foot and head to the rigid ends of the member."""
    line.require_flexible()
    if abs(line.axis.real) > 1e-9 or line.role is not Role.EXISTING:
        raise ModelError(f"{line.place}: a wall section can only be an upright old member")
    foot, head = line.at(line.zones[0]), line.at(line.length - line.zones[1])
    left = foot.real - section.depth / 2
    usual = math.sqrt(section.depth * line.clear / _PANELS_IN_A_MEMBER)
    size = context.model.analysis.spacing or usual
    bounds = left + np.cumsum([0, *(part.length for part in section.parts)])
    xs, ys = divide(bounds.tolist(), size), divide([foot.imag, head.imag], size)
    points, quads = rectangles(context.mesh, xs, ys)
    plates = [
        section.parts[np.searchsorted(bounds, points[quad[0]].real + 1e-6) - 1] for quad in quads
    ]
    held = [
        face.imag
        for end, face in ((line.start, foot), (line.end, head))
        if context.model.analysis.bar_slip and not _runs_on(context, end, face)
    ]
    anchored = Anchorages.at(held, (foot + head).imag / 2, section.depth, line.clear)
    wall_mesh = add_wall_mesh(
        context,
        line.place,
        points,
        quads,
        plates,
        line.role,
        Part.WALL,
        anchored,
        crushing_length=usual,
    )

    for row in section.bars:
        _add_bar_row(context, wall_mesh, row, left + row.at, xs, anchored)

    concrete = concrete_of(context.model, section.parts[0].concrete)
    for end, face in ((line.start, foot), (line.end, head)):
        host = ExistingSide(Block(end.node), Substrate(concrete.modulus, 0.0, concrete))
        edge = face - section.depth / 2, face + section.depth / 2
        EdgeJoint.along(context, line.place, wall_mesh, edge, RIGID).join(context, host)
        if abs(face - end.at) > 1e-6:
            context.mesh.draw(
                Part.FRAME, band(end, OffsetNode(end.node, face), section.depth), width_of(section)
            )
    if context.model.analysis.p_delta:
        context.notes.assume("Wall panels have no P-delta effect.")
    return wall_mesh


def _add_bar_row(
    context: MeshContext,
    wall: WallMesh,
    row: BarRow,
    x: float,
    xs: list[float],
    anchorages: Anchorages,
) -> None:
    """The lever rule shares a row between the two nearest lines of nodes, which are at ``xs``."""
    after = int(np.searchsorted(xs, x))
    share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
    law, slipping = context.walls.bar(row.steel), 0.0
    if anchorages.zones:
        bar, plate = (row.steel, bar_diameter(row.size)), wall.plates[after - 1]
        slipping = context.walls.slipping_length(*bar, plate, anchorages.wall_size)
    for column, area in ((after - 1, (1 - share) * row.area), (after, share * row.area)):
        nodes = [wall.nodes[key] for key in range(column, len(wall.nodes), len(xs))]
        for below, above in pairwise(nodes) if area > 0 else ():
            low, high = below.at.imag, above.at.imag
            length = (high - low) * (1 + slipping * anchorages.share_per_mm(low, high))
            element = Bar((0, length), (0, 0, 0, 0), area, law)
            context.mesh.add(element, context.mesh.dofs(below, above), wall.role, wall.place)


def _runs_on(context: MeshContext, end: OffsetNode, face: Point) -> bool:
    """Whether another wall member meets this face, so that nothing anchors the bars there."""
    walls = [
        member
        for member in context.model.members.values()
        if isinstance(context.model.sections[member.section], WallSection)
        and any(context.mesh.named.get(place) == end for place in member.nodes)
    ]
    return len(walls) > 1 and abs(face - end.at) < 1e-6
