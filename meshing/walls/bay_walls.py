"""A rectangular wall in a bay, with its windows and doors."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...description.frames import MasonryLeaf
from ...description.sections import Plate
from ...elements.places import Place
from ...fem.errors import ModelError
from ..boxes import Box
from ..context import MeshContext
from ..grading import from_the_ends
from ..mesh import Part, Point, Role, xy
from .panels import Corners, WallMesh, add_wall_mesh, divide, rectangles


class Fineness(NamedTuple):
    """How a wall is divided into panels."""

    corner: float
    """The side of a panel at a corner, on a graded mesh."""
    growth: float
    """Of each panel over its neighbour nearer a corner."""
    spacing: float
    """The side of every panel, on an even mesh."""
    crushing_length: float


class BayWall(NamedTuple):
    """A wall to be meshed."""

    place: Place
    box: Box
    plate: Plate | MasonryLeaf
    holes: Sequence[Box]
    role: Role
    drawn_as: Part


def add_bay_wall(context: MeshContext, wall: BayWall, fineness: Fineness) -> WallMesh:
    corners = (xy(corner) for box in (wall.box, *wall.holes) for corner in box)
    lines = [
        from_the_ends(bounds, fineness.corner, fineness.growth)
        if context.is_graded
        else _even(bounds, fineness.spacing)
        for bounds in zip(*corners, strict=True)
    ]
    points, quads = rectangles(context.mesh, *lines)
    quads = [quad for quad in quads if not _is_in_a_hole(quad, points, wall.holes)]
    if not quads:
        raise ModelError(f"{wall.place}: its opening leaves nothing of it; leave the wall out")
    return add_wall_mesh(
        context,
        wall.place,
        points,
        quads,
        plates=[wall.plate] * len(quads),
        role=wall.role,
        part=wall.drawn_as,
        crushing_length=fineness.crushing_length,
    )


def _is_in_a_hole(quad: Corners, points: Sequence[Point], holes: Sequence[Box]) -> bool:
    middle = (points[quad[0]] + points[quad[2]]) / 2
    return any(hole.holds(middle) for hole in holes)


def _even(bounds: Sequence[float], spacing: float) -> list[float]:
    """Grid lines, closer beside an opening: coarse panels would lock its corners."""
    edges = sorted(set(bounds))
    lines, inner = divide(edges, spacing), edges[1:-1]
    beside = [
        (a + b) / 2
        for a, b in pairwise(lines)
        if (a in inner or b in inner) and b - a > spacing / 2
    ]
    return sorted(lines + beside)
