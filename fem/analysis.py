"""A structure's present state, which stages move on and which records their steps."""

import copy
from typing import NamedTuple

import numpy as np

from ..elements.places import Place
from ..elements.remarks import Remark
from ..materials.failures import EventKind
from ..materials.law import Floats
from .assembly import Assembly
from .errors import Collapsed, ModelError
from .events import Event, EventDetector
from .newton import Control, Newton, Solution
from .rescue import Fallen, Stepper
from .retracing import Journal, RetracingNewton
from .structure import NOWHERE, Structure
from .workspace import Trial


class Energies(NamedTuple):
    """In N·mm, since the earthquake began. The input is the sum of the other three."""

    input: float
    kinetic: float
    damping: float
    absorbed: float

    @property
    def imbalance(self) -> float:
        return abs(self.input - self.kinetic - self.damping - self.absorbed)


class DynamicState(NamedTuple):
    """An instant of an earthquake."""

    time: float
    acceleration: Floats
    """Absolute."""
    energies: Energies
    residual_bound: float
    """The largest residual that any of its steps may have. It is fixed before the first."""


class Step(NamedTuple):
    """A converged step. Nothing in it changes afterwards, so it is cheap to keep."""

    number: int
    stage: str
    trial: Trial
    reactions: Floats
    """The supports' forces on the structure; zero elsewhere."""
    residual: float
    events: tuple[Event, ...]
    turning: bool
    """Whether the step ends a stage or a leg of its path."""
    motion: DynamicState | None
    substeps: tuple["Step", ...] = ()
    """In an earthquake: the instants since the last sample. Their events are also this step's."""
    highest_factor: float = 0.0
    """On a path: the largest size of the load factor so far, which may lie within a cut step."""


class Analysis:
    """The committed state of ``structure``. ``fallen`` is a test of its collapse.

    With ``install``, the batches added later are there from the start.
    """

    def __init__(
        self, structure: Structure, fallen: Fallen | None = None, *, install: bool = False
    ) -> None:
        self.structure = structure
        self._fallen = fallen
        self.load = np.zeros(structure.size)
        """The loads of finished stages, which stay on."""
        self.steps = 0
        born = structure.batches + (structure.added_later if install else [])
        self._births = dict.fromkeys(born, np.zeros(structure.size))
        self._supported = structure.fixed()
        self._supported[NOWHERE] = False
        self._reach = 0.25 * structure.extent()
        self._driven = np.zeros(structure.size)  # where a static stage last left it
        self._detector = EventDetector()
        self._iterations = 0
        self._newton = Newton(self._firm_assembly(), None, force_scale=1.0)
        self.trial = self.assembly.evaluate(np.zeros(structure.size), {})

    @property
    def assembly(self) -> Assembly:
        return self._newton.assembly

    @property
    def iterations(self) -> int:
        """Factorisations so far."""
        return self._iterations + self._newton.iterations

    @property
    def force_scale(self) -> float:
        """What residuals are relative to: the largest norm of loads and reactions so far."""
        return self._newton.force_scale

    def install(self) -> None:
        """Give birth to the batches added later, stress-free on the structure as it now stands."""
        born = dict.fromkeys(self.structure.added_later, self.trial.displacement)
        self._births = self._births | born
        self._restart(self._firm_assembly(), None)
        self.trial = self.assembly.evaluate(self.trial.displacement, self.trial.responses)

    def branch(self) -> "Analysis":
        """Another analysis that goes its own way from the present state."""
        other = copy.copy(self)
        other._detector = self._detector.copy()
        return other

    def begin(self, control: Control | None = None, journal: Journal | None = None) -> Stepper:
        """Start a stage, which may keep a ``journal``."""
        assembly = self.assembly
        if control is not None:
            assembly = Assembly(self.structure, self._births, np.flatnonzero(control.weights))
        self._restart(assembly, control, journal)
        self.trial = self.trial._replace(factor=0.0)
        return Stepper(self._newton, self.fallen)

    def substep(self, stage: str, solution: Solution, motion: DynamicState) -> Step:
        """An instant on the way to the next step, whose number it shares."""
        number, trial = self.steps + 1, solution.trial
        events = tuple(self._detector.new_events(number, trial.responses))
        reactions = (trial.internal - self.load) * self._supported
        return Step(number, stage, trial, reactions, solution.residual, events, False, motion)

    def commit(
        self,
        stage: str,
        solution: Solution,
        applied: Floats,
        *,
        jumped: bool = False,
        turning: bool,
        motion: DynamicState | None = None,
        substeps: tuple[Step, ...] = (),
    ) -> Step:
        """Accept a solution under the ``applied`` loads as the next step."""
        before = self.trial
        self.trial = trial = solution.trial
        self.steps += 1
        if motion is None:
            self._driven = trial.displacement
        self._newton.force_scale = solution.scale
        events = [event for substep in substeps for event in substep.events]
        events += self._detector.new_events(self.steps, trial.responses)
        if jumped:
            moved = trial.displacement - before.displacement
            furthest = self.structure.describe([int(np.abs(moved).argmax())])
            events.append(Event(self.steps, EventKind.JUMP, Place.named(furthest)))
        reactions = (trial.internal - applied) * self._supported
        return Step(
            self.steps,
            stage,
            trial,
            reactions,
            solution.residual,
            (*events,),
            turning,
            motion,
            substeps,
        )

    def require_standing(self) -> None:
        """Apply the test of collapse to the last step."""
        if how := self.fallen(self.trial.displacement):
            raise Collapsed(Remark("the structure has fallen: {how}", how=how))

    def require_carried(self, load: Floats) -> None:
        """Refuse a load on something that no element holds."""
        carried = self._supported.copy()
        carried[self.assembly.free] = True
        if (stray := np.flatnonzero((load != 0) & ~carried)).size:
            raise ModelError(
                f"nothing resists the load on {self.structure.describe(stray)} "
                f"({self.structure.direction(stray[0])})"
            )

    def _restart(
        self, assembly: Assembly, control: Control | None, journal: Journal | None = None
    ) -> None:
        self._iterations = self.iterations
        given = assembly, control, self.force_scale
        self._newton = RetracingNewton(*given, journal) if journal else Newton(*given)

    def _firm_assembly(self) -> Assembly:
        assembly = Assembly(self.structure, self._births)
        if (loose := assembly.loose(assembly.elastic)).size:
            raise ModelError(
                f"the structure is a mechanism: nothing holds {self.structure.describe(loose)} "
                f"({self.structure.direction(loose[0])}); add a support or a member"
            )
        return assembly

    def fallen(self, displacement: Floats) -> str | None:
        """Where and how the structure has fallen: by its own test, or by a part running away."""
        if self._fallen and (how := self._fallen(displacement)):
            return how
        moved = np.abs(displacement - self._driven)
        if moved[moved.argmax()] > self._reach:
            far = np.flatnonzero(moved > self._reach)
            return Remark(
                "{far} moved more than {reach:.0f} mm",
                far=self.structure.describe(far),
                reach=self._reach,
            )
        return None
