"""The largest forces across walls and bays, which have no section to read them from."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ....elements.batch import Batch
from ....elements.places import Place
from ....elements.targets import Targets
from ....fem.structure import ACROSS
from ....fem.workspace import Trial
from ....materials.law import Floats
from ....meshing.walls.panels import WallMesh
from ...mesher.build import MeshedModel
from .extremes import Extremes

_FORCES = range(6)
_OLD_SHEAR, _ADDED_SHEAR, _OLD_TENSION, _ADDED_TENSION, _OLD_ACROSS, _ADDED_ACROSS = _FORCES


class CutHistory:
    """Follows what the elements of a wall or bay need from the nodes above its mid-height.

    A wall counts with its layer, and a bay with its two columns.
    """

    def __init__(self, meshed: MeshedModel, storey_cuts: Floats) -> None:
        self._meshed = meshed
        heights = {place: _middle(wall) for place, wall in meshed.walls.items()}
        bays = dict(self._filled_bays())
        for wholes in bays.values():
            heights |= {place: storey_cuts[place.level - 1] for place in wholes}
        self._first = {place: len(_FORCES) * k for k, place in enumerate(heights)}
        self._spare = len(_FORCES) * len(heights)  # stays 0
        self._targets = dict(self._elements_cut(heights)) if heights else {}

        sums = {}
        for place, wholes in ({wall: [wall] for wall in meshed.walls} | bays).items():
            sums[place, "shear"] = self._slots(wholes, *self._shears_of(place))
            sums[place, "tension"] = self._slots(wholes, _OLD_TENSION, _ADDED_TENSION)
        for wall in meshed.walls:
            sums[wall.under("layer"), "shear"] = self._slots([wall], self._shears_of(wall)[1])
        self._rows = {key: row for row, key in enumerate(sums)}
        self._terms = np.full((len(sums), max(map(len, sums.values()), default=0)), self._spare)
        for terms, slots in zip(self._terms, sums.values(), strict=True):
            terms[: len(slots)] = slots
        self._extremes = Extremes(len(sums))

    def _filled_bays(self) -> Iterator[tuple[Place, list[Place]]]:
        """Each bay that holds something, with itself and its columns."""
        every = {place for batch in self._meshed.batches.values() for place in batch.places}
        built = {place.whole for place in every}
        for grid in self._meshed.grids:
            for bay, storey in product(grid.frame.bays, grid.frame.storeys):
                if (place := grid.frame.bay_place(bay, storey)) in built:
                    yield place, [place, *(grid.known_as(line, storey) for line in (bay, bay + 1))]

    def _shears_of(self, place: Place) -> tuple[int, int]:
        across = any(place.frame == grid.name for grid in self._meshed.grids if grid.plane.across)
        return (_OLD_ACROSS, _ADDED_ACROSS) if across else (_OLD_SHEAR, _ADDED_SHEAR)

    def _slots(self, wholes: list[Place], *forces: int) -> list[int]:
        return [self._first[place] + force for place in wholes for force in forces]

    def _elements_cut(self, heights: dict[Place, float]) -> Iterator[tuple[Batch, Targets]]:
        structure = self._meshed.structure
        ys = structure.dof_positions()[:, 1]
        sideways, upward, across = map(structure.pointing, ("x", "y", ACROSS))
        kinds = np.select([upward, across], [_OLD_TENSION, _OLD_ACROSS], _OLD_SHEAR)
        for pool, batch in self._meshed.batches.items():
            numbers: dict[Place, int] = {}
            which = [numbers.setdefault(place, len(numbers)) for place in batch.places]
            wholes = [place.whole for place in numbers]
            cuts = np.array([[heights.get(place, np.inf)] for place in wholes])[which]
            first = np.array([[self._first.get(place, 0)] for place in wholes])[which]
            moves, above = (sideways | upward | across)[batch.dofs], ys[batch.dofs] > cuts
            crosses = moves & above & (moves & ~above).any(axis=1, keepdims=True)
            if crosses.any():
                slots = first + kinds[batch.dofs] + np.array(pool.retrofit)[:, None]
                yield batch, Targets(np.where(crosses, slots, self._spare), self._spare)

    def add(self, trial: Trial) -> None:
        if self._targets:
            forces = np.zeros(self._spare + 1)
            for batch, targets in self._targets.items():
                if response := trial.responses.get(batch):
                    batch.add_forces(response, targets, forces)
            self._extremes.add(forces.take(self._terms).sum(axis=1))

    def shears(self) -> dict[Place, float]:
        """The largest shear of each wall, layer and filled bay, in N."""
        largest = self._extremes.largest.tolist()
        return {
            place: largest[row] for (place, force), row in self._rows.items() if force == "shear"
        }

    def axial(self, place: Place) -> tuple[float, float]:
        """A wall's largest compression and tension, in N."""
        row = self._rows[place, "tension"]
        return abs(float(self._extremes.low[row])), float(self._extremes.high[row])


def _middle(wall: WallMesh) -> float:
    """Just above the middle, so that no row of nodes lies on the cut."""
    ys = [node.at.imag for node in wall.nodes.values()]
    return (min(ys) + max(ys)) / 2 + 1e-3
