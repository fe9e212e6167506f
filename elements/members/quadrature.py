"""Where a member's sections go, and how much length each stands for."""

import numpy as np

from ...materials.law import Floats


def plastic_hinge_quadrature(length: float, hinge: float, points: int) -> tuple[Floats, Floats]:
    """Positions and weights for a free member.

    The end sections are on the faces and stand for a plastic ``hinge`` length whatever the
    number of ``points``, so softening does not depend on that number. The others are spread so
    that the rule integrates cubics exactly, which makes the elastic stiffness exact.
    """
    end = 2 * min(hinge / length, 1 / 8)
    inner = points - 2
    weight = (2 - 2 * end) / inner
    even = np.linspace(-1, 1, inner)
    spread = np.sqrt((2 / 3 - 2 * end) / (weight * (even @ even)))
    positions = np.concatenate([[-1.0], spread * even, [1.0]])
    weights = np.concatenate([[end], np.full(inner, weight), [end]])
    return (positions + 1) * length / 2, weights * length / 2
