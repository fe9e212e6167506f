"""One bay: the walls in it, and where they or a steel frame bear on the members around it."""

from dataclasses import dataclass, field

from ...fem.errors import ModelError
from ..description.frames import ExistingWall
from ..description.joints import RIGID
from ..description.retrofits import WallRetrofit
from ..description.sections import Plate, depth_of
from ..laws.detailing import wall_detailing
from ..laws.joints import thickness_of
from .infills import add_infill, add_spandrel
from .joints import Host, spread
from .layout import Apron, Box
from .mesh import Point, Role
from .patches import Patch
from .seams import Seam
from .site import Site
from .stretches import Bearings

INWARD = {"bottom": 1j, "top": -1j, "left": 1 + 0j, "right": -1 + 0j}


def inside(name: str, opening: Box, insets: dict[str, float]) -> Box:
    """The rectangle that lies ``insets`` inside each face of an opening."""
    low = opening.low + complex(insets["left"], insets["bottom"])
    high = opening.high - complex(insets["right"], insets["top"])
    if min((high - low).real, (high - low).imag) < 50:
        raise ModelError(f"{name}: the opening is too small for what is to fill it")
    return Box(low, high)


@dataclass
class Bay:
    """The clear opening between two columns and two beams, and what bears on each of them."""

    site: Site
    name: str
    box: Box
    around: dict[str, Bearings]
    spacing: float
    _seams: list[tuple[str, Seam]] = field(default_factory=list)
    _lined: bool = False

    def stations(self, side: str) -> list[tuple[Point, float]]:
        """The middle and length of each point of a steel frame's joint on a face."""
        return spread(*self.box.side(side), self.spacing)

    def sides(self) -> set[str]:
        """Those that something is joined to."""
        return set(INWARD) if self._lined else {side for side, _ in self._seams}

    def make_room_for_steel(self) -> None:
        self._lined = True
        for side, bearings in self.around.items():
            bearings.cover(*self.box.side(side), (at for at, _ in self.stations(side)))

    def add_wall(self, wall: WallRetrofit | ExistingWall) -> Patch:
        """An added wall on its four joints, or an existing one cast with the frame."""
        joints, role, name = dict.fromkeys(INWARD, RIGID), Role.EXISTING, f"{self.name} wall"
        if isinstance(wall, WallRetrofit):
            joints = {side: wall.joint_on(side) for side in INWARD}
            role, name = Role(wall.installed), f"{self.name} added wall"
            column, beam = (self.around[side].line.section for side in ("left", "top"))
            for fault in wall_detailing(self.site.model, wall, column, beam):
                self.site.notes.warn(f"{name}: {fault}")
        gaps = {side: thickness_of(self.site.model, joint) for side, joint in joints.items()}
        outline = inside(self.name, self.box, gaps)
        patch, hole = add_infill(self.site, name, outline, wall, wall.opening, self.spacing, role)
        self._add_seams(patch, outline, joints)
        for side, bearings in self.around.items() if hole else ():
            # Past a narrow pier, it is the opening that sets the member's free length.
            assert hole
            ends = hole.side(side)
            if abs(ends[0] - ends[1]) > abs(
                bearings.line.at(bearings.line.along(ends[0])) - ends[0]
            ):
                bearings.edges += map(bearings.line.along, ends)
        return patch

    def add_apron(self, outline: Box, plate: Plate, apron: Apron, held: list[str]) -> None:
        """A spandrel or a hanging wall, cast with its beam and with the ``held`` columns."""
        name = f"{self.name} {apron.kind}"
        columns = (self.around[side].line.section for side in held)
        depths = [depth_of(self.site.model.sections[section]) for section in columns]
        corner = min(depths, default=2 * self.spacing) / 2
        patch = add_spandrel(self.site, name, outline, plate, apron.hangs, corner, self.spacing)
        beam = "top" if apron.hangs else "bottom"
        self._add_seams(patch, outline, {beam: RIGID}, len(held) < 2)
        self._add_seams(patch, outline, dict.fromkeys(held, RIGID))

    def _add_seams(
        self, patch: Patch, outline: Box, joints: dict[str, str], free_ends: bool = False
    ) -> None:
        for side, joint in joints.items():
            name, edge = f"{self.name} {side} joint", outline.side(side)
            seam = Seam.along(self.site, name, patch, edge, joint, free_ends=free_ends)
            self._seams.append((side, seam))
            if side in self.around:
                seam.bear_on(self.around[side])

    def join_walls(self, hosts: dict[str, Host]) -> None:
        for side, seam in self._seams:
            seam.join(self.site, hosts[side])
