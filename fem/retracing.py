"""Newton's method along a path that is already known, as that of a mirror image is.

Every state is still brought to equilibrium, so a wrong path costs time and nothing else.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ..materials.law import Floats
from .assembly import Assembly
from .newton import Control, Equation, Newton, Solution
from .workspace import Trial

_MOST_CORRECTIONS = 2


class Attempt(NamedTuple):
    """The displacement and factor that a solve reached, if it did, and its iterations."""

    reached: tuple[Floats, float] | None
    effort: int


class Journal:
    """The ``attempts`` of a stage, and those that it is ``expected`` to repeat."""

    def __init__(self, expected: Iterable[Attempt] = ()) -> None:
        self.attempts: list[Attempt] = []
        self.expected = iter(expected)


class RetracingNewton(Newton):
    """Starts each solve from the answer that is expected, until one of those proves wrong."""

    def __init__(
        self, assembly: Assembly, control: Control | None, force_scale: float, journal: Journal
    ) -> None:
        super().__init__(assembly, control, force_scale)
        self._journal = journal

    def solve(
        self,
        equation: Equation,
        start: Trial,
        guess: tuple[Floats, float] | None = None,
        viscosity: float = 0.0,
        hasty: bool = False,
    ) -> Solution | None:
        journal, solution = self._journal, None
        known = next(journal.expected, None)
        if known and known.reached:
            solution = super().solve(equation, start, known.reached, viscosity, hasty=True)
            if solution is None or self.effort > _MOST_CORRECTIONS:
                known, journal.expected = None, iter(())
        if known:
            self.effort = known.effort  # so that a relaxation takes the same steps
        else:
            solution = super().solve(equation, start, guess, viscosity, hasty)
        reached = solution and (solution.trial.displacement, solution.trial.factor)
        journal.attempts.append(Attempt(reached, self.effort))
        return solution
