"""Each storey's seismic index Is: the second level's, or else an estimate from the pushovers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..elements.remarks import Remark
from ..screening.results import ScreenedStorey
from ..standards.screening_ductility import ductility_index
from ..standards.screening_index import LEAST_STRENGTH_INDEX, is_safe, storey_factor
from .building import BuildingUnderGravity
from .results import UNSOLVED, CapacityCurve, Limit, StoreyIndex

ESTIMATE_CAVEAT = Remark(
    "Where a member has no hand formula, its storey's Is is estimated from the pushovers, and is "
    "not the second level's."
)


def storey_indices(
    building: BuildingUnderGravity, direction: str, pushovers: Sequence[tuple[CapacityCurve, Limit]]
) -> list[StoreyIndex]:
    """Along a direction, from the lowest."""
    screened = {storey.storey: storey for storey in building.screening.along(direction[1])}
    return [
        _screened(own)
        if (own := screened.get(storey)) and not own.without_formula
        else _estimated(building, direction[1], storey, pushovers)
        for storey in range(1, len(building.weights) + 1)
    ]


def _screened(own: ScreenedStorey) -> StoreyIndex:
    point = own.ultimate
    terms = point.C, point.F, own.E0, point.drift, own.CT_SD
    return StoreyIndex(
        own.storey, own.Is, *terms, own.passes, own.weight_kN, lacking_kN=own.lacking_kN
    )


def _estimated(
    building: BuildingUnderGravity,
    axis: str,
    storey: int,
    pushovers: Sequence[tuple[CapacityCurve, Limit]],
) -> StoreyIndex:
    """A storey that ended no pushover has not shown its strength."""
    each = [_read_off(building, axis, storey, curve, limit) for curve, limit in pushovers]
    shown = [index for index in each if not index.lower_bound]
    index = (
        min(shown, key=lambda index: index.merit)
        if shown
        else max(each, key=lambda index: index.merit)
    )
    is_open = any(limit.kind == UNSOLVED for _, limit in pushovers)
    return replace(index, passes=None) if is_open or not (shown or index.passes) else index


def _read_off(
    building: BuildingUnderGravity, axis: str, storey: int, curve: CapacityCurve, limit: Limit
) -> StoreyIndex:
    """The largest Is among the points that have the least strength, or else among all."""
    settings, count, weight = building.settings, len(building.weights), building.weights[storey - 1]
    computed = (own.SD for own in building.screening.along(axis) if own.storey == storey)
    irregularity = settings.given_index("SD", axis, storey) or next(computed, 1.0)
    drifts, coefficients = curve.drifts[:, storey - 1], curve.shears[:, storey - 1] / weight
    strengths, indices = storey_factor(storey, count) * coefficients, ductility_index(drifts)
    enough = strengths * irregularity >= LEAST_STRENGTH_INDEX * settings.demand_index
    best = int(np.argmax(strengths * indices * (enough if enough.any() else 1)))
    basic, strength = float(strengths[best] * indices[best]), float(strengths[best] * irregularity)
    index = basic * irregularity * (settings.given_index("T", axis, storey) or 1.0)
    fell_at_once = limit.kind == "collapse" and len(drifts) == 1
    return StoreyIndex(
        storey,
        index,
        C=float(coefficients[best]),
        F=float(indices[best]),
        E0=basic,
        drift=float(drifts[best]),
        CT_SD=strength,
        passes=is_safe(index, strength, settings.demand_index),
        weight_kN=float(weight) / 1e3,
        lower_bound=not (fell_at_once or limit.storey == storey),
        estimated=True,
    )
