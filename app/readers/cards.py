"""One series written several values to a line, as Fortran does, where numbers may touch."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...description.stages import MOST_STEPS
from ...fem.errors import ModelError
from ...materials.law import Floats
from .cells import NUMBER, is_blank

_FIELD = re.compile(rf" *{NUMBER}")
_TOUCHING_SIGN = re.compile(r"(?<=[\d.])(?=[-+])")
_TOUCHING = re.compile(r"[\d.][-+]|\.\d*(?:[eEdD][-+]?\d+)?\.")
_WIDTHS = range(5, 27)
_LONGEST_CARD = 1000


def card_words(line: str) -> list[str]:
    """A line's words, parted also at a sign, and into equal fields where digits touch."""
    words = _TOUCHING_SIGN.sub(" ", line).replace(",", " ").split()
    if len(line) <= _LONGEST_CARD and any(word.count(".") > 1 for word in words):
        for width in _WIDTHS:
            fields = _fields(line, width)
            if all(_FIELD.fullmatch(field) and "." in field for field in fields):
                return [field.strip() for field in fields]
        if numbered := re.fullmatch(r"(.*\S) +(\d+)", line):  # a card may end in its own number
            return [*card_words(numbered[1]), numbered[2]]
    return words


def parted(line: str) -> str:
    """A card with spaces between the numbers that touch; any other line, or a date, as it is."""
    if "," in line or not _TOUCHING.search(line):
        return line
    words = card_words(line)
    is_card = all(map(_FIELD.fullmatch, words)) and not re.fullmatch(r" *\d{4}-\d\d?-\d\d?", line)
    return " ".join(words) if is_card else line


def integer_cards(lines: list[str]) -> list[list[str]] | None:
    """The fields of cards of whole numbers, if one width fits them all: no point shows it."""
    if len({len(line) for line in lines[:-1]}) == 1 and not any("." in line for line in lines):
        for width in (width for width in range(4, 17) if len(lines[0]) % width == 0):
            if all(_FIELD.fullmatch(field) for line in lines for field in _fields(line, width)):
                return [[field.strip() for field in _fields(line, width)] for line in lines]
    return None


def _fields(line: str, width: int) -> list[str]:
    """Counted from the right, since an editor may have trimmed the left."""
    return [line[max(end - width, 0) : end] for end in range(len(line), 0, -width)][::-1]


def counted_series(lines: list[str], first: int, count: int) -> Floats:
    """The numbers from line ``first`` on, of which a header has promised ``count``."""
    values = np.fromiter(islice(_numbers(lines, first), MOST_STEPS + 1), float)
    if len(values) > MOST_STEPS:
        raise ModelError(f"has more samples than the limit of {MOST_STEPS:,}")
    if len(values) < count and (cards := integer_cards([line for line in lines[first:] if line])):
        values = np.array([float(field) for card in cards for field in card])
    if len(values) != count:
        cause = (
            "it is cut short"
            if len(values) < count
            else "it has been added to, or has commas in its numbers"
        )
        raise ModelError(f"has {len(values):,} samples and its header says {count:,}: {cause}")
    return values


def without_ending(lines: list[str]) -> list[str]:
    """Lines without a last one such as "*** End of data ***"."""
    last = next((k for k in reversed(range(len(lines))) if not is_blank(lines[k])), None)
    ends = last is not None and re.match(r"(?i)\W*(END|EOF)\b", lines[last])
    return lines[:last] if ends else lines


def _numbers(lines: list[str], first: int) -> Iterator[float]:
    for number, line in enumerate(lines[first:], first + 1):
        yield from numbers_on(line, number)


def numbers_on(line: str, line_number: int) -> list[float]:
    """A card's values; any other word is refused."""
    words = [] if is_blank(line) else card_words(line)
    for word in words:
        if not _FIELD.fullmatch(word):
            raise ModelError(f"line {line_number}: {word[:40]!r} is not a number")
    return [float(word.lower().replace("d", "e")) for word in words]
