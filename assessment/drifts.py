"""The drifts that an assessment's limit applies to. No mean may hide a part that drifts more."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from ..elements.places import Place
from ..fem.structure import Structure
from ..materials.law import Floats
from ..meshing.constraints import DofWeights
from ..meshing.mesh import OffsetNode, Role
from ..simulation.mesher.build import MeshedModel
from ..simulation.mesher.grid import Grid
from ..simulation.mesher.load_shares import lateral
from ..simulation.results.gauges import gauge_at
from ..simulation.results.storeys import Storeys, WeightedSums


class DriftGauge(NamedTuple):
    """A sway over a height, as weights on the displacements."""

    axis: str
    storey: int | None
    place: Place
    row: DofWeights


class _Chord(NamedTuple):
    """A column, with its share in a mean drift."""

    foot: OffsetNode
    head: OffsetNode
    share: float


class DriftGauges:
    """One for each storey of each frame; where a floor is in pieces, one for each piece."""

    def __init__(self, meshed: MeshedModel, storeys: Storeys, counted: range) -> None:
        every = *_of_grids(meshed, storeys), *_of_freeform(meshed)
        self.gauges = [gauge for gauge in every if (gauge.storey or 1) in counted]
        self._signed = WeightedSums([gauge.row for gauge in self.gauges])

    def __call__(self, displacement: Floats) -> Floats:
        """Their sizes."""
        return np.abs(self._signed(displacement))


def _of_grids(meshed: MeshedModel, storeys: Storeys) -> Iterator[DriftGauge]:
    for grid, rows in zip(meshed.grids, storeys.frame_rows, strict=True):
        axis = "y" if grid.plane.across else "x"
        frame = grid.name if meshed.floors else ""
        for storey, row in enumerate(rows, 1):
            lines = [list(run) for run in grid.runs_on(storey)]
            is_whole = meshed.floors or lines == [list(grid.nodes_on(storey - 1))]
            place = Place("storey", frame, level=storey)
            for piece in filter(None, [row] if is_whole else _of_runs(grid, storey)):
                yield DriftGauge(axis=axis, storey=storey, place=place, row=piece)


def _of_runs(grid: Grid, storey: int) -> Iterator[DofWeights]:
    """Each run of beams against the feet of its own columns."""
    for run in grid.runs_on(storey):
        heads = {line: point for line, point in run.items() if (line, storey) in grid.frame.columns}
        shares = lateral(grid.frame, heads, storey)
        columns = [
            _Chord(foot=grid.nodes[line, storey - 1], head=head, share=shares[head])
            for line, head in heads.items()
        ]
        yield _mean_chord(grid.context.mesh.structure, columns)


def _of_freeform(meshed: MeshedModel) -> Iterator[DriftGauge]:
    """The roof; and each storey, as the columns whose heads are joined and whose feet are level."""
    if not meshed.grids:
        weights, height, _ = gauge_at(meshed, None, "assessment")
        roof = {dof: weights[dof] / height for dof in np.flatnonzero(weights).tolist() if height}
        yield DriftGauge(axis="x", storey=None, place=Place("structure"), row=roof)
    freeform = meshed.freeform
    members = [
        freeform.lines[part]
        for name, parts in freeform.parts.items()
        for part in parts
        if meshed.model.members[name].type == "beam"
    ]
    floors = DisjointSet(meshed.mesh.weights)
    for beam in (line for line in members if not line.upright and line.role is Role.EXISTING):
        for end in beam.ends:
            floors.add(end.node)
        floors.merge(beam.start.node, beam.end.node)
    columns = [line for line in members if line.upright and line.role is Role.EXISTING]
    below = {line.end.node: line for line in columns}
    storeys: dict[tuple[int, int], list[tuple[Place, OffsetNode, OffsetNode]]] = {}
    for column in (line for line in columns if line.end.node in floors):
        foot = column.start
        while foot.node in below and foot.node not in floors:
            foot = below[foot.node].start
        floor_and_level = floors[column.end.node], round(foot.at.imag)
        storeys.setdefault(floor_and_level, []).append((column.place, foot, column.end))
    for in_storey in storeys.values():
        share = 1 / len(in_storey)
        chords = [_Chord(foot=foot, head=head, share=share) for _, foot, head in in_storey]
        first_place, _, _ = in_storey[0]
        row = _mean_chord(meshed.structure, chords)
        yield DriftGauge(axis="x", storey=None, place=first_place, row=row)


def _mean_chord(structure: Structure, columns: list[_Chord]) -> DofWeights:
    row: defaultdict[int, float] = defaultdict(float)
    for foot, head, share in columns:
        for end, sign in ((head, 1), (foot, -1)):
            row[structure.dofs(end.node)[0]] += sign * share / (head.at - foot.at).imag
    return row
