"""An assessment's analyses on workers, each kept as soon as it is done."""

import contextlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from ...assessment.analyses import Analysis, Push, PushPastTheLimit, Shake
from ...assessment.assessor import Answers, Assessor
from ...assessment.building import BuildingUnderGravity
from ...assessment.pushovers.cases import push_cases
from ...assessment.pushovers.diagrams import diagrams_of
from ...assessment.results import Failure
from ...assessment.time_histories import Response
from ...description.model import Model
from ...screening.judgement import AS_BUILT
from ..results.folder import OutputFolder
from ..results.report_data.encoding import decoded, encoded
from ..results.report_data.gathering import PushRecord
from .cases import Outcome
from .jobs import Job, Solver
from .journal import add_to_journal, digest_of, read_journal
from .provenance import law_source, laws_named
from .under_way import Tally, tallies
from .workers import solve_all, worker_count

JOURNAL = "analyses.jsonl"
_WORTH_A_PROCESS = 1500  # unknowns, for a pushover
_ANSWERS: dict[type[Analysis], Any] = {
    Push: list[PushRecord],
    PushPastTheLimit: list[list[Failure]],
    Shake: Response,
}


class AnalysisJournal:
    """The finished analyses in a folder, each under a digest of all that it depends on."""

    def __init__(self, folder: OutputFolder, tell: Callable[[str], object]) -> None:
        self._folder = folder
        self._entries = read_journal(folder, JOURNAL, tell)

    def answer(self, key: str, analysis: Analysis) -> Any:
        """None if there is none, or if it is damaged."""
        with contextlib.suppress(ValueError, LookupError, TypeError):
            return decoded(_ANSWERS[type(analysis)], self._entries[key]["answer"])
        return None

    def add(self, key: str, answer: Any) -> None:
        add_to_journal(self._folder, JOURNAL, key, {"answer": encoded(answer)})

    def close(self) -> None:
        """It goes with the next result that is saved."""
        self._folder.stop_growing(JOURNAL)


class ParallelAssessor(Assessor):
    """It also keeps each pushover's tables and diagrams."""

    def __init__(self, model: Model, workers: int | None) -> None:
        super().__init__(model)
        self.records: dict[tuple[str, str], PushRecord] = {}
        self.journal: AnalysisJournal | None = None
        self.cluster: Solver | None = None
        """Where the time histories run, if not here."""
        self._workers = workers
        self._tables = {state: _as_analysed(variant) for state, variant in self.states.items()}
        named = laws_named(self._tables[self.last_state])
        self._laws = {name: law_source(name) for name in named}
        self._running: dict[int, Tally] = {}

    def under_way(self, most: int) -> float:
        """The sum of the shares that are done of the next time histories, for any thread to ask."""
        return sum(tally.share for tally in list(self._running.values())[:most])

    def solve(self, analyses: Sequence[Analysis]) -> Answers:
        with contextlib.closing(self._resumed_or_solved(analyses)) as answers:
            for number, answer in answers:
                if isinstance(analyses[number], Push):
                    self.records |= {(one.case.state, one.case.direction): one for one in answer}
                    yield number, [record.case for record in answer]
                else:
                    yield number, answer

    def _resumed_or_solved(self, analyses: Sequence[Analysis]) -> Answers:
        keys = [digest_of(self._laws, self._tables[one.state], _identity(one)) for one in analyses]
        waiting = {}
        for number, analysis in enumerate(analyses):
            answer = self.journal.answer(keys[number], analysis) if self.journal else None
            if answer is None:
                waiting[number] = analysis
            else:
                yield number, answer
        are_shakes = any(isinstance(analysis, Shake) for analysis in waiting.values())
        solving = self._shaken(waiting) if are_shakes else self._pushed(waiting)
        with contextlib.closing(solving):
            for number, answer in solving:
                if self.journal:
                    self.journal.add(keys[number], answer)
                yield number, answer

    def _pushed(self, analyses: Mapping[int, Analysis]) -> Answers:
        last = self.buildings[self.last_state]
        last.start()  # which also compiles nearly every kernel, before the workers all would
        is_large = last.run.stages.unknowns > _WORTH_A_PROCESS
        longest_first = dict(sorted(analyses.items(), key=lambda item: item[1].state == AS_BUILT))
        local = self._local(len(analyses)) if self._workers or is_large else None
        return self._solved(longest_first, local)

    def _shaken(self, analyses: Mapping[int, Any]) -> Answers:
        if self.cluster:
            yield from self._solved(analyses, self.cluster)
            return
        with tallies(len(analyses)) as each:
            self._running = dict(zip(analyses, each, strict=True))
            tallied = {n: replace(shake, on_step=self._running[n]) for n, shake in analyses.items()}
            with contextlib.closing(self._solved(tallied, self._local(len(tallied)))) as answers:
                for number, answer in answers:
                    del self._running[number]
                    yield number, answer

    def _local(self, jobs: int) -> Solver | None:
        """None where this process would do as well."""
        count = min(self._workers or worker_count(), jobs)
        return partial(solve_all, workers=count, compiled=True) if count > 1 else None

    def _solved(self, analyses: Mapping[int, Analysis], solver: Solver | None) -> Answers:
        """One that a worker fails at is run here, where its error can be seen."""
        waiting = dict(analyses)
        if solver:
            jobs = [
                Job(str(number), self._tables[one.state], self._laws, task=partial(_answer, one))
                for number, one in analyses.items()
            ]
            with contextlib.closing(solver(jobs)) as outcomes:
                for key, outcome in outcomes:
                    if type(outcome) is not Outcome:  # which would only say that it failed
                        del waiting[int(key)]
                        yield int(key), outcome
        try:
            for number, analysis in waiting.items():
                yield number, _answer(analysis, self._tables[analysis.state])
        finally:
            _building.cache_clear()  # a plug-in law of the same name may be another by next time


def _as_analysed(model: Model) -> dict[str, Any]:
    """Without what changes no analysis, so that another ``--motions`` resumes too."""
    tables = model.replace({"study": None}).to_dict()
    tables.pop("warnings", None)
    tables.get("assessment", {}).pop("motions", None)
    return tables


def _identity(analysis: Analysis) -> list[object]:
    """What tells it from the others of its state."""
    match analysis:
        case Shake():
            motion = analysis.earthquake.motion.model_dump_json()
            particulars: object = [motion, repr(analysis.mass_shift)]
        case PushPastTheLimit():
            particulars = [case.direction for case in analysis.cases]
        case Push():
            particulars = analysis.directions
    return [type(analysis).__name__, analysis.state, particulars]


def _answer(analysis: Analysis, tables: dict[str, Any]) -> Any:
    if isinstance(analysis, Shake):  # a building of its own, since a cluster's workers have threads
        return analysis.run(BuildingUnderGravity(Model(**tables), analysis.mass_shift))
    building = _building(json.dumps(tables))
    if not isinstance(analysis, Push):
        return analysis.run(building)
    return [
        PushRecord(pushed.case, pushed.pushover.run.tables(), diagrams_of(pushed))
        for pushed in push_cases(building, analysis.state, analysis.directions)
    ]


@lru_cache(maxsize=1)
def _building(tables: str) -> BuildingUnderGravity:
    """The next pushover is most often on the same building."""
    return BuildingUnderGravity(Model(**json.loads(tables)))
