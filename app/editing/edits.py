"""New values in a model file's text. Its comments, its order and its other values stay as typed."""

import copy
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from ...description.parsing.key_paths import KeyPath, key_path_in, spell
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ..readers.model_file import valid_toml
from .blocks import Block, blocks_of, comments_in


def edited(text: str, changes: Mapping[str, Any]) -> str:
    """With new values by key, as `Model.replace` takes them; None removes a key.

    The comments of what is removed stay. Full-width punctuation is made ordinary.
    """
    document = _Document(text)
    for key, value in changes.items():
        document.put(key_path_in(document.tables, key), _without_nones(value))
    return document.text


def appended(text: str, key: str, entry: Any) -> str:
    """With one more entry in a list, which is started if there is none."""
    document = _Document(text)
    key_path = key_path_in(document.tables, key)
    entries = _at(document.tables, key_path) or []
    document.put(key_path, [*entries, _without_nones(entry)])
    return document.text


class _Document:
    """Each change is made in the ``tables`` too, and the ``text`` has to agree with them."""

    def __init__(self, text: str) -> None:
        self.text, self.tables = valid_toml(text if text.endswith("\n") else f"{text}\n")

    def put(self, key_path: KeyPath, value: Any) -> None:
        """Only what differs is written, so that the rest keeps its spelling and its comments."""
        old = _at(self.tables, key_path)
        if isinstance(old, dict) and isinstance(value, Mapping):
            for name in [*value, *(name for name in old if name not in value)]:
                self.put((*key_path, name), value.get(name))
        elif _is_tables(old) and _is_tables(value):
            for position, entry in enumerate(value):
                self.put((*key_path, position), entry)
            for position in reversed(range(len(value), len(old))):
                self.put((*key_path, position), None)
        elif old != value or isinstance(old, bool) != isinstance(value, bool):
            if value is not None and _at(self.tables, key_path[:-1]) is None:
                self.put(key_path[:-1], {key_path[-1]: value})
            else:
                self._rewrite(key_path, value)

    def _rewrite(self, key_path: KeyPath, value: Any) -> None:
        wanted = copy.deepcopy(self.tables)
        _assign(wanted, key_path, value)
        try:
            text = self._changed_text(key_path, value)
            # A table or a list that only its last key or entry stood for has to be named now.
            parent = key_path[:-1]
            if value is None and _at(tomllib.loads(text), parent) is None:
                text = _with_value(text, parent, _at(wanted, parent))
            is_faithful = tomllib.loads(text) == wanted
        except (TOMLKitError, tomllib.TOMLDecodeError):
            is_faithful = False
        if not is_faithful:
            cause = Remark("this change cannot be made in the file as it is laid out")
            raise ModelError.at(spell(key_path), cause)
        self.text = text
        self.tables = wanted

    def _changed_text(self, key_path: KeyPath, value: Any) -> str:
        if value is None:
            return _without(self.text, key_path)
        old = _at(self.tables, key_path)
        may_have_headers = isinstance(old, dict) or _is_tables(old)
        may_take_headers = old == [] and len(key_path) == 1
        if (may_have_headers or may_take_headers) and isinstance(key_path[-1], str):
            return _with_value(_without(self.text, key_path), key_path, value)
        return _with_value(self.text, key_path, value)


def _without(text: str, key_path: KeyPath) -> str:
    blocks = blocks_of(text)
    for block in blocks:
        if block.is_within(key_path):
            comments = "".join(map(_as_line, comments_in(str(block))))
            block.lead = f"\n{comments}" if comments else ""
            block.header = block.body = ""
        elif _holds(block, key_path):
            _edit_body(block, key_path, None)
    return "".join(map(str, blocks))


def _with_value(text: str, key_path: KeyPath, value: Any) -> str:
    """In its table's block; or under headers of its own, if what is beside it has those."""
    blocks = blocks_of(text)
    parent = key_path[:-1]
    holder = next((block for block in blocks if _holds(block, key_path)), None)
    if holder is None:
        holder = next((block for block in blocks if _holds(block, parent)), None)
        has_headers_beside = any(b.is_within(parent) and b.key_path != parent for b in blocks)
        takes_headers = isinstance(value, Mapping) or _is_tables(value)
        if holder is None or (takes_headers and (has_headers_beside or not parent)):
            beside = [n for n, block in enumerate(blocks, 1) if block.is_within(parent)]
            end = beside[-1] if beside else len(blocks)
            new = (
                _headed(key_path, value)
                if takes_headers
                else _headed(parent, {key_path[-1]: value})
            )
            return "".join([*map(str, blocks[:end]), *new, *map(str, blocks[end:])])
    _edit_body(holder, key_path, value)
    return "".join(map(str, blocks))


def _holds(block: Block, key_path: KeyPath) -> bool:
    """Whether a place is the block's own table, or is among the keys under its header."""
    depth = len(block.key_path)
    if key_path[:depth] != block.key_path:
        return False
    return _at(tomllib.loads(block.body), key_path[depth:]) is not None


def _edit_body(block: Block, key_path: KeyPath, value: Any) -> None:
    body = tomlkit.parse(block.body)
    _assign(body, key_path[len(block.key_path) :], None if value is None else _inline(value))
    block.body = _with_comments_of(block.body, body.as_string())


def _with_comments_of(before: str, after: str) -> str:
    """Comments that an edit took with it are put back, where the two texts part."""
    lost = Counter(comments_in(before)) - Counter(comments_in(after))
    lines = after.split("\n")
    pairs = zip(before.split("\n")[:-1], lines[:-1], strict=False)
    alike = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
    return "\n".join([*lines[:alike], *lost.elements(), *lines[alike:]])


def _headed(key_path: KeyPath, value: Any) -> Iterator[str]:
    """The text of a table, or of each of a list of them, under its header."""
    if isinstance(value, list):
        for entry in value:
            yield from _headed((*key_path, 0), entry)
        return
    name = ".".join(tomlkit.key(step).as_string() for step in key_path if isinstance(step, str))
    yield f"\n[[{name}]]\n" if isinstance(key_path[-1], int) else f"\n[{name}]\n"
    yield from map(_as_line, _pairs(value))


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{tomlkit.key(name).as_string()} = {_spelt(value)}" for name, value in table.items()]


def _spelt(value: Any) -> str:
    """On one line, spaced as the examples are."""
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pairs(value))} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_spelt, value))}]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return tomlkit.item(value).as_string()


def _inline(value: Any) -> Any:
    return tomlkit.value(_spelt(value))


def _as_line(text: str) -> str:
    return f"{text}\n"


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)


def _without_nones(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _without_nones(item) for name, item in value.items() if item is not None}
    return [*map(_without_nones, value)] if isinstance(value, list | tuple) else value


def _at(holder: Any, key_path: KeyPath) -> Any:
    """The value at a place, or None."""
    for step in key_path:
        try:
            holder = holder[step]
        except (LookupError, TypeError):
            return None
    return holder


def _assign(tables: Any, key_path: KeyPath, value: Any) -> None:
    """None removes, and the position after a list's last appends."""
    holder = _at(tables, key_path[:-1])
    last = key_path[-1]
    if value is None:
        del holder[last]
    elif isinstance(holder, list) and last == len(holder):
        holder.append(value)
    else:
        holder[last] = value
