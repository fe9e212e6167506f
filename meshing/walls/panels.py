"""Walls as meshes of panels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ...elements.places import Place
from ...fem.errors import ModelError
from ..context import MeshContext
from ..joints import ContactPair
from ..mesh import Mesh, OffsetNode, Outline, Part, Point, Quad, Role, dot, xy
from .anchorages import Anchorages

Corners = tuple[int, int, int, int]


@dataclass
class WallMesh:
    """Panels that share nodes. A quad's corners run anticlockwise."""

    place: Place
    role: Role
    nodes: dict[int, OffsetNode]
    quads: list[Corners]
    plates: Sequence[Any]
    """Each quad's `Plate`, or `MasonryLeaf`."""
    crushing_length: float = 0.0
    """Over which a shortening counts as crushing, in panels that are smaller."""
    ends: list[list[ContactPair]] = field(default_factory=list)
    """The points of its joints along x, where a layer is anchored."""

    tied: set[int] = field(default_factory=set)
    """The nodes that a rigid joint holds."""

    def area(self, quad: Corners) -> float:
        a, b, c, d = (self.nodes[corner].at for corner in quad)
        return dot(1j * (c - a), d - b) / 2

    def sides_on(self, start: Point, end: Point) -> Iterator[tuple[OffsetNode, OffsetNode, float]]:
        """The panel sides that lie between two points, each with its panel's thickness."""
        length = abs(end - start)
        turn = (end - start).conjugate() / length
        local = {key: (node.at - start) * turn for key, node in self.nodes.items()}
        on = {k for k, at in local.items() if abs(at.imag) < 0.5 and -0.5 < at.real < length + 0.5}
        for quad, plate in zip(self.quads, self.plates, strict=True):
            for first, second in pairwise((*quad, quad[0])):
                if first in on and second in on:
                    yield self.nodes[first], self.nodes[second], plate.thickness


def add_wall_mesh(
    context: MeshContext,
    place: Place,
    points: Sequence[Point],
    quads: Sequence[Corners],
    plates: Sequence[Any],
    role: Role,
    part: Part,
    anchorages: Anchorages | None = None,
    behind: float = 0.0,
    crushing_length: float = 0.0,
) -> WallMesh:
    """Add panels, with one plate for each quad; perhaps ``behind`` a wall of that thickness."""
    used = sorted({corner for quad in quads for corner in quad})
    nodes = {key: context.mesh.add_node(place, points[key], ("x", "y")) for key in used}
    wall_mesh = WallMesh(place, role, nodes, list(quads), plates, crushing_length)
    context.crushing_lengths[place] = crushing_length
    for index, (quad, plate) in enumerate(zip(quads, plates, strict=True)):
        if wall_mesh.area(quad) < 0:
            wall_mesh.quads[index] = quad = quad[::-1]
        corners = [nodes[key] for key in quad]
        sides = [b.at - a.at for a, b in pairwise([*corners, corners[0]])]
        if min(dot(1j * a, b) for a, b in pairwise([*sides, sides[0]])) <= 0:
            raise ModelError(f"{place}: the panel at {xy(corners[0].at)} is not convex")
        section = context.walls.panel(plate, math.sqrt(wall_mesh.area(quad)), crushing_length)
        levels = [corner.at.imag for corner in corners]
        if anchorages and (share := anchorages.share_per_mm(min(levels), max(levels))):
            section = context.walls.anchored(section, plate, anchorages.wall_size, 1 / share)
        dofs = [
            dof
            for corner in corners
            for dof in context.mesh.structure.dofs(corner.node, ("x", "y"))
        ]
        region = place.at(_region(sum(corner.at for corner in corners) / 4, points))
        aside = -(plate.thickness + behind) / 2 if behind else 0.0
        outline = Outline(part, corners, plate.thickness, aside)
        context.mesh.add(Quad([xy(c.at) for c in corners], section), dofs, role, region, outline)
    return wall_mesh


def _region(at: Point, points: Sequence[Point]) -> str:
    """Which ninth of the box between the first and last points."""
    size = points[-1] - points[0]
    if not size.real or not size.imag:
        return "panel"
    x, y = (
        int(np.clip(3 * a / b, 0, 2)) for a, b in zip(xy(at - points[0]), xy(size), strict=True)
    )
    return f"{('bottom', 'middle', 'top')[y]} {('left', 'centre', 'right')[x]}"


def divide(bounds: Sequence[float], size: float) -> list[float]:
    """Grid lines on every bound, and about ``size`` apart between them."""
    lines = [bounds[0]]
    for low, high in pairwise(bounds):
        lines += np.linspace(low, high, max(round((high - low) / size), 1) + 1)[1:].tolist()
    return lines


def rectangles(
    mesh: Mesh, xs: Sequence[float], ys: Sequence[float]
) -> tuple[list[Point], list[Corners]]:
    """The points and quads of a grid, row by row from the bottom left."""
    mesh.require_room(2 * len(xs) * len(ys))
    row = len(xs)
    firsts = [i + j * row for j in range(len(ys) - 1) for i in range(row - 1)]
    return [complex(x, y) for y in ys for x in xs], [
        (k, k + 1, k + row + 1, k + row) for k in firsts
    ]
