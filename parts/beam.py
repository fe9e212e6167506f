"""A beam of a floor or of the foundation."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Self

from ..building.amounts import Amounts, of_a_member
from ..building.calculation import HandCalculation
from ..building.frame import Frame
from ..building.members import HorizontalMember
from ..building.outline import Prism
from ..building.part import FrameMesh
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_ANALYSIS_AND_MEMBER_CHECKS, WayToFail
from ..capacities.capacity import Capacity, NoCapacity
from ..capacities.rc_members import beam_working
from ..description.frames import Frame as FrameTable
from ..description.sections import RCSection
from ..elements.remarks import Remark
from ..laws.members.effective_sections import base_section_name
from ..materials.failures import EventKind
from ..meshing.members.centrelines import Centreline, is_loaded_along
from .common.members import distinct_sections, doubts_about_sections, steel_failures

_UNBREAKABLE = Remark("The screening takes beams as unbreakable.")


@part_kind(FrameTable)
class Beam(HorizontalMember):
    kind = "beam"
    is_screened = False

    @classmethod
    def placed(cls, site: Site, key: str, table: FrameTable) -> Iterator[Self]:
        frame = site.frame
        for bay, floor in product(frame.bays, range(len(frame.levels))):
            if (section := table.beam(bay, floor)) and (floor or _has_a_foundation(frame, bay)):
                yield cls(frame, (bay, floor), f"{key}.beams", table, section)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        is_loaded = (
            self.line_load or self.slab_strips or is_loaded_along(self.frame.model, self.name)
        )
        frame_mesh.add_member(
            Centreline(
                self.place,
                start=frame_mesh.nodes[self.at],
                end=frame_mesh.nodes[self.bay + 1, self.floor],
                section=self.section_name,
                zones=self.faces,
                has_line_load=bool(is_loaded),
            )
        )

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        """The most shear that it can carry from one end to the other."""
        if not isinstance(section := self.section, RCSection):
            return NoCapacity.NO_FORMULA
        work = hand.once(
            (Beam, self.section_name, self.clear),
            lambda: beam_working(self.frame.model, section, self.clear, hand.level),
        )
        return Capacity(self.place, {"flexure": work["Qmu"], "shear": work["Qsu"]}, work)

    def presses_beside(self, line: int, hand: HandCalculation) -> float:
        """At a frame's end, no beam on the column's other side balances its shear. A cantilever
        has none to balance it with."""
        at = line, self.floor
        spanning = [beam for beam in self.frame.beams_at(*at) if not beam.is_cantilever]
        if at not in self.frame.columns or spanning != [self]:
            return 0.0
        capacity = hand.of(self)
        return capacity.strength if isinstance(capacity, Capacity) else 0.0

    def ways_to_fail(self) -> Iterator[WayToFail]:
        if isinstance(self.section, RCSection):
            yield WayToFail(EventKind.SHEAR_FAILURE, BY_ANALYSIS_AND_MEMBER_CHECKS, _UNBREAKABLE)
        yield from steel_failures(self)

    def amounts(self) -> Amounts:
        """Between the columns, and without its slab."""
        return of_a_member(self.section, self.clear)

    def shapes(self) -> Iterator[Prism]:
        yield Prism(self.box, self.width)

    @classmethod
    def common_doubts(cls, parts: Sequence[Self]) -> Iterator[str]:
        yield from doubts_about_sections(parts)
        for name, section in distinct_sections([beam for beam in parts if beam.floor]).items():
            if section.lap:
                name = base_section_name(name)
                yield Remark("sections.{name}: a lap counts only in columns.", name=name)


def _has_a_foundation(frame: Frame, bay: int) -> bool:
    """A building has none in a bay with nothing over it."""
    # The table says so, since the columns may not have been placed yet.
    has_columns = all(frame.table.column(line, 1) for line in (bay, bay + 1))
    return not frame.floors or has_columns or bool(frame.table.beam(bay, 1))
