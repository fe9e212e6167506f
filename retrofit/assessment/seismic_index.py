"""The seismic index Is, estimated from a storey's computed curve.

Its formulas are recalled. The standard builds the curve from hand strengths instead.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...standards.screening import (
    BASIC_DEMAND_INDEX,
    LEAST_STRENGTH_INDEX,
    ductility_index,
    storey_factor,
)
from .building import BuildingUnderGravity
from .pushovers.pushover import Pushover
from .results import UNSOLVED, CapacityCurve, Limit, StoreyIndex


def storey_indices(
    building: BuildingUnderGravity, direction: str, pushovers: Sequence[tuple[CapacityCurve, Limit]]
) -> list[StoreyIndex]:
    """From the pushovers along a direction. A storey that ended none has not shown its strength.

    If only that leaves the verdict open, it is loaded by itself until it passes or fails.
    """
    found = []
    for storey in range(1, len(building.weights) + 1):
        each = [_index(building, storey, curve, limit) for curve, limit in pushovers]
        shown = [index for index in each if not index.lower_bound]
        found.append(min(shown, key=_merit) if shown else max(each, key=_merit))
    if any(limit.kind == UNSOLVED for _, limit in pushovers):
        return [replace(index, passes=None) for index in found]
    if building.settings.index_counts and all(index.passes or index.lower_bound for index in found):
        found = [index if index.passes else _alone(building, direction, index) for index in found]
    return [
        replace(index, passes=index.passes or None) if index.lower_bound else index
        for index in found
    ]


def least_index(storeys: Iterable[StoreyIndex]) -> StoreyIndex | None:
    """The storey that governs: one that fails, before one that is only not shown to pass."""
    return min(storeys, key=lambda index: (index.passes is not False, *_merit(index)), default=None)


def _merit(index: StoreyIndex) -> tuple[bool, float]:
    return bool(index.passes), index.Is


def _index(
    building: BuildingUnderGravity, storey: int, curve: CapacityCurve, limit: Limit | None
) -> StoreyIndex:
    """The largest Is among the points that have the least strength, or else among all."""
    settings, count, weight = building.settings, len(building.weights), building.weights[storey - 1]
    drifts, coefficients = curve.drifts[:, storey - 1], curve.shears[:, storey - 1] / weight
    strengths, indices = storey_factor(storey, count) * coefficients, ductility_index(drifts)
    enough = strengths * settings.SD >= LEAST_STRENGTH_INDEX * settings.demand_index
    best = int(np.argmax(strengths * indices * (enough if enough.any() else 1)))
    index = float(strengths[best] * indices[best] * settings.SD * settings.T)
    fell_at_once = limit and limit.kind == "collapse" and len(drifts) == 1
    return StoreyIndex(
        storey,
        index,
        C=float(coefficients[best]),
        F=float(indices[best]),
        E0=float(strengths[best] * indices[best]),
        drift=float(drifts[best]),
        CT_SD=float(strengths[best] * settings.SD),
        passes=bool(enough[best] and index >= BASIC_DEMAND_INDEX * settings.demand_index),
        weight_kN=float(weight) / 1e3,
        lower_bound=not (fell_at_once or (limit and limit.storey == storey)),
    )


def _alone(building: BuildingUnderGravity, direction: str, known: StoreyIndex) -> StoreyIndex:
    storey, meshed = known.storey, building.run.meshed
    sways = (meshed.floor_sway(n, direction[1]) if n else {} for n in (storey, storey - 1))
    pair = np.subtract(*map(meshed.vector, sways))
    pushover = Pushover(
        building, direction, pair, (pair, float(building.run.storeys.heights[storey - 1]))
    )
    limit = pushover.go(lambda curve: bool(_index(building, storey, curve, None).passes))
    alone = replace(_index(building, storey, pushover.curve, limit), loaded_alone=True)
    return replace(max(alone, known, key=_merit), lower_bound=not limit or limit.kind == UNSOLVED)
