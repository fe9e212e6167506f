"""Rectangles in a frame's plane, and the openings in them."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..description.frames import Opening
from ..elements.places import Place
from ..fem.errors import ModelError
from .mesh import Point

INWARD = {"bottom": 1j, "top": -1j, "left": 1 + 0j, "right": -1 + 0j}


class Box(NamedTuple):
    """An upright rectangle, by its bottom left and top right corners."""

    low: Point
    high: Point

    @property
    def size(self) -> Point:
        return self.high - self.low

    @property
    def area(self) -> float:
        return self.size.real * self.size.imag

    def length_of(self, side: str) -> float:
        return self.size.real if INWARD[side].imag else self.size.imag

    def holds(self, point: Point) -> bool:
        low, high = self
        return low.real < point.real < high.real and low.imag < point.imag < high.imag

    def side(self, name: str) -> tuple[Point, Point]:
        """The ends of the bottom, top, left or right, running to the right or upward."""
        low, high = self
        right, left = complex(high.real, low.imag), complex(low.real, high.imag)
        return {
            "bottom": (low, right),
            "top": (left, high),
            "left": (low, left),
            "right": (right, high),
        }[name]


def _hole_in(place: Place, wall: Box, opening: Opening) -> Box:
    """Where an opening lies in a wall. It may reach any edge, or run from one to the other."""

    def gap(low: float, high: float, size: float, offset: float | None) -> tuple[float, float]:
        start = low + ((high - low - size) / 2 if offset is None else offset)
        if start < low - 1 or start + size > high + 1:
            raise ModelError(
                f"{place}: an opening of {size:g} mm does not fit in {high - low:g} mm of wall"
            )
        return low if start < low + 1 else start, high if start + size > high - 1 else start + size

    left, right = gap(wall.low.real, wall.high.real, opening.width, opening.left)
    bottom, top = gap(wall.low.imag, wall.high.imag, opening.height, opening.sill)
    return Box(complex(left, bottom), complex(right, top))


def holes_in(place: Place, wall: Box, openings: Sequence[Opening]) -> list[Box]:
    """Where some openings lie in a wall. They may not overlap."""
    holes = [_hole_in(place, wall, opening) for opening in openings]
    for (first, a), (second, b) in combinations(enumerate(holes, 1), 2):
        apart = (
            (a.low - b.high).real,
            (b.low - a.high).real,
            (a.low - b.high).imag,
            (b.low - a.high).imag,
        )
        if max(apart) < -1:
            raise ModelError(
                f"{place}: openings {first} and {second} overlap; give each its left and sill"
            )
    return holes


def inside(place: Place, opening: Box, insets: dict[str, float]) -> Box:
    """The rectangle that lies ``insets`` inside each face of an opening."""
    low = opening.low + complex(insets["left"], insets["bottom"])
    high = opening.high - complex(insets["right"], insets["top"])
    if min((high - low).real, (high - low).imag) < 50:
        raise ModelError(f"{place}: the opening is too small for what is to fill it")
    return Box(low, high)
