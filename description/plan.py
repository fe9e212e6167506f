"""What a building's tables add up to: its columns, beams and floors, and each line as a frame."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, product
from typing import Any, NamedTuple

from pydantic import ValidationError

from ..elements.remarks import Remark
from ..fem.errors import Fault, ModelError, few, unknown
from .building import Building, Omitted, PointWeight, in_order
from .frames import Frame, entry
from .parsing.key_paths import spell
from .parsing.table import explain

GridPoint = tuple[int, int]
"""The number of an X line and of a Y line; or the panel beyond them both."""
Edge = tuple[GridPoint, GridPoint]
LONGEST_CANTILEVER = 3000.0
"""Assumed: a lone beam holds up a floor this far beyond its column."""
_GRID_KEYS = ("spans", "heights", "x", "z")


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
        self.building = building
        self._changes = changes
        self.xs = sorted(building.x.values())
        self.ys = sorted(building.y.values())
        self.lines = {
            name: GridLine(name=name, across=across, number=number, offset=lines[name])
            for across, lines in ((False, building.y), (True, building.x))
            for number, name in enumerate(in_order(lines), 1)
        }
        """Those along X come first."""
        self.storeys = range(1, len(building.heights) + 1)
        self.roof = len(building.heights) - building.penthouse
        """The floor that any penthouse stands on."""
        self._every_panel = set(product(range(1, len(self.xs)), range(1, len(self.ys))))
        self._require_known_lines()
        self._require_known_bays()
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
        x_line, y_line = grid_point
        return f"{in_order(self.building.x)[x_line - 1]}-{in_order(self.building.y)[y_line - 1]}"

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
        for point in building.weights:
            if floor in point.floors:
                yield self.panel_at(floor, *point.at) or panel, complex(*point.at), point.weight

    def lever_shares(self, panel: GridPoint, at: complex) -> Iterator[tuple[GridPoint, float]]:
        """How a panel's corners share a weight on it."""
        low, high = self.bounds(panel)
        x = (at - low).real / (high - low).real
        y = (at - low).imag / (high - low).imag
        shares = (1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y
        return zip(corners(panel), shares, strict=True)

    def _require_known_lines(self) -> None:
        for name, frame in self._changes.items():
            if name not in self.lines:
                raise ModelError.at(f"frames.{name}", unknown("line", name, self.lines))
            for key in _GRID_KEYS:
                if key in frame.model_fields_set:
                    cause = Remark(
                        "the building's grid gives it; a line can be neither shifted nor skewed"
                    )
                    raise ModelError.at(f"frames.{name}.{key}", cause)
            self._validated(self.lines[name], {"columns": frame.columns, "beams": frame.beams})

    def _require_known_bays(self) -> None:
        counts = {"x": len(self.xs) - 1, "y": len(self.ys) - 1, "floors": len(self.storeys)}
        for key_path, table in self.building.tables(("building",)):
            if not isinstance(table, Omitted | PointWeight):
                continue
            for key, count in counts.items():
                highest = max(getattr(table, key, None) or [0])
                if highest <= count:
                    continue
                cause = Remark(
                    "there are {count} floors, not {highest}"
                    if key == "floors"
                    else "there are {count} bays that way, not {highest}",
                    count=count,
                    highest=highest,
                )
                raise ModelError.at(spell((*key_path, key)), cause)

    def _given(self, line: GridLine, key: str) -> Any:
        frame = self._changes.get(line.name)
        return getattr(frame, key) if frame and key in frame.model_fields_set else None

    def _kept(self, floor: int) -> set[GridPoint]:
        voids = [void for void in self.building.omit if floor in (void.floors or self.storeys)]
        return {
            (i, j)
            for i, j in self._every_panel
            if not any(i in (void.x or [i]) and j in (void.y or [j]) for void in voids)
        }

    def _lay_out(self, storey: int) -> None:
        kept = self._kept(storey)
        # Columns go on through a void to the floors above it.
        under = set().union(*(self._kept(floor) for floor in self.storeys[storey - 1 :]))
        columns = self._columns(storey, {corner for panel in under for corner in corners(panel)})
        beams, named, beamless = self._wanted_beams(storey, kept)

        held, _ = self._spanning(beams, set(columns))
        tips = self._cantilever_tips(beams, set(columns)) - held
        held, spanning = self._spanning(beams, held | tips)
        for edge in [edge for edge in beams if edge not in spanning | named]:
            del beams[edge]
            self.dropped_beams.append((storey, edge))

        closed = beams.keys() | {edge for edge in beamless if held.issuperset(edge)}
        panels = self._standing_panels(kept, held, closed)
        self.dropped_panels += ((storey, panel) for panel in sorted(kept - panels))
        self.overhangs += ((storey, tip) for tip in sorted(tips))
        self.columns[storey] = columns
        self.beams[storey] = beams
        self.panels[storey] = panels
        self._require_one_floor(storey, panels)

    def _wanted_beams(
        self, floor: int, kept: set[GridPoint]
    ) -> tuple[dict[Edge, str], set[Edge], set[Edge]]:
        """Their sections; the edges that a frame lists one by one; and those of a flat slab."""
        bordering = {edge for panel in kept for edge in edges(panel)}
        beams: dict[Edge, str] = {}
        named: set[Edge] = set()
        beamless: set[Edge] = set()
        for line in self.lines.values():
            by_floor = self.building.beams.y if line.across else self.building.beams.x
            usual = entry(by_floor, floor, 1)
            given = self._given(line, "beams")
            for bay in range(1, len(self.stations(line))):
                edge = line.edge(bay)
                section = usual if given is None else entry(given, floor, bay)
                if _names_each(given, floor):
                    named.add(edge)
                if section and (edge in bordering or edge in named):
                    beams[edge] = section
                elif not usual:
                    beamless.add(edge)
        return beams, named, beamless

    def _standing_panels(
        self, kept: set[GridPoint], held: set[GridPoint], closed: set[Edge]
    ) -> set[GridPoint]:
        """Those that ``closed`` edges surround, and their neighbours whose corners are ``held``."""
        with_outside = set(product(range(len(self.xs) + 1), range(len(self.ys) + 1)))
        enclosed = kept - panels_reached((0, 0), with_outside, closed)
        standing = enclosed | {panel for panel in kept if held.issuperset(corners(panel))}
        joined = set().union(*(panels_reached(panel, standing, ()) for panel in enclosed))
        return joined or standing

    def _columns(self, storey: int, wanted: set[GridPoint]) -> dict[GridPoint, str]:
        usual = entry(self.building.columns, storey, 1)
        columns: dict[GridPoint, str | None] = dict.fromkeys(wanted, usual)
        named_by: dict[GridPoint, str] = {}
        for line in self.lines.values():
            given = self._given(line, "columns")
            for number in range(1, len(self.stations(line)) + 1) if given else ():
                at = line.grid_point(number)
                section = entry(given, storey, number)
                if at not in wanted and not _names_each(given, storey):
                    continue
                if at in named_by and columns[at] != section:
                    cause = Remark(
                        "the column {column} of storey {storey} would have two sections, {here!r} "
                        "here and {there!r} in frames.{other}; make them agree",
                        column=self.name_of(at),
                        storey=storey,
                        here=section or "none",
                        there=columns[at] or "none",
                        other=named_by[at],
                    )
                    key = f"frames.{line.name}.columns"
                    place = _entry_place(given, storey, number)
                    raise ModelError(Fault(key + place, cause, heading=key))
                if line.across and at not in named_by:
                    self.named_across.add((storey, at))
                columns[at] = section
                named_by[at] = line.name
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
            if min(map(abs, arms)) <= LONGEST_CANTILEVER or _run_both_ways(arms)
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
        key = "building.omit" if self.building.omit else "building"
        if not panels:
            cause = Remark("floor {floor} has no panel that columns hold up", floor=floor)
            raise ModelError(Fault(key, cause, heading="building"))
        if apart := panels - panels_reached(min(panels), panels, set()):
            cause = Remark(
                "floor {floor} is in two pieces, which one rigid floor cannot stand for: nothing "
                "joins the panel at {first} to that at {others}. Model each wing by itself",
                floor=floor,
                first=self.name_of(min(panels)),
                others=few(map(self.name_of, sorted(apart)), 1),
            )
            raise ModelError(Fault(key, cause, heading="building"))
        for number, weight in enumerate(self.building.weights, 1):
            if floor in weight.floors and not self.panel_at(floor, *weight.at):
                x, y = weight.at
                cause = Remark(
                    "floor {floor} does not reach {x:g}, {y:g} mm", floor=floor, x=x, y=y
                )
                raise ModelError.at(f"building.weights[{number}].at", cause)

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
            cause = Remark("no member stands on the line {line}; take it out", line=line.name)
            key = f"building.{'x' if line.across else 'y'}.{line.name}"
            raise ModelError(Fault(key, cause, heading="building"))
        return self._validated(line, {"columns": columns, "beams": beams})

    def _validated(self, line: GridLine, members: dict[str, Any]) -> Frame:
        stations = self.stations(line)
        building = self.building
        tables = {"slab": building.slab, "foundation": building.foundation}
        if changed := self._changes.get(line.name):
            tables |= {key: getattr(changed, key) for key in changed.model_fields_set}
        spans = [high - low for low, high in pairwise(stations)]
        geometry = {"spans": spans, "heights": building.heights, "x": stations[0], "z": line.offset}
        given = tables | members | geometry
        try:
            return Frame.model_validate(given)
        except ValidationError as error:
            faults = (fault.under(f"frames.{line.name}") for fault in explain(error, given))
            raise ModelError(*faults) from None


def _run_both_ways(arms: list[complex]) -> bool:
    """Whether some run along X and some along Y."""
    return any(arm.real for arm in arms) and not all(arm.real for arm in arms)


def _entry_place(table: Any, storey: int, number: int) -> str:
    """The end of the key of a member's section, in a frame's table of them."""
    if _names_each(table, storey):
        return f"[{storey}][{number}]"
    return f"[{storey}]" if isinstance(table, list) else ""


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
    """The panels ``within`` that can be walked to from ``start`` without crossing ``walls``."""
    closed = set(walls)
    reached = {start}
    waiting = [start]
    while waiting:
        for panel, edge in _neighbours(waiting.pop()):
            if panel in within and panel not in reached and edge not in closed:
                reached.add(panel)
                waiting.append(panel)
    return reached
