"""Places in a model's tables: as a user writes them, "stages[2].path", and step by step."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...elements.remarks import Remark
from ...fem.errors import ModelError
from .quantities import plain

KeyPath = tuple[str | int, ...]
"""Names, and positions in lists counted from 0."""


def fold(word: str) -> str:
    """A key or keyword, whatever its letter case and width."""
    return plain(word).lower().replace("-", "_").replace(" ", "_")


def spell(key_path: Sequence[str | int]) -> str:
    """A place as the user would write it. Lists count from 1."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in key_path)
    return "".join(steps).removeprefix(".")


def key_path_in(tables: Mapping[str, Any], key: str) -> KeyPath:
    """The steps to a spelt place, with the names that ``tables`` has, which may hold dots.

    The place need not exist yet, unless it is in a list.
    """
    words = _dotted(key).split(".")
    steps: list[str | int] = []
    holder: Any = tables
    while words:
        if isinstance(holder, list):
            position = _position(words.pop(0), len(holder), key)
            steps.append(position)
            holder = holder[position]
        elif isinstance(holder, Mapping):
            name, words = _leading_name(words, holder)
            steps.append(name)
            holder = holder.get(name, {})
        else:
            raise ModelError.at(key, Remark("there is no table to hold {name!r}", name=words[0]))
    return tuple(steps)


def _dotted(key: str) -> str:
    return re.sub(r"\[(\d+)\]", r".\1", plain(key))


def _position(word: str, length: int, key: str) -> int:
    if not word.isdecimal() or not 1 <= int(word) <= length:
        cause = Remark("{word!r} must be a number from 1 to {length}", word=word, length=length)
        raise ModelError.at(key, cause)
    return int(word) - 1


def _leading_name(words: list[str], table: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The table's longest name that the words start with, or the first word; and the rest."""
    for count in range(len(words), 0, -1):
        wanted = ".".join(words[:count])
        exact = [name for name in table if _dotted(name) == wanted]
        alike = [
            name
            for name in table
            if _dotted(name).lower() == wanted.lower() or fold(name) == wanted
        ]
        if len(names := exact or alike) == 1:
            return names[0], words[count:]
    return words[0], words[1:]
