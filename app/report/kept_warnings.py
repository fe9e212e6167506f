"""Gives its parts back to a warning that was kept as plain text, so that it can be translated.

A model file keeps the warnings about the files that were read into it as English sentences, and
those of every release must still be read. ``ja/kept.toml`` lists the only ones that are looked for.
"""

import tomllib
from functools import cache
from pathlib import Path
from string import Formatter

from ...elements.remarks import Remark


@cache
def _sentences() -> list[str]:
    return list(tomllib.loads((Path(__file__).parent / "ja" / "kept.toml").read_text("utf-8")))


def with_its_parts(text: str) -> Remark | None:
    """None if it is not one of those sentences."""
    for sentence in _sentences():
        if values := _values_in(text, sentence):
            return Remark(sentence, **values)
    return None


def _values_in(text: str, sentence: str) -> dict[str, str] | None:
    """What fills each blank: all up to the words that follow it."""
    pieces = list(Formatter().parse(sentence))
    names = [name for _, name, _, _ in pieces if name]
    words = [literal for literal, _, _, _ in pieces]
    if len(words) == len(names):  # it ends in a blank
        words.append("")
    opening, *between, closing = words
    if not (text.startswith(opening) and text.endswith(closing)):
        return None
    rest = text.removeprefix(opening).removesuffix(closing)
    values = []
    for following in between:
        value, is_there, rest = rest.partition(following)
        if not is_there:
            return None
        values.append(value)
    return dict(zip(names, [*values, rest], strict=True))
