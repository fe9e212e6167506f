"""How near the columns, structural walls and beam-column joints are to a brittle failure."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..description.assessment import BRITTLE_KINDS
from ..elements.batch import Batch, BatchResponse
from ..elements.beam_column_joints import BeamColumnJoints
from ..elements.places import Place
from ..fem.events import Event
from ..materials.law import Floats, Ints
from ..materials.members.beam_column_joint import shear_strength
from ..meshing.build import MeshedModel
from ..simulation.results.damage import as_reported
from .results import Limit


class _Watched(NamedTuple):
    batch: Batch
    group: int
    column: int
    threshold: float
    points: Ints
    limits: Ints


class BrittleFailures:
    """``limits`` lists each way in which each part can fail, but for the ``tolerated`` kinds.

    Only some ``storeys`` count. Masonry, a spandrel, or a beam between two columns, that fails
    drops no floor, and so is no limit.
    """

    def __init__(self, meshed: MeshedModel, tolerated: Collection[str], storeys: range) -> None:
        limiting = set(BRITTLE_KINDS).difference(tolerated)
        numbers: dict[Limit, int] = {}
        self._watched: list[_Watched] = []
        exempt = set(_beams_and_spandrels(meshed))
        for batch in meshed.batches.values():
            for index, group in enumerate(batch.groups):
                for text, column, threshold in getattr(group.law, "signals", ()):
                    points, limits = [], []
                    for point, owner in enumerate(group.owners if text in BRITTLE_KINDS else ()):
                        part = batch.places[owner].part
                        kind = as_reported(Event(0, text, part)).kind
                        is_own = (part.storey or 1) in storeys and part not in exempt
                        if kind in limiting and is_own:
                            limit = Limit(kind, part, part.storey)
                            points.append(point)
                            limits.append(numbers.setdefault(limit, len(numbers)))
                    if points:
                        where = np.array(points), np.array(limits)
                        self._watched.append(_Watched(batch, index, column, threshold, *where))
        self.limits = list(numbers)

    def utilisation(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """For each limit, the largest demand over capacity so far. It has failed beyond one."""
        largest = np.zeros(len(self.limits))
        for batch, group, column, threshold, points, limits in self._watched:
            if batch in responses:
                state = responses[batch].state[group]
                np.maximum.at(largest, limits, state[points, column] / threshold)
        return largest

    def column_pressures(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """For each limit of a beam-column joint, its column's stress, compression positive."""
        pressures = np.zeros(len(self.limits))
        for batch, group, _, _, points, limits in self._joints():
            if batch in responses:
                pressures[limits] = -responses[batch].stress[batch.groups[group].owners[points], 1]
        return pressures

    def beam_column_joint_strengths(self, pressures: Floats) -> Floats:
        """Under rows of such pressures. NaN for the limits of other parts."""
        strengths = np.full(pressures.shape, np.nan)
        for batch, group, _, _, points, limits in self._joints():
            laws: Any = batch.groups[group].law
            constants = laws.table.view(np.recarray)[laws.rows[points]]
            strengths[:, limits] = shear_strength(constants, pressures[:, limits])
        return strengths

    def _joints(self) -> Iterator[_Watched]:
        return (watched for watched in self._watched if isinstance(watched.batch, BeamColumnJoints))


def _beams_and_spandrels(meshed: MeshedModel) -> Iterator[Place]:
    """Without cantilevers and transfer beams, which lack a column or a support at an end."""
    structure, fixed = meshed.structure, meshed.structure.fixed()
    lines = [*meshed.freeform.lines.values(), *(line for g in meshed.grids for line in g.lines)]
    feet = (foot for grid in meshed.grids for foot in grid.nodes_on(0).values())
    held = [*feet, *(line.end for line in lines if line.upright)]
    rises = {structure.dofs(point.node)[1] for point in held}
    for line in (line for line in lines if not line.upright):
        ends = (structure.dofs(end.node)[1] for end in line.ends)
        if all(rise in rises or fixed[rise] for rise in ends):
            yield line.place
    for grid in meshed.grids:
        for at, spandrels in grid.spandrels.items():
            yield from (
                grid.bay_place(*at).holding(spandrel.kind) for spandrel in spandrels.values()
            )
