"""Designs a retrofit into a folder, on workers, and takes up where a killed design left off."""

import contextlib
import warnings
from collections.abc import Callable, Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

from ...assessment.results import AssessmentResult
from ...building.plain import plain
from ...description.model import Model
from ...design.appraisal import Appraisal, appraise
from ...design.designer import Designer, OnLayout, as_tables
from ...design.results import TriedLayout
from ...fem.errors import naming
from ..readers.model_file import read_source, with_files
from ..report.contents.design import DesignContents
from ..report.translation import Translator
from ..report.wording import retrofit_name
from ..results.chosen_model import chosen_model_text
from ..results.folder import DESIGNS_ASSESSMENT, OutputFolder
from ..results.report_data.gathering import design_contents
from ..results.report_data.reports import REPORT_FILES, report_files
from ..results.screening import as_csv, as_json
from .assessment import ASSESSMENT_FILES, assessment_files
from .cluster import cluster
from .jobs import Job, Solver
from .journal import add_to_journal, digest_of, read_journal
from .parallel_assessor import JOURNAL, AnalysisJournal, ParallelAssessor
from .provenance import law_source, laws_named
from .workers import standing_workers, worker_count

_SUMMARY = "design.json"
_JOURNAL = "layouts.jsonl"
_CHOSEN = "model.toml"
_NEAREST = "nearest.toml"
_FILES = _SUMMARY, _CHOSEN, _NEAREST, *REPORT_FILES, "layouts.csv", "quantities.csv"
_PATTERNS = (
    *_FILES,
    _JOURNAL,
    JOURNAL,
    *(f"{DESIGNS_ASSESSMENT}/{name}" for name in ASSESSMENT_FILES),
)
AnyModel = Model | str | PathLike[str]


def run_design(
    model: AnyModel,
    folder: str | PathLike[str],
    *,
    language: str = "en",
    workers: int | None = None,
    scheduler: str | None = None,
    on_layout: Callable[[dict[str, Any]], object] | None = None,
) -> dict[str, Any]:
    """Design a model or a model file into a folder, and return the contents of ``design.json``.

    Layouts are assessed on ``workers`` local processes (by default one a core), or on the Dask
    ``scheduler`` at that address. ``on_layout`` is told of each. A script must call this under
    ``if __name__ == "__main__":``.
    """
    run = DesignRun(model, Path(folder), Translator(language), warnings.warn)
    return run.write(workers, scheduler, as_tables(on_layout)).result.to_dict()


class DesignRun(Designer):
    """Each layout's appraisal goes into a journal as soon as it is known."""

    def __init__(
        self, model: AnyModel, folder: Path, say: Translator, tell: Callable[[str], object]
    ) -> None:
        self._say = say
        self._tell = tell
        if isinstance(model, Model):
            self._source = None
            super().__init__(model)
        else:
            self._source = source = read_source(model)
            with naming(model):
                model = with_files(source.model, source.path.parent)
                super().__init__(model)
        self._output = OutputFolder(folder, "design", _PATTERNS, model)
        self._solver: Solver | None = None
        self._cluster: Solver | None = None
        self._workers: int | None = None
        self._journal: dict[str, dict[str, Any]] = {}
        self.on_confirming: Callable[[int, int], object] | None = None

    def write(
        self, workers: int | None, scheduler: str | None, on_layout: OnLayout | None
    ) -> DesignContents:
        self._workers = workers
        count = min(workers or worker_count(), self.search.abreast)
        local = standing_workers(count) if count > 1 else contextlib.nullcontext()
        with self._output:
            with cluster(scheduler, self._tell) if scheduler else local as self._solver:
                self._journal = read_journal(self._output, _JOURNAL, self._tell)
                self._analyses = AnalysisJournal(self._output, self._tell)
                self._cluster = self._solver if scheduler else None
                result = self.run(on_layout)
            assessor = self._assessor
            contents = design_contents(result, assessor, assessor.run(), assessor.records)
            self._analyses.close()
            self._output.replace_all(self._files(contents))
        result.warnings.extend(self._output.troubles())
        return contents

    def appraise(self, models: Sequence[Model]) -> list[Appraisal]:
        """A layout that a worker fails at is assessed here, where its error can be seen."""
        jobs = [_job(model) for model in models]
        waiting = [job for job in jobs if not self._known(job.key)]
        for key, outcome in self._solver(waiting) if self._solver else ():
            if isinstance(outcome, Appraisal):
                self._keep(key, outcome)
        return [self._known(job.key) or self._keep(job.key, _appraised(job.tables)) for job in jobs]

    def confirm(self, model: Model) -> AssessmentResult:
        self._assessor = ParallelAssessor(model, self._workers)
        self._assessor.journal = self._analyses
        self._assessor.cluster = self._cluster
        return self._assessor.run(self.on_confirming, details=False)

    def _known(self, key: str) -> Appraisal | None:
        try:
            return Appraisal(**self._journal[key])
        except (KeyError, TypeError):
            return None

    def _keep(self, key: str, appraisal: Appraisal) -> Appraisal:
        self._journal[key] = asdict(appraisal)
        add_to_journal(self._output, _JOURNAL, key, self._journal[key])
        return appraisal

    def _files(self, contents: DesignContents) -> dict[str, bytes]:
        result = contents.result
        model_text = chosen_model_text(
            self._source, self._assessor.model, result.layout.retrofits, self._output.path
        )
        report = dict(report_files(contents, self._say.language, result.warnings))
        assessed = assessment_files(self._assessor, contents.assessment, self._say)
        return {
            **{f"{DESIGNS_ASSESSMENT}/{name}": data for name, data in assessed.items()},
            _CHOSEN if result.found else _NEAREST: model_text.encode(),
            "layouts.csv": as_csv(map(self._layout_row, result.tried)),
            "quantities.csv": as_csv(plain(result.quantities)),
            **report,
            _SUMMARY: as_json(result),
        }

    def _layout_row(self, layout: TriedLayout) -> dict[str, Any]:
        names = [self._say(retrofit_name(table)) for table in layout.retrofits]
        return {**plain(layout), "retrofits": "; ".join(names) or self._say("Nothing")}


def _job(model: Model) -> Job:
    tables = model.to_dict()
    laws = {name: law_source(name) for name in laws_named(tables)}
    return Job(digest_of(laws, tables), tables, laws, task=_appraised)


def _appraised(tables: dict[str, Any]) -> Appraisal:
    return appraise(Model(**tables))
