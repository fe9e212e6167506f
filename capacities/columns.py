"""Flexure, shear and punching of a rectangular RC member."""

from dataclasses import dataclass, replace

from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..elements.places import Place
from ..laws.members.laps import lap_strength
from ..laws.members.sections import shear_section
from ..materials.members.punching import punching_strength
from ..materials.members.shear import ShearSection
from ..standards.building_law import column_moment
from ..standards.screening import column_shear_strength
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
    lap_share: float | None = None
    """Of the bars' yield force: what a lap at its foot holds, if that is too short."""

    @classmethod
    def of(
        cls, model: Model, section: RCSection, compression: float, span: float, level: str
    ) -> "Column":
        section = section.squared()
        rows, middle = section.outer_rows, section.depth / 2
        # The old bars inside an RC jacket have a shorter lever.
        lever = (
            max(abs(row.at - middle) for row in rows) if getattr(section, "faces_within", 0) else 0
        )
        shares = [abs(row.at - middle) / lever if lever else 1.0 for row in rows]
        force = (
            sum(k * r.area * steel_of(model, r.steel).fy for k, r in zip(shares, rows, strict=True))
            / 2
        )
        lap = lap_strength(model, section)
        share = lap and min(lap / max(steel_of(model, row.steel).fy for row in rows), 1.0)
        return cls(shear_section(model, section), force, compression, span, level, share)

    @property
    def at_the_lap(self) -> "Column":
        """With no more in its bars than the lap holds."""
        share = self.lap_share or 1.0
        return replace(self, tension_force=share * self.tension_force, lap_share=None)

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
        return min(self.at_the_lap.flexure, self.shear)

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
        if self.lap_share:
            modes["its lap"] = show(
                result, "flexure at the lap", self.at_the_lap.flexure, f"ASCE 41, {RECALLED}"
            )
        show(result, "pQc, punching where a retrofit bears", self.punching, RECALLED)
        return conclude(result, modes)
