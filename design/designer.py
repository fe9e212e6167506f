"""The search, and the confirmation of its answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..assessment.assessor import Assessor
from ..assessment.results import AssessmentResult, Case, least_index
from ..building.plain import plain
from ..description.model import Model
from ..description.standards.standard import PUSHOVER
from ..elements.remarks import Remark
from .appraisal import Appraisal, appraisal_of, appraise
from .options import Choice, Options
from .quantities import quantities_of
from .results import FORMAT, DesignResult, TriedLayout
from .search import Search

OnLayout = Callable[[TriedLayout], object]
_MOST_CONFIRMATIONS, _NEXT_BEST = 4, 5
_LEAST_MORE, _MOST_MORE = 1.1, 1.3


def design(
    model: Model, on_layout: Callable[[dict[str, Any]], object] | None = None
) -> dict[str, Any]:
    """Choose among a model's candidates, on one core, and return the contents of ``design.json``.

    ``on_layout`` is told of each layout that has been assessed.
    """
    return Designer(model).run(as_tables(on_layout)).to_dict()


def as_tables(on_layout: Callable[[dict[str, Any]], object] | None) -> OnLayout | None:
    """A caller's function, which takes dictionaries."""
    return (lambda layout: on_layout(plain(layout))) if on_layout else None


class Designer:
    """The work of a design, in this process. Making one refuses bad input."""

    def __init__(self, model: Model) -> None:
        self.options = Options(model)
        Assessor(self.options.base, last_only=True)  # which refuses what cannot be assessed
        self.search = Search(self.options)

    def appraise(self, models: Sequence[Model]) -> list[Appraisal]:
        return [appraise(model) for model in models]

    def confirm(self, model: Model) -> AssessmentResult:
        """All of the assessment that decides its verdict, with any time histories."""
        return Assessor(model).run(details=False)

    def run(self, on_layout: OnLayout | None = None) -> DesignResult:
        search, confirmed = self.search, list[Choice]()
        while True:
            while choices := search.ask():
                appraisals = self.appraise([self.options.model_of(c) for c in choices])
                for choice, appraisal in zip(choices, appraisals, strict=True):
                    search.tell(choice, appraisal)
                    if on_layout:
                        on_layout(self._tried(choice))
            hopeful = [choice for choice in search.passing() if choice not in confirmed]
            nearest = max(
                search.appraisals, key=lambda c: (search.margin(c), -self.options.cost(c))
            )
            choice = hopeful[0] if hopeful else nearest
            if choice not in confirmed[-1:]:  # the nearest may be that which has just missed
                assessment = self.confirm(self.options.model_of(choice))
                confirmed.append(choice)
            appraisal = appraisal_of(assessment)
            if appraisal.passes or not hopeful or len(confirmed) == _MOST_CONFIRMATIONS:
                search.tell(choice, replace(appraisal, margins=search.appraisals[choice].margins))
                return self._result(choice, assessment, is_first=len(confirmed) == 1)
            search.overrule(choice, appraisal, _more_after_a_miss(appraisal))

    def _tried(self, choice: Choice) -> TriedLayout:
        appraisal = self.search.appraisals[choice]
        return TriedLayout(
            number=[*self.search.appraisals].index(choice) + 1,
            cost=self.options.cost(choice),
            verdict=appraisal.verdict,
            margin=appraisal.margin,
            ratio=appraisal.ratio,
            shown_ratio=appraisal.shown_ratio,
            Is=appraisal.Is,
            retrofits=self.options.retrofit_tables(choice),
        )

    def _idle_axes(self, assessment: AssessmentResult) -> Iterator[str]:
        """A frame on a line of constant Y resists X, which is easily mistaken."""
        if not (building := self.options.base.building):
            return
        state = assessment.cases[-1].state
        failing = {c.axis for c in assessment.cases if c.state == state and _falls_short(c)}
        offered = {
            table.get("frame") for table in self.options.retrofit_tables(self.options.fullest())
        }
        for axis, lines in (("x", building.y), ("y", building.x)):
            if axis in failing and offered.isdisjoint(lines):
                yield Remark(
                    "No candidate is in a frame along {axis}. Those frames are {frames}.",
                    axis=axis.upper(),
                    frames=", ".join(lines),
                )

    def _result(
        self, choice: Choice, assessment: AssessmentResult, *, is_first: bool
    ) -> DesignResult:
        search = self.search
        found = search.appraisals[choice].passes
        refusals = (own.reason for own in search.appraisals.values() if own.reason)
        return DesignResult(
            FORMAT,
            self.options.base.title,
            found,
            proven=found and is_first and search.is_proven(choice),
            layout=self._tried(choice),
            lacks=[] if found else [*_lacks(assessment), *self._idle_axes(assessment)],
            next_best=[self._tried(c) for c in search.passing() if c != choice][:_NEXT_BEST],
            tried=[self._tried(c) for c in search.appraisals],
            screened=len(search.screenings),
            possible=len(search.screenings) if search.listed else None,
            quantities=quantities_of(self.options.model_of(choice)),
            warnings=[*self.options.warnings, *dict.fromkeys(refusals)],
        )


def _more_after_a_miss(appraisal: Appraisal) -> float:
    """The factor on a layout's margin to ask of the next: more, the further its motions went."""
    if not appraisal.margin or appraisal.needs_time_histories:
        return _MOST_MORE
    return min(max(1 / appraisal.margin, _LEAST_MORE), _MOST_MORE)


def _falls_short(case: Case) -> bool:
    """A case that only waits for time histories does not."""
    return not case.passes and not (case.passes is None and case.meets_spectrum)


def _lacks(found: AssessmentResult) -> Iterator[str]:
    state = found.cases[-1].state
    pushovers_count = found.verdict[state].checks[PUSHOVER].counts
    for axis in dict.fromkeys(case.axis for case in found.cases):
        cases = [c for c in found.cases if c.state == state and c.axis == axis]
        worst = min(cases, key=lambda case: case.ratio or math.inf)
        if pushovers_count and worst.ratio and worst.ratio < 1:
            yield Remark(
                "Along {axis} it lacks {share:.0%} of the spectrum. What sets the limit: {kind}, "
                "at {place}.",
                axis=axis.upper(),
                share=1 - worst.ratio,
                kind=Remark(worst.limit.kind),
                place=worst.limit.place,
            )
        storey = least_index(storey for case in cases for storey in case.storeys)
        if found.index_counts and storey and storey.lacking_kN:
            yield Remark(
                "Along {axis}, storey {n} lacks {kN:,.0f} kN for its Is.",
                axis=axis.upper(),
                n=storey.storey,
                kN=math.ceil(storey.lacking_kN),
            )
    yield from found.verdict[state].qualifications
