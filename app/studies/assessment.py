"""Assesses a model on every core, and writes its folder."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, cast

from ...assessment.building import BuildingUnderGravity
from ...assessment.pushovers.cases import push_cases
from ...assessment.pushovers.diagrams import diagrams_of
from ...assessment.results import AssessmentResult, Case
from ...assessment.time_histories import Earthquake, Response, time_history
from ...assessment.verdict import Assessor, OnCase
from ...building.plain import plain
from ...description.model import Model
from ...screening.judgement import RETROFITTED
from ..readers.model_file import as_toml
from ..report.drawings.style import sparing
from ..report.translation import Translator
from ..results.folder import OutputFolder
from ..results.report_data.gathering import PushRecord, assessment_contents
from ..results.report_data.reports import REPORT_FILES, report_files
from ..results.screening import SCREENING_TABLES, as_csv, as_json, screening_files
from ..results.spreadsheets import csv_lines
from ..results.tables import table_files
from .cases import Outcome
from .jobs import Job
from .provenance import law_source, laws_named
from .workers import solve_all, worker_count

_SUMMARY = "assessment.json"
ASSESSMENT_FILES = (
    _SUMMARY,
    *REPORT_FILES,
    "model.toml",
    *SCREENING_TABLES,
    "*-[xy]/*.csv",
    "*-[xy]/tables.xlsx",
)
_SIGNS = {"+": "plus", "-": "minus"}
_WORTH_A_PROCESS = 1500  # unknowns, for a pushover
Answer = TypeVar("Answer")
Task = Callable[[dict[str, Any]], Answer]


def run_assessment(
    model: Model,
    folder: str | PathLike[str],
    *,
    language: str = "en",
    workers: int | None = None,
    on_case: OnCase | None = None,
) -> dict[str, Any]:
    """Assess a model into a folder, and return the contents of ``assessment.json``.

    The report's ``language`` is "en" or "ja". Pushovers and time histories run on ``workers``
    processes, by default one a core, so a script must call this under
    ``if __name__ == "__main__":``. ``on_case`` is told how many are done, and the total. An
    earlier result in the folder stays until this one is whole.
    """
    return assess_into(model, Path(folder), language, workers, on_case).to_dict()


def assess_into(
    model: Model, folder: Path, language: str, workers: int | None, on_case: OnCase | None
) -> AssessmentResult:
    """The same, with a typed result."""
    say = Translator(language)
    assessor = ParallelAssessor(model, workers)
    with OutputFolder(folder, "assess", ASSESSMENT_FILES, model) as output:
        result = assessor.run(on_case)
        output.replace_all(assessment_files(assessor, result, say))
        if troubles := output.troubles():
            result.warnings.extend(troubles)
            output.write(_SUMMARY, as_json(result))
            result.warnings.extend(text for text in output.troubles() if text not in troubles)
    return result


def assessment_files(
    assessor: "ParallelAssessor", result: AssessmentResult, say: Translator
) -> dict[str, bytes]:
    """The contents of an assessment's folder, by name."""
    files = {"model.toml": as_toml(assessor.model).encode()}
    if any(result.screening.values()):
        files |= screening_files(result.screening)
    for record in assessor.records.values():
        files |= _files_of(record)
    with sparing("report.html", result.warnings):
        contents = assessment_contents(assessor, result, assessor.records)
        files.update(report_files(contents, say.language, result.warnings))
    return files | {_SUMMARY: as_json(result)}


class ParallelAssessor(Assessor):
    """It also keeps each pushover's tables and diagrams."""

    def __init__(self, model: Model, workers: int | None) -> None:
        super().__init__(model)
        self._workers = workers
        self.records: dict[tuple[str, str], PushRecord] = {}

    def run_pushovers(self, wanted: Sequence[tuple[str, list[str]]]) -> Iterator[Case]:
        last = self.buildings[self.last_state]
        last.start()  # which also compiles nearly every kernel, before the workers all would
        longest_first = sorted(wanted, key=lambda key: key[0] != RETROFITTED)
        tasks = [
            (state, partial(_pushover_records, state, directions))
            for state, directions in longest_first
        ]
        is_large = last.run.stages.unknowns > _WORTH_A_PROCESS
        for _, records in self._solve(tasks, in_parallel=bool(self._workers or is_large)):
            for record in records:
                self.records[record.case.state, record.case.direction] = record
                yield record.case

    def run_time_histories(
        self, wanted: Sequence[tuple[str, Earthquake]]
    ) -> Iterator[tuple[int, Response]]:
        tasks = [(state, partial(_shake, earthquake)) for state, earthquake in wanted]
        return self._solve(tasks, in_parallel=True)

    def _solve(
        self, tasks: Sequence[tuple[str, Task[Answer]]], *, in_parallel: bool
    ) -> Iterator[tuple[int, Answer]]:
        """A task that a worker fails at is run here, where its error can be seen."""
        tables = {s: model.replace({"study": None}).to_dict() for s, model in self.states.items()}
        waiting = dict(enumerate(tasks))
        count = min(self._workers or worker_count(), len(tasks))
        if in_parallel and count > 1:
            laws = {name: law_source(name) for name in laws_named(tables[self.last_state])}
            jobs = [Job(str(k), tables[s], laws, task=task) for k, (s, task) in waiting.items()]
            for key, outcome in solve_all(jobs, count, compiled=True):
                if type(outcome) is not Outcome:  # which would only say that it failed
                    del waiting[int(key)]
                    yield int(key), cast(Answer, outcome)
        try:
            for number, (state, task) in waiting.items():
                yield number, task(tables[state])
        finally:
            _building.cache_clear()  # a plug-in law of the same name may be another by next time


def _pushover_records(
    state: str, directions: list[str], tables: dict[str, Any]
) -> list[PushRecord]:
    return [
        PushRecord(pushed.case, pushed.pushover.run.tables(), diagrams_of(pushed))
        for pushed in push_cases(_building(json.dumps(tables), 0j), state, directions)
    ]


def _shake(earthquake: Earthquake, tables: dict[str, Any]) -> Response:
    return time_history(_building(json.dumps(tables), earthquake.mass_shift), earthquake)


@lru_cache(maxsize=1)
def _building(tables: str, mass_shift: complex) -> BuildingUnderGravity:
    """The next task is most often on the same building."""
    return BuildingUnderGravity(Model(**json.loads(tables)), mass_shift)


def _files_of(record: PushRecord) -> dict[str, bytes]:
    case = record.case
    sign = _SIGNS[case.direction[0]]
    folder = f"{case.state.replace('_', '-')}-{sign}-{case.axis}"
    columns = plain(case.curve).values()
    curve = csv_lines([list(case.curve), *zip(*columns, strict=True)]).encode()
    files = {"curve.csv": curve} | table_files(record.tables)
    if case.member_checks:
        files["member-checks.csv"] = as_csv(plain(case.member_checks))
    return {f"{folder}/{name}": contents for name, contents in files.items()}
