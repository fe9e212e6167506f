"""Every pushover meets the spectrum: by enough to be trusted, or as time histories confirm."""

from collections.abc import Iterator, Sequence

from ...description.standards.standard import PUSHOVER
from ...elements.remarks import Remark
from ...screening.judgement import all_of, least_margin
from ..pushovers.trust import LARGE_DRIFT
from ..results import UNSOLVED, Case
from ..time_histories import can_fit_motions
from .check import Evidence, Finding, register_check


@register_check(PUSHOVER)
def check_pushovers(evidence: Evidence) -> Finding:
    cases = evidence.cases
    meets_spectrum = all_of(case.meets_spectrum for case in cases)
    is_shown = evidence.settled or all((case.shown_ratio or 0.0) >= 1 for case in cases)
    is_in_doubt = meets_spectrum and not is_shown and evidence.settings.counts(PUSHOVER)
    remarks = []
    if any(case.status == UNSOLVED for case in cases):
        remarks.append(Remark("The analysis did not converge, so nothing is shown."))
    margin = least_margin(case.ratio for case in cases)
    return Finding(
        passes=all_of([meets_spectrum, True if is_shown else None]),
        remarks=remarks,
        margin=margin,
        governs=None if margin is None else _what_governs(cases),
        why_open=list(_why_not_shown(evidence)) if is_in_doubt else [],
    )


def _what_governs(cases: Sequence[Case]) -> Remark:
    solved = (case for case in cases if case.ratio is not None)
    worst = min(solved, key=lambda case: round(case.ratio or 0.0, 6))
    phrase = "{what}, along {direction}"
    return Remark(phrase, what=worst.limit.phrase, direction=worst.direction.upper())


def _why_not_shown(evidence: Evidence) -> Iterator[Remark]:
    settings = evidence.settings
    assert settings.demand_method
    cases = [case for case in evidence.cases if (case.shown_ratio or 0.0) < 1]
    if any(bound.cause == LARGE_DRIFT for case in cases for bound in case.bounds):
        phrase = (
            "Along {directions} the ratio within the method's usual drift is under {trusted:g}, "
            "so the pushovers show no pass without time histories."
        )
    else:
        phrase = (
            "Along {directions} the ratio is under {trusted:g}, so the pushovers show no pass "
            "without time histories."
        )
    directions = [case.direction.upper() for case in cases]
    yield Remark(phrase, directions=directions, trusted=settings.demand_method.trusted_ratio)
    if not can_fit_motions(settings.spectrum):
        yield Remark(
            "No motion can be fitted to this spectrum. It must span 0.1 to 3 s, and stay under "
            "10 g."
        )
