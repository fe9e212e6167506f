"""How a built-in law is written: named constants, a named state, and a function of one point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass, make_dataclass
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..law import Floats, Ints, Law, Response, Signal
from .compiler import inlined
from .point_loops import adder
from .schedule import Call

Pair = tuple[float, float]
Triple = tuple[float, float, float]
JointAnswer = tuple[Pair, tuple[Pair, Pair]]
"""Normal and shear stress, and the slopes of each against opening and slip."""
TripleAnswer = tuple[Triple, tuple[Triple, Triple, Triple]]


_NOTHING = np.dtype([("unused", float)], align=True)


class When(NamedTuple):
    """An event that has happened once a named part of the state exceeds a threshold."""

    kind: str
    state: str
    exceeds: float = 0.0


class CompiledLaw:
    """A law whose points share one kernel call, each with its own constants. It declares:

    - ``constants()``, which returns a named tuple of numbers, arrays and named tuples;
    - ``State``, a dataclass of the numbers that a point remembers, which all start at zero;
    - ``point(c, old, new, *deformation)``, which fills in the state ``new`` from ``old`` and the
      constants ``c``, and returns the force and the tangent;
    - ``events``, which name parts of the state.

    If ``point`` has no loop, no table and no call but to a square root, it may say ``in_lanes``.
    The processor then works on several points at once, each going both ways at every branch.
    """

    components: ClassVar[int] = 1
    in_lanes: ClassVar[bool] = False
    events: ClassVar[tuple[When, ...]] = ()
    point: ClassVar[Callable[..., Any]]
    State: ClassVar[type[Any]] = make_dataclass("State", [])

    state_size: ClassVar[int]
    signals: ClassVar[tuple[Signal, ...]]
    by_name: ClassVar[Callable[[Floats], Any]]
    """In a kernel: the rows of a state, each as a ``State``."""
    _layout: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "point"):
            cls._layout = _state_layout(cls.State)
            cls.state_size = cls._layout.itemsize // 8
            cls.signals = tuple(Signal(e.kind, cls.column(e.state), e.exceeds) for e in cls.events)
            cls.by_name = staticmethod(_viewer(cls.__name__, cls._layout))

    @classmethod
    def column(cls, name: str) -> int:
        """Where a part of the state, such as "loop.force", lies in a row."""
        layout: Any = cls._layout
        column = 0
        for step in name.split("."):
            layout, offset = layout.fields[step]
            column += offset // 8
        return column

    def constants(self) -> tuple[Any, ...]:
        """What ``point`` reads."""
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
        return _respond(type(self), self._own_table, np.zeros(count, np.uint32), deformation, state)

    @cached_property
    def _own_table(self) -> Any:
        return _table([self])


def _state_layout(state: Any) -> np.dtype[Any]:
    parts = fields(state)
    return np.dtype(
        [(p.name, _state_layout(p.type) if is_dataclass(p.type) else float) for p in parts],
        align=True,
    )


def _constants_layout(value: Any) -> Any:
    if not hasattr(value, "_fields"):
        return float, np.shape(value)
    return _record(*((name, _constants_layout(part)) for name, part in value._asdict().items()))


@cache
def _record(*parts: tuple[str, Any]) -> np.dtype[Any]:
    """Made once, or numba would compare it with its like, field by field, at every call."""
    return np.dtype(list(parts), align=True)


def _table(laws: Sequence[CompiledLaw]) -> Any:
    rows = [law.constants() for law in laws]
    return np.array(rows, _constants_layout(rows[0]))


def _viewer(name: str, layout: np.dtype[Any]) -> Callable[[Floats], Any]:
    remembers = layout.itemsize > 0

    def by_name(state: Floats) -> Any:
        if remembers:
            return state.ravel().view(layout)
        return np.empty(len(state), _NOTHING)

    by_name.__qualname__ = f"{name}.by_name"
    return inlined(by_name)


class LawTable:
    """Compiled laws of one class acting as one law; point ``i`` follows ``laws[rows[i]]``."""

    def __init__(self, laws: Sequence[CompiledLaw], rows: Ints) -> None:
        self.components = laws[0].components
        self.state_size = laws[0].state_size
        self.signals = laws[0].signals
        kind: Any = type(laws[0])
        self.kind = kind
        self.table, self.rows = _table(laws), rows.astype(np.uint32)

    def respond(self, deformation: Floats, state: Floats) -> Response:
        return _respond(self.kind, self.table, self.rows, deformation, state)

    def add_to(
        self,
        call: Call,
        totals: tuple[Floats, Floats],
        owners: Ints,
        deformation: Floats,
        state: Floats,
        share: Floats,
    ) -> Floats:
        """Add to the force and tangent at the rows ``owners``, and return the trial state.

        The law's own force goes to ``share``, unless that is empty.
        """
        trial = np.empty(state.shape)
        arrays = owners, deformation, state, trial, share, *totals
        call(adder(self.kind), len(owners), self.table, self.rows, *arrays)
        return trial


def _respond(kind: Any, table: Any, rows: Ints, deformation: Floats, state: Floats) -> Response:
    shape, trial = deformation.shape, np.empty(state.shape)
    force, tangent = np.zeros(shape), np.zeros((*shape, shape[1]))
    arrays = np.arange(len(rows)), deformation, state, trial, force[:0], force, tangent
    adder(kind)(len(rows), table, rows, *arrays)
    return force, tangent, trial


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

    class Constants(NamedTuple):
        modulus: float

    def constants(self) -> Constants:
        return self.Constants(self.modulus)

    @staticmethod
    @inlined
    def point(c: Constants, old: None, new: None, strain: float) -> Pair:
        return c.modulus * strain, c.modulus
