"""Directions and rigid arms, on arrays of plane vectors."""

import numpy as np

from ..materials.law import Floats


def along(directions: Floats, arms: Floats) -> Floats:
    """Rows (n, 3) giving, from a node's (x, y, rotation), the movement at the end of an arm."""
    lever = arms[:, 0] * directions[:, 1] - arms[:, 1] * directions[:, 0]
    return np.column_stack([directions, lever])


def relative(directions: Floats, first_arms: Floats, second_arms: Floats) -> Floats:
    """Rows (n, 6) giving the second point's movement less the first's."""
    return np.hstack([-along(directions, first_arms), along(directions, second_arms)])


def unit(vectors: Floats) -> tuple[Floats, Floats]:
    """Directions and lengths."""
    lengths = np.hypot(vectors[:, 0], vectors[:, 1])
    if not (lengths > 0).all():
        raise ValueError(f"element {np.argmin(lengths)} has a direction of zero length")
    return vectors / lengths[:, None], lengths


def turned(directions: Floats) -> Floats:
    """A quarter turn anticlockwise."""
    return np.column_stack([-directions[:, 1], directions[:, 0]])
