"""What the solver does when Newton's method fails: cut the step, then relax in pseudo-time."""

from collections.abc import Callable

import numpy as np

from ..elements.remarks import Remark
from ..materials.law import Floats
from .errors import Collapsed, Stopped
from .newton import Equation, Newton, Solution
from .workspace import Trial

Fallen = Callable[[Floats], str | None]
"""Says from a displacement where and how the structure has fallen, if it has."""
Abrupt = Callable[[Trial, Trial], bool]
"""Says whether the change between two trials is too sudden to trust to one step."""

_CUTS, _CUTS_IF_ABRUPT = 1, 4
_WARY_FOR = 8
"""Friction that stalls Newton's method in one step does so in the next, so these relax sooner."""
_FIRST_VISCOSITY, _LEAST_VISCOSITY, _MOST_VISCOSITY = 1e-3, 1e-10, 1e6
_MOST_PSEUDO_STEPS = 1000
_NUDGE = 1e-5  # of the structure's size


class Stepper:
    """Takes a structure from one equilibrium to the next, whatever lies between them."""

    def __init__(self, newton: Newton, fallen: Fallen) -> None:
        self.newton, self._fallen = newton, fallen
        self.jumped = False
        """Set when a step was not continuous; the caller clears it."""
        self.highest_factor = 0.0
        """The largest size of a load factor at which a step was cut."""
        self._last: tuple[Trial, Trial, float] | None = None
        self._wary = 0
        self._longest_move = 0.01 * newton.assembly.structure.extent()

    def advance(
        self,
        start: Trial,
        equation_at: Callable[[float], Equation],
        span: tuple[float, float],
        abrupt: Abrupt,
        cuts: int = 0,
    ) -> Solution:
        """Follow ``equation_at`` from the first value of ``span`` to the second."""
        low, high = span
        equation = equation_at(high)
        guess, wary = self._predict(start, high - low), self._wary > 0
        solution = self.newton.solve(equation, start, guess, hasty=wary)
        self._wary -= 1
        if solution is None and (wary or cuts >= _CUTS):
            solution, self._wary = self.relax(equation, start), _WARY_FOR
            sudden = abrupt(start, solution.trial)
            if not sudden or cuts >= _CUTS:
                self.jumped |= sudden
                self._last = None if sudden else (start, solution.trial, high - low)
                return solution
        elif solution is not None:
            sudden = abrupt(start, solution.trial)
            if not sudden or cuts >= _CUTS_IF_ABRUPT:
                self.jumped |= sudden
                self._last = None if sudden else (start, solution.trial, high - low)
                return solution
        middle = (low + high) / 2
        halfway = self.advance(start, equation_at, (low, middle), abrupt, cuts + 1)
        self.highest_factor = max(self.highest_factor, abs(halfway.trial.factor))
        return self.advance(halfway.trial, equation_at, (middle, high), abrupt, cuts + 1)

    def _predict(self, start: Trial, increment: float) -> tuple[Floats, float] | None:
        """The last increment again, unless this one reverses it."""
        if self._last is None or increment * self._last[2] <= 0:
            return None
        before, after, last_increment = self._last
        share = increment / last_increment
        displacement = start.displacement + share * (after.displacement - before.displacement)
        return displacement, start.factor + share * (after.factor - before.factor)

    def relax(self, equation: Equation, start: Trial) -> Solution:
        """Let the structure creep to rest against a viscosity that is driven to zero.

        This crosses a snap-back, and holds a part whose contacts have opened. Only a state that
        is in equilibrium without the viscous forces is returned.
        """
        newton, viscosity, now = self.newton, _FIRST_VISCOSITY, start
        for _ in range(_MOST_PSEUDO_STEPS):
            solution = newton.solve(equation, now, viscosity=viscosity)
            if solution is None or self._leaps(start, now, solution.trial):
                viscosity = max(viscosity * 8, _LEAST_VISCOSITY)
                if viscosity > _MOST_VISCOSITY:
                    break
                continue
            if solution.residual <= newton.tolerance:
                return solution
            now = solution.trial
            if how := self._fallen(now.displacement):
                raise Collapsed(Remark("the load is no longer carried: {how}", how=how))
            viscosity /= 8 if newton.effort <= 4 else 2
        where = newton.assembly.structure.describe([newton.worst_dof])
        raise Stopped(
            Remark(
                "the solver found no equilibrium; the largest unbalanced force is at {where}",
                where=where,
            )
        )

    def require_stable(self, equation: Equation, solution: Solution) -> Solution:
        """Nudge a state that balances on a knife's edge, and see where it comes to rest.

        A straight column is in equilibrium under any load, and no iteration would ever leave it.
        """
        newton, trial = self.newton, solution.trial
        shape = newton.buckling_shape(equation, trial)
        if shape is None:
            return solution
        assembly, structure = newton.assembly, newton.assembly.structure
        moves = np.abs(shape) * ~structure.pointing("rotation")
        nudge = _NUDGE * structure.extent() * shape / moves.max()
        try:
            rested = self.relax(
                equation,
                assembly.evaluate(trial.displacement + nudge, trial.responses, trial.factor),
            )
        except Collapsed:
            where = structure.describe(np.argsort(-moves, kind="stable")[:3])
            raise Collapsed(
                Remark(
                    "the structure is unstable under its load: it buckles, most at {where}",
                    where=where,
                )
            ) from None
        except Stopped:
            return solution
        if np.abs(rested.trial.displacement - trial.displacement).max() < 2 * np.abs(nudge).max():
            return solution
        self.jumped, self._last = True, None
        return rested

    def _leaps(self, start: Trial, now: Trial, then: Trial) -> bool:
        """Whether a pseudo-step, other than the one that meets the control, went too far."""
        if now is start and self.newton.control is not None:
            return False
        return bool(np.abs(then.displacement - now.displacement).max() > self._longest_move)
