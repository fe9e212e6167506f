"""A progress bar with the time left, for a few long analyses."""

import contextlib
import time
from collections.abc import Callable, Iterator
from datetime import timedelta

from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from ..report.translation import Translator
from .console import error_console, say

_RESUMED_WITHIN = 0.5  # s
_LEAST_TO_GO_BY = 0.05  # of one analysis


class Headway:
    """How much is done, with the shares of those ``under_way``, and how long the rest will take."""

    def __init__(
        self, under_way: Callable[[int], float], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._under_way = under_way
        self._clock = clock
        self._started = clock()
        self._resumed = 0
        self.done = 0
        self.total = 0

    def update(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self._clock() - self._started < _RESUMED_WITHIN:  # so it says nothing of the pace
            self._resumed = done

    @property
    def work(self) -> float:
        return self.done + self._under_way(self.total - self.done)

    @property
    def time_left(self) -> timedelta | None:
        work = self.work
        if work - self._resumed < _LEAST_TO_GO_BY or work >= self.total:
            return None
        seconds_each = (self._clock() - self._started) / (work - self._resumed)
        return timedelta(seconds=round(seconds_each * (self.total - work)))


@contextlib.contextmanager
def progress_with_time_left(
    what: str, under_way: Callable[[int], float], words: Translator
) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and elsewhere a line for each that is done."""
    headway = Headway(under_way)

    def line() -> str:
        count = words(
            "{what}: {done} of {total}", what=what, done=headway.done, total=headway.total
        )
        left = headway.time_left
        return words("{count}, about {time} left", count=count, time=str(left)) if left else count

    def say_line(done: int, total: int) -> None:
        if (done, total) != (headway.done, headway.total):
            headway.update(done, total)
            say(line(), stderr=True)

    def bar() -> Table:
        row = Table.grid(padding=(0, 1))
        row.add_row(ProgressBar(headway.total or None, headway.work, width=30), line())
        return row

    console = error_console()
    if not console.is_terminal:
        yield say_line
        return
    with Live(console=console, transient=True, refresh_per_second=2, get_renderable=bar):
        yield headway.update
