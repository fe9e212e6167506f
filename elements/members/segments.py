"""Beam-columns, as chains of segments that each hold one fibre section.

A segment is two rigid pieces that meet at its section, where they can stretch, turn and slip.
Section forces therefore follow from statics alone, and a chain is exactly a force-based element
whose integration points are the sections and whose weights are the segments' lengths. Its inner
unknowns belong to the global solve, so no flexibility is inverted and no inner loop can fail.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...materials.kernels.schedule import Call
from ...materials.law import Floats, Ints, Law
from ...materials.members.rebar import Rebar
from ...materials.members.steel import Steel
from ..batch import Applied, Batch, BatchResponse, State, Totals
from ..geometry import relative, turned, unit
from ..places import Place
from .fibres import BENDING, fibres_by_law
from .sections import FibreSection
from .shear_springs import SectionPosition, ShearSprings


@dataclass(frozen=True, slots=True)
class Segment:
    """One section standing for ``length`` of a member."""

    axis: tuple[float, float]
    arms: tuple[float, float, float, float]
    """From each of the two nodes to the section."""
    length: float
    section: FibreSection
    shear_stiffness: float
    """Force per slip, in N/mm."""
    where: tuple[int, int, float] = (0, 0, 0.0)
    """Its run, its sublength and its distance, as in a spring's `SectionPosition`."""
    shear_spring: Law | None = None
    """Takes over from ``shear_stiffness``."""
    p_delta: bool = False
    held: float = 0.0
    """A bending rigidity besides the section's, where something stiff holds it this way only."""
    member: int = 0
    """A number that the segments of one member share, and that grows from member to member."""
    across: "Segment | None" = None
    """Of a column that two frames share: the same segment, as the second frame has it."""


_WAYS = ([0, 1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5]), ([0, 2, 3, 5], [6, 7, 8, 9])
"""For each frame: which of a plane segment's degrees of freedom it has, and where they lie."""
_TURNS = [2, 5], [7, 9]


