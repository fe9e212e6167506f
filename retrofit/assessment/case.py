"""One case of an assessment: a state of the building, pushed one way and judged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...fem.events import Event
from ...materials.buckling import BucklingStrut
from ...materials.law import Floats
from ..description.assessment import BRITTLE_KINDS, Assessment
from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..meshing.build import HEADINGS
from ..results.damage import Entry, failing, severity, worst_first
from ..results.places import Places
from ..tables.reactions import reaction_rows
from .demand import first_meeting, reach
from .index import least_index, storey_indices
from .loaded import Loaded
from .push import Push
from .results import RIGID_JOINTS, UNSOLVED, CapacityCurve, Case, Check, Failure, Limit, all_of
from .scope import bound_by_both_axes, with_its_bounds

GAMMA, PINCHED_GAMMA = 0.25, 0.2
"""Recalled: in the limit-strength method's damping; and where bars slip or braces buckle."""


class Pushed(NamedTuple):
    """A case, the push that it comes from, and the step of that push which is its demand."""

    case: Case
    push: Push
    shown_step: float
    """The last one, where there is no demand."""


def directions_of(model: Model) -> Iterator[str]:
    """Both ways along each axis that it has."""
    return (sign + axis for axis in ("xy" if model.building else "x") for sign in "+-")


def push_case(loaded: Loaded, state: str, direction: str) -> Pushed:
    """The worst of the pushes along a direction such as "+x"."""
    settings, each = loaded.settings, list[Pushed]()
    forces: list[Floats] = []
    for name, eccentricity in product(settings.patterns, settings.eccentricities):
        pattern = loaded.pattern(name, direction[1], eccentricity)
        if not any(np.allclose(pattern, other) for other in forces):  # one floor has one pattern
            forces.append(pattern)
            push = Push(loaded, direction, pattern)
            each.append(_judged(loaded, push, state, direction, name, eccentricity))

    cases = [one.case for one in each]
    storeys = storey_indices(loaded, direction, [(p.push.curve, p.case.limit) for p in each])
    least = governing(cases)
    worst = next(one for one in each if one.case is least)
    bounds = sorted((bound for case in cases for bound in case.bounds), key=lambda b: b.ratio)
    case = replace(
        worst.case,
        storeys=storeys,
        failures=worst.case.failures if state == RIGID_JOINTS else _all_failures(loaded, worst),
        bounds=list({bound.cause: bound for bound in reversed(bounds)}.values()),
        meets_spectrum=all_of(case.meets_spectrum for case in cases),
        meets_index=all_of(storey.passes for storey in storeys),
    )
    return worst._replace(case=case)


def concluded(loaded: Loaded, cases: Sequence[Case]) -> Iterator[Case]:
    """A state's cases, with how far each is shown and whether it passes, which takes them all."""
    for case in cases:
        bounds = [*case.bounds, *bound_by_both_axes(loaded, case, cases)]
        shown = case.ratio and min([case.ratio, *(bound.ratio for bound in bounds)])
        bounded = replace(case, bounds=bounds, shown_ratio=shown)
        yield replace(bounded, passes=all_of(checks_of(loaded.settings, [bounded])))


def checks_of(
    settings: Assessment, cases: Iterable[Case], *, settled: bool = False
) -> Iterator[Check]:
    """Those that count; ``settled`` if time histories decide where the pushes are out of range."""
    for case in cases:
        if settings.spectrum:
            yield case.meets_spectrum
            yield True if settled or (case.shown_ratio or 0.0) >= 1 else None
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


def named(event: Event, places: Places) -> Entry:
    """Its kind and its place, as results give them."""
    return {"kind": places.own_word(event.kind, event.place), "place": event.place}


def failures_among(events: Iterable[Entry], places: Places) -> list[Failure]:
    """By kind, the worst first, and then by storey."""
    parts: dict[tuple[str, int | None], dict[str, None]] = {}
    for event in failing(events):
        place = event["place"]
        parts.setdefault((event["kind"], places.storey(place)), {})[places.part(place)] = None
    kinds = worst_first(kind for kind, _ in parts)
    in_order = sorted(parts, key=lambda key: (kinds.index(key[0]), key[1] or 0))
    return [Failure(*key, [*parts[key]]) for key in in_order]


def gamma_of(loaded: Loaded, axis: str) -> float:
    """The factor of the limit-strength method's damping."""
    if loaded.settings.gamma is not None:
        return loaded.settings.gamma
    model, meshed = loaded.run.model, loaded.run.meshed
    rows = (row for s in model.sections.values() if isinstance(s, RCSection) for row in s.bars)
    slips = any(steel_of(model, row.steel).surface == "plain" for row in rows)
    along = meshed.structure.pointing(HEADINGS[axis])
    buckles = any(
        getattr(group.law, "kind", None) is BucklingStrut and along[batch.dofs[group.owners]].any()
        for batch in meshed.batches.values()
        for group in batch.groups
    )
    return PINCHED_GAMMA if slips or buckles else GAMMA


