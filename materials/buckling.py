"""A steel strut that buckles, as a law between its mean strain and its mean stress."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .compiled import compiled
from .law import ROUND_OFF, CompiledLaw, Floats, Ints, Response, Signal, require_positive

KINK_REMEMBERED = 0.1
"""Assumed: the share of its deepest kink that still weakens a strut once it is pulled straight."""


def buckling_stress(fy: float, slenderness: float, E: float = 205_000.0) -> float:
    """The AIJ column curve with no safety factor: a parabola down to 0.6·fy, then Euler."""
    relative = slenderness**2 * 0.6 * fy / (math.pi**2 * E)
    return fy * (1 - 0.4 * relative) if relative <= 1 else 0.6 * fy / relative


@dataclass(frozen=True)
class BucklingStrut(CompiledLaw):
    """An elastic bar with a plastic hinge at the middle of its buckling length Lk.

    The hinge obeys M = Mp·(1 − n²), with n = N/Ny. Equilibrium and normality then tie the strain
    stored in the kink to the force that moves it:

        kink = 4·(``lever``)²·g(n),    g(n) = 1/(2n²) − 2·ln n − n²/2,

    where ``lever`` is Mp/(Ny·Lk). Compression buckles at the column curve and deepens the kink.
    Tension pulls it straight, and then yields the bar with linear ``hardening`` up to ``fu``.
    """

    fy: float
    slenderness: float
    lever: float
    E: float = 205_000.0
    hardening: float = 0.01
    fu: float = math.inf

    state_size = 4  # kink; plastic stretch; largest kink; the same when last in tension
    signals = (Signal("brace buckles", 2), Signal("brace yields", 1))

    def __post_init__(self) -> None:
        require_positive(self, "fy", "slenderness", "lever", "E")

    def constants(self) -> Sequence[float]:
        critical = buckling_stress(self.fy, self.slenderness, self.E) / self.fy
        return self.fy, self.E, self.hardening, self.fu, 4 * self.lever**2, critical

    @staticmethod
    def evaluate(table: Floats, rows: Ints, deformation: Floats, state: Floats) -> Response:
        return _strut(table, rows, deformation, state)


@compiled
def _kink(n: float) -> tuple[float, float]:
    """g(n) and its slope."""
    return 0.5 / n**2 - 2 * math.log(n) - 0.5 * n**2, -((1 + n**2) ** 2) / n**3


@compiled
def _solve(elastic: float, depth: float, total: float, high: float) -> float:
    """The n below ``high`` at which elastic·n + depth·g(n) = total, by bracketed Newton."""
    low, n = 0.0, high
    for _ in range(100):
        kink, slope = _kink(n)
        excess = elastic * n + depth * kink - total
        if excess > 0:
            low = n
        else:
            high = n
        step = n - excess / (elastic + depth * slope)
        if not low < step <= high:
            step = 0.5 * (low + high)
        if abs(step - n) < 1e-15:
            break
        n = step
    return n


@compiled
def _strut(table: Floats, rows: Ints, strain: Floats, state: Floats) -> Response:
    count = len(strain)
    stress, tangent, trial = np.empty((count, 1)), np.empty((count, 1, 1)), np.empty((count, 4))
    for i in range(count):
        row = rows[i]
        fy, modulus, hardening = table[row, 0], table[row, 1], table[row, 2]
        fu, depth, critical = table[row, 3], table[row, 4], table[row, 5]
        kink, stretch = state[i, 0], state[i, 1]
        free = strain[i, 0] - stretch
        force, stiffness = modulus * (free + kink), modulus
        n = abs(force) / fy * (1 - ROUND_OFF)
        bow = depth * _kink(critical)[0] + KINK_REMEMBERED * state[i, 3]
        if force < 0 and (n > critical or depth * _kink(n)[0] < bow + kink):
            n = _solve(fy / modulus, depth, bow - free, min(n, critical))
            force, kink = -fy * n, -free - fy * n / modulus
            stiffness = fy / min(fy / modulus + depth * _kink(n)[1], -ROUND_OFF)
        elif force > 0 and kink > 0 and free < fy / modulus:
            if n > 1 or depth * _kink(n)[0] < kink:
                n = _solve(-fy / modulus, depth, -free, 1.0)
                force, kink = fy * n, fy * n / modulus - free
                stiffness = fy / (fy / modulus - depth * _kink(n)[1])
        elif force > 0:
            force, kink = modulus * free, 0.0
            limit = fy + hardening * (modulus * strain[i, 0] - fy)
            if force > min(limit, fu) * (1 + ROUND_OFF) and force > fy:
                force, stiffness = (limit, hardening * modulus) if limit < fu else (fu, 0.0)
                stretch = strain[i, 0] - force / modulus
        stress[i, 0], tangent[i, 0, 0] = force, stiffness
        trial[i, 0], trial[i, 1], trial[i, 2] = kink, stretch, max(kink, state[i, 2])
        trial[i, 3] = trial[i, 2] if force > 0 else state[i, 3]
    return stress, tangent, trial
