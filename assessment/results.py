"""What an assessment finds. A field's name is its key in ``assessment.json``."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from ..building.directions import Direction
from ..building.plain import plain, unwritten
from ..capacities.working import Working
from ..elements.places import Place
from ..elements.remarks import Remark, not_among
from ..materials.failures import EventKind
from ..materials.law import Floats
from ..screening.judgement import Check
from ..screening.results import ScreenedStorey, Unchecked
from ..simulation.results.summary import EventRecord

FORMAT = 1
UNSOLVED = "not_converged"


class Stage(StrEnum):
    """The parts of an assessment's work, in their order."""

    PUSHOVERS = "pushovers"
    TIME_HISTORIES = "time_histories"
    DETAILS = "details"
    """What decides nothing: the state with rigid joints, and the failures past a brittle limit."""

    __repr__ = str.__repr__


class LimitKind(StrEnum):
    """What ends a pushover, besides a brittle failure."""

    DRIFT = "drift"
    STRENGTH_LOSS = "strength loss"
    COLLAPSE = "collapse"
    NOT_CONVERGED = UNSOLVED

    __repr__ = str.__repr__  # so that a result prints as its file reads


@dataclass(frozen=True)
class Limit:
    """Why a pushover ended, and where."""

    kind: str
    """A `LimitKind`, or a brittle `EventKind`."""
    place: Place
    storey: int | None = None

    @property
    def phrase(self) -> Remark:
        kind = Remark(self.kind.replace("_", " "))
        return Remark("{kind}: {place}", kind=kind, place=self.place)


@dataclass(frozen=True)
class Failure:
    """The members, walls or joints of a storey that have failed in one way."""

    kind: str
    storey: int | None
    places: list[Place]


@dataclass(frozen=True)
class Bound:
    """A doubt about a pushover, and the factor on the spectrum up to which a pass is beyond it."""

    cause: str
    ratio: float


class CapacityCurve(NamedTuple):
    """From the end of gravity, and positive along the pushover. Or one point of that."""

    step: Floats
    """Of the pushover; the last may be a part of one."""
    roof: Floats
    base_shear: Floats
    sdof: Floats
    """Δ and A, of each equivalent SDOF system."""
    limit_drifts: Floats
    """The size of each drift that the limit applies to."""
    utilisation: Floats
    """Of each brittle limit."""
    joint_stresses: Floats
    """For each of those that is a beam-column joint's: how near it has come to its strength."""
    outside_slip: Floats
    drifts: Floats
    shears: Floats
    """With the drifts: by storey."""

    @property
    def worst_drift(self) -> Floats:
        return self.limit_drifts.max(axis=-1)


@dataclass(frozen=True)
class StoreyIndex:
    """The seismic index of a storey, and its terms."""

    storey: int
    Is: float
    C: float
    F: float
    E0: float
    drift: float
    CT_SD: float
    passes: Check
    weight_kN: float
    lower_bound: bool = False
    """Whether it is estimated, and the storey was not pushed to its own limit."""
    loaded_alone: bool = False
    """Never: it is kept for programs that read it."""
    estimated: bool = False
    """Whether it is read off the pushovers, since a member has no hand formula."""
    lacking_kN: float | None = None
    margin: float | None = None
    """The lesser of Is/Iso and CTU·SD over its bound, at the F where that is greatest."""
    margin_by: str = ""
    """Which of the two that is: "Is" or "CTU·SD"."""

    @property
    def merit(self) -> tuple[bool, float]:
        return bool(self.passes), self.Is


@dataclass(frozen=True)
class StoreyComparison:
    """A storey by the screening, and at the end of a pushover."""

    storey: int
    hand_kN: float
    analysis_kN: float
    hand_mode: str
    analysis_mode: str
    hand_drift: float
    analysis_drift: float
    reached: bool
    """Whether the storey ended the pushover. If not, the analysis gives only lower bounds."""
    differs: list[str]
    """Which of "strength", "mode" and "drift" do."""
    cause: str | None
    """The likely one."""


