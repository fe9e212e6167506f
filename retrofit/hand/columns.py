"""Flexure, shear and punching of a rectangular RC member."""

from dataclasses import dataclass

from ...elements.places import Place
from ...materials.members.punching import punching_strength
from ...materials.members.shear import ShearSection
from ...standards.building_law import column_moment
from ...standards.screening import column_shear_strength
from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..laws.sections import shear_section
from .terms import RECALLED, Strength, Term, conclude, show


@dataclass(frozen=True)
class Column:
    """A member under ``compression``, whose moment is zero at ``span`` from its end."""

    section: ShearSection
    tension_force: float
    """Of the bars in one face, at yield."""
    compression: float
    span: float
    level: str

    @classmethod
    def of(
        cls, model: Model, section: RCSection, compression: float, span: float, level: str
    ) -> "Column":
        section = section.squared()
        force = sum(row.area * steel_of(model, row.steel).fy for row in section.outer_rows) / 2
        return cls(shear_section(model, section), force, compression, span, level)

    @property
    def moment(self) -> float:
        """Mu."""
        s = self.section
        return column_moment(
            s.width, s.depth, s.fc, self.tension_force, s.bar_force, self.compression
        )

    @property
    def flexure(self) -> float:
        """Qmu."""
        return self.moment / self.span

    @property
    def shear(self) -> float:
        """Qsu."""
        s = self.section
        section = s.width, s.depth, s.fc, s.tension_area, s.hoop_ratio, s.hoop_fy
        return column_shear_strength(*section, self.compression, self.span, self.level)

    @property
    def strength(self) -> float:
        """Qc."""
        return min(self.flexure, self.shear)

    @property
    def punching(self) -> float:
        """pQc."""
        return punching_strength(self.section, self.compression, self.level)

    def worked(self, place: Place) -> Strength:
        result = Strength.at(place)
        show(result, "N, compression", self.compression, "the analysis, under gravity")
        result.terms.append(Term("M/Q, shear span", self.span, "mm", "assumed"))
        result.terms.append(Term("Mu", self.moment / 1e6, "kNm", "building code commentary"))
        modes = {
            "flexure": show(result, "Qmu, flexure", self.flexure, "Mu over the shear span"),
            "shear": show(result, "Qsu, shear", self.shear, f"Arakawa; j, d and limits {RECALLED}"),
        }
        show(result, "pQc, punching where a retrofit bears", self.punching, RECALLED)
        return conclude(result, modes)
