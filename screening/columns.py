"""A column's strengths, class and F."""

import math

from ..capacities.columns import Column
from ..capacities.shear_spans import FreeLength
from ..capacities.working import ASSUMED, CHECKED, Working
from ..description.model import Model
from ..description.sections import RCSection
from ..elements.members.shapes import bar_diameter
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.members.rc_sections import held_every
from ..standards.aij import arakawa_shear_stress
from ..standards.screening import (
    LEAST_TENSION_PERCENT,
    MOST_AXIAL_STRESS,
    MOST_HOOP_RATIO,
    weak_concrete_factor,
)
from ..standards.screening_ductility import (
    CLOSE_HOOPS,
    EXTREMELY_BRITTLE_F,
    R30,
    R150,
    R250,
    SHORT_COLUMN,
    column_drift_limits,
    column_yield_drift,
    ductility_index,
    plastic_drift,
    shear_failure_drift,
)
from .results import FailureClass, ScreenedMember

_ARAKAWA = "0.053·pt{0}^0.23·(fc + 18)/(a{0} + 0.12) + 0.85·√(pf{0})"


def arakawa_formula(suffix: str = "") -> str:
    """Its terms of concrete and of hoops, with pf for pw·fwy."""
    return _ARAKAWA.format(suffix)


def work_shear(work: Working, width: str, lever: str) -> float:
    """Qsu, from the pt, a, pf and σ0 that are in a working, and its symbols for b and j."""
    known = work.values
    terms = known["pt"], known["fc"], known["a"], known["pf"], known["σ0"]
    stress = arakawa_shear_stress(*terms, "design")
    work.step("τ", f"{arakawa_formula()} + 0.1·σ0", stress, "MPa", CHECKED)
    return weak_concrete_factor(known["fc"]) * stress * known[width] * known[lever]


def with_weak_concrete(work: Working, formula: str) -> str:
    """A formula of shear strength, with the factor for weak concrete if that is under one."""
    if (factor := weak_concrete_factor(work.values["fc"])) == 1:
        return formula
    work.step("kr", "0.244 + 0.056·fc", factor)
    return f"kr·{formula}"


def screen_column(
    model: Model, place: Place, section: RCSection, free: FreeLength, axial: tuple[float, float]
) -> ScreenedMember:
    """``axial`` is its compression under gravity, and what an earthquake adds to that."""
    column = Column.of(model, section, axial[0], free.length / free.held_ends, "design")
    shape, work = column.section, Working(N=axial[0], ΔN=axial[1], h0=free.length, H0=free.clear)
    work.given(b=shape.width, D=shape.depth, fc=shape.fc, at=shape.tension_area)
    work.given(fy=column.tension_force / shape.tension_area, pw=shape.hoop_ratio, fwy=shape.hoop_fy)
    _work_moment(work, column)
    flexure = work.step("Qmu", f"{free.held_ends}·Mu/h0", column.flexure, "kN", CHECKED)
    shear = _work_column_shear(work, column, free.held_ends)
    failure: FailureClass = "flexural" if shear >= flexure else "shear"
    if failure == "shear" and free.length / shape.depth <= SHORT_COLUMN:
        failure = "extremely brittle"
    index = _work_ductility(work, section, failure)
    if column.lap_share:
        flexure, index = _work_lap(work, column, free.held_ends), min(index, 1.0)
        work.step("F′", "min(F, 1)", index, "", ASSUMED, "its lap is short")
    forces = flexure / 1e3, shear / 1e3, index, axial[0] / 1e3
    return ScreenedMember(place, "column", failure, *forces, work.values["Rmy"], work)


def _work_lap(work: Working, column: Column, held_ends: int) -> float:
    """Qmu′. Its class stays that of the whole bars, in case the lap is better than the formula."""
    work.step(
        "fs", "", (column.lap_share or 1.0) * work.values["fy"], "MPa", note="what its lap holds"
    )
    work.step("Mu′", "", column.at_the_lap.moment, "kN·m", note="with fs for fy")
    return work.step("Qmu′", f"{held_ends}·Mu′/h0", column.at_the_lap.flexure, "kN", ASSUMED)


