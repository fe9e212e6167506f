"""A folder of output that loses nothing: no input, no other verb's files, and no whole result."""

import contextlib
import json
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Self

from ...description.model import Model
from ...elements.remarks import Remark, remark_on
from ...fem.errors import ModelError
from .inputs import holds, is_input
from .interrupts import deferred_interrupts
from .ledger import (
    LEDGER,
    Fingerprints,
    as_ledger,
    fingerprint,
    fingerprint_line,
    fingerprints_in,
    fingerprints_on_disk,
    names_in,
    results_folder_of,
)
from .locks import newest, proper_name, sole_use, stand_ins
from .whole_files import WholeFiles

MODEL_COPY = "model.toml"
STUDY_FILES = ("study.csv", "study.xlsx", "study.png", "cases.jsonl")
"""No other verb writes these, so a study can share a folder with any of them."""
SUMMARIES = {
    "design.json": "design",
    "assessment.json": "assess",
    "screening.json": "screen",
    "summary.json": "run",
}
"""The file that vouches for each verb's result."""
_MARKS = {"layouts.jsonl": "design"} | SUMMARIES
"""The first of these that is there says whose a folder's files are, other than a study's."""
_LOCK = ".retrofem-lock"
_SWAP = ".retrofem-swap"
"""Lists a result whose drafts are all on the disk, while they take their names."""
DESIGNS_ASSESSMENT = "assessment"


