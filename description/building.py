"""``[building]``: an orthogonal grid whose lines are frames."""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from .frames import FOOTING_KEYS, Foundation, Numbers, Slab
from .parsing.quantities import Coordinate, Name, Span, Weight, Whole, ranged
from .parsing.table import Table, distinct_names, text_or

CLOSEST_LINES = 300.0


def _one_coordinate(value: Any) -> Any:
    if isinstance(value, list | dict):
        raise ValueError("a line has one coordinate, since it runs along an axis; none is skewed")
    return value


def _both_ways(value: Any) -> Any:
    return {"x": value, "y": value} if isinstance(value, str | list) else value


Lines = Annotated[
    dict[Name, Annotated[Coordinate, BeforeValidator(_one_coordinate)]],
    BeforeValidator(distinct_names),
    Field(min_length=2, max_length=201),
]
if TYPE_CHECKING:
    ByStorey = str | list[str]
else:
    ByStorey = text_or(list[Name])


class Beams(Table):
    """One name, or one a floor, for each direction."""

    x: ByStorey
    """Those that run along X."""
    y: ByStorey
    """Those that run along Y."""


class Omitted(Table):
    """Panels of the grid that have no floor. Members that border no other panel go with them."""

    x: Numbers | None = None
    """Bays, counted along X; all if not given."""
    y: Numbers | None = None
    """Bays, counted along Y; all if not given."""
    floors: Numbers | None = None
    """All if not given."""


class PointWeight(Table):
    """A weight on a floor, such as a tank. The corners of its panel carry it."""

    at: tuple[Coordinate, Coordinate]
    """Its X and Y."""
    floors: Numbers
    weight: Weight


class Building(Table):
    """Every line is a frame of that name. Bays and lines count from the smallest X or Y."""

    x: Lines
    """The X of each frame that runs along Y."""
    y: Lines
    """The Y of each frame that runs along X."""
    heights: Annotated[list[Span], Field(min_length=1, max_length=100)]
    """Between beam centres, lowest first."""
    columns: ByStorey
    """One name, or one a storey. A column's depth runs along X, and its width along Y."""
    beams: Annotated[Beams, BeforeValidator(_both_ways)]
    """One name, one a floor, or a table of those along x and y."""
    floor_loads: list[Annotated[float | str, ranged("stress", 0, 0.2)]] | None = None
    """Each floor's load and mass by area, such as "12 kN/m2", with the members' own weight."""
    weights: list[PointWeight] = []
    omit: list[Omitted] = []
    """Missing bays, courtyards and setbacks."""
    penthouse: Annotated[Whole, Field(ge=0)] = 0
    """How many of the top storeys are an appendage, which has a verdict of its own."""
    slab: Slab | None = None
    foundation: Foundation | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if both := self.x.keys() & self.y.keys():
            raise ValueError(f"{min(both)!r} names a line in both x and y")
        for key, lines in (("x", self.x), ("y", self.y)):
            names = in_order(lines)
            for first, second in pairwise(names):
                if (gap := lines[second] - lines[first]) < CLOSEST_LINES:
                    raise ValueError(
                        f"{key}: {first} and {second} are {gap:g} mm apart; "
                        'bare numbers are mm, or write the unit, as in "4.5 m"'
                    )
        if self.penthouse >= len(self.heights):
            raise ValueError(f"a penthouse of {self.penthouse} storeys leaves no building under it")
        if listed := [
            k for k in FOOTING_KEYS if isinstance(getattr(self.foundation, k, None), list)
        ]:
            raise ValueError(f"foundation.{listed[0]}: a list belongs in a frame's own foundation")
        tables = {"columns": self.columns, "floor_loads": self.floor_loads}
        for key, rows in (tables | {"beams.x": self.beams.x, "beams.y": self.beams.y}).items():
            if isinstance(rows, list) and len(rows) != len(self.heights):
                raise ValueError(f"{key} has {len(rows)} entries for {len(self.heights)} storeys")
        return self


def in_order(lines: dict[str, float]) -> list[str]:
    """Their names, from the smallest coordinate."""
    return sorted(lines, key=lambda name: lines[name])
