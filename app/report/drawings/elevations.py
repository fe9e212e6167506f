"""The structure in elevation and to scale, drawn without OpenGL."""

import cmath
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ....meshing.mesh import Part
from ....simulation.results.damage import Severity
from ....simulation.results.pictures.cells import IN_FRONT, OPEN, SLIDING, STUCK
from .sheets import Label, Sheet
from .style import styled

Palette = dict[int, tuple[str, str]]
PARTS: Palette = {
    Part.FRAME: ("frame", "#c4c7cc"),
    Part.STEEL_FRAME: ("steel frame", "#5b84b8"),
    Part.BRACE: ("brace", "#2f5d99"),
    Part.JOINT: ("joint", "#e8a33d"),
    Part.WALL: ("wall", "#dcdad2"),
    Part.ADDED_WALL: ("added wall", "#a9c4e4"),
    Part.MASONRY: ("masonry", "#e2b9a0"),
    Part.LAYER: ("mortar layer", "#b9dcc4"),
    Part.ROD: ("rod", "#222222"),
    Part.FOUNDATION: ("foundation", "#8f939a"),
}
CONTACT: Palette = {
    STUCK: ("stuck", "#1b7f3b"),
    SLIDING: ("sliding", "#f2a900"),
    OPEN: ("open", "#d1342f"),
}
DAMAGE: Palette = {Severity.YIELDED: ("yielded", "#f2a900"), Severity.FAILED: ("failed", "#d1342f")}
_IN_FRONT = [(IN_FRONT.get(part, 0.0)) / 1000 for part in Part]
_PLAIN = "#d5d8dd"
_PAGE, _BAY, _LARGEST_SHEET, _LARGEST_FIGURE = 6.8, 0.5, 20.0, 60.0  # inches
_MARGINS, _ENTRY = (0.7, 1.05), (1.45, 0.2)  # around a frame; of the legend
_LEAST_FONT, _LABEL_FONT = 3.5, 7.0


def magnification(fields: Mapping[str, Any]) -> float:
    """A round factor that makes the largest displacement a few percent of the structure."""
    largest = np.abs(fields["displacement"]).max()
    wanted = (
        0.03
        * np.ptp(fields["points"][:, : 3 if "cross_frame" in fields else 2], axis=0).max()
        / largest
        if largest
        else 1.0
    )
    return float(f"{np.clip(wanted, 1, 1000):.0e}")


def colours_of(fields: Mapping[str, Any], array: str) -> tuple[Any, list[tuple[str, str]]]:
    """Each cell's colour by ``array``: "part", "contact_state" or "damage"; and the legend."""
    palette = {"part": PARTS, "contact_state": CONTACT, "damage": DAMAGE}[array]
    colours = np.full(len(fields[array]), _PLAIN)
    colours[np.isin(fields["part"], (Part.STEEL_FRAME, Part.BRACE, Part.ROD))] = "#9db3d1"
    colours[np.isin(fields["part"], (Part.WALL, Part.ADDED_WALL, Part.MASONRY, Part.LAYER))] = (
        "#ebe9e1"
    )
    for value, (_, colour) in palette.items():
        colours[fields[array] == value] = colour
    return colours, [
        entry for value, entry in palette.items() if array != "part" or value in fields[array]
    ]


def elevation(
    fields: Mapping[str, Any],
    array: str = "part",
    sheets: Sequence[Sheet] = (),
    say: Callable[..., str] = str.format,
) -> Figure:
    """Frames coloured by a cell array and deformed by their `magnification`; by default, all."""
    sheets = sheets or [Sheet(frame) for frame in np.unique(fields["frame"])]
    scale = magnification(fields)
    views = [_seen(fields, sheet, scale) for sheet in sheets]
    colours, legend = colours_of(fields, array)
    if array == "part":
        drawn = {PARTS[part] for view in views for part in np.unique(fields["part"][view.cells])}
        legend = [entry for entry in legend if entry in drawn]
    legend = [(say(label), colour) for label, colour in legend]
    if fields["displacement"].any():
        legend.append((say("displacements × {scale:g}", scale=scale), "none"))
    extents = np.array([np.ptp(view.corners[:, :, :2], axis=(0, 1)) for view in views])
    across, down, width, height = _layout(sheets, *extents.max(axis=0))
    with styled():
        # Placed by hand: with many frames, matplotlib's layout takes longer than the analysis.
        cell = np.array([width + _MARGINS[0], height + _MARGINS[1]])
        abreast = int(np.clip(across * cell[0] / _ENTRY[0], 1, 5))
        foot = _ENTRY[1] * (1 + math.ceil(len(legend) / abreast))
        size = cell * (across, down) + (0, foot)
        figure = Figure(tuple(size))
        for number, (sheet, view) in enumerate(zip(sheets, views, strict=True)):
            row, column = divmod(number, across)
            corner = cell * (column, down - 1 - row) + (0.55, 0.45 + foot)
            axes = figure.add_axes((*corner / size, *(width, height) / size))
            _draw_cells(axes, fields, array, view, colours)
            axes.set(aspect="equal", xlabel="m", ylabel="m")
            axes.locator_params(nbins=5)
            axes.autoscale()
            axes.grid(False)
            points_a_mm = 72e-3 * min((width, height) / (1.1 * extents[number]))
            _number_lines(axes, sheet, points_a_mm)
            fitted = [_write(axes, label, points_a_mm) for label in sheet.labels if array == "part"]
            above: dict[str, Any] = {"y": 1, "pad": 24 if sheet.lines else 6}
            axes.set_title(sheet.title, fontsize=10, fontweight="bold", loc="left", **above)
            if not all(fitted):
                note = say("no room for {n} of the names", n=fitted.count(False))
                axes.set_xlabel(f"m ({note})")
        patches = [Patch(color=colour, label=label) for label, colour in legend]
        figure.legend(handles=patches, loc="lower center", ncols=abreast)
    return figure


