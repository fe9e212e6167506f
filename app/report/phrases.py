"""How results are put to people, on the terminal and in the report alike."""

import math
from collections.abc import Iterable

from ...assessment.results import StoreyIndex
from ...capacities.working import WorkedLine
from ...elements.remarks import Remark, remark_on
from ...simulation.results.summary import AsBuiltSummary, EventRecord, FailureSummary, Summary
from ...standards.eurocode8 import MEAN_FROM


def first_events(events: Iterable[EventRecord]) -> list[EventRecord]:
    """The first event of each kind, in order."""
    firsts: dict[str, EventRecord] = {}
    for event in events:
        firsts.setdefault(event.kind, event)
    return list(firsts.values())


def as_drift(ratio: float | None) -> str:
    """A drift as engineers say it, such as 1/200."""
    if ratio is None:
        return Remark("never")
    if abs(ratio) < 1e-5:
        return "0"
    return f"{'-' if ratio < 0 else ''}1/{1 / abs(ratio):.{0 if abs(ratio) < 0.1 else 1}f}"


def ending(summary: Summary | AsBuiltSummary) -> Remark:
    """A run's status, with its reason, or with the news that something failed on the way."""
    if summary.status == "completed" and summary.failures:
        return Remark("completed, with failures")
    status = Remark(summary.status)
    return remark_on(status, summary.reason) if summary.reason else status


def how_many(failure: FailureSummary) -> Remark:
    return Remark("{n:,} places", n=failure.count) if failure.count > 1 else Remark("1 place")


def at_what_drift(event: EventRecord) -> Remark:
    """Such as "drift 1/250, 1/180 in storey 2"; in mm where there is no height."""
    if event.drift is None:
        return Remark("{mm:.2f} mm", mm=event.displacement_mm)
    overall = Remark("drift {drift}", drift=as_drift(event.drift))
    if event.storey is None:
        return overall
    return Remark(
        "roof {overall} (storey {n}: {own})",
        overall=overall,
        n=event.storey,
        own=as_drift(event.storey_drift),
    )


def at_what_load(failure: FailureSummary, peak_step: int) -> Remark:
    """Such as "45 % of the peak load, before it". In cycles, the largest drift so far says when."""
    if failure.share_of_peak is None:
        return Remark("no lateral load")
    step, furthest = failure.first.step, failure.first.largest_drift_so_far
    when = Remark(", before it" if step < peak_step else ", after it" if step > peak_step else "")
    if furthest and furthest > 1.001 * abs(failure.first.drift or 0.0):
        when = Remark(", after a largest drift of {drift}", drift=as_drift(furthest))
    return Remark(
        "{share:.0f} % of the peak load{when}", share=100 * failure.share_of_peak, when=when
    )


def as_ratio(ratio: float | None) -> str:
    """Rounded down, so that what falls short of a bound never reads as meeting it."""
    return "" if ratio is None else f"{math.floor(100 * ratio + 1e-9) / 100:.2f}"


def as_index(storey: StoreyIndex) -> str:
    """A storey's Is, marked if it is a lower bound."""
    return "≥ " * storey.lower_bound + as_ratio(storey.Is)


def settling_command(model_file: str) -> str:
    """What decides a verdict that the pushovers do not show."""
    name = f'"{model_file}"' if " " in model_file else model_file
    return f"retrofem assess {name} --motions {MEAN_FROM}"


def as_quantity(line: WorkedLine) -> str:
    """A worked line's value, in the unit that it asks for."""
    if line.unit == "drift":
        return as_drift(line.value)
    value = line.value / {"kN": 1e3, "kN·m": 1e6}.get(line.unit, 1.0)
    return f"{value:,.0f} {line.unit}" if abs(value) >= 1e3 else f"{value:.4g} {line.unit}".strip()
