"""The chord rotation and the shear that a column, a beam or a wall may reach."""

import math

import numpy as np

from ...standards import eurocode2 as ec2
from ...standards import eurocode8_part3 as ec8
from ...standards.eurocode2 import Figures
from ..working import ASSUMED, CHECKED, RECALLED
from .sections import CheckedSection
from .sheet import Sheet

_YIELD_CURVATURE, _WALL_YIELD_CURVATURE = 2.1, 1.44  # times fy/(Es·h)


class MemberCapacity:
    """Under an ``axial`` compression, with a shear ``span``. The ``sheet`` has the working."""

    def __init__(
        self, section: CheckedSection, *, span: Figures, axial: Figures, confidence: float
    ) -> None:
        self._section = section
        self.sheet = work = Sheet(b=section.width, h=section.depth, d=section.effective_depth)
        work.given(A=section.area, Lv=span, N=np.maximum(axial, 0.0), σ=axial / section.area)
        work.given(CF=confidence, fcm=section.fc, fym=section.fy, Es=section.steel_modulus)
        work.given(db=section.bar_diameter, As=sum(section.face_areas) / 2)
        work.given(ρtot=section.bar_area / section.area)
        fc = work.step("fc", "fcm/CF", section.fc / confidence, "MPa")
        work.step("fy", "fym/CF", section.fy / confidence, "MPa")
        work.step("pw", "", section.hoop_stress / confidence, "MPa", note="ρw·fyw/CF")
        work.step("pc", "", section.confining_stress / confidence, "MPa", note="α·ρsx·fyw/CF")
        work.step("ν", "N/(A·fc)", work["N"] / (section.area * fc), "", CHECKED)
        work.step("z", "2·d − h", 2 * section.effective_depth - section.depth, "mm", CHECKED)
        self._yield_rotation = self._work_yield_rotation("", "fy")
        if section.lap:
            self._work_lap(section.lap)
            self._yield_rotation = self._work_yield_rotation("′", "fy′")

    def rotation(self, limit_state: str) -> Figures:
        """The chord rotation that is allowed. A lower limit state never allows more."""
        ultimate = self._work_ultimate_rotation()
        significant = ec8.SHARE_AT_SIGNIFICANT_DAMAGE * ultimate
        yielding = "θy′" if self._section.lap else "θy"
        formula, allowed = {
            "NC": ("θu", ultimate),
            "SD": ("0.75·θu", significant),
            "DL": (f"min({yielding}, 0.75·θu)", np.minimum(self._yield_rotation, significant)),
        }[limit_state]
        source = ASSUMED if limit_state == "DL" else CHECKED
        return self.sheet.step("θc", formula, allowed, "rad", source)

    def shear(
        self,
        rotation: Figures,
        span: Figures | None = None,
        counted_share: Figures | None = None,
        *,
        is_loaded: bool = False,
    ) -> Figures:
        """Once it has reached a chord ``rotation``.

        ``span`` is M/V, where that is not Lv. ``counted_share`` is β, near a support.
        A beam that ``is_loaded`` has a short M/V, but is no short column for that.
        """
        work, section = self.sheet, self._section
        work.given(θ=rotation, Ls=work["Lv"] if span is None else span)
        yielding = "θy′" if section.lap else "θy"
        ductility = np.maximum(rotation / self._yield_rotation - 1, 0.0)
        work.step("μpl", f"max(θ/{yielding} − 1, 0)", ductility)
        work.step("fcd", "fc/1.5", work["fc"] / ec2.CONCRETE_FACTOR, "MPa")
        self._work_cyclic_shear()
        self._work_shear_by_eurocode_2()
        bounds = ["VR1", "VR2", *self._work_web_crushing("Lv" if is_loaded else "Ls")]

        formula = f"min({', '.join(bounds)})"
        strength = np.min(np.broadcast_arrays(*(work[bound] for bound in bounds)), axis=0)
        if section.is_encased:
            formula = f"0.9·{formula}"
            strength *= ec8.JACKET_SHEAR
        if section.layer_shear:
            work.given(Ql=section.layer_shear)
            factored = ec8.JACKET_SHEAR * section.layer_shear / (ec2.CONCRETE_FACTOR * work["CF"])
            formula = f"({formula} + Vl)"
            strength += work.step("Vl", "0.9·Ql/(1.5·CF)", factored, "kN", ASSUMED)
        if section.left_by_openings < 1:
            formula = f"γ·{formula}"
            note = "left by the opening"
            strength *= work.step("γ", "", section.left_by_openings, "", ASSUMED, note)
        if counted_share is not None:
            formula = f"{formula}/β"
            note = "the rest of its shear goes straight into the node"
            strength /= work.step("β", "", counted_share, note=note)
        return work.step("VR", formula, strength, "kN")

    def _work_yield_rotation(self, mark: str, stress: str) -> Figures:
        """``stress`` is the symbol of what its bars reach. Its own symbols end in ``mark``."""
        work, section = self.sheet, self._section
        h, span, fy = section.depth, work["Lv"], work[stress]
        factor = _WALL_YIELD_CURVATURE if section.is_wall else _YIELD_CURVATURE
        curvature = factor * fy / (work["Es"] * h)
        work.step(f"φy{mark}", f"{factor:g}·{stress}/(Es·h)", curvature, "1/mm", ASSUMED)
        moment = 0.8 * work["As"] * fy * h + 0.5 * work["N"] * h * np.maximum(1 - work["ν"], 0.0)
        formula = f"0.8·As·{stress}·h + 0.5·N·h·max(1 − ν, 0)"
        work.step(f"My{mark}", formula, moment, "kN·m", ASSUMED)
        cracks_first = 1.0 * (self._concrete_shear(factor=1.0) < moment / span)
        work.step(f"av{mark}", "", cracks_first, note="1 if it cracks in shear before it yields")

        shear_term = "0.0013" if section.is_wall else "0.0014·(1 + 1.5·h/Lv)"
        by_shear = 0.0013 if section.is_wall else 0.0014 * (1 + 1.5 * h / span)
        if mark:
            shear_term += f"·My{mark}/My"
            by_shear = by_shear * moment / work["My"]
        length = span + cracks_first * work["z"]
        rotation = ec8.yield_rotation(curvature, length, by_shear, work["db"], fy, work["fc"])
        formula = f"φy{mark}·(Lv + av{mark}·z)/3 + {shear_term} + φy{mark}·db·{stress}/(8·√(fc))"
        if section.is_encased:
            formula = f"1.05·({formula})"
            rotation = ec8.JACKET_YIELD_ROTATION * rotation
        source = RECALLED if section.is_wall or section.is_encased or mark else CHECKED
        return work.step(f"θy{mark}", formula, rotation, "rad", source)

    def _work_lap(self, lap: float) -> None:
        work = self.sheet
        bar, fy, fc = work["db"], work["fy"], work["fc"]
        work.given(lo=lap)
        for_ultimate = ec8.lap_for_ultimate(bar, fy, fc, work["pc"] / fc)
        work.step("lou", "db·fy/((1.05 + 14.5·pc/fc)·√(fc))", for_ultimate, "mm")
        for_yield = min(ec8.lap_for_yield(bar, fy, fc), for_ultimate)
        work.step("loy", "min(0.3·db·fy/√(fc), lou)", for_yield, "mm")
        work.step("fy′", "min(lo/loy, 1)·fy", min(lap / for_yield, 1.0) * fy, "MPa")

    def _work_ultimate_rotation(self) -> Figures:
        work, section = self.sheet, self._section
        ratio = work.step("ω′ω", "", self._steel_ratio(), note="ω′/ω, the weaker way")
        mean = ec8.ultimate_rotation(
            axial_ratio=work["ν"],
            steel_ratio=ratio,
            fc=work["fc"],
            span_ratio=work["Lv"] / section.depth,
            confinement=work["pc"] / work["fc"],
        )
        formula = "0.016·0.3^ν·(ω′ω·fc)^0.225·min(9, Lv/h)^0.35·25^(pc/fc)/1.5"
        if section.is_wall:
            formula = f"0.58·{formula}"
            mean = ec8.WALL_ROTATION * mean
        work.step("θum", formula, mean, "rad", CHECKED)
        ultimate = mean * work.step("k", "", self._detailing_factor(), note="for old detailing")

        formula = "k·θum"
        if section.lap and not section.has_plain_bars:
            plastic = np.maximum(ultimate - work["θy"], 0.0) * min(section.lap / work["lou"], 1.0)
            formula = "min(k·θum, θy′) + max(k·θum − θy, 0)·min(lo/lou, 1)"
            ultimate = np.minimum(ultimate, self._yield_rotation) + plastic
        return work.step("θu", formula, ultimate, "rad")

    def _detailing_factor(self) -> float:
        section = self._section
        if not section.has_plain_bars:
            return ec8.NO_SEISMIC_DETAILING
        if section.lap:
            return ec8.plain_lap_factor(section.lap, section.bar_diameter)
        return ec8.PLAIN_BARS

    def _steel_ratio(self) -> float:
        """The lesser face is in compression, and all other bars in tension."""
        section = self._section
        per_area = section.fy / (section.width * section.effective_depth * section.fc)
        pressed = min(section.face_areas)
        return max(0.01, pressed * per_area) / max(0.01, (section.bar_area - pressed) * per_area)

    def _concrete_shear(self, factor: float) -> Figures:
        """VRd,c, with this partial factor."""
        work, section = self.sheet, self._section
        web = section.width * section.effective_depth
        return web * ec2.concrete_shear_stress(
            depth=section.effective_depth,
            tension_ratio=work["As"] / web,
            fc=work["fc"],
            pressure=work["σ"],
            factor=factor,
        )

    def _work_cyclic_shear(self) -> None:
        work = self.sheet
        h, web = work["h"], work["b"] * work["d"]
        pressed = np.minimum(0.25 + 0.85 * work["ν"], 1.0) * h
        work.step("x", "min(0.25 + 0.85·ν, 1)·h", pressed, "mm", ASSUMED)
        hoops = work["pw"] * work["b"] * work["z"] / ec2.STEEL_FACTOR
        work.step("Vw", "pw·b·z/1.15", hoops, "kN", CHECKED)
        arch = (h - pressed) / (2 * work["Ls"]) * np.minimum(work["N"], 0.55 * web * work["fcd"])
        work.step("VN", "(h − x)/(2·Ls)·min(N, 0.55·b·d·fcd)", arch, "kN", CHECKED)
        strength = ec8.cyclic_shear_strength(
            arch=arch,
            ductility=work["μpl"],
            steel_ratio=work["ρtot"],
            span_ratio=work["Ls"] / h,
            root=math.sqrt(work["fcd"]) * web,
            hoops=hoops,
        )
        formula = (
            "(VN + (1 − 0.05·min(5, μpl))·(0.16·max(0.5, 100·ρtot)·(1 − 0.16·min(5, Ls/h))·"
            "√(fcd)·b·d + Vw))/1.15"
        )
        work.step("VR1", formula, strength, "kN", CHECKED)

    def _work_shear_by_eurocode_2(self) -> None:
        work = self.sheet
        concrete = self._concrete_shear(ec2.CONCRETE_FACTOR)
        work.step("VRc", "", concrete, "kN", note="Eurocode 2, without hoops")
        strut_stress = ec2.cracked_strength_share(work["fc"]) * work["fcd"]
        stress = ec2.truss_shear_stress(work["pw"] / ec2.STEEL_FACTOR, strut_stress)
        truss = stress * work["b"] * 0.9 * work["d"]
        work.step("VRs", "", truss, "kN", note="Eurocode 2, as a truss")
        work.step("VR2", "max(VRc, VRs)", np.maximum(concrete, truss), "kN")

    def _work_web_crushing(self, span: str) -> list[str]:
        """Its symbol, if it applies: in a wall, and in a member whose ``span`` is at most 2·h."""
        work, section = self.sheet, self._section
        span_ratio = work[span] / section.depth
        applies = section.is_wall | (span_ratio <= 2)
        if not np.any(applies):
            return []
        crushing_stress = (
            ec8.wall_crushing_stress if section.is_wall else ec8.column_crushing_stress
        )
        stress = crushing_stress(
            ductility=work["μpl"],
            axial_ratio=work["N"] / (section.area * work["fcd"]),
            steel_ratio=work["ρtot"],
            fc=work["fcd"],
            span_ratio=span_ratio,
        )
        crushing = np.where(applies, stress * section.width * work["z"], work["VR1"])
        work.step("VRmax", "", crushing, "kN", note="where its web crushes")
        return ["VRmax"]
