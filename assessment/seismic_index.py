"""Each storey's seismic index Is: the second level's, or else an estimate from the pushovers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..elements.remarks import Remark
from ..screening.margins import best_margin
from ..screening.results import ScreenedStorey
from ..standards.screening_ductility import ductility_index
from ..standards.screening_index import LEAST_STRENGTH_INDEX, is_safe, storey_factor
from .building import BuildingUnderGravity
from .results import CapacityCurve, Limit, LimitKind, StoreyIndex

ESTIMATE_CAVEAT = Remark(
    "Where a member has no hand formula, its storey's Is is estimated from the pushovers, and is "
    "not the second level's."
)


def storey_indices(
    building: BuildingUnderGravity, axis: str, pushovers: Sequence[tuple[CapacityCurve, Limit]]
) -> list[StoreyIndex]:
    """Along an axis, from the lowest, with the curve and the limit of each pushover one way."""
    screened = {
        storey.storey: storey
        for storey in building.screening.along(axis)
        if not storey.without_formula
    }
    return [
        _screened(screened[storey])
        if storey in screened
        else _estimated(building, axis, storey, pushovers)
        for storey in range(1, len(building.weights) + 1)
    ]


def _screened(screened: ScreenedStorey) -> StoreyIndex:
    return StoreyIndex(
        storey=screened.storey,
        Is=screened.Is,
        C=screened.ultimate.C,
        F=screened.ultimate.F,
        E0=screened.E0,
        drift=screened.ultimate.drift,
        CT_SD=screened.CT_SD,
        passes=screened.passes,
        weight_kN=screened.weight_kN,
        lacking_kN=screened.lacking_kN,
        margin=screened.margin,
        margin_by=screened.margin_by,
    )


def _estimated(
    building: BuildingUnderGravity,
    axis: str,
    storey: int,
    pushovers: Sequence[tuple[CapacityCurve, Limit]],
) -> StoreyIndex:
    """A storey that ended no pushover has not shown its strength."""
    estimates = [_read_off(building, axis, storey, curve, limit) for curve, limit in pushovers]
    shown = [estimate for estimate in estimates if not estimate.lower_bound]
    if shown:
        index = min(shown, key=lambda estimate: estimate.merit)
    else:
        index = max(estimates, key=lambda estimate: estimate.merit)
    if shown:
        least = min(shown, key=lambda estimate: estimate.margin or 0.0)
        index = replace(index, margin=least.margin, margin_by=least.margin_by)
    is_unsolved = any(limit.kind == LimitKind.NOT_CONVERGED for _, limit in pushovers)
    is_too_low_a_bound = not shown and not index.passes
    return replace(index, passes=None) if is_unsolved or is_too_low_a_bound else index


def _read_off(
    building: BuildingUnderGravity, axis: str, storey: int, curve: CapacityCurve, limit: Limit
) -> StoreyIndex:
    """The largest Is among the points that have the least strength, or else among all."""
    settings = building.settings
    weight = building.weights[storey - 1]
    computed = (
        screened.SD for screened in building.screening.along(axis) if screened.storey == storey
    )
    irregularity = settings.given_index("SD", axis, storey) or next(computed, 1.0)
    ageing = settings.given_index("T", axis, storey) or 1.0

    drifts = curve.drifts[:, storey - 1]
    shear_coefficients = curve.shears[:, storey - 1] / weight
    strengths = storey_factor(storey, len(building.weights)) * shear_coefficients
    ductility_indices = ductility_index(drifts)
    basic_indices = strengths * ductility_indices
    is_strong_enough = strengths * irregularity >= LEAST_STRENGTH_INDEX * settings.demand_index
    eligible = basic_indices * is_strong_enough if is_strong_enough.any() else basic_indices
    best = int(np.argmax(eligible))

    index = float(basic_indices[best]) * irregularity * ageing
    strength_index = float(strengths[best] * irregularity)
    indices, strength_indices = basic_indices * irregularity * ageing, strengths * irregularity
    points = zip(indices.tolist(), strength_indices.tolist(), strict=True)
    margin = best_margin(points, settings.demand_index)
    fell_at_once = limit.kind == LimitKind.COLLAPSE and len(drifts) == 1
    return StoreyIndex(
        storey=storey,
        Is=index,
        C=float(shear_coefficients[best]),
        F=float(ductility_indices[best]),
        E0=float(basic_indices[best]),
        drift=float(drifts[best]),
        CT_SD=strength_index,
        passes=is_safe(index, strength_index, settings.demand_index),
        weight_kN=float(weight) / 1e3,
        lower_bound=not (fell_at_once or limit.storey == storey),
        estimated=True,
        margin=margin.factor,
        margin_by=margin.term,
    )
