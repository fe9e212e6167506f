"""What stands where in a frame given as a grid, before any of it is meshed."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, product
from typing import Any, Literal, NamedTuple

from ...description.frames import ExistingWall, MasonryInfill, Spandrel
from ...description.model import Model
from ...description.plan import Plan
from ...description.retrofits import (
    BraceRetrofit,
    LayerRetrofit,
    Retrofit,
    SlitRetrofit,
    WallRetrofit,
    WingWallRetrofit,
)
from ...description.sections import Plate, RCSection, depth_of
from ...elements.places import Component, Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError, few
from ...laws.notes import Notes
from ..boxes import Box, holes_in
from ..mesh import Point

BayInfill = ExistingWall | WallRetrofit | BraceRetrofit
GridIndex = tuple[int, int]
"""A line or bay, and a floor or storey."""
ColumnLine = tuple[int | str, int]
FillingKind = Literal[
    "wall", "masonry", "spandrel", "added wall", "wing wall", "brace", "outside brace"
]
FRAME_GAP = 6000.0
_CUT_BACK = 30.0


class SpandrelWall(NamedTuple):
    """A spandrel on a bay's lower beam, or a wall that hangs from its upper one."""

    hangs: bool
    height: float
    plate: Plate | None
    """None if it is stiff."""
    holds: frozenset[int]
    """The lines of the columns that it is cast against."""

    @property
    def kind(self) -> Component:
        return "hanging wall" if self.hangs else "spandrel"


class Filling(NamedTuple):
    """Anything that stands in a bay or on its face."""

    kind: FillingKind
    at: GridIndex
    box: Box
    table: Any

    @property
    def is_added(self) -> bool:
        return self.kind not in ("wall", "masonry", "spandrel")

    @property
    def plan_area(self) -> float:
        """Of a wall, without its openings."""
        gaps = sum(opening.width for opening in getattr(self.table, "openings", ()))
        return float(self.table.thickness * max(self.box.size.real - gaps, 0.0))

    def holes(self) -> list[Box]:
        return holes_in(Place("bay"), self.box, getattr(self.table, "openings", ()))


