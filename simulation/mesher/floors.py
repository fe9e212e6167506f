"""Floors: how they tie the frames, and where their weight and their mass lie."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...building.building import Building
from ...building.directions import Direction
from ...building.floors import ColumnLine, Floor
from ...description.parsing.quantities import GRAVITY
from ...elements.places import Place
from ...fem.errors import ModelError
from ...fem.structure import ACROSS
from ...materials.law import Floats
from ...meshing.constraints import DofWeights, less, tie
from ...meshing.context import MeshContext
from ...meshing.mesh import OffsetNode, Point, dot, xy
from .grid import Grid
from .load_shares import lateral
from .shared_members import crossings


def mean_sway(grid: Grid, floor: int, nodes: dict[int, OffsetNode] | None = None) -> DofWeights:
    """Of a frame's nodes on a floor, or of some of them."""
    shares = lateral(grid.frame, nodes or grid.nodes_on(floor), floor)
    structure = grid.context.mesh.structure
    return {structure.dofs(point.node)[0]: share for point, share in shares.items() if share}


class RigidFloor(NamedTuple):
    """A floor in the mesh. Points in plan are X + iY."""

    dofs: list[int]
    """Along X, along Y, and its turn, at its ``centre`` of mass."""
    centre: Point
    weight: float
    inertia: float
    """Of its weight about its centre."""
    size: Point

    def sway(self, direction: Direction, through: Point) -> DofWeights:
        """How far it moves a point in a direction."""
        way = direction.unit
        shifts = {dof: share for dof, share in zip(self.dofs, xy(way), strict=False) if share}
        return shifts | {self.dofs[2]: dot(1j * (through - self.centre), way)}


class Floors:
    """Those of a building, from the lowest. Making them loads the frames and ties them."""

    def __init__(
        self, context: MeshContext, building: Building, grids: Sequence[Grid], mass_shift: Point
    ) -> None:
        self._context, self._building, self._grids = context, building, grids
        self.roof = building.roof
        self._crossings = {
            earlier.grid.frame.column_line(earlier.line): (earlier, later)
            for earlier, later in crossings(grids)
        }
        self.each = [self._add_floor(floor, mass_shift) for floor in building.floors]
        tie(context.mesh.structure, [*self._rows()])
        context.notes.assume(
            "Floors are rigid in plan. Each holds the mean sway of every run of beams, which "
            "leaves the beams free to stretch."
        )
        if building.roof < len(building.floors):
            context.notes.assume(
                "In a pushover, the lateral load of a penthouse acts on the roof that it stands on."
            )
        slab = building.plan and building.plan.building.slab
        context.notes.assume(
            "A slab brings its load to the beams along its edges; where an edge has none, to the "
            "corners."
            if slab and slab.spans
            else "A panel's load goes straight to its four corners."
        )

    def _node(self, column_line: ColumnLine, floor: int) -> OffsetNode:
        earlier, later = self._crossings[column_line]
        if point := earlier.node(floor) or later.node(floor):
            return point
        name = f"{later.grid.name}-{earlier.grid.name}"
        raise ModelError.at("building", f"floor {floor} has neither a beam nor a column at {name}")

    def _add_floor(self, floor: Floor, mass_shift: Point) -> RigidFloor:
        mesh = self._context.mesh
        # Each weight, its place, and the square of its own radius of gyration.
        lumps = [
            (mesh.weights[point.node], grid.frame.in_plan(point.at.real), 0.0)
            for grid in self._grids
            for point in grid.nodes_on(floor.number).values()
            if mesh.weights.get(point.node)
        ]
        lumps += ((lump.weight, lump.at, lump.gyration_squared) for lump in floor.weights)
        self._load(floor)
        weights, places, gyrations = (np.array(column) for column in zip(*lumps, strict=True))
        centre = complex(np.average(places, weights=weights if weights.any() else None))
        inertia = float(weights @ (np.abs(places - centre) ** 2 + gyrations))
        centre += complex(mass_shift.real * floor.size.real, mass_shift.imag * floor.size.imag)
        place, directions = Place("floor", level=floor.number), ("x", ACROSS, "rotation")
        node = mesh.add_node(place, complex(centre.real, floor.level), directions).node
        return RigidFloor(
            dofs=mesh.structure.dofs(node, directions),
            centre=centre,
            weight=weights.sum(),
            inertia=inertia,
            size=floor.size,
        )

    def _load(self, floor: Floor) -> None:
        """The load that a slab brings to a beam leaves that beam's ends. Its mass stays there."""
        mesh = self._context.mesh
        for lump in (lump for lump in floor.weights if lump.weight):
            for column_line, share in lump.shares:
                point = self._node(column_line, floor.number)
                mesh.add_force(mesh.gravity, point, -1j * share * lump.weight)
                mesh.weights[point.node] += share * lump.weight
        for grid in self._grids:
            for beam in (beam for beam in grid.frame.beams.values() if beam.floor == floor.number):
                for strip in beam.slab_strips:
                    loads = grid.chains[beam.place].add_shaped_load(mesh, strip.up_to)
                    mesh.slab_loads[beam.place] = mesh.slab_loads.get(beam.place, 0.0) + loads
                    for line in (beam.bay, beam.bay + 1):
                        end = self._node(grid.frame.column_line(line), floor.number)
                        mesh.add_force(mesh.gravity, end, 0.5j * strip.total)

    def _rows(self) -> Iterator[DofWeights]:
        for floor, rigid in zip(self._building.floors, self.each, strict=True):
            for grid in self._grids:
                frame = grid.frame
                for run in grid.runs_on(floor.number):
                    if any(floor.reaches(frame.column_line(line)) for line in run):
                        held_at = rigid.sway(frame.direction, frame.origin)
                        yield less(mean_sway(grid, floor.number, run), held_at)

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
