"""Finds what in a model the hand formulas apply to."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import cast

from ...fem.analysis import Analysis
from ...fem.errors import ModelError, Stopped, few
from ...fem.stages import apply_load
from ..description.frames import ExistingWall
from ..description.model import Model, concrete_of
from ..description.retrofits import BraceRetrofit, LayerRetrofit, WallRetrofit
from ..description.sections import Plate, RCSection, WallSection
from ..description.stages import GravityStage, LoadStage
from ..laws.joints import Substrate
from ..meshing.build import MeshedModel
from ..meshing.freeform import BLOCK_DEPTH, Freeform
from ..meshing.grid import Grid
from ..meshing.layout import hole_in
from ..meshing.lines import Line
from ..results.forces import member_forces
from .bays import HandBay, counts_as_wall
from .columns import Column
from .joints import joint_strength
from .terms import Strength, Term, conclude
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


def gravity_compressions(meshed: MeshedModel) -> dict[str, float] | None:
    """Each member's axial force under gravity; None if that is not carried."""
    load = meshed.gravity.copy()
    for stage in meshed.model.stages:
        if isinstance(stage, LoadStage):
            load += meshed.load_case(stage.load) * meshed.structure.pointing("y")
        elif not isinstance(stage, GravityStage):
            break
    try:
        *_, last = apply_load(
            Analysis(meshed.structure, install=not meshed.structure.batches), load, 2
        )
    except (Stopped, ModelError):
        return None
    return {name: axial for name, (axial, _) in member_forces(meshed, last.trial).items()}


