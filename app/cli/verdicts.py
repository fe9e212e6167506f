"""What ``retrofem screen``, ``assess`` and ``design`` print."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

from ...assessment.results import AssessmentResult, Case, HistoryCheck, Stage, Verdict, least_index
from ...design.results import TriedLayout
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import few
from ...screening.judgement import RIGID_JOINTS, VERDICTS
from ...screening.results import ScreenedStorey, ScreeningResult
from ...screening.screen import SCREENING_CAVEAT
from ..report import wording
from ..report.contents.design import DesignContents
from ..report.phrases import as_drift, as_index, as_ratio, settling_command
from ..report.translation import Translator
from .console import say, say_each, table

_STYLES = {"passes": "green", "fails": "red", "not shown": "yellow"}


def say_screening(screening: ScreeningResult, words: Translator) -> None:
    if screening.title:
        say(screening.title, "bold")
    heads = words.each(
        "", "Storey", "C", "F", "E0", "SD", "Is", "CTU·SD", "Lack, kN (F)", "Verdict"
    )
    rows = (
        [words.state(state), *_storey_row(storey, words)]
        for state, storeys in screening.storeys.items()
        for storey in storeys
    )
    table(heads, rows)
    say()
    for state, verdict in screening.verdict.items():
        storeys = screening.storeys[state]
        margin = wording.margin_ground(screening.margin[state])
        grounds: Iterable[str] = [*margin, *wording.screening_grounds(storeys, screening.Iso)]
        qualifications = screening.qualifications[state]
        style = _style_of(verdict, qualifications)
        _say_grounded(wording.verdict_on(state, verdict), grounds, style, words)
        _say_indented(qualifications, "yellow", words)
        blocking = (way for way in screening.unchecked[state] if way.blocks)
        _say_indented(wording.unchecked_lines(blocking), None, words)
        if penthouse := screening.penthouse.get(state):
            headline = wording.penthouse_verdict(state, penthouse)
            grounds = wording.screening_grounds(storeys, screening.Iso, penthouse=True)
            _say_grounded(headline, grounds, _STYLES[penthouse], words)
    _say_unchecked_in_brief(screening, words)
    notes = [SCREENING_CAVEAT, Remark("It checks no beam, beam-column joint or footing.")]
    say_each("note", notes, None, words)
    say_each("warning", screening.further_warnings(), "yellow", words)


def _say_unchecked_in_brief(screening: ScreeningResult, words: Translator) -> None:
    """Each way to fail once, since the states share most of them."""
    places = defaultdict[Remark, list[Place]](list)
    for way in chain.from_iterable(screening.unchecked.values()):
        if not way.blocks:
            places[way.mode] += way.places
    if places:
        say(words("Not checked, for reasons that the report gives:"))
    lines = (
        Remark("{mode} ({places})", mode=mode, places=few(at, 1)) for mode, at in places.items()
    )
    _say_indented(lines, None, words)


def _style_of(verdict: str, qualifications: Sequence[str]) -> str:
    return "yellow" if verdict == "passes" and qualifications else _STYLES[verdict]


def _say_grounded(headline: str, grounds: Iterable[str], style: str, words: Translator) -> None:
    say(words.paragraph([headline, *grounds]), style)


def _say_indented(lines: Iterable[str], style: str | None, words: Translator) -> None:
    for line in lines:
        say(f"  {words(line)}", style)


def _storey_row(storey: ScreenedStorey, words: Translator) -> list[str]:
    terms = storey.ultimate.C, storey.ultimate.F, storey.E0, storey.SD
    lack = f"{math.ceil(storey.lacking_kN):,} ({storey.lacking_F:.2f})" if storey.lacking_F else ""
    return [
        words(wording.storey_name(storey)),
        *(f"{term:.2f}" for term in terms),
        as_ratio(storey.Is),
        as_ratio(storey.CT_SD),
        lack,
        words(VERDICTS[storey.passes]),
    ]


def say_pushovers(assessment: AssessmentResult, model_file: str, words: Translator) -> None:
    """All that is known after the first stage."""
    if assessment.title:
        say(assessment.title, "bold")
    _say_cases(assessment.cases, words)
    for state in assessment.verdict:
        _say_verdict(assessment, state, model_file, words)
    say_each("note", assessment.conditions, None, words)
    _say_remarks(assessment.cases, words)
    if assessment.cases[0].storeys:
        say_each("note", [SCREENING_CAVEAT], None, words)


def say_time_histories(assessment: AssessmentResult, model_file: str, words: Translator) -> None:
    """With the verdict on each state that was shaken, once more."""
    say()
    for state, check in assessment.time_histories.items():
        _say_histories(state, check, words)
    for state in assessment.time_histories:
        _say_verdict(assessment, state, model_file, words)


def say_details(assessment: AssessmentResult, model_file: str, words: Translator) -> None:
    """The state with rigid joints. It is never shaken, so it may have no verdict to give."""
    if not assessment.rigid_joints:
        return
    say()
    _say_cases(assessment.rigid_joints, words)
    for cost in assessment.joint_cost:
        if cost.ratio is not None and cost.rigid_ratio is not None:
            remark = Remark(
                "what the joint costs along {axis}: {own} against {rigid} with rigid joints",
                axis=cost.axis.upper(),
                own=as_ratio(cost.ratio),
                rigid=as_ratio(cost.rigid_ratio),
            )
            say(words(remark))
    if not assessment.verdict[RIGID_JOINTS].needs_time_histories:
        _say_verdict(assessment, RIGID_JOINTS, model_file, words)
    _say_remarks(assessment.rigid_joints, words)


def _say_cases(cases: Sequence[Case], words: Translator) -> None:
    heads = words.each("", "direction", "demand", "capacity", "ratio", "least Is", "limit")
    table(heads, (_case_row(case, words) for case in cases))
    say()


def _say_remarks(cases: Sequence[Case], words: Translator) -> None:
    remarks = (f"{words.state(case.state)}: {words(case.remark)}" for case in cases if case.remark)
    say_each(words("note"), dict.fromkeys(remarks))


def _say_verdict(
    assessment: AssessmentResult, state: str, model_file: str, words: Translator
) -> None:
    verdict = assessment.verdict[state]
    style = _style_of(verdict.verdict, verdict.qualifications)
    headline = wording.verdict_on(state, verdict.verdict)
    _say_grounded(headline, wording.grounds(verdict, assessment), style, words)
    if state != RIGID_JOINTS:
        _say_indented(wording.check_lines(verdict), None, words)
        _say_indented(verdict.qualifications, "yellow", words)
        _say_indented(wording.unchecked_lines(verdict.unchecked), None, words)
        if verdict.needs_time_histories and Stage.TIME_HISTORIES not in assessment.pending:
            say(f"  {words('To settle it:')} {settling_command(model_file)}", "bold")
    _say_penthouse(state, verdict, words)


def _say_penthouse(state: str, verdict: Verdict, words: Translator) -> None:
    if penthouse := verdict.penthouse:
        headline = wording.penthouse_verdict(state, penthouse.verdict)
        grounds = wording.penthouse_grounds(penthouse)
        _say_grounded(headline, grounds, _STYLES[penthouse.verdict], words)


def _case_row(case: Case, words: Translator) -> list[str]:
    def roof_drift(roof_mm: float | None) -> str:
        return "" if roof_mm is None else as_drift(roof_mm / case.height_mm)

    storey = least_index(case.storeys)
    return [
        words.state(case.state),
        case.direction,
        roof_drift(case.demand_mm),
        roof_drift(case.capacity_mm),
        as_ratio(case.ratio),
        words("{index} in {n}", index=as_index(storey), n=storey.storey) if storey else "",
        words(case.limit.phrase),
    ]


def _say_histories(state: str, check: HistoryCheck, words: Translator) -> None:
    rows = (
        [
            words.place(storey.place),
            storey.axis.upper(),
            as_drift(storey.drift),
            as_drift(storey.limit),
            "" if storey.passes else "NG",
        ]
        for storey in check.storeys
    )
    count = sum(not motion.is_negligible for motion in check.motions) or len(check.motions)
    heading = words("{rule} of {n} time histories", rule=Remark(check.rule), n=count)
    table([words.state(state), words("along"), heading, words("limit"), ""], rows)
    say()


def say_tried(layout: TriedLayout, words: Translator) -> None:
    remark = Remark(
        "layout {n}: cost {cost:,.10g}, margin {margin}, {verdict}",
        n=layout.number,
        cost=layout.cost,
        margin=as_ratio(layout.margin) or "–",
        verdict=Remark(layout.verdict),
    )
    say(words(remark), stderr=True)


def say_design(contents: DesignContents, words: Translator) -> None:
    design = contents.result
    assessment = contents.assessment
    if design.title:
        say(design.title, "bold")
    state = contents.state
    verdict = assessment.verdict[state]
    lacks_anchors = any(joint.lacks_anchors for joint in contents.joints)
    if not design.found:
        style = "red"
    else:
        style = "yellow" if verdict.qualifications or lacks_anchors else "green"
    headline = wording.design_headline(design)
    _say_grounded(headline, wording.grounds(verdict, assessment), style, words)
    for retrofit in design.layout.retrofits:
        say(f"  {words(wording.retrofit_name(retrofit))}")
    _say_indented(wording.check_lines(verdict), None, words)
    _say_indented(wording.design_remarks(contents), "yellow", words)
    _say_indented(wording.unchecked_lines(verdict.unchecked), None, words)
    _say_penthouse(state, verdict, words)
    say(words(wording.search_extent(design)))
    say_each("warning", [*design.warnings, *assessment.further_warnings()], "yellow", words)
