"""Bays with a wall or a brace. Those side by side bend as one, and halve the columns between."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, cast

from ...building.calculation import HandCalculation
from ...building.frame import Frame
from ...building.members import VerticalMember
from ...building.part import ItsTable
from ...capacities.capacity import Capacity, FailureClass, NoCapacity, Rating
from ...capacities.rc_members import RCMember
from ...capacities.walls import Thickening, work_wall_ductility
from ...capacities.working import ASSUMED, Working
from ...description.sections import RCSection
from ...elements.places import Place
from ...elements.remarks import Qualification, Remark
from ...standards.screening import wall_moment
from .in_bay import InBay
from .uplift import work_uplift

GOVERNS = {
    "shear": Remark("it fails in shear"),
    "joint": Remark("its joint slips"),
    "brace": Remark("its braces govern"),
    "flexural": Remark("overall bending"),
}


_BEYOND_ITS_ANCHORS = Qualification(
    "Its strength rests on friction, chipping or bearing in place of anchors, which is outside "
    "the retrofit guideline. It counts with F = 1."
)


class Slip(NamedTuple):
    """The shear at which a filled bay slips along a beam and punches through a column."""

    strength: float = math.inf
    anchored: float = math.inf
    """The same by its anchors alone; 0 if it has none."""
    joints: tuple[Capacity, ...] = ()


class BayShear(NamedTuple):
    """How a filled bay gives way unless it bends first."""

    modes: dict[str, float]
    failure_class: FailureClass
    slip: Slip = Slip()
    warnings: Sequence[str] = ()


class BayFilling(InBay[ItsTable], ABC):
    """A wall or a brace that is one member with the two columns of its bay."""

    is_wall_or_brace = True
    mesh_order = 1

    @abstractmethod
    def work_shear(self, work: Working, run: "FilledRun") -> BayShear:
        """Qsu, from the hw, N and l0 of a working."""

    def web_bars(self) -> float:
        """The yield force of its upright bars."""
        return 0.0

    def web_force(self) -> float:
        """As much of that as crosses its foot."""
        return self.web_bars()

    def work_index(
        self, work: Working, run: "FilledRun", failure: FailureClass, slip: Slip
    ) -> None:
        """F, where its anchors carry what it counts for."""
        if failure != "flexural":
            work.step("F", "", 1.0, note=GOVERNS[failure])
            return
        flexure = "Qmu′" if "Qmu′" in work.values else "Qmu"
        work_wall_ductility(work, flexure, shear="Qsu2a" if slip.anchored < work["Qsu"] else "Qsu")

    @property
    def fills_its_bay(self) -> bool:
        return True

    @property
    def counts_with(self) -> Place:
        return self.bay_place

    @property
    def has_formula(self) -> bool:
        return is_framed_in_rc(self.frame, *self.at)

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        run = self._run(hand)
        return run.capacities[self.bay] if run.has_formula else NoCapacity.NO_FORMULA

    def presses_below(self, line: int, hand: HandCalculation) -> float:
        """A wall that stops presses its overturning into the columns under its ends."""
        if not self.fills_its_bay:
            return 0.0
        run = self._run(hand)
        is_at_an_end = line in (run.lines[0], run.lines[-1])
        return run.end_force if is_at_an_end and run.has_formula and run.stops else 0.0

    def overloads_below(self, hand: HandCalculation) -> tuple[float, float]:
        run = self._run(hand)
        if not run.has_formula or run.stops:
            return 0.0, 0.0
        return run.end_force, run.open_share

    def _run(self, hand: HandCalculation) -> "FilledRun":
        first = self.bay
        while self.frame.filling(first - 1, self.storey):
            first -= 1
        fillings: list[BayFilling] = []
        while filling := self.frame.filling(first + len(fillings), self.storey):
            fillings.append(cast(BayFilling, filling))
        return hand.once((FilledRun, fillings[0]), lambda: FilledRun(fillings, hand))


def is_framed_in_rc(frame: Frame, bay: int, storey: int) -> bool:
    around = frame.around(bay, storey)
    return all(isinstance(around[side].section, RCSection) for side in ("left", "right", "top"))


def wall_shear_span(frame: Frame, storey: int, top: int) -> float:
    """M/Q of a wall: half its height from this storey up, or the whole in its top storey."""
    height = frame.levels[top] - frame.levels[storey - 1]
    return height if top == storey else height / 2


def as_rc_member(column: VerticalMember, hand: HandCalculation) -> RCMember:
    section = cast(RCSection, column.section)
    return RCMember.of(column.frame.model, section, hand.compression(column))


def _work_full_flexure(work: Working, unanchored: float) -> None:
    """Qmu′, which sets F, so that anchors which pull out sooner earn a wall no ductility."""
    work.given(ΔTw=unanchored)
    flexure = work["Qmu"] * (1 + unanchored * work["lw"] / 2 / work["Mu"])
    note = "if its anchors held all its bars"
    work.step("Qmu′", "Qmu·(1 + 0.5·ΔTw·lw/Mu)", flexure, "kN", ASSUMED, note)


class FilledRun:
    """Filled bays side by side in a storey."""

    def __init__(self, fillings: Sequence[BayFilling], hand: HandCalculation) -> None:
        self._fillings, self.hand = fillings, hand
        self._frame, self._storey = fillings[0].frame, fillings[0].storey
        self.lines = range(fillings[0].bay, fillings[-1].bay + 2)
        self.has_formula = all(filling.has_formula for filling in fillings)
        stations = self._frame.stations
        self.span = stations[self.lines[-1] - 1] - stations[self.lines[0] - 1]

    def share(self, line: int) -> float:
        """Of a column, in each bay beside it."""
        return 1.0 if line in (self.lines[0], self.lines[-1]) else 0.5

    @cached_property
    def columns(self) -> dict[int, RCMember]:
        """By line."""
        return {line: as_rc_member(self.column(line), self.hand) for line in self.lines}

    def column(self, line: int) -> VerticalMember:
        return self._frame.columns[line, self._storey]

    def alone(self, line: int) -> Rating:
        """A column, as if it stood free."""
        return cast(Rating, cast(Capacity, self.hand.of(self.column(line))).rating)

    @cached_property
    def shear_span(self) -> float:
        def top_of(bay: int) -> int:
            top = self._storey
            while self._frame.filling(bay, top + 1):
                top += 1
            return top

        tops = (top_of(filling.bay) for filling in self._fillings)
        return max(wall_shear_span(self._frame, self._storey, top) for top in tops)

    @property
    def stops(self) -> bool:
        """Whether a bay under it is open."""
        return not all(self._frame.filling(f.bay, self._storey - 1) for f in self._fillings)

    @property
    def end_force(self) -> float:
        """In its end columns, as it reaches its strength."""
        return self._greatest_shear * self.shear_span / self.span

    @property
    def open_share(self) -> float:
        """Of what its fillings add to their columns' shear: what those under them cannot take."""
        taken = columns_below = 0.0
        for filling in self._fillings:
            below = cast(BayFilling, self._frame.filling(filling.bay, self._storey - 1))
            run = below._run(self.hand)
            if not run.has_formula:
                return 0.0
            columns = run._of_columns(below.bay)
            taken += max(run.capacities[below.bay].working["Qsu"] - columns, 0.0)
            columns_below += columns
        shear = self._greatest_shear
        added = shear - sum(self._of_columns(filling.bay) for filling in self._fillings)
        # Stronger columns below take some of that, but columns alone close no bay.
        brought = min(max(shear - columns_below, added / 2), added)
        return 1 - taken / brought if taken < brought else 0.0

    def _of_columns(self, bay: int) -> float:
        """The shear that a bay's columns would carry without its filling."""
        return sum(self.share(line) * self.alone(line).strength for line in (bay, bay + 1))

    @property
    def _greatest_shear(self) -> float:
        """A demand, so its joints, whose strengths are lower bounds, are taken to hold."""
        flexure = shear = 0.0
        for bay, capacity in self.capacities.items():
            values, parts = capacity.working.values, self._frame.in_bay(bay, self._storey)
            layer = Thickening.together(part.thickening() for part in parts)
            flexure += values.get("Qmu′", values["Qmu"])
            shear += values.get("Qsu1", values["Qsu"]) + (layer.lost_to_anchors if layer else 0.0)
        return min(flexure, shear)

    @cached_property
    def capacities(self) -> dict[int, Capacity]:
        """By bay."""
        works = [self._working(filling) for filling in self._fillings]
        worked = list(zip(self._fillings, works, strict=True))
        shears = [filling.work_shear(work, self) for filling, work in worked]
        total_shear = sum(work["Qsu"] for work in works)
        web = sum(filling.web_force() for filling in self._fillings)
        unanchored = sum(filling.web_bars() for filling in self._fillings) - web
        for work in works:
            self._work_flexure(work, web, total_shear)
            if unanchored > 0:
                _work_full_flexure(work, unanchored)
        return {
            filling.bay: self._capacity(filling, work, shear)
            for (filling, work), shear in zip(worked, shears, strict=True)
        }

    def _working(self, filling: BayFilling) -> Working:
        lines = filling.bay, filling.bay + 1
        axial = sum(self.share(line) * self.columns[line].compression for line in lines)
        return Working(hw=self.shear_span, N=axial, l0=filling.opening.size.real)

    def _work_flexure(self, work: Working, web: float, total_shear: float) -> None:
        first, *inner, last = (column.section.bar_force for column in self.columns.values())
        axial = sum(column.compression for column in self.columns.values())
        work.given(Tc=min(first, last), Tw=sum(inner) + web, ΣN=axial)
        work.given(lw=self.span, ΣQsu=total_shear)
        moment = wall_moment(work["Tc"], work["Tw"], axial, self.span)
        work.step("Mu", "(Tc + 0.5·Tw + 0.5·ΣN)·lw", moment, "kN·m")
        formula = "Mu/hw·Qsu/ΣQsu" if inner else "Mu/hw"
        share = work["Qsu"] / total_shear if inner else 1.0
        work.step("Qmu", formula, moment / self.shear_span * share, "kN", name="overall bending")

    def _capacity(self, filling: BayFilling, work: Working, shear: BayShear) -> Capacity:
        failure = shear.failure_class if work["Qmu"] > work["Qsu"] else "flexural"
        doubts = list(shear.warnings)
        if shear.slip.anchored < min(work["Qmu"], work["Qsu"]):
            # Chipping crushes within 3 mm of slip, so nothing is counted on beyond the peak.
            failure = "joint"
            work.step("F", "", 1.0, source=ASSUMED, note="it rests on more than anchors")
            doubts.append(_BEYOND_ITS_ANCHORS)
        else:
            filling.work_index(work, self, failure, shear.slip)
        uplift, warnings = work_uplift(work, filling, self.hand)
        return Capacity(
            place=filling.bay_place,
            modes=shear.modes | {"overall bending": work["Qmu"]} | uplift,
            working=work,
            rating=Rating(
                kind=filling.kind,
                failure_class=failure,
                flexure=work["Qmu"],
                shear=work["Qsu"],
                F=work["F"],
                compression=work["N"],
            ),
            columns={line: self.share(line) for line in (filling.bay, filling.bay + 1)},
            joints=shear.slip.joints,
            warnings=(*doubts, *warnings),
        )
