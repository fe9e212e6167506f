"""The ways in which a part can fail, and the checks that see each."""

from collections.abc import Iterator
from typing import NamedTuple

from ..description.model import Model
from ..description.nodes import InterfaceTable, Member
from ..description.sections import ElasticSection, RCSection, Section, SteelSection, WallSection
from ..description.standards.standard import MEMBERS, PUSHOVER, SCREENING, TIME_HISTORIES
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.joints import is_rigid
from ..materials.failures import EventKind

BY_ANALYSIS = frozenset({PUSHOVER, TIME_HISTORIES})
BY_ANALYSIS_AND_MEMBER_CHECKS = BY_ANALYSIS | {MEMBERS}
BY_HAND_AND_ANALYSIS = BY_ANALYSIS | {SCREENING}
BY_EVERY_CHECK = BY_ANALYSIS | {SCREENING, MEMBERS}


class WayToFail(NamedTuple):
    """``mode`` is an `EventKind` where the analysis reports it."""

    mode: str
    seen_by: frozenset[str] = frozenset()
    """The names of those checks. Empty if the program does not model it."""
    reason: str = ""
    """Why the other checks do not see it."""


CONNECTION_BREAKS = WayToFail(
    Remark("gusset or weld breaks"),
    reason=Remark("Gussets and welds are taken to hold; design them for the braces' strength."),
)
RIGID_JOINT_BREAKS = WayToFail(
    Remark("rigid joint breaks"), reason=Remark("A rigid joint never slips, opens or fails.")
)
_ELASTIC_MEMBER_FAILS = WayToFail(
    Remark("elastic member fails"), reason=Remark("An elastic section never yields or fails.")
)


def of_steel_or_elastic(section: Section) -> Iterator[WayToFail]:
    """Those of a beam or a column with such a section; none with any other."""
    if isinstance(section, ElasticSection):
        yield _ELASTIC_MEMBER_FAILS
    elif isinstance(section, SteelSection):
        yield WayToFail(EventKind.STEEL_YIELDS, BY_ANALYSIS)
        yield WayToFail(
            Remark("steel member buckles, or its connection breaks"),
            reason=Remark("Steel beams and columns only yield, and their connections hold."),
        )


def given_node_by_node(model: Model) -> Iterator[tuple[Place, list[WayToFail]]]:
    """Those of the members, panels and joints that are no frame's parts."""
    for name, member in model.members.items():
        yield Place.named(name), list(_of_a_member(model, member))
    for name in model.panels:
        yield Place.named(name), [WayToFail(EventKind.WALL_CRUSHES, BY_ANALYSIS)]
    for name, interface in model.interfaces.items():
        yield Place.named(name), list(_of_an_interface(model, interface))


def _of_a_member(model: Model, member: Member) -> Iterator[WayToFail]:
    section = model.sections[member.section]
    if member.type == "brace" and isinstance(section, SteelSection):
        yield WayToFail(EventKind.BRACE_BUCKLES, BY_ANALYSIS)
        yield WayToFail(EventKind.BRACE_TEARS, BY_ANALYSIS)
        yield CONNECTION_BREAKS
    elif isinstance(section, RCSection):
        yield WayToFail(EventKind.SHEAR_FAILURE, BY_ANALYSIS_AND_MEMBER_CHECKS)
        if section.lap:
            yield WayToFail(EventKind.LAP_SPLITS, BY_ANALYSIS_AND_MEMBER_CHECKS)
        if _is_upright(model, member):
            yield WayToFail(EventKind.CONCRETE_CRUSHES, BY_ANALYSIS_AND_MEMBER_CHECKS)
            yield WayToFail(EventKind.AXIAL_FAILURE, BY_ANALYSIS)
            if _meets_a_beam(model, member):
                yield WayToFail(EventKind.BEAM_COLUMN_JOINT_FAILS, BY_ANALYSIS)
    elif isinstance(section, WallSection):
        yield WayToFail(EventKind.WALL_CRUSHES, BY_ANALYSIS)
    else:
        yield from of_steel_or_elastic(section)


def _of_an_interface(model: Model, interface: InterfaceTable) -> Iterator[WayToFail]:
    if is_rigid(model, interface.joint):
        yield RIGID_JOINT_BREAKS
        return
    yield WayToFail(EventKind.JOINT_SLIDES, BY_ANALYSIS)
    if model.joints[interface.joint].anchors:
        yield WayToFail(EventKind.ANCHOR_PULLS_OUT, BY_ANALYSIS)


def _is_upright(model: Model, member: Member) -> bool:
    """One that ends on a frame's node is taken to be, since a column has more ways to fail."""
    points = [complex(*model.nodes[name]) for name in member.nodes if name in model.nodes]
    if len(points) < 2:
        return True
    chord = points[-1] - points[0]
    return abs(chord.imag) > abs(chord.real)


def _meets_a_beam(model: Model, column: Member) -> bool:
    met = (other for other in model.members.values() if {*other.nodes} & {*column.nodes})
    return any(other.type == "beam" and not _is_upright(model, other) for other in met)
