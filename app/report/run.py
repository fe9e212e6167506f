"""A run's ``report.html``: everything that a reviewer will ask about it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...capacities.terms import CAVEAT
from ...simulation.results.damage import failing, severity
from ...simulation.results.summary import EventRecord, JointSummary, Summary
from ..drawings.mesh import Array, deformed_elevations, frames_to_show
from ..drawings.sheets import pages_of
from .contents.run import Arrays, RunContents
from .drawings.charts import load_drift, storey_curves, time_history
from .drawings.raster import figure_of
from .figures import Figures
from .html import render
from .phrases import at_what_drift, at_what_load, ending, first_events, how_many
from .translation import Translator

_MOST_JOINTS = 24


class _AsBuilt(NamedTuple):
    """Its curve, which the charts draw to the scale of the main run's summary."""

    summary: Summary
    curve: Arrays


def run_html(contents: RunContents, say: Translator, troubles: list[str]) -> str:
    """``troubles`` gains a warning for each picture that cannot be drawn."""
    summary = contents.summary
    figures = Figures(say, troubles)
    figures.draw_model(contents.outline, contents.model, contents.regularity)
    if summary.steps:
        _draw_curves(figures, contents)
        _draw_deformed(figures, contents)
    return render(
        "run.html",
        say,
        **{f.__name__: f for f in (at_what_drift, at_what_load, ending, how_many, severity)},
        summary=replace(summary, warnings=figures.after(summary.warnings)),
        figures=figures,
        events=_events_to_list(summary.events),
        failed_as_built=contents.failed_as_built,
        joints=list(_joints_to_list(summary.joints)),
        strengths=contents.formulas,
        caveat=CAVEAT,
    )


def _draw_curves(figures: Figures, contents: RunContents) -> None:
    summary = contents.summary
    as_built = _AsBuilt(summary, contents.as_built_curve) if contents.as_built_curve else None
    figures.plot("curve", partial(load_drift, contents, as_built, figures.words))
    if summary.storeys:
        figures.plot("storeys", partial(storey_curves, contents, figures.words))
    if summary.earthquake:
        figures.plot("history", partial(time_history, contents, as_built, figures.words))


def _draw_deformed(figures: Figures, contents: RunContents) -> None:
    """Each state's elevations come in as many pictures as it takes to fit them on pages."""

    def draw(name: str, fields: Arrays, array: Array) -> None:
        with figures.sparing(name):
            outline = contents.outline
            if frames := frames_to_show(outline, fields, array, contents.loaded_axes):
                sketches = deformed_elevations(outline, fields, array, figures.words, frames=frames)
                for page in pages_of(sketches):
                    figures.plot(name, partial(figure_of, page))

    draw("contact", contents.peak, "contact_state")
    if not contents.is_a_pushoff:
        draw("damage at the peak", contents.peak, "damage")
        draw("damage at the end", contents.last, "damage")


def _joints_to_list(joints: list[JointSummary]) -> Iterator[JointSummary]:
    """Those that slipped most, and every one that failed."""
    by_slip = sorted(joints, key=lambda joint: -joint.max_slip_mm)
    return (joint for rank, joint in enumerate(by_slip) if rank < _MOST_JOINTS or joint.failures)


def _events_to_list(events: list[EventRecord]) -> list[EventRecord]:
    """Every failure, and the first event of each other kind, in order."""
    chosen = {*first_events(events), *failing(events)}
    return [event for event in events if event in chosen]
