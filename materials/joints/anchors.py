"""Post-installed anchors and headed studs, smeared over a joint."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.compiled_law import CompiledLaw, JointAnswer, When, require_positive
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
BEYOND_THE_CURVE = "anchor slips 10 mm"
"""The event of passing the last slip that Takase computes."""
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
    alone, then heads for the previous peak. Opening stretches the bar up to ``yield_force`` or
    ``pullout_force``, and the latter then falls to nothing, taking the shear with it. Tension T
    scales the shear by sqrt(1 − (T/Ty)²). The kinking force stays within the dowel curve: it
    is not part of T and does not clamp the joint.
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

    components = 2

    class Constants(NamedTuple):
        stiffness: float  # in tension; this and the strengths are stresses over the joint
        strength: float
        yield_stress: float
        loss: float  # the share of the strength that each mm of pulling out costs
        pries_at: float  # the slip
        rule: Pinching

    @dataclass
    class State:
        loop: Loop
        yielded: float  # the permanent stretch, by its cause
        pulled_out: float
        pried: float  # the furthest slip over ``pries_at``

    events = (
        When("anchor yields", "yielded"),
        When("anchor pulls out", "pulled_out"),
        When("anchor pries out", "pried", 1.0),
        When(BEYOND_THE_CURVE, "loop.forward", 10.0),
        When(BEYOND_THE_CURVE, "loop.back", 10.0),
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
            loss=1 / (PULLED_OUT_DIAMETERS * bar.diameter) if brittle else 0.0,
            pries_at=pries_at,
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
        stretch = old.yielded + old.pulled_out
        held, held_rate = max(1 - c.loss * stretch, 0.0), 0.0
        tension, slope = 0.0, 0.0
        if opening > stretch and held > 0:
            tension, slope = c.stiffness * (opening - stretch), c.stiffness
        if tension > c.strength * held * (1 + ROUND_OFF):
            rate = c.stiffness / (c.stiffness - c.strength * c.loss)
            stretch = rate * (opening - c.strength / c.stiffness)
            held = max(1 - c.loss * stretch, 0.0)
            held_rate = -c.loss * rate if held > 0 else 0.0
            tension, slope = c.strength * held, c.strength * held_rate
        new.yielded, new.pulled_out = (0.0, stretch) if c.loss > 0 else (stretch, 0.0)
        new.pried = max(old.pried, abs(slip) / c.pries_at)

        used = tension / c.yield_stress
        left, left_rate = math.sqrt(max(1 - used**2, 0.0)), 0.0
        if left > SHEAR_LEFT_AT_YIELD:
            left_rate = -used / left * slope / c.yield_stress
        else:
            left = SHEAR_LEFT_AT_YIELD
        shear, by_slip, by_scale = pinch(c.rule, old.loop, new.loop, slip, held * left)
        by_opening = (held_rate * left + held * left_rate) * by_scale
        return (tension, shear), ((slope, 0.0), (by_opening, by_slip))


@dataclass(frozen=True)
class HeadedStuds(CompiledLaw):
    """Studs of ``strength`` in MPa over the joint.

    Assumed: half the strength at 0.25 mm and all of it at 3 mm, without pinching.
    """

    strength: float

    components = 2
    State = Loop
    events = (When("studs yield", "forward", 3.0), When("studs yield", "back", 3.0))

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
