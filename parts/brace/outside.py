"""A steel frame on the outer faces of a bay's members, which stay as they were."""

from collections.abc import Iterator
from typing import Self, cast

from ...building.calculation import HandCalculation
from ...building.neighbour import Overturns
from ...building.placing.kinds import part_kind
from ...building.placing.site import Site
from ...capacities.capacity import Capacity, FailureClass, NoCapacity, Rating
from ...capacities.joints import eccentric_joint_capacity
from ...capacities.working import ASSUMED, Working
from ...description.sections import depth_of, width_of
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.joints import thickness_of
from ...laws.substrates import Substrate, outer_face
from ...meshing.bays import Bay
from ...meshing.joints import ExistingSide
from ...meshing.members.centrelines import Centreline
from ...meshing.mesh import OffsetNode
from ...standards.screening import wall_moment
from ..common.filled_bays import as_rc_member, wall_shear_span
from ..common.in_bay import already_filled
from ..common.uplift import work_uplift
from .outside_joints import Offset, add_outside_joint, no_anchors
from .steel_frame import SteelFrame, note_unfit_braces, work_braced_index
from .table import BraceRetrofit, Outside


@part_kind(BraceRetrofit)
class OutsideBrace(SteelFrame):
    kind = "outside brace"
    mesh_order = 4
    is_within_its_bay = False

    @classmethod
    def placed(cls, site: Site, key: str, table: BraceRetrofit) -> Iterator[Self]:
        for bay, storey in table.grid_indices() if table.outside else ():
            for other in cls.among(site.frame.in_bay(bay, storey)):
                raise already_filled(key, other)
            site.require_members_around(key, bay, storey)
            note_unfit_braces(site, key, table)
            yield cls(site.frame, (bay, storey), key, table)

    def require_fit(self) -> None:
        if any(part.is_added and part.is_within_its_bay for part in self.frame.in_bay(*self.at)):
            raise ModelError(f"{self.bay_place} has another retrofit")

    @property
    def label(self) -> str:
        return Remark("{brace}, outside", brace=self.table.brace_section)

    @property
    def outside(self) -> Outside:
        return cast(Outside, self.table.outside)

    @property
    def standoff(self) -> float:
        around = self.frame.around(*self.at)
        face = max(around[side].width for side in ("left", "right", "top")) / 2
        return self.outside.way * (face + self.eccentricity("top"))

    def eccentricity(self, side: str) -> float:
        """From the old members' faces to its axis."""
        grout = thickness_of(self.frame.model, self.table.joint_on(side))
        return self.outside.offset + grout + width_of(self.frame_section) / 2

    def substrate(self, side: str) -> Substrate:
        return outer_face(super().substrate(side))

    def gaps(self) -> dict[str, float]:
        """It lies on the members, flush with the opening and within the grid lines."""
        axes, depth = self.frame.between_axes(*self.at), depth_of(self.frame_section)
        low, high = self.opening.low - axes.low, axes.high - self.opening.high
        faces = {"left": low.real, "bottom": low.imag, "right": high.real, "top": high.imag}
        return {side: -min(face, depth) for side, face in faces.items()}

    def add_side(
        self, bay: Bay, line: Centreline, through: list[OffsetNode], host: ExistingSide
    ) -> None:
        side = line.place.side
        add_outside_joint(
            bay.context,
            self.bay_place.holding("joint", side),
            line,
            through,
            host,
            stations=bay.stations(side),
            joint=self.table.joint_on(side),
            offset=Offset(self.eccentricity(side), self.outside.way),
        )

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        """By itself. The old columns take its overturning."""
        if not self.has_formula:
            return NoCapacity.NO_FORMULA
        work = Working()
        modes = self._work_modes(work, hand)
        flexure, shear = work["Qmu"], work["Qsu"]
        failure: FailureClass = "joint" if shear < work["sQu"] else "brace"
        if flexure <= shear:
            failure = "flexural"
        index = work_braced_index(
            work,
            failure,
            joint="Qj" if "joint slip" in modes else None,
            own="sQu",
            has_a_brittle_column=self._has_a_brittle_column(hand),
        )
        uplift, warnings = work_uplift(work, self, hand)
        rating = Rating(self.kind, failure, flexure=flexure, shear=shear, F=index, compression=0.0)
        return Capacity(self.place, modes | uplift, work, rating, warnings=tuple(warnings))

    def overturns(self, hand: HandCalculation) -> Overturns:
        # Not from its capacity, whose F asks the columns that are asking this.
        if not self.has_formula:
            return Overturns()
        modes = hand.once((self, "modes"), lambda: self._work_modes(Working(), hand))
        # A demand, so the lower bound on its joint's strength does not cap it.
        strength = min(force for mode, force in modes.items() if mode != "joint slip")
        by_height = strength / self.frame.span(self.bay)
        return Overturns(
            by_its_storey=by_height * self.frame.height(self.storey),
            at_its_foot=by_height * wall_shear_span(self.frame, self.storey, self._top_storey()),
        )

    def _work_modes(self, work: Working, hand: HandCalculation) -> dict[str, float]:
        work.given(hw=wall_shear_span(self.frame, self.storey, self._top_storey()))
        modes = {"the braces": self.work_braces(work)}
        if joint := self._weaker_joint():
            work.include(joint.working)
            modes["joint slip"] = work.term("Qj, anchors", joint.strength, source=ASSUMED)
        work.step("Qsu", "min(sQu, Qj)" if joint else "sQu", min(modes.values()), "kN")
        return modes | {"overall bending": self._work_flexure(work, hand)}

    def _has_a_brittle_column(self, hand: HandCalculation) -> bool:
        columns = (hand.of(self.frame.columns[self.bay + end, self.storey]) for end in (0, 1))
        ratings = (column.rating for column in columns if isinstance(column, Capacity))
        return any(rating and rating.failure_class == "extremely brittle" for rating in ratings)

    def _top_storey(self) -> int:
        above = self.among(self.frame.in_bay(self.bay, self.storey + 1))
        return above[0]._top_storey() if above else self.storey

    def _weaker_joint(self) -> Capacity | None:
        """Of the top and the bottom; None if both are rigid."""
        joints = []
        for side in self.slipping_sides(("top", "bottom")):
            edge = self.edge(side)
            if not edge.joint.anchors:
                raise no_anchors(self.table.joint_on(side))
            joints.append(eccentric_joint_capacity(self.frame.model, edge, self.eccentricity(side)))
        return min(joints, key=lambda joint: joint.strength, default=None)

    def _work_flexure(self, work: Working, hand: HandCalculation) -> float:
        columns = [self.frame.columns[self.bay + end, self.storey] for end in (0, 1)]
        members = [as_rc_member(column, hand) for column in columns]
        work.given(Tc=min(member.section.bar_force for member in members))
        work.given(ΣN=sum(member.compression for member in members), lw=self.frame.span(self.bay))
        moment = wall_moment(work["Tc"], 0.0, work["ΣN"], work["lw"])
        work.step("Mu", "(Tc + 0.5·ΣN)·lw", moment, "kN·m")
        return work.step("Qmu", "Mu/hw", moment / work["hw"], "kN", name="overall bending")
