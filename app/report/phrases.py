"""How results are put to people, on the terminal and in the report alike."""

import math
from collections.abc import Iterable

from ...assessment.results import StoreyIndex
from ...capacities.terms import Term
from ...capacities.working import WorkedLine
from ...elements.remarks import Remark, remark_on
from ...simulation.results.summary import AsBuiltSummary, EventRecord, FailureSummary, Summary
from ...standards.eurocode8 import MEAN_FROM
from .translation import Translator


def term_name(term: Term, say: Translator) -> str:
    phrase = say(term.phrase)
    return say.place(term.of) + say(", ") + phrase if term.of else phrase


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
    sign = "-" if ratio < 0 else ""
    decimals = 0 if abs(ratio) < 0.1 else 1
    return f"{sign}1/{1 / abs(ratio):.{decimals}f}"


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
    first = failure.first
    furthest = first.largest_drift_so_far
    if furthest and furthest > 1.001 * abs(first.drift or 0.0):
        when = Remark(", after a largest drift of {drift}", drift=as_drift(furthest))
    elif first.step == peak_step:
        when = Remark("")
    else:
        when = Remark(", before it" if first.step < peak_step else ", after it")
    return Remark(
        "{share:.0f} % of the peak load{when}", share=100 * failure.share_of_peak, when=when
    )


def as_ratio(ratio: float | None) -> str:
    """Rounded down, so that what falls short of a bound never reads as meeting it."""
    return "" if ratio is None else f"{math.floor(100 * ratio + 1e-9) / 100:.2f}"


def as_index(storey: StoreyIndex) -> str:
    """A storey's Is, marked if it is a lower bound."""
    mark = "≥ " if storey.lower_bound else ""
    return mark + as_ratio(storey.Is)


def as_argument(path: str) -> str:
    """As it is typed on a command line."""
    return f'"{path}"' if " " in path else path


def settling_command(model_file: str) -> str:
    """What decides a verdict that the pushovers do not show."""
    return f"retrofem assess {as_argument(model_file)} --motions {MEAN_FROM}"


def as_quantity(line: WorkedLine) -> str:
    """A worked line's value, in the unit that it asks for."""
    if line.unit == "drift":
        return as_drift(line.value)
    value = line.value / {"kN": 1e3, "kN·m": 1e6}.get(line.unit, 1.0)
    return f"{value:,.0f} {line.unit}" if abs(value) >= 1e3 else f"{value:.4g} {line.unit}".strip()
