"""A storey's strength, as the plain sum of its parts' capacities."""

from collections.abc import Iterator
from itertools import product

from ..capacities.capacity import Capacity, NoCapacity
from ..capacities.terms import Strength, Term
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import few
from .building import Building
from .calculation import HandCalculation
from .frame import Frame


def storey_place(building: Building, storey: int, axis: str) -> Place:
    """What a storey's total is called."""
    place = Place("storey", level=storey)
    return place.at(f"along {axis.upper()}") if building.floors else place


def storey_totals(hand: HandCalculation) -> Iterator[Strength]:
    """Each storey's columns, and what each filled bay adds to its own two."""
    building = hand.building
    for direction, storey in product(building.axes, building.storeys):
        total = Strength.at(storey_place(building, storey, direction.axis))
        for frame in building.frames:
            if frame.direction == direction:
                _add_frame(total, hand, frame, storey)
        total.kN = sum(term.value for term in total.terms)
        total.governs = "the sum of its parts"
        if total.terms:
            yield total


def _add_frame(total: Strength, hand: HandCalculation, frame: Frame, storey: int) -> None:
    columns = [column for column in frame.columns.values() if column.storey == storey]
    between = [part for part in frame.fittings if part.storey == storey]
    parts = *columns, *between
    if missing := [part.counts_with for part in parts if hand.of(part) is NoCapacity.NO_FORMULA]:
        warning = Remark(
            "No formula applies to {missing}; they are left out.", missing=few(missing)
        )
        total.warnings.append(warning)
    alone = {
        c.line: capacity.strength for c in columns if isinstance(capacity := hand.of(c), Capacity)
    }
    if alone:
        shear = sum(alone.values())
        total.terms.append(_share(Place.named(frame.name), "columns", shear, "as for each"))
    for part in between:
        capacity = hand.of(part)
        if isinstance(capacity, Capacity) and capacity.place == part.counts_with:
            included = sum(share * alone[line] for line, share in capacity.columns.items())
            gain = max(capacity.strength - included, 0.0)
            phrase = "beyond its columns" if capacity.columns else "by itself"
            total.terms.append(_share(capacity.place, phrase, gain, "as for that bay"))


def _share(of: Place, phrase: str, force: float, source: str) -> Term:
    return Term(f"{of}, {phrase}", force / 1e3, "kN", source, of)