class OutputFolder(WholeFiles):
    """One ``verb``'s use of a folder, which no other run shares inside a ``with`` block.

    Entering is refused if a file that matches the ``patterns`` is another verb's, or the user's.
    With no verb, single files of any result can be rewritten.

    A ledger lists what was written, so that a later run removes that and nothing else. No input
    of the ``model`` is changed.
    """

    def __init__(
        self,
        path: Path,
        verb: str | None = None,
        patterns: Iterable[str] = (),
        model: Model | None = None,
    ) -> None:
        super().__init__(path, partial(is_input, model=model))
        self._verb = verb
        self._patterns = tuple(patterns)
        self._model = model
        self._own: set[str] = set()
        self._fingerprints: Fingerprints = {}
        self._read_ledger()

    def __enter__(self) -> Self:
        if self.path.exists() and not self.path.is_dir():
            raise _refusal(self.path, Remark("is a file; choose a folder with -o"))
        with contextlib.ExitStack() as undo:
            if not self.path.exists():
                self.path.mkdir(parents=True, exist_ok=True)
                undo.callback(_remove_if_empty, self.path)
            if not self._takes_files():
                raise _refusal(self.path, Remark("cannot be written to; choose a folder with -o"))
            try:
                undo.enter_context(sole_use(self.path / _LOCK))
            except BlockingIOError:
                phrase = (
                    "another run of retrofem is writing there; wait, or choose a folder with -o"
                )
                raise _refusal(self.path, Remark(phrase)) from None
            self._read_ledger()
            self._finish_killed_swap()
            self._require_free()
            self._require_unedited()
            self._release = undo.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._release.close()

    def _read_ledger(self) -> None:
        if (ledger := self.resume(LEDGER)) is None:
            phrase = "cannot be read; close the program that holds it, or choose a folder with -o"
            raise _refusal(self.path / LEDGER, Remark(phrase))
        self._own = names_in(ledger, self.path)
        self._fingerprints = fingerprints_in(ledger)
        inner = self.path / DESIGNS_ASSESSMENT
        if self._holder() == "design" and newest(inner / LEDGER).is_file():
            names = names_in(newest(inner / LEDGER).read_bytes(), inner) | {LEDGER}
            self._own |= {f"{inner.name}/{name}" for name in names}

    def _holder(self) -> str | None:
        """The verb whose result is here, beside any study."""
        marks = (name for name in _MARKS if name in self._own)
        return next((_MARKS[name] for name in marks if newest(self.path / name).is_file()), None)

    def _require_free(self) -> None:
        outer = results_folder_of(self.path)
        outer_holder = OutputFolder(outer)._holder() if outer else None
        holder = outer_holder or self._holder()
        if holder and self._verb not in ("study", None) and (outer_holder or self._verb != holder):
            phrase = (
                "holds the results of `retrofem {holder}`, which `retrofem {verb}` would replace; "
                "choose another folder with -o"
            )
            raise _refusal(self.path, Remark(phrase, holder=holder, verb=self._verb))
        for pattern in self._patterns:
            for file in self.path.glob(pattern):
                name = proper_name(file).relative_to(self.path).as_posix()
                if name not in self._own and not self._is_users_model(name):
                    raise self._in_the_way(file)

    def _in_the_way(self, file: Path) -> ModelError:
        other = results_folder_of(file)
        if other and (holder := OutputFolder(other)._holder()):
            phrase = "is a result of `retrofem {holder}`; move it, or choose a folder with -o"
            return _refusal(file, Remark(phrase, holder=holder))
        phrase = "retrofem did not write it; move it, or choose a folder with -o"
        return _refusal(file, Remark(phrase))

    def _require_unedited(self) -> None:
        """A model that a person has changed is their work. As the run's input it is safe."""
        for name in sorted(self._verbs_own() & self._fingerprints.keys()) if self._verb else ():
            for file, mark in fingerprints_on_disk(self.path / name):
                if mark not in self._fingerprints[name] and not self._is_input(file):
                    phrase = "has edits, which would be lost; move it, or choose a folder with -o"
                    raise _refusal(file, Remark(phrase))

    def _is_users_model(self, name: str) -> bool:
        """Whether the user's own file stands where the copy of the model would go."""
        copy = self.path / MODEL_COPY
        is_answer = self._verb == "design"
        if name != MODEL_COPY or self._model is None or is_answer:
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
            self.remove(LEDGER)
            _remove_if_empty(self.path)

    def replace_all(self, files: Mapping[str, bytes | Path]) -> None:
        """Put these in place of the verb's last result, which stays until all are on the disk.

        A path is copied. A journal that was resumed stays.
        """
        files = dict(files) | _inner_ledger(files)
        try:
            for name, source in files.items():
                if not self._is_users_model(name):
                    self._claim(name, contents := _bytes_of(source))
                    self._prepare(name, contents)
            with deferred_interrupts() as asked_to_stop:
                self._swap(files)
        finally:
            if not (self.path / _SWAP).exists():
                for name in files:
                    self._abandon(name)
            self._drafted.clear()
        if asked_to_stop.is_set():
            raise KeyboardInterrupt
        self.settle()

    def _swap(self, files: Mapping[str, bytes | Path]) -> None:
        """The summary, which vouches for the rest, goes first and comes last."""
        names = sorted(files, key=lambda name: name in SUMMARIES)
        kept = [*names, *self._growing]
        swap = {"verb": self._verb, "written": names, "kept": kept}
        self._replace(self.path / _SWAP, json.dumps(swap).encode())
        for name in SUMMARIES.keys() & names:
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
                if name in killed._own:
                    killed._write_if_prepared(name)
            killed._keep_only(set(swap["kept"]))
        self._discard(record)
        self._read_ledger()

    def _verbs_own(self) -> set[str]:
        is_study = self._verb == "study"
        return {name for name in self._own if (name in STUDY_FILES) == is_study}

    def _keep_only(self, names: set[str]) -> None:
        unwanted = self._verbs_own() - names
        for name in sorted(unwanted, key=lambda name: (name not in SUMMARIES, name)):
            self.remove(name)
        self._own -= {name for name in unwanted if not newest(self.path / name).is_file()}
        for name, marks in self._fingerprints.items():
            on_disk = {mark for _, mark in fingerprints_on_disk(self.path / name)}
            self._fingerprints[name] = marks & on_disk or marks  # an edited file stays known as one
        self.start(LEDGER, as_ledger(self._own, self._fingerprints))
        for folder in {(self.path / name).parent for name in unwanted} - {self.path}:
            _remove_if_empty(folder)

    def write(self, name: str, contents: str | bytes | bytearray) -> None:
        """The user's own file of the model takes the place of a copy."""
        if self._is_users_model(name):
            for stand_in in stand_ins(self.path / name):
                self._delete(stand_in)
            self._spared.discard(self.path / name)
            if name in self._own and name not in self._fingerprints:  # an earlier release's
                self._claim(name, contents)
        else:
            self._claim(name, contents)
            super().write(name, contents)

    def append(self, name: str, text: str) -> None:
        self._claim(name)
        super().append(name, text)

    def _claim(self, name: str, contents: str | bytes | bytearray | None = None) -> None:
        """Enter a file in the ledger before it exists; and a model's fingerprint."""
        if name != LEDGER and name not in self._own:
            self.append(LEDGER, f"{name}\n")
            self._own.add(name)
        if contents is not None and name.endswith(".toml"):
            mark = fingerprint(contents.encode() if isinstance(contents, str) else contents)
            if mark not in self._fingerprints.get(name, ()):
                self.append(LEDGER, fingerprint_line(name, mark))
                self._fingerprints.setdefault(name, set()).add(mark)


def require_no_result(file: Path) -> None:
    """Refuse to put a picture in the place of a file of some result."""
    if file.exists() and results_folder_of(file):
        raise _refusal(file, Remark("belongs to a result; choose another name"))


def _refusal(path: Path, cause: Remark) -> ModelError:
    return ModelError(remark_on(path, cause))


def _inner_ledger(names: Iterable[str]) -> dict[str, bytes]:
    """With its own ledger, a copy of a design's assessment is a result folder like any other."""
    prefix = f"{DESIGNS_ASSESSMENT}/"
    inner = [name.removeprefix(prefix) for name in names if name.startswith(prefix)]
    return {prefix + LEDGER: as_ledger(inner).encode()} if inner else {}


def _bytes_of(source: bytes | Path) -> bytes:
    return source.read_bytes() if isinstance(source, Path) else source


def _remove_if_empty(folder: Path) -> None:
    with contextlib.suppress(OSError):
        folder.rmdir()
