"""The work of an assessment, in the order in which it decides the verdict."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache
from typing import Any

from ..description.model import Model
from ..laws.joints import is_rigid
from ..screening.judgement import RIGID_JOINTS, all_of, built_states
from ..standards.eurocode8 import MEAN_FROM
from .analyses import Analysis, Push, PushPastTheLimit, Shake
from .building import BuildingUnderGravity
from .checks.check import Evidence
from .checks.history_rule import FEWEST_MOTIONS, judge
from .checks.settling import settled_by
from .pushovers.cases import directions_by_task, directions_of
from .pushovers.past_the_limit import hides_failures
from .results import AssessmentResult, Case, HistoryCheck, Stage
from .summary import summary_of
from .time_histories import Earthquake, Response, earthquakes_of, motions_of
from .verdict import concluded, verdict_on

OnCase = Callable[[int, int], object]
Answers = Generator[tuple[int, Any], None, None]
"""What each of some analyses finds, with its number among them, in any order."""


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

    ``on_case`` is told how many directions and time histories are done, and the total. That total
    changes once the pushovers have shown what more is needed.
    """

    def after_each(done: int, total: int) -> None:
        if on_case and done:
            on_case(done, total)

    return Assessor(model).run(after_each).to_dict()


def one_count(on_case: OnCase | None) -> OnCase:
    """Takes the count of each stage in turn, which starts at 0, and tells their sum."""
    before = so_far = 0

    def tell(done: int, total: int) -> None:
        nonlocal before, so_far
        if not done:
            before = so_far
        so_far = before + done
        if on_case and (done or not before):
            on_case(so_far, before + total)

    return tell


