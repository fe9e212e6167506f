"""TOML text cut at its headers.

Given a whole file, tomlkit gathers the entries of an array of tables that lie apart, and takes a
comment over a header for the end of the table before. So it is given one block at a time.
"""

import tomllib
from collections import Counter
from dataclasses import dataclass
from typing import Any

from ...description.parsing.key_paths import KeyPath
from ..readers.model_file import KEPT_AS_TYPED


@dataclass
class Block:
    """A header and the keys under it. The first block of a file has no header."""

    key_path: KeyPath
    lead: str = ""
    """The comments and empty lines over the header."""
    header: str = ""
    body: str = ""

    def __str__(self) -> str:
        return self.lead + self.header + self.body

    def is_within(self, key_path: KeyPath) -> bool:
        return self.key_path[: len(key_path)] == key_path


def blocks_of(text: str) -> list[Block]:
    """Of valid TOML whose every line ends in a line feed. Joined, they give the text again."""
    blocks = [Block(key_path=())]
    entries = Counter[KeyPath]()
    lines: list[str] = []
    for line in (f"{line}\n" for line in text.split("\n")[:-1]):
        header = _parsed(line) if line.lstrip().startswith("[") else None
        # Within an array or a string, what comes before is not whole.
        if header is None or _parsed("".join(lines)) is None:
            lines.append(line)
            continue
        end = len(lines)
        while end and _is_between_keys(lines[end - 1]):
            end -= 1
        blocks[-1].body = "".join(lines[:end])
        blocks.append(Block(_key_path(header, entries), lead="".join(lines[end:]), header=line))
        lines = []
    blocks[-1].body = "".join(lines)
    return blocks


def comments_in(text: str) -> list[str]:
    return [piece.rstrip() for piece in KEPT_AS_TYPED.findall(text) if piece.startswith("#")]


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _is_between_keys(line: str) -> bool:
    may_close_a_string = '"""' in line or "'''" in line
    return not line.strip() or (line.lstrip().startswith("#") and not may_close_a_string)


def _key_path(header: Any, entries: Counter[KeyPath]) -> KeyPath:
    """A header's place. ``entries`` counts those of each array of tables so far."""
    key_path: KeyPath = ()
    while header:
        ((name, header),) = header.items()
        key_path += (name,)
        if isinstance(header, list):
            entries[key_path] += 1
            (header,) = header
        if entries[key_path]:
            key_path += (entries[key_path] - 1,)
    return key_path
