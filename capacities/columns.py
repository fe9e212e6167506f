"""An RC column's strengths, class and F."""

import math
from typing import NamedTuple

from ..description.model import Model
from ..description.sections import RCSection
from ..elements.members.shapes import bar_diameter
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.members.laps import clamped_share
from ..laws.members.rc_sections import held_every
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
from .capacity import Capacity, FailureClass, Rating
from .rc_members import FreeLength, RCMember
from .working import ASSUMED, CHECKED, Working


class AxialForce(NamedTuple):
    """A column's compression."""

    gravity: float
    source: str
    seismic: float = 0.0
    """What the beams and frames beside it add in an earthquake. It only limits its drift."""


def column_capacity(
    model: Model, place: Place, section: RCSection, free: FreeLength, axial: AxialForce, level: str
) -> Capacity:
    member = RCMember.of(model, section, axial.gravity)
    work = member.working(free)
    work.given(ΔN=axial.seismic)
    work.term("N, compression", axial.gravity, source=axial.source)
    work.term("M/Q, shear span", free.shear_span, "mm", ASSUMED)
    flexure = member.work_moment(work) / free.shear_span
    work.step("Qmu", f"{free.held_ends}·Mu/h0", flexure, "kN", CHECKED, name="Qmu, flexure")
    shear = member.work_shear(work, free, level)
    modes = {"flexure": flexure, "shear": shear}
    failure = column_class(flexure, shear, free.length / member.section.depth)
    index = _work_ductility(work, section, failure)
    if member.lap_share:
        # Its class stays that of the whole bars, in case the lap is better than the formula.
        flexure = modes["its lap"] = _work_lap(work, member, free)
        index = _work_lapped_index(work, clamped_share(model, section))
    work.term("pQc, punching where a retrofit bears", member.punching(level))
    rating = Rating(
        kind="column",
        failure_class=failure,
        flexure=flexure,
        shear=shear,
        F=index,
        compression=axial.gravity,
        yield_drift=work["Rmy"],
    )
    return Capacity(place, modes, work, rating)


def column_class(flexure: float, shear: float, slenderness: float) -> FailureClass:
    """``slenderness`` is h0/D."""
    if shear >= flexure:
        return "flexural"
    return "extremely brittle" if slenderness <= SHORT_COLUMN else "shear"


def work_extremely_brittle(work: Working) -> float:
    return work.step("F", "", EXTREMELY_BRITTLE_F, "", CHECKED, "Qsu < Qmu, h0/D ≤ 2")


def _work_lap(work: Working, member: RCMember, free: FreeLength) -> float:
    """Qmu′."""
    stress = (member.lap_share or 1.0) * work["fy"]
    work.step("fs", "", stress, "MPa", note="what its lap holds")
    moment = work.step("Mu′", "", member.at_the_lap.moment, "kN·m", note="with fs for fy")
    formula = f"{free.held_ends}·Mu′/h0"
    return work.step("Qmu′", formula, moment / free.shear_span, "kN", name="flexure at the lap")


def _work_lapped_index(work: Working, clamped: float) -> float:
    """F′. The share of a lap that a wrap clamps holds by friction, however far it slips."""
    index, formula = min(work["F"], 1.0), "min(F, 1)"
    if clamped:
        work.step("k", "", clamped, note="how far its wrap makes up what its lap lacks")
        index += clamped * max(work["F"] - 1, 0.0)
        formula += " + k·max(F − 1, 0)"
    return work.step("F′", formula, round(index, 6), "", ASSUMED, "its lap is short")


def _work_ductility(work: Working, section: RCSection, failure: FailureClass) -> float:
    _work_yield_drift(work, section)
    if failure == "extremely brittle":
        return work_extremely_brittle(work)
    margin = work["Qsu"] / work["Qmu"] if work["Qmu"] else math.inf
    if failure == "shear":
        drift = shear_failure_drift(margin, work["Rmy"])
        work.step("Rsu", "max((Qsu/Qmu − 0.3)/0.7·Rmy, 1/250)", drift, "drift")
        return _work_index(work, "Rsu")
    spacing = held_every(section)
    work.given(q=1.0 if spacing <= CLOSE_HOOPS else 1.1)
    plastic = plastic_drift(min(margin, 1e3), work["ry"], spacing)
    work.step("rp", "max(10·(Qsu/Qmu − q)·ry, 0)", plastic, "drift")
    drift = max(min(work["ry"] + plastic, work["rmax"]) * (work["h0"] / work["H0"]), R250)
    work.step("Rmu", "max(min(ry + rp, rmax)·h0/H0, 1/250)", drift, "drift")
    return _work_index(work, "Rmu")


def _work_yield_drift(work: Working, section: RCSection) -> None:
    """rmax, ry and Rmy."""
    slenderness = work["h0"] / work["D"]
    axial_ratio = (work["N"] + work["ΔN"]) / work["N0"]
    work.step("nr", "(N + ΔN)/N0", axial_ratio, note="with the beams' shears, for rmax only")
    limits = column_drift_limits(
        axial_ratio=axial_ratio,
        shear_ratio=min(work["Qmu"], work["Qsu"]) / (work["b"] * work["j"] * work["fc"]),
        tension_percent=work["pt"],
        hoop_spacing=held_every(section),
        bar_diameter=min(bar_diameter(row.size) for row in section.outer_rows),
        slenderness=slenderness,
    )
    cause = min(limits, key=limits.__getitem__)
    note = Remark("set by its {cause}", cause=Remark(cause)) if limits[cause] < R30 else ""
    limit = work.step("rmax", "", limits[cause], "drift", note=note)
    rotation = min(column_yield_drift(slenderness), limit)
    formula = "min(1/250 + min(max(h0/D − 2, 0), 1)·(1/150 − 1/250), rmax)"
    work.step("ry", formula, rotation, "drift")
    drift = max(rotation * (work["h0"] / work["H0"]), R250)
    work.step("Rmy", "max(ry·h0/H0, 1/250)", drift, "drift")


def _work_index(work: Working, symbol: str) -> float:
    """F, from the drift that has this symbol."""
    drift = work[symbol]
    formula = f"1 + 0.27·({symbol} − 1/250)/(1/150 − 1/250)"
    if drift > R150:
        work.step("μ", f"150·{symbol}", drift / R150)
        formula = "min(√(2·μ − 1)/(0.75·(1 + 0.05·μ)), 3.2)"
    index = round(float(ductility_index(drift)), 6)  # so that twins are equal
    return work.step("F", formula, index)
