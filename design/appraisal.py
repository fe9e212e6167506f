"""One layout's pushovers, and how far it is from passing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..assessment.assessor import Assessor
from ..assessment.checks.history_rule import FEWEST_MOTIONS
from ..assessment.results import AssessmentResult, Case, Verdict
from ..assessment.time_histories import can_fit_motions, motions_of
from ..description.model import Model
from ..description.standards.standard import MEMBERS, PUSHOVER
from ..fem.errors import ModelError

LIKELY_RATIO = 1.2
"""The ratio from which time histories are likely to confirm a pass, and so are worth running."""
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
    """By axis: the factor on the spectrum up to which a pass is likely, which guides the search."""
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
    will_shake = may_be_settled(model)
    try:
        assessor = Assessor(model.replace({"assessment.motions": 0}), last_only=True)
        return appraisal_of(assessor.run(details=False), will_shake=will_shake)
    except ModelError as error:
        return Appraisal("not shown", margins=dict.fromkeys("xy", _LEAST), reason=str(error))


def may_be_settled(model: Model) -> bool:
    """Whether its assessment will run motions that could settle what the pushovers leave open."""
    settings = model.assessment
    if not (settings and can_fit_motions(settings.spectrum)):
        return False
    if not settings.gives_motions:
        return True
    motions = motions_of(model)
    has_both_components = not model.building or all(motion.across for motion in motions)
    return len(motions) >= FEWEST_MOTIONS and has_both_components


def appraisal_of(assessment: AssessmentResult, *, will_shake: bool = False) -> Appraisal:
    state = assessment.cases[-1].state
    verdict = assessment.verdict[state]
    cases = [case for case in assessment.cases if case.state == state]
    margins: dict[str, float] = {}
    for case in cases:
        for margin in _margins(case, verdict, will_shake):
            margins[case.axis] = min(max(margin, _LEAST), margins.get(case.axis, math.inf))
    may_pass = verdict.verdict == "passes" or (will_shake and verdict.needs_time_histories)
    meets_index = not assessment.index_counts or all(case.meets_index for case in cases)
    if not may_pass and meets_index and min(margins.values(), default=1.0) >= 1:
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


def _margins(case: Case, verdict: Verdict, will_shake: bool) -> Iterator[float]:
    """Of the checks that count. The ratio stands for the time histories that are to come."""
    counts = verdict.checks[PUSHOVER].counts
    if case.ratio is not None and will_shake and (counts or verdict.needs_time_histories):
        yield case.ratio / LIKELY_RATIO
    elif case.shown_ratio is not None and counts:
        yield case.shown_ratio
    if case.members_margin is not None and verdict.checks[MEMBERS].counts:
        yield case.members_margin
