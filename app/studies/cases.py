"""The cases of a study, and what is kept of each."""

import itertools
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...fem.errors import ModelError
from ...retrofit.assessment.case import governing
from ...retrofit.assessment.loaded import before_any_push
from ...retrofit.assessment.results import AS_BUILT, RIGID_JOINTS
from ...retrofit.assessment.verdict import Assessor
from ...retrofit.description.model import Model
from ...retrofit.description.settings import Distribution, Study
from ...retrofit.results.recorder import peak_drifts
from ...retrofit.stages.run import Run

OUTPUTS = (
    *("status", "peak_base_shear_kN", "peak_displacement_mm", "peak_storey_drift"),
    *("max_slip_mm", "max_opening_mm", "steps", "failures", "warnings", "reason"),
)
ASSESSED = (
    *("verdict", "ratio", "Is", "direction", "limit", "limit_place"),
    *(f"{state}_{key}" for state in (AS_BUILT, RIGID_JOINTS) for key in ("verdict", "ratio", "Is")),
    *("shown_ratio", "qualifications"),
)
"""What a row says of an assessment: of the last state, and then of the others."""
_CURVE_POINTS = 400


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


def solve_case(tables: dict[str, Any], assesses: bool) -> dict[str, Any]:
    """Run a model that names no files. This is all that a worker does, and it never raises."""
    try:
        model = Model(**tables)
        assessed = _assessed(model) if model.assessment and assesses else {}
        if assessed and not any(stage.type in ("pushover", "earthquake") for stage in model.stages):
            return assessed
        run = Run(model)
        run.require_stages()
        deque(run.rows(), maxlen=0)
    except ModelError as error:
        return refusal(error)
    except Exception as error:  # a user's law can raise anything
        return {"status": "error", "reason": repr(error)}
    summary, curve = run.summary(), run.recorder.curve()
    every = max(summary["steps"] // _CURVE_POINTS, 1)
    return (
        assessed
        | {key: summary[key] for key in OUTPUTS if key in summary}
        | {
            "failures": "; ".join(failure["kind"] for failure in summary["failures"]),
            "peak_storey_drift": max((drift for drift, *_ in peak_drifts(summary)), default=None),
            "max_slip_mm": max((joint["max_slip_mm"] for joint in summary["joints"]), default=None),
            "max_opening_mm": max(
                (joint["max_opening_mm"] for joint in summary["joints"]), default=None
            ),
            "warnings": " ".join(summary["warnings"]),
            "curve": [
                curve[name][::every].round(3).tolist()
                for name in ("displacement_mm", "base_shear_kN")
            ],
        }
    )


def _assessed(model: Model) -> dict[str, Any]:
    assessor = Assessor(model)
    found = assessor.run()
    own = found.verdict[assessor.last_state]
    worst = governing(case for case in found.cases if case.state == assessor.last_state)
    row = {
        f"{s}_{key}": value for s, one in found.verdict.items() for key, value in vars(one).items()
    }
    row |= vars(own) | {"limit": own.limit.kind, "limit_place": own.limit.place}
    return {key: row.get(key) for key in ASSESSED} | {
        "status": worst.status,
        "peak_base_shear_kN": worst.peak_base_shear_kN,
        "peak_displacement_mm": worst.capacity_mm,
        "qualifications": " ".join(map(str, (*own.qualifications, *found.conditions))),
        "warnings": " ".join(found.warnings),
        "curve": [worst.curve[name].tolist() for name in ("roof_mm", "base_shear_kN")],
    }


def rehearse_case(tables: dict[str, Any]) -> None:
    """Run a model as far as its first lateral step, by when it has used nearly every kernel."""
    model = Model(**tables)
    run = Run(model if model.stages or model.pushoff else before_any_push(model))
    for _, (_, stage, *_) in run.rows():
        if stage not in ("gravity", "load"):
            return


def refusal(error: ModelError) -> dict[str, Any]:
    """The outcome of a case whose input is bad."""
    return {"status": "bad_input", "reason": str(error).replace("\n", "; ")}