def _work_moment(work: Working, column: Column) -> None:
    shape = column.section
    squash = work.step("N0", "b·D·fc", shape.width * shape.depth * shape.fc, "kN", CHECKED)
    formula = "0.8·at·fy·D + 0.5·N·D·(1 − N/N0)"
    if column.compression < 0:
        formula = "max(0.8·at·fy·D + 0.4·N·D, 0)"
    elif column.compression > 0.4 * squash:
        work.given(Nmax=squash + shape.bar_force)
        formula = "(0.8·at·fy·D + 0.12·N0·D)·max(Nmax − N, 0)/(Nmax − 0.4·N0)"
    work.step("Mu", formula, column.moment, "kN·m", CHECKED)


def _work_column_shear(work: Working, column: Column, held_ends: int) -> float:
    shape, area = column.section, column.section.width * column.section.depth
    percent = max(100 * shape.tension_area / area, LEAST_TENSION_PERCENT)
    work.step("pt", "max(100·at/(b·D), 0.1)", percent, "%", CHECKED)
    depth = work.step("d", "max(D − 50, D/2)", max(shape.depth - 50, shape.depth / 2), "mm")
    work.step("a", f"min(max(h0/{held_ends}/d, 1), 3)", min(max(column.span / depth, 1), 3))
    hoops = min(shape.hoop_ratio, MOST_HOOP_RATIO) * shape.hoop_fy
    work.step("pf", "min(pw, 0.012)·fwy", hoops, "MPa", CHECKED)
    work.step("σ0", "min(N/(b·D), 8)", min(column.compression / area, MOST_AXIAL_STRESS), "MPa")
    work.step("j", "0.8·D", 0.8 * shape.depth, "mm")
    shear = work_shear(work, "b", "j")
    return work.step("Qsu", with_weak_concrete(work, "τ·b·j"), shear, "kN")


def _work_ductility(work: Working, section: RCSection, failure: FailureClass) -> float:
    known, spacing = work.values, held_every(section)
    slenderness, share = known["h0"] / known["D"], known["h0"] / known["H0"]
    margin = known["Qsu"] / known["Qmu"] if known["Qmu"] else math.inf
    limits = column_drift_limits(
        work.step("η", "(N + ΔN)/N0", (known["N"] + known["ΔN"]) / known["N0"]),
        min(known["Qmu"], known["Qsu"]) / (known["b"] * known["j"] * known["fc"]),
        known["pt"],
        spacing,
        min(bar_diameter(row.size) for row in section.outer_rows),
        slenderness,
    )
    cause = min(limits, key=lambda cause: limits[cause])
    note = Remark("set by its {cause}", cause=Remark(cause)) if limits[cause] < R30 else ""
    most = work.step("rmax", "", limits[cause], "drift", note=note)
    own = min(column_yield_drift(slenderness), most)
    work.step("ry", "min(1/250 + min(max(h0/D − 2, 0), 1)·(1/150 − 1/250), rmax)", own, "drift")
    yields = work.step("Rmy", "max(ry·h0/H0, 1/250)", max(own * share, R250), "drift")
    if failure == "extremely brittle":
        return work.step("F", "", EXTREMELY_BRITTLE_F, "", CHECKED, "Qsu < Qmu, h0/D ≤ 2")
    if failure == "shear":
        symbol, drift = "Rsu", shear_failure_drift(margin, yields)
        work.step(symbol, "max((Qsu/Qmu − 0.3)/0.7·Rmy, 1/250)", drift, "drift")
    else:
        work.given(q=1.0 if spacing <= CLOSE_HOOPS else 1.1)
        plastic = plastic_drift(min(margin, 1e3), own, spacing)
        work.step("rp", "max(10·(Qsu/Qmu − q)·ry, 0)", plastic, "drift")
        symbol, drift = "Rmu", max(min(own + plastic, most) * share, R250)
        work.step(symbol, "max(min(ry + rp, rmax)·h0/H0, 1/250)", drift, "drift")
    formula = f"1 + 0.27·({symbol} − 1/250)/(1/150 − 1/250)"
    if drift > R150:
        work.step("μ", f"150·{symbol}", drift / R150)
        formula = "min(√(2·μ − 1)/(0.75·(1 + 0.05·μ)), 3.2)"
    return work.step(
        "F", formula, round(float(ductility_index(drift)), 6)
    )  # so that twins are equal
