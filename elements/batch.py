"""What an element batch is.

Every element is linear kinematics around nonlinear laws: deformation = B·u at each of its points,
force = Σ w·Bᵀ·stress + N·G·u. A kind of element supplies B, w and G, and says how its laws turn
deformation into stress.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..materials.kernels.compiled_law import LawTable
from ..materials.kernels.compiler import compiled
from ..materials.kernels.schedule import Call, at_once
from ..materials.kernels.vectors import with_room
from ..materials.law import Floats, Ints, Law
from .kinematics import kernels
from .places import Place
from .targets import Targets

State = tuple[Floats, ...]
Totals = tuple[Floats, Floats]
"""The stress and the tangent at each point, which laws add to."""
Applied = tuple[State, tuple[Floats, ...]]
"""The trial state; and the stress of each group, where a batch tells its groups apart."""


class Group(NamedTuple):
    """Points that follow one law, the element that owns each, and what they stand for."""

    law: Law
    owners: Ints
    subject: str = ""


class Steering(NamedTuple):
    """How the tangent of an iteration differs from the true one. No force changes with it."""

    symmetrised: bool
    """Whether what acts one way only is left out, as an opening does on friction."""
    firmness: Floats
    """One number, which may change between runs: the share of a wall's softening left out."""


class BatchResponse(NamedTuple):
    """A batch at one trial displacement."""

    batch: "Batch"
    displacement: Floats
    deformation: Floats
    stress: Floats
    tangent: Floats
    state: State
    """The trial state. To commit a step is to pass this to the next call."""
    shares: tuple[Floats, ...]

    def copy(self) -> "BatchResponse":
        """One that stays as it is when a schedule fills these arrays again."""
        return BatchResponse(
            self.batch,
            self.displacement.copy(),
            self.deformation.copy(),
            self.stress.copy(),
            self.tangent.copy(),
            tuple([part.copy() for part in self.state]),
            tuple([share.copy() for share in self.shares]),
        )

    @property
    def force(self) -> Floats:
        """(n, d): what each element needs from its degrees of freedom."""
        force = np.zeros(self.displacement.shape)
        self.batch.add_forces(self, Targets(_numbered(force)), force.ravel())
        return force

    @property
    def stiffness(self) -> Floats:
        """(n, d, d): the derivative of ``force``."""
        count, size = self.displacement.shape
        stiffness = np.zeros((count, size, size))
        self.batch.add_stiffness(self, Targets(_numbered(stiffness)), stiffness.ravel())
        return stiffness


