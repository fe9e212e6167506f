"""What saves time changes no answer: retraced mirror images, graded meshes and looser steps."""

import numpy as np
import pytest
from models import events
from portals import WALL, in_plan, portal
from pytest import approx
from schools import BRACE, LAYER, OLD_WALL, school

from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.pushovers import pushover
from retrofem.assessment.pushovers.cases import push_case, push_cases
from retrofem.assessment.time_histories import Earthquake, motions_of, time_history
from retrofem.building.directions import X
from retrofem.fem import dynamics
from retrofem.fem.stages import follow_path
from retrofem.retrofit import analyse, assess

LONG_FLOOR = portal([900e3] * 2, [3000] * 9, slab={"thickness": 120, "concrete": "old"})
DIAGONAL = {
    name: {"walls": [WALL | {"bays": [bay], "storeys": [1]}]}
    for name, bay in (("Y1", 1), ("Y2", 2))
}
ONE_WEAK_END = portal(spans=[5000] * 2, columns=[["C", "C", "shear"]])
WINDOWED = OLD_WALL | {"bays": [1], "storeys": [1], "opening": {"width": 1600, "height": 1200}}
SHORT_MOTION = {"seed": 1, "duration": 4}


def both_ways(model):
    building = BuildingUnderGravity(model)
    _, retraced = push_cases(building, "as_built", ["+x", "-x"])
    return building, retraced, push_case(building, "as_built", -X)


def iterations(pushed):
    return pushed.pushover.run.stages.analysis.iterations


@pytest.mark.parametrize(
    ("model", "axes"),
    [
        (LONG_FLOOR, ["x"]),
        (in_plan(range(0, 30_000, 3000)), ["x", "y", "xy"]),
        (in_plan((0, 4000, 8000), assessment={"eccentricity": 0.05}, **DIAGONAL), ["xy"]),
    ],
)
def test_a_symmetric_building_is_solved_once_for_both_signs(model, axes):
    building, retraced, alone = both_ways(model)
    assert list(building.mirrors) == axes and iterations(retraced) < 0.2 * iterations(alone)
    assert retraced.case.ratio == approx(alone.case.ratio, rel=0.01)
    assert retraced.case.limit.kind == alone.case.limit.kind


def test_a_building_that_only_looks_symmetric_gets_its_own_answer():
    building, retraced, alone = both_ways(ONE_WEAK_END)
    assert building.mirrors and retraced.case.limit == alone.case.limit
    assert retraced.case.ratio == approx(alone.case.ratio, rel=1e-4)


def test_a_graded_bay_has_far_fewer_unknowns_and_the_peak_of_a_fine_one():
    model = school((6000,), retrofits=[BRACE], drift="1/150")
    graded, fine = (analyse(m) for m in (model, model.replace({"analysis.spacing": 125})))
    assert graded.summary["dofs"] < 0.25 * fine.summary["dofs"]
    assert graded.peak_base_shear_kN == approx(fine.peak_base_shear_kN, rel=0.03)


def test_a_frame_without_anchors_is_as_stiff_as_on_a_fine_mesh():
    model = school(retrofits=[BRACE], drift="1/600", steps=6)
    model = model.replace({"joints.grouted.anchors": None})
    default, even, fine = (
        analyse(model.replace({"analysis.spacing": own})).peak_base_shear_kN
        for own in (None, 250, 100)
    )
    assert default == approx(fine, rel=0.01) and even > 1.02 * fine


def test_the_drift_at_which_a_wall_crushes_does_not_shrink_with_its_panels():
    model = school(walls=[WINDOWED], retrofits=[LAYER], drift="1/250", steps=20)
    default, fine = (
        events(analyse(model.replace({"analysis.spacing": own})), "wall crushes")[0]["drift"]
        for own in (None, 125)
    )
    assert default == approx(fine, rel=0.25)


@pytest.mark.parametrize(("hidden_peak", "limit"), [(1.2, "drift"), (1.3, "strength loss")])
def test_strength_is_lost_from_a_peak_between_two_steps(monkeypatch, hidden_peak, limit):
    def with_hidden_peaks(*arguments, **keys):
        for step in follow_path(*arguments, **keys):
            yield step._replace(highest_factor=hidden_peak * step.highest_factor)

    monkeypatch.setattr(pushover, "follow_path", with_hidden_peaks)
    building = BuildingUnderGravity(portal().replace({"analysis.p_delta": False}))
    assert push_case(building, "as_built", -X).case.limit.kind == limit


def test_a_time_history_keeps_to_the_bound_that_it_reports_and_matches_a_sharp_one(monkeypatch):
    model = portal([900e3] * 2).replace(
        {"stages": [{"type": "gravity"}, {"type": "earthquake"} | SHORT_MOTION]}
    )
    usual = analyse(model).summary
    assert 1e-7 < usual["max_residual"] <= usual["earthquake"]["residual_bound"] <= 5e-3
    monkeypatch.setattr(dynamics, "UNBALANCED", 0.0)
    sharp = analyse(model).summary
    assert usual["iterations"] < sharp["iterations"] and sharp["max_residual"] <= 1e-7
    drifts = [np.array(own["earthquake"]["peak_drifts"]) for own in (usual, sharp)]
    assert drifts[0] == approx(drifts[1], rel=0.005)


def test_a_time_history_whose_energy_does_not_balance_shows_nothing(monkeypatch):
    model = portal([900e3] * 2, assessment={"motions": [SHORT_MOTION]})
    monkeypatch.setattr(dynamics, "UNBALANCED", 0.5)
    response = time_history(BuildingUnderGravity(model), Earthquake(0, motions_of(model)[0]))
    assert response.status == "not_converged" and "energy balance" in response.reason
    assert assess(model)["time_histories"]["as_built"]["passes"] is not True
