"""Several sketches on one sheet, each under its caption, with one legend."""

from collections.abc import Iterable, Iterator, Sequence

from .lettering import ems_of
from .sketch import GREY, Sketch, Text, legend_of

PAGE = 180 + 235j
"""What A4 leaves for a picture, in mm."""
_GAP, _HEADING, _ENTRY = 3.0, 3.0, 2.6


def sheet_of(sketches: Sequence[Sketch], width: float = PAGE.real) -> Sketch:
    """In rows no wider than ``width``, unless one sketch is."""
    rows = list(_rows(map(_under_its_caption, sketches), width))
    widest = max(_width_of(row) for row in rows)
    entries = [_legend_entry(phrase, colour) for phrase, colour in legend_of(sketches)]
    rows += _rows(entries, widest)
    heights = [max(sketch.height for sketch in row) + _GAP for row in rows]
    sheet = Sketch(max(map(_width_of, rows)) + _GAP, sum(heights) + _GAP)
    y = sheet.height
    for row, height in zip(rows, heights, strict=True):
        x = _GAP
        y -= height
        for sketch in row:
            sheet.paste(sketch, complex(x, y))
            x += sketch.width + _GAP
    return sheet


def pages_of(sketches: Sequence[Sketch]) -> Iterator[Sketch]:
    """As many on each sheet as fit a printed page."""
    page: list[Sketch] = []
    used = 0.0
    for row in _rows(sketches, PAGE.real):
        height = max(sketch.height for sketch in row) + 2 * _HEADING + _GAP
        if page and used + height > PAGE.imag - 4 * _GAP:
            yield sheet_of(page)
            page = []
            used = 0.0
        page += row
        used += height
    if page:
        yield sheet_of(page)


def _rows(sketches: Iterable[Sketch], width: float) -> Iterator[list[Sketch]]:
    row: list[Sketch] = []
    for sketch in sketches:
        if row and _width_of([*row, sketch]) > width + _GAP:
            yield row
            row = []
        row.append(sketch)
    if row:
        yield row


def _width_of(row: Sequence[Sketch]) -> float:
    return sum(sketch.width + _GAP for sketch in row)


def _under_its_caption(sketch: Sketch) -> Sketch:
    if not sketch.caption:
        return sketch
    width = max(sketch.width, 1.15 * _HEADING * ems_of(sketch.caption))
    headed = Sketch(width, sketch.height + 2 * _HEADING)
    headed.paste(sketch, 0j)
    at = 1j * (sketch.height + _HEADING)
    headed.shapes.append(Text(at, sketch.caption, anchor="start", size=_HEADING, bold=True))
    return headed


def _legend_entry(phrase: str, colour: str) -> Sketch:
    entry = Sketch(7 + _ENTRY * ems_of(phrase), _ENTRY)
    if colour:
        entry.rectangle((0j, complex(4.5, _ENTRY)), colour, GREY)
    entry.write(complex(5.7, _ENTRY / 2), phrase, "start", _ENTRY)
    return entry
