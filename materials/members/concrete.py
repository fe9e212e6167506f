"""Uniaxial concrete for fibres."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, When, require_positive
from ..kernels.compiler import inlined

RESIDUAL = 0.2
TENSION_ENDS_AT = 0.0015


def default_tensile_strength(fc: float) -> float:
    """The cracking stress."""
    return 0.33 * math.sqrt(fc)


def crushing_strain_range(fc: float, length: float) -> float:
    """The strain from the peak to the residual, where crushing localises in ``length``.

    The area under the falling branch is Nakamura and Higai's 8.8·√fc N/mm over the length.
    """
    return 8.8 * math.sqrt(fc) / (0.5 * (1 + RESIDUAL) * fc * length)


@dataclass(frozen=True)
class Concrete(CompiledLaw):
    """Concrete that cracks, crushes and unloads to a permanent set.

    With x = shortening / ``peak_strain`` and k = Ec·``peak_strain``/fc, compression rises as
    fc·(k·x − x²)/(1 + (k − 2)·x), then falls in a line to 0.2·fc over ``softening_strain``.
    It unloads and reloads on one line through Karsan and Jirsa's permanent strain. Tension is
    measured from there: linear to ``ft``, falling to nothing at 0.0015, with secant unloading.
    """

    fc: float
    Ec: float
    ft: float
    peak_strain: float
    softening_strain: float

    in_lanes = True

    class Constants(NamedTuple):
        fc: float
        modulus: float
        per_peak: float  # x for each unit of shortening
        shape: float  # k
        fall: float  # of the stress over fc, against x
        cracking: float  # the strain
        drop: float  # the slope after cracking
        peak: float
        per_shape: float

    @dataclass
    class State:
        crushed: float  # the largest x
        cracked: float  # the largest tensile strain

    events = (When(EventKind.CONCRETE_CRUSHES, "crushed", 2.0),)

    def __post_init__(self) -> None:
        require_positive(self, "fc", "Ec", "peak_strain", "softening_strain")

    def constants(self) -> Constants:
        cracking = min(self.ft / self.Ec, TENSION_ENDS_AT / 2)
        return self.Constants(
            fc=self.fc,
            modulus=self.Ec,
            per_peak=1 / self.peak_strain,
            shape=self.Ec * self.peak_strain / self.fc,
            fall=(1 - RESIDUAL) * self.peak_strain / self.softening_strain,
            cracking=cracking,
            drop=self.Ec * cracking / (TENSION_ENDS_AT - cracking),
            peak=self.peak_strain,
            per_shape=self.fc / (self.Ec * self.peak_strain),
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float) -> Pair:
        crushed, x = old.crushed, -strain * c.per_peak
        new.crushed, new.cracked = max(x, crushed), old.cracked
        level, slope = _compression(max(x, crushed), c.shape, c.fall)
        if x > crushed:
            return -c.fc * level, c.fc * slope * c.per_peak

        permanent = (0.145 * crushed + 0.13) * crushed if crushed < 2 else 0.71 * crushed - 0.58
        permanent = min(permanent, crushed - level * c.per_shape)  # never stiffer than new
        stretch = (permanent - x) * c.peak
        if stretch <= 0:
            secant = c.fc * level * c.per_peak / (crushed - permanent) if level else c.modulus
            return secant * stretch, secant

        new.cracked = reach = max(stretch, old.cracked)
        if reach <= c.cracking:
            return c.modulus * stretch, c.modulus
        secant = c.drop * max(TENSION_ENDS_AT - reach, 0.0) / reach
        return secant * stretch, -c.drop if stretch > old.cracked and secant > 0 else secant


@inlined
def _compression(x: float, shape: float, fall: float) -> tuple[float, float]:
    """The envelope over fc, and its slope."""
    if x <= 1:
        below = 1 / (1 + (shape - 2) * x)
        level = (shape - x) * x * below
        return level, (shape - 2 * x - (shape - 2) * level) * below
    level = 1 - fall * (x - 1)
    return (level, -fall) if level > RESIDUAL else (RESIDUAL, 0.0)
