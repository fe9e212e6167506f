"""``members.csv``"""

from collections.abc import Iterator, Mapping

from ....capacities.rc_members import beam_working
from ....capacities.terms import Strength
from ....capacities.wing_walls import has_wing_walls
from ....description.sections import RCSection, WallSection
from ....elements.members.fibres import BENDING
from ....elements.places import Place
from ....fem.analysis import Step
from ....laws.members.effective_sections import base_section_name
from ....materials.law import Floats
from ....meshing.mesh import dot
from ...mesher.build import MeshedModel
from ..damage import Severity, severity
from ..recorder import Recorder
from ..summary import EventRecord, MemberSummary
from .end_forces import EndForces, MemberInFrame
from .rows import EndPair, FirstDamage, LargestForces, MemberRow, MemberStrengths, SectionForces

_HELD = "where a stiff spandrel holds it, the forces are those of both"


class MemberTable:
    """The old members first, and then the retrofits' steel frames and braces."""

    def __init__(self, meshed: MeshedModel, recorder: Recorder, ends: EndForces) -> None:
        self._model, self._recorder, self._ends = meshed.context.model, recorder, ends
        self._steps = recorder.gravity, recorder.at_peak
        self._forces = [ends.at(step.trial) if step else {} for step in self._steps]
        self._firsts: dict[tuple[Place, Severity], EventRecord] = {}
        for event in recorder.events:
            self._firsts.setdefault((event.place.part, severity(event.kind)), event)

    def rows(self, strengths: Mapping[Place | None, Strength]) -> Iterator[MemberRow]:
        largest = {summary.name: summary for summary in self._recorder.member_summaries()}
        listed = {member.line.place: member for member in self._ends.members}
        for place in dict.fromkeys([*listed, *largest]):
            yield self._row(place, listed.get(place), largest.get(place), strengths.get(place))

    def _row(
        self,
        place: Place,
        member: MemberInFrame | None,
        largest: MemberSummary | None,
        worked: Strength | None,
    ) -> MemberRow:
        known_as = member.known_as if member else place
        yielding, failure = (
            self._firsts.get((known_as, level)) for level in (Severity.YIELDED, Severity.FAILED)
        )
        gravity, peak = (
            EndPair(*(self._at_an_end(place, member, step, forces, end) for end in (0, 1)))
            for step, forces in zip(self._steps, self._forces, strict=True)
        )
        start, end = self._ends.nodes_of(member) if member else (None, None)
        bends = largest and largest.max_end_moments_kNm
        return MemberRow(
            member=place,
            kind=member.kind if member else "steel frame" if bends else "brace",
            frame=place.frame or None,
            storey=place.storey,
            section=base_section_name(member.line.section) if member else None,
            same_as=known_as if known_as != place else None,
            start=start,
            end=end,
            length_mm=member.line.length if member else None,
            gravity=gravity,
            peak=peak,
            largest=_largest_forces(largest) if largest else LargestForces(),
            strengths=self._strengths(member, worked) if member else MemberStrengths(),
            first_yield=yielding.kind if yielding else None,
            yielding=_first_damage(yielding),
            first_failure=failure.kind if failure else None,
            failure=_first_damage(failure),
            remark=_HELD if member and member.grid and member.grid.contacts[place].stiff else None,
        )

    def _at_an_end(
        self,
        place: Place,
        member: MemberInFrame | None,
        step: Step | None,
        on_nodes: Mapping[Place, Floats],
        end: int,
    ) -> SectionForces:
        if not step:
            return SectionForces()
        axial = shear = moment = face = None
        if sections := self._ends.sections.get(member.known_as if member else place):
            batch, element = sections[-end]
            if response := step.trial.responses.get(batch):
                bending = BENDING[member.way if member else 0]
                axial, face, shear = response.stress[element, [0, bending, bending + 1]].tolist()
        elif not member:
            axial = self._recorder.members.brace_force(place, step.trial)
        if member:
            x, y, moment = ((2 * end - 1) * on_nodes[place][end]).tolist()
            shared = (axial or 0.0) * member.way  # a shared column's one axial force
            axial = dot(member.line.axis, complex(x, y)) + shared
            shear = dot(1j * member.line.axis, complex(x, y))
        in_units = zip((axial, shear, moment, face), (1e3, 1e3, 1e6, 1e6), strict=True)
        return SectionForces(*(force and force / unit for force, unit in in_units))

    def _strengths(self, member: MemberInFrame, worked: Strength | None) -> MemberStrengths:
        section = self._model.sections[member.line.section]
        if isinstance(section, RCSection) and member.kind == "beam":
            work = beam_working(self._model, section, member.line.clear, "design")
            return MemberStrengths(work["Mus"] / 1e6, work["Muh"] / 1e6, work["Qsu"] / 1e3)
        if worked and isinstance(section, RCSection | WallSection):
            is_a_plain_wall = isinstance(section, WallSection) and not has_wing_walls(section)
            shear = worked["wall shear" if is_a_plain_wall else "Qsu"]
            return MemberStrengths(worked["Mu"], worked["Mu"], shear)
        return MemberStrengths()


def _largest_forces(summary: MemberSummary) -> LargestForces:
    start, end = summary.max_end_moments_kNm or (None, None)
    axial = summary.max_compression_kN, summary.max_tension_kN
    return LargestForces(*axial, summary.max_shear_kN, start, end, summary.max_span_moment_kNm)


def _first_damage(event: EventRecord | None) -> FirstDamage:
    if not event:
        return FirstDamage()
    return FirstDamage(event.place, event.step, event.drift, event.storey_drift)
