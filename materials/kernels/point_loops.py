"""The kernels that apply a law's ``point`` to a batch. numba prunes the unused branches."""

from collections.abc import Callable
from functools import cache
from typing import Any

from numpy import uintp as at  # an index that numba need not test for being negative

from ..law import Floats, Ints
from .compiler import ThreadedKernel
from .vectors import blank, fetch, prefetch, put, scratch

_LANES = 32


@cache
def adder(law: Any) -> ThreadedKernel:
    """It adds to ``force`` and ``tangent`` at the rows ``owners``, and fills any ``share``."""
    loop = _in_lanes(law) if law.in_lanes and law.components == 3 else _one_by_one(law)
    return ThreadedKernel(loop, f"{law.__name__}.add")


def _one_by_one(law: Any) -> Callable[..., None]:
    from numba.np.unsafe.ndarray import to_fixed_tuple

    point, by_name, components = law.point, law.by_name, law.components
    uniaxial = components == 1

    def add(
        low: int,
        high: int,
        table: Any,
        rows: Ints,
        owners: Ints,
        deformation: Floats,
        state: Floats,
        trial: Floats,
        share: Floats,
        force: Floats,
        tangent: Floats,
    ) -> None:
        before, after = by_name(state), by_name(trial)
        shares, totals, rates = share.ravel(), force.ravel(), tangent.ravel()
        for i in range(low, high):
            k = owners[at(i)]
            own: Any = to_fixed_tuple(deformation[at(k)], components)  # type: ignore[call-arg]
            answer = point(table[rows[at(i)]], before[at(i)], after[at(i)], *own)
            if uniaxial:
                forces, slopes = (answer[0],), ((answer[1],),)
            else:
                forces, slopes = answer
            for a in range(components):
                if len(shares):
                    shares[at(i * components + a)] = forces[a]
                totals[at(k * components + a)] += forces[a]
                for b in range(components):
                    rates[at((k * components + a) * components + b)] += slopes[a][b]

    return add


def _in_lanes(law: Any) -> Callable[..., None]:
    """For a plane law. Some points at a time are laid out with each number beside its like.

    The loop over those lanes touches only the stack, so it becomes vector instructions.
    """
    point, by_name, components = law.point, law.by_name, law.components
    constant_count, state_size = len(law.Constants._fields), law.state_size
    constants_room, state_room = constant_count * _LANES, state_size * _LANES
    force_room, tangent_room = components * _LANES, components**2 * _LANES

    def add(
        low: int,
        high: int,
        table: Any,
        rows: Ints,
        owners: Ints,
        deformation: Floats,
        state: Floats,
        trial: Floats,
        share: Floats,
        force: Floats,
        tangent: Floats,
    ) -> None:
        before, after, strains = by_name(state), by_name(trial), deformation.ravel()
        shares, totals, rates = share.ravel(), force.ravel(), tangent.ravel()
        constants, states = scratch(constants_room), scratch(state_room)
        vectors, matrices = scratch(force_room), scratch(tangent_room)
        c, old, new = blank(table), blank(before), blank(before)
        for start in range(low, high, _LANES):
            count = min(_LANES, high - start)
            for lane in range(count):
                i = at(start + lane)
                put(table[rows[i]], constants, lane, _LANES)
                put(before[i], states, lane, _LANES)
                prefetch(state, (start + _LANES + lane) * state_size)
                prefetch(trial, (start + lane) * state_size)
                prefetch(tangent, owners[i] * components**2)
                for a in range(components):
                    vectors[a * _LANES + lane] = strains[at(owners[i] * components + a)]

            for lane in range(_LANES):
                fetch(c, constants, lane, _LANES)
                fetch(old, states, lane, _LANES)
                x, y, shear = vectors[lane], vectors[_LANES + lane], vectors[2 * _LANES + lane]
                forces, slopes = point(c, old, new, x, y, shear)
                put(new, states, lane, _LANES)
                for a in range(components):
                    vectors[a * _LANES + lane] = forces[a]
                    for b in range(components):
                        matrices[(a * components + b) * _LANES + lane] = slopes[a][b]

            for lane in range(count):
                i = at(start + lane)
                fetch(after[i], states, lane, _LANES)
                for a in range(components):
                    k = owners[i] * components + a
                    if len(shares):
                        shares[at((start + lane) * components + a)] = vectors[a * _LANES + lane]
                    totals[at(k)] += vectors[a * _LANES + lane]
                    for b in range(components):
                        rates[at(k * components + b)] += matrices[
                            (a * components + b) * _LANES + lane
                        ]

    return add
