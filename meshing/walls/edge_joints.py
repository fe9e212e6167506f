"""Where the edge of a wall meets a member or a block."""

from dataclasses import dataclass
from typing import Self

from ...description.frames import MasonryLeaf
from ...elements.places import Place
from ...fem.errors import ModelError
from ...laws.detailing import wider_than_its_wall
from ...laws.joints import is_rigid
from ...laws.masonry import masonry_joint
from ..context import MeshContext
from ..joints import ContactPair, ExistingSide, add_joint
from ..members.integration_points import MemberContacts
from ..mesh import OffsetNode, Point
from .panels import WallMesh


@dataclass(frozen=True)
class EdgeJoint:
    """Panel sides on one joint. Each of their nodes bears on a node of the host that faces it.

    A wall node that bore on two pieces of a member would lead force round the section between.
    """

    place: Place
    wall_mesh: WallMesh
    joint: str | MasonryLeaf
    """Its name; or the masonry, which only bears and rubs."""
    sides: list[tuple[OffsetNode, OffsetNode, float]]
    to_ends: bool
    """Whether what lies on the host's face is tied straight to its end, past its end section."""
    skipped: set[int]
    """Corners that another rigid joint holds: tying them again would bridge their two hosts."""

    @classmethod
    def along(
        cls,
        context: MeshContext,
        place: Place,
        wall_mesh: WallMesh,
        edge: tuple[Point, Point],
        joint: str | MasonryLeaf,
        *,
        free_ends: bool = False,
    ) -> Self:
        sides = list(wall_mesh.sides_on(*edge))
        rigid = isinstance(joint, str) and is_rigid(context.model, joint)
        nodes = {end.node for first, second, _ in sides for end in (first, second)}
        skipped = nodes & wall_mesh.tied if rigid else set()
        if rigid:
            wall_mesh.tied |= nodes
        return cls(place, wall_mesh, joint, sides, rigid and not free_ends, skipped)

    def bear_on(self, contacts: MemberContacts) -> None:
        """Ask the host for a node opposite each of this joint's."""
        for first, second, _ in self.sides:
            held = [end.at for end in (first, second) if end.node not in self.skipped]
            contacts.cover(
                first.at, second.at, held, tied=self.to_ends, confines=isinstance(self.joint, str)
            )

    def join(self, context: MeshContext, host: ExistingSide) -> None:
        """Add a point for each end of each side."""
        every: list[ContactPair] = []
        inward = 0j
        for first, second, thickness in self.sides:
            faces = (
                context.joints.faces(self.joint, host.substrate, thickness)
                if isinstance(self.joint, str)
                else masonry_joint(context.model, self.joint, host.substrate)
            )
            if faces.steel:
                raise ModelError(
                    f"joints.{self.joint}.studs: {self.wall_mesh.place} "
                    "has no steel face to weld them to"
                )
            for doubt in wider_than_its_wall(faces.name, faces.width, thickness):
                context.notes.warn(doubt)
            side = second.at - first.at
            inward = 1j * side / abs(side)
            pairs = [
                ContactPair(
                    host.carrier.offset_node(end.at, tied=self.to_ends),
                    end,
                    abs(side) / 2,
                    first.at + share * side - faces.thickness * inward,
                )
                for end, share in ((first, 0.25), (second, 0.75))
            ]
            joined = [pair for pair in pairs if pair.new.node not in self.skipped]
            add_joint(context, self.place, joined, inward, faces, self.wall_mesh.role)
            every += pairs
        if abs(inward.imag) > abs(inward.real):
            self.wall_mesh.ends.append(every)