class Segments(Batch):
    """Segments on six degrees of freedom each, or on ten if two frames share them.

    A response's ``deformation`` is (strain, curvature, slip / length) and its ``stress`` is
    (axial force, moment, shear). The second frame adds its own last two to each, and the sway
    and turn of its two nodes.
    """

    def __init__(
        self, dofs: Ints, segments: Sequence[Segment], places: Sequence[Place] = ()
    ) -> None:
        second = [segment.across for segment in segments if segment.across]
        ways = [segments, second] if second else [segments]
        count, size, self.ways = *dofs.shape, len(ways)
        lengths = np.array([[segment.length] for segment in segments], dtype=float)
        self._axis, _ = unit(np.array([segment.axis for segment in segments], dtype=float))
        self._p_delta = np.array([segment.p_delta for segment in segments])
        rows, geometry = np.zeros((count, 1 + 2 * self.ways, size)), np.zeros((count, size, size))
        elastic, self._springs = np.zeros(rows.shape[:2]), list[ShearSprings]()
        for own, bending, (kept, where) in zip(ways, BENDING, _WAYS, strict=False):
            plane, turning = self._in_plane(own)
            rows[:, bending : bending + 2, where] = plane[:, 1:, kept]
            geometry[:, np.c_[where], where] = turning[:, np.c_[kept], kept]
            if own is segments:
                rows[:, 0, where] = plane[:, 0]
            rigidities = [(s.held, s.shear_stiffness * s.length) for s in own]
            elastic[:, bending : bending + 2] = rigidities
            along = [SectionPosition(*s.where, s.length, s.section.axial_rigidity) for s in own]
            self._springs.append(ShearSprings([s.shear_spring for s in own], along, bending))

        self._fibres = fibres_by_law([segment.section for segment in segments])
        self._subjects = [segment.section.subject for segment in segments]
        self._members = np.unique([segment.member for segment in segments], return_inverse=True)[1]
        groups = [fibres.group for fibres in self._fibres]
        self._spans = []
        for springs in self._springs:
            self._spans.append(slice(len(groups), len(groups) + len(springs.groups)))
            groups += springs.groups
        geometry *= self._p_delta[:, None, None]
        super().__init__(dofs, rows / lengths[:, None], lengths, groups, places, geometry, elastic)

    def _in_plane(self, segments: Sequence[Segment]) -> tuple[Floats, Floats]:
        """Rows for the stretch, turn and slip in one plane, and the geometric matrix.

        Each rigid piece turns, and the slip sets them off each other. Treating slip as a turn of
        the segment would make a short one buckle in shear.
        """
        first, second = np.hsplit(np.array([segment.arms for segment in segments], dtype=float), 2)
        turn = np.broadcast_to([0.0, 0, -1, 0, 0, 1], (len(segments), 6))
        slip = relative(turned(self._axis), first, second)
        geometry = slip[:, :, None] * [0, 0, 0.5, 0, 0, 0.5]
        geometry = geometry + geometry.transpose(0, 2, 1)
        geometry[:, 2, 2] += (first * self._axis).sum(axis=1)
        geometry[:, 5, 5] -= (second * self._axis).sum(axis=1)
        return np.stack([relative(self._axis, first, second), turn, slip], axis=1), geometry

    def initial_state(self) -> State:
        return (*super().initial_state(), *(springs.initial_state() for springs in self._springs))

    def apply_laws(self, call: Call, deformation: Floats, state: State, totals: Totals) -> Applied:
        memories, strains = state[-self.ways :], [deformation]
        for springs, memory in zip(self._springs, memories, strict=True):
            strains.append(springs.section_strains(call, strains[-1], memory))
        trials = [
            fibres.add(call, strains[-1], committed, *totals)
            for fibres, committed in zip(self._fibres, state, strict=False)
        ]
        found = [
            springs.apply(call, strains[way], strains[way + 1], own, *totals)
            for way, (springs, own) in enumerate(self._with_states(state))
        ]
        trials += [trial for own in found for trial in own[:-1]]
        return (*trials, *[own[-1] for own in found]), ()

    def remember(self, call: Call, response: BatchResponse, state: State) -> None:
        ways = self._with_states(response.state)
        for (springs, trial), memory in zip(ways, state[-self.ways :], strict=True):
            springs.remember(call, response.deformation, response.stress, memory, trial[-1])
        if self.ways == 2:
            (first, own), (second, others) = ways
            call(first.interact, own, second, others, self._members)

    def _with_states(self, state: State) -> list[tuple[ShearSprings, State]]:
        """Each way's springs, with the states of their groups and then their memory."""
        ways = zip(self._springs, self._spans, state[-self.ways :], strict=True)
        return [(springs, (*state[span], memory)) for springs, span, memory in ways]

    def across(self, response: BatchResponse, way: int = 0) -> Floats:
        """The force across each segment's unturned axis: its shear, with P-delta."""
        turn = response.displacement[:, _TURNS[way]].mean(axis=1)
        return response.stress[:, BENDING[way] + 1] + self._p_delta * response.stress[:, 0] * turn

    def subject(self, group: int, point: int) -> str:
        return self._subjects[self.groups[group].owners[point]]

    def place(self, group: int, point: int) -> Place:
        place, (law, owners, _) = super().place(group, point), self.groups[group]
        if self.ways == 2:
            is_fibre = group < len(self._fibres)
            return place if is_fibre else place.at(f"along {'XY'[group >= self._spans[1].start]}")
        if self.subject(group, point) != "bar" or getattr(law, "kind", None) not in (Steel, Rebar):
            return place
        x, y = self._fibres[group].position(point) * turned(self._axis[owners[[point]]])[0]
        if abs(y) > abs(x):
            return place.at("top bars" if y > 0 else "bottom bars")
        return place.at("middle bars" if x == 0 else "right bars" if x > 0 else "left bars")
