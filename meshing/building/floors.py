"""Floors: how they tie the frames, and where their weight and their mass lie."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...description.parsing.quantities import GRAVITY
from ...description.plan import GridPoint, Plan
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...fem.structure import ACROSS
from ...materials.law import Floats
from ..constraints import DofWeights, less, tie
from ..context import MeshContext
from ..frames.grid import Grid
from ..frames.load_shares import lateral
from ..mesh import OffsetNode, Point, xy
from .shared_members import frames_at_grid_points
from .slab_loads import slab_strips

_LIGHTEST = 0.004  # MPa: a bare slab and its beams weigh more


def mean_sway(grid: Grid, floor: int, nodes: dict[int, OffsetNode] | None = None) -> DofWeights:
    """Of a frame's nodes on a floor, or of some of them."""
    shares = lateral(grid, nodes or grid.nodes_on(floor), floor)
    structure = grid.context.mesh.structure
    return {structure.dofs(point.node)[0]: share for point, share in shares.items() if share}


class Floor(NamedTuple):
    """A rigid floor of a building. Points in plan are X + iY."""

    dofs: list[int]
    """Along X, along Y, and its turn, at its ``centre`` of mass."""
    centre: Point
    weight: float
    inertia: float
    """Of its weight about its centre."""
    size: Point

    def sway(self, across: bool, offset: float) -> DofWeights:
        """How far it moves a line that runs along X at this Y, or ``across`` at this X."""
        arm = offset - self.centre.real if across else self.centre.imag - offset
        return {self.dofs[across]: 1.0, self.dofs[2]: arm}


