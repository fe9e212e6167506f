"""A kind of retrofit in one file: two steel ties that are bolted across a bay, node to node."""

from typing import ClassVar, Literal

from retrofem.building.amounts import STEEL_DENSITY, Amounts
from retrofem.building.outline import Strut
from retrofem.building.placing.kinds import part_kind
from retrofem.building.ways_to_fail import BY_HAND_AND_ANALYSIS, WayToFail
from retrofem.capacities.capacity import Capacity, Rating
from retrofem.capacities.working import Working
from retrofem.description.frames import Numbers
from retrofem.description.model import steel_of
from retrofem.description.parsing.quantities import Name
from retrofem.description.retrofits import Retrofit
from retrofem.materials.failures import EventKind
from retrofem.meshing.members.centrelines import Centreline
from retrofem.meshing.members.segments import add_brace
from retrofem.meshing.mesh import Role
from retrofem.parts.common.in_bay import InBay


class TiesRetrofit(Retrofit):
    """Restrained ties on both diagonals."""

    title: ClassVar[str] = "Crossed ties"

    type: Literal["ties"]
    frame: Name
    bays: Numbers
    storeys: Numbers
    section: Name


@part_kind(TiesRetrofit)
class Ties(InBay):
    kind = component = "crossed ties"

    @classmethod
    def placed(cls, site, key, table):
        for at in table.grid_indices():
            site.require_members_around(key, *at)
            yield cls(site.frame, at, key, table)

    @property
    def diagonal(self):
        return self.frame.between_axes(*self.at).size

    @property
    def section(self):
        return self.frame.model.sections[self.table.section]

    def mesh(self, frame_mesh):
        nodes, (bay, storey) = frame_mesh.nodes, self.at
        for foot, head in ((bay, bay + 1), (bay + 1, bay)):
            place = self.bay_place.holding("brace", f"from line {foot}")
            ends = nodes[foot, storey - 1], nodes[head, storey]
            line = Centreline(place, *ends, self.table.section, role=Role.AFTER_GRAVITY)
            add_brace(frame_mesh.context, line, None)

    def capacity(self, hand):
        fy, cosine = steel_of(self.frame.model, self.section.steel).fy, self.diagonal.real
        work = Working(A=self.section.outline.area, fy=fy, cosθ=cosine / abs(self.diagonal))
        shear = 2 * work["A"] * fy * work["cosθ"]
        work.step("Qsu", "2·A·fy·cosθ", shear, "kN", name="Qsu, ties")
        rating = Rating(self.kind, "brace", flexure=2 * shear, shear=shear, F=2.0, compression=0.0)
        return Capacity(self.place, {"the ties": shear}, work, rating)

    def ways_to_fail(self):
        yield WayToFail(EventKind.BRACE_YIELDS, BY_HAND_AND_ANALYSIS)

    def amounts(self):
        return Amounts(steel_kg=2 * STEEL_DENSITY * self.section.outline.area * abs(self.diagonal))

    def shapes(self):
        box = self.frame.between_axes(*self.at)
        yield Strut(*box, self.section.depth)
        yield Strut(box.side("top")[0], box.side("bottom")[1], self.section.depth)
