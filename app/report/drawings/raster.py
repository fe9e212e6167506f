"""A sketch as a figure, from which a PNG is made. matplotlib only fills in its shapes."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Curve
from matplotlib.textpath import TextPath

from ...drawings.sketch import BASELINE, HALO, LEFT_OF_ANCHOR, Dot, Path, Shape, Sketch, Text
from .style import styled

_ENLARGED = 1.3
"""On a screen, so that the smallest names can be read."""
_MOST_INCHES = 60.0
_Letters = dict[tuple[str, bool], Curve]


class _Painted(NamedTuple):
    curve: Curve
    fill: str = ""
    edge: str = ""
    width: float = 0.0
    opacity: float = 1.0
    dashes: tuple[float, ...] = ()


def figure_of(sketch: Sketch) -> Figure:
    inches_a_mm = min(_ENLARGED / 25.4, _MOST_INCHES / max(sketch.width, sketch.height))
    letters: _Letters = {}
    with styled():
        painted = [layer for shape in sketch.shapes for layer in _painted(shape, letters)]
        figure = Figure((sketch.width * inches_a_mm, sketch.height * inches_a_mm))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, sketch.width), ylim=(0, sketch.height))
        axes.set_axis_off()
        collection = PathCollection(
            [layer.curve for layer in painted],
            facecolors=[_rgba(layer.fill, layer.opacity) for layer in painted],
            edgecolors=[_rgba(layer.edge) for layer in painted],
            linewidths=[72 * inches_a_mm * layer.width for layer in painted],
            linestyles=[_line_style(layer) for layer in painted],
            joinstyle="round",
            snap=False,
        )
        axes.add_collection(collection, autolim=False)
    return figure


def _painted(shape: Shape, letters: _Letters) -> Iterator[_Painted]:
    match shape:
        case Path():
            yield _Painted(
                _curve_of(shape),
                fill=shape.fill,
                edge=shape.edge,
                width=shape.width,
                opacity=shape.opacity,
                dashes=shape.dashes,
            )
        case Dot():
            circle = Curve.circle((shape.at.real, shape.at.imag), shape.radius)
            yield _Painted(circle, fill=shape.fill, edge=shape.edge, width=shape.width)
        case Text() if shape.text.strip():
            curve = _outline_of(shape, letters)
            if shape.halo:
                yield _Painted(curve, edge="white", width=HALO * shape.size)
            yield _Painted(curve, fill=shape.colour)


def _curve_of(path: Path) -> Curve:
    points, codes = [], []
    for ring in path.rings:
        points += [(at.real, at.imag) for at in ring]
        codes += [Curve.MOVETO] + [Curve.LINETO] * (len(ring) - 1)
        if path.fill:
            points.append(points[-len(ring)])
            codes.append(Curve.CLOSEPOLY)
    return Curve(points, codes)


def _outline_of(text: Text, letters: _Letters) -> Curve:
    """``letters`` keeps the outlines of what has been set, since names repeat."""
    key = text.text, text.bold
    if key not in letters:
        font = FontProperties(weight="bold" if text.bold else "normal")
        plain = " ".join(text.text.split()).replace("$", r"\$")  # never mathematics
        letters[key] = TextPath((0, 0), plain, size=1, prop=font)
    outline = letters[key]
    points = np.asarray(outline.vertices) @ [1, 1j]
    anchor = complex(LEFT_OF_ANCHOR[text.anchor] * points.real.max(initial=0.0), BASELINE)
    placed = text.at + (points - anchor) * cmath.rect(text.size, math.radians(text.degrees))
    return Curve(np.column_stack([placed.real, placed.imag]), outline.codes)


def _rgba(colour: str, opacity: float = 1.0) -> tuple[float, float, float, float]:
    red, green, blue, alpha = to_rgba(colour or "none")
    return red, green, blue, alpha * opacity


def _line_style(layer: _Painted) -> tuple[float, tuple[float, ...] | None]:
    """matplotlib measures dashes in the line's width."""
    return 0.0, tuple(dash / layer.width for dash in layer.dashes) or None
