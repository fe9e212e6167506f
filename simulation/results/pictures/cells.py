"""The structure as quadrilaterals with members at their depth, and a step's results on them."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ....elements.batch import Batch, BatchResponse
from ....elements.beam_column_joints import BeamColumnJoints
from ....elements.interface import Interface
from ....elements.members.segments import Segments
from ....elements.panels import Panels
from ....fem.structure import NOWHERE, Structure
from ....fem.workspace import Trial
from ....materials.law import Floats, Ints
from ....meshing.mesh import Cell, Part
from ...mesher.build import MeshedModel
from ..damage import severity

NOT_A_JOINT, STUCK, SLIDING, OPEN = -1, 0, 1, 2
"""The values of the cell array ``contact_state``."""
_OPEN_FROM = 1e-4
IN_FRONT = {Part.BRACE: -2.0, Part.LAYER: -4.0, Part.JOINT: 8.0, Part.ROD: 12.0}
_SCALARS = (
    *("opening", "slip", "normal_stress", "shear_stress"),
    *("axial_force", "shear_force", "moment", "cracking", "crushing", "damage"),
)


class InPlane:
    """The corners of some cells, as each cell's own frame has them."""

    def __init__(self, structure: Structure, cells: Sequence[Cell]) -> None:
        nodes = np.array([point.node for cell in cells for point in cell.corners], int)
        at = np.array([point.at for cell in cells for point in cell.corners], complex)
        self.points = np.column_stack([at.real, at.imag])
        self.dofs = np.array([structure.dofs(node) for node in range(len(structure.places))])[nodes]
        self._arms = self.points - np.array(structure.positions)[nodes]

    def movement(self, displacement: Floats) -> Floats:
        x, y, turn = displacement[self.dofs].T
        return np.column_stack([x - turn * self._arms[:, 1], y + turn * self._arms[:, 0]])


class Picture:
    """The undeformed structure: ``points`` in threes, and ``corners`` of them to each cell."""

    corners = 4

    def __init__(self, meshed: MeshedModel) -> None:
        cells = meshed.mesh.cells
        self._plane = InPlane(meshed.structure, cells)
        z = np.repeat([cell.plane.z + _forward(cell) for cell in cells], 4)
        self.points = np.column_stack([self._plane.points, z])
        self.outlines = self.points.reshape(-1, 4, 3)
        """(n, 4, 3): each cell as a flat quadrilateral."""
        self.parts = np.array([cell.part for cell in cells], np.int32)
        self.frames = _frames(meshed, self._plane.dofs[::4, 0])
        self._labels: dict[str, Ints] = {"part": self.parts, "frame": self.frames}
        if meshed.grids:
            self._labels["storey"] = _storeys(meshed, self.outlines[:, :, 1].mean(axis=1))
        shown = defaultdict(list)
        for index, cell in enumerate(cells):
            if cell.pool:
                shown[meshed.batches[cell.pool]].append((index, cell.element))
        self._shown = {batch: np.array(pairs).T for batch, pairs in shown.items()}
        self._scalars: tuple[str, ...] = _SCALARS

    def movement(self, displacement: Floats) -> Floats:
        """Each point's displacement."""
        return np.pad(self._plane.movement(displacement), ((0, 0), (0, 1)))

    def cell_fields(self, trial: Trial | None) -> dict[str, Floats | Ints]:
        """Every cell array, in N, mm and MPa. It is zero where it does not apply."""
        count = len(self.parts)
        fields: dict[str, Floats | Ints] = {name: np.zeros(count) for name in self._scalars}
        fields |= {name: np.zeros((count, 3)) for name in ("wall_stress", "crack_direction")}
        fields |= self._labels
        fields["contact_state"] = np.where(self.parts == Part.JOINT, STUCK, NOT_A_JOINT).astype(
            np.int32
        )
        for batch, (cells, elements) in self._shown.items():
            if trial and batch in trial.responses:
                for name, values in _results(batch, trial.responses[batch]).items():
                    fields[name][cells] = values[elements]
        return fields


