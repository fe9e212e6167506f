"""Interlock of a chipped surface, after Musha, Takase, Abe and Hiwatashi."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.compiled_law import CompiledLaw, JointAnswer, When, require_positive
from ..kernels.compiler import inlined
from ..law import Floats
from ..pinching import Loop, Pinching, pinch
from .contact import in_shear

PIT_AREA_PER_RATIO = 7350.0
TESTED_RATIO = (0.1, 0.31)
TESTED_FC = (7.9, 31.7)
USEFUL_DEPTH = 15.0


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
    shrinks as (1 − opening/``depth``)²; there is no dilatancy.
    """

    strength: float
    depth: float = 10.0
    peak_slip: float = 0.5
    residual_slip: float = 3.0
    residual: float = 0.4

    components = 2

    class Constants(NamedTuple):
        depth: float
        peak_slip: float
        rule: Pinching

    @dataclass
    class State:
        loop: Loop
        crushed: float  # the furthest slip over the peak's

    events = (When("chipping crushes", "crushed", 1.0),)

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
        return self.Constants(self.depth, self.peak_slip, rule)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        new.crushed = max(old.crushed, abs(slip) / c.peak_slip)
        engaged = min(max(1 - opening / c.depth, 0.0), 1.0)
        shear, by_slip, by_scale = pinch(c.rule, old.loop, new.loop, slip, engaged**2)
        return in_shear(shear, -2 * engaged / c.depth * by_scale if opening > 0 else 0.0, by_slip)
