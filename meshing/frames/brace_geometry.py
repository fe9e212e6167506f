"""Where a steel frame and its braces lie in a bay."""

from collections.abc import Iterable, Iterator

from ...description.model import Model
from ...description.retrofits import BraceRetrofit
from ...description.sections import SteelSection, depth_of, width_of
from ...elements.places import Place
from ...elements.remarks import Remark
from ...laws.joints import thickness_of
from ...standards.aij import welded_brace_length
from ...standards.retrofit_guideline import MOST_BRACE_SLENDERNESS
from ..boxes import INWARD, inside
from ..mesh import Point, xy
from .layout import GridIndex, Layout

BRACES = {
    "V": (("bottom", "top left"), ("bottom", "top right")),
    "inverted-V": (("bottom left", "top"), ("bottom right", "top")),
    "X": (("bottom left", "top right"), ("bottom right", "top left")),
    "diagonal": (("bottom left", "top right"),),
}
FRAME_ENDS = {
    "bottom": ("bottom left", "bottom right"),
    "top": ("top left", "top right"),
    "left": ("bottom left", "top left"),
    "right": ("bottom right", "top right"),
}


def work_points(layout: Layout, at: GridIndex, brace: BraceRetrofit) -> dict[str, Point]:
    """Where the axes of a steel frame and its braces meet."""
    half, clear = depth_of(layout.model.sections[brace.frame_section]) / 2, layout.opening(*at)
    gaps = {side: thickness_of(layout.model, brace.joint_on(side)) for side in INWARD}
    if brace.outside:  # it lies on the members, flush with the opening and within the grid lines
        low, high = (a - b for a, b in zip(clear, layout.between_axes(*at), strict=True))
        faces = {"left": low.real, "bottom": low.imag, "right": -high.real, "top": -high.imag}
        gaps = {side: -min(face, 2 * half) for side, face in faces.items()}
    axes = inside(layout.bay_place(*at), clear, {side: gap + half for side, gap in gaps.items()})
    points = {
        key: point
        for side in ("bottom", "top")
        for key, point in zip(FRAME_ENDS[side], axes.side(side), strict=True)
    }
    meeting = {end for ends in BRACES[brace.layout] for end in ends} & INWARD.keys()
    return points | {
        side: sum(points[end] for end in FRAME_ENDS[side]) / 2 for side in sorted(meeting)
    }


def eccentricity_of(model: Model, brace: BraceRetrofit, side: str) -> float:
    """From the old members' faces to the axis of an outside frame."""
    assert brace.outside
    width = width_of(model.sections[brace.frame_section])
    return brace.outside.offset + thickness_of(model, brace.joint_on(side)) + width / 2


def buckling_length(model: Model, brace: BraceRetrofit, run: Point) -> float:
    """Of a brace that has this ``run`` between its work points."""
    if not is_held_by_gussets(brace):
        return brace.buckling_factor * abs(run)
    # A gusset holds it until its edge is clear of the chord, or of the post if it is steep.
    sides = sorted(map(abs, xy(run / abs(run))))
    frame, own = (depth_of(model.sections[n]) for n in (brace.frame_section, brace.brace_section))
    held = (frame + own * sides[1]) / 2 / sides[0]
    return welded_brace_length(max(abs(run) - 2 * held, abs(run) / 2))


def is_held_by_gussets(brace: BraceRetrofit) -> bool:
    return brace.gussets == "welded" and "buckling_factor" not in brace.model_fields_set


def brace_run(layout: Layout, at: GridIndex, brace: BraceRetrofit) -> Point:
    """Between the work points of one of a bay's braces."""
    points = work_points(layout, at, brace)
    start, end = BRACES[brace.layout][0]
    return points[end] - points[start]


def slender_braces(layouts: Iterable[Layout]) -> Iterator[str]:
    """A warning for each section that is more slender than the guideline allows."""
    worst: dict[str, tuple[float, Place]] = {}
    for layout in layouts:
        for at, brace in layout.braces():
            section = layout.model.sections[brace.brace_section]
            if isinstance(section, SteelSection) and not brace.restrained:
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
