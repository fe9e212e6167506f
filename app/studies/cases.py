"""The cases of a study, and what is kept of each."""

import itertools
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...assessment.assessor import Assessor
from ...assessment.building import gravity_stages_only
from ...assessment.pushovers.cases import governing
from ...building.plain import inline, optional, plain
from ...description.model import Model
from ...description.settings import Distribution, Study
from ...elements.places import Place
from ...fem.errors import ModelError
from ...materials.law import Floats
from ...screening.judgement import AS_BUILT, RIGID_JOINTS
from ...simulation.stages.run import Run

_CURVE_POINTS = 400


@dataclass(frozen=True)
class StateVerdict:
    verdict: str | None = None
    ratio: float | None = None
    Is: float | None = None


@dataclass(frozen=True, kw_only=True)
class CaseAssessment:
    """What a row says of an assessment: of the last state, and then of the others."""

    last: StateVerdict = inline()
    direction: str | None = None
    limit: str | None = None
    limit_place: Place | None = None
    as_built: StateVerdict = inline("as_built_")
    rigid_joints: StateVerdict = inline("rigid_joints_")
    shown_ratio: float | None = None
    qualifications: str | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A case's line in the journal; and without its ``curve``, its columns of ``study.csv``."""

    assessment: CaseAssessment | None = inline(default=None)
    status: str
    peak_base_shear_kN: float | None = None
    peak_displacement_mm: float | None = None
    peak_storey_drift: float | None = None
    max_slip_mm: float | None = None
    max_opening_mm: float | None = None
    steps: int | None = None
    failures: str | None = None
    warnings: str | None = None
    reason: str | None = None
    curve: tuple[Floats, Floats] | None = optional()
    """Displacements and base shears."""


def outcome_columns(assesses: bool) -> list[str]:
    blank = StateVerdict()
    assessment = CaseAssessment(last=blank, as_built=blank, rigid_joints=blank)
    return list(plain(Outcome(assessment=assessment if assesses else None, status="")))


def variations(study: Study) -> Iterator[dict[str, Any]]:
    """Each case's values. Every combination meets the same random draws."""
    rng = np.random.default_rng(study.seed)
    count = study.cases if study.sample else 1
    draws = [{key: _draw(rng, way) for key, way in study.sample.items()} for _ in range(count)]
    for values in itertools.product(*study.vary.values()):
        for drawn in draws:
            yield dict(zip(study.vary, values, strict=True)) | drawn


def _draw(rng: np.random.Generator, way: Distribution) -> Any:
    if way.choice:
        return way.choice[rng.integers(len(way.choice))]
    if way.lognormal:
        return way.lognormal[0] * float(rng.lognormal(0.0, way.lognormal[1]))
    return float(rng.normal(*way.normal) if way.normal else rng.uniform(*way.uniform or ()))


def solve_case(tables: dict[str, Any], assesses: bool) -> Outcome:
    """Run a model that names no files. This is all that a worker does, and it never raises."""
    try:
        model = Model(**tables)
        assessed = _assessed(model) if model.assessment and assesses else None
        if assessed and not any(stage.type in ("pushover", "earthquake") for stage in model.stages):
            return assessed
        return replace(_analysed(model), assessment=assessed.assessment if assessed else None)
    except ModelError as error:
        return refusal(error)
    except Exception as error:  # a user's law can raise anything
        return Outcome(status="error", reason=repr(error))


def _analysed(model: Model) -> Outcome:
    run = Run(model)
    run.require_stages()
    deque(run.rows(), maxlen=0)
    summary, curve = run.summary(), run.recorder.curve()
    kept = slice(None, None, max(summary.steps // _CURVE_POINTS, 1))
    return Outcome(
        status=summary.status,
        peak_base_shear_kN=summary.peak_base_shear_kN,
        peak_displacement_mm=summary.peak_displacement_mm,
        peak_storey_drift=max((drift for drift, *_ in summary.peak_drifts()), default=None),
        max_slip_mm=max((joint.max_slip_mm for joint in summary.joints), default=None),
        max_opening_mm=max((joint.max_opening_mm for joint in summary.joints), default=None),
        steps=summary.steps,
        failures="; ".join(failure.kind for failure in summary.failures),
        warnings=" ".join(summary.warnings),
        reason=summary.reason,
        curve=(curve["displacement_mm"][kept].round(3), curve["base_shear_kN"][kept].round(3)),
    )


def _assessed(model: Model) -> Outcome:
    assessor = Assessor(model)
    found = assessor.run()
    own = found.verdict[assessor.last_state]
    worst = governing(case for case in found.cases if case.state == assessor.last_state)
    states = {state: StateVerdict(v.verdict, v.ratio, v.Is) for state, v in found.verdict.items()}
    assessment = CaseAssessment(
        last=states[assessor.last_state],
        direction=own.direction,
        limit=own.limit.kind,
        limit_place=own.limit.place,
        as_built=states[AS_BUILT],
        rigid_joints=states.get(RIGID_JOINTS, StateVerdict()),
        shown_ratio=own.shown_ratio,
        qualifications=" ".join(map(str, (*own.qualifications, *found.conditions))),
    )
    return Outcome(
        assessment=assessment,
        status=worst.status,
        peak_base_shear_kN=worst.peak_base_shear_kN,
        peak_displacement_mm=worst.capacity_mm,
        warnings=" ".join(found.warnings),
        curve=(worst.curve["roof_mm"], worst.curve["base_shear_kN"]),
    )


def rehearse_case(tables: dict[str, Any]) -> None:
    """Run a model as far as its first lateral step, by when it has used nearly every kernel."""
    model = Model(**tables)
    run = Run(model if model.stages or model.pushoff else gravity_stages_only(model))
    for _, (_, stage, *_) in run.rows():
        if stage not in ("gravity", "load"):
            return


def refusal(error: ModelError) -> Outcome:
    """The outcome of a case whose input is bad."""
    return Outcome(status="bad_input", reason=str(error).replace("\n", "; "))
