"""Where the second level's own assumptions give a storey more strength than it may reach.

Each assumption is tried by a simple mechanism. That gives a warning, and changes no figure.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..building.calculation import HandCalculation
from ..building.frame import Frame
from ..building.members import HorizontalMember, VerticalMember
from ..building.part import Part
from ..capacities.capacity import Capacity
from ..elements.remarks import Remark
from .results import ScreenedMember, ScreenedStorey

_NOTICED, _NAMED = 0.1, 0.02
"""Shares of a storey's strength: the whole loss from which it is told, and the least cause."""
_MOST_MEAN_THICKNESS = 1.5
"""Of a wall with its columns, over its web's, by notification 594."""


def overstated(
    hand: HandCalculation, storeys: Sequence[ScreenedStorey], state: Remark
) -> Iterator[Remark]:
    """One warning at most, with the storey that may lose most along each axis."""
    by_causes = defaultdict[tuple[Remark, ...], list[Remark]](list)
    for axis in dict.fromkeys(storey.axis for storey in storeys):
        losses = {s.storey: _shares_lost(hand, s) for s in storeys if s.axis == axis}
        storey, shares = max(losses.items(), key=lambda item: sum(item[1].values()))
        if sum(shares.values()) > _NOTICED:
            causes = tuple(cause for cause, share in shares.items() if share >= _NAMED)
            left = math.prod(1 - share for share in shares.values())
            phrase = "{left:.0%} in storey {storey} along {axis}"
            by_causes[causes].append(Remark(phrase, left=left, storey=storey, axis=axis.upper()))
    if by_causes:
        yield Remark(
            "{state}: a pushover may reach only part of the screening's strength: {shares}.",
            state=state,
            shares=[
                Remark("{where} ({causes})", where=where, causes=list(causes))
                for causes, where in by_causes.items()
            ],
        )


def _shares_lost(hand: HandCalculation, storey: ScreenedStorey) -> dict[Remark, float]:
    strength = 1e3 * sum(member.strength_kN for member in storey.members)
    frames = [
        _Storey(hand, frame, storey.storey, members)
        for frame in hand.building.frames
        if (members := [member for member in storey.members if member.place.frame == frame.name])
    ]
    return {
        cause: min(sum(map(loss, frames)) / strength, 1.0) if strength else 0.0
        for cause, loss in _CAUSES.items()
    }


