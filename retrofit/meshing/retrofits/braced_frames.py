"""A framed steel brace in a bay."""

from collections.abc import Iterable, Iterator

import numpy as np

from ....elements.bars import Bar
from ....elements.members.shapes import bar_area, bar_diameter
from ....elements.places import Place
from ....elements.remarks import Remark
from ....fem.errors import ModelError
from ....standards.aij import welded_brace_length
from ....standards.retrofit_guideline import MOST_BRACE_SLENDERNESS
from ...description.model import Model, steel_of
from ...description.retrofits import BraceRetrofit, Rods
from ...description.sections import RCSection, SteelSection, depth_of, width_of
from ...laws.joints import thickness_of
from ..context import MeshContext
from ..frames.bays import INWARD, Bay, inside
from ..frames.layout import Box, GridIndex, Layout
from ..joints import ContactPair, ExistingSide, add_joint
from ..members.centrelines import Centreline
from ..members.segments import MeshedMember, add_brace, add_lining
from ..mesh import OffsetNode, Outline, Part, Point, Role, band, box, dot, xy

BRACES = {
    "V": (("bottom", "top left"), ("bottom", "top right")),
    "inverted-V": (("bottom left", "top"), ("bottom right", "top")),
    "X": (("bottom left", "top right"), ("bottom right", "top left")),
    "diagonal": (("bottom left", "top right"),),
}
_ENDS = {
    "bottom": ("bottom left", "bottom right"),
    "top": ("top left", "top right"),
    "left": ("bottom left", "top left"),
    "right": ("bottom right", "top right"),
}


def work_points(model: Model, place: Place, opening: Box, brace: BraceRetrofit) -> dict[str, Point]:
    """Where the axes of a steel frame and its braces meet."""
    half = depth_of(model.sections[brace.frame_section]) / 2
    insets = {side: thickness_of(model, brace.joint_on(side)) + half for side in INWARD}
    axes = inside(place, opening, insets)
    points = {
        key: at
        for side in ("bottom", "top")
        for key, at in zip(_ENDS[side], axes.side(side), strict=True)
    }
    meeting = {end for ends in BRACES[brace.layout] for end in ends} & INWARD.keys()
    return points | {side: sum(points[end] for end in _ENDS[side]) / 2 for side in meeting}


def add_braced_frame(bay: Bay, hosts: dict[str, ExistingSide], brace: BraceRetrofit) -> None:
    """A steel frame on its four joints, with its braces and rods."""
    context = bay.context
    role, place = Role(brace.installed), bay.place.holding("steel frame")
    depth = depth_of(context.model.sections[brace.frame_section])
    width = width_of(context.model.sections[brace.frame_section])
    points = work_points(context.model, bay.place, bay.box, brace)
    nodes = {key: context.mesh.add_node(place, at) for key, at in points.items()}
    for corner in sorted(nodes.keys() - INWARD.keys()):
        context.mesh.draw(Part.STEEL_FRAME, box(nodes[corner], depth, depth), width)

    for side, (start, end) in _ENDS.items():
        line = Centreline(
            bay.place.holding("steel frame", side),
            nodes[start],
            nodes[end],
            brace.frame_section,
            role=role,
        )
        through = [nodes[side]] if side in nodes else []
        label, host = bay.place.holding("joint", side), hosts[side]
        chain = add_lined_joint(
            context, label, line, through, host, bay.stations(side), brace.joint_on(side)
        )
        if brace.rods and side in ("bottom", "top"):
            _add_rods(bay, side, host, brace.rods, chain)
    for start, end in BRACES[brace.layout]:
        label = bay.place.holding("brace", f"{start} to {end}")
        line = Centreline(label, nodes[start], nodes[end], brace.brace_section, role=role)
        run = line.end.at - line.start.at
        add_brace(context, line, buckling_length(context.model, brace, run))
    if _is_held_by_gussets(brace):
        context.notes.assume(
            "A welded gusset holds its brace until that is clear of the steel frame. The brace "
            "buckles over 0.75 of the rest, as recalled, and puts no moment on the frame."
        )


def buckling_length(model: Model, brace: BraceRetrofit, run: Point) -> float:
    """Of a brace that has this ``run`` between its work points."""
    if not _is_held_by_gussets(brace):
        return brace.buckling_factor * abs(run)
    # A gusset holds it until its edge is clear of the chord, or of the post if it is steep.
    sides = sorted(map(abs, xy(run / abs(run))))
    frame, own = (depth_of(model.sections[n]) for n in (brace.frame_section, brace.brace_section))
    held = (frame + own * sides[1]) / 2 / sides[0]
    return welded_brace_length(max(abs(run) - 2 * held, abs(run) / 2))


