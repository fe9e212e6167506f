"""The order in which unknowns are eliminated, and the entries that this fills in."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import depth_first_order
from scipy.sparse.linalg import splu

from ...materials.kernels.compiler import compiled
from ...materials.law import Ints


def coupling(size: int, cliques: Sequence[Ints]) -> sparse.csr_array:
    """Which unknowns share a row of ``cliques``."""
    graph = sparse.csr_array(sparse.identity(size))
    for members in cliques:
        element, _ = kept = np.nonzero(members >= 0)
        incidence = sparse.csr_array(
            (np.ones(len(element)), (element, members[kept])), shape=(len(members), size)
        )
        graph = graph + incidence.T @ incidence
    return graph.tocsr()


def elimination_order(graph: sparse.csr_array, hosts: Mapping[int, int]) -> Ints:
    """The unknowns, in an order that fills in little.

    Left to itself, minimum degree would take auxiliary unknowns first, and fill in just what
    they are there to keep empty. So each is counted as one with its host.
    """
    size = graph.shape[0]
    host = np.arange(size)
    host[list(hosts)] = list(hosts.values())
    merge = sparse.csr_array((np.ones(size), (np.arange(size), host)), shape=graph.shape)
    merged = merge.T @ graph @ merge + sparse.csr_array(sparse.identity(size))
    return _by_subtrees(graph, np.argsort(_minimum_degree(merged)[host], kind="stable"))


def _minimum_degree(graph: sparse.csr_array) -> Ints:
    """Each unknown's turn. SciPy gives its ordering only by factorising, so give it an easy one."""
    options = {"SymmetricMode": True, "PanelSize": 1, "Relax": 1}
    return splu(graph.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).perm_c


def _by_subtrees(graph: sparse.csr_array, order: Ints) -> Ints:
    """The same elimination, finishing each subtree before the next, so that it stays in cache."""
    ordered, size = graph[order][:, order].tocsr(), len(order)
    starts, below = fill(ordered.indptr, ordered.indices)
    parents = np.where(np.diff(starts) > 0, np.append(below, 0)[starts[:-1]], size).astype(int)
    # Numbered from the root, so that the search takes a node's last child first.
    edges = size - parents, size - np.arange(size)
    tree = sparse.csr_array((np.ones(size), edges), shape=(size + 1, size + 1))
    return order[size - depth_first_order(tree, 0, return_predecessors=False)[:0:-1]]


@compiled
def fill(indptr: Ints, indices: Ints) -> tuple[Ints, Ints]:
    """The pattern of L by columns: where each starts, and its rows."""
    size = len(indptr) - 1
    parent, seen = np.full(size, -1), np.full(size, -1)
    starts, below = np.zeros(size + 1, np.uint32), np.empty(0, np.uint32)
    cursor = starts.copy()
    # Row i of L is the part of the elimination tree under row i of the matrix: count, then list.
    for listing in range(2):
        for i in range(size):
            seen[i] = i
            for p in range(indptr[i], indptr[i + 1]):
                k = indices[p]
                while k < i and seen[k] != i:
                    seen[k] = i
                    if listing:
                        below[cursor[k]] = i
                    cursor[k] += 1
                    if parent[k] < 0:
                        parent[k] = i
                    k = parent[k]
        if not listing:
            for k in range(size):
                starts[k + 1], cursor[k] = starts[k] + cursor[k], starts[k]
            below = np.empty(starts[size], np.uint32)
    return starts, below