class Batch:
    """Elements of one kind, evaluated together by a pure function.

    For n elements of d degrees of freedom and q points of c deformations, ``dofs`` is (n, d),
    ``rows`` B is (n·q, c, d) and ``weights`` w is (n, q). ``geometry`` G is (n, d, d) and
    symmetric, for one-point elements whose first stress is an axial force N.
    ``rigidities`` (n, q·c) are linear springs beside the laws.
    The state starts with that of ``groups``.
    """

    def __init__(
        self,
        dofs: Ints,
        rows: Floats,
        weights: Floats,
        groups: Sequence[Group],
        places: Sequence[Place] = (),
        geometry: Floats | None = None,
        rigidities: Floats | None = None,
    ) -> None:
        self.dofs = np.ascontiguousarray(dofs, dtype=np.uint32)
        self.groups, self.places = list(groups), places
        _, components, size = rows.shape
        has_p_delta = geometry is not None and geometry.any()
        tables = [rows.reshape(len(dofs), -1, size), np.array(weights, float)]
        tables.append(np.asarray(geometry) if has_p_delta else np.zeros((len(dofs), 0, size)))
        tables.append(np.zeros(tables[0].shape[:2]) if rigidities is None else rigidities)
        firsts, kinds = _alike(np.hstack([table.reshape(len(dofs), -1) for table in tables]))
        shared = [with_room(table[firsts]) for table in tables]
        self._shape = kinds, *shared[:2], shared[2] if has_p_delta else np.zeros((0, size, size))
        self._columns = with_room(shared[0].transpose(0, 2, 1))
        self._rigidities = shared[3].ravel()
        self._strains = rows.shape[:2]
        self._kernels = kernels(weights.shape[1], components, size)

    def __len__(self) -> int:
        return len(self.dofs)

    def initial_state(self) -> State:
        """The state at birth."""
        return tuple(np.zeros((len(g.owners), g.law.state_size)) for g in self.groups)

    def apply_laws(self, call: Call, deformation: Floats, state: State, totals: Totals) -> Applied:
        """Unless a kind says otherwise, its groups act in parallel."""
        return in_parallel(call, self.groups, deformation, state, totals)

    def remember(self, call: Call, response: BatchResponse, state: State) -> None:
        """Finish a trial state with what no force depends on until the next step."""

    def subject(self, group: int, point: int) -> str:
        """What a group's point stands for, such as a bar."""
        return self.groups[group].subject

    def place(self, group: int, point: int) -> Place:
        """Where a group's point is."""
        element = self.groups[group].owners[point]
        return self.places[element] if self.places else Place.named(f"element {element}")

    def respond(self, displacement: Floats, state: State) -> BatchResponse:
        """Evaluate ``displacement`` (n, d), measured from birth, from the committed ``state``."""
        own = np.array(displacement, dtype=float)
        shapes = [own.shape, *(part.shape for part in state)]
        wanted = [self.dofs.shape, *(part.shape for part in self.initial_state())]
        if shapes != wanted:
            raise ValueError(f"the displacement and state have shapes {shapes}, not {wanted}")
        response = self.respond_within(at_once, own.ravel(), _numbered(own), state)
        self.remember(at_once, response, state)
        return response

    def respond_within(self, call: Call, vector: Floats, dofs: Ints, state: State) -> BatchResponse:
        """The same for ``vector[dofs]``, with nothing checked, and short of `remember`."""
        own, deformation = np.empty(dofs.shape), np.empty(self._strains)
        totals = np.empty(self._strains), np.empty((*self._strains, self._strains[1]))
        given = self._shape[0], self._columns, self._rigidities, vector, dofs
        call(self._kernels.deform, len(dofs), *given, own, deformation, *totals)
        applied = self.apply_laws(call, deformation, state, totals)
        return BatchResponse(self, own, deformation, *totals, *applied)

    def add_forces(
        self, response: BatchResponse, targets: Targets, vector: Floats, call: Call = at_once
    ) -> None:
        """``vector[targets] += response.force``, with repeats summed."""
        own = response.displacement, response.stress
        targets.run(call, self._kernels.add_forces, *self._shape, *own, targets.places, vector)

    def steered(self, call: Call, tangent: Floats, steering: Steering) -> Floats:
        """The points' tangents as Newton's method wants them."""
        if not steering.symmetrised:
            return tangent
        symmetrised = np.empty(tangent.shape)
        call(_symmetrise, tangent, symmetrised)
        return symmetrised

    def add_stiffness(
        self, response: BatchResponse, slots: Targets, values: Floats, call: Call = at_once
    ) -> None:
        """``values[slots] += response.stiffness``, with repeats summed."""
        own = response.displacement, response.stress, response.tangent
        slots.run(call, self._kernels.add_stiffness, *self._shape, *own, slots.places, values)


def in_parallel(
    call: Call,
    groups: Sequence[Group],
    deformation: Floats,
    state: State,
    totals: Totals,
    *,
    shared: bool = False,
) -> Applied:
    """Sum the groups' laws at their owners. If ``shared``, keep each group's stress too."""
    trials, shares = [], []
    for (law, owners, _), committed in zip(groups, state, strict=True):
        shares.append(np.empty((len(owners) * shared, deformation.shape[1])))
        add = law.add_to if isinstance(law, LawTable) else partial(_add_any_law, law)
        trials.append(add(call, totals, owners, deformation, committed, shares[-1]))
    return tuple(trials), tuple(shares) if shared else ()


def _add_any_law(
    law: Law,
    call: Call,
    totals: Totals,
    owners: Ints,
    deformation: Floats,
    state: Floats,
    share: Floats,
) -> Floats:
    (stress, tangent), trial = totals, np.empty(state.shape)

    def add() -> None:
        force, slope, trial[:] = law.respond(deformation[owners], state)
        stress[owners] += force
        tangent[owners] += slope
        share[:] = force[: len(share)]

    call(add)
    return trial


def _alike(table: Floats) -> tuple[Ints, Ints]:
    """The first of each set of rows that differ by round-off alone, and each row's set.

    Sharing them keeps a large model's matrices in the processor's cache.
    """
    scales = np.abs(table).max(axis=0, initial=1e-300)
    keys = np.rint(table / scales * 1e13).astype(np.int64)
    numbers: dict[bytes, int] = {}
    kinds = np.array([numbers.setdefault(key.tobytes(), len(numbers)) for key in keys], np.uint32)
    return np.unique(kinds, return_index=True)[1], kinds


def _numbered(array: Floats) -> Ints:
    return np.arange(array.size, dtype=np.uint32).reshape(array.shape)


@compiled
def _symmetrise(tangent: Floats, symmetrised: Floats) -> None:
    """Keep the lesser of each two cross terms."""
    for k in range(len(tangent)):
        for a in range(tangent.shape[1]):
            for b in range(a + 1):
                below, above = tangent[k, a, b], tangent[k, b, a]
                lesser = below if abs(below) < abs(above) else above
                symmetrised[k, a, b] = symmetrised[k, b, a] = lesser
