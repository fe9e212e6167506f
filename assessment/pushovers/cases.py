"""One case of an assessment: a state of the building, pushed one way and judged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...description.assessment import BRITTLE_KINDS, Assessment
from ...description.model import Model
from ...elements.places import Place
from ...fem.events import Event
from ...materials.failures import Severity, severity, worst_first
from ...materials.law import Floats
from ...screening.judgement import RIGID_JOINTS, Check, all_of
from ...simulation.results.damage import as_reported, failing
from ...simulation.results.recorder import Recorder
from ...simulation.results.summary import EventRecord
from ...simulation.results.tables.reactions import reaction_rows
from ..building import BuildingUnderGravity
from ..results import UNSOLVED, CapacityCurve, Case, Failure, Limit, least_index
from ..seismic_index import storey_indices
from .bounds import bound_by_both_axes, with_its_bounds
from .comparison import compared
from .member_checks import member_checks, worst_checks
from .mirrors import EarlierPushovers
from .pushover import Pushover
from .spectrum_check import against_the_spectrum, curve_columns


class PushedCase(NamedTuple):
    """A case, its pushover, and the step of that which is its demand."""

    case: Case
    pushover: Pushover
    shown_step: float
    """The last one, where there is no demand."""


def directions_of(model: Model) -> Iterator[str]:
    """Both ways along each axis that it has."""
    return (sign + axis for axis in ("xy" if model.building else "x") for sign in "+-")


def directions_by_task(building: BuildingUnderGravity) -> Iterator[list[str]]:
    """Two that are each other's mirror images go together, so that one can retrace the other."""
    for axis in building.run.storeys.axes:
        both = [f"+{axis}", f"-{axis}"]
        yield from [both] if axis in "".join(building.mirrors) else ([way] for way in both)


def push_cases(
    building: BuildingUnderGravity, state: str, directions: Iterable[str]
) -> Iterator[PushedCase]:
    """Those of one task."""
    earlier = EarlierPushovers([*building.mirrors.values()])
    return (push_case(building, state, direction, earlier) for direction in directions)


def push_case(
    building: BuildingUnderGravity,
    state: str,
    direction: str,
    earlier: EarlierPushovers | None = None,
) -> PushedCase:
    """The worst of the pushovers along a direction such as "+x"."""
    settings, each = building.settings, list[PushedCase]()
    forces: list[Floats] = []
    for name, eccentricity in product(settings.patterns, settings.eccentricities):
        pattern = building.pattern(name, direction[1], eccentricity)
        if not any(np.allclose(pattern, other) for other in forces):  # one floor has one pattern
            forces.append(pattern)
            pushover = Pushover(building, direction, pattern)
            limit = pushover.go(earlier)
            each.append(_judged(building, pushover, limit, state, direction, name, eccentricity))

    cases = [pushed.case for pushed in each]
    storeys = storey_indices(building, direction, [(p.pushover.curve, p.case.limit) for p in each])
    least = governing(cases)
    worst = next(pushed for pushed in each if pushed.case is least)
    bounds = sorted((bound for case in cases for bound in case.bounds), key=lambda b: b.ratio)
    checks = worst_checks(check for case in cases for check in case.member_checks)
    screened, events = building.screening.along(direction[1]), worst.pushover.run.recorder.events
    case = replace(
        worst.case,
        storeys=storeys,
        outside_slip_mm=worst.case.outside_slip_mm and max(c.outside_slip_mm or 0.0 for c in cases),
        comparison=list(compared(screened, worst.pushover.curve, worst.case.limit, events)),
        member_checks=checks,
        meets_member_checks=all_of(case.meets_member_checks for case in cases),
        failures=worst.case.failures if state == RIGID_JOINTS else _all_failures(building, worst),
        bounds=list({bound.cause: bound for bound in reversed(bounds)}.values()),
        meets_spectrum=all_of(case.meets_spectrum for case in cases),
        meets_index=all_of(storey.passes for storey in storeys),
    )
    return worst._replace(case=case)


def concluded(building: BuildingUnderGravity, cases: Sequence[Case]) -> Iterator[Case]:
    """A state's cases, with how far each is shown and whether it passes, which takes them all."""
    for case in cases:
        bounds = [*case.bounds, *bound_by_both_axes(building, case, cases)]
        shown = case.ratio and min([case.ratio, *(bound.ratio for bound in bounds)])
        bounded = replace(case, bounds=bounds, shown_ratio=shown)
        yield replace(bounded, passes=all_of(checks_of(building.settings, [bounded])))


def checks_of(
    settings: Assessment, cases: Iterable[Case], *, settled: bool = False
) -> Iterator[Check]:
    """Those that count; ``settled`` if time histories decide what is out of range."""
    for case in cases:
        if settings.spectrum:
            yield case.meets_spectrum
            yield True if settled or (case.shown_ratio or 0.0) >= 1 else None
        if settings.checked_limit_state:
            yield case.meets_member_checks
        if settings.index_counts:
            yield case.meets_index


