"""The account of a building's ways to fail: those that no check covered, and why."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..building.building import Building
from ..building.ways_to_fail import WayToFail, given_node_by_node
from ..description.standards.standard import SCREENING, check_names
from ..elements.places import Place
from ..elements.remarks import Remark
from .results import Unchecked

_NO_FORMULA = Remark("No hand formula applies, so the screening cannot check it.")
_NOT_MODELLED = Remark("The program does not model it.")


@dataclass(frozen=True)
class Coverage:
    """How far one check reached."""

    counts: bool
    stopped_by: Remark | None = None
    """Why it could not be finished."""
    without_formula: Collection[Place] = ()
    left_out: Mapping[str, Remark] = field(default_factory=dict)
    """The modes that are tolerated or switched off in it, each with the reason."""


class _Gap(NamedTuple):
    reason: Remark
    blocks: bool = False


def unchecked_in(building: Building, coverages: Mapping[str, Coverage]) -> list[Unchecked]:
    """``coverages`` has each check that was made, by name. What blocks a pass comes first."""
    places: dict[tuple[str, _Gap], dict[Place, None]] = {}
    for place, way, lacks_formula in _ways(building, coverages.get(SCREENING)):
        if gap := _gap(way, coverages, lacks_formula=lacks_formula):
            places.setdefault((way.mode, gap), {})[place] = None
    listed = [
        Unchecked(mode=Remark.of(mode), places=list(where), reason=gap.reason, blocks=gap.blocks)
        for (mode, gap), where in places.items()
    ]
    return sorted(listed, key=lambda entry: not entry.blocks)


def _ways(
    building: Building, screening: Coverage | None
) -> Iterator[tuple[Place, WayToFail, bool]]:
    """Each with its place, and whether a screening that counts lacked a formula for it."""
    without_formula = set(screening.without_formula if screening and screening.counts else ())
    parts = [(part.place, part.counts_with, list(part.ways_to_fail())) for part in building.parts]
    parts += [(place, place, ways) for place, ways in given_node_by_node(building.model)]
    for place, counts_with, ways in parts:
        modelled = [way for way in ways if way.seen_by]
        for way in ways:
            yield place, way, counts_with in without_formula and way in (modelled or ways)


def _gap(way: WayToFail, coverages: Mapping[str, Coverage], *, lacks_formula: bool) -> _Gap | None:
    """None if a check that counts has seen it."""
    gaps = [_Gap(_NO_FORMULA, blocks=True)] if lacks_formula else []
    made = [name for name in coverages if name in way.seen_by]
    for name in made:
        coverage = coverages[name]
        if not coverage.counts or (lacks_formula and name == SCREENING):
            continue
        if way.mode in coverage.left_out:
            gaps.append(_Gap(coverage.left_out[way.mode]))
        elif coverage.stopped_by:
            gaps.append(_Gap(coverage.stopped_by, blocks=True))
        else:
            return None
    if gaps:
        return max(gaps, key=lambda gap: gap.blocks)
    if not way.seen_by:
        return _Gap(Remark.of(way.reason or _NOT_MODELLED))
    return _Gap(_set_aside(way, made))


def _set_aside(way: WayToFail, made: list[str]) -> Remark:
    if made:
        why = Remark(
            "Seen only by a check that does not count: {checks}.", checks=check_names(made)
        )
    else:
        checks = check_names(sorted(way.seen_by))
        why = Remark("Seen only by a check that was not made: {checks}.", checks=checks)
    return (
        Remark("{first} {second}", first=why, second=Remark.of(way.reason)) if way.reason else why
    )
