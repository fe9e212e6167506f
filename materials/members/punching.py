"""Direct shear of an RC member's end, where a joint presses on it."""

from dataclasses import dataclass
from typing import NamedTuple

from ...standards.retrofit_guideline import punching_factor, punching_stress
from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, When
from ..kernels.compiler import inlined
from ..pinching import Loop, Pinching, pinch
from .shear import LEAST_SHARE, ShearSection, SpringResponse, spring_response

NOTICED_DEPTHS, PEAK_DEPTHS, LOST_DEPTHS, RESIDUAL = 0.002, 0.02, 0.15, 0.4
HARDENING = 0.05
"""On a level plateau, two ends that punch together would share their slip by round-off."""


class Terms(NamedTuple):
    """The parts of the formula that do not change during an analysis."""

    factor: float
    area: float
    fc: float
    bar_force: float

    @classmethod
    def of(cls, section: ShearSection, level: str) -> "Terms":
        terms = punching_factor(level), section.width * section.depth, section.fc, section.bar_force
        return cls(*map(float, terms))


def punching_strength(section: ShearSection, compression: float, level: str = "mean") -> float:
    """In N."""
    terms = Terms.of(section, level)
    clamping = (terms.bar_force + compression) / terms.area
    return terms.factor * terms.area * punching_stress(clamping, terms.fc)[0]


@dataclass(frozen=True)
class Punching(CompiledLaw):
    """A spring whose strength follows the axial force.

    Assumed: it is elastic up to the strength, gains 5 % by a slip of 2 % of the depth, and
    falls to 40 % by 15 % of the depth.
    """

    section: ShearSection
    stiffness: float
    level: str

    components = 5

    class Constants(NamedTuple):
        terms: Terms
        nominal: float  # the strength that the envelope is drawn for
        failing: float  # the slip
        rule: Pinching

    @dataclass
    class State:
        loop: Loop
        failed: float  # the furthest slip over that at failure

    events = (When(EventKind.PUNCHING_FAILURE, "failed", 1.0),)

    def constants(self) -> Constants:
        strength, depth = punching_strength(self.section, 0.0, self.level), self.section.depth
        elastic = strength / self.stiffness
        rule = Pinching(
            slips=[0.0, elastic, elastic + PEAK_DEPTHS * depth, elastic + LOST_DEPTHS * depth],
            forces=[strength, strength, (1 + HARDENING) * strength, RESIDUAL * strength],
            stiffness=self.stiffness,
            floor=strength,
            gap=0.5,
            shared_beyond=elastic + PEAK_DEPTHS * depth,
        )
        return self.Constants(
            Terms.of(self.section, self.level), strength, elastic + NOTICED_DEPTHS * depth, rule
        )

    @staticmethod
    @inlined
    def point(
        c: Constants,
        old: State,
        new: State,
        slip: float,
        axial: float,
        span: float,
        flexural_drift: float,
        biaxial_loss: float,
    ) -> SpringResponse:
        new.failed = max(old.failed, abs(slip) / c.failing)
        strength, by_compression = _strength(c.terms, -axial)
        share = strength / c.nominal
        shear, by_slip, by_share = pinch(c.rule, old.loop, new.loop, slip, max(share, LEAST_SHARE))
        by_axial = -by_share / c.nominal * by_compression if share > LEAST_SHARE else 0.0
        return spring_response(shear, by_slip, by_axial, 0.0, 0.0, 0.0)


_punching_stress = inlined(punching_stress)


@inlined
def _strength(t: Terms, compression: float) -> Pair:
    """The strength, and its slope against compression."""
    stress, slope = _punching_stress((t.bar_force + compression) / t.area, t.fc)
    return t.factor * t.area * stress, t.factor * slope
