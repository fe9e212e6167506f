"""Buildings that a careless pushover passes: their limits, their SDOF systems and their inputs."""

import numpy as np
import pytest
from models import LINEAR
from portals import EUROCODE, JAPAN, WALL, at_ratio, catalogue, in_plan, portal, rc, verdict_of
from pytest import approx

from retrofem.retrofit import Model, ModelError, analyse, assess, screen

G = 9806.65
JOINTS = "beam-column joint fails"
SILLS = [{"storeys": [1], "below": 1200, "above": 500}]


def case_of(model, direction="+x"):
    return [case for case in assess(model)["cases"] if case["direction"] == direction][-1]


def test_a_portal_on_a_stiff_storey_has_the_ratio_that_it_has_on_the_ground():
    """On the ground its foot has no beam, so its storey is lower by half a beam's depth."""
    alone = portal(heights=[3300 - 325])
    on_a_podium = portal([500e3] * 2, walls=[WALL | {"storeys": [1]}])
    assert verdict_of(on_a_podium)["ratio"] == approx(verdict_of(alone)["ratio"], rel=0.04)


def test_the_sdof_system_of_a_shear_building_by_hand():
    """Its storeys have k and 4k, and the uniform pattern moves the floors by 2 and 2.25."""
    sections = {
        name: {"type": "elastic", "E": modulus, "width": 400, "depth": 400}
        for name, modulus in (("C", 5000), ("stout", 20_000), ("G", 1e8))
    }
    given = {"pattern": "uniform"}
    model = portal([3e5] * 2, [30_000], given, columns=["C", "stout"])
    curve = case_of(model.replace({"sections": sections, "analysis": LINEAR}))["curve"]
    assert curve["Sd_mm"][5] == approx(curve["roof_mm"][5] * (4 + 2.25**2) / 4.25 / 2.25, rel=2e-3)
    assert curve["Sa_gal"][5] == approx(curve["base_shear_kN"][5] / 600 * G / 10, rel=1e-6)


def test_the_effective_mass_is_at_least_three_quarters():
    model = portal([2500e3, 900e3], walls=[WALL | {"storeys": [1]}], heights=[500 + 3300, 9000])
    curve = case_of(model.replace({"assessment.pattern": "triangular"}))["curve"]
    assert curve["Sa_gal"][5] == approx(curve["base_shear_kN"][5] / (0.75 * 3400) * G / 10)


def test_a_light_top_storey_that_ends_the_push_does_not_pass_the_building():
    frame = {"spandrels": SILLS, "spans": [5500] * 2}
    as_a_weight = at_ratio(portal([1500e3], columns="shear", **frame), 0.8)
    top = {
        "heights": [3300, 4200],
        "columns": ["shear", ["slender", "slender", "none"]],
        "beams": ["G", ["G", "none"]],
        "weights": [1380e3, 120e3],
    }
    found = verdict_of(as_a_weight.replace({f"frames.F.{key}": one for key, one in top.items()}))
    assert found["verdict"] == "fails" and found["ratio"] < 0.85


def test_both_signs_of_the_eccentricity_are_pushed():
    def worst(line, eccentricity):
        given = {"eccentricity": eccentricity}
        model = in_plan((0, 5500, 11_000), assessment=given, **{line: {"columns": "stout"}})
        case = case_of(model, "+y")
        return case["ratio"], case["eccentricity"]

    (east, sign), (west, other_sign) = worst("X3", 0.05), worst("X1", 0.05)
    assert east == approx(west, rel=1e-3) and east < 0.97 * worst("X3", 0)[0]
    assert (sign, other_sign) == (-0.05, 0.05)  # away from the stiff side


def test_eurocode_pushes_both_patterns_and_names_the_worse():
    def worst(columns, **given):
        model = portal([400e3] * 3, assessment={"spectrum": EUROCODE} | given, columns=columns)
        return case_of(model)["pattern"]

    assert worst(["slender", "stout", "stout"], pattern="triangular") == "uniform"
    assert worst(["stout", "stout", "slender"], pattern="uniform") == "triangular"


