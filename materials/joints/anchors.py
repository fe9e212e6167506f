"""Post-installed anchors and headed studs, smeared over a joint."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, Triple, When, require_positive
from ..kernels.compiler import inlined
from ..law import ROUND_OFF
from ..pinching import Loop, Pinching, pinch
from .contact import in_shear
from .dowel import DowelSide, dowel_shear

STRETCHED_DIAMETERS = 10.0
"""Assumed: the length of bar, in diameters, that stretches as the joint opens."""
PULLED_OUT_DIAMETERS = 1.0
"""Assumed: the pull, in diameters, over which a cone or bond failure loses its strength."""
SHEAR_LEFT_AT_YIELD = 0.2
"""Assumed: the least share of its shear that a bar keeps under tension."""
BREAKING_SLIP, BREAKING_STRETCH = 1.25, 1.0
"""Assumed, in diameters: the slip at which a bar breaks, and the plastic stretch that does alone.
The latter is a tenth of the length that stretches."""
_BROKEN_BY = 1.25  # times either, so that the force falls on a slope
_CONE_SLICES = 400
_SLIPS = np.concatenate([[0.0], np.geomspace(0.01, 50.0, 63)])


def cone_area(
    diameter: float, length: float, pitch: float, rows: Sequence[float], width: float
) -> float:
    """Each anchor's share of the projected area of the 45° cones of a long group.

    The cones are ``pitch`` apart along the joint, in ``rows`` measured across it from the middle
    of a member of ``width``. Where they overlap, or pass its edges, the area counts once or not.
    """
    radius = length + diameter / 2
    reach = min(pitch / 2, radius)
    along = reach * (np.arange(_CONE_SLICES) + 0.5) / _CONE_SLICES
    half = np.sqrt(radius**2 - along**2)[:, None]
    centres = np.sort(rows)
    bounds = np.array([-width / 2, *(centres[1:] + centres[:-1]) / 2, width / 2])
    across = np.minimum(centres + half, bounds[1:]) - np.maximum(centres - half, bounds[:-1])
    return max(2 * reach * float(np.maximum(across, 0).mean()) - math.pi * diameter**2 / 4, 1.0)


@dataclass(frozen=True)
class Dowels(CompiledLaw):
    """``density`` anchors per mm² of joint, each following Takase's curve.

    The paper is monotonic and has no axial force, so the rest is assumed. Unloading is as stiff
    as first loading. Reloading crosses half the permanent slip on the bar's bending strength
    alone, then heads for the previous peak.

    Opening stretches the bar, and its bond slips as the square of its tension T: by ``bond_slip``
    at its strength, the lesser of ``yield_force`` and ``pullout_force``. The latter holds until it
    has slipped ``holds_to``. It then falls to ``residual_force``, taking the shear with it. Tension
    scales the shear by sqrt(1 − (T/Ty)²). The kinking force stays within the dowel curve: it is
    not part of T and does not clamp the joint.

    If it ``fractures``, it breaks on an ellipse of its slip and its plastic stretch.
    """

    old: DowelSide
    new: DowelSide
    density: float
    yield_force: float
    pullout_force: float = math.inf
    pries_out: bool = False
    """Whether it is so short that its shear fades between half and one diameter of slip."""
    shear_share: float = 1.0
    """What each has of a lone anchor's shear, where they share their concrete."""
    bond_slip: float = 0.0
    holds_to: float = 0.0
    residual_force: float = 0.0
    fractures: bool = False

    components = 2

    class Constants(NamedTuple):
        stiffness: float  # in tension; this and the strengths are stresses over the joint
        strength: float
        yield_stress: float
        bond_slip: float
        holds_to: float  # the permanent stretch
        loss: float  # the share of the strength that each mm of pulling out costs
        residual: float  # as a share
        pries_at: float  # the slip
        per_slip: float  # the share of its life that each mm takes
        per_stretch: float
        rule: Pinching

    @dataclass
    class State:
        loop: Loop
        stretch: float  # permanent
        yielded: float  # the part of that which is the bar's
        pulled_out: float  # and that over which it has been losing strength
        pried: float  # the furthest slip over ``pries_at``
        strained: float  # it breaks at one

    events = (
        When(EventKind.ANCHOR_YIELDS, "yielded"),
        When(EventKind.ANCHOR_PULLS_OUT, "pulled_out"),
        When(EventKind.ANCHOR_PRIES_OUT, "pried", 1.0),
        When(EventKind.ANCHOR_BREAKS, "strained", 1.0),
        When(EventKind.ANCHOR_SLIPS_BEYOND_CURVE, "loop.forward", 10.0),
        When(EventKind.ANCHOR_SLIPS_BEYOND_CURVE, "loop.back", 10.0),
    )

    def __post_init__(self) -> None:
        require_positive(self, "density", "yield_force", "pullout_force")

    def constants(self) -> Constants:
        bar = self.old
        sheared = self.density * self.shear_share
        stresses = sheared * dowel_shear(self.old, self.new, _SLIPS)
        if self.pries_out:
            stresses = stresses * np.clip(2 - 2 * _SLIPS / bar.diameter, 0, 1)
        yield_stress = self.density * self.yield_force
        brittle = self.pullout_force < self.yield_force
        pries_at = bar.diameter / 2 if self.pries_out else np.inf
        return self.Constants(
            stiffness=yield_stress / bar.fy * bar.Es / (STRETCHED_DIAMETERS * bar.diameter),
            strength=self.density * min(self.yield_force, self.pullout_force),
            yield_stress=yield_stress,
            bond_slip=self.bond_slip,
            holds_to=max(self.holds_to, self.bond_slip) if brittle else self.bond_slip,
            loss=1 / (PULLED_OUT_DIAMETERS * bar.diameter) if brittle else 0.0,
            residual=min(self.residual_force / self.pullout_force, 1.0),
            pries_at=pries_at,
            per_slip=self.fractures / (BREAKING_SLIP * bar.diameter),
            per_stretch=self.fractures / (BREAKING_STRETCH * bar.diameter),
            rule=Pinching(
                _SLIPS,
                stresses,
                stiffness=stresses[1] / _SLIPS[1],
                floor=sheared * min(self.old.bending_strength, self.new.bending_strength),
                gap=0.5,
                shared_beyond=pries_at,
            ),
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        tension, slope, held, held_rate = _pull(c, old, new, opening)
        new.pried = max(old.pried, abs(slip) / c.pries_at)
        whole, whole_by_opening, whole_by_slip = _unbroken(c, old, new, slip, held)

        used = tension / c.yield_stress
        left, left_rate = math.sqrt(max(1 - used**2, 0.0)), 0.0
        if left > SHEAR_LEFT_AT_YIELD:
            left_rate = -used / left * slope / c.yield_stress
        else:
            left = SHEAR_LEFT_AT_YIELD
        shear, by_slip, by_scale = pinch(c.rule, old.loop, new.loop, slip, whole * held * left)
        scale_rate = whole * (held_rate * left + held * left_rate) + whole_by_opening * held * left
        by_slip += by_scale * whole_by_slip * held * left
        tension_slopes = whole * slope + whole_by_opening * tension, whole_by_slip * tension
        return (whole * tension, shear), (tension_slopes, (by_scale * scale_rate, by_slip))


@inlined
def _pull(
    c: Dowels.Constants, old: Dowels.State, new: Dowels.State, opening: float
) -> tuple[float, float, float, float]:
    """The tension, and the share of its strength that it holds, each with its slope."""
    stretch, beyond = old.stretch, opening - c.strength / c.stiffness
    held, held_rate = max(1 - c.loss * old.pulled_out, c.residual), 0.0
    limit = c.strength * (math.sqrt(stretch / c.bond_slip) if stretch < c.bond_slip else held)
    tension, slope = 0.0, 0.0
    if opening > stretch and held > 0:
        tension, slope = c.stiffness * (opening - stretch), c.stiffness
    if tension > limit * (1 + ROUND_OFF):
        if beyond < c.bond_slip and stretch < c.bond_slip:
            slope = 1 / math.sqrt(c.stiffness**-2 + 4 * c.bond_slip * opening / c.strength**2)
            tension = 2 * opening / (1 / c.stiffness + 1 / slope)
        else:
            rate = c.loss * c.stiffness / (c.stiffness - c.strength * c.loss)
            held = max(1 - rate * max(beyond - c.holds_to, 0.0), c.residual)
            held_rate = -rate if c.residual < held < 1 else 0.0
            tension, slope = c.strength * held, c.strength * held_rate
        stretch = opening - tension / c.stiffness
    excess = max(stretch - c.holds_to, 0.0)
    new.stretch = stretch
    new.yielded, new.pulled_out = (0.0, excess) if c.loss > 0 else (excess, 0.0)
    return tension, slope, held, held_rate


@inlined
def _unbroken(
    c: Dowels.Constants, old: Dowels.State, new: Dowels.State, slip: float, held: float
) -> Triple:
    """The share of its force that fracture leaves, and its slopes against opening and slip."""
    furthest = max(old.loop.forward, old.loop.back)
    bent, stretched = c.per_slip * max(furthest, abs(slip)), c.per_stretch * new.yielded
    new.strained = math.sqrt(bent**2 + stretched**2) if held > 0 else old.strained
    if not 1 < new.strained < _BROKEN_BY:
        return 1.0 if new.strained <= 1 else 0.0, 0.0, 0.0
    rate = -1 / (_BROKEN_BY - 1) / new.strained
    by_opening = rate * stretched * c.per_stretch if new.yielded > old.yielded else 0.0
    by_slip = math.copysign(rate * bent * c.per_slip, -slip) if abs(slip) > furthest else 0.0
    return (_BROKEN_BY - new.strained) / (_BROKEN_BY - 1), by_opening, by_slip


@dataclass(frozen=True)
class HeadedStuds(CompiledLaw):
    """Studs of ``strength`` in MPa over the joint.

    Assumed: half the strength at 0.25 mm and all of it at 3 mm, without pinching.
    """

    strength: float

    components = 2
    State = Loop
    events = (When(EventKind.STUDS_YIELD, "forward", 3.0), When(EventKind.STUDS_YIELD, "back", 3.0))

    def __post_init__(self) -> None:
        require_positive(self, "strength")

    def constants(self) -> Pinching:
        forces = [0, self.strength / 2, self.strength]
        return Pinching([0, 0.25, 3], forces, 2 * self.strength, floor=self.strength, gap=0.0)

    @staticmethod
    @inlined
    def point(rule: Pinching, old: Loop, new: Loop, opening: float, slip: float) -> JointAnswer:
        shear, by_slip, _ = pinch(rule, old, new, slip, 1.0)
        return in_shear(shear, 0.0, by_slip)
