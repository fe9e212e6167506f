"""Demand against capacity, by Japan's limit-strength method and by N2.

Both are worked at every point of the curve, for the factor on the spectrum that would take the
building there. The demand is where that factor first reaches one.
"""

from typing import NamedTuple

import numpy as np

from ...description.assessment import Spectrum
from ...laws.spectra import acceleration, corner_period
from ...materials.law import Floats
from ...standards.building_law import damping_reduction, equivalent_damping
from ...standards.eurocode8 import n2_reduction


class PerformancePoints(NamedTuple):
    """For each point of a curve after the origin."""

    factor: Floats
    """NaN where the spectrum has no value."""
    period: Floats
    ductility: Floats


def performance_points(
    method: str, spectrum: Spectrum, gamma: float, moved: Floats, force: Floats
) -> PerformancePoints:
    """For an SDOF system's displacements and its forces over its mass, both from the origin.

    Up to each point, the curve is idealised as elastic and perfectly plastic, with the greatest
    force so far and the same energy.
    """
    energy = np.cumsum((force[1:] + force[:-1]) / 2 * np.diff(moved))
    moved, force, strength = moved[1:], force[1:], np.maximum.accumulate(force)[1:]
    with np.errstate(all="ignore"):
        yields_at = np.clip(2 * (moved - energy / strength), 1e-3 * moved, moved)
        ductility = moved / yields_at
        if method == "N2":
            period = 2 * np.pi * np.sqrt(yields_at / strength)
            reduction = n2_reduction(ductility, period, corner_period(spectrum))
            return PerformancePoints(
                reduction * strength / acceleration(spectrum, period), period, ductility
            )
        period = 2 * np.pi * np.sqrt(moved / force)
        damping = equivalent_damping(ductility, gamma)
        demand = damping_reduction(damping) * acceleration(spectrum, period)
        return PerformancePoints(force / demand, period, ductility)


def first_meeting(factor: Floats, values: Floats) -> float | None:
    """What ``values`` are, from the origin on, where the ``factor`` first comes to one."""
    factor = np.append(0.0, factor)
    if not (factor >= 1).any() or np.isnan(factor[: (k := int(np.argmax(factor >= 1)))]).any():
        return None
    return float(np.interp(1.0, factor[k - 1 : k + 1], values[k - 1 : k + 1]))
