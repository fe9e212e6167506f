"""A user's model file with a choice of retrofits for its candidates, and its comments kept."""

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...description.model import Model
from ...description.parsing.key_paths import KeyPath, fold, spell
from ...description.parsing.table import leaves
from ...fem.errors import ModelError
from ..editing.blocks import comments_in
from ..readers.model_file import Source, as_toml, parse_toml, valid_toml, with_files

_FILE_KEYS = ("record", "file", "flat")
_LEADING_KEYS = ("type", "frame", "bays", "lines", "storeys")


def chosen_model_text(
    source: Source | None, chosen: Model, retrofits: Sequence[Mapping[str, Any]], folder: Path
) -> str:
    """For a file in ``folder``. ``chosen`` is the whole model, with the new ``retrofits``.

    If the edited text does not give that model, as when a record has changed since it was read,
    the model is written anew under all the comments.
    """
    if source is None:
        return as_toml(chosen)
    with contextlib.suppress(ModelError):
        text = _with_choice(source, retrofits, folder)
        if _essence(with_files(Model(**parse_toml(text)), folder)) == _essence(chosen):
            return text
    repaired, _ = valid_toml(source.text)
    return "\n".join([*comments_in(repaired), as_toml(chosen)])


def _with_choice(source: Source, retrofits: Sequence[Mapping[str, Any]], folder: Path) -> str:
    from ..editing.edits import appended, edited  # only a design needs tomlkit

    moved = {
        spell(key_path): _path_from(folder, source.path.parent / name.replace("\\", "/"))
        for key_path, name in _named_files(source)
    }
    text = edited(source.text, moved | {"candidates": None})
    for retrofit in retrofits:
        text = appended(text, "retrofits", _as_typed(source, retrofit))
    return text


def _as_typed(source: Source, retrofit: Mapping[str, Any]) -> dict[str, Any]:
    """In the order and the units of the candidate that it was chosen from."""
    where = {key: retrofit[key] for key in _LEADING_KEYS if key in retrofit}
    typed = parse_toml(source.text).get("candidates")
    if isinstance(typed, list):
        for as_typed, as_read in zip(typed, source.model.to_dict()["candidates"], strict=True):
            is_its_origin = _without_cost(as_read) | where == retrofit
            if is_its_origin and as_typed.keys() == as_read.keys():
                return _without_cost(as_typed) | where
    return where | dict(retrofit)


def _without_cost(candidate: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in candidate.items() if key != "cost"}


def _essence(model: Model) -> dict[str, Any]:
    return model.model_dump(exclude={"study", "warnings"})


def _named_files(source: Source) -> Iterator[tuple[KeyPath, str]]:
    """Each path as it was typed: under a file's key, in a study of such a key, or as a motion."""
    tables = [table for _, table in source.model.tables()]
    values = (getattr(table, key, None) for table in tables for key in _FILE_KEYS)
    read = {value for value in values if isinstance(value, str)}
    for key_path, text in leaves(parse_toml(source.text), ()):
        words = [fold(step).rpartition(".")[2] for step in key_path if isinstance(step, str)]
        is_varied = words[0] == "study" and any(word in _FILE_KEYS for word in words[-2:])
        if is_varied or (text in read and words[-1] in (*_FILE_KEYS, "motions")):
            yield key_path, text


def _path_from(folder: Path, file: Path) -> str:
    path = file.resolve()
    with contextlib.suppress(ValueError):  # it is on another drive
        path = Path(os.path.relpath(path, folder.resolve()))
    return path.as_posix()
