"""When a wall or a layer has reached its limit: by its own drift, its crushing and its shear.

The first point to crush is in a corner, while the load still rises, and it moves with the mesh.
So crushing is no limit by itself.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..elements.batch import Batch, BatchResponse
from ..elements.panels import Panels
from ..elements.places import Place
from ..materials.law import Floats, Ints
from ..simulation.mesher.build import MeshedModel

FRAMED_DISTORTION = 0.004
"""Assumed, for a wall between columns: the screening's drift for F = 1."""
RECTANGULAR_DRIFT = 0.0075
"""Tuned, for any other wall: see benchmarks/specimens/public_limits.py."""
LOSS = 0.2
"""The share of its peak shear by whose loss a wall has failed."""
_END_COLUMN = 1.5  # the least thickness of one, over its web's
_COARSEST = 1.25  # the largest panel that finds the first crushing, over the crushing length
_ON_AN_EDGE = 0.5  # mm
_X, _Y = 0, 1


class _Wall(NamedTuple):
    """Some of a batch's panels, and the rule that they go by."""

    batch: Panels
    elements: Ints
    is_framed: bool
    waits_for_crushing: bool

    @property
    def corners(self) -> Floats:
        return self.batch.corners[self.elements]


class WallPeaks(NamedTuple):
    """What walls have been through. Each array is by the way of the drift, and then by wall."""

    drift: Floats
    """Over its limit."""
    shear: Floats
    loss: Floats
    """At that drift, over `LOSS`."""


class WallLimits:
    """For the walls and layers at some ``places``, in that order."""

    def __init__(self, meshed: MeshedModel, places: Sequence[Place]) -> None:
        walls = _walls_at(meshed, places)
        self._waits = np.array([wall.waits_for_crushing for wall in walls], bool)
        self._gauges = {
            batch: (_rows(batch, walls, _drift_rows), _rows(batch, walls, _shear_rows))
            for batch in dict.fromkeys(wall.batch for wall in walls)
        }

    def at_rest(self) -> WallPeaks:
        return WallPeaks(*np.zeros((len(WallPeaks._fields), 2, len(self._waits))))

    def after(self, peaks: WallPeaks, responses: Mapping[Batch, BatchResponse]) -> WallPeaks:
        """One more step. A wall that only unloads has lost nothing."""
        count = len(self._waits)
        at_its_ends, shear = np.zeros(2 * count), np.zeros(count)
        for batch, (of_drifts, of_shears) in self._gauges.items():
            if batch in responses:
                at_its_ends += of_drifts @ responses[batch].displacement.ravel()
                shear += of_shears @ responses[batch].stress.ravel()
        at_foot, at_head = at_its_ends.reshape(count, 2).T
        drift = np.where(np.abs(at_foot) >= np.abs(at_head), at_foot, at_head)
        drifts = np.array([drift, -drift])
        goes_further = drifts > peaks.drift
        peak_shear = np.where(goes_further, np.maximum(peaks.shear, np.abs(shear)), peaks.shear)
        lost = (peak_shear - np.abs(shear)) / np.maximum(peak_shear, 1.0)
        return WallPeaks(
            drift=np.maximum(peaks.drift, drifts),
            shear=peak_shear,
            loss=np.where(goes_further, lost / LOSS, peaks.loss),
        )

    def utilisation(self, peaks: WallPeaks, crushing: Floats) -> Floats:
        """Beyond one, two of three have happened: its drift, its crushing and its loss.

        A loss alone may be the snap of a first crack. Unless a wall waits for its crushing, its
        drift is enough.
        """
        drift, loss = peaks.drift.max(axis=0), peaks.loss.max(axis=0)
        by_drift = np.where(self._waits, np.minimum(drift, np.maximum(crushing, loss)), drift)
        return np.maximum(by_drift, np.minimum(crushing, loss))


