"""Each check has a verdict and a margin, and every way to fail is accounted for."""

import numpy as np
import pytest
from portals import (
    EUROCODE,
    JAPAN,
    WALL,
    at_ratio,
    catalogue,
    in_plan,
    mildly_shaken,
    portal,
    verdict_of,
)
from pytest import approx

from retrofem.app import save_model
from retrofem.app.cli import execute
from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.time_histories import with_fitted_motions
from retrofem.design.appraisal import appraise
from retrofem.retrofit import Model, ModelError, assess, screen

JOINTS = "beam-column joint fails"
BRACE = {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "joint": "rigid"}
BRACE |= {"frame_section": "H", "brace_section": "H"}


def counting(model, *checks):
    return model.replace({"assessment.index": None, "assessment.checks": list(checks)})


def by_mode(unchecked):
    return {way["mode"]: way for way in unchecked}


def test_the_pushovers_margin_is_the_factor_on_the_spectrum_at_which_they_fail():
    def under(zone):
        return verdict_of(
            portal([700e3], assessment={"spectrum": JAPAN | {"zone": zone}, "Z": 1.0})
        )

    verdict = under(1.0)
    margin = verdict["margin"]
    shares = 0.49, 0.51, 0.99, 1.01
    said = [under(share * margin)["verdict"] for share in shares]
    assert said == ["passes", "not shown", "not shown", "fails"]
    assert verdict["checks"]["pushover"] == {
        "verdict": "not shown" if margin >= 1 else "fails",
        "margin": margin,
        "governs": "drift: storey 1, along +X",
        "counts": True,
    }
    assert not verdict["checks"]["screening"]["counts"] and "members" not in verdict["checks"]


@pytest.mark.parametrize("seed", range(6))
def test_the_screenings_margin_is_the_factor_on_iso_at_which_it_fails(seed):
    random = np.random.default_rng(seed)
    weights = random.uniform(300e3, 700e3, random.integers(1, 3))
    model = portal(weights.tolist(), columns=str(random.choice(["C", "shear"])))
    margin = screen(model)["margin"]["as_built"]
    for share, verdict in ((0.999, "passes"), (1.001, "fails")):
        screened = screen(model.replace({"assessment.U": share * margin}))
        assert screened["verdict"]["as_built"] == verdict
        assert screened["margin"]["as_built"] == approx(1 / share)


def test_the_engineer_says_which_checks_count():
    model = at_ratio(portal([400e3]), 0.9).replace({"assessment.Z": 1.0})
    by_index = verdict_of(counting(model, "screening"))
    by_both = verdict_of(counting(model, "Screening", "pushover", "time histories"))
    assert by_index["verdict"] == "passes"
    assert by_index["margin"] == approx(screen(model)["margin"]["as_built"])
    assert by_index["checks"]["pushover"]["verdict"] == "fails"
    assert "sets aside: the pushovers" in by_index["qualifications"][-1]
    joints = by_mode(by_index["unchecked"])[JOINTS]
    assert "does not count: the pushovers" in joints["reason"] and not joints["blocks"]
    assert (by_both["verdict"], by_both["margin"]) == ("fails", approx(0.9))
    assert not by_both["unchecked"]


def test_time_histories_that_alone_count_must_be_run():
    verdict = verdict_of(counting(portal(), "time_histories"))
    assert (verdict["verdict"], verdict["margin"]) == ("not shown", None)
    assert verdict["needs_time_histories"] and all(way["blocks"] for way in verdict["unchecked"])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"checks": ["pushovr"]}, r"assessment.checks: .*did you mean 'pushover'"),
        ({"checks": []}, "assessment.checks"),
        ({"checks": ["members"], "spectrum": None}, "needs a spectrum"),
        ({"checks": ["screening"], "index": False}, "disagree"),
        ({"motions": "kobe.AT2"}, r'motions: needs a count, or a list .*\["kobe.AT2"\]$'),
    ],
)
def test_bad_settings_are_refused(keys, said):
    with pytest.raises(ModelError, match=said):
        portal(assessment=keys)


