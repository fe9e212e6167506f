"""The plan of a multifrontal factorisation, made once for a pattern.

A front is a small dense matrix: some consecutive pivots, and the later unknowns that they touch,
its border. Eliminating the pivots leaves an update on the border, which its parent takes in.
Dummy pivots come first, to make up whole blocks.
"""

from typing import Any, NamedTuple

import numpy as np

from ...materials.kernels.compiler import compiled, inlined
from ...materials.kernels.vectors import WIDTH
from ...materials.law import Floats, Ints

BLOCK = 4
"""How many pivots are eliminated at once."""
_PASSING_ON, _FRONT_OVERHEAD = 8, 2000
"""In multiplications: what it costs to hand one number to a parent, and to have a front at all."""
_FRONT = np.dtype(
    [
        (name, np.intp)
        for name in (
            *("first", "dummies", "pivots", "size", "stride", "pieces"),
            *("rows", "piece", "work", "factor", "factor_end"),  # where it lies in each array
            *("parent", "child", "sibling"),  # −1 if there is none
        )
    ]
)
_PIECE = np.dtype([("column", np.int32), ("vector", np.int32), ("places", np.int32)])
"""A child's columns from this one on fall in these places of one vector of its parent's row."""


class Fronts(NamedTuple):
    """What the factorisation reads."""

    table: Any
    pieces: Any
    in_parent: Ints
    """Each row of a front's border, as a row of its parent."""
    in_work: Ints
    """Where each of the matrix's values goes among the fronts."""


class Plan:
    """The fronts for the ``given`` and ``filled`` patterns, each as column starts and rows."""

    def __init__(self, given: tuple[Ints, Ints], filled: tuple[Ints, Ints], lanes: int) -> None:
        starts, below = filled
        size = len(starts) - 1
        bounds = _group_columns(starts.astype(np.intp), below)
        table = np.empty(len(bounds) - 1, _FRONT)
        self.factor_length = _measure(bounds, starts, table)
        self.unknowns, in_parent, in_front = _link(starts, below, *given, table)
        """Of each row of each front. A dummy's is the one after the last."""
        lists = _split(table, lanes)
        self.listed = np.concatenate(lists)
        self.bounds = np.cumsum([0, *map(len, lists[:-1])])
        """In ``listed``: of the branches, which are independent. The trunk comes after them."""
        self.work_length = 0
        for listed in lists:
            self.work_length = _stack(table, listed, self.work_length)
        in_work = _in_work(table, given[0], in_front)
        self.fronts = Fronts(table, _pieces(table, in_parent), in_parent, in_work)

        # Going forward, each branch adds to a copy of its own of the trunk's unknowns.
        lane = np.empty(len(table), np.intp)
        lane[self.listed] = np.repeat(np.arange(len(lists)), list(map(len, lists)))
        real_pivots = table["pivots"] - table["dummies"]
        in_trunk = np.append(np.repeat(lane == len(lists) - 1, real_pivots), True)
        in_trunk &= len(lists) > 1
        self.trunk = np.flatnonzero(in_trunk)
        lane = np.repeat(lane, table["size"])
        copies = size + lane * len(self.trunk) + np.cumsum(in_trunk)[self.unknowns]
        apart = in_trunk[self.unknowns] & (lane < len(lists) - 1)
        self.forward_unknowns = np.where(apart, copies, self.unknowns).astype(np.uint32)


@inlined
def row_length(front: Any, block: int) -> int:
    """Of the whole vectors that hold a front's columns after a block."""
    length: int = front.stride - ((block + BLOCK) & -WIDTH)
    return length


