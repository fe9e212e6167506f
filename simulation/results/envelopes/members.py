"""The largest forces that each member carried."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ....elements.batch import Batch
from ....elements.members.segments import Segments
from ....elements.places import Place
from ....fem.workspace import Trial
from ....meshing.mesh import Part
from ...mesher.build import MeshedModel
from ..summary import MemberSummary
from .cuts import CutHistory
from .extremes import Extremes

_AXIAL, _MOMENT, _SHEAR = range(3)
_THIRDS = {"foot": 0, "left end": 0, "middle": 1, "head": 2, "right end": 2}


class MemberHistory:
    """Follows every section and brace through the steps, and sorts them into members when asked."""

    def __init__(self, meshed: MeshedModel, cuts: CutHistory) -> None:
        self._cuts = cuts
        self._chains: dict[tuple[Batch, Place], list[int]] = {}
        for batch in meshed.batches.values():
            for index, place in enumerate(batch.places if isinstance(batch, Segments) else ()):
                self._chains.setdefault((batch, place.part), []).append(index)
        self._braces = [
            (meshed.batches[cell.pool], cell.element)
            for cell in meshed.mesh.cells
            if cell.pool and cell.part is Part.BRACE
        ]
        named = {c.place for frame in meshed.building.frames for c in frame.columns.values()}
        named |= {line.place for line in meshed.freeform.lines.values()}
        self._walls = [member for member in meshed.walls if member in named]
        self._across = {place: alias for alias, place in meshed.aliases.items()}
        self._extremes = {
            b: Extremes(len(b), 1 + 2 * getattr(b, "ways", 1)) for b, _ in self._chains
        }
        self._extremes |= {batch: Extremes(len(batch), 1) for batch, _ in self._braces}

    def add(self, trial: Trial) -> None:
        for batch, extremes in self._extremes.items():
            if response := trial.responses.get(batch):
                extremes.add(response.stress)

    def brace_force(self, member: Place, trial: Trial) -> float | None:
        """The tension in a brace, if it is there yet."""
        for batch, element in self._braces:
            if batch.places[element] == member and batch in trial.responses:
                return float(trial.responses[batch].stress[element, 0])
        return None

    def summaries(self, failed: Mapping[Place, list[str]]) -> Iterator[MemberSummary]:
        """``failed`` holds the kinds of failure by part."""
        for (batch, member), own in self._chains.items():
            whole = self._of_chain(batch, member, own, failed.get(member, []), [0, 1, 2])
            yield whole
            if alias := self._across.get(member):
                yield replace(
                    self._of_chain(batch, member, own, whole.failures, [0, 3, 4]), name=alias
                )
        shears = self._cuts.shears()
        for member in self._walls:
            shear, push, pull = (
                force / 1e3 for force in (shears[member], *self._cuts.axial(member))
            )
            yield MemberSummary(member, shear, push, pull, None, None, failed.get(member, []))
        for batch, element in self._braces:
            member, extremes = batch.places[element], self._extremes[batch]
            push, pull = (abs(at[element].item()) / 1e3 for at in (extremes.low, extremes.high))
            yield MemberSummary(member, 0.0, push, pull, None, None, failed.get(member, []))

    def _of_chain(
        self, batch: Batch, member: Place, own: list[int], failures: list[str], forces: list[int]
    ) -> MemberSummary:
        extremes, chosen = self._extremes[batch], np.ix_(own, forces)
        negative, positive = np.abs(extremes.low[chosen]), extremes.high[chosen]
        largest = np.maximum(negative, positive)
        regions = [batch.places[k].region for k in own]
        thirds = [_THIRDS.get(region, 1) for region in regions]
        # An end section has a node that the member's other sections lack.
        starts, ends = batch.dofs[own][:, [0, 3]].T.tolist()
        first = min((thirds[k], k) for k, node in enumerate(starts) if node not in ends)[1]
        last = max((thirds[k], k) for k, node in enumerate(ends) if node not in starts)[1]
        span = largest[np.equal(thirds, 1), _MOMENT].max(initial=0.0)
        if "right end" in regions:
            span = max(span, positive[:, _MOMENT].max())
        return MemberSummary(
            member,
            float(largest[:, _SHEAR].max()) / 1e3,
            float(negative[:, _AXIAL].max()) / 1e3,
            float(positive[:, _AXIAL].max()) / 1e3,
            (largest[[first, last], _MOMENT] / 1e6).tolist(),
            float(span) / 1e6,
            failures,
        )