def test_what_is_never_modelled_is_named_only_where_it_is_and_does_not_block():
    verdicts = assess(portal().replace({"retrofits": [BRACE]}))["verdict"]
    assert not verdicts["as_built"]["unchecked"]
    welds = by_mode(verdicts["retrofitted"]["unchecked"])["gusset or weld breaks"]
    assert welds["places"] == ["F bay 1 storey 1 steel frame"] and not welds["blocks"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"assessment.tolerate": [JOINTS]}, "tolerated"),
        ({"analysis.beam_column_joints": False}, "beam_column_joints"),
    ],
)
def test_what_is_tolerated_or_switched_off_is_listed(changes, said):
    verdict = verdict_of(mildly_shaken(portal([300e3])).replace(changes))
    (way,) = verdict["unchecked"]
    assert (way["mode"], way["blocks"], verdict["verdict"]) == (JOINTS, False, "passes")
    assert said in way["reason"]


def test_a_check_that_could_not_be_finished_blocks():
    short = {"periods": [0, 0.05], "accelerations": ["0.3 g"] * 2, "corner": 0.5}
    verdict = verdict_of(portal(assessment={"spectrum": short}))
    shear = by_mode(verdict["unchecked"])["shear failure"]
    assert (verdict["verdict"], verdict["margin"], shear["blocks"]) == ("not shown", None, True)
    assert "does not reach" in shear["reason"]


def test_the_screening_lists_what_it_cannot_see_and_is_blocked_by_what_has_no_formula():
    plain = screen(portal([300e3]))
    ways = by_mode(plain["unchecked"]["as_built"])
    assert ways["shear failure"]["places"] == ["F beam 1 floor 1"] and JOINTS in ways
    assert plain["verdict"]["as_built"] == "passes" and not any(w["blocks"] for w in ways.values())
    strut = {"strut": {"nodes": ["F line 1 floor 0", "F line 2 floor 1"], "section": "H"}}
    mixed = screen(portal([300e3]).replace({"members": strut}))
    first = mixed["unchecked"]["as_built"][0]
    assert (mixed["verdict"]["as_built"], mixed["margin"]["as_built"]) == ("not shown", None)
    assert (first["places"], first["blocks"]) == (["strut"], True)


