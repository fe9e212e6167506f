"""The arrays in which a structure is evaluated again and again, and the calls that fill them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..elements.batch import Batch, BatchResponse, Steering
from ..elements.targets import Targets
from ..materials.kernels.schedule import Schedule
from ..materials.law import Floats
from .threads import ThreadTuner


class Trial(NamedTuple):
    """The structure at one displacement. To commit a trial is to start the next one from it."""

    displacement: Floats
    internal: Floats
    responses: dict[Batch, BatchResponse]
    factor: float = 0.0
    """The multiple of the stage's load pattern."""


class Placed(NamedTuple):
    """The displacement at which a batch was born, and where its forces and stiffness go."""

    birth: Floats
    dofs: Targets
    slots: Targets


class Workspace:
    """Set ``displacement``, and `evaluate` fills ``internal``. An iteration allocates no state.

    The batches keep one committed state and one trial here. Only `trial` lets any of it out.
    """

    def __init__(self, batches: Mapping[Batch, Placed], size: int, length: int, lanes: int) -> None:
        self.displacement, self.internal = np.zeros(size), np.zeros(size)
        self.values = np.zeros(length)
        """Of the tangent matrix."""
        self._batches, self._thread_tuner = batches, ThreadTuner(lanes)
        self._threaded = lanes > 1
        self._committed = {batch: batch.initial_state() for batch in batches}
        self._started_from: Mapping[Batch, BatchResponse] | None = None
        self._forces, self._memories = Schedule(threaded=self._threaded), Schedule()
        self._stiffness: dict[bool, Schedule] = {}
        self._firmness = np.zeros(1)
        self._responses = {}

        self._forces.add(self.internal.fill, 0.0)
        births = {id(placed.birth): placed.birth for placed in batches.values()}
        since_birth = {key: self._since(birth) for key, birth in births.items()}
        for batch, (birth, dofs, _) in batches.items():
            moved, state = since_birth[id(birth)], self._committed[batch]
            response = batch.respond_within(self._forces.add, moved, batch.dofs, state)
            batch.add_forces(response, dofs, self.internal, self._forces.add)
            batch.remember(self._memories.add, response, state)
            self._responses[batch] = response

    def _since(self, birth: Floats) -> Floats:
        if not birth.any():
            return self.displacement
        moved = np.empty(len(birth))
        self._forces.add(np.subtract, self.displacement, birth, moved)
        return moved

    def start_from(self, committed: Mapping[Batch, BatchResponse]) -> None:
        """A batch that is not in ``committed`` is newborn."""
        if committed is not self._started_from:
            self._started_from = committed
            for batch, parts in self._committed.items():
                given = committed[batch].state if batch in committed else batch.initial_state()
                for part, values in zip(parts, given, strict=True):
                    part[...] = values

    def evaluate(self) -> None:
        self._thread_tuner.start()
        self._forces.run()
        self._thread_tuner.stop()

    def add_tangent(self, *, symmetrised: bool = False, firmness: float = 0.0) -> None:
        """Add that of the last evaluation to ``values``, with this `Steering`."""
        if symmetrised not in self._stiffness:
            schedule = self._stiffness[symmetrised] = Schedule(threaded=self._threaded)
            steering = Steering(symmetrised, self._firmness)
            for batch, response in self._responses.items():
                tangent = batch.steered(schedule.add, response.tangent, steering)
                steered, slots = response._replace(tangent=tangent), self._batches[batch].slots
                batch.add_stiffness(steered, slots, self.values, schedule.add)
        self._firmness[0] = firmness
        self._stiffness[symmetrised].run()

    def trial(self, factor: float) -> Trial:
        """The last evaluation, to keep."""
        self._memories.run()
        responses = {batch: response.copy() for batch, response in self._responses.items()}
        return Trial(self.displacement.copy(), self.internal.copy(), responses, factor)
