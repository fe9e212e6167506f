"""The plan of a multifrontal factorisation, made once for a pattern.

A front is a small dense matrix: some consecutive pivots, and the later unknowns that they touch,
its border. Eliminating the pivots leaves an update on the border, which its parent takes in.
"""

from typing import Any, NamedTuple

import numpy as np

from ...materials.kernels.compiler import compiled
from ...materials.kernels.vectors import WIDTH
from ...materials.law import Floats, Ints

_CHEAP_ZEROS = 12
"""A child joins its parent if that stores no more zeros than this, and a twelfth of its size."""
_FRONT = np.dtype(
    [
        (name, np.intp)
        for name in (
            *("first", "pivots", "size", "stride"),
            *("border", "work", "factor"),  # where it starts in each array
            *("parent", "child", "sibling"),  # −1 if there is none
        )
    ]
)


class Fronts(NamedTuple):
    """What the kernels read."""

    table: Any
    borders: Ints
    """Each front's border, as unknowns."""
    in_parent: Ints
    """The same, as rows of its parent."""
    in_front: Ints
    """The row of each entry below the matrix's diagonal, in the front of its column."""


class Plan:
    """The fronts for the ``given`` and ``filled`` patterns, each as column starts and rows."""

    def __init__(self, given: tuple[Ints, Ints], filled: tuple[Ints, Ints], lanes: int) -> None:
        starts, below = filled
        bounds = _group_columns(starts.astype(np.intp), below)
        self.fronts = Fronts(
            *_link(bounds, starts, below, *given, np.empty(len(bounds) - 1, _FRONT))
        )
        table = self.fronts.table
        stored = table["pivots"] * (2 * table["size"] - table["pivots"]) + WIDTH
        table["factor"] = np.cumsum(stored) - stored
        self.factor_length = int(stored.sum())
        lists = _split(table, lanes)
        self.listed = np.concatenate(lists)
        self.bounds = np.cumsum([0, *map(len, lists[:-1])])
        """In ``listed``: of the branches, which are independent. The trunk comes after them."""
        self.work_length = 0
        for listed in lists:
            self.work_length = _stack(table, listed, self.work_length)

        # Going forward, each branch adds to a copy of its own of the trunk's unknowns.
        lane = np.empty(len(table), np.intp)
        lane[self.listed] = np.repeat(np.arange(len(lists)), list(map(len, lists)))
        in_trunk = np.repeat(lane == len(lists) - 1, table["pivots"]) & (len(lists) > 1)
        self.trunk = np.flatnonzero(in_trunk)
        borders, lane = self.fronts.borders, np.repeat(lane, table["size"] - table["pivots"])
        copies = len(in_trunk) + lane * len(self.trunk) + np.cumsum(in_trunk)[borders] - 1
        apart = in_trunk[borders] & (lane < len(lists) - 1)
        self.forward_borders = np.where(apart, copies, borders).astype(np.uint32)


@compiled
def _group_columns(starts: Ints, below: Ints) -> Ints:
    """Where each front's pivots start."""
    size = len(starts) - 1
    bounds, count, first = np.zeros(size + 1, np.intp), 0, 0
    while first < size:
        end = first + 1
        while end < size and _zeros_to_join(starts, below, end) == 0:
            end += 1
        held = first - bounds[max(count - 1, 0)]
        entries = (end - bounds[max(count - 1, 0)]) * (starts[first + 1] - starts[first])
        if not first or held * _zeros_to_join(starts, below, first) > _CHEAP_ZEROS + entries / 12:
            bounds[count], count = first, count + 1
        first = end
    bounds[count] = size
    return bounds[: count + 1]


@compiled
def _zeros_to_join(starts: Ints, below: Ints, column: int) -> float:
    """The rows that the column before lacks of this one's, if this one is its parent."""
    before = starts[column] - starts[column - 1]
    if not before or below[starts[column - 1]] != column:
        return np.inf
    return float(starts[column + 1] - starts[column] + 1 - before)


@compiled
def _link(
    bounds: Ints, starts: Ints, below: Ints, given_starts: Ints, given_below: Ints, table: Any
) -> tuple[Any, Ints, Ints, Ints]:
    owner, total = np.empty(bounds[-1], np.intp), 0
    for number, front in enumerate(table):
        end = bounds[number + 1]
        front.first, front.pivots = bounds[number], end - bounds[number]
        front.size = front.pivots + np.intp(starts[end] - starts[end - 1])
        front.stride, front.border = front.size + WIDTH - 1, total
        front.parent = front.child = front.sibling = -1
        owner[front.first : end], total = number, total + front.size - front.pivots

    borders, in_parent = np.empty(total, np.uint32), np.empty(total, np.uint32)
    in_front, row_of = np.empty(len(given_below), np.uint32), np.empty(bounds[-1], np.uint32)
    for number, front in enumerate(table):
        end = bounds[number + 1]
        for row in range(front.size):
            unknown, past = front.first + row, row - front.pivots
            if past >= 0:
                borders[front.border + past] = unknown = below[starts[end - 1] + past]
            row_of[unknown] = row
        for entry in range(given_starts[front.first], given_starts[end]):
            in_front[entry] = row_of[given_below[entry]]
        child = front.child
        while child >= 0:
            under = table[child]
            for k in range(under.border, under.border + under.size - under.pivots):
                in_parent[k] = row_of[borders[k]]
            child = under.sibling
        if front.size > front.pivots:
            front.parent = owner[borders[front.border]]
            front.sibling, table[front.parent].child = table[front.parent].child, number
    return table, borders, in_parent, in_front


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
        tops[own] += front.size * front.stride + WIDTH
        most[own], child = max(most[own], tops[own]), front.child
        while child >= 0:
            if side[child] >= 0:
                tops[1 - own] = min(tops[1 - own], table[child].work)
            child = table[child].sibling
    for number in listed:
        table[number].work += start + side[number] * most[0]
    return int(start + most.sum())
