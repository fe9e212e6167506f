"""The walls that are checked, each with its columns, and the forces across them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from ....building.frame import Frame
from ....building.members import VerticalMember
from ....capacities.eurocode.sections import CheckedSection, wall_section
from ....capacities.walls import Thickening
from ....capacities.wing_walls import wing_of, with_wings
from ....capacities.working import Working
from ....description.sections import RCSection, WallSection
from ....elements.bars import Bars
from ....elements.batch import Batch
from ....elements.members.segments import Segments
from ....elements.panels import Panels
from ....elements.places import Place
from ....fem.workspace import Trial
from ....materials.law import Floats
from ....meshing.mesh import OffsetNode, Point
from ....parts.common.rc_walls import RCWall
from ....parts.layer.part import anchored_in, layers_on_members, thickening
from ....simulation.mesher.build import MeshedModel
from ....simulation.mesher.grid import Grid
from ....simulation.results.free_lengths import FreeEnd, FreeRuns
from ....simulation.results.tables.end_forces import MemberInFrame
from .history import History
from .members import Demand

_OFF_THE_NODES = 1e-3  # mm, so that no row of nodes lies on a cut
_LONGEST_SPAN = 9.0  # over its length: no formula tells longer ones apart


class Cut(NamedTuple):
    """The elements of a part that count, and with what share."""

    part: Place
    share: float = 1.0
    between: tuple[float, float] = (-math.inf, math.inf)
    """Along the frame."""
    axis: float | None = None
    """Where a column stands along the frame; its nodes may be another frame's."""


@dataclass(frozen=True, kw_only=True)
class CheckedWall:
    places: Sequence[Place]
    """Of the parts that it is the check of."""
    section: CheckedSection
    centre: Point
    """Of the section at which it is cut."""
    height: float
    heading: str
    cuts: Sequence[Cut]
    ends: tuple[FreeEnd, FreeEnd] | None = None
    """Those of the member whose chord rotation it has."""
    corners: Sequence[OffsetNode] = ()
    """Or else the nodes of its bay: the lower left and right, and then the upper."""


class Walls:
    """Called with a trial, it gives the shear, the tension and the moment across each."""

    def __init__(self, meshed: MeshedModel, runs: FreeRuns) -> None:
        self.each = [*_wall_members(meshed, runs)]
        columns = {member.line.place: member for member in runs.members}
        for grid in meshed.grids:
            self.each += _in_bays(grid)
            self.each += _wing_walls(grid, runs, columns)
        self._sums = dict(_sums_across(meshed, self.each)) if self.each else {}

    def __call__(self, trial: Trial) -> Floats:
        forces = np.zeros(3 * len(self.each))
        for batch, sums in self._sums.items():
            if response := trial.responses.get(batch):
                forces += sums @ response.force.ravel()
        return forces.reshape(-1, 3)

    def demands(self, history: History) -> Iterator[tuple[CheckedWall, Demand]]:
        """Lv is M/V at the end of the wall that has the larger moment."""
        for number, wall in enumerate(self.each):
            sideways, tension, moment = history.probed[:, number].T
            shear = np.abs(sideways)
            span = np.abs(moment) / np.maximum(shear, 1.0) + wall.height / 2
            rotation = (
                history.chord_rotation(wall.ends) if wall.ends else _distortion(history, wall)
            )
            span = np.minimum(span, _LONGEST_SPAN * wall.section.depth)
            yield wall, Demand(rotation=rotation, shear=shear, compression=-tension, span=span)


def _distortion(history: History, wall: CheckedWall) -> Floats:
    """The chord rotation of a bay, whose sections turn as its beams' ends rise."""
    low_left, low_right, high_left, high_right = (history.movement(n)[0] for n in wall.corners)
    size = wall.corners[-1].at - wall.corners[0].at
    chord = (low_left + low_right - high_left - high_right).real / (2 * size.imag)
    turns = np.array([low_right - low_left, high_right - high_left]).imag / size.real
    rotation: Floats = np.abs(chord - turns).max(axis=0)
    return rotation


def _wall_members(meshed: MeshedModel, runs: FreeRuns) -> Iterator[CheckedWall]:
    """On a column line, or given node by node."""
    model = meshed.context.model
    layers = {name: table for name, _, table in layers_on_members(model)}
    for member in runs.members:
        line = member.line
        section = model.sections[line.section]
        if member.chain or not isinstance(section, WallSection):
            continue
        layer = _layer_on(member.grid.frame, line.place) if member.grid else None
        if table := layers.get(line.name):
            layer = thickening(model, table, anchored_in(section), section.depth)
        low, high = member.free_span()
        yield CheckedWall(
            places=[line.place],
            section=wall_section(model, section, layer_shear=layer.gain if layer else 0.0),
            centre=line.at((low + high) / 2),
            height=high - low,
            heading=member.grid.plane.heading if member.grid else "x",
            cuts=[Cut(line.place)],
            ends=runs.of(member).ends,
        )


def _layer_on(frame: Frame, whole: Place) -> Thickening | None:
    return Thickening.together(part.thickening() for part in frame.on(whole))


