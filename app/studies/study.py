"""Runs a model's variations into a folder, and takes up where a killed study left off."""

import contextlib
import csv
import errno
import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from ...building.plain import plain
from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.errors import ModelError, naming
from ...simulation.results.result import Row
from ..readers.decoding import read_text
from ..readers.model_file import read_source, with_files
from ..results.folder import STUDY_FILES, OutputFolder
from ..results.locks import newest
from ..results.spreadsheets import csv_lines, workbook
from .cases import outcome_columns, refusal, variations
from .cluster import cluster
from .jobs import Job, Solver
from .journal import add_to_journal, digest_of, read_journal
from .provenance import law_source, laws_named
from .workers import solve_all

OnCase = Callable[[int, int], object]
_TABLE, _WORKBOOK, _PICTURE, _JOURNAL = STUDY_FILES
_CHECKED_CASES = 50
_NOT_RUN = "not_run"


def run_study(
    model: Model | str | PathLike[str],
    folder: str | PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    on_case: Callable[[int, int], object] | None = None,
) -> list[Row]:
    """Run the ``[study]`` of a model or model file, and return the rows of ``study.csv``.

    Cases run on ``workers`` local processes (by default one a core), or on the Dask
    ``scheduler`` at that address. ``on_case`` is told how many are done, and the total. A script
    must call this under ``if __name__ == "__main__":``.

    A cluster that is lost raises `ConnectionError`, once the rows so far are written. A locked
    file or a picture that fails gives a Python warning.
    """
    return StudyRun(model, Path(folder), warnings.warn).run(workers, scheduler, on_case)


def refused_cases(model: Model, inputs: Path) -> Iterator[str]:
    """Why each of the first cases of a model's study, if it has one, would be refused."""
    base, cases = model.replace({"study": None}), variations(model.study) if model.study else ()
    for number, values in enumerate(islice(cases, _CHECKED_CASES), 1):
        try:
            with_files(base.replace(values), inputs)
        except ModelError as error:
            yield f"study: case {number} is refused: {refusal(error).reason}"


