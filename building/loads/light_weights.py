"""Weights that are too light to be meant, as when kN are typed as bare numbers."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...description.model import Model
from ...elements.remarks import Obstacle, Remark
from ..amounts import of_a_member
from ..building import Building
from ..frame import Frame
from ..members import Member

_LIGHTEST_FLOOR = 0.004  # MPa: a bare slab and its beams weigh more
_LIGHTEST_ALONG_A_FRAME = 10.0  # N/mm
_LIGHTEST_EXTRA = 1000.0  # N
_LEAST_SHARE = 0.25
"""Of what the members alone weigh. Below it lie weights in kN or in tonnes, and no real floor."""
_LEAST_SHARE_OF_AN_ENTRY = 0.02
"""The same for one frame's weight, which may be only a parapet on top of the floor's."""


def light_weights(building: Building) -> Iterator[Remark]:
    """A test frame that jacks load has no weights at all, and is not doubted."""
    if building.model.weights:
        yield from _of_the_whole(building)
    else:
        yield from _of_the_floors(building)
    for frame in building.frames:
        yield from _of_a_frame(building, frame)
    yield from _of_the_extras(building.as_typed)


def _of_the_whole(building: Building) -> Iterator[Remark]:
    """Weights on nodes need not lie on floors."""
    model = building.model
    given = sum(model.weights.values())
    given += building.gravity.weight_above(1) if building.frames else 0.0
    members = sum(_members_weight(building.frames, floor) for floor in building.storeys)
    members += sum(_named_members_weights(model))
    if 0 < given < _LEAST_SHARE * members:
        yield Obstacle(
            "It weighs only {kN:.3g} kN, where its members alone weigh {members:,.0f} kN. Bare "
            'weights are N; or write the unit, as in "1500 kN".',
            kN=given / 1e3,
            members=members / 1e3,
        )


def _of_the_floors(building: Building) -> Iterator[Remark]:
    for floor in building.storeys:
        if _is_too_light(building, floor):
            yield Obstacle(
                "Floor {floor} weighs only {kN:.3g} kN, where its columns and beams alone weigh "
                '{members:,.0f} kN. Bare weights are N; or write the unit, as in "1500 kN".',
                floor=floor,
                kN=building.gravity.weight_on(floor) / 1e3,
                members=_members_weight(building.frames, floor) / 1e3,
            )
    for slab in building.floors:
        if (by_area := building.gravity.weight_on(slab.number) / slab.area) < _LIGHTEST_FLOOR:
            yield Remark(
                "building: floor {floor} weighs only {by_area:.2g} kN/m2. Members weigh "
                "nothing, so floor_loads must include them.",
                floor=slab.number,
                by_area=1e3 * by_area,
            )


def _is_too_light(building: Building, floor: int) -> bool:
    given = building.gravity.weight_on(floor)
    if not (given or building.floors):
        return False
    return given < _LEAST_SHARE * _members_weight(building.frames, floor)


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
        is_a_slip = weight < _LEAST_SHARE_OF_AN_ENTRY * _members_weight([frame], floor)
        is_hidden_by_others = not _is_too_light(building, floor)
        yield Obstacle.of(doubt) if is_a_slip and is_hidden_by_others else doubt


def _of_the_extras(model: Model) -> Iterator[Remark]:
    for number, extra in enumerate(model.building.weights if model.building else (), 1):
        if 0 < extra.weight < _LIGHTEST_EXTRA:
            yield Obstacle(
                "building.weights[{number}]: it weighs only {weight:g} N.",
                number=number,
                weight=extra.weight,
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
