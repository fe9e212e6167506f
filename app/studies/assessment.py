"""Assesses a model into a folder, a stage at a time, and takes up where an earlier run left off."""

import contextlib
import json
import warnings
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from ...assessment.assessor import OnCase, one_count
from ...assessment.results import AssessmentResult
from ...building.loads.demand_doubts import motions_left_out
from ...building.plain import plain
from ...description.model import Model
from ...screening.judgement import RIGID_JOINTS
from ..readers.model_file import as_toml
from ..report.drawings.style import sparing
from ..report.translation import Translator
from ..results.folder import OutputFolder
from ..results.report_data.gathering import PushRecord, assessment_contents
from ..results.report_data.reports import REPORT_FILES, report_files
from ..results.screening import SCREENING_TABLES, as_csv, as_json, screening_files
from ..results.spreadsheets import csv_lines
from ..results.tables import table_files
from .cluster import cluster
from .parallel_assessor import JOURNAL, AnalysisJournal, ParallelAssessor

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


def run_assessment(
    model: Model,
    folder: str | PathLike[str],
    *,
    language: str = "en",
    workers: int | None = None,
    scheduler: str | None = None,
    on_case: OnCase | None = None,
) -> dict[str, Any]:
    """Assess a model into a folder, and return the contents of ``assessment.json``.

    The report's ``language`` is "en" or "ja". Pushovers and time histories run on ``workers``
    processes, by default one a core, so a script must call this under
    ``if __name__ == "__main__":``. Time histories run on the Dask ``scheduler`` at that address,
    if one is given. ``on_case`` is told how many are done, and the total. The pushovers' result is
    saved first, and a second call resumes one that was interrupted.
    """
    run = AssessmentRun(model, Path(folder), Translator(language), workers)
    tell = one_count(on_case)
    with run.opened(scheduler, warnings.warn):
        while True:
            result = run.advance(tell)
            if not result.pending:
                return result.to_dict()


class AssessmentRun:
    """After each stage, the folder holds a whole result that says what is still to come."""

    def __init__(self, model: Model, folder: Path, say: Translator, workers: int | None) -> None:
        self.assessor = ParallelAssessor(model, workers)
        self._say = say
        self._output = OutputFolder(folder, "assess", (*ASSESSMENT_FILES, JOURNAL), model)

    @contextlib.contextmanager
    def opened(self, scheduler: str | None, tell: Callable[[str], object]) -> Iterator[None]:
        """A scheduler that does not answer is refused before the folder is touched."""
        remote = cluster(scheduler, tell) if scheduler else contextlib.nullcontext()
        with remote as self.assessor.cluster, self._output:
            self._journal = self.assessor.journal = AnalysisJournal(self._output, tell)
            yield

    def advance(self, tell: OnCase) -> AssessmentResult:
        """Do the next stage, and save the result as it then stands."""
        self.assessor.advance(tell)
        result = self.assessor.result()
        built = (verdict for state, verdict in result.verdict.items() if state != RIGID_JOINTS)
        # A verdict that waits for motions keeps its analyses for the run that will settle it.
        waits = any(verdict.needs_time_histories for verdict in built)
        if not (result.pending or waits or motions_left_out(self.assessor.model)):
            self._journal.close()
        output = self._output
        if result.pending and self._holds_a_complete_result():
            return result
        output.replace_all(assessment_files(self.assessor, result, self._say))
        if troubles := output.troubles():
            result.warnings.extend(troubles)
            output.write(_SUMMARY, as_json(result))
            result.warnings.extend(text for text in output.troubles() if text not in troubles)
        return result

    def _holds_a_complete_result(self) -> bool:
        """Of this very model. Part of a new one would be a loss."""
        files = self._output.files()
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
            is_the_same = files["model.toml"].read_bytes() == as_toml(self.assessor.model).encode()
            return is_the_same and not json.loads(files[_SUMMARY].read_bytes())["pending"]
        return False


def assessment_files(
    assessor: ParallelAssessor, result: AssessmentResult, say: Translator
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
