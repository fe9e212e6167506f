"""Kernel calls that are worked out once, and run at every iteration.

Code that applies kernels allocates their results, and hands each call to a `Call`. That makes it
`at_once`; or it is a schedule's ``add``, and the arrays are filled whenever that is run.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from .compiler import ThreadedKernel

Call = Callable[..., object]
"""Takes a function and its arguments."""
at_once: Call = operator.call


class Schedule:
    """Unless it is ``threaded``, its kernels keep to the caller's thread, and start sooner."""

    def __init__(self, *, threaded: bool = False) -> None:
        self._threaded = threaded
        self._calls: list[Callable[[], object]] = []

    def add(self, function: Callable[..., object], *arguments: Any) -> None:
        if isinstance(function, ThreadedKernel) and not self._threaded:
            function, arguments = function.alone, (0, *arguments)
        self._calls.append(partial(function, *arguments))

    def run(self) -> None:
        for call in self._calls:
            call()
