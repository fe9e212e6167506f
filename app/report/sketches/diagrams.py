"""A frame's hinges, moments and shears, laid out in mm of paper for the page to draw as SVG."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ....assessment.pushovers.diagrams import Damage, FrameDiagram
from .outlines import brace_lines

WIDEST, TALLEST, MARGIN = 178.0, 66.0, 8.0
_LARGEST_FONT, _MOMENT, _SHEAR = 2.4, 1, 2


class Text(NamedTuple):
    at: complex
    text: str
    anchor: str = "middle"


class Diagram:
    """Points are x + iy with y downward, as SVG has it."""

    def __init__(self, frame: FrameDiagram, lines: Mapping[str, float]) -> None:
        self._frame = frame
        ends = np.array([member.ends for member in frame.members])
        self._corner = complex(ends.real.min(), ends.imag.max())
        wide, high = np.ptp(ends.real), np.ptp(ends.imag)
        self._scale = min(
            (WIDEST - 2 * MARGIN) / max(wide, 1.0), (TALLEST - 2 * MARGIN) / max(high, 1.0)
        )
        self._ends = self._on_paper(ends)
        self._shortest = float(np.abs(np.diff(self._ends)).min())
        self.font = min(_LARGEST_FONT, self._shortest / 6.5)
        self.width, self.height = (size * self._scale + 2 * MARGIN for size in (wide, high))
        self.members = [_points(pair) for pair in self._ends]
        foot = self.height - MARGIN / 2
        self.names = [
            Text(complex(self._on_paper(x).real, foot), name) for name, x in lines.items()
        ]
        self.walls, self.braces = list[str](), list[str]()
        for infill in frame.infills:
            self.braces += (
                _points(map(self._on_paper, ends)) for ends in brace_lines(infill.box, infill)
            )
            if not infill.layout:
                around = *infill.box.side("bottom"), *infill.box.side("top")[::-1]
                self.walls.append(_points(map(self._on_paper, around)))

    def _on_paper(self, at: Any) -> Any:
        return np.conj(at - self._corner) * self._scale + MARGIN * (1 + 1j)

    def marks(self) -> Iterator[tuple[complex, Damage]]:
        """Each is moved as little as keeps it clear of those before it."""
        placed: list[complex] = []
        for point, damage in self._frame.marks:
            wanted = self._on_paper(point)
            spiral = (wanted + 0.45 * self.font * k**0.5 * np.exp(2.4j * k) for k in count())
            placed.append(
                next(
                    at
                    for at in spiral
                    if all(abs(at - other) > 1.5 * self.font for other in placed)
                )
            )
            yield placed[-1], damage

    def moments(self) -> tuple[list[str], list[Text]]:
        """Drawn on the side in tension, with the value at each face."""
        return self._forces(_MOMENT)

    def shears(self) -> tuple[list[str], list[Text]]:
        """With each member's largest value."""
        return self._forces(_SHEAR)

    def _forces(self, column: int) -> tuple[list[str], list[Text]]:
        tables = [member.sections for member in self._frame.members]
        largest = max(np.abs(table[:, column]).max(initial=1e-9) for table in tables)
        shapes, texts = [], []
        for (_, table, faces), (start, end) in zip(self._frame.members, self._ends, strict=True):
            if not len(table):
                continue
            axis, values = (end - start) / abs(end - start), table[:, column]
            base = start + axis * self._scale * table[:, 0]
            reach = 1j * axis * min(0.28 * self._shortest, MARGIN - 2) / largest
            shapes.append(_points([base[0], *(base + reach * values), base[-1]]))
            low, high = (face * self._scale / abs(end - start) for face in faces)
            inset = min(self.font / abs(end - start), (high - low) / 4)
            inset = inset if abs(axis.imag) > abs(axis.real) else (high - low) / 5
            at_faces = np.interp(faces, table[:, 0], values)
            shown = (
                {low + inset: at_faces[0], high - inset: at_faces[1]}
                if column == _MOMENT
                else {(low + high) / 2: np.abs(values).max()}
            )
            upright = abs(axis.imag) > abs(axis.real)
            aside = self.font * (0.25 + 0.35j if upright else -0.35j)
            for share, value in shown.items():
                at, size = start + share * (end - start) + aside, abs(value)
                texts.append(
                    Text(at, f"{size:.{int(largest < 100)}f}", "start" if upright else "middle")
                )
        return shapes, texts


def _points(points: Iterable[complex]) -> str:
    return " ".join(f"{point.real:.2f},{point.imag:.2f}" for point in points)
