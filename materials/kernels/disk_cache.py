"""Keeps compiled kernels on disk between runs, by way of numba's private cache classes."""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from .cache_files import draft_in, require_usable, source_of, stem_of
from .fingerprint import digest, package_of

_CHECKSUM = hashlib.sha256().digest_size


class _QuickToRefuse:
    """Gives one of numba's locators of a folder a test that cannot hang."""

    get_cache_path: Callable[[], str]

    def ensure_cache_path(self) -> None:
        require_usable(Path(self.get_cache_path()))


class _Storage(CompileResultCacheImpl):
    _locator_classes: list[Any] = [  # noqa: RUF012
        type(locator.__name__, (_QuickToRefuse, locator), {})
        for locator in CompileResultCacheImpl._locator_classes
    ]


class KernelCache(FunctionCache):
    """One file for each kernel, source and signature, which is whole or else ignored.

    numba's own cache trusts an index and a file's date. It misses a change to a helper in another
    file, and after a failed write its index can point to the code of an older release.
    """

    _impl_class = _Storage

    def __init__(
        self,
        function: Callable[..., object],
        options: dict[str, Any],
        on_miss: list[Callable[[], object]],
    ) -> None:
        super().__init__(function)
        self._options = options
        self._on_miss = on_miss
        self._stem = stem_of(function)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Refreshing imports all of numba's compiler, which our own finished kernels do not call.
        if package_of(self._py_func.__module__) == package_of(__name__):
            rtsys.initialize(target_context)
        else:
            target_context.refresh()
        path = self._path(sig, target_context.codegen())
        with contextlib.suppress(Exception):  # whatever is wrong with it, compiling mends it
            data = path.read_bytes()
            if data[:_CHECKSUM] == _checksum(path, data[_CHECKSUM:]):
                return self._impl.rebuild(target_context, pickle.loads(data[_CHECKSUM:]))
        for listener in self._on_miss:
            listener()
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        if not self._impl.check_cachable(data):
            return
        path = self._path(sig, data.codegen)
        code = dumps(self._impl.reduce(data))
        draft = draft_in(path.parent)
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

    @cached_property
    def _source(self) -> str:
        return source_of(self._py_func, self._options)

    def _path(self, sig: Any, codegen: Any) -> Path:
        versions = numba.__version__, np.__version__, sys.version
        machine = digest([_spelt_out(kind) for kind in sig], codegen.magic_tuple(), versions)
        return Path(self.cache_path, f"{self._stem}-{self._source}-{machine[:10]}.kernel")


def _spelt_out(kind: Any) -> object:
    """An argument's type. numba's name for a named tuple leaves out the order of its fields."""
    if not hasattr(kind, "types"):
        return str(kind)
    return str(kind), getattr(kind, "fields", None), [_spelt_out(part) for part in kind.types]


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
