"""An assessment's ``report.html``: the verdict on its first page, and then how it was reached."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...assessment.building import BuildingUnderGravity
from ...assessment.pushovers.cases import directions_of, governing
from ...assessment.pushovers.diagrams import Damage, Diagrams
from ...assessment.pushovers.member_checks import worst_checks
from ...assessment.results import AssessmentResult, Case, least_index
from ...assessment.verdict import Assessor
from ...capacities.survey import CAVEAT
from ...elements.places import Place
from ...screening.screen import SCREENING_CAVEAT
from ...simulation.results.tables.rows import JointRow, Tables
from .drawings.capacity import capacity_curves, peak_drifts
from .drawings.elevations import elevation
from .drawings.plans import plans
from .drawings.sheets import sheets_in_pictures, sheets_of
from .drawings.style import Figure, drawable, embedded
from .formula_tables import formula_tables
from .html import render
from .phrases import as_index, settling_command
from .schedules import schedules
from .screening import ScreeningPages
from .sketches.diagrams import Diagram
from .sketches.outlines import line_names
from .sketches.sketch import AMBER, RED
from .translation import Translator

_FLOORS_A_PICTURE = 2


class PushRecord(NamedTuple):
    """A case, with the tables and the diagrams of its pushover."""

    case: Case
    tables: Tables
    diagrams: Diagrams


class FloorLoad(NamedTuple):
    """A storey's height in mm, its weights in kN, and its share of the lateral load."""

    storey: int
    height: float
    weight: float
    above: float
    Ai: float
    force: float


class CaseDiagrams(NamedTuple):
    case: Case
    order: list[Damage]
    frames: dict[str, Diagram]


Records = Mapping[tuple[str, str], PushRecord]
"""By state and direction."""


def assessment_html(
    assessor: Assessor, found: AssessmentResult, records: Records, say: Translator
) -> str:
    """The page for what an assessor has ``found``."""
    model, buildings, last = assessor.model, assessor.buildings, assessor.last_state
    building, settings = buildings[last], assessor.settings
    cases, strengths = found.cases + found.rigid_joints, building.run.strengths()
    in_pictures = drawable(say, found.warnings)
    screenings = {state: own.screening for state, own in buildings.items()}
    pages = ScreeningPages(screenings, say) if all(s.storeys for s in screenings.values()) else None
    damage = {state: dict(_damage(state, records)) for state in buildings}
    if pages:  # which have the members' own
        strengths = [own for own in strengths if own.place and own.place.component == "joint"]
    joints = list(worst_joints(records[last, way].tables.joints for way in directions_of(model)))
    return render(
        "assessment.html",
        say,
        as_index=as_index,
        least_index=least_index,
        screening=pages,
        views=list(pages.pictures(damage)) if pages else [],
        view_legend=pages and pages.picture_legend(("yielded", AMBER), ("failed", RED)),
        schedules=list(schedules(model, say)),
        governing_cases=[
            governing(c for c in found.cases if c.state == state and c.direction[1] == axis)
            for state in buildings
            for axis in building.run.storeys.axes
        ],
        member_checks={
            state: worst_checks(
                check for c in found.cases if c.state == state for check in c.member_checks
            )
            for state in buildings
            if found.limit_state
        },
        found=found,
        settings=settings,
        command=settling_command("MODEL"),
        cases=cases,
        last=last,
        by_direction={
            way: [case for case in cases if case.direction == way] for way in directions_of(model)
        },
        floors=list(_floors(building)),
        pictures=embedded(_drawings(building, found, in_pictures), found.warnings),
        diagrams=[shown for s in buildings for shown in _diagrams(s, buildings[s], cases, records)],
        regularities={
            s: state.run.stages.regularity
            for s, state in buildings.items()
            if state.run.stages.regularity
        },
        joints=joints,
        pulled_out={row.joint for row in joints if "pulls out" in row.failures},
        short=[row for row in joints if row.lacks_anchors],
        formulas=list(formula_tables(strengths)),
        caveats={"index": SCREENING_CAVEAT, "formulas": CAVEAT},
    )


def _damage(state: str, records: Records) -> Iterator[tuple[Place, str]]:
    """The colour of what has yielded, and then of what has failed, by any direction's demand."""
    own = [record for (name, _), record in records.items() if name == state]
    for case, _, diagrams in own:
        for damage in diagrams.order:
            is_reached = abs(damage.event.displacement_mm) <= (case.demand_mm or np.inf)
            if is_reached and damage.place.kind != "bay":
                yield damage.place.whole, AMBER
    for failure in (failure for record in own for failure in record.case.failures):
        if failure.kind not in ("chipping crushes", "bond breaks"):
            yield from ((place.whole, RED) for place in failure.places)


def _floors(building: BuildingUnderGravity) -> Iterator[FloorLoad]:
    """From the top."""
    run, weights = building.run, building.weights / 1e3
    pattern = building.pattern(building.settings.patterns[0], "x")
    shears = building.above_each_cut(pattern, "x")
    own, forces = (-np.diff(values, append=0.0) for values in (weights, shears))
    for k in reversed(range(len(weights))):
        ai = shears[k] * weights[0] / weights[k]
        yield FloorLoad(k + 1, run.storeys.heights[k], own[k], weights[k], ai, forces[k])


def _drawings(
    building: BuildingUnderGravity, found: AssessmentResult, say: Translator
) -> Iterator[tuple[str, Callable[[], Figure]]]:
    run = building.run
    cases = found.cases + found.rigid_joints
    yield "curves", partial(capacity_curves, cases, building.settings.spectrum, say)
    for state, check in found.time_histories.items():
        yield f"drifts {state}", partial(peak_drifts, check, say)
    storeys = run.stages.regularity
    floors = run.meshed.plan.storeys if run.meshed.plan else ()
    for first in range(0, len(floors), _FLOORS_A_PICTURE):
        yield (
            "plans",
            partial(plans, run.meshed, floors[first : first + _FLOORS_A_PICTURE], storeys, say),
        )
    sheets, fields = sheets_of(run.meshed, run.picture, say), run.fields(None)
    for sheet in sheets_in_pictures(sheets):
        yield "elevations", partial(elevation, fields, "part", sheet, say)


def _diagrams(
    state: str, building: BuildingUnderGravity, cases: list[Case], records: Records
) -> Iterator[CaseDiagrams]:
    """Those of the governing case along each axis."""
    lines = {
        grid.name: dict(zip(line_names(grid), grid.xs, strict=True))
        for grid in building.run.meshed.grids
    }
    for axis in building.run.storeys.axes:
        case = governing(c for c in cases if c.state == state and c.direction[1] == axis)
        data = records[state, case.direction].diagrams
        frames = {name: Diagram(frame, lines.get(name, {})) for name, frame in data.frames.items()}
        yield CaseDiagrams(case, data.order, frames)


def worst_joints(tables: Iterable[list[JointRow]]) -> Iterator[JointRow]:
    """Each joint's row from the pushover in which it carried the most, with the failures of all."""
    by_joint: defaultdict[Place, list[JointRow]] = defaultdict(list)
    for row in (row for table in tables for row in table):
        by_joint[row.joint].append(row)
    for rows in by_joint.values():
        worst = max(rows, key=lambda row: row.max_shear_kN)
        if worst.strengths.strength_kN is not None:
            yield replace(worst, failures="; ".join(row.failures for row in rows))
