"""A retrofit that is joined to the members round its bay."""

import math
from abc import ABC
from collections.abc import Iterable, Iterator
from typing import ClassVar, NamedTuple, TypeVar, cast

from ...building.amounts import Amounts, of_a_joint, total
from ...building.part import Phase
from ...building.ways_to_fail import (
    BY_ANALYSIS,
    BY_HAND_AND_ANALYSIS,
    RIGID_JOINT_BREAKS,
    WayToFail,
)
from ...capacities.joints import PRESTRESS_SHARE, JointCapacity, JointEdge, joint_capacity
from ...capacities.rc_members import RCMember
from ...capacities.working import CHECKED, Working
from ...description.retrofits import SIDES, InBays
from ...description.sections import RCSection
from ...elements.remarks import Remark
from ...laws.joints import is_rigid, joint_doubts
from ...laws.substrates import Substrate
from ...materials.failures import EventKind
from .filled_bays import BayFilling, FilledRun
from .in_bay import InBay

Joined = TypeVar("Joined", bound=InBays)
SLIP = "joint slip and punching"


class Slip(NamedTuple):
    """The shear at which a filled bay slips along a beam and punches through a column."""

    strength: float = math.inf
    anchored: float = math.inf
    """The same by its anchors alone."""
    joints: tuple[JointCapacity, ...] = ()


class Jointed(InBay[Joined], ABC):
    phase = Phase.IN_BAYS
    is_stacked = True
    holds_steel: ClassVar[bool] = False

    def substrate(self, side: str) -> Substrate:
        return self.frame.substrate(*self.at, side)

    def edge(self, side: str) -> JointEdge:
        """The top or the bottom joint. A foundation beam not of RC is like the beam above it."""
        substrate = self.substrate(side)
        return JointEdge(
            place=self.bay_place.holding("joint", side),
            joint=self.frame.model.joints[self.table.joint_on(side)],
            substrate=substrate if substrate.concrete else self.substrate("top"),
            length=self.opening.size.real,
        )

    def slipping_sides(self, sides: Iterable[str] = SIDES) -> list[str]:
        """Those whose joint is not rigid."""
        return [side for side in sides if not is_rigid(self.frame.model, self.table.joint_on(side))]

    def joint_amounts(self) -> Amounts:
        model, names = self.frame.model, self.table.joint_on
        return total(of_a_joint(model, names(side), self.opening.length_of(side)) for side in SIDES)

    def joint_doubts(self) -> list[str]:
        joints = [(self.table.joint_on(s), self.substrate(s)) for s in self.slipping_sides()]
        return joint_doubts(self.frame.model, joints, holds_steel=self.holds_steel)

    def joint_failures(self) -> Iterator[WayToFail]:
        names = {self.table.joint_on(side) for side in self.slipping_sides()}
        if len(self.slipping_sides()) < len(SIDES):
            yield RIGID_JOINT_BREAKS
        if names:
            yield WayToFail(EventKind.JOINT_SLIDES, BY_HAND_AND_ANALYSIS)
        if any(self.frame.model.joints[name].anchors for name in names):
            yield WayToFail(EventKind.ANCHOR_PULLS_OUT, BY_ANALYSIS)


class JointedFilling(Jointed[Joined], BayFilling[Joined], ABC):
    """One that fills its bay, and so can slip and punch through a column."""

    @property
    def prestress(self) -> float:
        """What clamps it to each beam."""
        return 0.0

    def work_columns(self, work: Working, run: FilledRun, flexural_share: float = 1.0) -> float:
        """Qc1 and Qc2, and their sum. A column that yields in flexure may count with a share."""
        for number, line in enumerate((self.bay, self.bay + 1), 1):
            column = run.alone(line)
            share = flexural_share if column.failure_class == "flexural" else 1.0
            note = "a column" if share == 1 else "a column, at 0.7 as it yields in flexure"
            work.step(f"Qc{number}", "", column.strength * run.share(line) * share, "kN", note=note)
        return work["Qc1"] + work["Qc2"]

    def work_slip(self, work: Working, run: FilledRun) -> Slip:
        """It also works Qsu, from that and Qsu1."""
        joints = self._joints(run)
        if not joints:
            work.step("Qsu", "Qsu1", work["Qsu1"], "kN", CHECKED)
            return Slip()
        weakest = min(reversed(joints), key=lambda joint: joint.strength)
        work.include(weakest.working)
        name = Remark(
            "Qj, {side} joint, by {mode}",
            side=Remark(weakest.place.side),
            mode=Remark(weakest.governs),
        )
        work.term(name, work["Qj"], source="as for that joint")
        for number, line in enumerate((self.bay, self.bay + 1), 1):
            punching = run.columns[line].punching(run.hand.level) * run.share(line)
            work.step(f"pQc{number}", "", punching, "kN", note="punching of one column")
        punching, other = min((work["pQc1"], work["Qc2"]), (work["pQc2"], work["Qc1"]), key=sum)
        work.term("pQc, punching of one column", punching)
        work.term("Qc2, the other column", other, source="as for that column")
        slip = work["Qj"] + (punching + other)
        formula = "Qj + min(pQc1 + Qc2, pQc2 + Qc1)"
        work.step("Qsu2", formula, slip, "kN", "Kaneda eq. 4", name=SLIP)
        work.step("Qsu", "min(Qsu1, Qsu2)", min(work["Qsu1"], slip), "kN", CHECKED)
        anchors = min(joint.anchored for joint in joints)
        work.step("Qja", "", anchors, "kN", note="by its anchors alone")
        anchored = work.step("Qsu2a", "Qsu2 − Qj + Qja", anchors + (punching + other), "kN")
        is_one_type = self.table.joint_on("bottom") == self.table.joint_on("top")
        return Slip(slip, anchored, (weakest,) if is_one_type else joints)

    def _joints(self, run: FilledRun) -> tuple[JointCapacity, ...]:
        """The bottom and the top, which the beam clamps until it punches."""
        model, level = self.frame.model, run.hand.level
        edges = [self.edge(side) for side in self.slipping_sides(("bottom", "top"))]
        beam = cast(RCSection, self.frame.beams[self.at].section)
        punching = RCMember.of(model, beam, 0.0).punching(level)
        columns = (run.columns[line] for line in (self.bay, self.bay + 1))
        hold_down = min(column.section.bar_force + column.compression for column in columns)
        clamping = min(punching, hold_down) + PRESTRESS_SHARE * self.prestress
        joints = [
            joint_capacity(model, edge, clamping, level, holds_steel=self.holds_steel)
            for edge in edges
        ]
        for joint in joints:
            joint.working.term("pQb, punching of the beam", punching)
        return tuple(joints)
