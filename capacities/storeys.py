"""A storey's strength, as the plain sum of its members' hand strengths."""

from collections.abc import Iterator, Mapping
from itertools import product

from ..elements.places import Component, Place
from ..elements.remarks import Remark
from ..fem.errors import few
from ..meshing.build import MeshedModel
from ..meshing.frames.grid import Grid
from .terms import Strength, Term

_BY_THEMSELVES: dict[str, Component] = {"masonry": "infill", "outside brace": "steel frame"}


def storey_place(meshed: MeshedModel, storey: int, axis: str) -> Place:
    """What a storey's total is called."""
    place = Place("storey", level=storey)
    return place.at(f"along {axis.upper()}") if meshed.plan else place


def storey_totals(meshed: MeshedModel, strengths: list[Strength]) -> Iterator[Strength]:
    """Each storey's columns, and what each filled bay adds to its own two."""
    kN = {strength.place: strength.kN for strength in strengths}
    for axis, storey in product("xy" if meshed.plan else "x", range(1, len(meshed.levels))):
        total = Strength.at(storey_place(meshed, storey, axis))
        for grid in meshed.grids:
            if grid.plane.across == (axis == "y"):
                _add_frame(total, grid, storey, kN)
        total.kN, total.governs = sum(term.value for term in total.terms), "the sum of its parts"
        if total.terms:
            yield total


def _add_frame(total: Strength, grid: Grid, storey: int, kN: Mapping[Place | None, float]) -> None:
    columns = {n: grid.column_place(n, level) for n, level in grid.columns if level == storey}
    bays = {n: grid.bay_place(n, level) for n, level in grid.infills if level == storey}
    if missing := [place for place in (*columns.values(), *bays.values()) if place not in kN]:
        total.warnings.append(_left_out(missing))
    if shear := sum(kN.get(place, 0.0) for place in columns.values()):
        frame = Place.named(grid.name)
        total.terms.append(Term(f"{frame}, columns", shear, "kN", "as for each", frame))
    for number, bay in bays.items():
        if bay in kN:
            whole = kN[bay] + kN.get(bay.under("layer"), 0.0)
            gain = max(whole - kN[columns[number]] - kN[columns[number + 1]], 0.0)
            name = f"{bay}, beyond its columns"
            total.terms.append(Term(name, gain, "kN", "as for that bay", bay))
    for filling in grid.bracing_in(storey):
        if component := _BY_THEMSELVES.get(filling.kind):
            part = grid.bay_place(*filling.at).holding(component)
            if part in kN:
                total.terms.append(
                    Term(f"{part}, by itself", kN[part], "kN", "as for that bay", part)
                )
            else:
                total.warnings.append(_left_out([part]))


def _left_out(places: list[Place]) -> Remark:
    return Remark("No formula applies to {missing}; they are left out.", missing=few(places))
