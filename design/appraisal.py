"""One layout's pushovers, and how far it is from passing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..assessment.results import AssessmentResult, Case, Verdict
from ..assessment.verdict import Assessor
from ..description.model import Model
from ..description.standards.standard import MEMBERS, PUSHOVER
from ..fem.errors import ModelError

_UNEXPLAINED = 0.8
"""What the search takes as the margin of a layout that does not pass, where no figure says why."""
_LEAST = 0.1
"""Of a margin in the search, which takes its logarithm."""


@dataclass(frozen=True)
class Appraisal:
    """What an assessment says of one layout."""

    verdict: str
    ratio: float | None = None
    shown_ratio: float | None = None
    Is: float | None = None
    margins: dict[str, float] = field(default_factory=dict)
    """By axis: the factor on the spectrum up to which a pass is shown, which guides the search."""
    needs_time_histories: bool = False
    reason: str = ""
    """Why it could not be assessed at all."""
    margin: float | None = None
    """That of its verdict."""

    @property
    def passes(self) -> bool:
        return self.verdict == "passes"


def appraise(model: Model) -> Appraisal:
    """By pushovers alone, and of its last state alone."""
    if model.assessment:
        model = model.replace({"assessment.motions": None}) if model.assessment.motions else model
    try:
        return appraisal_of(Assessor(model, last_only=True).run())
    except ModelError as error:
        return Appraisal("not shown", margins=dict.fromkeys("xy", _LEAST), reason=str(error))


def appraisal_of(assessment: AssessmentResult) -> Appraisal:
    state = assessment.cases[-1].state
    verdict = assessment.verdict[state]
    cases = [case for case in assessment.cases if case.state == state]
    margins: dict[str, float] = {}
    for case in cases:
        for margin in _margins(case, verdict):
            margins[case.axis] = min(max(margin, _LEAST), margins.get(case.axis, math.inf))
    meets_index = not assessment.index_counts or all(case.meets_index for case in cases)
    if verdict.verdict != "passes" and meets_index and min(margins.values(), default=1.0) >= 1:
        margins = {case.axis: _UNEXPLAINED for case in cases}
    return Appraisal(
        verdict=verdict.verdict,
        ratio=verdict.ratio,
        shown_ratio=verdict.shown_ratio,
        Is=verdict.Is,
        margins=margins,
        needs_time_histories=verdict.needs_time_histories,
        margin=verdict.margin,
    )


def _margins(case: Case, verdict: Verdict) -> Iterator[float]:
    """Of the checks that count."""
    for name, margin in ((PUSHOVER, case.shown_ratio), (MEMBERS, case.members_margin)):
        if margin is not None and verdict.checks[name].counts:
            yield margin