def test_the_screenings_terminal_names_each_way_to_fail_once(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(portal().replace({"retrofits": [BRACE]}), "m.toml")
    assert execute(["screen", "m.toml"]) == 0
    printed = capsys.readouterr().out
    assert printed.count("Not checked") == 1
    assert all(printed.count(f"  {mode} (") == 1 for mode in (JOINTS, "gusset or weld breaks"))
    assert "taken to hold" in (tmp_path / "m-screening" / "report.html").read_text("utf-8")


def test_members_given_node_by_node_are_accounted_for():
    post = Model(
        **catalogue(),
        nodes={"foot": [0, 0], "head": [0, 2000]},
        supports={"foot": "fixed"},
        members={"post": {"nodes": ["foot", "head"], "section": "H"}},
        weights={"head": 10e3},
        assessment={"spectrum": EUROCODE},
    )
    (way,) = verdict_of(post)["unchecked"]
    assert way["places"] == ["post"] and "buckles" in way["mode"] and not way["blocks"]


def test_a_table_with_no_member_checks_says_so():
    table = {"periods": [0, 0.5, 4], "accelerations": ["0.2 g", "0.5 g", "0.06 g"]}
    model = portal(assessment={"spectrum": table})
    assert "no member checks" in verdict_of(model)["qualifications"][-1]
    asked = verdict_of(counting(model, "pushover", "members"))
    assert asked["checks"]["members"]["counts"]
    assert not any("no member checks" in text for text in asked["qualifications"])


def test_a_retrofit_that_lowers_is_says_why():
    """A wall in the upper storey alone leaves a soft one under it."""
    wall = WALL | {"type": "wall", "frame": "F", "storeys": [2], "joint": "rigid"}
    screened = screen(portal([300e3] * 2).replace({"retrofits": [wall]}))
    before, after = screened["margin"].values()
    said = screened["qualifications"]["retrofitted"][-1]
    assert f"from {before:.2f} to {after:.2f}. In storey 1" in said and "SD falls from 1.00" in said


def test_a_retrofit_that_lowers_the_ratio_says_what_limit_it_brings(monkeypatch):
    """Stout columns stand in for the building as it was, so that its ratio is sure to fall."""
    bare = portal(columns="shear")
    slit = {"type": "slit", "frame": "F", "lines": [1], "storeys": [1]}
    sills = [{"storeys": [1], "below": 1200, "above": 500}]
    monkeypatch.setattr(Model, "as_built", lambda model: portal(columns="stout"))
    verdicts = assess(bare.replace({"frames.F.spandrels": sills, "retrofits": [slit]}))["verdict"]
    before, after = (verdicts[state]["ratio"] for state in ("as_built", "retrofitted"))
    said = " ".join(verdicts["retrofitted"]["qualifications"])
    assert f"lowers the ratio from {before:.2f} to {after:.2f}" in said
    assert "it is now shear failure: F column 2 storey 1" in said


@pytest.mark.parametrize(("width", "is_doubted"), [(1500, False), (2000, True)])
def test_a_penthouse_over_an_eighth_of_the_plan_qualifies_the_verdict(width, is_doubted):
    omit = [{"x": [2, 3], "floors": [2]}]
    model = in_plan((0, width, 7000, 12_000), storeys=2, building={"penthouse": 1, "omit": omit})
    doubts = screen(model)["qualifications"]["as_built"]
    assert any("covers 17% of the plan" in text for text in doubts) == bool(doubts) == is_doubted


def test_fitted_motions_are_added_to_those_that_are_listed():
    record = {"record": {"dt": 0.01, "acceleration": [0, 900, 0]}}
    listed = portal(assessment={"motions": [record, {"seed": 2}]})
    seeds = [motion.seed for motion in with_fitted_motions(listed, 3).assessment.motions]
    assert seeds == [None, 2, 1, 3, 4]
    assert with_fitted_motions(portal(assessment={"motions": 7}), 3).assessment.motions == 3
    without = with_fitted_motions(listed, 0)
    assert not without.assessment.motions and "2 motion(s)" in without.warnings[0]


def test_the_terminal_gives_each_check_and_warns_of_a_fraction(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(portal(), "m.toml")
    assert execute(["assess", "m.toml", "--motions", "0.4"]) == 0
    printed = capsys.readouterr().out
    page = (tmp_path / "m-assessment" / "report.html").read_text("utf-8")
    assert "0.4 is no whole number, and is taken as 0" in printed
    for text in ("times the spectrum, set by the pushovers", "By the screening, as advice only"):
        assert text in printed and text in page


@pytest.mark.parametrize(
    ("columns", "period"), [(["C", "C"], 0.132), (["C", "H"], 0.165), (["H", "H"], 0.198)]
)
def test_ai_takes_a_longer_period_for_the_steel_storeys(columns, period):
    """T = 6.6 m·(0.02 + 0.01·α). The upper of two equal floors has half of the weight."""
    building = BuildingUnderGravity(portal([100e3] * 2, columns=columns))
    _, upper = building.above_each_cut(building.pattern("Ai", "x"), "x")
    assert upper / 0.5 == approx(1 + (2**0.5 - 0.5) * 2 * period / (1 + 3 * period))


def test_the_headline_is_the_first_check_to_fail_and_a_design_has_the_same():
    """Eurocode 8's factored shear fails these columns before the pushovers reach their limit."""

    def under(ag):
        spectrum = EUROCODE | {"ag": f"{ag} g"}
        settings = {"spectrum": spectrum, "confidence": 1.35}
        return portal(columns="shear", beam_loads=[0], assessment=settings)

    verdict = verdict_of(under(0.1))
    margin = verdict["margin"]
    assert margin == verdict["checks"]["members"]["margin"] < 0.9 * verdict["ratio"]
    appraisal = appraise(under(0.1).replace({"assessment.motions": None}))
    assert appraisal.margins == {"x": approx(margin)} and appraisal.margin == approx(margin)
    nearly, beyond = (verdict_of(under(0.1 * margin * share)) for share in (0.97, 1.03))
    assert (nearly["checks"]["members"]["verdict"], beyond["verdict"]) == ("passes", "fails")
    assert nearly["margin"] > 1 > beyond["margin"]
