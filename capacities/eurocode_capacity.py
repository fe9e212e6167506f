"""An RC member's capacities by Eurocode 8 part 3, with their working."""

import math

from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..elements.members.shapes import bar_diameter
from ..laws.members.effective_sections import is_jacketed
from ..laws.members.rc_sections import held_every
from ..standards import eurocode8_part3 as ec8
from .rc_members import RCMember
from .working import ASSUMED, CHECKED, Working


class MemberCapacity:
    """Under an ``axial`` compression, with a shear ``span``. Given strengths are taken as means."""

    def __init__(
        self, model: Model, section: RCSection, span: float, axial: float, confidence: float
    ) -> None:
        self._model, self._section = model, section.squared()
        self._member = RCMember.of(model, section, axial)
        shape, bars = self._member.section, self._section.bars
        area = sum(row.area for row in bars)
        self.working = work = Working(
            b=shape.width, h=shape.depth, d=shape.effective_depth, Lv=span
        )
        work.given(N=max(axial, 0.0), CF=confidence, fcm=shape.fc, fym=shape.bar_force / area)
        work.given(fywm=shape.hoop_fy, ρw=shape.hoop_ratio, ρtot=area / (shape.width * shape.depth))
        work.given(db=max(bar_diameter(r.size) for r in bars), Es=steel_of(model, bars[0].steel).E)
        for symbol in ("fc", "fy", "fyw"):
            work.step(symbol, f"{symbol}m/CF", work.values[f"{symbol}m"] / confidence, "MPa")
        known = work.values
        work.step(
            "ν", "N/(b·h·fc)", known["N"] / (known["b"] * known["h"] * known["fc"]), "", CHECKED
        )
        work.step("z", "2·d − h", 2 * known["d"] - known["h"], "mm", CHECKED)
        self._work_yield_rotation()

    def rotation(self, limit_state: str) -> float:
        """The chord rotation that is allowed."""
        work, known = self.working, self.working.values
        if limit_state == "DL":
            return known["θy"]
        ratio = work.step("ω′ω", "", self._steel_ratio(), note="ω′/ω, the weaker way")
        held = self._confinement() * known["ρw"] * known["fyw"] / known["fc"]
        ultimate = ec8.ultimate_rotation(
            known["ν"], ratio, known["fc"], known["Lv"] / known["h"], held
        )
        formula = "0.016·0.3^ν·(ω′ω·fc)^0.225·min(9, Lv/h)^0.35·25^(α·ρw·fyw/fc)/1.5"
        work.step("θum", formula, ultimate, "rad", CHECKED)
        is_plain = any(
            steel_of(self._model, r.steel).surface == "plain" for r in self._section.bars
        )
        factor = ec8.NO_SEISMIC_DETAILING * (ec8.PLAIN_BARS if is_plain else 1.0)
        if (lap := self._section.lap) and not is_jacketed(self._section):
            factor *= ec8.lap_factor(lap, known["db"], known["fy"], known["fc"], plain=is_plain)
        work.step("k", "", factor, note="for old detailing")
        share = ec8.SHARE_OF_ULTIMATE[limit_state]
        return work.step("θc", f"{share:g}·k·θum", share * factor * ultimate, "rad")

    def shear(self, rotation: float) -> float:
        """VR, once it has reached this chord rotation."""
        work, known = self.working, self.working.values
        b, h, span, axial = (known[symbol] for symbol in ("b", "h", "Lv", "N"))
        work.given(θ=rotation)
        ductility = work.step("μpl", "max(θ/θy − 1, 0)", max(rotation / known["θy"] - 1, 0.0))
        fc = work.step("fcd", "fc/1.5", known["fc"] / ec8.CONCRETE_FACTOR, "MPa")
        pressed = min(0.25 + 0.85 * known["ν"], 1.0) * h
        work.step("x", "min(0.25 + 0.85·ν, 1)·h", pressed, "mm", ASSUMED)
        hoops = known["ρw"] * b * known["z"] * known["fyw"] / ec8.STEEL_FACTOR
        work.step("Vw", "ρw·b·z·fyw/1.15", hoops, "kN", CHECKED)
        arch = (h - pressed) / (2 * span) * min(axial, 0.55 * b * known["d"] * fc)
        work.step("VN", "(h − x)/(2·Lv)·min(N, 0.55·b·d·fcd)", arch, "kN", CHECKED)
        root = math.sqrt(fc) * b * known["d"]
        strength = ec8.cyclic_shear_strength(arch, ductility, known["ρtot"], span / h, root, hoops)
        formula = (
            "(VN + (1 − 0.05·min(5, μpl))·(0.16·max(0.5, 100·ρtot)·(1 − 0.16·min(5, Lv/h))·"
            "√(fcd)·b·d + Vw))/1.15"
        )
        work.step("VR", formula, strength, "kN", CHECKED)
        if span > 2 * h:
            return strength
        terms = ductility, axial / (b * h * fc), known["ρtot"], fc, b * known["z"], h / (2 * span)
        crushing = work.step("VRmax", "", ec8.web_crushing_strength(*terms), "kN", note="eq. A.16")
        return min(strength, crushing)

    def _work_yield_rotation(self) -> None:
        work, known, shape = self.working, self.working.values, self._member.section
        curvature = 2.1 * known["fy"] / (known["Es"] * known["h"])
        work.step("φy", "2.1·fy/(Es·h)", curvature, "1/mm", ASSUMED)
        web, pressure = known["b"] * known["d"], known["N"] / (known["b"] * known["h"])
        stress = ec8.shear_cracking_stress(
            known["d"], shape.tension_area / web, known["fc"], pressure
        )
        cracks_first = float(stress * web < self._member.moment / known["Lv"] / known["CF"])
        work.step("av", "", cracks_first, note="1 if it cracks in shear before it yields")
        sizes = known["Lv"], cracks_first * known["z"], known["h"], known["db"]
        rotation = ec8.yield_rotation(curvature, *sizes, known["fy"], known["fc"])
        formula = "φy·(Lv + av·z)/3 + 0.0014·(1 + 1.5·h/Lv) + φy·db·fy/(8·√(fc))"
        work.step("θy", formula, rotation, "rad", CHECKED)

    def _steel_ratio(self) -> float:
        """The lesser face is in compression, and all other bars in tension."""
        section, known = self._section, self.working.values
        faces = [
            sum(row.area for row in section.outer_rows if (row.at < section.depth / 2) == is_top)
            for is_top in (True, False)
        ]
        per_area = known["fy"] / (known["b"] * known["d"] * known["fc"])
        others = sum(row.area for row in section.bars) - min(faces)
        return max(0.01, min(faces) * per_area) / max(0.01, others * per_area)

    def _confinement(self) -> float:
        """α, with a bar held at each leg of the hoops."""
        section, known, hoops = self._section, self.working.values, self._section.hoops
        cover = known["h"] - known["d"] - known["db"] / 2
        width, depth = max(known["b"] - 2 * cover, 1.0), max(known["h"] - 2 * cover, 1.0)
        legs = (hoops.legs, hoops.legs_across or hoops.legs) if hoops else (2.0, 2.0)
        gaps = sum(
            2 * side**2 / max(n - 1, 1) for side, n in zip((width, depth), legs, strict=True)
        )
        share = ec8.confinement_effectiveness(held_every(section), width, depth, gaps)
        if hoops and hoops.hook == 90:
            return self.working.step("α", "", 0.0, note="90° hooks confine nothing")
        return self.working.step("α", "", share, "", CHECKED, "eq. A.2")
