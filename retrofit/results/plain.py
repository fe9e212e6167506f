"""From typed results to what files and the public dictionaries hold. A field's name is its key."""

import math
from collections.abc import Iterator
from dataclasses import MISSING, field, fields, is_dataclass
from typing import Any

import numpy as np

from ...elements.places import Place
from ..laws.notes import Remark


def optional() -> Any:
    """A field that is left out while it is None."""
    return field(default=None, metadata={"optional": True})


def inline(prefix: str = "", default: Any = MISSING) -> Any:
    """A field whose own fields are written in its place, each after a ``prefix``."""
    return field(default=default, metadata={"optional": True, "prefix": prefix})


def unwritten() -> Any:
    """A field that only the program reads."""
    return field(default=None, repr=False)


def plain(value: Any) -> Any:
    """As dictionaries, lists, text and numbers. In an array, what is not finite becomes None."""
    match value:
        case None | str() | int() | float():
            return value
        case Place() | Remark():
            return str(value)
        case dict():
            return {key: plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
        case np.ndarray():
            return [number if math.isfinite(number) else None for number in value.tolist()]
        case _ if is_dataclass(value):
            return dict(_entries(value))
    raise TypeError(f"{type(value).__name__} cannot be written")


def _entries(result: Any) -> Iterator[tuple[str, Any]]:
    for key in fields(result):
        value = getattr(result, key.name)
        if not key.repr or (value is None and "optional" in key.metadata):
            continue
        if (prefix := key.metadata.get("prefix")) is None:
            yield key.name, plain(value)
        else:
            yield from ((prefix + name, item) for name, item in _entries(value))
