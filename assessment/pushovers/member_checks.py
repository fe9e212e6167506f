"""Eurocode 8 part 3: every RC member, wall and beam-column joint, along a pushover."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...building.loads.beam_gravity import bypassed_loads, given_loads
from ...capacities.eurocode.joints import JointCapacity
from ...capacities.eurocode.members import MemberCapacity
from ...capacities.eurocode.sections import CheckedSection, member_section
from ...capacities.eurocode.sheet import Sheet
from ...description.sections import RCSection
from ...elements.places import Place
from ...materials.law import Floats
from ...screening.judgement import Check, all_of
from ...simulation.results.free_lengths import FreeRuns
from ...simulation.results.tables.end_forces import EndForces, MemberInFrame
from ...standards.eurocode2 import Figures
from ..building import BuildingUnderGravity
from ..results import Case, MemberCheck, MemberFailure
from .demands.history import History
from .demands.joints import beam_column_joints
from .demands.members import (
    Bearing,
    Demand,
    at_the_worse_end,
    bearing_on,
    member_demands,
    static_demand,
)
from .demands.walls import Walls
from .pushover import Pushover

CHORD_ROTATION, SHEAR = "chord rotation", "shear"
COLUMN_OR_BEAM, WALL, BEAM_COLUMN_JOINT = "member", "wall", "beam-column joint"
_LEAST_CAPACITY = 1.0  # N, so that a utilisation stays finite


class _Use(NamedTuple):
    """A demand and a capacity at each step."""

    demand: Floats
    capacity: Floats

    @classmethod
    def of(cls, demand: Floats, capacity: Figures) -> "_Use":
        return cls(demand, np.broadcast_to(capacity, demand.shape))

    @property
    def ratio(self) -> Floats:
        return self.demand / self.capacity

    def worst(self, steps: int) -> tuple[float, float]:
        """Within so many steps."""
        step = self.ratio[:steps].argmax()
        return float(self.demand[step]), float(self.capacity[step])


class _Followed(NamedTuple):
    """A part along a pushover."""

    place: Place
    kind: str
    uses: dict[str, _Use]
    """By the way to fail."""
    sheet: Sheet
    hoops: _Use | None = None
    """A beam-column joint's."""
    analysed_shear: _Use | None = None
    one_way_shear: _Use | None = None
    """A beam's, whose floor's load the analysis lacks: with none of that, and with the most."""
    is_shared: bool = False

    def check(self, steps: int, factors: Floats | None) -> MemberCheck:
        """Its worst within so many steps. ``factors`` are those on the spectrum at each."""
        ratios = np.max([use.ratio[:steps] for use in self.uses.values()], axis=0)
        step = int(ratios.argmax())
        turning = self.uses.get(CHORD_ROTATION)
        rotation, rotation_capacity = turning.worst(steps) if turning else (None, None)
        shear, shear_capacity = self.uses[SHEAR].worst(steps)
        check = MemberCheck(
            place=self.place,
            rotation=rotation,
            rotation_capacity=rotation_capacity,
            shear_kN=shear / 1e3,
            shear_capacity_kN=shear_capacity / 1e3,
            utilisation=float(ratios[step]),
            kind=self.kind,
            spectrum_factor=None if factors is None else float(factors[step]),
            hoops_utilisation=float(self.hoops.ratio[:steps].max()) if self.hoops else None,
            working=self.sheet.at(step),
        )
        if not (self.analysed_shear and self.one_way_shear):
            return check
        worst = self.uses[SHEAR].ratio[:steps].argmax()
        analysed = self.as_analysed().uses
        return replace(
            check,
            gravity_shear_kN=(shear - float(self.analysed_shear.demand[worst])) / 1e3,
            analysed_utilisation=max(float(use.ratio[:steps].max()) for use in analysed.values()),
            one_way_utilisation=float(self.one_way_shear.ratio[:steps].max()),
            is_shared=self.is_shared,
        )

    def as_analysed(self) -> "_Followed":
        """With no load that is assumed."""
        shear = self.analysed_shear or self.uses[SHEAR]
        return self._replace(uses=self.uses | {SHEAR: shear})


