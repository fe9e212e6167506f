"""Weights that are too light to be meant, as when kN are typed as bare numbers."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...description.model import Model
from ...elements.remarks import Obstacle, Qualification, Remark
from ..amounts import of_a_member
from ..building import Building
from ..frame import Frame
from ..members import Member, VerticalMember

_LIGHTEST_FLOOR = 0.004  # MPa: a bare slab and its beams weigh more
_LIGHTEST_ALONG_A_FRAME = 10.0  # N/mm
_LIGHTEST_EXTRA = 1000.0  # N
_LIGHTEST_BEAM_LOAD = 0.25  # N/mm: a handrail weighs more, and any floor's kN/m as N/m less
_LIGHTEST_FLOOR_LOAD = 5e-5  # MPa: the same for a sheet roof, and for kN/m² as N/m²
_LEAST_SHARE_ON_NODES = 0.5
"""Of what the members alone weigh, since the other half may rest on the supports."""
_SHARE_WITH_A_SLAB = 1.25
"""A frame that carries any slab weighs more than this, over its members alone."""
_SHARE_OF_IDEAL_MEMBERS = 0.25
"""An elastic section is often made huge to be rigid, so only this much of the weight is sure."""
_KGF = 9.8  # N
_TELLING_SHARE = 0.5
"""Of a floor. An entry that would add this much if it were in kgf stands beside the verdict."""
_LEAST_SHARE_OF_AN_ENTRY = 0.02
"""Of its members, for one frame's weight, which may be only a parapet on top of the floor's."""


def light_weights(building: Building) -> Iterator[Remark]:
    """A test frame that jacks load has no weights at all, and is not doubted."""
    if building.model.weights:
        yield from _of_the_whole(building)
    else:
        yield from _of_the_floors(building)
    for frame in building.frames:
        yield from _of_a_frame(building, frame)
    yield from _of_the_spread_loads(building)
    yield from _of_the_extras(building.as_typed)


def _of_the_whole(building: Building) -> Iterator[Remark]:
    """Weights on nodes need not lie on floors."""
    model = building.model
    given = sum(model.weights.values())
    given += building.gravity.weight_above(1) if building.frames else 0.0
    members = sum(_members_weight(building.frames, floor) for floor in building.storeys)
    members += sum(_named_members_weights(model))
    sure = _sure_share(model)
    if 0 < given < sure * members:
        kind = Obstacle if given < min(sure, _LEAST_SHARE_ON_NODES) * members else Qualification
        yield kind(
            "It weighs only {kN:.3g} kN, where its members alone weigh {members:,.0f} kN. Bare "
            'weights are N; or write the unit, as in "1500 kN".',
            kN=given / 1e3,
            members=members / 1e3,
        )


def _of_the_floors(building: Building) -> Iterator[Remark]:
    # A laboratory's frame may well carry only itself.
    is_an_assessed_frame = (
        building.as_typed.assessment and not building.floors and _sure_share(building.model) == 1
    )
    for floor in building.storeys:
        given, members = building.gravity.weight_on(floor), _members_at(building, floor)
        if _is_too_light(building, floor):
            yield Obstacle(
                "Floor {floor} weighs only {kN:.3g} kN, where its columns and beams alone weigh "
                '{members:,.0f} kN. Bare weights are N; or write the unit, as in "1500 kN".',
                floor=floor,
                kN=given / 1e3,
                members=members / 1e3,
            )
        elif is_an_assessed_frame and 0 < given < _SHARE_WITH_A_SLAB * members:
            yield Qualification(
                "Floor {floor} weighs {kN:.3g} kN, of which its columns and beams are "
                "{members:,.0f} kN. That leaves little for a slab; check the unit.",
                floor=floor,
                kN=given / 1e3,
                members=members / 1e3,
            )
    for slab in building.floors:
        if (by_area := building.gravity.weight_on(slab.number) / slab.area) < _LIGHTEST_FLOOR:
            kind = Remark if _is_too_light(building, slab.number) else Qualification
            yield kind(
                "building: floor {floor} weighs only {by_area:.2g} kN/m2. Members weigh "
                "nothing, so floor_loads must include them.",
                floor=slab.number,
                by_area=1e3 * by_area,
            )


def _is_too_light(building: Building, floor: int) -> bool:
    given = building.gravity.weight_on(floor)
    if not (given or building.floors):
        return False
    return given < _sure_share(building.model) * _members_at(building, floor)


def _sure_share(model: Model) -> float:
    is_idealised = any(section.type == "elastic" for section in model.sections.values())
    return _SHARE_OF_IDEAL_MEMBERS if is_idealised else 1.0


def _of_a_frame(building: Building, frame: Frame) -> Iterator[Remark]:
    length = frame.stations[-1] - frame.stations[0]
    for floor, weight in enumerate(frame.table.weights or [], 1):
        if not 0 < weight < _LIGHTEST_ALONG_A_FRAME * max(length, 1000.0):
            continue
        doubt = Remark(
            "frames.{name}.weights: {weight:g} N is very light for a floor; bare numbers "
            'are N, or write the unit, as in "1500 kN".',
            name=frame.name,
            weight=weight,
        )
        if _is_too_light(building, floor):  # which is an obstacle already
            yield doubt
        elif weight < _LEAST_SHARE_OF_AN_ENTRY * _members_weight([frame], floor):
            yield Obstacle.of(doubt)
        else:
            on_the_floor = building.gravity.weight_on(floor)
            is_telling = weight < on_the_floor < (_KGF - 1) * weight / _TELLING_SHARE
            yield Qualification.of(doubt) if is_telling else doubt


def _of_the_spread_loads(building: Building) -> Iterator[Remark]:
    """Those a thousand times too small, on a floor whose other weights hide that."""
    model = building.as_typed
    for name, frame in model.frames.items():
        for floor, load in enumerate(map(float, frame.beam_loads or []), 1):
            if 0 < load < _LIGHTEST_BEAM_LOAD and not _is_too_light(building, floor):
                yield Obstacle(
                    "frames.{name}.beam_loads: floor {floor} has only {load:.2g} kN/m; check the "
                    "unit.",
                    name=name,
                    floor=floor,
                    load=load,
                )
    by_area = model.building.floor_loads if model.building else None
    for floor, load in enumerate(map(float, by_area or []), 1):
        if 0 < load < _LIGHTEST_FLOOR_LOAD and not _is_too_light(building, floor):
            yield Obstacle(
                "building.floor_loads: floor {floor} has only {load:.2g} kN/m2; check the unit.",
                floor=floor,
                load=1e3 * load,
            )


def _of_the_extras(model: Model) -> Iterator[Remark]:
    for number, extra in enumerate(model.building.weights if model.building else (), 1):
        if 0 < extra.weight < _LIGHTEST_EXTRA:
            yield Obstacle(
                "building.weights[{number}]: it weighs only {weight:g} N.",
                number=number,
                weight=extra.weight,
            )


def _members_at(building: Building, floor: int) -> float:
    """The least that a floor can weigh: its beams, and half of the columns under and over it."""
    parts = (part for frame in building.frames for part in frame.parts)
    members = [member for member in Member.among(parts) if not member.same_as]
    return sum(
        member.weight / 2 * (member.storey in (floor, floor + 1))
        if isinstance(member, VerticalMember)
        else member.weight * (member.storey == floor)
        for member in members
    )


def _members_weight(frames: Iterable[Frame], floor: int) -> float:
    """Of a floor's beams, and of the columns under it."""
    members = Member.among(part for frame in frames for part in frame.parts)
    return sum(part.weight for part in members if part.storey == floor and not part.same_as)


def _named_members_weights(model: Model) -> Iterator[float]:
    for member in model.members.values():
        points = [model.nodes[name] for name in member.nodes if name in model.nodes]
        length = sum(math.dist(start, end) for start, end in pairwise(points))
        yield of_a_member(model.sections[member.section], length).weight
