"""The axial forces that walls and braces press into columns that stand free of them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ...capacities.axial_swing import Swing
from ..directions import Direction
from ..frame import Frame
from ..members import VerticalMember
from ..part import Part
from .take_down import Node

if TYPE_CHECKING:
    from ..calculation import HandCalculation

SHARE_ACROSS = 0.3
"""Assumed, as Eurocode 8 combines directions: of the force from a wall that stands across."""
_WAYS = 1, -1
_PRESSED, _PULLED = 1, -1
_NO_FORCE = 1.0  # N: round-off
_Forces = dict[Node, float]
"""Compressions, by column."""


class _Couple(NamedTuple):
    """What a wall puts on the floor under it: ``force`` down at one end, and up at the other."""

    frame: Frame
    floor: int
    ends: tuple[int, int]
    force: float
    goes_down: bool = True
    """Beyond the storey under its floor."""
    open_share: float = 1.0
    """Of the wall's shear: what nothing in the bays under it can take."""


class _Load(NamedTuple):
    """What a couple does to the columns, by the way of the sway."""

    couple: _Couple
    shares: dict[int, _Forces]
    """Of a unit force."""
    most: dict[int, float]
    """The force that lifts a column."""

    def at(self, node: Node, way: int) -> float:
        couple = self.couple
        return couple.open_share * min(couple.force, self.most[way]) * self.shares[way][node]


