"""How far a pushover's ratio is shown to be safe.

A pushover has one mode, one axis, a static twist and no cycles. Each thing that it leaves out
bounds the factor on the spectrum up to which it shows a pass. The coefficients are tuned on time
histories of irregular buildings; see benchmarks/false_passes.py.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...description.parsing.quantities import target_in_mm
from ...materials.failures import BRITTLE_KINDS, EventKind
from ...materials.law import Floats
from ...standards.eurocode8 import ACROSS_SHARE
from ..brittle import JointStates
from ..building import BuildingUnderGravity
from ..results import BeamColumnJointDemands, Bound, CapacityCurve, Case, Limit
from .higher_modes import higher_modes
from .pushover import Pushover
from .weak_storeys import weak_storey_strengths
from .weakened_joints import added_utilisation

HIGHER_MODES = "higher modes"
UPPER_STOREY = "weak upper storey"
SHORT_PERIOD = "short period"
TWIST = "twist"
BOTH_AXES = "both axes"
LARGE_DRIFT = "large drift"

WEAK_STOREY_USE = 0.65
"""The share of its strength from which a weak storey may yield by itself."""
WEAK_STOREY_DIVISOR = 1.6
"""The most that this divides the ratio by."""
MOST_DUCTILITY = 3.0
"""Under the corner period, N2 misses what pinched loops add beyond this ductility."""
SHORT_PERIOD_DIVISOR = 1.3
"""The most that this divides the ratio by."""
REGULAR_TWIST, MOST_TWIST = 1.2, 2.5
"""The range in which a frame's drift over that at the centre of mass counts."""
PER_TWIST = 0.7
"""What each unit of that adds to the divisor of the ratio."""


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
    joints = BeamColumnJointDemands(utilisation=combined.utilisation, states=combined.joint_states)
    return replace(case, bounds=bounds, beam_column_joints=joints)


def bound_by_both_axes(
    building: BuildingUnderGravity, case: Case, cases: Sequence[Case]
) -> Iterator[Bound]:
    """In plan, what the shaking across takes from the columns and their beam-column joints."""
    across = [other for other in cases if other.axis != case.axis and other.ratio]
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
    kind = case.limit.kind
    storey = case.limit.storey
    if not storey:
        return
    if kind == EventKind.BEAM_COLUMN_JOINT_FAILS:
        share = ratio / min(other.ratio or 0.0 for other in across)
    elif kind in BRITTLE_KINDS or not _has_wall_or_brace(building, case.axis, storey):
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
    joints = JointStates(*case.beam_column_joints.states.swapaxes(0, 1))
    joints_across = JointStates(*across.beam_column_joints.states.swapaxes(0, 1))
    added_by_joint = [
        np.interp(_reached(case), _reached(across), pressure - pressure[0])
        for pressure in joints_across.pressure.T
    ]
    shape = joints.pressure.T.shape
    added_pressures = np.reshape(added_by_joint, shape).T
    drifts = np.reshape([_drift_round(case, limit) for limit in building.brittle.limits], shape).T
    added = added_utilisation(building.brittle, joints, added_pressures, drifts)
    weakened = case.beam_column_joints.utilisation + added
    return _factor_at(case, np.nanmax(weakened, axis=1, initial=0.0), 1.0)


def _drift_round(case: Case, joint: Limit) -> Floats:
    """The mean of the storeys under and over a beam-column joint."""
    below = joint.storey or 1
    columns = (f"drift_{storey}" for storey in (below, below + 1))
    return np.mean([np.abs(case.curve[name]) for name in columns if name in case.curve], axis=0)


