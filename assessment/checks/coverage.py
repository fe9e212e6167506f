"""How far each check reached in a state, for the account of its ways to fail."""

from collections.abc import Iterator, Mapping

from ...description.standards.standard import MEMBERS, PUSHOVER, SCREENING, TIME_HISTORIES
from ...elements.remarks import Remark
from ...materials.failures import EventKind
from ...screening.results import Unchecked
from ...screening.unchecked import Coverage, unchecked_in
from ..building import BuildingUnderGravity
from ..results import UNSOLVED
from .check import Evidence, Finding

_HIDDEN_BY_SWITCH = {
    "shear_failure": (EventKind.SHEAR_FAILURE, EventKind.PUNCHING_FAILURE, EventKind.AXIAL_FAILURE),
    "axial_failure": (EventKind.AXIAL_FAILURE,),
    "beam_column_joints": (EventKind.BEAM_COLUMN_JOINT_FAILS,),
    "rigid_zones": (EventKind.BEAM_COLUMN_JOINT_FAILS,),
    "fracture": (EventKind.BRACE_TEARS, EventKind.ANCHOR_BREAKS),
}


def unchecked_by(evidence: Evidence, findings: Mapping[str, Finding]) -> list[Unchecked]:
    """The ways to fail that those of the ``findings`` which count have not seen."""
    settings = evidence.settings
    coverages = {name: _coverage(name, evidence) for name in findings}
    if settings.checks == [TIME_HISTORIES] and not evidence.histories:
        why = Remark("Only time histories count, and none was run.")
        coverages[TIME_HISTORIES] = Coverage(counts=True, stopped_by=why)
    return unchecked_in(evidence.building.screening.building, coverages)


def _coverage(name: str, evidence: Evidence) -> Coverage:
    counts = evidence.settings.counts(name)
    left_out = dict(_left_out(evidence.building))
    stopped_by = _why_no_ratio(evidence)
    if name == SCREENING:
        return _of_the_screening(evidence)
    if name == PUSHOVER:
        return Coverage(counts=counts, stopped_by=stopped_by, left_out=left_out)
    if name == MEMBERS:
        return Coverage(counts=counts, stopped_by=stopped_by)
    if name == TIME_HISTORIES and evidence.histories:
        is_unsolved = any(motion.status == UNSOLVED for motion in evidence.histories.motions)
        why = Remark("A time history did not converge.") if is_unsolved else None
        return Coverage(counts=counts, stopped_by=why, left_out=left_out)
    return Coverage(counts=counts)


def _of_the_screening(evidence: Evidence) -> Coverage:
    """Where there is no hand formula, an Is that the pushovers show stands in for it."""
    screening = evidence.building.screening
    open_storeys = {
        (case.axis, storey.storey)
        for case in evidence.cases
        for storey in case.storeys
        if storey.passes is None
    }
    places = [
        place
        for storey in screening.storeys
        if (storey.axis, storey.storey) in open_storeys
        for place in storey.without_formula
    ]
    if not evidence.cases[0].storeys:
        places = screening.named_places
    return Coverage(counts=evidence.settings.index_counts, without_formula=places)


def _left_out(building: BuildingUnderGravity) -> Iterator[tuple[str, Remark]]:
    for kind in building.settings.tolerate:
        yield kind, Remark("It is tolerated, by assessment.tolerate.")
    for switch, kinds in _HIDDEN_BY_SWITCH.items():
        if not getattr(building.run.model.analysis, switch):
            why = Remark("It is switched off, by analysis.{key}.", key=switch)
            yield from ((kind, why) for kind in kinds)


def _why_no_ratio(evidence: Evidence) -> Remark | None:
    remarks = (case.remark for case in evidence.cases if case.ratio is None and case.remark)
    return next(map(Remark.of, remarks), None)
