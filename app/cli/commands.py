"""What each command does. Each returns its exit status."""

import functools
import json
import math
from pathlib import Path

from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.errors import ModelError, naming, suggestion
from ..readers.model_file import as_toml, example_files, load_model, read_source, with_files
from ..report.translation import Translator
from ..results.locks import newest
from .console import progress, say, say_each, table
from .exits import BY_STATUS, FAILED, NOT_CONVERGED
from .guard import command


@command
def run(name: str, output: Path | None, compare: bool, language: str) -> int:
    from ...simulation.stages.run import Run
    from ..results.writer import run_into
    from .summaries import say_summary

    source = read_source(name)
    with naming(name):
        model = with_files(source.model, source.path.parent)
        solving = Run(model)
        solving.require_stages()
    folder = output or _folder_for(name, "results")
    text = source.text if model is source.model else as_toml(model)
    words = Translator(language)
    with progress(words("steps")) as on_step:
        result, folder = run_into(solving, folder, text, compare, words, on_step)
    say_summary(result.summary, words)
    phrase = "results: {report}, and {series} for ParaView"
    say(words(phrase, report=newest(folder / "report.html"), series=newest(folder / "results.pvd")))
    return BY_STATUS[result.summary.status]


@command
def assess(
    name: str,
    output: Path | None,
    language: str,
    workers: int | None,
    motions: float | None,
    scheduler: str | None,
) -> int:
    from ...assessment.time_histories import with_fitted_motions
    from ..studies.assessment import AssessmentRun
    from ..studies.cluster import ClusterLost
    from .stages import assess_in_stages

    _require_workers(workers)
    model = load_model(name)
    folder = output or _folder_for(name, "assessment")
    words = Translator(language)
    if motions is not None:
        with naming("--motions"):
            model = with_fitted_motions(model, _as_a_count(motions, words))
    with naming(name):
        assessing = AssessmentRun(model, folder, words, workers)
    try:
        with assessing.opened(scheduler, _warn), naming(name):
            assessment = assess_in_stages(assessing, name, folder, words)
    except ClusterLost as error:
        phrase = "error: {error}; run the same command again to resume"
        say(words(phrase, error=str(error)), "red", stderr=True)
        return FAILED
    motions_run = (run for check in assessment.time_histories.values() for run in check.motions)
    statuses = [case.status for case in assessment.cases] + [run.status for run in motions_run]
    return max(BY_STATUS[status] for status in statuses)


@command
def screen(name: str, output: Path | None, language: str) -> int:
    from ..results.screening import screen_into
    from .verdicts import say_screening

    model = load_model(name)
    folder = output or _folder_for(name, "screening")
    words = Translator(language)
    with naming(name):
        screening = screen_into(model, folder, words)
    say_screening(screening, words)
    say(words("results: {report}", report=newest(folder / "report.html")))
    return 0


@command
def report(folder: Path, language: str) -> int:
    from ..results.report_data.reports import REPORT, rewrite_reports

    words = Translator(language)
    say_each("warning", rewrite_reports(folder, language), "yellow", words)
    say(words("results: {report}", report=newest(folder / REPORT)))
    return 0


def _folder_for(model_file: str, suffix: str) -> Path:
    return Path(f"{Path(model_file).stem}-{suffix}")


def _warn(warning: str) -> None:
    say(f"warning: {warning}", "yellow")


def _as_a_count(motions: float, words: Translator) -> int:
    if not math.isfinite(motions):
        raise ModelError(Remark("needs a whole number, not {given}", given=motions))
    count = round(motions)
    if count != motions:
        phrase = "--motions {given:g} is no whole number, and is taken as {n}."
        say_each("warning", [Remark(phrase, given=motions, n=count)], "yellow", words)
    return count


def _require_workers(workers: int | None) -> None:
    from ..studies.workers import MOST_WORKERS

    if workers is not None and not 1 <= workers <= MOST_WORKERS:
        raise ModelError(f"--workers: {workers} is outside 1 to {MOST_WORKERS}")


