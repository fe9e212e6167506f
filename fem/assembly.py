"""From the batches that exist at a stage to one force vector and one tangent matrix."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..elements.batch import Batch, BatchResponse
from ..elements.targets import Targets
from ..materials.law import Floats, Ints
from .errors import ModelError
from .sparse.pattern import SparsityPattern
from .structure import NOWHERE, Structure
from .workspace import Placed, Trial, Workspace

_MECHANISM = 1e-14  # a mode's stiffness over its diagonal's: round-off, and nothing more


class Assembly:
    """Batches, each with the displacement at which it was born, on a fixed sparsity pattern.

    ``coupled`` names degrees of freedom that the solver may tie together with a spring.
    """

    def __init__(
        self, structure: Structure, births: Mapping[Batch, Floats], coupled: Ints | None = None
    ) -> None:
        self.structure = structure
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
        self._placed = {
            batch: Placed(
                birth=birth,
                dofs=Targets(batch.dofs, NOWHERE, lanes),
                slots=Targets(self.pattern.slots(number[batch.dofs]), left_out, lanes),
            )
            for batch, birth in births.items()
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
        self.workspace.start_from(committed)
        self.workspace.displacement[:] = displacement
        self.workspace.evaluate()
        return self.workspace.trial(factor)

    @cached_property
    def workspace(self) -> Workspace:
        pattern = self.pattern
        return Workspace(self._placed, self.structure.size, pattern.length, pattern.lanes)

    def elastic_responses(self, displacement: Floats) -> dict[Batch, BatchResponse]:
        """What the batches would carry if they kept their virgin stiffness."""
        responses = {}
        for batch in self._placed:
            state = batch.initial_state()
            virgin = batch.respond(np.zeros(batch.dofs.shape), state)
            strain = batch.respond(displacement[batch.dofs], state).deformation
            responses[batch] = virgin._replace(
                stress=np.einsum("nab,nb->na", virgin.tangent, strain)
            )
        return responses

    def tangent(self, responses: Mapping[Batch, BatchResponse], values: Floats) -> Floats:
        """Add the tangent matrix to ``values``, and return them."""
        for batch, placed in self._placed.items():
            batch.add_stiffness(responses[batch], placed.slots, values)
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
