"""One bay: where walls and steel frames bear on the members around it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product

from ..description.frames import MasonryLeaf
from ..elements.places import Place
from .boxes import INWARD, Box
from .context import MeshContext
from .grading import JOINT_GROWTH, around_a_gusset, even_but_for_the_corners, from_the_ends
from .joints import ExistingSide, spread
from .members.integration_points import MemberContacts, odd_pieces
from .mesh import Point
from .walls.bay_walls import BayWall, Fineness, add_bay_wall
from .walls.edge_joints import EdgeJoint
from .walls.panels import WallMesh

Hosts = Mapping[str, ExistingSide]
"""The old side of a joint, by the side of the bay."""
Joints = Mapping[str, str | MasonryLeaf]
"""By the side of the bay: a joint's name, or the masonry that only bears there."""


@dataclass
class Bay:
    """The clear opening between two columns and two beams, and what bears on each of them."""

    context: MeshContext
    place: Place
    box: Box
    around: dict[str, MemberContacts]
    spacing: float
    _edge_joints: list[tuple[str, EdgeJoint]] = field(default_factory=list)
    _linings: list[Callable[[Hosts], None]] = field(default_factory=list)
    _is_anchored: bool = False

    def add_wall(
        self, wall: BayWall, fineness: Fineness, joints: Joints, beside: str = ""
    ) -> WallMesh:
        """A wall that stands ``beside`` one column names its top and bottom joints by that side."""
        wall_mesh = add_bay_wall(self.context, wall, fineness)
        self.add_edge_joints(wall_mesh, wall.box, joints, beside=beside)
        # Past a narrow pier, it is the opening that sets a member's free length.
        for hole, (side, contacts) in product(wall.holes, self.around.items()):
            line, (start, end) = contacts.line, hole.side(side)
            if abs(end - start) > abs(line.at(line.along(start)) - start):
                contacts.edges += line.along(start), line.along(end)
        return wall_mesh

    def add_edge_joints(
        self,
        wall_mesh: WallMesh,
        outline: Box,
        joints: Joints,
        *,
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

    def add_lining(self, add: Callable[[Hosts], None], *, is_anchored: bool) -> None:
        """Make room for a frame on all four sides, which ``add`` meshes once the members are."""
        self._linings.append(add)
        self._is_anchored = is_anchored
        for side, contacts in self.around.items():
            contacts.cover(*self.box.side(side), (at for at, _ in self.stations(side)))

    def stations(self, side: str) -> list[tuple[Point, float]]:
        """The middle and length of each point of such a frame's joint on a face."""
        start, end = self.box.side(side)
        if not self.context.is_graded:
            return spread(start, end, self.spacing)
        length = abs(end - start)
        if not self._is_anchored:  # the length in contact then counts, so its points stay even
            bounds = even_but_for_the_corners(length, odd_pieces(length, self.spacing))
        elif side in ("bottom", "top"):
            bounds = around_a_gusset(length, self.spacing)
        else:
            bounds = from_the_ends([0.0, length], min(self.spacing, length / 4), JOINT_GROWTH)
        axis = (end - start) / length
        return [(start + axis * (low + high) / 2, high - low) for low, high in pairwise(bounds)]

    def sides(self) -> list[str]:
        """Those that something is joined to."""
        joined = {side for side, _ in self._edge_joints}
        return [side for side in INWARD if self._linings or side in joined]

    def join(self, hosts: Hosts) -> None:
        for side, edge_joint in self._edge_joints:
            edge_joint.join(self.context, hosts[side])
        for add in self._linings:
            add(hosts)
