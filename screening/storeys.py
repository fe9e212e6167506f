"""From a storey's members to its Is, its judgement and the strength that it lacks."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..building.calculation import HandCalculation
from ..building.directions import Direction
from ..capacities.working import CHECKED, Working
from ..description.assessment import Assessment
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import few
from ..standards.screening_ductility import AXIAL_STEPS, R250, effective_strength_factor
from ..standards.screening_index import (
    BASIC_DEMAND_INDEX,
    LEAST_STRENGTH_INDEX,
    MOST_ECCENTRICITY,
    PENTHOUSE_FACTOR,
    is_safe,
    storey_factor,
)
from .axial_limits import overloads, remark_on_overloads, remarks_on_outside_frames
from .class_remarks import remarks_on_classes
from .frames import StoreyOfFrame
from .grouping import ultimate_points
from .irregularity import Irregularities
from .margins import Margin, best_margin
from .prime_elements import VerticalSupport
from .results import ScreenedMember, ScreenedStorey, UltimatePoint

MOST_ADDED_F = 2.0
"""The F that a brace or a flexural wall can have, up to which a lack of strength is sought."""
_NOTHING = UltimatePoint(1.0, R250, 0.0, 0.0, None, [], allowed=True)


class _Curve(NamedTuple):
    """Some members' points, the weight that they carry, and why they are taken by themselves."""

    points: list[UltimatePoint]
    weight_kN: float
    remark: str = ""


