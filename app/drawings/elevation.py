"""A frame in elevation, seen with its first line on the left, and numbered as the model is."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise

from ...building.outline import BuildingOutline, FrameOutline, PartOutline, Prism, Strut
from ...elements.places import Place
from .lettering import SIZES, Lettering, Quadrilateral, along, around, box_of, overlap
from .overlays import BY_LOOK, OLD_LOOKS, Overlay, Style, Words
from .parts import box_round, label_of, labelled, points_of, tag_of, with_nodes
from .shared_columns import with_what_columns_carry
from .sketch import (
    FAINT,
    GREY,
    INK,
    Anchor,
    Scale,
    Sketch,
    Text,
    bounds_of,
    corners_of,
    factor_to_fit,
    ticks,
)

ROOM = 176 + 84j
"""The most paper that one view takes on a page, in mm."""
_BEFORE, _AFTER = 15 + 14j, 7 + 3j  # margins: at the left and below, at the right and above
_BESIDE_THE_LAST_COLUMN = 7.0  # mm, for its note
_SMALL = 2.0  # mm, of the grid's numbers
_HIDDEN_BY_TEXT = 1.0  # mm; a narrower part has its label beside it
_SLENDER = 1.5
"""What is so many times as tall as it is wide has its label upright."""
_ROWS = 0.15, -0.15, 0.3, -0.3
"""Where else a label may lie, as shares of its part's height from the middle."""


def elevations(
    outline: BuildingOutline,
    words: Words,
    overlay: Overlay = BY_LOOK,
    *,
    frames: Collection[str] | None = None,
    room: complex = ROOM,
) -> list[Sketch]:
    """Of every frame, or of those that are named, all to one scale."""
    outline = with_what_columns_carry(outline)
    for_notes = _BESIDE_THE_LAST_COLUMN if overlay.notes else 0.0
    factor = elevation_scale(map(extent_of, outline.frames), room - for_notes)
    sketches = []
    for frame in outline.frames:
        if frames is None or frame.name in frames:
            _, top_right = extent_of(frame)
            view = Elevation(frame, words, factor, also=[top_right + for_notes / factor])
            view.draw_parts(overlay)
            view.label_parts(overlay)
            sketches.append(view.finished())
    return sketches


def retrofitted_frames(outline: BuildingOutline) -> list[str]:
    return [
        frame.name
        for frame in outline.frames
        if any(part.look not in OLD_LOOKS for part in frame.parts)
    ]


def extent_of(frame: FrameOutline | None) -> list[complex]:
    """Points that span a frame's grid and its parts."""
    if frame is None:
        return []
    grid = [complex(frame.stations[end], frame.levels[end]) for end in (0, -1)]
    shapes = (shape for part in frame.parts for shape in part.shapes)
    return [*bounds_of(chain(grid, *map(points_of, shapes)))]


def elevation_scale(extents: Iterable[Sequence[complex]], room: complex) -> float:
    return factor_to_fit(extents, room - _BEFORE - _AFTER)


