"""A steel strut that buckles, as a law between its mean strain and its mean stress."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...standards.aij import buckling_stress
from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, Triple, When, require_positive
from ..kernels.compiler import compiled, inlined
from ..law import ROUND_OFF

KINK_REMEMBERED = 0.1
"""Assumed: the share of its deepest kink that still weakens a strut once it is pulled straight."""
FATIGUE_EXPONENT = 0.3
"""Karamanci and Lignos's: the strain that a brace stands for N cycles goes as N to minus this."""
HINGE_WEAR = 1.0
"""Tuned: local buckling divides the hinge's moment by 1 + this × the share of its life used."""
TORN_BY_FATIGUE, TORN_BY_STRETCH = 0.05, 0.002
"""Assumed: the further fatigue, or plastic strain, over which a tear runs through a brace."""


@dataclass(frozen=True)
class BucklingStrut(CompiledLaw):
    """An elastic bar with a plastic hinge at the middle of its buckling length Lk.

    The hinge obeys M = Mp·(1 − n²), with n = N/Ny. Equilibrium and normality then tie the strain
    stored in the kink to the force that moves it:

        kink = 4·(``lever``)²·g(n),    g(n) = 1/(2n²) − 2·ln n − n²/2,

    where ``lever`` is Mp/(Ny·Lk). Compression buckles at the column curve and deepens the kink.
    Tension pulls it straight, and then yields the bar with linear ``hardening`` up to ``fu``.

    Fatigue D adds up by Miner's rule, and the strut tears at 1: after one cycle between straight
    and ``tearing_kink``, or more of a smaller one. If it ``fractures``, its force then falls
    to nothing; otherwise tearing is only an event.

    If it ``softens``, the two halves bend while the hinge rests, which scales the kink by
    1/(1 + N·Lk²/(12·EI))², and each reversal finds a hinge of Mp/(1 + D).
    """

    fy: float
    slenderness: float
    lever: float
    E: float = 205_000.0
    hardening: float = 0.01
    fu: float = math.inf
    tearing_kink: float = math.inf
    softens: bool = True
    fractures: bool = False

    class Constants(NamedTuple):
        fy: float
        modulus: float
        hardening: float
        fu: float
        depth: float  # 4·lever²
        critical: float  # the n at which it buckles
        bowing: float  # Ny·Lk²/(12·EI)
        wear: float
        tearing_kink: float
        fractures: float

    @dataclass
    class State:
        kink: float  # as it would be with no force
        stretch: float  # plastic
        deepest: float  # the largest kink
        straightened: float  # the same, when it was last in tension
        fatigue: float
        pulled_fatigue: float  # the same, when it was last in tension
        pushed_fatigue: float  # and in compression
        torn: float  # the share of its section

    events = (
        When(EventKind.BRACE_BUCKLES, "deepest"),
        When(EventKind.BRACE_YIELDS, "stretch"),
        When(EventKind.BRACE_TEARS, "fatigue", 1.0),
    )

    def __post_init__(self) -> None:
        require_positive(self, "fy", "slenderness", "lever", "E", "tearing_kink")

    def constants(self) -> Constants:
        return self.Constants(
            fy=self.fy,
            modulus=self.E,
            hardening=self.hardening,
            fu=self.fu,
            depth=4 * self.lever**2,
            critical=buckling_stress(self.fy, self.slenderness, self.E) / self.fy,
            bowing=self.softens * self.slenderness**2 * self.fy / (12 * self.E),
            wear=self.softens * HINGE_WEAR,
            tearing_kink=self.tearing_kink,
            fractures=self.fractures,
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float) -> Pair:
        stretch, yield_strain = old.stretch, c.fy / c.modulus
        free, rest = strain - stretch, old.kink
        n, kink, compliance = _bend(yield_strain, c.bowing, rest, free, c.critical)
        stress, stiffness = c.fy * n, c.fy / compliance
        kink_rate = 0.0  # against the strain
        fatigue = old.pulled_fatigue if n < 0 else old.pushed_fatigue
        n, depth = abs(n) * (1 - ROUND_OFF), c.depth / (1 + c.wear * min(fatigue, 1.0)) ** 2
        bow = c.depth * _kink(c.critical)[0] + KINK_REMEMBERED * old.straightened
        if stress < 0 and (n > c.critical or depth * _kink(n)[0] < bow + kink):
            n = _solve(yield_strain, depth, bow - free, min(n, c.critical))
            stress, rest = -c.fy * n, (-free - yield_strain * n) * (1 - c.bowing * n) ** 2
            stiffness = c.fy / min(yield_strain + depth * _kink(n)[1], -ROUND_OFF)
            kink_rate = _kink_rate(c, -n, rest, stiffness)
        elif stress > 0 and kink > 0 and free < yield_strain:
            if n > 1 or depth * _kink(n)[0] < kink:
                n = _solve(-yield_strain, depth, -free, 1.0)
                stress, rest = c.fy * n, (yield_strain * n - free) * (1 + c.bowing * n) ** 2
                stiffness = c.fy / (yield_strain - depth * _kink(n)[1])
                kink_rate = _kink_rate(c, n, rest, stiffness)
        elif stress > 0:
            stress, stiffness, rest = c.modulus * free, c.modulus, 0.0
            limit = c.fy + c.hardening * (c.modulus * strain - c.fy)
            if stress > min(limit, c.fu) * (1 + ROUND_OFF) and stress > c.fy:
                stress, stiffness = min(limit, c.fu), c.hardening * c.modulus * (limit < c.fu)
                stretch = strain - stress / c.modulus
        new.kink, new.stretch, new.deepest = rest, stretch, max(rest, old.deepest)
        used = _life_used(rest / c.tearing_kink) - _life_used(old.kink / c.tearing_kink)
        new.fatigue = old.fatigue + abs(used) / 2
        new.straightened = new.deepest if stress > 0 else old.straightened
        new.pulled_fatigue = new.fatigue if stress > 0 else old.pulled_fatigue
        new.pushed_fatigue = new.fatigue if stress < 0 else old.pushed_fatigue
        return _less_torn(c, old, new, stress, stiffness, kink_rate)


