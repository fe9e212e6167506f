"""Designs a retrofit into a folder, on workers, and takes up where a killed design left off."""

import contextlib
import json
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
from ...design.results import DesignResult
from ...fem.errors import naming
from ..readers.model_file import read_source, with_files
from ..report.design import design_html, design_remarks, joint_rows
from ..report.translation import Translator
from ..results.chosen_model import chosen_model_text
from ..results.folder import OutputFolder
from ..results.screening import as_csv
from .assessment import ASSESSMENT_FILES, ParallelAssessor, assessment_files
from .cluster import cluster
from .jobs import Job, Solver
from .journal import add_to_journal, digest_of, read_journal
from .provenance import law_source, laws_named
from .workers import standing_workers, worker_count

_SUMMARY, _JOURNAL, _CHOSEN, _NEAREST = "design.json", "layouts.jsonl", "model.toml", "nearest.toml"
_FILES = _SUMMARY, _CHOSEN, _NEAREST, "report.html", "layouts.csv", "quantities.csv"
_PATTERNS = (*_FILES, _JOURNAL, *(f"assessment/{pattern}" for pattern in ASSESSMENT_FILES))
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
    return run.write(workers, scheduler, as_tables(on_layout)).to_dict()


class DesignRun(Designer):
    """Each layout's appraisal goes into a journal as soon as it is known."""

    def __init__(
        self, model: AnyModel, folder: Path, say: Translator, tell: Callable[[str], object]
    ) -> None:
        self._say, self._tell = say, tell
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
        self._workers: int | None = None
        self._journal: dict[str, dict[str, Any]] = {}
        self.on_confirming: Callable[[int, int], object] | None = None

    def write(
        self, workers: int | None, scheduler: str | None, on_layout: OnLayout | None
    ) -> DesignResult:
        self._workers, count = workers, min(workers or worker_count(), self.search.abreast)
        local = standing_workers(count) if count > 1 else contextlib.nullcontext()
        with self._output:
            with cluster(scheduler, self._tell) if scheduler else local as self._solver:
                self._journal = read_journal(self._output, _JOURNAL, self._tell)
                found = self.run(on_layout)
            self._output.replace_all(self._files(found))
        found.warnings.extend(self._output.troubles())
        return found

    def appraise(self, models: Sequence[Model]) -> list[Appraisal]:
        """A layout that a worker fails at is assessed here, where its error can be seen."""
        jobs = [_job(model) for model in models]
        waiting = [job for job in jobs if not self._known(job.key)]
        for key, found in self._solver(waiting) if self._solver else ():
            if isinstance(found, Appraisal):
                self._keep(key, found)
        return [self._known(job.key) or self._keep(job.key, _appraised(job.tables)) for job in jobs]

    def confirm(self, model: Model) -> AssessmentResult:
        self._assessor = ParallelAssessor(model, self._workers)
        self.assessment = self._assessor.run(self.on_confirming)
        return self.assessment

    def remarks(self, found: DesignResult) -> list[str]:
        return list(design_remarks(found, self._assessor, self.assessment, self._assessor.records))

    @property
    def lacks_anchors(self) -> bool:
        """Whether a joint of the confirmed layout has too few for its brace or wall to govern."""
        return any(row.lacks_anchors for row in joint_rows(self._assessor, self._assessor.records))

    def _known(self, key: str) -> Appraisal | None:
        try:
            return Appraisal(**self._journal[key])
        except (KeyError, TypeError):
            return None

    def _keep(self, key: str, appraisal: Appraisal) -> Appraisal:
        self._journal[key] = asdict(appraisal)
        add_to_journal(self._output, _JOURNAL, key, self._journal[key])
        return appraisal

    def _files(self, found: DesignResult) -> dict[str, bytes]:
        assessor, say, folder = self._assessor, self._say, self._output.path
        model = chosen_model_text(self._source, assessor.model, found.layout.retrofits, folder)
        rows = (plain(own) | {"retrofits": say.layout(own.retrofits)} for own in found.tried)
        assessed = assessment_files(assessor, self.assessment, say)
        page = design_html(found, assessor, self.assessment, assessor.records, say)
        return {
            **{f"assessment/{name}": contents for name, contents in assessed.items()},
            _CHOSEN if found.found else _NEAREST: model.encode(),
            "layouts.csv": as_csv(rows),
            "quantities.csv": as_csv(plain(found.quantities)),
            "report.html": page.encode(),
            _SUMMARY: f"{json.dumps(found.to_dict(), indent=1)}\n".encode(),
        }


def _job(model: Model) -> Job:
    tables = model.to_dict()
    laws = {name: law_source(name) for name in laws_named(tables)}
    return Job(digest_of(laws, tables), tables, laws, task=_appraised)


def _appraised(tables: dict[str, Any]) -> Appraisal:
    return appraise(Model(**tables))
