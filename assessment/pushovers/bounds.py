"""How far a pushover's ratio is shown to be safe.

A pushover has one mode, one axis, a static twist and no cycles. Each thing that it leaves out
bounds the factor on the spectrum up to which it shows a pass. The coefficients are tuned on time
histories of irregular buildings; see benchmarks/false_passes.py.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...description.assessment import BRITTLE_KINDS
from ...description.parsing.quantities import target_in_mm
from ...laws.spectra import corner_period
from ...materials.failures import EventKind
from ...materials.law import Floats
from ...standards.eurocode8 import ACROSS_SHARE
from ..building import BuildingUnderGravity
from ..results import BeamColumnJointDemands, Bound, CapacityCurve, Case
from .demand import performance_points
from .higher_modes import higher_modes
from .pushover import Pushover
from .weak_storeys import weak_storey_strengths

HIGHER_MODES, UPPER_STOREY, SHORT_PERIOD = "higher modes", "weak upper storey", "short period"
TWIST, BOTH_AXES, LARGE_DRIFT = "twist", "both axes", "large drift"
WEAK_STOREY_USE, WEAK_STOREY_MARGIN = 0.65, 1.6
"""Of a weak storey: the share of its strength from which it may yield by itself, and what the
ratio is then divided by."""
MOST_DUCTILITY, SHORT_PERIOD_MARGIN = 3.0, 1.3
"""Under the corner period, N2 misses what pinched loops add beyond this ductility."""
REGULAR_TWIST, MOST_TWIST, PER_TWIST = 1.2, 2.5, 0.7
"""Of a frame's drift over that at the centre of mass: the range in which it counts, and by how
much it then divides the ratio."""
JOINT_FAILS = EventKind.BEAM_COLUMN_JOINT_FAILS


def with_its_bounds(building: BuildingUnderGravity, case: Case, pushover: Pushover) -> Case:
    """All but those of both axes, which take the other pushovers too."""
    if not (ratio := case.ratio):
        return case
    combined = _with_other_modes(building, case, pushover)
    bounds = [
        *_by_other_modes(building, case, pushover, combined, ratio),
        *_by_short_period(building, case, ratio),
        *_by_twist(building, case, pushover.curve, ratio),
        *_by_large_drift(building, case, pushover.curve),
    ]
    joints = BeamColumnJointDemands(combined.utilisation, combined.column_pressures)
    return replace(case, bounds=bounds, beam_column_joints=joints)


def bound_by_both_axes(
    building: BuildingUnderGravity, case: Case, cases: Sequence[Case]
) -> Iterator[Bound]:
    """In plan, what the shaking across takes from the columns and their beam-column joints."""
    across = [other for other in cases if other.direction[1] != case.direction[1] and other.ratio]
    if case.ratio and across:
        ratios = [
            *_weakened_columns(building, case, across, case.ratio),
            *(_weakened_joints(building, case, other) for other in across),
        ]
        if min(ratios) < case.ratio:
            yield Bound(BOTH_AXES, min(ratios))


def _weakened_columns(
    building: BuildingUnderGravity, case: Case, across: Sequence[Case], ratio: float
) -> Iterator[float]:
    """Where the limit is brittle, or columns alone carry its storey."""
    axis, kind, storey = case.direction[1], case.limit.kind, case.limit.storey
    if not storey:
        return
    if kind == JOINT_FAILS:
        share = ratio / min(other.ratio or 0.0 for other in across)
    elif kind in BRITTLE_KINDS or not _has_wall_or_brace(building, axis, storey):
        drift = max(_drift_at(other, storey, ratio) for other in across)
        share = drift / max(_drift_at(case, storey, ratio), 1e-12)
    else:
        return
    yield ratio / (1 + ACROSS_SHARE * min(share, 1.0))


def _weakened_joints(building: BuildingUnderGravity, case: Case, across: Case) -> float:
    """The factor at which a beam-column joint fails, with the axial force from ``across`` added.

    It is added whole: yielding holds both the joint's shear and that force near their peaks.
    """
    assert case.beam_column_joints
    assert across.beam_column_joints
    (utilisation, own), others = case.beam_column_joints, across.beam_column_joints.pressures
    added = [
        np.interp(_reached(case), _reached(across), pressure - pressure[0]) for pressure in others.T
    ]
    strengths = building.brittle.beam_column_joint_strengths
    weakened = utilisation * strengths(own) / strengths(own + np.reshape(added, own.T.shape).T)
    return _factor_at(case, np.nanmax(weakened, axis=1, initial=0.0), 1.0)


def _with_other_modes(
    building: BuildingUnderGravity, case: Case, pushover: Pushover
) -> CapacityCurve:
    """A pushover's drifts, utilisations and shears at the cuts, once the other modes are added.

    A utilisation grows as the root of its storey's shear, since yielding caps some of them.
    """
    axis, curve, factor = case.direction[1], pushover.curve, _reached(case)
    others = higher_modes(building, axis, pushover.elastic_shape)
    drifts = np.hypot(curve.limit_drifts, np.outer(factor, others.drifts))
    pushed = np.abs(np.outer(curve.base_shear, building.above_each_cut(pushover.pattern, axis)))
    shears = np.hypot(pushed, np.outer(factor, others.shears))
    gains = np.maximum(shears / np.maximum(pushed, 1.0), 1.0)
    under_gravity, added = curve.utilisation[0], curve.utilisation - curve.utilisation[0]
    for k, limit in enumerate(building.brittle.limits):
        top = limit.storey and limit.storey + (limit.kind == JOINT_FAILS)  # it joins two storeys
        added[:, k] *= gains[:, (limit.storey or 1) - 1 : top].max(axis=1) ** 0.5
    return curve._replace(limit_drifts=drifts, utilisation=under_gravity + added, shears=shears)


def _by_other_modes(
    building: BuildingUnderGravity,
    case: Case,
    pushover: Pushover,
    combined: CapacityCurve,
    ratio: float,
) -> Iterator[Bound]:
    """Where the ``combined`` curve first reaches a limit, or a weak storey nears its strength."""
    usage = np.hstack([combined.limit_drifts / building.drift_limit, combined.utilisation])
    yield Bound(HIGHER_MODES, _factor_at(case, usage.max(axis=1), 1.0))

    strengths = weak_storey_strengths(building, case.direction[1], pushover.elastic_shape)
    if (use := (combined.shears / strengths).max(axis=1)).max() > WEAK_STOREY_USE:
        within = _factor_at(case, use, WEAK_STOREY_USE)
        yield Bound(UPPER_STOREY, max(within, ratio / WEAK_STOREY_MARGIN))


def _by_large_drift(
    building: BuildingUnderGravity, case: Case, curve: CapacityCurve
) -> Iterator[Bound]:
    usual = target_in_mm(building.settings.usual_drift, 1.0)
    if building.drift_limit > usual and case.limit_storey_drift > usual:
        yield Bound(LARGE_DRIFT, _factor_at(case, curve.worst_drift, usual))


def _by_short_period(building: BuildingUnderGravity, case: Case, ratio: float) -> Iterator[Bound]:
    if (spectrum := building.settings.spectrum) and building.settings.chosen_method == "N2":
        sdof = case.curve["Sd_mm"], 10 * case.curve["Sa_gal"]
        factor, period, ductility = performance_points("N2", spectrum, 0.0, *sdof)
        if (beyond := (period < corner_period(spectrum)) & (ductility > MOST_DUCTILITY)).any():
            within = np.nanmax(factor[: beyond.argmax()], initial=0.0)
            yield Bound(SHORT_PERIOD, max(float(within), ratio / SHORT_PERIOD_MARGIN))


def _by_twist(
    building: BuildingUnderGravity, case: Case, curve: CapacityCurve, ratio: float
) -> Iterator[Bound]:
    if building.run.meshed.floors and (storey := case.limit.storey):
        in_storey = [gauge.storey == storey for gauge in building.drifts.each]
        frame, centre = curve.limit_drifts[-1, in_storey].max(), curve.drifts[-1, storey - 1]
        if (twist := min(frame / max(centre, 1e-12), MOST_TWIST)) > REGULAR_TWIST:
            yield Bound(TWIST, float(ratio / (1 + PER_TWIST * (twist - REGULAR_TWIST))))


def _has_wall_or_brace(building: BuildingUnderGravity, axis: str, storey: int) -> bool:
    along = (grid for grid in building.run.meshed.grids if grid.plane.across == (axis == "y"))
    kinds = {own.kind for grid in along for own in grid.bracing_in(storey)}
    return bool(kinds - {"masonry", "wing wall"})


def _reached(case: Case) -> Floats:
    """The largest factor up to each point of the curve."""
    return np.fmax.accumulate(case.curve["factor"])


def _factor_at(case: Case, values: Floats, bound: float) -> float:
    """Where some values along the curve first reach a bound; or else the ratio."""
    return float(np.interp(bound, np.maximum.accumulate(values), _reached(case)))


def _drift_at(case: Case, storey: int, factor: float) -> float:
    """At a factor on the spectrum, or else at the limit."""
    return float(np.interp(factor, _reached(case), np.abs(case.curve[f"drift_{storey}"])))
