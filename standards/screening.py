"""JBDPA's standard for evaluating existing RC buildings (耐震診断基準): strengths."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .aij import arakawa_shear_stress

Floats = NDArray[np.float64]

LEAST_CONCRETE_STRENGTH = 13.5
"""Recalled: the standard applies from this fc."""
LEAST_TENSION_PERCENT = 0.1
MOST_OPENING_RATIO = 0.4
"""Recalled: beyond this, a bay is no longer a wall."""
MOST_HOOP_RATIO, MOST_AXIAL_STRESS = 0.012, 8.0


def column_span_ratio(shear_span: float, depth: float) -> float:
    """M/Qd of a column, with d = D − 50, from 1 to 3.

    Source: the standard. Its bounds are checked; d is recalled.
    """
    return min(max(shear_span / max(depth - 50, depth / 2), 1.0), 3.0)


def column_shear_strength(
    width: float,
    depth: float,
    fc: float,
    tension_area: float,
    hoop_ratio: float,
    hoop_fy: float,
    axial: float,
    shear_span: float,
    level: str,
) -> float:
    """Qsu = τ·b·0.8·D by Arakawa's formula, with d = D − 50, 1 ≤ M/Qd ≤ 3, pw ≤ 0.012 and σ0 ≤ 8.

    Source: the standard. The form is checked; j, d and the limit on σ0 are recalled.
    """
    area = width * depth
    span_ratio = column_span_ratio(shear_span, depth)
    hoops, pressure = (
        min(hoop_ratio, MOST_HOOP_RATIO) * hoop_fy,
        min(axial / area, MOST_AXIAL_STRESS),
    )
    stress = arakawa_shear_stress(100 * tension_area / area, fc, span_ratio, hoops, pressure, level)
    return stress * 0.8 * area


def wall_moment(column_force: float, web_force: float, axial: float, span: float) -> float:
    """Mu = (at·fy + 0.5·Σaw·fwy + 0.5·N)·lw, of a wall or a braced bay with its two columns.

    Source: the standard. Recalled.
    """
    return (column_force + web_force / 2 + axial / 2) * span


def opening_ratio(width: float, height: float, span: float, storey_height: float) -> float:
    """√(ho·lo/(h·lw)), of an opening in a wall.

    Source: the standard. Recalled.
    """
    return math.sqrt(width * height / (span * storey_height))


def opening_factor(width: float, height: float, span: float, storey_height: float) -> float:
    """γ = 1 − max(√(ho·lo/(h·lw)), lo/lw), on the shear strength of a wall with an opening.

    Source: the standard. Recalled.
    """
    return 1 - max(opening_ratio(width, height, span, storey_height), width / span)


def weak_concrete_factor(fc: float) -> float:
    """kr = 0.244 + 0.056·fc ≤ 1, on the shear strength where fc is under 13.5.

    Source: the practice of review boards. Recalled.
    """
    return min(0.244 + 0.056 * fc, 1.0)


class PlasticSection(NamedTuple):
    """Its moment, and the forces that make it up. Distances are from the pressed edge."""

    moment: float = 0.0
    neutral_axis: float = 0.0
    pull: float = 0.0
    pull_at: float = 0.0
    push_at: float = 0.0


def plastic_section(
    lengths: Floats, crushing: Floats, bars: Floats, axial: float
) -> PlasticSection:
    """Mu of a fully plastic section about its middle, with the bars in compression left out.

    The section is parts of ``lengths`` from its pressed edge, each with a ``crushing`` force for
    each mm. A row of ``bars`` is a distance from that edge and a yield force.

    Source: allowed by the standard for columns with wing walls. Recalled.
    """
    ends, (at, yields) = np.cumsum(lengths), bars.T
    starts = ends - lengths

    def forces(neutral: float) -> tuple[Floats, Floats]:
        # A row that lies on the neutral axis takes whatever closes the balance.
        pulls = yields * np.clip(at - neutral + 0.5, 0, 1)
        return pulls, crushing * (np.clip(neutral, starts, ends) - starts)

    kinks = np.unique(np.concatenate([[0.0], ends, at - 0.5, at + 0.5]))
    excess = [pushes.sum() - pulls.sum() - axial for pulls, pushes in map(forces, kinks)]
    if excess[0] > 0 or excess[-1] < 0:
        return PlasticSection()
    neutral = float(np.interp(0.0, excess, kinks))
    pulls, pushes = forces(neutral)
    of_pulls, of_pushes = pulls @ at, pushes @ (starts + np.clip(neutral, starts, ends)) / 2
    return PlasticSection(
        moment=float(of_pulls + axial * ends[-1] / 2 - of_pushes),
        neutral_axis=neutral,
        pull=float(pulls.sum()),
        pull_at=float(of_pulls / (pulls.sum() or 1.0)),
        push_at=float(of_pushes / (pushes.sum() or 1.0)),
    )
