"""The range that standards give a factor, on the side where a slip would flatter a building."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...elements.remarks import Obstacle, Qualification, Remark

LEAST_ZONE = 0.7
"""Okinawa's."""
_FAR = 2.0
"""A local rule may lie a little outside the range, but not by this factor."""


class Usual(NamedTuple):
    least: float = 0.0
    most: float = math.inf

    def doubts(self, key: str, value: float | None) -> Iterator[Remark]:
        if value is None or self.least <= value <= self.most:
            return
        kind = Qualification if self.least / _FAR < value < self.most * _FAR else Obstacle
        if value < self.least:
            phrase = "{key} = {value:g} favours the building: standards go no lower than {end:g}."
            yield kind(phrase, key=key, value=value, end=self.least)
        else:
            phrase = "{key} = {value:g} favours the building: standards go no higher than {end:g}."
            yield kind(phrase, key=key, value=value, end=self.most)
