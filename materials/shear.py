"""Shear and punching of an RC member, as a hinge that slips across its axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import CompiledLaw, Floats, Ints, Response, Signal, require_positive
from .pinching import STATE_SIZE, pinch, pinching_constants

ARAKAWA = {"mean": 0.068, "design": 0.053}
PUNCHING = {"mean": 0.58 / (0.76 + 1 / 3), "design": 0.34 / (0.52 + 1 / 3)}
"""Recalled, with the load a third of the depth from the member's end."""

CRACKING = 1 / 3
SHEAR_PEAK_DRIFT, SHEAR_LOST_DRIFT, SHEAR_RESIDUAL = 1 / 250, 1 / 25, 0.2
PUNCHING_NOTICED_DEPTHS, PUNCHING_HELD_DEPTHS, PUNCHING_LOST_DEPTHS = 0.002, 0.05, 0.15
PUNCHING_RESIDUAL = 0.4
_LEAST_SHARE = 0.25  # of the strength with no axial force, however great the tension


@dataclass(frozen=True)
class ShearSection:
    """What the shear formulas need to know of a section. Bar quantities are in mm² and N."""

    width: float
    depth: float
    effective_depth: float
    fc: float
    tension_area: float
    bar_force: float
    hoop_ratio: float
    hoop_fy: float

    def __post_init__(self) -> None:
        require_positive(self, "width", "depth", "effective_depth", "fc")

    def shear_strength(self, compression: float, span: float, level: str = "mean") -> float:
        """Arakawa's strength in N, at an axial force and a shear span M/Q."""
        return _arakawa(*self.shear_terms(level), compression, span)[0]

    def punching_strength(self, compression: float, level: str = "mean") -> float:
        """The direct shear strength of an end, in N."""
        return _punching(*self.punching_terms(level), compression)[0]

    def shear_terms(self, level: str) -> tuple[float, float, float, float, float]:
        """The parts of Arakawa's formula that do not change during an analysis."""
        web = self.width * 7 / 8 * self.effective_depth
        percent = 100 * self.tension_area / (self.width * self.effective_depth)
        gross = self.width * self.depth
        return (
            ARAKAWA[level] * percent**0.23 * (self.fc + 18) * web,
            0.85 * math.sqrt(min(self.hoop_ratio, 0.012) * self.hoop_fy) * web,
            0.1 * web / gross,
            0.4 * self.fc * gross,
            self.effective_depth,
        )

    def punching_terms(self, level: str) -> tuple[float, float, float, float]:
        """The parts of the punching formula that do not change during an analysis."""
        return PUNCHING[level], self.width * self.depth, self.fc, self.bar_force


@dataclass(frozen=True)
class _Hinge(CompiledLaw):
    """Maps (slip, axial force, shear span) to the shear force alone; tension is positive."""

    section: ShearSection
    stiffness: float
    level: str

    components = 3
    state_size = STATE_SIZE + 1  # then the furthest slip over the peak's

    def _envelope(self, strength: float, fails: float, shares: dict[float, float]) -> list[float]:
        """``shares`` of the strength by inelastic slip; the hinge has failed beyond ``fails``."""
        elastic = strength / self.stiffness
        return [
            strength,
            elastic + fails,
            *pinching_constants(
                [elastic + slip if slip else 0.0 for slip in shares],
                [share * strength for share in shares.values()],
                stiffness=self.stiffness,
                floor=shares[0] * strength,
                gap=0.5,
                shared_beyond=elastic + fails,
            ),
        ]


