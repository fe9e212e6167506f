"""Members against closed forms, and the pitfalls of frame analysis."""

import math

import numpy as np
import pytest
from models import (
    AREA,
    ELASTIC,
    INERTIA,
    LINEAR,
    SHEAR_RIGIDITY,
    E,
    cantilever,
    events,
    push,
    rc_column,
    stiffness,
    xy,
)
from pytest import approx

from retrofem.fem import newton
from retrofem.retrofit import Model, ModelError, analyse
from retrofem.simulation.stages.run import Run

PLASTIC = {
    "materials": {"steel": {"type": "steel", "fy": 235, "hardening": 0}},
    "sections": {"bar": {"type": "steel", "shape": "H-200x200x8x12", "steel": "steel"}},
}
PLASTIC_MOMENT = 235 * (200 * 12 * 188 + 8 * 176**2 / 4)


def portal(**tables):
    frame = {"spans": [6000], "heights": [3000], "columns": "bar", "beams": "bar", "weights": [1.0]}
    stages = [{"type": "pushover", "path": [10], "steps": 1}]
    return Model(
        **{"sections": ELASTIC, "frames": {"F": frame}, "stages": stages, "analysis": LINEAR}
        | tables
    )


def propped(load, **tables):
    return cantilever(
        nodes={"base": [0, 0], "top": [4000, 0]},
        supports={"base": "fixed", "top": "roller"},
        loads={"uniform": {"column": {"wy": -load}}},
        stages=[{"type": "load", "load": "uniform"}],
        **{"analysis": LINEAR} | tables,
    )


@pytest.mark.parametrize("points", [4, 5, 7])
def test_a_cantilever_has_timoshenkos_stiffness(points):
    flexibility = 3000**3 / (3 * E * INERTIA) + 3000 / SHEAR_RIGIDITY
    assert stiffness(analyse(cantilever(analysis={"points": points}))) == approx(
        1 / flexibility, rel=1e-6
    )


def test_a_portal_frame_sways_as_slope_deflection_says():
    # The columns' shortening lets the beam turn, which softens it.
    ratio = 0.5 / (1 + 24 * INERTIA * 3000 / (AREA * 6000**3))
    assert stiffness(analyse(portal())) == approx(
        24 * E * INERTIA / 3000**3 * (6 * ratio + 1) / (6 * ratio + 4), rel=1e-4
    )


def test_a_propped_cantilever_under_uniform_load():
    run = Run(propped(20))
    *_, (last, _) = run.rows()
    _, y, turn = run.meshed.structure.dofs(1)
    assert last.trial.displacement[turn] == approx(20 * 4000**3 / (48 * E * INERTIA), rel=1e-4)
    assert last.reactions[y] == approx(3 / 8 * 20 * 4000, rel=1e-4)


@pytest.mark.parametrize(("share", "status"), [(0.95, "completed"), (1.2, "collapsed")])
def test_a_plastic_beam_carries_its_collapse_load_and_no_more(share, status):
    collapse = 11.66 * PLASTIC_MOMENT / 4000**2
    result = analyse(propped(share * collapse, **PLASTIC, analysis=LINEAR | {"points": 12}))
    assert result.status == status
    assert result.summary["steps"] == (10 if status == "completed" else 8)


def test_a_portal_collapses_on_four_hinges():
    model = portal(**PLASTIC, stages=[{"type": "pushover", "path": ["1/15"], "steps": 50}])
    assert 1e3 * analyse(model).peak_base_shear_kN == approx(4 * PLASTIC_MOMENT / 3000, rel=0.02)


@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
def test_sway_stiffness_vanishes_at_eulers_load(share):
    load = share * math.pi**2 * E * INERTIA / (4 * 6000**2)
    model = cantilever(
        6000,
        loads={"push": {"top": {"x": 1}}, "axial": {"top": {"y": -load}}},
        stages=[{"type": "load", "load": "axial"}, push([1], 1)],
        analysis={"shear_deformation": False, "points": 12},
    )
    k = math.sqrt(load / (E * INERTIA))
    exact = load * k / (math.tan(k * 6000) - k * 6000)
    assert stiffness(analyse(model)) == approx(exact, abs=0.003 * 3 * E * INERTIA / 6000**3)


def test_a_slender_brace_buckles_at_eulers_load_about_its_weak_axis():
    model = cantilever(
        **PLASTIC,
        nodes={"base": [0, 0], "top": [9000, 0]},
        supports={"base": "pinned", "top": "roller"},
        members={"brace": {"nodes": ["base", "top"], "section": "bar", "type": "brace"}},
        loads={"push": {"top": {"x": 1}}},
        stages=[push([-20], 2000)],
    )
    result = analyse(model)
    assert 1e3 * result.peak_base_shear_kN == approx(
        math.pi**2 * 205_000 * (24 * 200**3 + 176 * 8**3) / 12 / 9000**2, rel=0.005
    )
    assert events(result, "brace buckles")[0]["place"] == "brace"


