"""What an assessment's report is made from."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ....assessment.pushovers.diagrams import Diagrams
from ....assessment.results import AssessmentResult
from ....capacities.terms import Strength
from ....elements.places import Place
from ....materials.law import Floats
from ....simulation.results.summary import Regularity
from ....simulation.results.tables.rows import JointRow
from .run import ModelPicture
from .screening import Outlines, Schedules


class SpectrumCurve(NamedTuple):
    """A spectrum by its values, which can be drawn without its standard."""

    periods: Floats
    accelerations: Floats

    def acceleration(self, periods: Floats) -> Floats:
        return np.interp(periods, self.periods, self.accelerations)


class Damaged(NamedTuple):
    yielded: list[Place]
    failed: list[Place]


class FloorLoad(NamedTuple):
    """A storey's weights, and its floor's share of the lateral load."""

    storey: int
    height_mm: float
    floor_weight_kN: float
    weight_above_kN: float
    Ai: float
    share: float


@dataclass(frozen=True, kw_only=True)
class AssessmentContents:
    verb: ClassVar[str] = "assess"

    result: AssessmentResult
    outlines: Outlines
    schedules: Schedules
    model: ModelPicture
    spectrum: SpectrumCurve | None
    directions: list[str]
    first_pattern: str
    floor_loads: list[FloorLoad]
    """Under the first pattern, from the top."""
    regularity: dict[str, list[Regularity]]
    """Of each state's storeys, in a building."""
    damage: dict[str, Damaged]
    """Of each state, by the demand along any direction."""
    diagrams: dict[str, dict[str, Diagrams]]
    """By state and direction, of the pushover that governs along each axis."""
    joints: list[JointRow]
    """Each joint of the last state, at its worst."""
    strengths: list[Strength]
    """The last state's, but for those that the screening shows."""
