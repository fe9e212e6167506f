"""Weights and the columns' axial forces, by tributary areas."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from ..description.stages import LoadStage
from ..fem.errors import ModelError
from ..meshing.frames.layout import ColumnLine, Layout
from ..meshing.mesh import Point

Node = tuple[ColumnLine, int]
"""A column line and a floor; or the storey under that."""


class Gravity:
    """Forces are in N. A load with no column under it goes to the nearest ones along its beams."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self._layouts, self.storeys = layouts, max(len(layout.levels) for layout in layouts) - 1
        self.roof = layouts[0].plan.roof if layouts[0].plan else self.storeys
        """The number of storeys without the penthouse."""
        self.positions = {
            layout.column_line(line): layout.in_plan(x)
            for layout in layouts
            for line, x in enumerate(layout.xs, 1)
        }
        self._columns = {(f.column_line(n), storey) for f in layouts for n, storey in f.columns}
        self._weights = defaultdict[Node, float](float)
        for node, weight in (*self._of_frames(), *self._of_floors()):
            self._weights[node] += weight
        self.compressions = self._carried_down()

    def weight_above(self, storey: int) -> float:
        return sum(weight for (_, floor), weight in self._weights.items() if floor >= storey)

    def centre_above(self, storey: int) -> Point:
        """Of that weight, as X + iY."""
        above = ((line, w) for (line, floor), w in self._weights.items() if floor >= storey)
        return sum(self.positions[line] * w for line, w in above) / self.weight_above(storey)

    def on_column(self, layout: Layout, line: int, storey: int) -> float:
        return self.compressions[layout.column_line(line), storey]

    def _of_frames(self) -> Iterator[tuple[Node, float]]:
        for layout in self._layouts:
            frame = layout.frame
            for floor in range(1, len(layout.levels)):
                bays = [bay for bay, level in layout.beams if level == floor]
                halves = [(bay + end, frame.spans[bay - 1] / 2) for bay in bays for end in (0, 1)]
                load = float(frame.beam_loads[floor - 1]) if frame.beam_loads else 0.0
                yield from (((layout.column_line(n), floor), load * half) for n, half in halves)
                shares = halves or [(n, 1.0) for n, storey in layout.columns if storey == floor]
                total = sum(share for _, share in shares)
                for line, share in shares if frame.weights else ():
                    weight = (frame.weights or [])[floor - 1] * share / total
                    yield (layout.column_line(line), floor), weight

    def _of_floors(self) -> Iterator[tuple[Node, float]]:
        plan = self._layouts[0].plan
        for floor in plan.storeys if plan else ():
            assert plan
            for panel, at, weight in plan.floor_weights(floor):
                for corner, share in plan.lever_shares(panel, at):
                    yield (corner, floor), share * weight

    def _of_load_stages(self) -> Iterator[tuple[Node, float]]:
        """Vertical loads that have no mass, on the grid's nodes and beams."""
        model = self._layouts[0].model
        early = takewhile(lambda stage: stage.type not in ("pushover", "earthquake"), model.stages)
        for loads in (model.loads[stage.load] for stage in early if isinstance(stage, LoadStage)):
            for layout in self._layouts:
                for line, floor in np.ndindex(len(layout.xs) + 1, len(layout.levels)):
                    if load := loads.get(str(layout.node_place(line, floor))):
                        yield (layout.column_line(line), floor), -load.y
                    if load := loads.get(str(layout.beam_place(line, floor))):
                        half = -load.wy * layout.frame.spans[line - 1] / 2
                        yield from (((layout.column_line(line + k), floor), half) for k in (0, 1))

    def _carried_down(self) -> dict[Node, float]:
        loads, found = self._weights.copy(), dict.fromkeys(self._columns, 0.0)
        for node, load in self._of_load_stages():
            loads[node] += load
        for floor in range(self.storeys, 0, -1):
            for line, load in [(n, load) for (n, level), load in loads.items() if level == floor]:
                for column, share in self._supports(line, floor).items():
                    found[column, floor] += share * load
                    loads[column, floor - 1] += share * load
        return found

    def _supports(self, line: ColumnLine, floor: int) -> dict[ColumnLine, float]:
        """The columns under a floor that carry a load on a line, each with its share."""
        if (line, floor) in self._columns:
            return {line: 1.0}
        near = [*self._along_beams(line, floor)] or [n for n, s in self._columns if s == floor]
        if not near:
            raise ModelError(f"storey {floor} has no column")
        nearness = {n: 1 / (abs(self.positions[n] - self.positions[line]) + 1e-9) for n in near}
        return {n: share / sum(nearness.values()) for n, share in nearness.items()}

    def _along_beams(self, start: ColumnLine, floor: int) -> Iterator[ColumnLine]:
        for layout in self._layouts:
            own = [n for n in range(1, len(layout.xs) + 1) if layout.column_line(n) == start]
            for line, way in ((n, way) for n in own for way in (-1, 1)):
                while (min(line, line + way), floor) in layout.beams:
                    line += way
                    if (layout.column_line(line), floor) in self._columns:
                        yield layout.column_line(line)
                        break
