"""The cyclic rule of concrete that cracks in shear: in a member, or in a beam-column joint.

The force rises on two lines, the second after cracking, up to a cap that the caller sets. It
unloads more softly the further it has been. It reloads on a line that is pinched at the origin,
toward the furthest point so far. Its bounds never change sign, so it cannot create energy.
"""

from typing import NamedTuple

from ..kernels.compiled_law import Triple
from ..kernels.compiler import inlined
from ..pinching import Loop

RECOVERED = 0.5
"""Assumed: the share of its furthest slip that comes back, unloading from undegraded strength."""


class ShearHysteresis(NamedTuple):
    """The rule's constants."""

    stiffness: float
    cracks_at: float
    """The slip."""
    cracked_stiffness: float
    strength: float
    """The usual cap."""
    pinched_to: float = 0.25
    """The force as reloading passes the origin, over that at the furthest point."""

    @classmethod
    def of(
        cls, stiffness: float, cracking: float, strength: float, cracked_slip: float
    ) -> "ShearHysteresis":
        """From two forces, and the slip that cracks have added by the second."""
        rise = strength - cracking
        return cls(
            stiffness, cracking / stiffness, rise / (cracked_slip + rise / stiffness), strength
        )


@inlined
def adjusted(rule: ShearHysteresis, cracking: float, pinched_to: float) -> ShearHysteresis:
    """The same rule, cracking at another force and otherwise pinched."""
    slip = cracking / rule.stiffness
    return ShearHysteresis(rule.stiffness, slip, rule.cracked_stiffness, rule.strength, pinched_to)


@inlined
def rising(rule: ShearHysteresis, slip: float) -> float:
    """The force that a first loading would reach, were there no cap."""
    uncracked = min(slip, rule.cracks_at)
    return rule.stiffness * uncracked + rule.cracked_stiffness * (slip - uncracked)


@inlined
def slip_at(rule: ShearHysteresis, force: float) -> float:
    """The inverse of `rising`."""
    uncracked = min(force, rule.stiffness * rule.cracks_at)
    return uncracked / rule.stiffness + (force - uncracked) / rule.cracked_stiffness


@inlined
def shear_hysteresis(
    rule: ShearHysteresis, old: Loop, new: Loop, slip: float, cap: float
) -> Triple:
    """The force, and its slopes against the slip and against the ``cap``."""
    furthest = max(old.forward, old.back, rule.cracks_at)
    reached, usual = rising(rule, furthest), max(rule.strength, cap)
    by_slip, by_cap = min(rule.stiffness, min(reached, usual) / (RECOVERED * furthest)), 0.0
    force = old.force + by_slip * (slip - old.slip)
    if rule.strength < cap < reached and by_slip < rule.stiffness:
        by_cap = (slip - old.slip) / (RECOVERED * furthest)

    sign = 1.0 if force >= 0 else -1.0
    ahead, behind = (old.forward, old.back) if force >= 0 else (old.back, old.forward)
    # Cracks one way soften the other too, so that reloading is never stiffer than unloading.
    along, reach = sign * slip, max(ahead, rule.cracks_at, RECOVERED * furthest)
    tip = rising(rule, max(along, reach))
    capped = tip > cap
    tip = min(tip, cap)
    if along >= reach:
        share, slope = 1.0, 0.0 if capped else rule.cracked_stiffness
    else:
        rate = (
            (1 - rule.pinched_to) / reach
            if along > 0
            else rule.pinched_to / max(behind, rule.cracks_at)
        )
        share = max(rule.pinched_to + rate * along, 0.0)
        slope = rate * tip if share > 0 else 0.0
    if abs(force) > share * tip:
        force, by_slip, by_cap = sign * share * tip, slope, sign * share * capped
    new.slip, new.force = slip, force
    new.forward, new.back = max(old.forward, slip), max(old.back, -slip)
    return force, by_slip, by_cap
