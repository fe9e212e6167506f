"""The springs under column lines, and the ties between foundation beams that cross."""

import math
from collections.abc import Iterator, Sequence

from ...description.frames import FOOTING_KEYS, Foundation
from ...elements.places import Place
from ...materials.joints.contact import Contact, Tie
from ...materials.joints.footing import Footing
from ...materials.law import Law
from ...meshing.constraints import DofWeights, less
from ...meshing.joints import add_spring
from ...meshing.mesh import OffsetNode, Role
from .grid import Grid
from .load_shares import by_strength

_TIE = 1e10  # N/mm


def add_footings(grid: Grid, foundation: Foundation, lines: Sequence[int]) -> None:
    """Springs under some lines of a frame."""
    feet = grid.nodes_on(0)
    for line in lines:
        points = OffsetNode(grid.ground.node, feet[line].at), feet[line]
        place, law = Place("footing", grid.name, line), _soil(grid, foundation, line)
        add_spring(grid.context, place, points, (1j, 0), 1.0, {"soil": law}, Role.EXISTING)


def _soil(grid: Grid, foundation: Foundation, line: int) -> Law:
    stiffness, pull_out, bearing = (foundation.under(key, line) for key in FOOTING_KEYS)
    assert stiffness
    if not (pull_out or bearing):
        return Contact(stiffness) if foundation.uplift else Tie(stiffness, 0.0)
    grid.context.notes.assume(
        "A footing is as stiff in tension as in compression, and holds its pull-out and bearing "
        "strengths however far it moves."
    )
    return Footing(
        stiffness, (pull_out or 0.0) if foundation.uplift else math.inf, bearing or math.inf
    )


def weigh_down(feet: Sequence[tuple[Grid, OffsetNode]], weight: float) -> None:
    """Share a foundation's weight among some feet."""
    for grid, foot in feet:
        grid.context.mesh.add_force(grid.context.mesh.gravity, foot, -1j * weight / len(feet))


def hold_sideways(grid: Grid) -> Iterator[DofWeights]:
    """Fix the feet, or yield the ties by which the ground holds a run of foundation beams.

    A tie holds the run's mean sway. Feet that were each held would jam the beams as they crack.
    """
    structure = grid.context.mesh.structure
    for run in grid.runs_on(0):
        if len(run) == 1:
            structure.fix(next(iter(run.values())).node, ("x",))
            continue
        grid.context.notes.assume(
            "The ground holds the mean sway of each run of foundation beams, which leaves them "
            "free to lengthen. The footings share the base shear as they press on the ground."
        )
        shares = by_strength(grid.frame, run, 1)
        sway = {structure.dofs(foot.node)[0]: share for foot, share in shares.items()}
        yield less(sway, {structure.dofs(grid.ground.node)[0]: 1.0})


def tie_feet(grid: Grid, line: int, other: OffsetNode) -> None:
    """Make a foot rise with that of the frame across, where a rigid beam carries either."""
    points, place = (grid.nodes[line, 0], other), Place("footing", grid.name, line)
    add_spring(grid.context, place, points, (1j, 0), 1.0, {"tie": Tie(_TIE, 0.0)}, Role.EXISTING)
