"""The register of the tables that describe parts, each of which lives with its kind of part."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, ClassVar, TypeVar

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema

from .parsing.table import Table


class PartTable(Table):
    """A table that puts parts into a frame."""

    title: ClassVar[str]
    """Of its schedule in a report."""


class OldPartTable(PartTable):
    """One that a frame lists, since its parts were built with it."""

    key: ClassVar[str]
    """The frame's key for the list."""


AnyPartTable = TypeVar("AnyPartTable", bound=PartTable)
_REGISTERED: list[type[PartTable]] = []


def register_table(table: type[PartTable]) -> None:
    if table not in _REGISTERED:
        _REGISTERED.append(table)


def part_tables(base: type[AnyPartTable]) -> list[type[AnyPartTable]]:
    """Those of one family, with any that were registered from outside the package."""
    # The kinds need the laws and the mesh, which need the model, so they cannot be imported above.
    import_module("...parts", __name__)
    return [table for table in _REGISTERED if issubclass(table, base)]


@dataclass(frozen=True)
class Registered:
    """Annotates a field whose type is known only once the kinds of part have been loaded."""

    annotation: Callable[[], Any]

    def __get_pydantic_core_schema__(self, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return handler.generate_schema(self.annotation())


def old_parts(key: str) -> Registered:
    """For the entries of one of a frame's lists."""
    return Registered(lambda: next(t for t in part_tables(OldPartTable) if t.key == key))
