"""Weaknesses that spare other parts, so that a pass may rest on them.

A lap or a beam-column joint that gives way caps the forces round it. Its strength is a cautious
estimate, and a building in which it is greater may fail elsewhere.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...building.members import VerticalMember
from ...description.sections import RCSection
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import few
from ...laws.members.laps import lap_strength
from ..building import BuildingUnderGravity
from ..results import Case

_AT_ITS_STRENGTH = 0.95


def shields(building: BuildingUnderGravity, cases: Sequence[Case]) -> Iterator[Remark]:
    """What stands beside a pass."""
    frames = building.screening.building.frames
    columns = [column for frame in frames for column in frame.columns.values()]
    if lapped := [c.place for c in columns if not c.same_as and _has_a_short_lap(c)]:
        yield Remark(
            "The short laps of {places} cap the forces in the columns, beams and joints round "
            "them, so this pass may rest on their weakness. Assess it without lap too, and take "
            "the worse.",
            places=few(lapped),
        )
    if spared := list(_spared_by_joints(building, cases, columns)):
        yield Remark(
            "Beam-column joints reach their strength, and so spare {places}, which would fail in "
            "shear before yielding. This pass may rest on their weakness. Assess it with closer "
            "joint_hoops too, and take the worse.",
            places=few(spared),
        )


def _has_a_short_lap(column: VerticalMember) -> bool:
    section = column.section
    return isinstance(section, RCSection) and bool(lap_strength(column.frame.model, section))


def _spared_by_joints(
    building: BuildingUnderGravity, cases: Sequence[Case], columns: Sequence[VerticalMember]
) -> Iterator[Place]:
    """Columns that cannot carry their Qmu, in a storey with a joint at its strength."""
    storeys = {
        (case.axis, joint.level + above)
        for case in cases
        for joint in _joints_at_their_strength(building, case)
        for above in (0, 1)
    }
    rated = {m.place: m for storey in building.screening.storeys for m in storey.members}
    checked: dict[Place, float] = {}
    for check in (check for case in cases for check in case.member_checks):
        checked[check.place] = min(check.shear_capacity_kN, checked.get(check.place, np.inf))
    for column in columns:
        member = rated.get(column.place)
        is_near = (column.frame.direction.axis, column.storey) in storeys
        if member and is_near and member.Qmu_kN > checked.get(column.place, member.Qsu_kN):
            yield column.place


def _joints_at_their_strength(building: BuildingUnderGravity, case: Case) -> Iterator[Place]:
    """By the demand."""
    if case.joint_stresses is None:
        return
    for limit, share in zip(building.brittle.limits, case.joint_stresses, strict=True):
        if share >= _AT_ITS_STRENGTH:
            yield limit.place
