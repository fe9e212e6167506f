"""Post-installed anchors and headed studs, smeared over a joint."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .dowel import DowelSide, dowel_shear
from .law import ROUND_OFF, CompiledLaw, Floats, Ints, Response, Signal, require_positive
from .pinching import STATE_SIZE, pinch, pinching_constants

STRETCHED_DIAMETERS = 10.0
"""Assumed: the length of bar, in diameters, that stretches as the joint opens."""
PULLED_OUT_DIAMETERS = 1.0
"""Assumed: the pull, in diameters, over which a cone or bond failure loses its strength."""
SHEAR_LEFT_AT_YIELD = 0.2
"""Assumed: the least share of its shear that a bar keeps under tension."""
BEYOND_THE_CURVE = "anchor slips 10 mm"
"""The event of passing the last slip that Takase computes."""
_SLIPS = np.concatenate([[0.0], np.geomspace(0.01, 50.0, 63)])


def anchor_tension(
    diameter: float, area: float, fy: float, fc: float, length: float
) -> dict[str, float]:
    """The strengths in N of a bonded anchor of effective ``length``: yield, cone and bond."""
    return {
        "yield": fy * area,
        "cone": 0.23 * math.sqrt(fc) * math.pi * length * (length + diameter),
        "bond": 10 * math.sqrt(fc / 21) * math.pi * diameter * length,
    }


def anchor_design_shear(area: float, fy: float, fc: float, Ec: float) -> dict[str, float]:
    """Qa1 (steel) and Qa2 (bearing) in N, as Takase quotes them; Qa is the smaller."""
    return {"steel": 0.7 * fy * area, "bearing": 0.4 * math.sqrt(Ec * fc) * area}


def stud_shear(area: float, fu: float, fc: float, Ec: float) -> dict[str, float]:
    """A headed stud's strengths in N: the shank (recalled) and the mortar around it."""
    return {
        "steel": 0.64 * min(fu, 400.0) * area,
        "bearing": 0.5 * area * min(math.sqrt(fc * Ec), 900.0),
    }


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

    components = 2
    state_size = STATE_SIZE + 2  # then the permanent stretch from yield and from pull-out
    signals = (
        Signal("anchor yields", STATE_SIZE),
        Signal("anchor pulls out", STATE_SIZE + 1),
        *(Signal(BEYOND_THE_CURVE, furthest, 10.0) for furthest in (2, 3)),
    )

    def __post_init__(self) -> None:
        require_positive(self, "density", "yield_force", "pullout_force")

    def constants(self) -> Sequence[float]:
        bar = self.old
        stresses = self.density * dowel_shear(self.old, self.new, _SLIPS)
        if self.pries_out:
            stresses = stresses * np.clip(2 - 2 * _SLIPS / bar.diameter, 0, 1)
        yield_stress = self.density * self.yield_force
        brittle = self.pullout_force < self.yield_force
        return [
            yield_stress / bar.fy * bar.Es / (STRETCHED_DIAMETERS * bar.diameter),
            self.density * min(self.yield_force, self.pullout_force),
            yield_stress,
            1 / (PULLED_OUT_DIAMETERS * bar.diameter) if brittle else 0.0,
            *pinching_constants(
                _SLIPS,
                stresses,
                stiffness=stresses[1] / _SLIPS[1],
                floor=self.density * min(self.old.bending_strength, self.new.bending_strength),
                gap=0.5,
                shared_beyond=bar.diameter / 2 if self.pries_out else np.inf,
            ),
        ]

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        response = _pull(table, rows, deformation, state)
        pinch(table, rows, 4, 1, deformation, state, *response)
        return response


@dataclass(frozen=True)
class HeadedStuds(CompiledLaw):
    """Studs of ``strength`` in MPa over the joint.

    Assumed: half the strength at 0.25 mm and all of it at 3 mm, without pinching.
    """

    strength: float

    components = 2
    state_size = STATE_SIZE
    signals = (Signal("studs yield", 2, 3.0), Signal("studs yield", 3, 3.0))

    def __post_init__(self) -> None:
        require_positive(self, "strength")

    def constants(self) -> Sequence[float]:
        forces = [0, self.strength / 2, self.strength]
        return pinching_constants(
            [0, 0.25, 3], forces, stiffness=2 * self.strength, floor=self.strength, gap=0.0
        )

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        scale = np.zeros_like(deformation)
        scale[:, 1] = 1.0
        response = scale, np.zeros((len(scale), 2, 2)), np.empty_like(state)
        pinch(table, rows, 0, 1, deformation, state, *response)
        return response


@compiled
def _pull(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
    """The tension, and the scale that it puts on the shear."""
    count = len(deformation)
    force, tangent, trial = np.zeros((count, 2)), np.zeros((count, 2, 2)), np.empty_like(state)
    for i in range(count):
        row = rows[i]
        stiffness, strength = table[row, 0], table[row, 1]
        yield_stress, loss = table[row, 2], table[row, 3]
        opening, stretch = deformation[i, 0], state[i, -2] + state[i, -1]
        held, held_rate = max(1 - loss * stretch, 0.0), 0.0
        tension, slope = 0.0, 0.0
        if opening > stretch and held > 0:
            tension, slope = stiffness * (opening - stretch), stiffness
        if tension > strength * held * (1 + ROUND_OFF):
            rate = stiffness / (stiffness - strength * loss)
            stretch = rate * (opening - strength / stiffness)
            held = max(1 - loss * stretch, 0.0)
            held_rate = -loss * rate if held > 0 else 0.0
            tension, slope = strength * held, strength * held_rate
        used = tension / yield_stress
        left, left_rate = math.sqrt(max(1 - used**2, 0.0)), 0.0
        if left > SHEAR_LEFT_AT_YIELD:
            left_rate = -used / left * slope / yield_stress
        else:
            left = SHEAR_LEFT_AT_YIELD
        force[i, 0], tangent[i, 0, 0] = tension, slope
        force[i, 1], tangent[i, 1, 0] = held * left, held_rate * left + held * left_rate
        trial[i, -2], trial[i, -1] = (0.0, stretch) if loss > 0 else (stretch, 0.0)
    return force, tangent, trial