class Overturning:
    """A wall's force is the least of its shear, its bending, and what holds its lifting end."""

    def __init__(self, hand: "HandCalculation") -> None:
        self._hand, self._building = hand, hand.building

    def swing(self, column: VerticalMember) -> Swing:
        """As the building sways along the column's frame."""
        return self._hand.once((Swing, column), lambda: self._swing(column))

    def compression_ratio(self, column: VerticalMember) -> float:
        """N/(A·fc) at its most pressed. A includes its wing walls, and half of each wall beside."""
        loads = self._reaching(column) + self._reaching(column, past_fillings=True)
        beside = sum(_bearing_area(part, twin.line) for part, twin in self._beside(column))
        squash_load = column.squash_load * (1 + beside / column.area)
        return (self._hand.compression(column) + _greatest(loads, column, _PRESSED)) / squash_load

    def open_share(self, column: VerticalMember) -> float:
        """How far it is under a wall that stops: 1 over an open bay, less over a weaker filling."""
        swing = self.swing(column)
        if swing.pressed and swing.is_under_a_stop:
            return 1.0
        loads = self._reaching(column, past_fillings=True)
        return max((load.couple.open_share for load in loads), default=0.0)

    def _swing(self, column: VerticalMember) -> Swing:
        node, loads = _node_of(column), self._reaching(column)
        if not loads:
            return Swing()
        return Swing(
            pressed=_greatest(loads, column, _PRESSED),
            pulled=min(_greatest(loads, column, _PULLED), self._holding_force(column)),
            matched=min(self._matched(node, load.shares[1]) for load in loads),
            is_under_a_stop=any(load.couple.goes_down for load in loads),
        )

    def _reaching(self, column: VerticalMember, *, past_fillings: bool = False) -> list[_Load]:
        """The loads ``past_fillings`` are kept apart: they follow from the columns' strengths."""
        node, floors = _node_of(column), range(column.storey, len(self._building.storeys) + 1)
        return [load for floor in floors for load in self._from(floor, past_fillings).get(node, ())]

    @cached_property
    def _columns(self) -> dict[Node, list[VerticalMember]]:
        """Each as every frame has it."""
        columns = defaultdict[Node, list[VerticalMember]](list)
        for frame in self._building.frames:
            for column in frame.columns.values():
                columns[_node_of(column)].append(column)
        return columns

    def _beside(self, column: VerticalMember) -> Iterator[tuple[Part, VerticalMember]]:
        for twin in self._columns[_node_of(column)]:
            yield from ((part, twin) for part in twin.frame.beside(*twin.at))

    def _from(self, floor: int, past_fillings: bool) -> Mapping[Node, list[_Load]]:
        """The loads of the walls that stop on a floor, by each column that they reach."""

        def take_down() -> Mapping[Node, list[_Load]]:
            reached = defaultdict(list)
            for couple in self._past_fillings(floor) if past_fillings else self._couples(floor):
                shares = {way: self._shares(couple, way) for way in _WAYS}
                most = {way: self._lifting_force(couple, shares[way]) for way in _WAYS}
                for node in shares[1]:
                    reached[node].append(_Load(couple, shares, most))
            return reached

        return self._hand.once((Overturning, floor, past_fillings), take_down)

    def _couples(self, floor: int) -> Iterator[_Couple]:
        for frame in self._building.frames:
            yield from self._of_filled_bays(frame, floor)
            for force_of, goes_down in (
                (self._under_open_walls, True),
                (self._under_outside_frames, True),
                (self._behind_outside_frames, False),
            ):
                forces = {bay: force_of(frame, bay, floor) for bay in frame.bays}
                for ends, force in _side_by_side(forces):
                    yield _Couple(frame, floor, ends, force, goes_down)

    def _of_filled_bays(self, frame: Frame, floor: int) -> Iterator[_Couple]:
        """Those side by side press only at their two outer lines."""
        for ends, filling in _filled_runs(frame, floor + 1):
            if force := filling.presses_below(ends[1], self._hand):
                yield _Couple(frame, floor, ends, force)

    def _past_fillings(self, floor: int) -> Iterator[_Couple]:
        """Of the filled bays that stand on weaker ones."""
        for frame in self._building.frames:
            for ends, filling in _filled_runs(frame, floor + 1):
                force, open_share = filling.overloads_below(self._hand)
                if force * open_share > _NO_FORCE:
                    yield _Couple(frame, floor, ends, force, open_share=open_share)

    def _under_open_walls(self, frame: Frame, bay: int, floor: int) -> float:
        """Of a wall with a large opening, unless it stands on another wall."""
        below = (part for part in frame.in_bay(bay, floor) if part.is_wall_or_brace)
        if frame.filling(bay, floor) or any(map(_has_a_wing, below)):
            return 0.0
        above = (part for part in frame.in_bay(bay, floor + 1) if part.is_within_its_bay)
        return sum(part.overturns(self._hand).at_its_foot for part in above)

    def _under_outside_frames(self, frame: Frame, bay: int, floor: int) -> float:
        if frame.filling(bay, floor) or _outside(frame, bay, floor):
            return 0.0
        return self._of_the_stack(frame, bay, floor + 1)

    def _behind_outside_frames(self, frame: Frame, bay: int, storey: int) -> float:
        """An outside frame has no footing, so the columns that it is fixed to hold it down."""
        parts = _outside(frame, bay, storey)
        if not parts or frame.filling(bay, storey):
            return 0.0
        own = sum(part.overturns(self._hand).at_its_foot for part in parts)
        return max(own, self._of_the_stack(frame, bay, storey + 1))

    def _of_the_stack(self, frame: Frame, bay: int, storey: int) -> float:
        """Of the outside frames from a storey up, each at its strength."""
        force = 0.0
        while parts := _outside(frame, bay, storey):
            force += sum(part.overturns(self._hand).by_its_storey for part in parts)
            storey += 1
        return force

    def _shares(self, couple: _Couple, way: int) -> _Forces:
        lifted, pressed = map(couple.frame.column_line, couple.ends[::way])
        shares = self._building.gravity.reactions({pressed: 1.0, lifted: -1.0}, couple.floor)
        if not couple.goes_down:
            shares = {node: share for node, share in shares.items() if node[1] == couple.floor}
        return shares

    def _lifting_force(self, couple: _Couple, shares: _Forces) -> float:
        force = math.inf
        for (line, storey), share in shares.items():
            if storey == couple.floor and share < 0:
                column, *_ = self._columns[line, storey]
                if couple.open_share < 1 or self._stands_free(column):
                    force = min(force, self._holding_force(column) / -share)
        return force

    def _stands_free(self, column: VerticalMember) -> bool:
        """Whether no wall, wing wall or brace helps to hold it down."""
        beside = self._beside(column)
        return not any(part.fills_its_bay or part.wing_beside(twin.line) for part, twin in beside)

    def _holding_force(self, column: VerticalMember) -> float:
        return max(self._hand.compression(column) + column.pull_strength, 0.0)

    def _matched(self, node: Node, forces: _Forces) -> float:
        """How far the free columns that are pressed while it is pulled are a match for it."""

        def size(at: Node) -> float:
            column, *_ = self._columns[at]
            return self._holding_force(column) * math.sqrt(column.area)

        opposite = [
            n for n, force in forces.items() if n[1] == node[1] and force * forces[node] < 0
        ]
        if not opposite or not all(self._stands_free(self._columns[n][0]) for n in opposite):
            return 0.0
        sizes = [size(at) for at in (node, *opposite)]
        return min(sizes) / sizes[0] if 0 < min(sizes) <= max(sizes) < math.inf else 0.0


