"""Interlock of a chipped surface, after Musha, Takase, Abe and Hiwatashi."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, When, require_positive
from ..kernels.compiler import inlined
from ..law import Floats
from ..pinching import Loop, Pinching, pinch
from .dilatancy import NO_DILATANCY, Dilatancy, flank_pressure, ramp_at, ramp_in_kernel

PIT_AREA_PER_RATIO = 7350.0
TESTED_RATIO = (0.1, 0.31)
TESTED_FC = (7.9, 31.7)
USEFUL_DEPTH = 15.0
TESTED_PRESSURE = 0.5
"""Up to this, in MPa, the paper's strength is taken to include what the pressure adds."""


def cone_bearing_area(ratio: float, depth: float, joint_area: float) -> float:
    """A_H, the area that bears in one direction, when every pit is a cone of ``depth``."""
    return math.sqrt(ratio / (math.pi * PIT_AREA_PER_RATIO)) * depth * joint_area


def flank_ratio(heights: Floats, pitch: float) -> float:
    """The area of the flanks that face one way along the rows, over the plan area."""
    return float(np.abs(np.diff(heights, axis=1)).mean()) / pitch / 2


def chipping_qs1(fc: float, Ec: float, bearing_area: float) -> float:
    """The paper's regression on strength and modulus (both in MPa), in N."""
    return 5.2 * fc**0.10 * Ec**0.19 * bearing_area


def chipping_qs2(fc: float, bearing_area: float) -> float:
    """The mean strength, in N."""
    return 21.8 * fc**0.26 * bearing_area


def chipping_lower_bound(fc: float, bearing_area: float) -> float:
    """The design strength, in N."""
    return 17.0 * fc**0.25 * bearing_area


@dataclass(frozen=True)
class Interlock(CompiledLaw):
    """Chipping as a joint law that peaks at ``strength``, in MPa over the whole joint.

    The paper gives the peak alone. Assumed: it comes at ``peak_slip`` and falls to the share
    ``residual`` at ``residual_slip``; each direction crushes its own flanks; the bearing area
    shrinks as (1 − gap/``depth``)².

    With ``dilatancy``, it acts beside a `Contact` of the same stiffness. It adds the pressure that
    riding up causes, and the shear of that pressure on the flanks' slope.
    """

    strength: float
    depth: float = 10.0
    peak_slip: float = 0.5
    residual_slip: float = 3.0
    residual: float = 0.4
    dilatancy: Dilatancy = NO_DILATANCY

    components = 2

    class Constants(NamedTuple):
        depth: float
        peak_slip: float
        rule: Pinching
        dilatancy: Dilatancy
        included: float  # the share of the strength that each MPa of pressure accounts for

    @dataclass
    class State:
        loop: Loop
        crushed: float  # the furthest slip over the peak's

    events = (When(EventKind.CHIPPING_CRUSHES, "crushed", 1.0),)

    def __post_init__(self) -> None:
        require_positive(self, "strength", "depth", "peak_slip")
        if self.residual_slip <= self.peak_slip:
            raise ValueError("Interlock: residual_slip must exceed peak_slip")

    def constants(self) -> Constants:
        rule = Pinching(
            slips=[0, self.peak_slip, self.residual_slip],
            forces=[0, self.strength, self.residual * self.strength],
            stiffness=self.strength / self.peak_slip,
            floor=0.0,
            gap=1.0,
        )
        slope = ramp_at(self.dilatancy, 0.0, self.peak_slip).slope
        included = min(slope / self.strength, 1 / TESTED_PRESSURE)
        return self.Constants(self.depth, self.peak_slip, rule, self.dilatancy, included)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        new.crushed = max(old.crushed, abs(slip) / c.peak_slip)
        ramp = ramp_in_kernel(c.dilatancy, max(old.loop.forward, old.loop.back), slip)
        gap = opening - ramp.lift
        pressure, stiffness = flank_pressure(c.dilatancy, -gap)
        unslipped, unslipped_stiffness = flank_pressure(c.dilatancy, -opening)
        if gap > 0:
            engaged = max(1 - gap / c.depth, 0.0)
            scale, scale_rate = engaged**2, -2 * engaged / c.depth
        else:
            scale = 1 - c.included * min(pressure, TESTED_PRESSURE)
            scale_rate = c.included * stiffness if pressure < TESTED_PRESSURE else 0.0
        shear, by_slip, by_scale = pinch(c.rule, old.loop, new.loop, slip, scale)

        by_gap = by_scale * scale_rate - stiffness * ramp.slope
        by_slip += pressure * ramp.slope_rate - by_gap * ramp.lift_rate
        normal_slopes = stiffness - unslipped_stiffness, -stiffness * ramp.lift_rate
        forces = unslipped - pressure, shear + pressure * ramp.slope
        return forces, (normal_slopes, (by_gap, by_slip))
