"""A drawing in mm of paper, which a page sets as SVG. It needs no plotting library and no font."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

INK, FAINT = "#333333", "#d5d8dd"
STATE_COLOURS = {"as_built": "#8a8f98", "retrofitted": "#1f5fa8"}
RED, AMBER = "#d1342f", "#f2a900"
Legend = list[tuple[str, str]]
"""Phrases, and their colours."""


class Shape(NamedTuple):
    tag: str
    attributes: dict[str, object]
    text: str = ""


class Sketch:
    """Points are x + iy with y upward, from the bottom left corner."""

    def __init__(self, width: float, height: float, caption: str = "") -> None:
        self.width, self.height, self.caption = width, height, caption
        self.shapes: list[Shape] = []

    def line(
        self, points: Iterable[complex], colour: str = INK, width: float = 0.2, dashes: str = ""
    ) -> None:
        style = {
            "stroke": colour,
            "stroke-width": round(width, 2),
            "stroke-dasharray": dashes or None,
        }
        self.shapes.append(Shape("polyline", {"points": self._listed(points), **style}))

    def polygon(
        self, points: Iterable[complex], colour: str, edge: str = "", opacity: float = 1.0
    ) -> None:
        style = {"fill": colour, "stroke": edge or None, "stroke-width": 0.08}
        style["fill-opacity"] = opacity if opacity < 1 else None
        self.shapes.append(Shape("polygon", {"points": self._listed(points), **style}))

    def rectangle(self, box: Iterable[complex], colour: str, edge: str = "") -> None:
        low, high = box
        corners = low, complex(high.real, low.imag), high, complex(low.real, high.imag)
        self.polygon(corners, colour, edge)

    def dot(self, at: complex, colour: str, radius: float = 0.8) -> None:
        centre = {"cx": round(at.real, 2), "cy": round(self.height - at.imag, 2)}
        self.shapes.append(Shape("circle", {**centre, "r": radius, "fill": colour}))

    def write(
        self, at: complex, text: str, anchor: str = "middle", size: float = 2.5, colour: str = INK
    ) -> None:
        place = {"x": round(at.real, 2), "y": round(self.height - at.imag + 0.35 * size, 2)}
        style = {"text-anchor": anchor, "font-size": round(size, 2), "fill": colour}
        self.shapes.append(Shape("text", {**place, **style}, text))

    def _listed(self, points: Iterable[complex]) -> str:
        return " ".join(f"{at.real:.2f},{self.height - at.imag:.2f}" for at in points)


class Fitted:
    """Maps some points into a box of paper with a ``margin``, at one scale both ways."""

    def __init__(self, points: Sequence[complex], room: complex, margin: complex) -> None:
        xs, ys = [at.real for at in points], [at.imag for at in points]
        self._low, self._margin = complex(min(xs), min(ys)), margin
        wide, high, inner = (
            max(max(xs) - min(xs), 1.0),
            max(max(ys) - min(ys), 1.0),
            room - 2 * margin,
        )
        self.scale = min(inner.real / wide, inner.imag / high)
        self.size = self.scale * complex(wide, high) + 2 * margin

    def __call__(self, at: complex) -> complex:
        return (at - self._low) * self.scale + self._margin


def ticks(most: float) -> list[float]:
    """Round values from zero to ``most`` or just beyond."""
    unit = 10 ** math.floor(math.log10(max(most, 1e-9) / 5))
    step = next(unit * k for k in (1, 2, 5, 10) if most <= 6 * unit * k)
    return [step * k for k in range(math.ceil(most / step - 1e-9) + 1)]