def survey(
    meshed: MeshedModel, compressions: Mapping[str, float] | None, level: str
) -> list[Strength]:
    """The same as `strengths`, for a model that is already meshed."""
    model = meshed.model
    if test := model.pushoff:
        joint, old = model.joints[test.joint], concrete_of(model, test.concrete)
        clamping = test.normal_stress * test.length * joint.width
        return [
            joint_strength(
                model,
                test.joint,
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
    name: str,
    section: str,
    layer: LayerRetrofit | None,
    axial: float,
    span: float,
    level: str,
) -> Iterator[Strength]:
    described = model.sections[section]
    if isinstance(described, RCSection):
        yield Column.of(model, described, axial, span, level).worked(name)
    elif isinstance(described, WallSection) and is_wing_wall(described):
        yield WingWall(model, described, layer, axial, span, level).worked(name)
    elif isinstance(described, WallSection) and layer:
        yield _of_layer(model, name, layer, described.parts[0], described.depth)


def _of_layer(model: Model, name: str, layer: LayerRetrofit, old: Plate, length: float) -> Strength:
    result = Strength(f"{name} layer")
    return conclude(
        result,
        {"the weaker of its panel and its anchors": layer_gain(result, model, layer, old, length)},
    )


def _of_grid(grid: Grid, compressions: Mapping[str, float], level: str) -> Iterator[Strength]:
    model, columns = grid.model, {}
    layers = [r for _, r in grid.retrofits() if isinstance(r, LayerRetrofit)]
    on_columns = {at: r for r in layers for at in product(r.lines or [], r.storeys or [])}
    on_walls = {at: r for r in layers for at in product(r.bays or [], r.storeys or [])}
    for (line, storey), section in sorted(grid.columns.items(), key=lambda item: item[0][::-1]):
        name = grid.column_name(line, storey)
        span = _column_shear_span(grid, line, storey)
        yield from _of_member(
            model, name, section, on_columns.get((line, storey)), compressions[name], span, level
        )
        if isinstance(described := model.sections[section], RCSection):
            columns[line, storey] = Column.of(model, described, compressions[name], span, level)
    for (bay, storey), (_, filling) in grid.fillings.items():
        beam = model.sections[grid.beams[bay, storey]]
        if {(bay, storey), (bay + 1, storey)} <= columns.keys() and isinstance(beam, RCSection):
            pair = columns[bay, storey], columns[bay + 1, storey]
            hand = HandBay(grid, (bay, storey), pair, beam)
            if isinstance(filling, BraceRetrofit):
                yield from hand.braced(filling)
            elif isinstance(filling, WallRetrofit):
                yield from hand.walled(filling)
            else:
                yield hand.cast_with_the_frame(filling)
        if layer := on_walls.get((bay, storey)):
            length = grid.opening(bay, storey).size.real
            yield _of_layer(model, grid.bay_name(bay, storey), layer, cast(Plate, filling), length)


def _column_shear_span(grid: Grid, line: int, storey: int) -> float:
    """Half its free length, which runs on past a level where nothing holds it; or the whole, if
    no beam holds its head."""
    lowest = highest = storey
    while _runs_through(grid, line, lowest - 1):
        lowest -= 1
    while _runs_through(grid, line, highest):
        highest += 1
    free = _free_stretch(grid, line, highest)[1] - _free_stretch(grid, line, lowest)[0]
    return max(free, 1.0) / (2 if _has_beam(grid, line, highest) else 1)


def _has_beam(grid: Grid, line: int, floor: int) -> bool:
    return not grid.beams.keys().isdisjoint([(line - 1, floor), (line, floor)])


def _runs_through(grid: Grid, line: int, floor: int) -> bool:
    """Whether a column passes a level that has neither a beam of this frame nor a floor there."""
    if not {(line, floor), (line, floor + 1)} <= grid.columns.keys() or _has_beam(
        grid, line, floor
    ):
        return False
    plan = grid.site.plan
    return not plan or plan.lines[grid.name].crossing(line) not in plan.on_floor(floor)


def _free_stretch(grid: Grid, line: int, storey: int) -> tuple[float, float]:
    """The heights between which spandrels, and walls round large windows, leave a column free."""
    foot, head = grid.column_faces(line, storey)
    low, high = grid.levels[storey - 1] + foot, grid.levels[storey] - head
    for apron, box in grid.aprons_on(line, storey):
        low, high = (
            (low, min(high, box.low.imag)) if apron.hangs else (max(low, box.high.imag), high)
        )
    for bay in (line - 1, line):
        _, wall = grid.fillings.get((bay, storey), ("", None))
        opening = wall.opening if isinstance(wall, ExistingWall | WallRetrofit) else None
        if opening and not counts_as_wall(grid, bay, storey, opening):
            hole = hole_in(grid.bay_name(bay, storey), grid.opening(bay, storey), opening)
            low, high = max(low, hole.low.imag), min(high, hole.high.imag)
    return low, high


def storey_subject(meshed: MeshedModel, storey: int, axis: str) -> str:
    """What a storey's total is called."""
    return f"storey {storey}, along {axis.upper()}" if meshed.plan else f"storey {storey}"


def storey_totals(meshed: MeshedModel, found: list[Strength]) -> Iterator[Strength]:
    """Each storey's columns, and what each filled bay adds to its own two, in a plain sum."""
    kN = {item.subject: item.kN for item in found}
    for axis, storey in product("xy" if meshed.plan else "x", range(1, len(meshed.levels))):
        total = Strength(storey_subject(meshed, storey, axis), governs="the sum of its parts")
        for grid in (grid for grid in meshed.grids if grid.plane.across == (axis == "y")):
            names = {n: grid.column_name(n, level) for n, level in grid.columns if level == storey}
            bays = {n: grid.bay_name(n, level) for n, level in grid.fillings if level == storey}
            if missing := [name for name in (*names.values(), *bays.values()) if name not in kN]:
                total.warnings.append(f"No formula applies to {few(missing)}; they are left out.")
            if columns := sum(kN.get(name, 0.0) for name in names.values()):
                total.terms.append(Term(f"{grid.name}, columns", columns, "kN", "as for each"))
            for bay, name in bays.items():
                if name in kN:
                    gain = (
                        kN[name]
                        + kN.get(f"{name} layer", 0.0)
                        - kN[names[bay]]
                        - kN[names[bay + 1]]
                    )
                    total.terms.append(
                        Term(f"{name}, beyond its columns", max(gain, 0.0), "kN", "as for that bay")
                    )
        total.kN = sum(term.value for term in total.terms)
        if total.terms:
            yield total


def _of_freeform(
    freeform: Freeform, compressions: Mapping[str, float], level: str
) -> Iterator[Strength]:
    model = freeform.model
    layers = {r.member: r for r in model.retrofits if isinstance(r, LayerRetrofit)}
    for name, line in freeform.lines.items():
        if name in compressions:
            span = _shear_span(freeform, line)
            yield from _of_member(
                model, name, line.section, layers.get(name), compressions[name], span, level
            )


def _shear_span(freeform: Freeform, line: Line) -> float:
    """Half the clear length; or, if one end is free to turn, from the other face to that end."""
    model = freeform.model
    beams = (parts for name, parts in freeform.parts.items() if model.members[name].type == "beam")
    others = [freeform.lines[part] for parts in beams for part in parts if part != line.name]
    met = {spot.node for other in others for spot in (other.start, other.end)}
    held = []
    for spot in (line.start, line.end):
        name = freeform.site.mesh.structure.names[spot.node]
        clamped = name not in model.nodes or "rotation" in model.supports.get(name, [])
        held.append(clamped or spot.node in met)
    if held[0] == held[1]:
        return line.clear / 2
    return line.length - line.zones[0 if held[0] else 1]
