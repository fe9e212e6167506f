"""Where a wall's upright bars slip out of what holds them."""

from collections.abc import Iterable
from typing import NamedTuple, Self

_REACH = 1 / 4
"""Slip is spread over this share of a wall's depth. In one row of panels, their size would tell."""


class Anchorages(NamedTuple):
    """The lower and upper level over which each anchored end's slip is spread."""

    zones: tuple[tuple[float, float], ...] = ()
    wall_size: float = 0.0
    """The lesser of the wall's depth and height."""

    @classmethod
    def at(cls, ends: Iterable[float], middle: float, depth: float, height: float) -> Self:
        reach = min(_REACH * depth, height / 2)
        zones = ((end, end + reach) if end < middle else (end - reach, end) for end in ends)
        return cls(tuple(zones), min(depth, height))

    def share_per_mm(self, low: float, high: float) -> float:
        """How much of an end's slip falls on each mm between two levels."""
        shares = (max(min(high, b) - max(low, a), 0.0) / (b - a) for a, b in self.zones)
        return sum(shares) / (high - low)
