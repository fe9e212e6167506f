"""An assessment's curves: load against drift, capacity against demand, and peak drifts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....assessment.results import Case, HistoryCheck
from ...drawings.sketch import RED
from ..contents.assessment import SpectrumCurve
from ..phrases import as_drift
from ..translation import Translator
from .style import BLUE, GREY, ORANGE, legend_entries, new_figure, styled

_LINES: dict[str, dict[str, Any]] = {
    "as_built": {"color": GREY},
    "retrofitted": {"color": BLUE},
    "rigid_joints": {"color": ORANGE, "dashes": (4, 1.5)},
}
_ROUND = (
    2000,
    1000,
    500,
    400,
    300,
    250,
    200,
    150,
    125,
    100,
    75,
    60,
    50,
    40,
    30,
    25,
    20,
    15,
    10,
)
"""The n of each 1/n that may be a tick."""
_REDUCED: dict[str, Any] = {"linewidth": 0.9, "dashes": (1, 1.5)}
_MM_A_CM = 10


def capacity_curves(
    cases: Sequence[Case], spectrum: SpectrumCurve | None, say: Translator
) -> Figure:
    """A row for each direction of the ``cases``."""
    directions = list(dict.fromkeys(case.direction for case in cases))
    with styled():
        figure = new_figure(7.5, 1.75 * len(directions) + 0.7)
        grid = figure.subplots(len(directions), 2 if spectrum else 1, squeeze=False)
        for row, direction in zip(grid, directions, strict=True):
            along = [case for case in cases if case.direction == direction]
            _load_against_drift(row[0], along, say)
            row[0].set_title(direction.upper(), loc="left", fontweight="bold", fontsize=10)
            if spectrum:
                _against_demand(row[1], along, spectrum, say)
        entries = legend_entries(figure)
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=4)
    return figure


def _load_against_drift(axes: Axes, cases: Sequence[Case], say: Translator) -> None:
    for case in cases:
        drift = np.divide(case.curve["roof_mm"], case.height_mm)
        shear = case.curve["base_shear_kN"]
        axes.plot(drift, shear, label=say.state(case.state), **_LINES[case.state])
        _mark_limit_and_demand(axes, case, drift, shear, say)
    axes.set(xlabel=say("Roof drift"), ylabel=say("Base shear, kN"), xlim=0, ylim=0)
    _tick_as_drifts(axes)


def _tick_as_drifts(axes: Axes) -> None:
    _, end = axes.get_xlim()
    ticks = [0.0]
    for drift in (1 / n for n in _ROUND):
        if ticks[-1] + end / 6 < drift <= end:
            ticks.append(drift)
    axes.set_xticks(ticks, map(as_drift, ticks))


def _against_demand(
    axes: Axes, cases: Sequence[Case], spectrum: SpectrumCurve, say: Translator
) -> None:
    for case in cases:
        displacement, force = case.curve["Sd_mm"], case.curve["Sa_gal"]
        axes.plot(displacement, force, **_LINES[case.state])
        _mark_limit_and_demand(axes, case, displacement, force, say)
    right = 1.5 * axes.get_xlim()[1]
    top = axes.get_ylim()[1]
    periods = np.geomspace(0.02, 6, 300)
    elastic = spectrum.acceleration(periods)
    elastic_mm = elastic * (periods / 2 / np.pi) ** 2
    elastic_gal = elastic / _MM_A_CM
    axes.plot(elastic_mm, elastic_gal, "k", linewidth=0.7, label=say("Spectrum at 5 %"))
    for case in cases:
        if "factor" in case.curve:
            _plot_reduced_demand(axes, case)
    axes.plot([], [], "k", label=say("Reduced demand"), **_REDUCED)
    top = 1.05 * max(top, np.nanmax(elastic_gal, initial=0.0))
    axes.set(xlabel="Sd, mm", ylabel="Sa, gal", xlim=(0, right), ylim=(0, top))


def _plot_reduced_demand(axes: Axes, case: Case) -> None:
    """Each point of the capacity, over the factor on the spectrum that would take it there."""
    past_rest = {key: np.array(case.curve[key][1:], float) for key in ("factor", "Sd_mm", "Sa_gal")}
    displacement = past_rest["Sd_mm"] / past_rest["factor"]
    force = past_rest["Sa_gal"] / past_rest["factor"]
    axes.plot(displacement, force, color=_LINES[case.state]["color"], **_REDUCED)


def _mark_limit_and_demand(axes: Axes, case: Case, x: Any, y: Any, say: Translator) -> None:
    axes.plot(x[-1], y[-1], "X", color=RED, markersize=6, label=say("Limit"), zorder=4)
    if case.demand_mm is not None:
        roof = case.curve["roof_mm"]
        axes.plot(
            np.interp(case.demand_mm, roof, x),
            np.interp(case.demand_mm, roof, y),
            "o",
            color="white",
            markeredgecolor="k",
            markersize=5,
            label=say("Demand"),
            zorder=4,
        )


def peak_drifts(check: HistoryCheck, say: Translator) -> Figure:
    """Each storey's in each time history against the limit, along each axis."""
    axes_in_plan = list(dict.fromkeys(storey.axis for storey in check.storeys))
    storeys_an_axis = len(check.storeys) / len(axes_in_plan)
    with styled():
        figure = new_figure(7.5, 1.6 + 0.35 * min(storeys_an_axis, 14))
        (grid,) = figure.subplots(1, len(axes_in_plan), squeeze=False, sharex=True)
        for axes, axis in zip(grid, axes_in_plan, strict=True):
            storeys = [storey for storey in check.storeys if storey.axis == axis]
            rows = np.arange(len(storeys))
            peaks = [storey.peaks for storey in storeys]
            motion, *_ = axes.plot(peaks, rows, ".-", color=GREY, linewidth=0.6)
            (decisive,) = axes.plot([storey.drift for storey in storeys], rows, "o-", color=BLUE)
            limits = axes.vlines([storey.limit for storey in storeys], rows - 0.5, rows + 0.5, RED)
            axes.set_yticks(rows, [say.place(storey.place) for storey in storeys])
            axes.set_title(axis.upper(), loc="left", fontweight="bold", fontsize=10)
            axes.set_xlabel(say("Peak storey drift"))
        # A collapse would leave no room for the rest.
        widest = 3 * max(storey.limit for storey in check.storeys)
        axes.set_xlim(0, min(axes.get_xlim()[1], widest))
        _tick_as_drifts(axes)
        labels = say("Each motion"), say(check.rule.capitalize()), say("Limit")
        figure.legend([motion, decisive, limits], labels, loc="outside lower center", ncols=3)
    return figure
