"""Finds what in a model the hand formulas apply to."""

from collections.abc import Iterator, Mapping
from typing import cast

from ..description.model import Model, concrete_of
from ..description.retrofits import LayerRetrofit
from ..description.sections import Plate, RCSection, SteelSection, WallSection
from ..elements.places import Place
from ..fem.errors import ModelError
from ..laws.substrates import Substrate
from ..meshing.build import MeshedModel
from ..meshing.frames.grid import Grid
from ..meshing.frames.layout import Filling, GridIndex, layers_of
from ..meshing.freeform import BLOCK_DEPTH, Freeform
from ..standards.retrofit_guideline import ADDED_WING_SHARE
from .axial_forces import gravity_compressions
from .bays import HandBay
from .columns import Column
from .joints import joint_strength
from .shear_spans import column_shear_span, member_shear_span
from .storeys import storey_totals
from .terms import RECALLED, Strength, conclude, show
from .wing_walls import WingWall, added_wings, has_wing_walls, is_wing_wall, layer_gain, with_wings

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
        if isinstance(described := model.sections[section], RCSection):
            columns[line, storey] = own = Column.of(
                model, described, compressions[place], span, level
            )
            yield _with_added_wings(grid, (line, storey), own) or own.worked(place)
        else:
            layer = on_columns.get((line, storey))
            yield from _of_member(model, place, section, layer, compressions[place], span, level)
    for filling in grid.fillings():
        (bay, storey), beam = filling.at, model.sections.get(grid.beams.get(filling.at, ""))
        if {(bay, storey), (bay + 1, storey)} <= columns.keys() and isinstance(beam, RCSection):
            pair = columns[bay, storey], columns[bay + 1, storey]
            yield from _of_filling(HandBay(grid, filling.at, pair), filling)
        if filling.kind == "wall" and (layer := on_walls.get(filling.at)):
            place, length = grid.bay_place(bay, storey), filling.box.size.real
            yield _of_layer(model, place, layer, filling.table, length)


def _of_filling(hand: HandBay, filling: Filling) -> Iterator[Strength]:
    table, sections = filling.table, hand.model.sections
    match filling.kind:
        case "wall":
            yield hand.cast_with_the_frame(table)
        case "added wall":
            yield from hand.walled(table)
        case "masonry" if filling.box.size == hand.clear:
            yield hand.with_masonry(table)
        case "brace" if isinstance(sections[table.brace_section], SteelSection):
            yield from hand.braced(table)
        case "outside brace" if isinstance(sections[table.brace_section], SteelSection):
            yield hand.braced_outside(table)


def _with_added_wings(grid: Grid, at: GridIndex, column: Column) -> Strength | None:
    """None unless it has some."""
    if not any(wings := added_wings(grid, *at)):
        return None
    old = cast(RCSection, grid.model.sections[grid.columns[at]])
    section, place = with_wings(grid.model, old, *wings), grid.column_place(*at)
    if not has_wing_walls(section):
        return None
    whole = WingWall(grid.model, section, None, column.compression, column.span, column.level)
    result = whole.worked(place)
    added = show(result, "its share with added wings", ADDED_WING_SHARE * 1e3 * result.kN, RECALLED)
    result.kN = added / 1e3
    return result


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
