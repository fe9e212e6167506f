"""What a law is: a pure function on a batch of points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .compiled import compiled

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Response = tuple[Floats, Floats, Floats]
"""Force (n, c), tangent (n, c, c) and trial state (n, s)."""

ROUND_OFF = 1e-11
"""A point this close to its limit counts as elastic, so that a reversal starts out stiff."""


class Law(Protocol):
    """Maps a trial deformation and the committed state to force, tangent and trial state.

    A law keeps nothing between calls and never writes to its arguments. A row of zeros is the
    virgin state. Uniaxial laws map strain to stress. Joint laws map (opening, slip) in mm to
    (normal stress, shear stress) in MPa. Tension and opening are positive.
    """

    @property
    def components(self) -> int:
        """How many deformations a point has."""

    @property
    def state_size(self) -> int:
        """How many numbers a point remembers."""

    def respond(self, deformation: Floats, state: Floats) -> Response:
        """Evaluate ``deformation`` (n, components) from ``state`` (n, state_size)."""


class Signal(NamedTuple):
    """An event that has happened once a column of the state exceeds a threshold."""

    kind: str
    column: int
    threshold: float = 0.0


class CompiledLaw:
    """A law whose parameters fit in one row of numbers, so that many share one kernel call."""

    components: ClassVar[int] = 1
    state_size: ClassVar[int] = 0
    signals: ClassVar[tuple[Signal, ...]] = ()

    def constants(self) -> Sequence[float]:
        """The row that ``evaluate`` reads."""
        raise NotImplementedError

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        """Evaluate point ``i`` with the constants ``table[rows[i]]``."""
        raise NotImplementedError

    def respond(self, deformation: Floats, state: Floats) -> Response:
        deformation = np.ascontiguousarray(deformation, dtype=float)
        state = np.ascontiguousarray(state, dtype=float)
        count = len(deformation)
        # Kernels do not check their bounds.
        wanted = (count, self.components), (count, self.state_size)
        if (deformation.shape, state.shape) != wanted:
            raise ValueError(
                f"{type(self).__name__} needs a deformation and a state of shapes {wanted}, "
                f"not {deformation.shape} and {state.shape}"
            )
        return self.evaluate(self._own_table, np.zeros(count, np.uint32), deformation, state)

    @cached_property
    def _own_table(self) -> Floats:
        return np.array([self.constants()], dtype=float)


class LawTable:
    """Compiled laws of one class acting as one law; point ``i`` follows ``laws[rows[i]]``."""

    def __init__(self, laws: Sequence[CompiledLaw], rows: Ints) -> None:
        self.components = laws[0].components
        self.state_size = laws[0].state_size
        self.signals = laws[0].signals
        self._evaluate = laws[0].evaluate
        self._table = np.array([law.constants() for law in laws], dtype=float)
        self._rows = rows.astype(np.uint32)

    def respond(self, deformation: Floats, state: Floats) -> Response:
        return self._evaluate(self._table, self._rows, deformation, state)


def gather(laws: Sequence[Law], which: Ints | None = None) -> list[tuple[Law, Ints]]:
    """Group points into as few calls as possible, as pairs of a law and its points.

    Point ``i`` follows ``laws[which[i]]``, or ``laws[i]`` if ``which`` is not given.
    """
    families: dict[object, dict[Any, int]] = {}
    numbers: dict[object, int] = {}
    family_of, row_of = np.empty((2, len(laws)), int)
    for index, law in enumerate(laws):
        merges = isinstance(law, CompiledLaw)
        key = type(law) if merges else id(law)
        members = families.setdefault(key, {})
        family_of[index] = numbers.setdefault(key, len(numbers))
        row_of[index] = members.setdefault(law if merges else None, len(members))

    which = np.arange(len(laws)) if which is None else which
    groups: list[tuple[Law, Ints]] = []
    for number, members in enumerate(families.values()):
        points = np.flatnonzero(family_of[which] == number)
        if points.size and None in members:
            groups.append((laws[which[points[0]]], points))
        elif points.size:
            groups.append((LawTable(list(members), row_of[which[points]]), points))
    return groups


def drive(law: Law, path: Floats | Sequence[float] | Sequence[Sequence[float]]) -> Floats:
    """Take one point along ``path`` (steps, components), and return its forces in that shape."""
    deformations = np.asarray(path, dtype=float)
    forces = np.empty((len(deformations), law.components))
    state = np.zeros((1, law.state_size))
    for step, deformation in enumerate(deformations):
        force, _, state = law.respond(deformation.reshape(1, -1), state)
        forces[step] = force[0]
    return forces.reshape(deformations.shape)


def require_positive(law: object, *names: str) -> None:
    """Refuse a law whose named parameters are not all above zero."""
    for name in names:
        if not getattr(law, name) > 0:
            raise ValueError(
                f"{type(law).__name__}: {name} must be positive, not {getattr(law, name)}"
            )


@dataclass(frozen=True)
class Elastic(CompiledLaw):
    """Stress = ``modulus`` × strain."""

    modulus: float

    def constants(self) -> Sequence[float]:
        return (self.modulus,)

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return uncoupled_springs(table, rows, deformation, state)


@compiled
def uncoupled_springs(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    count, components = deformation.shape
    force = np.empty((count, components))
    tangent = np.zeros((count, components, components))
    for i in range(count):
        for k in range(components):
            tangent[i, k, k] = table[rows[i], k]
            force[i, k] = table[rows[i], k] * deformation[i, k]
    return force, tangent, state
