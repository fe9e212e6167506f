"""Meshing a whole model."""

from functools import cached_property

import numpy as np

from ...building.doubts import doubts_about
from ...building.frame import Frame
from ...building.resolve import building_of
from ...description.model import Model
from ...description.parsing.quantities import GRAVITY
from ...description.sections import depth_of
from ...elements.batch import Batch
from ...elements.places import Place
from ...fem.errors import ModelError, unknown
from ...fem.structure import ACROSS, Plane
from ...materials.law import Floats
from ...meshing.constraints import DofWeights, less, tie
from ...meshing.context import MeshContext
from ...meshing.mesh import ElementPool
from ...meshing.walls.panels import WallMesh
from .floors import Floors, mean_sway
from .footings import add_footings, hold_sideways, weigh_down
from .freeform import Freeform
from .grid import Grid
from .loose_ends import warn_of_loose_ends
from .pushoff import add_pushoff
from .shared_members import lay_out_building

HEADINGS = {"x": "x", "y": ACROSS}
"""The structure's direction for each axis of the plan."""


class MeshedModel:
    """A model's structure, with what stages and results need to know about it.

    ``mass_shift`` moves each floor's mass, but not its weight, by X + iY shares of its size.
    """

    def __init__(self, model: Model, mass_shift: complex = 0j) -> None:
        if model.geometry:
            raise ModelError.at("geometry", "files are read by retrofem.app.load_model")
        self.model = model
        self.building = building = building_of(model)
        if building.unbuildable:
            raise ModelError(*building.unbuildable)
        self.context = context = MeshContext.of(building.model)
        self.notes, self.mesh = context.notes, context.mesh
        mesh, structure = context.mesh, context.mesh.structure
        self.structure = structure
        for doubt in doubts_about(building):
            self.notes.warn(doubt)
        for assumption in building.assumptions:
            self.notes.assume(assumption)
        self.grids = [Grid(frame, context.on(_plane_of(frame))) for frame in building.frames]
        self.levels, self.roof = building.levels, building.roof
        self.freeform = Freeform(context)
        self.default_spacing = context.walls.crushing_length = self._default_spacing()
        spacing = model.analysis.spacing or self.default_spacing
        to_the_ground = self._build_grids(spacing)
        self.freeform.build(spacing)
        warn_of_loose_ends(self.freeform, [line for grid in self.grids for line in grid.lines])
        if model.pushoff:
            add_pushoff(context, model.pushoff)

        self.batches: dict[ElementPool, Batch] = {
            pool: pool.batch() for pool in mesh.pools.values()
        }
        for pool, batch in self.batches.items():
            (structure.added_later if pool.after_gravity else structure.batches).append(batch)
            pool.elements, pool.dofs = [], []  # the batch has them now
        self.ground_ties = tie(structure, to_the_ground)
        self.floors = Floors(context, building, self.grids, mass_shift) if building.floors else None
        if not self.floors and len(self.grids) > 1:
            self._tie_parallel_frames()

        self.gravity = self.vector(mesh.gravity)
        self.mass = self._masses()

    def _build_grids(self, spacing: float) -> list[DofWeights]:
        """Returns the ties between the ground and their foundation beams."""
        to_the_ground: list[DofWeights] = []
        in_plan = self.model.building
        if in_plan:
            lay_out_building(self.grids, in_plan.foundation, spacing)
        for grid in self.grids:
            if not in_plan:
                grid.lay_out(spacing, {})
            if not in_plan and (foundation := grid.frame.table.foundation):
                feet = grid.nodes_on(0)
                add_footings(grid, foundation, list(feet))
                weigh_down([(grid, foot) for foot in feet.values()], foundation.weight)
            to_the_ground += hold_sideways(grid)
            grid.complete()
            if grid.frame.table.slab:
                self.notes.assume(
                    "A slab shares its floor's lateral load among a frame's nodes by the rough "
                    "strength of the columns, walls and braces under them."
                )
        return to_the_ground

    def _masses(self) -> Floats:
        structure, weights = self.structure, self.mesh.weights
        mass = np.zeros(structure.size)
        for node, weight in weights.items():
            mass[structure.dofs(node, ("y",) if self.floors else ("x", "y"))] += weight / GRAVITY
        if self.floors:
            self.floors.add_masses(mass)
            return mass
        for grid in (grid for grid in self.grids if grid.frame.table.slab):
            for floor in grid.frame.storeys:
                nodes = [point.node for point in grid.nodes_on(floor).values()]
                weight = sum(weights.get(node, 0.0) for node in nodes)
                mass[[structure.dofs(node)[0] for node in nodes]] = 0.0
                mass += weight / GRAVITY * self.vector(mean_sway(grid, floor))
        return mass

    @cached_property
    def walls(self) -> dict[Place, WallMesh]:
        """What a layer can cover, by its member, panel or bay."""
        named = {Place.named(name): wall for name, wall in self.freeform.walls.items()}
        return named | {place: wall for grid in self.grids for place, wall in grid.walls.items()}

    @cached_property
    def aliases(self) -> dict[Place, Place]:
        """For each shared column's place in its frame along Y, that in its frame along X."""
        return {alias: place for grid in self.grids for alias, place in grid.aliases.items()}

    def vector(self, row: DofWeights) -> Floats:
        """Values by degree of freedom, as a whole vector."""
        vector = np.zeros(self.structure.size)
        vector[list(row)] = list(row.values())
        return vector

    def _default_spacing(self) -> float:
        """Half the least depth of the members that a joint may bear on."""
        model = self.context.model
        hosts = {interface.host for interface in model.interfaces.values()}
        names = {member.section for name, member in model.members.items() if name in hosts}
        for frame in self.building.frames:
            names |= {m.section_name for m in (*frame.columns.values(), *frame.beams.values())}
        return min((depth_of(model.sections[name]) for name in names), default=400.0) / 2

    def floor_sway(self, floor: int, axis: str = "x") -> DofWeights:
        """At a building's centre of mass; or a frame's mean, which stands for all that are tied."""
        if self.floors:
            return {self.floors.each[floor - 1].dofs[axis == "y"]: 1.0}
        return mean_sway(next(grid for grid in self.grids if floor in grid.frame.storeys), floor)

    def _tie_parallel_frames(self) -> None:
        """Tie the frames' mean sways, which leaves their beams free to stretch."""
        self.notes.assume(
            "Rigid floors give all frames one mean sway; the building does not twist."
        )
        rows = (
            less(mean_sway(grid, floor), self.floor_sway(floor))
            for grid in self.grids
            for floor in grid.frame.storeys
        )
        tie(self.structure, [row for row in rows if any(row.values())])

    def load_case(self, name: str) -> Floats:
        """The load vector of a named case."""
        freeform = self.freeform
        chains = {str(n): [chain] for grid in self.grids for n, chain in grid.chains.items()} | {
            n: [freeform.chains[part] for part in parts]
            for n, parts in freeform.parts.items()
            if parts[0] in freeform.chains
        }
        vector = np.zeros(self.structure.size)
        for target, load in self.model.loads[name].items():
            key_path = f"loads.{name}"
            if load.wx or load.wy:
                if target not in chains:
                    raise ModelError.at(key_path, unknown("beam or column", target, chains))
                for chain in chains[target]:
                    chain.add_load(self.mesh, vector, complex(load.wx, load.wy))
            if load.x or load.y or load.moment or not (load.wx or load.wy or target in chains):
                self.mesh.add_force(
                    vector, self.mesh.find(target, key_path), complex(load.x, load.y), load.moment
                )
        return vector


def _plane_of(frame: Frame) -> Plane:
    across = frame.direction.axis == "y"
    return Plane(frame.name, frame.origin.real if across else frame.origin.imag, across)
