"""Newton's method for one equilibrium, under load or displacement control."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from ..materials.kernels.compiler import summing
from ..materials.kernels.vectors import dot
from ..materials.law import Floats, Ints
from .assembly import Assembly
from .iterates import Firmness, Iterate, Progress, line_search
from .workspace import Trial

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


class _FreeEquation(NamedTuple):
    """The same at the degrees of freedom that are free."""

    load: Floats
    target: float
    springs: Floats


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
        self._firmness = Firmness()
        self._has_tangent = False  # whether the factors are those of a solve that converged
        structure, free = assembly.structure, assembly.free
        self._scaling = np.where(structure.pointing("rotation"), 1 / MOMENT_ARM, 1.0)
        self._free_scaling, self._no_springs = self._scaling[free], np.zeros(len(free))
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
        workspace, free = self.assembly.workspace, self.assembly.free
        displacement, factor = guess or (start.displacement, start.factor)
        workspace.start_from(start.responses)
        workspace.displacement[:] = displacement
        own = self._on_free(equation)
        iterate = partial(self._iterate, own, start, viscosity)
        now = iterate(displacement[free], factor)
        progress, stride = Progress(now, hasty=hasty or viscosity > 0), 0.0
        self._firmness.start()
        for iteration in count():
            self.effort = iteration
            # A viscous step is only a way to the answer, so it need not be sharper than its lag.
            allowed = max(self.tolerance * now.scale, 0.05 * now.true_norm if viscosity else 0.0)
            if not now.gap and now.norm <= allowed < math.inf:
                self._has_tangent = (self._has_tangent or iteration > 0) and not viscosity
                return Solution(workspace.trial(now.factor), now.true_norm / now.scale, now.scale)
            if progress.is_lost(now):
                break
            if (better := progress.next_from(now)) is not now:
                now = iterate(better.position, better.factor)
            struggling = iteration >= 2 and not now.gap
            regularisation = (
                _LEAST_REGULARISATION
                + struggling * _REGULARISATION_PER_RESIDUAL * min(now.norm / now.scale, 1.0)
            )
            self._assemble(own, now, viscosity + regularisation, progress.symmetrised)
            move, change, pull = self._direction(now, downhill=True)
            self._firmness.follow(is_indefinite=self.assembly.pattern.is_indefinite)
            # Then friction made a pivot negative, and softening did not.
            if not now.gap and pull <= 0:
                move, change, pull = self._direction(now, downhill=False)
            reach = partial(_moved, iterate, now, move, change)
            if now.gap:
                now = reach(1.0)
                continue
            # With a negative pivot, the move can be thousands of times too long.
            size = float(np.abs(move).max()) or math.inf
            trusted = 2 * stride / size if stride and self.assembly.pattern.is_indefinite else 1.0
            now, length = line_search(reach, move, pull, now.norm, min(trusted, 1.0), allowed)
            stride = max(length * size, 0.3 * stride)
        self._has_tangent = False
        self.worst_dof = int(free[np.argmax(np.abs(now.unbalanced) * self._free_scaling)])
        return None

    def predict(self, equation: Equation, start: Trial) -> Floats:
        """The displacement that the last tangent gives, with no law evaluated."""
        if not self._has_tangent:
            return start.displacement
        displacement, free = start.displacement.copy(), self.assembly.free
        load, _, springs = self._on_free(equation)
        position = displacement[free]
        unbalanced = load - springs * position - start.internal[free]
        displacement[free] = position + self.assembly.pattern.substitute(unbalanced[None])[0]
        return displacement

    def buckling_shape(self, equation: Equation, trial: Trial) -> Floats | None:
        """A movement from ``trial`` that the structure would not resist, if there is one."""
        assembly = self.assembly
        values = assembly.tangent(trial.responses, _LEAST_REGULARISATION * assembly.elastic)
        self._add_springs(self._on_free(equation), values)
        free_shape = assembly.pattern.unstable_direction(values)
        if free_shape is None:
            return None
        shape = np.zeros(len(trial.displacement))
        shape[assembly.free] = free_shape
        return shape

    def _on_free(self, equation: Equation) -> _FreeEquation:
        (load, target, springs), free = equation, self.assembly.free
        own_springs = self._no_springs if springs is None else springs[free]
        return _FreeEquation(load[free], target, own_springs)

    def _iterate(
        self,
        equation: _FreeEquation,
        start: Trial,
        viscosity: float,
        position: Floats,
        factor: float,
    ) -> Iterate:
        assembly, (load, target, springs) = self.assembly, equation
        workspace, free = assembly.workspace, assembly.free
        workspace.displacement[free] = position
        workspace.evaluate()
        unbalanced, true_norm, scale, reached = _balance(
            free,
            self._scaling,
            self._free_scaling,
            load,
            springs,
            factor,
            self._pattern,
            workspace.internal,
            self._weights,
            position,
        )
        norm, gap = true_norm, target - reached
        if viscosity:
            moved = position - start.displacement[free]
            unbalanced -= viscosity * assembly.pattern.multiply(assembly.elastic, moved)
            norm = math.sqrt(dot(scaled := unbalanced * self._free_scaling, scaled))
        gap *= abs(gap) > 1e-11 * (1 + abs(target))
        scale = max(scale, self.force_scale)
        return Iterate(position, factor, unbalanced, norm, true_norm, scale, gap)

    def _assemble(
        self, equation: _FreeEquation, now: Iterate, elastic_share: float, symmetrised: bool
    ) -> None:
        """``now`` must be the iterate that was evaluated last."""
        workspace, loads = self.assembly.workspace, self._loads
        np.multiply(self.assembly.elastic, elastic_share, workspace.values)
        workspace.add_tangent(symmetrised=symmetrised, firmness=self._firmness.share)
        self._add_springs(equation, workspace.values)
        loads[0] = now.unbalanced
        if now.gap:
            loads[0] += self._spring * now.gap * self._weights

    def _add_springs(self, equation: _FreeEquation, values: Floats) -> None:
        if equation.springs is not self._no_springs:
            values[: len(equation.springs)] += equation.springs
        if self.control is not None:
            values[self.assembly.coupled_slots] += self._spring_matrix

    def _direction(self, now: Iterate, downhill: bool) -> tuple[Floats, float, float]:
        """The change of the free displacements and of the load factor, and the work it promises."""
        self.iterations += 1
        answers = self.assembly.pattern.solve(
            self.assembly.workspace.values, self._loads, downhill=downhill
        )
        if self.control is None:
            return answers[0], 0.0, dot(answers[0], now.unbalanced)
        return _meet_control(answers, self._weights, now.gap, now.unbalanced, self._pattern)


def _moved(
    iterate: Callable[[Floats, float], Iterate],
    before: Iterate,
    move: Floats,
    factor_change: float,
    length: float,
) -> Iterate:
    position = before.position + (move if length == 1 else length * move)
    return iterate(position, before.factor + factor_change * max(length, 1.0))


@summing
def _balance(
    free: Ints,
    scaling: Floats,
    free_scaling: Floats,
    load: Floats,
    springs: Floats,
    factor: float,
    pattern: Floats,
    internal: Floats,
    weights: Floats,
    position: Floats,
) -> tuple[Floats, float, float, float]:
    """The unbalanced forces and their norm, the norm of all nodal forces, and the set displacement.

    In equilibrium a nodal force is a load or a reaction.
    """
    unbalanced, norm, scale, reached = np.empty(len(free)), 0.0, 0.0, 0.0
    for k in range(len(free)):
        unbalanced[k] = internal[np.uintp(free[k])]
    for k in range(len(free)):
        unbalanced[k] = load[k] - springs[k] * position[k] + factor * pattern[k] - unbalanced[k]
        norm += (unbalanced[k] * free_scaling[k]) ** 2
        reached += weights[k] * position[k]
    for dof in range(len(internal)):
        scale += (internal[dof] * scaling[dof]) ** 2
    return unbalanced, math.sqrt(norm), math.sqrt(scale), reached


@summing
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
