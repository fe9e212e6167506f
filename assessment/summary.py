"""From what is known of each state to the contents of ``assessment.json``."""

from collections.abc import Iterator, Mapping, Sequence

from ..elements.remarks import Remark
from ..screening.judgement import AS_BUILT, RETROFITTED, RIGID_JOINTS
from ..screening.screen import SCREENING_CAVEAT
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .checks.check import Evidence
from .qualifications import conditions, held_down
from .results import FORMAT, AssessmentResult, Case, JointCost, Stage, Verdict
from .setbacks import other_setbacks, ratio_setbacks
from .verdict import least_ratio, verdict_on


def summary_of(
    title: str, evidence: Mapping[str, Evidence], pending: Sequence[Stage]
) -> AssessmentResult:
    """The ``evidence`` is by state."""
    real = {state: known for state, known in evidence.items() if state != RIGID_JOINTS}
    *_, last = real.values()
    settings = last.settings
    real_cases = [case for known in real.values() for case in known.cases]
    rigid_cases = list(evidence[RIGID_JOINTS].cases) if RIGID_JOINTS in evidence else []
    screenings = {state: known.building.screening for state, known in real.items()}
    all_notes = [known.building.run.meshed.notes for known in real.values()]
    all_notes += [screening.notes for screening in screenings.values()]

    warnings: list[str] = list(held_down(real_cases))
    if not settings.spectrum and settings.index_counts and not settings.motions:
        warnings.append(
            Remark("There is no assessment.spectrum, so the verdict rests on Is alone.")
        )
    warnings += [text for notes in all_notes for text in notes.warnings]
    if settings.index_counts:  # else no verdict rests on the screening's strength
        for state, screening in screenings.items():
            warnings += screening.overstatements(state)
    assumptions = [text for notes in all_notes for text in notes.assumptions]
    gammas = [case.gamma for case in real_cases if case.gamma is not None]
    return AssessmentResult(
        format=FORMAT,
        title=title,
        method=settings.chosen_method,
        gamma=min(gammas, default=None),
        Iso=BASIC_DEMAND_INDEX * settings.demand_index,
        least_CT_SD=LEAST_STRENGTH_INDEX * settings.demand_index,
        index_counts=settings.index_counts,
        verdict=_verdicts(evidence),
        conditions=list(conditions(last.building)),
        cases=real_cases,
        rigid_joints=rigid_cases,
        joint_cost=list(_joint_costs(last.cases, rigid_cases)),
        screening={state: screened.reported_storeys for state, screened in screenings.items()},
        limit_state=settings.checked_limit_state,
        time_histories={state: known.histories for state, known in real.items() if known.histories},
        warnings=list(dict.fromkeys(warnings)),
        assumptions=[SCREENING_CAVEAT, *dict.fromkeys(assumptions)],
        pending=list(pending),
    )


def _verdicts(evidence: Mapping[str, Evidence]) -> dict[str, Verdict]:
    verdicts = {state: verdict_on(known) for state, known in evidence.items()}
    if AS_BUILT in verdicts and RETROFITTED in verdicts:
        before, after = evidence[AS_BUILT], evidence[RETROFITTED]
        verdicts[RETROFITTED].qualifications.extend(
            [
                *ratio_setbacks(before.cases, after.cases),
                *after.building.screening.setbacks(before.building.screening),
                *other_setbacks(verdicts[AS_BUILT], verdicts[RETROFITTED]),
            ]
        )
    return verdicts


def _joint_costs(real_cases: Sequence[Case], rigid_cases: Sequence[Case]) -> Iterator[JointCost]:
    for axis in dict.fromkeys(case.axis for case in rigid_cases):
        real = [case for case in real_cases if case.axis == axis]
        rigid = [case for case in rigid_cases if case.axis == axis]
        yield JointCost(
            axis=axis,
            ratio=least_ratio(case.ratio for case in real),
            rigid_ratio=least_ratio(case.ratio for case in rigid),
            peak_base_shear_kN=min(case.peak_base_shear_kN for case in real),
            rigid_peak_base_shear_kN=min(case.peak_base_shear_kN for case in rigid),
        )
