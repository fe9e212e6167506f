"""How near the columns, structural walls and beam-column joints are to a brittle failure."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..building.part import Part, Phase
from ..elements.batch import Batch, BatchResponse
from ..elements.beam_column_joints import BeamColumnJoints
from ..elements.panels import Panels
from ..elements.places import Place
from ..materials.failures import BRITTLE_KINDS
from ..materials.law import Floats, Ints, Signal
from ..materials.members.beam_column_joint import BeamColumnJointShear
from ..simulation.mesher.build import MeshedModel
from ..simulation.results.damage import reported_kind
from .results import Limit
from .wall_limits import WallLimits


class _Watched(NamedTuple):
    """Some points of a group of laws, with the number of the limit that each belongs to."""

    batch: Batch
    group: int
    signal: Signal
    points: Ints
    limits: Ints


class BrittleFailures:
    """``limits`` lists each way in which each part can fail, but for the ``tolerated`` kinds.

    Only some ``storeys`` count. Masonry, a spandrel, or a beam between two columns, that fails
    drops no floor, and so is no limit.
    """

    def __init__(self, meshed: MeshedModel, tolerated: Collection[str], storeys: range) -> None:
        limiting = set(BRITTLE_KINDS).difference(tolerated)
        exempt = set(_beams_and_spandrels(meshed))
        numbers: dict[Limit, int] = {}
        self._watched: list[_Watched] = []
        for batch, group, signal in _brittle_signals(meshed):
            limit_by_point = {}
            for point, owner in enumerate(batch.groups[group].owners):
                part = batch.places[owner].part
                kind = reported_kind(signal.kind, part)
                if kind in limiting and (part.storey or 1) in storeys and part not in exempt:
                    limit = Limit(kind=kind, place=part, storey=part.storey)
                    limit_by_point[point] = numbers.setdefault(limit, len(numbers))
            if limit_by_point:
                watched = _Watched(
                    batch=batch,
                    group=group,
                    signal=signal,
                    points=np.array(list(limit_by_point)),
                    limits=np.array(list(limit_by_point.values())),
                )
                self._watched.append(watched)
        self.limits = list(numbers)
        of_panels = (w.limits for w in self._watched if isinstance(w.batch, Panels))
        self.of_walls = np.unique(np.concatenate([np.zeros(0, int), *of_panels]))
        """The numbers of the limits that are walls' and layers'."""
        self.walls = WallLimits(meshed, [self.limits[number].place for number in self.of_walls])

    def watch(self) -> "BrittleWatch":
        """For one pushover or time history."""
        return BrittleWatch(self)

    def worst_points(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """For each limit, the largest demand over capacity that any of its points has had."""
        largest = np.zeros(len(self.limits))
        for batch, group, signal, points, limits in self._watched:
            if batch in responses:
                state = responses[batch].state[group]
                np.maximum.at(largest, limits, state[points, signal.column] / signal.threshold)
        return largest

    def joint_stresses(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """How near each beam-column joint has come to its strength; zero for the other limits."""
        stresses = np.zeros(len(self.limits))
        for batch, group, _, points, limits in self._watched:
            if isinstance(batch, BeamColumnJoints) and batch in responses:
                state = responses[batch].state[group]
                stresses[limits] = state[points, BeamColumnJointShear.column("stressed")]
        return stresses


class BrittleWatch:
    """Follows a structure step by step, since a wall's limit rests on its past."""

    def __init__(self, failures: BrittleFailures) -> None:
        self._failures = failures
        self._wall_peaks = failures.walls.at_rest()
        self.utilisation = np.zeros(len(failures.limits))
        """For each limit, the nearest that it has come. It has failed beyond one."""

    def add(self, responses: Mapping[Batch, BatchResponse]) -> Floats:
        """Take in the next step, and give the new ``utilisation``."""
        walls, of_walls = self._failures.walls, self._failures.of_walls
        now = self._failures.worst_points(responses)
        if of_walls.size:
            self._wall_peaks = walls.after(self._wall_peaks, responses)
            now[of_walls] = walls.utilisation(self._wall_peaks, crushing=now[of_walls])
        self.utilisation = np.maximum(self.utilisation, now)
        return self.utilisation


def _brittle_signals(meshed: MeshedModel) -> Iterator[tuple[Batch, int, Signal]]:
    """Each with its batch, and the number of its group of laws."""
    for batch in meshed.batches.values():
        for number, group in enumerate(batch.groups):
            signals = (Signal(*signal) for signal in getattr(group.law, "signals", ()))
            yield from (
                (batch, number, signal) for signal in signals if signal.kind in BRITTLE_KINDS
            )


def _beams_and_spandrels(meshed: MeshedModel) -> Iterator[Place]:
    """Without cantilevers and transfer beams, which lack a column or a support at an end."""
    structure = meshed.structure
    fixed = structure.fixed()
    lines = list(meshed.freeform.lines.values())
    lines += [line for grid in meshed.grids for line in grid.lines]
    feet = (foot for grid in meshed.grids for foot in grid.nodes_on(0).values())
    held = [*feet, *(line.end for line in lines if line.upright)]
    rises = {structure.dofs(point.node)[1] for point in held}
    for line in (line for line in lines if not line.upright):
        ends = (structure.dofs(end.node)[1] for end in line.ends)
        if all(rise in rises or fixed[rise] for rise in ends):
            yield line.place
    yield from (part.place for part in meshed.building.parts if _is_a_spandrel(part))


def _is_a_spandrel(part: Part) -> bool:
    """Or an old wall whose opening leaves only a spandrel and a hanging wall."""
    if part.phase is not Phase.OLD_WALLS or not part.is_wall_or_brace or part.fills_its_bay:
        return part.phase is Phase.SPANDRELS
    bay, _ = part.at
    return not any(part.wing_beside(line) for line in (bay, bay + 1))
