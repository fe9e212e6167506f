"""Second-class prime elements (第2種構造要素): failed columns whose load nothing else can carry."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..building.calculation import HandCalculation
from ..building.directions import Direction
from ..building.floors import ColumnLine
from ..building.frame import Frame
from ..building.members import VerticalMember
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
    load: float
    """With what a wall that stops above it adds."""
    squash: float
    hoop_ratio: float
    hoop_spacing: float

    def spare(self, index: float) -> float:
        """At this F of the storey: Nr − N once it has failed, and else NR − N."""
        member = self.member
        residual, supported = axial_capacity_shares(
            member.failure_class, self.hoop_ratio, self.hoop_spacing, index
        )
        return (residual if index > member.F else supported) * self.squash - self.load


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
        held = {of_frame.frame.column_line(line) for of_frame in frames for line in of_frame.held}
        self._columns = {
            column_line: _bearing(hand, of_frame.frame.columns[line, storey], member)
            for of_frame in frames
            if of_frame.frame.direction == direction
            for line, member in of_frame.free_columns.items()
            if member.kind != "wall"
            and (column_line := of_frame.frame.column_line(line)) not in held
        }
        self._paths = defaultdict[ColumnLine, list[_Path]](list)
        for frame in (of_frame.frame for of_frame in frames):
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
            beam.strength for beam in map(self._hand.of, beams) if isinstance(beam, Capacity)
        )


def _bearing(hand: HandCalculation, column: VerticalMember, member: ScreenedMember) -> _Bearing:
    model, section = column.frame.model, column.section
    load = hand.compression(column) + hand.overturning.swing(column).pressed
    if isinstance(section, RCSection):
        hoop_ratio, _ = effective_hoops(model, section)
        return _Bearing(member, load, column.squash_load, hoop_ratio, held_every(section))
    assert isinstance(section, WallSection)
    core = core_of(section)
    squash = core.length * core.thickness * concrete_of(model, core.concrete).fc
    hoops, _ = core.grid
    if not hoops:
        return _Bearing(member, load, squash, 0.0, math.inf)
    return _Bearing(member, load, squash, hoops.ratio_in(core.thickness), hoops.spacing or math.inf)