class StudyRun:
    """A case is known by a digest of its input and its code, so a changed one is never done."""

    def __init__(
        self, model: Model | str | PathLike[str], folder: Path, tell: Callable[[str], object]
    ) -> None:
        self._folder = OutputFolder(folder, "study", STUDY_FILES)
        self._tell = tell
        self._law_source = cache(law_source)
        if isinstance(model, Model):
            self._plan(model, Path())
        else:
            source = read_source(model)
            with naming(model):
                self._plan(source.model, source.path.parent)

    def _plan(self, model: Model, inputs: Path) -> None:
        if model.study is None:
            raise ModelError.at("study", Remark("the model has no [study] table"))
        self._base, self._inputs = model.replace({"study": None}), inputs
        self._assesses = bool(model.study.assess and model.assessment)
        self._cases = list(variations(model.study))
        self._outcomes: dict[str, Row] = {}
        self._keys = [self._identify(number, values) for number, values in enumerate(self._cases)]
        if all(key.startswith("refused") for key in self._keys):
            reason = self._outcomes[self._keys[0]]["reason"]
            phrase = "every case is refused; the first: {reason}"
            raise ModelError.at("study", Remark(phrase, reason=reason))

    def _job(self, values: dict[str, Any]) -> Job:
        tables = with_files(self._base.replace(values), self._inputs).to_dict()
        laws = {name: self._law_source(name) for name in laws_named(tables)}
        return Job(digest_of(laws, tables, self._assesses), tables, laws, self._assesses)

    def _identify(self, number: int, values: dict[str, Any]) -> str:
        try:
            return self._job(values).key
        except ModelError as error:
            self._outcomes[f"refused {number}"] = plain(refusal(error))
            return f"refused {number}"

    def _read_journal(self) -> dict[str, Row]:
        outcomes = read_journal(self._folder, _JOURNAL, self._tell)
        return {key: own for key, own in outcomes.items() if own.get("status", "error") != "error"}

    def _jobs(self) -> Iterator[Job]:
        for key, values in dict(zip(self._keys, self._cases, strict=True)).items():
            if key not in self._outcomes:
                if (job := self._job(values)).key != key:
                    raise ModelError("a file that the model names has changed; run the study again")
                yield job

    def run(self, workers: int | None, scheduler: str | None, on_case: OnCase | None) -> list[Row]:
        """Solve what is not yet done. However that ends, the rows so far are written."""
        local = contextlib.nullcontext(partial(solve_all, workers=workers))
        with self._folder, cluster(scheduler, self._tell) if scheduler else local as solver:
            self._outcomes |= self._read_journal()
            has_earlier = _is_whole(self._folder.path / _TABLE)
            if not has_earlier:
                self._folder.replace_all(self._tables())
            try:
                self._solve(solver, on_case)
            finally:
                self._conclude(has_earlier)
        return self.rows()

    def _solve(self, solver: Solver, on_case: OnCase | None) -> None:
        total = len(set(self._keys))
        done = len(self._outcomes.keys() & self._keys)
        with contextlib.closing(solver(self._jobs())) as outcomes:
            for key, outcome in outcomes:
                self._outcomes[key] = line = plain(outcome)
                add_to_journal(self._folder, _JOURNAL, key, line)
                done += 1
                if on_case:
                    on_case(done, total)

    def rows(self) -> list[Row]:
        """The table as it stands."""
        columns = outcome_columns(self._assesses)
        outcomes = (self._outcomes.get(key, {"status": _NOT_RUN}) for key in self._keys)
        return [
            {"case": number, **values, **{name: outcome.get(name) for name in columns}}
            for number, (values, outcome) in enumerate(zip(self._cases, outcomes, strict=True), 1)
        ]

    def _tables(self) -> dict[str, bytes]:
        rows = self.rows()
        lines = [list(rows[0]), *(list(row.values()) for row in rows)]
        text = csv_lines(lines)
        encoding = "utf-8" if text.isascii() else "utf-8-sig"  # or Excel would take it for cp932
        return {_WORKBOOK: workbook({"study": lines}), _TABLE: text.encode(encoding)}

    def _picture(self) -> dict[str, bytes]:
        from ..report.drawings.charts import study_spread  # workers never draw
        from ..report.drawings.style import pictures

        outcomes = (self._outcomes.get(key, {}) for key in self._keys)
        curves = [outcome["curve"] for outcome in outcomes if "curve" in outcome]
        chart = partial(study_spread, self.rows(), list(self._cases[0]), curves)
        failures: list[str] = []
        drawn = pictures({_PICTURE: chart}, failures)
        for failure in failures:
            self._tell(failure)
        return drawn

    def _conclude(self, has_earlier: bool) -> None:
        files = self._tables() | self._picture()
        unfinished = self._folder.unfinished()
        is_done = self._outcomes.keys() >= set(self._keys)
        if has_earlier and not is_done:
            with unfinished:
                unfinished.replace_all(files)
            phrase = "The earlier result in {folder} is kept. The rows so far are in {other}."
            self._tell(Remark(phrase, folder=self._folder.path, other=unfinished.path))
            return
        self._folder.replace_all(files)
        unfinished.abolish()
        for warning in self._folder.troubles():
            self._tell(warning)
        if not self._folder.place(_TABLE):
            raise PermissionError(errno.EACCES, "permission denied", self._folder.path / _TABLE)


def _is_whole(table: Path) -> bool:
    """Whether a study's table is there, and every case in it was reached."""
    if not newest(table).is_file():
        return False
    try:
        rows = csv.DictReader(read_text(newest(table)).split("\n"))
        return all(row.get("status") != _NOT_RUN for row in rows)
    except (ModelError, csv.Error):
        return True  # what cannot be read may be whole
