"""What parts are made of, and what that weighs. Lengths are net, with nothing for laps or waste."""

from collections.abc import Iterable
from typing import NamedTuple

from ..capacities.joints import whole_count
from ..description.joints import RIGID
from ..description.model import Model
from ..description.sections import (
    ElasticSection,
    Plate,
    RCSection,
    Section,
    SteelSection,
    depth_of,
    width_of,
)

STEEL_DENSITY = 7.85e-6
"""In kg/mm³."""
_RC, _GROUT, _MASONRY = 24e3, 21e3, 18e3
"""In N/m³. Reinforced concrete's has its bars in it; masonry's is assumed."""
_KG = 9.80665  # N


class Amounts(NamedTuple):
    """Each name ends in its unit, or is a count."""

    steel_kg: float = 0.0
    bars_kg: float = 0.0
    concrete_m3: float = 0.0
    grout_m3: float = 0.0
    masonry_m3: float = 0.0
    anchors: float = 0
    studs: float = 0
    chipped_face_m2: float = 0.0
    fibre_m2: float = 0.0
    slit_m: float = 0.0

    @property
    def weight(self) -> float:
        """In N. Anchors, studs and sheets weigh too little to count."""
        cast = _RC * self.concrete_m3 + _GROUT * self.grout_m3 + _MASONRY * self.masonry_m3
        return cast + _KG * self.steel_kg


def total(amounts: Iterable[Amounts]) -> Amounts:
    return Amounts(*map(sum, zip(*amounts, strict=True)))


def of_a_plate(plate: Plate, area: float) -> Amounts:
    volume = plate.thickness * area
    bar_ratio = sum(bars.ratio_in(plate.thickness) for bars in plate.grid if bars)
    return Amounts(concrete_m3=volume / 1e9, bars_kg=STEEL_DENSITY * bar_ratio * volume)


def of_a_member(section: Section, length: float) -> Amounts:
    """Without its hoops. An elastic shape is taken as steel, and a rectangle as concrete."""
    if isinstance(section, SteelSection | ElasticSection):
        if section.shape:
            return Amounts(steel_kg=STEEL_DENSITY * section.outline.area * length)
        return Amounts(concrete_m3=depth_of(section) * width_of(section) * length / 1e9)
    bars = Amounts(bars_kg=STEEL_DENSITY * sum(row.area for row in section.bars) * length)
    if isinstance(section, RCSection):
        return bars._replace(concrete_m3=section.area * length / 1e9)
    return total([bars, *(of_a_plate(part, part.length * length) for part in section.parts)])


def of_a_joint(model: Model, name: str, length: float) -> Amounts:
    if name.lower() == RIGID:
        return Amounts()
    joint = model.joints[name]
    face = joint.width * length
    return Amounts(
        grout_m3=face * joint.thickness / 1e9,
        anchors=whole_count(joint.anchors, length) if joint.anchors else 0,
        studs=whole_count(joint.studs, length) if joint.studs else 0,
        chipped_face_m2=face / 1e6 if joint.chipping else 0.0,
    )
