"""A main bar in concrete: it slips where it is anchored, and wears out in cycles."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, When, require_positive
from ..kernels.compiler import inlined
from .steel import Steel

BOND = {"deformed": 1.0, "plain": 0.3}
"""The bond stress over sqrt(fc): Sezen and Setzler's, and Model Code 2010's as it is recalled."""
HOOKED_AT = 30.0
"""Assumed: the diameters of straight bar before a hook, which holds what the bond cannot."""
PUSHED_BACK = {"deformed": 1.0, "plain": 0.3}
"""Assumed: the share of its stress that a bar has as it is pushed back into an open crack."""
BUCKLES_AFTER, TEARS_AFTER = 6.5, 1.4
"""Tuned: the plastic shortening that halves a bar's compression, times the square of its free
length in diameters; and that which halves its tension, times that length."""
ROUNDING, HARDENING = 0.2, 1.5
"""Tuned: `Steel`'s ``bauschinger`` for a main bar; and how much faster a slipping one hardens,
since its slip grows less than its strain once it has yielded."""
BUCKLED = 0.7
"""A bar counts as buckled once it has only this share of its strength."""
_WORN_OUT = 0.05
_steel = Steel.point


def slipping_length(fy: float, diameter: float, fc: float, surface: str) -> float:
    """The slip at yield over the yield strain, under a uniform bond stress as far as a hook."""
    developed = fy * diameter / (4 * BOND[surface] * math.sqrt(fc))
    bonded = min(developed, HOOKED_AT * diameter)
    return bonded * (1 - bonded / developed / 2)


@dataclass(frozen=True)
class Rebar(CompiledLaw):
    """``steel`` as a section sees it.

    The bar takes the share ``gauge`` of the section's stretch and ``pressed_gauge`` of its
    shortening, and slip the rest. While a crack is open, its compression is scaled by
    ``pushed_back``. With S the sum of its plastic shortenings, its stress wears as
    1/(1 + (S/``buckles_after``)²) in compression, and likewise with ``tears_after`` in tension.
    """

    steel: Steel
    gauge: float = 1.0
    pressed_gauge: float = 1.0
    pushed_back: float = 1.0
    buckles_after: float = math.inf
    tears_after: float = math.inf

    class Constants(NamedTuple):
        steel: Steel.Constants
        gauge: float
        pressed_gauge: float
        pushed_back: float
        closing: float  # one over the strain in which a crack closes
        buckling: float  # one over each endurance
        tearing: float

    @dataclass
    class State:
        steel: Steel.State
        buckled: float  # S over each endurance
        torn: float

    events = (
        When(EventKind.STEEL_YIELDS, "steel.shrunk"),
        When(EventKind.BAR_BUCKLES, "buckled", math.sqrt((1 - BUCKLED) / (BUCKLED - _WORN_OUT))),
    )

    def __post_init__(self) -> None:
        require_positive(
            self, "gauge", "pressed_gauge", "pushed_back", "buckles_after", "tears_after"
        )

    def constants(self) -> Constants:
        closing = self.steel.E / self.steel.fy / 2
        return self.Constants(
            self.steel.constants(),
            self.gauge,
            self.pressed_gauge,
            self.pushed_back,
            closing,
            1 / self.buckles_after,
            1 / self.tears_after,
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float) -> Pair:
        own, gauge = _bar_strain(c, strain)
        stress, modulus = _steel(c.steel, old.steel, new.steel, own)
        shortened = max(old.steel.plastic - new.steel.plastic, 0.0)
        new.buckled = old.buckled + c.buckling * shortened
        new.torn = old.torn + c.tearing * shortened

        worn, wearing = (new.buckled, c.buckling) if stress < 0 else (new.torn, c.tearing)
        sound = 1 / (1 + worn**2)
        share, rate = _WORN_OUT + (1 - _WORN_OUT) * sound, 0.0
        if shortened > 0:
            flow = gauge * (1 - modulus / c.steel.modulus)
            rate = (1 - _WORN_OUT) * 2 * worn * sound**2 * wearing * flow
        if stress < 0 and strain > 0:
            opened = c.closing * strain
            bearing = 1 - (1 - c.pushed_back) * min(opened, 1.0)
            by_strain = -(1 - c.pushed_back) * c.closing if opened < 1 else 0.0
            share, rate = share * bearing, rate * bearing + share * by_strain
        return share * stress, share * gauge * modulus + rate * stress


@inlined
def _bar_strain(c: Rebar.Constants, strain: float) -> Pair:
    """The bar's own strain, and its slope. Up to yield, slip grows as the square of the stress."""
    if strain <= 0:
        return c.pressed_gauge * strain, c.pressed_gauge
    at_yield = c.gauge * strain * c.steel.modulus / c.steel.fy
    if at_yield >= 1:
        return c.gauge * strain, c.gauge
    # The concrete's own penetration is linear, and the slip that goes beyond it is not.
    share = c.gauge / c.pressed_gauge
    root = math.sqrt(share**2 + 4 * (1 - share) * at_yield)
    return 2 * c.gauge * strain / (share + root), c.gauge / root
