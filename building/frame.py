"""One frame of a building, with the parts that stand in it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from ..description.frames import Frame as FrameTable
from ..description.model import Model
from ..elements.places import Place
from ..laws.substrates import Substrate, substrate_of
from ..meshing.boxes import Box
from ..meshing.mesh import Point
from .directions import Direction
from .floors import ColumnLine, Floor
from .members import HorizontalMember, Member, VerticalMember
from .outline import FrameOutline
from .part import GridIndex, Part


@dataclass(frozen=True)
class Crossing:
    """A frame's column line, as the building has it."""

    name: str
    column_line: ColumnLine
    earlier: tuple[str, int] | None = None
    """An earlier frame that has it too, and its number there."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Lines, bays and storeys count from 1. Floor 0 is the foundation, and floor n the top of
    storey n. A point in it is its distance from the ``origin`` + i·its height."""

    name: str
    origin: Point
    """In plan, as X + iY."""
    direction: Direction
    model: Model = field(repr=False)
    """With every frame whole, and naming its sections as they stand."""
    crossings: tuple[Crossing, ...] = field(repr=False)
    floors: tuple[Floor, ...] = field(repr=False)
    """The building's. Plane frames have none."""
    columns: Mapping[GridIndex, VerticalMember] = field(repr=False)
    beams: Mapping[GridIndex, HorizontalMember] = field(repr=False)
    _fittings: Mapping[Place, tuple[Part, ...]] = field(repr=False)
    _as_placed: Iterable[Part] = field(repr=False)

    @property
    def table(self) -> FrameTable:
        return self.model.frames[self.name]

    @cached_property
    def stations(self) -> tuple[float, ...]:
        """The distance of each column line."""
        return tuple(accumulate(self.table.spans, initial=self.table.x))

    @cached_property
    def levels(self) -> tuple[float, ...]:
        """The height of each floor."""
        return tuple(accumulate(self.table.heights, initial=0.0))

    @property
    def lines(self) -> range:
        return range(1, len(self.stations) + 1)

    @property
    def bays(self) -> range:
        return range(1, len(self.stations))

    @property
    def storeys(self) -> range:
        return range(1, len(self.levels))

    def span(self, bay: int) -> float:
        return self.table.spans[bay - 1]

    def height(self, storey: int) -> float:
        return self.table.heights[storey - 1]

    def in_plan(self, along: float) -> Point:
        return self.origin + along * self.direction.unit

    def column_line(self, line: int) -> ColumnLine:
        return self.crossings[line - 1].column_line

    def column_place(self, line: int, storey: int) -> Place:
        return Place("column", self.name, line, storey)

    def beam_place(self, bay: int, floor: int) -> Place:
        return Place("beam", self.name, bay, floor)

    def bay_place(self, bay: int, storey: int) -> Place:
        return Place("bay", self.name, bay, storey)

    def node_place(self, line: int, floor: int) -> Place:
        return Place("node", self.name, line, floor)

    @property
    def fittings(self) -> list[Part]:
        """Every part but the columns and the beams."""
        return sorted(self._as_placed, key=lambda part: part.mesh_order)

    @property
    def parts(self) -> list[Part]:
        return [*self.columns.values(), *self.beams.values(), *self.fittings]

    def on(self, whole: Place) -> tuple[Part, ...]:
        """What is on a column, a beam or a node, or in a bay."""
        return self._fittings.get(whole, ())

    def in_bay(self, bay: int, storey: int) -> tuple[Part, ...]:
        """Bay 0 has what stands against columns where there is no bay."""
        return self.on(self.bay_place(bay, storey)) if self._fittings else ()

    def beside(self, line: int, storey: int) -> Iterator[Part]:
        """What is in the bays on each side of a column line."""
        for bay in {0, line - 1, line}:
            yield from self.in_bay(bay, storey)

    def in_the_bays_of(self, storey: int) -> Iterator[Part]:
        for bay in self.bays:
            yield from self.in_bay(bay, storey)

    def filling(self, bay: int, storey: int) -> Part | None:
        """The wall or the brace that makes one member of a bay."""
        return next((part for part in self.in_bay(bay, storey) if part.fills_its_bay), None)

    def beams_at(self, line: int, floor: int) -> list[HorizontalMember]:
        """Those that meet at a node."""
        return [self.beams[at] for at in ((line - 1, floor), (line, floor)) if at in self.beams]

    def columns_at(self, line: int, floor: int) -> list[VerticalMember]:
        """Those under and over a node."""
        return [self.columns[at] for at in ((line, floor), (line, floor + 1)) if at in self.columns]

    def joint_height(self, line: int, floor: int) -> float:
        return _deepest(self.beams_at(line, floor))

    def joint_width(self, line: int, floor: int) -> float:
        return _deepest(self.columns_at(line, floor))

    def lines_on(self, floor: int) -> list[int]:
        """Those that a member reaches."""
        return [n for n in self.lines if self.beams_at(n, floor) or self.columns_at(n, floor)]

    def around(self, bay: int, storey: int) -> dict[str, Member]:
        """The members that a bay has, by its sides."""
        sides = {
            "bottom": self.beams.get((bay, storey - 1)),
            "top": self.beams.get((bay, storey)),
            "left": self.columns.get((bay, storey)),
            "right": self.columns.get((bay + 1, storey)),
        }
        return {side: member for side, member in sides.items() if member}

    def between_axes(self, bay: int, storey: int) -> Box:
        """A bay from grid line to grid line."""
        low = complex(self.stations[bay - 1], self.levels[storey - 1])
        return Box(low, complex(self.stations[bay], self.levels[storey]))

    def opening(self, bay: int, storey: int) -> Box:
        """A bay between the faces of its members."""
        half = {side: member.depth / 2 for side, member in self.around(bay, storey).items()}
        low, high = self.between_axes(bay, storey)
        low += complex(half.get("left", 0.0), half.get("bottom", 0.0))
        return Box(low, high - complex(half.get("right", 0.0), half.get("top", 0.0)))

    def substrate(self, bay: int, storey: int, side: str) -> Substrate:
        """What a side of a bay offers a joint. A rigid foundation is like the beam above it."""
        around = self.around(bay, storey)
        member = around.get(side) or around.get("top") or next(iter(self.columns.values()))
        return substrate_of(self.model, member.section_name)

    def shares_by_span(self, lines: Iterable[int], floor: int) -> dict[int, float]:
        """Each line's share of the spans that some lines carry; or equal shares, with no beam."""
        carried = {line: sum(beam.span for beam in self.beams_at(line, floor)) for line in lines}
        return as_shares(carried)

    def weights_on(self, floor: int) -> dict[int, float]:
        """By line: its share of the frame's ``weights``."""
        if not self.table.weights:
            return {}
        shares = self.shares_by_span(self.lines_on(floor), floor)
        return {line: share * self.table.weights[floor - 1] for line, share in shares.items()}

    def outline(self) -> FrameOutline:
        back_to_front = *self.beams.values(), *self.columns.values(), *self.fittings
        outlines = (outline for part in back_to_front for outline in part.outlines())
        return FrameOutline(
            name=self.name,
            origin=self.origin,
            direction=self.direction,
            stations=self.stations,
            line_names=tuple(crossing.name for crossing in self.crossings),
            levels=self.levels,
            parts=tuple(outline for outline in outlines if outline.shapes),
        )


def as_shares(sizes: Mapping[int, float]) -> dict[int, float]:
    """Equal ones if all are zero."""
    whole = sum(sizes.values())
    return {line: size / whole if whole else 1 / len(sizes) for line, size in sizes.items()}


def _deepest(members: Iterable[Member]) -> float:
    return max((member.depth for member in members), default=0.0)
