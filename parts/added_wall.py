"""An RC wall that is added in a bay."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from ..building.amounts import Amounts, of_a_plate, total
from ..building.part import FrameMesh, Part
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import WayToFail
from ..capacities.joints import JointEdge, anchors_pull
from ..capacities.walls import bar_flow, horizontal_bars, panel_shear
from ..capacities.working import CHECKED, Working
from ..description.frames import Openings, Pierced
from ..description.model import concrete_of
from ..description.retrofits import SIDES, InBays
from ..description.sections import Plate
from ..elements.remarks import remark_on
from ..laws.detailing import wall_detailing, wider_than_its_wall
from ..laws.joints import thickness_of
from ..meshing import mesh
from ..meshing.boxes import holes_in, inside
from ..meshing.walls.bay_walls import BayWall, Fineness
from ..standards.screening import MOST_HOOP_RATIO
from .common.added_wings import AddedWing, edges_of_a_wing
from .common.filled_bays import BayShear, FilledRun
from .common.in_bay import claim_bay
from .common.jointed import SLIP, JointedFilling
from .common.rc_walls import RCWall

_CORNER, _GROWTH = 0.27, 1.6
"""The side of a corner's panel over the spacing, and how the panels grow. They are finer than an
old wall's, since this one bears on its corners and its edges lift."""
_YIELDED_COLUMN = 0.7
"""Recalled: the share of a flexural column's strength that it has as the panel fails."""


class WallRetrofit(InBays, Plate, Pierced):
    """An added RC wall."""

    title: ClassVar[str] = "Added walls"

    type: Literal["wall"]
    opening: Openings | None = None
    """One, or a list."""


@part_kind(WallRetrofit)
class AddedWall(JointedFilling[WallRetrofit], RCWall[WallRetrofit], AddedWing):
    kind = component = "added wall"

    @classmethod
    def placed(cls, site: Site, key: str, table: WallRetrofit) -> Iterator[Self]:
        for at in table.grid_indices():
            claim_bay(site, key, *at, is_added=True)
            yield cls(site.frame, at, key, table)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        spacing, context = frame_mesh.spacing, frame_mesh.context
        joints = {side: self.table.joint_on(side) for side in SIDES}
        gaps = {side: thickness_of(context.model, joint) for side, joint in joints.items()}
        box = inside(self.bay_place, self.box, gaps)
        wall = BayWall(
            place=self.place,
            box=box,
            plate=self.table,
            holes=holes_in(self.place, box, self.openings),
            role=mesh.Role(self.table.installed),
            drawn_as=mesh.Part.ADDED_WALL,
        )
        fineness = Fineness(_CORNER * spacing, _GROWTH, spacing, context.walls.crushing_length)
        frame_mesh.bay(self.at).add_wall(wall, fineness, joints)

    def work_shear(self, work: Working, run: FilledRun) -> BayShear:
        model, wall = self.frame.model, self.table
        columns = self.work_columns(work, run, _YIELDED_COLUMN)
        ratio, fy = horizontal_bars(model, wall)
        work.given(t=wall.thickness, fc=concrete_of(model, wall.concrete).fc, pw=ratio, fwy=fy)
        work.step("pf", "min(pw, 0.012)·fwy", min(ratio, MOST_HOOP_RATIO) * fy, "MPa", CHECKED)
        panel = panel_shear(model, wall, work["l0"])
        formula = "max(pf, fc/20 + 0.5·pf)·t·l0"
        work.step("Qw", formula, panel, "kN", "Iso eq. 3", name="wQ'su, panel")
        work.term("columns, at 0.7 if they yield in flexure", columns)
        whole = self.work_opening(work) * (panel + columns)
        work.step("Qsu1", "γ·(Qw + Qc1 + Qc2)", whole, "kN", name="panel shear")
        slip = self.work_slip(work, run)
        return BayShear(
            modes={"panel shear": whole} | ({SLIP: slip.strength} if slip.joints else {}),
            failure_class="joint" if slip.strength < whole else "shear",
            slip=slip,
            warnings=self._detailing(),
        )

    def web_bars(self) -> float:
        return bar_flow(self.frame.model, self.table, upright=True) * self.opening.size.real

    def web_force(self) -> float:
        if not self.slipping_sides(["bottom"]):
            return self.web_bars()
        return min(self.web_bars(), anchors_pull(self.frame.model, self.edge("bottom")))

    def wing_edges(self, line: int, length: float) -> list[JointEdge]:
        side = "left" if line == self.bay else "right"
        joints = {name: self.table.joint_on(name) for name in ("top", "bottom", side)}
        return edges_of_a_wing(self, joints, length)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield from super().ways_to_fail()
        yield from self.joint_failures()

    def amounts(self) -> Amounts:
        return total([of_a_plate(self.table, self.face_area), self.joint_amounts()])

    def stands_on(self, below: Part) -> bool:
        return isinstance(below, RCWall)

    def doubts(self) -> Iterator[str]:
        yield from super().doubts()
        yield from (remark_on(self.place, fault) for fault in self._detailing())
        yield from self.joint_doubts()
        for side in self.slipping_sides():
            name = self.table.joint_on(side)
            width = min(self.frame.model.joints[name].width, self.substrate(side).width)
            yield from wider_than_its_wall(name, width, self.table.thickness)

    def _detailing(self) -> list[str]:
        column, beam = self.frame.columns[self.at], self.frame.beams[self.at]
        model = self.frame.model
        return list(wall_detailing(model, self.table, column.section_name, beam.section_name))
