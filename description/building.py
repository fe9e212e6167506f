"""``[building]``: an orthogonal grid whose lines are frames."""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError
from .frames import FOOTING_KEYS, Foundation, Numbers, Slab
from .parsing.quantities import LONGEST_SPAN, Coordinate, Name, Span, Weight, Whole, ranged
from .parsing.table import Table, distinct_names, text_or

CLOSEST_LINES = 300.0


def _one_coordinate(value: Any) -> Any:
    if isinstance(value, list | dict):
        raise ModelError(
            Remark("a line has one coordinate, since it runs along an axis; none is skewed")
        )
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
    """The floors that lack these panels; all if not given."""


class PointWeight(Table):
    """A weight on a floor, such as a tank. The corners of its panel carry it."""

    at: tuple[Coordinate, Coordinate]
    """Its X and Y, in mm."""
    floors: Numbers
    """The floors that each have one; floor n is the top of storey n."""
    weight: Weight
    """Its gravity load in N, positive downward, which also gives its mass."""


class Building(Table):
    """Every line is a frame of that name. Bays and lines count from the smallest X or Y."""

    x: Lines
    """By name, the X of each frame that runs along Y, in mm."""
    y: Lines
    """By name, the Y of each frame that runs along X, in mm."""
    heights: Annotated[list[Span], Field(min_length=1, max_length=100)]
    """Of the storeys, between beam centres, lowest first, in mm. The first is from the top of a
    rigid foundation."""
    columns: ByStorey
    """A section's name, or one a storey. A column's depth runs along X, and its width along Y."""
    beams: Annotated[Beams, BeforeValidator(_both_ways)]
    """A section's name, one a floor, or a table of those along x and y."""
    floor_loads: list[Annotated[float | str, ranged("stress", 0, 0.2)]] | None = None
    """Each floor's load and mass by area, such as "12 kN/m2", with the members' own weight."""
    weights: list[PointWeight] = []
    """Weights at points, which add to ``floor_loads``."""
    omit: list[Omitted] = []
    """Missing bays, courtyards and setbacks."""
    penthouse: Annotated[Whole, Field(ge=0)] = 0
    """How many of the top storeys are an appendage, which has a verdict of its own."""
    slab: Slab | None = None
    """The slab of every floor. Without it, the beams have no flange."""
    foundation: Foundation | None = None
    """A spring under each column. Without it, the base is fixed."""

    @model_validator(mode="after")
    def _has_a_grid(self) -> Self:
        if both := self.x.keys() & self.y.keys():
            cause = Remark("{name!r} names a line in both x and y", name=min(both))
            raise ModelError.inside(f"y.{min(both)}", cause)
        _require_spaced(self.x, "x")
        _require_spaced(self.y, "y")
        for key in FOOTING_KEYS:
            if isinstance(getattr(self.foundation, key, None), list):
                cause = Remark("a list belongs in a frame's own foundation")
                raise ModelError.at(f"foundation.{key}", cause)
        return self

    @model_validator(mode="after")
    def _matches_its_storeys(self) -> Self:
        storeys = len(self.heights)
        if self.penthouse >= storeys:
            cause = Remark(
                "a penthouse of {count} storeys leaves no building under it", count=self.penthouse
            )
            raise ModelError.inside("penthouse", cause)
        by_storey = {"columns": self.columns, "floor_loads": self.floor_loads}
        if self.beams.x == self.beams.y:  # as when one list was typed for both
            by_storey["beams"] = self.beams.x
        else:
            by_storey |= {"beams.x": self.beams.x, "beams.y": self.beams.y}
        for key, rows in by_storey.items():
            if isinstance(rows, list) and len(rows) != storeys:
                cause = Remark(
                    "{key} has {count} entries for {storeys} storeys",
                    key=key,
                    count=len(rows),
                    storeys=storeys,
                )
                raise ModelError.inside(key, cause)
        return self


def _require_spaced(lines: dict[str, float], axis: str) -> None:
    for first, second in pairwise(in_order(lines)):
        gap = lines[second] - lines[first]
        if not CLOSEST_LINES <= gap <= LONGEST_SPAN:
            cause = Remark(
                "{axis}: {first} and {second} are {gap:g} mm apart; "
                'bare numbers are mm, or write the unit, as in "4.5 m"',
                axis=axis,
                first=first,
                second=second,
                gap=gap,
            )
            raise ModelError.inside(f"{axis}.{second}", cause)


def in_order(lines: dict[str, float]) -> list[str]:
    """Their names, from the smallest coordinate."""
    return sorted(lines, key=lambda name: lines[name])
