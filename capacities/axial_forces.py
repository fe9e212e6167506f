"""Members' axial forces under gravity, which the hand formulas need."""

from collections import defaultdict

from ..description.stages import GravityStage, LoadStage
from ..elements.interface import Interface
from ..elements.members.segments import Segments
from ..elements.places import Place
from ..fem.analysis import Analysis
from ..fem.assembly import Trial
from ..fem.errors import ModelError, Stopped
from ..fem.stages import apply_load
from ..meshing.build import MeshedModel


def gravity_compressions(meshed: MeshedModel) -> dict[Place, float] | None:
    """Each member's axial force under gravity; None if that is not carried."""
    load = meshed.gravity.copy()
    for stage in meshed.model.stages:
        if isinstance(stage, LoadStage):
            load += meshed.load_case(stage.load) * meshed.structure.pointing("y")
        elif not isinstance(stage, GravityStage):
            break
    try:
        analysis = Analysis(meshed.structure, install=not meshed.structure.batches)
        *_, last = apply_load(analysis, load, 2)
    except (Stopped, ModelError):
        return None
    return compressions_at(meshed, last.trial)


def compressions_at(meshed: MeshedModel, trial: Trial) -> dict[Place, float]:
    """In N, at the middle of each beam, column and wall member."""
    found: dict[Place, float] = {}
    pulls: defaultdict[Place, float] = defaultdict(float)
    for batch, response in trial.responses.items():
        if isinstance(batch, Segments):
            for place, axial in zip(batch.places, response.stress[:, 0].tolist(), strict=True):
                if place.region == "middle":
                    found[place.part] = -axial
        elif isinstance(batch, Interface):
            for place, pull in zip(batch.places, response.stress[:, 0] * batch.areas, strict=True):
                pulls[place] += pull
    # A wall member's foot and head are both tied under its own place.
    found |= {place: -pulls[place] / 2 for place in meshed.walls.keys() & pulls.keys()}
    return found | {alias: found[place] for alias, place in meshed.aliases.items()}