@pytest.mark.parametrize(
    ("frame", "kind", "place"),
    [
        ({"columns": "shear", "spandrels": SILLS}, "shear failure", "F column"),
        ({"beams": "plain", "columns": "shear"}, JOINTS, "F line"),
        ({"walls": [WALL | {"storeys": [1], "thickness": 80}]}, "wall crushes", "F bay 1"),
    ],
)
def test_the_first_brittle_failure_is_the_limit_unless_it_is_tolerated(frame, kind, place):
    model = portal(**frame)
    stopped, found = case_of(model), assess(model.replace({"assessment.tolerate": [kind]}))
    assert stopped["limit"]["kind"] == kind and stopped["limit"]["place"].startswith(place)
    assert found["cases"][0]["limit"]["kind"] != kind
    assert found["cases"][0]["capacity_mm"] > stopped["capacity_mm"]
    assert f"These brittle failures are tolerated: {kind}." in found["conditions"]


def test_the_first_brittle_failure_does_not_hide_those_that_follow_it():
    model = portal([1600e3, 250e3], [5500] * 2, beams="plain", columns="shear", spandrels=SILLS)
    case = case_of(model)
    listed = {(one["kind"], one["storey"]): one["places"] for one in case["failures"]}
    assert case["demand_mm"] is None and case["limit"]["place"] == "F column 2 storey 1"
    assert listed["shear failure", 1] == [f"F column {line} storey 1" for line in (1, 2, 3)]


def test_a_column_that_punches_beside_a_brace_is_the_limit():
    brace = {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "joint": "J"}
    joint = {"width": 150, "thickness": 50, "grout": "old", "friction": {"mu": 0.3}}
    strong = {"type": "steel", "shape": "H-250x250x9x14", "steel": "bar"}
    changes = {
        "retrofits": [brace | {"frame_section": "H", "brace_section": "H"}],
        "joints": {"J": joint},
        "sections.H": strong,
        "assessment.tolerate": ["shear failure"],
    }
    limit = case_of(portal(columns="slender").replace(changes))["limit"]
    assert limit["kind"] == "punching failure" and "column" in limit["place"]


def test_a_beam_that_fails_in_shear_is_said_and_is_no_limit():
    hoopless = rc(350, 650, 6) | {"hoops": None}
    model = portal(spans=[1500], columns="stout").replace({"sections.G": hoopless})
    found = assess(at_ratio(model, 1.02))
    case = found["cases"][0]
    assert {"kind": "shear failure", "storey": 1, "places": ["F beam 1 floor 1"]} in case[
        "failures"
    ]
    assert case["limit"]["kind"] != "shear failure"
    assert any("shear failure" in text for text in found["verdict"]["as_built"]["qualifications"])


def test_is_counts_only_where_index_says():
    settings = {"U": 3, "spectrum": EUROCODE | {"ag": "0.03 g"}}
    mild = portal([1500e3], beam_loads=[0], assessment=settings)
    usual = mild.replace({"assessment.index": None})
    japanese = usual.replace({"assessment.spectrum": JAPAN | {"zone": 0.1}, "assessment.Z": 1})
    models = usual, usual.replace({"assessment.index": True}), japanese
    assert [verdict_of(model)["verdict"] for model in models] == ["passes", "fails", "fails"]
    assert verdict_of(japanese.replace({"assessment.index": False}))["verdict"] == "passes"


def test_is_of_shear_columns_is_the_second_levels():
    model = portal([900e3], columns="shear", spandrels=SILLS, assessment={"index": True})
    case, (screened,) = case_of(model), screen(model)["storeys"]["as_built"]
    assert case["limit"]["kind"] == "shear failure"
    assert (case["storeys"][0]["Is"], case["storeys"][0]["F"]) == (screened["Is"], 1.0)
    (compared,) = case["comparison"]
    assert (compared["hand_mode"], compared["analysis_mode"]) == ("shear", "shear failure")
    assert compared["analysis_kN"] == approx(case["peak_base_shear_kN"], rel=1e-3)
    assert ("drift" in compared["differs"]) == (abs(250 * compared["analysis_drift"] - 1) > 1 / 3)
    assert bool(compared["cause"]) == bool(compared["differs"])