def _greatest(loads: Sequence[_Load], column: VerticalMember, sense: int) -> float:
    """The most that they press it, or pull it."""
    node, total = _node_of(column), 0.0
    by_direction = defaultdict[Direction, dict[object, list[_Load]]](dict)
    for load in loads:
        frame, ends = load.couple.frame, load.couple.ends
        by_direction[frame.direction].setdefault((frame.name, ends), []).append(load)
    for direction, groups in by_direction.items():
        share = 1.0 if direction == column.frame.direction else SHARE_ACROSS
        total += share * max(
            sum(_together(group, node, way, sense) for group in groups.values()) for way in _WAYS
        )
    return total


def _together(loads: Sequence[_Load], node: Node, way: int, sense: int) -> float:
    """Of couples on the same two lines, which have one column to lift between them."""
    # Each force is an upper bound, so none is relied on to cancel another.
    acting = [load for load in loads if sense * load.shares[way][node] > 0]
    most = max((load.most[way] * abs(load.shares[way][node]) for load in acting), default=0.0)
    return min(sum(abs(load.at(node, way)) for load in acting), most)


def _filled_runs(frame: Frame, storey: int) -> Iterator[tuple[tuple[int, int], Part]]:
    """The outer lines of filled bays side by side, and the last of their fillings."""
    first = 0
    for bay in frame.bays:
        if filling := frame.filling(bay, storey):
            if not frame.filling(bay - 1, storey):
                first = bay
            if not frame.filling(bay + 1, storey):
                yield (first, bay + 1), filling


def _side_by_side(forces: Mapping[int, float]) -> Iterator[tuple[tuple[int, int], float]]:
    """From the force of each bay. What neighbours have in common cancels on the line between."""
    for is_loaded, run in groupby(forces, key=lambda bay: forces[bay] > _NO_FORCE):
        if is_loaded:
            bays = list(run)
            common = min(forces[bay] for bay in bays)
            yield (bays[0], bays[-1] + 1), common
            yield from _side_by_side({bay: forces[bay] - common for bay in bays})


def _outside(frame: Frame, bay: int, storey: int) -> list[Part]:
    return [part for part in frame.in_bay(bay, storey) if not part.is_within_its_bay]


def _has_a_wing(part: Part) -> bool:
    bay, _ = part.at
    return any(part.wing_beside(line) for line in (bay, bay + 1))


def _node_of(column: VerticalMember) -> Node:
    return column.frame.column_line(column.line), column.storey


def _bearing_area(part: Part, line: int) -> float:
    if part.fills_its_bay:
        return part.wall_area / 2
    wing = part.wing_beside(line)
    return wing.length * wing.thickness if wing else 0.0
