"""The mesh of a spandrel or a hanging wall that has a thickness."""

from ...description.sections import Plate
from ...elements.places import Place
from ..boxes import Box
from ..context import MeshContext
from ..mesh import Part, Role, xy
from .panels import WallMesh, add_wall_mesh, divide, rectangles

_COARSEST = 3.5  # times the spacing


def mesh_spandrel(
    context: MeshContext,
    place: Place,
    box: Box,
    plate: Plate,
    hangs: bool,
    corner: float,
    spacing: float,
) -> WallMesh:
    """Quadrilaterals, refined to the size ``corner`` along its free edge and its two ends.

    A column bears on that corner and hinges beside it, so both would otherwise follow the spacing.
    """
    (left, bottom), (right, top) = map(xy, box)
    half, height = (right - left) / 2, top - bottom
    coarse = _COARSEST if context.is_graded else 1.0
    from_end = _from_a_corner(half, corner, coarse * spacing)
    from_edge = _from_a_corner(height, corner, coarse * min(spacing, corner))
    xs = [left + d for d in from_end] + [right - d for d in from_end[-2::-1]]
    ys = [bottom + d if hangs else top - d for d in from_edge]
    points, quads = rectangles(context.mesh, xs, sorted(ys))
    plates, length = [plate] * len(quads), context.walls.crushing_length
    return add_wall_mesh(
        context, place, points, quads, plates, Role.EXISTING, Part.WALL, crushing_length=length
    )


def _from_a_corner(length: float, corner: float, spacing: float) -> list[float]:
    fixed = [k * corner for k in (1, 2) if (k + 0.5) * corner < length]
    *near, last = 0.0, *fixed
    return [*near, *divide([last, length], spacing if fixed else length)]
