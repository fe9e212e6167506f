"""``report.html``: one page that needs nothing else."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from ...capacities.storeys import storey_totals
from ...capacities.survey import CAVEAT
from ...meshing.mesh import Part
from ...simulation.results.damage import Severity, failing, severity
from ...simulation.results.peak_shears import peak_shears
from ...simulation.results.result import RunOutput
from ...simulation.results.summary import EventRecord
from ...simulation.stages.run import Run
from .drawings.charts import load_drift, storey_curves, time_history
from .drawings.elevations import elevation
from .drawings.plans import plans
from .drawings.sheets import Sheet, sheets_in_pictures, sheets_of
from .drawings.style import Figure, drawable, embedded
from .html import render
from .phrases import at_what_drift, at_what_load, ending, first_events, how_many
from .translation import Translator

_MOST_JOINTS, _FLOORS_A_PICTURE = 24, 2


def report_html(run: Run, result: RunOutput, before: RunOutput | None, say: Translator) -> str:
    """Everything that a reviewer will ask about one run."""
    summary = result.summary
    pictures = embedded(
        _drawings(run, result, before, drawable(say, summary.warnings)), summary.warnings
    )
    by_slip = sorted(summary.joints, key=lambda joint: -joint.max_slip_mm)
    design, mean = (run.strengths(level) for level in ("design", "mean"))
    design, mean = ([*found, *storey_totals(run.meshed, found)] for found in (design, mean))
    return render(
        "page.html",
        say,
        **{f.__name__: f for f in (at_what_drift, at_what_load, ending, how_many, severity)},
        summary=summary,
        pictures=pictures,
        events=_listed(summary.events),
        failed_as_built=failing(before.summary.events) if before else [],
        joints=[j for rank, j in enumerate(by_slip) if rank < _MOST_JOINTS or j.failures],
        strengths=list(zip(design, mean, strict=True)),
        peak_shears=peak_shears(run.meshed, run.recorder) if summary.steps else {},
        caveat=CAVEAT,
    )


def _drawings(
    run: Run, result: RunOutput, before: RunOutput | None, say: Translator
) -> Iterator[tuple[str, Callable[[], Figure]]]:
    """How to draw each picture, by its name. An elevation comes in parts that fit a page."""
    summary = result.summary
    elevations = {"model": (run.fields(None), "part")}
    if summary.steps:
        yield "curve", partial(load_drift, result, before, say)
        if summary.storeys:
            yield "storeys", partial(storey_curves, result, say)
        if summary.earthquake:
            yield "history", partial(time_history, result, before, say)
        if Part.JOINT in result.peak["part"]:
            elevations["contact"] = result.peak, "contact_state"
        if not run.model.pushoff:
            elevations["damage at the peak"] = result.peak, "damage"
            elevations["damage at the end"] = result.last, "damage"
    if plan := run.meshed.plan:
        for first in range(0, len(plan.storeys), _FLOORS_A_PICTURE):
            floors = plan.storeys[first : first + _FLOORS_A_PICTURE]
            yield "plan", partial(plans, run.meshed, floors, run.stages.regularity, say)
    sheets = sheets_of(run.meshed, run.picture, say)
    for name, (fields, array) in elevations.items():
        shown = [sheet for sheet in sheets if _is_of_interest(run, sheet, fields, array)]
        for together in sheets_in_pictures(shown):
            yield name, partial(elevation, fields, array, together, say)


def _is_of_interest(run: Run, sheet: Sheet, fields: Mapping[str, Any], array: str) -> bool:
    """A frame across the load shows its damage only if something of its own has failed."""
    own = fields["frame"] == sheet.frame
    if array == "contact_state":
        return Part.JOINT in fields["part"][own]
    is_loaded = "xy"[sheet.across] in run.recorder.axes
    return array == "part" or is_loaded or Severity.FAILED in fields["damage"][own]


def _listed(events: list[EventRecord]) -> list[EventRecord]:
    """Every failure, and the first event of each other kind, in order."""
    chosen = {id(event) for event in (*first_events(events), *failing(events))}
    return [event for event in events if id(event) in chosen]
