"""Flexure, shear and punching of a rectangular RC member."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..laws.members.laps import lap_strength
from ..laws.members.sections import shear_section
from ..materials.members.punching import punching_strength
from ..materials.members.shear import ShearSection
from ..standards.building_law import beam_moment, column_moment
from ..standards.screening import LEAST_TENSION_PERCENT, MOST_AXIAL_STRESS, MOST_HOOP_RATIO
from .arakawa import with_weak_concrete, work_shear_stress
from .bending import BentSection
from .working import CHECKED, Working


class FreeLength(NamedTuple):
    """The heights between which a column bends, and how many of its ends are held from turning."""

    low: float
    high: float
    clear: float
    """Its length between the beams, as if there were no spandrels."""
    held_ends: int

    @classmethod
    def whole(cls, length: float, held_ends: int = 2) -> Self:
        return cls(0.0, length, length, held_ends)

    @property
    def length(self) -> float:
        return max(self.high - self.low, 1.0)

    @property
    def shear_span(self) -> float:
        """M/Q."""
        return self.length / self.held_ends


@dataclass(frozen=True)
class RCMember:
    """A section under a ``compression``, as the hand formulas see it."""

    section: ShearSection
    tension_force: float
    """Of the bars in one face, at yield."""
    compression: float
    lap_share: float | None = None
    """Of the bars' yield force: what a lap at its foot holds, if that is too short."""
    with_all_bars: BentSection | None = None
    """Unless it is a rectangle with bars in its two faces only, as the formula has it."""

    @classmethod
    def of(cls, model: Model, section: RCSection, compression: float) -> Self:
        is_encased = getattr(section, "faces_within", 0)
        has_other_bars = is_encased or section.diameter or section.outer_rows != section.bars
        with_all_bars = BentSection.of(model, section) if has_other_bars else None
        lap_stress = lap_strength(model, section)
        section = section.squared()
        rows = section.outer_rows
        levers = [abs(row.at - section.depth / 2) for row in rows]
        # The old bars inside an RC jacket have a shorter lever.
        shares = [lever / max(levers) if is_encased else 1.0 for lever in levers]
        yield_stresses = [steel_of(model, row.steel).fy for row in rows]
        bars = zip(shares, rows, yield_stresses, strict=True)
        both_faces = sum(share * row.area * fy for share, row, fy in bars)
        return cls(
            section=shear_section(model, section),
            tension_force=both_faces / 2,
            compression=compression,
            lap_share=lap_stress and min(lap_stress / max(yield_stresses), 1.0),
            with_all_bars=with_all_bars,
        )

    @property
    def area(self) -> float:
        return self.section.width * self.section.depth

    @property
    def at_the_lap(self) -> "RCMember":
        """With no more in its bars than the lap holds."""
        share = self.lap_share or 1.0
        return replace(
            self,
            tension_force=share * self.tension_force,
            lap_share=None,
            with_all_bars=self.with_all_bars and self.with_all_bars._replace(pull_share=share),
        )

    @property
    def moment(self) -> float:
        """Mu. Further bars never leave it under the formula's."""
        if not self.with_all_bars:
            return self._moment_by_formula
        return max(self._moment_by_formula, self.with_all_bars.moment(self.compression))

    @property
    def _moment_by_formula(self) -> float:
        section = self.section
        return column_moment(
            section.width,
            section.depth,
            section.fc,
            self.tension_force,
            section.bar_force,
            self.compression,
        )

    def punching(self, level: str) -> float:
        """pQc."""
        return punching_strength(self.section, self.compression, level)

    def working(self, free: FreeLength) -> Working:
        """One that has its sizes and its forces."""
        section = self.section
        work = Working(N=self.compression, h0=free.length, H0=free.clear)
        work.given(b=section.width, D=section.depth, fc=section.fc)
        work.given(at=section.tension_area, fy=self.tension_force / section.tension_area)
        work.given(pw=section.hoop_ratio, fwy=section.hoop_fy)
        return work

    def work_moment(self, work: Working) -> float:
        """Mu."""
        squash = work.step("N0", "b·D·fc", self.area * self.section.fc, "kN", CHECKED)
        formula = "0.8·at·fy·D + 0.5·N·D·(1 − N/N0)"
        if self.compression < 0:
            formula = "max(0.8·at·fy·D + 0.4·N·D, 0)"
        elif self.compression > 0.4 * squash:
            work.given(Nmax=squash + self.section.bar_force)
            formula = "(0.8·at·fy·D + 0.12·N0·D)·max(Nmax − N, 0)/(Nmax − 0.4·N0)"
        if self.with_all_bars:
            by_formula = self._moment_by_formula
            work.step("Mu1", formula, by_formula, "kN·m", CHECKED, name="Mu1, face bars only")
            note = "with all its bars, by plane sections"
            work.step("Mu2", "", self.with_all_bars.moment(self.compression), "kN·m", note=note)
            return work.step("Mu", "max(Mu1, Mu2)", self.moment, "kN·m", name="Mu")
        return work.step("Mu", formula, self.moment, "kN·m", CHECKED, name="Mu")

    def work_shear(self, work: Working, free: FreeLength, level: str) -> float:
        """Qsu."""
        section = self.section
        percent = max(100 * section.tension_area / self.area, LEAST_TENSION_PERCENT)
        work.step("pt", "max(100·at/(b·D), 0.1)", percent, "%", CHECKED)
        depth = max(section.depth - 50, section.depth / 2)
        work.step("d", "max(D − 50, D/2)", depth, "mm")
        span_ratio = min(max(free.shear_span / depth, 1), 3)
        work.step("a", f"min(max(h0/{free.held_ends}/d, 1), 3)", span_ratio)
        hoops = min(section.hoop_ratio, MOST_HOOP_RATIO) * section.hoop_fy
        work.step("pf", "min(pw, 0.012)·fwy", hoops, "MPa", CHECKED)
        pressure = min(self.compression / self.area, MOST_AXIAL_STRESS)
        work.step("σ0", "min(N/(b·D), 8)", pressure, "MPa")
        lever = work.step("j", "0.8·D", 0.8 * section.depth, "mm")
        stress = work_shear_stress(work, level)
        formula, shear = with_weak_concrete(work, "τ·b·j", stress * section.width * lever)
        return work.step("Qsu", formula, shear, "kN", name="Qsu, shear")


def beam_working(model: Model, section: RCSection, clear: float, level: str) -> Working:
    """With its sagging and hogging moments Mus and Muh, which count a slab's bars; Qmu and Qsu."""
    flange, depth = getattr(section, "flange", None), section.depth
    slab_bars = [flange.bars] if flange and flange.bars else []
    sagging = hogging = 0.0
    for row in (*section.rows, *slab_bars):
        pull = row.area * steel_of(model, row.steel).fy
        if row.at > 2 * depth / 3:
            sagging += beam_moment(pull, row.at)
        elif row.at < depth / 3:
            hogging += beam_moment(pull, depth - row.at)
    member, free = RCMember.of(model, section, 0.0), FreeLength.whole(clear)
    work = member.working(free)
    work.step("Mus", "", sagging, "kN·m", note="sagging")
    work.step("Muh", "", hogging, "kN·m", note="hogging")
    work.step("Qmu", "(Mus + Muh)/h0", (sagging + hogging) / free.length, "kN")
    member.work_shear(work, free, level)
    return work
