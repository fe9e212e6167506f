"""An assessment's ``report.html``: the verdict on its first page, and then how it was reached."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...assessment.pushovers.diagrams import Damage, Diagrams
from ...assessment.pushovers.member_checks import worst_checks
from ...assessment.results import AssessmentResult, Case, MemberCheck, least_index
from ...building.outline import BuildingOutline
from ...capacities.terms import CAVEAT
from ...screening.screen import SCREENING_CAVEAT
from ..drawings.forces import Diagram, force_diagrams
from ..drawings.overlays import by_damage
from ..drawings.sketch import Sketch
from .contents.assessment import AssessmentContents
from .drawings.capacity import capacity_curves, peak_drifts
from .figures import Figures
from .formula_tables import formula_tables
from .html import render
from .phrases import as_index, settling_command
from .screening import ScreeningPages, in_language
from .translation import Translator


class GoverningCase(NamedTuple):
    """That of a state along one axis."""

    case: Case
    outline: BuildingOutline
    diagrams: Diagrams

    @property
    def order(self) -> list[Damage]:
        return self.diagrams.order

    def drawn(self, diagram: Diagram, say: Translator) -> list[Sketch]:
        return force_diagrams(self.outline, self.diagrams.frames, diagram, say)


def assessment_html(contents: AssessmentContents, say: Translator, troubles: list[str]) -> str:
    """``troubles`` gains a warning for each picture that cannot be drawn."""
    result = contents.result
    cases = result.cases + result.rigid_joints
    last_state = list(contents.outlines)[-1]

    figures = Figures(say, troubles)
    spectrum = contents.spectrum
    figures.plot("curves", partial(capacity_curves, cases, spectrum, figures.words))
    for state, check in result.time_histories.items():
        figures.plot(f"drifts {state}", partial(peak_drifts, check, figures.words))
    figures.draw_model(
        contents.outlines[last_state], contents.model, contents.regularity[last_state]
    )

    screening = None
    views = []
    if all(result.screening.values()):
        screening = ScreeningPages(result.screening, contents.outlines, result.Iso, say)
        views = screening.views({s: by_damage(*damaged) for s, damaged in contents.damage.items()})
    return render(
        "assessment.html",
        say,
        as_index=as_index,
        least_index=least_index,
        result=replace(result, warnings=figures.after(result.warnings)),
        command=settling_command("MODEL"),
        screening=screening,
        views=views,
        figures=figures,
        cases=cases,
        by_direction={
            direction: [case for case in cases if case.direction == direction]
            for direction in contents.directions
        },
        governing=list(_governing_cases(contents)),
        last_state=last_state,
        member_checks=_member_checks(result) if result.limit_state else {},
        joints=contents.joints,
        pulled_out=[joint for joint in contents.joints if "pulls out" in joint.failures],
        short=[joint for joint in contents.joints if joint.lacks_anchors],
        formulas=list(formula_tables(contents.strengths)),
        schedules=in_language(contents.schedules, say),
        first_pattern=contents.first_pattern,
        floors=contents.floor_loads,
        regularities={state: storeys for state, storeys in contents.regularity.items() if storeys},
        caveats={"index": SCREENING_CAVEAT, "formulas": CAVEAT},
    )


def _governing_cases(contents: AssessmentContents) -> Iterator[GoverningCase]:
    cases = {(case.state, case.direction): case for case in contents.result.cases}
    for state, by_direction in contents.diagrams.items():
        for direction, diagrams in by_direction.items():
            yield GoverningCase(cases[state, direction], contents.outlines[state], diagrams)


def _member_checks(result: AssessmentResult) -> dict[str, list[MemberCheck]]:
    by_state: dict[str, list[MemberCheck]] = {}
    for case in result.cases:
        by_state.setdefault(case.state, []).extend(case.member_checks)
    return {state: worst_checks(checks) for state, checks in by_state.items()}
