"""The one list of doubts about a building's input, which every verb gives."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator

from ..description.assessment import Assessment
from ..description.model import Model, input_warnings
from ..description.plan import GridPoint, Plan, corners
from ..description.sections import RCSection
from ..elements.remarks import Remark, remark_on
from ..fem.errors import ModelError, few
from .building import Building
from .frame import Frame
from .part import Part

_LIGHTEST_FLOOR = 0.004  # MPa: a bare slab and its beams weigh more
_LIGHTEST_ALONG_A_FRAME = 10.0  # N/mm


def doubts_about(building: Building) -> list[str]:
    """What can be meant, but is more often a slip of the unit or the pen, or is out of range."""
    model = building.as_typed
    doubts = [*input_warnings(model), *building.warnings]
    doubts += (remark_on(fault.key, fault.message) for fault in building.unbuildable)
    doubts += _of_the_tables(model)
    if model.assessment:
        doubts += _of_the_demand(model.assessment)
    if building.plan:
        doubts += _unsupported(building.plan)
    doubts += _light_floors(building)
    for frame in building.frames:
        doubts += _of_a_frames_weights(frame)
    doubts += _of_the_parts(building)
    return list(dict.fromkeys(doubts))


def _of_the_parts(building: Building) -> Iterator[str]:
    by_kind = defaultdict[type[Part], list[Part]](list)
    for part in building.parts:
        by_kind[type(part)].append(part)
        with contextlib.suppress(ModelError):  # the verbs that need what it lacks refuse it
            yield from part.doubts()
    for kind, parts in by_kind.items():
        yield from kind.common_doubts(parts)


def _of_the_tables(model: Model) -> Iterator[str]:
    for name, section in model.sections.items():
        hoops = section.hoops if isinstance(section, RCSection) and section.depth >= 400 else None
        if hoops and hoops.spacing <= 30:
            yield Remark(
                "sections.{name}: its hoops are only {spacing:g} mm apart. Is that in cm?",
                name=name,
                spacing=hoops.spacing,
            )
    for name, frame in model.frames.items():
        if model.building and model.building.floor_loads and frame.beam_loads:
            yield Remark(
                "frames.{name}.beam_loads add to building.floor_loads; count no weight twice.",
                name=name,
            )
    for number, extra in enumerate(model.building.weights if model.building else (), 1):
        if extra.weight < 1000:
            yield Remark(
                "building.weights[{number}]: it weighs only {weight:g} N.",
                number=number,
                weight=extra.weight,
            )
        if 0 < max(map(abs, extra.at)) < 100:
            yield Remark(
                "building.weights[{number}]: it stands at {at} mm. Is that in m?",
                number=number,
                at=list(extra.at),
            )


def _of_the_demand(settings: Assessment) -> Iterator[str]:
    if not (spectrum := settings.spectrum):
        return
    if spectrum.is_perhaps_in_gal:
        value = spectrum.ag or min(spectrum.accelerations or [])
        yield Remark(
            "assessment.spectrum: the bare {value:g} is taken as mm/s², which is only "
            '{value_2:g} gal. Write "{value:g} gal" or "{value:g} mm/s2".',
            value=value,
            value_2=value / 10,
        )
    if spectrum.zone_index not in (None, settings.zone):
        yield Remark(
            "assessment: Z = {z:g} counts only in Iso; the spectrum has {zone:g}.",
            z=settings.Z,
            zone=spectrum.zone_index,
        )


def _light_floors(building: Building) -> Iterator[str]:
    for floor in building.floors:
        if (by_area := building.gravity.weight_on(floor.number) / floor.area) < _LIGHTEST_FLOOR:
            yield Remark(
                "building: floor {floor} weighs only {by_area:.2g} kN/m2. Members weigh "
                "nothing, so floor_loads must include them.",
                floor=floor.number,
                by_area=1e3 * by_area,
            )


def _of_a_frames_weights(frame: Frame) -> Iterator[str]:
    length = frame.stations[-1] - frame.stations[0]
    for floor, weight in enumerate(frame.table.weights or [], 1):
        if 0 < weight < _LIGHTEST_ALONG_A_FRAME * max(length, 1000.0):
            yield Remark(
                "frames.{name}.weights: {weight:g} N is very light for a floor; bare numbers "
                'are N, or write the unit, as in "1500 kN".',
                name=frame.name,
                weight=weight,
            )
        if weight and not frame.lines_on(floor):
            yield Remark(
                "frames.{name}.weights: the line has no floor {floor}, so that weight is left out.",
                name=frame.name,
                floor=floor,
            )
    for floor, load in enumerate(frame.table.beam_loads or [], 1):
        if load and not any(beam.floor == floor for beam in frame.beams.values()):
            yield Remark(
                "frames.{name}.beam_loads: floor {floor} has no beam, so its {load:g} "
                "kN/m, {load_2:,.0f} kN over the frame's length, is left out.",
                name=frame.name,
                floor=floor,
                load=float(load),
                load_2=float(load) * length / 1e3,
            )


def _unsupported(plan: Plan) -> Iterator[str]:
    """What hangs on cantilevers, and what is left out with its load."""
    if plan.overhangs:
        tips = (
            Remark("{point} on floor {n}", point=plan.name_of(tip), n=floor)
            for floor, tip in plan.overhangs
        )
        yield Remark(
            "building: no column stands under {tips}, so cantilevers carry the floor there. "
            "If there is no floor, say so in omit.",
            tips=few(tips),
        )
    if plan.dropped_beams:
        yield _dropped_beams(plan)
    if plan.dropped_panels:
        yield _dropped_panels(plan)


def _dropped_beams(plan: Plan) -> Remark:
    beams, load = [], 0.0
    for floor, (start, end) in plan.dropped_beams:
        line = next(n for n in plan.lines.values() if n.edge(start[n.across]) == (start, end))
        beams.append(_between(plan, start, end, floor))
        if beam_loads := plan.frames[line.name].beam_loads:
            load += float(beam_loads[floor - 1]) * abs(plan.position(end) - plan.position(start))
    with_load = Remark(", with {load:,.0f} kN of beam_loads", load=load / 1e3) if load else ""
    return Remark(
        "building: these beams lack a support, and are left out{with_load}: {beams}.",
        with_load=with_load,
        beams=few(beams),
    )


def _dropped_panels(plan: Plan) -> Remark:
    panels, load = [], 0.0
    for floor, panel in plan.dropped_panels:
        first, *_, last = corners(panel)
        panels.append(_between(plan, first, last, floor))
        if floor_loads := plan.building.floor_loads:
            size = plan.position(last) - plan.position(first)
            load += float(floor_loads[floor - 1]) * size.real * size.imag
    return Remark(
        "building: nothing holds up the floor from {panels}, so {load:,.0f} kN is left "
        "out. Say so in omit; or, for long cantilevers, list each of their beams.",
        panels=few(panels),
        load=load / 1e3,
    )


def _between(plan: Plan, first: GridPoint, last: GridPoint, floor: int) -> Remark:
    return Remark("{a} to {b} on floor {n}", a=plan.name_of(first), b=plan.name_of(last), n=floor)