def governing(cases: Iterable[Case]) -> Case:
    """The case with the least ratio, or else the least Is. An unsolved one comes first."""

    def margin(case: Case) -> tuple[bool, bool, float]:
        storey = least_index(case.storeys)
        fallback = storey.Is if storey else case.peak_base_shear_kN
        figure = fallback if case.ratio is None else case.ratio
        # Rounded, so that round-off does not choose among mirror images.
        return case.status == "completed", case.ratio is not None, round(figure, 6)

    return min(cases, key=margin)


def failures_among(events: Iterable[Event]) -> list[Failure]:
    """By kind, the worst first, and then by storey."""
    parts: dict[tuple[str, int | None], dict[Place, None]] = {}
    for event in failing(events):
        parts.setdefault((event.kind, event.place.storey), {})[event.place.part] = None
    kinds = worst_first(kind for kind, _ in parts)
    in_order = sorted(parts, key=lambda key: (kinds.index(key[0]), key[1] or 0))
    return [Failure(*key, [*parts[key]]) for key in in_order]


def _judged(
    building: BuildingUnderGravity,
    pushover: Pushover,
    limit: Limit,
    state: str,
    direction: str,
    pattern: str,
    eccentricity: float,
) -> PushedCase:
    curve, solved, recorder = pushover.curve, limit.kind != UNSOLVED, pushover.run.recorder
    uplift_kN, uplift_place = _largest_uplift(building, recorder)
    case = Case(
        state,
        direction,
        pattern,
        eccentricity,
        status="completed" if solved else UNSOLVED,
        limit=limit,
        limit_storey_drift=float(curve.worst_drift[-1]),
        capacity_mm=float(curve.roof[-1]) if solved else None,
        height_mm=pushover.gauge.height,
        peak_base_shear_kN=float(curve.base_shear.max()) / 1e3,
        uplift_kN=uplift_kN,
        uplift_place=uplift_place,
        first_yield=next(
            (e for e in recorder.events if severity(e.kind) is Severity.YIELDED), None
        ),
        first_failure=next(iter(failing(recorder.events)), None),
        failures=[],
        curve=curve_columns(curve),
        storeys=[],
    )
    case = against_the_spectrum(building, case, curve)
    step, events = float(curve.step[-1]), recorder.events
    if case.demand_mm is not None:
        step = float(np.interp(case.demand_mm, curve.roof, curve.step))
        events = list(_events_by(building, pushover, step))
    case = replace(case, failures=failures_among(events))
    if building.outside_slip.exists:
        slip = np.interp(step, curve.step, np.maximum.accumulate(curve.outside_slip))
        case = replace(case, outside_slip_mm=float(slip))
    if building.settings.checked_limit_state and solved:
        checks = list(member_checks(building, pushover, step))
        # Short of the target displacement, a member can fail its check but not pass it.
        meets = all(check.utilisation <= 1 for check in checks) and (case.meets_spectrum or None)
        case = replace(case, member_checks=checks, meets_member_checks=meets)
    return PushedCase(with_its_bounds(building, case, pushover), pushover, step)


def _largest_uplift(
    building: BuildingUnderGravity, recorder: Recorder
) -> tuple[float, Place | None]:
    """Not on piles whose pull-out strength is given."""
    frames = building.run.meshed.context.model.frames
    piled = {name for name, own in frames.items() if own.foundation and own.foundation.pull_out}
    rows = (row for row in reaction_rows(recorder, in_plan=False) if row.place.frame not in piled)
    uplifts = ((-(row.least.upward_kN or 0.0), row.place) for row in rows)
    kN, place = max(uplifts, key=lambda uplift: uplift[0], default=(0.0, None))
    return max(kN, 0.0), place


def _all_failures(building: BuildingUnderGravity, pushed: PushedCase) -> list[Failure]:
    """The first brittle failure would hide the others that a retrofit has to prevent."""
    case, recorder = pushed.case, pushed.pushover.run.recorder
    if case.demand_mm is not None or case.limit.kind not in BRITTLE_KINDS:
        return case.failures

    def meets_the_spectrum(curve: CapacityCurve) -> bool:
        return against_the_spectrum(building, case, curve).demand_mm is not None

    beyond = map(as_reported, pushed.pushover.events_beyond(meets_the_spectrum))
    return failures_among([*recorder.events, *beyond])


def _events_by(
    building: BuildingUnderGravity, pushover: Pushover, step: float
) -> Iterator[EventRecord]:
    """Those to the end of the step that holds the demand, but for the limit, which comes later."""
    limits = set(building.brittle.limits)
    for event in pushover.run.recorder.events:
        is_limit = Limit(event.kind, event.place.part, event.storey) in limits
        if event.step < pushover.first_step + step + 1 and not is_limit:
            yield event
