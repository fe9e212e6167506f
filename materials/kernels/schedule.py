"""Kernel calls that are worked out once, and run at every iteration.

Code that applies kernels allocates their results, and hands each call to a `Call`. That makes it
`at_once`; or it is a schedule's ``add``, and the arrays are filled whenever that is run.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from .compiler import Deferred, ThreadedKernel, knows_numba

Call = Callable[..., object]
"""Takes a function and its arguments."""
at_once: Call = operator.call
_WORTH_JOINING = 20
"""The run from which a schedule's kernels are called from compiled code."""


class Schedule:
    """Unless it is ``threaded``, its kernels keep to the caller's thread, and start sooner."""

    def __init__(self, *, threaded: bool = False) -> None:
        self._threaded = threaded
        self._calls: list[partial[object]] = []
        self._joined: list[Callable[[], object]] = []
        self._runs = 0

    def add(self, function: Callable[..., object], *arguments: Any) -> None:
        if isinstance(function, ThreadedKernel) and not self._threaded:
            function, arguments = function.alone, (0, *arguments)
        elif isinstance(function, Deferred):
            function = function.__wrapped__
        self._calls.append(partial(function, *arguments))

    def run(self) -> None:
        self._runs += 1
        if self._runs == _WORTH_JOINING and knows_numba():
            self._joined = list(_joined(self._calls))
        for call in self._joined or self._calls:
            call()


def _joined(calls: Sequence[partial[object]]) -> Iterator[Callable[[], object]]:
    """The same calls, with kernels that follow each other made from one compiled loop."""
    from .replay import replay, row_of

    rows = [row_of(c.func, c.args) if hasattr(c.func, "overloads") else None for c in calls]
    pairs = zip(calls, rows, strict=True)
    for is_compiled, together in groupby(pairs, key=lambda pair: pair[1] is not None):
        if is_compiled:
            yield partial(replay, np.array([row for _, row in together], np.int64))
        else:
            yield from (call for call, _ in together)
