"""How results are put to people, on the terminal and in the report alike."""

import math
from collections.abc import Iterable

from ...retrofit.assessment.results import StoreyIndex
from ...retrofit.results.summary import AsBuiltSummary, EventRecord, FailureSummary, Summary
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
        return "never"
    if abs(ratio) < 1e-5:
        return "0"
    return f"{'-' if ratio < 0 else ''}1/{1 / abs(ratio):.{0 if abs(ratio) < 0.1 else 1}f}"


def ending(summary: Summary | AsBuiltSummary) -> str:
    """A run's status, with its reason, or with the news that something failed on the way."""
    if summary.status == "completed" and summary.failures:
        return "completed, with failures"
    return ": ".join(filter(None, (summary.status, summary.reason)))


def how_many(failure: FailureSummary) -> str:
    return f"{failure.count:,} place{'s' * (failure.count > 1)}"


def at_what_drift(event: EventRecord) -> str:
    """Such as "drift 1/250, 1/180 in storey 2"; in mm where there is no height."""
    if event.drift is None:
        return f"{event.displacement_mm:.2f} mm"
    overall = f"drift {as_drift(event.drift)}"
    if event.storey is None:
        return overall
    return f"roof {overall} (storey {event.storey}: {as_drift(event.storey_drift)})"


def at_what_load(failure: FailureSummary, peak_step: int) -> str:
    """Such as "45 % of the peak load, before it". In cycles, the largest drift so far says when."""
    if failure.share_of_peak is None:
        return "no lateral load"
    step, furthest = failure.first.step, failure.first.largest_drift_so_far
    when = ", before it" if step < peak_step else ", after it" if step > peak_step else ""
    if furthest and furthest > 1.001 * abs(failure.first.drift or 0.0):
        when = f", after a largest drift of {as_drift(furthest)}"
    return f"{100 * failure.share_of_peak:.0f} % of the peak load{when}"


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
