"""The ways an analysis is refused or ends early."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Self

from ..elements.remarks import Remark


class Fault(NamedTuple):
    """One thing that is wrong with the input."""

    key: str
    """Such as "sections.C1.bars[2].at"; empty if no one key is to blame."""
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else str(self.message)


class ModelError(ValueError):
    """Bad input. Its message has a line for each of its ``faults``, with a place and a cause."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = [fault if isinstance(fault, Fault) else Fault("", fault) for fault in faults]
        super().__init__("\n".join(map(str, self.faults)))

    def __reduce__(self) -> tuple[type[Self], tuple[Fault, ...]]:
        return type(self), tuple(self.faults)

    @classmethod
    def at(cls, key: str, message: str) -> Self:
        return cls(Fault(key, message))


class Stopped(Exception):
    """The analysis ended before its last step; ``status`` says how, and the message where."""

    status = "not_converged"

    @property
    def reason(self) -> str:
        """The message as it was raised, which can be translated."""
        return self.args[0] if self.args else ""


class Collapsed(Stopped):
    """The structure can no longer carry its load."""

    status = "collapsed"


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Put a file's name, or a key, before each line of any complaint about it."""
    try:
        yield
    except ModelError as error:
        raise ModelError("\n".join(f"{place}: {line}" for line in str(error).split("\n"))) from None


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Give this key to any fault that has none."""
    try:
        yield
    except ModelError as error:
        raise ModelError(*(f._replace(key=f.key or key) for f in error.faults)) from None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else the choices."""
    by_lower = {option.lower(): option for option in known}
    nearest = difflib.get_close_matches(name.lower(), by_lower, n=1)
    if nearest:
        return f"did you mean {by_lower[nearest[0]]!r}?"
    return f"choose from {few(map(repr, by_lower.values()), 12)}" if by_lower else "none is defined"


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The complaint about a name that is not defined."""
    return f"no {kind} is named {name!r}; {suggestion(name, known)}"


def few(names: Iterable[object], most: int = 5) -> Remark:
    """A list for a message, without repeats and cut short if long."""
    distinct = list({str(name): name for name in names}.values())
    if len(distinct) > most:
        return Remark("{names} and {n} more", names=distinct[:most], n=len(distinct) - most)
    return Remark("{names}", names=distinct)
