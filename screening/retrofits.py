"""The retrofit guideline's strengths of a bay's braces and of its joint."""

import math
from typing import cast

from ..capacities.anchor_rows import work_anchors
from ..capacities.bays import bay_joint, joint_substrate, outside_joint
from ..capacities.columns import Column
from ..capacities.working import ASSUMED, Working
from ..description.model import steel_of
from ..description.retrofits import BraceRetrofit, WallRetrofit
from ..description.sections import SteelSection
from ..elements.remarks import Remark
from ..laws.joints import effective_joint, is_rigid
from ..meshing.frames.brace_geometry import BRACES, brace_run, buckling_length
from ..meshing.frames.layout import GridIndex, Layout
from ..standards.aij import buckling_stress
from ..standards.retrofit_guideline import braced_bay_ductility_index
from ..standards.screening import wall_moment
from .results import FailureClass, ScreenedMember

GOVERNS = {
    "shear": "it fails in shear",
    "joint": "its joint slips",
    "brace": "its braces govern",
    "flexural": "overall bending",
}


def work_braces(work: Working, layout: Layout, at: GridIndex, brace: BraceRetrofit) -> float:
    """sQu."""
    model, run = layout.model, brace_run(layout, at, brace)
    section = cast(SteelSection, model.sections[brace.brace_section])
    shape, steel = section.outline, steel_of(model, section.steel)
    length, cosine = buckling_length(model, brace, run), abs(run.real) / abs(run)
    work.given(
        As=shape.area, Fy=steel.fy, E=steel.E, Lk=length, i=shape.least_gyration, cosθ=cosine
    )
    if brace.restrained:
        count = len(BRACES[brace.layout])
        return work.step("sQu", f"{count}·Fy·As·cosθ", count * steel.fy * shape.area * cosine, "kN")
    slenderness = work.step("λ", "Lk/i", length / shape.least_gyration)
    limit = work.step("Λ", "π·√(E/(0.6·Fy))", math.pi * math.sqrt(steel.E / (0.6 * steel.fy)))
    formula = "Fy·(1 − 0.4·(λ/Λ)^2)" if slenderness <= limit else "0.6·Fy/(λ/Λ)^2"
    buckling = work.step("fcr", formula, buckling_stress(steel.fy, slenderness, steel.E), "MPa")
    if len(BRACES[brace.layout]) == 1:
        return work.step("sQu", "fcr·As·cosθ", buckling * shape.area * cosine, "kN")
    return work.step("sQu", "(Fy + fcr)·As·cosθ", (steel.fy + buckling) * shape.area * cosine, "kN")


def screen_outside_frame(
    layout: Layout, at: GridIndex, columns: tuple[Column, Column]
) -> ScreenedMember:
    """By itself, since its ``columns`` stay as they were. They take its overturning."""
    brace, work = layout.outside[at][1], Working(hw=columns[0].span)
    shear = work_braces(work, layout, at, brace)
    formula, margin = "sQu", math.inf
    if joint := outside_joint(layout, at, brace):
        work.include(joint)
        formula, margin = "min(sQu, Qj)", joint.values["Qj"] / shear
    shear = work.step("Qsu", formula, shear * min(margin, 1.0), "kN")
    bars, axial = min(c.section.bar_force for c in columns), sum(c.compression for c in columns)
    work.given(Tc=bars, ΣN=axial, lw=(span := layout.frame.spans[at[0] - 1]))
    moment = work.step("Mu", "(Tc + 0.5·ΣN)·lw", wall_moment(bars, 0.0, axial, span), "kN·m")
    flexure = work.step("Qmu", "Mu/hw", moment / work.values["hw"], "kN")
    failure: FailureClass = "flexural" if flexure <= shear else "joint" if margin < 1 else "brace"
    index = 2.0 if failure == "flexural" else braced_bay_ductility_index(margin)
    work.step("F", "", index, note=Remark(GOVERNS[failure]))
    place = layout.bay_place(*at).holding("steel frame")
    figures = flexure / 1e3, shear / 1e3, index, 0.0
    return ScreenedMember(place, "outside brace", failure, *figures, working=work)


def work_joint(
    work: Working,
    layout: Layout,
    at: GridIndex,
    retrofit: BraceRetrofit | WallRetrofit,
    columns: tuple[Column, Column],
) -> bool:
    """Qj, of the weaker of the top and the bottom joint. False if both are rigid."""
    model, length, each = layout.model, layout.opening(*at).size.real, []
    for side in ("top", "bottom"):
        if is_rigid(model, name := retrofit.joint_on(side)):
            continue
        own, substrate = Working(), joint_substrate(layout, at, side)
        if model.joints[name].anchors:
            work_anchors(
                own, model, effective_joint(model.joints[name], substrate), substrate, length
            )
        else:
            worked = bay_joint(layout, at, retrofit, side, columns)
            note = Remark("with no anchors, by its {what}", what=Remark(worked.governs))
            own.step("Qj", "", 1e3 * worked.kN, "kN", ASSUMED, note)
        each.append(own)
    for weakest in sorted(each, key=lambda own: own.values["Qj"])[:1]:
        work.include(weakest)
    return bool(each)
