"""Japan's Building Standard Law, with its notifications and their commentary."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

MOST_ECCENTRICITY_RATIO, LEAST_STIFFNESS_RATIO = 0.15, 0.6
"""偏心率 and 剛性率, within which a storey is regular."""
LEAST_EFFECTIVE_MASS = 0.75
"""Recalled from the limit-strength method's factor q: a share of the whole mass."""
GAMMA, PINCHED_GAMMA = 0.25, 0.2
"""Recalled: in `equivalent_damping`; and where bars slip or braces buckle."""


def design_period(height: float, steel_share: float = 0.0) -> float:
    """T = h·(0.02 + 0.01·α) in s, with h in m, and α the share of it in storeys of steel.

    Source: notification 1793 of 1980. Checked for RC; the term for steel is recalled.
    """
    return (0.02e-3 + 0.01e-3 * steel_share) * height


def ai_factors(weights: Floats, period: float) -> Floats:
    """Ai = 1 + (1/√α − α)·2T/(1 + 3T), with α the share of the weight above each storey.

    Source: notification 1793 of 1980. Checked.
    """
    share = np.cumsum(weights[::-1])[::-1] / weights.sum()
    return 1 + (1 / np.sqrt(share) - share) * 2 * period / (1 + 3 * period)


def bedrock_acceleration(period: ArrayLike) -> Floats:
    """S0 at the safety limit: 3.2 + 30·T, 8 and 5.12/T in m/s², returned in mm/s².

    Source: the limit-strength method. Checked.
    """
    t = np.asarray(period, float)
    return 1e3 * np.minimum(3.2 + 30 * t, 5.12 / np.maximum(t, 0.64))


def soil_amplification(period: ArrayLike, soil: int) -> Floats:
    """Gs: from 1.5 at short periods to 1.35, 2.025 or 2.7 on soil 1, 2 or 3.

    Source: the limit-strength method. Checked.
    """
    t = np.asarray(period, float)
    if soil == 1:
        return 0.864 / np.clip(t, 0.576, 0.64)
    return np.clip(1.5 * t / 0.64, 1.5, 2.025 if soil == 2 else 2.7)


def equivalent_damping(ductility: Floats, gamma: float) -> Floats:
    """h = γ·(1 − 1/√μ) + 0.05.

    Source: the limit-strength method. Recalled.
    """
    return 0.05 + gamma * (1 - 1 / np.sqrt(ductility))


def damping_reduction(damping: Floats | float) -> Floats | float:
    """Fh = 1.5/(1 + 10·h).

    Source: the limit-strength method. Checked.
    """
    return 1.5 / (1 + 10 * damping)


def beam_moment(tension_force: float, effective_depth: float) -> float:
    """Mu = 0.9·at·fy·d.

    Source: the commentary to the law. Recalled.
    """
    return 0.9 * tension_force * effective_depth


def column_moment(
    width: float, depth: float, fc: float, tension_force: float, bar_force: float, axial: float
) -> float:
    """Mu = 0.8·at·fy·D + 0.5·N·D·(1 − N/(b·D·fc)), with straight lines in tension and above 0.4.

    ``tension_force`` is at·fy of one face, and ``bar_force`` that of all the bars.

    Source: the commentary to the law. Checked.
    """
    squash, steel = width * depth * fc, 0.8 * tension_force * depth
    if axial < 0:
        return max(steel + 0.4 * axial * depth, 0.0)
    if axial <= 0.4 * squash:
        return steel + 0.5 * axial * depth * (1 - axial / squash)
    most = squash + bar_force
    return (steel + 0.12 * squash * depth) * max(most - axial, 0.0) / (most - 0.4 * squash)
