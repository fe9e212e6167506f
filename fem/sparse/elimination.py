"""The kernels of the multifrontal LU factorisation.

A front's factor is its pivots' rows, whole, and then the first columns of its border's rows.
L lies under the diagonal, U above it, and on it the inverses of the pivots.
"""

from typing import Any

import numpy as np
from numpy import uintp as at  # an index that numba need not test for being negative
from numpy.typing import NDArray

from ...materials.kernels.compiler import ThreadedKernel, compiled, inlined
from ...materials.kernels.vectors import WIDTH, first, load, spread, store, total
from ...materials.law import Floats, Ints

NEGATIVE, DOUBTFUL = range(2)


@ThreadedKernel
def factorise(
    low: int,
    high: int,
    listed: Ints,
    table: Any,
    in_parent: Ints,
    in_front: Ints,
    starts: Ints,
    values: Floats,
    work: Floats,
    factors: Floats,
    found: NDArray[np.bool_],
) -> None:
    """Eliminate the fronts ``listed[low:high]``, and mark the kinds of pivot that are ``found``."""
    negative = doubtful = False
    for number in listed[low:high]:
        front = table[number]
        _gather(front, table, in_parent, in_front, starts, values, work)
        for pivot in range(0, front.pivots, 4):
            _eliminate(front, pivot, min(front.pivots - pivot, 4), work)
        stored = front.factor
        for row in range(front.size):
            source = front.work + row * front.stride
            length = front.size if row < front.pivots else front.pivots
            for k in range(0, length, WIDTH):
                store(factors, stored + k, load(work, source + k))
            stored += length
            if row < front.pivots:
                share = work[at(source + row)] * values[at(front.first + row)]
                negative |= work[at(source + row)] < 0
                doubtful |= not 0.1 < share < 1e7 or values[at(front.first + row)] < 0
    if negative:
        found[NEGATIVE] = True
    if doubtful:
        found[DOUBTFUL] = True


@inlined
def _gather(
    front: Any,
    table: Any,
    in_parent: Ints,
    in_front: Ints,
    starts: Ints,
    values: Floats,
    work: Floats,
) -> None:
    """Add up a front from the matrix and from what its children leave."""
    own, stride, pairs = front.work, front.stride, len(starts) - 1
    for k in range(own, own + front.size * stride, WIDTH):
        store(work, k, spread(0.0))
    for column in range(front.pivots):
        unknown = at(front.first + column)
        work[at(own + column * stride + column)] = values[unknown]
        for entry in range(starts[unknown], starts[at(unknown + at(1))]):
            row = in_front[entry]
            work[at(own + row * stride + column)] = values[at(pairs + 2 * entry)]
            work[at(own + column * stride + row)] = values[at(pairs + 2 * entry + 1)]
    number = front.child
    while number >= 0:
        child = table[at(number)]
        count, corner = child.size - child.pivots, child.work + child.pivots * (child.stride + 1)
        rows, column = in_parent[child.border : child.border + count], 0
        while column < count:
            run = 1  # of columns that are neighbours in the parent too
            while run < min(WIDTH, count - column) and rows[column + run] == rows[column] + run:
                run += 1
            for i in range(count):
                target = own + rows[i] * stride + rows[column]
                update = first(run, load(work, corner + i * child.stride + column))
                store(work, target, load(work, target) + update)
            column += run
        number = child.sibling


@inlined
def _eliminate(front: Any, pivot: int, count: int, work: Floats) -> None:
    """Take up to four pivots out of all the rows after them, in one pass over each."""
    stride = front.stride
    a = front.work + pivot * (stride + 1)
    b, c, d = a + stride * (count > 1), a + 2 * stride * (count > 2), a + 3 * stride * (count > 3)
    work[at(a)] = 1 / work[at(a)]
    for below in range(1, front.size - pivot):
        row, taken = a + below * stride, min(below, count)
        work[at(row)] = la = work[at(row)] * work[at(a)]
        lb = lc = ld = 0.0
        if taken > 1:
            work[at(row + 1)] = lb = (work[at(row + 1)] - la * work[at(a + 1)]) * work[at(b + 1)]
        if taken > 2:
            rest = work[at(row + 2)] - la * work[at(a + 2)] - lb * work[at(b + 2)]
            work[at(row + 2)] = lc = rest * work[at(c + 2)]
        if taken > 3:
            rest = work[at(row + 3)] - la * work[at(a + 3)] - lb * work[at(b + 3)]
            work[at(row + 3)] = ld = (rest - lc * work[at(c + 3)]) * work[at(d + 3)]
        for k in range(taken, front.size - pivot, WIDTH):
            left = load(work, row + k) - spread(la) * load(work, a + k)
            left = left - spread(lb) * load(work, b + k) - spread(lc) * load(work, c + k)
            store(work, row + k, left - spread(ld) * load(work, d + k))
        if below < count:
            work[at(row + below)] = 1 / work[at(row + below)]


@compiled
def make_definite(table: Any, factors: Floats) -> None:
    """Turn L·D·U into L·|D|·U."""
    for front in table:
        for pivot in range(front.pivots):
            row = front.factor + pivot * front.size
            if factors[row + pivot] < 0:
                for k in range(row + pivot, row + front.size):
                    factors[k] = -factors[k]


@ThreadedKernel
def forward(
    low: int, high: int, listed: Ints, table: Any, borders: Ints, factors: Floats, loads: Floats
) -> None:
    """Solve with L, in place. Each row of ``loads`` has room for a vector to run over."""
    x = loads.ravel()
    for number in listed[low:high]:
        front = table[number]
        pivots, size = front.pivots, front.size
        for origin in range(0, len(x), loads.shape[1]):
            start = origin + front.first
            for row in range(1, pivots):
                rest = x[at(start + row)]
                for k in range(row):
                    rest -= factors[at(front.factor + row * size + k)] * x[at(start + k)]
                x[at(start + row)] = rest
        for origin in range(0, len(x), loads.shape[1]):
            for column in range(0, pivots, WIDTH):
                solved = first(pivots - column, load(x, origin + front.first + column))
                for k in range(size - pivots):
                    lower = load(factors, front.factor + pivots * (size + k) + column)
                    x[at(origin + borders[at(front.border + k)])] -= total(lower * solved)


@ThreadedKernel
def backward(
    low: int, high: int, listed: Ints, table: Any, borders: Ints, factors: Floats, loads: Floats
) -> None:
    """The same with U."""
    x, known = loads.ravel(), np.empty(loads.size)
    for number in listed[low:high][::-1]:
        front = table[number]
        pivots, size = front.pivots, front.size
        for origin in range(0, len(x), loads.shape[1]):
            for k in range(size - pivots):
                known[at(origin + k)] = x[at(origin + borders[at(front.border + k)])]
        for origin in range(0, len(x), loads.shape[1]):
            start = origin + front.first
            for row in range(pivots - 1, -1, -1):
                stored, sums = front.factor + row * size, spread(0.0)
                for k in range(0, size - pivots, WIDTH):
                    solved = first(size - pivots - k, load(known, origin + k))
                    sums = sums + solved * load(factors, stored + pivots + k)
                rest = x[at(start + row)] - total(sums)
                for k in range(pivots - 1, row, -1):
                    rest -= factors[at(stored + k)] * x[at(start + k)]
                x[at(start + row)] = rest * factors[at(stored + row)]
