"""From a verb's work to the plain contents of its report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....assessment.assessor import Assessor
from ....assessment.building import BuildingUnderGravity
from ....assessment.pushovers.cases import directions_of, governing
from ....assessment.pushovers.diagrams import Diagrams
from ....assessment.results import AssessmentResult, Case
from ....design.results import DesignResult
from ....elements.places import Place
from ....simulation.results.damage import failing
from ....simulation.results.peak_shears import peak_shears
from ....simulation.results.result import RunOutput
from ....simulation.results.tables.rows import JointRow, Tables
from ....simulation.stages.run import Run
from ...drawings.mesh_labels import mesh_labels
from ...report.contents.assessment import AssessmentContents, Damaged, FloorLoad, SpectrumCurve
from ...report.contents.design import DesignContents
from ...report.contents.run import Arrays, FormulaCheck, ModelPicture, RunContents
from .of_the_model import outline_of, outlines_of, schedules_of

_POINT_ARRAYS = ("points", "displacement")
_CELL_ARRAYS = ("part", "frame", "cross_frame", "contact_state", "damage", "crack_direction")
_DRAWN_DIGITS = 5
_PERIODS = np.geomspace(0.02, 6, 300)  # s
_ONLY_AT_A_FACE = ("chipping crushes", "bond breaks")


class PushRecord(NamedTuple):
    """A case, with the tables and the diagrams of its pushover."""

    case: Case
    tables: Tables
    diagrams: Diagrams


Records = Mapping[tuple[str, str], PushRecord]
"""By state and direction."""


def run_contents(run: Run, result: RunOutput, as_built: RunOutput | None) -> RunContents:
    has_steps = bool(result.summary.steps)
    return RunContents(
        summary=result.summary,
        curve=_to_draw(result.curve),
        as_built_curve=_to_draw(as_built.curve) if as_built else None,
        failed_as_built=failing(as_built.summary.events) if as_built else [],
        outline=outline_of(run.model),
        model=_model_picture(run),
        regularity=list(run.stages.regularity),
        loaded_axes=sorted(run.recorder.axes),
        is_a_pushoff=bool(run.model.pushoff),
        peak=_mesh_to_draw(result.peak) if has_steps else {},
        last=_mesh_to_draw(result.last) if has_steps else {},
        formulas=list(_formula_checks(run, has_steps)),
    )


def assessment_contents(
    assessor: Assessor, result: AssessmentResult, records: Records
) -> AssessmentContents:
    buildings = assessor.buildings
    last = buildings[assessor.last_state]
    spectrum = assessor.settings.spectrum
    strengths = last.run.strengths()
    if all(result.screening.values()):  # which shows the members' own
        strengths = [s for s in strengths if s.place and s.place.component == "joint"]
    return AssessmentContents(
        result=result,
        outlines=outlines_of(assessor.model),
        schedules=schedules_of(assessor.model),
        model=_model_picture(last.run),
        spectrum=SpectrumCurve(_PERIODS, spectrum.acceleration(_PERIODS)) if spectrum else None,
        directions=list(directions_of(assessor.model)),
        first_pattern=assessor.settings.patterns[0],
        floor_loads=list(_floor_loads(last)),
        regularity={state: list(buildings[state].run.stages.regularity) for state in buildings},
        damage={state: _damaged(state, result, records) for state in buildings},
        diagrams={state: dict(_governing_diagrams(state, result, records)) for state in buildings},
        joints=_worst_joints(assessor, records),
        strengths=strengths,
    )


def design_contents(
    result: DesignResult, assessor: Assessor, assessment: AssessmentResult, records: Records
) -> DesignContents:
    """The ``assessor`` is that of the layout that was found."""
    return DesignContents(
        result=result,
        assessment=assessment,
        outlines=outlines_of(assessor.model),
        joints=_worst_joints(assessor, records),
    )


def _to_draw(arrays: Mapping[str, np.ndarray]) -> Arrays:
    """With no more digits than a picture can show, which makes the file several times smaller."""
    rounded = dict(arrays)
    for name, values in arrays.items():
        largest = np.abs(values).max(initial=0.0) if values.dtype.kind == "f" else 0.0
        if 1e-100 < largest < np.inf:
            rounded[name] = values.round(_DRAWN_DIGITS - int(np.floor(np.log10(largest))))
    return rounded


def _mesh_to_draw(fields: Mapping[str, np.ndarray]) -> Arrays:
    names = (*_POINT_ARRAYS, *_CELL_ARRAYS)
    return _to_draw({name: fields[name] for name in names if name in fields})


def _model_picture(run: Run) -> ModelPicture:
    fields = _mesh_to_draw(run.fields(None))
    labels = mesh_labels(run.meshed, fields["frame"])
    is_drawn = np.isin(fields["frame"], [0, *(label.frame for label in labels)])
    is_its_corner = np.repeat(is_drawn, run.picture.corners)
    floors = run.meshed.floors.each if run.meshed.floors else []
    return ModelPicture(
        cells={
            name: values[is_its_corner if name in _POINT_ARRAYS else is_drawn]
            for name, values in fields.items()
        },
        labels=labels,
        floor_weights_kN=[floor.weight / 1e3 for floor in floors],
    )


def _formula_checks(run: Run, has_steps: bool) -> Iterator[FormulaCheck]:
    by_level = {level: run.strengths(level, storeys=True) for level in ("design", "mean")}
    carried = peak_shears(run.meshed, run.recorder) if has_steps else {}
    for design, mean in zip(by_level["design"], by_level["mean"], strict=True):
        yield FormulaCheck(design, mean.kN, carried.get(design.place) if design.place else None)


def _floor_loads(building: BuildingUnderGravity) -> Iterator[FloorLoad]:
    """From the top."""
    weights_above = building.weights / 1e3
    pattern = building.pattern(building.settings.patterns[0], "x")
    shears = building.above_each_cut(pattern, "x")
    floor_weights = -np.diff(weights_above, append=0.0)
    shares = -np.diff(shears, append=0.0)
    for k in reversed(range(len(weights_above))):
        yield FloorLoad(
            storey=k + 1,
            height_mm=building.run.storeys.heights[k],
            floor_weight_kN=floor_weights[k],
            weight_above_kN=weights_above[k],
            Ai=shears[k] * weights_above[0] / weights_above[k],
            share=shares[k],
        )


def _damaged(state: str, result: AssessmentResult, records: Records) -> Damaged:
    yielded: set[Place] = set()
    failed: set[Place] = set()
    for case in (case for case in result.cases if case.state == state):
        for damage in records[state, case.direction].diagrams.order:
            is_reached = abs(damage.event.displacement_mm) <= (case.demand_mm or np.inf)
            if is_reached and damage.place.kind != "bay":
                yielded.add(damage.place.whole)
        for failure in case.failures:
            if failure.kind not in _ONLY_AT_A_FACE:
                failed.update(place.whole for place in failure.places)
    return Damaged(yielded=sorted(yielded), failed=sorted(failed))


def _governing_diagrams(
    state: str, result: AssessmentResult, records: Records
) -> Iterator[tuple[str, Diagrams]]:
    by_axis: defaultdict[str, list[Case]] = defaultdict(list)
    for case in result.cases:
        if case.state == state:
            by_axis[case.axis].append(case)
    for case in map(governing, by_axis.values()):
        yield case.direction, records[state, case.direction].diagrams


def _worst_joints(assessor: Assessor, records: Records) -> list[JointRow]:
    """Each joint's row from the pushover in which it carried the most, with the failures of all."""
    by_joint: defaultdict[Place, list[JointRow]] = defaultdict(list)
    for direction in directions_of(assessor.model):
        for row in records[assessor.last_state, direction].tables.joints:
            by_joint[row.joint].append(row)
    worst_rows = map(_worst_of, by_joint.values())
    return [row for row in worst_rows if row.strengths.strength_kN is not None]


def _worst_of(rows: list[JointRow]) -> JointRow:
    worst = max(rows, key=lambda row: row.max_shear_kN)
    return replace(worst, failures="; ".join(row.failures for row in rows))
