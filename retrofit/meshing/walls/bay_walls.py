"""A rectangular wall in a bay, with its window or door."""

from collections.abc import Sequence
from itertools import pairwise

from ....elements.places import Place
from ....elements.remarks import Remark
from ....fem.errors import ModelError
from ...description.frames import Opening
from ...description.sections import Plate
from ..context import MeshContext
from ..frames.layout import Box, hole_in
from ..mesh import Part, Role, xy
from .panels import WallMesh, add_wall_mesh, divide, rectangles


def add_bay_wall(
    context: MeshContext,
    place: Place,
    box: Box,
    plate: Plate,
    opening: Opening | None,
    spacing: float,
    role: Role,
) -> tuple[WallMesh, Box | None]:
    """A wall between two opposite corners, less its opening; and where that opening lies."""
    warn_without_bars(context, place, plate)
    hole = hole_in(place, box, opening) if opening else None
    if opening and max(opening.width, opening.height) < 300:
        context.notes.warn(
            Remark(
                "{place}: its opening is only {width:g} by {height:g} mm.",
                place=place,
                width=opening.width,
                height=opening.height,
            )
        )
    if hole == box:
        raise ModelError(f"{place}: its opening leaves nothing of it; leave the wall out")
    xs, ys = zip(*map(xy, (*box, *(hole or ()))), strict=True)
    points, quads = rectangles(context.mesh, *(_graded(way, spacing) for way in (xs, ys)))
    if hole:
        quads = [q for q in quads if not hole.holds((points[q[0]] + points[q[2]]) / 2)]
    part = Part.WALL if role is Role.EXISTING else Part.ADDED_WALL
    return add_wall_mesh(context, place, points, quads, [plate] * len(quads), role, part), hole


def warn_without_bars(context: MeshContext, place: Place, plate: Plate) -> None:
    if not all(plate.grid):
        context.notes.warn(Remark("{place}: it lacks horizontal or vertical bars.", place=place))


def _graded(bounds: Sequence[float], spacing: float) -> list[float]:
    """Grid lines, closer beside an opening: coarse panels would lock its corners."""
    edges = sorted(set(bounds))
    lines, inner = divide(edges, spacing), edges[1:-1]
    beside = [
        (a + b) / 2
        for a, b in pairwise(lines)
        if (a in inner or b in inner) and b - a > spacing / 2
    ]
    return sorted(lines + beside)