def _walls_at(meshed: MeshedModel, places: Sequence[Place]) -> list[_Wall]:
    panels = dict(_panels_by_place(meshed))
    between_columns = {part.place for part in meshed.building.parts if part.fills_its_bay}
    between_columns |= meshed.freeform.walls_between_joints()
    walls = []
    for place in places:
        host = place.under("")
        batch, elements = panels[place]
        is_framed = host in between_columns or _has_end_columns(*panels[host])
        largest = np.sqrt((batch.volumes.sum(axis=1) / batch.thicknesses)[elements].max())
        length = meshed.context.crushing_lengths[place]
        is_fine = bool(length) and (meshed.context.is_graded or largest <= _COARSEST * length)
        walls.append(
            _Wall(batch, elements, is_framed, waits_for_crushing=is_fine and not is_framed)
        )
    return walls


def _panels_by_place(meshed: MeshedModel) -> Iterator[tuple[Place, tuple[Panels, Ints]]]:
    for batch in meshed.batches.values():
        if isinstance(batch, Panels):
            elements = defaultdict[Place, list[int]](list)
            for element, place in enumerate(batch.places):
                elements[place.part].append(element)
            yield from ((place, (batch, np.array(there))) for place, there in elements.items())


def _has_end_columns(batch: Panels, elements: Ints) -> bool:
    thicknesses = batch.thicknesses[elements]
    middles = batch.corners[elements, :, _X].mean(axis=1)
    at_its_ends = thicknesses[[middles.argmin(), middles.argmax()]]
    return bool(at_its_ends.min() >= _END_COLUMN * thicknesses.min())


def _rows(
    batch: Panels, walls: Sequence[_Wall], of_a_wall: Callable[[_Wall], Floats]
) -> sparse.csr_array:
    """Every wall's rows, on all of a batch's panels. Those of other batches' walls are empty."""
    blocks = []
    for wall in walls:
        weights = of_a_wall(wall)
        count, _, *per_panel = weights.shape
        size = int(np.prod(per_panel))
        shape = count, len(batch) * size
        if wall.batch is batch:
            columns = (size * wall.elements[:, None] + np.arange(size)).ravel()
            block = sparse.coo_array(weights.reshape(count, -1))
            blocks.append(sparse.coo_array((block.data, (block.row, columns[block.col])), shape))
        else:
            blocks.append(sparse.coo_array(shape))
    return sparse.csr_array(sparse.vstack(blocks))


def _shear_rows(wall: _Wall) -> Floats:
    """On the stresses at its points: its shear, as the mean over its height."""
    weights = np.zeros((1, len(wall.elements), 4, 3))
    weights[0, :, :, 2] = wall.batch.volumes[wall.elements] / np.ptp(wall.corners[..., _Y])
    return weights


def _drift_rows(wall: _Wall) -> Floats:
    """On its corners' displacements: its drift over its limit, against its foot and its head.

    Neither has the turn of what it stands on. A wall between columns leaves its bending to them,
    so both are then its shear distortion.
    """
    x, y = wall.corners[..., _X], wall.corners[..., _Y]
    foot, head = (_shares_along(x, y, level) for level in (y.min(), y.max()))
    left, right = (_shares_along(y, x, side) for side in (x.min(), x.max()))
    mean_turn = (right - left) / np.ptp(x)
    weights = np.zeros((2, *wall.corners.shape))
    weights[..., _X] = (head - foot) / np.ptp(y)
    for row, edge in zip(weights, (foot, head), strict=True):
        arm = x - (edge * x).sum()
        inertia = (edge * arm**2).sum()
        is_a_point = inertia < _ON_AN_EDGE
        row[..., _Y] = mean_turn if wall.is_framed or is_a_point else edge * arm / inertia
    return weights / (FRAMED_DISTORTION if wall.is_framed else RECTANGULAR_DRIFT)


def _shares_along(along: Floats, across: Floats, edge: float) -> Floats:
    """By panel and corner: its share of the edge on which ``across`` has that value."""
    is_on = np.abs(across - edge) < _ON_AN_EDGE
    sides = np.abs(np.roll(along, -1, axis=1) - along) * (is_on & np.roll(is_on, -1, axis=1))
    lengths = sides + np.roll(sides, 1, axis=1) if sides.any() else is_on.astype(float)
    return lengths / lengths.sum()
