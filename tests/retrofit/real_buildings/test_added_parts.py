"""Outside frames, restrained braces, wing walls and RC jackets, against hand calculations."""

import math

import numpy as np
import pytest
from models import events, xy
from plans import block
from pytest import approx
from schools import BRACE, GRID, OLD_WALL, cut, school

from retrofem.retrofit import ModelError, analyse, assess, screen

OUTSIDE = BRACE | {"outside": {}}
WINGS = {
    "type": "wing_wall",
    "frame": "X",
    "lines": [2],
    "storeys": [1],
    "left": 700,
    "right": 700,
    "thickness": 180,
    "concrete": "new",
    "bars": GRID | {"layers": 2},
    "joint": "cast",
}
CASING = {
    "type": "jacket",
    "frame": "X",
    "lines": [1, 2],
    "storeys": [1],
    "thickness": 100,
    "concrete": "new",
    "bars": {"count": 8, "size": "D19", "steel": "bar"},
    "hoops": {"size": "D10", "spacing": 100, "steel": "bar"},
}


def with_retrofit(retrofit, **keys):
    return school(**keys).replace({"retrofits": [retrofit]})


def screened(model, kind):
    members = screen(model)["storeys"]["retrofitted"][0]["members"]
    return next(member for member in members if member["kind"] == kind)


def assert_cuts_balance(result, weight, heights):
    for height in heights:
        assert cut(result.last, height) == approx((xy(result)[1][-1], weight), rel=0.01), height


@pytest.mark.parametrize("layout", ["V", "X"])
def test_an_outside_frame_on_rigid_joints_matches_the_same_frame_inside(layout):
    def peak(brace):
        model = school(
            (6000,), retrofits=[brace | {"joint": "rigid", "layout": layout}], drift="1/150"
        )
        return analyse(model.replace({"sections.H.shape": "H-200x200x8x12"})).peak_base_shear_kN

    assert peak(OUTSIDE) == approx(peak(BRACE), rel=0.1)


def test_cuts_through_an_outside_frame_balance_and_the_sill_stays():
    sill = OLD_WALL | {"storeys": [1], "below": 900}
    result = analyse(school(retrofits=[OUTSIDE], spandrels=[sill], drift="1/400", steps=10))
    assert_cuts_balance(result, 630e3, np.linspace(300, 3100, 9))
    assert (result.last["part"] == 4).any()


def test_the_anchors_of_an_outside_frame_hold_the_moment_of_its_offset():
    """A joint 3.7 m long that pulls with T in all can hold between T·L/4 and T·L."""
    brace = BRACE | {"outside": {"offset": 1000}}
    top = analyse(school(retrofits=[brace], drift="1/1000", steps=5)).joints[
        "X bay 1 storey 1 top joint"
    ]
    moment = top["max_shear_kN"] * (1000 + 100 + 175 / 2)
    assert moment / 3700 < top["max_tension_kN"] < 4 * moment / 3700


def test_the_hand_formula_of_an_outside_joint_falls_with_its_offset_and_is_a_lower_bound():
    def model(offset):
        return school(retrofits=[BRACE | {"outside": {"offset": offset}}], drift="1/150")

    modulus = 33_500 * (23 / 24) ** 2 * (18 / 60) ** (1 / 3)
    shear = 0.7 * 198.6 * min(0.7 * 320, 0.4 * math.sqrt(modulus * 18))
    near, far = (screened(model(offset), "outside brace") for offset in (0, 1500))
    assert far["Qsu_kN"] < near["Qsu_kN"] < 18 * shear / 1e3 < 1.2 * near["Qsu_kN"]
    assert near["failure_class"] == "joint"
    for offset, member in ((0, near), (1500, far)):
        top = analyse(model(offset)).joints["X bay 1 storey 1 top joint"]
        assert member["Qsu_kN"] == approx(top["strength_kN"], rel=0.01)
        assert member["Qsu_kN"] < top["max_shear_kN"]


def test_the_slip_of_an_outside_frame_is_reported_against_2_mm():
    model = school(retrofits=[OUTSIDE], drift="1/100")
    assert any("where 2 mm is allowed" in text for text in analyse(model).summary["warnings"])
    light = {
        "assessment": {"spectrum": {"code": "japan", "soil": 1, "zone": 0.5}, "motions": 0},
        "analysis.spacing": 600,
    }
    verdicts = assess(model.replace(light))["verdict"]
    assert 0 < verdicts["retrofitted"]["outside_slip_mm"] < 2
    assert verdicts["as_built"]["outside_slip_mm"] is None


