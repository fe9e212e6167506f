"""Curves, drawn without a screen."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....simulation.results.damage import severity, worst_first
from ....simulation.results.result import Row, RunOutput
from ..phrases import first_events
from .elevations import DAMAGE
from .style import BLUE, GREY, ORANGE, new_figure, styled

Say = Callable[..., str]
_MOST_NAMED = 10
_SHAPES = "XsDP*o^v<>dph"
_ALSO_MARKED = ("jump", "footing lifts")


def from_rest(values: Any) -> Any:
    """A curve's column, starting at the origin."""
    return np.append(0.0, values)


def load_drift(result: RunOutput, before: RunOutput | None = None, say: Say = str.format) -> Figure:
    """Base shear against drift, with the first of each kind of event marked."""
    height, curve = result.summary.height_mm, result.curve
    per_mm = 100 / height if height > 0 else 1.0
    shares = [name for name in curve if name.endswith("_kN") and "shear" not in name]
    with styled():
        figure = new_figure()
        axes = figure.subplots()
        lines = [
            (before, GREY, "as built"),
            (result, BLUE, "retrofitted" if before else "total" if shares else None),
        ]
        for shown, colour, label in lines:
            if shown:
                x, y = (
                    from_rest(shown.curve[name]) for name in ("displacement_mm", "base_shear_kN")
                )
                axes.plot(x * per_mm, y, color=colour, linewidth=1.1, label=label)
        for name in shares:
            axes.plot(
                *map(from_rest, (curve["displacement_mm"], curve[name])),
                linewidth=0.8,
                linestyle="--",
                label=name[:-3],
            )
        _mark_events(axes, result, per_mm * curve["displacement_mm"], curve["base_shear_kN"])
        axes.set_xlabel(
            say("Slip (mm)")
            if shares
            else say("Drift (%) over {height:g} mm", height=height)
            if height > 0
            else say("Displacement (mm)")
        )
        axes.set_ylabel(say("Joint shear (kN)") if shares else say("Base shear (kN)"))
        _legend(figure, say, axes)
    return figure


def _mark_events(axes: Any, result: RunOutput, x: Any, y: Any, storey: int | None = None) -> None:
    """Mark the first of each kind of damage in the colour of its severity, the worst on top."""
    events = result.summary.events
    kinds = worst_first(event.kind for event in events)
    marked = [kind for kind in kinds if severity(kind) or kind in _ALSO_MARKED]
    firsts = first_events([event for event in events if storey in (None, event.storey)])
    rows = {event.kind: event.step - 1 for event in firsts}
    for rank, (kind, shape) in enumerate(zip(marked, cycle(_SHAPES))):
        if kind not in rows:
            continue
        axes.plot(
            x[rows[kind]],
            y[rows[kind]],
            shape,
            color=DAMAGE[severity(kind)][1] if severity(kind) else "white",
            markeredgecolor="k",
            markeredgewidth=0.5,
            zorder=4 - rank / len(marked),
            label=kind,
        )


