"""The rows of a run's four tables. A field's name is its column's."""

import math
from dataclasses import dataclass

from ....building.plain import inline, optional
from ....elements.places import Place


@dataclass(frozen=True)
class SectionForces:
    """Signed as the cell arrays are: tension, sagging, and a shear of −dM/ds."""

    axial_kN: float | None = None
    shear_kN: float | None = None
    moment_kNm: float | None = None
    """At the node."""
    face_moment_kNm: float | None = None


@dataclass(frozen=True)
class EndPair:
    start: SectionForces = inline("start_")
    end: SectionForces = inline("end_")


@dataclass(frozen=True)
class FirstDamage:
    place: Place | None = None
    step: int | None = None
    drift: float | None = None
    storey_drift: float | None = None


@dataclass(frozen=True)
class LargestForces:
    compression_kN: float | None = None
    tension_kN: float | None = None
    shear_kN: float | None = None
    start_moment_kNm: float | None = None
    end_moment_kNm: float | None = None
    span_moment_kNm: float | None = None


@dataclass(frozen=True)
class MemberStrengths:
    """By the design formulas."""

    Mu_positive_kNm: float | None = None
    Mu_negative_kNm: float | None = None
    Qsu_kN: float | None = None


@dataclass(frozen=True, kw_only=True)
class MemberRow:
    member: Place
    kind: str
    frame: str | None
    storey: int | None
    section: str | None
    same_as: Place | None
    """For a shared column in its frame along Y: the same in its frame along X."""
    start: Place | None
    end: Place | None
    length_mm: float | None
    gravity: EndPair = inline("gravity_")
    peak: EndPair = inline("peak_")
    largest: LargestForces = inline("max_")
    strengths: MemberStrengths = inline()
    first_yield: str | None
    yielding: FirstDamage = inline("yield_")
    first_failure: str | None
    failure: FirstDamage = inline("failure_")
    remark: str | None


@dataclass(frozen=True)
class JointStrengths:
    """By the design formulas, under the pressure that came with the largest shear."""

    friction_strength_kN: float | None = None
    chipping_strength_kN: float | None = None
    anchors_strength_kN: float | None = None
    studs_strength_kN: float | None = None
    tension_strength_kN: float | None = None
    strength_kN: float | None = None
    governs: str | None = None
    utilisation: float | None = None
    anchors: float | None = None


@dataclass(frozen=True)
class AnchorDemand:
    to_govern_kN: float | None = None
    """The shear at which the bay's brace or panel reaches its strength."""
    anchors_needed: int | None = None
    remark: str | None = None


@dataclass(frozen=True, kw_only=True)
class JointRow:
    joint: Place
    type: str
    frame: str | None
    storey: int | None
    length_mm: float
    max_shear_kN: float
    pressure_with_it_kN: float
    max_tension_kN: float
    max_slip_mm: float
    max_opening_mm: float
    drift_at_2mm_slip: float | None
    peak_shear_kN: float
    peak_friction_kN: float
    peak_chipping_kN: float
    peak_anchors_kN: float
    strengths: JointStrengths = inline()
    demand: AnchorDemand = inline()
    failures: str

    @property
    def lacks_anchors(self) -> bool:
        """Whether it has too few in shear for its brace or wall to govern."""
        needed, anchors = self.demand.anchors_needed or math.inf, self.strengths.anchors or 0.0
        return self.demand.to_govern_kN is not None and anchors < needed


@dataclass(frozen=True, kw_only=True)
class Reaction:
    """On the structure. A moment is anticlockwise in the elevation of the frame along its axis."""

    upward_kN: float | None = optional()
    x_kN: float
    y_kN: float | None = optional()
    moment_x_kNm: float
    moment_y_kNm: float | None = optional()


@dataclass(frozen=True)
class ReactionRow:
    """Extremes count from the end of the gravity stage."""

    place: Place
    gravity_kN: float
    gravity: Reaction = inline("gravity_")
    least: Reaction = inline("min_")
    greatest: Reaction = inline("max_")
    peak: Reaction = inline("peak_")


@dataclass(frozen=True)
class NodalLoad:
    x_kN: float
    upward_kN: float
    moment_kNm: float


@dataclass(frozen=True)
class LoadRow:
    node: Place
    gravity: NodalLoad | None = inline("gravity_")
    peak: NodalLoad | None = inline("peak_")


@dataclass(frozen=True)
class Tables:
    members: list[MemberRow]
    joints: list[JointRow]
    reactions: list[ReactionRow]
    loads: list[LoadRow]