def _is_held_by_gussets(brace: BraceRetrofit) -> bool:
    return brace.gussets == "welded" and "buckling_factor" not in brace.model_fields_set


def brace_run(layout: Layout, at: GridIndex, brace: BraceRetrofit) -> Point:
    """Between the work points of one of a bay's braces."""
    points = work_points(layout.model, layout.bay_place(*at), layout.opening(*at), brace)
    start, end = BRACES[brace.layout][0]
    return points[end] - points[start]


def slender_braces(layouts: Iterable[Layout]) -> Iterator[str]:
    """A warning for each section that is more slender than the guideline allows."""
    worst: dict[str, tuple[float, Place]] = {}
    for layout in layouts:
        for at, (_, brace) in layout.infills.items():
            if not isinstance(brace, BraceRetrofit):
                continue
            if isinstance(section := layout.model.sections[brace.brace_section], SteelSection):
                length = buckling_length(layout.model, brace, brace_run(layout, at, brace))
                own = length / section.outline.least_gyration, layout.bay_place(*at)
                worst[brace.brace_section] = max(own, worst.get(brace.brace_section, own))
    for name, (slenderness, bay) in worst.items():
        if slenderness > MOST_BRACE_SLENDERNESS:
            yield (
                Remark(
                    "sections.{name}: as a brace its slenderness is {slenderness:.0f} in {bay}, "
                    "over the guideline's {most_brace_slenderness:g} (recalled).",
                    name=name,
                    slenderness=slenderness,
                    bay=bay,
                    most_brace_slenderness=MOST_BRACE_SLENDERNESS,
                )
            )


def add_lined_joint(
    context: MeshContext,
    place: Place,
    line: Centreline,
    through: list[OffsetNode],
    host: ExistingSide,
    stations: list[tuple[Point, float]],
    joint: str,
) -> MeshedMember:
    """Mesh the member ``line``, and join it to its host at ``stations`` on the host's face."""
    chain = add_lining(context, line, [at for at, _ in stations], through)
    section = context.model.sections[line.section]
    faces = context.joints.faces(
        joint, host.substrate, depth_of(section), holds_steel=not isinstance(section, RCSection)
    )
    side = 1j * line.axis
    normal = side if dot(line.start.at - stations[0][0], side) > 0 else -side
    pairs = []
    for at, length in stations:
        # Both sides act at one point, in the middle of the grout, so that moments balance.
        shared = at + normal * faces.thickness / 2
        pairs.append(
            ContactPair(host.carrier.offset_node(shared), chain.offset_node(shared), length, at)
        )
    add_joint(context, place, pairs, normal, faces, line.role)
    return chain


def _add_rods(bay: Bay, side: str, host: ExistingSide, rods: Rods, chord: MeshedMember) -> None:
    """Rods from the far face of the beam to the axis of the steel chord."""
    context, (low, high) = bay.context, bay.box
    steel = steel_of(context.model, rods.steel)
    stress = rods.force / bar_area(rods.size)
    if stress >= steel.fy:
        raise ModelError(
            f"{bay.place}: the rods' force is {stress:.0f} MPa, beyond fy = {steel.fy:g}"
        )
    shares = rods.at or ((np.arange(rods.count) + 0.5) / rods.count).tolist()
    face = (low if side == "bottom" else high).imag
    for share in shares:
        x = low.real + share * (high.real - low.real)
        outer = host.carrier.offset_node(complex(x, face) - 2 * host.substrate.depth * INWARD[side])
        inner = chord.offset_node(complex(x, chord.line.start.at.imag))
        arms = *xy(context.mesh.arm(outer)), *xy(context.mesh.arm(inner))
        area = rods.count / len(shares) * bar_area(rods.size)
        law = context.sections.steel(rods.steel)
        bar = Bar(xy(inner.at - outer.at), arms, area, law, "rod", stress / steel.E)
        size = 2 * bar_diameter(rods.size)
        drawn = Outline(Part.ROD, band(outer, inner, size), size)
        context.mesh.add(
            bar,
            context.mesh.dofs(outer, inner),
            chord.line.role,
            bay.place.holding("rods", side),
            drawn,
        )
