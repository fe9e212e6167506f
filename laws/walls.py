"""From a wall as described to the laws of its panels."""

import math
from dataclasses import replace

from ..description.frames import MasonryLeaf
from ..description.model import concrete_of, steel_of
from ..description.sections import Plate
from ..elements.members.shapes import bar_diameter
from ..elements.panels import PanelSection
from ..elements.remarks import Remark
from ..materials.law import Law
from ..materials.members import rebar
from ..materials.members.concrete import crushing_strain_range
from ..materials.members.steel import Steel
from ..materials.walls.cracked_concrete import (
    CRUSHES_AT,
    CRUSHING_SHARE,
    CrackedConcrete,
    wall_strength,
)
from ..materials.walls.wall_concrete import WallConcrete
from .masonry import masonry_panel
from .members.sections import SectionLaws

CRACKING_SHARE = 0.5
"""Tuned: the share of ft that restrained shrinkage leaves."""
WEDGING = 0.16
"""Tuned: the stress with which a crack resists closing, over sqrt(fc)."""
BRITTLE_THICKNESS, TOUGH_THICKNESS = 50.0, 100.0
"""Tuned: a wall crushes with a member's energy at the first, and in proportion up to the second,
since the zone that crushes is a few thicknesses long."""
FOOTING_GIVES = 0.35
"""Tuned: what anchors a wall gives as would this share of the wall's size, added to its bars."""
ROUNDING = 0.75
"""Tuned: the share of a bar's elastic range that it loses on reversal."""
_USUAL_SPACING = 100.0


class WallLaws:
    """Chooses the laws of a model's walls, and notes what they assume."""

    def __init__(self, sections: SectionLaws) -> None:
        self.model, self.notes, self._sections = sections.model, sections.notes, sections
        self.crushing_length = 0.0
        """That of the walls in bays: the default spacing, once the members are known."""
        self._panels: dict[tuple[int, float, float], PanelSection] = {}

    def panel(
        self, plate: Plate | MasonryLeaf, size: float, crushing_length: float = 0.0
    ) -> PanelSection:
        """A plate's section, for a panel whose side is ``size``.

        One under the ``crushing_length`` counts as crushed once it has shortened by as many mm
        beyond its peak as that length would. A strain would not do: in a corner, it grows without
        bound as the mesh is refined.
        """
        key = id(plate), round(size, 3), crushing_length
        if isinstance(plate, MasonryLeaf):
            return masonry_panel(self.model, self.notes, plate, key[1])
        if key not in self._panels:
            finer = max(crushing_length / key[1], 1.0)
            law = replace(self._concrete(plate, key[1]), crushes_at=1 + (CRUSHES_AT - 1) * finer)
            bars = tuple(
                (axis, grid.ratio_in(plate.thickness), self.bar(grid.steel))
                for axis, grid in enumerate(plate.grid)
                if grid
            )
            self._panels[key] = PanelSection(plate.thickness, law, bars)
        return self._panels[key]

    def bar(self, steel: str) -> Law:
        """The law of a wall's bars."""
        law = self._sections.steel(steel)
        if not (self.model.analysis.cyclic_walls and isinstance(law, Steel) and law.bauschinger):
            return law
        self.notes.assume(
            Remark(
                "After a reversal, wall bars keep {rounding:.0%} of their elastic range. They "
                "neither buckle nor break.",
                rounding=1 - ROUNDING,
            )
        )
        return replace(law, bauschinger=ROUNDING)

    def anchored(
        self, section: PanelSection, plate: Plate, wall_size: float, height: float
    ) -> PanelSection:
        """The same where the upright bars' slip is spread over ``height``."""
        _, bars = plate.grid
        if not bars:
            return section
        if bars.size:
            diameter = bar_diameter(bars.size)
        else:
            self.notes.assume(
                Remark(
                    "For their slip, wall bars that are given as a ratio are taken to lie in two "
                    "layers at {usual_spacing:g} mm.",
                    usual_spacing=_USUAL_SPACING,
                )
            )
            area = bars.ratio_in(plate.thickness) * plate.thickness * _USUAL_SPACING / 2
            diameter = math.sqrt(4 * area / math.pi)
        slipping = self.slipping_length(bars.steel, diameter, plate, wall_size)
        return replace(section, slip=slipping / (slipping + height))

    def slipping_length(self, steel: str, diameter: float, plate: Plate, wall_size: float) -> float:
        """How far an upright bar moves out of its anchorage, over its strain."""
        bar, fc = steel_of(self.model, steel), concrete_of(self.model, plate.concrete).fc
        self.notes.assume(
            Remark(
                "At the ends of a wall member, {surface} bars slip under a bond of "
                "{bond:g}·sqrt(fc). What anchors them gives as if they were longer by "
                "{footing_gives:g} of the wall's depth or height, the lesser. Laps and hooks "
                "hold.",
                surface=Remark(bar.surface),
                bond=rebar.BOND[bar.surface],
                footing_gives=FOOTING_GIVES,
            )
        )
        return rebar.slipping_length(bar.fy, diameter, fc, bar.surface) + FOOTING_GIVES * wall_size

    def _concrete(self, plate: Plate, size: float) -> CrackedConcrete | WallConcrete:
        concrete = self._sections.concrete(plate.concrete)
        fc, ft = concrete.fc, max(concrete.tensile_strength, 0.01)
        softening = crushing_strain_range(fc, size)
        if not self.model.analysis.cyclic_walls:
            self.notes.assume(
                "Walls have rotating smeared cracks. Their concrete has 0.85·fc, down to 60 % of "
                "that when cracked across, crushes with half a member's energy, and unloads to the "
                "origin."
            )
            softening *= CRUSHING_SHARE
            return CrackedConcrete(wall_strength(fc), concrete.modulus, ft, softening)
        self.notes.assume(
            Remark(
                "Walls have rotating smeared cracks, which open at half of ft and resist "
                "closing with {wedging:g}·sqrt(fc). Their concrete has down to 40 % of fc when "
                "cracked across, and keeps a set. It crushes with a member's energy for each "
                "{brittle_thickness:g} mm of thickness, up to {tough_thickness:g} mm. Hoops do "
                "not confine it, and it does not buckle out of its plane.",
                wedging=WEDGING,
                brittle_thickness=BRITTLE_THICKNESS,
                tough_thickness=TOUGH_THICKNESS,
            )
        )
        softening *= min(plate.thickness, TOUGH_THICKNESS) / BRITTLE_THICKNESS
        wedging = WEDGING * math.sqrt(fc)
        return WallConcrete(fc, concrete.modulus, CRACKING_SHARE * ft, softening, wedging)
