"""Piles, slabs that span, laps, hooks, several openings and penthouses."""

import math

import numpy as np
import pytest
from models import events, rc_column, xy
from plans import block
from portals import EUROCODE, in_plan, verdict_of
from pytest import approx
from schools import OLD_WALL, cut, school

from retrofem.retrofit import ModelError, analyse, screen, strengths

WALL = OLD_WALL | {"bays": [1], "storeys": [1], "thickness": 200}
STIFF = {"type": "elastic", "E": 1e6, "width": 1500, "depth": 1500}
GRAVITY_ALONE = {"stages": [{"type": "gravity", "steps": 1}]}


@pytest.mark.parametrize(
    ("strength", "event", "couple"),
    [
        ({"pull_out": [150e3, 0]}, "pile pulls out", 315e3 + 150e3),
        ({"bearing": 500e3}, "bearing failure", 500e3 - 315e3),
    ],
)
def test_a_wall_rocks_at_the_strength_of_its_piles(strength, event, couple):
    model = school(walls=[WALL], foundation={"stiffness": 1e6} | strength, steps=10)
    result = analyse(model.replace({"analysis": {"p_delta": False, "spacing": 600}}))
    assert result.peak_base_shear_kN == approx(couple * 4200 / 3500 / 1e3, rel=1e-3)
    assert events(result, event)


def test_a_list_of_strengths_must_have_one_for_each_line():
    with pytest.raises(ModelError, match=r"foundation\.pull_out has 3 entries for 2 lines"):
        school(foundation={"stiffness": 1e6, "pull_out": [1e5] * 3})


@pytest.mark.parametrize(
    ("spans", "beam", "load", "moment"),
    [
        ("y", "Y1", 12 * 3 * 4.2, 12 * 3 * 4.2**2 / 12),
        ("x", "Y1", 0, 0),
        ("both", "Y1", 12 * 2.1 * 2.1, 5 * 12 * 2.1 * 4.2**2 / 96),
        ("both", "X1", 12 * 2.1 * 3.9, 12 * 2.1 * 6**2 / 12 * (1 - 2 * 0.35**2 + 0.35**3)),
    ],
)
def test_a_slab_brings_a_clamped_beam_its_fixed_end_forces(spans, beam, load, moment):
    slab = {"thickness": 120, "concrete": "old", "spans": spans}
    slender = {"type": "elastic", "E": 2e4, "width": 300, "depth": 500}
    model = block(xs=(0, 4200), storeys=1, building={"slab": slab}, **GRAVITY_ALONE)
    changes = {"sections.C": STIFF, "sections.G": slender, "analysis.rigid_zones": False}
    result = analyse(model.replace(changes))
    row = result.members[f"{beam} beam 1 floor 1"]
    assert abs(row["gravity_start_shear_kN"]) == approx(load / 2, rel=1e-3, abs=0.01)
    assert abs(row["gravity_start_moment_kNm"]) == approx(moment, rel=0.03, abs=0.01)
    assert sum(own["gravity_kN"] for own in result.reactions.values()) == approx(12 * 4.2 * 6)


def test_middle_bars_set_the_load_at_which_a_beam_hinges_at_mid_span():
    def yields_in_the_span(count):
        bars = [
            {"count": n, "size": "D22", "at": at, "steel": "bar"}
            for n, at in ((2, 60), (count, 540))
        ]
        model = school((9000,), beam_loads=[48.0], weights=None)
        result = analyse(
            model.replace({"sections.G.middle_bars": bars, "stages": [{"type": "gravity"}]})
        )
        moment = result.members["X beam 1 floor 1"]["max_span_moment_kNm"]
        return moment / (0.9 * count * 387.1 * 320 * 540 / 1e6), result

    (weak, result), (strong, other) = map(yields_in_the_span, (2, 6))
    assert weak > 1 > strong
    assert events(result, "bar yields") and not events(other, "bar yields")


def test_a_beam_that_cannot_carry_its_load_has_fallen_long_before_it_reaches_the_floor():
    model = school((9000,), beam_loads=[400.0], weights=None)
    result = analyse(model.replace({"stages": [{"type": "gravity"}]}))
    assert result.status == "collapsed"
    assert "X beam 1 floor 1 sags by over 10% of its span" in result.summary["reason"]


