"""Finds room for text, so that none covers another or runs off the paper."""

import cmath
import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product

from ...meshing.mesh import dot
from .sketch import INK, LEFT_OF_ANCHOR, Sketch, Text, bounds_of, corners_of

SIZES = (2.3, 1.9, 1.5)
"""Of a name in mm: the usual, and those to which it may shrink."""
BOLD_WIDENS = 1.15
Quadrilateral = Sequence[complex]
_EMS = (
    dict.fromkeys("ijl.,:;'|!I J", 0.33)
    | dict.fromkeys("frt-()/[]", 0.42)
    | dict.fromkeys("ABCDGHKNOQRUVXZ&", 0.77)
    | dict.fromkeys("mwMW%@#=+<>", 0.95)
)
"""Letters' widths in the widest font that may set them."""
_USUAL_EMS = 0.64
_SQUARE = 12.0  # mm of paper; what is taken is filed by such squares


@lru_cache(maxsize=4096)
def ems_of(text: str) -> float:
    """Its width, over its size."""
    return sum(
        1.0 if unicodedata.east_asian_width(letter) in "WFA" else _EMS.get(letter, _USUAL_EMS)
        for letter in text
    )


def box_of(text: Text) -> Quadrilateral:
    width = ems_of(text.text) * text.size * (BOLD_WIDENS if text.bold else 1.0)
    low = complex(-LEFT_OF_ANCHOR[text.anchor] * width - 0.1 * text.size, -0.55 * text.size)
    high = complex(low.real + width + 0.2 * text.size, 0.55 * text.size)
    turn = cmath.rect(1, math.radians(text.degrees))
    return [text.at + turn * corner for corner in corners_of((low, high))]


def overlap(first: Quadrilateral, second: Quadrilateral) -> bool:
    """Whether two rectangles do, at any angles: they are apart if a side's direction parts them."""
    for rectangle in (first, second):
        for axis in (rectangle[1] - rectangle[0], rectangle[3] - rectangle[0]):
            one = [dot(corner, axis) for corner in first]
            other = [dot(corner, axis) for corner in second]
            if max(one) <= min(other) or max(other) <= min(one):
                return False
    return True


def readable(run: complex) -> float:
    """The angle of text along a line, to be read from below or from the right."""
    return 90 - (90 - round(math.degrees(cmath.phase(run)), 6)) % 180


def along(
    text: str, start: complex, end: complex, asides: Sequence[float] = (0.0,), colour: str = INK
) -> Iterator[Text]:
    """Where text may lie along a line, best first.

    Each of ``asides`` is a clear distance above the line as the text reads; below, if negative.
    """
    length = abs(end - start)
    degrees = readable(end - start)
    upward = 1j * cmath.rect(1, math.radians(degrees))
    for size in SIZES:
        slack = length - ems_of(text) * size
        if slack <= 0:
            continue
        for shift, aside in product((0.0, 0.25, -0.25, 0.45, -0.45), asides):
            beside = aside + math.copysign(0.6 * size, aside) if aside else 0.0
            at = (start + end) / 2 + shift * slack / length * (end - start) + beside * upward
            yield Text(at, text, size=size, colour=colour, degrees=degrees, halo=True)


def around(text: str, box: tuple[complex, complex], colour: str = INK) -> Iterator[Text]:
    """Where level text may lie off the corners and the sides of a box, best first."""
    low, high = box
    middle = (low + high) / 2
    for size, gap in product(SIZES, (0.3, 1.5)):
        reach = (high - low) / 2 + complex(gap + ems_of(text) * size / 2, gap + 0.55 * size)
        for x, y in ((1, -1), (1, 1), (-1, -1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)):
            at = middle + complex(x * reach.real, y * reach.imag)
            yield Text(at, text, size=size, colour=colour, halo=True)


class Lettering:
    """Writes on a sketch, and remembers the room that is taken."""

    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._taken: defaultdict[tuple[int, int], list[Quadrilateral]] = defaultdict(list)

    def keep_clear(self, rectangle: Quadrilateral) -> None:
        for square in _squares_under(rectangle):
            self._taken[square].append(rectangle)

    def has_room(self, rectangle: Quadrilateral) -> bool:
        low, high = bounds_of(rectangle)
        if min(low.real, low.imag) < 0:
            return False
        if high.real > self._sketch.width or high.imag > self._sketch.height:
            return False
        near = (taken for square in _squares_under(rectangle) for taken in self._taken[square])
        return not any(overlap(rectangle, taken) for taken in near)

    def write(self, choices: Iterable[Text]) -> bool:
        """The first of the ``choices`` that has room, if any has."""
        for text in choices:
            box = box_of(text)
            if self.has_room(box):
                self.keep_clear(box)
                self._sketch.shapes.append(text)
                return True
        return False

    def bubble(self, name: str, start: complex, outward: complex) -> bool:
        """A grid line's name in a ring, from the line's end, or else further ``outward``."""
        size = SIZES[0]
        radius = 0.85 * size
        straight = max(ems_of(name) * size / 2 + 0.5 - radius, 0.0)
        half = complex(straight + radius, radius)
        reach = abs(outward.real) * half.real + abs(outward.imag) * half.imag
        for centre in (start + outward * reach * steps for steps in (1, 3.1)):
            box = corners_of((centre - half, centre + half))
            if self.has_room(box):
                arc = [
                    complex(straight) + cmath.rect(radius, math.pi * k / 10) for k in range(-5, 6)
                ]
                ring = [centre + side * at for side in (1, -1) for at in arc]
                self._sketch.polygon(ring, "#ffffff", INK, width=0.15)
                self._sketch.write(centre, name, size=size)
                self.keep_clear(box)
                return True
        return False


def _squares_under(rectangle: Quadrilateral) -> Iterator[tuple[int, int]]:
    low, high = (corner / _SQUARE for corner in bounds_of(rectangle))
    columns = range(math.floor(low.real), math.floor(high.real) + 1)
    rows = range(math.floor(low.imag), math.floor(high.imag) + 1)
    return product(columns, rows)
