"""Takes the negative stiffness out of a plane tangent, in the one direction that has it."""

import math

from numpy import uintp as at  # an index that numba need not test for being negative

from ..materials.kernels.compiled_law import Triple
from ..materials.kernels.compiler import ThreadedKernel, inlined
from ..materials.law import Floats

_ROOT_2 = math.sqrt(2)
"""With the shear scaled by this, a tangent's eigenvalues do not depend on the axes."""


@ThreadedKernel
def without_softening(low: int, high: int, share: Floats, tangent: Floats, firmer: Floats) -> None:
    """Take ``share[0]`` of the least eigenvalue, if it is negative, out of each ``tangent``."""
    given, found = tangent.ravel(), firmer.ravel()
    for k in range(at(9 * low), at(9 * high)):
        found[k] = given[k]
    for point in range(at(low), at(high if share[0] else low)):
        t = tangent[point]
        diagonal = t[0, 0], t[1, 1], 2 * t[2, 2]
        xy = (t[0, 1] + t[1, 0]) / 2
        across = (t[1, 2] + t[2, 1]) / _ROOT_2, (t[0, 2] + t[2, 0]) / _ROOT_2, xy
        if t[0, 0] >= 0 and t[0, 0] * t[1, 1] >= xy**2 and _determinant(diagonal, across) >= 0:
            continue
        least = _least_eigenvalue(diagonal, across)
        # The cofactors of the shifted matrix are a multiple of that eigenvector's outer square.
        x, y, shear = _less(diagonal, least)
        ys, xs, _ = across
        squares = y * shear - ys**2, x * shear - xs**2, x * y - xy**2
        gain = -share[0] * least / (squares[0] + squares[1] + squares[2] + 1e-300)
        for i, j, product in (
            (0, 0, squares[0] / 2),
            (1, 1, squares[1] / 2),
            (2, 2, squares[2] / 4),
            (0, 1, xs * ys - xy * shear),
            (0, 2, (xy * ys - xs * y) / _ROOT_2),
            (1, 2, (xy * xs - x * ys) / _ROOT_2),
        ):
            firmer[point, at(i), at(j)] += gain * product
            firmer[point, at(j), at(i)] += gain * product


@inlined
def _less(diagonal: Triple, shift: float) -> Triple:
    return diagonal[0] - shift, diagonal[1] - shift, diagonal[2] - shift


@inlined
def _determinant(diagonal: Triple, across: Triple) -> float:
    """Of a symmetric matrix. Each of ``across`` lies outside its own row and column."""
    (a, b, c), (u, v, w) = diagonal, across
    return a * b * c + 2 * u * v * w - a * u**2 - b * v**2 - c * w**2


@inlined
def _least_eigenvalue(diagonal: Triple, across: Triple) -> float:
    """By the trigonometric solution of the cubic."""
    mean = (diagonal[0] + diagonal[1] + diagonal[2]) / 3
    (a, b, c), (u, v, w) = _less(diagonal, mean), across
    radius = math.sqrt((a**2 + b**2 + c**2 + 2 * (u**2 + v**2 + w**2)) / 6)
    cosine = _determinant((a, b, c), across) / (2 * radius**3 + 1e-300)
    return mean + 2 * radius * math.cos((math.acos(min(max(cosine, -1.0), 1.0)) + 2 * math.pi) / 3)
