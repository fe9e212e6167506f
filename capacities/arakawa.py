"""Arakawa's formula as a working shows it, for columns, beams and walls alike."""

from ..elements.remarks import Obstacle, Qualification, Remark
from ..standards.aij import ARAKAWA_COEFFICIENT, arakawa_shear_stress
from ..standards.screening import LEAST_CONCRETE_STRENGTH, weak_concrete_factor
from .working import CHECKED, Working

_LEAST_JUDGED_STRENGTH = 10.0
"""Recalled: review boards refuse weaker concrete, in MPa."""


def arakawa_formula(level: str, suffix: str = "") -> str:
    """Its terms of concrete and of hoops, with pf for pw·fwy."""
    coefficient = ARAKAWA_COEFFICIENT[level]
    return f"{coefficient}·pt{suffix}^0.23·(fc + 18)/(a{suffix} + 0.12) + 0.85·√(pf{suffix})"


def work_shear_stress(work: Working, level: str) -> float:
    """τ, from the pt, fc, a, pf and σ0 of a working."""
    stress = arakawa_shear_stress(work["pt"], work["fc"], work["a"], work["pf"], work["σ0"], level)
    return work.step("τ", f"{arakawa_formula(level)} + 0.1·σ0", stress, "MPa", CHECKED)


def with_weak_concrete(work: Working, formula: str, shear: float) -> tuple[str, float]:
    """A formula of shear strength and its value, with the factor for weak concrete if need be."""
    factor = weak_concrete_factor(work["fc"])
    if factor == 1:
        return formula, shear
    work.step("kr", "0.244 + 0.056·fc", factor, name="kr, for weak concrete")
    return f"kr·{formula}", factor * shear


def weak_concrete_doubts(fc: float) -> list[Remark]:
    """Of any concrete that carries a load or holds an anchor."""
    if fc < _LEAST_JUDGED_STRENGTH:
        obstacle = Obstacle(
            "Concrete of {fc:.3g} MPa is under 10, where review boards no longer rely on the "
            "formulas for members and anchors.",
            fc=fc,
        )
        return [obstacle]
    if fc < LEAST_CONCRETE_STRENGTH:
        qualification = Qualification(
            "Concrete of {fc:.3g} MPa is under the screening's range of 13.5, so its shear "
            "strengths are reduced as review boards do.",
            fc=fc,
        )
        return [qualification]
    return []