def _judged(
    loaded: Loaded, push: Push, state: str, direction: str, pattern: str, eccentricity: float
) -> Pushed:
    limit = push.go()
    assert limit
    curve, solved, recorder = push.curve, limit.kind != UNSOLVED, push.run.recorder
    feet = reaction_rows(recorder, in_plan=False)
    lifted = min(feet, key=lambda row: row["min_upward_kN"], default=None)
    case = Case(
        state,
        direction,
        pattern,
        eccentricity,
        status="completed" if solved else UNSOLVED,
        limit=limit,
        limit_storey_drift=float(curve.worst_drift[-1]),
        capacity_mm=float(curve.roof[-1]) if solved else None,
        height_mm=push.gauge.height,
        peak_base_shear_kN=float(curve.base_shear.max()) / 1e3,
        uplift_kN=max(-lifted["min_upward_kN"], 0.0) if lifted else 0.0,
        uplift_place=lifted["place"] if lifted else None,
        first_yield=next((e for e in recorder.events if severity(e["kind"]) == 1), None),
        first_failure=next(iter(failing(recorder.events)), None),
        failures=[],
        curve=_columns(curve),
        storeys=[],
    )
    case = _against_the_spectrum(loaded, case, curve)
    step, events = float(curve.step[-1]), recorder.events
    if case.demand_mm is not None:
        step = float(np.interp(case.demand_mm, curve.roof, curve.step))
        events = list(_events_by(loaded, push, step))
    case = replace(case, failures=failures_among(events, recorder.places))
    return Pushed(with_its_bounds(loaded, case, push), push, step)


def _all_failures(loaded: Loaded, pushed: Pushed) -> list[Failure]:
    """The first brittle failure would hide the others that a retrofit has to prevent."""
    case, recorder = pushed.case, pushed.push.run.recorder
    if case.demand_mm is not None or case.limit.kind not in BRITTLE_KINDS:
        return case.failures

    def meets_the_spectrum(curve: CapacityCurve) -> bool:
        return _against_the_spectrum(loaded, case, curve).demand_mm is not None

    beyond = (
        named(event, recorder.places) for event in pushed.push.events_beyond(meets_the_spectrum)
    )
    return failures_among([*recorder.events, *beyond], recorder.places)


def _events_by(loaded: Loaded, push: Push, step: float) -> Iterator[Entry]:
    """Those to the end of the step that holds the demand, but for the limit, which comes later."""
    places, limits = push.run.recorder.places, set(loaded.brittle.limits)
    for event in push.run.recorder.events:
        is_limit = Limit(event["kind"], places.part(event["place"]), event["storey"]) in limits
        if event["step"] < push.first_step + step + 1 and not is_limit:
            yield event


def _columns(curve: CapacityCurve) -> dict[str, Floats]:
    return {
        "roof_mm": curve.roof,
        "base_shear_kN": curve.base_shear / 1e3,
        **_sdof_columns(curve, 0),
        **{f"drift_{n}": row for n, row in enumerate(curve.drifts.T, 1)},
        **{f"shear_{n}_kN": row for n, row in enumerate(curve.shears.T / 1e3, 1)},
    }


def _sdof_columns(curve: CapacityCurve, system: int) -> dict[str, Floats]:
    return {"Sd_mm": curve.sdof[:, system, 0], "Sa_gal": curve.sdof[:, system, 1] / 10}


def _against_the_spectrum(loaded: Loaded, case: Case, curve: CapacityCurve) -> Case:
    spectrum, method = loaded.settings.spectrum, loaded.settings.chosen_method
    if case.status == UNSOLVED:
        return replace(case, remark="The analysis did not converge, so nothing is shown.")
    if not (spectrum and method):
        return replace(case, remark="There is no spectrum, so there is no demand.")
    gamma = gamma_of(loaded, case.direction[1])
    reaches = [reach(method, spectrum, gamma, *system) for system in curve.sdof.transpose(1, 2, 0)]
    worst = int(np.argmin([np.nanmax(one.factor, initial=0.0) for one in reaches]))
    factor, period, ductility = reaches[worst]
    case = replace(
        case,
        curve={"factor": np.append(0.0, factor)} | _columns(curve) | _sdof_columns(curve, worst),
        gamma=gamma if method == "limit-strength" else None,
    )
    demand = first_meeting(factor, curve.roof)
    if np.isnan(factor[np.isfinite(period)]).any() and demand is None:
        return replace(case, remark="The spectrum's table does not reach the building's periods.")

    def at_the_demand(values: Floats) -> float | None:
        """Or, where there is none, at the point that gives the ratio."""
        if demand is not None:
            return first_meeting(factor, np.append(values[0], values))
        return float(values[np.nanargmax(factor)]) if np.isfinite(factor).any() else None

    short = "The building reaches its limit before it meets the spectrum."
    return replace(
        case,
        ratio=float(np.nanmax(factor, initial=0.0)),
        demand_mm=demand,
        demand_storey_drift=first_meeting(factor, curve.worst_drift),
        period_s=at_the_demand(period),
        ductility=at_the_demand(ductility),
        meets_spectrum=demand is not None,
        remark=short if demand is None else None,
    )
