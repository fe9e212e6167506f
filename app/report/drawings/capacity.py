"""An assessment's curves: load against drift, capacity against demand, and peak drifts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....assessment.results import Case, HistoryCheck
from ....description.assessment import Spectrum
from ....laws.spectra import acceleration
from ..phrases import as_drift
from ..translation import Translator
from .style import BLUE, GREY, ORANGE, new_figure, styled

_LINES: dict[str, dict[str, Any]] = {
    "as_built": {"color": GREY},
    "retrofitted": {"color": BLUE},
    "rigid_joints": {"color": ORANGE, "dashes": (4, 1.5)},
}
_RED = "#d1342f"
_ROUND = 2000, 1000, 500, 400, 300, 250, 200, 150, 125, 100, 75, 60, 50, 40, 30, 25, 20, 15, 10


def capacity_curves(cases: Sequence[Case], spectrum: Spectrum | None, say: Translator) -> Figure:
    """A row for each direction of the ``cases``."""
    directions = list(dict.fromkeys(case.direction for case in cases))
    with styled():
        figure = new_figure(7.5, 1.75 * len(directions) + 0.7)
        grid = figure.subplots(len(directions), 2 if spectrum else 1, squeeze=False)
        for row, direction in zip(grid, directions, strict=True):
            own = [case for case in cases if case.direction == direction]
            _load_against_drift(row[0], own, say)
            row[0].set_title(direction.upper(), loc="left", fontweight="bold", fontsize=10)
            if spectrum:
                _against_demand(row[1], own, spectrum, say)
        entries = {
            label: line
            for axes in grid.flat
            for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=4)
    return figure


def _load_against_drift(axes: Any, cases: Sequence[Case], say: Translator) -> None:
    for case in cases:
        drift = np.divide(case.curve["roof_mm"], case.height_mm)
        shear = case.curve["base_shear_kN"]
        axes.plot(drift, shear, label=say.state(case.state), **_LINES[case.state])
        _mark(axes, case, drift, shear, say)
    axes.set(xlabel=say("Roof drift"), ylabel=say("Base shear, kN"), xlim=0, ylim=0)
    _tick_as_drifts(axes)


def _tick_as_drifts(axes: Any) -> None:
    end, ticks = axes.get_xlim()[1], [0.0]
    for drift in (1 / n for n in _ROUND):
        if ticks[-1] + end / 6 < drift <= end:
            ticks.append(drift)
    axes.set_xticks(ticks, map(as_drift, ticks))


def _against_demand(axes: Any, cases: Sequence[Case], spectrum: Spectrum, say: Translator) -> None:
    for case in cases:
        curve, line = case.curve, _LINES[case.state]
        axes.plot(curve["Sd_mm"], curve["Sa_gal"], **line)
        _mark(axes, case, curve["Sd_mm"], curve["Sa_gal"], say)
    right, top = 1.5 * axes.get_xlim()[1], axes.get_ylim()[1]
    periods = np.geomspace(0.02, 6, 300)
    elastic = acceleration(spectrum, periods)
    label = say("Spectrum at 5 %")
    axes.plot(elastic * (periods / 2 / np.pi) ** 2, elastic / 10, "k", linewidth=0.7, label=label)
    for case in (case for case in cases if "factor" in case.curve):
        factor, moved, force = (
            np.array(case.curve[key][1:], float) for key in ("factor", "Sd_mm", "Sa_gal")
        )
        style = {"color": _LINES[case.state]["color"], "linewidth": 0.9, "dashes": (1, 1.5)}
        axes.plot(moved / factor, force / factor, **style)
    axes.plot([], [], "k", linewidth=0.9, dashes=(1, 1.5), label=say("Reduced demand"))
    top = 1.05 * max(top, np.nanmax(elastic, initial=0.0) / 10)
    axes.set(xlabel="Sd, mm", ylabel="Sa, gal", xlim=(0, right), ylim=(0, top))


def _mark(axes: Any, case: Case, x: Any, y: Any, say: Translator) -> None:
    axes.plot(x[-1], y[-1], "X", color=_RED, markersize=6, label=say("Limit"), zorder=4)
    if case.demand_mm is not None:
        at = (np.interp(case.demand_mm, case.curve["roof_mm"], values) for values in (x, y))
        axes.plot(
            *at,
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
    with styled():
        figure = new_figure(7.5, 1.6 + 0.35 * min(len(check.storeys) / len(axes_in_plan), 14))
        grid = figure.subplots(1, len(axes_in_plan), squeeze=False, sharex=True)[0]
        for axes, axis in zip(grid, axes_in_plan, strict=True):
            own = [storey for storey in check.storeys if storey.axis == axis]
            rows = np.arange(len(own))
            each = axes.plot(
                [storey.peaks for storey in own], rows, ".-", color=GREY, linewidth=0.6
            )
            decisive = axes.plot([storey.drift for storey in own], rows, "o-", color=BLUE)
            limits = axes.vlines([storey.limit for storey in own], rows - 0.5, rows + 0.5, _RED)
            axes.set_yticks(rows, [say.place(storey.place) for storey in own])
            axes.set_title(axis.upper(), loc="left", fontweight="bold", fontsize=10)
            axes.set_xlabel(say("Peak storey drift"))
        # A collapse would leave no room for the rest.
        widest = 3 * max(storey.limit for storey in check.storeys)
        axes.set_xlim(0, min(axes.get_xlim()[1], widest))
        _tick_as_drifts(axes)
        labels = say("Each motion"), say(check.rule.capitalize()), say("Limit")
        figure.legend([each[0], *decisive, limits], labels, loc="outside lower center", ncols=3)
    return figure
