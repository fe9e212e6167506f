"""Charts that need no plotting library: Is by storey, C–F diagrams, and margin against cost."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from ...design.results import TriedLayout
from ...screening.results import ScreenedStorey
from ...standards.screening_ductility import MOST_F
from ..drawings.overlays import Words
from ..drawings.sketch import AMBER, BLUE, FAINT, GREEN, INK, RED, Sketch, ticks
from .phrases import as_ratio

STATE_COLOURS = {"as_built": "#8a8f98", "retrofitted": BLUE}
VERDICT_COLOURS = {"passes": GREEN, "not shown": AMBER, "fails": RED}
_LEAST_F, _PAST_MOST_F = 0.5, MOST_F + 0.1
_MARKED_F = 0.8, 1.27, 2.0, 2.6, MOST_F


class _Axes:
    """A rectangle of paper, and the values at its bottom left and top right corners."""

    def __init__(self, corner: complex, size: complex, low: complex, high: complex) -> None:
        self._corner = corner
        self._size = size
        self._low = low
        self._range = high - low

    def __call__(self, x: float, y: float) -> complex:
        across = (x - self._low.real) / self._range.real
        upward = (y - self._low.imag) / self._range.imag
        return self._corner + complex(across * self._size.real, upward * self._size.imag)


def index_chart(indices: Mapping[str, Sequence[float]], demand: float, caption: str) -> Sketch:
    """Bars for each state's Is, from the lowest storey, against Iso."""
    storeys = max(map(len, indices.values()))
    row = min(7.0, 42 / storeys)
    largest = max(1.5 * demand, *map(max, indices.values()))
    scale = ticks(min(largest, 4 * demand))
    at = _Axes(6 + 5j, complex(66, storeys * row), low=0j, high=complex(scale[-1], storeys))
    sketch = Sketch(80.0, storeys * row + 9, caption)
    for tick in scale:
        sketch.line([at(tick, 0), at(tick, storeys)], FAINT)
        sketch.write(at(tick, 0) - 2.5j, f"{tick:g}")
    bar = 0.8 / len(indices)
    for storey in range(storeys):
        sketch.write(at(0, storey + 0.5) - 2, str(storey + 1), "end", min(2.5, row))
        for rank, (state, by_storey) in enumerate(indices.items()):
            top = storey + 0.9 - rank * bar
            length = min(by_storey[storey], scale[-1])
            sketch.rectangle((at(0, top - bar), at(length, top)), STATE_COLOURS[state])
            beyond = at(length, top - bar / 2) + 0.6
            sketch.write(beyond, as_ratio(by_storey[storey]), "start", min(2.4, 1.1 * bar * row))
    sketch.line([at(demand, 0), at(demand, storeys) + 1j], RED, 0.35)
    sketch.write(at(demand, storeys) + 2.5j, f"Iso = {demand:.2f}", colour=RED)
    return sketch


def c_f_diagram(states: Mapping[str, ScreenedStorey], demand: float, caption: str) -> Sketch:
    """C against F, dashed past a second-class prime element, and the curve on which Is = Iso."""
    *_, last = states.values()
    needed = demand / (last.SD * last.T * last.working.values["φ"])
    scale = ticks(max(needed, *(point.C for storey in states.values() for point in storey.points)))
    top = scale[-1]
    at = _Axes(8 + 7.5j, 46 + 27j, low=complex(_LEAST_F), high=complex(_PAST_MOST_F, top))
    sketch = Sketch(57.0, 36.5, caption)
    for tick in scale:
        sketch.line([at(_LEAST_F, tick), at(_PAST_MOST_F, tick)], FAINT)
        sketch.write(at(_LEAST_F, tick) - 1, f"{tick:g}", "end", 2.2)
    for tick in _MARKED_F:
        sketch.line([at(tick, 0), at(tick, top)], FAINT)
        sketch.write(at(tick, 0) - 2j, f"{tick:g}", size=2.2)
    sketch.write(at(1.85, 0) - 5.3j, "F")
    sketch.write(at(_LEAST_F, top / 2) - 6.8, "C")
    ductilities = np.linspace(max(needed / top, _LEAST_F), MOST_F, 30).tolist()
    sketch.line([at(ductility, needed / ductility) for ductility in ductilities], RED, 0.25)
    for state, storey in states.items():
        _draw_steps(sketch, at, storey, STATE_COLOURS[state])
        sketch.dot(at(storey.ultimate.F, min(storey.ultimate.C, top)), STATE_COLOURS[state])
    return sketch


def _draw_steps(sketch: Sketch, at: _Axes, storey: ScreenedStorey, colour: str) -> None:
    """Up to each point, and down by the strength of what fails there."""
    start = at(_LEAST_F, 0)
    for point, following in zip_longest(storey.points, storey.points[1:]):
        failing_kN = sum(member.strength_kN for member in storey.members if member.F == point.F)
        remaining = max(point.C - failing_kN / storey.weight_kN, 0.0) if following else 0.0
        end = at(point.F, remaining)
        dashes = () if point.allowed else (0.7, 0.6)
        sketch.line([start, at(point.F, point.C), end], colour, 0.4, dashes)
        start = end


def cost_chart(tried: Sequence[TriedLayout], chosen: TriedLayout, words: Words) -> Sketch:
    """Margin against cost, with a ring round the ``chosen`` layout."""
    costs = ticks(max(layout.cost for layout in tried) or 1.0)
    margins = ticks(max(1.2, *(layout.margin or 0.0 for layout in tried)))
    at = _Axes(14 + 11j, 150 + 62j, low=0j, high=complex(costs[-1], margins[-1]))
    sketch = Sketch(172.0, 79.0)
    for cost in costs:
        sketch.line([at(cost, 0), at(cost, margins[-1])], FAINT)
        sketch.write(at(cost, 0) - 3j, f"{cost:,.10g}")
    for margin in margins:
        sketch.line([at(0, margin), at(costs[-1], margin)], FAINT)
        sketch.write(at(0, margin) - 1.5, f"{margin:g}", "end")
    sketch.line([at(0, 1), at(costs[-1], 1)], INK, 0.3, dashes=(1.5, 1.0))
    sketch.write(at(costs[-1] / 2, 0) - 8j, words("Cost"))
    sketch.write(at(0, margins[-1]) + 3.5j, words("Margin"))
    answer = at(chosen.cost, chosen.margin or 0.0)
    sketch.dot(answer, INK, 1.9)
    for layout in tried:
        sketch.dot(at(layout.cost, layout.margin or 0.0), VERDICT_COLOURS[layout.verdict], 1.1)
    sketch.write(answer + 3.5j, str(chosen.number))
    sketch.legend = [(words(verdict), colour) for verdict, colour in VERDICT_COLOURS.items()]
    return sketch
