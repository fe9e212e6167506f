"""The take-down of a building's weights to its columns, by tributary areas."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product, takewhile

from ...description.stages import LoadStage
from ...fem.errors import ModelError
from ...meshing.mesh import Point, dot
from ..floors import ColumnLine, Floor
from ..frame import Frame
from ..members import VerticalMember

Node = tuple[ColumnLine, int]
"""A column line and a floor; or the storey under that."""


class LoadTakeDown:
    """Forces are in N. A load with no column under it goes to the nearest ones along its beams."""

    def __init__(self, frames: Sequence[Frame], floors: Sequence[Floor]) -> None:
        self._frames = frames
        self._positions = {
            frame.column_line(line): frame.in_plan(station)
            for frame in frames
            for line, station in enumerate(frame.stations, 1)
        }
        self._columns = {
            (frame.column_line(line), storey) for frame in frames for line, storey in frame.columns
        }
        self._weights = defaultdict[int, defaultdict[ColumnLine, float]](lambda: defaultdict(float))
        for (line, floor), weight in (*self._of_frames(), *_of_floors(floors)):
            self._weights[floor][line] += weight

    def weight_on(self, floor: int) -> float:
        return sum(self._weights[floor].values())

    def weight_above(self, storey: int) -> float:
        return sum(weight for _, weight in self._above(storey))

    def centre_above(self, storey: int) -> Point:
        """Of that weight, as X + iY."""
        moment = sum(self._positions[line] * weight for line, weight in self._above(storey))
        return moment / self.weight_above(storey)

    def compression(self, column: VerticalMember) -> float:
        return self._compressions[column.frame.column_line(column.line), column.storey]

    def reactions(self, loads: Mapping[ColumnLine, float], floor: int) -> dict[Node, float]:
        """The compressions that some loads on a floor add, with the leverage of cantilevers."""
        reactions: dict[Node, float] = {}
        for storey in range(floor, 0, -1):
            passed_on = defaultdict[ColumnLine, float](float)
            for line, load in loads.items():
                for column, share in self._levered_supports(line, storey).items():
                    passed_on[column] += share * load
            loads = {line: load for line, load in passed_on.items() if abs(load) > 1e-9}
            reactions |= {(line, storey): load for line, load in loads.items()}
        return reactions

    def _above(self, storey: int) -> Iterator[tuple[ColumnLine, float]]:
        for floor in sorted(floor for floor in self._weights if floor >= storey):
            yield from self._weights[floor].items()

    def _of_frames(self) -> Iterator[tuple[Node, float]]:
        for frame in self._frames:
            for beam in frame.beams.values() if frame.table.beam_loads else ():
                for line in (beam.bay, beam.bay + 1):
                    yield (frame.column_line(line), beam.floor), beam.line_load * beam.span / 2
            for floor in frame.storeys:
                for line, weight in frame.weights_on(floor).items():
                    yield (frame.column_line(line), floor), weight

    def _of_load_stages(self) -> Iterator[tuple[Node, float]]:
        """Vertical loads that have no mass, on the frames' nodes and beams."""
        model = self._frames[0].model
        early = takewhile(lambda stage: stage.type not in ("pushover", "earthquake"), model.stages)
        cases = [model.loads[stage.load] for stage in early if isinstance(stage, LoadStage)]
        for loads, frame in product(cases, self._frames):
            for line, floor in product(frame.lines, range(len(frame.levels))):
                if load := loads.get(str(frame.node_place(line, floor))):
                    yield (frame.column_line(line), floor), -load.y
            for beam in frame.beams.values():
                if load := loads.get(beam.name):
                    for line in (beam.bay, beam.bay + 1):
                        yield (frame.column_line(line), beam.floor), -load.wy * beam.span / 2

    @cached_property
    def _compressions(self) -> dict[Node, float]:
        top = max(len(frame.storeys) for frame in self._frames)
        loads = [self._weights[floor].copy() for floor in range(top + 1)]
        for (line, floor), load in self._of_load_stages():
            loads[floor][line] += load
        compressions = dict.fromkeys(self._columns, 0.0)
        for floor in range(top, 0, -1):
            for line, load in loads[floor].items():
                for column, share in self._supports(line, floor).items():
                    compressions[column, floor] += share * load
                    loads[floor - 1][column] += share * load
        return compressions

    def _supports(self, line: ColumnLine, floor: int) -> dict[ColumnLine, float]:
        """The columns under a floor that carry a load on a line, each with its share."""
        if (line, floor) in self._columns:
            return {line: 1.0}
        near = [columns[0] for columns in self._along_beams(line, floor)]
        near = near or [column for column, storey in self._columns if storey == floor]
        if not near:
            raise ModelError(f"storey {floor} has no column")
        here = self._positions[line]
        nearness = {column: 1 / (abs(self._positions[column] - here) + 1e-9) for column in near}
        return {column: share / sum(nearness.values()) for column, share in nearness.items()}

    def _levered_supports(self, line: ColumnLine, floor: int) -> dict[ColumnLine, float]:
        """The same, where a load on a cantilever also lifts the column behind its root."""
        shares = self._supports(line, floor)
        if (line, floor) in self._columns:
            return shares
        here, levered = self._positions[line], dict(shares)
        ways = {root: self._positions[root] - here for root in shares}
        for root, *behind in self._along_beams(line, floor):
            is_propped = any(dot(ways[root], way) < -1 for way in ways.values())
            if behind and not is_propped:
                back_span = abs(self._positions[behind[0]] - self._positions[root])
                lift = shares[root] * abs(ways[root]) / back_span
                levered[root] += lift
                levered[behind[0]] = levered.get(behind[0], 0.0) - lift
        return levered

    def _along_beams(self, start: ColumnLine, floor: int) -> Iterator[list[ColumnLine]]:
        """For each way in which beams lead to any: the columns under them, from the nearest."""
        for frame in self._frames:
            numbers = [line for line in frame.lines if frame.column_line(line) == start]
            for line, way in product(numbers, (-1, 1)):
                columns = []
                while (min(line, line + way), floor) in frame.beams:
                    line += way
                    if (frame.column_line(line), floor) in self._columns:
                        columns.append(frame.column_line(line))
                if columns:
                    yield columns


def _of_floors(floors: Sequence[Floor]) -> Iterator[tuple[Node, float]]:
    for floor in floors:
        for lump in floor.weights:
            for line, share in lump.shares:
                yield (line, floor.number), share * lump.weight
