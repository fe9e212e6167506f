"""What a check is, and how a standard's checks make a verdict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ...description.assessment import Assessment
from ...description.standards.standard import SCREENING
from ...elements.remarks import Remark
from ...screening.judgement import Check, agreeing, least_margin, unless_obstructed
from ..building import BuildingUnderGravity
from ..results import Case, HistoryCheck


@dataclass(frozen=True)
class Evidence:
    """What is known of a state of the building; or of one direction of it, with a single case."""

    building: BuildingUnderGravity
    """For the state with rigid joints, the same building with its real ones."""
    cases: Sequence[Case]
    histories: HistoryCheck | None = None
    settled: bool = False
    """Whether time histories decide what lies beyond the pushovers' bounds."""
    awaits_motions: bool = False
    """Whether the model gives motions that are still to be run."""

    @property
    def settings(self) -> Assessment:
        return self.building.settings


@dataclass(frozen=True)
class Finding:
    """What one check says."""

    passes: Check
    remarks: Sequence[Remark] = ()
    """They stand beside the verdict, whether or not the check counts."""
    margin: float | None = None
    """Under a spectrum, the factor on it at which the check first fails. A pass needs one."""
    governs: Remark | None = None
    """What sets the margin, and where, as a phrase such as "shear failure: column 2"."""
    why_open: Sequence[Remark] = ()
    """They stand beside the verdict only if that is not shown, since a fail makes them moot."""


Checker = Callable[[Evidence], Finding | None]
"""It gives None where its check is not made."""
CHECKERS: dict[str, Checker] = {}


def register_check(name: str) -> Callable[[Checker], Checker]:
    """A decorator, which lets standards name the check."""

    def register(checker: Checker) -> Checker:
        CHECKERS[name] = checker
        return checker

    return register


def findings_on(evidence: Evidence) -> dict[str, Finding]:
    """Of each of the standard's checks that is made, by name."""
    findings = {name: CHECKERS[name](evidence) for name in evidence.settings.standard.checks}
    return {
        name: _as_shown(name, finding, evidence.building)
        for name, finding in findings.items()
        if finding
    }


def _as_shown(name: str, finding: Finding, building: BuildingUnderGravity) -> Finding:
    """With no pass where there is an obstacle, and no margin that belies its verdict."""
    of_the_demand = [] if name == SCREENING else building.demand_qualifications
    doubts = [*building.qualifications, *of_the_demand]
    return replace(
        finding,
        passes=unless_obstructed(finding.passes, doubts),
        margin=agreeing(finding.margin, finding.passes),
    )


def outcome_of(findings: Mapping[str, Finding], settings: Assessment) -> Check:
    """By the standard's rule, from the checks that count."""
    counted = {name: finding.passes for name, finding in findings.items() if settings.counts(name)}
    return settings.standard.verdict(counted)


def margin_of(findings: Mapping[str, Finding], settings: Assessment) -> float | None:
    """The least among the checks that count. One that passes with none of its own sets none."""
    counted = (finding for name, finding in findings.items() if settings.counts(name))
    margins = (f.margin for f in counted if not (f.passes and f.margin is None))
    return agreeing(least_margin(margins), outcome_of(findings, settings))
