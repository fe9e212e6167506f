"""The screening's charts: Is by storey, and the C–F diagrams."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....screening.results import ScreenedStorey
from ....standards.screening_ductility import MOST_F
from ..phrases import as_ratio
from .sketch import FAINT, RED, STATE_COLOURS, Sketch, ticks


def index_chart(indices: Mapping[str, Sequence[float]], demand: float, caption: str) -> Sketch:
    """Bars for each state's Is, from the lowest storey, against Iso."""
    count = max(map(len, indices.values()))
    row, left, foot, wide = min(7.0, 42 / count), 6.0, 5.0, 66.0
    sketch = Sketch(left + wide + 8, foot + count * row + 4, caption)
    scale = ticks(min(max(1.5 * demand, *map(max, indices.values())), 4 * demand))

    def at(index: float, height: float) -> complex:
        return complex(left + wide * min(index / scale[-1], 1.0), foot + row * height)

    for tick in scale:
        sketch.line([at(tick, 0), at(tick, count)], FAINT)
        sketch.write(at(tick, 0) - 2.5j, f"{tick:g}")
    for storey in range(count):
        sketch.write(at(0, storey + 0.5) - 2, str(storey + 1), "end", min(2.5, row))
        for k, (state, own) in enumerate(indices.items()):
            top, bar = storey + 0.9 - 0.8 * k / len(indices), 0.8 / len(indices)
            sketch.rectangle((at(0, top - bar), at(own[storey], top)), STATE_COLOURS[state])
            size = min(2.4, 1.1 * bar * row)
            sketch.write(at(own[storey], top - bar / 2) + 0.6, as_ratio(own[storey]), "start", size)
    sketch.line([at(demand, 0), at(demand, count) + 1j], RED, 0.35)
    sketch.write(at(demand, count) + 2.5j, f"Iso = {demand:.2f}", colour=RED)
    return sketch


def c_f_diagram(states: Mapping[str, ScreenedStorey], demand: float, caption: str) -> Sketch:
    """C against F, dashed past a second-class prime element, and the curve on which Is = Iso."""
    left, foot, wide, high = 8.0, 7.5, 46.0, 27.0
    sketch = Sketch(left + wide + 3, foot + high + 2, caption)
    *_, last = states.values()
    needed = demand / (last.SD * last.T * last.working.values["φ"])
    scale = ticks(max(needed, *(point.C for own in states.values() for point in own.points)))

    def at(index: float, strength: float) -> complex:
        return complex(
            left + wide * (index - 0.5) / (MOST_F - 0.4), foot + high * strength / scale[-1]
        )

    for tick in scale:
        sketch.line([at(0.5, tick), at(MOST_F + 0.1, tick)], FAINT)
        sketch.write(at(0.5, tick) - 1, f"{tick:g}", "end", 2.2)
    for tick in (0.8, 1.27, 2.0, 2.6, MOST_F):
        sketch.line([at(tick, 0), at(tick, scale[-1])], FAINT)
        sketch.write(at(tick, 0) - 2j, f"{tick:g}", size=2.2)
    sketch.write(at(1.85, 0) - 5.3j, "F")
    sketch.write(complex(1.2, foot + high / 2), "C")
    indices = np.linspace(max(needed / scale[-1], 0.5), MOST_F, 30)
    sketch.line([at(index, needed / index) for index in indices], RED, 0.25)
    for state, own in states.items():
        colour, before = STATE_COLOURS[state], at(0.5, 0)
        for point, after in zip(own.points, [*own.points[1:], None], strict=True):
            failing = sum(m.strength_kN for m in own.members if m.F == point.F) / own.weight_kN
            left_over = at(point.F, max(point.C - failing, 0.0) if after else 0.0)
            dashes = "" if point.allowed else "0.7 0.6"
            sketch.line([before, at(point.F, point.C), left_over], colour, 0.4, dashes)
            before = left_over
        sketch.dot(at(own.ultimate.F, min(own.ultimate.C, scale[-1])), colour)
    return sketch
