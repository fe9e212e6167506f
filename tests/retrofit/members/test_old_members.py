"""Bar slip, fading shear, axial failure, wear, beam-column joints and round columns."""

import math

import numpy as np
import pytest
from models import FIBRES_ALONE, events, push, rc_column, solved, work, xy
from pytest import approx
from schools import BRACE, school

from retrofem.app import load_model, save_model
from retrofem.retrofit import Model, ModelError, analyse, strengths
from retrofem.simulation.stages.run import Run


def at_first_yield(model):
    result = analyse(model)
    return events(result, "bar yields")[0]["displacement_mm"]


@pytest.mark.parametrize(("surface", "bond"), [("deformed", 1.0), ("plain", 0.3)])
def test_slip_adds_the_rotation_that_the_bond_stress_gives(surface, bond):
    changes = {
        "loads.axial.top.y": -1,
        "materials.steel.surface": surface,
        "materials.concrete.ft": 0,
    }
    model = rc_column(path=[25], steps=500, analysis=FIBRES_ALONE).replace(changes)
    added = at_first_yield(model.replace({"analysis.bar_slip": True})) - at_first_yield(model)
    developed = 380 * 19 / (4 * bond * math.sqrt(24))
    bonded = min(developed, 30 * 19)
    slip = 380 / 205_000 * bonded * (1 - bonded / developed / 2)
    # The neutral axis lies about a quarter of the way down.
    assert added == approx(slip / (0.75 * 345) * 1500, rel=0.15)


def test_plain_bars_make_thinner_loops():
    def energy(surface):
        model = rc_column(path=[30, -30, 30, -30], analysis={"shear_failure": False})
        return work(*xy(analyse(model.replace({"materials.steel.surface": surface}))))

    assert energy("plain") < 0.8 * energy("deformed")


def test_a_bar_typed_as_round_is_warned_of_until_its_steel_says_which(tmp_path):
    def warned(model):
        return "typed with φ" in " ".join(Run(model).summary().warnings)

    typed = rc_column().replace({"sections.bar.bars.1.size": "19φ"})
    save_model(typed, tmp_path / "m.toml")
    assert warned(typed.as_built()) and warned(load_model(tmp_path / "m.toml"))
    assert not warned(typed.replace({"materials.steel.surface": "deformed"}))
    assert not warned(rc_column().replace({"sections.bar.hoops.size": "9φ"}))


def test_a_column_yields_and_later_fails_in_shear_the_sooner_with_fewer_hoops():
    def drift(spacing, **analysis):
        result = analyse(rc_column(1000, spacing, analysis=analysis))
        failures = events(result, "shear failure")
        assert not failures or events(result, "bar yields")[0]["step"] < failures[0]["step"]
        return failures[0]["displacement_mm"] / 1000 if failures else math.inf

    # Elwood and Moehle's drift, within the scatter of their tests.
    wanted = 0.03 + 4 * 127 / (400 * 300) - 240e3 / (400 * 345) / 40 / math.sqrt(24) - 0.156 / 40
    assert 0.5 * wanted < drift(300) < 1.5 * wanted
    assert drift(300) < drift(200) < drift(50) == drift(300, shear_fading=False) == math.inf


def test_the_design_strength_is_arakawas_lower_bound():
    stress = (
        0.053 * (100 * 859.5 / (400 * 345)) ** 0.23 * 42 / (600 / 345 + 0.12)
        + 0.85 * math.sqrt(127.23 / 120_000 * 380)
        + 0.375
    )
    design, mean = (
        analyse(
            rc_column(600, 300, path=[8], analysis={"p_delta": False, "strength": level})
        ).peak_base_shear_kN
        for level in ("design", "mean")
    )
    assert design == approx(stress * 400 * 7 / 8 * 345 / 1e3, rel=0.03)
    assert design < stress * 400 * 7 / 8 * 345 / 1e3 * 1.001 < mean


@pytest.mark.parametrize("steps", [100, 400])
def test_a_sheared_column_sinks_at_elwood_and_moehles_drift(steps):
    model = rc_column(600, 300, path=["1/12"], steps=steps, analysis={"p_delta": False})
    result, slope = analyse(model), math.tan(math.radians(65))
    wanted = 0.04 * (1 + slope**2) / (slope + 600e3 * 300 / (127.23 * 380 * 290 * slope))
    assert events(result, "axial failure")[0]["displacement_mm"] == approx(600 * wanted, abs=1)
    assert result.status == "collapsed"
    assert analyse(model.replace({"analysis.axial_failure": False})).status == "completed"


def test_a_column_that_sinks_sheds_its_load_to_its_neighbours():
    held = {"storeys": [1], "lines": [2], "below": 1400, "above": 700}
    model = school(
        [3000] * 2, drift="1/60", steps=100, spandrels=[held], beams="deep", weights=[1.5e6]
    )
    result = analyse(model.replace({"sections.deep.hoops.spacing": 60}))
    assert [e["place"] for e in events(result, "axial failure")] == ["X column 2 storey 1, middle"]
    assert result.status == "completed"
    cells = result.last["points"].reshape(-1, 4, 3)
    level = (
        (result.last["part"] == 0)
        & (cells[:, :, 1].min(axis=1) < 500)
        & (cells[:, :, 1].max(axis=1) > 500)
    )
    left, middle, right = -result.last["axial_force"][level]
    assert left + middle + right == approx(1.5e6)
    assert middle < 0.6 * 750e3


