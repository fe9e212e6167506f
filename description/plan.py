"""What a building's tables add up to: its columns, beams and floors, and each line as a frame."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, product
from typing import Any, NamedTuple

from pydantic import ValidationError

from ..fem.errors import ModelError, few, naming, unknown
from .building import Building, in_order
from .frames import Frame, entry
from .parsing.table import explain

GridPoint = tuple[int, int]
"""The number of an X line and of a Y line; or the panel beyond them both."""
Edge = tuple[GridPoint, GridPoint]
LONGEST_CANTILEVER = 3000.0
"""Assumed: a lone beam holds up a floor this far beyond its column."""
_OWN_KEYS = ("spans", "heights", "x", "z")


class GridLine(NamedTuple):
    """A frame's place in the plan."""

    name: str
    across: bool
    """Whether it runs along Y."""
    number: int
    offset: float

    def grid_point(self, line: int) -> GridPoint:
        return (self.number, line) if self.across else (line, self.number)

    def edge(self, bay: int) -> Edge:
        return self.grid_point(bay), self.grid_point(bay + 1)


class Plan:
    """Storeys and floors count from 1. Making one raises `ModelError` if the tables disagree."""

    def __init__(self, building: Building, changes: Mapping[str, Frame]) -> None:
        self.building, self._changes = building, changes
        self.xs, self.ys = (sorted(lines.values()) for lines in (building.x, building.y))
        self.lines = {
            name: GridLine(name, across, number, lines[name])
            for across, lines in ((False, building.y), (True, building.x))
            for number, name in enumerate(in_order(lines), 1)
        }
        """Those along X come first."""
        self.storeys = range(1, len(building.heights) + 1)
        self.roof = len(building.heights) - building.penthouse
        """The floor that any penthouse stands on."""
        self._every_panel = set(product(range(1, len(self.xs)), range(1, len(self.ys))))
        self._require_known()
        self.columns: dict[int, dict[GridPoint, str]] = {}
        self.named_across: set[tuple[int, GridPoint]] = set()
        """The columns that only a frame along Y names."""
        self.beams: dict[int, dict[Edge, str]] = {}
        self.panels: dict[int, set[GridPoint]] = {}
        self.dropped_beams: list[tuple[int, Edge]] = []
        self.dropped_panels: list[tuple[int, GridPoint]] = []
        """With the beams: by floor, what `omit` leaves and nothing would hold up."""
        self.overhangs: list[tuple[int, GridPoint]] = []
        """By floor, the corners of panels that only cantilevers hold."""
        for storey in self.storeys:
            self._lay_out(storey)
        self.frames = {name: self._frame(line) for name, line in self.lines.items()}

    def stations(self, line: GridLine) -> list[float]:
        """Where the other lines cross it."""
        return self.ys if line.across else self.xs

    def crossed(self, line: GridLine) -> list[GridLine]:
        return [other for other in self.lines.values() if other.across != line.across]

    def name_of(self, grid_point: GridPoint) -> str:
        x, y = (in_order(lines) for lines in (self.building.x, self.building.y))
        return f"{x[grid_point[0] - 1]}-{y[grid_point[1] - 1]}"

    def position(self, grid_point: GridPoint) -> complex:
        """X + iY"""
        return complex(self.xs[grid_point[0] - 1], self.ys[grid_point[1] - 1])

    def bounds(self, panel: GridPoint) -> tuple[complex, complex]:
        """Its corners with the least and the greatest X + iY."""
        return self.position(panel), self.position(corners(panel)[-1])

    def on_floor(self, floor: int) -> set[GridPoint]:
        """The grid points that a floor reaches."""
        return {corner for panel in self.panels[floor] for corner in corners(panel)}

    def panel_at(self, floor: int, x: float, y: float) -> GridPoint | None:
        """A panel of floor that holds a point."""
        for panel in sorted(self.panels[floor]):
            low, high = self.bounds(panel)
            if low.real - 1 <= x <= high.real + 1 and low.imag - 1 <= y <= high.imag + 1:
                return panel
        return None

    def floor_weights(self, floor: int) -> Iterator[tuple[GridPoint, complex, float]]:
        """Each panel's load and then each point weight, with its panel and its X + iY."""
        building = self.building
        load = float(building.floor_loads[floor - 1]) if building.floor_loads else 0.0
        for panel in sorted(self.panels[floor]):
            low, high = self.bounds(panel)
            yield panel, (low + high) / 2, load * (high - low).real * (high - low).imag
        for extra in (extra for extra in building.weights if floor in extra.floors):
            yield self.panel_at(floor, *extra.at) or panel, complex(*extra.at), extra.weight

    def lever_shares(self, panel: GridPoint, at: complex) -> Iterator[tuple[GridPoint, float]]:
        """How a panel's corners share a weight on it."""
        low, high = self.bounds(panel)
        x, y = (at - low).real / (high - low).real, (at - low).imag / (high - low).imag
        shares = (1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y
        return zip(corners(panel), shares, strict=True)

    def _require_known(self) -> None:
        for name, frame in self._changes.items():
            if name not in self.lines:
                raise ModelError(f"frames.{name}: {unknown('line', name, self.lines)}")
            if own := [key for key in _OWN_KEYS if key in frame.model_fields_set]:
                raise ModelError(
                    f"frames.{name}.{own[0]}: the building's grid gives it; "
                    "a line can be neither shifted nor skewed"
                )
            self._validated(self.lines[name], {"columns": frame.columns, "beams": frame.beams})
        counts = {"x": len(self.xs) - 1, "y": len(self.ys) - 1, "floors": len(self.storeys)}
        for key in ("omit", "weights"):
            for number, table in enumerate(getattr(self.building, key), 1):
                for part, count in counts.items():
                    if (most := max(getattr(table, part, None) or [0])) > count:
                        what = part if part == "floors" else "bays that way"
                        raise ModelError(
                            f"building.{key}[{number}].{part}: there are {count} {what}, not {most}"
                        )

    def _given(self, line: GridLine, key: str) -> Any:
        frame = self._changes.get(line.name)
        return getattr(frame, key) if frame and key in frame.model_fields_set else None

    def _kept(self, floor: int) -> set[GridPoint]:
        omitted = [o for o in self.building.omit if floor in (o.floors or self.storeys)]
        return {
            (i, j)
            for i, j in self._every_panel
            if not any(i in (o.x or [i]) and j in (o.y or [j]) for o in omitted)
        }

    def _lay_out(self, storey: int) -> None:
        kept = self._kept(storey)
        # Columns go on through a void to the floors above it.
        under = set().union(*(self._kept(floor) for floor in self.storeys[storey - 1 :]))
        columns = self._columns(storey, {corner for panel in under for corner in corners(panel)})
        bordering = {edge for panel in kept for edge in edges(panel)}
        beams, named, beamless = {}, set(), set()
        for line in self.lines.values():
            usual = entry(
                self.building.beams.y if line.across else self.building.beams.x, storey, 1
            )
            given = self._given(line, "beams")
            for bay in range(1, len(self.stations(line))):
                edge, section = (
                    line.edge(bay),
                    usual if given is None else entry(given, storey, bay),
                )
                if _names_each(given, storey):
                    named.add(edge)
                if section and (edge in bordering or edge in named):
                    beams[edge] = section
                elif not usual:
                    beamless.add(edge)
        held, spanning = self._spanning(beams, set(columns))
        tips = self._cantilever_tips(beams, set(columns)) - held
        held, spanning = self._spanning(beams, held | tips)
        for edge in [edge for edge in beams if edge not in spanning | named]:
            del beams[edge]
            self.dropped_beams.append((storey, edge))
        closed = beams.keys() | {edge for edge in beamless if held.issuperset(edge)}
        around = set(product(range(len(self.xs) + 1), range(len(self.ys) + 1)))
        enclosed = kept - panels_reached((0, 0), around, closed)
        standing = enclosed | {panel for panel in kept if held.issuperset(corners(panel))}
        panels = (
            set().union(*(panels_reached(group, standing, ()) for group in enclosed)) or standing
        )
        self.dropped_panels += ((storey, panel) for panel in sorted(kept - panels))
        self.overhangs += ((storey, tip) for tip in sorted(tips))
        self.columns[storey], self.beams[storey], self.panels[storey] = columns, beams, panels
        self._require_one_floor(storey, panels)

    def _columns(self, storey: int, wanted: set[GridPoint]) -> dict[GridPoint, str]:
        usual = entry(self.building.columns, storey, 1)
        columns: dict[GridPoint, str | None] = dict.fromkeys(wanted, usual)
        named_by: dict[GridPoint, str] = {}
        for line in self.lines.values():
            given = self._given(line, "columns")
            for number in range(1, len(self.stations(line)) + 1) if given else ():
                at, section = line.grid_point(number), entry(given, storey, number)
                if at not in wanted and not _names_each(given, storey):
                    continue
                if at in named_by and columns[at] != section:
                    raise ModelError(
                        f"frames.{line.name}.columns: the column {self.name_of(at)} of storey "
                        f"{storey} would have two sections, {section or 'none'!r} here and "
                        f"{columns[at] or 'none'!r} in frames.{named_by[at]}; make them agree"
                    )
                if line.across and at not in named_by:
                    self.named_across.add((storey, at))
                columns[at], named_by[at] = section, line.name
        return {at: section for at, section in columns.items() if section}

    def _cantilever_tips(self, beams: Iterable[Edge], columns: set[GridPoint]) -> set[GridPoint]:
        """The grid points reached from a column by a short beam, or by two at a right angle."""
        reaches: defaultdict[GridPoint, list[complex]] = defaultdict(list)
        for edge in beams:
            for root, tip in (edge, edge[::-1]):
                if root in columns:
                    reaches[tip].append(self.position(tip) - self.position(root))
        return {
            tip
            for tip, arms in reaches.items()
            if min(map(abs, arms)) <= LONGEST_CANTILEVER or len({not a.real for a in arms}) == 2
        }

    def _spanning(
        self, beams: Mapping[Edge, str], held: set[GridPoint]
    ) -> tuple[set[GridPoint], set[Edge]]:
        """The grid points that are held up, and the beams that run between two of them."""
        spanning: set[Edge] = set()
        while True:
            before = len(spanning)
            for line in self.lines.values():
                run: list[Edge] = []
                for edge in map(line.edge, range(1, len(self.stations(line)))):
                    run = [*run, edge] if edge in beams and (run or edge[0] in held) else []
                    if run and edge[1] in held:
                        spanning.update(run)
                        held.update(end for end, _ in run)
            if len(spanning) == before:
                return held, spanning

    def _require_one_floor(self, floor: int, panels: set[GridPoint]) -> None:
        if not panels:
            raise ModelError(f"building: floor {floor} has no panel that columns hold up")
        if apart := panels - panels_reached(min(panels), panels, set()):
            raise ModelError(
                f"building: floor {floor} is in two pieces, which one rigid floor cannot stand "
                f"for: nothing joins the panel at {self.name_of(min(panels))} to that at "
                f"{few(map(self.name_of, sorted(apart)), 1)}. Model each wing by itself"
            )
        for number, weight in enumerate(self.building.weights, 1):
            if floor in weight.floors and not self.panel_at(floor, *weight.at):
                x, y = weight.at
                raise ModelError(
                    f"building.weights[{number}].at: floor {floor} does not reach {x:g}, {y:g} mm"
                )

    def _frame(self, line: GridLine) -> Frame:
        numbers = range(1, len(self.stations(line)) + 1)
        columns = [
            [self.columns[storey].get(line.grid_point(n), "none") for n in numbers]
            for storey in self.storeys
        ]
        beams = [
            [self.beams[floor].get(line.edge(bay), "none") for bay in numbers[:-1]]
            for floor in self.storeys
        ]
        if {name for row in columns + beams for name in row} == {"none"}:
            raise ModelError(f"building: no member stands on the line {line.name}; take it out")
        return self._validated(line, {"columns": columns, "beams": beams})

    def _validated(self, line: GridLine, members: dict[str, Any]) -> Frame:
        stations, building = self.stations(line), self.building
        tables = {"slab": building.slab, "foundation": building.foundation}
        if own := self._changes.get(line.name):
            tables |= {key: getattr(own, key) for key in own.model_fields_set}
        spans = [high - low for low, high in pairwise(stations)]
        geometry = {"spans": spans, "heights": building.heights, "x": stations[0], "z": line.offset}
        try:
            return Frame.model_validate(tables | members | geometry)
        except ValidationError as error:
            with naming(f"frames.{line.name}"):
                raise ModelError("\n".join(explain(error))) from None


def _names_each(table: Any, storey: int) -> bool:
    """Whether a frame lists a storey's members one by one, so that they stand wherever they are."""
    return isinstance(table, list) and isinstance(table[storey - 1], list)


def corners(panel: GridPoint) -> list[GridPoint]:
    i, j = panel
    return [(i, j), (i + 1, j), (i, j + 1), (i + 1, j + 1)]


def edges(panel: GridPoint) -> list[Edge]:
    """Toward −Y, +Y, −X and +X."""
    a, b, c, d = corners(panel)
    return [(a, b), (c, d), (a, c), (b, d)]


def _neighbours(panel: GridPoint) -> Iterator[tuple[GridPoint, Edge]]:
    i, j = panel
    return zip([(i, j - 1), (i, j + 1), (i - 1, j), (i + 1, j)], edges(panel), strict=True)


def panels_reached(
    start: GridPoint, within: set[GridPoint], walls: Iterable[Edge]
) -> set[GridPoint]:
    found, waiting, closed = {start}, [start], set(walls)
    while waiting:
        for panel, edge in _neighbours(waiting.pop()):
            if panel in within and panel not in found and edge not in closed:
                found.add(panel)
                waiting.append(panel)
    return found
