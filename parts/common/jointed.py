"""A retrofit that is joined to the members round its bay."""

from abc import ABC
from collections.abc import Iterable, Iterator
from typing import ClassVar, TypeVar, cast

from ...building.amounts import Amounts, of_a_joint, total
from ...building.part import Phase
from ...building.ways_to_fail import (
    BY_ANALYSIS,
    BY_HAND_AND_ANALYSIS,
    RIGID_JOINT_BREAKS,
    WayToFail,
)
from ...capacities.joints import PRESTRESS_SHARE, JointEdge, joint_capacity
from ...capacities.punching import work_punching
from ...capacities.rc_members import RCMember
from ...capacities.working import ASSUMED, CHECKED, Working
from ...description.retrofits import SIDES, InBays
from ...description.sections import RCSection
from ...elements.remarks import Remark
from ...laws.joints import is_rigid, joint_doubts
from ...laws.substrates import Substrate
from ...materials.failures import EventKind
from .filled_bays import BayFilling, FilledRun, Slip
from .in_bay import InBay

Joined = TypeVar("Joined", bound=InBays)
SLIP = "joint slip and punching"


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
        edges = [self.edge(side) for side in self.slipping_sides(("top", "bottom"))]
        if not edges:
            work.step("Qsu", "Qsu1", work["Qsu1"], "kN", CHECKED)
            return Slip()
        model, level, clamping = self.frame.model, run.hand.level, self._clamping(run)
        joints = [
            joint_capacity(model, edge, clamping["Nj"], level, holds_steel=self.holds_steel)
            for edge in edges
        ]
        for joint in joints:
            joint.working.term("pQb, punching of the beam", clamping["pQb"])
        weakest = min(joints, key=lambda joint: joint.strength)
        if any("Nj" in line.formula for line in weakest.working.lines):
            work.include(clamping)
        work.include(weakest.working)
        side, mode = Remark(weakest.place.side), Remark(weakest.governs)
        name = Remark("Qj, {side} joint, by {mode}", side=side, mode=mode)
        work.term(name, work["Qj"], source="as for that joint")
        columns = self._work_punched_columns(work, run)
        formula = "Qj + min(pQc1 + Qc2, pQc2 + Qc1)"
        slip = work.step("Qsu2", formula, work["Qj"] + columns, "kN", "Kaneda eq. 4", name=SLIP)
        work.step("Qsu", "min(Qsu1, Qsu2)", min(work["Qsu1"], slip), "kN", CHECKED)
        anchors = min(joint.anchored for joint in joints)
        if 0 < anchors < work["Qj"]:
            work.step("Qja", "", anchors, "kN", note="by its anchors alone")
            work.step("Qsu2a", "Qsu2 − Qj + Qja", anchors + columns, "kN")
        is_one_type = self.table.joint_on("bottom") == self.table.joint_on("top")
        anchored = anchors + columns if anchors else 0.0
        return Slip(slip, anchored, (weakest,) if is_one_type else tuple(joints[::-1]))

    def _work_punched_columns(self, work: Working, run: FilledRun) -> float:
        """One punches while the other bends or shears, whichever way is the weaker."""
        level, note = run.hand.level, "punching of one column"
        for number, line in enumerate((self.bay, self.bay + 1), 1):
            column, share = run.columns[line], run.share(line)
            work_punching(work, f"pQc{number}", column, level, note=note, share=share)
        punching, other = min((work["pQc1"], work["Qc2"]), (work["pQc2"], work["Qc1"]), key=sum)
        work.term("pQc, punching of one column", punching)
        work.term("Qc2, the other column", other, source="as for that column")
        return punching + other

    def _clamping(self, run: FilledRun) -> Working:
        """Nj. The beam clamps the joint until it punches, or a column can hold it down no more."""
        section = cast(RCSection, self.frame.beams[self.at].section)
        beam = RCMember.of(self.frame.model, section, 0.0)
        columns = (run.columns[line] for line in (self.bay, self.bay + 1))
        hold_down = min(column.section.bar_force + column.compression for column in columns)
        work = Working(Tr=self.prestress)
        punching = work_punching(work, "pQb", beam, run.hand.level, note="punching of the beam")
        work.step("Th", "", hold_down, "kN", ASSUMED, "what a column's bars and load hold down")
        clamping = min(punching, hold_down) + PRESTRESS_SHARE * self.prestress
        work.step("Nj", "min(pQb, Th) + 0.8·Tr", clamping, "kN", "Kaneda eq. 5 and 6")
        return work
