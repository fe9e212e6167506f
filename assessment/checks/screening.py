"""Every storey's Is is enough."""

from collections.abc import Iterator, Sequence

from ...description.standards.standard import SCREENING
from ...elements.remarks import Remark
from ...screening.judgement import all_of
from ..results import Case
from ..seismic_index import ESTIMATE_CAVEAT
from .check import Evidence, Finding, register_check


@register_check(SCREENING)
def check_seismic_index(evidence: Evidence) -> Finding:
    cases = evidence.cases
    return Finding(
        passes=all_of(case.meets_index for case in cases),
        remarks=list(_caveats(cases)) if evidence.settings.index_counts else [],
    )


def _caveats(cases: Sequence[Case]) -> Iterator[Remark]:
    if not cases[0].storeys:
        yield Remark("Is needs the storeys of a grid. To be judged without it, set index = false.")
    if any(storey.estimated for case in cases for storey in case.storeys):
        yield ESTIMATE_CAVEAT
