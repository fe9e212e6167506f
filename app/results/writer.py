"""Runs a model into a result folder, writing as the steps converge."""

import contextlib
import json
import time
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ...building.plain import plain
from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.analysis import Step
from ...simulation.results.result import TABLES, Result, RunOutput
from ...simulation.results.summary import Summary
from ...simulation.stages.run import Run, solve
from ..readers.decoding import read_text
from ..readers.model_file import as_toml
from ..report.drawings.charts import load_drift
from ..report.drawings.style import drawable, pictures, sparing
from ..report.translation import Translator
from .folder import OutputFolder
from .interrupts import deferred_interrupts
from .locks import newest
from .paraview import Series
from .report_data.gathering import run_contents
from .report_data.reports import REPORT_FILES, report_files
from .spreadsheets import csv_lines
from .tables import WORKBOOK, table_files

OnStep = Callable[[int, int], object]
_FILES = (
    *("summary.json", "curve.csv", "curve.png", "results.pvd", "modes-*.pvd"),
    *("frames/step-*.vtu", "frames/mode-*.vtu", "as-built.csv", "model.toml"),
    *(f"{name}.csv" for name in TABLES),
    *REPORT_FILES,
    WORKBOOK,
)
_SUMMARY_EVERY = 2.0  # seconds


def run(
    model: Model,
    folder: str | PathLike[str],
    *,
    compare: bool = False,
    language: str = "en",
    on_step: OnStep | None = None,
) -> Result:
    """Analyse a model and write its result folder.

    With ``compare`` the model is also run without its retrofits, and both are plotted. The
    report's ``language`` is "en" or "ja".
    ``on_step`` is told each step's number and the total. Ctrl-C and a full disk end the run
    with the status "interrupted"; bad input raises `ModelError` before the folder is touched.
    A locked file or a picture that fails is named in the summary's warnings. An earlier result
    in the folder stays until this one is whole.
    """
    say = Translator(language)
    result, _ = run_into(Run(model), Path(folder), as_toml(model), compare, say, on_step)
    return result.published()


def run_into(
    solving: Run, path: Path, text: str, compare: bool, say: Translator, on_step: OnStep | None
) -> tuple[RunOutput, Path]:
    """The same, keeping the model file's own ``text``; and the folder that holds this run."""
    solving.require_stages()
    with OutputFolder(path, "run", _FILES, solving.model) as folder:
        before = solve(solving.model.as_built(), on_step) if compare else None
        unfinished = folder.unfinished()
        with unfinished if _has_whole_result(path) else contextlib.nullcontext(folder) as growing:
            writer = _Writer(solving, growing, say)
            result = _write_steps(solving, writer, text, on_step)
            result.summary.as_built = before.summary.in_brief() if before else None
            try:
                writer.finish(result, before)
                if growing is unfinished and result.summary.status != "interrupted":
                    writer.move_to(folder, result, before)
            except OSError as error:
                _interrupt(result.summary, _unwritten(error))
        if result.summary.status != "interrupted":
            unfinished.abolish()
        elif growing is unfinished:
            phrase = "The earlier result in {folder} is kept. This run's steps are in {other}."
            result.summary.warnings.append(Remark(phrase, folder=path, other=unfinished.path))
            return result, unfinished.path
    return result, path


def _has_whole_result(path: Path) -> bool:
    with contextlib.suppress(ValueError, KeyError, TypeError):
        return bool(json.loads(read_text(newest(path / "summary.json")))["status"] != "interrupted")
    return False


def _write_steps(solving: Run, writer: "_Writer", text: str, on_step: OnStep | None) -> RunOutput:
    try:
        writer.begin(text)
        with deferred_interrupts() as asked_to_stop:
            for step, row in solving.rows():
                writer.add(step, row)
                if on_step:
                    on_step(step.number, solving.stages.total_steps)
                if asked_to_stop.is_set():
                    break
    except KeyboardInterrupt:
        pass
    except OSError as error:
        solving.reason = _unwritten(error)
    return solving.output()


def _unwritten(error: OSError) -> Remark:
    name = Path(error.filename).name if error.filename else Remark("the results")
    cause = error.strerror or str(error)
    return Remark("{file} could not be written: {cause}", file=name, cause=cause)


def _interrupt(summary: Summary, reason: str) -> None:
    summary.status = "interrupted"
    summary.reason = reason