def _with_other_modes(
    building: BuildingUnderGravity, case: Case, pushover: Pushover
) -> CapacityCurve:
    """A pushover's drifts, utilisations and shears at the cuts, once the other modes are added.

    A utilisation grows as the root of its storey's shear, since yielding caps some of them.
    """
    curve = pushover.curve
    factor = _reached(case)
    others = higher_modes(building, case.axis, pushover.elastic_shape)
    drifts = np.hypot(curve.limit_drifts, np.outer(factor, others.drifts))
    shares_of_base_shear = building.above_each_cut(pushover.pattern, case.axis)
    pushed_shears = np.abs(np.outer(curve.base_shear, shares_of_base_shear))
    shears = np.hypot(pushed_shears, np.outer(factor, others.shears))
    gains = np.maximum(shears / np.maximum(pushed_shears, 1.0), 1.0)
    under_gravity = curve.utilisation[0]
    added = curve.utilisation - under_gravity
    for number, limit in enumerate(building.brittle.limits):
        added[:, number] *= gains[:, _cuts_that_load(limit)].max(axis=1) ** 0.5
    return curve._replace(limit_drifts=drifts, utilisation=under_gravity + added, shears=shears)


def _cuts_that_load(limit: Limit) -> slice:
    """Its storey's; for a beam-column joint, the one above too; and with no storey, all."""
    if not limit.storey:
        return slice(None)
    count = 2 if limit.kind == EventKind.BEAM_COLUMN_JOINT_FAILS else 1
    return slice(limit.storey - 1, limit.storey - 1 + count)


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

    strengths = weak_storey_strengths(building, case.axis, pushover.elastic_shape)
    use = (combined.shears / strengths).max(axis=1)
    if use.max() > WEAK_STOREY_USE:
        within = _factor_at(case, use, WEAK_STOREY_USE)
        yield Bound(UPPER_STOREY, max(within, ratio / WEAK_STOREY_DIVISOR))


def _by_large_drift(
    building: BuildingUnderGravity, case: Case, curve: CapacityCurve
) -> Iterator[Bound]:
    usual = target_in_mm(building.settings.usual_drift, 1.0)
    if building.drift_limit > usual and case.limit_storey_drift > usual:
        yield Bound(LARGE_DRIFT, _factor_at(case, curve.worst_drift, usual))


def _by_short_period(building: BuildingUnderGravity, case: Case, ratio: float) -> Iterator[Bound]:
    spectrum = building.settings.spectrum
    method = building.settings.demand_method
    if not (spectrum and method and method.uses_corner_period):
        return
    points = method.performance_points(
        spectrum, displacement=case.curve["Sd_mm"], force=10 * case.curve["Sa_gal"], gamma=0.0
    )
    beyond = (points.period < spectrum.corner_period) & (points.ductility > MOST_DUCTILITY)
    if beyond.any():
        within = np.nanmax(points.factor[: beyond.argmax()], initial=0.0)
        yield Bound(SHORT_PERIOD, max(float(within), ratio / SHORT_PERIOD_DIVISOR))


def _by_twist(
    building: BuildingUnderGravity, case: Case, curve: CapacityCurve, ratio: float
) -> Iterator[Bound]:
    storey = case.limit.storey
    if not (building.run.meshed.floors and storey):
        return
    in_storey = [gauge.storey == storey for gauge in building.drifts.gauges]
    at_worst_frame = curve.limit_drifts[-1, in_storey].max()
    at_centre = curve.drifts[-1, storey - 1]
    twist = min(at_worst_frame / max(at_centre, 1e-12), MOST_TWIST)
    if twist > REGULAR_TWIST:
        yield Bound(TWIST, float(ratio / (1 + PER_TWIST * (twist - REGULAR_TWIST))))


def _has_wall_or_brace(building: BuildingUnderGravity, axis: str, storey: int) -> bool:
    frames = (f for f in building.run.meshed.building.frames if f.direction.axis == axis)
    return any(part.is_wall_or_brace for frame in frames for part in frame.in_the_bays_of(storey))


def _reached(case: Case) -> Floats:
    """The largest factor up to each point of the curve."""
    return np.fmax.accumulate(case.curve["factor"])


def _factor_at(case: Case, values: Floats, bound: float) -> float:
    """Where some values along the curve first reach a bound; or else the ratio."""
    return float(np.interp(bound, np.maximum.accumulate(values), _reached(case)))


def _drift_at(case: Case, storey: int, factor: float) -> float:
    """At a factor on the spectrum, or else at the limit."""
    return float(np.interp(factor, _reached(case), np.abs(case.curve[f"drift_{storey}"])))
