"""The kernels of the multifrontal factorisation.

Pivots are taken four at a time. With A their block, B the rest of its rows and C the rest of its
columns, Gauss-Jordan elimination gives A⁻¹·B, and C·A⁻¹·B is then taken from the rest. Most
fronts are small, and a loop whose length varies costs more to leave than to run, so there are few.

For each block, ``lower`` holds A's multipliers, with the inverses of the pivots on the diagonal,
and then C. ``upper`` holds the four rows of A⁻¹·B, which start and end with whole vectors.
"""

from typing import Any

import numpy as np
from numpy import uintp as at  # an index that numba need not test for being negative
from numpy.typing import NDArray

from ...materials.kernels.compiler import ThreadedKernel, inlined
from ...materials.kernels.vectors import WIDTH, expand, load, prefetch, spread, store
from ...materials.law import Floats, Ints
from .fronts import BLOCK, row_length

NEGATIVE, DOUBTFUL = range(2)
_SQUARE = BLOCK * BLOCK
_AHEAD = 512
"""How far ahead, in numbers, the factors are fetched. They are too many to stay in the cache."""
Four = tuple[Any, Any, Any, Any]


@ThreadedKernel
def factorise(
    low: int,
    high: int,
    listed: Ints,
    table: Any,
    pieces: Any,
    in_parent: Ints,
    in_work: Ints,
    starts: Ints,
    values: Floats,
    work: Floats,
    lower: Floats,
    upper: Floats,
    found: NDArray[np.bool_],
) -> None:
    """Eliminate the fronts ``listed[low:high]``, and mark the kinds of pivot that are ``found``."""
    negative = doubtful = False
    for number in listed[low:high]:
        front = table[number]
        _gather_matrix(front, in_work, starts, values, work)
        child = front.child
        while child >= 0:
            _gather_update(front, table[at(child)], pieces, in_parent, work)
            child = table[at(child)].sibling
        stored = front.factor
        for block in range(0, front.pivots, BLOCK):
            _invert(work, front.work + block * (front.stride + 1), front.stride, lower, stored)
            _eliminate(front, block, work, lower, upper, stored)
            for k in range(BLOCK):
                inverse, unknown = lower[at(stored + k * (BLOCK + 1))], block + k - front.dummies
                diagonal = values[at(front.first + max(unknown, 0))]
                negative |= inverse < 0
                is_sound = (inverse * diagonal > 0.1) & (inverse * diagonal < 1e7) & (diagonal > 0)
                doubtful |= (unknown >= 0) & ~is_sound
            stored += _SQUARE + BLOCK * row_length(front, block)
    if negative:
        found[NEGATIVE] = True
    if doubtful:
        found[DOUBTFUL] = True


@inlined
def _gather_matrix(front: Any, in_work: Ints, starts: Ints, values: Floats, work: Floats) -> None:
    own, stride, pairs = front.work, front.stride, at(len(starts) - 1)
    for k in range(own, own + front.size * stride, WIDTH):
        store(work, k, spread(0.0))
    for dummy in range(BLOCK - 1):
        work[at(own + dummy * (stride + 1))] = 1.0
    low, high = at(front.first), at(front.first + front.pivots - front.dummies)
    for entry in range(low, high):
        work[in_work[entry]] = values[entry]
    for entry in range(pairs + at(2) * starts[low], pairs + at(2) * starts[high]):
        work[in_work[entry]] = values[entry]
        prefetch(values, entry + at(_AHEAD))
        prefetch(in_work, entry + at(_AHEAD))


@inlined
def _gather_update(front: Any, child: Any, pieces: Any, in_parent: Ints, work: Floats) -> None:
    own, stride = front.work, front.stride
    source, child_stride, rows = child.work, child.stride, child.rows
    for number in range(child.piece, child.piece + child.pieces):
        piece = pieces[at(number)]
        start, vector, places = source + piece.column, own + piece.vector, piece.places
        for i in range(child.pivots, child.size):
            target = vector + in_parent[at(rows + i)] * stride
            update = expand(work, start + i * child_stride, places)
            store(work, target, load(work, target) + update)


@inlined
def _invert(work: Floats, corner: int, stride: int, lower: Floats, stored: int) -> None:
    """Gauss-Jordan elimination of one block, whose multipliers take its columns' places."""
    for i in range(BLOCK):
        for j in range(BLOCK):
            lower[at(stored + i * BLOCK + j)] = work[at(corner + i * stride + j)]
    block = lower[stored:]
    for k in range(BLOCK):
        block[k * BLOCK + k] = inverse = 1 / block[k * BLOCK + k]
        for i in range(BLOCK):
            if i != k:
                block[i * BLOCK + k] *= inverse
                for j in range(k + 1, BLOCK):
                    block[i * BLOCK + j] -= block[i * BLOCK + k] * block[k * BLOCK + j]


