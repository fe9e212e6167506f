"""The one way that kernels are compiled, and kept on disk between runs."""

import contextlib
import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from ..law import Ints
from .fingerprint import Fingerprint, digest, is_library, package_of

Function = TypeVar("Function", bound=Callable[..., object])
# Division by zero gives inf or NaN, which the solver treats as a rejected trial.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "nogil": True}
_WORTH_SHARING = 400
_CHECKSUM = hashlib.sha256().digest_size


def compiled(function: Function, **options: Any) -> Function:
    """Compile on first use, and keep the machine code on disk if any folder is writable."""
    kernel = numba.njit(**_OPTIONS, **options)(function)
    with contextlib.suppress(RuntimeError, OSError):  # no folder is
        kernel._cache = _Cache(function, _OPTIONS | options)
    return cast(Function, kernel)


def inlined(function: Function) -> Function:
    """The same for a function of one point, which becomes part of the loop that calls it."""
    return compiled(function, forceinline=True)


THREADS: ContextVar[int] = ContextVar("threads", default=1)
"""How many threads a `ThreadedKernel` kernel may use."""
if hasattr(os, "register_at_fork"):  # GNU OpenMP kills a forked child that asks for its threads
    os.register_at_fork(after_in_child=lambda: THREADS.set(1))


class ThreadedKernel:
    """A kernel ``function(low, high, *arrays)`` whose ranges do not write to the same places.

    Threads run the very code that one thread would, so the numbers do not depend on them.
    """

    def __init__(self, function: Callable[..., None], name: str = "") -> None:
        function.__qualname__ = name or function.__qualname__
        self.alone = alone = compiled(function)

        def shared(bounds: Ints, *arrays: Any) -> None:
            for piece in numba.prange(len(bounds) - 1):  # type: ignore[attr-defined]
                alone(bounds[piece], bounds[piece + 1], *arrays)

        shared.__qualname__, shared.__module__ = f"{function.__qualname__}.shared", alone.__module__
        self._shared = compiled(shared, parallel=True)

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
        users_own = numba.get_num_threads()
        numba.set_num_threads(min(THREADS.get(), users_own))
        try:
            self._shared(bounds, *arrays)
        finally:
            numba.set_num_threads(users_own)


class _Cache(FunctionCache):
    """One file for each kernel, source and signature, which is whole or else ignored.

    numba's own cache trusts an index and a file's date. It misses a change to a helper in another
    file, and after a failed write its index can point to the code of an older release.
    """

    def __init__(self, function: Callable[..., object], options: dict[str, Any]) -> None:
        super().__init__(function)
        self._options = options

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        path = self._path(sig, target_context.codegen())
        with contextlib.suppress(Exception):  # whatever is wrong with it, compiling mends it
            data = path.read_bytes()
            if data[:_CHECKSUM] == _checksum(path, data[_CHECKSUM:]):
                return self._impl.rebuild(target_context, pickle.loads(data[_CHECKSUM:]))
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        if not self._impl.check_cachable(data):
            return
        path, code = self._path(sig, data.codegen), dumps(self._impl.reduce(data))
        draft = path.with_name(f"{uuid.uuid4().hex}.part")
        with contextlib.suppress(OSError):
            try:
                self._impl.locator.ensure_cache_path()
                draft.write_bytes(_checksum(path, code) + code)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
            for other in path.parent.glob(f"{self._stem}-*.kernel"):
                if not other.name.startswith(f"{self._stem}-{self._source}"):
                    other.unlink()

    @property
    def _stem(self) -> str:
        function = self._py_func
        name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
        return name.replace("<locals>.", "")  # which Windows allows in no name

    @cached_property
    def _source(self) -> str:
        """Of the code in memory: its file may have been upgraded since it was imported."""
        own = {package_of(__name__), package_of(self._py_func.__module__)}
        return Fingerprint(
            (self._py_func, self._options),
            lambda module: package_of(module) in own or not is_library(module),
        ).digest

    def _path(self, sig: Any, codegen: Any) -> Path:
        versions = numba.__version__, np.__version__, sys.version
        machine = digest([_spelt_out(kind) for kind in sig], codegen.magic_tuple(), versions)
        return Path(self.cache_path, f"{self._stem}-{self._source}-{machine}.kernel")


def _spelt_out(kind: Any) -> object:
    """An argument's type. numba's name for a named tuple leaves out the order of its fields."""
    if not hasattr(kind, "types"):
        return str(kind)
    return str(kind), getattr(kind, "fields", None), [_spelt_out(part) for part in kind.types]


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