def test_half_the_spacing_moves_the_ratio_of_a_frame_with_sills_by_under_five_percent():
    plate = {"thickness": 120, "concrete": "old", "bars": {"ratio": 0.0025, "steel": "bar"}}
    model = portal([900e3], [4000] * 2, columns="shear", spandrels=[SILLS[0] | plate])
    ratios = [case_of(model.replace({"analysis.spacing": s}))["ratio"] for s in (640, 320, 160)]
    assert ratios[1:] == approx(ratios[:-1], rel=0.05)


def test_gamma_is_lower_along_an_axis_whose_braces_can_buckle():
    brace = {"type": "brace", "frame": "Y1", "bays": [1], "storeys": [1], "joint": "rigid"}
    model = in_plan().replace({"retrofits": [brace | {"frame_section": "H", "brace_section": "H"}]})
    found = assess(model.replace({"sections.plain": None}))
    gammas = {(case["state"], case["direction"][1]): case["gamma"] for case in found["cases"]}
    assert gammas.pop(("retrofitted", "x")) == 0.2 and set(gammas.values()) == {0.25}


@pytest.mark.parametrize(
    "spectrum",
    [
        {"periods": [0, 0.2, 0.8, 4], "accelerations": [400, 1000, 1000, 200]},
        {"code": "ec8", "ag": 300, "ground": "B"},
    ],
)
def test_bare_numbers_that_look_like_gal_show_no_pass(spectrum):
    def with_unit(unit):
        key = "ag" if "ag" in spectrum else "accelerations"
        typed = np.char.add(np.asarray(spectrum[key], str), f" {unit}").tolist()
        return portal(assessment={"spectrum": spectrum | {key: typed}})

    bare, meant = assess(portal(assessment={"spectrum": spectrum})), assess(with_unit("mm/s2"))
    doubted = bare["verdict"]["as_built"]
    assert doubted["verdict"] == "not shown" and not doubted["needs_time_histories"]
    assert "gal" in doubted["qualifications"][0] and any("gal" in t for t in bare["warnings"])
    assert doubted["ratio"] == approx(10 * verdict_of(with_unit("gal"))["ratio"])
    assert meant["verdict"]["as_built"]["verdict"] == "passes"
    assert all("quiet site" in text for text in meant["warnings"])


def test_a_tower_that_leans_alone_is_not_hidden_in_its_floors_mean():
    columns, beams = [["C", "C", "stout", "stout"]], [["G", "none", "G"]]
    model = portal([800e3], [5500] * 3, columns=columns, beams=beams)
    assert case_of(model)["capacity_mm"] < 0.7 * 3300 / 75


def by_nodes(weights, columns, **assessment):
    floors = range(len(weights) + 1)
    members = {f"beam {n}": {"nodes": [f"a{n}", f"b{n}"], "section": "G"} for n in floors[1:]}
    for n, section in enumerate(columns, 1):
        for s in "ab":
            members[f"column {s}{n}"] = {"nodes": [f"{s}{n - 1}", f"{s}{n}"], "section": section}
    return Model(
        **catalogue(),
        nodes={f"{s}{n}": [5500 * (s == "b"), 3300 * n] for s in "ab" for n in floors},
        supports={"a0": "fixed", "b0": "fixed"},
        members=members,
        weights={f"{s}{n}": weight / 2 for s in "ab" for n, weight in enumerate(weights, 1)},
        assessment={"spectrum": JAPAN, "motions": 0} | assessment,
    )


def test_a_soft_storey_given_node_by_node_has_the_ratio_of_its_grid():
    weights, columns = [300e3] * 3, ["slender", "stout", "stout"]
    grid, nodes = portal(weights, columns=columns), by_nodes(weights, columns, index=False)
    assert verdict_of(nodes)["ratio"] == approx(verdict_of(grid)["ratio"], rel=1e-3)


def test_where_is_counts_and_there_is_none_no_pass_is_shown():
    found = verdict_of(by_nodes([100e3], ["C"]))
    assert found["ratio"] > 1 and found["verdict"] == "not shown"
    assert "index = false" in found["qualifications"][0]


