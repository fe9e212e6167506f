"""A column, which may be a wall on a column line."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Self, cast

from ..building.amounts import Amounts, of_a_member
from ..building.calculation import HandCalculation
from ..building.members import VerticalMember
from ..building.outline import Prism
from ..building.part import FrameMesh, Part
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_EVERY_CHECK, BY_HAND_AND_ANALYSIS, WayToFail
from ..capacities.axial_swing import under_a_swing
from ..capacities.capacity import Capacity, NoCapacity
from ..capacities.columns import AxialForce, column_capacity
from ..capacities.walls import Thickening, wall_capacity
from ..capacities.wing_walls import (
    WholeWall,
    has_wing_walls,
    wing_wall_capacity,
    with_wings,
)
from ..description.frames import Frame as FrameTable
from ..description.sections import RCSection, Section, WallPart, WallSection
from ..elements.places import Place
from ..elements.remarks import Obstacle, Remark
from ..laws.members.effective_sections import base_section_name
from ..materials.failures import EventKind
from ..meshing.boxes import Box
from ..meshing.members.centrelines import Centreline, is_loaded_along
from ..standards.screening_index import wall_stiffness_factor
from .common.added_wings import firmer_wings, with_added_wings
from .common.filled_bays import as_rc_member, wall_shear_span
from .common.members import distinct_sections, doubts_about_sections, steel_failures

_ROUGH_STRESS = 1.0  # MPa: its lateral strength over its area
_WITH_OVERTURNING = Remark("gravity, and overturning")


@part_kind(FrameTable)
class Column(VerticalMember):
    kind = "column"

    @classmethod
    def placed(cls, site: Site, key: str, table: FrameTable) -> Iterator[Self]:
        for at in product(site.frame.lines, site.frame.storeys):
            if section := table.column(*at):
                yield cls(site.frame, at, f"{key}.columns", table, section)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        frame_mesh.add_member(
            Centreline(
                self.place,
                start=frame_mesh.nodes[self.line, self.storey - 1],
                end=frame_mesh.nodes[self.at],
                section=self.section_name,
                zones=self.faces,
                has_line_load=is_loaded_along(self.frame.model, self.name),
            )
        )

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        if not isinstance(self.section, RCSection | WallSection):
            return NoCapacity.NO_FORMULA
        axial, swing = hand.axial_force(self), hand.overturning.swing(self)
        if not (swing.pressed or swing.pulled):
            return self._capacity_under(axial, hand)

        def capacity_at(compression: float) -> Capacity:
            swung = axial._replace(gravity=compression, source=_WITH_OVERTURNING)
            return self._capacity_under(swung, hand)

        return under_a_swing(capacity_at, axial.gravity, swing, self.squash_load)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        if isinstance(self.section, RCSection):
            yield WayToFail(EventKind.SHEAR_FAILURE, BY_EVERY_CHECK)
            yield WayToFail(EventKind.CONCRETE_CRUSHES, BY_EVERY_CHECK)
            yield WayToFail(EventKind.AXIAL_FAILURE, BY_HAND_AND_ANALYSIS)
            if self.section.lap:
                yield WayToFail(EventKind.LAP_SPLITS, BY_EVERY_CHECK)
            if any(part.is_wall_or_brace for part in self.neighbours()):
                yield WayToFail(EventKind.PUNCHING_FAILURE, BY_HAND_AND_ANALYSIS)
        elif isinstance(self.section, WallSection):
            yield WayToFail(EventKind.WALL_CRUSHES, BY_EVERY_CHECK)
        yield from steel_failures(self)

    def amounts(self) -> Amounts:
        """From floor to floor, and without a jacket. A shared column counts in its first frame."""
        if self.same_as:
            return Amounts()
        return of_a_member(self.as_built, self.frame.height(self.storey))

    def shapes(self) -> Iterator[Prism]:
        if not isinstance(self.section, WallSection):
            yield Prism(self.box, self.width)
            return
        low, high = self.box
        for part in self.section.parts:
            yield Prism(Box(low, complex(low.real + part.length, high.imag)), part.thickness)
            low += part.length

    @property
    def same_as(self) -> Place | None:
        earlier = self.frame.crossings[self.line - 1].earlier
        if earlier and self.frame.model.frames[earlier[0]].column(earlier[1], self.storey):
            return Place("column", *earlier, self.storey)
        return None

    @property
    def rough_strength(self) -> float:
        return _ROUGH_STRESS * self.depth * self.width

    @property
    def rough_stiffness(self) -> float:
        if not isinstance(self.section, WallSection):
            return self.depth * self.width
        return wall_stiffness_factor(self.frame.height(self.storey) / self.depth) * self.area

    @classmethod
    def common_doubts(cls, parts: Sequence[Self]) -> Iterator[str]:
        yield from doubts_about_sections(parts)
        for name, section in distinct_sections(parts).items():
            if section.middle_bars:
                name = base_section_name(name)
                yield Remark("sections.{name}: middle_bars count only in beams.", name=name)

    def doubts(self) -> Iterator[str]:
        lap, clear = getattr(self.as_built, "lap", None), self.free_length.clear
        if lap and lap > clear:
            yield Obstacle(
                "sections.{name}.lap: {lap:g} mm is longer than its column's clear {clear:g} mm.",
                name=self.label,
                lap=lap,
                clear=clear,
            )

    @cached_property
    def _wings(self) -> dict[Part, WallPart]:
        """Those that count: none if it bounds a wall or a brace."""
        beside = list(self.frame.beside(*self.at))
        if not isinstance(self.section, RCSection) or any(part.fills_its_bay for part in beside):
            return {}
        return {part: wing for part in beside if (wing := part.wing_beside(self.line))}

    def _section_with(self, wings: dict[Part, WallPart]) -> Section:
        if not wings:
            return self.section
        by_bay = {part.at[0]: wing for part, wing in wings.items()}
        left, right = by_bay.get(self.line - 1), by_bay.get(self.line)
        return with_wings(self.frame.model, cast(RCSection, self.section), left, right)

    def _capacity_under(self, axial: AxialForce, hand: HandCalculation) -> Capacity:
        return self._capacity_with(self._wings, axial, hand)

    def _capacity_with(
        self, wings: dict[Part, WallPart], axial: AxialForce, hand: HandCalculation
    ) -> Capacity:
        model, section = self.frame.model, self._section_with(wings)
        if isinstance(section, RCSection):
            return column_capacity(model, self.place, section, self.free_length, axial, hand.level)
        wall = cast(WallSection, section)
        capacity = self._capacity_as_a_wall(wall, axial, hand)
        if wings:
            punching = as_rc_member(self, hand).punching(hand.level)
            capacity.working.term("pQc, punching where a retrofit bears", punching)
        if not any(part.is_added for part in wings):
            return capacity
        without = self._capacity_with(firmer_wings(self.line, wings), axial, hand)
        return with_added_wings(
            self, wall, wings, as_cast=capacity, without=without, level=hand.level
        )

    def _capacity_as_a_wall(
        self, section: WallSection, axial: AxialForce, hand: HandCalculation
    ) -> Capacity:
        frame = self.frame
        shear_span = wall_shear_span(frame, self.storey, self._top_of_the_wall())
        if not has_wing_walls(section):
            return wall_capacity(
                frame.model,
                self.place,
                section,
                self._layer(),
                axial=axial,
                shear_span=shear_span,
                level=hand.level,
            )
        spans = [frame.span(bay) for bay in (self.line - 1, self.line) if bay in frame.bays]
        return wing_wall_capacity(
            frame.model,
            self.place,
            section,
            self._layer(),
            free=self.free_length,
            axial=axial,
            whole_wall=WholeWall(shear_span, sum(spans) / len(spans) if spans else math.inf),
            level=hand.level,
        )

    def _layer(self) -> Thickening | None:
        return Thickening.together(part.thickening() for part in self.frame.on(self.place))

    def _top_of_the_wall(self) -> int:
        above = cast(Column | None, self.frame.columns.get((self.line, self.storey + 1)))
        if above and isinstance(above._section_with(above._wings), WallSection):
            return above._top_of_the_wall()
        return self.storey
