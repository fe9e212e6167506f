"""Where a retrofit lowers a margin, and why."""

from collections.abc import Iterator, Sequence

from ..description.standards.standard import PUSHOVER, SCREENING, check_name
from ..elements.remarks import Remark
from ..screening.judgement import NOTABLY_LESS
from .pushovers.cases import governing
from .results import Case, Verdict


def ratio_setbacks(as_built: Sequence[Case], retrofitted: Sequence[Case]) -> Iterator[Remark]:
    """For each axis: what ends its worst pushover before and after, and at what drift and load."""
    for axis in dict.fromkeys(case.axis for case in retrofitted):
        before = governing(case for case in as_built if case.axis == axis)
        after = governing(case for case in retrofitted if case.axis == axis)
        if before.ratio and after.ratio is not None and after.ratio < NOTABLY_LESS * before.ratio:
            yield Remark(
                "Along {axis} the retrofit lowers the ratio from {before:.2f} to {after:.2f}. The "
                "limit was {old}; it is now {new}.",
                axis=axis.upper(),
                before=before.ratio,
                after=after.ratio,
                old=_ending(before),
                new=_ending(after),
            )


def other_setbacks(as_built: Verdict, retrofitted: Verdict) -> Iterator[Remark]:
    """The same for the checks that have one margin for both axes."""
    for name, after in retrofitted.checks.items():
        before = as_built.checks.get(name)
        if name in (PUSHOVER, SCREENING) or not (before and before.margin and after.margin):
            continue
        if before.governs and after.governs and after.margin < NOTABLY_LESS * before.margin:
            yield Remark(
                "The retrofit lowers the margin of {check} from {before:.2f} to {after:.2f}. The "
                "limit was {old}; it is now {new}.",
                check=check_name(name),
                before=before.margin,
                after=after.margin,
                old=before.governs,
                new=after.governs,
            )


def _ending(case: Case) -> Remark:
    return Remark(
        "{limit} (roof {mm:.3g} mm, peak {kN:,.0f} kN, period {period:.2f} s)",
        limit=case.limit.phrase,
        mm=case.capacity_mm or 0.0,
        kN=case.peak_base_shear_kN,
        period=case.period_s or 0.0,
    )
