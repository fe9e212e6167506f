"""Shear springs in segments: what they know of their member, and axial failure.

A spring feels its own slip and axial force at once. Its shear span and its member's flexural drift
come from the last converged step, which keeps the stiffness matrix sparse.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, cast

import numpy as np

from ...materials.kernels.compiled_law import LawTable, gather
from ...materials.kernels.compiler import ThreadedKernel, compiled
from ...materials.kernels.schedule import Call
from ...materials.law import Floats, Ints, Law
from ...materials.members.shear import MemberShear
from ..batch import Group, State


class SectionPosition(NamedTuple):
    """Where a segment lies in its member, and what a spring needs to know of it."""

    run: int
    """The flexible length that it is in. Segments of one number share a moment diagram."""
    sublength: int
    """The part of that between two walls' edges, which may drift more than the whole."""
    at: float
    """Its section's distance along the member."""
    length: float
    rigidity: float
    """Its section's EA."""


_POSITION = np.dtype(list(SectionPosition.__annotations__.items()), align=True)
_MEMORY = np.dtype(
    [
        ("largest", float),  # shear
        ("span", float),  # the shear span when it had that
        ("flexural_drift", float),  # that of its sublength, less its own slip
        ("shortening", float),  # the strain by which it has shortened in axial failure
        ("limit", float),  # one more than the strain at which that goes on; zero until it begins
        ("biaxial_loss", float),
    ],
    align=True,
)
"""What each segment keeps from the last converged step."""
_AXIAL_CAPACITY, _AXIAL_UTILISATION, _USED, _LOST = map(
    MemberShear.column, ("axial_capacity", "axial_utilisation", "uniaxial_use", "degradation")
)
_LEAST_LEFT = 0.3
"""Assumed: of its strength, to a direction that is idle while the other is used to the full."""


