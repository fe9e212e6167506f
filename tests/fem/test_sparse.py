"""The fixed-pattern solver against dense algebra."""

import numpy as np
import pytest
from pytest import approx

from retrofem.fem.sparse.pattern import SparsityPattern


def assembled(size, cliques, blocks):
    pattern = SparsityPattern(size, [cliques])
    values, dense = np.zeros(pattern.length), np.zeros((size + 1, size + 1))
    np.add.at(values, pattern.slots(cliques), blocks)
    np.add.at(dense, (cliques[:, :, None], cliques[:, None, :]), blocks)
    return pattern, values, dense[np.ix_(pattern.order, pattern.order)]


@pytest.mark.parametrize("seed", range(5))
def test_an_unsymmetric_matrix_is_solved(seed):
    rng = np.random.default_rng(seed)
    cliques = np.column_stack([np.arange(80), rng.integers(-1, 80, (80, 3))])
    pattern, values, dense = assembled(80, cliques, rng.normal(size=(80, 4, 4)) + 9 * np.eye(4))
    loads = rng.normal(size=(2, 80))
    assert pattern.matrix(values).toarray() == approx(dense)
    assert pattern.multiply(values, loads[0]) == approx(dense @ loads[0])
    assert pattern.solve(values, loads) == approx(np.linalg.solve(dense, loads.T).T)
    assert pattern.fallbacks == 0


@pytest.mark.parametrize("pivot", [0, 1e-17])
def test_a_matrix_that_needs_pivoting_falls_back(pivot):
    pattern, values, dense = assembled(
        2, np.array([[0, 1]]), np.array([[[pivot, 1.0], [2, pivot]]])
    )
    assert dense @ pattern.solve(values, np.array([[1.0, 3]]))[0] == approx([1, 3])
    assert pattern.fallbacks == 1


def test_a_singular_matrix_gives_no_numbers():
    pattern, values, _ = assembled(2, np.array([[0, 1]]), np.ones((1, 2, 2)))
    assert np.isnan(pattern.solve(values, np.array([[1.0, 3]]))).all()


def test_downhill_does_positive_work_on_an_indefinite_matrix():
    pattern, values, _ = assembled(2, np.array([[0, 1]]), np.array([[[1.0, 3], [3, 1]]]))
    load = np.array([[1.0, -1]])
    assert (
        load[0] @ pattern.solve(values, load)[0]
        < 0
        < load[0] @ pattern.solve(values, load, downhill=True)[0]
    )


@pytest.mark.parametrize("seed", range(5))
def test_downhill_solves_with_every_pivot_made_positive(seed):
    rng = np.random.default_rng(seed)
    cliques = np.column_stack([np.arange(60), rng.integers(-1, 60, (60, 3))])
    signs = rng.choice([-1, 1], 61, p=[0.3, 0.7])[cliques]
    blocks = rng.normal(size=(60, 4, 4)) + 12 * signs[:, None] * np.eye(4)
    pattern, values, upper = assembled(60, cliques, blocks)
    lower = np.eye(60)
    for k in range(60):  # Doolittle's elimination
        lower[k + 1 :, k] = upper[k + 1 :, k] / upper[k, k]
        upper[k + 1 :] -= np.outer(lower[k + 1 :, k], upper[k])
    definite, loads = lower * np.sign(np.diag(upper)) @ upper, rng.normal(size=(2, 60))
    assert definite @ pattern.solve(values, loads, downhill=True).T == approx(loads.T)
    assert pattern.is_indefinite


@pytest.mark.parametrize(("side", "each"), [(9, 5), (42, 3), (105, 2)])
def test_a_grid_with_large_fronts_and_several_lanes_is_solved(side, each):
    rng, size = np.random.default_rng(side), side * side * each
    nodes = np.arange(size).reshape(side, side, each)
    corners = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
    cliques = np.concatenate(corners, axis=2).reshape(-1, 4 * each)
    blocks = rng.normal(size=(len(cliques), 4 * each, 4 * each)) + 12 * np.eye(4 * each)
    pattern, loads = SparsityPattern(size, [cliques]), rng.normal(size=(2, size))
    values = np.bincount(pattern.slots(cliques).ravel(), blocks.ravel(), pattern.length)
    assert pattern.matrix(values) @ pattern.solve(values, loads).T == approx(loads.T, abs=1e-9)
    assert pattern.fallbacks == 0
