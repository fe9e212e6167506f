"""Newton's method for one equilibrium, under load or displacement control."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from ..materials.kernels.compiler import compiled
from ..materials.kernels.vectors import dot
from ..materials.law import Floats, Ints
from .assembly import Assembly, Trial
from .iterates import Iterate, Progress, line_search

TOLERANCE = 1e-7
"""The norm of the unbalanced forces over the largest norm of loads and reactions so far."""
MOMENT_ARM = 1000.0
"""Moments count as forces on this arm, in mm."""
_LEAST_REGULARISATION, _REGULARISATION_PER_RESIDUAL = 1e-10, 1e-3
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
    """A trial, the relative residual of its equation without viscous forces, and its scale."""

    trial: Trial
    residual: float
    scale: float = 0.0


class Newton:
    """Solves equations on one assembly, and counts its iterations."""

    def __init__(self, assembly: Assembly, control: Control | None, force_scale: float) -> None:
        self.assembly, self.control = assembly, control
        self.force_scale = force_scale
        self.tolerance = TOLERANCE
        self.iterations = 0
        self.effort = 0
        """The iterations of the last solve."""
        self.worst_dof = 0
        """Where the last failed attempt was furthest from equilibrium."""
        self._has_tangent = False  # whether the factors are those of a solve that converged
        structure, free = assembly.structure, assembly.free
        self._scaling = np.where(structure.pointing("rotation"), 1 / MOMENT_ARM, 1.0)
        self._values = np.empty(assembly.pattern.length)
        self._loads = np.zeros((1 if control is None else 2, len(free)))
        self._pattern, self._weights = np.zeros((2, len(free)))
        if control is not None:
            self._pattern, self._weights = control.pattern[free], control.weights[free]
            self._loads[1] = self._pattern
            # A spring on the set displacement changes no solution, and keeps a plateau regular.
            diagonal = assembly.elastic[: len(free)][self._weights != 0]
            self._spring = diagonal.mean() / dot(self._weights, self._weights)
            shares = control.weights[control.weights != 0]
            self._spring_matrix = self._spring * np.outer(shares, shares)

    def solve(
        self,
        equation: Equation,
        start: Trial,
        guess: tuple[Floats, float] | None = None,
        viscosity: float = 0.0,
        hasty: bool = False,
    ) -> Solution | None:
        """Iterate from the committed ``start``; None if that fails.

        ``guess`` is a displacement and a factor. ``viscosity`` times the elastic matrix resists
        movement from ``start``. A ``hasty`` attempt gives up sooner, and so does a viscous one.
        """
        iterate = partial(self._iterate, equation, start, viscosity)
        now = iterate(*guess or (start.displacement, start.factor))
        progress, stride = Progress(now, hasty=hasty or viscosity > 0), 0.0
        for iteration in count():
            self.effort = iteration
            # A viscous step is only a way to the answer, so it need not be sharper than its lag.
            allowed = max(self.tolerance * now.scale, 0.05 * now.true_norm if viscosity else 0.0)
            if not now.gap and now.norm <= allowed < math.inf:
                self._has_tangent = (self._has_tangent or iteration > 0) and not viscosity
                return Solution(now.trial, now.true_norm / now.scale, now.scale)
            if progress.is_lost(now):
                break
            now = progress.next_from(now)
            struggling = iteration >= 2 and not now.gap
            regularisation = (
                _LEAST_REGULARISATION
                + struggling * _REGULARISATION_PER_RESIDUAL * min(now.norm / now.scale, 1.0)
            )
            self._assemble(equation, now, viscosity + regularisation, progress.symmetrised)
            move, change, pull = self._direction(now, downhill=True)
            if (
                not now.gap and pull <= 0
            ):  # then friction made a pivot negative, and softening did not
                move, change, pull = self._direction(now, downhill=False)
            reach = partial(self._moved, iterate, now.trial, move, change)
            if now.gap:
                now = reach(1.0)
                continue
            # With a negative pivot, the move can be thousands of times too long.
            size = float(np.abs(move).max()) or math.inf
            trusted = 2 * stride / size if stride and self.assembly.pattern.is_indefinite else 1.0
            now, length = line_search(reach, move, pull, now.norm, min(trusted, 1.0))
            stride = max(length * size, 0.3 * stride)
        free, self._has_tangent = self.assembly.free, False
        self.worst_dof = int(free[np.argmax(np.abs(now.unbalanced) * self._scaling[free])])
        return None

    def predict(self, equation: Equation, start: Trial) -> Floats:
        """The displacement that the last tangent gives, with no law evaluated."""
        if not self._has_tangent:
            return start.displacement
        load, free = equation.load, self.assembly.free
        if equation.springs is not None:
            load = load - equation.springs * start.displacement
        (move,) = self.assembly.pattern.substitute((load - start.internal)[free][None])
        return _shifted(start.displacement, free, move, 1.0)

    def buckling_shape(self, equation: Equation, trial: Trial) -> Floats | None:
        """A movement from ``trial`` that the structure would not resist, if there is one."""
        assembly = self.assembly
        at_rest = Iterate(trial, np.zeros(len(assembly.free)), 0.0, 0.0, 1.0, 0.0)
        self._assemble(equation, at_rest, _LEAST_REGULARISATION)
        free_shape = assembly.pattern.unstable_direction(self._values)
        if free_shape is None:
            return None
        return _shifted(np.zeros(len(trial.displacement)), assembly.free, free_shape, 1.0)

    def _iterate(
        self,
        equation: Equation,
        start: Trial,
        viscosity: float,
        displacement: Floats,
        factor: float,
    ) -> Iterate:
        assembly, (load, target, springs) = self.assembly, equation
        trial, free = assembly.evaluate(displacement, start.responses, factor), assembly.free
        if springs is not None:
            load = load - springs * displacement
        unbalanced, true_norm, scale, reached = _balance(
            free,
            self._scaling,
            load,
            factor,
            self._pattern,
            trial.internal,
            self._weights,
            displacement,
        )
        norm, gap = true_norm, target - reached
        if viscosity:
            moved = (displacement - start.displacement)[free]
            unbalanced -= viscosity * assembly.pattern.multiply(assembly.elastic, moved)
            norm = math.sqrt(dot(scaled := unbalanced * self._scaling[free], scaled))
        gap *= abs(gap) > 1e-11 * (1 + abs(target))
        return Iterate(trial, unbalanced, norm, true_norm, max(scale, self.force_scale), gap)

    def _moved(
        self,
        iterate: Callable[[Floats, float], Iterate],
        before: Trial,
        move: Floats,
        factor_change: float,
        length: float,
    ) -> Iterate:
        displacement = _shifted(before.displacement, self.assembly.free, move, length)
        return iterate(displacement, before.factor + factor_change * max(length, 1.0))

    def _assemble(
        self, equation: Equation, now: Iterate, elastic_share: float, symmetrised: bool = False
    ) -> None:
        assembly, values, loads = self.assembly, self._values, self._loads
        np.multiply(assembly.elastic, elastic_share, out=values)
        assembly.tangent(now.trial.responses, values, symmetrised=symmetrised)
        if equation.springs is not None:
            values[: len(assembly.free)] += equation.springs[assembly.free]
        loads[0] = now.unbalanced
        if self.control is not None:
            values[assembly.coupled_slots] += self._spring_matrix
            if now.gap:
                loads[0] += self._spring * now.gap * self._weights

    def _direction(self, now: Iterate, downhill: bool) -> tuple[Floats, float, float]:
        """The change of the free displacements and of the load factor, and the work it promises."""
        self.iterations += 1
        answers = self.assembly.pattern.solve(self._values, self._loads, downhill=downhill)
        if self.control is None:
            return answers[0], 0.0, dot(answers[0], now.unbalanced)
        return _meet_control(answers, self._weights, now.gap, now.unbalanced, self._pattern)


@compiled
def _balance(
    free: Ints,
    scaling: Floats,
    load: Floats,
    factor: float,
    pattern: Floats,
    internal: Floats,
    weights: Floats,
    displacement: Floats,
) -> tuple[Floats, float, float, float]:
    """The unbalanced forces and their norm, the norm of all nodal forces, and the set displacement.

    In equilibrium a nodal force is a load or a reaction.
    """
    unbalanced, norm, scale, reached = np.empty(len(free)), 0.0, 0.0, 0.0
    for k, dof in enumerate(free):
        unbalanced[k] = load[dof] + factor * pattern[k] - internal[dof]
        norm += (unbalanced[k] * scaling[dof]) ** 2
        reached += weights[k] * displacement[dof]
    for dof in range(len(internal)):
        scale += (internal[dof] * scaling[dof]) ** 2
    return unbalanced, math.sqrt(norm), math.sqrt(scale), reached


@compiled
def _shifted(displacement: Floats, free: Ints, move: Floats, length: float) -> Floats:
    shifted = displacement.copy()
    for k, dof in enumerate(free):
        shifted[dof] += length * move[k]
    return shifted


@compiled
def _meet_control(
    answers: Floats, weights: Floats, gap: float, unbalanced: Floats, pattern: Floats
) -> tuple[Floats, float, float]:
    """Add to the answer to the residual as much of the answer to the pattern as closes the gap."""
    reached = per_factor = pull = 0.0
    for k in range(len(weights)):
        reached += weights[k] * answers[0, k]
        per_factor += weights[k] * answers[1, k]
    change, move = (gap - reached) / per_factor, np.empty(len(weights))
    for k in range(len(weights)):
        move[k] = answers[0, k] + change * answers[1, k]
        pull += move[k] * (unbalanced[k] + change * pattern[k])
    return move, change, pull
