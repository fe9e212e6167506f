"""One case of an assessment: a state of the building, pushed one way and judged."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...building.directions import Direction
from ...description.model import Model
from ...elements.places import Place
from ...fem.events import Event
from ...materials.failures import BRITTLE_KINDS, Severity, severity, worst_first
from ...materials.law import Floats
from ...screening.judgement import all_of
from ...simulation.results.damage import failing
from ...simulation.results.recorder import Recorder
from ...simulation.results.summary import EventRecord
from ...simulation.results.tables.reactions import reaction_rows
from ..building import BuildingUnderGravity
from ..results import UNSOLVED, Bound, Case, Failure, Limit, LimitKind, least_index
from ..seismic_index import storey_indices
from .comparison import compared
from .member_checks import MemberChecks, least_members_margin, worst_checks
from .mirrors import EarlierPushovers
from .pushover import Pushover
from .spectrum_check import against_the_spectrum, curve_columns
from .trust import bounds_on


class PushedCase(NamedTuple):
    """A case, its pushover, and the step of that which is its demand."""

    case: Case
    pushover: Pushover
    shown_step: float
    """The last one, where there is no demand."""


class _Loading(NamedTuple):
    pattern: str
    eccentricity: float
    forces: Floats


def directions_of(model: Model) -> Iterator[str]:
    """The names of both ways along each axis that it has."""
    for axis in "xy" if model.building else "x":
        yield from _both_ways(axis)


def directions_by_task(building: BuildingUnderGravity) -> Iterator[list[str]]:
    """Two that are each other's mirror images go together, so that one can retrace the other."""
    for axis in building.run.storeys.axes:
        if any(axis in reversed_axes for reversed_axes in building.mirrors):
            yield _both_ways(axis)
        else:
            yield from ([name] for name in _both_ways(axis))


def _both_ways(axis: str) -> list[str]:
    forward = Direction.named(axis)
    return [str(forward), str(-forward)]


def push_cases(
    building: BuildingUnderGravity, state: str, directions: Iterable[str]
) -> Iterator[PushedCase]:
    """Those of one task, which names its directions."""
    earlier = EarlierPushovers(list(building.mirrors.values()))
    return (push_case(building, state, Direction.named(name), earlier) for name in directions)


def push_case(
    building: BuildingUnderGravity,
    state: str,
    direction: Direction,
    earlier: EarlierPushovers | None = None,
) -> PushedCase:
    """The worst of the pushovers along a direction."""
    limit_state = building.settings.checked_limit_state
    members = MemberChecks(building, limit_state) if limit_state else None
    pushes = []
    for loading in _loadings(building, direction):
        pushover = Pushover(building, direction, loading.forces, members.walls if members else None)
        limit = pushover.go(earlier)
        case = _case_at_limit(building, pushover, limit, state, loading)
        pushes.append(_judged(building, case, pushover, members))

    cases = [pushed.case for pushed in pushes]
    worst_case = governing(cases)
    worst = next(pushed for pushed in pushes if pushed.case is worst_case)
    endings = [(pushed.pushover.curve, pushed.case.limit) for pushed in pushes]
    storeys = storey_indices(building, direction.axis, endings)
    comparison = compared(
        building.screening.along(direction.axis),
        worst.pushover.curve,
        worst_case.limit,
        worst.pushover.run.recorder.events,
    )
    largest_slip = max(case.outside_slip_mm or 0.0 for case in cases)
    by_members = least_members_margin(cases) or worst_case
    bounds = _least_of_each_cause(bound for case in cases for bound in case.bounds)
    envelope = replace(
        worst_case,
        storeys=storeys,
        outside_slip_mm=worst_case.outside_slip_mm and largest_slip,
        comparison=list(comparison),
        member_checks=worst_checks(check for case in cases for check in case.member_checks),
        meets_member_checks=all_of(case.meets_member_checks for case in cases),
        members_margin=by_members.members_margin,
        members_first_failure=by_members.members_first_failure,
        bounds=bounds,
        shown_ratio=worst_case.ratio and min(bound.ratio for bound in bounds),
        meets_spectrum=all_of(case.meets_spectrum for case in cases),
        meets_index=all_of(storey.passes for storey in storeys),
    )
    return worst._replace(case=envelope)


def governing(cases: Iterable[Case]) -> Case:
    """The case with the least ratio, or else the least Is. An unsolved one comes first."""

    def rank(case: Case) -> tuple[bool, bool, float]:
        storey = least_index(case.storeys)
        fallback = storey.Is if storey else case.peak_base_shear_kN
        figure = fallback if case.ratio is None else case.ratio
        # Rounded, so that round-off does not choose among mirror images.
        return case.status == "completed", case.ratio is not None, round(figure, 6)

    return min(cases, key=rank)


