"""``retrofem check``: validate, mesh and draw a model without solving it."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...building.outline import BuildingOutline
from ...building.resolve import building_of
from ...elements.remarks import Remark
from ...fem.errors import ModelError, naming
from ...simulation.stages.run import Run
from ..drawings.axonometric import axonometric
from ..drawings.elevation import extent_of
from ..drawings.mesh import model_elevations
from ..drawings.mesh_labels import mesh_labels
from ..drawings.plan import extent_in_plan, plans
from ..drawings.sheets import sheet_of
from ..drawings.sketch import Sketch, bounds_of
from ..drawings.svg import svg_file
from ..readers.model_file import read_source, with_files
from ..report.translation import Translator
from .console import say, say_each
from .guard import command
from .summaries import say_regularity

_HALF_A_PAGE, _MARGINS = 176 + 120j, 30 + 26j  # mm of paper
_LEAST_SCALE = 1 / 250


@command
def check(name: str, output: Path | None, export: Path | None, language: str) -> int:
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


def _draw(unsolved: Run, picture: Path, words: Translator) -> None:
    """The elevations; and beside them, a building's plans. They are SVG if the name says so."""
    from ..report.drawings.raster import figure_of
    from ..report.drawings.style import drawable, is_own_picture, png, sparing
    from ..results.folder import require_no_result

    failures: list[str] = []
    is_svg = picture.suffix.lower() == ".svg"
    drawn_in = words if is_svg else drawable(words, failures)
    outline = building_of(unsolved.model).outline()
    sheets = {picture: _elevations}
    if outline.floors:
        sheets[picture.with_stem(f"{picture.stem}-plan")] = _plans
    for path in sheets:
        require_no_result(path)
        if path.exists() and not is_own_picture(path):
            raise ModelError(f"{path}: retrofem did not write it; choose another name with -o")
    for path, sheet_for in sheets.items():
        content = b""
        with sparing(f"The picture {str(path)!r}", failures):
            sheet = sheet_for(unsolved, outline, drawn_in)
            content = svg_file(sheet) if is_svg else png(figure_of(sheet))
        try:
            if content:
                path.write_bytes(content)
                say(words("drawing: {file}", file=path))
        except PermissionError:
            phrase = "{file} cannot be written, so there is no drawing; choose a place with -o"
            failures.append(Remark(phrase, file=str(path)))
    say_each("warning", failures, "yellow", words)


def _elevations(unsolved: Run, outline: BuildingOutline, words: Translator) -> Sketch:
    fields = unsolved.fields(None)
    labels = mesh_labels(unsolved.meshed, fields["frame"])
    room = _room_for(map(extent_of, outline.frames))
    return _abreast(model_elevations(outline, fields, labels, words, room))


def _plans(unsolved: Run, outline: BuildingOutline, words: Translator) -> Sketch:
    """With the whole building after them."""
    assert unsolved.meshed.floors
    room = _room_for([extent_in_plan(outline)])
    floors = plans(
        outline,
        words,
        weights_kN=[floor.weight / 1e3 for floor in unsolved.meshed.floors.each],
        regularity=unsolved.stages.regularity,
        room=room,
    )
    return _abreast([*floors, axonometric(outline, words, room=room)])


def _room_for(extents: Iterable[Sequence[complex]]) -> complex:
    """Half a page; or more for a large building, whose names would have no room on that."""
    sizes = [_LEAST_SCALE * (high - low) + _MARGINS for low, high in map(bounds_of, extents)]
    _, largest = bounds_of([_HALF_A_PAGE, *sizes])
    return largest


def _abreast(sketches: Sequence[Sketch]) -> Sketch:
    """On a sheet that is about as wide as a page is, for its height."""
    area = sum(sketch.width * sketch.height for sketch in sketches)
    widest = max(sketch.width for sketch in sketches)
    columns = max(round(math.sqrt(area) / widest), 1)
    return sheet_of(sketches, max(columns * (widest + 4), _HALF_A_PAGE.real))
