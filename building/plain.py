"""From typed results to what files and the public dictionaries hold. A field's name is its key."""

import math
from collections.abc import Iterator
from dataclasses import MISSING, field, fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..elements.places import Place
from ..elements.remarks import Remark


def optional() -> Any:
    """A field that is left out while it is None."""
    return field(default=None, metadata={"optional": True})


def inline(prefix: str = "", default: Any = MISSING) -> Any:
    """A field whose own fields are written in its place, each after a ``prefix``."""
    return field(default=default, metadata={"optional": True, "prefix": prefix})


def unwritten() -> Any:
    """A field that only the program and its reports read."""
    return field(default=None, repr=False)


def plain(value: Any) -> Any:
    """As dictionaries, lists, text and numbers. In an array, what is not finite becomes None."""
    match value:
        case Place() | Remark():
            return str(value)
        case None | str() | int() | float():
            return value
        case dict():
            return {key: plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
        case np.ndarray():
            return [number if math.isfinite(number) else None for number in value.tolist()]
        case _ if is_dataclass(value):
            return dict(_entries(value))
    raise TypeError(f"{type(value).__name__} cannot be written")


class _Key(NamedTuple):
    name: str
    is_optional: bool
    prefix: str | None
    """None unless it is inline."""


def _entries(result: Any) -> Iterator[tuple[str, Any]]:
    for name, is_optional, prefix in _keys(result.__class__):
        value = getattr(result, name)
        if value is None and is_optional:
            continue
        if prefix is None:
            yield name, plain(value)
        else:
            yield from ((prefix + key, item) for key, item in _entries(value))


@cache
def _keys(kind: type) -> list[_Key]:
    return [
        _Key(key.name, is_optional="optional" in key.metadata, prefix=key.metadata.get("prefix"))
        for key in fields(kind)
        if key.repr
    ]
