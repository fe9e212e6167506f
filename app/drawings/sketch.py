"""Shapes and text in mm of paper. A sketch needs no plotting library and no font.

A point is x + iy, with y upward from the bottom left corner.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

INK, GREY, FAINT = "#333333", "#6b717b", "#d5d8dd"
RED, AMBER, GREEN, BLUE = "#d1342f", "#f2a900", "#1b7f3b", "#1f5fa8"
Anchor = Literal["start", "middle", "end"]
Legend = list[tuple[str, str]]
"""Phrases, and their colours."""


class Tag(NamedTuple):
    """The part that a shape shows."""

    part: str
    kind: str
    title: str
    """In the reader's language."""


class Path(NamedTuple):
    """A line; or, with a ``fill``, a polygon and then its holes, which turn the other way."""

    rings: tuple[tuple[complex, ...], ...]
    fill: str = ""
    edge: str = ""
    width: float = 0.1
    opacity: float = 1.0
    """Of its fill."""
    dashes: tuple[float, ...] = ()
    tag: Tag | None = None

    def moved(self, by: complex) -> Self:
        return self._replace(rings=tuple(tuple(at + by for at in ring) for ring in self.rings))


class Dot(NamedTuple):
    at: complex
    radius: float
    fill: str
    edge: str = ""
    width: float = 0.15
    tag: Tag | None = None

    def moved(self, by: complex) -> Self:
        return self._replace(at=self.at + by)


class Text(NamedTuple):
    """One line, whose ``anchor`` is ``at`` the middle of its capitals' height."""

    at: complex
    text: str
    anchor: Anchor = "middle"
    size: float = 2.5
    colour: str = INK
    degrees: float = 0.0
    halo: bool = False
    """A white rim, to be read over other shapes."""
    bold: bool = False

    def moved(self, by: complex) -> Self:
        return self._replace(at=self.at + by)


Shape = Path | Dot | Text
LEFT_OF_ANCHOR: dict[Anchor, float] = {"start": 0.0, "middle": 0.5, "end": 1.0}
"""The share of a text's width that lies before its anchor."""
BASELINE = 0.35
"""How far text stands below its middle, as a share of its size."""
HALO = 0.22
"""The width of the line that makes a halo, as a share of the text's size."""


class Sketch:
    """Later shapes cover earlier ones."""

    def __init__(self, width: float, height: float, caption: str = "") -> None:
        self.width = width
        self.height = height
        self.caption = caption
        self.shapes: list[Shape] = []
        self.legend: Legend = []
        self._tag: Tag | None = None

    @contextmanager
    def showing(self, tag: Tag) -> Iterator[None]:
        """The shapes that are drawn meanwhile belong to one part."""
        self._tag = tag
        yield
        self._tag = None

    def line(
        self,
        points: Iterable[complex],
        colour: str = INK,
        width: float = 0.2,
        dashes: tuple[float, ...] = (),
    ) -> None:
        rings = (tuple(points),)
        self.shapes.append(Path(rings, edge=colour, width=width, dashes=dashes, tag=self._tag))

    def polygon(
        self,
        points: Iterable[complex],
        colour: str,
        edge: str = "",
        *,
        width: float = 0.1,
        opacity: float = 1.0,
        holes: Iterable[Iterable[complex]] = (),
    ) -> None:
        """Its ``holes`` are given turning the same way as its ``points``."""
        rings = (tuple(points), *(tuple(hole)[::-1] for hole in holes))
        self.shapes.append(
            Path(rings, fill=colour, edge=edge, width=width, opacity=opacity, tag=self._tag)
        )

    def rectangle(self, box: Iterable[complex], colour: str, edge: str = "") -> None:
        self.polygon(corners_of(box), colour, edge)

    def dot(self, at: complex, colour: str, radius: float = 0.8, edge: str = "") -> None:
        self.shapes.append(Dot(at, radius, fill=colour, edge=edge, tag=self._tag))

    def arrow(self, start: complex, tip: complex, colour: str = INK, width: float = 0.25) -> None:
        head = (tip - start) / abs(tip - start) * (0.9 + 3 * width)
        self.line([start, tip - head], colour, width)
        self.polygon([tip, tip - head * (1 + 0.35j), tip - head * (1 - 0.35j)], colour)

    def write(
        self,
        at: complex,
        text: str,
        anchor: Anchor = "middle",
        size: float = 2.5,
        colour: str = INK,
    ) -> None:
        self.shapes.append(Text(at, text, anchor=anchor, size=size, colour=colour))

    def paste(self, other: "Sketch", at: complex) -> None:
        """Another sketch, with its bottom left corner ``at`` a point of this one."""
        self.shapes += [shape.moved(at) for shape in other.shapes]


@dataclass(frozen=True)
class Scale:
    """From mm of the structure to mm of paper."""

    factor: float
    offset: complex

    def __call__(self, at: complex) -> complex:
        return self.factor * at + self.offset


def corners_of(box: Iterable[complex]) -> tuple[complex, complex, complex, complex]:
    """Anticlockwise, from the bottom left and the top right."""
    low, high = box
    return low, complex(high.real, low.imag), high, complex(low.real, high.imag)


def bounds_of(points: Iterable[complex]) -> tuple[complex, complex]:
    """The bottom left and the top right of the box round some points."""
    listed = list(points)
    xs = [at.real for at in listed]
    ys = [at.imag for at in listed]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def factor_to_fit(extents: Iterable[Sequence[complex]], room: complex) -> float:
    """The largest scale at which each set of points fits in a ``room``."""
    sizes = [high - low for low, high in map(bounds_of, extents)]
    widest = max([1.0, *(size.real for size in sizes)])
    tallest = max([1.0, *(size.imag for size in sizes)])
    return min(room.real / widest, room.imag / tallest)


def legend_of(sketches: Iterable[Sketch]) -> Legend:
    """Each entry of some sketches' legends, once."""
    return list(dict.fromkeys(entry for sketch in sketches for entry in sketch.legend))


def ticks(most: float) -> list[float]:
    """Round values from zero to ``most`` or just beyond."""
    unit = 10 ** math.floor(math.log10(max(most, 1e-9) / 5))
    step = next(unit * k for k in (1, 2, 5, 10) if most <= 6 * unit * k)
    return [step * k for k in range(math.ceil(most / step - 1e-9) + 1)]
