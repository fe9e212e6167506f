"""A rectangular wall in a bay, with its window or door."""

from collections.abc import Sequence
from itertools import pairwise

from ...fem.errors import ModelError
from ..description.frames import Opening
from ..description.sections import Plate
from .layout import Box, hole_in
from .mesh import Part, Role, xy
from .patches import Patch, add_patch, divide, rectangles
from .site import Site


def add_infill(
    site: Site,
    name: str,
    box: Box,
    plate: Plate,
    opening: Opening | None,
    spacing: float,
    role: Role,
) -> tuple[Patch, Box | None]:
    """A wall between two opposite corners, less its opening; and where that opening lies."""
    _require_bars(site, name, plate)
    hole = hole_in(name, box, opening) if opening else None
    if opening and max(opening.width, opening.height) < 300:
        site.notes.warn(f"{name}: its opening is only {opening.width:g} by {opening.height:g} mm.")
    if hole == box:
        raise ModelError(f"{name}: its opening leaves nothing of it; leave the wall out")
    xs, ys = zip(*map(xy, (*box, *(hole or ()))), strict=True)
    points, quads = rectangles(site.mesh, *(_graded(way, spacing) for way in (xs, ys)))
    if hole:
        quads = [q for q in quads if not hole.holds((points[q[0]] + points[q[2]]) / 2)]
    part = Part.WALL if role is Role.EXISTING else Part.ADDED_WALL
    return add_patch(site, name, points, quads, [plate] * len(quads), role, part), hole


def add_spandrel(
    site: Site, name: str, box: Box, plate: Plate, hangs: bool, corner: float, spacing: float
) -> Patch:
    """Two rows of panels at its free edge and its ends are ``corner`` wide, and none is higher.

    A column bears on that corner and hinges beside it, so both would otherwise follow the spacing.
    """
    _require_bars(site, name, plate)
    (left, bottom), (right, top) = map(xy, box)
    half, height = (right - left) / 2, top - bottom
    from_end = _from_a_corner(half, corner, spacing)
    from_edge = _from_a_corner(height, corner, min(spacing, corner))
    xs = [left + d for d in from_end] + [right - d for d in from_end[-2::-1]]
    ys = [bottom + d if hangs else top - d for d in from_edge]
    points, quads = rectangles(site.mesh, xs, sorted(ys))
    return add_patch(site, name, points, quads, [plate] * len(quads), Role.EXISTING, Part.WALL)


def _from_a_corner(length: float, corner: float, spacing: float) -> list[float]:
    fixed = [k * corner for k in (1, 2) if (k + 0.5) * corner < length]
    *near, last = 0.0, *fixed
    return [*near, *divide([last, length], spacing if fixed else length)]


def _require_bars(site: Site, name: str, plate: Plate) -> None:
    if not all(plate.grid):
        site.notes.warn(f"{name}: it lacks horizontal or vertical bars.")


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
