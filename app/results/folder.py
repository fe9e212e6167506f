"""A folder of output that never loses anything: not the user's files, and not finished steps."""

import contextlib
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path

from ...fem.errors import ModelError, few
from .interrupts import deferred_interrupts
from .locks import LockRetrier, newest, next_stand_in, proper_name, stand_ins

_LEDGER = ".retrofem-files"


class OutputFolder:
    """Keeps a ledger of what it writes, so that a later run removes that and nothing else.

    A locked file stops nothing. Its contents go to a stand-in, and `troubles` says so.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._retrier = LockRetrier()
        self._growing: dict[str, bytearray] = {}  # all of each file that is appended to
        self._held_back: dict[str, bytes | bytearray] = {}  # not yet under its own name
        self._places: dict[str, Path | None] = {}  # where that is meanwhile
        self._stale: set[str] = set()
        self._litter: set[Path] = set()
        self._drafted: set[Path] = set()
        if (ledger := self.resume(_LEDGER)) is None:
            raise ModelError(
                f"{path / _LEDGER}: cannot be read; close the program that holds it, "
                "or choose a folder with -o"
            )
        listed = ledger.decode("utf-8", "replace").splitlines()
        inside = (name for name in listed if (path / name).resolve().is_relative_to(path.resolve()))
        self._own = {name for name in inside if not (path / name).is_dir()}

    def require_free(self, patterns: Iterable[str]) -> None:
        """Refuse to go on if a file that would be written is there and is not ours."""
        if self.path.exists() and not self.path.is_dir():
            raise ModelError(f"{self.path}: is a file; choose a folder with -o")
        for pattern in patterns:
            for found in self.path.glob(pattern):
                if not self.owns(proper_name(found).relative_to(self.path).as_posix()):
                    raise ModelError(
                        f"{found}: retrofem did not write it; move it, or choose a folder with -o"
                    )

    def owns(self, name: str) -> bool:
        return name in self._own

    def create(self) -> None:
        """Make the folder. One that takes no file at all is refused now, before any solving."""
        self.path.mkdir(parents=True, exist_ok=True)
        probe = _draft(self.path / uuid.uuid4().hex)
        if not self._retrier.succeeds(probe.touch):
            raise ModelError(f"{self.path}: cannot be written to; choose a folder with -o")
        self._discard(probe)

    def clear(self) -> None:
        """Remove what earlier runs wrote."""
        self.create()
        self._keep_only(set())

    def replace_all(self, files: Mapping[str, bytes]) -> None:
        """Put these in place of what earlier runs wrote, which stays until all are on the disk."""
        try:
            for name, data in files.items():
                with _naming(self.path / name):
                    if self._retrier.succeeds(partial(_write_draft, self.path / name, data)):
                        self._drafted.add(self.path / name)
            with deferred_interrupts() as asked_to_stop:
                for name, data in files.items():
                    self.write(name, data)
                self._keep_only(set(files))
        finally:
            for name in files:
                self._discard(_draft(self.path / name))
            self._drafted.clear()
        if asked_to_stop.is_set():
            raise KeyboardInterrupt
        self.settle()

    def _keep_only(self, names: set[str]) -> None:
        for name in sorted(self._own - names, reverse=True):  # the summary, which vouches, first
            self.remove(name)
        self._own = names | self._stale
        self.start(_LEDGER, "".join(f"{name}\n" for name in sorted(self._own)))

    def remove(self, name: str) -> None:
        """Remove a file of ours, or else remember that it is stale."""
        path = self.path / name
        self._discard(_draft(path))
        self._stale.discard(name)
        for file in (path, *stand_ins(path)):
            if not self._delete(file):
                self._stale.add(name)

    def write(self, name: str, contents: str | bytes | bytearray) -> None:
        """Write a file, which takes its name only once it is whole."""
        self._claim(name)
        data = contents.encode() if isinstance(contents, str) else contents
        self._put(name, data, wait=name not in self._stale and name not in self._places)

    def start(self, name: str, text: str) -> None:
        """Write a file that will be appended to."""
        self._growing[name] = bytearray(text.encode())
        self.write(name, self._growing[name])

    def resume(self, name: str) -> bytes | None:
        """Read a file that will be appended to; None if it is locked even against that."""
        path, whole = newest(self.path / name), bytearray()
        read = not path.is_file() or self._retrier.succeeds(lambda: whole.extend(path.read_bytes()))
        self._growing[name] = whole
        if not read or path != self.path / name:
            self._places[name] = None  # so that the next line rewrites it whole
        return bytes(whole) if read else None

    def append(self, name: str, text: str) -> None:
        """Add whole lines to a file that was started or resumed; if the disk is full, nothing."""
        self._claim(name)
        path, data = self.place(name), text.encode()
        with _naming(self.path / name):
            added = path and self._retrier.succeeds(lambda: _append(path, data))
        self._growing[name] += data
        if not added:
            self._places.setdefault(name, None)
            self.write(name, self._growing[name])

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
        places = {name: self._places[name] for name in self._held_back if name != _LEDGER}
        moved = _listed(f"{name} is {place.name}" for name, place in places.items() if place)
        lost = _listed(name for name, place in places.items() if not place)
        stale = _listed(self._stale)
        sentences = (
            moved
            and f"Another program holds files that could not be replaced. This run's {moved}.",
            lost and f"{lost} could not be written. Any file of such a name is out of date.",
            stale and f"{stale} could not be removed. Any such file is an earlier run's.",
        )
        return [sentence for sentence in sentences if sentence]

    def _claim(self, name: str) -> None:
        """Enter a file in the ledger before it exists."""
        if name != _LEDGER and name not in self._own:
            self.append(_LEDGER, f"{name}\n")
            self._own.add(name)

    def _put(self, name: str, data: bytes | bytearray, *, wait: bool) -> None:
        path = self.path / name
        self._stale.discard(name)
        with _naming(path):
            if self._replace(path, data, wait) and all(map(self._delete, stand_ins(path))):
                self._held_back.pop(name, None)
                self._places.pop(name, None)
            else:
                self._held_back[name], self._places[name] = data, self._stand_in(name, data)

    def _replace(self, path: Path, data: bytes | bytearray, wait: bool = True) -> bool:
        draft = _draft(path)
        # Only the renaming is repeated: a scanner would seize a rewritten draft anew.
        steps: list[Callable[[], object]] = [lambda: draft.replace(path)]
        if path not in self._drafted:
            steps.insert(0, partial(_write_draft, path, data))
        try:
            return all(self._retrier.succeeds(step, wait=wait) for step in steps)
        finally:
            self._discard(draft)

    def _stand_in(self, name: str, data: bytes | bytearray) -> Path | None:
        path, place = self.path / name, self._places.get(name)
        if place and self._replace(place, data):
            return place
        older, fresh = stand_ins(path), next_stand_in(path)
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
        return self._retrier.succeeds(lambda: path.unlink() if path.is_file() else None, wait=wait)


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
