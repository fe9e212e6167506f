"""An assessment's ``report.html``: the verdict on its first page, and then how it was reached."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ...retrofit.assessment.case import directions_of, governing
from ...retrofit.assessment.index import least_index
from ...retrofit.assessment.loaded import Loaded
from ...retrofit.assessment.results import AssessmentResult, Case
from ...retrofit.assessment.verdict import INDEX_CAVEAT, Assessor
from ...retrofit.description.assessment import Spectrum
from ...retrofit.hand.survey import CAVEAT, storey_totals
from ...retrofit.results.result import Rows
from . import given
from .capacity import capacity_curves, peak_drifts
from .diagrams import Diagram
from .elevations import elevation
from .html import embedded, render
from .phrases import as_index, as_ratio, settling_command
from .plans import plans
from .sheets import sheets_in_pictures, sheets_of
from .style import NO_JAPANESE_FONT, has_japanese
from .words import Words

_FLOORS_A_PICTURE, _MOST_LISTED = 2, 12


class PushRecord(NamedTuple):
    """A case, with the tables and the diagrams of its push."""

    case: Case
    tables: dict[str, Rows]
    diagrams: dict[str, Any]


Records = Mapping[tuple[str, str], PushRecord]
"""By state and direction."""


def assessment_html(
    assessor: Assessor, found: AssessmentResult, records: Records, language: str
) -> str:
    """The page for what an assessor has ``found``."""
    model, loaded, last = assessor.model, assessor.loaded, assessor.last_state
    building, settings = loaded[last], assessor.settings
    say = Words(language, building.run.storeys.frames)
    cases, strengths = found.cases + found.rigid_joints, building.run.strengths()
    in_pictures = say if language == "en" or has_japanese() else Words("en")
    if in_pictures is not say:
        found.warnings.append(NO_JAPANESE_FONT)
    joints = _worst_joints(
        [records[last, case.direction].tables["joints"] for case in cases if case.state == last]
    )
    return render(
        "assessment.html",
        {"ratio": as_ratio, "index": as_index, "least_index": least_index},
        _=say,
        found=found,
        settings=settings,
        spectrum=settings.spectrum and _spectrum_keys(settings.spectrum),
        command=settling_command("MODEL"),
        cases=cases,
        last=last,
        by_direction={
            way: [case for case in cases if case.direction == way] for way in directions_of(model)
        },
        materials=list(given.material_rows(model, say)),
        sections=list(given.section_rows(model)),
        structure=list(given.structure_rows(model)),
        floors=list(_floors(building)),
        pictures=embedded(_drawings(building, found, in_pictures), found.warnings),
        diagrams=[one for s in loaded for one in _diagrams(s, loaded[s], cases, records)],
        balances={s: one.run.stages.balance for s, one in loaded.items() if one.run.stages.balance},
        joints=joints,
        pulled_out={row["joint"] for row in joints if "pulls out" in row["failures"]},
        short=[row for row in joints if _lacks_anchors(row)],
        formulas=list(
            given.formula_tables([*strengths, *storey_totals(building.run.meshed, strengths)])
        ),
        caveats={"index": INDEX_CAVEAT, "formulas": CAVEAT},
    )


def _spectrum_keys(spectrum: Spectrum) -> str:
    """A long table is only counted; the chart of demand draws it."""
    left_out = [key for key, _ in spectrum if key not in spectrum.model_fields_set]
    if (count := len(spectrum.periods or [])) > _MOST_LISTED:
        keys = given.keys_of(spectrum, *left_out, "periods", "accelerations")
        return "; ".join(filter(None, (keys, f"periods, accelerations = [{count:,} ×]")))
    return given.keys_of(spectrum, *left_out)


def _floors(building: Loaded) -> Iterator[dict[str, Any]]:
    """From the top: each storey's weights, and its share of the lateral load."""
    run, weights = building.run, building.weights / 1e3
    pattern = building.pattern(building.settings.patterns[0], "x")
    shears = building.above_each_cut(pattern, "x")
    own, forces = (-np.diff(values, append=0.0) for values in (weights, shears))
    for k in reversed(range(run.storeys.count)):
        yield {
            "storey": k + 1,
            "height": run.storeys.heights[k],
            "weight": own[k],
            "above": weights[k],
            "Ai": shears[k] * weights[0] / weights[k],
            "force": forces[k],
        }


def _drawings(
    building: Loaded, found: AssessmentResult, say: Words
) -> Iterator[tuple[str, Callable[[], Figure]]]:
    run = building.run
    cases = found.cases + found.rigid_joints
    yield "curves", partial(capacity_curves, cases, building.settings.spectrum, say)
    for state, check in found.time_histories.items():
        yield f"drifts {state}", partial(peak_drifts, check, say)
    storeys = run.stages.balance or [{}] * run.storeys.count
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
    state: str, building: Loaded, cases: list[Case], records: Records
) -> Iterator[dict[str, Any]]:
    """Those of the governing case along each axis."""
    sheets = sheets_of(building.run.meshed, building.run.picture)
    lines = {
        grid.name: dict(
            zip(sheet.names or map(str, range(1, len(grid.xs) + 1)), grid.xs, strict=True)
        )
        for grid, sheet in zip(building.run.meshed.grids, sheets, strict=False)
    }
    for axis in building.run.storeys.axes:
        case = governing(c for c in cases if c.state == state and c.direction[1] == axis)
        data = records[state, case.direction].diagrams
        frames = {
            name: Diagram(frame, lines.get(name, {})) for name, frame in data["frames"].items()
        }
        yield {"case": case, "order": data["order"], "frames": frames}


def _worst_joints(tables: list[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Each joint's row from the push in which it carried the most, with the failures of all."""
    names = dict.fromkeys(name for table in tables for name in table)
    rows = (
        max((t[name] for t in tables if name in t), key=lambda row: row["max_shear_kN"])
        | {"failures": "; ".join(t[name]["failures"] for t in tables if name in t)}
        for name in names
    )
    return [row for row in rows if row["strength_kN"] is not None]


def _lacks_anchors(row: Mapping[str, Any]) -> bool:
    return (
        row["to_govern_kN"] is not None and not (row["anchors_needed"] or np.inf) <= row["anchors"]
    )
