"""One bay: the walls in it, and where they or a steel frame bear on the members around it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product

from ...description.frames import ExistingWall, MasonryInfill
from ...description.joints import RIGID
from ...description.retrofits import BraceRetrofit, WallRetrofit, WingWallRetrofit
from ...description.sections import Plate, depth_of
from ...elements.places import Place
from ...elements.remarks import remark_on
from ...laws.detailing import wall_detailing
from ...laws.joints import is_rigid, thickness_of
from ..boxes import INWARD, Box, inside
from ..context import MeshContext
from ..grading import JOINT_GROWTH, around_a_gusset, even_but_for_the_corners, from_the_ends
from ..joints import ExistingSide, spread
from ..members.integration_points import MemberContacts, odd_pieces
from ..mesh import Point, Role
from ..walls.bay_walls import add_bay_wall
from ..walls.edge_joints import EdgeJoint
from ..walls.panels import WallMesh
from ..walls.spandrels import mesh_spandrel
from .layout import SpandrelWall


@dataclass
class Bay:
    """The clear opening between two columns and two beams, and what bears on each of them."""

    context: MeshContext
    place: Place
    box: Box
    around: dict[str, MemberContacts]
    spacing: float
    _edge_joints: list[tuple[str, EdgeJoint]] = field(default_factory=list)
    _lined: bool = False
    _is_anchored: bool = False

    def stations(self, side: str) -> list[tuple[Point, float]]:
        """The middle and length of each point of a steel frame's joint on a face."""
        start, end = self.box.side(side)
        if not self.context.is_graded:
            return spread(start, end, self.spacing)
        length = abs(end - start)
        if not self._is_anchored:
            bounds = even_but_for_the_corners(length, odd_pieces(length, self.spacing))
        elif side in ("bottom", "top"):
            bounds = around_a_gusset(length, self.spacing)
        else:
            bounds = from_the_ends([0.0, length], min(self.spacing, length / 4), JOINT_GROWTH)
        axis = (end - start) / length
        return [(start + axis * (low + high) / 2, high - low) for low, high in pairwise(bounds)]

    def sides(self) -> set[str]:
        """Those that something is joined to."""
        return set(INWARD) if self._lined else {side for side, _ in self._edge_joints}

    def make_room_for_steel(self, brace: BraceRetrofit) -> None:
        """Without anchors, or with rods, the length in contact counts, so its points stay even."""
        model = self.context.model
        joints = map(brace.joint_on, INWARD)
        is_held = all(is_rigid(model, name) or model.joints[name].anchors for name in joints)
        self._lined, self._is_anchored = True, is_held and not brace.rods
        for side, contacts in self.around.items():
            contacts.cover(*self.box.side(side), (at for at, _ in self.stations(side)))

    def add_wall(self, wall: WallRetrofit | ExistingWall) -> WallMesh:
        """An added wall on its four joints, or an existing one cast with the frame."""
        joints, role, place = (
            dict.fromkeys(INWARD, RIGID),
            Role.EXISTING,
            self.place.holding("wall"),
        )
        if isinstance(wall, WallRetrofit):
            joints = {side: wall.joint_on(side) for side in INWARD}
            role, place = Role(wall.installed), self.place.holding("added wall")
            column, beam = (self.around[side].line.section for side in ("left", "top"))
            for fault in wall_detailing(self.context.model, wall, column, beam):
                self.context.notes.warn(remark_on(place, fault))
        gaps = {side: thickness_of(self.context.model, joint) for side, joint in joints.items()}
        outline = inside(self.place, self.box, gaps)
        wall_mesh, holes = add_bay_wall(self.context, place, outline, wall, self.spacing, role)
        self._add_edge_joints(wall_mesh, outline, joints)
        self._mark_edges(holes)
        return wall_mesh

    def add_masonry(self, outline: Box, infill: MasonryInfill) -> None:
        """On a joint with the floor and the columns, and with the beam if it reaches that."""
        place = self.place.holding("infill")
        wall_mesh, holes = add_bay_wall(
            self.context, place, outline, infill, self.spacing, Role.EXISTING
        )
        sides = [side for side in INWARD if side != "top" or outline == self.box]
        self._add_edge_joints(wall_mesh, outline, dict.fromkeys(sides, infill))
        self._mark_edges(holes)

    def add_wing_wall(self, side: str, room: Box, wing: WingWallRetrofit) -> None:
        """On joints with the column on one ``side`` of the bay, and with both beams."""
        place, gap = (
            self.place.holding("wing wall", side),
            thickness_of(self.context.model, wing.joint),
        )
        joints = dict.fromkeys((side, "bottom", "top"), wing.joint)
        outline = inside(place, room, {edge: gap * (edge in joints) for edge in INWARD})
        spacing = min(self.spacing, outline.size.real / 2)
        wall_mesh, _ = add_bay_wall(
            self.context, place, outline, wing, spacing, Role(wing.installed)
        )
        self._add_edge_joints(wall_mesh, outline, joints, beside=side)

    def _mark_edges(self, holes: list[Box]) -> None:
        """Past a narrow pier, it is the opening that sets a member's free length."""
        for hole, (side, contacts) in product(holes, self.around.items()):
            line, (start, end) = contacts.line, hole.side(side)
            if abs(end - start) > abs(line.at(line.along(start)) - start):
                contacts.edges += line.along(start), line.along(end)

    def add_spandrel(
        self, outline: Box, plate: Plate, spandrel: SpandrelWall, held: list[str]
    ) -> None:
        """A spandrel or a hanging wall, cast with its beam and with the ``held`` columns."""
        place = self.place.holding(spandrel.kind)
        columns = (self.around[side].line.section for side in held)
        depths = [depth_of(self.context.model.sections[section]) for section in columns]
        corner = min(depths, default=2 * self.spacing) / 2
        wall_mesh = mesh_spandrel(
            self.context, place, outline, plate, spandrel.hangs, corner, self.spacing
        )
        beam = "top" if spandrel.hangs else "bottom"
        self._add_edge_joints(wall_mesh, outline, {beam: RIGID}, len(held) < 2)
        self._add_edge_joints(wall_mesh, outline, dict.fromkeys(held, RIGID))

    def _add_edge_joints(
        self,
        wall_mesh: WallMesh,
        outline: Box,
        joints: Mapping[str, str | MasonryInfill],
        free_ends: bool = False,
        beside: str = "",
    ) -> None:
        for side, joint in joints.items():
            name = side if beside in ("", side) else f"{side} {beside}"
            place, edge = self.place.holding("joint", name), outline.side(side)
            edge_joint = EdgeJoint.along(
                self.context, place, wall_mesh, edge, joint, free_ends=free_ends
            )
            self._edge_joints.append((side, edge_joint))
            if side in self.around:
                edge_joint.bear_on(self.around[side])

    def join_walls(self, hosts: dict[str, ExistingSide]) -> None:
        for side, edge_joint in self._edge_joints:
            edge_joint.join(self.context, hosts[side])
