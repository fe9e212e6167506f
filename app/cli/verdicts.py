"""What ``retrofem screen``, ``assess`` and ``design`` print."""

import math
from collections.abc import Iterable

from ...assessment.results import (
    AssessmentResult,
    Case,
    HistoryCheck,
    Verdict,
    least_index,
)
from ...design.results import DesignResult, TriedLayout
from ...elements.remarks import Remark
from ...screening.judgement import RIGID_JOINTS, VERDICTS
from ...screening.results import ScreeningResult
from ...screening.screen import SCREENING_CAVEAT
from ..report.phrases import as_drift, as_index, as_ratio, settling_command
from ..report.translation import Translator
from .console import say, say_each, table

_STYLES = {"passes": "green", "fails": "red", "not shown": "yellow"}


def say_screening(found: ScreeningResult, words: Translator) -> None:
    if found.title:
        say(found.title, "bold")
    rows = (
        [
            words.state(state),
            words.storey(own),
            *(f"{value:.2f}" for value in (own.ultimate.C, own.ultimate.F, own.E0, own.SD)),
            *map(as_ratio, (own.Is, own.CT_SD)),
            f"{math.ceil(own.lacking_kN):,} ({own.lacking_F:.2f})" if own.lacking_F else "",
            words(VERDICTS[own.passes]),
        ]
        for state, storeys in found.storeys.items()
        for own in storeys
    )
    table(
        words.each("", "Storey", "C", "F", "E0", "SD", "Is", "CTU·SD", "Lack, kN (F)", "Verdict"),
        rows,
    )
    say()
    for state, verdict in found.verdict.items():
        grounds = words.screening_grounds(found.storeys[state], found.Iso)
        say(f"{words.verdict(state, verdict)} {grounds}", _STYLES[verdict])
        if above := found.penthouse.get(state):
            grounds = words.screening_grounds(found.storeys[state], found.Iso, penthouse=True)
            say(f"{words.penthouse_verdict(state, above)} {grounds}", _STYLES[above])
    say_each(
        "note", [SCREENING_CAVEAT, "It checks no beam, beam-column joint or footing."], None, words
    )
    say_each("warning", found.warnings, "yellow", words)


def say_assessment(found: AssessmentResult, model_file: str, words: Translator) -> None:
    cases = found.cases + found.rigid_joints
    if found.title:
        say(found.title, "bold")
    heads = words.each("", "direction", "demand", "capacity", "ratio", "least Is", "limit")
    table(heads, (_row(case, words) for case in cases))
    say()
    for state, check in found.time_histories.items():
        _say_histories(state, check, words)
    for cost in found.joint_cost:
        if cost.ratio is not None and cost.rigid_ratio is not None:
            phrase = "what the joint costs along {axis}: {own} against {rigid} with rigid joints"
            own, rigid = as_ratio(cost.ratio), as_ratio(cost.rigid_ratio)
            say(words(phrase, axis=cost.axis.upper(), own=own, rigid=rigid))
    for state, verdict in found.verdict.items():
        _say_verdict(found, state, verdict, model_file, words)
    say_each("note", found.conditions, None, words)
    remarks = (f"{words.state(case.state)}: {words(case.remark)}" for case in cases if case.remark)
    say_each(words("note"), dict.fromkeys(remarks))
    say_each("note", [SCREENING_CAVEAT] if cases[0].storeys else [], None, words)
    say_each("warning", found.further_warnings(), "yellow", words)


def _say_verdict(
    found: AssessmentResult, state: str, own: Verdict, model_file: str, words: Translator
) -> None:
    style = "yellow" if own.qualifications and own.verdict == "passes" else _STYLES[own.verdict]
    say(f"{words.verdict(state, own.verdict)} {words.grounds(own, found)}", style)
    if state != RIGID_JOINTS:
        for remark in own.qualifications:
            say(f"  {words(remark)}", "yellow")
        if own.needs_time_histories:
            say(f"  {words('To settle it:')} {settling_command(model_file)}", "bold")
    _say_penthouse(state, own, words)


def _say_penthouse(state: str, own: Verdict, words: Translator) -> None:
    if above := own.penthouse:
        verdict = words.penthouse_verdict(state, above.verdict)
        say(f"{verdict} {words.penthouse_grounds(above)}", _STYLES[above.verdict])


def _row(case: Case, words: Translator) -> list[str]:
    demand, capacity = (
        "" if roof is None else as_drift(roof / case.height_mm)
        for roof in (case.demand_mm, case.capacity_mm)
    )
    storey = least_index(case.storeys)
    index = words("{index} in {n}", index=as_index(storey), n=storey.storey) if storey else ""
    state, limit = words.state(case.state), words.limit(case.limit)
    return [state, case.direction, demand, capacity, as_ratio(case.ratio), index, limit]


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
    heading = words("{rule} of {n} time histories", rule=Remark(check.rule), n=len(check.motions))
    table([words.state(state), words("along"), heading, words("limit"), ""], rows)
    say()


def say_tried(own: TriedLayout, words: Translator) -> None:
    phrase = "layout {n}: cost {cost:,.10g}, margin {margin}, {verdict}"
    margin, verdict = as_ratio(own.margin) or "–", Remark(own.verdict)
    say(words(phrase, n=own.number, cost=own.cost, margin=margin, verdict=verdict), stderr=True)


def say_design(
    found: DesignResult,
    assessment: AssessmentResult,
    remarks: Iterable[str],
    words: Translator,
    *,
    lacks_anchors: bool,
) -> None:
    if found.title:
        say(found.title, "bold")
    verdict = assessment.verdict[state := assessment.cases[-1].state]
    is_qualified = verdict.qualifications or lacks_anchors
    headline = f"{words.design_headline(found)} {words.grounds(verdict, assessment)}"
    say(headline, "red" if not found.found else "yellow" if is_qualified else "green")
    for retrofit in found.layout.retrofits:
        say(f"  {words.layout([retrofit])}")
    for remark in remarks:
        say(f"  {words(remark)}", "yellow")
    _say_penthouse(state, verdict, words)
    say(words.search_extent(found))
    say_each("warning", [*found.warnings, *assessment.further_warnings()], "yellow", words)
