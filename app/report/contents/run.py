"""What a run's report is made from."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from numpy.typing import NDArray

from ....building.outline import BuildingOutline
from ....capacities.terms import Strength
from ....simulation.results.peak_shears import PeakShear
from ....simulation.results.summary import EventRecord, Regularity, Summary
from ...drawings.mesh import MeshLabel

Arrays = dict[str, NDArray[Any]]


class ModelPicture(NamedTuple):
    """What a drawing of the model shows beyond the building's outline."""

    cells: Arrays
    """The mesh of each frame that has something given node by node."""
    labels: list[MeshLabel]
    floor_weights_kN: list[float]


class FormulaCheck(NamedTuple):
    """A part's strength by hand, beside the most that it carried."""

    design: Strength
    mean_kN: float
    carried: PeakShear | None


@dataclass(frozen=True, kw_only=True)
class RunContents:
    verb: ClassVar[str] = "run"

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