class StoreyJudge:
    """A storey in a direction, with the ``frames`` of every direction."""

    def __init__(
        self,
        settings: Assessment,
        hand: HandCalculation,
        irregularities: Irregularities,
        frames: Sequence[StoreyOfFrame],
        direction: Direction,
        storey: int,
    ) -> None:
        self._building, self._axis, self._storey = hand.building, direction.axis, storey
        self._frames = {f.frame.name: f for f in frames if f.frame.direction == direction}
        self._members = [member for frame in self._frames.values() for member in frame.members]
        self._support = VerticalSupport(hand, frames, storey, direction)
        along = [f.frame for f in self._frames.values()]
        self._overloads = overloads(hand, along, storey)
        self._behind_outside_frames = list(remarks_on_outside_frames(hand, along, storey))
        worst = self._overloads[:1]
        self._reduction = math.prod((column.limit / column.ratio) ** 2 for column in worst)
        self._demand = settings.demand_index
        roof = hand.building.roof
        self._in_penthouse = storey > roof
        self._factor = PENTHOUSE_FACTOR if self._in_penthouse else storey_factor(storey, roof)
        self._twist = irregularities.twist(direction, storey)
        given = settings.given_index("SD", self._axis, storey)
        self._items = [] if given else irregularities.items(direction, storey)
        self._SD = given or math.prod(item.q for item in self._items)
        self._T = settings.given_index("T", self._axis, storey) or 1.0

    def screened(self) -> ScreenedStorey:
        weight_kN = self._building.gravity.weight_above(self._storey) / 1e3
        last_index, prime_elements = self._last_index()
        whole = _Curve(self._points(self._members, weight_kN, last_index), weight_kN)
        curves = [whole, *self._twisted(whole, last_index)]
        governing = min(curves, key=lambda curve: self._merit(self._ultimate(curve)))
        point = self._ultimate(governing)
        work = self._worked(point, governing.weight_kN)
        index, strength = work["Is"], work["CTU·SD"]
        unknown = [place for frame in self._frames.values() for place in frame.without_formula]
        is_enough = is_safe(index, strength, self._demand)
        lacking_kN, lacking_F = (0.0, None) if is_enough else max(map(self._lacking, curves))
        margin = min(map(self._margin, curves))
        return ScreenedStorey(
            axis=self._axis,
            storey=self._storey,
            weight_kN=weight_kN,
            Is=index,
            CT_SD=strength,
            passes=None if unknown else is_enough and not self._overloads,
            high_risk=not unknown and not is_safe(index, strength, self._demand / 2),
            lacking_kN=lacking_kN,
            lacking_F=lacking_F,
            E0=point.E0,
            SD=self._SD,
            T=self._T,
            ultimate=point,
            points=whole.points,
            members=self._members,
            prime_elements=prime_elements,
            without_formula=unknown,
            irregularity=self._items,
            remarks=list(self._remarks(governing, prime_elements, point.F)),
            working=work,
            in_penthouse=self._in_penthouse,
            eccentricity=self._twist.eccentricity,
            margin=margin.factor,
            margin_by=margin.term,
        )

    def _remarks(self, governing: _Curve, prime: list[Place], used: float) -> Iterator[str]:
        if governing.remark:
            yield governing.remark
        if self._overloads:
            yield remark_on_overloads(self._overloads)
        yield from self._behind_outside_frames
        yield from remarks_on_classes(self._members, used)
        if carried := [m for m in self._members if m.place in prime and used > m.F]:
            yield Remark(
                "★ {places}: failed from F = {failed:.2f}, but the load there is still carried at "
                "the storey's F = {used:.2f}. It is only lost at a greater F.",
                places=few(member.place for member in carried),
                failed=min(member.F for member in carried),
                used=used,
            )

    def _last_index(self) -> tuple[float, list[Place]]:
        """The largest F at which all loads are carried, and the columns whose load then is not."""
        last, indices = 0.0, {member.F for member in self._members}
        # What a failed column keeps also falls between the members' own F.
        steps = {F for F in AXIAL_STEPS if min(indices, default=F) < F < max(indices, default=F)}
        for index in sorted(indices | steps):
            if prime := self._support.prime_at(index):
                return last, prime
            last = index
        return last, []

    def _points(
        self, members: Sequence[ScreenedMember], weight_kN: float, last: float
    ) -> list[UltimatePoint]:
        if not members:
            return [_NOTHING]
        return ultimate_points(
            members, weight_kN, self._factor, max(last, min(m.F for m in members))
        )

    def _twisted(self, whole: _Curve, last: float) -> Iterator[_Curve]:
        """The two further cases of a storey that is too eccentric."""
        twist = self._twist
        if twist.eccentricity <= MOST_ECCENTRICITY:
            return
        soft, stiff = self._frames[twist.soft_frame], self._frames[twist.stiff_frame]
        if weight_kN := sum(member.N_kN for member in soft.members):
            why = Remark(
                "It is so eccentric that frame {name} by itself sets E0.", name=twist.soft_frame
            )
            yield _Curve(self._points(soft.members, weight_kN, last), weight_kN, why)
        if stiff.members:
            first = max(stiff.members, key=lambda member: member.strength_kN).F
            why = Remark(
                "It is so eccentric that E0 ends where frame {name}, the cause, fails.",
                name=twist.stiff_frame,
            )
            yield _Curve(
                self._points(self._members, whole.weight_kN, min(first, last)), whole.weight_kN, why
            )

    def _merit(self, point: UltimatePoint) -> tuple[bool, float]:
        strength = self._factor * point.C * self._SD
        return strength >= LEAST_STRENGTH_INDEX * self._demand, point.E0

    def _ultimate(self, curve: _Curve) -> UltimatePoint:
        """The largest E0 among the points that have the least strength, or else among all."""
        return max((point for point in curve.points if point.allowed), key=self._merit)

    def _margin(self, curve: _Curve) -> Margin:
        """Under a greater demand another point may count, so it need not be the ultimate one's."""
        to_index, to_strength = self._SD * self._T * self._reduction, self._factor * self._SD
        points = ((p.E0 * to_index, p.C * to_strength) for p in curve.points if p.allowed)
        return best_margin(points, self._demand)

    def _lacking(self, curve: _Curve) -> tuple[float, float]:
        """By the strength type, at the F that needs the least."""
        needs = []
        for point in (point for point in curve.points if point.allowed):
            index = min(point.F, MOST_ADDED_F)
            by_index = BASIC_DEMAND_INDEX / (index * self._T * self._reduction)
            least = max(by_index, LEAST_STRENGTH_INDEX)
            lack = max(least * self._demand / (self._SD * self._factor) - point.C, 0.0)
            counted = float(effective_strength_factor(point.drift, R250, 1.0))
            needs.append((lack * curve.weight_kN / counted, index))
        return min(needs)

    def _worked(self, point: UltimatePoint, weight_kN: float) -> Working:
        work = Working(n=self._building.roof, i=self._storey, F=point.F, SD=self._SD, T=self._T)
        work.given(ΣαQ=1e3 * point.C * weight_kN, W=1e3 * weight_kN)
        work.step("φ", "1/3" if self._in_penthouse else "(n + 1)/(n + i)", self._factor)
        work.step("C", "ΣαQ/W", point.C)
        work.step("E0s", "φ·C·F", point.E0_strength, note="strength type")
        for number, group in enumerate(point.groups, 1):
            work.given(**{f"C{number}": group.C, f"F{number}": group.F})
        if point.E0_ductility is not None:
            squares = " + ".join(f"(C{k}·F{k})^2" for k in range(1, len(point.groups) + 1))
            work.step("E0d", f"φ·√({squares})", point.E0_ductility, note="ductility type")
        formula = "max(E0s, E0d)·SD·T" if point.groups else "E0s·SD·T"
        if self._overloads:
            work.given(η=self._overloads[0].ratio, ηu=self._overloads[0].limit)
            work.step("kη", "(ηu/η)^2", self._reduction, note="a column is pressed too hard")
            formula += "·kη"
        index = point.E0 * self._SD * self._T * self._reduction
        work.step("Is", formula, index, source=CHECKED)
        work.step("CTU·SD", "φ·C·SD", self._factor * point.C * self._SD, source=CHECKED)
        return work
