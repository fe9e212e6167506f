"""A steel frame within its bay."""

from collections.abc import Iterator, Sequence
from typing import Self

from ...building.outline import Look, PartOutline, Prism, Strut
from ...building.placing.kinds import part_kind
from ...building.placing.site import Site
from ...capacities.capacity import FailureClass
from ...capacities.working import Working
from ...description.model import steel_of
from ...description.retrofits import SIDES
from ...elements.bars import Bar
from ...elements.members.shapes import bar_area, bar_diameter
from ...elements.remarks import Obstacle, Remark, remark_on
from ...fem.errors import ModelError
from ...laws.joints import thickness_of
from ...meshing.bays import Bay
from ...meshing.boxes import INWARD, Box
from ...meshing.joints import ExistingSide
from ...meshing.linings import add_lined_joint
from ...meshing.members.centrelines import Centreline
from ...meshing.members.segments import MeshedMember
from ...meshing.mesh import OffsetNode, Outline, Part, band, xy
from ..common.filled_bays import BayShear, FilledRun, Slip
from ..common.in_bay import claim_bay
from ..common.jointed import SLIP, JointedFilling
from .steel_frame import SteelFrame, note_unfit_braces, work_braced_index
from .table import BraceRetrofit, Rods

_ROD_PLATE = 4.0  # assumed: the side of the plate under a rod's nut, in diameters


