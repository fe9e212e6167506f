"""The register of the kinds of part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, dataclass_transform

from ...description.frames import Frame as FrameTable
from ...description.kinds import OldPartTable, PartTable, register_table
from ...description.model import Model
from ...description.parsing.table import Table
from ..part import Part

Kind = TypeVar("Kind", bound=type[Part])
_KINDS: dict[type[Table], list[type[Part]]] = {}


class Listing(NamedTuple):
    """A table of the model, and the kind of part that it lists."""

    kind: type[Part]
    key: str
    table: Table


@dataclass_transform(eq_default=False, frozen_default=True)
def part_kind(table: type[PartTable] | type[FrameTable]) -> Callable[[Kind], Kind]:
    """Registers a kind of part with its table, so that every verb has it from then on."""

    def register(kind: Kind) -> Kind:
        lacking = sorted(kind.__abstractmethods__)
        if not hasattr(kind, "kind"):
            lacking.append("kind")
        if issubclass(table, PartTable) and not hasattr(table, "title"):
            lacking.append("a title for its table")
        if lacking:
            raise TypeError(f"{kind.__name__} is no kind of part without {', '.join(lacking)}")
        _KINDS.setdefault(table, []).append(dataclass(frozen=True, eq=False)(kind))
        if issubclass(table, PartTable):
            register_table(table)
            if Model.__pydantic_complete__:
                Model.model_rebuild(force=True)
        return kind

    return register


def retrofits_listed(model: Model) -> Iterator[Listing]:
    for number, table in enumerate(model.retrofits, 1):
        yield from _listings(f"retrofits[{number}]", table)


def listed_in(model: Model, frame: str) -> list[Listing]:
    """All that put parts into a frame, in the order in which they do."""
    table = model.frames[frame]
    listings = list(_listings(f"frames.{frame}", table))
    for key in (old.key for old in _KINDS if issubclass(old, OldPartTable)):
        for number, entry in enumerate(getattr(table, key), 1):
            listings += _listings(f"frames.{frame}.{key}[{number}]", entry)
    for number, retrofit in enumerate(model.retrofits, 1):
        if retrofit.frame == frame:
            listings += _listings(f"retrofits[{number}]", retrofit)
    return sorted(listings, key=lambda listing: listing.kind.phase)


def _listings(key: str, table: Table) -> Iterator[Listing]:
    return (Listing(kind, key, table) for kind in _KINDS[type(table)])
