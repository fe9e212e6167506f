"""How far a pushover's ratio can be trusted without time histories.

A pushover has one mode, one axis, a static twist and no cycles, so its ratio can be too high.
"""

from collections.abc import Iterator

import numpy as np

from ...description.parsing.quantities import target_in_mm
from ..building import BuildingUnderGravity
from ..results import Bound, CapacityCurve, Case

PUSHOVER_ERROR = "pushover's error"
LARGE_DRIFT = "large drift"


def bounds_on(building: BuildingUnderGravity, case: Case, curve: CapacityCurve) -> Iterator[Bound]:
    """The factors on the spectrum up to which a pushover shows a pass by itself."""
    settings = building.settings
    if not (case.ratio and settings.demand_method):
        return
    trusted_ratio = settings.demand_method.trusted_ratio
    yield Bound(PUSHOVER_ERROR, case.ratio / trusted_ratio)

    # The trusted ratio was found within the usual drift, and says nothing of what lies beyond.
    usual = target_in_mm(settings.usual_drift, 1.0)
    if building.drift_limit > usual and case.limit_storey_drift > usual:
        factors = np.fmax.accumulate(case.curve["factor"])
        at_the_usual = np.interp(usual, np.maximum.accumulate(curve.worst_drift), factors)
        yield Bound(LARGE_DRIFT, float(at_the_usual) / trusted_ratio)
