"""Several sketches on one sheet, each under its caption, with one legend."""

from collections.abc import Iterable, Iterator, Sequence

from .lettering import BOLD_WIDENS, ems_of
from .sketch import GREY, Sketch, Text, legend_of

PAGE = 180 + 235j
"""What A4 leaves for a picture, in mm."""
_GAP, _HEADING, _ENTRY = 3.0, 3.0, 2.6
_FOR_THE_LEGEND = 12.0


def sheet_of(sketches: Sequence[Sketch], width: float = PAGE.real) -> Sketch:
    """In rows no wider than ``width``, unless one sketch is. A row's feet are level."""
    rows = list(_rows(sketches, width))
    entries = [_legend_entry(phrase, colour) for phrase, colour in legend_of(sketches)]
    rows += _rows(entries, max(map(_width_of, rows)))
    sheet = Sketch(max(map(_width_of, rows)) + _GAP, sum(map(_height_of, rows)) + _GAP)
    top = sheet.height
    for row in rows:
        foot = top - _height_of(row)
        left = _GAP
        for sketch in row:
            sheet.paste(sketch, complex(left, foot))
            if sketch.caption:
                at = complex(left, top - _GAP - _HEADING / 2)
                sheet.shapes.append(Text(at, sketch.caption, "start", size=_HEADING, bold=True))
            left += _width_of([sketch])
        top = foot
    return sheet


def pages_of(sketches: Sequence[Sketch]) -> Iterator[Sketch]:
    """As many on each sheet as fit a printed page."""
    page: list[Sketch] = []
    for row in _rows(sketches, PAGE.real):
        height = sum(map(_height_of, _rows([*page, *row], PAGE.real)))
        if page and height > PAGE.imag - _FOR_THE_LEGEND:
            yield sheet_of(page)
            page = []
        page += row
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
    """With the captions, and the gap after each sketch."""
    captions = (BOLD_WIDENS * _HEADING * ems_of(sketch.caption) for sketch in row)
    return sum(max(s.width, caption) + _GAP for s, caption in zip(row, captions, strict=True))


def _height_of(row: Sequence[Sketch]) -> float:
    return _GAP + max(sketch.height + 2 * _HEADING * bool(sketch.caption) for sketch in row)


def _legend_entry(phrase: str, colour: str) -> Sketch:
    entry = Sketch(7 + _ENTRY * ems_of(phrase), _ENTRY)
    if colour:
        entry.rectangle((0j, complex(4.5, _ENTRY)), colour, GREY)
    entry.write(complex(5.7, _ENTRY / 2), phrase, "start", _ENTRY)
    return entry
