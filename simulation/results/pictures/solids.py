"""A building as hexahedra, upright: its points are (X, Y, height)."""

import numpy as np

from ....building.directions import X, Y
from ....fem.workspace import Trial
from ....materials.law import Floats, Ints
from ...mesher.build import MeshedModel
from .cells import InPlane, Picture

_TWIN = np.array([0, 1, 1, 0, 3, 2, 2, 3])
"""For each corner of a shared column's solid: that corner in the frame across, where the
first face is the one at the greater Y."""


class Solids(Picture):
    """Each cell is its quadrilateral, with the two faces in which its thickness ends."""

    corners = 8

    def __init__(self, meshed: MeshedModel) -> None:
        super().__init__(meshed)
        assert meshed.floors
        cells, self._floors, self._levels = meshed.mesh.cells, meshed.floors.each, meshed.levels
        self._across = np.array([cell.plane.across for cell in cells])
        middle = np.array([[cell.plane.z + cell.outline.aside] for cell in cells])
        half = np.array([[cell.outline.thickness / 2] for cell in cells])
        flat = self._plane.points.reshape(-1, 4, 2)
        self.outlines = self._upright(flat, np.repeat(middle, 4, axis=1))
        # VTK wants the first face to turn anticlockwise as seen from the second.
        a, b, c, d = self.outlines.transpose(1, 0, 2)
        normal = np.cross(c - a, d - b)
        side = np.sign(np.where(self._across, normal[:, 0], normal[:, 1]))[:, None]
        self._faces = np.repeat(np.hstack([middle - side * half, middle + side * half]), 4, axis=1)
        self._flat = np.tile(flat, (1, 2, 1))
        self.points = self._upright(self._flat, self._faces).reshape(-1, 3)

        twins = {k: cell.outline.across for k, cell in enumerate(cells) if cell.outline.across}
        self._shared = np.array(list(twins), int)
        self._twins = InPlane(meshed.structure, list(twins.values()))
        numbers = {grid.name: number for number, grid in enumerate(meshed.grids, 1)}
        self._labels["cross_frame"] = second = np.zeros(len(cells), np.int32)
        second[self._shared] = [numbers[twin.plane.name] for twin in twins.values()]
        self._scalars = (*self._scalars, "shear_force_y", "moment_y")

    def _upright(self, in_plane: Floats, aside: Floats) -> Floats:
        """(n, k, 3) from what lies in each cell's plane, (n, k, 2), and what lies across it."""
        along, up, across = in_plane[..., 0], in_plane[..., 1], self._across[:, None]
        return np.stack(
            [np.where(across, aside, along), np.where(across, along, aside), up], axis=2
        )

    def movement(self, displacement: Floats) -> Floats:
        """A frame moves out of its own plane as the floors do."""
        own = np.tile(self._plane.movement(displacement).reshape(-1, 4, 2), (1, 2, 1))
        along, heights, aside = self._flat[..., 0], self._flat[..., 1], np.zeros(self._faces.shape)
        for across in (False, True):
            rows = [floor.sway(X if across else Y, 0j) for floor in self._floors]
            sways = [sum(displacement[dof] * share for dof, share in row.items()) for row in rows]
            turns = displacement[[floor.dofs[2] for floor in self._floors]] * (-1 if across else 1)
            cells = self._across == across
            sway, turn = (np.interp(heights[cells], self._levels, [0, *v]) for v in (sways, turns))
            aside[cells] = sway + turn * along[cells]
        twins = self._twins.movement(displacement).reshape(-1, 4, 2)
        first_is_low = (self._faces[:, 0] < self._faces[:, 4])[self._shared, None, None]
        corners = np.where(first_is_low, twins[:, np.roll(_TWIN, 4)], twins[:, _TWIN])
        aside[self._shared] = corners[..., 0]
        own[self._shared, :, 1] += (corners - np.roll(corners, 4, axis=1))[..., 1] / 2
        return self._upright(own, aside).reshape(-1, 3)

    def cell_fields(self, trial: Trial | None) -> dict[str, Floats | Ints]:
        fields = super().cell_fields(trial)
        cracks = np.asarray(fields["crack_direction"], float)[:, None]
        fields["crack_direction"] = self._upright(cracks[..., :2], cracks[..., 2])[:, 0]
        return fields


def picture_of(meshed: MeshedModel) -> Picture:
    """Solids for a building, and else quadrilaterals."""
    return Solids(meshed) if meshed.floors else Picture(meshed)
