"""Columns with wing walls, and walls that stand on a column line."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..capacities.shear_spans import FreeLength
from ..capacities.terms import Strength
from ..capacities.wing_walls import ShearPart, WingWall, bar_flow, layer_gain
from ..capacities.working import CHECKED, Working
from ..description.model import Model, concrete_of, steel_of
from ..description.retrofits import LayerRetrofit
from ..description.sections import Plate, WallPart, WallSection
from ..elements.places import Place
from ..standards.retrofit_guideline import ADDED_WING_SHARE
from ..standards.screening import (
    LEAST_TENSION_PERCENT,
    MOST_AXIAL_STRESS,
    column_shear_strength,
    plastic_moment,
    weak_concrete_factor,
)
from ..standards.screening_ductility import EXTREMELY_BRITTLE_F, SHORT_COLUMN, wall_ductility_index
from .columns import arakawa_formula, with_weak_concrete, work_shear
from .results import FailureClass, ScreenedMember

_SPREAD_IN = 8  # rows, into which a part's spread bars are lumped
_END_SHARE = 0.2  # of a plain wall's length, whose bars are in tension


def screen_wing_walled(
    model: Model,
    place: Place,
    section: WallSection,
    layer: LayerRetrofit | None,
    free: FreeLength,
    axial: float,
    wall: tuple[float, float],
) -> ScreenedMember:
    """``wall`` is the M/Q that a whole wall would have here, and the span that it would fill."""
    wings = sum(p.length for p in section.parts) - max(section.parts, key=_thickness).length
    work = Working(N=axial, h0=free.length, hw=wall[0], Lw=wings, L=wall[1])
    own = free.length / free.held_ends
    span = own + max(wall[0] - own, 0.0) * min(wings / wall[1], 1.0)
    formula = f"h0/{free.held_ends} + max(hw − h0/{free.held_ends}, 0)·min(Lw/L, 1)"
    work.step("hc", formula, span, "mm", note="M/Q")
    weaker, stronger = _work_flexure(work, model, section, layer, "hc")
    shear = _work_wing_shear(work, WingWall(model, section, None, axial, span, "design"), layer)
    failure: FailureClass = "flexural" if shear >= stronger else "shear"
    if failure == "shear" and free.length / work.values["D"] <= SHORT_COLUMN:
        failure, index = "extremely brittle", EXTREMELY_BRITTLE_F
        work.step("F", "", index, note="Qsu < Qmu, h0/D ≤ 2")
    else:
        index = work_wall_ductility(work, "Qmu′", 1.5)
    figures = weaker / 1e3, shear / 1e3, index, axial / 1e3
    return ScreenedMember(place, "wing-wall column", failure, *figures, working=work)


def screen_wall_member(
    model: Model,
    place: Place,
    section: WallSection,
    layer: LayerRetrofit | None,
    axial: float,
    shear_span: float,
) -> ScreenedMember:
    """A wall with a column at each end or with none."""
    length, web = section.depth, min(section.parts, key=_thickness)
    area = sum(part.length * part.thickness for part in section.parts)
    ends = (
        sum(row.area for row in section.bars if abs(row.at - edge) < _END_SHARE * length)
        for edge in (0.0, length)
    )
    work = Working(N=axial, hw=shear_span, l=length, lr=length, A=area, at=min(ends))
    weaker, stronger = _work_flexure(work, model, section, layer, "hw")
    work.step("je", "0.8·l", 0.8 * length, "mm")
    shear = work_wall_shear(work, model, web, layer)
    figures = weaker / 1e3, shear / 1e3, work_wall_ductility(work, "Qmu′"), axial / 1e3
    failure: FailureClass = "flexural" if shear >= stronger else "shear"
    return ScreenedMember(place, "wall", failure, *figures, working=work)


def as_added(member: ScreenedMember) -> ScreenedMember:
    """With the share of its strengths that is left if its wings are on joints."""
    flexure, shear = (
        member.working.step(
            f"{symbol}″",
            f"0.8·{symbol}",
            ADDED_WING_SHARE * 1e3 * kN,
            "kN",
            note="its wings are added",
        )
        for symbol, kN in (("Qmu", member.Qmu_kN), ("Qsu", member.Qsu_kN))
    )
    return replace(member, Qmu_kN=flexure / 1e3, Qsu_kN=shear / 1e3)


def work_wall_shear(
    work: Working, model: Model, web: Plate, layer: LayerRetrofit | None, kept: float = 1.0
) -> float:
    """Qsu, from the A, l, je, at, N, hw and whole length lr in a working. ``kept`` is γ."""
    known = work.values
    work.given(fc=concrete_of(model, web.concrete).fc, fh=bar_flow(model, web), γ=kept)
    width = work.step("be", "A/l", known["A"] / known["l"], "mm")
    percent = max(100 * known["at"] / known["A"], LEAST_TENSION_PERCENT)
    work.step("pt", "max(100·at/A, 0.1)", percent, "%")
    work.step("a", "min(max(hw/lr, 1), 3)", min(max(known["hw"] / known["lr"], 1), 3))
    work.step("pf", "fh/be", known["fh"] / width, "MPa")
    work.step("σ0", "min(N/A, 8)", min(known["N"] / known["A"], MOST_AXIAL_STRESS), "MPa")
    shear, formula = work_shear(work, "be", "je"), with_weak_concrete(work, "τ·be·je")
    if layer:
        shear += _work_layer(work, model, layer, web, known["je"])
        formula = f"({formula} + Ql)"
    return work.step("Qsu", f"γ·{formula}", kept * shear, "kN")


def work_wall_ductility(work: Working, flexure: str, most: float = 2.0) -> float:
    """F, from Qsu and the strength in flexure that has this symbol."""
    margin = work.values["Qsu"] / max(work.values[flexure], 1e-9)
    formula = f"1 + {most - 1:g}·min(max(Qsu/{flexure} − 1, 0)/0.3, 1)"
    return work.step("F", formula, round(wall_ductility_index(margin, most), 6))


def _thickness(part: WallPart) -> float:
    return part.thickness


def _work_layer(
    work: Working, model: Model, layer: LayerRetrofit, old: Plate, length: float
) -> float:
    gain = layer_gain(Strength(""), model, layer, old, length)
    return work.step("Ql", "", gain, "kN", CHECKED, "the weaker of its panel and its anchors")


def _work_flexure(
    work: Working, model: Model, section: WallSection, layer: LayerRetrofit | None, span: str
) -> tuple[float, float]:
    """Qmu the weaker way, which is its strength, and the stronger way, which sets its class."""
    bars = [(row.at, row.area * steel_of(model, row.steel).fy) for row in section.bars]
    start, crushing = 0.0, []
    for part in section.parts:
        force = bar_flow(model, part, upright=True) * part.length / _SPREAD_IN
        bars += [(start + part.length * (k + 0.5) / _SPREAD_IN, force) for k in range(_SPREAD_IN)]
        width = part.thickness + (layer.thickness if layer else 0.0)
        crushing.append(0.85 * concrete_of(model, part.concrete).fc * width)
        start += part.length
    lengths, rows = np.array([part.length for part in section.parts]), np.array(bars)
    mirrored = np.column_stack([start - rows[:, 0], rows[:, 1]])
    moments = sorted(
        plastic_moment(lengths[::way], np.array(crushing[::way]), own, work.values["N"])
        for way, own in ((1, rows), (-1, mirrored))
    )
    notes = "a plastic section, the weaker way", "the stronger way"
    for mark, moment, note in zip(("", "′"), moments, notes, strict=True):
        work.step(f"Mu{mark}", "", moment, "kN·m", note=note)
        work.step(f"Qmu{mark}", f"Mu{mark}/{span}", moment / work.values[span], "kN")
    return work.values["Qmu"], work.values["Qmu′"]


def _work_wing_shear(work: Working, wing: WingWall, layer: LayerRetrofit | None) -> float:
    column, model = wing.column, wing.model
    work.given(fc=wing.fc, D=column.length)
    rectangle = _work_parts(work, "1", wing.equivalent_rectangle(1))
    work.step("Qsu1", rectangle, wing.shear(wing.equivalent_rectangle(1)), "kN", note=_RECTANGLE)
    split = _work_parts(work, "23", wing.wall_plus_column())
    work.step("Qsu2", split, wing.shear(wing.wall_plus_column()), "kN", note="wall plus column")
    hoops = wing.hoop_flow / column.thickness
    bare = column.thickness, column.length, wing.fc, wing.column_bars, hoops / 300, 300.0
    alone = column_shear_strength(*bare, wing.axial, wing.span, "design")
    work.step("Qsu3", "", alone, "kN", CHECKED, "the column alone")
    shear = weak_concrete_factor(wing.fc) * max(work.values[f"Qsu{k}"] for k in "123")
    formula = with_weak_concrete(work, "max(Qsu1, Qsu2, Qsu3)")
    if layer:
        shear += _work_layer(work, model, layer, column, wing.section.depth)
        formula += " + Ql"
    return work.step("Qsu", formula, shear, "kN", CHECKED)


_RECTANGLE = "an equivalent rectangle, with one wing"


def _work_parts(work: Working, suffixes: str, parts: Sequence[ShearPart]) -> str:
    """Enter each part's figures, and return the formula of their sum."""
    for suffix, part in zip(suffixes, parts, strict=True):
        symbols = (f"{symbol}{suffix}" for symbol in ("b", "j", "pt", "a", "pf"))
        work.given(**dict(zip(symbols, part, strict=False)))
    return " + ".join(f"({arakawa_formula(k)})·b{k}·j{k}" for k in suffixes) + " + 0.1·N"
