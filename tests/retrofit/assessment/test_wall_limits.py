"""A wall ends a pushover by its own drift or its loss, and not at its first crushed point."""

import numpy as np
import pytest
from portals import WALL, catalogue, portal
from pytest import approx

from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.pushovers.cases import push_case
from retrofem.assessment.time_histories import Earthquake, time_history
from retrofem.building.directions import X
from retrofem.elements.panels import Panels
from retrofem.retrofit import Model

THIN = WALL | {"storeys": [1], "thickness": 120}
WINDOW = {"width": 1200, "height": 900}


def cantilever(spacing=None, end_thickness=150):
    bars = {"ratio": 0.008, "steel": "bar"}
    web = {"length": 1200, "thickness": 150, "concrete": "old", "bars": bars}
    end = web | {"length": 200, "thickness": end_thickness}
    return Model(
        materials=catalogue()["materials"],
        sections={"W": {"type": "wall", "parts": [end, web, end]}},
        nodes={"foot": [0, 0], "top": [0, 1600]},
        supports={"foot": "fixed"},
        members={"wall": {"nodes": ["foot", "top"], "section": "W"}},
        weights={"top": 500e3},
        analysis={"spacing": spacing},
    )


def watched(model):
    """A function from a field of displacement and a shear stress to the wall's utilisation."""
    building = BuildingUnderGravity(model)
    (batch,) = (b for b in building.run.meshed.batches.values() if isinstance(b, Panels))
    at_rest = batch.respond(np.zeros(batch.dofs.shape), batch.initial_state())
    walls = building.brittle.walls
    peaks = walls.at_rest()

    def step(field, stress=1.0, crushing=9.0):
        nonlocal peaks
        moved = np.stack(field(*batch.corners.transpose(2, 0, 1)), axis=-1).reshape(-1, 8)
        shear = np.tile([0.0, 0.0, stress], (len(at_rest.stress), 1))
        response = at_rest._replace(displacement=moved, stress=shear)
        peaks = walls.after(peaks, {batch: response})
        return walls.utilisation(peaks, np.array([crushing])).item()

    return step


def sheared(strain, turn=0.0):
    return lambda x, y: ((strain + turn) * y, -turn * x)


@pytest.mark.parametrize(
    ("model", "limit"),
    [
        (lambda: portal(walls=[THIN]), 0.004),
        (lambda: portal(walls=[THIN | {"opening": WINDOW}]), 0.004),
        (lambda: cantilever(400, end_thickness=400), 0.004),
        (lambda: cantilever(400), 0.0075),
    ],
    ids=["in a bay", "with a window", "with end columns", "rectangular"],
)
def test_a_walls_drift_is_without_the_turn_of_what_it_stands_on(model, limit):
    assert watched(model())(sheared(0.003, turn=0.02)) == approx(0.003 / limit)


def test_bending_counts_in_a_rectangular_wall_but_not_between_columns():
    def bent(x, y):
        return 5e-6 * y**2 / 2, -5e-6 * x * y

    assert watched(cantilever(400))(bent) == approx(5e-6 * 1600 / 2 / 0.0075)
    assert watched(cantilever(400, end_thickness=400))(bent) == approx(0.0, abs=1e-9)


def test_a_loss_counts_once_it_has_crushed_and_only_as_it_goes_further():
    step = watched(portal(walls=[THIN]))
    assert step(sheared(0.002), stress=3.0) == approx(0.5)
    assert step(sheared(0.001), stress=1.0) == approx(0.5)
    assert step(sheared(-0.001), stress=-1.0) == approx(0.5)
    assert step(sheared(0.0022), stress=2.1, crushing=0.1) == approx(0.55)
    assert step(sheared(0.0024), stress=2.1) == approx(0.3 / 0.2)


def test_a_rectangular_wall_that_has_not_crushed_goes_on():
    assert watched(cantilever())(sheared(0.015), crushing=0.6) == approx(0.6)


def pushed(model):
    return push_case(BuildingUnderGravity(model), "as_built", X).case


def test_a_cantilever_goes_past_its_first_crushing_on_any_mesh():
    for spacing in (None, 320):
        case = pushed(cantilever(spacing))
        assert case.limit.kind == "wall crushes"
        assert case.capacity_mm == approx(0.0075 * 1600, rel=0.01)


def test_a_wall_between_columns_has_one_limit_on_any_mesh_unless_it_is_tolerated():
    bay = portal(spans=(4000,), columns="stout", walls=[THIN])
    fine, coarse = (pushed(bay.replace({"analysis.spacing": size})) for size in (None, 900))
    assert fine.limit.kind == coarse.limit.kind == "wall crushes"
    assert coarse.capacity_mm == approx(fine.capacity_mm, rel=0.15)
    tolerant = bay.replace({"analysis.spacing": 900, "assessment.tolerate": ["wall crushes"]})
    assert pushed(tolerant).capacity_mm > coarse.capacity_mm


@pytest.mark.parametrize(("peak", "fails"), [(2000.0, False), (30000.0, True)])
def test_a_time_history_holds_a_wall_to_the_same_limit(peak, fails):
    pulse = peak * np.sin(np.linspace(0, np.pi, 16))
    motions = [{"record": {"acceleration": pulse.tolist(), "dt": 0.02}}]
    model = portal([1500e3], columns="stout", walls=[THIN], assessment={"motions": motions})
    building = BuildingUnderGravity(model)
    response = time_history(building, Earthquake(number=0, motion=model.assessment.motions[0]))
    (wall,) = response.utilisation[building.brittle.of_walls]
    assert (wall > 1) == fails
    assert fails or wall == approx(response.drifts.max() / 0.004, rel=0.4)
