"""The seismic index Is, estimated from a storey's computed curve.

Its formulas are recalled. The standard builds the curve from hand strengths instead.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...materials.law import Floats
from .loaded import Loaded
from .push import Push
from .results import UNSOLVED, CapacityCurve, Limit, StoreyIndex

BASIC_DEMAND, LEAST_STRENGTH = 0.6, 0.3
_DRIFTS, _INDICES, _MOST_F = (1 / 500, 1 / 250, 1 / 150), (0.8, 1.0, 1.27), 3.2


def ductility_index(drift: ArrayLike) -> Floats:
    """F"""
    drifts = np.asarray(drift, float)
    ductility = np.clip(drifts / _DRIFTS[-1], 1, 21)
    beyond = np.minimum(np.sqrt(2 * ductility - 1) / (0.75 * (1 + 0.05 * ductility)), _MOST_F)
    return np.where(ductility > 1, beyond, np.interp(drifts, _DRIFTS, _INDICES))


def storey_indices(
    loaded: Loaded, direction: str, pushes: Sequence[tuple[CapacityCurve, Limit]]
) -> list[StoreyIndex]:
    """From the pushes along a direction. A storey that ended none has not shown its strength.

    If only that leaves the verdict open, it is loaded by itself until it passes or fails.
    """
    found = []
    for storey in range(1, len(loaded.weights) + 1):
        each = [_index(loaded, storey, curve, limit) for curve, limit in pushes]
        shown = [one for one in each if not one.lower_bound]
        found.append(min(shown, key=_merit) if shown else max(each, key=_merit))
    if any(limit.kind == UNSOLVED for _, limit in pushes):
        return [replace(one, passes=None) for one in found]
    if loaded.settings.index_counts and all(one.passes or one.lower_bound for one in found):
        found = [one if one.passes else _alone(loaded, direction, one) for one in found]
    return [replace(one, passes=one.passes or None) if one.lower_bound else one for one in found]


def least_index(storeys: Iterable[StoreyIndex]) -> StoreyIndex | None:
    """The storey that governs: one that fails, before one that is only not shown to pass."""
    return min(storeys, key=lambda one: (one.passes is not False, *_merit(one)), default=None)


def _merit(index: StoreyIndex) -> tuple[bool, float]:
    return bool(index.passes), index.Is


def _index(loaded: Loaded, storey: int, curve: CapacityCurve, limit: Limit | None) -> StoreyIndex:
    """The largest Is among the points that have the least strength, or else among all."""
    settings, count, weight = loaded.settings, len(loaded.weights), loaded.weights[storey - 1]
    drifts, coefficients = curve.drifts[:, storey - 1], curve.shears[:, storey - 1] / weight
    strengths, indices = (count + 1) / (count + storey) * coefficients, ductility_index(drifts)
    enough = strengths * settings.SD >= LEAST_STRENGTH * settings.demand_index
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
        passes=bool(enough[best] and index >= BASIC_DEMAND * settings.demand_index),
        weight_kN=float(weight) / 1e3,
        lower_bound=not (fell_at_once or (limit and limit.storey == storey)),
    )


def _alone(loaded: Loaded, direction: str, known: StoreyIndex) -> StoreyIndex:
    storey, meshed = known.storey, loaded.run.meshed
    sways = (meshed.floor_sway(n, direction[1]) if n else {} for n in (storey, storey - 1))
    pair = np.subtract(*map(meshed.vector, sways))
    push = Push(loaded, direction, pair, (pair, float(loaded.run.storeys.heights[storey - 1])))
    limit = push.go(lambda curve: bool(_index(loaded, storey, curve, None).passes))
    alone = replace(_index(loaded, storey, push.curve, limit), loaded_alone=True)
    return replace(max(alone, known, key=_merit), lower_bound=not limit or limit.kind == UNSOLVED)
