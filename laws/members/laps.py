"""What the lap at a column's foot can hold."""

from dataclasses import replace

from ...description.model import Model, concrete_of, steel_of
from ...description.sections import RCSection
from ...elements.members.shapes import bar_diameter
from ...materials.members.lap_splice import LappedBar
from ...materials.members.rebar import Rebar
from ...standards.aci318 import development_length
from ...standards.asce41 import lap_residual, lap_stress
from .effective_sections import is_jacketed

LOST_AFTER = 2.0
"""Tuned: the slip in mm beyond its strength in which a lap falls to what friction holds. Model
Code 2010, as recalled, has under 1 mm with no hoops and about 5 mm with good ones."""


def lap_strength(model: Model, section: RCSection) -> float | None:
    """The stress that the largest bars develop; None if they are not lapped, or it holds them."""
    if not section.lap or is_jacketed(section):
        return None
    row = max(section.squared().outer_rows, key=lambda row: (bar_diameter(row.size), row.count))
    steel, diameter, hoops = steel_of(model, row.steel), bar_diameter(row.size), section.hoops
    cover = min(row.at, section.depth - row.at)
    cover = min(cover, (section.width - 2 * cover) / max(row.count - 1, 1) / 2)
    ties = 40 * hoops.area / (hoops.effective_spacing * row.count) if hoops else 0.0
    fc = concrete_of(model, section.concrete).fc
    needed = development_length(steel.fy, diameter, fc, (cover + ties) / diameter)
    needed *= 2 if steel.surface == "plain" else 1
    return lap_stress(section.lap, needed, steel.fy) if section.lap < needed else None


def lapped(bar: Rebar, strength: float, length: float, hoop_ratio: float) -> LappedBar:
    """A bar in a section that stands for ``length``."""
    fy = min(strength, bar.steel.fy)
    own = replace(bar, steel=replace(bar.steel, fy=fy, fu=min(strength, bar.steel.fu)))
    reached = fy / bar.steel.E / bar.gauge
    return LappedBar(own, reached, reached + LOST_AFTER / length, lap_residual(hoop_ratio))
