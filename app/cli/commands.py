"""What each command does. Each returns its exit status."""

import functools
import json
from collections import Counter
from pathlib import Path

from ...description.model import Model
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
    folder = output or Path(f"{source.path.stem}-results")
    text = source.text if model is source.model else as_toml(model)
    words = Translator(language)
    with progress(words("steps")) as on_step:
        result = run_into(solving, folder, text, compare, words, on_step)
    say_summary(result.summary, words)
    report, series = newest(folder / "report.html"), newest(folder / "results.pvd")
    say(words("results: {report}, and {series} for ParaView", report=report, series=series))
    return BY_STATUS[result.summary.status]


@command
def assess(
    name: str, output: Path | None, language: str, workers: int | None, motions: int | None
) -> int:
    from ..studies.assessment import assess_into
    from .verdicts import say_assessment

    _require_workers(workers)
    model, folder = load_model(name), output or Path(f"{Path(name).stem}-assessment")
    if motions is not None:
        with naming("--motions"):
            model = model.replace({"assessment.motions": motions})
    shakes = bool(model.assessment and model.assessment.motions)
    words = Translator(language)
    what = words("pushovers and time histories") if shakes else words("pushovers")
    with naming(name), progress(what, in_lines=True) as on_case:
        found = assess_into(model, folder, language, workers, on_case)
    say_assessment(found, name, words)
    say(words("results: {report}", report=newest(folder / "report.html")))
    motions_run = (run for check in found.time_histories.values() for run in check.motions)
    statuses = [case.status for case in found.cases] + [run.status for run in motions_run]
    return max(BY_STATUS[status] for status in statuses)


@command
def screen(name: str, output: Path | None, language: str) -> int:
    from ..results.screening import screen_into
    from .verdicts import say_screening

    model, folder = load_model(name), output or Path(f"{Path(name).stem}-screening")
    words = Translator(language)
    with naming(name):
        found = screen_into(model, folder, words)
    say_screening(found, words)
    say(words("results: {report}", report=newest(folder / "report.html")))
    return 0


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
    folder, words = output or Path(f"{Path(name).stem}-design"), Translator(language)
    run = DesignRun(name, folder, words, lambda warning: say(f"warning: {warning}", "yellow"))
    run.on_confirming = lambda done, total: say(
        words("confirming one layout: {done} of {total} analyses", done=done, total=total),
        stderr=True,
    )
    say(words("screening the layouts"), stderr=True)
    try:
        found = run.write(workers, scheduler, functools.partial(say_tried, words=words))
    except ClusterLost as error:
        say(f"error: {error}; run the design again to resume", "red", stderr=True)
        return FAILED
    say_design(found, run.assessment, run.remarks(found), words, lacks_anchors=run.lacks_anchors)
    files = (
        folder / own for own in ("report.html", "model.toml" if found.found else "nearest.toml")
    )
    say(words("results: {report}", report=", ".join(str(newest(file)) for file in files)))
    return 0


@command
def strength(name: str, level: str, language: str) -> int:
    from ...capacities.survey import strengths
    from ...meshing.build import MeshedModel
    from .summaries import say_strengths

    model = load_model(name)
    with naming(name):
        found, warnings = strengths(model, level, storeys=True), MeshedModel(model).notes.warnings
    words = Translator(language)
    say_each("warning", warnings, "yellow", words)
    say_strengths(found, level, words)
    return 0


@command
def new(example: str | None, file: Path | None) -> int:
    bundled = example_files()
    if example is None:
        table(
            ["example", "title"],
            ([name, read_source(path).model.title] for name, path in bundled.items()),
        )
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

    _require_workers(workers)
    folder = output or Path(f"{Path(name).stem}-study")
    cases = StudyRun(name, folder, lambda warning: say(f"warning: {warning}", "yellow"))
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
    counts = Counter(row["status"] for row in rows)
    say(f"{len(rows)} cases: " + ", ".join(f"{count} {status}" for status, count in counts.items()))
    if verdicts := Counter(row["verdict"] for row in rows if row.get("verdict")):
        say("verdicts: " + ", ".join(f"{count} × {word}" for word, count in verdicts.items()))
    if peaks := [row["peak_base_shear_kN"] for row in rows if BY_STATUS.get(row["status"]) == 0]:
        say(f"peak base shear from {min(peaks):,.1f} to {max(peaks):,.1f} kN")
    if warned := sum(bool(row["warnings"]) for row in rows):
        say(f"warning: {warned} cases have warnings; see that column of study.csv", "yellow")
    failed = [row for row in rows if BY_STATUS.get(row["status"]) != 0]
    say_each(
        "warning",
        (f"case {row['case']} is {row['status']}: {row['reason']}" for row in failed[:10]),
        "yellow",
    )
    files = (newest(folder / name) for name in ("study.csv", "study.xlsx", "study.png"))
    say("results: " + ", ".join(str(file) for file in files if file.exists()))
    return 0 if peaks else NOT_CONVERGED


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
