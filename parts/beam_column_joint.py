"""The joint in which a frame's beams meet a column line."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import ClassVar, Self, cast

from ..building.amounts import Amounts
from ..building.calculation import HandCalculation
from ..building.directions import Y
from ..building.members import HorizontalMember, Member, VerticalMember
from ..building.outline import Look, Prism
from ..building.part import FrameMesh, ItsTable, Part
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_ANALYSIS_AND_MEMBER_CHECKS, WayToFail
from ..capacities.capacity import NoCapacity
from ..description.frames import Frame as FrameTable
from ..description.sections import RCSection, SteelSection
from ..description.standards.standard import MEMBERS
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.members.beam_column_joints import JointPanel
from ..laws.members.effective_sections import base_section_name, turned
from ..materials.failures import EventKind
from ..meshing.members.beam_column_joints import JointArms, add_beam_column_joint
from .common.in_bay import WallInBay
from .spandrel import SpandrelWall

_NOT_SCREENED = Remark("The screening takes beam-column joints as unbreakable.")
_SWITCHED_OFF = Remark("It is taken as rigid, since beam_column_joints or rigid_zones is off.")
_NO_COLUMN_UNDER = Remark("It is taken as rigid, since no column stands under it.")
_NOT_ALL_RC = Remark("It is taken as rigid, since a wall section or a steel member meets in it.")
_BESIDE_A_WALL = Remark("It is taken as rigid, since a wall ties its column to its beam.")
_BESIDE_A_STEEL_FRAME = Remark(
    "It is taken as rigid, since a steel frame ties its column to its beam. What the braces put "
    "into it is not checked."
)
_BESIDE_A_STIFF_SPANDREL = Remark(
    "It is taken as rigid, since a spandrel with no thickness holds it. Give the thickness to "
    "check it."
)
_TOUCHING = 1.0  # mm


class OnJoint(Part[ItsTable], ABC):
    """A retrofit of a beam-column joint. Its place lies within the joint's."""

    @abstractmethod
    def altered(self, panel: JointPanel) -> JointPanel:
        """The joint's panel with it."""


@part_kind(FrameTable)
class BeamColumnJoint(Part[FrameTable]):
    """One for each frame that has a beam there. Its concrete counts with the columns'."""

    kind = "beam-column joint"
    look: ClassVar[Look] = "frame"
    mesh_order = 99  # it takes over the members' ends, so it comes last
    is_screened = False

    @classmethod
    def placed(cls, site: Site, key: str, table: FrameTable) -> Iterator[Self]:
        frame = site.frame
        for at in product(frame.lines, frame.storeys):
            columns = frame.columns_at(*at)
            has_concrete = any(not isinstance(c.section, SteelSection) for c in columns)
            if has_concrete and frame.beams_at(*at):
                yield cls(frame, at, key, table)

    @property
    def line(self) -> int:
        return self.at[0]

    @property
    def floor(self) -> int:
        return self.at[1]

    @cached_property
    def place(self) -> Place:
        return self.frame.node_place(*self.at)

    @property
    def below(self) -> VerticalMember | None:
        return self.frame.columns.get(self.at)

    @property
    def above(self) -> VerticalMember | None:
        return self.frame.columns.get((self.line, self.floor + 1))

    @property
    def beams(self) -> list[HorizontalMember]:
        """From the left."""
        return self.frame.beams_at(*self.at)

    @cached_property
    def panel(self) -> JointPanel | None:
        """With its own retrofits. None unless RC members meet over an RC column."""
        members: list[Member] = [*self.frame.columns_at(*self.at), *self.beams]
        if not (self.below and all(isinstance(m.section, RCSection) for m in members)):
            return None
        # A jacket stops at the beams, so the joint keeps the section that was built.
        column = self.frame.model.sections[base_section_name(self.below.section_name)]
        panel = JointPanel.between(
            self.frame.model,
            cast(RCSection, turned(column) if self.frame.direction == Y else column),
            [cast(RCSection, beam.section) for beam in self.beams],
            at_top=not self.above,
        )
        for retrofit in self.frame.on(self.place):
            if isinstance(retrofit, OnJoint):
                panel = retrofit.altered(panel)
        return panel

    @cached_property
    def why_rigid(self) -> Remark | None:
        """None if the analysis has its panel."""
        analysis = self.frame.model.analysis
        if not (analysis.beam_column_joints and analysis.rigid_zones):
            return _SWITCHED_OFF
        if not self.below:
            return _NO_COLUMN_UNDER
        if not self.panel:
            return _NOT_ALL_RC
        storeys = self.floor, self.floor + 1
        beside = (part for storey in storeys for part in self.frame.beside(self.line, storey))
        holds = set(filter(None, map(self._held_by, beside)))
        worst_first = _BESIDE_A_STEEL_FRAME, _BESIDE_A_WALL, _BESIDE_A_STIFF_SPANDREL
        return next((reason for reason in worst_first if reason in holds), None)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        if self.why_rigid:
            return
        assert self.panel
        assert self.below
        contacts = frame_mesh.contacts
        arms = JointArms(
            node=frame_mesh.nodes[self.at],
            below=contacts[self.below.place],
            above=contacts[self.above.place] if self.above else None,
            beams=[contacts[beam.place] for beam in self.beams],
        )
        add_beam_column_joint(frame_mesh.context, self.panel, arms, contacts.values())

    def capacity(self, hand: HandCalculation) -> NoCapacity:
        return NoCapacity.NOT_ITS_OWN

    def ways_to_fail(self) -> Iterator[WayToFail]:
        mode = EventKind.BEAM_COLUMN_JOINT_FAILS
        if not self.why_rigid:
            yield WayToFail(mode, BY_ANALYSIS_AND_MEMBER_CHECKS, _NOT_SCREENED)
            return
        # The member checks go by its beams' forces, so they need no panel.
        has_rc_beam = any(isinstance(beam.section, RCSection) for beam in self.beams)
        is_by_force = has_rc_beam and self.below and isinstance(self.below.section, RCSection)
        yield WayToFail(mode, frozenset({MEMBERS} if is_by_force else ()), self.why_rigid)

    def amounts(self) -> Amounts:
        return Amounts()

    def shapes(self) -> tuple[Prism, ...]:
        return ()

    def _held_by(self, part: Part) -> Remark | None:
        """Masonry only bears on it; and a spandrel of panels holds it only until that crushes."""
        if isinstance(part, SpandrelWall):
            is_cast_round_it = part.floor == self.floor and self.line in part.holds
            return _BESIDE_A_STIFF_SPANDREL if is_cast_round_it and not part.plate else None
        if not isinstance(part, WallInBay):
            return _BESIDE_A_STEEL_FRAME if part.is_wall_or_brace else None
        is_tied = part.fills_its_bay or part.wing_beside(self.line)
        return _BESIDE_A_WALL if is_tied and not self._has_an_opening_here(part) else None

    def _has_an_opening_here(self, wall: WallInBay) -> bool:
        """In the wall's corner next to this joint."""
        low, high = wall.box
        x = low.real + _TOUCHING if wall.bay == self.line else high.real - _TOUCHING
        y = high.imag - _TOUCHING if wall.storey == self.floor else low.imag + _TOUCHING
        return any(hole.holds(complex(x, y)) for hole in wall.holes)
