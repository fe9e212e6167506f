"""One layout's pushovers, and how far it is from passing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..assessment.results import AssessmentResult, Case
from ..assessment.verdict import Assessor
from ..description.model import Model
from ..fem.errors import ModelError

_UNEXPLAINED = 0.8
"""The margin of a layout that does not pass, though no figure says why."""


@dataclass(frozen=True)
class Appraisal:
    """What an assessment says of one layout."""

    verdict: str
    ratio: float | None = None
    shown_ratio: float | None = None
    Is: float | None = None
    margins: dict[str, float] = field(default_factory=dict)
    """By axis: the least of the shown ratio and of the members' capacities over their demands."""
    needs_time_histories: bool = False
    reason: str = ""
    """Why it could not be assessed at all."""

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
        return Appraisal("not shown", margins=dict.fromkeys("xy", 0.1), reason=str(error))


def appraisal_of(found: AssessmentResult) -> Appraisal:
    state = found.cases[-1].state
    own, margins = found.verdict[state], dict[str, float]()
    for case in (case for case in found.cases if case.state == state):
        for margin in _margins(case):
            margins[case.axis] = min(margin, margins.get(case.axis, math.inf))
    meets_index = not found.index_counts or all(
        c.meets_index for c in found.cases if c.state == state
    )
    if own.verdict != "passes" and meets_index and min(margins.values(), default=1.0) >= 1:
        margins = {case.axis: _UNEXPLAINED for case in found.cases}
    figures = own.ratio, own.shown_ratio, own.Is, margins, own.needs_time_histories
    return Appraisal(own.verdict, *figures)


def _margins(case: Case) -> Iterator[float]:
    if case.shown_ratio is not None:
        yield max(case.shown_ratio, 0.1)
    if case.member_checks:
        yield 1 / max(case.member_checks[0].utilisation, 0.1)
