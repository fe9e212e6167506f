"""What the commands print."""

import codecs
import contextlib
import functools
import io
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table

from ...materials.kernels.compiler import BEFORE_COMPILING

_STAND_INS = {"·": "*", "−": "-", "≥": ">=", "≤": "<=", "²": "^2", "×": "x", "–": "-", "…": "..."}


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


def error_console() -> Console:
    return _console(stderr=True)


def say(text: str = "", style: str | None = None, *, stderr: bool = False) -> None:
    _console(stderr=stderr).print(text, style=style, soft_wrap=True)


def say_each(
    label: str, lines: Iterable[str], style: str | None = None, words: Callable[[str], str] = str
) -> None:
    """``words`` translates."""
    for line in lines:
        say(f"{words(label)}: {words(line)}", style)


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
def progress(
    what: str, in_lines: Callable[..., str] | None = None
) -> Iterator[Callable[[int, int], None]]:
    """A progress bar on a terminal. Elsewhere it is nothing; or lines, which ``in_lines`` words."""
    console = error_console()
    if in_lines and not console.is_terminal:
        phrase = "{what}: {done} of {total}"
        yield lambda done, total: say(
            in_lines(phrase, what=what, done=done, total=total), stderr=True
        )
        return
    columns = what, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextlib.contextmanager
def announcing_compilation() -> Iterator[None]:
    """Say so, once, if a kernel has to be compiled."""

    @functools.cache
    def announce() -> None:
        say(
            "Compiling the parts of the solver that this kind of model needs, in up to a "
            "minute. They are kept for later runs.",
            stderr=True,
        )

    BEFORE_COMPILING.append(announce)
    try:
        yield
    finally:
        BEFORE_COMPILING.remove(announce)
