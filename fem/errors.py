"""The ways an analysis is refused or ends early."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Self

from ..elements.remarks import Remark, remark_on


class Fault(NamedTuple):
    """One thing that is wrong with the input."""

    key: str
    """Such as "sections.C1.bars[2].at"; empty if no one key is to blame."""
    message: str
    """The cause. It may be a `Remark`, which can be translated."""
    sources: tuple[str, ...] = ()
    """The files or flags that it was found in, outermost first."""
    heading: str | None = None
    """What its line shows in place of ``key``, where the message itself says the rest."""

    def __str__(self) -> str:
        heading = self.key if self.heading is None else self.heading
        places = [place for place in (*self.sources, heading) if place]
        return "\n".join(": ".join([*places, line]) for line in str(self.message).split("\n"))

    def under(self, table: str) -> "Fault":
        """The same fault, if its key started from the table that has this key."""
        heading = None if self.heading is None else _joined(table, self.heading)
        return self._replace(key=_joined(table, self.key), heading=heading)


def _joined(table: str, key: str) -> str:
    return f"{table}.{key}" if table and key and not key.startswith("[") else table + key


class ModelError(ValueError):
    """Bad input. Its message has a line for each of its ``faults``, with a place and a cause.

    A fault has a ``key``, such as "sections.C1.bars[2].at", and a ``message``.
    """

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = [fault if isinstance(fault, Fault) else Fault("", fault) for fault in faults]
        super().__init__("\n".join(map(str, self.faults)))

    def __reduce__(self) -> tuple[type[Self], tuple[Fault, ...], dict[str, Any]]:
        return type(self), tuple(self.faults), vars(self)

    @classmethod
    def at(cls, key: str, message: str) -> Self:
        """One fault. In a table's validator, ``key`` starts from that table."""
        return cls(Fault(key, message))

    @classmethod
    def inside(cls, key: str, message: str) -> Self:
        """As `at` in a validator, for a message that names its key: the line shows the table's."""
        return cls(Fault(key, message, heading=""))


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
def naming(source: object) -> Iterator[None]:
    """Put a file's name before each line of any complaint about it. The keys stay as they are."""
    try:
        yield
    except ModelError as error:
        named = (fault._replace(sources=(str(source), *fault.sources)) for fault in error.faults)
        raise ModelError(*named) from None


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Give this key to any fault that has none."""
    try:
        yield
    except ModelError as error:
        blamed = (fault if fault.key else _blamed(fault, key) for fault in error.faults)
        raise ModelError(*blamed) from None


def _blamed(fault: Fault, key: str) -> Fault:
    """A file that a key names belongs after that key, as a part of the cause."""
    message = fault.message
    for source in reversed(fault.sources):
        message = remark_on(source, message)
    return Fault(key, message)


def suggestion(name: str, known: Iterable[str]) -> Remark:
    """The end of a message about an unknown name: the nearest known one, or else the choices."""
    by_lower = {option.lower(): option for option in known}
    if not by_lower:
        return Remark("none is defined")
    if nearest := difflib.get_close_matches(name.lower(), by_lower, n=1):
        return Remark("did you mean {name!r}?", name=by_lower[nearest[0]])
    return Remark("choose from {names}", names=few(map(repr, by_lower.values()), 12))


def unknown(kind: str, name: str, known: Iterable[str]) -> Remark:
    """The complaint about a name that is not defined."""
    return Remark(
        "no {kind} is named {name!r}; {advice}",
        kind=Remark(kind),
        name=name,
        advice=suggestion(name, known),
    )


def few(names: Iterable[object], most: int = 5) -> Remark:
    """A list for a message, without repeats and cut short if long."""
    distinct = list({str(name): name for name in names}.values())
    if len(distinct) > most:
        return Remark("{names} and {n} more", names=distinct[:most], n=len(distinct) - most)
    return Remark("{names}", names=distinct)
