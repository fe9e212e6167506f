"""``retrofem check``: validate, mesh and draw a model without solving it."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING

from ...elements.remarks import Remark
from ...fem.errors import ModelError, naming
from ..readers.model_file import read_source, with_files
from ..report.translation import Translator
from .console import say, say_each
from .guard import command

if TYPE_CHECKING:
    from ...simulation.stages.run import Run


@command
def check(name: str, output: Path | None, export: Path | None, language: str) -> int:
    from ...simulation.stages.run import Run
    from .summaries import say_regularity

    if export:
        from ..results.export import export_mesh, require_exportable

        require_exportable(export)
    source = read_source(name)
    with naming(name):
        unsolved = Run(with_files(source.model, source.path.parent))
        refused = []
        if source.model.study:
            from ..studies.study import refused_cases

            refused = list(refused_cases(source.model, source.path.parent))
    summary, steps = unsolved.summary(), unsolved.stages.total_steps
    words = Translator(language)
    phrase = "{name} is valid: {dofs:,} unknowns, {steps:,} steps"
    say(words(phrase, name=name, dofs=summary.dofs, steps=steps), "green")
    if record := summary.record:
        phrase = "record: {n:,} samples at {dt:g} s, peak {gal:.1f} gal"
        say(words(phrase, n=record.samples, dt=record.dt_s, gal=record.peak_gal))
    say_each("warning", [*summary.warnings, *refused[:10]], "yellow", words)
    say_each("assumed", summary.assumptions, None, words)
    say_regularity(unsolved.stages.regularity, words)
    _draw(unsolved, output or Path(f"{Path(name).stem}-check.png"), words)
    if export:
        export_mesh(unsolved.picture, export)
        say(words("mesh: {file}", file=export))
    return 0


def _draw(unsolved: "Run", picture: Path, words: Translator) -> None:
    """The elevations; and beside them, a building's plans."""
    from ..report.drawings.elevations import elevation
    from ..report.drawings.plans import plans
    from ..report.drawings.sheets import sheets_of
    from ..report.drawings.style import drawable, is_own_picture, pictures

    failures: list[str] = []
    meshed, drawn_in = unsolved.meshed, drawable(words, failures)
    sheets = sheets_of(meshed, unsolved.picture, drawn_in)
    drawings = {
        picture: functools.partial(elevation, unsolved.fields(None), "part", sheets, drawn_in)
    }
    if meshed.plan:
        floors = functools.partial(
            plans, meshed, meshed.plan.storeys, unsolved.stages.regularity, drawn_in
        )
        drawings[picture.with_stem(f"{picture.stem}-plan")] = floors
    for path in drawings:
        if path.exists() and not is_own_picture(path):
            raise ModelError(f"{path}: retrofem did not write it; choose another name with -o")
    for file, drawn in pictures({str(p): draw for p, draw in drawings.items()}, failures).items():
        try:
            Path(file).write_bytes(drawn)
            say(words("drawing: {file}", file=file))
        except PermissionError:
            failures.append(
                Remark(
                    "{file} cannot be written, so there is no drawing; choose a place with -o",
                    file=file,
                )
            )
    say_each("warning", failures, "yellow", words)
