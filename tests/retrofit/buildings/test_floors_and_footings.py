"""What a floor weighs, a storey's drift and eccentricity, and what the ground gives."""

import pytest
from models import LINEAR
from portals import WALL, in_plan, portal, rc
from pytest import approx

from retrofem.retrofit import analyse, strengths

THREE_LINES = (0, 5500, 11_000)
PANEL = 13 * 5.5 * 5  # kN


def weight_and_warnings(model):
    result = analyse(model)
    weight = sum(row["gravity_kN"] for row in result.reactions.values())
    return weight, " ".join(result.summary["warnings"])


@pytest.mark.parametrize(
    "frames",
    [
        {"X3": {"beams": "none"}},
        {"Y1": {"beams": [["G", "none"]]}},
        {"Y1": {"beams": [["G", "none"]]}, "Y2": {"beams": [["G", "none"]]}},
    ],
)
def test_a_floor_on_its_columns_stands_without_its_edge_beams(frames):
    assert weight_and_warnings(in_plan(THREE_LINES, **frames))[0] == approx(2 * PANEL)


def test_cantilevers_carry_a_corner_with_no_column():
    weight, warnings = weight_and_warnings(in_plan(THREE_LINES, Y1={"columns": [["C", "C", "-"]]}))
    assert weight == approx(2 * PANEL) and "no column stands under X3-Y1 on floor 1" in warnings


@pytest.mark.parametrize(("reach", "stands"), [(1500, True), (5500, False)])
def test_a_floor_beyond_the_columns_is_a_balcony_or_is_named_in_kilonewtons(reach, stands):
    model = in_plan((0, 5500, 5500 + reach), storeys=2, X3={"columns": ["C", "none"]})
    weight, warnings = weight_and_warnings(model)
    beyond = 13 * 5 * reach / 1000
    assert weight == approx(2 * PANEL + beyond * (1 + stands))
    assert (f"so {beyond:.0f} kN is left out" in warnings) != stands


def test_beam_loads_on_a_floor_with_no_beam_are_named():
    model = portal([1e5] * 2, beams=["none", "G"], beam_loads=[20, 0])
    assert "110 kN" in weight_and_warnings(model.replace({"stages": [{"type": "gravity"}]}))[1]


def setback(storeys=2):
    omit = {"omit": [{"x": [1, 2], "floors": [2]}]} if storeys == 2 else {}
    walls = {"walls": [WALL | {"storeys": [1]}]}
    return in_plan((*THREE_LINES, 16_500), storeys=storeys, building=omit, X1=walls)


def test_a_storeys_drift_lies_between_those_of_its_frames():
    push = {"type": "pushover", "direction": "y", "path": [25], "steps": 8}
    summary = analyse(setback().replace({"stages": [{"type": "gravity"}, push]})).summary
    frames = [f["storeys"][1] for f in summary["frames"] if f["name"] in ("X3", "X4")]
    middle = (frames[0]["peak_drift"] + frames[1]["peak_drift"]) / 2
    assert summary["storeys"][1]["peak_drift"] == approx(middle, rel=1e-6)


def test_a_wall_in_one_storey_gives_that_storey_its_own_eccentricity():
    (alone,), (lower, upper) = (analyse(setback(n)).summary["storeys"] for n in (1, 2))
    assert lower["centre_of_stiffness_mm"][0] == approx(alone["centre_of_stiffness_mm"][0], abs=400)
    assert 1 < lower["eccentricity_ratio"]["y"] < 4 and upper["eccentricity_ratio"]["y"] < 0.02
    assert "eccentricity ratio is over 0.15" in weight_and_warnings(setback())[1]
    assert "eccentricity" not in weight_and_warnings(in_plan())[1]


def on_footings(path, **foundation):
    given = {"stiffness": 4e6, "beam": "weak"} | foundation
    stages = [{"type": "gravity"}, {"type": "pushover", "path": [path], "steps": 25}]
    model = portal(foundation=given | {"beam": None})
    return model.replace(
        {"sections.weak": rc(350, 650, 1), "frames.F.foundation": given, "stages": stages}
    )


