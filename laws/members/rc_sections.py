"""From an RC section as described to its fibres, with slip at the ends and cyclic degradation."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from ...description.materials import ConcreteMaterial
from ...description.model import Model, steel_of
from ...description.sections import BarRow, RCSection
from ...elements.members.sections import (
    Confinement,
    FibreSection,
    concrete_law,
    rc_section,
    round_section,
    two_way_concrete,
)
from ...elements.members.shapes import bar_diameter, strip
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Law
from ...materials.members import rebar
from ...materials.members.concrete import Concrete
from ...materials.members.steel import Steel
from ..notes import Notes
from .effective_sections import Flange, effective_hoops, single_bars, wrap_share
from .laps import LOST_AFTER, lap_strength, lapped

HELD_BY_A_FACE = 5.0
"""Tuned: the strength in MPa, at most a quarter of fc, that concrete gains from what it abuts."""
CYCLED = {"crushing": 0.7, "strength": 0.4, "ductility": 9.0}
"""Tuned: factors on the crushing energy, and on what hoops add to a core's strength and strain."""
_JACKET_AS_HOOPS_AT = 100.0
Zone = Literal["", "middle", "lap"]
"""Where along its member a section lies, if its bars differ there."""


class ReinforcedSections:
    """Builds RC sections from the laws of a model's ``steel`` and ``concrete`` materials."""

    def __init__(
        self,
        model: Model,
        notes: Notes,
        steel: Callable[[str], Law],
        concrete: Callable[[str], ConcreteMaterial],
    ) -> None:
        self._model, self._notes, self._steel, self._concrete = model, notes, steel, concrete
        self._plug_ins: dict[str, Law] = {}

    def fibres(
        self, section: RCSection, length: float, on_face: bool, two_way: bool, zone: Zone
    ) -> FibreSection:
        """A section that stands for ``length``. One on a face has the slip behind it too."""
        if zone == "middle" and section.middle_bars:
            section = section.model_copy(update={"bars": section.middle_bars})
        width, depth = section.width, section.depth
        clear = (min(row.at, depth - row.at) - bar_diameter(row.size) / 2 for row in section.bars)
        cover = float(np.clip(min(clear), 0.02 * depth, 0.25 * min(width, depth)))
        slips = on_face and self._model.analysis.bar_slip
        outermost = min(section.bars, key=lambda row: (min(row.at, depth - row.at), -row.area))
        pressed = self._gauge(section, outermost, length, "deformed") if slips else 1.0
        concrete = partial(self._concrete_law, length=length, gauge=pressed if slips else None)
        lap = lap_strength(self._model, section) if zone == "lap" else None

        def bar(row: BarRow) -> Law:
            law = self._bar(section, row, length, pressed, slips)
            return self._lapped(law, lap, length, section) if lap else law

        confinement, wrapped = self._confinement(section, cover), wrap_share(section)
        shell = core = concrete(section.concrete, confinement)
        if wrapped < 1:
            shell = concrete(section.concrete, _scaled(confinement, wrapped))
        shear = self._concrete(section.concrete).modulus / 2.4 * 5 / 6 * section.area
        if two_way:
            outlines = two_way_concrete(
                width, depth, cover, is_round=bool(section.diameter), fine=on_face
            )
            parts = [*zip(outlines, (shell, core), strict=True)] + [
                (np.array([[depth / 2 - row.at, row.area, width / 2 - side]]), bar(row))
                for row, side in single_bars(section)
            ]
            return FibreSection(tuple(parts), shear, "bar")
        flange: Flange | None = getattr(section, "flange", None)
        rows = [*section.rows, *filter(None, [flange and flange.bars])]
        bars = [(depth / 2 - row.at, row.area, bar(row)) for row in rows]
        if section.diameter:
            return round_section(section.diameter, cover, shell, core, bars, shear)
        web = rc_section(width, depth, cover, shell, core, bars, shear)
        if not flange:
            return web
        slab = strip(depth / 2 - flange.thickness, depth / 2, flange.width, 3)
        return replace(web, parts=(*web.parts, (slab, concrete(flange.concrete, None))))

    def _lapped(self, law: Law, strength: float, length: float, section: RCSection) -> Law:
        self._notes.assume(
            Remark(
                "A short lap develops ASCE 41's recalled stress, and then falls to its residual "
                "in {lost:g} mm of slip. A wrap helps by its share of Seible's pressure.",
                lost=LOST_AFTER,
            )
        )
        bar = rebar.Rebar(law) if isinstance(law, Steel) else law
        if not isinstance(bar, rebar.Rebar):
            raise ModelError("a lap cannot be given to bars that have a law of their own")
        return lapped(bar, strength, length, effective_hoops(self._model, section)[0])

    def _concrete_law(
        self, name: str, hoops: Confinement | None, length: float, gauge: float | None
    ) -> Law:
        concrete = self._concrete(name)
        if concrete.law:
            return self._plug_ins.setdefault(name, concrete.law.build(1))
        tuned = CYCLED if self._model.analysis.cyclic_wear else {}
        strengths = concrete.fc, concrete.modulus, concrete.tensile_strength
        law = concrete_law(*strengths, length, hoops, **tuned)
        return _behind_a_face(law, concrete, gauge) if gauge else law

    def _confinement(self, section: RCSection, cover: float) -> Confinement | None:
        """Unless they are given, the legs across the shear are as many as those along it."""
        ratio, fy = effective_hoops(self._model, section)
        if not ratio:
            return None
        hoops, width, depth = section.hoops, section.width - 2 * cover, section.depth - 2 * cover
        across = (hoops.legs_across or hoops.legs) / hoops.legs if hoops else 1.0
        volume = ratio * section.width * (depth + across * width) / (width * depth)
        return Confinement(volume, fy, held_every(section), min(width, depth))

    def _gauge(self, section: RCSection, row: BarRow, length: float, surface: str) -> float:
        fy, fc = steel_of(self._model, row.steel).fy, self._concrete(section.concrete).fc
        return length / (length + rebar.slipping_length(fy, bar_diameter(row.size), fc, surface))

    def _bar(
        self, section: RCSection, row: BarRow, length: float, pressed: float, slips: bool
    ) -> Law:
        settings, steel = self._model.analysis, self._steel(row.steel)
        if not isinstance(steel, Steel) or not (settings.bar_slip or settings.cyclic_wear):
            return steel
        bar, surface = rebar.Rebar(steel), steel_of(self._model, row.steel).surface
        if settings.cyclic_wear:
            self._notes.assume(
                "Main bars weaken as their plastic shortening adds up, the sooner the further "
                "apart their hoops are. That, and how a core crushes, is tuned to column tests."
            )
            spacing = min(held_every(section), section.depth)
            free = spacing / bar_diameter(row.size)
            bar = rebar.Rebar(
                replace(steel, bauschinger=min(steel.bauschinger, rebar.ROUNDING)),
                buckles_after=rebar.BUCKLES_AFTER / free**2,
                tears_after=rebar.TEARS_AFTER / free,
            )
        if slips:
            self._notes.assume(
                Remark(
                    "At a member's ends, {surface} bars slip under a bond of {bond:g}·sqrt(fc). "
                    "Their hooks hold, and so do their laps unless one is given.",
                    surface=Remark(surface),
                    bond=rebar.BOND[surface],
                )
            )
            gauge = self._gauge(section, row, length, surface)
            bar = replace(
                bar,
                steel=replace(bar.steel, hardening=rebar.HARDENING * steel.hardening),
                gauge=gauge,
                pressed_gauge=max(pressed, gauge),
                pushed_back=rebar.PUSHED_BACK[surface],
            )
        return bar


def held_every(section: RCSection) -> float:
    """The spacing of its hoops; a wrap is like close ones, by its share."""
    spacing = section.hoops.effective_spacing if section.hoops else math.inf
    share = wrap_share(section)
    if not share or spacing <= _JACKET_AS_HOOPS_AT:
        return spacing
    return _JACKET_AS_HOOPS_AT / (share + (1 - share) * _JACKET_AS_HOOPS_AT / spacing)


def _scaled(hoops: Confinement | None, share: float) -> Confinement | None:
    return replace(hoops, ratio=share * hoops.ratio) if hoops and share else None


def _behind_a_face(law: Concrete, concrete: ConcreteMaterial, gauge: float) -> Concrete:
    """Concrete whose strain goes on into what it abuts, and which that confines."""
    gain = 1 + min(HELD_BY_A_FACE, concrete.fc / 4) / law.fc
    return replace(
        law, fc=gain * law.fc, Ec=gauge * law.Ec, peak_strain=gain * law.peak_strain / gauge
    )
