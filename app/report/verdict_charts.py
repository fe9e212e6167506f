"""The charts behind a verdict, as sketches: Is by storey, C against F, and margin against cost."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...design.results import TriedLayout
from ...screening.results import ScreenedStorey
from ...standards.screening_ductility import MOST_F
from ..drawings.sketch import AMBER, BLUE, FAINT, GREEN, INK, RED, Legend, Sketch, ticks
from .phrases import as_ratio
from .translation import Translator
from .wording import storey_name

_STATE_COLOURS = {"as_built": "#8a8f98", "retrofitted": BLUE}
_VERDICT_COLOURS = {"passes": GREEN, "not shown": AMBER, "fails": RED}
_LEAST_F = 0.5  # on the chart


class _Axes(NamedTuple):
    """Maps the values between ``low`` and ``high``, as x + iy, onto a box of paper."""

    corner: complex
    size: complex
    high: complex
    low: complex = 0j

    def __call__(self, x: float, y: float) -> complex:
        span = self.high - self.low
        across = self.size.real * (x - self.low.real) / span.real
        up = self.size.imag * (y - self.low.imag) / span.imag
        return self.corner + complex(across, up)

    def sheet(self, beyond: complex, caption: str = "") -> Sketch:
        extent = self.corner + self.size + beyond
        return Sketch(extent.real, extent.imag, caption)


def index_chart(
    indices: Mapping[str, Sequence[float]], Iso: float, axis: str, say: Translator
) -> Sketch:
    """Bars for each state's Is, from the lowest storey, against Iso."""
    storeys = max(map(len, indices.values()))
    row_height = min(7.0, 42 / storeys)
    largest = max(1.5 * Iso, *map(max, indices.values()))
    scale = ticks(min(largest, 4 * Iso))
    at = _Axes(6 + 5j, size=complex(66, storeys * row_height), high=complex(scale[-1], storeys))
    sketch = at.sheet(8 + 4j, say("Is by storey, along {axis}", axis=axis.upper()))
    for tick in scale:
        sketch.line([at(tick, 0), at(tick, storeys)], FAINT)
        sketch.write(at(tick, 0) - 2.5j, f"{tick:g}")
    bar = 0.8 / len(indices)
    lettering = min(2.4, 1.1 * bar * row_height)
    for row in range(storeys):
        sketch.write(at(0, row + 0.5) - 2, str(row + 1), "end", min(2.5, row_height))
        for number, (state, by_storey) in enumerate(indices.items()):
            top = row + 0.9 - number * bar
            end = min(by_storey[row], scale[-1])
            sketch.rectangle((at(0, top - bar), at(end, top)), _STATE_COLOURS[state])
            sketch.write(at(end, top - bar / 2) + 0.6, as_ratio(by_storey[row]), "start", lettering)
    sketch.line([at(Iso, 0), at(Iso, storeys) + 1j], RED, 0.35)
    sketch.write(at(Iso, storeys) + 2.5j, f"Iso = {Iso:.2f}", colour=RED)
    sketch.legend += _state_legend(indices, say)
    return sketch


def c_f_diagram(states: Mapping[str, ScreenedStorey], Iso: float, say: Translator) -> Sketch:
    """C against F, dashed past a second-class prime element, and the curve on which Is = Iso."""
    last = list(states.values())[-1]
    needed = Iso / (last.SD * last.T * last.working.values["φ"])  # of C·F
    scale = ticks(max(needed, *(point.C for storey in states.values() for point in storey.points)))
    top = scale[-1]
    at = _Axes(8 + 7.5j, size=46 + 27j, low=_LEAST_F, high=complex(MOST_F + 0.1, top))
    sketch = at.sheet(3 + 2j, say(storey_name(last)))
    for tick in scale:
        sketch.line([at(_LEAST_F, tick), at(MOST_F + 0.1, tick)], FAINT)
        sketch.write(at(_LEAST_F, tick) - 1, f"{tick:g}", "end", 2.2)
    for tick in (0.8, 1.27, 2.0, 2.6, MOST_F):
        sketch.line([at(tick, 0), at(tick, top)], FAINT)
        sketch.write(at(tick, 0) - 2j, f"{tick:g}", size=2.2)
    sketch.write(at(1.85, 0) - 5.3j, "F")
    sketch.write(at(_LEAST_F, top / 2) - 6.8, "C")
    ductilities = np.linspace(max(needed / top, _LEAST_F), MOST_F, 30).tolist()
    sketch.line([at(F, needed / F) for F in ductilities], RED, 0.25)
    for state, storey in states.items():
        _draw_steps(sketch, at, storey, _STATE_COLOURS[state])
        sketch.dot(at(storey.ultimate.F, min(storey.ultimate.C, top)), _STATE_COLOURS[state])
    sketch.legend += _state_legend(states, say)
    return sketch


def cost_chart(tried: Sequence[TriedLayout], chosen: TriedLayout, say: Translator) -> Sketch:
    """Margin against cost, with a ring round the ``chosen`` layout."""
    costs = ticks(max(layout.cost for layout in tried) or 1.0)
    margins = ticks(max(1.2, *(layout.margin or 0.0 for layout in tried)))
    at = _Axes(14 + 11j, size=150 + 62j, high=complex(costs[-1], margins[-1]))
    sketch = at.sheet(8 + 6j)
    for cost in costs:
        sketch.line([at(cost, 0), at(cost, margins[-1])], FAINT)
        sketch.write(at(cost, 0) - 3j, f"{cost:,.10g}")
    for margin in margins:
        sketch.line([at(0, margin), at(costs[-1], margin)], FAINT)
        sketch.write(at(0, margin) - 1.5, f"{margin:g}", "end")
    sketch.line([at(0, 1), at(costs[-1], 1)], INK, 0.3, dashes=(1.5, 1.0))
    sketch.write(at(costs[-1] / 2, 0) - 8j, say("Cost"))
    sketch.write(at(0, margins[-1]) + 3.5j, say("Margin"))
    ringed = at(chosen.cost, chosen.margin or 0.0)
    sketch.dot(ringed, INK, 1.9)
    for layout in tried:
        sketch.dot(at(layout.cost, layout.margin or 0.0), _VERDICT_COLOURS[layout.verdict], 1.1)
    sketch.write(ringed + 3.5j, str(chosen.number))
    sketch.legend += [(say(verdict), colour) for verdict, colour in _VERDICT_COLOURS.items()]
    return sketch


def _draw_steps(sketch: Sketch, at: _Axes, storey: ScreenedStorey, colour: str) -> None:
    """C rises to each point, and drops there by the members that fail."""
    start = at(_LEAST_F, 0)
    for point in storey.points:
        failing_kN = sum(member.strength_kN for member in storey.members if member.F == point.F)
        left_over = max(point.C - failing_kN / storey.weight_kN, 0.0)
        end = at(point.F, 0.0 if point is storey.points[-1] else left_over)
        dashes = () if point.allowed else (0.7, 0.6)
        sketch.line([start, at(point.F, point.C), end], colour, 0.4, dashes)
        start = end


def _state_legend(states: Mapping[str, object], say: Translator) -> Legend:
    return [(say.state(state), _STATE_COLOURS[state]) for state in states]
