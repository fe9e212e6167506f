"""Eurocode 8 part 3: each RC member's chord rotation and shear, at the target displacement."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ...capacities.eurocode_capacity import MemberCapacity
from ...description.sections import RCSection
from ...elements.batch import Batch
from ...elements.members.fibres import BENDING
from ...elements.places import Place
from ...materials.law import Floats
from ...meshing.members.integration_points import Span
from ...meshing.members.segments import MeshedMember
from ...simulation.mesher.build import MeshedModel
from ...simulation.results.tables.end_forces import EndForces, MemberInFrame
from ..building import BuildingUnderGravity
from ..results import MemberCheck
from .pushover import Pushover


def member_checks(
    building: BuildingUnderGravity, pushover: Pushover, step: float
) -> Iterator[MemberCheck]:
    """At a step of a pushover, or between two; none unless the assessment asks for them."""
    if not (limit_state := building.settings.checked_limit_state):
        return
    meshed = pushover.run.meshed
    model = meshed.context.model
    ends = EndForces(meshed)
    state = pushover.state_at(step)
    for member in ends.members:
        section = model.sections[member.line.section]
        is_in_penthouse = meshed.floors and (member.line.place.storey or 0) > meshed.roof
        if is_in_penthouse or not (member.chain and isinstance(section, RCSection)):
            continue
        low, high, held_ends = member.free_span()
        axial, shear = _forces(member, ends, state.section_forces, (low, high))
        rotation = _chord_rotation(meshed, member.chain, state.displacement, (low, high))
        shear_span = max(high - low, 1.0) / held_ends
        capacity = MemberCapacity(model, section, shear_span, axial, building.settings.confidence)
        rotation_capacity = capacity.rotation(limit_state)
        shear_capacity = capacity.shear(rotation)
        yield MemberCheck(
            place=member.line.place,
            rotation=rotation,
            rotation_capacity=rotation_capacity,
            shear_kN=shear / 1e3,
            shear_capacity_kN=shear_capacity / 1e3,
            utilisation=max(rotation / rotation_capacity, shear / shear_capacity),
            working=capacity.working,
        )


def worst_checks(checks: Iterable[MemberCheck]) -> list[MemberCheck]:
    """Each member's worst, the worst first."""
    worst: dict[Place, MemberCheck] = {}
    for check in sorted(checks, key=lambda check: -round(check.utilisation, 6)):
        worst.setdefault(check.place, check)
    return list(worst.values())


def section_forces_of(
    member: MemberInFrame, ends: EndForces, forces: Mapping[Batch, Floats]
) -> Floats:
    """A row for each of a member's sections."""
    sections = ends.sections[member.known_as]
    batch, _ = sections[0]
    return forces[batch][[element for _, element in sections]]


def _forces(
    member: MemberInFrame, ends: EndForces, forces: Mapping[Batch, Floats], free: Span
) -> tuple[float, float]:
    """Its compression, and its largest shear; that at its middle, if something bears on it."""
    assert member.chain
    distances = np.array(member.chain.sections)
    stress = section_forces_of(member, ends, forces)
    middle = np.abs(distances - sum(free) / 2).argmin()
    shears = np.abs(stress[:, BENDING[member.way] + 1])
    covered = member.grid.contacts[member.line.place].covered if member.grid else []
    is_borne = any(low < free[1] - 1 and high > free[0] + 1 for low, high in covered)
    within = (distances > free[0] - 1) & (distances < free[1] + 1) & (not is_borne)
    return -float(stress[middle, 0]), float(shears[within].max(initial=shears[middle]))


def _chord_rotation(
    meshed: MeshedModel, chain: MeshedMember, displacement: Floats, free: Span
) -> float:
    """The larger angle between the chord of its free length and an end of that."""
    aside = []
    turns = []
    for distance in free:
        point = chain.offset_node(chain.line.at(distance), tied=True)
        x, y, turn = displacement[meshed.structure.dofs(point.node)].tolist()
        moved = complex(x, y) + 1j * turn * meshed.mesh.arm(point)
        aside.append((moved / chain.line.axis).imag)
        turns.append(turn)
    chord = (aside[1] - aside[0]) / max(free[1] - free[0], 1.0)
    return max(abs(chord - turn) for turn in turns)
