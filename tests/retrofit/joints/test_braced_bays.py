"""Kaneda's frames, and bays on other joints."""

import numpy as np
import pytest
from models import events, pushed, solved, xy
from pytest import approx

from retrofem.app.cli.papers import KANEDA_PEAKS, example, hysteretic_damping, strength_left
from retrofem.retrofit import analyse


@pytest.mark.parametrize("name", KANEDA_PEAKS)
def test_kanedas_peaks(name):
    result = solved(f"kaneda-{name}")
    assert result.status == "completed"
    assert result.summary["max_residual"] < 1e-6
    assert result.peak_base_shear_kN == approx(KANEDA_PEAKS[name], rel=0.15)
    assert any(event["place"].endswith("head") for event in events(result, "punching failure"))
    assert not events(result, "brace buckles")


def test_kanedas_observations():
    s1, s2, s3 = (solved(f"kaneda-{name}") for name in KANEDA_PEAKS)
    assert s2.peak_base_shear_kN > s1.peak_base_shear_kN > s3.peak_base_shear_kN
    assert strength_left(s1) == approx(0.8, abs=0.1)
    assert np.mean(hysteretic_damping(s2)[1:]) > np.mean(hysteretic_damping(s1)[1:])


@pytest.mark.parametrize(
    "changes",
    [
        {"analysis.spacing": 87.5},
        {"joints.grouted.stiffness_factor": 5},
        {"joints.grouted.stiffness_factor": 10},
        {"stages.2.steps": 3200},
    ],
)
def test_the_peak_does_not_hang_on_numerical_choices(changes):
    result = analyse(example("kaneda-s1").replace(changes))
    assert result.status == "completed"
    assert result.peak_base_shear_kN == approx(solved("kaneda-s1").peak_base_shear_kN, rel=0.03)


def test_a_soft_joint_has_the_peak_that_it_has_on_a_fine_mesh():
    soft = example("kaneda-s1").replace({"joints.grouted.stiffness_factor": 0.1})
    usual, fine = (analyse(m) for m in (soft, soft.replace({"analysis.spacing": 87.5})))
    assert usual.peak_base_shear_kN == approx(fine.peak_base_shear_kN, rel=0.03)


def test_softening_does_not_hang_on_the_spacing():
    coarse, fine = (
        xy(analyse(pushed("kaneda-s1", **{"analysis.spacing": s})))[1] for s in (175, 87.5)
    )
    assert fine[-1] == approx(coarse[-1], rel=0.05)


def test_rods_lose_a_little_of_their_force_to_the_joint():
    last = analyse(example("kaneda-s2").replace({"stages.2.path": [0], "stages.2.steps": 1})).last
    assert 0.85 * 520e3 < last["axial_force"][last["part"] == 7].sum() / 2 < 520e3


def test_an_anchored_bay_gets_through_its_cycles():
    result = solved("anchored-bay")
    top = next(joint for joint in result.summary["joints"] if joint["name"].endswith("top joint"))
    assert result.status == "completed"
    assert 1 / 1000 < abs(top["drift_at_2mm_slip"]) < 1 / 100
    assert top["shear_at_peak_kN"].keys() == {"friction", "anchors"}


def test_more_anchors_move_the_failure_to_the_brace_until_their_cones_fill_the_beam():
    def run(spacing, rows):
        anchors = {"anchors.spacing": spacing, "anchors.rows": rows, "studs": None}
        changes = {f"joints.anchored.{key}": value for key, value in anchors.items()}
        changes["analysis.anchor_mean_strength"] = False  # so that two rows fill the beam
        return analyse(pushed("anchored-bay", "1/100", 100, **changes))

    rigid = analyse(pushed("anchored-bay", "1/100", 100, **{"joints.anchored.rigid": True}))
    few, more, many, crowded = (run(*one) for one in ((600, 1), (150, 1), (100, 2), (30, 8)))
    peaks = [result.peak_base_shear_kN for result in (few, more, many, rigid)]
    assert peaks == sorted(peaks)
    assert crowded.peak_base_shear_kN == approx(many.peak_base_shear_kN, rel=0.01)
    assert events(few, "punching failure") and not events(few, "brace buckles")
    assert events(many, "brace buckles") and not events(many, "punching failure")
    assert events(many, "anchor pulls out")


def test_each_edge_can_have_its_own_joint():
    edges = {"top": "chipped", "bottom": "rigid", "left": "friction", "right": "anchored"}
    result = analyse(pushed("joint-types", "1/200", 20, **{"retrofits.1.joint": edges}))
    carried = {
        joint["name"].split("storey 1 ")[1]: set(joint["shear_at_peak_kN"])
        for joint in result.summary["joints"]
    }
    assert {"chipping", "anchors"} <= carried["top joint"]
    assert (carried["bottom joint"], carried["left joint"]) == ({"tie"}, {"friction"})


@pytest.mark.parametrize(
    ("layout", "signs"),
    [("V", [-1, 1]), ("inverted-V", [1, -1]), ("X", [1, -1]), ("diagonal", [1])],
)
def test_each_layout_pulls_and_pushes_as_drawn(layout, signs):
    last = analyse(pushed("anchored-bay", "1/1000", 4, **{"retrofits.1.layout": layout})).last
    assert np.sign(last["axial_force"][last["part"] == 2]).tolist() == signs
