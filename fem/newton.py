"""Newton's method for one equilibrium, under load or displacement control."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..materials.law import Floats
from .assembly import Assembly, Trial

TOLERANCE = 1e-7
"""The norm of the unbalanced forces over the largest norm of loads and reactions so far."""
MOMENT_ARM = 1000.0
"""Moments count as forces on this arm, in mm."""
_MOST_ITERATIONS, _MOST_SEARCHES, _LONGEST_SEARCH = 40, 6, 64
_LEAST_HOLD, _HOLD_PER_RESIDUAL = 1e-10, 1e-3
"""This much of the elastic matrix joins the tangent, so that a part whose contacts have all
opened leaves it regular. It adds no force, and it vanishes as the iteration converges."""


@dataclass(frozen=True)
class Control:
    """A load ``pattern`` whose factor is unknown, and the weights of the displacement set."""

    pattern: Floats
    weights: Floats


class Equation(NamedTuple):
    """internal(u) + springs·u = load + factor·pattern, with weights·u = target under control."""

    load: Floats
    target: float = 0.0
    springs: Floats | None = None


class Solution(NamedTuple):
    """A trial with the relative residual of its equation, viscous forces left out."""

    trial: Trial
    residual: float


class _Iterate(NamedTuple):
    trial: Trial
    unbalanced: Floats  # viscous forces included
    norm: float
    true_norm: float


class Newton:
    """Solves equations on one assembly, and counts its iterations."""

    def __init__(self, assembly: Assembly, control: Control | None, force_scale: float) -> None:
        self.assembly, self.control = assembly, control
        self.force_scale = force_scale
        self.iterations = 0
        self.worst_dof = 0
        """Where the last failed attempt was furthest from equilibrium."""
        structure, free = assembly.structure, assembly.free
        self.scaling = np.where(structure.pointing("rotation"), 1 / MOMENT_ARM, 1.0)
        self._free_scaling = self.scaling[free]
        self._values = np.empty(assembly.pattern.length)
        self._loads = np.zeros((1 if control is None else 2, len(free)))
        if control is not None:
            self._loads[1], self._weights = control.pattern[free], control.weights[free]
            # A spring on the set displacement changes no solution, and keeps a plateau regular.
            diagonal = assembly.elastic[: len(free)][self._weights != 0]
            self._spring = diagonal.mean() / (self._weights @ self._weights)
            shares = control.weights[control.weights != 0]
            self._spring_matrix = self._spring * np.outer(shares, shares)

    def solve(
        self, equation: Equation, start: Trial, guess: Trial | None = None, viscosity: float = 0.0
    ) -> Solution | None:
        """Iterate from the committed ``start``; None if that fails.

        Only the displacement and factor of ``guess`` are read. ``viscosity`` times the elastic
        matrix resists movement from ``start``.
        """
        guess = guess or start
        now = self._iterate(equation, start, guess.displacement, guess.factor, viscosity)
        for iteration in range(_MOST_ITERATIONS + 1):
            gap, scale = self._gap(equation, now.trial), self.scale_at(now.trial)
            # A viscous step is only a way to the answer, so it need not be sharper than its lag.
            allowed = max(TOLERANCE * scale, 0.05 * now.true_norm if viscosity else 0.0)
            if not gap and now.norm <= allowed:
                return Solution(now.trial, now.true_norm / scale)
            if iteration == _MOST_ITERATIONS or not math.isfinite(now.norm):
                break
            hold = _LEAST_HOLD + _HOLD_PER_RESIDUAL * min(now.norm / scale, 1.0) * (not gap)
            self._assemble(equation, now, gap, viscosity + hold)
            move, change, pull = self._direction(now, gap, downhill=True)
            if not gap and pull <= 0:  # then it is friction, not softening, that turned a pivot
                move, change, pull = self._direction(now, gap, downhill=False)
            reach = partial(self._moved, equation, start, viscosity, now.trial, move, change)
            now = reach(1.0) if gap else _line_search(reach, move, pull, now.norm)
        unbalanced = np.abs(now.unbalanced) * self._free_scaling
        self.worst_dof = int(self.assembly.free[unbalanced.argmax()])
        return None

    def scale_at(self, trial: Trial) -> float:
        """What residuals are relative to. In equilibrium, internal forces are loads or reactions."""
        return max(self.force_scale, _norm(trial.internal * self.scaling))

    def _gap(self, equation: Equation, trial: Trial) -> float:
        """What the controlled displacement lacks; zero once that is round-off."""
        if self.control is None:
            return 0.0
        gap = equation.target - float(self.control.weights @ trial.displacement)
        return gap if abs(gap) > 1e-11 * (1 + abs(equation.target)) else 0.0

    def _iterate(
        self,
        equation: Equation,
        start: Trial,
        displacement: Floats,
        factor: float,
        viscosity: float,
    ) -> _Iterate:
        assembly = self.assembly
        trial = assembly.evaluate(displacement, start.responses, factor)
        excess = equation.load - trial.internal
        if equation.springs is not None:
            excess -= equation.springs * displacement
        unbalanced = excess[assembly.free]
        if self.control is not None:
            unbalanced += factor * self._loads[1]
        norm = true_norm = _norm(unbalanced * self._free_scaling)
        if viscosity:
            moved = (displacement - start.displacement)[assembly.free]
            unbalanced -= viscosity * assembly.pattern.multiply(assembly.elastic, moved)
            norm = _norm(unbalanced * self._free_scaling)
        return _Iterate(trial, unbalanced, norm, true_norm)

    def _moved(
        self,
        equation: Equation,
        start: Trial,
        viscosity: float,
        before: Trial,
        move: Floats,
        factor_change: float,
        length: float,
    ) -> _Iterate:
        displacement = before.displacement.copy()
        displacement[self.assembly.free] += length * move
        factor = before.factor + factor_change
        return self._iterate(equation, start, displacement, factor, viscosity)

    def _assemble(
        self, equation: Equation, now: _Iterate, gap: float, elastic_share: float
    ) -> None:
        assembly, values, loads = self.assembly, self._values, self._loads
        np.multiply(assembly.elastic, elastic_share, out=values)
        assembly.tangent(now.trial.responses, values)
        if equation.springs is not None:
            values[: len(assembly.free)] += equation.springs[assembly.free]
        loads[0] = now.unbalanced
        if self.control is not None:
            values[assembly.coupled_slots] += self._spring_matrix
            if gap:
                loads[0] += self._spring * gap * self._weights

    def _direction(self, now: _Iterate, gap: float, downhill: bool) -> tuple[Floats, float, float]:
        """The change of the free displacements and of the load factor, and the work it promises."""
        self.iterations += 1
        answers = self.assembly.pattern.solve(self._values, self._loads, downhill=downhill)
        if self.control is None:
            return answers[0], 0.0, answers[0] @ now.unbalanced
        reached, per_factor = answers @ self._weights
        change = (gap - reached) / per_factor
        move = answers[0] + change * answers[1]
        return move, change, move @ now.unbalanced + change * (move @ self._loads[1])


def _line_search(
    reach: Callable[[float], _Iterate], move: Floats, pull: float, norm: float
) -> _Iterate:
    """Stop about where the unbalanced forces cease to do work along ``move``.

    ``pull`` is that work's rate at the start, where the residual is ``norm``. Unlike the
    residual, the work leads across a crack or a closing gap instead of stalling before it.
    """
    now = reach(1.0)
    if not pull > 0:
        # Friction has no potential, so the move may do no work at all: just avoid a wild one.
        for length in (0.3, 0.1, 0.01):
            if now.norm < 2 * norm:
                break
            now = reach(length)
        return now
    low, low_pull, high, high_pull = 0.0, pull, 1.0, move @ now.unbalanced
    while high_pull > pull and high < _LONGEST_SEARCH:  # leaving an unstable equilibrium
        low, low_pull, high = high, high_pull, 4 * high
        now = reach(high)
        high_pull = move @ now.unbalanced
    if high_pull > -low_pull / 2 or now.norm < norm / 2:
        return now
    pull = low_pull
    for _ in range(_MOST_SEARCHES):
        share = low_pull / (low_pull - high_pull) if math.isfinite(high_pull) else 0.0
        length = low + (high - low) * min(max(share, 0.25 if low else 0.1), 0.75)
        now = reach(length)
        left = move @ now.unbalanced
        if abs(left) < pull / 2:
            break
        if left > 0:
            low, low_pull = length, left
        else:
            high, high_pull = length, left
    return now


def _norm(vector: Floats) -> float:
    return math.sqrt(vector @ vector)
