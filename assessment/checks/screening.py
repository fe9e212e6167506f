"""Every storey's Is is enough."""

from collections.abc import Iterator, Sequence

from ...description.standards.standard import SCREENING
from ...elements.remarks import Remark
from ...screening.judgement import all_of, least_margin
from ...screening.margins import best_margin, index_margin
from ..results import Case, StoreyIndex
from ..seismic_index import ESTIMATE_CAVEAT
from .check import Evidence, Finding, register_check


@register_check(SCREENING)
def check_seismic_index(evidence: Evidence) -> Finding:
    cases = evidence.cases
    demand = evidence.settings.demand_index
    storeys = [(case.axis, storey) for case in cases for storey in case.storeys]
    judged = [(axis, storey) for axis, storey in storeys if storey.passes is not None]
    margin = least_margin(None if s.passes is None else index_margin(s, demand) for _, s in storeys)
    return Finding(
        margin=margin,
        governs=None if margin is None else _what_governs(judged, demand),
        passes=all_of(case.meets_index for case in cases),
        remarks=list(_caveats(cases)) if evidence.settings.index_counts else [],
    )


def _what_governs(storeys: Sequence[tuple[str, StoreyIndex]], demand: float) -> Remark:
    """A storey that fails, before any other."""

    def rank(along_an_axis: tuple[str, StoreyIndex]) -> tuple[bool, float]:
        _, storey = along_an_axis
        return bool(storey.passes), round(index_margin(storey, demand), 6)

    axis, storey = min(storeys, key=rank)
    return Remark(
        "{term} of storey {n}, along {axis}",
        term=storey.margin_by or best_margin([(storey.Is, storey.CT_SD)], demand).term,
        n=storey.storey,
        axis=axis.upper(),
    )


def _caveats(cases: Sequence[Case]) -> Iterator[Remark]:
    if not cases[0].storeys:
        yield Remark("Is needs the storeys of a grid. To be judged without it, set index = false.")
    if any(storey.estimated for case in cases for storey in case.storeys):
        yield ESTIMATE_CAVEAT