@dataclass(frozen=True)
class _Storey:
    """Of one frame. Each loss is in N."""

    hand: HandCalculation
    frame: Frame
    number: int
    members: Sequence[ScreenedMember]

    def lost_to_beams(self) -> float:
        """It sways with a hinge in each column or in its beams, whichever is the weaker."""
        frame, columns = self.frame, dict(self._swaying_columns())
        resisted = 0.0
        for floor in (self.number - 1, self.number):
            of_columns = sum(self._end_moment(c, own, floor) for c, own in columns.items())
            of_beams = sum(self._beams_moment(column.line, floor) for column in columns)
            resisted += min(of_columns, of_beams)
        counted = sum(capacity.strength for capacity in columns.values())
        uncounted = (p for p in frame.in_the_bays_of(self.number) if not p.is_screened)
        reserve = sum(self._strength(part, otherwise=0.0) for part in uncounted)
        return max(counted - resisted / frame.height(self.number) - reserve, 0.0)

    def lost_to_overturning(self) -> float:
        """Of walls and braces, under loads in proportion to weights and heights."""
        frame, lost = self.frame, 0.0
        for member, work in self._having("lw", "Mu", "hw"):
            bay, floors = member.place.line, [self.number]
            while any(part.is_wall_or_brace for part in frame.in_bay(bay, floors[-1] + 1)):
                floors.append(floors[-1] + 1)
            held_back = sum(self._beams_beside(bay, floor) for floor in floors)
            overturning = sum(frame.height(floor) * self._shear_in(floor) for floor in floors)
            lever = overturning / self._shear_in(self.number)
            reached = work["Qmu"] * (1 + held_back / work["Mu"]) * work["hw"] / lever
            # An outside frame's columns are members by themselves, but overturn with it.
            columns = (m for m in self.members if m.place.kind == "column")
            with_it = sum(m.strength_kN for m in columns if m.place.line in (bay, bay + 1))
            lost += _beyond(member, reached - 1e3 * with_it)
        return lost

    def lost_to_masonry(self) -> float:
        """Of columns that are shortened by what has no strength in the screening."""
        lost = 0.0
        for member in (member for member in self.members if member.place.kind == "column"):
            column = self.frame.columns[member.place.line, self.number]
            if any(not part.is_screened for part in column.neighbours()):
                free = column.free_length
                lost += 1e3 * max(member.strength_kN - member.Qmu_kN * free.length / free.clear, 0)
        return lost

    def lost_to_thin_webs(self) -> float:
        return sum(
            _beyond(member, work["Qsu"] * _MOST_MEAN_THICKNESS * work["tw"] / work["be"])
            for member, work in self._having("be", "tw")
        )

    def lost_to_layers(self) -> float:
        """Of those in bays."""
        return sum(
            _beyond(member, work["Qsu"] - work["γ"] * work["Ql"])
            for member, work in self._having("Ql", "lw")
        )

    def lost_to_buckling(self) -> float:
        """A pair of braces peaks as one buckles, when the other pulls no harder than that."""
        return sum(
            _beyond(member, work.get("Qsu1", work["sQu"]) - work["sQu"] + work["sQb"])
            for member, work in self._having("sQb")
        )

    def _having(self, *symbols: str) -> Iterator[tuple[ScreenedMember, dict[str, float]]]:
        """The members whose working has these symbols, each with its values."""
        for member in self.members:
            if member.working.values.keys() >= set(symbols):
                yield member, member.working.values

    def _swaying_columns(self) -> Iterator[tuple[VerticalMember, Capacity]]:
        for line in self.frame.lines:
            column = self.frame.columns.get((line, self.number))
            if not column or column.free_length.held_ends < 2:
                continue
            is_in_a_wall = any(map(_is_a_wall, self.frame.beside(line, self.number)))
            if not is_in_a_wall and isinstance(capacity := self.hand.of(column), Capacity):
                yield column, capacity

    def _end_moment(self, column: VerticalMember, capacity: Capacity, floor: int) -> float:
        """At the centre of a node, as the column yields at its nearer end."""
        free = column.free_length
        moment = max(capacity.working["Mu"], capacity.strength * free.length / 2)
        end = free.high if floor == self.number else free.low
        return moment + capacity.strength * abs(self.frame.levels[floor] - end)

    def _beams_moment(self, line: int, floor: int) -> float:
        """At a node's centre, for each of its columns. A fixed foot has any."""
        beams = self.frame.beams_at(line, floor)
        moment = sum(self._beam_shear(beam) * beam.span / 2 for beam in beams)
        return moment / len(self.frame.columns_at(line, floor)) if beams else math.inf

    def _beam_shear(self, beam: HorizontalMember) -> float:
        """Between the tips of any wing walls. One in a wall, or with no formula, has any."""
        parts = [part for up in (0, 1) for part in self.frame.in_bay(beam.bay, beam.floor + up)]
        if any(map(_is_a_wall, parts)) or not isinstance(own := self.hand.of(beam), Capacity):
            return math.inf
        held = 0.0
        for line in (beam.bay, beam.bay + 1):
            wings = filter(None, (part.wing_beside(line) for part in parts))
            held += max((wing.length for wing in wings), default=0.0)
        flexure = own.modes["flexure"] * beam.clear / max(beam.clear - held, 1.0)
        return min(flexure, own.modes["shear"])

    def _beams_beside(self, bay: int, floor: int) -> float:
        """Their moment about the middle of a filled bay."""
        frame = self.frame
        beside = (frame.beams.get((n, floor)) for n in (bay - 1, bay + 1))
        return sum(
            self._strength(beam, otherwise=math.inf) * (beam.span + frame.span(bay)) / 2
            for beam in beside
            if beam and not frame.filling(beam.bay, floor)
        )

    def _strength(self, part: Part, *, otherwise: float) -> float:
        capacity = self.hand.of(part)
        return capacity.strength if isinstance(capacity, Capacity) else otherwise

    def _shear_in(self, storey: int) -> float:
        """To any scale."""
        building = self.hand.building
        floors = (floor for floor in building.storeys if floor >= storey)
        return sum(building.gravity.weight_on(floor) * building.levels[floor] for floor in floors)


def _beyond(member: ScreenedMember, reached: float) -> float:
    return max(1e3 * member.strength_kN - reached, 0.0)


def _is_a_wall(part: Part) -> bool:
    return part.fills_its_bay and part.stiffens_its_frame


_CAUSES: dict[Remark, Callable[[_Storey], float]] = {
    Remark("its beams give way before its columns"): _Storey.lost_to_beams,
    Remark(
        "too few beams hold back a wall or a brace as it overturns"
    ): _Storey.lost_to_overturning,
    Remark("masonry may not hold the columns that it shortens"): _Storey.lost_to_masonry,
    Remark("a thin web may crush before its stout columns help"): _Storey.lost_to_thin_webs,
    Remark("a layer's shear must pass through the old wall's edges"): _Storey.lost_to_layers,
    Remark("a brace buckles before its partner yields"): _Storey.lost_to_buckling,
}
