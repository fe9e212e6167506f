"""Frames that cross, joined by their columns and their footings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...description.frames import Foundation
from ...meshing.members.shared_columns import add_shared_column
from ...meshing.mesh import OffsetNode
from .footings import add_footings, tie_feet, weigh_down
from .grid import Grid


class GridLine(NamedTuple):
    """A column line, by its number in a frame."""

    grid: Grid
    line: int

    def node(self, floor: int) -> OffsetNode | None:
        return self.grid.nodes.get((self.line, floor))


def crossings(grids: Sequence[Grid]) -> Iterator[tuple[GridLine, GridLine]]:
    """Every line that two frames share: as the earlier has it, and as the later does."""
    later = {
        crossing.earlier: GridLine(grid, line)
        for grid in grids
        for line, crossing in enumerate(grid.frame.crossings, 1)
    }
    for grid in grids:
        for line in grid.frame.lines:
            if other := later.get((grid.name, line)):
                yield GridLine(grid, line), other


def lay_out_building(grids: Sequence[Grid], usual: Foundation | None, spacing: float) -> None:
    """Lay out every frame, and add the columns that two of them share."""
    shared_lines = list(crossings(grids))
    for grid in grids:
        shared = {
            (later.line, floor): node
            for earlier, later in shared_lines
            if later.grid is grid
            for floor in range(int(earlier.grid.has_rigid_foundation), len(grid.frame.levels))
            if (node := earlier.node(floor))
        }
        grid.lay_out(spacing, shared)
    for earlier, later in shared_lines:
        for storey in earlier.grid.frame.storeys:
            _share_column(earlier, later, storey)
    _add_foundation(grids, shared_lines, usual)
    grids[0].context.notes.assume(
        "A column has one axial force and bends both ways. Its shear strengths lie on an ellipse, "
        "and what it loses one way it loses the other. No member resists twisting or bending out "
        "of its frame's plane."
    )


def _share_column(earlier: GridLine, later: GridLine, storey: int) -> None:
    column, twin = (grid.frame.columns.get((line, storey)) for grid, line in (earlier, later))
    if not (column and twin):
        return
    first, second = earlier.grid, later.grid
    first.chains[column.place], second.chains[twin.place] = add_shared_column(
        (first.context, second.context),
        (first.contacts[column.place], second.contacts[twin.place]),
        first.context.member_spacing(first.spacing),
    )
    second.aliases[twin.place] = column.place


def _add_foundation(
    grids: Sequence[Grid],
    shared_lines: Sequence[tuple[GridLine, GridLine]],
    usual: Foundation | None,
) -> None:
    """A footing is the building's, unless a line through it has a foundation of its own."""
    every_foot = []
    for earlier, later in shared_lines:
        feet = [foot for foot in (earlier, later) if foot.node(0)]
        every_foot += [(grid, grid.nodes[line, 0]) for grid, line in feet[:1]]
        sprung = [(foot, table) for foot in feet if (table := foot.grid.frame.table.foundation)]
        if not sprung:
            continue
        foot, foundation = max(sprung, key=lambda footing: footing[1] != usual)
        add_footings(foot.grid, foundation, [foot.line])
        if len(feet) == 2 and any(grid.has_rigid_foundation for grid, _ in feet):
            tie_feet(earlier.grid, earlier.line, later.grid.nodes[later.line, 0])
    if usual:
        weigh_down(every_foot, usual.weight)
    for grid in grids:
        if (special := grid.frame.table.foundation) and special != usual:
            weigh_down([(grid, foot) for foot in grid.nodes_on(0).values()], special.weight)