@dataclass(frozen=True)
class MemberCheck:
    """A part at its worst up to the target displacement, against Eurocode 8 part 3."""

    place: Place
    rotation: float | None
    """A beam-column joint has none."""
    rotation_capacity: float | None
    shear_kN: float
    shear_capacity_kN: float
    utilisation: float
    """The larger of the two ratios."""
    kind: str = "member"
    """Or "wall", or "beam-column joint"."""
    spectrum_factor: float | None = None
    """The factor on the spectrum at which its utilisation was taken; 1 at the target."""
    hoops_utilisation: float | None = None
    """A beam-column joint's shear over that for which its hoops suffice."""
    gravity_shear_kN: float = 0.0
    """Of a beam's shear: what is added by tributary area, since the analysis does not have it."""
    analysed_utilisation: float | None = unwritten()
    """Where any is added: its utilisation without that."""
    one_way_utilisation: float | None = unwritten()
    """And that of its shear if the slab spanned onto it alone, or it carried the weights."""
    is_shared: bool | None = unwritten()
    """Whether its shear is that of statics, of which a wall on it takes an unknown share."""
    working: Working | None = unwritten()


@dataclass(frozen=True)
class MemberFailure:
    """A member check that fails, and the factor on the spectrum at which it does."""

    place: Place
    mode: str
    """Either "chord rotation" or "shear"."""
    factor: float


@dataclass(frozen=True)
class Case:
    """A state of the building along one direction: the worst of its patterns and eccentricities."""

    state: str
    direction: str
    """The name of `push_direction`, such as "+x"."""
    pattern: str
    eccentricity: float
    status: str
    limit: Limit
    limit_storey_drift: float
    """The largest drift that the limit applies to, when it is reached."""
    capacity_mm: float | None
    height_mm: float
    peak_base_shear_kN: float
    uplift_kN: float
    uplift_place: Place | None
    first_yield: EventRecord | None
    first_failure: EventRecord | None
    failures: list[Failure]
    """All by the demand, even past a brittle limit; or by the limit, if there is no demand."""
    curve: dict[str, Floats]
    """The columns of ``curve.csv``."""
    storeys: list[StoreyIndex]
    gamma: float | None = None
    ratio: float | None = None
    """The factor on the spectrum that takes the building to its limit."""
    demand_mm: float | None = None
    demand_storey_drift: float | None = None
    period_s: float | None = None
    ductility: float | None = None
    remark: str | None = None
    """Why a figure is missing."""
    bounds: list[Bound] = field(default_factory=list)
    shown_ratio: float | None = None
    """The least of its bounds. Under one, the pushover shows no pass by itself."""
    meets_spectrum: Check = None
    meets_index: Check = None
    meets_member_checks: Check = None
    member_checks: list[MemberCheck] = field(default_factory=list)
    """Each member's worst, the worst first."""
    members_margin: float | None = None
    """The factor on the spectrum at which the first fails; or the ratio, if none does by then."""
    members_first_failure: MemberFailure | None = None
    comparison: list[StoreyComparison] = field(default_factory=list)
    outside_slip_mm: float | None = None
    """The largest in an outside frame's joint, by the demand; or by the limit, if there is none."""
    passes: Check = None
    joint_stresses: Floats | None = unwritten()
    """Those of its curve, by the demand."""

    @property
    def push_direction(self) -> Direction:
        return Direction.named(self.direction)

    @property
    def axis(self) -> str:
        return self.push_direction.axis


@dataclass(frozen=True)
class StoreyDrifts:
    """The peak drifts of a storey's worst frame along an axis, in the time histories."""

    axis: str
    storey: int | None
    place: Place
    peaks: list[float]
    """One for each motion."""
    drift: float
    """Their mean or their largest, as the rule is."""
    limit: float
    passes: bool


@dataclass(frozen=True)
class MotionSummary:
    """How the time history of one motion ended."""

    name: str
    components: int
    damping: float
    status: str
    reason: str
    failures: list[Failure]
    exceeds: bool
    """Whether it passed any limit."""
    utilisation: float | None = None
    """The largest of its response over a limit."""
    is_negligible: bool = False
    """Whether it is too weak to count."""
    is_repeat: bool = False
    """Whether it is another of the motions again, at some scale."""

    @property
    def tears_a_brace(self) -> bool:
        return any(failure.kind == EventKind.BRACE_TEARS for failure in self.failures)


