"""Uniaxial concrete for fibres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import CompiledLaw, Floats, Ints, Response, Signal, require_positive

RESIDUAL = 0.2
TENSION_ENDS_AT = 0.0015


def default_modulus(fc: float) -> float:
    """Young's modulus of normal-weight concrete."""
    return 21_000 * math.sqrt(fc / 20)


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

    state_size = 2  # largest x; largest tensile strain
    signals = (Signal("concrete crushes", 0, 2.0),)

    def __post_init__(self) -> None:
        require_positive(self, "fc", "Ec", "peak_strain", "softening_strain")

    def constants(self) -> Sequence[float]:
        fall = (1 - RESIDUAL) * self.peak_strain / self.softening_strain
        cracking = min(self.ft / self.Ec, TENSION_ENDS_AT / 2)
        shape = self.Ec * self.peak_strain / self.fc
        return self.fc, self.Ec, 1 / self.peak_strain, shape, fall, cracking

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _concrete(table, rows, deformation, state)


@compiled
def _compression(x: float, shape: float, fall: float) -> tuple[float, float]:
    """The envelope over fc, and its slope."""
    if x <= 1:
        below = 1 / (1 + (shape - 2) * x)
        level = (shape - x) * x * below
        return level, (shape - 2 * x - (shape - 2) * level) * below
    level = 1 - fall * (x - 1)
    return (level, -fall) if level > RESIDUAL else (RESIDUAL, 0.0)


@compiled
def _concrete(table: Floats, rows: Ints, strain: Floats, state: Floats) -> Response:
    count = len(strain)
    stress, tangent, trial = np.empty((count, 1)), np.empty((count, 1, 1)), np.empty((count, 2))
    for i in range(count):
        row = rows[i]
        fc, modulus, per_peak = table[row, 0], table[row, 1], table[row, 2]
        shape, fall, cracking = table[row, 3], table[row, 4], table[row, 5]
        crushed, cracked = state[i, 0], state[i, 1]
        x = -strain[i, 0] * per_peak
        if x > crushed:
            level, slope = _compression(x, shape, fall)
            force, stiffness, crushed = -fc * level, fc * slope * per_peak, x
        else:
            level, _ = _compression(crushed, shape, fall)
            permanent = (0.145 * crushed + 0.13) * crushed if crushed < 2 else 0.71 * crushed - 0.58
            permanent = min(permanent, crushed - level / shape)  # never stiffer than new
            stretch = (permanent - x) / per_peak
            if stretch <= 0:
                stiffness = fc * level * per_peak / (crushed - permanent) if level else modulus
                force = stiffness * stretch
            else:
                reach = max(stretch, cracked)
                if reach <= cracking:
                    force, stiffness = modulus * stretch, modulus
                else:
                    drop = modulus * cracking / (TENSION_ENDS_AT - cracking)
                    left = drop * max(TENSION_ENDS_AT - reach, 0.0)
                    force = left * stretch / reach
                    stiffness = -drop if stretch > cracked and left > 0 else left / reach
                cracked = reach
        stress[i, 0], tangent[i, 0, 0] = force, stiffness
        trial[i, 0], trial[i, 1] = crushed, cracked
    return stress, tangent, trial
