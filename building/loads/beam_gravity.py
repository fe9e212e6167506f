"""The floors' load on beams, where the model sends it straight to the columns."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from ...description.plan import Edge
from ...elements.places import Place
from ...materials.law import Floats
from ...meshing.members.centrelines import is_loaded_along
from ..building import Building
from ..frame import Frame
from ..members import HorizontalMember
from .slabs import Strip, slab_strips

_SPANS = "both", "x", "y"


class BypassedLoad(NamedTuple):
    """What a beam would carry by tributary area, and does not in the analysis."""

    span: float
    line_load: float
    """Its frame's ``weights``, spread evenly over the floor's beams."""
    two_way: Sequence[Strip]
    one_way: Sequence[Strip]
    """If the slab spanned onto it alone."""

    def shears(self, distances: Floats, *, one_way: bool = False) -> Floats:
        """Their sizes, as in a simple span. So a cantilever gets the half that its tip lacks."""
        return np.abs(self._signed_shears(distances, one_way))

    def end_moment(self, faces: tuple[float, float], *, one_way: bool = False) -> float:
        """As if it were fixed at its ``faces``: the mean moment of a simple span between them."""
        distances = np.linspace(*faces, 41)
        arms = (faces[0] + faces[1]) / 2 - distances
        moments = arms * self._signed_shears(distances, one_way)
        return float(np.mean(moments[1:] + moments[:-1]) / 2)

    def _signed_shears(self, distances: Floats, one_way: bool) -> Floats:
        shears = self.line_load * (self.span / 2 - distances)
        for strip in self.one_way if one_way else self.two_way:
            shears = shears + strip.total / 2 - strip.up_to(distances)
        return shears


def bypassed_loads(building: Building) -> dict[Place, BypassedLoad]:
    """Of each beam that has one. A beam that stands on a wall or a steel frame has none."""
    return dict(_bypassed(building))


def _bypassed(building: Building) -> Iterator[tuple[Place, BypassedLoad]]:
    plan = building.plan
    slab = plan.building.slab if plan else None
    strips = {
        (floor.number, spans): slab_strips(plan, floor.number, spans)
        for floor in building.floors
        for spans in _SPANS
        if plan and not (slab and slab.spans)
    }
    for frame in building.frames:
        for beam in frame.beams.values():
            if not beam.floor or frame.filling(beam.bay, beam.floor):
                continue
            edge = cast(Edge, (frame.column_line(beam.bay), frame.column_line(beam.bay + 1)))
            both, x, y = (strips.get((beam.floor, spans), {}).get(edge, []) for spans in _SPANS)
            load = BypassedLoad(beam.span, _of_the_weights(frame, beam), both, x or y)
            if load.line_load or load.two_way:
                yield beam.place, load


def _of_the_weights(frame: Frame, beam: HorizontalMember) -> float:
    """Nothing where the user has said what is on the beams."""
    table = frame.table
    if not table.weights or table.beam_loads or is_loaded_along(frame.model, beam.name):
        return 0.0
    spans = sum(other.span for other in frame.beams.values() if other.floor == beam.floor)
    return float(table.weights[beam.floor - 1]) / spans
