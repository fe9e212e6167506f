"""Storey drifts and shears, frame by frame, and the physical test of a building's collapse."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...building.directions import Direction
from ...elements.batch import Batch, BatchResponse
from ...elements.places import Place
from ...elements.remarks import Remark
from ...elements.targets import Targets
from ...fem.errors import ModelError
from ...fem.structure import ACROSS
from ...materials.kernels.compiler import compiled
from ...materials.law import Floats, Ints
from ...meshing.constraints import DofWeights, less
from ..mesher.build import MeshedModel
from ..mesher.floors import RigidFloor

FALLEN_DRIFT, FALLEN_STRAIN = 0.1, 0.05
"""A storey has fallen once it drifts, or a column has shortened, by this share of its height."""
FALLEN_SAG = 0.1
"""A loaded beam has fallen once its middle sags by this share of its span."""


class WeightedSums:
    """Weighted sums of a few entries of a vector."""

    def __init__(self, rows: Sequence[DofWeights]) -> None:
        width = max(map(len, rows), default=0)
        self._dofs, self._weights = np.zeros((len(rows), width), int), np.zeros((len(rows), width))
        for k, row in enumerate(rows):
            self._dofs[k, : len(row)], self._weights[k, : len(row)] = list(row), list(row.values())

    def __call__(self, vector: Floats) -> Floats:
        return _weighted_sums(self._weights, self._dofs, vector)


@compiled
def _weighted_sums(weights: Floats, dofs: Ints, vector: Floats) -> Floats:
    sums = np.zeros(len(weights))
    for row in range(len(weights)):
        for k in range(weights.shape[1]):
            sums[row] += weights[row, k] * vector[dofs[row, k]]
    return sums


class Storeys:
    """Reads a grid model's storeys. A model given node by node has none.

    An ``axis`` is "x", or in a building "y".
    """

    def __init__(self, meshed: MeshedModel) -> None:
        grids = meshed.grids
        self.heights = np.diff(meshed.levels)
        self.count = len(self.heights)
        self.frames = [grid.name for grid in grids]
        self.axes = "xy" if meshed.floors else "x"
        self.along = {
            axis: np.array([grid.frame.direction.axis == axis for grid in grids] + [axis == "x"])
            for axis in self.axes
        }
        """Which frames run along each axis. The last stands for what is given node by node."""
        numbers = range(1, self.count + 1)
        sways = {axis: [meshed.floor_sway(n, axis) for n in numbers] for axis in self.axes}
        self._floors = {axis: WeightedSums(rows) for axis, rows in sways.items()}
        floors = meshed.floors.each if meshed.floors else []
        self._drifts = {
            axis: WeightedSums(
                self._under_centres(floors, axis) if floors else self._drift_rows(rows)
            )
            for axis, rows in sways.items()
        }
        self.twists = WeightedSums([{floor.dofs[2]: 1.0} for floor in floors])
        """From a displacement: each floor's turn, anticlockwise from above."""

        self.stands = np.array(
            [[bool(grid.nodes_on(n)) for n in numbers] for grid in grids], bool
        ).reshape(len(grids), self.count)
        """(frames, storeys): where a frame has a storey."""
        self.frame_rows: list[list[DofWeights]] = []
        """By frame and storey: the weights that give its drift."""
        for grid, stands in zip(grids, self.stands, strict=True):
            frame = grid.frame
            in_plane = [floor.sway(frame.direction, frame.origin) for floor in floors] or sways["x"]
            self.frame_rows.append(
                [
                    row if there else {}
                    for row, there in zip(self._drift_rows(in_plane), stands, strict=True)
                ]
            )
        self._frame_drifts = WeightedSums([row for rows in self.frame_rows for row in rows])

        columns = list(_shortenings(meshed))
        self._columns = [place for place, _ in columns]
        self._shortenings = WeightedSums([weights for _, weights in columns])
        beams = list(_sags(meshed))
        self._beams = [place for place, _ in beams]
        self._sags = WeightedSums([weights for _, weights in beams])
        self.cuts = np.array(meshed.levels[:-1]) + self.heights / 2 + 1e-3
        self._cut_elements = self._find_cut_elements(meshed)

    def _drift_rows(self, sways: Sequence[DofWeights]) -> list[DofWeights]:
        return [
            {dof: share / height for dof, share in less(above, below).items()}
            for above, below, height in zip(sways, [{}, *sways], self.heights, strict=False)
        ]

    def _under_centres(self, floors: Sequence[RigidFloor], axis: str) -> list[DofWeights]:
        """Each storey's drift on the vertical through its upper floor's centre of mass."""
        direction, rows = Direction.named(axis), []
        for storey, upper in enumerate(floors):
            sways = [floor.sway(direction, upper.centre) for floor in floors]
            rows.append(self._drift_rows(sways)[storey])
        return rows

    def _find_cut_elements(self, meshed: MeshedModel) -> dict[Batch, Targets]:
        """A storey's shear is what its elements need from the nodes above a cut at mid-height."""
        structure, count, found = meshed.structure, self.count, {}
        floors = np.searchsorted(self.cuts, structure.dof_positions()[:, 1])
        sideways = structure.pointing("x") | structure.pointing(ACROSS)
        numbers = {name: number for number, name in enumerate(self.frames)}
        frames = np.array([numbers.get(plane.name, len(numbers)) for plane in structure.planes])
        frames, nowhere = frames[structure.dof_nodes()], 2 * count * (len(numbers) + 1)
        for pool, batch in meshed.batches.items():
            level, counts = floors[batch.dofs], sideways[batch.dofs]
            lowest = np.where(counts, level, count).min(axis=1, keepdims=True)
            crosses = counts & (level > lowest)
            if (too_long := np.flatnonzero((crosses & (level > lowest + 1)).any(axis=1))).size:
                raise ModelError(
                    f"{batch.places[int(too_long[0])]}: it spans more than one storey of the grid; "
                    "split it at each floor"
                )
            rows = level - 1 + count * (2 * frames[batch.dofs] + np.array(pool.retrofit)[:, None])
            if crosses.any():
                found[batch] = Targets(np.where(crosses, rows, nowhere), nowhere)
        return found

    def floors(self, vector: Floats, axis: str = "x") -> Floats:
        """Each floor's horizontal displacement or acceleration."""
        return self._floors[axis](vector)

    def drifts(self, displacement: Floats, axis: str = "x") -> Floats:
        """Each storey's sway over its height; in a building, under the centre of mass above."""
        return self._drifts[axis](displacement)

    def frame_drifts(self, displacement: Floats) -> Floats:
        """(frames, storeys): the same in each frame's own plane."""
        return self._frame_drifts(displacement).reshape(self.stands.shape)

    def shears(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """(frames + 1, 2, storeys): the shear in the old structure, and in the retrofits."""
        shears = np.zeros((len(self.frames) + 1, 2, self.count))
        for batch, rows in self._cut_elements.items():
            if batch in responses:
                batch.add_forces(responses[batch], rows, shears.ravel())
        return shears

    def fallen(self, displacement: Floats) -> str | None:
        """Where and how the building has fallen, if it has."""
        shortenings = self._shortenings(displacement)
        if shortenings.size and shortenings[worst := shortenings.argmax()] > FALLEN_STRAIN:
            return Remark(
                "{columns} has shortened by over {fallen_strain:.0%} of its height",
                columns=self._columns[worst],
                fallen_strain=FALLEN_STRAIN,
            )
        if self._beams and (sags := self._sags(displacement)).max() > FALLEN_SAG:
            return Remark(
                "{beam} sags by over {fallen_sag:.0%} of its span",
                beam=self._beams[sags.argmax()],
                fallen_sag=FALLEN_SAG,
            )
        drifts = np.abs(self._frame_drifts(displacement))
        if drifts[worst := drifts.argmax()] > FALLEN_DRIFT:
            frame, storey = divmod(int(worst), self.count)
            where = Remark(" of {frame}", frame=self.frames[frame]) if "y" in self.axes else ""
            return Remark(
                "storey {storey}{where} drifts by over {fallen_drift:.0%} of its height",
                storey=storey + 1,
                where=where,
                fallen_drift=FALLEN_DRIFT,
            )
        return None


def _shortenings(meshed: MeshedModel) -> Iterator[tuple[Place, DofWeights]]:
    """Each column's, over its storey's height."""
    dofs, heights = meshed.structure.dofs, np.diff(meshed.levels)
    for grid in meshed.grids:
        for line, storey in grid.frame.columns:
            foot, head = grid.nodes[line, storey - 1], grid.nodes[line, storey]
            (_, rise, turn), (_, top, _) = dofs(foot.node), dofs(head.node)
            weights = {rise: 1.0, turn: meshed.mesh.arm(foot).real, top: -1.0}
            per_mm = {dof: weight / heights[storey - 1] for dof, weight in weights.items()}
            yield grid.known_as(line, storey), per_mm


def _sags(meshed: MeshedModel) -> Iterator[tuple[Place, DofWeights]]:
    """Each loaded beam's, at its middle and below its ends, over its span."""
    for chain in (chain for grid in meshed.grids for chain in grid.chains.values()):
        line = chain.line
        if line.has_line_load and not line.upright and len(chain.nodes) > 2:
            middle = chain.offset_node(line.at(line.length / 2))
            left, centre, right = (
                meshed.structure.dofs(point.node)[1] for point in (line.start, middle, line.end)
            )
            ends = dict.fromkeys((left, right), 0.5 / line.length)
            yield line.place, less(ends, {centre: 1 / line.length})
