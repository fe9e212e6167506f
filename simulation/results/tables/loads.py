"""``loads.csv``"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from ....elements.places import Place
from ....fem.workspace import Trial
from ....materials.law import Floats
from ...mesher.build import MeshedModel
from ..recorder import Recorder
from .end_forces import EndForces
from .rows import LoadRow, NodalLoad


def load_rows(meshed: MeshedModel, recorder: Recorder, ends: EndForces) -> Iterator[LoadRow]:
    """What is put on each node that no support holds, in its frame's plane."""
    structure = meshed.structure
    nodes: defaultdict[Place, list[set[int]]] = defaultdict(lambda: [set(), set(), set()])
    for member in ends.members:
        for place, end in zip(ends.nodes_of(member), member.line.ends, strict=True):
            for dofs, dof in zip(nodes[place], structure.dofs(end.node), strict=True):
                dofs.add(dof)
    steps = recorder.gravity, recorder.at_peak
    applied = [_applied(meshed, ends, step.trial) if step else None for step in steps]
    fixed, counted = structure.fixed(), set[int]()
    for place, (sways, rises, turns) in nodes.items():
        if not fixed[[*sways, *rises, *turns]].any():
            own = list(sways), list(rises - counted), list(turns)
            counted |= rises
            yield LoadRow(place, *(None if v is None else _nodal_load(v, own) for v in applied))


def _nodal_load(vector: Floats, dofs: Iterable[list[int]]) -> NodalLoad:
    x, upward, moment = (float(vector[own].sum()) for own in dofs)
    return NodalLoad(x / 1e3, upward / 1e3, moment / 1e6)


def _applied(meshed: MeshedModel, ends: EndForces, trial: Trial) -> Floats:
    """Loads and inertia, with what the floors hand on, and without what acts along members."""
    vector = trial.internal.copy()
    for batch, response in trial.responses.items():
        if batch not in meshed.batches.values():
            np.subtract.at(vector, batch.dofs, response.force)
    for member in ends.members:
        for end, load in zip(member.line.ends, ends.carried_along(member, trial), strict=True):
            vector[meshed.structure.dofs(end.node)] -= load
    return vector
