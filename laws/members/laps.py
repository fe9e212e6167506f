"""What the lap at a column's foot can hold."""

import math
from dataclasses import replace

from ...description.model import Model, concrete_of, steel_of
from ...description.sections import BarRow, RCSection
from ...elements.members.shapes import bar_area, bar_diameter
from ...materials.members.lap_splice import LappedBar
from ...materials.members.rebar import Rebar
from ...standards.aci318 import development_length
from ...standards.asce41 import lap_residual, lap_stress
from ...standards.seible import lap_clamping_needed
from .effective_sections import wrap_pressure

LOST_AFTER = 2.0
"""Tuned: the slip in mm beyond its strength in which a lap falls to what friction holds. Model
Code 2010, as recalled, has under 1 mm with no hoops and about 5 mm with good ones."""
_PULL_OUT_BOND = 2.5
"""Recalled from Model Code 2010: over √fc, the bond of ribbed bars where nothing splits."""


def lap_strength(model: Model, section: RCSection) -> float | None:
    """The stress that the worst bars develop; None if they are not lapped, or it holds them."""
    if not section.lap:
        return None
    needed, row = _worst_bars(model, section)
    clamped = clamped_share(model, section)
    if section.lap >= needed or clamped == 1:
        return None
    fy = steel_of(model, row.steel).fy
    bare = lap_stress(section.lap, needed, fy)
    return bare + clamped * max(fy - bare, 0.0)


def clamped_share(model: Model, section: RCSection) -> float:
    """How far, from 0 to 1, a wrap makes up what a lap lacks."""
    if not (section.lap and (pressure := wrap_pressure(section))):
        return 0.0
    _, row = _worst_bars(model, section)
    steel, diameter = steel_of(model, row.steel), bar_diameter(row.size)
    bond = _PULL_OUT_BOND * math.sqrt(concrete_of(model, section.concrete).fc)
    bond /= 2 if steel.surface == "plain" else 1
    pulls_out_at = 4 * bond * section.lap / diameter
    return min(pressure / clamping_needed(model, section), pulls_out_at / steel.fy, 1.0)


def clamping_needed(model: Model, section: RCSection) -> float:
    """The pressure, in MPa, under which the lap of a section that has one holds."""
    assert section.lap
    _, row = _worst_bars(model, section)
    cover, diameter = min(row.at, section.squared().depth - row.at), bar_diameter(row.size)
    girth = section.width + section.depth - 4 * cover
    girth *= math.pi / 2 if section.diameter else 2
    return lap_clamping_needed(
        bar_force=bar_area(row.size) * steel_of(model, row.steel).fy,
        diameter=diameter,
        pitch=girth / sum(bars.count for bars in section.bars),
        cover=cover - diameter / 2,
        lap=section.lap,
    )


def _worst_bars(model: Model, section: RCSection) -> tuple[float, BarRow]:
    """The longest development length among the bars in its faces, and their row."""
    section = section.squared()
    lengths = ((_development_length(model, section, row), row) for row in section.outer_rows)
    return max(lengths, key=lambda pair: pair[0])


def _development_length(model: Model, section: RCSection, row: BarRow) -> float:
    steel, diameter, hoops = steel_of(model, row.steel), bar_diameter(row.size), section.hoops
    abreast = sum(other.count for other in section.bars if other.at == row.at)
    cover = min(row.at, section.depth - row.at)
    cover = min(cover, max(section.width - 2 * cover, diameter) / max(abreast - 1, 1) / 2)
    ties = 40 * hoops.area / (hoops.effective_spacing * abreast) if hoops else 0.0
    fc = concrete_of(model, section.concrete).fc
    length = development_length(steel.fy, diameter, fc, (cover + ties) / diameter)
    return 2 * length if steel.surface == "plain" else length


def lapped(bar: Rebar, strength: float, length: float, hoop_ratio: float) -> LappedBar:
    """A bar in a section that stands for ``length``."""
    fy = min(strength, bar.steel.fy)
    own = replace(bar, steel=replace(bar.steel, fy=fy, fu=min(strength, bar.steel.fu)))
    reached = fy / bar.steel.E / bar.gauge
    return LappedBar(own, reached, reached + LOST_AFTER / length, lap_residual(hoop_ratio))
