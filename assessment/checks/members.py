"""Every RC column and beam is within Eurocode 8's chord rotation and shear."""

from collections.abc import Iterator, Sequence

from ...description.standards.standard import MEMBERS
from ...elements.remarks import Remark
from ...screening.judgement import all_of
from ..results import Case
from .check import Evidence, Finding, register_check


@register_check(MEMBERS)
def check_members(evidence: Evidence) -> Finding | None:
    if not evidence.settings.checked_limit_state:
        return None
    return Finding(
        passes=all_of(case.meets_member_checks for case in evidence.cases),
        remarks=list(_failed_members(evidence.cases)),
    )


def _failed_members(cases: Sequence[Case]) -> Iterator[Remark]:
    checks = [check for case in cases for check in case.member_checks]
    turned = {check.place for check in checks if check.rotation > check.rotation_capacity}
    sheared = {check.place for check in checks if check.shear_kN > check.shear_capacity_kN}
    if turned or sheared:
        worst = max(checks, key=lambda check: round(check.utilisation, 6))
        yield Remark(
            "By Eurocode 8 part 3, {turned} member(s) fail in chord rotation and {sheared} in "
            "shear. The worst is {place}, at {used:.2f} times its capacity.",
            turned=len(turned),
            sheared=len(sheared),
            place=worst.place,
            used=worst.utilisation,
        )
