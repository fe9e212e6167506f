"""The axial forces that walls and braces press into the columns under them, where they stop."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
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
_Forces = dict[Node, float]
"""Compressions, by column."""


class _Couple(NamedTuple):
    """What a wall puts on the floor under it: ``force`` down at one end, and up at the other."""

    frame: Frame
    floor: int
    ends: tuple[int, int]
    force: float


class _Load(NamedTuple):
    """What a couple does to the columns, by the way of the sway."""

    direction: Direction
    by_way: dict[int, _Forces]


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
        node, floors = _node_of(column), range(column.storey, len(self._building.storeys))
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
                    reached[node].append(_Load(couple.frame.direction, forces))
            return reached

        return self._hand.once((Overturning, floor), take_down)

    def _couples(self, floor: int) -> Iterator[_Couple]:
        for frame in self._building.frames:
            yield from self._of_filled_bays(frame, floor)
            yield from self._of_outside_frames(frame, floor)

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

    def _of_outside_frames(self, frame: Frame, floor: int) -> Iterator[_Couple]:
        for bay in frame.bays:
            if any(p.fills_its_bay or not p.is_within_its_bay for p in frame.in_bay(bay, floor)):
                continue
            force, storey = 0.0, floor + 1
            while stack := [p for p in frame.in_bay(bay, storey) if not p.is_within_its_bay]:
                force += sum(part.presses_beside(bay, self._hand) for part in stack)
                storey += 1
            if force:
                yield _Couple(frame, floor, (bay, bay + 1), force)

    def _forces(self, couple: _Couple, way: int) -> _Forces:
        lifted, pressed = map(couple.frame.column_line, couple.ends[::way])
        shares = self._building.gravity.reactions({pressed: 1.0, lifted: -1.0}, couple.floor)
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


def _node_of(column: VerticalMember) -> Node:
    return column.frame.column_line(column.line), column.storey


def _bearing_area(part: Part, line: int) -> float:
    if part.fills_its_bay:
        return part.wall_area / 2
    wing = part.wing_beside(line)
    return wing.length * wing.thickness if wing else 0.0
