"""What ``retrofem assess`` prints."""

from ...retrofit.assessment.results import RIGID_JOINTS, AssessmentResult, Case, HistoryCheck
from ...retrofit.assessment.seismic_index import least_index
from ...retrofit.assessment.verdict import INDEX_CAVEAT
from ..report.phrases import as_drift, as_index, as_ratio, settling_command
from ..report.translation import Translator
from .console import say, say_each, table

_ENGLISH = Translator("en")


def say_assessment(found: AssessmentResult, model_file: str) -> None:
    cases = found.cases + found.rigid_joints
    if found.title:
        say(found.title, "bold")
    table(["", "direction", "demand", "capacity", "ratio", "least Is", "limit"], map(_row, cases))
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
        say(f"{_ENGLISH.state(state)}: {own.verdict}. {_ENGLISH.grounds(own, found)}", style)
        if state != RIGID_JOINTS:
            for remark in own.qualifications:
                say(f"  {remark}", "yellow")
            if own.needs_time_histories:
                say(f"  To settle it: {settling_command(model_file)}", "bold")
    say_each("note", map(str, found.conditions))
    remarks = (f"{_ENGLISH.state(case.state)}: {case.remark}" for case in cases if case.remark)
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
    state, limit = _ENGLISH.state(case.state), _ENGLISH.limit(case.limit)
    return [state, case.direction, demand, capacity, as_ratio(case.ratio), index, limit]


def _say_histories(state: str, check: HistoryCheck) -> None:
    rows = (
        [
            storey.place,
            storey.axis.upper(),
            as_drift(storey.drift),
            as_drift(storey.limit),
            "" if storey.passes else "NG",
        ]
        for storey in check.storeys
    )
    heading = f"{check.rule} of {len(check.motions)} time histories"
    table([_ENGLISH.state(state), "along", heading, "limit", ""], rows)
    say()
