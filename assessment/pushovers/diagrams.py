"""What a pushed building's diagrams show: its forces, and its damage in order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...elements.batch import Batch
from ...elements.members.fibres import BENDING
from ...elements.members.segments import Segments
from ...elements.places import Place
from ...materials.failures import Severity, severity
from ...materials.law import Floats
from ...meshing.mesh import Point
from ...simulation.mesher.build import MeshedModel
from ...simulation.results.summary import EventRecord
from ...simulation.results.tables.end_forces import EndForces, MemberInFrame
from .cases import PushedCase

_ALONG = {"foot": 0.16, "left end": 0.14, "middle": 0.5, "head": 0.84, "right end": 0.86}


class MemberForces(NamedTuple):
    ends: tuple[Point, Point]
    sections: Floats
    """The distance along it, the moment in kNm and the shear in kN of each."""
    faces: tuple[float, float]
    """The distances along it of the faces of the members or the spandrels that hold it."""


class Damage(NamedTuple):
    """The first yield or failure at an end or the middle of a member, or in another part."""

    number: int
    """What happens in one step shares it."""
    place: Place
    event: EventRecord
    failed: bool


@dataclass(frozen=True)
class FrameDiagram:
    members: list[MemberForces] = field(default_factory=list)
    marks: list[tuple[Point, Damage]] = field(default_factory=list)


class Diagrams(NamedTuple):
    frames: dict[str, FrameDiagram]
    """Those along the pushover, at the demand."""
    order: list[Damage]


def diagrams_of(pushed: PushedCase) -> Diagrams:
    run = pushed.pushover.run
    across = pushed.case.axis == "y"
    ends = EndForces(run.meshed)
    forces = pushed.pushover.state_at(pushed.shown_step).section_forces
    frames: defaultdict[str, FrameDiagram] = defaultdict(FrameDiagram)
    points: defaultdict[Place, list[tuple[str, Point]]] = defaultdict(list)
    for member in ends.members:
        if member.grid and member.grid.plane.across != across:
            continue
        frame = member.grid.name if member.grid else ""
        line = member.line
        member_forces = MemberForces(
            ends=(line.start.at, line.end.at),
            sections=_sections(member, ends, forces),
            faces=member.free_span(),
        )
        frames[frame].members.append(member_forces)
        if member.chain:
            for region, share in _ALONG.items():
                points[member.known_as.at(region)].append((frame, line.at(share * line.length)))
    for part, (frame, centre) in _centres(run.meshed).items():
        if frame in frames:
            points[part].append((frame, centre))

    order = _damage_in_order(run.recorder.events)
    for damage in {damage.place: damage for damage in order}.values():  # a failure hides a yield
        for frame, point in points.get(damage.place, ()):
            frames[frame].marks.append((point, damage))
    return Diagrams(frames=dict(frames), order=order)


def _sections(member: MemberInFrame, ends: EndForces, forces: Mapping[Batch, Floats]) -> Floats:
    listed = ends.sections.get(member.known_as, [])
    if not member.chain or not listed or listed[0][0] not in forces:
        return np.zeros((0, 3))
    sections = ends.sections[member.known_as]
    batch, _ = sections[0]
    stress = forces[batch][[element for _, element in sections]]
    bending = BENDING[member.way]
    moments = stress[:, bending] / 1e6
    shears = stress[:, bending + 1] / 1e3
    return np.column_stack([member.chain.sections, moments, shears])


def _centres(meshed: MeshedModel) -> dict[Place, tuple[str, Point]]:
    """The frame and the middle of each wall, joint and brace."""
    corners: defaultdict[tuple[Place, str], list[Point]] = defaultdict(list)
    for cell in meshed.mesh.cells:
        if cell.pool and not isinstance(meshed.batches[cell.pool], Segments):
            part = cell.pool.places[cell.element].part
            corners[part, cell.plane.name] += (corner.at for corner in cell.corners)
    return {part: (frame, complex(np.mean(points))) for (part, frame), points in corners.items()}


def _damage_in_order(events: Iterable[EventRecord]) -> list[Damage]:
    numbers: dict[int, int] = {}
    firsts: dict[tuple[Place, Severity], Damage] = {}
    for event in events:
        part = event.place.part
        region = event.place.region
        level = severity(event.kind)
        place = part.at(region) if region in _ALONG else part
        if level and firsts.keys().isdisjoint([(place, level), (place, Severity.FAILED)]):
            number = numbers.setdefault(event.step, len(numbers) + 1)
            firsts[place, level] = Damage(
                number=number, place=place, event=event, failed=level is Severity.FAILED
            )
    return list(firsts.values())
