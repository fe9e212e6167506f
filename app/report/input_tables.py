"""A model's input as it was read, in rows for a checker."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...elements.places import Place
from ...retrofit.description.materials import ConcreteMaterial
from ...retrofit.description.model import Model
from ...retrofit.description.parsing.table import Table
from ...retrofit.description.sections import RCSection
from ...retrofit.hand.terms import Strength, Term
from .translation import Translator

_MOST_IN_A_ROW, _SIDE_BY_SIDE = 7, 4


def _spelt(value: Any) -> str:
    """As in the model file, without its quotes."""
    if isinstance(value, Table):
        value = {key: item for key, item in value if item not in (None, [], False)}
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_spelt(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_spelt, value))}]"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def keys_of(table: Table, *without: str) -> str:
    """Every key that has a value, those with defaults too."""
    pairs = ((key, value) for key, value in table if key not in without and value not in (None, []))
    return "; ".join(f"{key} = {_spelt(value)}" for key, value in pairs)


def _bar(size: str | float) -> str:
    return size if isinstance(size, str) else f"{size:g}φ"


def material_rows(model: Model, say: Translator) -> Iterator[list[str]]:
    for name, material in model.materials.items():
        if isinstance(material, ConcreteMaterial):
            yield [name, say("concrete"), f"fc = {material.fc:.4g}; Ec = {material.modulus:,.0f}"]
        else:
            figures = f"fy = {material.fy:.4g}; fu = {material.ultimate:.4g}; E = {material.E:,.0f}"
            plain = f", {say('plain')}" * (material.surface == "plain")
            yield [name, say("steel") + plain, figures]


def section_rows(model: Model) -> Iterator[list[str]]:
    """The name, the size, the concrete or steel, the main bars and the hoops."""
    for name, section in model.sections.items():
        if not isinstance(section, RCSection):
            yield [name, keys_of(section, "type")]
            continue
        size = (
            f"φ {section.diameter:g}"
            if section.diameter
            else f"{section.width:g} × {section.depth:g}"
        )
        bars = "; ".join(
            f"{r.count:g}-{_bar(r.size)} ({r.steel}) at {r.at:g}" for r in section.bars
        )
        hoops = section.hoops
        hoop_text = (
            f"{hoops.legs:g}-{_bar(hoops.size)} @{hoops.spacing:g} ({hoops.steel})"
            if hoops
            else "–"
        )
        yield [name, size, section.concrete, bars.replace(") at ", "), d = "), hoop_text]


def structure_rows(model: Model) -> Iterator[tuple[str, str]]:
    """The remaining tables, each under its key in the file."""
    if model.building:
        yield "building", keys_of(model.building)
    for name, frame in model.frames.items():
        unset = [key for key, _ in frame if key not in frame.model_fields_set]
        yield f"frames.{name}", keys_of(frame, *unset)
    for key in ("members", "panels", "interfaces", "joints"):
        for name, table in getattr(model, key).items():
            yield f"{key}.{name}", keys_of(table, "points", "quads")
    for number, retrofit in enumerate(model.retrofits, 1):
        yield f"retrofits[{number}]", keys_of(retrofit)
    yield "analysis", keys_of(model.analysis)


class FormulaTable(NamedTuple):
    """Strengths with the same terms. Those with the same values share an entry."""

    terms: list[Term]
    entries: list[tuple[Strength, list[Place | None]]]
    in_rows: bool
    """Whether each entry is a row, and not a column."""


def formula_tables(strengths: list[Strength]) -> Iterator[FormulaTable]:
    by_terms: dict[object, dict[object, tuple[Strength, list[Place | None]]]] = {}
    for strength in strengths:
        terms = tuple((term.name, term.unit, term.source) for term in strength.terms)
        values = tuple(f"{term.value:.3g}" for term in strength.terms)
        _, places = by_terms.setdefault(terms, {}).setdefault(values, (strength, []))
        places.append(strength.place)
    for entries in (list(alike.values()) for alike in by_terms.values()):
        shown = entries[0][0].terms
        in_rows = len(shown) <= _MOST_IN_A_ROW and len(entries) > 2
        each = len(entries) if in_rows else _SIDE_BY_SIDE
        for first in range(0, len(entries), each):
            yield FormulaTable(shown, entries[first : first + each], in_rows)
