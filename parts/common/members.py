"""What columns and beams have in common."""

from collections.abc import Iterator, Sequence

from ...building.members import Member
from ...building.ways_to_fail import BY_ANALYSIS, WayToFail
from ...description.sections import RCSection, SteelSection
from ...elements.remarks import Remark
from ...laws.members.sections import section_doubts
from ...materials.failures import EventKind


def distinct_sections(members: Sequence[Member]) -> dict[str, RCSection]:
    """Those of RC, by name."""
    return {m.section_name: m.section for m in members if isinstance(m.section, RCSection)}


def doubts_about_sections(members: Sequence[Member]) -> Iterator[str]:
    for name, section in distinct_sections(members).items():
        yield from section_doubts(name, section)


def steel_failures(member: Member) -> Iterator[WayToFail]:
    if isinstance(member.section, SteelSection):
        yield WayToFail(EventKind.STEEL_YIELDS, BY_ANALYSIS)
        yield WayToFail(
            Remark("steel member buckles, or its connection breaks"),
            reason=Remark("Steel beams and columns only yield, and their connections hold."),
        )
