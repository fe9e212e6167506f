"""The states of a building that are assessed, and the verdict on each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ..description.model import Model
from ..description.standards.standard import TIME_HISTORIES
from ..elements.remarks import Remark, any_obstacle
from ..laws.joints import is_rigid
from ..screening.judgement import (
    AS_BUILT,
    RETROFITTED,
    RIGID_JOINTS,
    VERDICTS,
    all_of,
    built_states,
)
from ..screening.screen import SCREENING_CAVEAT
from ..simulation.stages.motions import can_be_fitted
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .building import BuildingUnderGravity
from .checks.check import Evidence, findings_on, margin_of, outcome_of
from .checks.coverage import unchecked_by
from .history_check import judge
from .penthouse import penthouse_verdict
from .pushovers.cases import (
    concluded,
    directions_by_task,
    directions_of,
    governing,
    push_cases,
)
from .qualifications import (
    checks_left_out,
    conditions,
    damage_remarks,
    held_down,
    outside_slip,
)
from .results import (
    FORMAT,
    AssessmentResult,
    Case,
    CheckVerdict,
    HistoryCheck,
    JointCost,
    Verdict,
    least_index,
)
from .setbacks import other_setbacks, ratio_setbacks
from .shields import shields
from .time_histories import Earthquake, Response, earthquakes_of, motions_of, time_history

OnCase = Callable[[int, int], object]


def states_of(model: Model) -> dict[str, Model]:
    """As built; retrofitted, if there is a retrofit; and so with rigid joints, if it has others."""
    states = built_states(model)
    used = {interface.joint for interface in model.interfaces.values()}
    used = used.union(*(retrofit.joint_names() for retrofit in model.retrofits))
    real = [name for name in used if len(states) > 1 and not is_rigid(model, name)]
    if real:
        tables = model.to_dict()
        for name in real:
            tables["joints"][name]["rigid"] = True
        states[RIGID_JOINTS] = Model(**tables)
    return states


def assess(model: Model, on_case: OnCase | None = None) -> dict[str, Any]:
    """Assess a model in memory, on one core, and return the contents of ``assessment.json``.

    ``on_case`` is told how many directions and time histories are done, and the total.
    """

    def after_each(done: int, total: int) -> None:
        if on_case and done:
            on_case(done, total)

    return Assessor(model).run(after_each).to_dict()


class Assessor:
    """The work of an assessment, in this process. Making one refuses bad input.

    With ``last_only``, it leaves out the states that are only there to compare with.
    """

    def __init__(self, model: Model, *, last_only: bool = False) -> None:
        self.model = model
        self.states = dict([built_states(model).popitem()]) if last_only else states_of(model)
        self.motions = motions_of(model)
        self.buildings = {
            state: BuildingUnderGravity(variant)
            for state, variant in self.states.items()
            if state != RIGID_JOINTS
        }
        *_, self.last_state = self.buildings
        self.settings = self.buildings[self.last_state].settings

    def run(self, on_case: OnCase | None = None) -> AssessmentResult:
        """The pushovers come first, since they say which states need time histories."""
        tell = on_case or (lambda done, total: None)
        cases = self._push(tell)
        return self._result(cases, self._shake(cases, tell))

    def run_pushovers(self, wanted: Sequence[tuple[str, list[str]]]) -> Iterator[Case]:
        """The case of each state along each of its named directions, in any order."""

        @cache
        def building(state: str) -> BuildingUnderGravity:
            return self.buildings.get(state) or BuildingUnderGravity(self.states[state])

        for state, directions in wanted:
            yield from (pushed.case for pushed in push_cases(building(state), state, directions))

    def run_time_histories(
        self, wanted: Sequence[tuple[str, Earthquake]]
    ) -> Iterator[tuple[int, Response]]:
        """The response of each state to its earthquake, with their number, in any order."""

        @cache
        def building(state: str, mass_shift: complex) -> BuildingUnderGravity:
            return BuildingUnderGravity(self.states[state], mass_shift)

        for number, (state, earthquake) in enumerate(wanted):
            yield number, time_history(building(state, earthquake.mass_shift), earthquake)

    def _building_like(self, state: str) -> BuildingUnderGravity:
        """Rigid joints leave the layout as it is."""
        return self.buildings.get(state, self.buildings[self.last_state])

    def _push(self, tell: OnCase) -> dict[str, list[Case]]:
        """The cases of each state."""
        directions = list(directions_of(self.model))
        total = len(self.states) * len(directions) + len(self.motions)
        tell(0, total)
        tasks = [
            (state, together)
            for state in self.states
            for together in directions_by_task(self._building_like(state))
        ]
        pushed: dict[tuple[str, str], Case] = {}
        for case in self.run_pushovers(tasks):
            pushed[case.state, case.direction] = case
            tell(len(pushed), total)
        cases = {}
        for state in self.states:
            in_order = [pushed[state, direction] for direction in directions]
            cases[state] = list(concluded(self._building_like(state), in_order))
        return cases

    def _shake(self, cases: Mapping[str, list[Case]], tell: OnCase) -> dict[str, HistoryCheck]:
        """The time histories of the last state, and of any other that has not failed."""
        states = [
            state
            for state in self.buildings
            if state == self.last_state or all_of(case.passes for case in cases[state]) is not False
        ]
        tasks = [
            (state, earthquake)
            for state in states
            for earthquake in earthquakes_of(self.model, self.motions, cases[state])
        ]
        pushed = sum(map(len, cases.values()))
        responses: dict[int, Response] = {}
        for number, response in self.run_time_histories(tasks):
            responses[number] = response
            tell(pushed + len(responses), pushed + len(tasks))
        runs: dict[str, list[tuple[Earthquake, Response]]] = {}
        for number, (state, earthquake) in enumerate(tasks):
            runs.setdefault(state, []).append((earthquake, responses[number]))
        return {
            state: judge(self.buildings[state], cases[state], self.motions, runs[state])
            for state in runs
        }

    def _result(
        self, cases: Mapping[str, list[Case]], histories: dict[str, HistoryCheck]
    ) -> AssessmentResult:
        settings = self.settings
        real_cases = [case for state in self.buildings for case in cases[state]]
        rigid_cases = cases.get(RIGID_JOINTS, [])
        screenings = {state: building.screening for state, building in self.buildings.items()}
        all_notes = [building.run.meshed.notes for building in self.buildings.values()]
        all_notes += [screening.notes for screening in screenings.values()]

        warnings: list[str] = list(held_down(real_cases))
        if not settings.spectrum and settings.index_counts and not self.motions:
            warnings.append(
                Remark("There is no assessment.spectrum, so the verdict rests on Is alone.")
            )
        warnings += [text for notes in all_notes for text in notes.warnings]
        if settings.index_counts:  # else no verdict rests on the screening's strength
            for state, screening in screenings.items():
                warnings += screening.overstatements(state)
        assumptions = [text for notes in all_notes for text in notes.assumptions]
        gammas = [case.gamma for case in real_cases if case.gamma is not None]
        return AssessmentResult(
            format=FORMAT,
            title=self.model.title,
            method=settings.chosen_method,
            gamma=min(gammas, default=None),
            Iso=BASIC_DEMAND_INDEX * settings.demand_index,
            least_CT_SD=LEAST_STRENGTH_INDEX * settings.demand_index,
            index_counts=settings.index_counts,
            verdict=self._verdicts(cases, histories),
            conditions=list(conditions(self.buildings[self.last_state])),
            cases=real_cases,
            rigid_joints=rigid_cases,
            joint_cost=list(_joint_costs(cases[self.last_state], rigid_cases)),
            screening={state: screened.reported_storeys for state, screened in screenings.items()},
            limit_state=settings.checked_limit_state,
            time_histories=histories,
            warnings=list(dict.fromkeys(warnings)),
            assumptions=[SCREENING_CAVEAT, *dict.fromkeys(assumptions)],
        )

    def _verdicts(
        self, cases: Mapping[str, list[Case]], histories: Mapping[str, HistoryCheck]
    ) -> dict[str, Verdict]:
        verdicts = {
            state: self._verdict(state, cases[state], histories.get(state)) for state in cases
        }
        if AS_BUILT in verdicts and RETROFITTED in verdicts:
            screening = self.buildings[RETROFITTED].screening
            verdicts[RETROFITTED].qualifications.extend(
                [
                    *ratio_setbacks(cases[AS_BUILT], cases[RETROFITTED]),
                    *screening.setbacks(self.buildings[AS_BUILT].screening),
                    *other_setbacks(verdicts[AS_BUILT], verdicts[RETROFITTED]),
                ]
            )
        return verdicts

    def _verdict(self, state: str, cases: list[Case], histories: HistoryCheck | None) -> Verdict:
        evidence = Evidence(
            building=self._building_like(state),
            cases=cases,
            histories=histories,
            settled=bool(histories and histories.stands_in_for_spectrum and histories.passes),
        )
        findings = findings_on(evidence)
        unchecked = unchecked_by(evidence, findings)
        passes = outcome_of(findings, self.settings)
        if passes and any(way.blocks for way in unchecked):
            passes = None
        doubts = [*evidence.building.qualifications, *evidence.building.demand_qualifications]
        remarks = [remark for finding in findings.values() for remark in finding.remarks]
        remarks += damage_remarks(cases, histories)
        if passes is not False and state != RIGID_JOINTS:
            remarks += shields(evidence.building, cases)
        remarks += checks_left_out(self.settings, findings)

        worst = governing(cases)
        storeys = [storey for case in cases for storey in case.storeys]
        weakest = least_index(storeys)
        least_strength = LEAST_STRENGTH_INDEX * self.settings.demand_index
        building = self.buildings.get(state)
        penthouse_uses = (histories.penthouse_uses if histories else None) or []
        return Verdict(
            verdict=VERDICTS[passes],
            margin=margin_of(findings, self.settings),
            checks={
                name: CheckVerdict(
                    verdict=VERDICTS[finding.passes],
                    margin=finding.margin,
                    governs=finding.governs,
                    counts=self.settings.counts(name),
                )
                for name, finding in findings.items()
            },
            unchecked=unchecked,
            ratio=_least(case.ratio for case in cases),
            shown_ratio=_least(case.shown_ratio for case in cases),
            direction=worst.direction,
            limit=worst.limit,
            Is=weakest.Is if weakest else None,
            Is_is_a_lower_bound=weakest.lower_bound if weakest else None,
            lacks_least_strength=any(
                storey.passes is False and least_strength > storey.CT_SD for storey in storeys
            ),
            qualifications=[*doubts, *remarks],
            needs_time_histories=passes is None and _motions_would_settle(evidence),
            penthouse=penthouse_verdict(building, penthouse_uses) if building else None,
            outside_slip_mm=outside_slip(cases, histories),
        )


def _motions_would_settle(evidence: Evidence) -> bool:
    """Whether all that keeps a state from passing is the want of fitted motions."""
    spectrum = evidence.settings.spectrum
    if evidence.settled or not (spectrum and can_be_fitted(spectrum)):
        return False
    if evidence.settings.checks == [TIME_HISTORIES]:
        building = evidence.building
        return not any_obstacle([*building.qualifications, *building.demand_qualifications])
    findings = findings_on(replace(evidence, settled=True))
    return bool(outcome_of(findings, evidence.settings))


def _least(ratios: Iterable[float | None]) -> float | None:
    """None if any is."""
    return min(ratios, key=lambda ratio: -1.0 if ratio is None else ratio)


def _joint_costs(real_cases: Sequence[Case], rigid_cases: Sequence[Case]) -> Iterator[JointCost]:
    for axis in dict.fromkeys(case.axis for case in rigid_cases):
        real = [case for case in real_cases if case.axis == axis]
        rigid = [case for case in rigid_cases if case.axis == axis]
        yield JointCost(
            axis=axis,
            ratio=_least(case.ratio for case in real),
            rigid_ratio=_least(case.ratio for case in rigid),
            peak_base_shear_kN=min(case.peak_base_shear_kN for case in real),
            rigid_peak_base_shear_kN=min(case.peak_base_shear_kN for case in rigid),
        )