@dataclass(frozen=True)
class HistoryCheck:
    """A state's time histories, held to the limits of its pushovers."""

    rule: str
    """Which decides: "mean" or "worst"."""
    motions: list[MotionSummary]
    storeys: list[StoreyDrifts]
    brittle_failures: list[Failure]
    """Those that count by the rule."""
    share_of_spectrum: float | None
    """The least of the motions' mean spectrum over the assessment's, near the first periods."""
    stands_in_for_spectrum: bool
    """Whether the motions may decide where the pushovers are out of their range."""
    passes: Check
    outside_slip_mm: float = 0.0
    """The mean or the largest of the motions' peaks, as the rule is."""
    has_enough_motions: bool = True
    """Whether three or more of them differ."""
    margin: float | None = None
    """The least of a limit over the response, by the rule. It is no factor on the spectrum."""
    governs: Limit | None = None
    motions_not_needed: int = 0
    """How many of seven were left out, since the others had already failed it."""
    penthouse_uses: list[float] | None = unwritten()


@dataclass(frozen=True)
class PenthouseVerdict:
    """What is said of a penthouse."""

    verdict: str
    Is: float
    ratio: float | None
    """Its strength over an appendage's acceleration, where Is does not stand for that."""
    utilisation: float | None
    """Of its drift limit or of a brittle one, in the time histories."""


@dataclass(frozen=True)
class CheckVerdict:
    """What one check says of a state."""

    verdict: str
    margin: float | None
    governs: Remark | None
    counts: bool


@dataclass(frozen=True)
class Verdict:
    """What is said of a state of the building."""

    verdict: str
    margin: float | None
    """The least of those of the checks that count."""
    checks: dict[str, CheckVerdict]
    unchecked: list[Unchecked]
    ratio: float | None
    shown_ratio: float | None
    direction: str
    limit: Limit
    Is: float | None
    Is_is_a_lower_bound: bool | None
    lacks_least_strength: bool
    qualifications: list[Remark]
    """Whatever must be read beside the verdict."""
    needs_time_histories: bool
    """Whether it is not shown, and fitted motions would settle it."""
    penthouse: PenthouseVerdict | None = None
    outside_slip_mm: float | None = None
    """The largest of its cases and its time histories."""

    @property
    def governing_check(self) -> str | None:
        """The name of that which sets the margin. Of two alike, the one that is reported first."""
        counted = (name for name, check in self.checks.items() if check.counts)
        setting = (name for name in counted if self.checks[name].margin == self.margin)
        return None if self.margin is None else next(setting)


@dataclass(frozen=True)
class JointCost:
    """Along an axis: the least ratio and peak base shear with the real joints, and with rigid."""

    axis: str
    ratio: float | None
    rigid_ratio: float | None
    peak_base_shear_kN: float
    rigid_peak_base_shear_kN: float


@dataclass(frozen=True)
class AssessmentResult:
    """Everything that is said of a building."""

    format: int
    title: str
    method: str | None
    gamma: float | None
    Iso: float
    least_CT_SD: float
    index_counts: bool
    verdict: dict[str, Verdict]
    conditions: list[Remark]
    """What every verdict rests on."""
    cases: list[Case]
    rigid_joints: list[Case]
    joint_cost: list[JointCost]
    screening: dict[str, list[ScreenedStorey]]
    limit_state: str | None
    time_histories: dict[str, HistoryCheck]
    warnings: list[str]
    assumptions: list[str]
    pending: list[Stage] = field(default_factory=list)
    """The stages that were still to come when it was saved."""

    def further_warnings(self) -> list[str]:
        """Those that do not already stand beside a verdict."""
        said = (remark for state in self.verdict.values() for remark in state.qualifications)
        return not_among(self.warnings, said)

    def to_dict(self) -> dict[str, Any]:
        """The contents of ``assessment.json``."""
        return dict(plain(self))


def least_index(storeys: Iterable[StoreyIndex]) -> StoreyIndex | None:
    """The storey that governs: one that fails, before one that is only not shown to pass."""
    return min(storeys, key=lambda index: (index.passes is not False, *index.merit), default=None)
