"""A run's curves, and a study's spread."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....materials.law import Floats
from ....simulation.results.damage import severity, worst_first
from ....simulation.results.result import Row
from ....simulation.results.summary import EventRecord, Summary
from ...drawings.mesh import DAMAGE
from ..phrases import first_events
from .style import BLUE, GREY, ORANGE, legend_entries, new_figure, styled

Say = Callable[..., str]
_MOST_NAMED = 10
_MARKERS = "XsDP*o^v<>dph"
_ALSO_MARKED = ("jump", "footing lifts")
_ENERGY_COLOURS = {"input": "k", "absorbed": ORANGE, "damping": "C2", "kinetic": "C4"}


class Charted(Protocol):
    """All that a chart reads of a run, whether it is fresh or was saved."""

    @property
    def summary(self) -> Summary: ...

    @property
    def curve(self) -> Mapping[str, Any]: ...


def from_rest(values: Any) -> Floats:
    """A curve's column, starting at the origin."""
    return np.append(0.0, values)


def load_drift(run: Charted, as_built: Charted | None = None, say: Say = str.format) -> Figure:
    """Base shear against drift, with the first of each kind of event marked.

    A push-off has its joint's shear against its slip, with each mechanism's share.
    """
    curve = run.curve
    height = run.summary.height_mm
    per_mm = 100 / height if height > 0 else 1.0
    shares = [name for name in curve if name.endswith("_kN") and "shear" not in name]
    with styled():
        figure = new_figure()
        axes = figure.subplots()

        def plot(columns: Mapping[str, Any], colour: str, label: str | None) -> None:
            drift = per_mm * from_rest(columns["displacement_mm"])
            shear = from_rest(columns["base_shear_kN"])
            axes.plot(drift, shear, color=colour, linewidth=1.1, label=label)

        if as_built:
            plot(as_built.curve, GREY, "as built")
            plot(curve, BLUE, "retrofitted")
        else:
            plot(curve, BLUE, "total" if shares else None)
        slip = from_rest(curve["displacement_mm"])
        for name in shares:
            mechanism = name.removesuffix("_kN")
            axes.plot(slip, from_rest(curve[name]), linewidth=0.8, linestyle="--", label=mechanism)
        drift = per_mm * curve["displacement_mm"]
        _mark_events(axes, run.summary.events, drift, curve["base_shear_kN"])
        if shares:
            axes.set(xlabel=say("Slip (mm)"), ylabel=say("Joint shear (kN)"))
        else:
            over = say("Drift (%) over {height:g} mm", height=height)
            axes.set_xlabel(over if height > 0 else say("Displacement (mm)"))
            axes.set_ylabel(say("Base shear (kN)"))
        _add_legend(figure, say)
    return figure


def storey_curves(run: Charted, say: Say) -> Figure:
    """Each storey's shear against its drift, split between the old frame and the retrofit."""
    storeys = len(run.summary.storeys)
    columns = min(storeys, 3)
    rows = math.ceil(storeys / columns)
    with styled():
        figure = new_figure(height=2.4 * rows + 0.8)
        grid = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel()
        for storey, axes in enumerate(grid[:storeys], 1):
            _plot_storey(axes, run, storey)
            axes.set_title(say("Storey {n}", n=storey), fontsize=9)
        for unused in grid[storeys:]:
            unused.remove()
        figure.supxlabel(say("Storey drift (%)"), fontsize=9)
        figure.supylabel(say("Storey shear (kN)"), fontsize=9)
        _add_legend(figure, say)
    return figure


def _plot_storey(axes: Axes, run: Charted, storey: int) -> None:
    drift = 100 * run.curve[f"drift_{storey}"]
    shear = run.curve[f"shear_{storey}_kN"]
    in_retrofit = run.curve[f"retrofit_shear_{storey}_kN"]

    def plot(forces: Floats, colour: str, label: str) -> None:
        axes.plot(from_rest(drift), from_rest(forces), color=colour, linewidth=0.8, label=label)

    if in_retrofit.any():
        plot(run.curve[f"frame_shear_{storey}_kN"], GREY, "old frame")
        plot(in_retrofit, ORANGE, "retrofit")
    plot(shear, BLUE, "storey")
    _mark_events(axes, run.summary.events, drift, shear, storey)


