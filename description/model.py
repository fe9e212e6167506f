"""The whole model."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any, cast

from pydantic import ValidationError

from ..elements.remarks import Remark, remark_on
from ..fem.errors import ModelError, unknown
from .materials import ConcreteMaterial, MasonryMaterial, SteelMaterial
from .parsing.contents import Contents
from .parsing.key_paths import KeyPath, key_path_in, spell
from .parsing.quantities import UNITS, PerhapsKgf, PlainSize
from .parsing.table import explain
from .references import broken_references
from .sections import BarRow
from .stages import Record

FORMAT = 1
_DEFINED = ("materials", "sections", "joints", "frames", "members")
"""Tables whose entries must exist before a path can reach inside them."""


class Model(Contents):
    """A structure and what is done to it. It takes the model file's tables as keyword arguments.

    Bad input raises `ModelError`, with a line for each fault.
    """

    def __init__(self, /, **tables: Any) -> None:
        if isinstance(given := tables.get("format"), int) and given > FORMAT:
            cause = Remark(
                "{given} needs a newer retrofem; this one reads {known}", given=given, known=FORMAT
            )
            raise ModelError.at("format", cause)
        try:
            super().__init__(**tables)
        except ValidationError as error:
            raise ModelError(*explain(error, tables)) from None
        if faults := list(broken_references(self)):
            raise ModelError(*faults)

    def to_dict(self) -> dict[str, Any]:
        """The tables that were given, in N, mm, MPa and s."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def replace(self, changes: Mapping[str, Any]) -> "Model":
        """A copy with new values, such as ``{"stages[2].steps": 400}``; None removes a key."""
        return Model(**with_changes(self.to_dict(), changes))

    def as_built(self) -> "Model":
        """The same model without its retrofits."""
        added = {
            name: table
            for table in ("members", "panels")
            for name, part in getattr(self, table).items()
            if part.added
        }
        tables: dict[str, Any] = {**self.to_dict(), "retrofits": []}
        for name, table in added.items():
            del tables[table][name]
        for name, interface in self.interfaces.items():
            if {interface.guest, interface.host} & added.keys():
                del tables["interfaces"][name]
        return Model(**tables)


def input_warnings(model: Model) -> Iterator[str]:
    """What is doubtful in how a model was typed, and in the files that were read into it."""
    yield from model.warnings
    for key_path, table in model.tables():
        if isinstance(table, Record):
            yield from (remark_on(spell(key_path), text) for text in table.warnings)
        if isinstance(table, BarRow) and isinstance(table.size, PlainSize):
            steel = steel_of(model, table.steel)
            if "surface" not in steel.model_fields_set:
                yield Remark(
                    "materials.{steel}: {key} has main bars typed with φ, but they are taken as "
                    'deformed. Write surface = "plain", or "deformed".',
                    steel=table.steel,
                    key=spell(key_path[:2]),
                )
        for key, value in table:
            if isinstance(value, PerhapsKgf):
                yield Remark(
                    "{spell}: the bare {value:.10g} is taken as MPa, but it fits kgf/cm² better "
                    '({value_2:,.1f} MPa). Write "{value:.10g} kgf/cm2" or "{value:.10g} MPa".',
                    spell=spell((*key_path, key)),
                    value=value,
                    value_2=value * UNITS["stress"]["kgf/cm2"],
                )


def concrete_of(model: Model, name: str) -> ConcreteMaterial:
    """A material that validation has shown to be concrete."""
    return cast(ConcreteMaterial, model.materials[name])


def masonry_of(model: Model, name: str) -> MasonryMaterial:
    """A material that validation has shown to be masonry."""
    return cast(MasonryMaterial, model.materials[name])


def steel_of(model: Model, name: str) -> SteelMaterial:
    """A material that validation has shown to be steel."""
    return cast(SteelMaterial, model.materials[name])


def with_changes(tables: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of nested tables with the value at each dotted path replaced. Lists count from 1."""
    changed = copy.deepcopy(dict(tables))
    for key, value in changes.items():
        key_path = key_path_in(changed, key)
        _require_defined(changed, key_path, key)
        *parents, last = key_path
        holder: Any = changed
        for step in parents:
            holder = holder.setdefault(step, {}) if isinstance(holder, dict) else holder[step]
        holder[last] = value
        if value is None:
            del holder[last]
    return changed


def _require_defined(tables: Mapping[str, Any], key_path: KeyPath, key: str) -> None:
    if len(key_path) < 3 or key_path[0] not in _DEFINED:
        return
    table, name = map(str, key_path[:2])
    entries = tables.get(table, {})
    may_be_a_line = table == "frames" and "building" in tables
    if isinstance(entries, dict) and name not in entries and not may_be_a_line:
        raise ModelError.at(key, unknown(table.removesuffix("s"), name, entries))
