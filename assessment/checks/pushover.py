"""Every pushover meets the spectrum, and does so within the bounds on its ratio."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...description.standards.standard import PUSHOVER
from ...elements.remarks import Remark
from ...screening.judgement import all_of, least_margin
from ..pushovers.bounds import (
    BOTH_AXES,
    HIGHER_MODES,
    LARGE_DRIFT,
    SHORT_PERIOD,
    TWIST,
    UPPER_STOREY,
)
from ..results import UNSOLVED, Case
from .check import Evidence, Finding, register_check

_CAUSES = {
    HIGHER_MODES: Remark(
        "Along {directions}, higher modes may bring a limit sooner, so the pushovers are shown to "
        "be safe only up to {ratio:.2f} times the spectrum."
    ),
    SHORT_PERIOD: Remark(
        "Along {directions} it is stiff and yields far, so the pushovers are shown to be safe only "
        "up to {ratio:.2f} times the spectrum."
    ),
    LARGE_DRIFT: Remark(
        "Along {directions} it drifts beyond the method's usual limit, so the pushovers are shown "
        "to be safe only up to {ratio:.2f} times the spectrum."
    ),
    UPPER_STOREY: Remark(
        "Along {directions}, the storeys below shake a weak upper one harder, so the pushovers are "
        "shown to be safe only up to {ratio:.2f} times the spectrum."
    ),
    TWIST: Remark(
        "Along {directions} it twists, so the pushovers are shown to be safe only up to "
        "{ratio:.2f} times the spectrum."
    ),
    BOTH_AXES: Remark(
        "Along {directions}, shaking across weakens the columns too, so the pushovers are shown to "
        "be safe only up to {ratio:.2f} times the spectrum."
    ),
}


@register_check(PUSHOVER)
def check_pushovers(evidence: Evidence) -> Finding:
    cases = evidence.cases
    meets_spectrum = all_of(case.meets_spectrum for case in cases)
    is_shown = evidence.settled or all((case.shown_ratio or 0.0) >= 1 for case in cases)
    remarks = list(_beyond_the_bounds(cases)) if meets_spectrum else []
    if any(case.status == UNSOLVED for case in cases):
        remarks.append(Remark("The analysis did not converge, so nothing is shown."))
    margin = least_margin(case.ratio for case in cases)
    return Finding(
        passes=all_of([meets_spectrum, True if is_shown else None]),
        remarks=remarks,
        margin=margin,
        governs=None if margin is None else _what_governs(cases),
    )


def _what_governs(cases: Sequence[Case]) -> Remark:
    solved = (case for case in cases if case.ratio is not None)
    worst = min(solved, key=lambda case: round(case.ratio or 0.0, 6))
    phrase = "{what}, along {direction}"
    return Remark(phrase, what=worst.limit.phrase, direction=worst.direction.upper())


def _beyond_the_bounds(cases: Sequence[Case]) -> Iterator[Remark]:
    ratios_by_cause: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for case in cases:
        for bound in case.bounds:
            if bound.ratio < 1:
                ratios_by_cause[bound.cause][case.direction.upper()] = bound.ratio
    for cause, ratios in ratios_by_cause.items():
        rounded_down = math.floor(100 * min(ratios.values())) / 100
        yield _CAUSES[cause].filled(directions=list(ratios), ratio=rounded_down)
