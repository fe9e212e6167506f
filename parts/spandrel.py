"""A spandrel on a bay's lower beam, or a wall that hangs from its upper one."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import ClassVar, Self

from pydantic import model_validator

from ..building.amounts import Amounts, of_a_plate
from ..building.calculation import HandCalculation
from ..building.outline import Look, Prism
from ..building.part import FrameMesh, Phase
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_ANALYSIS, WayToFail
from ..capacities.arakawa import weak_concrete_doubts
from ..capacities.capacity import NoCapacity
from ..description.frames import Numbers
from ..description.joints import RIGID
from ..description.kinds import OldPartTable
from ..description.model import concrete_of
from ..description.parsing.quantities import Distance, Name, Size
from ..description.sections import Plate, WallBars
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import ModelError
from ..materials.failures import EventKind
from ..meshing.boxes import Box
from ..meshing.mesh import OffsetNode, Part, band
from ..meshing.walls.spandrels import mesh_spandrel
from .common.in_bay import InBay, lacking_bars
from .common.members import too_thick

_USUAL_THICKNESS = 120.0
"""Assumed, for the drawing and the weight of one that has none."""
_STIFF = Remark(
    "A spandrel with no thickness is stiff and never fails. It holds its columns over its "
    "height, and its beam from each of them to mid-span."
)
_WITH_ITS_BEAM = Remark(
    "It is stiff with its spandrel, and their shares of the shear are not known. Give the "
    "spandrel's thickness to check it."
)


class Spandrel(OldPartTable):
    """Walls under and over windows, which shorten columns and stiffen beams."""

    key: ClassVar[str] = "spandrels"
    title: ClassVar[str] = "Spandrels and hanging walls"

    storeys: Numbers
    """Counted from 1, from the ground."""
    bays: Numbers | None = None
    """Those beside ``lines`` if not given."""
    lines: Numbers | None = None
    """The columns that it is cast against, from the left; all if not given."""
    below: Distance = 0.0
    """Its height above the lower beam."""
    above: Distance = 0.0
    """How far it hangs under the upper beam."""
    thickness: Size | None = None
    """With it, the wall is computed. Without it, the wall is stiff and never fails."""
    concrete: Name | None = None
    """Required with ``thickness``."""
    bars: WallBars | None = None
    """The bars both ways."""
    horizontal: WallBars | None = None
    """Replaces ``bars`` in that direction."""
    vertical: WallBars | None = None
    """Replaces ``bars`` in that direction."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        given = {key for key in Plate.model_fields if getattr(self, key)}
        if given and (missing := {"thickness", "concrete"} - given):
            raise ValueError(f"with {min(given)}, give {' and '.join(sorted(missing))} too")
        return self

    def plate(self) -> Plate | None:
        """What it is made of, unless it is stiff."""
        if not self.thickness:
            return None
        return Plate(**{key: getattr(self, key) for key in Plate.model_fields})


