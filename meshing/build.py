"""Meshing a whole model."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..description.model import Model
from ..description.parsing.quantities import GRAVITY
from ..description.sections import depth_of
from ..elements.batch import Batch
from ..elements.places import Place
from ..fem.errors import ModelError, unknown
from ..fem.structure import ACROSS, Plane
from ..laws.suspect_input import suspect_input
from ..materials.law import Floats
from .building.floors import Floors, mean_sway
from .building.footings import add_footings, hold_sideways, weigh_down
from .building.shared_members import lay_out_building
from .constraints import DofWeights, less, tie
from .context import MeshContext
from .frames.brace_geometry import slender_braces
from .frames.grid import Grid
from .frames.layout import FRAME_GAP
from .freeform import Freeform
from .loose_ends import warn_of_loose_ends
from .mesh import ElementPool
from .pushoff import add_pushoff
from .walls.panels import WallMesh

HEADINGS = {"x": "x", "y": ACROSS}
"""The structure's direction for each axis of the plan."""


class MeshedModel:
    """A model's structure, with what stages and results need to know about it.

    ``mass_shift`` moves each floor's mass, but not its weight, by X + iY shares of its size.
    """

    def __init__(self, model: Model, mass_shift: complex = 0j) -> None:
        if model.geometry:
            raise ModelError("geometry: files are read by retrofem.app.load_model")
        self.model = model
        self.context = context = MeshContext.of(model)
        self.notes, self.plan, mesh = context.notes, context.plan, context.mesh
        self.mesh = mesh
        for doubt in suspect_input(model):
            self.notes.warn(doubt)
        self.structure = structure = mesh.structure
        self.grids = [Grid(context.on(plane)) for plane in _planes(context)]
        self.levels = max((grid.levels for grid in self.grids), key=len, default=[0.0])
        self.roof = self.plan.roof if self.plan else len(self.levels) - 1
        """The highest floor, but for those of a penthouse."""
        self.freeform = Freeform(context)
        self.default_spacing = context.walls.crushing_length = self._default_spacing()
        spacing = model.analysis.spacing or self.default_spacing
        to_the_ground = self._build_grids(spacing)
        for warning in slender_braces(self.grids):
            self.notes.warn(warning)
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
        self.floors = Floors(context, self.plan, self.grids, mass_shift) if self.plan else None
        if not self.plan and len(self.grids) > 1:
            self._tie_parallel_frames()

        self.gravity = self.vector(mesh.gravity)
        self.mass = self._masses()

    def _build_grids(self, spacing: float) -> list[DofWeights]:
        """Returns the ties between the ground and their foundation beams."""
        to_the_ground: list[DofWeights] = []
        if self.plan:
            lay_out_building(self.plan, {grid.name: grid for grid in self.grids}, spacing)
        for grid in self.grids:
            if not self.plan:
                grid.lay_out(spacing, {})
            if not self.plan and (foundation := grid.frame.foundation):
                feet = grid.nodes_on(0)
                add_footings(grid, foundation, list(feet))
                weigh_down([(grid, foot) for foot in feet.values()], foundation.weight)
            to_the_ground += hold_sideways(grid)
            grid.complete(spacing)
            if grid.frame.slab:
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
        for grid in self.grids:
            for floor in range(1, len(grid.levels)):
                nodes = [offset_node.node for offset_node in grid.nodes_on(floor).values()]
                weight = sum(weights.get(node, 0.0) for node in nodes)
                grid.floor_weights[floor] = (
                    self.floors.each[floor - 1].weight if self.floors else weight
                )
                if grid.frame.slab and not self.floors:
                    mass[[structure.dofs(node)[0] for node in nodes]] = 0.0
                    mass += weight / GRAVITY * self.vector(mean_sway(grid, floor))
        if self.floors:
            self.floors.add_masses(mass)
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
        names |= {
            name for grid in self.grids for name in (*grid.columns.values(), *grid.beams.values())
        }
        return min((depth_of(model.sections[name]) for name in names), default=400.0) / 2

    def floor_sway(self, floor: int, axis: str = "x") -> DofWeights:
        """At a building's centre of mass; or a frame's mean, which stands for all that are tied."""
        if self.floors:
            return {self.floors.each[floor - 1].dofs[axis == "y"]: 1.0}
        return mean_sway(next(grid for grid in self.grids if floor < len(grid.levels)), floor)

    def _tie_parallel_frames(self) -> None:
        """Tie the frames' mean sways, which leaves their beams free to stretch."""
        self.notes.assume(
            "Rigid floors give all frames one mean sway; the building does not twist."
        )
        rows = (
            less(mean_sway(grid, floor), self.floor_sway(floor))
            for grid in self.grids
            for floor in range(1, len(grid.levels))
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
                    raise ModelError(f"{key_path}: {unknown('beam or column', target, chains)}")
                for chain in chains[target]:
                    chain.add_load(self.mesh, vector, complex(load.wx, load.wy))
            if load.x or load.y or load.moment or not (load.wx or load.wy or target in chains):
                self.mesh.add_force(
                    vector, self.mesh.find(target, key_path), complex(load.x, load.y), load.moment
                )
        return vector


def _planes(context: MeshContext) -> Iterator[Plane]:
    z = -FRAME_GAP
    for name, frame in context.model.frames.items():
        z = z + FRAME_GAP if frame.z is None else frame.z
        yield Plane(name, z, bool(context.plan and context.plan.lines[name].across))
