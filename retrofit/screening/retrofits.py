"""The retrofit guideline's strengths of a bay's braces and of its joint."""

import math
from typing import cast

from ...elements.members.shapes import bar_area, bar_diameter
from ...elements.remarks import Remark
from ...standards.aci318 import pry_out_strength
from ...standards.aij import buckling_stress
from ...standards.retrofit_guideline import MOST_ANCHOR_STRESS
from ..description.joints import Joint
from ..description.model import Model, steel_of
from ..description.retrofits import BraceRetrofit, WallRetrofit
from ..description.sections import SteelSection
from ..hand.bays import bay_joint, joint_substrate
from ..hand.columns import Column
from ..hand.joints import whole_count
from ..hand.working import ASSUMED, CHECKED, Working
from ..laws.anchors import anchor_shear, anchor_strengths
from ..laws.joints import effective_joint, is_rigid, stud_strengths
from ..laws.substrates import Substrate
from ..meshing.frames.layout import GridIndex, Layout
from ..meshing.retrofits.braced_frames import BRACES, brace_run, buckling_length


def work_braces(work: Working, layout: Layout, at: GridIndex, brace: BraceRetrofit) -> float:
    """sQu."""
    model, run = layout.model, brace_run(layout, at, brace)
    section = cast(SteelSection, model.sections[brace.brace_section])
    shape, steel = section.outline, steel_of(model, section.steel)
    length, cosine = buckling_length(model, brace, run), abs(run.real) / abs(run)
    work.given(
        As=shape.area, Fy=steel.fy, E=steel.E, Lk=length, i=shape.least_gyration, cosθ=cosine
    )
    slenderness = work.step("λ", "Lk/i", length / shape.least_gyration)
    limit = work.step("Λ", "π·√(E/(0.6·Fy))", math.pi * math.sqrt(steel.E / (0.6 * steel.fy)))
    formula = "Fy·(1 − 0.4·(λ/Λ)^2)" if slenderness <= limit else "0.6·Fy/(λ/Λ)^2"
    buckling = work.step("fcr", formula, buckling_stress(steel.fy, slenderness, steel.E), "MPa")
    if len(BRACES[brace.layout]) == 1:
        return work.step("sQu", "fcr·As·cosθ", buckling * shape.area * cosine, "kN")
    return work.step("sQu", "(Fy + fcr)·As·cosθ", (steel.fy + buckling) * shape.area * cosine, "kN")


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
        work.given(**weakest.values)
        work.lines += weakest.lines
    return bool(each)


def work_anchors(work: Working, model: Model, joint: Joint, old: Substrate, length: float) -> float:
    """Qj, of an effective joint with anchors."""
    anchors, concrete = joint.anchors, old.concrete
    assert anchors and concrete
    area, count = bar_area(anchors.size), whole_count(anchors, length)
    work.given(na=count, aa=area, fya=steel_of(model, anchors.steel).fy)
    work.given(Ec=concrete.modulus, fco=concrete.fc)
    shears = anchor_shear(model, anchors.size, anchors.steel, concrete)
    each, formula = (
        min(*shears.values(), MOST_ANCHOR_STRESS * area),
        "min(0.7·fya, 0.4·√(Ec·fco), 294)·aa",
    )
    if anchors.embedment < 8 * bar_diameter(anchors.size):  # so short that Qa does not hold
        work.given(Ta2=(cone := anchor_strengths(model, joint, old)["cone"]))
        each, formula = min(each, pry_out_strength(cone)), f"min({formula}, 2·Ta2)"
    work.step("Qa", formula, each, "kN", CHECKED)
    if not joint.studs:
        return work.step("Qj", "na·Qa", count * each, "kN")
    work.given(ns=(studs := whole_count(joint.studs, length)))
    stud = work.step("qs", "", min(stud_strengths(model, joint).values()), "kN", note="one stud")
    return work.step("Qj", "min(na·Qa, ns·qs)", min(count * each, studs * stud), "kN")
