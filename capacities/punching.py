"""The working of a member's punching strength, where a retrofit bears on its end."""

from ..standards.retrofit_guideline import punching_stress
from .rc_members import RCMember
from .working import Working

_FACTORS = {"design": "0.34/(0.52 + 1/3)", "mean": "0.58/(0.76 + 1/3)"}


def work_punching(
    work: Working, symbol: str, member: RCMember, level: str, *, note: str, share: float = 1.0
) -> float:
    """The member's figures end with the last letter of the ``symbol``, as b1 does for pQc1."""
    section, k = member.section, symbol[-1]
    work.given(**{f"b{k}": section.width, f"D{k}": section.depth, f"fc{k}": section.fc})
    work.given(**{f"Tg{k}": section.bar_force, f"N{k}": member.compression})
    stress = (section.bar_force + member.compression) / member.area
    clamping = min(max(stress, 0.0), 0.66 * section.fc)
    work.step(f"σ{k}", f"min(max((Tg{k} + N{k})/(b{k}·D{k}), 0), 0.66·fc{k})", clamping, "MPa")
    formula = f"min(0.98 + 0.1·fc{k} + 0.85·σ{k}, 0.22·fc{k} + 0.49·σ{k})"
    work.step(f"τ{k}", formula, punching_stress(clamping, section.fc)[0], "MPa")
    formula = f"{_FACTORS[level]}·τ{k}·b{k}·D{k}" + (f"·{share:g}" if share != 1 else "")
    return work.step(symbol, formula, share * member.punching(level), "kN", note=note)
