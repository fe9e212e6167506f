"""All that each report is made from. A field's name is its key in a folder's saved report data.

So a field that is added here, or to a record that these hold, needs a default, and none is renamed.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...assessment.pushovers.diagrams import Diagrams
from ...assessment.results import AssessmentResult
from ...building.outline import BuildingOutline
from ...capacities.terms import Strength
from ...design.results import DesignResult
from ...elements.places import Place
from ...materials.law import Floats
from ...screening.results import ScreeningResult
from ...simulation.results.peak_shears import PeakShear
from ...simulation.results.summary import EventRecord, Regularity, Summary
from ...simulation.results.tables.rows import JointRow
from ..drawings.mesh import MeshLabel
from .schedules import Schedule

Arrays = dict[str, NDArray[Any]]
Outlines = dict[str, BuildingOutline]
"""By state."""
Schedules = dict[str, list[Schedule]]
"""By language. They stand in for the model, which may name laws that only its script knows."""


class ModelPicture(NamedTuple):
    """What a drawing of the model shows beyond the building's outline."""

    cells: Arrays
    """The mesh of each frame that has something given node by node."""
    labels: list[MeshLabel]
    floor_weights_kN: list[float]


class SpectrumCurve(NamedTuple):
    """A spectrum by its values, which can be drawn without its standard."""

    periods: Floats
    accelerations: Floats

    def ordinates(self, periods: Floats) -> Floats:
        return np.interp(periods, self.periods, self.accelerations)


class Damaged(NamedTuple):
    yielded: list[Place]
    failed: list[Place]


class FormulaCheck(NamedTuple):
    """A part's strength by hand, beside the most that it carried."""

    design: Strength
    mean_kN: float
    carried: PeakShear | None


class FloorLoad(NamedTuple):
    """A storey's weights, and its floor's share of the lateral load."""

    storey: int
    height_mm: float
    floor_weight_kN: float
    weight_above_kN: float
    Ai: float
    share: float


@dataclass(frozen=True, kw_only=True)
class RunContents:
    summary: Summary
    curve: Arrays
    as_built_curve: Arrays | None
    failed_as_built: list[EventRecord]
    outline: BuildingOutline
    model: ModelPicture
    regularity: list[Regularity]
    loaded_axes: list[str]
    is_a_pushoff: bool
    peak: Arrays
    last: Arrays
    """With ``peak``: the mesh as it is drawn at that step. They are empty if none converged."""
    formulas: list[FormulaCheck]


@dataclass(frozen=True, kw_only=True)
class ScreeningContents:
    result: ScreeningResult
    outlines: Outlines
    schedules: Schedules


@dataclass(frozen=True, kw_only=True)
class AssessmentContents:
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


@dataclass(frozen=True, kw_only=True)
class DesignContents:
    result: DesignResult
    assessment: AssessmentResult
    """Of the layout that was found."""
    outlines: Outlines
    joints: list[JointRow]

    @property
    def state(self) -> str:
        """The layout's: "as_built" if it adds nothing."""
        return list(self.outlines)[-1]


Contents = RunContents | ScreeningContents | AssessmentContents | DesignContents
