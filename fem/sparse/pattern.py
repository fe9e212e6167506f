"""A sparse matrix whose pattern is fixed: order it once, then only refactorise its numbers.

The values live in one vector: the diagonal, then for each entry below it the pair (below, mirrored
above). Factorising does not pivot, so a solution is checked and, if it is not accurate, found again
with SuperLU.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...materials.kernels.compiler import compiled
from ...materials.kernels.vectors import aligned
from ...materials.law import Floats, Ints
from ..threads import lanes_for
from .elimination import DOUBTFUL, NEGATIVE, backward, factorise, forward
from .fronts import Plan
from .ordering import coupling, elimination_order, fill

_BACKWARD_ERROR = 1e-9


class SparsityPattern:
    """The pattern of a matrix in which the unknowns in each row of ``cliques`` are coupled.

    A negative number in a clique is left out. ``order`` lists the unknowns as they are
    eliminated; every vector given to or returned by this class is in that order. An unknown that
    has one of the ``hosts`` is eliminated next to it.
    """

    def __init__(
        self, size: int, cliques: Sequence[Ints], hosts: Mapping[int, int] | None = None
    ) -> None:
        graph = coupling(size, cliques)
        self.size = size
        self.order = elimination_order(graph, hosts or {})
        self._rank = np.append(np.argsort(self.order), -1)
        ordered = graph[self.order][:, self.order].tocsr()
        above = sparse.triu(ordered, 1, format="csr").sorted_indices()
        self._given = above.indptr.astype(np.uint32), above.indices.astype(np.uint32)
        self.lanes = lanes_for(size)
        self._plan = plan = Plan(self._given, fill(ordered.indptr, ordered.indices), self.lanes)
        self._branches, self._trunk = len(plan.bounds) - 1, (int(plan.bounds[-1]), len(plan.listed))
        self._room = size + 1 + self._branches * len(plan.trunk)
        self.length = size + 2 * above.nnz + 1
        """The length of a vector of values. Its last entry takes whatever is left out."""
        self.fallbacks = 0
        self.is_indefinite = False
        """Whether the last matrix that was solved had a negative pivot."""
        self._work = aligned(plan.work_length)
        self._lower, self._upper = aligned(plan.factor_length), aligned(plan.factor_length)
        self._downhill = False

    def slots(self, cliques: Ints) -> Ints:
        """(n, d, d): where each entry of each clique's matrix lies among the values."""
        return _slots(*self._given, self._rank[cliques])

    def multiply(self, values: Floats, vector: Floats) -> Floats:
        """The matrix times a vector."""
        return _multiply(*self._given, values, vector)

    def solve(self, values: Floats, loads: Floats, *, downhill: bool = False) -> Floats:
        """Solve for the rows of ``loads``. A singular matrix gives NaN.

        With ``downhill``, a negative pivot counts as positive. The answer then leads away from
        an unstable equilibrium instead of toward it, and is exact only if there is none.
        """
        self.is_indefinite, doubtful = self._factorise(values)
        self._downhill = bool(self.is_indefinite and downhill)
        answers = self.substitute(loads)
        if self._downhill:
            return answers
        if not doubtful or _backward_error(*self._given, values, loads, answers) < _BACKWARD_ERROR:
            return answers
        self.fallbacks += 1
        try:
            return np.ascontiguousarray(splu(self.matrix(values)).solve(loads.T).T)
        except RuntimeError:
            return np.full_like(loads, np.nan)

    def substitute(self, loads: Floats) -> Floats:
        """Solve with the matrix that was factorised last."""
        plan, size, table = self._plan, self.size, self._plan.fronts.table
        x = np.zeros((len(loads), self._room))
        x[:, :size] = loads
        ahead = plan.listed, table, plan.forward_unknowns, self._lower, self._downhill, x
        back = plan.listed, table, plan.unknowns, self._upper, x
        if self._branches:
            forward.in_pieces(plan.bounds, *ahead)
            x[:, plan.trunk] += x[:, size + 1 :].reshape(len(x), self._branches, -1).sum(axis=1)
        forward.alone(*self._trunk, *ahead)
        backward.alone(*self._trunk, *back)
        if self._branches:
            backward.in_pieces(plan.bounds, *back)
        return x[:, :size].copy()

    def _factorise(self, values: Floats) -> tuple[bool, bool]:
        plan, found = self._plan, np.zeros(2, bool)
        factors = self._work, self._lower, self._upper
        arrays = plan.listed, *plan.fronts, self._given[0], values, *factors, found
        if self._branches:
            factorise.in_pieces(plan.bounds, *arrays)
        factorise.alone(*self._trunk, *arrays)
        return found[NEGATIVE], found[DOUBTFUL]

    def unstable_direction(self, values: Floats) -> Floats | None:
        """A vector along which the matrix has negative stiffness, if a pivot is negative."""
        if not self._factorise(values)[0]:
            return None
        # The two answers differ only by what passes through the negative pivots.
        load = np.random.default_rng(0).normal(size=(1, self.size))
        self._downhill = False
        true = self.substitute(load)
        self._downhill = True
        direction = (self.substitute(load) - true)[0]
        return direction if direction @ self.multiply(values, direction) < 0 else None

    def matrix(self, values: Floats) -> sparse.csc_array:
        """The same matrix for SciPy."""
        diagonal = np.arange(self.size)
        starts, below = self._given
        pairs = np.column_stack([below, np.repeat(diagonal, np.diff(starts))])
        rows, columns = (np.append(diagonal, side.ravel()) for side in (pairs, pairs[:, ::-1]))
        matrix = sparse.csc_array((values[:-1], (rows, columns)), shape=(self.size, self.size))
        matrix.eliminate_zeros()
        return matrix


@compiled
def _slots(starts: Ints, below: Ints, ranks: Ints) -> Ints:
    size, (count, width) = len(starts) - 1, ranks.shape
    slots = np.empty((count, width, width), np.uint32)
    for e in range(count):
        for a in range(width):
            for b in range(width):
                row, column = ranks[e, a], ranks[e, b]
                if row < 0 or column < 0:
                    slots[e, a, b] = size + 2 * len(below)
                elif row == column:
                    slots[e, a, b] = row
                else:
                    entry = np.int64(starts[min(row, column)])
                    while below[entry] != max(row, column):
                        entry += 1
                    slots[e, a, b] = size + 2 * entry + (1 if row < column else 0)
    return slots


@compiled
def _multiply(starts: Ints, below: Ints, values: Floats, vector: Floats) -> Floats:
    size = len(starts) - 1
    pairs, product = values[size:-1].reshape(-1, 2), np.zeros(size)
    for j in range(size):
        total = values[j] * vector[j]
        for p in range(starts[j], starts[j + 1]):
            product[below[p]] += pairs[p, 0] * vector[j]
            total += pairs[p, 1] * vector[below[p]]
        product[j] += total
    return product


@compiled
def _backward_error(
    starts: Ints, below: Ints, values: Floats, loads: Floats, answers: Floats
) -> float:
    """The residual over the size of the terms that make it up, with rows scaled alike."""
    worst = 0.0
    for k in range(len(loads)):
        product = _multiply(starts, below, values, answers[k])
        error, size = 0.0, 1e-300
        for j in range(len(product)):
            scale = abs(values[j]) + 1e-300
            error += (product[j] - loads[k, j]) ** 2 / scale
            size += answers[k, j] ** 2 * scale + loads[k, j] ** 2 / scale
        if not np.isfinite(error + size):
            return np.inf
        worst = max(worst, np.sqrt(error / size))
    return worst
