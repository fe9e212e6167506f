"""Every RC member, wall and beam-column joint is within Eurocode 8's capacities."""

from collections.abc import Iterator, Sequence

from ...building.building import Building
from ...building.loads.beam_gravity import bypassed_loads
from ...description.standards.standard import MEMBERS
from ...elements.remarks import Remark
from ...screening.judgement import all_of
from ..pushovers.member_checks import (
    CHORD_ROTATION,
    SHEAR,
    least_members_margin,
    outcome_of_a_check,
    worst_checks,
)
from ..results import Case, MemberCheck
from .check import Evidence, Finding, register_check

_GOVERNS = {
    CHORD_ROTATION: Remark("chord rotation: {place}"),
    SHEAR: Remark("shear: {place}"),
}


@register_check(MEMBERS)
def check_members(evidence: Evidence) -> Finding | None:
    if not evidence.settings.checked_limit_state:
        return None
    cases = evidence.cases
    remarks = [
        *_failed_members(cases),
        *_beams_under_their_floors(cases, evidence.building.screening.building),
        *_joints_that_lack_hoops(cases),
    ]
    if evidence.building.run.model.panels:
        remarks.append(
            Remark("Walls that are given as panels have no section, and so no member check.")
        )
    least = least_members_margin(cases)
    return Finding(
        passes=all_of(case.meets_member_checks for case in cases),
        remarks=remarks,
        margin=least.members_margin if least else None,
        governs=_governs(least) if least else None,
    )


def _governs(case: Case) -> Remark:
    if first := case.members_first_failure:
        return _GOVERNS[first.mode].filled(place=first.place)
    return Remark("none fails before the pushover ends")


def _failed_members(cases: Sequence[Case]) -> Iterator[Remark]:
    checks = [(check, case) for case in cases for check in case.member_checks]
    checks = [(check, case) for check, case in checks if outcome_of_a_check(check) is False]
    turned = {check.place for check, _ in checks if _turns_too_far(check)}
    sheared = {check.place for check, _ in checks if check.shear_kN > check.shear_capacity_kN}
    if not (turned or sheared):
        return
    worst, case = max(checks, key=lambda pair: round(pair[0].utilisation, 6))
    yield Remark(
        "By Eurocode 8 part 3, {turned} member(s) fail in chord rotation and {sheared} in "
        "shear. The worst is {place}, at {used:.2f} times its capacity {where}.",
        turned=len(turned),
        sheared=len(sheared),
        place=worst.place,
        used=worst.utilisation,
        where=_where_taken(worst, case),
    )


def _beams_under_their_floors(cases: Sequence[Case], building: Building) -> Iterator[Remark]:
    """Those whose outcome rests on how much of the floor they carry, which was not given."""
    checks = worst_checks(check for case in cases for check in case.member_checks)
    not_shown = [check for check in checks if outcome_of_a_check(check) is None]
    if shared := [check for check in not_shown if check.is_shared]:
        yield Remark(
            "{count} beam(s) fail in shear under gravity alone unless the walls on them take a "
            "share, which is not known, so no pass is shown, and the margin leaves that out. The "
            "worst is {place}, at {used:.2f} times its capacity.",
            count=len(shared),
            place=shared[0].place,
            used=shared[0].utilisation,
        )
    at_risk = [c for c in checks if c.utilisation <= 1 < (c.one_way_utilisation or 0.0)]
    stated = {place for place, load in bypassed_loads(building).items() if load.doubted}
    if by_weights := [check for check in at_risk if check.place in stated]:
        worst = max(by_weights, key=lambda check: round(check.one_way_utilisation or 0.0, 6))
        yield Remark(
            "Beams are taken to carry only the loads given along them. If they carry their "
            "frame's weights too, {count} fail in shear; the worst is {place}, at {used:.2f} "
            "times its capacity. Check that beam_loads has all that is on them.",
            count=len(by_weights),
            place=worst.place,
            used=worst.one_way_utilisation,
        )
    if open_ones := [check for check in not_shown if not check.is_shared]:
        yield Remark(
            "{count} beam(s) fail in shear only with their floor's load, which is assumed by "
            "tributary area, so no pass is shown, and the margin leaves that out. The worst is "
            "{place}, at {used:.2f} times its capacity. Give the slab's spans, or the frame's "
            "beam_loads.",
            count=len(open_ones),
            place=open_ones[0].place,
            used=open_ones[0].utilisation,
        )
    elif at_risk := [check for check in at_risk if check.place not in stated]:
        worst = max(at_risk, key=lambda check: round(check.one_way_utilisation or 0.0, 6))
        yield Remark(
            "The slab is taken to span both ways. If it spans one way, up to {count} beam(s) fail "
            "in shear; the worst is {place}, at {used:.2f} times its capacity. Give the slab's "
            "spans.",
            count=len(at_risk),
            place=worst.place,
            used=worst.one_way_utilisation,
        )


def _turns_too_far(check: MemberCheck) -> bool:
    return (check.rotation or 0.0) > (check.rotation_capacity or 0.0)


def _where_taken(check: MemberCheck, case: Case) -> Remark:
    factor = check.spectrum_factor
    if factor is None:
        return Remark("by the pushover's limit, since there is no target displacement")
    if factor == 1:
        return Remark("at the target displacement")
    if case.meets_spectrum:
        return Remark("at {factor:.2f} times the spectrum, on the way to the target", factor=factor)
    return Remark(
        "at {factor:.2f} times the spectrum; the pushover reaches its limit before the target",
        factor=factor,
    )


def _joints_that_lack_hoops(cases: Sequence[Case]) -> Iterator[Remark]:
    checks = (check for case in cases for check in case.member_checks)
    lacking = [check for check in checks if (check.hoops_utilisation or 0.0) > 1]
    if lacking:
        worst = max(lacking, key=lambda check: round(check.hoops_utilisation or 0.0, 6))
        yield Remark(
            "{count} beam-column joint(s) lack the hoops that Eurocode 8 asks for against "
            "diagonal cracking. The worst is {place}, with {used:.2f} times the shear for which "
            "its hoops suffice. This does not count in the verdict, which holds them to their "
            "crushing strength and to the analysis's limit.",
            count=len({check.place for check in lacking}),
            place=worst.place,
            used=worst.hoops_utilisation,
        )
