"""The whole building in three dimensions, seen from above its corner of least Y and greatest X."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ....description.retrofits import BraceRetrofit
from ....description.sections import WallSection, width_of
from ....elements.places import Place
from ....laws.members.effective_sections import is_jacketed
from ....materials.law import Floats
from ....meshing.boxes import INWARD, Box
from ....meshing.frames.layout import ColumnLine, Filling, Layout
from ....meshing.mesh import Point, xy
from .outlines import beam_box, brace_lines, column_box
from .sketch import INK, Fitted, Legend, Sketch

OLD, WALL, RETROFIT, ALTERED = "#c4c7cc", "#e3e0d5", "#2f6fbd", "#3fa66b"
RETROFIT_LEGEND: Legend = [("added", RETROFIT), ("slit or jacket", ALTERED)]
_ON_PAPER = np.array([0.9 - 0.17j, 0.44 + 0.34j, 0.93j])
_TOWARD_THE_EYE = np.array([0.41, -0.84, 0.38])
_FACES = {0.8: [4, 6, 7, 5], 0.93: [0, 4, 5, 1], 1.08: [1, 5, 7, 3]}
"""The corners of a box's faces toward +X, −Y and the sky, by their brightness."""
_THIN, _OUTSIDE = 120.0, 600.0
_OLD_WALLS = {"wall": WALL, "spandrel": WALL, "masonry": "#e2c3ae"}


class _Piece(NamedTuple):
    """The eight corners of a box, the four of a floor, or the two ends of a bar."""

    corners: Floats
    colour: str


def axonometric(
    layouts: Sequence[Layout], colours: Mapping[Place, str], room: complex, caption: str
) -> Sketch:
    """``colours`` sets those of some columns, beams, bays and nodes apart."""
    by_line = {
        (layout.column_line(place.line), place.level): colour
        for layout in layouts
        for place, colour in colours.items()
        if place.kind == "column" and place.frame == layout.name
    }
    pieces = [*_floors(layouts[0]), *(p for f in layouts for p in _frame(f, colours, by_line))]
    pieces.sort(key=lambda piece: float(piece.corners.mean(axis=0) @ _TOWARD_THE_EYE))
    flat = [(piece.corners @ _ON_PAPER).tolist() for piece in pieces]
    paper = Fitted([at for points in flat for at in points], room, 2 + 2j)
    sketch = Sketch(paper.size.real, paper.size.imag, caption)
    for piece, points in zip(pieces, flat, strict=True):
        if len(points) == 2:
            sketch.line(map(paper, points), piece.colour, max(200 * paper.scale, 0.3))
        elif len(points) == 4:
            sketch.polygon(map(paper, points), piece.colour, opacity=0.3)
        for light, face in _FACES.items() if len(points) == 8 else ():
            sketch.polygon(
                (paper(points[k]) for k in face), _shaded(piece.colour, light), f"{INK}55"
            )
    return sketch


def _shaded(colour: str, light: float) -> str:
    return "#" + bytes(min(round(light * part), 255) for part in bytes.fromhex(colour[1:])).hex()


def _floors(layout: Layout) -> Iterator[_Piece]:
    plan = layout.plan
    for floor in plan.storeys if plan else ():
        assert plan
        for low, high in map(plan.bounds, plan.panels[floor]):
            around = low, complex(high.real, low.imag), high, complex(low.real, high.imag)
            yield _Piece(np.array([[*xy(at), layout.levels[floor]] for at in around]), "#dfe3ea")


def _frame(
    layout: Layout, colours: Mapping[Place, str], columns: Mapping[tuple[ColumnLine, int], str]
) -> Iterator[_Piece]:
    sections = layout.model.sections
    for (line, storey), name in layout.columns.items():
        is_altered = (line, storey) in layout.slits or is_jacketed(sections[name])
        colour = columns.get((layout.column_line(line), storey), ALTERED if is_altered else OLD)
        if layout.axis == "x" or colour != OLD or isinstance(sections[name], WallSection):
            yield _Piece(
                _solid(layout, column_box(layout, line, storey), width_of(sections[name])), colour
            )
        if colour := colours.get(layout.node_place(line, storey), ""):
            node = complex(layout.xs[line - 1], layout.levels[storey])
            yield _Piece(_solid(layout, Box(node - 400 - 400j, node + 400 + 450j), 800.0), colour)
    for at, name in layout.beams.items():
        colour = colours.get(layout.beam_place(*at), OLD)
        yield _Piece(_solid(layout, beam_box(layout, *at), width_of(sections[name])), colour)
    for filling in layout.fillings():
        yield from _filling(layout, filling, colours)


def _filling(layout: Layout, filling: Filling, colours: Mapping[Place, str]) -> Iterator[_Piece]:
    box, table, colour = filling.box, filling.table, _OLD_WALLS.get(filling.kind, RETROFIT)
    if filling.kind != "spandrel":
        colour = colours.get(layout.bay_place(*filling.at), colour)
    if not isinstance(table, BraceRetrofit):
        yield _Piece(_solid(layout, box, _THIN), colour)
        return
    aside = table.outside.way * (_OUTSIDE + table.outside.offset) if table.outside else 0.0
    for ends in (*brace_lines(box, table), *(box.side(side) for side in INWARD)):
        points = np.array([_in_space(layout, at) for at in ends])
        yield _Piece(points + aside * np.array([layout.axis == "y", layout.axis == "x", 0]), colour)


def _in_space(layout: Layout, at: Point) -> list[float]:
    return [*xy(layout.in_plan(at.real)), at.imag]


def _solid(layout: Layout, box: Box, thickness: float) -> Floats:
    aside = np.array([layout.axis == "y", layout.axis == "x", 0]) * thickness / 2
    low, high = _in_space(layout, box.low) - aside, _in_space(layout, box.high) + aside
    return np.array(list(product(*zip(low, high, strict=True))))