def test_what_weakens_every_verdict_is_listed():
    changes = {
        "analysis.shear_failure": False,
        "loads": {"tank": {"F line 1 floor 1": {"y": -2e5}}},
        "stages": [{"type": "gravity"}, {"type": "load", "load": "tank", "steps": 1}],
    }
    said = " ".join(assess(portal().replace(changes))["conditions"])
    assert "means of tests" in said and "off: shear_failure" in said and "200 kN" in said


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"tolerate": ["joint fails"]}, "tolerate: .* did you mean 'beam-column joint fails'"),
        ({"motions": 3, "spectrum": None}, "needs a spectrum"),
        ({"motions": -1}, "assessment.motions"),
        ({"motions": [{"seed": 1, "direction": "y"}]}, r"motions\[1\].direction: plane frames"),
        ({"motions": ["kobe.AT2"]}, r"motions\[1\].record: files are read by"),
        ({"motions": 1, "spectrum": {"periods": [0, 1], "accelerations": ["1 g"] * 2}}, "span"),
    ],
)
def test_bad_input_names_its_cause(given, message):
    with pytest.raises(ModelError, match=message):
        assess(portal(assessment=given))


def test_a_weak_top_storey_is_not_shown_by_a_small_margin():
    weights, columns = [280e3] * 4, ["stout", "stout", "C", "slender"]
    for model in (portal(weights, columns=columns), by_nodes(weights, columns, index=False)):
        found = verdict_of(at_ratio(model, 1.2))
        assert found["verdict"] == "not shown" and "under 2" in str(found["qualifications"])


def test_a_small_frame_on_a_heavy_podium_is_not_taken_for_a_mere_weight():
    frame, given = {"columns": "shear", "spans": [5500]}, {"spectrum": EUROCODE}
    alone = portal([400e3], assessment=given, heights=[3300 - 325], **frame)
    podium = portal([2000e3, 400e3], assessment=given, walls=[WALL | {"storeys": [1]}], **frame)
    assert verdict_of(podium)["ratio"] < 1.1 * verdict_of(alone)["ratio"]


def test_a_beam_that_carries_a_column_is_a_limit():
    columns = [["stout", "none", "stout"], "C"]
    model = portal([100e3, 330e3], [2000] * 2, columns=columns)
    hoopless = {"sections.transfer": rc(350, 650, 8) | {"hoops": None}}
    limit = case_of(model.replace(hoopless | {"frames.F.beams": ["transfer", "G"]}))["limit"]
    assert limit["kind"] == "shear failure" and "floor 1" in limit["place"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"assessment.spectrum": {"periods": [0, 0.45], "accelerations": ["0.4 g"] * 2}}, "corner"),
        (
            {"assessment.spectrum": {"periods": [0, 1, 4], "accelerations": ["1 g", 999, 250]}},
            "gal",
        ),
        ({"frames.F.weights": [500]}, "weighs only 0.5 kN"),
    ],
)
def test_a_likely_slip_shows_no_pass(changes, said):
    found = verdict_of(portal().replace(changes))
    assert found["verdict"] == "not shown" and said in found["qualifications"][0]


def test_a_drift_beyond_the_methods_own_shows_no_more_than_that_does():
    usual, loose = (verdict_of(portal(assessment=given)) for given in ({}, {"drift": "1/35"}))
    assert loose["ratio"] > 1.1 * usual["ratio"]
    assert loose["shown_ratio"] == approx(usual["shown_ratio"], rel=0.005)


def test_a_post_that_leans_under_gravity_keeps_its_period_and_says_so():
    model = Model(
        sections={"H": {"type": "elastic", "E": 205_000, "shape": "H-150x150x7x10"}},
        nodes={"foot": [0, 0], "head": [0, 3000], "tip": [3000, 3000]},
        supports={"foot": "fixed"},
        members={
            "post": {"nodes": ["foot", "head"], "section": "H"},
            "arm": {"nodes": ["head", "tip"], "section": "H"},
        },
        weights={"tip": 6e3},
        stages=[{"type": "gravity"}, {"type": "modes"}],
        assessment={"spectrum": JAPAN},
    )
    leaning, upright = (
        analyse(model.replace({"analysis.p_delta": on})).summary["modes"]["as_built"][0]["period_s"]
        for on in (True, False)
    )
    assert leaning == approx(upright, rel=0.02)  # its load is under 1 % of Euler's
    assert any("already has a drift" in text for text in assess(model)["conditions"])
