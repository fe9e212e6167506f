"""The one list of doubts about a building's input, which every verb gives."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..capacities.capacity import Capacity
from ..description.model import Model, input_warnings
from ..description.plan import GridPoint, Plan, corners
from ..description.sections import RCSection
from ..elements.remarks import ON_A_SUBJECT, Obstacle, Qualification, Remark, remark_on
from ..fem.errors import ModelError, few
from .building import Building
from .calculation import HandCalculation
from .frame import Frame
from .loads.demand_doubts import doubts_about_the_demand, doubts_about_the_index
from .loads.footings import footing_doubts
from .loads.light_weights import light_weights
from .part import Part

_MOST_NAMED = 3
_LARGEST_PENTHOUSE = 1 / 8
"""Of the building area. Recalled from the Building Standard Law's enforcement order, article 2."""


def doubts_about(building: Building) -> list[str]:
    """What can be meant, but is more often a slip of the unit or the pen, or is out of range."""
    doubts = [*_of_the_structure(building), *doubts_about_the_demand(building.as_typed)]
    return list(dict.fromkeys(doubts))


def qualifications_of(building: Building, hand: HandCalculation | None) -> list[Remark]:
    """The doubts that stand beside any verdict on it, with those of its parts' capacities.

    What is said of several places is said once, and the obstacles come first.
    """
    doubts = list(_of_the_structure(building))
    if hand:
        for frame in building.frames:
            doubts += _of_the_capacities(hand.capacities(frame))
    grave = [doubt for doubt in doubts if isinstance(doubt, Qualification)]
    return sorted(_gathered(grave), key=lambda doubt: not isinstance(doubt, Obstacle))


def _of_the_structure(building: Building) -> Iterator[str]:
    model = building.as_typed
    yield from input_warnings(model)
    yield from building.warnings
    yield from (remark_on(fault.key, fault.message) for fault in building.unbuildable)
    yield from _of_the_tables(model)
    if building.plan:
        yield from _unsupported(building.plan)
    yield from light_weights(building)
    yield from doubts_about_the_index(model)
    yield from _large_penthouse(building)
    yield from footing_doubts(building)
    for frame in building.frames:
        yield from _weights_left_out(frame)
        yield from _low_storeys(frame)
    yield from _of_the_parts(building)


def _of_the_capacities(capacities: Iterable[Capacity]) -> Iterator[str]:
    for capacity in capacities:
        for text in capacity.warnings:
            has_its_subject = isinstance(text, Remark) and text.sentence == ON_A_SUBJECT
            yield text if has_its_subject else remark_on(capacity.place, text)


def _gathered(doubts: Sequence[Remark]) -> Iterator[Remark]:
    subjects: dict[Remark, list[object]] = {}
    for doubt in doubts:
        if doubt.sentence == ON_A_SUBJECT:
            text = type(doubt).of(doubt.values["text"])
            subjects.setdefault(text, []).append(doubt.values["subject"])
        else:
            subjects.setdefault(doubt, [])
    for text, named in subjects.items():
        is_said_as_it_is = not named or text in doubts
        yield text if is_said_as_it_is else remark_on(few(named, _MOST_NAMED), text)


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
        if 0 < max(map(abs, extra.at)) < 100:
            yield Remark(
                "building.weights[{number}]: it stands at {at} mm. Is that in m?",
                number=number,
                at=list(extra.at),
            )


def _large_penthouse(building: Building) -> Iterator[Remark]:
    areas = [floor.area for floor in building.floors]
    share = max(areas[building.roof :], default=0.0) / max(areas, default=1.0)
    if round(share, 6) > _LARGEST_PENTHOUSE:
        yield Qualification(
            "building.penthouse: it covers {share:.0%} of the plan, and is left out of this "
            "verdict. Over 1/8, it is a storey like any other.",
            share=share,
        )


def _low_storeys(frame: Frame) -> Iterator[Remark]:
    for storey in frame.storeys:
        depths = (beam.depth for beam in frame.beams.values() if beam.floor == storey)
        if frame.height(storey) < max(depths, default=0.0):
            yield Obstacle(
                "Storey {storey} is only {height:g} mm high, which is less than the depth of its "
                "beams. Is that in cm?",
                storey=storey,
                height=frame.height(storey),
            )


def _weights_left_out(frame: Frame) -> Iterator[str]:
    length = frame.stations[-1] - frame.stations[0]
    for floor, weight in enumerate(frame.table.weights or [], 1):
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