def _forward(cell: Cell) -> float:
    """A flat picture has an outside frame in front, and a layer just behind its wall."""
    stands_off = 0.0 if cell.part is Part.LAYER else abs(cell.outline.aside)
    return IN_FRONT.get(cell.part, 0.0) + stands_off


def _frames(meshed: MeshedModel, dofs: Ints) -> Ints:
    """Each cell's frame, from 1. What is given node by node has the frame it is joined to, or 0.

    ``dofs`` holds one degree of freedom of each cell.
    """
    numbers = {grid.name: number for number, grid in enumerate(meshed.grids, 1)}
    frames = np.array([numbers.get(cell.plane.name, 0) for cell in meshed.mesh.cells], np.int32)
    if frames.all() or not frames.any():
        return frames
    tables = [batch.dofs for batch in meshed.batches.values()]
    pairs = np.hstack([[t.ravel(), np.repeat(t.max(axis=1), t.shape[1])] for t in tables])
    pairs, size = pairs[:, pairs[0] != NOWHERE], meshed.structure.size
    count, pieces = connected_components(coo_array((np.ones(pairs.shape[1]), pairs), (size, size)))
    joined = np.zeros(count, np.int32)
    np.maximum.at(joined, pieces[dofs], frames)
    return np.where(frames > 0, frames, joined[pieces[dofs]])


def _storeys(meshed: MeshedModel, heights: Floats) -> Ints:
    """A floor's beams count with the storey below, and the foundation is storey 0."""
    tops = np.add(meshed.levels, 1.0)
    storeys = np.minimum(np.searchsorted(tops, heights), len(tops) - 1)
    return storeys.astype(np.int32)


def _results(batch: Batch, response: BatchResponse) -> dict[str, Floats | Ints]:
    deformation, stress = response.deformation, response.stress
    if isinstance(batch, Interface):
        virgin = batch.respond(np.zeros(batch.dofs.shape), batch.initial_state()).tangent[:, 1, 1]
        on_flanks = batch.shares(response).get("chipping", 0 * stress)[:, 0] < 0
        is_open = (deformation[:, 0] > _OPEN_FROM) & ~on_flanks
        slides = response.tangent[:, 1, 1] <= 0.5 * virgin
        return {
            "opening": deformation[:, 0],
            "slip": deformation[:, 1],
            "normal_stress": stress[:, 0],
            "shear_stress": stress[:, 1],
            "damage": _damage(batch, response),
            "contact_state": np.select([is_open, slides], [OPEN, SLIDING], STUCK),
        }
    if isinstance(batch, Panels):
        x, y, shear = deformation.reshape(-1, 4, 3).mean(axis=1).T
        cracking, crushing = batch.damage(response).T
        across = np.arctan2(shear, x - y) / 2
        along = np.column_stack([-np.sin(across), np.cos(across), 0 * across])
        return {
            "wall_stress": stress.reshape(-1, 4, 3).mean(axis=1),
            "crack_direction": along * (cracking > 1)[:, None],
            "cracking": cracking,
            "crushing": crushing,
            "damage": _damage(batch, response),
        }
    if isinstance(batch, BeamColumnJoints):
        return {"shear_stress": stress[:, 0], "damage": _damage(batch, response)}
    forces: dict[str, Floats | Ints] = {
        "axial_force": stress[:, 0],
        "damage": _damage(batch, response),
    }
    if isinstance(batch, Segments):
        forces |= {"moment": stress[:, 1], "shear_force": batch.across(response)}
    if isinstance(batch, Segments) and batch.ways == 2:
        forces |= {"moment_y": stress[:, 3], "shear_force_y": batch.across(response, 1)}
    return forces


def _damage(batch: Batch, response: BatchResponse) -> Floats:
    """The severity of the worst that has happened to each element."""
    damage = np.zeros(len(batch))
    for group, state in zip(batch.groups, response.state, strict=False):
        for kind, column, threshold in getattr(group.law, "signals", ()):
            np.maximum.at(damage, group.owners[state[:, column] > threshold], severity(kind))
    return damage
