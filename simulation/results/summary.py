"""What a run finds. A field's name is its key in ``summary.json``."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

from ...building.plain import inline, optional
from ...elements.places import Place
from ...fem.events import Event

RESULT_FORMAT = 1


@dataclass(frozen=True)
class EventRecord(Event):
    """An event, with the load and the drifts at which it came."""

    displacement_mm: float
    base_shear_kN: float
    drift: float | None
    """Of the control point; None where that has no height."""
    largest_drift_so_far: float | None
    storey: int | None
    storey_drift: float | None


@dataclass(frozen=True, kw_only=True)
class FailureSummary:
    """One kind of failure: its first event, and every part that it has reached."""

    kind: str
    count: int
    places: list[Place]
    first: EventRecord = inline()
    share_of_peak: float | None
    """Of the peak base shear, at the first event."""


@dataclass(frozen=True)
class Regularity:
    """A storey's centres as X and Y, and its 偏心率 and 剛性率 by axis."""

    centre_of_mass_mm: tuple[float, float]
    centre_of_stiffness_mm: tuple[float, float]
    eccentricity_ratio: dict[str, float]
    stiffness_ratio: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class StoreySummary:
    storey: int
    peak_drift: float
    last_drift: float
    peak_shear_kN: float
    peak_drift_along: dict[str, float] | None = optional()
    """In a building, by axis."""
    regularity: Regularity | None = inline()


@dataclass(frozen=True)
class FrameStorey:
    storey: int
    peak_drift: float
    peak_shear_kN: float
    drift_at_peak: float
    shear_at_peak_kN: float
    """With the drift: at the peak base shear."""


@dataclass(frozen=True)
class FrameSummary:
    name: str
    direction: str
    storeys: list[FrameStorey]


@dataclass(frozen=True)
class MemberSummary:
    """Magnitudes over the whole run and the whole length. Only beams and columns have moments.

    A column that two frames share is listed in each, under that frame's name for it.
    """

    name: Place
    max_shear_kN: float
    max_compression_kN: float
    max_tension_kN: float
    max_end_moments_kNm: list[float] | None
    """At the foot or the left end, and at the other."""
    max_span_moment_kNm: float | None
    """The largest in the middle third; or a beam's largest sagging moment, if that is more."""
    failures: list[str]


@dataclass(frozen=True)
class JointSummary:
    """One edge of a bay, or one face of it."""

    name: Place
    max_slip_mm: float
    max_opening_mm: float
    drift_at_2mm_slip: float | None
    """The control point's drift when any of its points first slipped 2 mm."""
    shear_at_peak_kN: dict[str, float]
    """Each mechanism's shear along the joint, at the peak base shear."""
    max_shear_kN: float
    """The largest sum of the shear along the joint."""
    failures: list[str]


@dataclass(frozen=True)
class VelocityScaling:
    unscaled_velocity_cm_s: float
    factor: float
    peak_velocity_cm_s: float


@dataclass(frozen=True, kw_only=True)
class RecordSummary:
    """A ground motion as it was applied."""

    samples: int
    dt_s: float
    peak_gal: float
    peak_across_gal: float | None = optional()
    scaling: VelocityScaling | None = inline()


@dataclass(frozen=True)
class EarthquakeSummary:
    """Residual values are means over the last tenth of the shaking, at most five seconds."""

    peak_floor_acceleration_gal: list[float]
    peak_displacement_mm: float
    peak_drifts: list[float]
    residual_displacement_mm: float
    residual_drifts: list[float]
    energy_kJ: dict[str, float]
    energy_error: float
    """The largest imbalance, over the largest input."""
    residual_bound: float
    record: RecordSummary


@dataclass(frozen=True)
class ModeSummary:
    period_s: float
    mass_share: float
    mass_share_y: float | None = optional()
    mass_share_twist: float | None = optional()


@dataclass(frozen=True)
class AsBuiltSummary:
    """The same run without its retrofits."""

    status: str
    reason: str
    peak_base_shear_kN: float
    peak_displacement_mm: float
    storeys: list[StoreySummary]
    peak_step: int
    failures: list[FailureSummary]


@dataclass(kw_only=True)
class Summary:
    """Whoever writes it out adds to its ``warnings``, and sets its ``status`` if that fails."""

    format: int = RESULT_FORMAT
    title: str
    status: str
    reason: str
    dofs: int
    iterations: int
    solve_seconds: float
    peak_base_shear_kN: float
    peak_step: int
    peak_displacement_mm: float
    height_mm: float
    steps: int
    max_residual: float
    failures: list[FailureSummary]
    storeys: list[StoreySummary]
    members: list[MemberSummary]
    joints: list[JointSummary]
    events: list[EventRecord]
    frames: list[FrameSummary] | None = optional()
    earthquake: EarthquakeSummary | None = optional()
    """The first."""
    earthquakes: list[EarthquakeSummary] | None = optional()
    warnings: list[str]
    assumptions: list[str]
    record: RecordSummary | None = optional()
    """The first."""
    modes: dict[str, list[ModeSummary]] | None = optional()
    """By state."""
    as_built: AsBuiltSummary | None = optional()

    def peak_drifts(self) -> Iterator[tuple[float, int, str]]:
        """Each storey's peak drift and number; in a building for each axis, which comes third."""
        for storey in self.storeys:
            for axis, drift in (storey.peak_drift_along or {"": storey.peak_drift}).items():
                yield drift, storey.storey, axis

    def in_brief(self) -> AsBuiltSummary:
        """What another run's summary keeps of it, to compare with."""
        return AsBuiltSummary(*(getattr(self, key.name) for key in fields(AsBuiltSummary)))
