"""Writes files so that each is whole, whatever holds it open or stops the program."""

import contextlib
import uuid
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from ...elements.remarks import Remark
from ...fem.errors import few
from .locks import LockRetrier, newest, next_stand_in, stand_ins


class WholeFiles:
    """The files under ``path``, by their names from there.

    A file that is locked, or that ``is_input``, stays as it is: the new contents go to a stand-in,
    and `troubles` says so.
    """

    def __init__(self, path: Path, is_input: Callable[[Path], bool]) -> None:
        self.path = path
        self._is_input = is_input
        self._retrier = LockRetrier()
        self._growing: dict[str, bytearray] = {}  # all of each file that is appended to
        self._held_back: dict[str, bytes | bytearray] = {}  # not yet under its own name
        self._places: dict[str, Path | None] = {}  # where that is meanwhile
        self._stale: set[str] = set()
        self._spared: set[Path] = set()  # inputs that were in the way
        self._litter: set[Path] = set()
        self._drafted: set[Path] = set()

    def remove(self, name: str) -> None:
        """Remove a file of ours, or else remember that it is stale."""
        path = self.path / name
        self._abandon(name)
        self._stale.discard(name)
        for file in (path, *stand_ins(path)):
            if not self._delete(file) and file not in self._spared:
                self._stale.add(name)

    def write(self, name: str, contents: str | bytes | bytearray) -> None:
        """Write a file, which takes its name only once it is whole."""
        data = contents.encode() if isinstance(contents, str) else contents
        self._put(name, data, wait=name not in self._stale and name not in self._places)

    def start(self, name: str, text: str) -> None:
        """Write a file that will be appended to."""
        self._growing[name] = bytearray(text.encode())
        self.write(name, self._growing[name])

    def resume(self, name: str) -> bytes | None:
        """Read a file that will be appended to; None if it is locked even against that."""
        path = newest(self.path / name)
        whole = self._growing[name] = bytearray()
        is_read = not path.is_file() or self._retrier.succeeds(
            lambda: whole.extend(path.read_bytes())
        )
        if not is_read or path != self.path / name:
            self._places[name] = None  # so that the next line rewrites it whole
        return bytes(whole) if is_read else None

    def append(self, name: str, text: str) -> None:
        """Add whole lines to a file that was started or resumed; if the disk is full, nothing."""
        path = self.place(name)
        data = text.encode()
        with _naming(self.path / name):
            added = path and self._retrier.succeeds(lambda: _append(path, data))
        self._growing[name] += data
        if not added:
            self._places.setdefault(name, None)
            self.write(name, self._growing[name])

    def stop_growing(self, name: str) -> None:
        """A file that was appended to is then an earlier result's like any other."""
        for by_name in (self._growing, self._held_back, self._places):
            by_name.pop(name, None)

    def place(self, name: str) -> Path | None:
        """Where a file that was written is: under its name, in a stand-in, or nowhere."""
        return self._places.get(name, self.path / name)

    def settle(self) -> None:
        """Try once more to do what locks have prevented."""
        self._retrier = LockRetrier()
        for name, data in list(self._held_back.items()):
            self._put(name, data, wait=True)
        for name in sorted(self._stale):
            self.remove(name)
        for draft in self._litter:
            self._delete(draft, wait=False)

    def troubles(self) -> list[str]:
        """Warnings that name each file which does not hold what it should."""
        held_back = (name for name in self._held_back if not Path(name).name.startswith("."))
        places = {name: self._places[name] for name in held_back}
        inputs = sorted(path.relative_to(self.path).as_posix() for path in self._spared)
        spared = [_left_alone(name, places.pop(name, None)) for name in inputs]
        moved = _listed(f"{name} is {place.name}" for name, place in places.items() if place)
        lost = _listed(name for name, place in places.items() if not place)
        stale = _listed(self._stale)
        sentences = (
            moved
            and f"Another program holds files that could not be replaced. This run's {moved}.",
            lost and f"{lost} could not be written. Any file of such a name is out of date.",
            stale and f"{stale} could not be removed. Any such file is an earlier run's.",
        )
        return [*spared, *filter(None, sentences)]

    def _takes_files(self) -> bool:
        probe = _draft(self.path / uuid.uuid4().hex)
        is_written = self._retrier.succeeds(probe.touch)
        self._discard(probe)
        return is_written

    def _prepare(self, name: str, data: bytes) -> None:
        """Put a file's contents on the disk, so that `write` has only to rename them."""
        path = self.path / name
        with _naming(path):
            if self._retrier.succeeds(partial(_write_draft, path, data)):
                self._drafted.add(path)

    def _write_if_prepared(self, name: str) -> None:
        """Finish what a killed run had prepared."""
        if (draft := _draft(self.path / name)).is_file():
            self._drafted.add(self.path / name)
            self.write(name, draft.read_bytes())

    def _abandon(self, name: str) -> None:
        self._discard(_draft(self.path / name))
        self._drafted.discard(self.path / name)

    def _put(self, name: str, data: bytes | bytearray, *, wait: bool) -> None:
        path = self.path / name
        self._stale.discard(name)
        with _naming(path):
            if self._replace(path, data, wait) and all(map(self._delete, stand_ins(path))):
                self._held_back.pop(name, None)
                self._places.pop(name, None)
            else:
                self._places[name] = self._stand_in(name, data)
                self._held_back[name] = data

    def _replace(self, path: Path, data: bytes | bytearray, wait: bool = True) -> bool:
        draft = _draft(path)
        # Only the renaming is repeated: a scanner would seize a rewritten draft anew.
        steps: list[Callable[[], object]] = [lambda: draft.replace(path)]
        if path not in self._drafted:
            steps.insert(0, partial(_write_draft, path, data))
        try:
            is_replaced = not self._spares(path) and all(
                self._retrier.succeeds(step, wait=wait) for step in steps
            )
        except BaseException:
            if path not in self._drafted:  # or the next run needs it, to finish the swap
                self._discard(draft)
            raise
        self._discard(draft)
        self._drafted.discard(path)
        return is_replaced

    def _stand_in(self, name: str, data: bytes | bytearray) -> Path | None:
        path = self.path / name
        place = self._places.get(name)
        if place and self._replace(place, data):
            return place
        older = stand_ins(path)
        fresh = next_stand_in(path)
        try:
            if not self._retrier.succeeds(lambda: fresh.write_bytes(data)):
                return None
        except BaseException:
            self._delete(fresh)
            raise
        for file in older:
            self._delete(file, wait=False)
        return fresh

    def _discard(self, draft: Path) -> None:
        if not self._delete(draft, wait=False):
            self._litter.add(draft)

    def _delete(self, path: Path, *, wait: bool = True) -> bool:
        if self._spares(path):
            return False
        return self._retrier.succeeds(lambda: path.unlink() if path.is_file() else None, wait=wait)

    def _spares(self, path: Path) -> bool:
        if path in self._spared or self._is_input(path):
            self._spared.add(path)
        return path in self._spared


def _left_alone(name: str, stand_in: Path | None) -> Remark:
    if stand_in:
        return Remark(
            "{file} is an input, and was left as it is. This run's is {other}.",
            file=name,
            other=stand_in.name,
        )
    return Remark("{file} is an input, and was left as it is.", file=name)


def _listed(names: Iterable[str]) -> str:
    """The few files that people open come before the many frames."""
    return few(sorted(names, key=lambda name: ("/" in name, name)), 12)


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.part")


def _write_draft(path: Path, data: bytes | bytearray) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    _draft(path).write_bytes(data)


def _append(path: Path, data: bytes) -> None:
    with path.open("ab", buffering=0) as file:
        size = file.tell()
        try:
            while data:
                data = data[file.write(data) :]
        except OSError:
            file.truncate(size)
            raise


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    """A full disk names no file, or only the draft."""
    try:
        yield
    except OSError as error:
        error.filename, error.filename2 = str(path), None
        raise
