"""Finds what in a model the hand formulas apply to."""

from collections.abc import Iterator, Mapping
from typing import cast

from ...elements.places import Place
from ...fem.errors import ModelError
from ..description.model import Model, concrete_of
from ..description.retrofits import BraceRetrofit, LayerRetrofit, WallRetrofit
from ..description.sections import Plate, RCSection, WallSection
from ..laws.substrates import Substrate
from ..meshing.build import MeshedModel
from ..meshing.frames.grid import Grid
from ..meshing.frames.layout import layers_of
from ..meshing.freeform import BLOCK_DEPTH, Freeform
from .axial_forces import gravity_compressions
from .bays import HandBay
from .columns import Column
from .joints import joint_strength
from .shear_spans import column_shear_span, member_shear_span
from .storeys import storey_totals
from .terms import Strength, conclude
from .wing_walls import WingWall, is_wing_wall, layer_gain

CAVEAT = (
    'A formula marked "recalled" was not checked against its source, and nothing here shows '
    "compliance with a standard."
)


def strengths(model: Model, level: str = "design", *, storeys: bool = False) -> list[Strength]:
    """Hand-formula strengths of RC columns, wing walls, joints and filled bays.

    ``level`` is "design" for lower bounds or "mean" to predict a test. Axial forces are those
    of the old structure under the weights and the vertical loads of the first stages. With
    ``storeys``, the list ends with each storey's total.
    """
    if level not in ("design", "mean"):
        raise ModelError(f'the level is "design" or "mean", not {level!r}')
    meshed = MeshedModel(model)
    compressions = gravity_compressions(meshed)
    if compressions is None:
        raise ModelError("the structure does not carry its gravity load, so it has no axial forces")
    found = survey(meshed, compressions, level)
    return [*found, *storey_totals(meshed, found)] if storeys else found


def survey(
    meshed: MeshedModel, compressions: Mapping[Place, float] | None, level: str
) -> list[Strength]:
    """The same as `strengths`, for a model that is already meshed."""
    model = meshed.model
    if test := model.pushoff:
        joint, old = model.joints[test.joint], concrete_of(model, test.concrete)
        clamping = test.normal_stress * test.length * joint.width
        return [
            joint_strength(
                model,
                Place.named(test.joint),
                joint,
                Substrate(old.modulus, BLOCK_DEPTH, old),
                test.length,
                clamping,
                level,
            )
        ]
    if compressions is None:
        return []
    found = [item for grid in meshed.grids for item in _of_grid(grid, compressions, level)]
    return found + list(_of_freeform(meshed.freeform, compressions, level))


def _of_member(
    model: Model,
    place: Place,
    section: str,
    layer: LayerRetrofit | None,
    axial: float,
    span: float,
    level: str,
) -> Iterator[Strength]:
    described = model.sections[section]
    if isinstance(described, RCSection):
        yield Column.of(model, described, axial, span, level).worked(place)
    elif isinstance(described, WallSection) and is_wing_wall(described):
        yield WingWall(model, described, layer, axial, span, level).worked(place)
    elif isinstance(described, WallSection) and layer:
        yield _of_layer(model, place, layer, described.parts[0], described.depth)


def _of_layer(
    model: Model, place: Place, layer: LayerRetrofit, old: Plate, length: float
) -> Strength:
    result = Strength.at(place.under("layer"))
    return conclude(
        result,
        {"the weaker of its panel and its anchors": layer_gain(result, model, layer, old, length)},
    )


def _of_grid(grid: Grid, compressions: Mapping[Place, float], level: str) -> Iterator[Strength]:
    model, columns = grid.model, {}
    on_columns, on_walls = layers_of(grid, "lines"), layers_of(grid, "bays")
    for (line, storey), section in sorted(grid.columns.items(), key=lambda item: item[0][::-1]):
        place = grid.column_place(line, storey)
        span = column_shear_span(grid, line, storey)
        yield from _of_member(
            model, place, section, on_columns.get((line, storey)), compressions[place], span, level
        )
        if isinstance(described := model.sections[section], RCSection):
            columns[line, storey] = Column.of(model, described, compressions[place], span, level)
    for (bay, storey), (_, infill) in grid.infills.items():
        beam = model.sections[grid.beams[bay, storey]]
        if {(bay, storey), (bay + 1, storey)} <= columns.keys() and isinstance(beam, RCSection):
            pair = columns[bay, storey], columns[bay + 1, storey]
            hand = HandBay(grid, (bay, storey), pair)
            if isinstance(infill, BraceRetrofit):
                yield from hand.braced(infill)
            elif isinstance(infill, WallRetrofit):
                yield from hand.walled(infill)
            else:
                yield hand.cast_with_the_frame(infill)
        if layer := on_walls.get((bay, storey)):
            length = grid.opening(bay, storey).size.real
            yield _of_layer(model, grid.bay_place(bay, storey), layer, cast(Plate, infill), length)


def _of_freeform(
    freeform: Freeform, compressions: Mapping[Place, float], level: str
) -> Iterator[Strength]:
    model = freeform.model
    layers = {r.member: r for r in model.retrofits if isinstance(r, LayerRetrofit)}
    for name, line in freeform.lines.items():
        if line.place in compressions:
            span = member_shear_span(freeform, line)
            yield from _of_member(
                model,
                line.place,
                line.section,
                layers.get(name),
                compressions[line.place],
                span,
                level,
            )
