"""What ``retrofem assess`` prints."""

from ...retrofit.assessment.index import least_index
from ...retrofit.assessment.results import RIGID_JOINTS, AssessmentResult, Case, HistoryCheck
from ...retrofit.assessment.verdict import INDEX_CAVEAT
from ..report.phrases import as_drift, as_index, as_ratio, settling_command
from ..report.words import Words
from .console import say, say_each, table

_WORDS = Words("en")


def say_assessment(found: AssessmentResult, model_file: str) -> None:
    cases = found.cases + found.rigid_joints
    if found.title:
        say(found.title, "bold")
    table(["", "push", "demand", "capacity", "ratio", "least Is", "limit"], map(_row, cases))
    say()
    for state, check in found.time_histories.items():
        _say_histories(state, check)
    for cost in found.joint_cost:
        if cost.ratio is not None and cost.rigid_ratio is not None:
            ratios = f"{as_ratio(cost.ratio)} against {as_ratio(cost.rigid_ratio)}"
            say(f"what the joint costs along {cost.axis.upper()}: {ratios} with rigid joints")
    for state, own in found.verdict.items():
        is_clear = own.verdict == "passes" and not own.qualifications
        style = "red" if own.verdict == "fails" else "green" if is_clear else "yellow"
        say(f"{_WORDS.state(state)}: {own.verdict}. {_WORDS.grounds(own, found)}", style)
        if state != RIGID_JOINTS:
            for remark in own.qualifications:
                say(f"  {remark}", "yellow")
            if own.needs_time_histories:
                say(f"  To settle it: {settling_command(model_file)}", "bold")
    say_each("note", map(str, found.conditions))
    remarks = (f"{_WORDS.state(case.state)}: {case.remark}" for case in cases if case.remark)
    say_each("note", dict.fromkeys(remarks))
    say_each("note", [INDEX_CAVEAT] if cases[0].storeys else [])
    say_each("warning", found.further_warnings(), "yellow")


def _row(case: Case) -> list[str]:
    demand, capacity = (
        "" if roof is None else as_drift(roof / case.height_mm)
        for roof in (case.demand_mm, case.capacity_mm)
    )
    storey = least_index(case.storeys)
    index = f"{as_index(storey)} in {storey.storey}" if storey else ""
    state, limit = _WORDS.state(case.state), _WORDS.limit(case.limit)
    return [state, case.direction, demand, capacity, as_ratio(case.ratio), index, limit]


def _say_histories(state: str, check: HistoryCheck) -> None:
    rows = (
        [
            one.place,
            one.axis.upper(),
            as_drift(one.drift),
            as_drift(one.limit),
            "" if one.passes else "NG",
        ]
        for one in check.storeys
    )
    heading = f"{check.rule} of {len(check.motions)} time histories"
    table([_WORDS.state(state), "along", heading, "limit", ""], rows)
    say()
