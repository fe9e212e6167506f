"""From the batches that exist at a stage to one force vector and one tangent matrix."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..elements.batch import Batch, BatchResponse, State
from ..elements.targets import Targets
from ..materials.law import Floats, Ints
from .errors import ModelError
from .sparse.pattern import SparsityPattern
from .structure import NOWHERE, Structure
from .threads import ThreadTuner

_MECHANISM = 1e-14  # a mode's stiffness over its diagonal's: round-off, and nothing more


class Trial(NamedTuple):
    """The structure at one displacement. To commit a trial is to start the next one from it."""

    displacement: Floats
    internal: Floats
    responses: dict[Batch, BatchResponse]
    factor: float = 0.0
    """The multiple of the stage's load pattern."""


class Assembly:
    """Batches, each with the displacement at which it was born, on a fixed sparsity pattern.

    ``coupled`` names degrees of freedom that the solver may tie together with a spring.
    """

    def __init__(
        self, structure: Structure, births: Mapping[Batch, Floats], coupled: Ints | None = None
    ) -> None:
        self.structure = structure
        self._births = {batch: birth[batch.dofs] for batch, birth in births.items()}
        virgin = {
            batch: batch.respond(np.zeros(batch.dofs.shape), batch.initial_state())
            for batch in births
        }
        unknowns = self._unknowns(virgin)
        if not unknowns.size:
            raise ModelError("nothing is free to move: there is no old member, or all are held")
        number = np.full(structure.size, -1)
        number[unknowns] = np.arange(len(unknowns))
        extra = number[np.zeros((1, 0), int) if coupled is None else coupled[None]]
        cliques = [extra, *(number[batch.dofs] for batch in births)]
        pairs = ((number[dof], number[host]) for dof, host in structure.hosts.items())
        hosts = dict(pair for pair in pairs if min(pair) >= 0)
        self.pattern = SparsityPattern(len(unknowns), cliques, hosts)
        self.free = unknowns[self.pattern.order]
        """The unknown degrees of freedom, in the matrix's order."""
        self.coupled_slots = self.pattern.slots(extra)[0].astype(np.intp)
        lanes, left_out = self.pattern.lanes, self.pattern.length - 1
        self._thread_tuner = ThreadTuner(lanes)
        self._dofs = {batch: Targets(batch.dofs, NOWHERE, lanes) for batch in births}
        self._slots = {
            batch: Targets(self.pattern.slots(number[batch.dofs]), left_out, lanes)
            for batch in births
        }
        self.elastic = self.tangent(virgin, np.zeros(self.pattern.length))
        """The matrix of the virgin structure, with every joint closed and stuck."""

    def _unknowns(self, virgin: Mapping[Batch, BatchResponse]) -> Ints:
        """All that elements touch, less supports and the rotations of pinned nodes."""
        size = self.structure.size
        touched, diagonal = np.zeros(size, bool), np.zeros(size)
        for batch, response in virgin.items():
            touched[batch.dofs] = True
            np.add.at(diagonal, batch.dofs, np.einsum("nii->ni", response.stiffness))
        pinned = self.structure.pointing("rotation") & (diagonal == 0)
        return np.flatnonzero(touched & ~pinned & ~self.structure.fixed())

    def evaluate(
        self, displacement: Floats, committed: Mapping[Batch, BatchResponse], factor: float = 0.0
    ) -> Trial:
        """Respond to ``displacement``; a batch that is not in ``committed`` is newborn."""
        self._thread_tuner.start()
        internal, responses = np.zeros(len(displacement)), {}
        for batch, birth in self._births.items():
            state: State = committed[batch].state if batch in committed else batch.initial_state()
            response = batch.respond_within(displacement, batch.dofs, birth, state)
            batch.add_forces(response, self._dofs[batch], internal)
            responses[batch] = response
        self._thread_tuner.stop()
        return Trial(displacement, internal, responses, factor)

    def elastic_responses(self, displacement: Floats) -> dict[Batch, BatchResponse]:
        """What the batches would carry if they kept their virgin stiffness."""
        responses = {}
        for batch in self._births:
            state = batch.initial_state()
            virgin = batch.respond(np.zeros(batch.dofs.shape), state)
            strain = batch.respond(displacement[batch.dofs], state).deformation
            responses[batch] = virgin._replace(
                stress=np.einsum("nab,nb->na", virgin.tangent, strain)
            )
        return responses

    def tangent(
        self, responses: Mapping[Batch, BatchResponse], values: Floats, *, symmetrised: bool = False
    ) -> Floats:
        """Add the tangent matrix, or its ``symmetrised`` part, to ``values``, and return them."""
        for batch, slots in self._slots.items():
            batch.add_stiffness(responses[batch], slots, values, symmetrised=symmetrised)
        return values

    def loose(self, values: Floats) -> Ints:
        """The degrees of freedom that move most in a mechanism of this matrix, if it has one."""
        size = self.pattern.size
        diagonal = np.maximum(self.elastic[:size], 1e-6 * np.median(self.elastic[:size]))
        shifted = values.copy()
        shifted[:size] += 100 * _MECHANISM * diagonal
        mode = np.random.default_rng(0).normal(size=size) / np.sqrt(diagonal)
        for _ in range(3):
            mode = self.pattern.solve(shifted, (diagonal * mode)[None])[0]
            mode /= np.sqrt(mode @ (diagonal * mode))
        if abs(mode @ self.pattern.multiply(values, mode)) > _MECHANISM:
            return self.free[:0]
        turns = self.structure.pointing("rotation")[self.free]
        movement = np.abs(mode) * np.where(turns, 100.0, 1.0)
        return np.sort(self.free[movement > 0.3 * movement.max()])