class _View(NamedTuple):
    """The cells of one sheet: their corners in m, as (along, up, toward the viewer)."""

    cells: Any
    corners: Any
    cracks: Any


def _seen(fields: Mapping[str, Any], sheet: Sheet, scale: float) -> _View:
    moved = (fields["points"] + scale * fields["displacement"]) / 1000
    corners, own = moved.reshape(len(fields["part"]), -1, 3), fields["frame"] == sheet.frame
    if "cross_frame" not in fields:
        return _View(np.flatnonzero(own), corners[own], fields["crack_direction"][own, :2])
    shared, axes = fields["cross_frame"] == sheet.frame, [int(sheet.across), 2]
    cells, faces = np.flatnonzero(own | shared), corners[:, :4].copy()
    faces[shared] = corners[shared][:, [0, 1, 5, 4]]
    depth = np.take(_IN_FRONT, fields["part"][cells])[:, None, None] + np.zeros((1, 4, 1))
    flat = np.concatenate([faces[cells][:, :, axes], depth], axis=2)
    return _View(cells, flat, fields["crack_direction"][cells][:, axes])


def _draw_cells(
    axes: Any, fields: Mapping[str, Any], array: str, view: _View, colours: Any
) -> None:
    cells, corners = view.cells, view.corners
    damage = fields["damage"][cells] * (array == "damage")
    # A layer lies behind its wall, so that the wall's cracks show. In the model it comes out.
    forward = (fields["part"][cells] == Part.LAYER) * (array == "part") * 0.006
    order = np.lexsort((corners[:, 0, 2] + forward, damage))  # nothing hides a failure
    cells, outlines = cells[order], corners[order, :, :2]
    meshed = array == "part" and len(cells) < 3000
    axes.add_collection(
        PolyCollection(
            outlines,
            facecolors=colours[cells],
            edgecolors="#00000030" if meshed else colours[cells],
            linewidths=np.where(damage[order] == Severity.FAILED, 1.2, 0.3),
        )
    )
    if array == "damage":
        _draw_cracks(axes, outlines, view.cracks[order])


def _layout(sheets: Sequence[Sheet], wide: float, high: float) -> tuple[int, int, float, float]:
    """How many sheets go across and down, and the width and height of each in inches."""
    bays = max(len(sheet.lines) - 1 for sheet in sheets)
    width = np.clip(_BAY * bays, _PAGE, _LARGEST_SHEET)
    tallest = np.clip(_BAY * high / 3, 4.2, _LARGEST_SHEET)  # a storey is about 3 m
    height = np.clip(width * high / wide, 1.2, tallest)
    across = math.ceil(math.sqrt(len(sheets) / 4))
    if len(sheets) <= 6 and all(0 < len(sheet.names) < 5 for sheet in sheets):
        across = min(len(sheets), 3)
        width = _PAGE / 3 - 0.4
        height = min(max(width * high / wide, 1.2), 3.4)
    down = math.ceil(len(sheets) / across)
    shrink = min(1.0, _LARGEST_FIGURE / max(across * width, down * height))
    return across, down, shrink * width, shrink * height


def _number_lines(axes: Any, sheet: Sheet, points_a_mm: float) -> None:
    """Above the frame; every second, third or so where they are too close."""
    if not (lines := sheet.lines):
        return
    every = math.ceil(14 / (points_a_mm * np.median(np.diff(lines)))) if len(lines) > 1 else 1
    top = axes.secondary_xaxis("top")
    top.set_xticks(
        np.divide(lines[::every], 1000),
        (sheet.names or [str(line + 1) for line in range(len(lines))])[::every],
        fontsize=7,
        bbox={
            "boxstyle": "round,pad=0.25" if sheet.names else "circle,pad=0.2",
            "facecolor": "white",
            "linewidth": 0.5,
        },
    )
    top.tick_params(pad=4)
    top.spines["top"].set_visible(False)


def _write(axes: Any, label: Label, points_a_mm: float) -> bool:
    """Write a label as large as its line allows, if that can be read."""
    run, middle = label.end - label.start, (label.start + label.end) / 2000
    ems = sum(0.65 if letter.isascii() else 1.0 for letter in label.text)
    size = min(_LABEL_FONT, 0.9 * abs(run) * points_a_mm / max(ems, 1.0))
    if size >= _LEAST_FONT:
        axes.text(
            middle.real,
            middle.imag,
            label.text,
            fontsize=size,
            rotation=math.degrees(cmath.phase(run)),
            rotation_mode="anchor",
            ha="center",
            va="center",
            in_layout=False,
            bbox={"boxstyle": "square,pad=0.1", "facecolor": "#ffffffc0", "linewidth": 0},
        )
    return size >= _LEAST_FONT


def _draw_cracks(axes: Any, corners: Any, directions: Any) -> None:
    middles = corners.mean(axis=1)
    half = 0.3 * directions * np.linalg.norm(corners[:, 2] - corners[:, 0], axis=1, keepdims=True)
    strokes = np.stack([middles - half, middles + half, middles * np.nan], axis=1)
    axes.plot(*strokes[directions.any(axis=1)].reshape(-1, 2).T, color="#333333", linewidth=0.5)