@inlined
def _kink_rate(c: BucklingStrut.Constants, n: float, kink: float, stiffness: float) -> float:
    """Of the kink (εy·n − ε)·(1 + bowing·n)² against the strain, while the hinge turns."""
    bowed = 1 + c.bowing * n
    return (stiffness / c.modulus - 1) * bowed**2 + 2 * kink * c.bowing * stiffness / c.fy / bowed


@inlined
def _less_torn(
    c: BucklingStrut.Constants,
    old: BucklingStrut.State,
    new: BucklingStrut.State,
    stress: float,
    stiffness: float,
    kink_rate: float,
) -> Pair:
    new.torn = old.torn
    if not (c.fractures and new.fatigue > 1):
        return stress, stiffness
    stretched = new.stretch - old.stretch
    new.torn += (
        new.fatigue - max(old.fatigue, 1.0)
    ) / TORN_BY_FATIGUE + stretched / TORN_BY_STRETCH
    if new.torn >= 1:
        return 0.0, 0.0
    rate = (1 - stiffness / c.modulus) / TORN_BY_STRETCH if stretched > 0 else 0.0
    if new.kink > 0:
        per_kink = _life_used(new.kink / c.tearing_kink) / (4 * FATIGUE_EXPONENT * new.kink)
        rate += math.copysign(per_kink, new.kink - old.kink) * kink_rate / TORN_BY_FATIGUE
    return (1 - new.torn) * stress, (1 - new.torn) * stiffness - rate * stress


@compiled
def _bend(elastic: float, bowing: float, rest: float, free: float, critical: float) -> Triple:
    """With the hinge at rest: n, the kink, and the slope of the strain against n.

    The strain is concave in n, so Newton's steps rise to the root. Beyond the buckling load there
    need be none, and n stays just past it.
    """
    n = max(free / elastic, -critical * (1 + 2 * ROUND_OFF))
    for _ in range(100):
        scale = 1 / (1 + bowing * n)
        kink = rest * scale**2
        compliance = elastic + 2 * bowing * scale * kink
        step = (free + kink - elastic * n) / compliance
        if step < 1e-15:
            break
        n += step
    return n, kink, compliance


@compiled
def _life_used(kink: float) -> float:
    """By one cycle, after Coffin and Manson. The hinge's strain goes as the root of the kink."""
    return float(max(kink, 0.0) ** (0.5 / FATIGUE_EXPONENT))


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