class Layout:
    """The geometry of one frame. Floor 0 is the foundation, and floor n the top of storey n."""

    def __init__(self, model: Model, name: str, notes: Notes, plan: Plan | None) -> None:
        self.model, self.name, self._notes, self.plan = model, name, notes, plan
        self.axis = "y" if plan and plan.lines[name].across else "x"
        self.frame = frame = model.frames[name]
        self.xs = list(accumulate(frame.spans, initial=frame.x))
        self.levels = list(accumulate(frame.heights, initial=0.0))
        lines, floors = range(1, len(self.xs) + 1), range(len(self.levels))
        columns = {at: frame.column(*at) for at in product(lines, floors[1:])}
        beams = {at: frame.beam(*at) for at in product(lines[:-1], floors)}
        self.columns = {at: section for at, section in columns.items() if section}
        self.beams = {at: section for at, section in beams.items() if section}
        for bay in lines[:-1] if model.building else ():
            if len(self._sides(bay, 1)) < 2 and (bay, 1) not in self.beams:
                self.beams.pop((bay, 0), None)

        old = self._filled(
            (f"frames.{name}.{key}[{number}]", table)
            for key in ("walls", "infills")
            for number, table in enumerate(getattr(frame, key), 1)
        )
        in_bays = [
            (k, r) for k, r in self.retrofits() if isinstance(r, BraceRetrofit | WallRetrofit)
        ]
        new = self._filled(entry for entry in in_bays if not getattr(entry[1], "outside", None))
        self.outside: dict[GridIndex, tuple[str, BraceRetrofit]] = self._filled(
            entry for entry in in_bays if getattr(entry[1], "outside", None)
        )
        standing = old | new
        self.masonry: dict[GridIndex, tuple[str, MasonryInfill]] = {
            at: standing.pop(at) for at in [*standing] if isinstance(standing[at][1], MasonryInfill)
        }
        self.infills: dict[GridIndex, tuple[str, BayInfill]] = standing
        """The RC wall or the brace that is in each bay, with where the model says so."""
        self.wings: dict[GridIndex, dict[str, WingWallRetrofit]] = {}
        """By bay, and then by the side of it, "left" or "right"."""
        self.spandrels: dict[GridIndex, dict[bool, SpandrelWall]] = {}
        """By bay and storey, then by whether it hangs. Bay 0 has those that hold a lone column."""
        for number, table in enumerate(frame.spandrels, 1):
            self._lay_out_spandrels(f"frames.{name}.spandrels[{number}]", table)
        self.altered = any(retrofit.type in ("slit", "jacket") for _, retrofit in self.retrofits())
        """Whether the retrofits change the old structure, besides adding to it."""
        self.slits: set[GridIndex] = set()
        for key_path, slit in self.retrofits():
            if isinstance(slit, SlitRetrofit):
                self._cut(key_path, slit)
        self._clear_filled_bays(old, new)
        for key_path, wing in self.retrofits():
            if isinstance(wing, WingWallRetrofit):
                self._add_wings(key_path, wing)
        for at in sorted(self.outside.keys() & {*new, *self.wings}):
            raise ModelError(f"{self.outside[at][0]}: {self.bay_place(*at)} has another retrofit")

    def fillings(self) -> Iterator[Filling]:
        """With the outside frames last."""
        for (bay, storey), spandrels in self.spandrels.items():
            for own in spandrels.values() if bay else ():
                yield Filling("spandrel", (bay, storey), self.spandrel_box(bay, storey, own), own)
        for at, (_, infill) in self.infills.items():
            kind: FillingKind = "brace" if isinstance(infill, BraceRetrofit) else "added wall"
            yield Filling(
                "wall" if isinstance(infill, ExistingWall) else kind, at, self.opening(*at), infill
            )
        for at, (_, masonry) in self.masonry.items():
            yield Filling("masonry", at, self.masonry_box(*at), masonry)
        for at, wings in self.wings.items():
            yield from (
                Filling("wing wall", at, self.wing_box(*at, s), w) for s, w in wings.items()
            )
        for at, (_, brace) in self.outside.items():
            yield Filling("outside brace", at, self.between_axes(*at), brace)

    @cached_property
    def fillings_at(self) -> dict[GridIndex, list[Filling]]:
        """By bay and storey."""
        found: dict[GridIndex, list[Filling]] = {}
        for filling in self.fillings():
            found.setdefault(filling.at, []).append(filling)
        return found

    def bracing_in(self, storey: int) -> Iterator[Filling]:
        """The walls and the braces of a storey that reach from beam to beam."""
        for bay in range(1, len(self.xs)):
            for own in self.fillings_at.get((bay, storey), ()):
                is_low = own.kind == "masonry" and own.box != self.opening(bay, storey)
                if own.kind != "spandrel" and not is_low:
                    yield own

    def braces(self) -> Iterator[tuple[GridIndex, BraceRetrofit]]:
        """Within their bays, and outside."""
        for at, (_, brace) in (*self.infills.items(), *self.outside.items()):
            if isinstance(brace, BraceRetrofit):
                yield at, brace

    def _add_wings(self, key_path: str, wing: WingWallRetrofit) -> None:
        for line, storey in product(wing.lines, wing.storeys):
            for length, bay, side in ((wing.left, line - 1, "right"), (wing.right, line, "left")):
                if not length:
                    continue
                at, where = (bay, storey), f"{key_path}: line {line} of storey {storey}"
                if not isinstance(
                    self.model.sections.get(self.columns.get((line, storey), "")), RCSection
                ):
                    raise ModelError(f"{where} has no RC column")
                if at not in self.beams or (storey > 1 and (bay, storey - 1) not in self.beams):
                    way = "left" if side == "right" else "right"
                    raise ModelError(f"{where} lacks a beam above or below on its {way}")
                if at in self.infills or at in self.masonry or side in self.wings.get(at, ()):
                    raise ModelError(f"{where} already has a wall or a brace in bay {bay}")
                self.wings.setdefault(at, {})[side] = wing
                if sum(self._wing_lengths(*at)) > self.opening(*at).size.real - 100:
                    raise ModelError(f"{where}: its wing walls fill bay {bay}; give a wall instead")
                for hangs, spandrel in self.spandrels.get(at, {}).items():
                    self.spandrels[at][hangs] = spandrel._replace(holds=spandrel.holds - {line})
                    self.altered = True
                    self._notes.assume("A spandrel is cut back, clear of an added wing wall.")

    def _wing_lengths(self, bay: int, storey: int) -> tuple[float, float]:
        """On a bay's left and on its right."""
        wings = self.wings.get((bay, storey), {})
        left, right = wings.get("left"), wings.get("right")
        return (left and left.right) or 0.0, (right and right.left) or 0.0

    def retrofits(self) -> Iterator[tuple[str, Retrofit]]:
        for number, retrofit in enumerate(self.model.retrofits, 1):
            if retrofit.frame == self.name:
                yield f"retrofits[{number}]", retrofit

    def _filled(self, listed: Iterable[tuple[str, Any]]) -> dict[GridIndex, tuple[str, Any]]:
        found: dict[GridIndex, tuple[str, Any]] = {}
        for key_path, infill in listed:
            for bay, storey in product(infill.bays, infill.storeys):
                where = f"{key_path}: bay {bay} of storey {storey}"
                if (bay, storey) in found:
                    raise ModelError(f"{where} is already filled by {found[bay, storey][0]}")
                if len(self._sides(bay, storey)) < 2 or (bay, storey) not in self.beams:
                    raise ModelError(f"{where} lacks a column or a beam to bear on")
                if storey > 1 and (bay, storey - 1) not in self.beams:
                    raise ModelError(f"{where} lacks a beam to stand on")
                found[bay, storey] = key_path, infill
        return found

    def _sides(self, bay: int, storey: int) -> set[int]:
        return {line for line in (bay, bay + 1) if (line, storey) in self.columns}

    def _lay_out_spandrels(self, key_path: str, table: Spandrel) -> None:
        lines, plate = set(table.lines or range(1, len(self.xs) + 1)), table.plate()
        for storey, hangs in product(table.storeys, (False, True)):
            height, floor = (table.above, storey) if hangs else (table.below, storey - 1)
            if not height:
                continue
            lone = set() if table.bays else {n for n in lines if (n, storey) in self.columns}
            for bay in table.bays or range(1, len(self.xs)):
                sides, carried = self._sides(bay, storey), not floor or (bay, floor) in self.beams
                if table.bays and not carried:
                    raise ModelError(
                        f"{key_path}: bay {bay} of storey {storey} lacks a beam for it"
                    )
                if table.bays or (carried and len(sides) == 2 and sides & lines):
                    self._keep_taller(
                        (bay, storey), SpandrelWall(hangs, height, plate, frozenset(sides & lines))
                    )
                    lone -= sides
            if lone:
                self._keep_taller((0, storey), SpandrelWall(hangs, height, None, frozenset(lone)))

    def _keep_taller(self, at: GridIndex, spandrel: SpandrelWall) -> None:
        """Where two tables name one bay, the taller stands, and holds the columns of both."""
        spandrels = self.spandrels.setdefault(at, {})
        other = spandrels.get(spandrel.hangs, spandrel)
        taller = max(spandrel, other, key=lambda wall: wall.height)
        spandrels[spandrel.hangs] = taller._replace(holds=spandrel.holds | other.holds)

    def _cut(self, key_path: str, slit: SlitRetrofit) -> None:
        wanted = list(product(slit.lines, slit.storeys))
        if bare := [
            at for at in wanted if at not in self.slits and not any(self.spandrels_on(*at))
        ]:
            names = few(self.column_place(*at) for at in bare)
            self._notes.warn(
                Remark(
                    "{key}: no spandrel holds {names}, so nothing is cut there.",
                    key=key_path,
                    names=names,
                )
            )
        self._notes.assume(
            "A slit never closes. A computed spandrel stays on its beam; a stiff one goes."
        )
        self.slits.update(at for at in wanted if at not in bare)
        for (_, storey), spandrels in self.spandrels.items():
            for hangs, spandrel in spandrels.items() if storey in slit.storeys else ():
                spandrels[hangs] = spandrel._replace(holds=spandrel.holds - set(slit.lines))

    def _clear_filled_bays(
        self,
        old: dict[GridIndex, tuple[str, BayInfill]],
        new: dict[GridIndex, tuple[str, BayInfill]],
    ) -> None:
        removed: dict[tuple[str, str], list[Place]] = {}
        for at in sorted(self.masonry.keys() & self.spandrels.keys()):
            raise ModelError(f"{self.masonry[at][0]}: {self.bay_place(*at)} has a spandrel too")
        for at, (key_path, _) in self.infills.items():
            spandrels = self.spandrels.pop(at, None)
            if at in new and (at in old or spandrels):
                self.altered = True
                what = "old wall" if at in old else "spandrels"
                removed.setdefault((key_path, what), []).append(self.bay_place(*at))
        for (key_path, what), bays in removed.items():
            self._notes.warn(
                Remark(
                    '{key}: it removes the {what} of {bays}; "as built" does not.',
                    key=key_path,
                    what=Remark(what),
                    bays=few(bays),
                )
            )

    def column_line(self, line: int) -> ColumnLine:
        """What a line has in common with that of the frame across."""
        return self.plan.lines[self.name].grid_point(line) if self.plan else (self.name, line)

    def in_plan(self, along: float) -> Point:
        """X + iY of a point of the frame. Plane frames are 6 m apart unless they say otherwise."""
        order = list(self.model.frames).index(self.name)
        offset = FRAME_GAP * order if self.frame.z is None else self.frame.z
        return complex(offset, along) if self.axis == "y" else complex(along, offset)

    def column_place(self, line: int, storey: int) -> Place:
        return Place("column", self.name, line, storey)

    def beam_place(self, bay: int, floor: int) -> Place:
        return Place("beam", self.name, bay, floor)

    def bay_place(self, bay: int, storey: int) -> Place:
        return Place("bay", self.name, bay, storey)

    def node_place(self, line: int, floor: int) -> Place:
        return Place("node", self.name, line, floor)

    def _half_depth(self, sections: dict[GridIndex, str], *places: GridIndex) -> float:
        depths = (depth_of(self.model.sections[sections[at]]) for at in places if at in sections)
        return max(depths, default=0.0) / 2

    def column_faces(self, line: int, storey: int) -> tuple[float, float]:
        """How far the beams reach along a column, from its foot and its head."""
        foot, head = (
            self._half_depth(self.beams, (line - 1, floor), (line, floor))
            for floor in (storey - 1, storey)
        )
        return (foot, head) if self.model.analysis.rigid_zones else (0.0, 0.0)

    def beam_faces(self, bay: int, floor: int) -> tuple[float, float]:
        """How far the columns reach along a beam, from its left and its right."""
        left, right = (
            self._half_depth(self.columns, (line, floor), (line, floor + 1))
            for line in (bay, bay + 1)
        )
        return (left, right) if self.model.analysis.rigid_zones else (0.0, 0.0)

    def opening(self, bay: int, storey: int) -> Box:
        """A bay's clear opening."""
        left, right = (self._half_depth(self.columns, (line, storey)) for line in (bay, bay + 1))
        bottom, top = (self._half_depth(self.beams, (bay, floor)) for floor in (storey - 1, storey))
        low = complex(self.xs[bay - 1] + left, self.levels[storey - 1] + bottom)
        return Box(low, complex(self.xs[bay] - right, self.levels[storey] - top))

    def between_axes(self, bay: int, storey: int) -> Box:
        """A bay from grid line to grid line."""
        low = complex(self.xs[bay - 1], self.levels[storey - 1])
        return Box(low, complex(self.xs[bay], self.levels[storey]))

    def masonry_box(self, bay: int, storey: int) -> Box:
        (key_path, infill), (low, high) = self.masonry[bay, storey], self.opening(bay, storey)
        if (height := infill.height or (high - low).imag) > (high - low).imag + 1:
            raise ModelError(
                f"{key_path}.height: {self.bay_place(bay, storey)} is only {(high - low).imag:g} "
                "mm clear"
            )
        return Box(
            low, high if height > (high - low).imag - 1 else complex(high.real, low.imag + height)
        )

    def wing_box(self, bay: int, storey: int, side: str) -> Box:
        """Of the wing wall on one side of a bay."""
        (low, high), (left, right) = self.opening(bay, storey), self._wing_lengths(bay, storey)
        if side == "left":
            return Box(low, complex(low.real + left, high.imag))
        return Box(complex(high.real - right, low.imag), high)

    def spandrel_box(self, bay: int, storey: int, spandrel: SpandrelWall) -> Box:
        """Where a spandrel stands. One that holds a lone column has no width."""
        low, high = (
            self.opening(bay, storey)
            if bay
            else Box(1j * self.levels[storey - 1], 1j * self.levels[storey])
        )
        left, right = (length and length + _CUT_BACK for length in self._wing_lengths(bay, storey))
        low, high = low + left, high - right
        if spandrel.hangs:
            return Box(complex(low.real, high.imag - spandrel.height), high)
        return Box(low, complex(high.real, low.imag + spandrel.height))

    def spandrels_on(self, line: int, storey: int) -> Iterator[tuple[SpandrelWall, Box]]:
        """The spandrels that hold a column."""
        for bay in {0, line - 1, line}:
            for spandrel in self.spandrels.get((bay, storey), {}).values():
                if line in spandrel.holds:
                    yield spandrel, self.spandrel_box(bay, storey, spandrel)


def layers_of(layout: Layout, key: str) -> dict[GridIndex, LayerRetrofit]:
    """Those on a frame's "bays", or on its "lines"."""
    layers = (retrofit for _, retrofit in layout.retrofits() if isinstance(retrofit, LayerRetrofit))
    return {at: r for r in layers for at in product(getattr(r, key) or [], r.storeys or [])}
