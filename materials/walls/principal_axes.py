"""Plane laws that act along the principal axes of a strain (εx, εy, γ)."""

import math
from typing import NamedTuple

from ..kernels.compiled_law import Pair, Triple, TripleAnswer
from ..kernels.compiler import inlined


class Axes(NamedTuple):
    """The principal strains, and the cosine and sine of twice the major one's angle."""

    major: float
    minor: float
    cos: float
    sin: float


@inlined
def principal(x: float, y: float, shear: float) -> Axes:
    """Mohr's circle."""
    mean, half = (x + y) / 2, (x - y) / 2
    radius = math.sqrt(half**2 + shear**2 / 4)
    cos, sin = (half / radius, shear / 2 / radius) if radius > 0 else (1.0, 0.0)
    return Axes(mean + radius, mean - radius, cos, sin)


@inlined
def strain_along(axes: Axes, major: float, minor: float) -> Triple:
    """The strain (εx, εy, γ) that has these principal values on ``axes``."""
    mean, radius = (major + minor) / 2, (major - minor) / 2
    return mean + radius * axes.cos, mean - radius * axes.cos, 2 * radius * axes.sin


@inlined
def coaxial(axes: Axes, modulus: float, stress: Pair, slopes: tuple[Pair, Pair]) -> TripleAnswer:
    """The stress and tangent in x and y, from ``modulus`` times those along ``axes``."""
    (s1, s2), ((d11, d12), (d21, d22)) = stress, slopes
    cos, sin, spread = axes.cos, axes.sin, axes.major - axes.minor
    turning = (s1 - s2) / (2 * spread) if spread > 1e-14 else (d22 - d21) / 2

    first = (1 + cos) / 2, (1 - cos) / 2, sin / 2
    second, across = ((1 - cos) / 2, (1 + cos) / 2, -sin / 2), (-sin, sin, cos)
    basis = _scaled(modulus, first), _scaled(modulus, second), _scaled(modulus, across)
    rates = (
        _combined((d11, d12, 0.0), basis),
        _combined((d21, d22, 0.0), basis),
        _scaled(turning, basis[2]),
    )
    return _combined((s1, s2, 0.0), basis), (
        _combined((first[0], second[0], across[0]), rates),
        _combined((first[1], second[1], across[1]), rates),
        _combined((first[2], second[2], across[2]), rates),
    )


@inlined
def side_by_side(first: TripleAnswer, other: TripleAnswer) -> TripleAnswer:
    """Two laws on one strain."""
    (a, b, c), (u, v, w) = first[1], other[1]
    return _sum(first[0], other[0]), (_sum(a, u), _sum(b, v), _sum(c, w))


@inlined
def _sum(u: Triple, v: Triple) -> Triple:
    return u[0] + v[0], u[1] + v[1], u[2] + v[2]


@inlined
def _scaled(factor: float, vector: Triple) -> Triple:
    return factor * vector[0], factor * vector[1], factor * vector[2]


@inlined
def _combined(weights: Triple, vectors: tuple[Triple, Triple, Triple]) -> Triple:
    (a, b, c), (u, v, w) = weights, vectors
    return (
        a * u[0] + b * v[0] + c * w[0],
        a * u[1] + b * v[1] + c * w[1],
        a * u[2] + b * v[2] + c * w[2],
    )
