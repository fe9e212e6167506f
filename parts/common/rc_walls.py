"""An RC wall that fills a bay, whether old or added."""

import math
from abc import ABC
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import permutations
from typing import cast

from ...building.calculation import HandCalculation
from ...building.neighbour import Overturns
from ...building.part import ItsTable
from ...building.ways_to_fail import BY_EVERY_CHECK, BY_HAND_AND_ANALYSIS, WayToFail
from ...capacities.arakawa import weak_concrete_doubts
from ...capacities.capacity import Capacity, NoCapacity
from ...capacities.wing_walls import wing_of
from ...capacities.working import CHECKED, Working
from ...description.model import concrete_of
from ...description.sections import WallPart
from ...elements.remarks import Qualification, Remark
from ...materials.failures import EventKind
from ...meshing.boxes import Box
from ...standards.screening import MOST_OPENING_RATIO, opening_factor, opening_ratio
from .filled_bays import BayFilling, FilledRun, wall_shear_span
from .in_bay import LEAST_PIER, WallInBay

_TOO_OPEN = Remark("The opening is too large for the bay to count as a wall.")
_CUT_THROUGH = Remark("Its openings cut it from beam to beam, or nearly, so it is no shear wall.")


class RCWall(WallInBay[ItsTable], BayFilling[ItsTable], ABC):
    """With a large opening it is no shear wall, and its piers are its columns' wing walls."""

    stiffens_its_frame = True

    @cached_property
    def fills_its_bay(self) -> bool:
        if not (opening := self.table.equivalent_opening):
            return True
        has_a_pier = opening.width <= self.opening.size.real - 1
        ratio = opening_ratio(opening.width, opening.height, *self._panel)
        return has_a_pier and ratio <= MOST_OPENING_RATIO and not self._is_cut_through

    def leaves_free(self, line: int) -> tuple[float, float]:
        if self.fills_its_bay:
            return -math.inf, math.inf
        holes = self.holes if self._is_cut_through else [self.nearest_hole(line)[1]]
        return min(hole.low.imag for hole in holes), max(hole.high.imag for hole in holes)

    def wing_beside(self, line: int) -> WallPart | None:
        column = self.frame.columns[line, self.storey]
        if self.fills_its_bay or self.table.thickness >= column.width:
            return None
        pier, _ = self.nearest_hole(line)
        return wing_of(self.table, pier) if pier >= LEAST_PIER else None

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        if self.fills_its_bay:
            return super().capacity(hand)
        if not self.has_formula:
            return NoCapacity.NOT_ITS_OWN
        run = FilledRun([self], hand)
        as_a_wall = run.capacities[self.bay]
        columns = as_a_wall.working.term(
            "Qc1 + Qc2, columns over their free heights",
            sum(cast(Capacity, hand.of(run.column(line))).strength for line in run.lines),
            source="as for the columns",
        )
        doubts = (text for text in as_a_wall.warnings if not isinstance(text, Qualification))
        warnings = _CUT_THROUGH if self._is_cut_through else _TOO_OPEN, *doubts
        return replace(
            as_a_wall, modes={"its two columns": columns}, rating=None, warnings=warnings
        )

    def overturns(self, hand: HandCalculation) -> Overturns:
        """Too open to count as a wall, it still ties its piers together, and they overturn."""
        if self.fills_its_bay or not (self.has_formula and self._has_a_wing):
            return Overturns()
        as_a_wall = FilledRun([self], hand).capacities[self.bay].strength
        shear = min(as_a_wall, cast(Capacity, hand.of(self)).strength)
        top = self.storey
        while not self.frame.filling(self.bay, top + 1) and any(
            isinstance(part, RCWall) for part in self.frame.in_bay(self.bay, top + 1)
        ):
            top += 1  # A whole wall above presses down by itself.
        span, height = self._panel
        shear_span = wall_shear_span(self.frame, self.storey, top)
        return Overturns(by_its_storey=shear * height / span, at_its_foot=shear * shear_span / span)

    def work_opening(self, work: Working) -> float:
        """γ."""
        if not (opening := self.table.equivalent_opening):
            work.given(γ=1.0)
            return 1.0
        span, height = self._panel
        work.given(lo=opening.width, ho=opening.height, ls=span, h=height)
        kept = opening_factor(opening.width, opening.height, span, height)
        work.term("left by the opening", 100 * kept, "%")
        by_height = min(kept, 1 - opening.height / height)
        work.term("left by its height too", 100 * by_height, "%", "notification 594, to compare")
        return work.step("γ", "1 − max(√(ho·lo/(h·ls)), lo/ls)", kept, "", CHECKED)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        is_a_section = self.fills_its_bay or self._has_a_wing
        seen_by = BY_EVERY_CHECK if is_a_section else BY_HAND_AND_ANALYSIS
        yield WayToFail(EventKind.WALL_CRUSHES, seen_by)

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        yield from weak_concrete_doubts(concrete_of(self.frame.model, self.table.concrete).fc)

    @property
    def _has_a_wing(self) -> bool:
        return any(self.wing_beside(line) for line in (self.bay, self.bay + 1))

    @property
    def _panel(self) -> tuple[float, float]:
        return self.frame.span(self.bay), self.frame.height(self.storey)

    @cached_property
    def _is_cut_through(self) -> bool:
        """Whether what joins its two sides is no more than would count as a pier."""
        return bool(self.holes) and _least_cut(self.box, self.holes) <= LEAST_PIER


def _least_cut(wall: Box, holes: Sequence[Box]) -> float:
    """The shortest length of concrete on a way from its foot to its head, through any holes."""
    reached = {hole: hole.low.imag - wall.low.imag for hole in holes}
    for _ in holes:
        for start, end in permutations(holes, 2):
            reached[end] = min(reached[end], reached[start] + _gap(start, end))
    return min(length + wall.high.imag - hole.high.imag for hole, length in reached.items())


def _gap(one: Box, other: Box) -> float:
    ahead, behind = other.low - one.high, one.low - other.high
    return math.hypot(max(ahead.real, behind.real, 0), max(ahead.imag, behind.imag, 0))
