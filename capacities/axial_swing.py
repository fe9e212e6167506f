"""A column whose axial force swings, under a wall that stops or behind an outside frame."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, cast

from .capacity import BY_BRITTLENESS, Capacity, Rating
from .working import ASSUMED

_BALANCED = 0.4  # of the squash load: where Mu is greatest


class Swing(NamedTuple):
    """The most that walls and frames add to a column's compression, and take from it."""

    pressed: float = 0.0
    pulled: float = 0.0
    matched: float = 0.0
    """From 0 to 1: how far another column gains the strength that this one loses when pulled."""
    is_under_a_stop: bool = False
    """Whether any of it is from above an open bay, and not from an outside frame on the column."""


def under_a_swing(
    capacity_at: Callable[[float], Capacity], gravity: float, swing: Swing, squash_load: float
) -> Capacity:
    """With the class and F of its most brittle axial force, and the strength of its weaker way.

    Of two like columns, one is pressed while the other is pulled, so each counts with their mean.
    """
    least, most = gravity - swing.pulled, gravity + swing.pressed
    balanced = min(max(_BALANCED * squash_load, least), most)
    pressed, pulled = capacity_at(most), capacity_at(least)
    worst = min(pressed, capacity_at(balanced), pulled, key=_ductility)
    work, rating = worst.working, cast(Rating, worst.rating)
    work.step("Nc", "", most, "kN", note="pressed by overturning", name="Nc, pressed")
    work.step("Nt", "", least, "kN", note="pulled by overturning", name="Nt, pulled")
    work.step("Qnc", "", max(pressed.strength, 0.0), "kN", note="its strength under Nc")
    work.step("Qnt", "", max(pulled.strength, 0.0), "kN", note="its strength under Nt")
    work.step("m", "", swing.matched, "", ASSUMED, "how far the wall's other column matches it")
    gain = swing.matched * (work["Qnc"] - work["Qnt"]) / 2
    strength = min(work["Qnc"], work["Qnt"] + gain)
    formula = "min(Qnc, Qnt + m·(Qnc − Qnt)/2)"
    work.step("Qn", formula, strength, "kN", ASSUMED, name="Qn, under overturning")
    # A strength under one force alone is no bound on the mean.
    modes = {mode: force for mode, force in worst.modes.items() if force >= strength}
    by_its_wings = sum(joint.rating.strength for joint in worst.joints if joint.rating)
    counted = _with_strength(rating, max(strength - by_its_wings, 0.0))
    return replace(
        worst,
        modes=modes | {"overturning from above": strength},
        rating=counted._replace(compression=gravity),
    )


def _ductility(capacity: Capacity) -> tuple[float, int]:
    rating = cast(Rating, capacity.rating)
    return rating.F, BY_BRITTLENESS.index(rating.failure_class)


def _with_strength(rating: Rating, strength: float) -> Rating:
    """With the Qmu, and if need be the Qsu, that give it just this strength."""
    if strength < rating.shear:
        return rating._replace(flexure=strength)
    return rating._replace(flexure=max(rating.flexure, strength), shear=strength)
