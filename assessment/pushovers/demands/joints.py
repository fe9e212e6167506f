"""The beam-column joints that are checked, and the shear in each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ....capacities.eurocode.joints import CheckedJoint
from ....description.model import Model, concrete_of, steel_of
from ....description.sections import RCSection
from ....elements.places import Place
from ....laws.members.beam_column_joints import JointPanel
from ....laws.members.sections import shear_section
from ....materials.law import Floats
from ....parts.beam_column_joint import BeamColumnJoint
from ....simulation.results.free_lengths import FreeRuns
from ....simulation.results.tables.end_forces import EndForces, MemberInFrame
from ....standards.eurocode8_part3 import OVERSTRENGTH
from .history import History


@dataclass(frozen=True)
class BeamEnd:
    member: MemberInFrame
    is_on_the_left: bool
    lever: float
    """Between its top and its bottom bars."""
    yield_forces: tuple[float, float]
    """Of its top bars, with a slab's, and of its bottom ones."""

    def pull(self, history: History) -> Floats:
        """What its bars bring to the joint. That of the beam opposite has the same sign in a sway.

        A spandrel's moment is not theirs, so it is bounded by their strength.
        """
        _, moments, _ = history.forces(self.member)
        sagging = moments[:, -1 if self.is_on_the_left else 0] / self.lever
        top, bottom = self.yield_forces
        pull: Floats = np.clip(sagging, -OVERSTRENGTH * top, OVERSTRENGTH * bottom)
        return pull if self.is_on_the_left else -pull


@dataclass(frozen=True, kw_only=True)
class JointInFrame:
    place: Place
    joint: CheckedJoint
    above: MemberInFrame | None
    beams: Sequence[BeamEnd]

    def demand(self, history: History) -> tuple[Floats, Floats]:
        """Its shear, which is its beams' pull less the shear of the column above; and that
        column's compression."""
        pull = np.abs(sum(beam.pull(history) for beam in self.beams))
        if not (self.above and self.above.chain):
            return pull, np.zeros_like(pull)
        compression, _, shear = history.forces(self.above)
        # What a wall or a strut brings to the column's foot is no relief.
        relief = np.abs(shear).min(axis=1)
        return np.maximum(pull - relief, 0.0), compression[:, 0]


def beam_column_joints(model: Model, runs: FreeRuns, ends: EndForces) -> Iterator[JointInFrame]:
    """At the head of every RC column that an RC beam meets."""

    def section_of(member: MemberInFrame) -> RCSection | None:
        section = model.sections[member.line.section]
        return section.squared() if member.chain and isinstance(section, RCSection) else None

    for below in runs.members:
        if not (below.line.upright and (column := section_of(below))):
            continue
        others = runs.meeting(below, 1)
        level = (other for other in others if not other.line.upright)
        beams = [(beam, section) for beam in level if (section := section_of(beam))]
        if not beams:
            continue
        above = next((other for other in others if other.line.upright), None)
        panel = _panel_over(below) or JointPanel.between(
            model, column, [section for _, section in beams], at_top=not above
        )
        joint = CheckedJoint(
            column_width=panel.column.width,
            column_depth=panel.column.depth,
            between_bars=_between_bars(model, panel.column),
            beam_width=max(beam.width for beam in panel.beams),
            fc=concrete_of(model, panel.column.concrete).fc,
            hoop_stress=panel.hoop_stress,
            is_exterior=panel.is_exterior,
        )
        yield JointInFrame(
            place=ends.nodes_of(below)[1],
            joint=joint,
            above=above,
            beams=[
                BeamEnd(
                    member=beam,
                    is_on_the_left=beam.line.end.at == below.line.end.at,
                    lever=_between_bars(model, section),
                    yield_forces=_yield_forces(model, section),
                )
                for beam, section in beams
            ],
        )


def _panel_over(column: MemberInFrame) -> JointPanel | None:
    """That of a frame's joint, which has its retrofits and no jacket."""
    if not column.grid:
        return None
    frame, place = column.grid.frame, column.line.place
    joints = BeamColumnJoint.among(frame.on(frame.node_place(place.line, place.level)))
    return joints[0].panel if joints else None


def _between_bars(model: Model, section: RCSection) -> float:
    return max(2 * shear_section(model, section).effective_depth - section.depth, section.depth / 2)


def _yield_forces(model: Model, beam: RCSection) -> tuple[float, float]:
    flange = getattr(beam, "flange", None)
    rows = [*beam.bars, *([flange.bars] if flange and flange.bars else [])]
    forces = [(row.at, row.area * steel_of(model, row.steel).fy) for row in rows]
    top = sum(force for at, force in forces if at <= beam.depth / 2)
    return top, sum(force for at, force in forces if at >= beam.depth / 2)
