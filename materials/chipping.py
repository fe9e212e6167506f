"""Interlock of a chipped surface, after Musha, Takase, Abe and Hiwatashi."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import CompiledLaw, Floats, Ints, Response, Signal, require_positive
from .pinching import STATE_SIZE, pinch, pinching_constants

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
    state_size = STATE_SIZE + 1  # then the furthest slip over the peak's
    signals = (Signal("chipping crushes", STATE_SIZE, 1.0),)

    def __post_init__(self) -> None:
        require_positive(self, "strength", "depth", "peak_slip")
        if self.residual_slip <= self.peak_slip:
            raise ValueError("Interlock: residual_slip must exceed peak_slip")

    def constants(self) -> Sequence[float]:
        return [
            self.depth,
            self.peak_slip,
            *pinching_constants(
                [0, self.peak_slip, self.residual_slip],
                [0, self.strength, self.residual * self.strength],
                stiffness=self.strength / self.peak_slip,
                floor=0.0,
                gap=1.0,
            ),
        ]

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        response = _engagement(table, rows, deformation, state)
        pinch(table, rows, 2, 1, deformation, state, *response)
        return response


@compiled
def _engagement(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    count = len(deformation)
    scale, gradient, trial = np.zeros((count, 2)), np.zeros((count, 2, 2)), np.empty_like(state)
    for i in range(count):
        depth, peak_slip = table[rows[i], 0], table[rows[i], 1]
        opening = deformation[i, 0]
        engaged = min(max(1 - opening / depth, 0.0), 1.0)
        scale[i, 1] = engaged**2
        if opening > 0:
            gradient[i, 1, 0] = -2 * engaged / depth
        trial[i, -1] = max(state[i, -1], abs(deformation[i, 1]) / peak_slip)
    return scale, gradient, trial