def test_a_short_lap_holds_asce_41s_stress_and_then_loses_it():
    """cb = 55, Ktr = 40·127/(300·3), so ld = 0.8·380·19.1/(1.1·√24·2.5)."""
    stress = 1.25 * (200 / (0.8 * 380 * 19.1 / (1.1 * math.sqrt(24) * 2.5))) ** (2 / 3) * 380
    model = rc_column(2000, 300, ["1/40"], 60).replace({"analysis.p_delta": False})
    whole, lapped = (analyse(m) for m in (model, model.replace({"sections.bar.lap": 200})))
    moment = 0.8 * 859.5 * stress * 400 + 0.5 * 600e3 * 400 * (1 - 600e3 / (400**2 * 24))
    (column,) = strengths(model.replace({"sections.bar.lap": 200}))
    assert (column.kN, column.governs) == (approx(moment / 2e6, rel=0.01), "its lap")
    assert lapped.peak_base_shear_kN == approx(moment / 2e6, rel=0.1)
    assert events(lapped, "lap splits") and xy(lapped)[1][-1] < 0.8 * xy(whole)[1][-1]


def test_a_long_lap_changes_nothing():
    model = rc_column(path=["1/100"], steps=10)
    assert xy(analyse(model.replace({"sections.bar.lap": 900})))[1] == approx(xy(analyse(model))[1])


def test_a_short_lap_caps_the_screenings_strength_and_ductility():
    whole, lapped = (
        screen(school().replace({"sections.C.lap": lap}))["storeys"]["as_built"][0]["members"][0]
        for lap in (2000, 250)
    )
    assert lapped["Qmu_kN"] < 0.9 * whole["Qmu_kN"] and lapped["F"] == 1 < whole["F"]


def test_hoops_with_90_degree_hooks_count_as_twice_as_far_apart():
    hooked = rc_column(700, 100, ["1/50"], 20).replace({"sections.bar.hoops.hook": 90})
    apart = rc_column(700, 200, ["1/50"], 20)
    assert strengths(hooked)[0]["Qsu"] == approx(strengths(apart)[0]["Qsu"])
    assert analyse(hooked).peak_base_shear_kN == approx(analyse(apart).peak_base_shear_kN, rel=0.02)


def test_a_wall_with_two_openings_balances_and_has_the_factor_of_both():
    holes = [
        {"width": 600, "height": 1800, "left": 500, "sill": 0},
        {"width": 700, "height": 700, "left": 2300},
    ]
    model = school(walls=[WALL | {"opening": holes, "thickness": 120}], drift="1/1000", steps=3)
    result = analyse(model)
    for height in np.linspace(30, 3170, 11):
        assert cut(result.last, height) == approx((xy(result)[1][-1], 630e3), rel=1e-3)
    ratio = max(math.sqrt((600 * 1800 + 700 * 700) / (4200 * 3500)), 1300 / 4200)
    assert strengths(model)[-1]["left by the opening"] == approx(100 * (1 - ratio))


def with_penthouse(column="slender", **assessment):
    tower = {"penthouse": 1, "omit": [{"x": [2], "floors": [2]}], "columns": ["C", column]}
    model = in_plan((0, 4000, 8000), storeys=2, building=tower, assessment=assessment)
    corners = [{"count": 2, "size": "D19", "at": at, "steel": "bar"} for at in (55, 265)]
    return model.replace({"sections.slender.bars": corners})


def test_a_penthouse_weighs_on_the_storeys_but_is_not_one_of_them():
    found = screen(with_penthouse())
    ground, above = found["storeys"]["as_built"][:2]
    assert ground["weight_kN"] == approx(13 * 5 * (8 + 4)) and not ground["in_penthouse"]
    assert ground["ultimate"]["E0_strength"] == approx(
        ground["ultimate"]["C"] * ground["ultimate"]["F"]
    )
    assert above["ultimate"]["E0_strength"] == approx(
        above["ultimate"]["C"] * above["ultimate"]["F"] / 3
    )
    assert found["verdict"] == {"as_built": "passes"} and found["penthouse"] == {
        "as_built": "fails"
    }


def test_a_penthouse_has_its_own_verdict_and_its_strength_leaves_the_buildings_alone():
    weak, strong = (
        verdict_of(with_penthouse(name, spectrum=EUROCODE)) for name in ("slender", "C")
    )
    assert weak["ratio"] == approx(strong["ratio"], rel=0.05)
    assert (weak["penthouse"]["verdict"], strong["penthouse"]["verdict"]) == ("fails", "passes")
    storeys = screen(with_penthouse())["storeys"]["as_built"]
    least = min(own["ultimate"]["C"] for own in storeys if own["in_penthouse"])
    assert weak["penthouse"]["ratio"] == approx(2 * least / (5.5 * 0.25 * 1.15), rel=0.01)


def test_a_penthouse_cannot_be_the_whole_building():
    with pytest.raises(ModelError, match="leaves no building under it"):
        in_plan(building={"penthouse": 1})
