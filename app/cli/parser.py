"""The command line. It imports nothing heavy until a command runs."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, Literal

from cyclopts import App, CycloptsError, Parameter

from .exits import BAD_INPUT, INTERRUPTED

Output = Annotated[Path | None, Parameter(name=["--output", "-o"])]
Language = Literal["en", "ja"]
app = App(
    name="retrofem",
    help="Finite-element analysis of retrofitted RC frames, with the joint modelled.",
    help_format="plaintext",
    version=lambda: version("retrofem"),
    default_parameter=Parameter(negative=()),
    result_action="return_value",
    suppress_keyboard_interrupt=False,
)


def _commands() -> Any:
    return import_module(".commands", __package__)


@app.command
def run(
    model: str, /, *, output: Output = None, compare: bool = False, language: Language = "en"
) -> int:
    """Analyse a model.

    Args:
        model: A TOML file, or the name of an example.
        output: The result folder; MODEL-results if not given.
        compare: Also run it without its retrofits, and plot both.
        language: Of the report, and of what is printed.
    """
    return _commands().run(model, output, compare, language)


@app.command
def assess(
    model: str,
    /,
    *,
    output: Output = None,
    language: Language = "en",
    workers: int | None = None,
    motions: float | None = None,
    scheduler: str | None = None,
) -> int:
    """Say whether a building passes, as built and retrofitted, and what fails first.

    Time histories follow where the pushovers cannot settle that. Run it again to resume.

    Args:
        model: A TOML file, or the name of an example.
        output: The folder; MODEL-assessment if not given.
        language: Of the report, and of what is printed.
        workers: How many processes; one a core if not given.
        motions: Check it with so many fitted motions, besides any that it lists. Three can
            settle a verdict; from 7 on, their mean decides. With 0, no time history is run.
        scheduler: The address of a Dask scheduler to run the time histories on instead.
    """
    return _commands().assess(model, output, language, workers, motions, scheduler)


@app.command
def screen(model: str, /, *, output: Output = None, language: Language = "en") -> int:
    """Work out the second-level screening's Is, as built and retrofitted, with no pushover.

    Args:
        model: A TOML file, or the name of an example.
        output: The folder; MODEL-screening if not given.
        language: Of the report, and of what is printed.
    """
    return _commands().screen(model, output, language)


@app.command
def design(
    model: str,
    /,
    *,
    output: Output = None,
    language: Language = "en",
    workers: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Find the cheapest layout of the model's candidates that passes. Run it again to resume.

    Args:
        model: A TOML file, or the name of an example.
        output: The folder; MODEL-design if not given.
        language: Of the report, and of what is printed.
        workers: How many local processes; one a core if not given.
        scheduler: The address of a Dask scheduler to search on instead.
    """
    return _commands().design(model, output, language, workers, scheduler)


@app.command
def report(folder: Path, /, *, language: Language = "en") -> int:
    """Write a folder's report again from its saved results, without analysing anything.

    Args:
        folder: One that run, screen, assess or design wrote.
        language: Of the report, and of what is printed.
    """
    return _commands().report(folder, language)


@app.command
def check(
    model: str, /, *, output: Output = None, export: Path | None = None, language: Language = "en"
) -> int:
    """Validate, mesh and draw a model without solving it.

    Args:
        model: A TOML file, or the name of an example.
        output: The drawing, as .png or .svg; MODEL-check.png if not given.
        export: Also write the mesh, as .vtu, .vtk, .msh, .inp, .bdf, .mesh, .avs, .mdpa, .vol,
            .post or .ply.
        language: Of the drawings, and of what is printed.
    """
    from .check import check as checked

    return checked(model, output, export, language)


@app.command
def strength(
    model: str, /, *, level: Literal["design", "mean"] = "design", language: Language = "en"
) -> int:
    """Work out the hand-formula strengths of members, joints and bays.

    Args:
        model: A TOML file, or the name of an example.
        level: Lower bounds, or the means of tests.
        language: Of what is printed.
    """
    return _commands().strength(model, level, language)


@app.command
def new(example: str | None = None, file: Path | None = None, /) -> int:
    """Write an example to edit; with no name, list them.

    Args:
        example: Its name.
        file: Where to write it; EXAMPLE.toml if not given.
    """
    return _commands().new(example, file)


@app.command
def validate() -> int:
    """Recompute the papers' results beside the published values."""
    return _commands().validate()


@app.command
def study(
    model: str,
    /,
    *,
    output: Output = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Run the variations in the model's study table. Run it again to resume.

    Args:
        model: A TOML file, or the name of an example.
        output: The study's folder; MODEL-study if not given.
        workers: How many local processes; one a core if not given.
        scheduler: The address of a Dask scheduler to run on instead.
    """
    return _commands().study(model, output, workers, scheduler)


@app.command
def view(
    folder: Path,
    /,
    *,
    save: Path | None = None,
    field: str = "contact_state",
    step: int | None = None,
    scale: float | None = None,
) -> int:
    """Step through a result in a window, or save a picture or an animation.

    Args:
        folder: A result folder.
        save: A .png of one step, or a .gif of them all.
        field: What to colour by, such as part, damage, slip or moment.
        step: The step to show; the peak if not given.
        scale: How much to magnify displacements.
    """
    return _commands().view(folder, field, step, scale, save)


@app.command
def schema() -> int:
    """Print the JSON Schema of the model file, for editors."""
    return _commands().schema()


def execute(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    try:
        return int(app(arguments, exit_on_error=False) or 0)
    except CycloptsError:
        return BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED


def main() -> None:
    # Imports make many lasting objects, which the collector would scan over and over, and at exit.
    gc.set_threshold(200_000)
    status = execute(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
