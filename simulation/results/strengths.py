"""The hand formulas of a whole model, listed. Only what is given node by node needs its mesh."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...building.building import Building
from ...building.calculation import BY_ANALYSIS, HandCalculation
from ...building.resolve import building_of
from ...building.totals import storey_totals
from ...capacities.capacity import Capacity
from ...capacities.columns import AxialForce, column_capacity
from ...capacities.joints import JointEdge, joint_capacity
from ...capacities.terms import Strength, strength_of
from ...capacities.wing_walls import WholeWall, has_wing_walls, wing_wall_capacity
from ...description.joints import PushOff
from ...description.model import Model, concrete_of
from ...description.sections import RCSection, WallSection
from ...description.stages import GravityStage, LoadStage
from ...elements.interface import Interface
from ...elements.members.segments import Segments
from ...elements.places import Place
from ...fem.analysis import Analysis
from ...fem.errors import ModelError, Stopped
from ...fem.stages import apply_load
from ...fem.workspace import Trial
from ...laws.substrates import BLOCK_DEPTH, Substrate
from ...parts.layer.part import anchored_in, layers_on_members, thickening
from ..mesher.build import MeshedModel
from .free_lengths import FreeRuns


def strengths(model: Model, level: str = "design", *, storeys: bool = False) -> list[Strength]:
    """Hand-formula strengths of RC columns, walls, wing walls, joints and filled bays.

    ``level`` is "design" for the screening's lower bounds, or "mean" to predict a test. Axial
    forces are those under the weights and the vertical loads of the first stages. With
    ``storeys``, the list ends with each storey's total.
    """
    if level not in ("design", "mean"):
        raise ModelError(f'the level is "design" or "mean", not {level!r}')
    building = building_of(model)
    if not (building.node_by_node or model.geometry):
        return _listed(HandCalculation(building, level), [], storeys=storeys)
    meshed = MeshedModel(model)
    if (compressions := _under_gravity(meshed)) is None:
        raise ModelError("the structure does not carry its gravity load, so it has no axial forces")
    return _of_a_mesh(meshed, compressions, level, storeys=storeys)


def strengths_in_a_run(
    meshed: MeshedModel, gravity: Trial | None, level: str, *, storeys: bool = False
) -> list[Strength]:
    """The same, given the state under ``gravity`` if that is known. None if it is not carried."""
    if not meshed.building.node_by_node:
        return _listed(HandCalculation(meshed.building, level), [], storeys=storeys)
    compressions = _compressions(meshed, gravity) if gravity else _under_gravity(meshed)
    return [] if compressions is None else _of_a_mesh(meshed, compressions, level, storeys=storeys)


def _of_a_mesh(
    meshed: MeshedModel, compressions: Mapping[Place, float], level: str, *, storeys: bool
) -> list[Strength]:
    hand = HandCalculation(meshed.building, level, compressions)
    return _listed(hand, list(_of_members(meshed, compressions, level)), storeys=storeys)


def _listed(hand: HandCalculation, members: list[Capacity], *, storeys: bool) -> list[Strength]:
    building = hand.building
    if test := building.model.pushoff:
        return [strength_of(_of_a_pushoff(building, test, hand.level))]
    in_frames = (capacity for frame in building.frames for capacity in hand.capacities(frame))
    listed = [strength_of(capacity) for capacity in (*in_frames, *members)]
    return [*listed, *storey_totals(hand)] if storeys else listed


def _of_a_pushoff(building: Building, test: PushOff, level: str) -> Capacity:
    model = building.model
    joint, old = model.joints[test.joint], concrete_of(model, test.concrete)
    block = Substrate(old.modulus, BLOCK_DEPTH, old)
    edge = JointEdge(Place.named(test.joint), joint, block, test.length)
    return joint_capacity(model, edge, test.normal_stress * test.length * joint.width, level)


def _of_members(
    meshed: MeshedModel, compressions: Mapping[Place, float], level: str
) -> Iterator[Capacity]:
    model = meshed.context.model
    layers = {member: table for member, _, table in layers_on_members(model)}
    runs = FreeRuns(meshed)
    for member in runs.members:
        line = member.line
        if member.grid or line.place not in compressions:
            continue
        section = model.sections[line.section]
        free = runs.of(member).free
        axial = AxialForce(compressions[line.place], BY_ANALYSIS)
        if isinstance(section, RCSection):
            yield column_capacity(model, line.place, section, free, axial, level)
        elif isinstance(section, WallSection):
            table = layers.get(line.name)
            layer = thickening(model, table, anchored_in(section), section.depth) if table else None
            if has_wing_walls(section):
                yield wing_wall_capacity(
                    model,
                    line.place,
                    section,
                    layer,
                    free=free,
                    axial=axial,
                    whole_wall=WholeWall(),
                    level=level,
                )
            elif layer:
                yield layer.capacity(line.place)


def _under_gravity(meshed: MeshedModel) -> dict[Place, float] | None:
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
    return _compressions(meshed, last.trial)


def _compressions(meshed: MeshedModel, trial: Trial) -> dict[Place, float]:
    """In N, at the middle of each beam, column and wall member."""
    compressions: dict[Place, float] = {}
    pulls = defaultdict[Place, float](float)
    for batch, response in trial.responses.items():
        if isinstance(batch, Segments):
            for place, axial in zip(batch.places, response.stress[:, 0].tolist(), strict=True):
                if place.region == "middle":
                    compressions[place.part] = -axial
        elif isinstance(batch, Interface):
            for place, pull in zip(batch.places, response.stress[:, 0] * batch.areas, strict=True):
                pulls[place] += pull
    # A wall member's foot and head are both tied under its own place.
    return compressions | {place: -pulls[place] / 2 for place in meshed.walls.keys() & pulls.keys()}