@compiled
def _in_work(table: Any, starts: Ints, in_front: Ints) -> Ints:
    """``in_front`` is the row of each entry below the diagonal, in the front of its column."""
    size = len(starts) - 1
    places = np.empty(size + 2 * len(in_front), np.uint32)
    for front in table:
        for pivot in range(front.dummies, front.pivots):
            unknown = front.first + pivot - front.dummies
            places[unknown] = front.work + pivot * (front.stride + 1)
            for entry in range(starts[unknown], starts[unknown + 1]):
                places[size + 2 * entry] = front.work + in_front[entry] * front.stride + pivot
                places[size + 2 * entry + 1] = front.work + pivot * front.stride + in_front[entry]
    return places


def _pieces(table: Any, in_parent: Ints) -> Any:
    """Cut each front's border where its parent's vectors end, and tell the ``table`` where."""
    front = np.repeat(np.arange(len(table)), table["size"])
    column = np.arange(len(front)) - table["rows"][front]
    border = column >= table["pivots"][front]
    front, column = front[border], column[border]
    vector, place = np.divmod(in_parent[border].astype(np.intp), WIDTH)
    starts = np.flatnonzero(np.diff(front, prepend=-1) | np.diff(vector, prepend=-1))
    pieces = np.empty(len(starts), _PIECE)
    pieces["column"], pieces["vector"] = column[starts], WIDTH * vector[starts]
    pieces["places"] = np.add.reduceat(1 << place, starts)
    table["pieces"] = np.bincount(front[starts], minlength=len(table))
    table["piece"] = np.cumsum(table["pieces"]) - table["pieces"]
    return pieces


@compiled
def _group_columns(starts: Ints, below: Ints) -> Ints:
    """Where each front's pivots start."""
    size = len(starts) - 1
    bounds, count, first = np.zeros(size + 1, np.intp), 0, 0
    while first < size:
        end = first + 1
        while end < size and _zeros_to_join(starts, below, end) == 0:
            end += 1
        if not first or not _pays_to_join(starts, below, first, first - bounds[count - 1]):
            bounds[count], count = first, count + 1
        first = end
    bounds[count] = size
    return bounds[: count + 1]


@compiled
def _pays_to_join(starts: Ints, below: Ints, column: int, pivots: int) -> bool:
    """Whether the front of so many ``pivots`` that ends before a column should take it in."""
    border, next_border = starts[column] - starts[column - 1], starts[column + 1] - starts[column]
    wasted = pivots * _zeros_to_join(starts, below, column) * (border + next_border)
    return bool(wasted < _PASSING_ON * border**2 + _FRONT_OVERHEAD)


@compiled
def _zeros_to_join(starts: Ints, below: Ints, column: int) -> float:
    """The rows that the column before lacks of this one's, if this one is its parent."""
    before = starts[column] - starts[column - 1]
    if not before or below[starts[column - 1]] != column:
        return np.inf
    return float(starts[column + 1] - starts[column] + 1 - before)


@compiled
def _measure(bounds: Ints, starts: Ints, table: Any) -> int:
    """Give each front its sizes and its room, and return the length of a factor."""
    rows = stored = 0
    for number, front in enumerate(table):
        first, end = bounds[number], bounds[number + 1]
        front.first, front.dummies = first, (first - end) % BLOCK
        front.pivots = front.dummies + end - first
        front.size = front.pivots + np.intp(starts[end] - starts[end - 1])
        front.stride = front.size + -front.size % WIDTH
        front.parent = front.child = front.sibling = -1
        front.rows, front.factor = rows, stored
        for block in range(0, front.pivots, BLOCK):
            stored += BLOCK * (BLOCK + row_length(front, block))
        front.factor_end = stored
        rows, stored = rows + front.size, stored + WIDTH
    return stored


