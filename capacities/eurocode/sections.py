"""A column, a beam or a wall, as Eurocode 8's formulas see it."""

from dataclasses import dataclass
from itertools import accumulate

from ...description.model import Model, concrete_of, steel_of
from ...description.sections import BarRow, RCSection, WallBars, WallSection
from ...elements.members.shapes import bar_diameter
from ...laws.members.effective_sections import effective_hoops
from ...laws.members.sections import shear_section
from ...standards.eurocode8_part3 import WRAP_SHEAR, confinement_effectiveness
from ..walls import bar_flow, thinnest
from ..wing_walls import has_wing_walls

WALL_FROM = 4.0
"""Recalled from Eurocode 2: a section that is so many times as long as it is thick is a wall."""
_END_SHARE = 0.2  # of a wall's length, whose bars count as those of its end
_USUAL_BAR, _USUAL_FY, _USUAL_MODULUS = 10.0, 300.0, 205e3  # where a wall does not say


@dataclass(frozen=True, kw_only=True)
class CheckedSection:
    """Its strengths are means."""

    width: float
    """Of its web."""
    depth: float
    effective_depth: float
    area: float
    fc: float
    fy: float
    steel_modulus: float
    bar_diameter: float
    """The largest."""
    bar_area: float
    """Of all its main bars."""
    face_areas: tuple[float, float]
    """Of those at each face."""
    hoop_stress: float
    """ρw·fyw, in shear."""
    confining_stress: float = 0.0
    """α·ρsx·fyw."""
    has_plain_bars: bool = False
    lap: float | None = None
    is_encased: bool = False
    """In an RC jacket."""
    is_wall: bool = False
    left_by_openings: float = 1.0
    layer_shear: float = 0.0
    """What a layer adds by the hand formulas."""


def member_section(model: Model, given: RCSection) -> CheckedSection:
    section = given.squared()
    shape = shear_section(model, section)
    steels = [steel_of(model, row.steel) for row in section.bars]
    bar_area = sum(row.area for row in section.bars)
    largest_bar = max(bar_diameter(row.size) for row in section.bars)
    near_face = sum(row.area for row in section.outer_rows if row.at < section.depth / 2)
    far_face = sum(row.area for row in section.outer_rows) - near_face

    ratio, hoop_fy = effective_hoops(model, section, jacketed=False)
    by_hoops = ratio * hoop_fy
    by_wrap = shape.hoop_ratio * shape.hoop_fy - by_hoops
    cover = section.depth - shape.effective_depth - largest_bar / 2
    confining = _held_by_hoops(section, cover) * by_hoops + _held_by_a_wrap(given) * by_wrap
    return CheckedSection(
        width=section.width,
        depth=section.depth,
        effective_depth=shape.effective_depth,
        area=section.area,
        fc=shape.fc,
        fy=shape.bar_force / bar_area,
        steel_modulus=steels[0].E,
        bar_diameter=largest_bar,
        bar_area=bar_area,
        face_areas=(near_face, far_face),
        hoop_stress=by_hoops + WRAP_SHEAR * by_wrap,
        confining_stress=confining,
        has_plain_bars=any(steel.surface == "plain" for steel in steels),
        lap=section.lap,
        is_encased=bool(getattr(section, "faces_within", 0.0)),
    )


def _held_by_hoops(section: RCSection, cover: float) -> float:
    """α, with a bar held at each leg. Hoops with 90° hooks confine nothing."""
    hoops = section.hoops
    if not hoops or hoops.hook == 90:
        return 0.0
    width = max(section.width - 2 * cover, 1.0)
    depth = max(section.depth - 2 * cover, 1.0)
    sides = (width, hoops.legs), (depth, hoops.legs_across or hoops.legs)
    gaps = sum(2 * side**2 / max(legs - 1, 1) for side, legs in sides)
    return confinement_effectiveness(hoops.spacing, width, depth, gaps)


def _held_by_a_wrap(section: RCSection) -> float:
    """α, with no gaps along the member. It holds a rectangle only at the corners."""
    gaps = 0.0 if section.diameter else 2 * (section.width**2 + section.depth**2)
    return confinement_effectiveness(0.0, section.width, section.depth, gaps)


def wall_section(
    model: Model, section: WallSection, *, left_by_openings: float = 1.0, layer_shear: float = 0.0
) -> CheckedSection:
    """Its web carries the shear. A column with wing walls is a rectangle of the same area."""
    length = section.depth
    area = sum(part.length * part.thickness for part in section.parts)
    webs = section.parts if has_wing_walls(section) else [thinnest(section)]
    web_length = sum(part.length for part in webs)
    web_area = sum(part.length * part.thickness for part in webs)
    crushing = sum(p.length * p.thickness * concrete_of(model, p.concrete).fc for p in webs)
    width = web_area / web_length

    upright: list[BarRow | WallBars] = [*section.bars]
    upright += (bars for part in section.parts if (bars := part.grid[1]))
    steels = [steel_of(model, bars.steel) for bars in upright]
    sizes = [bar_diameter(bars.size) for bars in upright if bars.size]
    bar_area = _bars_between(section, 0.0, length)
    bar_force = sum(row.area * steel_of(model, row.steel).fy for row in section.bars)
    bar_force += sum(part.length * bar_flow(model, part, upright=True) for part in section.parts)
    end = _END_SHARE * length
    return CheckedSection(
        width=width,
        depth=length,
        effective_depth=length - _to_the_end_bars(section),
        area=area,
        fc=crushing / web_area,
        fy=bar_force / bar_area if bar_area else _USUAL_FY,
        steel_modulus=steels[0].E if steels else _USUAL_MODULUS,
        bar_diameter=max(sizes, default=_USUAL_BAR),
        bar_area=bar_area,
        face_areas=(_bars_between(section, 0.0, end), _bars_between(section, length - end, length)),
        hoop_stress=sum(part.length * bar_flow(model, part) for part in webs) / web_area,
        has_plain_bars=bool(steels) and steels[0].surface == "plain",
        is_wall=length >= WALL_FROM * width,
        left_by_openings=left_by_openings,
        layer_shear=layer_shear,
    )


def _to_the_end_bars(section: WallSection) -> float:
    """From an end: to the middle of a column there, so that z is 0.8·h where there is none."""
    first, *_, last = section.parts * 2
    if min(first.thickness, last.thickness) > thinnest(section).thickness:
        return (first.length + last.length) / 4
    return 0.1 * section.depth


def _bars_between(section: WallSection, low: float, high: float) -> float:
    """The area of the upright bars, in rows and spread."""
    area = sum(row.area for row in section.bars if low <= row.at <= high)
    ends = accumulate(part.length for part in section.parts)
    for part, end in zip(section.parts, ends, strict=True):
        within = min(end, high) - max(end - part.length, low)
        if within > 0 and (bars := part.grid[1]):
            area += bars.ratio_in(part.thickness) * part.thickness * within
    return area
