"""The tangent without its softening, against LAPACK's eigenvectors."""

import numpy as np
from pytest import approx

from retrofem.elements.softening import without_softening


def test_a_share_of_the_least_eigenvalue_is_taken_out_if_it_is_negative():
    tangent = np.random.default_rng(0).normal(size=(200, 3, 3)) + 1.5 * np.eye(3)
    scale, firmer = np.outer([1, 1, np.sqrt(2)], [1, 1, np.sqrt(2)]), np.empty_like(tangent)
    values, vectors = np.linalg.eigh((tangent + tangent.transpose(0, 2, 1)) / 2 * scale)
    softening = np.einsum("n,na,nb->nab", np.minimum(values[:, 0], 0), *[vectors[:, :, 0]] * 2)
    without_softening(200, np.array([0.8]), tangent, firmer)
    assert 50 < (values[:, 0] < 0).sum() < 150
    assert firmer == approx(tangent - 0.8 * softening / scale, abs=1e-9)