@compiled
def _link(
    starts: Ints, below: Ints, given_starts: Ints, given_below: Ints, table: Any
) -> tuple[Ints, Ints, Ints]:
    size, total = len(starts) - 1, table[-1].rows + table[-1].size
    owner, row_of = np.empty(size, np.intp), np.empty(size, np.uint32)
    for number, front in enumerate(table):
        for unknown in range(front.first, front.first + front.pivots - front.dummies):
            owner[unknown] = number

    unknowns, in_parent = np.full(total, size, np.uint32), np.empty(total, np.uint32)
    in_front = np.empty(len(given_below), np.uint32)
    for number, front in enumerate(table):
        end = front.first + front.pivots - front.dummies
        for row in range(front.dummies, front.size):
            past = row - front.pivots
            unknown = end + past if past < 0 else below[starts[end - 1] + past]
            unknowns[front.rows + row], row_of[unknown] = unknown, row
        for entry in range(given_starts[front.first], given_starts[end]):
            in_front[entry] = row_of[given_below[entry]]
        child = front.child
        while child >= 0:
            under = table[child]
            for k in range(under.rows + under.pivots, under.rows + under.size):
                in_parent[k] = row_of[unknowns[k]]
            child = under.sibling
        if front.size > front.pivots:
            front.parent = owner[unknowns[front.rows + front.pivots]]
            front.sibling, table[front.parent].child = table[front.parent].child, number
    return unknowns, in_parent, in_front


def _split(table: Any, lanes: int) -> list[Ints]:
    """Take fronts off the top until the subtrees under them can be shared out evenly."""
    weights, counts = _subtrees(table)
    roots, trunk = np.flatnonzero(table["parent"] < 0).tolist(), list[int]()
    while lanes > 1 and roots:
        shares = _share_out(weights[roots], lanes)
        heaviest = max(weights[roots][share].sum() for share in shares)
        if heaviest < 1.1 * weights[roots].sum() / lanes:
            spans = [np.arange(root + 1 - counts[root], root + 1) for root in roots]
            branches = [np.sort(np.concatenate([spans[k] for k in share])) for share in shares]
            return [*sorted(branches, key=min), np.array(sorted(trunk), np.intp)]
        trunk.append(roots.pop(int(weights[roots].argmax())))
        roots += np.flatnonzero(table["parent"] == trunk[-1]).tolist()
    return [np.arange(len(table))]


def _share_out(weights: Floats, lanes: int) -> list[list[int]]:
    """The numbers of some ``weights``, in at most so many lists of nearly equal sum."""
    shares: list[list[int]] = [[] for _ in range(lanes)]
    loads = np.zeros(lanes)
    for number in np.argsort(-weights, kind="stable").tolist():
        shares[lightest := loads.argmin()].append(number)
        loads[lightest] += weights[number]
    return [share for share in shares if share]


@compiled
def _subtrees(table: Any) -> tuple[Floats, Ints]:
    """The work and the number of fronts in each front's subtree."""
    weights, counts = np.zeros(len(table)), np.ones(len(table), np.intp)
    for number, front in enumerate(table):
        weights[number] += front.size**2 * (1 + front.pivots / WIDTH) + 20 * front.size
        if front.parent >= 0:
            weights[front.parent] += weights[number]
            counts[front.parent] += counts[number]
    return weights, counts


@compiled
def _stack(table: Any, listed: Ints, start: int) -> int:
    """Give the listed fronts their room from ``start`` on, and return its end.

    A front and its children lie on opposite ones of two stacks, so neither has to be moved.
    """
    side = np.full(len(table), -1)
    for number in listed[::-1]:
        parent = table[number].parent
        side[number] = 1 - side[parent] if parent >= 0 and side[parent] >= 0 else 0
    tops, most = np.zeros(2, np.intp), np.zeros(2, np.intp)
    for number in listed:
        front, own = table[number], side[number]
        front.work = tops[own]
        tops[own] += front.size * front.stride
        most[own], child = max(most[own], tops[own]), front.child
        while child >= 0:
            if side[child] >= 0:
                tops[1 - own] = min(tops[1 - own], table[child].work)
            child = table[child].sibling
    for number in listed:
        table[number].work += start + side[number] * most[0]
    return int(start + most.sum())
