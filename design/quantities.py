"""What the retrofits of a model are made of. Lengths are net, with nothing for laps or waste."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import product

from ..capacities.joints import whole_count
from ..description.joints import RIGID
from ..description.model import Model
from ..description.retrofits import BraceRetrofit, JacketRetrofit, LayerRetrofit
from ..description.sections import Plate, SteelSection, depth_of, width_of
from ..elements.members.shapes import bar_area
from ..laws.members.effective_sections import base_section_name
from ..meshing.boxes import INWARD
from ..meshing.frames.brace_geometry import BRACES, FRAME_ENDS, work_points
from ..meshing.frames.layout import Filling, GridIndex, Layout
from .options import layouts_of
from .results import Quantities

_STEEL = 7.85e-6  # kg/mm³
Amounts = Iterator[tuple[str, float]]
"""Each adds to a field of `Quantities`."""


def quantities_of(model: Model) -> list[Quantities]:
    """One for each type of retrofit."""
    totals = defaultdict[str, dict[str, float]](lambda: defaultdict(float))
    places = Counter[str]()
    for layout in layouts_of(model):
        for kind, amounts in _each_place(layout):
            places[kind] += 1
            for name, amount in amounts:
                totals[kind][name] += amount
    return [Quantities(kind, count, **totals[kind]) for kind, count in places.items()]


def _each_place(layout: Layout) -> Iterator[tuple[str, Amounts]]:
    for own in (own for own in layout.fillings() if own.is_added):
        if isinstance(own.table, BraceRetrofit):
            yield own.table.type, _of_a_brace(layout, own)
        else:
            yield own.table.type, _of_a_wall(layout, own)
    for _, retrofit in layout.retrofits():
        positions = getattr(retrofit, "lines", None) or getattr(retrofit, "bays", ())
        for at in product(positions, retrofit.storeys or ()):
            if isinstance(retrofit, JacketRetrofit):
                yield retrofit.type, _of_a_jacket(layout, at, retrofit)
            elif isinstance(retrofit, LayerRetrofit):
                yield retrofit.type, _of_a_layer(layout, at, retrofit)
            elif retrofit.type == "slit" and at in layout.slits:
                yield retrofit.type, _of_a_slit(layout, at)


def _of_a_brace(layout: Layout, filling: Filling) -> Amounts:
    brace, sections = filling.table, layout.model.sections
    points = work_points(layout, filling.at, brace)
    members = (
        (FRAME_ENDS.values(), brace.frame_section),
        (BRACES[brace.layout], brace.brace_section),
    )
    for ends, name in members:
        if isinstance(section := sections[name], SteelSection):
            length = sum(abs(points[end] - points[start]) for start, end in ends)
            yield "steel_kg", _STEEL * section.outline.area * length
    yield from _of_joints(layout, filling, _side_lengths(layout.opening(*filling.at).size))


def _of_a_wall(layout: Layout, filling: Filling) -> Amounts:
    size, lengths = filling.box.size, _side_lengths(filling.box.size)
    holes = sum(hole.size.real * hole.size.imag for hole in filling.holes())
    yield from _of_a_plate(filling.table, size.real * size.imag - holes)
    if filling.kind == "wing wall":
        del lengths["right"]
    yield from _of_joints(layout, filling, lengths)


def _side_lengths(size: complex) -> dict[str, float]:
    return {side: size.real if way.imag else size.imag for side, way in INWARD.items()}


def _of_joints(layout: Layout, filling: Filling, lengths: Mapping[str, float]) -> Amounts:
    for side, length in lengths.items():
        if (name := filling.table.joint_on(side)).lower() != RIGID:
            joint = layout.model.joints[name]
            yield "grout_m3", joint.width * joint.thickness * length / 1e9
            yield "anchors", whole_count(joint.anchors, length) if joint.anchors else 0
            yield "studs", whole_count(joint.studs, length) if joint.studs else 0
            yield "chipped_face_m2", bool(joint.chipping) * joint.width * length / 1e6


def _of_a_plate(plate: Plate, area: float) -> Amounts:
    ratio = sum(bars.ratio_in(plate.thickness) for bars in plate.grid if bars)
    yield "concrete_m3", plate.thickness * area / 1e9
    yield "bars_kg", _STEEL * ratio * plate.thickness * area


def _of_a_layer(layout: Layout, at: GridIndex, layer: LayerRetrofit) -> Amounts:
    if layer.bays:
        size = layout.opening(*at).size
    else:
        size = complex(
            depth_of(layout.model.sections[layout.columns[at]]), _clear_height(layout, at)
        )
    yield from _of_a_plate(layer, size.real * (size.imag + 2 * layer.lap))
    yield "anchors", layer.anchors.count if layer.anchors else 0


def _of_a_jacket(layout: Layout, at: GridIndex, jacket: JacketRetrofit) -> Amounts:
    old = layout.model.sections[base_section_name(layout.columns[at])]
    sides, height = depth_of(old) + width_of(old), _clear_height(layout, at)
    girth = sides * (math.pi / 2 if getattr(old, "diameter", None) else 2) + 4 * jacket.thickness
    if jacket.fibre:
        yield "fibre_m2", jacket.fibre.layers * girth * height / 1e6
    elif jacket.bars and jacket.hoops:
        upright = jacket.bars.count * bar_area(jacket.bars.size) * layout.frame.heights[at[1] - 1]
        hoops = bar_area(jacket.hoops.size) * girth * height / jacket.hoops.spacing
        yield "concrete_m3", girth * jacket.thickness * height / 1e9
        yield "bars_kg", _STEEL * (upright + hoops)
    else:
        yield "steel_kg", _STEEL * girth * jacket.thickness * height


def _of_a_slit(layout: Layout, at: GridIndex) -> Amounts:
    line, storey = at
    beside = (layout.spandrels.get((bay, storey), {}) for bay in (line - 1, line))
    yield "slit_m", sum(own.height for spandrels in beside for own in spandrels.values()) / 1e3


def _clear_height(layout: Layout, at: GridIndex) -> float:
    return layout.frame.heights[at[1] - 1] - sum(layout.column_faces(*at))
