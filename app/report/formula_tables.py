"""Hand-formula strengths, gathered into tables."""

from collections.abc import Iterator
from typing import NamedTuple

from ...capacities.terms import Strength, Term
from ...elements.places import Place

_MOST_IN_A_ROW, _SIDE_BY_SIDE = 7, 4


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
