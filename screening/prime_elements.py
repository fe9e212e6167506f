"""Second-class prime elements (第2種構造要素): failed columns whose load nothing else can carry."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..building.calculation import HandCalculation
from ..building.directions import Direction
from ..building.floors import ColumnLine
from ..building.frame import Frame
from ..capacities.capacity import Capacity
from ..capacities.wing_walls import core_of
from ..description.model import concrete_of
from ..description.sections import RCSection, WallSection
from ..elements.places import Place
from ..laws.members.effective_sections import effective_hoops
from ..laws.members.rc_sections import held_every
from ..standards.screening_ductility import axial_capacity_shares
from .frames import StoreyOfFrame
from .results import ScreenedMember


class _Bearing(NamedTuple):
    """A column, with what sets the load that it can keep."""

    member: ScreenedMember
    squash: float
    hoop_ratio: float
    hoop_spacing: float

    def spare(self, index: float) -> float:
        """At this F of the storey: Nr − N once it has failed, and else NR − N."""
        member = self.member
        residual, supported = axial_capacity_shares(
            member.failure_class, self.hoop_ratio, self.hoop_spacing, index
        )
        return (residual if index > member.F else supported) * self.squash - 1e3 * member.N_kN


class _Path(NamedTuple):
    """A bay through whose beams a column can shed its load."""

    neighbour: ColumnLine
    frame: Frame
    bay: int


class VerticalSupport:
    """The columns of a storey that stand free in a direction, and the beams between them."""

    def __init__(
        self,
        hand: HandCalculation,
        frames: Sequence[StoreyOfFrame],
        storey: int,
        direction: Direction,
    ) -> None:
        self._hand, self._storey = hand, storey
        held = {each.frame.column_line(line) for each in frames for line in each.held}
        self._columns = {
            column_line: _bearing(each.frame, member)
            for each in frames
            if each.frame.direction == direction
            for line, member in each.free_columns.items()
            if member.kind != "wall" and (column_line := each.frame.column_line(line)) not in held
        }
        self._paths = defaultdict[ColumnLine, list[_Path]](list)
        for frame in (each.frame for each in frames):
            for bay in frame.bays:
                for line, neighbour in ((bay, bay + 1), (bay + 1, bay)):
                    if (neighbour, storey) in frame.columns:
                        path = _Path(frame.column_line(neighbour), frame, bay)
                        self._paths[frame.column_line(line)].append(path)

    def prime_at(self, index: float) -> list[Place]:
        """Those that have failed by this F of the storey. Each neighbour shares out its spare."""
        spare = {line: column.spare(index) for line, column in self._columns.items()}
        falling = [n for n, c in self._columns.items() if index > c.member.F and spare[n] < 0]
        claims = Counter(path.neighbour for line in falling for path in self._paths[line])

        def relief(path: _Path) -> float:
            offered = max(spare.get(path.neighbour, math.inf), 0.0) / claims[path.neighbour]
            return min(self._beam_shears(path), offered)

        prime = (line for line in falling if sum(map(relief, self._paths[line])) < -spare[line])
        return [self._columns[line].member.place for line in prime]

    def _beam_shears(self, path: _Path) -> float:
        """Of the RC beams on every floor from this storey's up."""
        frame, floors = path.frame, range(self._storey, len(path.frame.levels))
        beams = (frame.beams[path.bay, n] for n in floors if (path.bay, n) in frame.beams)
        return sum(
            each.strength for each in map(self._hand.of, beams) if isinstance(each, Capacity)
        )


def _bearing(frame: Frame, member: ScreenedMember) -> _Bearing:
    model, section = frame.model, frame.columns[member.place.line, member.place.level].section
    if isinstance(section, RCSection):
        squash = section.area * concrete_of(model, section.concrete).fc
        hoop_ratio, _ = effective_hoops(model, section)
        return _Bearing(member, squash, hoop_ratio, held_every(section))
    assert isinstance(section, WallSection)
    core = core_of(section)
    squash = core.length * core.thickness * concrete_of(model, core.concrete).fc
    hoops, _ = core.grid
    if not hoops:
        return _Bearing(member, squash, 0.0, math.inf)
    return _Bearing(member, squash, hoops.ratio_in(core.thickness), hoops.spacing or math.inf)