class MemberChecks:
    """Those of a building, but for its penthouse. A pushover needs ``walls`` as its probe."""

    def __init__(self, building: BuildingUnderGravity, limit_state: str) -> None:
        self._limit_state = limit_state
        self._confidence = building.settings.confidence
        self._meshed = meshed = building.run.meshed
        model = meshed.context.model
        self._ends = EndForces(meshed)
        self._runs = FreeRuns(meshed)
        self._sections = {
            name: member_section(model, section)
            for name in {member.line.section for member in self._runs.members}
            if isinstance(section := model.sections[name], RCSection)
        }
        self._joints_along: defaultdict[str, list[str]] = defaultdict(list)
        for interface in model.interfaces.values():
            for name in meshed.freeform.parts.get(interface.host, ()):
                self._joints_along[name].append(interface.joint)
        self._joints = list(beam_column_joints(model, self._runs, self._ends))
        self._bypassed = bypassed_loads(building.screening.building)
        self._given = given_loads(building.screening.building)
        self.walls = Walls(meshed, self._runs)

    def judged(self, case: Case, pushover: Pushover, target: float) -> Case:
        """With each part's worst up to the ``target`` step, and the margin of the first to fail."""
        steps = np.union1d(pushover.curve.step, [target])
        to_the_target = int(np.searchsorted(steps, target)) + 1
        factors = None
        if case.ratio is not None:
            factors = np.interp(
                steps, pushover.curve.step, np.fmax.accumulate(case.curve["factor"])
            )
            if case.meets_spectrum:
                factors[to_the_target - 1] = 1.0
        history = History(self._meshed, self._ends, [pushover.state_at(step) for step in steps])
        followed = [part for part in self._follow(history) if self._counts(part.place)]
        checks = [part.check(to_the_target, factors) for part in followed]
        # Short of the target displacement, a member can fail its check but not pass it.
        meets = all_of([*map(outcome_of_a_check, checks), case.meets_spectrum or None])
        first = None if factors is None else _first_failure(followed, factors)
        if factors is not None and first and first.factor < 1:
            # A load that is assumed can lower a pass's margin, but shows no failure.
            first = _first_failure((part.as_analysed() for part in followed), factors)
        return replace(
            case,
            member_checks=worst_checks(checks),
            meets_member_checks=meets,
            members_margin=first.factor if first else case.ratio,
            members_first_failure=first,
        )

    def _counts(self, place: Place) -> bool:
        return not self._meshed.floors or (place.storey or 0) <= self._meshed.roof

    def _follow(self, history: History) -> Iterator[_Followed]:
        for member in self._runs.members:
            if member.chain and member.line.section in self._sections:
                yield from self._follow_member(history, member)
        for wall, demand in self.walls.demands(history):
            followed = self._against_its_capacity(wall.places[0], WALL, wall.section, demand)
            yield from (followed._replace(place=place) for place in wall.places)
        for joint in self._joints:
            shear, compression = joint.demand(history)
            capacity = JointCapacity(joint.joint, axial=compression, confidence=self._confidence)
            yield _Followed(
                place=joint.place,
                kind=BEAM_COLUMN_JOINT,
                uses={SHEAR: _Use.of(shear, np.maximum(capacity.crushing, _LEAST_CAPACITY))},
                sheet=capacity.sheet,
                hoops=_Use.of(shear, capacity.by_its_hoops),
            )

    def _follow_member(self, history: History, member: MemberInFrame) -> Iterator[_Followed]:
        assert member.chain
        line = member.line
        section = self._sections[line.section]
        if not line.upright:
            section = replace(section, lap=None)  # a lap is at a column's foot
        run = self._runs.of(member)
        bearing = bearing_on(self._meshed.context.model, member, self._joints_along[line.name])
        distances = np.array(member.chain.sections)
        by_statics = self._follow_statics(history, member, section, bearing)
        if bearing.stiff_at(distances).all():
            # Short of its capacity, that shows nothing of the beam in an earthquake.
            yield from (beam for beam in by_statics if beam.uses[SHEAR].ratio.max() > 1)
            return

        def against(demand: Demand) -> _Followed:
            return self._against_its_capacity(line.place, COLUMN_OR_BEAM, section, demand)

        def with_added(shears: Figures = 0.0, moment: float = 0.0) -> _Followed:
            ends = member_demands(history, member, run, section, bearing, shears, moment)
            if len(ends) == 1:
                return against(ends[0])
            return against(at_the_worse_end(ends, [against(end).uses[SHEAR].ratio for end in ends]))

        if load := self._bypassed.get(line.place):
            faces = member.free_span()
            one_way = load.shears(distances, one_way=True), load.end_moment(faces, one_way=True)
            yield with_added(load.shears(distances), load.end_moment(faces))._replace(
                analysed_shear=with_added().uses[SHEAR],
                one_way_shear=with_added(*one_way).uses[SHEAR],
            )
        else:
            yield with_added()
        yield from by_statics

    def _follow_statics(
        self, history: History, member: MemberInFrame, section: CheckedSection, bearing: Bearing
    ) -> Iterator[_Followed]:
        """Whatever bears on a beam, its load still has to reach its faces."""
        place, faces = member.line.place, member.free_span()
        if place not in self._given or not (bearing.covered or bearing.stiff):
            return

        def under(shear: float) -> _Followed:
            demand = static_demand(history, member, self._runs.of(member), section, bearing, shear)
            return self._against_its_capacity(place, COLUMN_OR_BEAM, section, demand)

        given, load = self._given[place].face_shear(faces), self._bypassed.get(place)
        assumed, most = (
            load.face_shear(faces, one_way=one_way) if load else 0.0 for one_way in (False, True)
        )
        if given + max(assumed, most) > 0:
            yield under(given + assumed)._replace(
                analysed_shear=under(0.0 if bearing.may_share_gravity else given).uses[SHEAR],
                one_way_shear=under(given + most).uses[SHEAR],
                is_shared=bearing.may_share_gravity,
            )

    def _against_its_capacity(
        self, place: Place, kind: str, section: CheckedSection, demand: Demand
    ) -> _Followed:
        capacity = MemberCapacity(
            section, span=demand.span, axial=demand.compression, confidence=self._confidence
        )
        rotation = capacity.rotation(self._limit_state)
        shear = capacity.shear(
            demand.rotation, demand.local_span, demand.counted_share, is_loaded=demand.is_loaded
        )
        uses = {
            CHORD_ROTATION: _Use.of(demand.rotation, rotation),
            SHEAR: _Use.of(demand.shear, np.maximum(shear, _LEAST_CAPACITY)),
        }
        return _Followed(place=place, kind=kind, uses=uses, sheet=capacity.sheet)