@dataclass(frozen=True)
class MemberShear(_Hinge):
    """Arakawa's strength, following the axial force and the shear span.

    Assumed: it cracks at a third of that, peaks at a slip of ``length``/250, and falls to a
    fifth by ``length``/25.
    """

    length: float

    signals = (Signal("shear failure", STATE_SIZE, 1.0),)

    def constants(self) -> Sequence[float]:
        strength = self.section.shear_strength(0.0, self.length / 2, self.level)
        peak, lost = SHEAR_PEAK_DRIFT * self.length, SHEAR_LOST_DRIFT * self.length
        envelope = self._envelope(strength, peak, {0: CRACKING, peak: 1.0, lost: SHEAR_RESIDUAL})
        return [*self.section.shear_terms(self.level), *envelope]

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        response = _strength_scale(table, rows, 5, deformation, state)
        pinch(table, rows, 7, 0, deformation, state, *response)
        return response


@dataclass(frozen=True)
class Punching(_Hinge):
    """Direct shear at a member's end, following the axial force.

    Assumed: it is elastic up to the strength, holds that to a slip of 5 % of the depth, and
    falls to 40 % by 15 % of the depth.
    """

    signals = (Signal("punching failure", STATE_SIZE, 1.0),)

    def constants(self) -> Sequence[float]:
        strength, depth = self.section.punching_strength(0.0, self.level), self.section.depth
        held, lost = PUNCHING_HELD_DEPTHS * depth, PUNCHING_LOST_DEPTHS * depth
        shares = {0: 1.0, held: 1.0, lost: PUNCHING_RESIDUAL}
        envelope = self._envelope(strength, PUNCHING_NOTICED_DEPTHS * depth, shares)
        return [*self.section.punching_terms(self.level), *envelope]

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        response = _strength_scale(table, rows, 4, deformation, state)
        pinch(table, rows, 6, 0, deformation, state, *response)
        return response


@compiled
def _arakawa(
    concrete: float,
    hoops: float,
    by_axial: float,
    most_axial: float,
    depth: float,
    compression: float,
    span: float,
) -> tuple[float, float, float]:
    """The strength, and its slopes against compression and shear span."""
    ratio = min(max(span / depth, 1.0), 3.0) + 0.12
    by_span = -concrete / ratio**2 / depth if depth < span < 3 * depth else 0.0
    strength = concrete / ratio + hoops + by_axial * min(compression, most_axial)
    return strength, by_axial if compression < most_axial else 0.0, by_span


@compiled
def _punching(
    factor: float, area: float, fc: float, bar_force: float, compression: float
) -> tuple[float, float, float]:
    """The strength, and its slopes against compression and shear span."""
    clamping = (bar_force + compression) / area
    within = 1.0 if 0 < clamping < 0.66 * fc else 0.0
    clamping = min(max(clamping, 0.0), 0.66 * fc)
    # The lesser branch: the formula's own switch leaves a small jump between them.
    low, high = 0.98 + 0.1 * fc + 0.85 * clamping, 0.22 * fc + 0.49 * clamping
    stress, slope = (low, 0.85) if low < high else (high, 0.49)
    return factor * area * stress, factor * slope * within, 0.0


@compiled
def _strength_scale(
    table: Floats, rows: Ints, terms: int, deformation: Floats, state: Floats
) -> Response:
    """The current strength over the envelope's; Arakawa has five ``terms``, punching four."""
    count = len(deformation)
    scale, gradient, trial = np.zeros((count, 3)), np.zeros((count, 3, 3)), np.empty_like(state)
    for i in range(count):
        c, compression, span = table[rows[i]], -deformation[i, 1], deformation[i, 2]
        if terms == 5:
            strength, by_axial, by_span = _arakawa(c[0], c[1], c[2], c[3], c[4], compression, span)
        else:
            strength, by_axial, by_span = _punching(c[0], c[1], c[2], c[3], compression)
        nominal, peak_slip = c[terms], c[terms + 1]
        scale[i, 0] = max(strength / nominal, _LEAST_SHARE)
        if strength / nominal > _LEAST_SHARE:
            gradient[i, 0, 1], gradient[i, 0, 2] = -by_axial / nominal, by_span / nominal
        trial[i, -1] = max(state[i, -1], abs(deformation[i, 0]) / peak_slip)
    return scale, gradient, trial
