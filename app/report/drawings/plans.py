"""A building's floors in plan, each with the storey under it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ....description.plan import Plan
from ....description.sections import depth_of, width_of
from ....laws.members.effective_sections import base_section_name, is_jacketed
from ....meshing.build import MeshedModel
from ....meshing.frames.grid import Grid
from ....meshing.frames.layout import Filling
from ....simulation.results.summary import Regularity
from .style import BLUE, GREY, ORANGE, new_figure, styled

_STYLES: dict[str, dict[str, Any]] = {
    "beam": {"color": GREY, "linewidth": 1.0},
    "spandrel": {"color": "#b9a77c", "linewidth": 3.5},
    "wall": {"color": "#55524a", "linewidth": 4.0},
    "masonry": {"color": "#c9825a", "linewidth": 4.0},
    "wing wall": {"color": "#1f9bb5", "linewidth": 4.0},
    "outside brace": {"color": "#6b3fb0", "linewidth": 3.0, "dashes": (1.2, 0.5)},
    "added wall": {"color": "#6fa3dc", "linewidth": 4.0},
    "brace": {"color": BLUE, "linewidth": 4.0, "dashes": (1.2, 0.5)},
    "slit": {"color": ORANGE, "marker": "x", "markersize": 9, "linestyle": ""},
    "jacket": {
        "color": "#1b7f3b",
        "marker": "s",
        "markersize": 11,
        "fillstyle": "none",
        "linestyle": "",
    },
    "centre of mass": {"color": "k", "marker": "o", "markersize": 5, "linestyle": ""},
    "centre of stiffness": {"color": "#d1342f", "marker": "+", "markersize": 10, "linestyle": ""},
}
_PAGE, _BAY, _LARGEST = 6.8, 0.55, 20.0  # inches
_MARGIN = 1.6  # m
_DRAWN_OUTSIDE = 700.0


def plans(
    meshed: MeshedModel,
    floors: Sequence[int],
    regularity: Sequence[Regularity],
    say: Callable[..., str] = str.format,
) -> Figure:
    """Some ``floors``. ``regularity`` is by storey, if known; ``say`` translates a phrase."""
    plan = meshed.plan
    assert plan and meshed.floors
    wide, deep = (float(np.ptp(lines)) / 1000 + 2 * _MARGIN for lines in (plan.xs, plan.ys))
    width = float(np.clip(_BAY * len(plan.xs), _PAGE, _LARGEST))
    height = float(np.clip(width * deep / wide, 1.5, max(3.6, _BAY * len(plan.ys))))
    across = math.ceil(math.sqrt(len(floors) / 6))
    down, used = math.ceil(len(floors) / across), set[str]()
    with styled():
        figure = new_figure(across * (width + 0.5), down * (height + 0.6) + 0.5)
        for number, floor in enumerate(floors, 1):
            axes = figure.add_subplot(down, across, number)
            storey = regularity[floor - 1] if regularity else None
            used |= _Drawing(axes, plan, floor).draw(meshed.grids, storey)
            weight = meshed.floors.each[floor - 1].weight / 1e3
            title = say("Floor {n}, of {weight:,.0f} kN, over storey {n}", n=floor, weight=weight)
            axes.set_title(title, fontsize=10, fontweight="bold", loc="left")
        keys = [Line2D([], [], label=say(n), **style) for n, style in _STYLES.items() if n in used]
        figure.legend(handles=keys, loc="outside lower center", ncols=5)
    return figure


class _Drawing:
    def __init__(self, axes: Any, plan: Plan, floor: int) -> None:
        self._axes, self._plan, self._floor, self._used = axes, plan, floor, set[str]()

    def draw(self, grids: Sequence[Grid], storey: Regularity | None) -> set[str]:
        """Returns the kinds of thing that it has drawn."""
        axes, plan = self._axes, self._plan
        for low, high in map(plan.bounds, plan.panels[self._floor]):
            self._rectangle((low + high) / 2, high - low, color="#f1f2f4", zorder=0.4)
        for grid in grids:
            self._frame(grid)
        if storey:
            self._mark("centre of mass", complex(*storey.centre_of_mass_mm))
            self._mark("centre of stiffness", complex(*storey.centre_of_stiffness_mm))
        for axis, across in ((axes.xaxis, True), (axes.yaxis, False)):
            lines = [line for line in plan.lines.values() if line.across == across]
            axis.set_ticks([line.offset / 1000 for line in lines], [line.name for line in lines])
        limits = [
            (lines[0] / 1000 - _MARGIN, lines[-1] / 1000 + _MARGIN) for lines in (plan.xs, plan.ys)
        ]
        axes.set(aspect="equal", xlim=limits[0], ylim=limits[1], frame_on=False)
        axes.tick_params(length=0, labelsize=8)
        return self._used

    def _frame(self, grid: Grid) -> None:
        floor, across = self._floor, grid.plane.across

        def at(line: int) -> complex:
            along = grid.xs[line - 1]
            return complex(grid.plane.z, along) if across else complex(along, grid.plane.z)

        for bay in range(1, len(grid.xs)):
            ends = at(bay), at(bay + 1)
            if beam := grid.beams.get((bay, floor)):
                self._mark("beam", *ends)
                self._write(
                    base_section_name(beam), sum(ends) / 2, (-6, 0) if across else (0, 6), across
                )
            for own in grid.fillings_at.get((bay, floor), ()):
                self._mark(own.kind, *_in_plan(grid, own))
        for line in (line for line, storey in grid.columns if storey == floor):
            name = grid.columns[line, floor]
            section = grid.model.sections[name]
            if (line, floor) in grid.slits:
                self._mark("slit", at(line))
            if grid.column_place(line, floor) not in grid.aliases:
                sides = depth_of(section), width_of(section)
                self._rectangle(
                    at(line), complex(*sides[:: -1 if across else 1]), color="#333333", zorder=3
                )
                self._write(base_section_name(name), at(line), (11, -9), False)
                if is_jacketed(section):
                    self._mark("jacket", at(line))

    def _mark(self, what: str, *points: complex) -> None:
        self._used.add(what)
        metres, zorder = np.array(points) / 1000, 4 if len(points) == 1 else 2
        self._axes.plot(
            metres.real, metres.imag, zorder=zorder, solid_capstyle="butt", **_STYLES[what]
        )

    def _rectangle(self, centre: complex, size: complex, **style: Any) -> None:
        low, size = (centre - size / 2) / 1000, size / 1000
        self._axes.add_patch(
            Rectangle((low.real, low.imag), size.real, size.imag, linewidth=0, **style)
        )

    def _write(self, text: str, at: complex, offset: tuple[int, int], upright: bool) -> None:
        self._axes.annotate(
            text,
            (at.real / 1000, at.imag / 1000),
            offset,
            textcoords="offset points",
            fontsize=6.5,
            rotation=90 * upright,
            ha="center",
            va="center",
            in_layout=at.real >= self._plan.xs[-1],  # only these can run off the page
        )


def _in_plan(grid: Grid, filling: Filling) -> list[complex]:
    """Its two ends."""
    offset = grid.plane.z
    if outside := getattr(filling.table, "outside", None):
        offset += outside.way * (_DRAWN_OUTSIDE + min(outside.offset, _DRAWN_OUTSIDE))
    along = (corner.real for corner in filling.box)
    return [complex(offset, x) if grid.plane.across else complex(x, offset) for x in along]
