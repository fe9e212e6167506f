"""The shear span M/Q that the hand formulas assume for a column."""

from typing import NamedTuple

from ..meshing.boxes import Box
from ..meshing.frames.layout import Filling, Layout
from ..meshing.freeform import Freeform
from ..meshing.members.centrelines import Centreline
from .bays import counts_as_wall

LEAST_PIER = 300.0
"""Assumed: a pier beside an opening counts from this length, in mm."""


def column_shear_span(grid: Layout, line: int, storey: int) -> float:
    """Half its free length; or the whole, if no beam holds its head."""
    free = free_length(grid, line, storey)
    return free.length / free.held_ends


class FreeLength(NamedTuple):
    """The heights between which a column bends, and how many of its ends are held from turning."""

    low: float
    high: float
    clear: float
    """Its length between the beams, as if there were no spandrels."""
    held_ends: int

    @property
    def length(self) -> float:
        return max(self.high - self.low, 1.0)


def free_length(grid: Layout, line: int, storey: int) -> FreeLength:
    """It runs on past a level where nothing holds the column."""
    lowest = highest = storey
    while _runs_through(grid, line, lowest - 1):
        lowest -= 1
    while _runs_through(grid, line, highest):
        highest += 1
    zones = grid.column_faces(line, lowest)[0] + grid.column_faces(line, highest)[1]
    return FreeLength(
        _clear_between(grid, line, lowest)[0],
        _clear_between(grid, line, highest)[1],
        grid.levels[highest] - grid.levels[lowest - 1] - zones,
        2 if _has_beam(grid, line, highest) else 1,
    )


def _has_beam(grid: Layout, line: int, floor: int) -> bool:
    return not grid.beams.keys().isdisjoint([(line - 1, floor), (line, floor)])


def _runs_through(grid: Layout, line: int, floor: int) -> bool:
    """Whether a column passes a level that has neither a beam of this frame nor a floor there."""
    if not {(line, floor), (line, floor + 1)} <= grid.columns.keys() or _has_beam(
        grid, line, floor
    ):
        return False
    plan = grid.plan
    return not plan or plan.lines[grid.name].grid_point(line) not in plan.on_floor(floor)


def _clear_between(grid: Layout, line: int, storey: int) -> tuple[float, float]:
    """The heights between which spandrels, and walls round large windows, leave a column free."""
    foot, head = grid.column_faces(line, storey)
    low, high = grid.levels[storey - 1] + foot, grid.levels[storey] - head
    for spandrel, box in grid.spandrels_on(line, storey):
        low, high = (
            (low, min(high, box.low.imag)) if spandrel.hangs else (max(low, box.high.imag), high)
        )
    for bay in (line - 1, line):
        for wall in grid.fillings_at.get((bay, storey), ()):
            if gap := _gap_beside(grid, wall, line):
                low, high = max(low, gap[0]), min(high, gap[1])
    return low, high


def _gap_beside(grid: Layout, wall: Filling, line: int) -> tuple[float, float] | None:
    """The heights between which a wall that is no shear wall leaves a column free."""
    clear, is_left = grid.opening(*wall.at), wall.at[0] == line
    holes = [(hole_distance(hole, clear, is_left), hole) for hole in wall.holes()]
    if wall.kind == "masonry":
        if wall.box != clear:
            return wall.box.high.imag, clear.high.imag
        holes = [(pier, hole) for pier, hole in holes if pier < LEAST_PIER]
    elif holes and counts_as_wall(grid, *wall.at, wall.table.equivalent_opening):
        return None
    if not holes:
        return None
    _, nearest = min(holes, key=lambda own: own[0])
    return nearest.low.imag, nearest.high.imag


def hole_distance(hole: Box, wall: Box, from_the_left: bool) -> float:
    """The length of the pier between an opening and one side of its wall."""
    return (hole.low - wall.low if from_the_left else wall.high - hole.high).real


def member_shear_span(freeform: Freeform, line: Centreline) -> float:
    """Half the clear length; or, if one end is free to turn, from the other face to that end."""
    model = freeform.model
    beams = (parts for name, parts in freeform.parts.items() if model.members[name].type == "beam")
    others = [freeform.lines[part] for parts in beams for part in parts if part != line.name]
    met = {point.node for other in others for point in (other.start, other.end)}
    held = []
    for point in line.ends:
        name = str(freeform.context.mesh.structure.places[point.node])
        clamped = name not in model.nodes or "rotation" in model.supports.get(name, [])
        held.append(clamped or point.node in met)
    if held[0] == held[1]:
        return line.clear / 2
    return line.length - line.zones[0 if held[0] else 1]
