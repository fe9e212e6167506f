"""Keeps compiled kernels on disk between runs."""

import contextlib
import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from .fingerprint import Fingerprint, digest, is_library, package_of

_CHECKSUM = hashlib.sha256().digest_size


class KernelCache(FunctionCache):
    """One file for each kernel, source and signature, which is whole or else ignored.

    numba's own cache trusts an index and a file's date. It misses a change to a helper in another
    file, and after a failed write its index can point to the code of an older release.
    """

    def __init__(
        self,
        function: Callable[..., object],
        options: dict[str, Any],
        on_miss: list[Callable[[], object]],
    ) -> None:
        super().__init__(function)
        self._options, self._on_miss = options, on_miss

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
