"""The list of what retrofem wrote in a folder, with a fingerprint of each model among that."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from .locks import newest, proper_name, stand_ins

LEDGER = ".retrofem-files"
_MARK = "#"
"""Starts a line that holds a fingerprint, and then the name of its file."""
_DEEPEST = 3
"""No result has a file further down than this."""
Fingerprints = dict[str, set[str]]
"""By name: those of the contents that retrofem gave the file."""


def names_in(ledger: bytes, folder: Path) -> set[str]:
    """A ledger that was edited can name nothing outside its folder."""
    names = (line for line in _lines(ledger) if not line.startswith(_MARK))
    inside = (name for name in names if (folder / name).resolve().is_relative_to(folder.resolve()))
    return {name for name in inside if not (folder / name).is_dir()}


def fingerprints_in(ledger: bytes) -> Fingerprints:
    found: Fingerprints = {}
    for line in _lines(ledger):
        if line.startswith(_MARK):
            mark, _, name = line.removeprefix(_MARK).partition(" ")
            found.setdefault(name, set()).add(mark)
    return found


def _lines(ledger: bytes) -> list[str]:
    """A power cut leaves zeros."""
    return ledger.replace(b"\0", b"\n").decode("utf-8-sig", "replace").splitlines()


def as_ledger(names: Iterable[str], fingerprints: Fingerprints | None = None) -> str:
    lines = []
    for name in sorted(names):
        marks = sorted((fingerprints or {}).get(name, ()))
        lines += [f"{name}\n", *(fingerprint_line(name, mark) for mark in marks)]
    return "".join(lines)


def fingerprint_line(name: str, mark: str) -> str:
    return f"{_MARK}{mark} {name}\n"


def fingerprint(contents: bytes | bytearray) -> str:
    """Line ends do not count, since version control changes them."""
    return hashlib.sha256(contents.replace(b"\r", b"")).hexdigest()[:16]


def fingerprints_on_disk(path: Path) -> Iterator[tuple[Path, str]]:
    """Of a file and of its stand-ins, as far as they can be read."""
    for file in (path, *stand_ins(path)):
        try:
            yield file, fingerprint(file.read_bytes())
        except OSError:
            continue


def results_folder_of(path: Path) -> Path | None:
    """The folder above it whose ledger lists this file, or a file in this folder."""
    whole = proper_name(path.resolve())
    for folder in list(whole.parents)[:_DEEPEST]:
        try:
            names = _lines(newest(folder / LEDGER).read_bytes())
        except OSError:
            continue
        inner = whole.relative_to(folder).as_posix()
        if any(name == inner or name.startswith(f"{inner}/") for name in names):
            return folder
    return None
