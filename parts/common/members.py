"""What columns and beams have in common."""

import math
from collections.abc import Iterator, Sequence

from ...building.members import Member
from ...building.part import Part
from ...building.ways_to_fail import WayToFail, of_steel_or_elastic
from ...capacities.arakawa import weak_concrete_doubts
from ...description.model import concrete_of
from ...description.sections import RCSection, WallSection
from ...elements.members.shapes import bar_diameter
from ...elements.remarks import Obstacle
from ...fem.errors import few
from ...laws.members.sections import section_doubts

_MOST_WALL_OVER_MEMBER = 2.0
"""Assumed: a wall's thickness over the width of the widest member round it."""


def distinct_sections(members: Sequence[Member]) -> dict[str, RCSection]:
    """Those of RC, by name."""
    return {m.section_name: m.section for m in members if isinstance(m.section, RCSection)}


def doubts_about_sections(members: Sequence[Member]) -> Iterator[str]:
    for name, section in distinct_sections(members).items():
        yield from section_doubts(name, section)
    for member in {member.section_name: member for member in members}.values():
        model, as_built = member.frame.model, member.as_built
        for name in _concretes_of(member):
            yield from weak_concrete_doubts(concrete_of(model, name).fc)
        if isinstance(as_built, RCSection):
            yield from _misfits(f"sections.{member.label}", as_built)
    if crowded := [member for member in members if member.clear <= 0]:
        yield Obstacle(
            "{key}: the members at their two ends leave no length to {places}.",
            key=crowded[0].key,
            places=few(member.place for member in crowded),
        )


def too_thick(part: Part, thickness: float) -> Iterator[str]:
    """Of a wall in a bay."""
    widest = max((member.width for member in part.frame.around(*part.at).values()), default=0.0)
    if thickness > _MOST_WALL_OVER_MEMBER * widest > 0:
        yield Obstacle(
            "{key}.thickness: {thickness:g} mm cannot stand in members {width:g} mm wide.",
            key=part.key,
            thickness=thickness,
            width=widest,
        )


def _concretes_of(member: Member) -> Iterator[str]:
    """With its slab's; and the old one inside a jacket."""
    as_built, flange = member.as_built, getattr(member.section, "flange", None)
    pieces = as_built.parts if isinstance(as_built, WallSection) else [as_built]
    yield from filter(None, (getattr(piece, "concrete", None) for piece in (*pieces, flange)))


def _misfits(key: str, section: RCSection) -> Iterator[str]:
    """What each row of bars allows by itself, but not with the others and the hoops."""
    hoops = section.hoops
    hoop = bar_diameter(hoops.size) if hoops else 0.0
    if (
        hoops
        and max(hoops.legs / section.width, (hoops.legs_across or 0) / section.depth) * hoop > 1
    ):
        yield Obstacle("{key}.hoops: their legs do not fit in the section.", key=key)
    for name, rows in (("bars", section.bars), ("middle_bars", section.middle_bars or [])):
        for row in rows:
            radius = bar_diameter(row.size) / 2
            abreast = (other for other in rows if abs(other.at - row.at) < radius)
            taken = sum(other.count * bar_diameter(other.size) for other in abreast)
            room = math.pi * (section.depth - 2 * row.at) if section.diameter else section.width
            if taken > room - 2 * hoop or min(row.at, section.depth - row.at) < radius + hoop:
                yield Obstacle(
                    "{key}: the bars at {at:g} mm do not fit inside the hoops.",
                    key=f"{key}.{name}",
                    at=row.at,
                )


def steel_failures(member: Member) -> Iterator[WayToFail]:
    return of_steel_or_elastic(member.section)
