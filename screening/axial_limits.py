"""Columns pressed beyond their limit, most often under a wall that stops (下階壁抜け柱)."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..building.calculation import HandCalculation
from ..building.frame import Frame
from ..building.members import VerticalMember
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
        limit=round(columns[0].limit, 2),
    )


def remarks_on_outside_frames(
    hand: HandCalculation, frames: Iterable[Frame], storey: int
) -> Iterator[Qualification]:
    """The standard's limit is for an open storey, so behind an outside frame it only warns."""
    behind = (
        Overload(column.place, hand.overturning.compression_ratio(column), _limit(column))
        for frame in frames
        for column in _columns(frame, storey)
        if (swing := hand.overturning.swing(column)).pressed and not swing.is_under_a_stop
    )
    if beyond := [column for column in behind if column.ratio > column.limit]:
        worst = max(beyond, key=lambda column: column.ratio / column.limit)
        yield Qualification(
            "Outside frames press {places} to N/(b·D·fc) = {ratio:.2f}. Their strength and F "
            "allow for that, but under a wall that stops the limit would be {limit:g}. Jacket "
            "them, or give the frames their own footings.",
            places=few(column.place for column in beyond),
            ratio=worst.ratio,
            limit=worst.limit,
        )


def _ratios(hand: HandCalculation, frame: Frame, storey: int) -> Iterator[Overload]:
    """A column under no wall that stops need only not be squashed."""
    for column in _columns(frame, storey):
        open_share = hand.overturning.open_share(column)
        limit = open_share * _limit(column) + (1 - open_share)
        yield Overload(column.place, hand.overturning.compression_ratio(column), limit)


def _columns(frame: Frame, storey: int) -> Iterator[VerticalMember]:
    return filter(None, (frame.columns.get((line, storey)) for line in frame.lines))


def _limit(column: VerticalMember) -> float:
    section = column.section
    return axial_ratio_limit(held_every(section) if isinstance(section, RCSection) else math.inf)
