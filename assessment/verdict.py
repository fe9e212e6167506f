"""The states of a building that are assessed, and the verdict on each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from ..description.model import Model
from ..description.retrofits import BraceRetrofit, WallRetrofit, WingWallRetrofit
from ..laws.joints import is_rigid
from ..screening.judgement import (
    RIGID_JOINTS,
    VERDICTS,
    Check,
    all_of,
    built_states,
)
from ..screening.screen import SCREENING_CAVEAT
from ..simulation.stages.motions import can_be_fitted
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .building import BuildingUnderGravity
from .history_check import judge
from .penthouse import penthouse_verdict
from .pushovers.cases import (
    checks_of,
    concluded,
    directions_by_task,
    directions_of,
    governing,
    push_cases,
)
from .qualifications import (
    conditions,
    held_down,
    outside_slip,
    qualifications,
    suspected_input_errors,
)
from .results import FORMAT, AssessmentResult, Case, HistoryCheck, JointCost, Verdict, least_index
from .time_histories import Earthquake, Response, earthquakes_of, motions_of, time_history

OnCase = Callable[[int, int], object]


def states_of(model: Model) -> dict[str, Model]:
    """As built; retrofitted, if there is a retrofit; and so with rigid joints, if it has others."""
    states = built_states(model)
    used = {interface.joint for interface in model.interfaces.values()} | {
        retrofit.joint_on(side)
        for retrofit in model.retrofits
        if isinstance(retrofit, BraceRetrofit | WallRetrofit | WingWallRetrofit)
        for side in ("top", "bottom", "left", "right")
    }
    if len(states) > 1 and (real := [name for name in used if not is_rigid(model, name)]):
        tables = model.to_dict()
        for name in real:
            tables["joints"][name]["rigid"] = True
        states[RIGID_JOINTS] = Model(**tables)
    return states


def assess(model: Model, on_case: OnCase | None = None) -> dict[str, Any]:
    """Assess a model in memory, on one core, and return the contents of ``assessment.json``.

    ``on_case`` is told how many directions and time histories are done, and the total.
    """
    told = on_case and (lambda done, total: done and on_case(done, total))
    return Assessor(model).run(told).to_dict()


class Assessor:
    """The work of an assessment, in this process. Making one refuses bad input.

    With ``last_only``, it leaves out the states that are only there to compare with.
    """

    def __init__(self, model: Model, *, last_only: bool = False) -> None:
        self.states = dict([built_states(model).popitem()]) if last_only else states_of(model)
        self.model, self.motions = model, motions_of(model)
        self.buildings = {
            s: BuildingUnderGravity(variant)
            for s, variant in self.states.items()
            if s != RIGID_JOINTS
        }
        *_, self.last_state = self.buildings
        self.settings = self.buildings[self.last_state].settings

    def run_pushovers(self, wanted: Sequence[tuple[str, list[str]]]) -> Iterator[Case]:
        """The case of each state along each of its directions, in any order."""
        building = cache(
            lambda state: self.buildings.get(state) or BuildingUnderGravity(self.states[state])
        )
        for state, directions in wanted:
            yield from (pushed.case for pushed in push_cases(building(state), state, directions))

    def _like(self, state: str) -> BuildingUnderGravity:
        """Rigid joints leave the layout as it is."""
        return self.buildings.get(state, self.buildings[self.last_state])

    def run_time_histories(
        self, wanted: Sequence[tuple[str, Earthquake]]
    ) -> Iterator[tuple[int, Response]]:
        """The response of each state to its earthquake, with their number, in any order."""
        building = cache(lambda state, shift: BuildingUnderGravity(self.states[state], shift))
        for number, (state, earthquake) in enumerate(wanted):
            yield number, time_history(building(state, earthquake.mass_shift), earthquake)

    def run(self, on_case: OnCase | None = None) -> AssessmentResult:
        """The pushovers come first, since they say which states need time histories."""
        tell = on_case or (lambda *_: None)
        pushovers = [(state, way) for state in self.states for way in directions_of(self.model)]
        found: dict[tuple[str, str], Case] = {}
        tell(0, len(pushovers) + len(self.motions))
        tasks = [(s, ways) for s in self.states for ways in directions_by_task(self._like(s))]
        for case in self.run_pushovers(tasks):
            found[case.state, case.direction] = case
            tell(len(found), len(pushovers) + len(self.motions))
        cases = {}
        for state in self.states:
            own = [found[key] for key in pushovers if key[0] == state]
            cases[state] = list(concluded(self._like(state), own))

        shaken = [
            (state, earthquake)
            for state in self.buildings
            if state == self.last_state or all_of(c.passes for c in cases[state]) is not False
            for earthquake in earthquakes_of(self.model, self.motions, cases[state])
        ]
        responses: dict[int, Response] = {}
        for number, response in self.run_time_histories(shaken):
            responses[number] = response
            tell(len(pushovers) + len(responses), len(pushovers) + len(shaken))
        histories = {}
        for state in dict(shaken):
            run = [(quake, responses[k]) for k, (s, quake) in enumerate(shaken) if s == state]
            histories[state] = judge(self.buildings[state], cases[state], self.motions, run)
        return self._result(cases, histories)

    def _result(
        self, cases: Mapping[str, list[Case]], histories: dict[str, HistoryCheck]
    ) -> AssessmentResult:
        settings, notes = self.settings, [each.run.meshed.notes for each in self.buildings.values()]
        screenings = {state: building.screening for state, building in self.buildings.items()}
        notes += (screening.notes for screening in screenings.values())
        warnings = [text for each in notes for text in each.warnings]
        if not settings.spectrum and settings.index_counts and not self.motions:
            warnings.insert(0, "There is no assessment.spectrum, so the verdict rests on Is alone.")
        own = [case for state in self.buildings for case in cases[state]]
        warnings[:0] = held_down(own)
        rigid = cases.get(RIGID_JOINTS, [])
        return AssessmentResult(
            FORMAT,
            self.model.title,
            settings.chosen_method,
            gamma=min((case.gamma for case in own if case.gamma is not None), default=None),
            Iso=BASIC_DEMAND_INDEX * settings.demand_index,
            least_CT_SD=LEAST_STRENGTH_INDEX * settings.demand_index,
            index_counts=settings.index_counts,
            verdict={
                state: self._verdict(state, cases[state], histories.get(state)) for state in cases
            },
            conditions=list(conditions(self.buildings[self.last_state])),
            cases=own,
            rigid_joints=rigid,
            joint_cost=list(_joint_costs(cases[self.last_state], rigid)),
            screening={state: screening.storeys for state, screening in screenings.items()},
            limit_state=settings.checked_limit_state,
            time_histories=histories,
            warnings=list(dict.fromkeys(warnings)),
            assumptions=[SCREENING_CAVEAT, *dict.fromkeys(t for n in notes for t in n.assumptions)],
        )

    def _verdict(self, state: str, cases: list[Case], histories: HistoryCheck | None) -> Verdict:
        settings, worst = self.settings, governing(cases)
        storeys = [storey for case in cases for storey in case.storeys]
        storey, least = least_index(storeys), LEAST_STRENGTH_INDEX * settings.demand_index
        settled = bool(histories and histories.stands_in_for_spectrum)
        suspect_input = list(suspected_input_errors(settings, cases))
        checks: list[Check] = [histories.passes] if histories else []
        checks += [None] * len(suspect_input)
        passes = all_of([*checks_of(settings, cases, settled=settled), *checks])
        can_fit = settings.spectrum and can_be_fitted(settings.spectrum)
        once_settled = all_of([*checks_of(settings, cases, settled=True), *checks])
        settles = can_fit and not settled and once_settled
        building, uses = self.buildings.get(state), histories and histories.penthouse_uses
        return Verdict(
            VERDICTS[passes],
            _least(case.ratio for case in cases),
            _least(case.shown_ratio for case in cases),
            worst.direction,
            worst.limit,
            Is=storey.Is if storey else None,
            Is_is_a_lower_bound=storey.lower_bound if storey else None,
            lacks_least_strength=any(s.passes is False and least > s.CT_SD for s in storeys),
            qualifications=[*suspect_input, *qualifications(settings, cases, histories)],
            needs_time_histories=passes is None and bool(settles),
            penthouse=penthouse_verdict(building, uses or []) if building else None,
            outside_slip_mm=outside_slip(cases, histories),
        )


def _least(ratios: Iterable[float | None]) -> float | None:
    """None if any is."""
    return min(ratios, key=lambda ratio: -1.0 if ratio is None else ratio)


def _joint_costs(real: Sequence[Case], rigid: Sequence[Case]) -> Iterator[JointCost]:
    for axis in dict.fromkeys(case.direction[1] for case in rigid):
        along = [[case for case in cases if case.direction[1] == axis] for cases in (real, rigid)]
        ratio, rigid_ratio = (_least(case.ratio for case in cases) for cases in along)
        peaks = (min(case.peak_base_shear_kN for case in cases) for cases in along)
        yield JointCost(axis, ratio, rigid_ratio, *peaks)
