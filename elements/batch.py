"""What an element batch is, and the kernels that all batches share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..materials.compiled import compiled
from ..materials.law import Floats, Ints, Law

State = tuple[Floats, ...]


class Group(NamedTuple):
    """Points that follow one law, the element that owns each, and what they stand for."""

    law: Law
    owners: Ints
    subject: str = ""


class BatchResponse(NamedTuple):
    """A batch at one trial displacement. Nothing in it is changed afterwards."""

    force: Floats
    """(n, d): what each element needs from its degrees of freedom."""
    stiffness: Floats
    """(n, d, d): the derivative of ``force``."""
    state: State
    """The trial state. To commit a step is to pass this to the next call."""
    deformation: Floats
    stress: Floats
    tangent: Floats
    shares: tuple[Floats, ...] = ()
    """The stress of each group, where groups act in parallel."""


class Batch:
    """Elements of one kind, evaluated together by a pure function.

    ``dofs`` (n, d) numbers each element's degrees of freedom. The first entries of the state
    belong to ``groups``, in order.
    """

    def __init__(self, dofs: Ints, groups: Sequence[Group], places: Sequence[str] = ()) -> None:
        self.dofs = np.ascontiguousarray(dofs, dtype=np.int64)
        self.groups = list(groups)
        self.places = places

    def __len__(self) -> int:
        return len(self.dofs)

    def initial_state(self) -> State:
        """The state at birth."""
        return tuple(np.zeros((len(g.owners), g.law.state_size)) for g in self.groups)

    def respond(self, displacement: Floats, state: State) -> BatchResponse:
        """Evaluate ``displacement`` (n, d), measured from birth, from the committed ``state``."""
        raise NotImplementedError

    def place(self, group: int, point: int) -> str:
        """Where a group's point is, in the user's words."""
        element = self.groups[group].owners[point]
        return self.places[element] if self.places else f"element {element}"


def along(directions: Floats, arms: Floats) -> Floats:
    """Rows (n, 3) giving, from a node's (x, y, rotation), the movement at the end of an arm."""
    lever = arms[:, 0] * directions[:, 1] - arms[:, 1] * directions[:, 0]
    return np.column_stack([directions, lever])


def relative(directions: Floats, first_arms: Floats, second_arms: Floats) -> Floats:
    """Rows (n, 6) giving the second point's movement less the first's."""
    return np.hstack([-along(directions, first_arms), along(directions, second_arms)])


def unit(vectors: Floats) -> tuple[Floats, Floats]:
    """Directions and lengths."""
    lengths = np.hypot(vectors[:, 0], vectors[:, 1])
    if not (lengths > 0).all():
        raise ValueError(f"element {np.argmin(lengths)} has a direction of zero length")
    return vectors / lengths[:, None], lengths


def turned(directions: Floats) -> Floats:
    """A quarter turn anticlockwise."""
    return np.column_stack([-directions[:, 1], directions[:, 0]])


@compiled
def deform(rows: Floats, displacement: Floats) -> Floats:
    """B·u, for ``rows`` B of shape (n·q, c, d), with q points to an element."""
    points, components, size = rows.shape
    each = points // len(displacement)
    deformation = np.empty((points, components))
    for element in range(len(displacement)):
        for point in range(element * each, (element + 1) * each):
            for c in range(components):
                total = 0.0
                for j in range(size):
                    total += rows[point, c, j] * displacement[element, j]
                deformation[point, c] = total
    return deformation


@compiled
def integrate(
    rows: Floats, weights: Floats, stress: Floats, tangent: Floats
) -> tuple[Floats, Floats]:
    """Σ w·Bᵀσ and Σ w·BᵀDB over each element's points; ``weights`` is (n, q)."""
    count, each = weights.shape
    _, components, size = rows.shape
    force, stiffness = np.zeros((count, size)), np.zeros((count, size, size))
    row = np.empty(size)
    for element in range(count):
        for k in range(each):
            point, weight = element * each + k, weights[element, k]
            for c in range(components):
                for j in range(size):
                    force[element, j] += weight * stress[point, c] * rows[point, c, j]
                    total = 0.0
                    for other in range(components):
                        total += tangent[point, c, other] * rows[point, other, j]
                    row[j] = weight * total
                for i in range(size):
                    entry = rows[point, c, i]
                    if entry != 0:
                        for j in range(size):
                            stiffness[element, i, j] += entry * row[j]
    return force, stiffness


@compiled
def add_p_delta(
    geometry: Floats,
    rows: Floats,
    displacement: Floats,
    stress: Floats,
    tangent: Floats,
    force: Floats,
    stiffness: Floats,
) -> None:
    """Add N·G·u, where the axial force N is the first stress and ``geometry`` G is (n, d, d)."""
    count, size, _ = geometry.shape
    axial_rate = np.empty(size)
    for e in range(count):
        axial = stress[e, 0]
        for j in range(size):
            axial_rate[j] = 0.0
            for c in range(rows.shape[1]):
                axial_rate[j] += tangent[e, 0, c] * rows[e, c, j]
        for i in range(size):
            lean = 0.0
            for j in range(size):
                lean += geometry[e, i, j] * displacement[e, j]
            force[e, i] += axial * lean
            for j in range(size):
                stiffness[e, i, j] += axial * geometry[e, i, j] + lean * axial_rate[j]


@compiled
def accumulate(
    points: Ints, stress: Floats, tangent: Floats, total_stress: Floats, total_tangent: Floats
) -> None:
    """Add one group's response to the totals at its ``points``."""
    components = stress.shape[1]
    for k in range(len(points)):
        for a in range(components):
            total_stress[points[k], a] += stress[k, a]
            for b in range(components):
                total_tangent[points[k], a, b] += tangent[k, a, b]


def in_parallel(
    groups: Sequence[Group], deformation: Floats, state: State
) -> tuple[Floats, Floats, State, tuple[Floats, ...]]:
    """Sum the groups' laws at their owners: stress, tangent, trial state and each group's stress."""
    count, components = deformation.shape
    stress, tangent = np.zeros((count, components)), np.zeros((count, components, components))
    trials, shares = [], []
    for (law, owners, _), committed in zip(groups, state, strict=True):
        own = deformation if len(owners) == count else deformation.take(owners, axis=0)
        share, slope, trial = law.respond(own, committed)
        accumulate(owners, share, slope, stress, tangent)
        trials.append(trial)
        shares.append(share)
    return stress, tangent, tuple(trials), tuple(shares)
