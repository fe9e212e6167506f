"""A rectangular wall in a bay, with its window or door."""

from collections.abc import Sequence
from itertools import pairwise

from ...description.frames import MasonryInfill, Pierced
from ...description.retrofits import WallRetrofit, WingWallRetrofit
from ...description.sections import Plate
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ..boxes import Box, holes_in
from ..context import MeshContext
from ..grading import from_the_ends
from ..mesh import Part, Role, xy
from .panels import WallMesh, add_wall_mesh, divide, rectangles

_MASONRY_CORNER, _MASONRY_GROWTH = 7, 1.6
"""An infill's lesser side over that of the panels at its corners, and how those grow."""
_OLD_GRADING, _ADDED_GRADING = (0.4, 2.2), (0.27, 1.6)
"""The side of an RC wall's corner panels over the spacing, and how those grow. An added wall
bears on its corners, and its edges lift."""


def add_bay_wall(
    context: MeshContext,
    place: Place,
    box: Box,
    plate: Plate | MasonryInfill,
    spacing: float,
    role: Role,
) -> tuple[WallMesh, list[Box]]:
    """A wall between two opposite corners, less its openings; and where those lie."""
    openings = plate.openings if isinstance(plate, Pierced) else []
    holes = holes_in(place, box, openings)
    for opening in (own for own in openings if max(own.width, own.height) < 300):
        context.notes.warn(
            Remark(
                "{place}: its opening is only {width:g} by {height:g} mm.",
                place=place,
                width=opening.width,
                height=opening.height,
            )
        )
    xs, ys = zip(*(xy(corner) for own in (box, *holes) for corner in own), strict=True)
    if isinstance(plate, Plate):
        warn_without_bars(context, place, plate)
        corner, growth = _ADDED_GRADING if isinstance(plate, WallRetrofit) else _OLD_GRADING
        finest = spacing if isinstance(plate, WingWallRetrofit) else corner * spacing
        part = Part.WALL if role is Role.EXISTING else Part.ADDED_WALL
    else:
        finest, growth = min(xy(box.size)) / _MASONRY_CORNER, _MASONRY_GROWTH
        part = Part.MASONRY
    lines = [
        from_the_ends(way, finest, growth) if context.is_graded else _even(way, spacing)
        for way in (xs, ys)
    ]
    points, quads = rectangles(context.mesh, *lines)
    quads = [q for q in quads if not any(h.holds((points[q[0]] + points[q[2]]) / 2) for h in holes)]
    if not quads:
        raise ModelError(f"{place}: its opening leaves nothing of it; leave the wall out")
    plates, length = [plate] * len(quads), context.walls.crushing_length
    if isinstance(plate, WingWallRetrofit):
        length = min(length, box.size.real / 2)
    wall = add_wall_mesh(context, place, points, quads, plates, role, part, crushing_length=length)
    return wall, holes


def warn_without_bars(context: MeshContext, place: Place, plate: Plate) -> None:
    if not all(plate.grid):
        context.notes.warn(Remark("{place}: it lacks horizontal or vertical bars.", place=place))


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
