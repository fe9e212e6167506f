"""Second-class prime elements (第2種構造要素): failed columns whose load nothing else can carry."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..description.model import concrete_of
from ..description.sections import RCSection, WallSection
from ..elements.places import Place
from ..laws.members.effective_sections import effective_hoops
from ..meshing.frames.layout import ColumnLine, Layout
from ..standards.screening_ductility import axial_capacity_shares
from .frames import StoreyOfFrame, beam_shear
from .results import ScreenedMember


class _Bearing(NamedTuple):
    member: ScreenedMember
    squash: float
    hoop_ratio: float


class VerticalSupport:
    """The columns of a storey that stand free along an axis, and the beams between them."""

    def __init__(self, frames: Sequence[StoreyOfFrame], storey: int, axis: str) -> None:
        held = {frame.layout.column_line(line) for frame in frames for line in frame.held}
        self._columns = {
            key: _bearing(frame.layout, member)
            for frame in frames
            for line, member in frame.columns.items()
            if frame.layout.axis == axis and member.kind != "wall"
            if (key := frame.layout.column_line(line)) not in held
        }
        self._beams: dict[ColumnLine, list[tuple[ColumnLine, Layout, int]]] = {}
        for layout in (frame.layout for frame in frames):
            for bay in range(1, len(layout.xs)):
                for own, other in ((bay, bay + 1), (bay + 1, bay)):
                    if (other, storey) in layout.columns:
                        beam = layout.column_line(other), layout, bay
                        self._beams.setdefault(layout.column_line(own), []).append(beam)

        @cache
        def transfer(layout: Layout, bay: int) -> float:
            return sum(beam_shear(layout, bay, n) for n in range(storey, len(layout.levels)))

        self._transfer = transfer

    def prime_at(self, index: float) -> list[Place]:
        """Those that have failed by this F of the storey. Each neighbour shares out its spare."""
        spare = {line: _spare(column, index) for line, column in self._columns.items()}
        falling = [n for n, c in self._columns.items() if index > c.member.F and spare[n] < 0]
        claims = Counter(other for line in falling for other, *_ in self._beams.get(line, ()))

        def relief(line: ColumnLine) -> float:
            return sum(
                min(self._transfer(*beam), max(spare.get(other, math.inf), 0.0) / claims[other])
                for other, *beam in self._beams.get(line, ())
            )

        return [self._columns[line].member.place for line in falling if relief(line) < -spare[line]]


def _bearing(layout: Layout, member: ScreenedMember) -> _Bearing:
    model, place = layout.model, member.place
    section = model.sections[layout.columns[place.line, place.level]]
    if isinstance(section, RCSection):
        squash = section.area * concrete_of(model, section.concrete).fc
        return _Bearing(member, squash, effective_hoops(model, section)[0])
    assert isinstance(section, WallSection)
    core = max(section.parts, key=lambda part: part.thickness)
    squash = core.length * core.thickness * concrete_of(model, core.concrete).fc
    return _Bearing(member, squash, core.grid[0].ratio_in(core.thickness) if core.grid[0] else 0.0)


def _spare(column: _Bearing, index: float) -> float:
    """Nr − N once it has failed, and else NR − N."""
    member = column.member
    residual, supported = axial_capacity_shares(member.failure_class, column.hoop_ratio, index)
    return (residual if index > member.F else supported) * column.squash - 1e3 * member.N_kN