class Elevation:
    """A sheet with a frame's grid, on which to draw its parts and what results add.

    What is given node by node has no frame, and gets rulers. ``also`` holds further points that
    must be on the sheet.
    """

    def __init__(
        self, frame: FrameOutline | None, words: Words, factor: float, also: Iterable[complex] = ()
    ) -> None:
        self._frame = frame
        self._words = words
        self._parts = with_nodes(frame) if frame else []
        self._low, self._high = bounds_of([*extent_of(frame), *also])
        self._left_out = 0
        self.paper = Scale(factor, offset=_BEFORE - factor * self._low)
        size = self.paper(self._high) + _AFTER
        caption = words("Frame {name}", name=frame.name) if frame else ""
        self.sketch = Sketch(size.real, size.imag, caption)
        self.lettering = Lettering(self.sketch)
        if frame:
            self._number_lines(frame)
            self._number_floors(frame)
        else:
            self._draw_rulers()

    def draw_parts(self, overlay: Overlay) -> None:
        for part in self._parts:
            with self.sketch.showing(tag_of(part, self._words)):
                self._draw_part(part, overlay.style_of(part))
        self.sketch.legend += overlay.legend(self._parts, self._words)

    def label_parts(self, overlay: Overlay = BY_LOOK) -> None:
        if overlay.notes is not None:
            self._write_notes(overlay.notes)
            return
        for part in labelled(self._parts):
            ink = overlay.style_of(part).ink
            self.write(self._places_for(label_of(part, self._words), part, ink))

    def write(self, choices: Iterable[Text]) -> None:
        """Text that the reader must be told of, if it has no room."""
        self._left_out += not self.lettering.write(choices)

    def finished(self) -> Sketch:
        note_left_out(self.sketch, self._left_out, self._words)
        return self.sketch

    def _draw_part(self, part: PartOutline, style: Style) -> None:
        sketch, paper = self.sketch, self.paper
        width = 0.11 * style.boldness
        for prism in (shape for shape in part.shapes if isinstance(shape, Prism)):
            sketch.polygon(
                map(paper, corners_of(prism.box)),
                style.fill,
                style.edge,
                width=width,
                opacity=style.opacity,
                holes=[map(paper, corners_of(hole)) for hole in prism.holes],
            )
        # Every edge first, so that struts that meet are one welded piece.
        struts = [points_of(shape) for shape in part.shapes if isinstance(shape, Strut)]
        for corners in struts:
            sketch.polygon(map(paper, corners), style.edge, style.edge, width=2 * width)
        for corners in struts:
            sketch.polygon(map(paper, corners), style.fill)

    def _places_for(self, text: str, part: PartOutline, ink: str) -> Iterator[Text]:
        """On the part and along its length, clear of its openings; or else beside it."""
        low, high = map(self.paper, box_round(part))
        size = high - low
        middle = (low + high) / 2
        foot, head = middle - 0.5j * size.imag, middle + 0.5j * size.imag
        left, right = middle - size.real / 2, middle + size.real / 2
        if size.imag > _SLENDER * size.real:
            sides = size.real / 2 + 0.3, -size.real / 2 - 0.3
            on_it = [0.0] if size.real > _HIDDEN_BY_TEXT else []
            choices = along(text, foot, head, (*on_it, *sides), ink)
        else:
            rows = [share * size.imag for share in _ROWS if abs(share) * size.imag > 1]
            choices = chain(
                along(text, left, right, (0.0, *rows), ink), along(text, foot, head, colour=ink)
            )
        holes = [
            corners_of(map(self.paper, hole))
            for shape in part.shapes
            if isinstance(shape, Prism)
            for hole in shape.holes
        ]
        if holes:
            choices = iter(sorted(choices, key=lambda choice: _covers(choice, holes)))
        return chain(choices, around(text, (low, high), ink))

    def _write_notes(self, notes: Mapping[Place, str]) -> None:
        """Level, and once for each member: on it if it is wide enough, and else beside it."""
        bearers: dict[Place, PartOutline] = {}
        named_first = sorted(self._parts, key=lambda part: not part.label)
        for part in sorted(named_first, key=lambda part: part.place != part.counts_with):
            if part.counts_with in notes:
                bearers.setdefault(part.counts_with, part)
        for place, part in bearers.items():
            low, high = map(self.paper, box_round(part))
            self.write(_level_at(notes[place], low, high))

    def _number_lines(self, frame: FrameOutline) -> None:
        """Below it: each line's name and number, and each bay's number and span."""
        sketch, words = self.sketch, self._words
        xs = [self.paper(station).real for station in frame.stations]
        ruler = _BEFORE.imag - 4.0
        sketch.line([complex(xs[0], ruler), complex(xs[-1], ruler)], GREY, 0.12)
        for x, name in zip(xs, frame.line_names, strict=True):
            sketch.line([complex(x, ruler - 2), complex(x, sketch.height - 1)], FAINT, 0.15)
            sketch.dot(complex(x, ruler), GREY, 0.3)
            self.lettering.bubble(name, complex(x, ruler - 2), -1j)
        for line, (x, name) in enumerate(zip(xs, frame.line_names, strict=True), 1):
            if name != str(line):
                self._note(complex(x, ruler - 7.7), words("line {n}", n=line), str(line))
        for bay, (start, end) in enumerate(pairwise(frame.stations), 1):
            x = self.paper((start + end) / 2).real
            self._note(complex(x, ruler - 1.5), words("bay {n}", n=bay), str(bay), colour=INK)
            self._note(complex(x, ruler + 1.4), f"{end - start:,.0f}")

    def _number_floors(self, frame: FrameOutline) -> None:
        """At its left, each floor's and storey's number; at its right, each storey's height."""
        sketch, words = self.sketch, self._words
        left, right = _BEFORE.real - 2.5, sketch.width - 2.0
        ys = [self.paper(1j * level).imag for level in frame.levels]
        sketch.line([complex(right, ys[0]), complex(right, ys[-1])], GREY, 0.12)
        for storey, (foot, head) in enumerate(pairwise(frame.levels), 1):
            y = (ys[storey - 1] + ys[storey]) / 2
            phrase = words("storey {level}", level=storey)
            self._note(complex(left, y), phrase, str(storey), anchor="end", colour=INK)
            height = f"{head - foot:,.0f}"
            at = complex(right - 1.4, y)
            self.lettering.write([Text(at, height, size=_SMALL, colour=GREY, degrees=90)])
        for floor, y in enumerate(ys):
            colour, width = (FAINT, 0.15) if floor else (GREY, 0.3)
            sketch.line([complex(left + 0.7, y), complex(right, y)], colour, width)
            sketch.dot(complex(right, y), GREY, 0.3)
            self._note(complex(left, y), words("floor {level}", level=floor), anchor="end")

    def _draw_rulers(self) -> None:
        """The coordinates of the model file, in mm."""
        low, high = self._low, self._high
        step = ticks(max((high - low).real, (high - low).imag, 1.0))[1]
        corner = _BEFORE - 3 - 3j
        self.sketch.line([complex(corner.real, self.paper(high).imag), corner], GREY, 0.15)
        self.sketch.line([complex(self.paper(high).real, corner.imag), corner], GREY, 0.15)
        for x in _multiples(step, low.real, high.real):
            at = complex(self.paper(x).real, corner.imag)
            self.sketch.line([at, at - 1j], GREY, 0.15)
            self._note(at - 2.6j, f"{x:z,.0f}")
        for y in _multiples(step, low.imag, high.imag):
            at = complex(corner.real, self.paper(1j * y).imag)
            self.sketch.line([at, at - 1], GREY, 0.15)
            self._note(at - 1.5, f"{y:z,.0f}", anchor="end")
        self._note(corner - 3 - 2.6j, "mm", anchor="end")

    def _note(
        self, at: complex, *wordings: str, anchor: Anchor = "middle", colour: str = GREY
    ) -> None:
        """The first of some ``wordings`` that has room."""
        self.lettering.write(
            Text(at, wording, anchor=anchor, size=_SMALL, colour=colour) for wording in wordings
        )


def note_left_out(sketch: Sketch, count: int, words: Words) -> None:
    if count:
        sketch.caption = f"{sketch.caption} ({words('no room for {n} of the names', n=count)})"


def _covers(text: Text, rectangles: Iterable[Quadrilateral]) -> bool:
    return any(overlap(box_of(text), rectangle) for rectangle in rectangles)


def _level_at(text: str, low: complex, high: complex) -> Iterator[Text]:
    middle = (low + high) / 2
    for size in SIZES:
        for rise in (0.0, 0.25, -0.25):
            at = middle + 1j * rise * (high - low).imag
            centred = Text(at, text, size=size, halo=True)
            box_low, box_high = bounds_of(box_of(centred))
            if (box_high - box_low).real < (high - low).real:
                yield centred
            yield centred._replace(at=complex(high.real + 0.5, at.imag), anchor="start")
            yield centred._replace(at=complex(low.real - 0.5, at.imag), anchor="end")


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [step * k for k in range(-int(-low // step), int(high // step) + 1)]