class _Writer:
    def __init__(self, solving: Run, folder: OutputFolder, say: Translator) -> None:
        self._run = solving
        self._folder = folder
        self._say = say
        self._series = Series(folder, "results.pvd")
        self._every_series = [self._series]
        self._next_summary = 0.0
        self._furthest: Step | None = None
        self._furthest_mm = 0.0

    def begin(self, model_text: str) -> None:
        self._folder.clear()
        self._write_summary(self._run.summary())
        self._folder.write("model.toml", model_text)
        self._folder.start("curve.csv", csv_lines([self._run.recorder.header]))
        self._series.add(0, "step-000000", self._run.fields(None))

    def add(self, step: Step, row: list[Any]) -> None:
        self._folder.append("curve.csv", csv_lines([row]))
        _, _, displacement_mm, *_ = row
        if abs(displacement_mm) > self._furthest_mm:
            self._furthest = step
            self._furthest_mm = abs(displacement_mm)
        frames = self._run.model.output.frames
        total = self._run.stages.total_steps
        if step.turning or step.number * frames // total > (step.number - 1) * frames // total:
            self._save_frame(step)
        if time.monotonic() > self._next_summary:
            self._write_summary(self._run.summary())

    def finish(self, result: RunOutput, before: RunOutput | None) -> None:
        folder = self._folder
        recorder = self._run.recorder
        self._write_summary(result.summary)
        for step in (recorder.peak, self._furthest, recorder.last):
            self._save_frame(step)
        for state, (owner, modes) in self._run.modes().items():
            series = Series(folder, f"modes-{state.replace('_', '-')}.pvd")
            self._every_series.append(series)
            for number, mode in enumerate(modes, 1):
                fields = owner.mode_fields(state, mode)
                series.add(number, f"mode-{state.replace('_', '-')}-{number}", fields)
        if before:
            rows = zip(*(column.tolist() for column in before.curve.values()), strict=True)
            folder.write("as-built.csv", csv_lines([list(before.curve), *rows]))
        for name, contents in table_files(result.tables).items():
            folder.write(name, contents)
        say = drawable(self._say, result.summary.warnings)
        charts = {"curve.png": lambda: load_drift(result, before, say)}
        for name, picture in pictures(charts, result.summary.warnings).items():
            folder.write(name, picture)
        folder.settle()
        for series in self._every_series:
            series.write_index()
        self._conclude(result, before)

    def move_to(self, folder: OutputFolder, result: RunOutput, before: RunOutput | None) -> None:
        """Put the finished result in place of the folder's last."""
        outdated = self._folder.troubles()
        folder.replace_all(self._folder.files())
        self._folder = folder
        if outdated or folder.troubles():
            warnings = result.summary.warnings
            warnings[:] = [line for line in warnings if line not in outdated]
            for series in self._every_series:
                series.folder = folder
                series.write_index()
            self._conclude(result, before)

    def _conclude(self, result: RunOutput, before: RunOutput | None) -> None:
        """Write the report and the summary, and again if they have a lock on themselves to tell."""
        folder = self._folder
        warnings = result.summary.warnings
        of_the_run = list(warnings)
        self._require("curve.csv", result.summary)
        for _ in range(3):
            told = folder.troubles()
            warnings[:] = [*of_the_run, *told]
            files: dict[str, bytes] = {}
            with sparing("report.html", warnings):
                contents = run_contents(self._run, result, before)
                files.update(report_files(contents, self._say.language, warnings))
            for name, data in files.items():
                folder.write(name, data)
            self._write_summary(result.summary)
            if folder.troubles() == told:
                break
        warnings[:] = [*(line for line in warnings if line not in told), *folder.troubles()]
        self._require("summary.json", result.summary)

    def _require(self, name: str, summary: Summary) -> None:
        """A run without this file is not whole."""
        if not self._folder.place(name):
            _interrupt(summary, Remark("{file} could not be written", file=name))

    def _save_frame(self, step: Step | None) -> None:
        if step and step.number not in self._series.frames:
            self._series.add(step.number, f"step-{step.number:06d}", self._run.fields(step))

    def _write_summary(self, summary: Summary) -> None:
        started = time.monotonic()
        warnings = list(dict.fromkeys([*summary.warnings, *self._folder.troubles()]))
        text = json.dumps(plain(replace(summary, warnings=warnings)), indent=1)
        self._folder.write("summary.json", f"{text}\n")
        self._next_summary = started + max(_SUMMARY_EVERY, 30 * (time.monotonic() - started))