def _legend(figure: Figure, say: Say, *every: Any) -> None:
    entries = {
        say(label): line
        for axes in every
        for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside right upper")


def storey_curves(result: RunOutput, say: Say) -> Figure:
    """Each storey's shear against its drift, split between the old frame and the retrofit."""
    count, curve = len(result.summary.storeys), result.curve
    across = min(count, 3)
    down = -(-count // across)
    with styled():
        figure = new_figure(height=2.4 * down + 0.8)
        grid = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
        for storey, axes in enumerate(grid[:count], 1):
            drift, split = (
                100 * curve[f"drift_{storey}"],
                curve[f"retrofit_shear_{storey}_kN"].any(),
            )
            parts = (
                [("frame_", GREY, "old frame"), ("retrofit_", ORANGE, "retrofit")] if split else []
            )
            for whose, colour, label in [*parts, ("", BLUE, "storey")]:
                axes.plot(
                    from_rest(drift),
                    from_rest(curve[f"{whose}shear_{storey}_kN"]),
                    color=colour,
                    linewidth=0.8,
                    label=label,
                )
            _mark_events(axes, result, drift, curve[f"shear_{storey}_kN"], storey)
            axes.set_title(say("Storey {n}", n=storey), fontsize=9)
        for unused in grid[count:]:
            unused.remove()
        figure.supxlabel(say("Storey drift (%)"), fontsize=9)
        figure.supylabel(say("Storey shear (kN)"), fontsize=9)
        _legend(figure, say, *grid[:count])
    return figure


def time_history(result: RunOutput, before: RunOutput | None, say: Say) -> Figure:
    """The displacement and the energy balance during an earthquake."""
    with styled():
        figure = new_figure(height=4.6)
        top, bottom = figure.subplots(2, sharex=True)
        for shown, colour, label in ((before, GREY, "as built"), (result, BLUE, "displacement")):
            if shown:
                shaking = shown.curve["stage"] == "earthquake"
                time = shown.curve["time_s"][shaking]
                top.plot(
                    time,
                    shown.curve["displacement_mm"][shaking],
                    color=colour,
                    linewidth=0.8,
                    label=label,
                )
        for name, colour in (
            ("input", "k"),
            ("absorbed", ORANGE),
            ("damping", "C2"),
            ("kinetic", "C4"),
        ):
            bottom.plot(
                time,
                result.curve[f"{name}_energy_kJ"][shaking],
                color=colour,
                linewidth=0.9,
                label=name,
            )
        top.set_ylabel(say("Displacement (mm)"))
        bottom.set(xlabel=say("Time (s)"), ylabel=say("Energy (kJ)"))
        _legend(figure, say, top, bottom)
    return figure


def _brief(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)[-24:]


def study_spread(rows: list[Row], varied: Sequence[str], curves: list[Any]) -> Figure:
    """Every case's curve, and the peak and the largest slip against each varied value."""
    outputs = [("peak_base_shear_kN", "Peak base shear (kN)"), ("max_slip_mm", "Largest slip (mm)")]
    if not any(row.get("max_slip_mm") for row in rows):
        outputs[1] = "peak_displacement_mm", "Largest displacement (mm)"
    if "verdict" in rows[0]:
        judged = (("ratio", "Ratio to the spectrum"), ("Is", "Least Is"))
        outputs = [*(output for output in judged if any(row[output[0]] for row in rows)), *outputs][
            :2
        ]
    solved = [row for row in rows if row.get("peak_base_shear_kN") is not None]
    with styled():
        figure = new_figure(max(7.5, 3.0 * len(varied)), 8.0)
        halves = figure.add_gridspec(2, height_ratios=(2, 3))
        top, bottom = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
        axes = top.subplots()
        for row, curve in zip(solved, curves, strict=True):
            named: dict[str, Any] = {
                "label": ", ".join(_brief(row[key]) for key in varied),
                "linewidth": 1.1,
            }
            faint: dict[str, Any] = {"color": BLUE, "linewidth": 0.7, "alpha": 0.4}
            axes.plot(*map(from_rest, curve), **named if len(curves) <= _MOST_NAMED else faint)
        if 0 < len(curves) <= _MOST_NAMED:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), title=",\n".join(varied))
        axes.set(xlabel="Displacement (mm)", ylabel="Base shear (kN)")
        grid = bottom.subplots(2, len(varied), sharex="col", sharey="row", squeeze=False)
        for line, (name, label) in zip(grid, outputs, strict=True):
            line[0].set_ylabel(label)
            for cell, key in zip(line, varied, strict=True):
                values = [row[key] for row in solved]
                numeric = all(isinstance(value, int | float) for value in values)
                cell.scatter(
                    values if numeric else [_brief(value) for value in values],
                    [row[name] for row in solved],
                    12,
                    BLUE,
                )
        for cell, key in zip(grid[1], varied, strict=True):
            cell.set_xlabel(key)
    return figure