def failures_among(events: Iterable[Event]) -> list[Failure]:
    """By kind, the worst first, and then by storey."""
    parts: dict[tuple[str, int | None], list[Place]] = {}
    for event in failing(events):
        parts.setdefault((event.kind, event.place.storey), []).append(event.place.part)
    failures = [
        Failure(kind=kind, storey=storey, places=list(dict.fromkeys(places)))
        for (kind, storey), places in parts.items()
    ]
    kinds = worst_first(failure.kind for failure in failures)
    return sorted(failures, key=lambda failure: (kinds.index(failure.kind), failure.storey or 0))


def _loadings(building: BuildingUnderGravity, direction: Direction) -> list[_Loading]:
    """Those that differ: on a single floor, every pattern is the same."""
    settings = building.settings
    loadings: list[_Loading] = []
    eccentricities = settings.eccentricities if building.run.meshed.floors else [0.0]
    for pattern, eccentricity in product(settings.patterns, eccentricities):
        forces = building.pattern(pattern, direction.axis, eccentricity)
        if not any(np.allclose(forces, other.forces) for other in loadings):
            loadings.append(_Loading(pattern=pattern, eccentricity=eccentricity, forces=forces))
    return loadings


def _least_of_each_cause(bounds: Iterable[Bound]) -> list[Bound]:
    rising = sorted(bounds, key=lambda bound: bound.ratio)
    return list({bound.cause: bound for bound in reversed(rising)}.values())


def _case_at_limit(
    building: BuildingUnderGravity, pushover: Pushover, limit: Limit, state: str, loading: _Loading
) -> Case:
    """What a pushover says by itself, with no demand."""
    curve = pushover.curve
    events = pushover.run.recorder.events
    is_solved = limit.kind != LimitKind.NOT_CONVERGED
    uplift_kN, uplift_place = _largest_uplift(building, pushover.run.recorder)
    yields = (event for event in events if severity(event.kind) is Severity.YIELDED)
    return Case(
        state=state,
        direction=str(pushover.direction),
        pattern=loading.pattern,
        eccentricity=loading.eccentricity,
        status="completed" if is_solved else UNSOLVED,
        limit=limit,
        limit_storey_drift=float(curve.worst_drift[-1]),
        capacity_mm=float(curve.roof[-1]) if is_solved else None,
        height_mm=pushover.gauge.height,
        peak_base_shear_kN=float(curve.base_shear.max()) / 1e3,
        uplift_kN=uplift_kN,
        uplift_place=uplift_place,
        first_yield=next(yields, None),
        first_failure=next(iter(failing(events)), None),
        failures=[],
        curve=curve_columns(curve),
        storeys=[],
    )


def _judged(
    building: BuildingUnderGravity, case: Case, pushover: Pushover, members: MemberChecks | None
) -> PushedCase:
    """With its demand, and with what has happened by then."""
    curve = pushover.curve
    case = against_the_spectrum(building, case, curve)
    if case.demand_mm is None:
        step = float(curve.step[-1])
        failures = failures_among(with_the_limit(case.limit, pushover.run.recorder.events))
    else:
        step = float(np.interp(case.demand_mm, curve.roof, curve.step))
        failures = failures_among(_events_by(building, pushover, step))
        steps = int(np.searchsorted(curve.roof, case.demand_mm)) + 1
        case = replace(case, joint_stresses=curve.joint_stresses[:steps].max(axis=0))
    case = replace(case, failures=failures)
    if building.outside_slip.exists:
        slip = np.interp(step, curve.step, np.maximum.accumulate(curve.outside_slip))
        case = replace(case, outside_slip_mm=float(slip))
    if members and case.status != UNSOLVED:
        case = members.judged(case, pushover, step)
    case = replace(case, bounds=list(bounds_on(building, case, curve)))
    return PushedCase(case=case, pushover=pushover, shown_step=step)


def _largest_uplift(
    building: BuildingUnderGravity, recorder: Recorder
) -> tuple[float, Place | None]:
    """Not on piles whose pull-out strength is given."""
    frames = building.run.meshed.context.model.frames
    piled = {
        name for name, frame in frames.items() if frame.foundation and frame.foundation.pull_out
    }
    rows = (row for row in reaction_rows(recorder, in_plan=False) if row.place.frame not in piled)
    uplifts = ((-(row.least.upward_kN or 0.0), row.place) for row in rows)
    kN, place = max(uplifts, key=lambda uplift: uplift[0], default=(0.0, None))
    return max(kN, 0.0), place


def with_the_limit(limit: Limit, events: Iterable[Event]) -> Iterator[Event]:
    """A wall can reach its limit by its drift, with no event."""
    yield from events
    if limit.kind in BRITTLE_KINDS:
        yield Event(step=0, kind=limit.kind, place=limit.place)


def _events_by(
    building: BuildingUnderGravity, pushover: Pushover, step: float
) -> Iterator[EventRecord]:
    """Those to the end of the step that holds the demand, but for a limit within that step."""
    limits = set(building.brittle.limits)
    for event in pushover.run.recorder.events:
        is_limit = Limit(kind=event.kind, place=event.place.part, storey=event.storey) in limits
        if event.step < pushover.first_step + step + (0 if is_limit else 1):
            yield event
