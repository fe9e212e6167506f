"""A masonry infill."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import ClassVar, Self, cast

from ..building.amounts import Amounts
from ..building.calculation import HandCalculation
from ..building.outline import Look
from ..building.part import FrameMesh, Phase
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_ANALYSIS, WayToFail
from ..capacities.capacity import Capacity, NoCapacity
from ..capacities.working import ASSUMED, Working
from ..description.frames import MasonryLeaf, Numbers, Openings, Pierced
from ..description.kinds import OldPartTable
from ..description.model import concrete_of, masonry_of
from ..description.parsing.quantities import Size
from ..description.retrofits import SIDES
from ..description.sections import RCSection
from ..elements.remarks import Remark
from ..fem.errors import ModelError
from ..laws.masonry import strut_strength
from ..materials.failures import EventKind
from ..meshing.boxes import Box
from ..meshing.mesh import Part, Role, xy
from ..meshing.walls.bay_walls import BayWall, Fineness
from ..standards.asce41 import infill_opening_factor, infill_strut_width
from .common.filled_bays import is_framed_in_rc
from .common.in_bay import LEAST_PIER, WallInBay, claim_bay
from .common.members import too_thick

_PANELS_IN_A_SIDE, _GROWTH = 7, 1.6
"""Its lesser side over that of the panels at its corners, and how those grow."""
_ROUGH_STRESS = 0.4  # MPa: its lateral strength over its area


class MasonryInfill(OldPartTable, MasonryLeaf, Pierced):
    """A masonry wall that only bears and rubs on its frame."""

    key: ClassVar[str] = "infills"
    title: ClassVar[str] = "Masonry infills"

    bays: Numbers
    """Those that it stands in, counted from 1."""
    storeys: Numbers
    """Counted from 1, from the ground."""
    height: Size | None = None
    """Above the lower beam, if it stops short of the upper one."""
    opening: Openings | None = None
    """One, or a list."""


@part_kind(MasonryInfill)
class Masonry(WallInBay[MasonryInfill]):
    kind = "masonry"
    component = "infill"
    look: ClassVar[Look] = "masonry"
    phase = Phase.OLD_WALLS
    mesh_order = 2
    is_screened = False
    screening_assumption = Remark(
        "The screening counts no strength for masonry. It shortens a column where it is of part "
        "height or leaves no pier, and its stiffness counts in SD."
    )

    @classmethod
    def placed(cls, site: Site, key: str, table: MasonryInfill) -> Iterator[Self]:
        for at in product(table.bays, table.storeys):
            claim_bay(site, key, *at, is_added=False)
            yield cls(site.frame, at, key, table)

    @cached_property
    def box(self) -> Box:
        (low, high), clear = self.opening, self.opening.size.imag
        height = self.table.height or clear
        if height > clear + 1:
            message = f"{self.bay_place} is only {clear:g} mm clear"
            raise ModelError.at(f"{self.key}.height", message)
        return Box(low, high if height > clear - 1 else complex(high.real, low.imag + height))

    @property
    def reaches_both_beams(self) -> bool:
        return self.box == self.opening

    def require_fit(self) -> None:
        super().require_fit()
        if any(part.phase is Phase.SPANDRELS for part in self.frame.in_bay(*self.at)):
            raise ModelError(f"{self.bay_place} has a spandrel too")

    def mesh(self, frame_mesh: FrameMesh) -> None:
        """On a joint with the floor and the columns, and with the beam if it reaches that."""
        wall = BayWall(self.place, self.box, self.table, self.holes, Role.EXISTING, Part.MASONRY)
        fineness = Fineness(
            corner=min(xy(self.box.size)) / _PANELS_IN_A_SIDE,
            growth=_GROWTH,
            spacing=frame_mesh.spacing,
            crushing_length=frame_mesh.context.walls.crushing_length,
        )
        sides = [side for side in SIDES if side != "top" or self.reaches_both_beams]
        frame_mesh.bay(self.at).add_wall(wall, fineness, dict.fromkeys(sides, self.table))

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        """One strut that crushes. A wall of part height only shortens its columns."""
        if not self.reaches_both_beams:
            return NoCapacity.NOT_ITS_OWN
        if not is_framed_in_rc(self.frame, *self.at):
            return NoCapacity.NO_FORMULA
        work, thickness, clear = Working(), self.table.thickness, self.opening.size
        masonry = masonry_of(self.frame.model, self.table.masonry)
        height = self.frame.height(self.storey)
        width = infill_strut_width(clear, height, masonry.modulus * thickness, self._rigidity())
        work.term("w, width of the strut", width, "mm", "Mainstone")
        open_area = sum(opening.width * opening.height for opening in self.openings)
        kept = infill_opening_factor(open_area / self.opening.area)
        work.term("left by the opening", 100 * kept, "%")
        thrust = kept * width * thickness * strut_strength(masonry)
        shear = work.term("strut crushing", thrust * clear.real / abs(clear), source=ASSUMED)
        return Capacity(self.place, {"strut crushing": shear}, work)

    def leaves_free(self, line: int) -> tuple[float, float]:
        if not self.reaches_both_beams:
            return self.box.high.imag, self.opening.high.imag
        if self.holes:
            pier, hole = self.nearest_hole(line)
            if pier < LEAST_PIER:
                return hole.low.imag, hole.high.imag
        return -math.inf, math.inf

    @property
    def wall_area(self) -> float:
        if not self.reaches_both_beams:
            return 0.0
        modulus = masonry_of(self.frame.model, self.table.masonry).modulus
        return self.plan_area * modulus / self.frame.substrate(*self.at, "top").modulus

    @property
    def rough_strength(self) -> float:
        return _ROUGH_STRESS * self.plan_area

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield WayToFail(EventKind.MASONRY_CRUSHES, BY_ANALYSIS, self.screening_assumption)
        yield WayToFail(
            Remark("masonry falls out"), reason=Remark("Nothing moves out of its frame's plane.")
        )

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        yield from too_thick(self, self.table.thickness)

    def amounts(self) -> Amounts:
        return Amounts(masonry_m3=self.table.thickness * self.face_area / 1e9)

    def _rigidity(self) -> float:
        """The mean EI of its two columns."""
        columns = (self.frame.columns[self.bay + end, self.storey] for end in (0, 1))
        sections = (cast(RCSection, column.section).squared() for column in columns)
        return sum(
            concrete_of(self.frame.model, section.concrete).modulus
            * section.width
            * section.depth**3
            / 24
            for section in sections
        )