def test_rigid_ends_match_stiff_stubs():
    axial = [{"type": "load", "load": "axial"}, push([10], 1)]
    zoned = cantilever(stages=axial).replace({"members.column.rigid_ends": [400, 300]})
    stubbed = cantilever(
        sections=ELASTIC | {"stub": ELASTIC["bar"] | {"E": 1e9}},
        nodes={"base": [0, 0], "a": [0, 400], "b": [0, 2700], "top": [0, 3000]},
        members={
            "foot": {"nodes": ["base", "a"], "section": "stub"},
            "column": {"nodes": ["b", "a"], "section": "bar"},
            "head": {"nodes": ["b", "top"], "section": "stub"},
        },
        stages=axial,
    )
    assert stiffness(analyse(zoned)) == approx(stiffness(analyse(stubbed)), rel=1e-4)
    with pytest.raises(ModelError, match="column: rigid ends of 2000 and 1000 mm leave nothing"):
        analyse(zoned.replace({"members.column.rigid_ends": [2000, 1000]}))


def test_softening_does_not_depend_on_the_number_of_sections():
    drifts = []
    for points in (4, 5, 7):
        model = rc_column(
            2000, 300, analysis={"points": points, "shear_failure": False, "p_delta": False}
        )
        moved, force = xy(analyse(model.replace({"loads.axial.top.y": -1.5e6})))
        after = slice(force.argmax(), None)
        drifts.append(np.interp(-0.8 * force.max(), -force[after], moved[after]))
    assert max(drifts) < 99
    assert drifts == approx([drifts[1]] * 3, rel=0.05)


def test_capacity_does_not_depend_on_the_number_of_steps():
    results = [analyse(rc_column(600, 300, path=[8], steps=steps)) for steps in (50, 200, 800)]
    failures = [events(result, "shear failure")[0]["displacement_mm"] for result in results]
    assert [result.peak_base_shear_kN for result in results] == approx(
        [results[-1].peak_base_shear_kN] * 3, rel=0.02
    )
    assert failures == approx([failures[-1]] * 3, abs=8 / 50)


def test_a_short_column_fails_in_shear_unless_that_is_turned_off():
    model = rc_column(600, 300, path=[12], analysis={"p_delta": False})
    assert events(analyse(model), "shear failure")
    assert not events(analyse(model.replace({"analysis.shear_failure": False})), "shear failure")


@pytest.mark.parametrize("reference", [-1, 1e6])
def test_the_reference_load_and_cut_steps_change_nothing(reference, monkeypatch):
    path = [0, 10, -10, 0, 0, 20]
    plain = xy(analyse(rc_column(path=path, steps=120)))
    solve, calls = newton.Newton.solve, iter(range(10**6))
    monkeypatch.setattr(
        newton.Newton, "solve", lambda *a, **k: None if next(calls) % 7 == 6 else solve(*a, **k)
    )
    cut = xy(analyse(rc_column(path=path, steps=120).replace({"loads.push.top.x": reference})))
    assert cut[0] == approx(plain[0], abs=1e-8)
    assert {10, -10, 20} <= set(cut[0].round(8))
    assert cut[1] == approx(plain[1], abs=0.005 * plain[1].max())


def test_the_order_of_the_input_changes_nothing():
    model = rc_column(path=[15, -15], steps=60)
    tables = model.to_dict()
    tables["sections"]["bar"]["bars"].reverse()
    tables["nodes"] = dict(reversed(tables["nodes"].items()))
    tables["members"]["column"]["nodes"].reverse()
    assert xy(analyse(Model(**tables)))[1] == approx(xy(analyse(model))[1], abs=1)


def test_bars_are_placed_from_the_left_face_of_a_column():
    changes = {
        "sections.bar.bars.1.count": 6,
        "stages.2.path": [25, -25],
        "analysis.shear_failure": False,
    }
    force = xy(analyse(rc_column().replace(changes)))[1]
    assert force.max() > -1.3 * force.min()


def test_a_load_that_cannot_move_the_control_is_refused():
    with pytest.raises(
        ModelError, match=r"stages\[1\]: the load does not move the control point 'top'"
    ):
        analyse(cantilever(stages=[push([1], 1, load="axial")]))


def test_a_crushed_column_is_a_collapse_with_finite_results():
    result = analyse(rc_column().replace({"loads.axial.top.y": -9e6, "stages.1.steps": 9}))
    assert result.status == "collapsed"
    assert 3 <= result.summary["steps"] <= 5
    assert np.isfinite(result.last["axial_force"]).all()


def test_a_column_that_hangs_on_the_push_has_collapsed():
    result = analyse(rc_column(4000, 300, path=["1/8"]).replace({"loads.axial.top.y": -1.5e6}))
    assert result.status == "collapsed"
    assert "no lateral strength" in result.summary["reason"]