def test_a_foundation_beam_is_free_to_lengthen_whichever_way_it_is_pushed():
    results = [analyse(on_footings(path)) for path in ("1/75", "-1/75")]
    beam = results[0].members["F beam 1 floor 0"]
    plastic = 345 * 286.5 * (595 + 2 * 325) / 1e6  # one bar at the far face, and two midway
    assert abs(beam["peak_start_face_moment_kNm"]) == approx(plastic, rel=0.2)
    assert abs(beam["peak_start_axial_kN"]) < 0.05 * results[0].peak_base_shear_kN
    assert results[0].peak_base_shear_kN == approx(results[1].peak_base_shear_kN, rel=1e-3)


@pytest.mark.parametrize("beam", ["weak", None])
def test_a_footing_that_has_lifted_takes_nothing_sideways(beam):
    model = on_footings("1/200", beam=beam).replace({"frames.F.walls": [WALL | {"storeys": [1]}]})
    result = analyse(model)
    lifted, pressed = result.reactions.values()
    assert (lifted["peak_upward_kN"], lifted["peak_x_kN"]) == approx((0, 0), abs=1e-6)
    assert pressed["peak_x_kN"] == approx(-result.peak_base_shear_kN)


@pytest.mark.parametrize("beam", ["weak", None])
def test_a_spring_gives_no_moment(beam):
    result = analyse(on_footings("1/300", beam=beam).replace({"analysis": LINEAR}))
    left, right = result.reactions.values()
    assert [row["peak_moment_x_kNm"] for row in (left, right)] == approx([0, 0], abs=1e-6)
    couple = (right["peak_upward_kN"] - left["peak_upward_kN"]) * 5.5 / 2
    assert couple == approx(3.3 * result.peak_base_shear_kN, rel=1e-5)


def test_a_double_height_column_has_one_strength_over_its_whole_free_length():
    model = in_plan(THREE_LINES, storeys=2, building={"omit": [{"x": [2], "floors": [1]}]})
    found = {one.subject: one for one in strengths(model)}
    for name in ("Y1 column 3 storey 1", "Y1 column 3 storey 2", "X3 column 1 storey 2"):
        assert found[name]["Qmu"] == approx(2 * found[name]["Mu"] / (6.6 - 0.325))
    assert found["Y1 column 2 storey 2"]["M/Q"] == approx((3300 - 650) / 2)


def test_uplift_is_shown_apart_where_other_bays_help_and_no_brace_subtracts():
    brace = {"type": "brace", "frame": "F", "bays": [2], "storeys": [1, 2, 3], "joint": "rigid"}
    model = portal([150e3] * 3, [4000] * 3, foundation={"stiffness": 1e6, "beam": "G"})
    braced = model.replace({"retrofits": [brace | {"frame_section": "H", "brace_section": "H"}]})
    before, after = ({s.subject: s for s in strengths(m, storeys=True)} for m in (model, braced))
    bay = after["F bay 2 storey 1"]
    assert bay["uplift"] < bay.kN and "shown apart" in bay.warnings[0]
    assert after["storey 1"].kN > before["storey 1"].kN


def test_a_tall_door_has_both_reductions_and_the_analysis_is_nearer_the_one_in_use():
    solid = portal(walls=[WALL | {"storeys": [1], "thickness": 120}])
    push = {"stages": [{"type": "gravity"}, {"type": "pushover", "path": ["1/150"], "steps": 20}]}
    door = solid.replace({"frames.F.walls.1.opening": {"width": 900, "height": 2000, "sill": 0}})
    bay = strengths(door)[-1]
    by_area, by_height = 1 - (0.9 * 2 / (5.5 * 3.3)) ** 0.5, 1 - 2 / 3.3
    printed = bay["left by the opening"], bay["left by its height too"]
    assert printed == approx((100 * by_area, 100 * by_height))
    pierced, whole = (analyse(model.replace(push)).peak_base_shear_kN for model in (door, solid))
    assert abs(pierced / whole - by_area) < abs(pierced / whole - by_height)