class Floors:
    """Those of a building, from the lowest. Making them loads the frames and ties them."""

    def __init__(
        self, context: MeshContext, plan: Plan, grids: Sequence[Grid], mass_shift: Point
    ) -> None:
        self._context, self._plan, self._grids = context, plan, grids
        self.roof = plan.roof
        self._meetings = dict(frames_at_grid_points(plan, {grid.name: grid for grid in grids}))
        self.each = [self._add_floor(floor, mass_shift) for floor in plan.storeys]
        tie(context.mesh.structure, [*self._rows()])
        context.notes.assume(
            "Floors are rigid in plan. Each holds the mean sway of every run of beams, which "
            "leaves the beams free to stretch."
        )
        if plan.building.penthouse:
            context.notes.assume(
                "In a pushover, the lateral load of a penthouse acts on the roof that it stands on."
            )
        context.notes.assume(
            "A slab brings its load to the beams along its edges; where an edge has none, to the "
            "corners."
            if plan.building.slab and plan.building.slab.spans
            else "A panel's load goes straight to its four corners."
        )

    def _node(self, at: GridPoint, floor: int) -> OffsetNode:
        along, line, across, other_line = self._meetings[at]
        if point := along.nodes.get((line, floor)) or across.nodes.get((other_line, floor)):
            return point
        raise ModelError(
            f"building: floor {floor} has neither a beam nor a column at {self._plan.name_of(at)}"
        )

    def _add_floor(self, floor: int, mass_shift: Point) -> Floor:
        plan, mesh = self._plan, self._context.mesh
        # Each weight, its place, and the square of its own radius of gyration.
        lumps = [
            (mesh.weights[point.node], self._in_plan(grid, point), 0.0)
            for grid in self._grids
            for point in grid.nodes_on(floor).values()
            if mesh.weights.get(point.node)
        ]
        bounds = {panel: plan.bounds(panel) for panel in sorted(plan.panels[floor])}
        for number, (panel, at, weight) in enumerate(plan.floor_weights(floor)):
            low, high = bounds[panel]
            lumps.append((weight, at, abs(high - low) ** 2 / 12 if number < len(bounds) else 0.0))
            self._carry(floor, panel, at, weight)

        self._move_to_the_beams(floor)

        weights, places, radii = (np.array(column) for column in zip(*lumps, strict=True))
        area = sum((high - low).real * (high - low).imag for low, high in bounds.values())
        if (by_area := weights.sum() / area) < _LIGHTEST:
            self._context.notes.warn(
                Remark(
                    "building: floor {floor} weighs only {by_area:.2g} kN/m2. Members weigh "
                    "nothing, so floor_loads must include them.",
                    floor=floor,
                    by_area=1e3 * by_area,
                )
            )
        centre = complex(np.average(places, weights=weights if weights.any() else None))
        inertia = float(weights @ (np.abs(places - centre) ** 2 + radii))
        reach = np.array([*bounds.values()])
        size = complex(np.ptp(reach.real), np.ptp(reach.imag))
        centre += complex(mass_shift.real * size.real, mass_shift.imag * size.imag)
        level, directions = self._grids[0].levels[floor], ("x", ACROSS, "rotation")
        node = mesh.add_node(
            Place("floor", level=floor), complex(centre.real, level), directions
        ).node
        return Floor(mesh.structure.dofs(node, directions), centre, weights.sum(), inertia, size)

    @staticmethod
    def _in_plan(grid: Grid, point: OffsetNode) -> Point:
        along, offset = point.at.real, grid.plane.z
        return complex(offset, along) if grid.plane.across else complex(along, offset)

    def _carry(self, floor: int, panel: GridPoint, at: Point, weight: float) -> None:
        """Share a weight among a panel's corners by the lever rule."""
        mesh = self._context.mesh
        for corner, share in self._plan.lever_shares(panel, at) if weight else ():
            point = self._node(corner, floor)
            mesh.add_force(mesh.gravity, point, -1j * share * weight)
            mesh.weights[point.node] += share * weight

    def _move_to_the_beams(self, floor: int) -> None:
        """The load that a slab brings to a beam leaves that beam's ends. Its mass stays there."""
        plan, mesh, strips = self._plan, self._context.mesh, slab_strips(self._plan, floor)
        for grid in self._grids:
            for bay in range(1, len(grid.xs)):
                edge, place = plan.lines[grid.name].edge(bay), grid.beam_place(bay, floor)
                for strip in strips.get(edge, ()):
                    loads = grid.chains[place].add_shaped_load(mesh, strip.up_to)
                    mesh.slab_loads[place] = mesh.slab_loads.get(place, 0.0) + loads
                    for corner in edge:
                        mesh.add_force(mesh.gravity, self._node(corner, floor), 0.5j * strip.total)

    def _rows(self) -> Iterator[DofWeights]:
        for number, floor in enumerate(self.each, 1):
            on_floor = self._plan.on_floor(number)
            for grid in self._grids:
                line = self._plan.lines[grid.name]
                for run in grid.runs_on(number):
                    if on_floor.intersection(map(line.grid_point, run)):
                        yield less(
                            mean_sway(grid, number, run), floor.sway(line.across, line.offset)
                        )

    def add_masses(self, mass: Floats) -> None:
        for floor in self.each:
            mass[floor.dofs] = np.array([floor.weight, floor.weight, floor.inertia]) / GRAVITY

    def onto_the_roof(self, forces: Floats) -> Floats:
        """The same lateral forces, with those on a penthouse moved straight down to its foot."""
        moved, roof = forces.copy(), self.each[self.roof - 1]
        for floor in self.each[self.roof :]:
            (x, y, turn), arm = moved[floor.dofs], floor.centre - roof.centre
            moved[roof.dofs] += x, y, turn + y * arm.real - x * arm.imag
            moved[floor.dofs] = 0.0
        return moved

    def twisting(self) -> Floats:
        """The floors' movement as the building turns by a radian about its centre of mass."""
        weights = [floor.weight + 1e-9 for floor in self.each]
        centre = complex(np.average([floor.centre for floor in self.each], weights=weights))
        movement = np.zeros(self._context.mesh.structure.size)
        for floor in self.each:
            movement[floor.dofs] = *xy(1j * (floor.centre - centre)), 1.0
        return movement
