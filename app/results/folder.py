"""A folder of output that loses nothing: no input, no other verb's files, and no whole result."""

import contextlib
import json
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Self

from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.errors import ModelError, few
from .inputs import holds, is_input
from .interrupts import deferred_interrupts
from .locks import LockRetrier, newest, next_stand_in, proper_name, sole_use, stand_ins

MODEL_COPY = "model.toml"
STUDY_FILES = ("study.csv", "study.xlsx", "study.png", "cases.jsonl")
"""No other verb writes these, so a study can share a folder with any of them."""
_SUMMARIES = {
    "design.json": "design",
    "assessment.json": "assess",
    "screening.json": "screen",
    "summary.json": "run",
}
_MARKS = {"layouts.jsonl": "design"} | _SUMMARIES
"""The first of these that is there says whose a folder's files are, other than a study's."""
_LEDGER = ".retrofem-files"
_LOCK = ".retrofem-lock"
_SWAP = ".retrofem-swap"
"""Lists a result whose drafts are all on the disk, while they take their names."""
_DESIGNS_ASSESSMENT = "assessment"


class OutputFolder:
    """One ``verb``'s use of a folder, which no other run shares inside a ``with`` block.

    Entering is refused if a file that matches the ``patterns`` is another verb's, or the user's.
    With no verb, single files of any result can be rewritten.

    A ledger lists what was written, so that a later run removes that and nothing else. A file that
    is locked, or is an input of the ``model``, stays as it is: the new contents go to a stand-in,
    and `troubles` says so.
    """

    def __init__(
        self,
        path: Path,
        verb: str | None = None,
        patterns: Iterable[str] = (),
        model: Model | None = None,
    ) -> None:
        self.path = path
        self._verb = verb
        self._patterns = tuple(patterns)
        self._model = model
        self._retrier = LockRetrier()
        self._own: set[str] = set()
        self._growing: dict[str, bytearray] = {}  # all of each file that is appended to
        self._held_back: dict[str, bytes | bytearray] = {}  # not yet under its own name
        self._places: dict[str, Path | None] = {}  # where that is meanwhile
        self._stale: set[str] = set()
        self._spared: set[Path] = set()  # inputs that were in the way
        self._litter: set[Path] = set()
        self._drafted: set[Path] = set()
        self._read_ledger()

    def __enter__(self) -> Self:
        if self.path.exists() and not self.path.is_dir():
            raise ModelError(f"{self.path}: is a file; choose a folder with -o")
        with contextlib.ExitStack() as undo:
            if not self.path.exists():
                self.path.mkdir(parents=True, exist_ok=True)
                undo.callback(_remove_if_empty, self.path)
            self._require_writable()
            try:
                undo.enter_context(sole_use(self.path / _LOCK))
            except BlockingIOError:
                raise ModelError(
                    f"{self.path}: another run of retrofem is writing there; "
                    "wait for it, or choose a folder with -o"
                ) from None
            self._read_ledger()
            self._finish_killed_swap()
            self._require_free()
            self._release = undo.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._release.close()

    def _read_ledger(self) -> None:
        if (ledger := self.resume(_LEDGER)) is None:
            raise ModelError(
                f"{self.path / _LEDGER}: cannot be read; close the program that holds it, "
                "or choose a folder with -o"
            )
        self._own = _names_in(ledger, self.path)
        inner = self.path / _DESIGNS_ASSESSMENT
        if self._holder() == "design" and newest(inner / _LEDGER).is_file():
            names = _names_in(newest(inner / _LEDGER).read_bytes(), inner) | {_LEDGER}
            self._own |= {f"{inner.name}/{name}" for name in names}

    def _holder(self) -> str | None:
        """The verb whose result is here, beside any study."""
        marks = (name for name in _MARKS if name in self._own)
        return next((_MARKS[name] for name in marks if newest(self.path / name).is_file()), None)

    def _require_writable(self) -> None:
        """A folder that takes no file at all is refused now, before any solving."""
        probe = _draft(self.path / uuid.uuid4().hex)
        if not self._retrier.succeeds(probe.touch):
            raise ModelError(f"{self.path}: cannot be written to; choose a folder with -o")
        self._discard(probe)

    def _require_free(self) -> None:
        holder = self._holder()
        whole_path = self.path.resolve()
        if holder and whole_path.name == _DESIGNS_ASSESSMENT:
            holder = "design" if OutputFolder(whole_path.parent)._holder() == "design" else holder
        if holder and self._verb not in (holder, "study", None):
            raise ModelError(
                f"{self.path}: holds the results of `retrofem {holder}`, which "
                f"`retrofem {self._verb}` would replace; choose another folder with -o"
            )
        for pattern in self._patterns:
            for file in self.path.glob(pattern):
                name = proper_name(file).relative_to(self.path).as_posix()
                if name not in self._own and not (name == MODEL_COPY and self._has_the_model()):
                    raise ModelError(
                        f"{file}: retrofem did not write it; move it, or choose a folder with -o"
                    )

    def _has_the_model(self) -> bool:
        """Whether the user's own file stands where the copy of the model would go."""
        copy = self.path / MODEL_COPY
        if self._model is None or self._verb == "design":  # whose model.toml is its answer
            return False
        is_users = MODEL_COPY not in self._own or is_input(copy, self._model)
        return is_users and holds(copy, self._model)

    def unfinished(self) -> "OutputFolder":
        """Where a result that is written bit by bit grows, while the last one stays whole."""
        path = self.path / f"unfinished-{self._verb}"
        return OutputFolder(path, self._verb, self._patterns, self._model)

    def files(self) -> dict[str, Path]:
        """Where each of this verb's files is."""
        places = {name: newest(self.path / name) for name in sorted(self._verbs_own())}
        return {name: place for name, place in places.items() if place.is_file()}

    def clear(self) -> None:
        """Remove what earlier runs of this verb wrote."""
        self._keep_only(set())

    def abolish(self) -> None:
        """Remove this verb's files, and the folder too if that leaves nothing."""
        if not self._own or self._holder() not in (self._verb, None):
            return
        self._growing.clear()
        self.clear()
        if not self._own:
            self.remove(_LEDGER)
            _remove_if_empty(self.path)

    def replace_all(self, files: Mapping[str, bytes | Path]) -> None:
        """Put these in place of the verb's last result, which stays until all are on the disk.

        A path is copied. A journal that was resumed stays.
        """
        files = dict(files) | _inner_ledger(files)
        try:
            for name, source in files.items():
                if name == MODEL_COPY and self._has_the_model():
                    continue
                self._claim(name)
                with _naming(self.path / name):
                    write_draft = partial(_write_draft, self.path / name, _bytes_of(source))
                    if self._retrier.succeeds(write_draft):
                        self._drafted.add(self.path / name)
            with deferred_interrupts() as asked_to_stop:
                self._swap(files)
        finally:
            if not (self.path / _SWAP).exists():
                for name in files:
                    self._discard(_draft(self.path / name))
            self._drafted.clear()
        if asked_to_stop.is_set():
            raise KeyboardInterrupt
        self.settle()

    def _swap(self, files: Mapping[str, bytes | Path]) -> None:
        """The summary, which vouches for the rest, goes first and comes last."""
        names = sorted(files, key=lambda name: name in _SUMMARIES)
        kept = [*names, *self._growing]
        swap = {"verb": self._verb, "written": names, "kept": kept}
        self._replace(self.path / _SWAP, json.dumps(swap).encode())
        for name in _SUMMARIES.keys() & names:
            self._delete(self.path / name, wait=False)
        for name in names:
            self.write(name, _bytes_of(files[name]))
        self._keep_only(set(kept))
        self._discard(self.path / _SWAP)

    def _finish_killed_swap(self) -> None:
        if not (record := self.path / _SWAP).is_file():
            return
        with contextlib.suppress(ValueError, KeyError, TypeError):  # a crash can leave anything
            swap = json.loads(record.read_bytes())
            killed = OutputFolder(self.path, swap["verb"], model=self._model)
            for name in swap["written"]:
                if name in killed._own and (draft := _draft(self.path / name)).is_file():
                    killed._drafted.add(self.path / name)
                    killed.write(name, draft.read_bytes())
            killed._keep_only(set(swap["kept"]))
        self._discard(record)
        self._read_ledger()

    def _verbs_own(self) -> set[str]:
        is_study = self._verb == "study"
        return {name for name in self._own if (name in STUDY_FILES) == is_study}

    def _keep_only(self, names: set[str]) -> None:
        unwanted = self._verbs_own() - names
        for name in sorted(unwanted, key=lambda name: (name not in _SUMMARIES, name)):
            self.remove(name)
        self._own -= {name for name in unwanted if not newest(self.path / name).is_file()}
        self.start(_LEDGER, _as_ledger(self._own))
        for folder in {(self.path / name).parent for name in unwanted} - {self.path}:
            _remove_if_empty(folder)

    def remove(self, name: str) -> None:
        """Remove a file of ours, or else remember that it is stale."""
        path = self.path / name
        self._discard(_draft(path))
        self._stale.discard(name)
        for file in (path, *stand_ins(path)):
            if not self._delete(file) and file not in self._spared:
                self._stale.add(name)

    def write(self, name: str, contents: str | bytes | bytearray) -> None:
        """Write a file, which takes its name only once it is whole."""
        if name == MODEL_COPY and self._has_the_model():
            self._discard(_draft(self.path / name))
            for stand_in in stand_ins(self.path / name):
                self._delete(stand_in)
            self._spared.discard(self.path / name)
            return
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
        held_back = (name for name in self._held_back if not name.endswith(_LEDGER))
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
        if self._spares(path):
            return False
        return self._retrier.succeeds(lambda: path.unlink() if path.is_file() else None, wait=wait)

    def _spares(self, path: Path) -> bool:
        if path in self._spared or is_input(path, self._model):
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


def _names_in(ledger: bytes, folder: Path) -> set[str]:
    """A ledger that was edited can name nothing outside its folder."""
    names = ledger.decode("utf-8", "replace").splitlines()
    inside = (name for name in names if (folder / name).resolve().is_relative_to(folder.resolve()))
    return {name for name in inside if not (folder / name).is_dir()}


def _as_ledger(names: Iterable[str]) -> str:
    return "".join(f"{name}\n" for name in sorted(names))


def _inner_ledger(names: Iterable[str]) -> dict[str, bytes]:
    """With its own ledger, a copy of a design's assessment is a result folder like any other."""
    prefix = f"{_DESIGNS_ASSESSMENT}/"
    inner = [name.removeprefix(prefix) for name in names if name.startswith(prefix)]
    return {prefix + _LEDGER: _as_ledger(inner).encode()} if inner else {}


def _bytes_of(source: bytes | Path) -> bytes:
    return source.read_bytes() if isinstance(source, Path) else source


def _remove_if_empty(folder: Path) -> None:
    with contextlib.suppress(OSError):
        folder.rmdir()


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
