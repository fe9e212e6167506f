"""What the commands print."""

import codecs
import contextlib
import io
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table

from ...retrofit.results.recorder import peak_drifts
from ..report.phrases import as_drift, at_what_drift, at_what_load, ending, first_events, how_many

_STAND_INS = {"·": "*", "−": "-", "≥": ">=", "≤": "<=", "²": "^2", "×": "x", "–": "-", "…": "..."}
_MOST_PLACES = 3


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    alike = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _STAND_INS.get(letter) or alike or "?", error.start + 1


def accept_any_encoding() -> None:
    """Make printing safe on a console whose code page, such as cp932, lacks some letters."""
    codecs.register_error("retrofem", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="retrofem")


def _console(*, stderr: bool = False) -> Console:
    """Users' names are never read as markup."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: str = "", style: str | None = None, *, stderr: bool = False) -> None:
    _console(stderr=stderr).print(text, style=style, soft_wrap=True)


def say_each(label: str, lines: Iterable[str], style: str | None = None) -> None:
    for line in lines:
        say(f"{label}: {line}", style)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        shown.add_column(name, overflow="fold")
    for row in rows:
        shown.add_row(*map(str, row))
    console = _console()
    console.width = console.width if console.is_terminal else 120
    console.print(shown)


@contextlib.contextmanager
def progress(what: str, *, in_lines: bool = False) -> Iterator[Callable[[int, int], None]]:
    """A progress bar on a terminal. Elsewhere it is nothing, unless it comes ``in_lines``."""
    console = _console(stderr=True)
    if in_lines and not console.is_terminal:
        yield lambda done, total: say(f"{what}: {done} of {total}", stderr=True)
        return
    columns = what, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextlib.contextmanager
def announcing_compilation() -> Iterator[None]:
    """Say so, once, if numba has to compile."""
    from numba.core import event

    class Listener(event.Listener):
        told = False

        def on_start(self, _: object) -> None:
            if not self.told:
                self.told = True
                say(
                    "Compiling the parts of the solver that this kind of model needs, in up to a "
                    "minute. They are kept for later runs.",
                    stderr=True,
                )

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def say_balance(storeys: Sequence[dict[str, Any]]) -> None:
    """A building's centres and ratios."""
    header = ["storey", "centre of mass, m", "of stiffness", "eccentricity X; Y", "stiffness X; Y"]
    rows = [
        [
            storey["storey"],
            *(
                "{:.2f}, {:.2f}".format(*(mm / 1e3 for mm in storey[f"centre_of_{what}_mm"]))
                for what in ("mass", "stiffness")
            ),
            *(
                "{x:.2f}; {y:.2f}".format(**storey[f"{what}_ratio"])
                for what in ("eccentricity", "stiffness")
            ),
        ]
        for storey in storeys
        if "stiffness_ratio" in storey
    ]
    if rows:
        table(header, rows)


def _say_failures(label: str, summary: dict[str, Any], style: str) -> None:
    for failure in summary["failures"]:
        places = "; ".join(failure["places"][:_MOST_PLACES])  # names hold commas
        if (more := failure["count"] - _MOST_PLACES) > 0:
            places += f"; and {more} more in the report"
        say(f"{label}: {failure['kind']} at {how_many(failure)}: {places}", style)
        load = at_what_load(failure, summary["peak_step"])
        say(f"  first in step {failure['step']}, at {at_what_drift(failure)} and {load}")


def say_summary(summary: dict[str, Any]) -> None:
    """The few lines that end a run."""
    status = summary["status"]
    if summary["title"]:
        say(summary["title"], "bold")
    say(ending(summary), "green" if status == "completed" and not summary["failures"] else "red")
    say(f"peak base shear {summary['peak_base_shear_kN']:,.1f} kN, at step {summary['peak_step']}")
    if before := summary.get("as_built"):
        say(f"as built {before['peak_base_shear_kN']:,.1f} kN, {ending(before)}")
    if summary["storeys"] and summary["steps"]:
        drift, storey, axis = max(peak_drifts(summary), key=lambda peak: peak[0])
        along = f" along {axis.upper()}" if axis else ""
        say(f"largest storey drift {as_drift(drift)}, in storey {storey}{along}")
    if "frames" in summary and "stiffness_ratio" in summary["storeys"][0] and summary["steps"]:
        drift, frame, storey = max(
            (storey["peak_drift"], frame["name"], storey["storey"])
            for frame in summary["frames"]
            for storey in frame["storeys"]
        )
        say(f"largest drift of a frame {as_drift(drift)}, in storey {storey} of {frame}")
    for state, modes in summary.get("modes", {}).items():
        say(
            f"periods {state.replace('_', ' ')}: "
            + ", ".join(f"{m['period_s']:.3f} s" for m in modes)
        )
    if "factor" in (record := summary.get("record", {})):
        say(
            "record velocity {unscaled_velocity_cm_s:.3g} cm/s, scaled by a factor of "
            "{factor:.4g} to {peak_velocity_cm_s:g} cm/s".format(**record)
        )
    for shaking in summary.get("earthquakes", ()):
        say(
            f"record peak {shaking['record']['peak_gal']:.0f} gal, "
            f"energy error {shaking['energy_error']:.2%}"
        )
    say(
        f"{summary['steps']:,} steps, {summary['iterations']:,} iterations, "
        f"{summary['dofs']:,} unknowns, "
        f"{summary['solve_seconds']:.1f} s, largest residual {summary['max_residual']:.0e}"
    )
    if firsts := first_events(summary["events"]):
        say()
        rows = (
            [
                e["step"],
                "" if e["drift"] is None else as_drift(e["drift"]),
                f"{e['displacement_mm']:.2f}",
                round(e["base_shear_kN"]),
                e["kind"],
                e["place"],
            ]
            for e in firsts
        )
        table(["step", "drift", "mm", "kN", "first", "where"], rows)
        say()
    _say_failures("failed", summary, "red")
    if before:
        _say_failures("failed as built", before, "yellow")
    say_each("warning", summary["warnings"], "yellow")
