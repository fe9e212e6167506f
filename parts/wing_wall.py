"""An RC wall that is added beside a column."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import ClassVar, Literal, Self

from pydantic import model_validator

from ..building.amounts import Amounts, of_a_joint, of_a_plate, total
from ..building.calculation import HandCalculation
from ..building.part import FrameMesh, Part, Phase
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import BY_EVERY_CHECK, BY_HAND_AND_ANALYSIS, WayToFail
from ..capacities.capacity import NoCapacity
from ..capacities.joints import JointEdge
from ..capacities.wing_walls import wing_of
from ..description.parsing.quantities import Name, Size
from ..description.retrofits import SIDES, Installed, OnColumns
from ..description.sections import Plate, RCSection, WallPart
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import ModelError
from ..laws.joints import is_rigid, joint_doubts, thickness_of
from ..materials.failures import EventKind
from ..meshing import mesh
from ..meshing.boxes import Box, inside
from ..meshing.walls.bay_walls import BayWall, Fineness
from ..standards.screening_index import wall_stiffness_factor
from .common.added_wings import AddedWing, edges_of_a_wing
from .common.in_bay import WallInBay
from .old_wall import PANEL_GROWTH

_CUT_BACK = 30.0  # between it and a spandrel
_LEAST_GAP = 100.0  # that wing walls leave in a bay


class WingWallRetrofit(OnColumns, Plate):
    """RC walls that are added beside columns, from floor to beam."""

    title: ClassVar[str] = "Added wing walls"

    type: Literal["wing_wall"]
    left: Size | None = None
    """Its length from the column's face, toward the frame's first line."""
    right: Size | None = None
    """The same on the other side."""
    joint: Name
    """On the column and on both beams; or "rigid"."""
    installed: Installed = "after_gravity"
    """After gravity, it starts free of stress, and the old frame alone carries the weights."""

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if not (self.left or self.right):
            raise ValueError("give left or right, or both")
        return self

    def joint_names(self) -> set[str]:
        return {self.joint}


@part_kind(WingWallRetrofit)
class WingWall(WallInBay[WingWallRetrofit], AddedWing):
    """The one on one side of a column, which stands in the bay there."""

    kind = component = "wing wall"
    mesh_order = 3
    is_stacked = True
    screening_assumption = Remark(
        "In the screening, a column with added wing walls has 0.8 of the strengths of one that was "
        "cast with them, as far as the wings' anchors hold, and no less than it has alone. A wing "
        "on a column that bounds a wall or a brace is not counted."
    )

    line: int
    """That of its column."""
    length: float

    @classmethod
    def placed(cls, site: Site, key: str, table: WingWallRetrofit) -> Iterator[Self]:
        for line, storey in table.grid_indices():
            for length, bay in ((table.left, line - 1), (table.right, line)):
                if length:
                    wing = cls(site.frame, (bay, storey), key, table, line, length)
                    wing._require_room()
                    if wing.alters_old_structure:
                        site.notes.assume("A spandrel is cut back, clear of an added wing wall.")
                    yield wing

    @property
    def side(self) -> str:
        """Of its bay."""
        return "left" if self.line == self.bay else "right"

    @property
    def place(self) -> Place:
        return self.bay_place.holding(self.component, self.side)

    @property
    def counts_with(self) -> Place:
        return self.frame.column_place(self.line, self.storey)

    @cached_property
    def box(self) -> Box:
        low, high = self.opening
        if self.side == "left":
            return Box(low, complex(low.real + self.length, high.imag))
        return Box(complex(high.real - self.length, low.imag), high)

    @property
    def alters_old_structure(self) -> bool:
        return any(part.phase is Phase.SPANDRELS for part in self.frame.in_bay(*self.at))

    def mesh(self, frame_mesh: FrameMesh) -> None:
        context = frame_mesh.context
        joints = dict.fromkeys(self._joined_sides, self.table.joint)
        gap = thickness_of(context.model, self.table.joint)
        box = inside(self.place, self.box, {side: gap * (side in joints) for side in SIDES})
        role = mesh.Role(self.table.installed)
        wall = BayWall(self.place, box, self.table, (), role, mesh.Part.ADDED_WALL)
        spacing = min(frame_mesh.spacing, box.size.real / 2)
        crushing_length = min(context.walls.crushing_length, box.size.real / 2)
        fineness = Fineness(spacing, PANEL_GROWTH, spacing, crushing_length)
        frame_mesh.bay(self.at).add_wall(wall, fineness, joints, beside=self.side)

    def capacity(self, hand: HandCalculation) -> NoCapacity:
        return NoCapacity.NOT_ITS_OWN

    def wing_beside(self, line: int) -> WallPart | None:
        return wing_of(self.table, self.length) if line == self.line else None

    def wing_edges(self, line: int, length: float) -> list[JointEdge]:
        return edges_of_a_wing(self, dict.fromkeys(self._joined_sides, self.table.joint), length)

    def clearance(self, line: int) -> float | None:
        return self.length + _CUT_BACK if line == self.line else None

    @property
    def rough_stiffness(self) -> float:
        aspect = self.frame.height(self.storey) / self.box.size.real
        return wall_stiffness_factor(aspect) * self.wall_area

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield WayToFail(EventKind.WALL_CRUSHES, BY_EVERY_CHECK)
        if not is_rigid(self.frame.model, self.table.joint):
            yield WayToFail(EventKind.JOINT_SLIDES, BY_HAND_AND_ANALYSIS)
            if self.frame.model.joints[self.table.joint].anchors:
                yield WayToFail(EventKind.ANCHOR_PULLS_OUT, BY_HAND_AND_ANALYSIS)

    def amounts(self) -> Amounts:
        lengths = (self.box.length_of(side) for side in self._joined_sides)
        joints = (of_a_joint(self.frame.model, self.table.joint, length) for length in lengths)
        return total([of_a_plate(self.table, self.face_area), *joints])

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        name, model = self.table.joint, self.frame.model
        if not (is_rigid(model, name) or model.joints[name].anchors or model.joints[name].spring):
            yield Remark(
                "joints.{name}: it has no anchors, so the screening counts nothing for the wing "
                "walls on it.",
                name=name,
            )
        substrates = (self.frame.substrate(*self.at, side) for side in self._joined_sides)
        joints = [(self.table.joint, substrate) for substrate in substrates]
        yield from joint_doubts(self.frame.model, joints, holds_steel=False)

    def stands_on(self, below: Part) -> bool:
        return any(wing.line == self.line for wing in self.among([below]))

    def room(self) -> set[Hashable]:
        return {(self.bay_place, self.side)}

    @property
    def _joined_sides(self) -> tuple[str, ...]:
        return self.side, "bottom", "top"

    def _require_room(self) -> None:
        frame, (bay, storey) = self.frame, self.at
        column = frame.columns.get((self.line, storey))
        standing = frame.in_bay(bay, storey)
        wings = self.among(standing)
        walls = [p for p in standing if p.is_within_its_bay and p.phase is not Phase.SPANDRELS]
        if not (column and isinstance(column.section, RCSection)):
            lack = " has no RC column"
        elif self.at not in frame.beams or (storey > 1 and (bay, storey - 1) not in frame.beams):
            lack = f" lacks a beam above or below on its {'right' if bay == self.line else 'left'}"
        elif len(walls) > len(wings) or any(wing.line == self.line for wing in wings):
            lack = f" already has a wall or a brace in bay {bay}"
        elif sum(wing.length for wing in (self, *wings)) > self.opening.size.real - _LEAST_GAP:
            lack = f": its wing walls fill bay {bay}; give a wall instead"
        else:
            return
        raise ModelError.at(self.key, f"line {self.line} of storey {storey}{lack}")
