"""A user's model file with a choice of retrofits for its candidates, and its comments kept."""

import contextlib
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...description.model import Model
from ...description.parsing.quantities import plain
from ...fem.errors import ModelError
from ..readers.model_file import KEPT_AS_TYPED, Source, as_toml, parse_toml, with_files

_HEADER = re.compile(r"\s*\[\[?\s*([^\[\],.]+?)\s*(?:\.[^\[\],]*)?\]\]?\s*")
_LEFT_OUT = "candidates"
_FILE_KEYS = ("record", "file", "flat")


def chosen_model_text(
    source: Source | None, chosen: Model, retrofits: Sequence[Mapping[str, Any]], folder: Path
) -> str:
    """For a file in ``folder``. ``chosen`` is the whole model, with the new ``retrofits``.

    Text that cannot be edited table by table is written anew, under all its comments.
    """
    if source is None:
        return as_toml(chosen)
    kept = "".join(_without_candidates(_with_paths_from(folder, source))).rstrip()
    text = "\n\n".join([kept, *map(_as_retrofit, retrofits)]).replace("\r\n", "\n") + "\n"
    with contextlib.suppress(ModelError):
        if _essence(with_files(Model(**parse_toml(text)), folder)) == _essence(chosen):
            return text
    comments = (piece for piece in KEPT_AS_TYPED.findall(source.text) if _is_comment(piece))
    return "".join(f"#{comment[1:].rstrip()}\n" for comment in comments) + as_toml(chosen)


def _essence(model: Model) -> dict[str, Any]:
    return model.model_dump(exclude={"study", "warnings"})


def _is_comment(piece: str) -> bool:
    return piece[0] in "#＃"


def _with_paths_from(folder: Path, source: Source) -> str:
    named = (getattr(table, key, None) for _, table in source.model.tables() for key in _FILE_KEYS)
    files = {name for name in named if isinstance(name, str)}

    def moved(piece: re.Match[str]) -> str:
        if _is_comment(piece[0]) or (name := piece[0][1:-1]) not in files:
            return piece[0]
        path = (source.path.parent / name.replace("\\", "/")).resolve()
        with contextlib.suppress(ValueError):  # it is on another drive
            path = Path(os.path.relpath(path, folder.resolve()))
        return _as_value(path.as_posix())

    return KEPT_AS_TYPED.sub(moved, source.text)


def _without_candidates(text: str) -> Iterator[str]:
    """Of a candidate's lines, only the comments stay."""
    bare = KEPT_AS_TYPED.sub(lambda m: re.sub(".", "#" if _is_comment(m[0]) else "_", m[0]), text)
    is_candidate, last = False, ""
    for line, outline in zip(text.split("\n"), bare.split("\n"), strict=True):
        code = outline.partition("#")[0]
        if header := _HEADER.fullmatch(plain(code)):
            is_candidate = header[1].lower() == _LEFT_OUT
        kept = line[len(code) :] if is_candidate else line
        if not is_candidate or kept or (last.strip() and not code.strip()):
            yield (last := kept) + "\n"


def _as_retrofit(table: Mapping[str, Any]) -> str:
    first = [key for key in ("type", "frame", "bays", "lines", "storeys") if key in table]
    lines = (f"{key} = {_as_value(table[key])}" for key in dict.fromkeys([*first, *table]))
    return "\n".join(["[[retrofits]]", *lines])


def _as_value(value: Any) -> str:
    match value:
        case dict():
            return f"{{ {', '.join(f'{key} = {_as_value(own)}' for key, own in value.items())} }}"
        case list():
            return f"[{', '.join(map(_as_value, value))}]"
        case float() if value.is_integer():
            return str(int(value))
    return json.dumps(value, ensure_ascii=False)
