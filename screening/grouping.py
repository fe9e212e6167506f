"""E0 by both formulas, at each F that may be a storey's last."""

from collections.abc import Sequence

import numpy as np

from ..materials.law import Floats
from ..standards.screening_ductility import (
    EXTREMELY_BRITTLE_F,
    drift_at_index,
    effective_strength_factor,
)
from .results import MemberGroup, ScreenedMember, UltimatePoint


def ultimate_points(
    members: Sequence[ScreenedMember], weight_kN: float, factor: float, last: float
) -> list[UltimatePoint]:
    """By rising F. ``factor`` is φ, and ``last`` the largest F that is allowed."""
    fails_at = np.array([member.F for member in members])
    indices = np.unique([*fails_at, min(last, fails_at.max())])
    drifts = np.array([drift_at_index(index) for index in indices])
    factors = effective_strength_factor(
        drifts[:, None], [member.yield_drift for member in members], [*map(_gain, members)]
    )
    # One that fails before it yields, as at a short lap, has its α even at its own F.
    factors = np.where(fails_at == EXTREMELY_BRITTLE_F, 1.0, factors)
    factors = np.where(fails_at >= indices[:, None], factors, 0.0)
    shares = factors * [member.strength_kN / weight_kN for member in members]
    # Of the members from F number i up to, but without, number j; and at F number i.
    between = shares @ (fails_at[:, None] < indices)
    totals = shares.sum(axis=1)
    points = []
    for k, index in enumerate(indices.tolist()):
        strength = float(totals[k])
        groups = _best_groups(indices, between, k, strength)
        ductile = (
            float(np.hypot.reduce([group.C * group.F for group in groups])) if groups else None
        )
        points.append(
            UltimatePoint(
                F=index,
                drift=float(drifts[k]),
                C=strength,
                E0_strength=factor * strength * index,
                E0_ductility=ductile and factor * ductile,
                groups=groups,
                allowed=index <= last,
            )
        )
    return points


def _gain(member: ScreenedMember) -> float:
    """Qmu/Qsu, by which an RC member that fails in shear is sooner at its strength."""
    fails_in_shear = member.failure_class == "shear" and member.kind != "brace"
    return max(member.Qmu_kN / member.Qsu_kN, 1.0) if fails_in_shear and member.Qsu_kN else 1.0


def _best_groups(indices: Floats, between: Floats, last: int, strength: float) -> list[MemberGroup]:
    """Two or three that end with F number ``last``, without the extremely brittle members."""
    first = int(np.searchsorted(indices, 1.0 - 1e-9))
    if last <= first:
        return []
    earlier = slice(first, last)
    squares = (indices[earlier, None] * between[earlier, first : last + 1]) ** 2
    # Where both bounds are one, the first group is empty.
    sums = np.triu(squares[:, :-1] + squares[:, -1])
    low, middle = (first + int(k) for k in np.unravel_index(sums.argmax(), sums.shape))
    bounds = [(low, middle)] * (low < middle) + [(middle, last)]
    groups = [MemberGroup(float(indices[i]), float(between[i, j])) for i, j in bounds]
    return [*groups, MemberGroup(float(indices[last]), strength)]