def time_history(run: Charted, as_built: Charted | None, say: Say) -> Figure:
    """The displacement and the energy balance during an earthquake."""

    def plot(axes: Axes, curve: Mapping[str, Any], column: str, **style: Any) -> None:
        is_shaking = curve["stage"] == "earthquake"
        axes.plot(curve["time_s"][is_shaking], curve[column][is_shaking], **style)

    with styled():
        figure = new_figure(height=4.6)
        top, bottom = figure.subplots(2, sharex=True)
        for shown, colour, label in ((as_built, GREY, "as built"), (run, BLUE, "displacement")):
            if shown:
                plot(top, shown.curve, "displacement_mm", color=colour, linewidth=0.8, label=label)
        for name, colour in _ENERGY_COLOURS.items():
            plot(bottom, run.curve, f"{name}_energy_kJ", color=colour, linewidth=0.9, label=name)
        top.set_ylabel(say("Displacement (mm)"))
        bottom.set(xlabel=say("Time (s)"), ylabel=say("Energy (kJ)"))
        _add_legend(figure, say)
    return figure


def _mark_events(
    axes: Axes, events: Sequence[EventRecord], x: Floats, y: Floats, storey: int | None = None
) -> None:
    """The first of each kind of damage, in the colour of its severity and the worst on top.

    A kind has the same marker in every storey.
    """
    kinds = worst_first(event.kind for event in events)
    marked = [kind for kind in kinds if severity(kind) or kind in _ALSO_MARKED]
    firsts = first_events([event for event in events if storey in (None, event.storey)])
    rows = {event.kind: event.step - 1 for event in firsts}
    for rank, (kind, marker) in enumerate(zip(marked, cycle(_MARKERS))):
        if kind in rows:
            _, colour = DAMAGE.get(severity(kind), ("", "white"))
            axes.plot(
                x[rows[kind]],
                y[rows[kind]],
                marker,
                color=colour,
                markeredgecolor="k",
                markeredgewidth=0.5,
                zorder=4 - rank / len(marked),
                label=kind,
            )


def _add_legend(figure: Figure, say: Say) -> None:
    if entries := legend_entries(figure):
        figure.legend(entries.values(), map(say, entries), loc="outside right upper")


def study_spread(rows: list[Row], varied: Sequence[str], curves: list[Any]) -> Figure:
    """Every case's curve, and two of its results against each varied value."""
    solved = [row for row in rows if row.get("peak_base_shear_kN") is not None]
    with styled():
        figure = new_figure(max(7.5, 3.0 * len(varied)), 8.0)
        halves = figure.add_gridspec(2, height_ratios=(2, 3))
        top, bottom = (figure.add_subfigure(halves[half]) for half in (0, 1))
        _plot_cases(top.subplots(), solved, varied, curves)
        grid = bottom.subplots(2, len(varied), sharex="col", sharey="row", squeeze=False)
        for row_of_axes, (result, label) in zip(grid, _results_to_show(rows), strict=True):
            row_of_axes[0].set_ylabel(label)
            for axes, key in zip(row_of_axes, varied, strict=True):
                values = [row[key] for row in solved]
                if not all(isinstance(value, int | float) for value in values):
                    values = [_brief(value) for value in values]
                axes.scatter(values, [row[result] for row in solved], s=12, c=BLUE)
        for axes, key in zip(grid[1], varied, strict=True):
            axes.set_xlabel(key)
    return figure


def _plot_cases(axes: Axes, solved: list[Row], varied: Sequence[str], curves: list[Any]) -> None:
    """A few are named, and many are faint."""
    are_named = 0 < len(curves) <= _MOST_NAMED
    for row, curve in zip(solved, curves, strict=True):
        displacement, shear = map(from_rest, curve)
        if are_named:
            label = ", ".join(_brief(row[key]) for key in varied)
            axes.plot(displacement, shear, label=label, linewidth=1.1)
        else:
            axes.plot(displacement, shear, color=BLUE, linewidth=0.7, alpha=0.4)
    if are_named:
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), title=",\n".join(varied))
    axes.set(xlabel="Displacement (mm)", ylabel="Base shear (kN)")


def _results_to_show(rows: list[Row]) -> list[tuple[str, str]]:
    """The columns and the labels of the two that matter most, among those that any case has."""

    def any_has(column: str) -> bool:
        return any(row.get(column) for row in rows)

    judged = [("ratio", "Ratio to the spectrum"), ("Is", "Least Is")]
    results = [(column, label) for column, label in judged if any_has(column)]
    results.append(("peak_base_shear_kN", "Peak base shear (kN)"))
    if any_has("max_slip_mm"):
        results.append(("max_slip_mm", "Largest slip (mm)"))
    else:
        results.append(("peak_displacement_mm", "Largest displacement (mm)"))
    return results[:2]


def _brief(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)[-24:]
