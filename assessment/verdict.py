"""The verdict on one state of a building."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..description.standards.standard import TIME_HISTORIES
from ..elements.remarks import any_obstacle
from ..screening.judgement import RIGID_JOINTS, VERDICTS
from ..standards.screening_index import LEAST_STRENGTH_INDEX
from .checks.check import Evidence, findings_on, margin_of, outcome_of
from .checks.coverage import unchecked_by
from .penthouse import penthouse_verdict
from .pushovers.cases import governing
from .pushovers.shields import shields
from .qualifications import checks_left_out, damage_remarks, outside_slip
from .results import Case, CheckVerdict, Verdict, least_index
from .time_histories import can_fit_motions


def concluded(evidence: Evidence) -> Iterator[Case]:
    """A state's cases, each with whether it passes by itself."""
    for case in evidence.cases:
        alone = Evidence(building=evidence.building, cases=[case], settled=evidence.settled)
        yield replace(case, passes=outcome_of(findings_on(alone), evidence.settings))


def verdict_on(evidence: Evidence) -> Verdict:
    settings, cases, histories = evidence.settings, evidence.cases, evidence.histories
    building = evidence.building
    findings = findings_on(evidence)
    unchecked = unchecked_by(evidence, findings)
    passes = outcome_of(findings, settings)
    if passes and any(way.blocks for way in unchecked):
        passes = None
    doubts = [*building.qualifications, *building.demand_qualifications]
    remarks = [remark for finding in findings.values() for remark in finding.remarks]
    if passes is None:
        remarks += [remark for finding in findings.values() for remark in finding.why_open]
    remarks += damage_remarks(cases, histories)
    worst = governing(cases)
    is_built = worst.state != RIGID_JOINTS
    if passes is not False and is_built:
        remarks += shields(building, cases)
    remarks += checks_left_out(settings, findings)

    storeys = [storey for case in cases for storey in case.storeys]
    weakest = least_index(storeys)
    least_strength = LEAST_STRENGTH_INDEX * settings.demand_index
    penthouse = None
    if is_built:
        uses = (histories.penthouse_uses if histories else None) or []
        penthouse = penthouse_verdict(building, uses, awaits_motions=evidence.awaits_motions)
    return Verdict(
        verdict=VERDICTS[passes],
        margin=margin_of(findings, settings),
        checks={
            name: CheckVerdict(
                verdict=VERDICTS[finding.passes],
                margin=finding.margin,
                governs=finding.governs,
                counts=settings.counts(name),
            )
            for name, finding in findings.items()
        },
        unchecked=unchecked,
        ratio=least_ratio(case.ratio for case in cases),
        shown_ratio=least_ratio(case.shown_ratio for case in cases),
        direction=worst.direction,
        limit=worst.limit,
        Is=weakest.Is if weakest else None,
        Is_is_a_lower_bound=weakest.lower_bound if weakest else None,
        lacks_least_strength=any(
            storey.passes is False and least_strength > storey.CT_SD for storey in storeys
        ),
        qualifications=[*doubts, *remarks],
        needs_time_histories=passes is None and _motions_would_settle(evidence),
        penthouse=penthouse,
        outside_slip_mm=outside_slip(cases, histories),
    )


def least_ratio(ratios: Iterable[float | None]) -> float | None:
    """None if any is."""
    return min(ratios, key=lambda ratio: -1.0 if ratio is None else ratio)


def _motions_would_settle(evidence: Evidence) -> bool:
    """Whether all that keeps a state from passing is the want of fitted motions."""
    settings = evidence.settings
    has_had_them = evidence.histories and not settings.gives_motions
    if evidence.settled or has_had_them or not can_fit_motions(settings.spectrum):
        return False
    if settings.checks == [TIME_HISTORIES]:
        building = evidence.building
        return not any_obstacle([*building.qualifications, *building.demand_qualifications])
    settled = replace(evidence, settled=True, awaits_motions=False)
    findings = findings_on(settled)
    is_blocked = any(way.blocks for way in unchecked_by(settled, findings))
    return bool(outcome_of(findings, settings)) and not is_blocked
