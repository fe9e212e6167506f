"""Storey drifts and shears, and the physical test of a building's collapse."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from scipy import sparse

from ..elements.batch import Batch, BatchResponse
from ..materials.law import Floats
from .meshing.build import MeshedModel
from .meshing.mesh import Role

FALLEN_DRIFT, FALLEN_SAG = 0.1, 0.05
"""A storey has fallen once it leans, or a column has sunk, by this share of its height."""


class Storeys:
    """Reads a grid model's storeys. A model given node by node has none."""

    def __init__(self, meshed: MeshedModel) -> None:
        structure = meshed.structure
        self.heights = np.diff(meshed.levels)
        self.count = count = len(self.heights)
        means = [sparse.csr_array(meshed.floor_mean(floor + 1)[None]) for floor in range(count)]
        self._means = (
            sparse.vstack(means).tocsr() if count else sparse.csr_array((0, structure.size))
        )
        self._columns = [(grid, at) for grid in meshed.grids for at in grid.columns]
        ends = [
            [
                structure.dofs(grid.nodes[line, floor].node, ("y",))[0]
                for floor in (storey - 1, storey)
            ]
            for grid, (line, storey) in self._columns
        ]
        self._column_ends = np.array(ends, int).reshape(-1, 2)
        self._column_heights = self.heights[[storey - 1 for _, (_, storey) in self._columns]]

        # A storey's shear is what its elements need from the nodes above a cut at mid-height.
        cuts = np.array(meshed.levels[:-1]) + self.heights / 2 + 1e-3
        floors = np.searchsorted(cuts, structure.dof_positions()[:, 1])
        sideways = structure.pointing("x")
        self._crossings = {}
        for pool, batch in meshed.batches.items():
            level, counts = floors[batch.dofs], sideways[batch.dofs]
            lowest = np.where(counts, level, count).min(axis=1, keepdims=True)
            entries = np.flatnonzero(counts & (level > lowest))
            rows = level.ravel()[entries] - 1 + count * (pool.role is not Role.EXISTING)
            if entries.size:
                self._crossings[batch] = entries, rows

    def floors(self, vector: Floats) -> Floats:
        """Each floor's mean of a horizontal displacement or acceleration."""
        return self._means @ vector

    def drifts(self, displacement: Floats) -> Floats:
        """Each storey's sway over its height."""
        sways = self.floors(displacement)
        sways[1:] -= sways[:-1]
        return sways / self.heights

    def shears(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """(2, storeys): the shear in the old frame, and in the retrofits."""
        shears = np.zeros(2 * self.count)
        for batch, (entries, rows) in self._crossings.items():
            if batch in responses:
                shears += np.bincount(rows, responses[batch].force.take(entries), 2 * self.count)
        return shears.reshape(2, -1)

    def shear_by_place(self, responses: Mapping[Batch, BatchResponse]) -> dict[str, float]:
        """The same shears, by where the elements that carry them are."""
        shears: defaultdict[str, float] = defaultdict(float)
        for batch, (entries, _) in self._crossings.items():
            for entry in entries if batch in responses else ():
                shears[batch.places[entry // batch.dofs.shape[1]]] += responses[batch].force.flat[
                    entry
                ]
        return shears

    def fallen(self, displacement: Floats) -> str | None:
        """Where and how the building has fallen, if it has."""
        foot, head = displacement[self._column_ends].T
        sags, leans = (foot - head) / self._column_heights, np.abs(self.drifts(displacement))
        if sags.max() > FALLEN_SAG:
            grid, at = self._columns[sags.argmax()]
            return f"{grid.column_name(*at)} has shortened by over {FALLEN_SAG:.0%} of its height"
        if leans.max() > FALLEN_DRIFT:
            return f"storey {leans.argmax() + 1} leans by over {FALLEN_DRIFT:.0%} of its height"
        return None