@inlined
def _solved(m: Any, a: Any, b: Any, c: Any, d: Any) -> Four:
    """A⁻¹ times four numbers or four vectors, with ``m`` as `_invert` leaves it."""
    b, c, d = b - m[4] * a, c - m[8] * a, d - m[12] * a
    a, c, d = a - m[1] * b, c - m[9] * b, d - m[13] * b
    a, b, d = a - m[2] * c, b - m[6] * c, d - m[14] * c
    a, b, c = a - m[3] * d, b - m[7] * d, c - m[11] * d
    return m[0] * a, m[5] * b, m[10] * c, m[15] * d


@inlined
def _eliminate(
    front: Any, block: int, work: Floats, lower: Floats, upper: Floats, stored: int
) -> None:
    """Store a block's C and A⁻¹·B, and take their product from the rest of the front."""
    stride, length, rest = front.stride, row_length(front, block), front.size - block - BLOCK
    top = front.work + block * stride
    below, columns = top + BLOCK * stride, stored + _SQUARE
    for i in range(rest):
        store(lower, columns + BLOCK * i, load(work, below + i * stride + block))
    for k in range(stored + _AHEAD, stored + _AHEAD + _SQUARE + BLOCK * length, WIDTH):
        prefetch(lower, k)
        prefetch(upper, k)
    for j in range(stride - length, stride, WIDTH):
        a, b = load(work, top + j), load(work, top + stride + j)
        c, d = load(work, top + 2 * stride + j), load(work, top + 3 * stride + j)
        a, b, c, d = solved = _solved(lower[stored:], a, b, c, d)
        for k in range(BLOCK):
            store(upper, stored + (k + 1) * length - stride + j, solved[k])
        for i in range(rest):
            row, own = below + i * stride + j, columns + BLOCK * i
            left = load(work, row) - lower[at(own)] * a - lower[at(own + 1)] * b
            store(work, row, left - lower[at(own + 2)] * c - lower[at(own + 3)] * d)


@ThreadedKernel
def forward(
    low: int,
    high: int,
    listed: Ints,
    table: Any,
    unknowns: Ints,
    lower: Floats,
    downhill: bool,
    loads: Floats,
) -> None:
    """Solve each block with A, and take C times that from the rest, in place.

    With ``downhill``, the solution is left as if every pivot had been positive.
    """
    for number in listed[low:high]:
        front = table[number]
        stored = front.factor
        for block in range(0, front.pivots, BLOCK):
            prefetch(lower, stored + _AHEAD)
            prefetch(lower, stored + _AHEAD + WIDTH)
            m, own = lower[stored:], unknowns[front.rows + block : front.rows + front.size]
            for load_case in range(len(loads)):
                x = loads[load_case]
                given = x[own[0]], x[own[1]], x[own[2]], x[own[3]]
                a, b, c, d = solved = _solved(m, *given)
                for i in range(BLOCK, len(own)):
                    k = at(_SQUARE + BLOCK * (i - BLOCK))
                    taken = m[k] * a + m[k + at(1)] * b + m[k + at(2)] * c + m[k + at(3)] * d
                    x[own[at(i)]] -= taken
                    prefetch(m, _AHEAD + BLOCK * i)
                if downhill and min(m[0], m[5], m[10], m[15]) < 0:
                    solved = _solved(m, *_turned(m, *given))
                x[own[0]], x[own[1]], x[own[2]], x[own[3]] = solved
            stored += _SQUARE + BLOCK * row_length(front, block)


@inlined
def _turned(m: Floats, a: float, b: float, c: float, d: float) -> Four:
    """L·sign(D)·L⁻¹ times a load, where A = L·D·U. Solving that with A is solving with L·|D|·U."""
    b -= m[4] * a
    c -= m[8] * a + m[9] * b
    d -= m[12] * a + m[13] * b + m[14] * c
    a, b, c, d = a * np.sign(m[0]), b * np.sign(m[5]), c * np.sign(m[10]), d * np.sign(m[15])
    return a, b + m[4] * a, c + m[8] * a + m[9] * b, d + m[12] * a + m[13] * b + m[14] * c


@ThreadedKernel
def backward(
    low: int, high: int, listed: Ints, table: Any, unknowns: Ints, upper: Floats, loads: Floats
) -> None:
    """Take A⁻¹·B times the later unknowns from each block's."""
    for number in listed[low:high][::-1]:
        front = table[number]
        stored = front.factor_end
        for block in range(front.pivots - BLOCK, -1, -BLOCK):
            length = row_length(front, block)
            stored -= _SQUARE + BLOCK * length
            own = unknowns[front.rows + block : front.rows + front.size]
            for k in range(stored + _SQUARE + BLOCK * length - _AHEAD, stored - _AHEAD, -WIDTH):
                prefetch(upper, k)
            origin = stored + length - front.stride + block
            for load_case in range(len(loads)):
                x = loads[load_case]
                a = b = c = d = 0.0
                for i in range(len(own) - 1, BLOCK - 1, -1):
                    known, k = x[own[at(i)]], origin + i
                    a, b = a + upper[at(k)] * known, b + upper[at(k + length)] * known
                    c += upper[at(k + 2 * length)] * known
                    d += upper[at(k + 3 * length)] * known
                for k, taken in enumerate((a, b, c, d)):
                    x[own[k]] -= taken
