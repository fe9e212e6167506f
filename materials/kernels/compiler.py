"""The one way that kernels are compiled. numba is not imported until one is called."""

import contextlib
import os
from collections.abc import Callable
from contextvars import ContextVar
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

from ..law import Ints

Function = TypeVar("Function", bound=Callable[..., object])
# Division by zero gives inf or NaN, which the solver treats as a rejected trial.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "nogil": True}
ANY_ORDER = {"contract", "reassoc", "nsz"}
_WORTH_SHARING = 400
_NEWEST_KNOWN_NUMBA = (0, 68)
"""Whose private cache classes and calling convention `disk_cache` and `replay` are tested on."""
BEFORE_COMPILING: list[Callable[[], object]] = []
"""Each is called when a kernel is not found on disk."""


class Deferred:
    """Stands for a kernel or an intrinsic, in Python and in other kernels, until it is needed."""

    def __init__(self, make: Callable[[], Any]) -> None:
        self._make = make

    @cached_property
    def __wrapped__(self) -> Any:
        return self._make()

    __call__ = property(attrgetter("__wrapped__"))  # a method would cost a Python frame a call

    @property
    def _numba_type_(self) -> Any:
        from numba.core.registry import cpu_target

        real = self.__wrapped__
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(real)


def compiled(function: Function, **options: Any) -> Function:
    """Compile on first use, and keep the machine code on disk if any folder is writable."""
    return cast(Function, Deferred(lambda: _kernel(function, _OPTIONS | options)))


def knows_numba() -> bool:
    """Whether its private ways are those that we rely on."""
    import numba

    return bool(numba.version_info.short <= _NEWEST_KNOWN_NUMBA)


def _kernel(function: Callable[..., object], options: dict[str, Any]) -> Any:
    import numba

    if knows_numba():
        with contextlib.suppress(ImportError, AttributeError, TypeError):  # a private name is gone
            from .disk_cache import KernelCache

            kernel = numba.njit(**options)(function)
            with contextlib.suppress(RuntimeError, OSError):  # no folder is writable
                kernel._cache = KernelCache(function, options, BEFORE_COMPILING)
            return kernel
    return _publicly_cached(function, options)


def _publicly_cached(function: Any, options: dict[str, Any]) -> Any:
    """numba's own cache misses a change to a helper, unless the kernel's name changes with it."""
    import numba

    from .cache_files import require_usable, source_of

    renamed = FunctionType(
        function.__code__,
        function.__globals__,
        argdefs=function.__defaults__,
        closure=function.__closure__,
    )
    renamed.__module__ = function.__module__
    renamed.__qualname__ = f"k{source_of(function, options)}"
    beside_the_source = Path(function.__code__.co_filename).parent / "__pycache__"
    try:
        require_usable(Path(os.environ.get("NUMBA_CACHE_DIR") or beside_the_source))
        return numba.njit(**options, cache=True)(renamed)
    except (RuntimeError, OSError):
        return numba.njit(**options)(renamed)


def inlined(function: Function) -> Function:
    """The same for a function of one point, which becomes part of the loop that calls it."""
    return compiled(function, forceinline=True)


def summing(function: Function) -> Function:
    """The same for one whose sums may be taken in any order, so that they can go in vectors."""
    return compiled(function, fastmath=ANY_ORDER)


THREADS: ContextVar[int] = ContextVar("threads", default=1)
"""How many threads a `ThreadedKernel` kernel may use."""
if hasattr(os, "register_at_fork"):  # GNU OpenMP kills a forked child that asks for its threads
    os.register_at_fork(after_in_child=lambda: THREADS.set(1))


class ThreadedKernel:
    """A kernel ``function(low, high, *arrays)`` whose ranges do not write to the same places.

    Threads run the very code that one thread would, so the numbers do not depend on them.
    """

    def __init__(self, function: Callable[..., None], name: str = "", **options: Any) -> None:
        function.__qualname__ = name or function.__qualname__
        self._function = function
        self._deferred = compiled(function, **options)

    @cached_property
    def alone(self) -> Callable[..., None]:
        """The kernel itself, which runs on the caller's thread."""
        return cast(Callable[..., None], cast(Deferred, self._deferred).__wrapped__)

    @cached_property
    def _shared(self) -> Callable[..., None]:
        from numba import prange

        alone, function = self.alone, self._function

        def shared(bounds: Ints, *arrays: Any) -> None:
            for piece in prange(len(bounds) - 1):  # type: ignore[attr-defined]
                alone(bounds[piece], bounds[piece + 1], *arrays)

        shared.__qualname__ = f"{function.__qualname__}.shared"
        shared.__module__ = function.__module__
        return compiled(shared, parallel=True)

    def __call__(self, count: int, *arrays: Any) -> None:
        """Run from 0 to ``count``."""
        if count < _WORTH_SHARING or (threads := THREADS.get()) == 1:
            return self.alone(0, count, *arrays)
        return self._on_threads(np.arange(threads + 1) * count // threads, *arrays)

    def in_pieces(self, bounds: Ints, *arrays: Any) -> None:
        """Run between each two ``bounds``."""
        if len(bounds) < 3 or THREADS.get() == 1:
            return self.alone(bounds[0], bounds[-1], *arrays)
        return self._on_threads(bounds, *arrays)

    def _on_threads(self, bounds: Ints, *arrays: Any) -> None:
        import numba

        users_own = numba.get_num_threads()
        numba.set_num_threads(min(THREADS.get(), users_own))
        try:
            self._shared(bounds, *arrays)
        finally:
            numba.set_num_threads(users_own)
