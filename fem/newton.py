"""Newton's method for one equilibrium, under load or displacement control."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..materials.law import Floats
from .assembly import Assembly, Trial

TOLERANCE = 1e-7
"""The norm of the unbalanced forces over the largest norm of loads and reactions so far."""
MOMENT_ARM = 1000.0
"""Moments count as forces on this arm, in mm."""
_MOST_ITERATIONS = 25
_STEP_LENGTHS = (1.0, 0.5, 0.2, 0.05)
_HOLD = 1e-10
"""This much of the elastic matrix joins the tangent, so that a part whose contacts have all
opened leaves it regular. It adds no force."""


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
        norms = [now.norm]
        for iteration in range(_MOST_ITERATIONS + 1):
            gap = self._gap(equation, now.trial)
            scale = self.scale_at(now.trial)
            # A viscous step is only a way to the answer, so it need not be sharper than its lag.
            allowed = max(TOLERANCE * scale, 0.05 * now.true_norm if viscosity else 0.0)
            if not gap and now.norm <= allowed:
                return Solution(now.trial, now.true_norm / scale)
            if iteration == _MOST_ITERATIONS or not math.isfinite(now.norm):
                break
            move, factor_change = self._direction(equation, now, gap, viscosity)
            before, to_beat = now.trial, math.inf if gap else max(norms[-2:])
            for length in _STEP_LENGTHS:
                displacement = before.displacement + length * move
                factor = before.factor + length * factor_change
                now = self._iterate(equation, start, displacement, factor, viscosity)
                if now.norm < to_beat:
                    break
            norms.append(now.norm)
        self.worst_dof = int(
            self.assembly.free[np.argmax(np.abs(now.unbalanced) * self._free_scaling)]
        )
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

    def _direction(
        self, equation: Equation, now: _Iterate, gap: float, viscosity: float
    ) -> tuple[Floats, float]:
        assembly, values, loads = self.assembly, self._values, self._loads
        self.iterations += 1
        np.multiply(assembly.elastic, viscosity + _HOLD, out=values)
        assembly.tangent(now.trial.responses, values)
        if equation.springs is not None:
            values[: len(assembly.free)] += equation.springs[assembly.free]
        loads[0] = now.unbalanced
        move, factor_change = np.zeros(assembly.structure.size), 0.0
        if self.control is None:
            move[assembly.free] = assembly.pattern.solve(values, loads)[0]
        else:
            values[assembly.coupled_slots] += self._spring_matrix
            loads[0] += self._spring * gap * self._weights
            answers = assembly.pattern.solve(values, loads)
            reached, per_factor = answers @ self._weights
            factor_change = (gap - reached) / per_factor
            move[assembly.free] = answers[0] + factor_change * answers[1]
        return move, factor_change


def _norm(vector: Floats) -> float:
    return math.sqrt(vector @ vector)
