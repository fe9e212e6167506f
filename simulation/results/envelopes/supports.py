"""The reactions, sorted by where they act: under each column, each filled bay and each support."""

from collections.abc import Iterator

import numpy as np

from ....elements.places import Place
from ....elements.targets import Targets
from ....fem.analysis import Step
from ....fem.structure import ACROSS, NOWHERE
from ....materials.law import Floats, Ints
from ...mesher.build import MeshedModel
from ...mesher.grid import Grid
from ...mesher.shared_members import crossings
from .extremes import Extremes

_FORCES = 5
"""Upward, along X and Y, and the moments in the frames along X and Y; in kN and kNm."""
_SLOTS = {"x": 0, ACROSS: 0, "y": 1, "rotation": 2}
_TOUCHING = 1e-3  # kN
_EACH = 6  # those three, for the frame along X and for that along Y


class SupportHistory:
    """A rigid foundation is one node, so its reaction is split by the elements that make it."""

    def __init__(self, meshed: MeshedModel) -> None:
        self._meshed = meshed
        structure = meshed.structure
        self._grids = {grid.name: grid for grid in meshed.grids}
        self._aliases = {}
        for earlier, later in crossings(meshed.grids):
            if earlier.node(0):
                foot, alias = (grid.frame.node_place(line, 0) for grid, line in (earlier, later))
                self._aliases[alias] = foot
        self.rows: dict[Place, int] = {}
        self._arms: dict[tuple[int, bool], float] = {}
        self._nodes, fixed = structure.dof_nodes(), structure.fixed()
        fixed[NOWHERE] = False
        self._held: Ints = np.flatnonzero(fixed)
        self._directions = {way: structure.pointing(way) for way in _SLOTS}
        slots = {}
        for batch in (*meshed.batches.values(), *meshed.ground_ties):
            if (on := fixed[batch.dofs]).any():
                slots[batch] = table = np.full(batch.dofs.shape, -1)
                for element, k in np.argwhere(on).tolist():
                    place = batch.places[element] if batch.places else None
                    table[element, k] = self._slot(batch.dofs[element, k], place)
        self._unexplained = np.array(
            [self._slot(dof, None) for dof in self._held.tolist()], np.intp
        )
        self._size = size = _EACH * len(self.rows)
        self._targets = {b: Targets(np.where(t < 0, size, t), size) for b, t in slots.items()}
        self._to_table = self._conversion()
        self._foundations = [*self._on_springs()]
        self.extremes = Extremes(len(self.rows), _FORCES, from_zero=False)

    def _slot(self, dof: int, element: Place | None) -> int:
        structure, node = self._meshed.structure, self._nodes[dof]
        plane, place, x = structure.planes[node], structure.places[node], None
        way = next(slot for way, slot in _SLOTS.items() if self._directions[way][dof])
        if place.kind == "foundation":
            place = Place("ground", place.frame)
        elif element and place.kind == "ground":
            place, x = self._under(self._grids[place.frame], element.whole)
        row = self.rows.setdefault(self._aliases.get(place, place), len(self.rows))
        if x is not None:
            self._arms[row, plane.across] = x - structure.positions[node][0]
        return _EACH * row + 3 * plane.across + way

    def _under(self, grid: Grid, whole: Place) -> tuple[Place, float]:
        """Where something meets a frame's rigid foundation, and its x there."""
        for line, foot in grid.nodes_on(0).items():
            if whole in (grid.known_as(line, 1), Place("footing", grid.name, line)):
                return grid.frame.node_place(line, 0), foot.at.real
        if whole == grid.frame.bay_place(bay := whole.line, 1):
            return Place("bay base", grid.name, bay), sum(
                grid.frame.stations[bay - 1 : bay + 1]
            ) / 2
        if whole.kind == "footing":  # the tie from a frame across
            other = self._grids[whole.frame]
            return other.frame.node_place(whole.line, 0), other.plane.z
        return whole, grid.ground.at.real

    def _on_springs(self) -> Iterator[tuple[int, int, list[int]]]:
        """For each frame on springs: its ground's row, its sideways force, and its feet's rows."""
        for grid in self._grids.values():
            lines = [
                n
                for run in grid.runs_on(0)
                for n in run
                if len(run) > 1 or grid.has_rigid_foundation
            ]
            feet = (
                self._aliases.get(foot, foot)
                for foot in (grid.frame.node_place(n, 0) for n in lines)
            )
            if (
                grid.frame.table.foundation
                and (row := self.rows.get(Place("ground", grid.name))) is not None
            ):
                yield row, 1 + grid.plane.across, [self.rows[f] for f in feet if f in self.rows]

    def _conversion(self) -> Floats:
        """(rows, forces, slots): to the table's units, with moments about each place."""
        conversion = np.zeros((len(self.rows), _FORCES, _EACH))
        conversion[:, [0, 0, 1, 2], [1, 4, 0, 3]], conversion[:, [3, 4], [2, 5]] = 1e-3, 1e-6
        for (row, across), arm in self._arms.items():
            conversion[row, 3 + across, 1 + 3 * across] = -1e-6 * arm
        return conversion

    def forces(self, step: Step) -> Floats:
        """(rows, forces) at an instant. What is loaded straight onto a support counts too."""
        held, sums = self._held, np.zeros(self._size)
        sums[self._unexplained] = step.reactions[held] - step.trial.internal[held]
        for batch, targets in self._targets.items():
            if response := step.trial.responses.get(batch):
                batch.add_forces(response, targets, sums)
        table = np.einsum("rfs,rs->rf", self._to_table, sums.reshape(-1, _EACH))
        # Foundation beams hand their frame's shear to the footings, as those press on the ground.
        for ground, sideways, feet in self._foundations:
            if (pressing := np.maximum(table[feet, 0], 0.0)).sum() > _TOUCHING:
                table[feet, sideways] += table[ground, sideways] * pressing / pressing.sum()
                table[ground, sideways] = 0.0
        return table

    def add(self, step: Step) -> None:
        if step.stage != "gravity" or step.turning:
            self.extremes.add(self.forces(step))
