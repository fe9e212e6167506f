"""What a screening finds. A field's name is its key in ``screening.json``."""

from dataclasses import dataclass, field
from itertools import chain
from typing import Self

from ..capacities.capacity import Capacity, FailureClass
from ..capacities.working import Working
from ..elements.places import Place
from ..elements.remarks import Remark, not_among
from ..standards.screening_ductility import R250


@dataclass(frozen=True)
class ScreenedMember:
    """A column, a wall or a retrofit. A bay includes its two columns."""

    place: Place
    kind: str
    failure_class: FailureClass
    Qmu_kN: float
    Qsu_kN: float
    """For a retrofit, the lesser of its own strength and its joint's."""
    F: float
    N_kN: float
    yield_drift: float = R250
    """Rmy, as a drift of the storey."""
    working: Working = field(default_factory=Working, repr=False)

    @classmethod
    def of(cls, capacity: Capacity) -> Self:
        rating = capacity.rating
        assert rating
        return cls(
            place=capacity.place,
            kind=rating.kind,
            failure_class=rating.failure_class,
            Qmu_kN=rating.flexure / 1e3,
            Qsu_kN=rating.shear / 1e3,
            F=rating.F,
            N_kN=rating.compression / 1e3,
            yield_drift=rating.yield_drift,
            working=capacity.working.steps(),
        )

    @property
    def strength_kN(self) -> float:
        return min(self.Qmu_kN, self.Qsu_kN)


@dataclass(frozen=True)
class MemberGroup:
    """Members that are counted together, at the least F among them."""

    F: float
    C: float


@dataclass(frozen=True)
class UltimatePoint:
    """An F that may be the storey's last. Members with a lesser one have failed by then."""

    F: float
    drift: float
    C: float
    """With the effective strength factors."""
    E0_strength: float
    E0_ductility: float | None
    groups: list[MemberGroup]
    """Those of the ductility type."""
    allowed: bool
    """Whether no second-class prime element has failed yet."""

    @property
    def E0(self) -> float:
        return max(self.E0_strength, self.E0_ductility or 0.0)


@dataclass(frozen=True)
class IrregularityItem:
    """One of the factors q of SD, and the measure that sets it."""

    item: str
    value: float
    q: float


@dataclass(frozen=True)
class ScreenedStorey:
    """A storey along one axis."""

    axis: str
    storey: int
    weight_kN: float
    Is: float
    CT_SD: float
    passes: bool | None
    """None if a member has no hand formula."""
    high_risk: bool
    lacking_kN: float
    """The least strength that would make it pass, if added with an F of ``lacking_F`` or more."""
    lacking_F: float | None
    E0: float
    SD: float
    T: float
    ultimate: UltimatePoint
    points: list[UltimatePoint]
    members: list[ScreenedMember]
    prime_elements: list[Place]
    """The second-class prime elements whose failure ends the points that are allowed."""
    without_formula: list[Place]
    irregularity: list[IrregularityItem]
    remarks: list[str]
    working: Working = field(default_factory=Working, repr=False)
    in_penthouse: bool = False
    eccentricity: float = 0.0
    """e/√(B² + L²), from the standard's rough stiffnesses."""
    margin: float | None = None
    """The lesser of Is/Iso and CTU·SD over its bound, at the F where that is greatest."""
    margin_by: str = ""
    """Which of the two that is: "Is" or "CTU·SD"."""


@dataclass(frozen=True)
class Unchecked:
    """A way to fail that the building has, and that no check which counts has covered."""

    mode: Remark
    places: list[Place]
    reason: Remark
    blocks: bool
    """Whether it should have been checked and could not be, so that no pass is shown."""


@dataclass(frozen=True)
class ScreeningResult:
    """Each state's storeys, along X and then along Y, from the lowest."""

    format: int
    title: str
    Iso: float
    least_CT_SD: float
    verdict: dict[str, str]
    penthouse: dict[str, str]
    """Its own verdicts, if there is one."""
    storeys: dict[str, list[ScreenedStorey]]
    warnings: list[str]
    assumptions: list[str]
    qualifications: dict[str, list[Remark]]
    """Whatever must be read beside each state's verdict."""
    margin: dict[str, float | None]
    """The lesser of Is/Iso and CTU·SD over its bound, in the worst storey under any penthouse."""
    unchecked: dict[str, list[Unchecked]]

    def further_warnings(self) -> list[str]:
        """Those that do not already stand beside a verdict."""
        return not_among(self.warnings, chain.from_iterable(self.qualifications.values()))
