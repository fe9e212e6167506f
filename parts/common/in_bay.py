"""A part that stands in a bay, and one that is a wall there."""

from abc import ABC
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

from ...building.outline import Prism
from ...building.part import ItsTable, Part
from ...building.placing.site import Site
from ...description.frames import Opening
from ...description.sections import Plate
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.buildable import thicker_than_its_frame, unbuildable_plate
from ...meshing.boxes import Box, holes_in
from ...standards.screening_index import wall_stiffness_factor

LEAST_PIER = 300.0
"""Assumed: a pier beside an opening counts from this length, in mm."""
RC_WALL_STRESS = 2.5
"""In MPa: a wall's rough lateral strength over its area."""


class InBay(Part[ItsTable], ABC):
    component: ClassVar[str]
    """What its name ends with."""

    @property
    def bay(self) -> int:
        return self.at[0]

    @cached_property
    def bay_place(self) -> Place:
        return self.frame.bay_place(*self.at)

    @property
    def place(self) -> Place:
        return self.bay_place.holding(self.component)

    @cached_property
    def opening(self) -> Box:
        """The bay's, between the faces of its members."""
        return self.frame.opening(*self.at)

    @property
    def reaches_both_beams(self) -> bool:
        return True

    @property
    def rough_stiffness(self) -> float:
        aspect = self.frame.height(self.storey) / self.frame.span(self.bay)
        return wall_stiffness_factor(aspect) * self.wall_area

    def room(self) -> set[Hashable]:
        return {(self.bay_place, side) for side in ("left", "right")}


class WallInBay(InBay[ItsTable], ABC):
    """Its table has a ``thickness``, and may have ``openings``."""

    table: Any

    @property
    def box(self) -> Box:
        return self.opening

    @property
    def openings(self) -> Sequence[Opening]:
        return getattr(self.table, "openings", ())

    @cached_property
    def holes(self) -> list[Box]:
        return holes_in(self.place, self.box, self.openings)

    @property
    def face_area(self) -> float:
        return self.box.area - sum(hole.area for hole in self.holes)

    @property
    def plan_area(self) -> float:
        gaps = sum(opening.width for opening in self.openings)
        return float(self.table.thickness * max(self.box.size.real - gaps, 0.0))

    @property
    def wall_area(self) -> float:
        return self.plan_area

    @property
    def rough_strength(self) -> float:
        return RC_WALL_STRESS * self.plan_area

    @property
    def label(self) -> str:
        return Remark("{thickness:g} thick", thickness=self.table.thickness)

    def nearest_hole(self, line: int) -> tuple[float, Box]:
        """The length of the pier beside a column, and the opening that ends it."""
        is_left = line == self.bay
        piers = [(h.low - self.box.low if is_left else self.box.high - h.high) for h in self.holes]
        pier, hole = min(zip(piers, self.holes, strict=True), key=lambda pair: pair[0].real)
        return pier.real, hole

    def shapes(self) -> Iterator[Prism]:
        yield Prism(self.box, self.table.thickness, tuple(self.holes))

    def unknowns(self, spacing: float) -> float:
        return 2 * self.box.area / spacing**2

    def require_fit(self) -> None:
        holes_in(self.place, self.box, self.openings)

    def doubts(self) -> Iterator[str]:
        for opening in self.openings:
            if max(opening.width, opening.height) < 300:
                yield Remark(
                    "{place}: its opening is only {width:g} by {height:g} mm.",
                    place=self.place,
                    width=opening.width,
                    height=opening.height,
                )
        if isinstance(self.table, Plate):
            yield from lacking_bars(self.place, self.table)
            yield from unbuildable_plate(self.key, self.table)
        if self.is_added:
            widest = max(member.width for member in self.frame.around(*self.at).values())
            yield from thicker_than_its_frame(self.key, self.table.thickness, widest)


def lacking_bars(place: Place, plate: Plate) -> Iterator[str]:
    if not all(plate.grid):
        yield Remark("{place}: it lacks horizontal or vertical bars.", place=place)


def already_filled(key: str, other: Part) -> ModelError:
    bay, storey = other.at
    return ModelError.at(key, f"bay {bay} of storey {storey} is already filled by {other.key}")


def claim_bay(site: Site, key: str, bay: int, storey: int, *, is_added: bool) -> None:
    """For a wall or a brace that fills a bay. A retrofit takes out the old parts that are there."""
    standing = [part for part in site.frame.in_bay(bay, storey) if part.is_within_its_bay]
    for other in standing:
        if other.is_added == is_added:
            raise already_filled(key, other)
    site.require_members_around(key, bay, storey)
    for old in standing:
        site.remove(old, key=key)
