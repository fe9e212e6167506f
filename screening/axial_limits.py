"""Columns pressed beyond their limit, most often under a wall that stops (下階壁抜け柱)."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..building.calculation import HandCalculation
from ..building.frame import Frame
from ..description.sections import RCSection
from ..elements.places import Place
from ..elements.remarks import Qualification
from ..fem.errors import few
from ..laws.members.rc_sections import held_every
from ..standards.screening_ductility import axial_ratio_limit


class Overload(NamedTuple):
    place: Place
    ratio: float
    """η = N/(A·fc)."""
    limit: float


def overloads(hand: HandCalculation, frames: Iterable[Frame], storey: int) -> list[Overload]:
    """The worst first."""
    columns = (column for frame in frames for column in _ratios(hand, frame, storey))
    beyond = (column for column in columns if column.ratio > column.limit)
    return sorted(beyond, key=lambda column: column.limit / column.ratio)


def remark_on_overloads(columns: list[Overload]) -> Qualification:
    return Qualification(
        "N/(b·D·fc) reaches {ratio:.2f} in {places}, over the limit of {limit:g}. So Is is "
        "reduced, and the storey fails whatever its strength.",
        ratio=columns[0].ratio,
        places=few(column.place for column in columns),
        limit=columns[0].limit,
    )


def _ratios(hand: HandCalculation, frame: Frame, storey: int) -> Iterator[Overload]:
    """A column under no wall that stops need only not be squashed."""
    for column in filter(None, (frame.columns.get((line, storey)) for line in frame.lines)):
        section = column.section
        spacing = held_every(section) if isinstance(section, RCSection) else math.inf
        limit = axial_ratio_limit(spacing) if hand.overturning.swing(column).pressed else 1.0
        yield Overload(column.place, hand.overturning.compression_ratio(column), limit)
