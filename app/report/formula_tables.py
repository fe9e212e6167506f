"""Hand-formula strengths, gathered into tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...capacities.terms import Strength, Term
from ...elements.places import Place

_MOST_IN_A_ROW = 7
_SIDE_BY_SIDE = 4


class Entry(NamedTuple):
    """A strength, and every place whose terms have the same values."""

    strength: Strength
    places: list[Place | None]


class FormulaTable(NamedTuple):
    """Strengths with the same terms."""

    terms: list[Term]
    entries: list[Entry]
    in_rows: bool
    """Whether each entry is a row, and not a column."""


def formula_tables(strengths: Iterable[Strength]) -> Iterator[FormulaTable]:
    by_terms: defaultdict[object, dict[object, Entry]] = defaultdict(dict)
    for strength in strengths:
        headings = tuple((term.name, term.unit, term.source) for term in strength.terms)
        values = tuple(f"{term.value:.3g}" for term in strength.terms)
        entry = by_terms[headings].setdefault(values, Entry(strength, places=[]))
        entry.places.append(strength.place)
    for by_values in by_terms.values():
        entries = list(by_values.values())
        terms = entries[0].strength.terms
        in_rows = len(terms) <= _MOST_IN_A_ROW and len(entries) > 2
        together = len(entries) if in_rows else _SIDE_BY_SIDE
        for first in range(0, len(entries), together):
            yield FormulaTable(terms, entries[first : first + together], in_rows)