@part_kind(Spandrel)
class SpandrelWall(InBay[Spandrel]):
    """One in bay 0 holds columns that have no bay beside them, and has no width."""

    kind = "spandrel"
    look: ClassVar[Look] = "wall"
    phase = Phase.SPANDRELS
    mesh_order = 5

    hangs: bool
    plate: Plate | None
    """None if it is stiff."""
    cast_against: frozenset[int]
    """The lines of those columns."""

    @classmethod
    def placed(cls, site: Site, key: str, table: Spandrel) -> Iterator["SpandrelWall"]:
        plate = table.plate()
        for storey, hangs in product(table.storeys, (False, True)):
            if not (table.above if hangs else table.below):
                continue
            for bay, lines in _lines_by_bay(site, key, table, storey, hangs).items():
                standing = site.frame.in_bay(bay, storey)
                if any(part.is_wall_or_brace for part in standing):
                    continue
                made_of = plate if bay else None
                spandrel = cls(site.frame, (bay, storey), key, table, hangs, made_of, lines)
                for other in cls.among(standing):
                    if other.hangs == hangs:
                        site.discard(other)
                        spandrel = _merged(spandrel, other)
                yield spandrel

    @property
    def place(self) -> Place:
        return self.bay_place.holding("hanging wall" if self.hangs else "spandrel")

    @property
    def height(self) -> float:
        return self.table.above if self.hangs else self.table.below

    @property
    def floor(self) -> int:
        """That of its beam."""
        return self.storey if self.hangs else self.storey - 1

    @property
    def reaches_both_beams(self) -> bool:
        return False

    @cached_property
    def holds(self) -> list[int]:
        """The lines of the columns that no retrofit has freed from it."""
        return [line for line in sorted(self.cast_against) if self._cut_back_from(line) is None]

    @cached_property
    def box(self) -> Box:
        if self.bay:
            low = self.opening.low + (self._cut_back_from(self.bay) or 0.0)
            high = self.opening.high - (self._cut_back_from(self.bay + 1) or 0.0)
        else:
            low, high = (1j * self.frame.levels[self.storey - down] for down in (1, 0))
        if self.hangs:
            return Box(complex(low.real, high.imag - self.height), high)
        return Box(low, complex(high.real, low.imag + self.height))

    def leaves_free(self, line: int) -> tuple[float, float]:
        if line not in self.holds:
            return -math.inf, math.inf
        return (-math.inf, self.box.low.imag) if self.hangs else (self.box.high.imag, math.inf)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        both = self.among(self.frame.in_bay(*self.at))
        if self.bay and sum(part.height for part in both) > self.opening.size.imag - 1:
            raise ModelError(f"{self.bay_place}: its spandrels leave nothing of its height")
        if self.plate:
            self._add_panels(frame_mesh, self.plate)
        else:
            self._stiffen(frame_mesh)

    def unknowns(self, spacing: float) -> float:
        return 2 * self.box.area / spacing**2 if self.plate else 0.0

    def capacity(self, hand: HandCalculation) -> NoCapacity:
        return NoCapacity.NOT_ITS_OWN

    def ways_to_fail(self) -> Iterator[WayToFail]:
        if self.plate:
            yield WayToFail(EventKind.WALL_CRUSHES, BY_ANALYSIS)
        else:
            yield WayToFail(Remark("stiff spandrel crushes"), reason=_STIFF)
            if (self.bay, self.floor) in self.frame.beams and self.floor and self.holds:
                yield WayToFail(Remark("beam of a stiff spandrel fails"), reason=_WITH_ITS_BEAM)

    def amounts(self) -> Amounts:
        if self.plate:
            return of_a_plate(self.plate, self.box.area)
        return Amounts(concrete_m3=_USUAL_THICKNESS * self.box.area / 1e9)

    def shapes(self) -> Iterator[Prism]:
        if self.bay:
            yield Prism(self.box, self.table.thickness or _USUAL_THICKNESS)

    def doubts(self) -> Iterator[str]:
        if self.height < 150:
            yield Remark("{key}: it is only {low:g} mm high.", key=self.key, low=self.height)
        if self.plate:
            yield from lacking_bars(self.place, self.plate)
            yield from too_thick(self, self.plate.thickness)
            yield from weak_concrete_doubts(concrete_of(self.frame.model, self.plate.concrete).fc)

    def _cut_back_from(self, line: int) -> float | None:
        on_the_column = self.frame.on(self.frame.column_place(line, self.storey))
        gaps = (part.clearance(line) for part in (*on_the_column, *self.frame.in_bay(*self.at)))
        return max((gap for gap in gaps if gap is not None), default=None)

    def _add_panels(self, frame_mesh: FrameMesh, plate: Plate) -> None:
        """Cast with its beam, and with the columns that it holds."""
        bay, spacing = frame_mesh.bay(self.at), frame_mesh.spacing
        depths = (self.frame.columns[line, self.storey].depth for line in self.holds)
        corner = min(depths, default=2 * spacing) / 2
        panels = mesh_spandrel(
            frame_mesh.context, self.place, self.box, plate, self.hangs, corner, spacing
        )
        beam = "top" if self.hangs else "bottom"
        bay.add_edge_joints(panels, self.box, {beam: RIGID}, free_ends=len(self.holds) < 2)
        columns = {"left" if line == self.bay else "right": RIGID for line in self.holds}
        bay.add_edge_joints(panels, self.box, columns)

    def _stiffen(self, frame_mesh: FrameMesh) -> None:
        frame_mesh.context.notes.assume(_STIFF)
        low, high = self.box
        free_edge = (low if self.hangs else high).imag
        beam = frame_mesh.contacts.get(self.frame.beam_place(self.bay, self.floor))
        for line in self.holds:
            node = frame_mesh.nodes[line, self.floor]
            column = frame_mesh.contacts[self.frame.column_place(line, self.storey)]
            column.stiffen(node.at, complex(node.at.real, free_edge))
            if beam:
                beam.stiffen(node.at, (low + high) / 2)
        if self.bay:
            ends = [frame_mesh.nodes.get((self.bay + end, self.floor)) for end in (0, 1)]
            left, right = (end or next(filter(None, ends)) for end in ends)
            middle = (low + high).imag / 2
            start = OffsetNode(left.node, complex(low.real, middle))
            end = OffsetNode(right.node, complex(high.real, middle))
            frame_mesh.context.mesh.draw(Part.WALL, band(start, end, self.height), _USUAL_THICKNESS)


def _lines_by_bay(
    site: Site, key: str, table: Spandrel, storey: int, hangs: bool
) -> dict[int, frozenset[int]]:
    """The bays that have one, each with the columns that it is cast against."""
    frame, floor = site.frame, storey if hangs else storey - 1
    columns = {line for line in frame.lines if (line, storey) in frame.columns}
    named = columns.intersection(table.lines or columns)
    by_bay, lone = {}, set() if table.bays else set(named)
    for bay in table.bays or frame.bays:
        sides = columns & {bay, bay + 1}
        is_carried = not floor or (bay, floor) in frame.beams
        if table.bays and not is_carried:
            raise ModelError.at(key, f"bay {bay} of storey {storey} lacks a beam for it")
        if table.bays or (is_carried and len(sides) == 2 and sides & named):
            by_bay[bay] = frozenset(sides & named)
            lone -= sides
    return by_bay | ({0: frozenset(lone)} if lone else {})


def _merged(first: SpandrelWall, second: SpandrelWall) -> SpandrelWall:
    """Where two tables name one bay, the taller stands, and holds the columns of both."""
    taller = max(first, second, key=lambda spandrel: spandrel.height)
    return replace(taller, cast_against=first.cast_against | second.cast_against)