@command
def design(
    name: str, output: Path | None, language: str, workers: int | None, scheduler: str | None
) -> int:
    from ..studies.cluster import ClusterLost
    from ..studies.design import DesignRun
    from .verdicts import say_design, say_tried

    _require_workers(workers)
    folder = output or _folder_for(name, "design")
    words = Translator(language)

    def say_confirming(done: int, total: int) -> None:
        phrase = "confirming one layout: {done} of {total} analyses"
        say(words(phrase, done=done, total=total), stderr=True)

    search = DesignRun(name, folder, words, _warn)
    search.on_confirming = say_confirming
    say(words("screening the layouts"), stderr=True)
    try:
        contents = search.write(workers, scheduler, functools.partial(say_tried, words=words))
    except ClusterLost as error:
        say(f"error: {error}; run the design again to resume", "red", stderr=True)
        return FAILED
    say_design(contents, words)
    model_file = "model.toml" if contents.result.found else "nearest.toml"
    files = folder / "report.html", folder / model_file
    say(words("results: {report}", report=", ".join(str(newest(file)) for file in files)))
    return 0


@command
def strength(name: str, level: str, language: str) -> int:
    from ...simulation.mesher.build import MeshedModel
    from ...simulation.results.strengths import strengths
    from .summaries import say_strengths

    model = load_model(name)
    with naming(name):
        by_hand = strengths(model, level, storeys=True)
        warnings = MeshedModel(model).notes.warnings
    words = Translator(language)
    beside_a_part = [warning for strength in by_hand for warning in strength.warnings]
    others = [line for line in warnings if not line.endswith(tuple(beside_a_part))]
    say_each("warning", others, "yellow", words)
    say_strengths(by_hand, level, words)
    return 0


@command
def new(example: str | None, file: Path | None) -> int:
    bundled = example_files()
    if example is None:
        rows = ([name, read_source(path).model.title] for name, path in bundled.items())
        table(["example", "title"], rows)
        return 0
    if example.lower() not in bundled:
        raise ModelError(f"there is no example {example!r}; {suggestion(example, bundled)}")
    file = file or Path(f"{example.lower()}.toml")
    if file.exists():
        raise ModelError(f"{file}: already exists; give another name")
    file.write_bytes(bundled[example.lower()].read_bytes())
    say(f"wrote {file}; next: retrofem check {file}")
    return 0


@command
def validate() -> int:
    from .papers import comparisons

    for comparison in comparisons():
        say(comparison.title, "bold")
        table(["", "published", "computed", "ratio"], comparison.rows)
        say(f"{comparison.remark}\n")
    return 0


@command
def study(name: str, output: Path | None, workers: int | None, scheduler: str | None) -> int:
    from ..studies.cluster import ClusterLost
    from ..studies.study import StudyRun
    from .summaries import is_solved, say_study

    _require_workers(workers)
    folder = output or _folder_for(name, "study")
    cases = StudyRun(name, folder, _warn)
    try:
        with progress("cases") as on_case:
            rows = cases.run(workers, scheduler, on_case)
    except ClusterLost as error:
        say(f"error: {error}", "red", stderr=True)
        done = [row["status"] != "not_run" for row in cases.rows()]
        say(f"{sum(done)} of {len(done)} cases are done; run the study again to resume")
        if any(done):
            say(f"rows so far: {newest(folder / 'study.csv')}")
        return FAILED
    say_study(rows)
    files = (newest(folder / file) for file in ("study.csv", "study.xlsx", "study.png"))
    say("results: " + ", ".join(str(file) for file in files if file.exists()))
    return 0 if any(map(is_solved, rows)) else NOT_CONVERGED


@command
def view(folder: Path, field: str, step: int | None, scale: float | None, save: Path | None) -> int:
    from ..results import viewer

    try:
        viewer.view(folder, field, step, scale, save)
    except viewer.NoDisplay as error:
        say(f"error: {error}", "red", stderr=True)
        return FAILED
    if save:
        say(f"wrote {save}")
    return 0


@command
def schema() -> int:
    print(json.dumps(Model.model_json_schema(), indent=1))
    return 0
