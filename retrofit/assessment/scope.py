"""How far a push's ratio is shown to be safe.

A push has one mode, one axis, a static twist and no cycles. Each of these bounds the factor on the
spectrum up to which it shows a pass. Their coefficients are tuned on time histories of irregular
buildings; see benchmarks/false_passes.py.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...materials.law import Floats
from ..description.assessment import BRITTLE_KINDS
from ..laws.spectra import corner_period
from .demand import reach
from .higher_modes import higher_modes
from .loaded import Loaded
from .push import Push
from .results import Bound, Case

HIGHER_MODES, SHORT_PERIOD, TWIST, BOTH_AXES = "higher modes", "short period", "twist", "both axes"
JOINT_FAILS = "beam-column joint fails"
MOST_DUCTILITY, SHORT_PERIOD_MARGIN = 3.0, 1.3
"""Under the corner period, N2 misses what pinched loops add beyond this ductility."""
REGULAR_TWIST, MOST_TWIST, PER_TWIST = 1.2, 2.5, 0.7
"""Of a frame's drift over that at the centre of mass: the range in which it counts, and by how
much it then divides the ratio."""
ACROSS_SHARE = 0.3
"""As in the standards' rule for combining two axes."""


def bounds_of_a_push(loaded: Loaded, case: Case, push: Push) -> Iterator[Bound]:
    """For a case that has a ratio."""
    if not case.ratio:
        return
    yield Bound(HIGHER_MODES, _with_higher_modes(loaded, case, push))
    if (spectrum := loaded.settings.spectrum) and loaded.settings.chosen_method == "N2":
        sdof = push.curve.displacement, push.curve.acceleration
        factor, period, ductility = reach("N2", spectrum, 0.0, *sdof)
        if (beyond := (period < corner_period(spectrum)) & (ductility > MOST_DUCTILITY)).any():
            within = np.nanmax(factor[: beyond.argmax()], initial=0.0)
            yield Bound(SHORT_PERIOD, max(float(within), case.ratio / SHORT_PERIOD_MARGIN))
    if loaded.run.meshed.floors and (storey := case.limit.storey):
        curve, in_storey = push.curve, [gauge.storey == storey for gauge in loaded.drifts.each]
        frame, centre = curve.limit_drifts[-1, in_storey].max(), curve.drifts[-1, storey - 1]
        twist = min(frame / max(centre, 1e-12), MOST_TWIST)
        if twist > REGULAR_TWIST:
            yield Bound(TWIST, float(case.ratio / (1 + PER_TWIST * (twist - REGULAR_TWIST))))


def bound_by_both_axes(loaded: Loaded, case: Case, cases: Sequence[Case]) -> Iterator[Bound]:
    """Shaking across weakens columns as far as they drift, and their joints by its axial force.

    That matters where the limit is brittle, or columns alone carry its storey.
    """
    axis, (kind, storey) = case.direction[1], (case.limit.kind, case.limit.storey)
    others = [one for one in cases if one.direction[1] != axis and one.ratio]
    if not (others and storey and case.ratio):
        return
    if kind == JOINT_FAILS:
        share = case.ratio / min(one.ratio or 0.0 for one in others)
    elif kind in BRITTLE_KINDS or not _has_wall_or_brace(loaded, axis, storey):
        across = max(_drift_at(one, storey, case.ratio) for one in others)
        share = across / max(_drift_at(case, storey, case.ratio), 1e-12)
    else:
        return
    yield Bound(BOTH_AXES, case.ratio / (1 + ACROSS_SHARE * min(share, 1.0)))


def _has_wall_or_brace(loaded: Loaded, axis: str, storey: int) -> bool:
    along = (grid for grid in loaded.run.meshed.grids if grid.plane.across == (axis == "y"))
    return any(level == storey for grid in along for _, level in grid.fillings)


def _drift_at(case: Case, storey: int, factor: float) -> float:
    """At a factor on the spectrum, or else at the limit."""
    return float(np.interp(factor, _reached(case), np.abs(case.curve[f"drift_{storey}"])))


def _reached(case: Case) -> Floats:
    """The largest factor up to each point of the curve."""
    return np.fmax.accumulate(case.curve["factor"])


def _with_higher_modes(loaded: Loaded, case: Case, push: Push) -> float:
    """The factor at which a limit is first reached, once the other modes are added.

    A utilisation grows as the root of its storey's shear, since yielding caps some of them.
    """
    axis, curve, factor = case.direction[1], push.curve, _reached(case)
    others = higher_modes(loaded, axis, push.elastic_shape)
    drifts = np.hypot(curve.limit_drifts, np.outer(factor, others.drifts)) / loaded.drift_limit
    pushed = np.outer(curve.base_shear, loaded.above_each_cut(push.pattern, axis))
    gains = np.hypot(1, np.outer(factor, others.shears) / np.maximum(np.abs(pushed), 1.0))
    under_gravity, utilisation = curve.utilisation[0], curve.utilisation - curve.utilisation[0]
    for k, limit in enumerate(loaded.brittle.limits):
        # A beam-column joint lies between two storeys.
        top = limit.storey and limit.storey + (limit.kind == JOINT_FAILS)
        utilisation[:, k] *= gains[:, (limit.storey or 1) - 1 : top].max(axis=1) ** 0.5
    usage = np.hstack([drifts, under_gravity + utilisation]).max(axis=1)
    return float(np.interp(1.0, np.maximum.accumulate(usage), factor))
