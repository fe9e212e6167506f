"""Which code computes a case: this copy of retrofem, and the plug-in laws that the case names."""

import dis
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from ...description.parsing.table import leaves
from ...materials.kernels.fingerprint import (
    Fingerprint,
    codes,
    digest,
    file_of,
    is_library,
    package_of,
)
from ...materials.plugins import law_factory

_ROOT = Path(__file__).parents[2]


def _contents(path: Path) -> str:
    """The same on Windows, where git changes the ends of lines."""
    return digest(path.read_bytes().replace(b"\r\n", b"\n"))


def _release() -> str:
    packages = (marker.parent for marker in _ROOT.glob("*/__init__.py"))
    files = (path for package in packages for path in package.rglob("[!.]*.py"))
    source = sorted((path.relative_to(_ROOT).as_posix(), _contents(path)) for path in files)
    return f"{version('retrofem')} (source {digest(source)})"


RELEASE = _release()
"""Read on import, since a worker goes on running this code after its files are upgraded."""


class LawSource(NamedTuple):
    """Digests of a plug-in law. They differ from run to run if it was edited in any way."""

    loaded: str
    """Its code and values in this process, which is what a cluster must have too."""
    files: str
    """Its files, which is what new local processes will load."""


def laws_named(tables: dict[str, Any]) -> list[str]:
    """The plug-in laws of a model."""
    return sorted(
        {
            name
            for place, name in leaves(tables, ())
            if (place[0], *place[2:]) == ("materials", "law", "name")
            or (place[0], *place[2:3], *place[4:]) == ("joints", "laws", "name")
        }
    )


def law_source(name: str) -> LawSource:
    """Follows a law through its own package, and through any module that is not installed."""
    factory = law_factory(name)
    home = package_of(getattr(getattr(factory, "func", factory), "__module__", None))

    def enters(module: str) -> bool:
        package = package_of(module)
        return package != package_of(__name__) and (package == home or not is_library(module))

    found = Fingerprint(factory, enters)
    files = {file for module in (*found.modules, *_imported_late(found)) for file in _files(module)}
    return LawSource(found.digest, digest(sorted(map(_contents, files))))


def _imported_late(found: Fingerprint) -> Iterator[str]:
    """The user's modules that are imported inside a function."""
    for code in (code for function in found.functions for code in codes(function.__code__)):
        for step in dis.get_instructions(code):
            package = package_of(step.argval) if step.opname == "IMPORT_NAME" else ""
            if package and package != package_of(__name__) and not is_library(package):
                yield package


def _files(module: str) -> list[Path]:
    """A module's file, or those of the whole package that it is in."""
    if not (file := file_of(package_of(module)) or file_of(module)):
        return []
    return list(file.parent.rglob("[!.]*.py")) if file.stem == "__init__" else [file]
