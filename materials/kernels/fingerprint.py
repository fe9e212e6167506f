"""A digest of code as it is loaded, with all that it refers to. It is the same in every process."""

import contextlib
import dataclasses
import hashlib
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PLAIN = (type(None), bool, int, float, complex, str, bytes)


def digest(*parts: object) -> str:
    """Of values whose ``repr`` says all about them."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def package_of(module: str | None) -> str:
    return (module or "").partition(".")[0]


def file_of(module: str) -> Path | None:
    """Where a module is, whether or not it has been imported."""
    file = getattr(sys.modules.get(module), "__file__", None)
    if module not in sys.modules and module.isidentifier() and (spec := find_spec(module)):
        file = spec.origin
    return Path(file) if file and Path(file).is_file() else None


@cache
def is_library(module: str) -> bool:
    """Whether a module came with Python or was installed, so that nobody edits it."""
    file = file_of(module) or file_of(package_of(module)) or Path()
    installed = {"site-packages", "dist-packages"} & set(file.parts)
    return module != "__main__" and bool(installed or package_of(module) in sys.stdlib_module_names)


class Fingerprint:
    """Follows a function, class or object into the modules that it ``enters``.

    What lies in other modules counts by its name alone.
    """

    def __init__(self, root: object, enters: Callable[[str], bool]) -> None:
        self._enters = enters
        self._seen: dict[int, tuple[int, object]] = {}  # holding a value keeps its id unique
        self.functions: list[FunctionType] = []
        self.modules: set[str] = set()
        self.digest = digest(self._describe(root))

    def _describe(self, value: Any) -> object:
        if type(value) in _PLAIN:
            return value
        if type(value) is tuple:
            return [self._describe(item) for item in value]
        if type(value) in (set, frozenset):
            return sorted(repr(self._describe(item)) for item in sorted(value, key=repr))
        if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        if isinstance(value, np.dtype):
            return str(value)
        if isinstance(value, CodeType):
            return value.co_code, value.co_names, self._describe(value.co_consts)
        if isinstance(value, ModuleType):
            return value.__name__
        if isinstance(value, FunctionType | type) and not self._enter(value.__module__):
            return value.__module__, value.__qualname__
        if id(value) in self._seen:
            return "as number", self._seen[id(value)][0]
        self._seen[id(value)] = len(self._seen), value
        return self._describe(tuple(self._parts(value)))

    def _enter(self, module: str | None) -> bool:
        if entered := self._enters(module or ""):
            self.modules.add(module or "")
        return entered

    def _parts(self, value: Any) -> Iterator[object]:
        if type(value) in (list, dict):
            yield from value.items() if isinstance(value, dict) else value
        elif isinstance(value, FunctionType):
            self.functions.append(value)
            yield from (value.__code__, value.__defaults__, value.__kwdefaults__)
            names = list(dict.fromkeys(n for c in codes(value.__code__) for n in c.co_names))
            yield from self._named(names, value.__globals__, ())
            for cell in value.__closure__ or ():
                with contextlib.suppress(ValueError):  # not yet assigned
                    yield from self._named(["", *names], {"": cell.cell_contents}, ())
        elif isinstance(value, type):
            yield value.__bases__
            for name, member in sorted(vars(value).items()):
                if callable(member) or not name.startswith(("__", "_abc_")):
                    yield name, member
        elif isinstance(value, property):
            yield value.fget
        elif hasattr(value, "__wrapped__"):  # a kernel, a static method, a cached function
            yield from (value.__wrapped__, getattr(value, "targetoptions", None))
        elif dataclasses.is_dataclass(value):
            yield type(value)
            yield from (getattr(value, field.name, None) for field in dataclasses.fields(value))
        else:
            yield type(value)
            with contextlib.suppress(Exception):  # a lock or a file has no contents to tell
                for part in value.__reduce_ex__(2):
                    yield tuple(part) if isinstance(part, Iterator) else part

    def _named(
        self, names: Iterable[str], space: dict[str, Any], within: tuple[ModuleType, ...]
    ) -> Iterator[object]:
        """What the names mean here, and in any module that they lead to: ``limits.MOST``."""
        for name in names:
            if name in space and not name.startswith("__"):
                yield name, (value := space[name])
                leads_on = isinstance(value, ModuleType) and value not in within
                if leads_on and self._enter(value.__name__):
                    yield from self._named(names, vars(value), (*within, value))


def codes(code: CodeType) -> Iterator[CodeType]:
    """A function's code, and that of the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)