def test_a_restrained_brace_yields_both_ways_at_its_squash_load():
    brace = BRACE | {"restrained": True, "joint": "rigid"}
    core = {"type": "steel", "shape": "H-100x50x5x7", "steel": "bar"}
    model = school(retrofits=[brace], drift="1/150").replace(
        {"sections.core": core, "retrofits[1].brace_section": "core"}
    )
    result, squash = analyse(model), 0.320 * (2 * 50 * 7 + 86 * 5)
    braces = [row for row in result.members.values() if row["kind"] == "brace"]
    forces = sorted(row["peak_start_axial_kN"] for row in braces)
    assert forces == approx([-squash, squash], rel=0.06) and not events(result, "brace buckles")
    assert_cuts_balance(result, 630e3, (500, 1600, 2700))
    cosine = (3700 - 175) / 2 / math.hypot((3700 - 175) / 2, 3200 - 175)
    columns = sum(m["Qmu_kN"] for m in screen(model)["storeys"]["as_built"][0]["members"])
    assert screened(model, "brace")["Qsu_kN"] == approx(2 * squash * cosine + columns, rel=0.01)


def test_wing_walls_balance_and_lie_between_the_bare_frame_and_a_cast_one():
    keys = {"spans": (4200, 4200), "drift": "1/150", "steps": 25}
    bare, added, cast = map(
        analyse,
        (school(**keys), *(with_retrofit(WINGS | {"joint": j}, **keys) for j in ("cast", "rigid"))),
    )
    assert bare.peak_base_shear_kN < added.peak_base_shear_kN < 1.02 * cast.peak_base_shear_kN
    assert_cuts_balance(added, 1260e3, np.linspace(50, 3150, 9))


def test_added_wings_count_at_four_fifths_of_a_plastic_section():
    """The leeward wing crushes over x, and every bar beyond that yields."""
    member = screened(with_retrofit(WINGS, spans=(4200, 4200)), "wing-wall column")
    flow, axial = 2 * 63.6 / 250 * 320, 630e3
    bars = [(700 + at, count * 387.1 * 320) for count, at in ((4, 55), (2, 250), (4, 445))]
    x = (axial + sum(force for _, force in bars) + flow * 1400) / (0.85 * 30 * 180 + flow)
    bars += [((x + 700) / 2, flow * (700 - x)), (1550, flow * 700)]
    moment = sum(force * (at - x / 2) for at, force in bars) + axial * (950 - x / 2)
    span = 1600 + (3500 - 1600) * 1400 / 4200
    assert member["Qmu_kN"] == approx(0.8 * moment / span / 1e3, rel=0.02)


def test_an_rc_jacket_has_the_plastic_moment_of_the_whole_section():
    """Between beams too strong to yield, each column takes 2·M/h."""
    strong = {"sections.G": {"type": "elastic", "E": 1e5, "width": 700, "depth": 600}}
    result = analyse(with_retrofit(CASING, drift="1/100").replace(strong))
    cover, axial, fc = 30 + 9.53 + 19.1 / 2, 315e3, (18 * 25 + 30 * 24) / 49
    bars = [
        (350, 2 * 286.5),
        (700 - cover, 3 * 286.5),
        (155, 4 * 387.1),
        (350, 774.2),
        (545, 4 * 387.1),
    ]
    x = (axial + 320 * (sum(area for _, area in bars) - 3 * 286.5)) / (0.85 * fc * 700)
    moment = sum(320 * area * (at - x / 2) for at, area in bars) + axial * (350 - x / 2)
    assert result.peak_base_shear_kN == approx(4 * moment / 3200 / 1e3, rel=0.1)
    assert_cuts_balance(result, 630e3, (100, 1600, 3100))


@pytest.mark.parametrize(
    ("retrofit", "message"),
    [
        (WINGS, r"retrofits\[1\]: line 2 of storey 1 lacks a beam above or below on its right"),
        (WINGS | {"left": 3650, "right": None}, "its wing walls fill bay 1"),
        (WINGS | {"left": None, "right": None}, "give left or right"),
        (CASING | {"hoops": None}, "concrete with bars and hoops"),
        (OUTSIDE | {"frame": "X", "bays": [1], "storeys": [1], "joint": "bare"}, "needs anchors"),
    ],
)
def test_bad_input_is_refused_by_name(retrofit, message):
    bare = {"width": 175, "thickness": 100, "grout": "new", "friction": {}}
    with pytest.raises(ModelError, match=message):
        analyse(school().replace({"joints.bare": bare, "retrofits": [retrofit]}))


def test_an_outside_frame_in_a_building_needs_one_of_its_frames_two_sides():
    brace = BRACE | {"frame": "Y1", "bays": [1], "storeys": [1], "outside": {"side": "-x"}}
    with pytest.raises(ModelError, match=r'outside.side: .* "-y" and "\+y"'):
        block(retrofits=[brace])
