"""An RC wall that was cast with its frame."""

from collections.abc import Iterator
from itertools import product
from typing import ClassVar, Self, cast

from ..building.amounts import Amounts, of_a_plate
from ..building.outline import Look
from ..building.part import FrameMesh, Phase
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..capacities.walls import Thickening, bar_flow, work_wall_shear
from ..capacities.working import Working
from ..description.frames import Numbers, Openings, Pierced
from ..description.joints import RIGID
from ..description.kinds import OldPartTable
from ..description.retrofits import SIDES
from ..description.sections import Plate, RCSection
from ..meshing.boxes import inside
from ..meshing.mesh import Part, Role
from ..meshing.walls.bay_walls import BayWall, Fineness
from .common.filled_bays import BayShear, FilledRun
from .common.in_bay import claim_bay
from .common.rc_walls import RCWall

_CORNER = 0.4  # the side of a corner's panel, over the spacing
PANEL_GROWTH = 2.2


class ExistingWall(OldPartTable, Plate, Pierced):
    """A wall cast with the frame."""

    key: ClassVar[str] = "walls"
    title: ClassVar[str] = "Old walls"

    bays: Numbers
    """Those that it fills, counted from 1."""
    storeys: Numbers
    """Counted from 1, from the ground."""
    opening: Openings | None = None
    """One, or a list."""


@part_kind(ExistingWall)
class OldWall(RCWall[ExistingWall]):
    kind = component = "wall"
    look: ClassVar[Look] = "wall"
    phase = Phase.OLD_WALLS

    @classmethod
    def placed(cls, site: Site, key: str, table: ExistingWall) -> Iterator[Self]:
        for at in product(table.bays, table.storeys):
            claim_bay(site, key, *at, is_added=False)
            yield cls(site.frame, at, key, table)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        spacing, context = frame_mesh.spacing, frame_mesh.context
        box = inside(self.bay_place, self.box, dict.fromkeys(SIDES, 0.0))
        wall = BayWall(self.place, box, self.table, self.holes, Role.EXISTING, Part.WALL)
        fineness = Fineness(_CORNER * spacing, PANEL_GROWTH, spacing, context.walls.crushing_length)
        ties = dict.fromkeys(SIDES, RIGID)
        frame_mesh.walls[self.bay_place] = frame_mesh.bay(self.at).add_wall(wall, fineness, ties)

    def work_shear(self, work: Working, run: FilledRun) -> BayShear:
        """With its two columns as one section."""
        lines = self.bay, self.bay + 1
        ends = [(run.share(line), run.columns[line].section) for line in lines]
        outermost = (run.columns[line].section for line in (run.lines[0], run.lines[-1]))
        sections = (cast(RCSection, run.column(line).section) for line in lines)
        clear = work["l0"]
        work.given(
            A=self.table.thickness * clear + sum(k * end.width * end.depth for k, end in ends),
            l=clear + sum(k * end.depth for k, end in ends),
            lr=run.span + sum(end.depth for end in outermost) / 2,
            je=self.frame.span(self.bay),
            at=min(sum(row.area for row in section.bars) for section in sections),
        )
        self.work_opening(work)
        layer = Thickening.together(part.thickening() for part in self.frame.in_bay(*self.at))
        shear = work_wall_shear(work, self.frame.model, self.table, layer, run.hand.level)
        return BayShear({"wall shear": shear}, "shear")

    def web_bars(self) -> float:
        return bar_flow(self.frame.model, self.table, upright=True) * self.opening.size.real

    def amounts(self) -> Amounts:
        return of_a_plate(self.table, self.face_area)