def outcome_of_a_check(check: MemberCheck) -> Check:
    """None where it fails only by a load that is assumed."""
    if check.utilisation <= 1:
        return True
    analysed = check.analysed_utilisation
    return None if analysed is not None and analysed <= 1 else False


def _first_failure(followed: Iterable[_Followed], factors: Floats) -> MemberFailure | None:
    failures = (
        MemberFailure(place=part.place, mode=mode, factor=_factor_at_failure(use.ratio, factors))
        for part in followed
        for mode, use in part.uses.items()
        if use.ratio.max() > 1
    )
    # Rounded, so that round-off does not choose among mirror images.
    return min(failures, key=lambda failure: round(failure.factor, 6), default=None)


def _factor_at_failure(ratios: Floats, factors: Floats) -> float:
    """Where some ratios first pass one; 0 if they do under gravity."""
    beyond = int(np.argmax(ratios > 1))
    around = slice(max(beyond - 1, 0), beyond + 1)
    return float(np.interp(1.0, ratios[around], factors[around]))


def worst_checks(checks: Iterable[MemberCheck]) -> list[MemberCheck]:
    """Each part's worst, the worst first."""
    worst: dict[tuple[Place, str], MemberCheck] = {}
    for check in sorted(checks, key=lambda check: -round(check.utilisation, 6)):
        kept = worst.setdefault((check.place, check.kind), check)
        analysed = check.analysed_utilisation
        if analysed is None and kept.analysed_utilisation is not None:
            analysed = check.utilisation
        elif kept.analysed_utilisation is None:
            analysed = None
        worst[check.place, check.kind] = replace(
            kept,
            hoops_utilisation=_larger(kept.hoops_utilisation, check.hoops_utilisation),
            analysed_utilisation=_larger(kept.analysed_utilisation, analysed),
            one_way_utilisation=_larger(kept.one_way_utilisation, check.one_way_utilisation),
        )
    return list(worst.values())


def _larger(one: float | None, other: float | None) -> float | None:
    return max((figure for figure in (one, other) if figure is not None), default=None)


def least_members_margin(cases: Iterable[Case]) -> Case | None:
    """The case that has it; None if none has one."""
    with_one = (case for case in cases if case.members_margin is not None)
    return min(with_one, key=lambda case: round(case.members_margin or 0.0, 6), default=None)