@part_kind(BraceRetrofit)
class Brace(SteelFrame, JointedFilling[BraceRetrofit]):
    kind = "brace"

    @classmethod
    def placed(cls, site: Site, key: str, table: BraceRetrofit) -> Iterator[Self]:
        for at in () if table.outside else table.grid_indices():
            claim_bay(site, key, *at, is_added=True)
            note_unfit_braces(site, key, table)
            yield cls(site.frame, at, key, table)

    @property
    def label(self) -> str:
        brace = self.table
        return Remark("{brace} in {frame}", brace=brace.brace_section, frame=brace.frame_section)

    @property
    def prestress(self) -> float:
        rods = self.table.rods
        return rods.count * rods.force if rods else 0.0

    def doubts(self) -> Iterator[str]:
        if self.table.rods:
            yield from self._unbuildable_rods(self.table.rods)
        yield from super().doubts()

    def _unbuildable_rods(self, rods: Rods) -> Iterator[str]:
        model, beam = self.frame.model, self.frame.beams[self.at]
        stress, fy = rods.force / bar_area(rods.size), steel_of(model, rods.steel).fy
        if stress >= fy:
            cause = Obstacle(
                "It stresses them to {stress:.0f} MPa, beyond fy = {fy:g}.", stress=stress, fy=fy
            )
            yield remark_on(f"{self.key}.rods.force", cause)
        plate = _ROD_PLATE * bar_diameter(rods.size)
        if rods.count > (self.opening.size.real // plate) * (beam.width // plate):
            cause = Obstacle(
                "{count} rods of {diameter:g} mm find no room on their beam.",
                count=rods.count,
                diameter=bar_diameter(rods.size),
            )
            yield remark_on(f"{self.key}.rods.count", cause)
        old = self.frame.substrate(*self.at, "top").concrete
        if old and self.prestress > old.fc * beam.width * self.opening.size.real / 3:
            cause = Obstacle(
                "{force:.0f} kN in all would crush their beam.", force=self.prestress / 1e3
            )
            yield remark_on(f"{self.key}.rods.force", cause)

    def gaps(self) -> dict[str, float]:
        return {side: thickness_of(self.frame.model, self.table.joint_on(side)) for side in SIDES}

    def outlines(self) -> Iterator[PartOutline]:
        for side in self.slipping_sides():
            if strips := tuple(self._grout_on(side)):
                yield self._piece("joint", side, "joint", strips)
        if rods := self.table.rods:
            for side in ("bottom", "top"):
                yield self._piece("rods", side, "added", tuple(self._rods_on(side, rods)))
        yield from super().outlines()

    def work_shear(self, work: Working, run: FilledRun) -> BayShear:
        columns = self.work_columns(work, run)
        whole = self.work_braces(work) + columns
        work.term("Qc1 + Qc2, columns", columns, source="as for the columns")
        work.step("Qsu1", "sQu + Qc1 + Qc2", whole, "kN", "Kaneda eq. 3", name="brace failure")
        slip = self.work_slip(work, run)
        modes = {"the braces": whole} | ({SLIP: slip.strength} if slip.joints else {})
        if self._has_a_brittle_column(run):
            return BayShear(modes, "shear", slip)
        return BayShear(modes, "joint" if slip.strength < whole else "brace", slip)

    def work_index(self, work: Working, run: FilledRun, failure: FailureClass, slip: Slip) -> None:
        work_braced_index(
            work,
            failure,
            joint=("Qsu2a" if "Qsu2a" in work.values else "Qsu2") if slip.joints else None,
            own="Qsu1",
            has_a_brittle_column=self._has_a_brittle_column(run),
        )

    def _has_a_brittle_column(self, run: FilledRun) -> bool:
        classes = (run.alone(line).failure_class for line in (self.bay, self.bay + 1))
        return "extremely brittle" in classes

    def add_side(
        self, bay: Bay, line: Centreline, through: list[OffsetNode], host: ExistingSide
    ) -> None:
        side = line.place.side
        place, joint = self.bay_place.holding("joint", side), self.table.joint_on(side)
        chord = add_lined_joint(bay.context, place, line, through, host, bay.stations(side), joint)
        if self.table.rods and side in ("bottom", "top"):
            self._add_rods(bay, host, self.table.rods, chord)

    def _piece(
        self, component: str, side: str, look: Look, shapes: tuple[Prism | Strut, ...]
    ) -> PartOutline:
        return PartOutline(
            place=self.bay_place.holding(component, side),
            kind=component,
            look=look,
            label="",
            shapes=shapes,
            counts_with=self.counts_with,
        )

    def _grout_on(self, side: str) -> Iterator[Prism]:
        joint = self.frame.model.joints[self.table.joint_on(side)]
        if joint.thickness:
            start, end = self.opening.side(side)
            across = joint.thickness * INWARD[side]
            is_low = side in ("bottom", "left")
            yield Prism(
                Box(start, end + across) if is_low else Box(start + across, end), joint.width
            )

    def _rods_on(self, side: str, rods: Rods) -> Iterator[Strut]:
        start, end = self.opening.side(side)
        through_the_beam = -2 * self.substrate(side).depth * INWARD[side]
        chord = self.work_points[f"{side} left"].imag
        for share in _shares_along(rods):
            on_the_face = start + share * (end - start)
            inner = complex(on_the_face.real, chord)
            yield Strut(on_the_face + through_the_beam, inner, bar_diameter(rods.size))

    def _add_rods(self, bay: Bay, host: ExistingSide, rods: Rods, chord: MeshedMember) -> None:
        """From the far face of the beam to the axis of the steel chord."""
        context, side = bay.context, chord.line.place.side
        steel = steel_of(context.model, rods.steel)
        stress = rods.force / bar_area(rods.size)
        if stress >= steel.fy:
            message = f"the rods' force is {stress:.0f} MPa, beyond fy = {steel.fy:g}"
            raise ModelError.at(f"{self.key}.rods.force", message)
        shares = _shares_along(rods)
        area = rods.count / len(shares) * bar_area(rods.size)
        law, drawn_size = context.sections.steel(rods.steel), 2 * bar_diameter(rods.size)
        start, end = bay.box.side(side)
        for share in shares:
            on_the_face = start + share * (end - start)
            outer = host.carrier.offset_node(on_the_face - 2 * host.substrate.depth * INWARD[side])
            inner = chord.offset_node(complex(on_the_face.real, chord.line.start.at.imag))
            arms = *xy(context.mesh.arm(outer)), *xy(context.mesh.arm(inner))
            context.mesh.add(
                Bar(xy(inner.at - outer.at), arms, area, law, "rod", stress / steel.E),
                context.mesh.dofs(outer, inner),
                chord.line.role,
                self.bay_place.holding("rods", side),
                Outline(Part.ROD, band(outer, inner, drawn_size), drawn_size),
            )


def _shares_along(rods: Rods) -> Sequence[float]:
    """Where they stand, as shares of the bay's clear span."""
    return rods.at or [(rod + 0.5) / rods.count for rod in range(rods.count)]
