"""The floors' load on beams: what is given, and what the model sends straight to the columns."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple, cast

import numpy as np

from ...description.plan import Edge
from ...description.sections import RCSection
from ...description.stages import LoadStage
from ...elements.places import Place
from ...materials.law import Floats
from ..building import Building
from ..frame import Frame
from ..members import HorizontalMember
from .slabs import Strip, slab_strips

_SPANS = "both", "x", "y"
_UNIT_WEIGHT = 24e-6  # N/mm³, of reinforced concrete


class BeamLoad(NamedTuple):
    """What a beam carries, or would by tributary area."""

    span: float
    line_load: float
    two_way: Sequence[Strip]
    one_way: Sequence[Strip]
    """If the slab spanned onto it alone."""
    doubted: float = 0.0
    """A line load that the model says is not on it. It counts with ``one_way``, for a warning."""

    @property
    def is_any(self) -> bool:
        return bool(self.line_load or self.two_way)

    def face_shear(self, faces: tuple[float, float], *, one_way: bool = False) -> float:
        """Half of the load between its ``faces``. By statics, one of them has at least that."""
        first, last = self._signed_shears(np.array(faces), one_way)
        return float(first - last) / 2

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
        line_load = self.line_load + (self.doubted if one_way else 0.0)
        shears = line_load * (self.span / 2 - distances)
        for strip in self.one_way if one_way else self.two_way:
            shears = shears + strip.total / 2 - strip.up_to(distances)
        return shears


def given_loads(building: Building) -> dict[Place, BeamLoad]:
    """Those in the analysis, of each beam that no RC wall holds up."""
    return {
        beam.place: BeamLoad(beam.span, _given(frame, beam), beam.slab_strips, beam.slab_strips)
        for frame in building.frames
        for beam in frame.beams.values()
        if beam.floor and not _is_held_by_a_wall(frame, beam)
    }


def bypassed_loads(building: Building) -> dict[Place, BeamLoad]:
    """Those that the analysis lacks. A beam that stands on a wall or a steel frame has none."""
    return dict(_bypassed(building))


def _bypassed(building: Building) -> Iterator[tuple[Place, BeamLoad]]:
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
            spread = _of_the_weights(frame, beam)
            assumed, doubted = (0.0, spread) if _is_stated(frame, beam) else (spread, 0.0)
            load = BeamLoad(beam.span, assumed, both, x or y, doubted)
            if load.is_any or doubted:
                yield beam.place, load


def _is_held_by_a_wall(frame: Frame, beam: HorizontalMember) -> bool:
    fillings = (frame.filling(beam.bay, storey) for storey in (beam.floor, beam.floor + 1))
    return any(filling and filling.stiffens_its_frame for filling in fillings)


def _given(frame: Frame, beam: HorizontalMember) -> float:
    """Its ``beam_loads``, and the line loads of the stages before any sway."""
    model = frame.model
    early = takewhile(lambda stage: stage.type not in ("pushover", "earthquake"), model.stages)
    cases = (model.loads[stage.load] for stage in early if isinstance(stage, LoadStage))
    return beam.line_load - sum(loads[beam.name].wy for loads in cases if beam.name in loads)


def _is_stated(frame: Frame, beam: HorizontalMember) -> bool:
    """Whether its load is given as none, or as enough to be all of it: its own weight at least."""
    given, section = _given(frame, beam), beam.section
    if not given:
        return bool(frame.table.beam_loads)
    own = _UNIT_WEIGHT * section.width * beam.depth if isinstance(section, RCSection) else 0.0
    return given >= own


def _of_the_weights(frame: Frame, beam: HorizontalMember) -> float:
    """Its frame's ``weights``, spread evenly over the floor's beams."""
    table = frame.table
    if not table.weights:
        return 0.0
    spans = sum(other.span for other in frame.beams.values() if other.floor == beam.floor)
    return float(table.weights[beam.floor - 1]) / spans
