"""The same standard: the seismic index Is, and the judgement."""

BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX = 0.6, 0.3
"""Es, and the least CTU·SD, both for Z·G·U = 1."""
PENTHOUSE_FACTOR = 1 / 3
"""Recalled from review boards' practice: φ of a penthouse."""
MOST_ECCENTRICITY = 0.15
"""e/√(B² + L²), beyond which E0 is worked separately."""

_ITEMS = {
    "projections": (0.1, 0.3, 0.5),
    "aspect ratio": (5.0, 8.0, 0.25),
    "narrowing": (0.8, 0.5, 0.25),
    "atrium": (0.1, 0.3, 0.25),
    "storey height ratio": (0.8, 0.7, 0.25),
    "pilotis": (0.0, 1.0, 1.0),
    "eccentricity": (0.1, MOST_ECCENTRICITY, 1.0),
    "stiffness over weight": (1.3, 1.7, 1.0),
}
"""The bounds of the grades 1.0 and 0.9, and R."""


def storey_factor(storey: int, storeys: int) -> float:
    """φ = (n + 1)/(n + i), for storey i of n.

    Source: the standard. Recalled.
    """
    return (storeys + 1) / (storeys + storey)


def irregularity_factor(item: str, value: float) -> float:
    """q = 1 − (1 − G)·R, with a grade G of 1.0, 0.9 or 0.8. SD is the product over the items.

    Source: the standard, at its second level. The items are checked; their bounds are recalled.
    """
    good, fair, weight = _ITEMS[item]
    sense = 1 if fair > good else -1
    return 1 - 0.1 * weight * sum(sense * (value - bound) > 1e-9 for bound in (good, fair))


def wall_stiffness_factor(height_over_length: float) -> float:
    """How many times its area a wall counts in SD: 3.5 up to h/l = 1, then 2.5, 1.5, and 1 from 3.

    Source: the standard. Recalled.
    """
    return (3.5, 2.5, 1.5, 1.0)[min(int(height_over_length), 3)]


def is_safe(index: float, strength: float, demand: float) -> bool:
    """Is ≥ 0.6·Z·G·U and CTU·SD ≥ 0.3·Z·G·U. Under half of either, the risk of collapse is high.

    ``demand`` is Z·G·U.

    Source: the standard. Checked.
    """
    return index >= BASIC_DEMAND_INDEX * demand and strength >= LEAST_STRENGTH_INDEX * demand
