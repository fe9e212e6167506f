"""The axial forces that walls and braces press into columns that stand free of them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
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


class _Load(NamedTuple):
    """What a couple does to the columns, by the way of the sway."""

    direction: Direction
    by_way: dict[int, _Forces]
    is_from_a_stop: bool


class Overturning:
    """A wall's force is the least of its shear, its bending, and what holds its lifting end."""

    def __init__(self, hand: "HandCalculation") -> None:
        self._hand, self._building = hand, hand.building

    def swing(self, column: VerticalMember) -> Swing:
        """As the building sways along the column's frame."""
        return self._hand.once((Swing, column), lambda: self._swing(column))

    def compression_ratio(self, column: VerticalMember) -> float:
        """N/(A·fc) at its most pressed. A includes its wing walls, and half of each wall beside."""
        beside = sum(_bearing_area(part, twin.line) for part, twin in self._beside(column))
        squash_load = column.squash_load * (1 + beside / column.area)
        return (self._hand.compression(column) + self.swing(column).pressed) / squash_load

    def _swing(self, column: VerticalMember) -> Swing:
        node, floors = _node_of(column), range(column.storey, len(self._building.storeys) + 1)
        loads = [load for floor in floors for load in self._from(floor).get(node, ())]
        if not loads:
            return Swing()
        pressed = pulled = 0.0
        for direction in dict.fromkeys(load.direction for load in loads):
            share = 1.0 if direction == column.frame.direction else SHARE_ACROSS
            along_it = [load for load in loads if load.direction == direction]
            by_way = [[share * load.by_way[way][node] for load in along_it] for way in _WAYS]
            # Each force is an upper bound, so none is relied on to cancel another.
            pressed += max(sum(max(force, 0.0) for force in forces) for forces in by_way)
            pulled += max(sum(max(-force, 0.0) for force in forces) for forces in by_way)
        return Swing(
            pressed=pressed,
            pulled=min(pulled, self._holding_force(column)),
            matched=min(self._matched(node, load.by_way[1]) for load in loads),
            is_under_a_stop=any(load.is_from_a_stop for load in loads),
        )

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

    def _from(self, floor: int) -> Mapping[Node, list[_Load]]:
        """The loads of the walls that stop on a floor, by each column that they reach."""

        def take_down() -> Mapping[Node, list[_Load]]:
            reached = defaultdict(list)
            for couple in self._couples(floor):
                forces = {way: self._forces(couple, way) for way in _WAYS}
                for node in forces[1]:
                    reached[node].append(_Load(couple.frame.direction, forces, couple.goes_down))
            return reached

        return self._hand.once((Overturning, floor), take_down)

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
        first = 0
        for bay in frame.bays:
            if not (filling := frame.filling(bay, floor + 1)):
                continue
            if not frame.filling(bay - 1, floor + 1):
                first = bay
            if force := filling.presses_below(bay + 1, self._hand):
                yield _Couple(frame, floor, (first, bay + 1), force)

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

    def _forces(self, couple: _Couple, way: int) -> _Forces:
        lifted, pressed = map(couple.frame.column_line, couple.ends[::way])
        shares = self._building.gravity.reactions({pressed: 1.0, lifted: -1.0}, couple.floor)
        if not couple.goes_down:
            shares = {node: share for node, share in shares.items() if node[1] == couple.floor}
        force = couple.force
        for (line, storey), share in shares.items():
            if storey == couple.floor and share < 0:
                column, *_ = self._columns[line, storey]
                if self._stands_free(column):
                    force = min(force, self._holding_force(column) / -share)
        return {node: share * force for node, share in shares.items()}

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
