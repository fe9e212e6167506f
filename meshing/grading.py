"""Meshes that are fine at corners, gussets and openings, and coarse between."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..materials.law import Floats

JOINT_GROWTH = 2.6
"""A piece's length over that of its neighbour nearer a corner."""
LONGEST_SEGMENT = 2.5
"""What the spacing is multiplied by, for the sections of a member between two joint points."""
_BEARING_CORNER = 0.4  # of a piece


def from_the_ends(bounds: Sequence[float], finest: float, growth: float) -> list[float]:
    """Grid lines on every bound, about ``finest`` from it, and ever wider apart between."""
    lines = [min(bounds)]
    for low, high in pairwise(sorted(set(bounds))):
        lines += [*(low + _piece_ends(high - low, finest, growth)[:-1]).tolist(), high]
    return lines


def around_a_gusset(length: float, finest: float) -> list[float]:
    """The bounds of a joint's pieces, which are also fine at its middle."""
    middle = min(finest, length / 3)
    half = from_the_ends([0.0, (length - middle) / 2], finest, JOINT_GROWTH)
    return [*half, *(length - bound for bound in reversed(half))]


def even_but_for_the_corners(length: float, pieces: int) -> list[float]:
    """The bounds of a joint's equal pieces, with the first and the last cut in two.

    A frame with no anchors bears on its corners, so the size of those sets its stiffness.
    """
    corner = _BEARING_CORNER * length / pieces
    return sorted([*np.linspace(0.0, length, pieces + 1).tolist(), corner, length - corner])


def _piece_ends(length: float, finest: float, growth: float) -> Floats:
    each = (growth ** np.minimum(np.arange(n), np.arange(n)[::-1]) for n in range(1, 30))
    sizes = min(each, key=lambda sizes: abs(math.log(finest * sizes.sum() / length)))
    return length * np.cumsum(sizes) / sizes.sum()
