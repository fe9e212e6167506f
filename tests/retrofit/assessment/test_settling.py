"""Time histories run by themselves where the pushovers cannot settle the verdict."""

import pytest
from portals import EUROCODE, at_ratio, candidates_portal, portal, rc, verdict_of
from pytest import approx
from shaking import by_default, stand_in_for_motions

from retrofem.assessment.assessor import Assessor
from retrofem.retrofit import assess, design

BRACE = {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "joint": "rigid"}
BRACE |= {"frame_section": "H", "brace_section": "H"}


@pytest.fixture(scope="module")
def near():
    return by_default(at_ratio(portal(), 1.3))


@pytest.mark.parametrize(
    ("uses", "verdict", "rule", "count"),
    [
        ([0.7, 0.79, 0.6], "passes", "worst", 3),
        ([0.7, 0.81, 0.6, 0.9, 0.9, 0.9, 0.9], "passes", "mean", 7),
        ([1.5, 1.4, 1.3, 0.6, 0.6, 0.6, 0.6], "passes", "mean", 7),
        ([0.9, 0.9, 0.9, 1.1, 1.1, 1.1, 1.2], "fails", "mean", 7),
        ([1.8, 1.8, 1.8, 1.8], "fails", "mean", 4),
        ([0.5, "collapsed"], "fails", "mean", 2),
        ([0.5, "not_converged", 0.5, 0.5, 0.5, 0.5, 0.5], "not shown", "mean", 7),
    ],
)
def test_three_motions_or_seven_and_no_more_than_it_takes(
    uses, verdict, rule, count, near, monkeypatch
):
    shaken = stand_in_for_motions(monkeypatch, uses)
    found = assess(near)
    said, check = found["verdict"]["as_built"], found["time_histories"]["as_built"]
    assert (said["verdict"], check["rule"], len(shaken)) == (verdict, rule, count)
    assert len(check["motions"]) == count and not said["needs_time_histories"]
    assert (said["margin"] >= 1) == (verdict != "fails")
    assert check["motions_not_needed"] == (7 - count if verdict == "fails" else 0)
    assert all(case["passes"] for case in found["cases"]) == (verdict == "passes")


def test_the_order_in_which_workers_finish_changes_nothing(near, monkeypatch):
    class Backward(Assessor):
        def solve(self, analyses):
            yield from reversed(list(super().solve(analyses)))

    stand_in_for_motions(monkeypatch, [0.7, 0.7, 0.7, 0.7, "collapsed", 2, 2])
    assert Backward(near).run().to_dict() == assess(near)


@pytest.mark.parametrize(
    ("ratio", "changes", "verdict"),
    [
        (2.05, {}, "passes"),
        (0.95, {}, "fails"),
        (1.3, {"assessment.motions": 0}, "not shown"),
        (1.3, {"assessment.index": True, "assessment.Z": 1, "assessment.U": 3}, "fails"),
        (1.3, {"assessment.index": None, "assessment.checks": ["screening"]}, "passes"),
        (1.3, {"materials.old.fc": 9}, "not shown"),
    ],
)
def test_none_runs_where_it_would_settle_nothing(ratio, changes, verdict, monkeypatch):
    shaken = stand_in_for_motions(monkeypatch, [])
    model = by_default(at_ratio(portal(), ratio)).replace(changes)
    assert verdict_of(model)["verdict"] == verdict and not shaken


def test_a_table_that_no_motion_can_be_fitted_to_says_so_and_is_not_refused():
    short = {"periods": [0, 0.3, 0.6, 2], "accelerations": ["0.6 g", "1.3 g", "1.3 g", "0.39 g"]}
    verdict = verdict_of(by_default(portal(assessment={"spectrum": short})))
    assert verdict["verdict"] == "not shown" and 1 < verdict["ratio"] < 2.5
    assert any("must span 0.1 to 3 s" in text for text in verdict["qualifications"])


@pytest.mark.parametrize("checks", [["pushover"], ["time_histories"]])
def test_the_motions_that_settle_a_verdict_count_in_it(checks, near, monkeypatch):
    stand_in_for_motions(monkeypatch, [4, 4])
    verdict = verdict_of(near.replace({"assessment.index": None, "assessment.checks": checks}))
    assert (verdict["verdict"], verdict["margin"]) == ("fails", approx(0.25))


def test_only_the_state_that_needs_it_is_shaken(near, monkeypatch):
    stand_in_for_motions(monkeypatch, [0.5] * 3)
    counts = []
    model = near.replace({"retrofits": [BRACE], "assessment.tolerate": ["shear failure"]})
    found = assess(model, lambda done, total: counts.append((done, total)))
    assert found["verdict"]["retrofitted"]["shown_ratio"] > 1
    assert list(found["time_histories"]) == ["as_built"]
    assert counts[-4:] == [(4, 4), (5, 7), (6, 7), (7, 7)]


def test_given_motions_that_are_still_to_run_leave_no_pass_shown():
    assessor = Assessor(at_ratio(portal(), 2.05).replace({"assessment.motions": 3}))
    assessor.advance(lambda done, total: None)
    result = assessor.result()
    assert result.verdict["as_built"].checks["pushover"].verdict == "passes"
    assert (result.verdict["as_built"].verdict, result.pending) == ("not shown", ["time_histories"])


def test_a_weak_column_of_short_period_that_n2_passes_is_failed_by_real_motions():
    changes = {"sections.C": rc(650, 650, 1), "frames.F.beams": None, "analysis.spacing": 1700}
    model = portal([900e3], [], {"spectrum": EUROCODE | {"ground": "D"}}).replace(changes)
    ag = 0.25 * verdict_of(model)["ratio"] / 1.15
    verdict = verdict_of(by_default(model).replace({"assessment.spectrum.ag": f"{ag} g"}))
    assert verdict["ratio"] == approx(1.15) and verdict["checks"]["members"]["verdict"] == "passes"
    assert verdict["verdict"] == verdict["checks"]["time_histories"]["verdict"] == "fails"


def test_a_design_shakes_only_to_confirm_and_takes_a_stronger_layout_after_a_miss(monkeypatch):
    shaken = stand_in_for_motions(monkeypatch, [4, 4])
    found = design(by_default(candidates_portal(zone=0.8)))
    (missed,) = (one for one in found["tried"] if one["margin"] == approx(0.25))
    assert len(shaken) == 2 and missed["verdict"] == "fails" and 1.2 <= missed["ratio"] < 2
    assert found["found"] and found["layout"]["cost"] > missed["cost"]