class ShearSprings:
    """The compiled ``laws`` of some segments, each at a place.

    ``bending`` is where their curvature lies in a deformation; their slip follows it.
    """

    def __init__(
        self, laws: Sequence[Law | None], positions: Sequence[SectionPosition], bending: int
    ) -> None:
        with_springs = np.flatnonzero([law is not None for law in laws])
        gathered = gather([law for law in laws if law is not None])
        self.groups = [Group(law, with_springs[points]) for law, points in gathered]
        self._laws = [cast(LawTable, law) for law, _ in gathered]
        self._positions, self._bending = np.array(positions, _POSITION), bending
        kinds = [law.kind for law in self._laws]
        self._shear = kinds.index(MemberShear) if MemberShear in kinds else None

    def initial_state(self) -> Floats:
        return np.zeros((len(self._positions), _MEMORY.itemsize // 8))

    def section_strains(self, call: Call, deformation: Floats, memory: Floats) -> Floats:
        """The deformation that the fibres get: all but what a failed spring gives way by."""
        if self._shear is None:
            return deformation
        strains = np.empty(deformation.shape)
        call(_less_axial_failure, memory, deformation, strains)
        return strains

    def apply(
        self,
        call: Call,
        deformation: Floats,
        strains: Floats,
        state: State,
        stress: Floats,
        tangent: Floats,
    ) -> State:
        """Put the springs' shears into ``stress`` and ``tangent``, and return their trial state.

        ``state`` is that of each group, and then the memory, whose trial `remember` finishes.
        """
        positions, memory = self._positions, state[-1]
        trials = tuple(np.zeros(part.shape) for part in state)
        for law, group, old, new in zip(self._laws, self.groups, state, trials, strict=False):
            arrays = group.owners, positions, memory, deformation, old, new, stress, tangent
            slip = self._bending + 1
            call(_spring_kernel(law.kind), len(old), law.table, law.rows, slip, *arrays)
        if self._shear is not None:
            springs = self.groups[self._shear].owners, positions, trials[self._shear]
            sections = deformation, strains, stress, tangent
            call(_limit_axial_force, *springs, *sections, memory, trials[-1])
        return trials

    def remember(
        self, call: Call, deformation: Floats, stress: Floats, memory: Floats, trial: Floats
    ) -> None:
        """Bring the shear span and the flexural drift up to date in the ``trial`` memory."""
        if self.groups:
            given = self._positions, self._bending, deformation, stress
            call(_update_span_and_drift, *given, memory, trial)

    def interact(
        self, state: State, other: "ShearSprings", other_state: State, members: Ints
    ) -> None:
        """Finish the trial states of the two directions of the same columns.

        Their strengths lie on an ellipse, and what one has lost, the other has too.
        """
        if self._shear is not None and other._shear is not None:
            own = _worst(members, self.groups[self._shear].owners, state[self._shear])
            theirs = _worst(members, other.groups[other._shear].owners, other_state[other._shear])
            _apply_biaxial_interaction(members, own, theirs, state[-1])
            _apply_biaxial_interaction(members, theirs, own, other_state[-1])


@compiled
def _less_axial_failure(memory: Floats, deformation: Floats, strains: Floats) -> None:
    old, given, found = memory.ravel().view(_MEMORY), deformation.ravel(), strains.ravel()
    for k in range(len(given)):
        found[k] = given[k]
    for e in range(len(old)):
        if old[e].limit:
            strains[e, 0] = max(strains[e, 0] + old[e].shortening, old[e].limit - 1)


@cache
def _spring_kernel(law: Any) -> ThreadedKernel:
    point, by_name = law.point, law.by_name

    def apply(
        low: int,
        high: int,
        table: Any,
        rows: Ints,
        slip: int,
        owners: Ints,
        positions: Any,
        memory: Floats,
        deformation: Floats,
        state: Floats,
        trial: Floats,
        stress: Floats,
        tangent: Floats,
    ) -> None:
        before, after, old = by_name(state), by_name(trial), memory.ravel().view(_MEMORY)
        for k in range(low, high):
            e = owners[k]
            known, length = old[e], positions[e].length
            span = known.span if known.largest > 0 else np.inf  # the weakest, until it is loaded
            own = (
                deformation[e, slip] * length,
                stress[e, 0],
                span,
                known.flexural_drift,
                known.biaxial_loss,
            )
            forces, slopes = point(table[rows[k]], before[k], after[k], *own)
            for column in range(tangent.shape[2]):
                tangent[e, slip, column] = slopes[0][1] * tangent[e, 0, column]
            stress[e, slip], tangent[e, slip, slip] = forces[0], slopes[0][0] * length

    return ThreadedKernel(apply, f"{law.__name__}.apply")


@compiled
def _update_span_and_drift(
    positions: Any, bending: int, deformation: Floats, stress: Floats, memory: Floats, trial: Floats
) -> None:
    """Segments of a run, and of a sublength, follow each other."""
    old, new, first = memory.ravel().view(_MEMORY), trial.ravel().view(_MEMORY), 0
    run_end, run_drift, run_length, moment = 0, 0.0, 0.0, 0.0
    while first < len(positions):
        if first == run_end:
            moment = 0.0
            while run_end < len(positions) and positions[run_end].run == positions[first].run:
                run_end, moment = run_end + 1, max(moment, abs(stress[run_end, bending]))
            run_drift, run_length = _drift(positions, bending, deformation, first, run_end)
        end = first
        while end < run_end and positions[end].sublength == positions[first].sublength:
            end += 1
        drift, length = _drift(positions, bending, deformation, first, end)
        if abs(run_drift) > abs(drift):  # it hinges beyond it, as inside a spandrel
            drift, length = run_drift, run_length
        for e in range(first, end):
            new[e].flexural_drift = (
                drift - deformation[e, bending + 1] * positions[e].length / length
            )
            shear = abs(stress[e, bending + 1])
            new[e].largest, new[e].span = old[e].largest, old[e].span
            if shear > max(old[e].largest, 1.0):  # under a newton, the ratio is round-off
                new[e].largest, new[e].span = shear, moment / shear
        first = end


@compiled
def _drift(
    positions: Any, bending: int, deformation: Floats, first: int, end: int
) -> tuple[float, float]:
    """The larger turn of some segments' chord from an end's tangent, and their length."""
    length = sway = turn = 0.0
    for e in range(first, end):
        own, bent, slid = positions[e].length, deformation[e, bending], deformation[e, bending + 1]
        length, turn = length + own, turn + bent * own
        sway += (slid + bent * (positions[end - 1].at - positions[e].at)) * own
    from_start, from_end = sway / length, sway / length - turn
    return from_start if abs(from_start) > abs(from_end) else from_end, length


@compiled
def _limit_axial_force(
    owners: Ints,
    positions: Any,
    springs: Floats,
    deformation: Floats,
    strains: Floats,
    stress: Floats,
    tangent: Floats,
    memory: Floats,
    trial: Floats,
) -> None:
    """Cap a section's compression at the axial capacity that its spring has left."""
    old, new = memory.ravel().view(_MEMORY), trial.ravel().view(_MEMORY)
    for k, e in enumerate(owners):
        new[e].shortening, new[e].limit = old[e].shortening, old[e].limit
        if springs[k, _AXIAL_UTILISATION] > 1:
            shortening = strains[e, 0] - deformation[e, 0]
            if old[e].limit and strains[e, 0] <= old[e].limit - 1:
                tangent[e, :, 0] = 0.0
            spare = springs[k, _AXIAL_CAPACITY] + stress[e, 0]
            new[e].shortening, new[e].limit = (
                shortening,
                1 + strains[e, 0] - spare / positions[e].rigidity,
            )


@compiled
def _worst(members: Ints, owners: Ints, springs: Floats) -> Floats:
    """For each member: the most that a spring of it uses, and has lost."""
    worst = np.zeros((members[-1] + 1, 2))
    for k, e in enumerate(owners):
        worst[members[e], 0] = max(worst[members[e], 0], springs[k, _USED])
        worst[members[e], 1] = max(worst[members[e], 1], springs[k, _LOST])
    return worst


@compiled
def _apply_biaxial_interaction(members: Ints, own: Floats, other: Floats, memory: Floats) -> None:
    new = memory.ravel().view(_MEMORY)
    for e, member in enumerate(members):
        kept = 1 - max(own[member, 1], other[member, 1])
        sound = kept / (1 - own[member, 1])
        used, across = own[member, 0] / sound, other[member, 0] * (1 - other[member, 1]) / kept
        # Short of the ellipse, what the other leaves; on it, a share by their demands.
        left = max(np.sqrt(max(1 - across**2, 0.0)), used / (np.hypot(used, across) + 1e-300))
        new[e].biaxial_loss = 1 - sound * max(left, _LEAST_LEFT)