def test_strength_wears_with_cycles_at_one_drift():
    def left_after(cycles, **analysis):
        model = rc_column(
            hoop_spacing=200,
            path=[45, -45] * cycles,
            steps=60 * cycles,
            analysis={"shear_failure": False} | analysis,
        )
        return xy(analyse(model))[1][-1]

    assert left_after(8) / left_after(1) < 0.8
    assert left_after(8, cyclic_wear=False) / left_after(1, cyclic_wear=False) > 0.93


def outer_joint(surface, axial):
    """A tee of members that are far stronger than their joint, pinned at their mid-lengths."""
    rows = [{"count": 4, "size": 25, "at": at, "steel": "bar"} for at in (50, 350)]
    return Model(
        materials={
            "c": {"type": "concrete", "fc": 20},
            "bar": {"type": "steel", "fy": 500, "surface": surface},
        },
        sections={"s": {"type": "rc", "width": 300, "depth": 400, "concrete": "c", "bars": rows}},
        nodes={"foot": [0, 0], "joint": [0, 1500], "top": [0, 3000], "tip": [2500, 1500]},
        supports={"foot": "pinned", "tip": "roller"},
        members={end: {"nodes": [end, "joint"], "section": "s"} for end in ("foot", "top", "tip")},
        loads={"axial": {"top": {"y": -axial}}, "push": {"top": {"x": 1}}},
        stages=[{"type": "load", "load": "axial"}, push([60], 120)],
        analysis={"shear_failure": False, "p_delta": False},
    )


@pytest.mark.parametrize(("surface", "share"), [("plain", 0.2), ("deformed", 0.42)])
@pytest.mark.parametrize("axial", [200e3, 500e3])
def test_an_outer_joint_fails_at_its_principal_tension(surface, share, axial):
    result = analyse(outer_joint(surface, axial))
    push_force = 1e3 * result.peak_base_shear_kN
    beam_shear = push_force * 3000 / 2500
    shear = (beam_shear * (2500 - 200) / (0.8 * 400) - push_force) / (300 * 400)
    pressure = (axial - beam_shear) / (300 * 400)
    principal = math.hypot(shear, pressure / 2) - pressure / 2
    assert principal == approx(share * math.sqrt(20), rel=0.05)
    assert events(result, "beam-column joint fails")[0]["place"] == "joint"


def test_an_outer_joint_fails_at_a_shear_strain_of_one_percent_and_not_as_it_cracks():
    """Once it has cracked, nearly all further drift is its panel's turn, γ·height/lever."""
    result = analyse(outer_joint("plain", 1e5))
    cracks, fails = (events(result, f"beam-column joint {does}")[0] for does in ("cracks", "fails"))
    turn = 0.01 * (1 - 400 / 5000 - 0.8 * 400 / 3000)
    assert (fails["displacement_mm"] - cracks["displacement_mm"]) / 3000 == approx(turn, rel=0.15)


def test_joints_are_rigid_if_switched_off_or_held_by_a_retrofit():
    def joint_events(model):
        return events(analyse(model), "beam-column joint cracks")

    assert not joint_events(
        outer_joint("plain", 2e5).replace({"analysis.beam_column_joints": False})
    )
    assert joint_events(school(drift="1/100"))
    assert not joint_events(school(drift="1/100", retrofits=[BRACE]))


def test_the_pavia_frames_outer_joints_fail_and_its_inner_ones_do_not():
    result = solved("pavia")
    lines = {event["place"].split()[2] for event in events(result, "beam-column joint fails")}
    assert lines == {"1", "4"}
    assert result.peak_base_shear_kN == approx(52, rel=0.1)


def test_vecchio_and_emaras_stiffness():
    moved, force = xy(solved("vecchio-emara"))
    rising = slice(force.argmax())
    assert np.interp(223e3, force[rising], moved[rising]) == approx(22.5, rel=0.2)


def round_column(**section):
    ring = {"count": 12, "size": "D22", "at": 60, "steel": "steel"}
    given = {"type": "rc", "diameter": 600, "concrete": "concrete", "bars": [ring]}
    changes = {"sections.bar": given | section, "analysis": FIBRES_ALONE | {"p_delta": False}}
    return rc_column(3000, path=[60], steps=60).replace(changes)


def test_a_round_column_has_a_circles_stiffness_and_stress_block():
    model = round_column().replace(
        {"materials.steel.hardening": 0, "materials.concrete.Ec": 24_000}
    )
    rigidity = 24_000 * math.pi * 300**4 / 4 + 205_000 * 12 * 387.1 * 240**2 / 2
    elastic = model.replace({"stages": [push([0.01], 1)], "analysis.shear_deformation": False})
    assert xy(analyse(elastic))[1][-1] == approx(3 * rigidity * 0.01 / 3000**3, rel=0.005)

    at = 240 * np.cos(np.arange(12) * math.pi / 6)
    for depth in np.arange(50.0, 600):
        angle = math.acos(1 - 0.85 * depth / 300)
        block = 0.85 * 24 * 300**2 * (angle - math.sin(2 * angle) / 2)
        bars = 387.1 * np.clip(205_000 * 0.003 * (at - 300 + depth) / depth, -380, 380)
        if block + bars.sum() > 600e3:
            break
    moment = 0.85 * 24 * 2 / 3 * (300 * math.sin(angle)) ** 3 + bars @ at
    assert 1e3 * analyse(model).peak_base_shear_kN == approx(moment / 3000, rel=0.06)
    assert strengths(model)[0]["Mu"] < moment / 1e6


def test_a_round_column_is_saved_as_given_and_cannot_also_be_square():
    assert round_column().replace({"sections.bar.diameter": 700}).sections["bar"].depth == 700
    with pytest.raises(ModelError, match="or else diameter"):
        round_column(width=500)