def _in_bays(grid: Grid) -> Iterator[CheckedWall]:
    """Each with its RC columns. One between two walls gives each of them half of its forces."""
    frame = grid.frame
    walls = {p.at: p for p in frame.fittings if isinstance(p, RCWall) and p.fills_its_bay}
    for (bay, storey), wall in walls.items():
        left, right = (frame.columns.get((line, storey)) for line in (bay, bay + 1))
        cuts = [Cut(wall.place)]
        for column, beyond in ((left, bay - 1), (right, bay + 1)):
            if column and isinstance(column.section, RCSection):
                cuts.append(_through(grid, column, 0.5 if (beyond, storey) in walls else 1.0))
        layer = _layer_on(frame, wall.bay_place)
        section = wall_section(
            frame.model,
            _between_columns(wall, left, right),
            left_by_openings=wall.work_opening(Working()),
            layer_shear=layer.gain if layer else 0.0,
        )
        yield CheckedWall(
            places=[wall.place],
            section=section,
            centre=(wall.opening.low + wall.opening.high) / 2,
            height=wall.opening.size.imag,
            heading=grid.plane.heading,
            cuts=cuts,
            corners=[grid.nodes[n, k] for k in (storey - 1, storey) for n in (bay, bay + 1)],
        )


def _between_columns(
    wall: RCWall[Any], left: VerticalMember | None, right: VerticalMember | None
) -> WallSection:
    web = wing_of(wall.table, wall.opening.size.real)
    section = WallSection.model_construct(type="wall", parts=[web], bars=[])
    if left and isinstance(left.section, RCSection):
        section = with_wings(wall.frame.model, left.section, None, web)
    if right and isinstance(right.section, RCSection):
        column = with_wings(wall.frame.model, right.section, None, None)
        bars = [row.model_copy(update={"at": section.depth + row.at}) for row in column.bars]
        joined = {"parts": section.parts + column.parts, "bars": section.bars + bars}
        section = section.model_copy(update=joined)
    return section


def _wing_walls(
    grid: Grid, runs: FreeRuns, members: Mapping[Place, MemberInFrame]
) -> Iterator[CheckedWall]:
    """Each RC column that has added wings, or the piers of a wall with a large opening."""
    frame = grid.frame
    for (line, storey), column in frame.columns.items():
        wings = {
            part: wing for part in frame.beside(line, storey) if (wing := part.wing_beside(line))
        }
        if not wings or not isinstance(column.section, RCSection):
            continue
        by_bay = {part.at[0]: wing for part, wing in wings.items()}
        left, right = by_bay.get(line - 1), by_bay.get(line)
        start = column.box.low.real - (left.length if left else 0.0)
        end = column.box.high.real + (right.length if right else 0.0)
        member = members[column.place]
        low, high = member.free_span()
        yield CheckedWall(
            places=[
                part.place._replace(side="left" if part.at[0] == line else "right")
                for part in wings
            ],
            section=wall_section(frame.model, with_wings(frame.model, column.section, left, right)),
            centre=complex((start + end) / 2, member.line.at((low + high) / 2).imag),
            height=high - low,
            heading=grid.plane.heading,
            cuts=[_through(grid, column), *(Cut(p.place, between=(start, end)) for p in wings)],
            ends=runs.of(member).ends,
        )


def _through(grid: Grid, column: VerticalMember, share: float = 1.0) -> Cut:
    return Cut(grid.known_as(*column.at), share, axis=grid.frame.stations[column.line - 1])


def _sums_across(
    meshed: MeshedModel, walls: Sequence[CheckedWall]
) -> Iterator[tuple[Batch, coo_array]]:
    """By batch, the matrix that sums what its elements need from the nodes above each cut."""
    structure = meshed.structure
    xs, ys = structure.dof_positions().T
    headings = np.array([plane.heading for plane in structure.planes])[structure.dof_nodes()]
    pointing = {way: structure.pointing(way) for way in ("y", "rotation", *set(headings))}
    for batch in meshed.batches.values():
        if not isinstance(batch, Panels | Bars | Segments):
            continue
        elements: defaultdict[Place, list[int]] = defaultdict(list)
        for element, place in enumerate(batch.places):
            elements[place.part.under("")].append(element)
        entries = []
        for number, wall in enumerate(walls):
            for cut in (cut for cut in wall.cuts if cut.part in elements):
                dofs = batch.dofs[elements[cut.part]]
                x = xs[dofs] if cut.axis is None else np.full(dofs.shape, cut.axis)
                rise = ys[dofs] - wall.centre.imag
                sideways, upward = pointing[wall.heading][dofs], pointing["y"][dofs]
                turning = pointing["rotation"][dofs] & (headings[dofs] == wall.heading)
                is_above = rise > _OFF_THE_NODES
                is_cut = (sideways & is_above).any(axis=1) & (sideways & ~is_above).any(axis=1)
                is_cut &= (cut.between[0] < x.mean(axis=1)) & (x.mean(axis=1) < cut.between[1])
                moment = (x - wall.centre.real) * upward - rise * sideways + turning
                weights = cut.share * np.array([sideways, upward, moment]) * is_above
                force, cut_elements, dof = np.nonzero(weights * is_cut[:, None])
                columns = np.array(elements[cut.part])[cut_elements] * dofs.shape[1] + dof
                entries.append((weights[force, cut_elements, dof], 3 * number + force, columns))
        if entries:
            values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
            yield batch, coo_array((values, (rows, columns)), (3 * len(walls), batch.dofs.size))
