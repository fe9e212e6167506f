"""What is written on each frame's elevation: its name, its lines and its sections."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ....laws.members.effective_sections import base_section_name, is_jacketed
from ....meshing.build import MeshedModel
from ....meshing.frames.grid import Grid
from ....meshing.freeform import Freeform
from ....meshing.mesh import Point
from ....simulation.results.pictures.cells import Picture


class Label(NamedTuple):
    """Text that lies along the line between two points."""

    text: str
    start: Point
    end: Point


class Sheet(NamedTuple):
    """The elevation of the cells with one value of the array ``frame``."""

    frame: int
    title: str = ""
    lines: Sequence[float] = ()
    """The x of lines 1, 2 and so on."""
    labels: Sequence[Label] = ()
    names: Sequence[str] = ()
    """Of its lines, in a building."""
    across: bool = False


def sheets_of(
    meshed: MeshedModel, picture: Picture, say: Callable[..., str] = str.format
) -> list[Sheet]:
    """One for each frame, and one for what is given node by node and joined to none."""
    plan = meshed.plan
    sheets = {
        number: Sheet(
            number,
            say("Frame {name}", name=grid.name),
            grid.xs,
            list(_of_grid(grid, say)),
            [line.name for line in plan.crossed(plan.lines[grid.name])] if plan else (),
            grid.plane.across,
        )
        for number, grid in enumerate(meshed.grids, 1)
    }
    if not picture.frames.all():
        sheets[0] = Sheet(0, say("Given node by node") if sheets else "")
    cells = zip(meshed.mesh.cells, picture.frames.tolist(), strict=True)
    frame_of = {corner.node: frame for cell, frame in cells for corner in cell.corners}
    for node, label in _of_freeform(meshed.freeform):
        if sheet := sheets.get(frame_of.get(node, 0)):
            sheets[sheet.frame] = sheet._replace(labels=[*sheet.labels, label])
    return list(sheets.values())


def sheets_in_pictures(sheets: Sequence[Sheet]) -> Iterator[list[Sheet]]:
    """As many together as fit a page: two, or six of a building's short frames."""
    for is_short, grouped in groupby(sheets, lambda sheet: 0 < len(sheet.names) < 5):
        alike, each = list(grouped), 6 if is_short else 2
        yield from (alike[first : first + each] for first in range(0, len(alike), each))


def _of_grid(grid: Grid, say: Callable[..., str]) -> Iterator[Label]:
    def grid_point(line: int, floor: int) -> Point:
        return complex(grid.xs[line - 1], grid.levels[floor])

    for (line, storey), section in grid.columns.items():
        done = [say("slit")] * ((line, storey) in grid.slits)
        done += [say("jacket")] * is_jacketed(grid.model.sections[section])
        text = ", ".join([base_section_name(section), *done])
        yield Label(text, grid_point(line, storey - 1), grid_point(line, storey))
    for (bay, floor), section in grid.beams.items():
        yield Label(base_section_name(section), grid_point(bay, floor), grid_point(bay + 1, floor))
    for kind, _, (low, high), table in (own for own in grid.fillings() if own.kind != "spandrel"):
        if kind == "outside brace":
            text = say("{brace}, outside", brace=table.brace_section)
        elif kind == "brace":
            text = say("{brace} in {frame}", brace=table.brace_section, frame=table.frame_section)
        else:
            text = say("{thickness:g} thick", thickness=table.thickness)
        middle = (low + high) / 2
        if kind == "wing wall":
            yield Label(text, complex(middle.real, low.imag), complex(middle.real, high.imag))
        else:
            level = (middle.imag + high.imag) / 2 if kind == "outside brace" else middle.imag
            yield Label(text, complex(low.real, level), complex(high.real, level))


def _of_freeform(freeform: Freeform) -> Iterator[tuple[int, Label]]:
    """Each label, with a node of what it names."""
    for name, line in freeform.lines.items():
        text = name if name == line.section else f"{name}: {line.section}"
        # Braces cross at their middles.
        end = line.at(0.7 * line.length) if line.axis.real * line.axis.imag else line.end.at
        yield line.start.node, Label(text, line.start.at, end)
    for name, panel in freeform.model.panels.items():
        nodes = list(freeform.walls[name].nodes.values())
        points = np.array([node.at for node in nodes])
        left, right = (x + 1j * points.imag.mean() for x in (points.real.min(), points.real.max()))
        yield nodes[0].node, Label(f"{name}: {panel.thickness:g} thick", left, right)