class Assessor:
    """An assessment in this process, a `Stage` at a time. Making one refuses bad input.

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
        self.pending = [Stage.PUSHOVERS]
        """The stages that are known to be needed, the next first."""
        self._cases: dict[str, dict[str, Case]] = {}
        self._histories: dict[str, HistoryCheck] = {}
        self._to_shake: list[str] = []

    def run(self, on_case: OnCase | None = None, *, details: bool = True) -> AssessmentResult:
        """Do all that is pending, with one count over the stages."""
        tell = one_count(on_case)
        while self.pending and (details or self.pending[0] != Stage.DETAILS):
            self.advance(tell)
        return self.result()

    def advance(self, tell: OnCase) -> None:
        """Do the next stage. ``tell`` is told how many of its analyses are done, and the total."""
        work = {
            Stage.PUSHOVERS: self._push,
            Stage.TIME_HISTORIES: self._shake,
            Stage.DETAILS: self._add_details,
        }
        work[self.pending[0]](tell)
        del self.pending[0]

    def result(self) -> AssessmentResult:
        """As things stand, once the pushovers are done."""
        evidence = {state: self._evidence(state) for state in self.states if state in self._cases}
        return summary_of(self.model.title, evidence, self.pending)

    def solve(self, analyses: Sequence[Analysis]) -> Answers:
        """Closing it drops those that are not done."""

        @cache
        def building(state: str, mass_shift: complex) -> BuildingUnderGravity:
            if state in self.buildings and not mass_shift:
                return self.buildings[state]
            return BuildingUnderGravity(self.states[state], mass_shift)

        for number, analysis in enumerate(analyses):
            yield number, analysis.run(building(analysis.state, analysis.mass_shift))

    def _building_like(self, state: str) -> BuildingUnderGravity:
        """Rigid joints leave the layout as it is."""
        return self.buildings.get(state, self.buildings[self.last_state])

    def _cases_of(self, state: str) -> list[Case]:
        return [self._cases[state][direction] for direction in directions_of(self.model)]

    def _evidence(self, state: str) -> Evidence:
        histories = self._histories.get(state)
        evidence = Evidence(
            building=self._building_like(state),
            cases=self._cases_of(state),
            histories=histories,
            settled=bool(histories and histories.stands_in_for_spectrum and histories.passes),
            awaits_motions=bool(self.motions) and state in self._to_shake and not histories,
        )
        return replace(evidence, cases=list(concluded(evidence)))

    def _pushes(self, state: str) -> list[Push]:
        together = directions_by_task(self._building_like(state))
        return [Push(state, directions) for directions in together]

    def _keep(self, cases: Sequence[Case]) -> None:
        for case in cases:
            self._cases.setdefault(case.state, {})[case.direction] = case

    def _push(self, tell: OnCase) -> None:
        """The states that were or will be built. They say what else is needed."""
        pushes = [push for state in self.buildings for push in self._pushes(state)]
        done, total = 0, sum(len(push.directions) for push in pushes)
        tell(done, total)
        with closing(self.solve(pushes)) as answers:
            for _, cases in answers:
                self._keep(cases)
                done += len(cases)
                tell(done, total)
        self._to_shake = [state for state in self.buildings if self._needs_shaking(state)]
        if self._to_shake:
            self.pending.append(Stage.TIME_HISTORIES)
        if self._details():
            self.pending.append(Stage.DETAILS)

    def _needs_shaking(self, state: str) -> bool:
        """Motions that are given shake the last state, and any other that has not failed."""
        evidence = self._evidence(state)
        if not self.settings.gives_motions:
            return verdict_on(evidence).needs_time_histories
        has_failed = all_of(case.passes for case in evidence.cases) is False
        return bool(self.motions) and (state == self.last_state or not has_failed)

    def _shake(self, tell: OnCase) -> None:
        if self.motions:
            self._shake_as_given(tell)
            return
        done = 0
        for later, state in reversed(list(enumerate(self._to_shake))):
            self._histories[state] = self._settle(state, tell, done, FEWEST_MOTIONS * later)
            done += len(self._histories[state].motions)

    def _shake_as_given(self, tell: OnCase) -> None:
        shakes = [
            Shake(state, earthquake)
            for state in self._to_shake
            for earthquake in earthquakes_of(self.model, self.motions, self._cases_of(state))
        ]
        responses: dict[int, Response] = {}
        tell(0, len(shakes))
        with closing(self.solve(shakes)) as answers:
            for number, response in answers:
                responses[number] = response
                tell(len(responses), len(shakes))
        for state in self._to_shake:
            runs = [(s.earthquake, responses[n]) for n, s in enumerate(shakes) if s.state == state]
            cases = self._cases_of(state)
            self._histories[state] = judge(self.buildings[state], cases, self.motions, runs)

    def _settle(self, state: str, tell: OnCase, before: int, after: int) -> HistoryCheck:
        """Shake a state until its outcome is certain, with so many histories before and after it.

        The motions are judged in their own order, so that the workers cannot change the outcome.
        """
        cases = self._cases_of(state)
        earthquakes = list(earthquakes_of(self.model, motions_of(self.model, MEAN_FROM), cases))
        responses: dict[int, Response] = {}
        runs: list[tuple[Earthquake, Response]] = []
        tell(before, before + FEWEST_MOTIONS + after)
        with closing(self.solve([Shake(state, one) for one in earthquakes])) as answers:
            for number, response in answers:
                responses[number] = response
                while len(runs) in responses:
                    runs.append((earthquakes[len(runs)], responses[len(runs)]))
                    if check := settled_by(self.buildings[state], cases, runs):
                        tell(before + len(runs), before + len(runs) + after)
                        return check
                wanted = FEWEST_MOTIONS if len(runs) < FEWEST_MOTIONS else MEAN_FROM
                done = sum(finished < wanted for finished in responses)
                tell(before + done, before + wanted + after)
        raise AssertionError("seven motions always make a check")

    def _details(self) -> list[Push | PushPastTheLimit]:
        """The analyses that decide nothing."""
        details: list[Push | PushPastTheLimit] = []
        if RIGID_JOINTS in self.states:
            details += self._pushes(RIGID_JOINTS)
        for state in reversed(self.buildings):
            for push in self._pushes(state):
                cases = (self._cases[state][direction] for direction in push.directions)
                if cut_short := list(filter(hides_failures, cases)):
                    details.append(PushPastTheLimit(state, cut_short))
        return details

    def _add_details(self, tell: OnCase) -> None:
        details = self._details()
        tell(0, len(details))
        with closing(self.solve(details)) as answers:
            for done, (number, answer) in enumerate(answers, 1):
                analysis = details[number]
                if isinstance(analysis, PushPastTheLimit):
                    listed = zip(analysis.cases, answer, strict=True)
                    self._keep([replace(case, failures=failures) for case, failures in listed])
                else:
                    self._keep(answer)
                tell(done, len(details))
