"""Time histories as a check of the verdict."""

import math

import numpy as np
import pytest
from models import LINEAR
from portals import EUROCODE, at_ratio, in_plan, portal, verdict_of
from pytest import approx
from shaking import stand_in_for_motions

from retrofem.retrofit import analyse, assess

G = 9806.65


def pulse(peak, samples=40, delay=0, **keys):
    """One sine wave of 0.4 s."""
    ground = np.pad(peak * np.sin(np.arange(1, samples + 1) * math.pi / 20), (delay, 0))
    return {"record": {"dt": 0.01, "acceleration": ground.tolist()}, "duration": 0.8, **keys}


def records_to(model, shares):
    """Different records, which take an elastic storey to these shares of a drift of 1/50."""
    noises = 1000 * np.random.default_rng(0).normal(size=(len(shares), 40))
    records = [{"record": {"dt": 0.01, "acceleration": noise.tolist()}} for noise in noises]
    drifts = histories_of(model, records)[1]["storeys"][0]["peaks"]
    return [
        {"record": {"dt": 0.01, "acceleration": (noise * share / 50 / drift).tolist()}}
        for noise, share, drift in zip(noises, shares, drifts, strict=True)
    ]


def elastic(model, modulus=12_000):
    sections = {
        "C": {"type": "elastic", "E": modulus, "width": 400, "depth": 400},
        "G": {"type": "elastic", "E": 1e7, "width": 400, "depth": 400},
    }
    return model.replace({"sections": sections, "analysis": LINEAR})


def histories_of(model, motions):
    found = assess(model.replace({"assessment.motions": motions}))
    return found["verdict"]["as_built"], found["time_histories"]["as_built"]


def test_a_fitted_motion_moves_an_elastic_storey_by_its_spectral_displacement():
    model = elastic(portal(spans=[30_000], assessment={"spectrum": EUROCODE}))
    squared = 2 * 12_000 * 400**4 / 3300**3 / (500e3 / G)
    assert 0.2 < 2 * math.pi / squared**0.5 < 0.6  # on the plateau
    _, check = histories_of(model, 1)
    assert check["storeys"][0]["drift"] == approx(2.5 * 1.15 * 0.25 * G / squared / 3300, rel=0.06)
    assert check["share_of_spectrum"] == approx(1, abs=0.07)


def test_with_seven_motions_the_mean_decides_and_with_fewer_the_worst():
    model = elastic(portal(assessment={"spectrum": EUROCODE | {"ag": "0.1 g"}}))
    motions = records_to(model, [1.5, *[0.8] * 6])
    (few, worst), (many, mean) = histories_of(model, motions[:6]), histories_of(model, motions)
    assert (worst["rule"], few["verdict"]) == ("worst", "fails")
    assert (mean["rule"], many["verdict"]) == ("mean", "passes")
    assert mean["storeys"][0]["drift"] == approx(6.3 / 7 / 50, rel=1e-3)
    assert few["margin"] == approx(1 / 1.5, rel=1e-3)
    assert many["checks"]["time_histories"]["margin"] == approx(7 / 6.3, rel=1e-3)
    assert "1 of 7 time histories exceed a limit. Their mean decides." in many["qualifications"]


@pytest.mark.parametrize("spectrum", [EUROCODE | {"ag": "0.1 g"}, None])
def test_negligible_records_neither_make_up_the_count_nor_dilute_the_mean(spectrum):
    model = elastic(portal(assessment={"spectrum": spectrum}))
    unit = histories_of(model, [pulse(1000)])[1]["storeys"][0]["drift"]
    strong = [pulse(1000 * share / 50 / unit) for share in (1.2, 1.1)]
    faint = [pulse(peak) for peak in (5, 6, 7, 8, 9)]
    verdict, check = histories_of(model, [*faint, *strong])
    assert (check["rule"], check["passes"], check["has_enough_motions"]) == ("worst", False, False)
    assert any("too weak to count" in text for text in verdict["qualifications"])
    _, check = histories_of(model, [faint[0], *records_to(model, [1.2, 1.1] * 4)])
    assert check["rule"] == "mean" and check["storeys"][0]["drift"] == approx(1.15 / 50, rel=1e-3)


def test_one_record_at_other_scales_signs_or_starts_makes_up_neither_three_nor_seven():
    model = elastic(portal(assessment={"spectrum": EUROCODE | {"ag": "0.1 g"}}))
    unit = histories_of(model, [pulse(1000)])[1]["storeys"][0]["drift"]
    shares = enumerate((0.8, -0.8, 0.81, 0.8, 0.79, 0.8))
    mild = [pulse(1000 * share / 50 / unit, delay=delay) for delay, share in shares]
    verdict, check = histories_of(model, [*records_to(model, [1.5]), *mild])
    assert (check["rule"], verdict["verdict"]) == ("worst", "fails")
    assert not check["has_enough_motions"]
    assert [motion["is_repeat"] for motion in check["motions"]] == [0, 1, 1, 0, 1, 1, 1]
    assert any("repeat another" in text for text in verdict["qualifications"])


def test_one_collapse_among_seven_fails_it_and_is_said():
    model = portal(assessment={"spectrum": EUROCODE | {"ag": "0.1 g"}})
    shove = {"record": {"dt": 0.01, "acceleration": [3 * G] * 60}}
    verdict, check = histories_of(model, [*[pulse(100, 10, duration=0.1)] * 6, shove])
    assert check["motions"][6]["status"] == "collapsed" and verdict["verdict"] == "fails"
    assert verdict["margin"] < 1 and "collapse" in verdict["checks"]["time_histories"]["governs"]
    assert any(text.startswith("It collapses in motion 7") for text in verdict["qualifications"])


def test_a_brittle_failure_fails_a_time_history_within_its_drift():
    sills = [{"storeys": [1], "below": 1200, "above": 500}]
    model = at_ratio(portal([900e3], columns="shear", spandrels=sills), 3)
    verdict, check = histories_of(model, [pulse(G)])
    assert check["storeys"][0]["passes"] and check["brittle_failures"][0]["kind"] == "shear failure"
    assert verdict["verdict"] == "fails" and verdict["ratio"] > 1 > verdict["margin"]
    assert any("histories: shear failure, at F column" in t for t in verdict["qualifications"])


@pytest.fixture
def out_of_range():
    model = elastic(portal(assessment={"spectrum": EUROCODE}))
    return model.replace({"assessment.spectrum.ag": f"{0.25 * verdict_of(model)['ratio'] / 1.5} g"})


def test_time_histories_settle_what_is_not_shown(out_of_range, monkeypatch):
    stand_in_for_motions(monkeypatch, [0.9] * 3)
    before = verdict_of(out_of_range)
    assert (before["verdict"], before["needs_time_histories"]) == ("not shown", True)
    assert before["ratio"] > 1
    settled, _ = histories_of(out_of_range, 3)
    assert settled["verdict"] == "passes" and settled["margin"] >= 1
    twice, _ = histories_of(out_of_range, [{"seed": seed, "damping": 0.05} for seed in (1, 1, 2)])
    assert twice["verdict"] == "not shown"
    assert any("settle nothing" in text for text in twice["qualifications"])


@pytest.mark.parametrize(
    ("keys", "said"), [({"scale": 0.7}, "fall to"), ({"damping": 0.2}, "20% of damping")]
)
def test_motions_milder_than_the_spectrum_settle_nothing(keys, said, out_of_range):
    verdict, check = histories_of(out_of_range, [{"seed": 1} | keys])
    assert check["share_of_spectrum"] == approx(keys.get("scale", 1), abs=0.07)
    assert check["passes"] and verdict["verdict"] == "not shown"
    assert any(said in text for text in verdict["qualifications"])


def test_a_record_that_ends_early_is_followed_to_its_peak():
    """An impulse v moves an undamped oscillator by v/ω."""
    kick = {"record": {"dt": 0.005, "acceleration": [1e4, 1e4, 0]}, "damping": 0}
    circular = (2 * 12_000 * 400**4 / 3300**3 / (500e3 / G)) ** 0.5
    _, check = histories_of(elastic(portal(spans=[30_000])), [kick])
    assert 3300 * check["storeys"][0]["drift"] == approx(100 / circular, rel=0.02)


def test_in_plan_a_lone_record_runs_along_each_axis():
    model = elastic(in_plan(ys=(0, 5500)))
    verdict, check = histories_of(model, [pulse(2000)])
    along_x, along_y = check["storeys"]
    assert any("one component" in text for text in verdict["qualifications"])
    assert (along_x["axis"], along_y["axis"]) == ("x", "y")
    assert along_x["drift"] == approx(along_y["drift"], rel=1e-3) and along_x["drift"] > 1e-4


def test_in_plan_the_mass_is_as_eccentric_as_the_pushes():
    """Held still, the outer frame of this square takes 1 + e·L/(2·r²) = 1.1 times its share."""
    model = elastic(in_plan(ys=(0, 5500)), 200_000)
    slow = {"record": {"dt": 0.05, "acceleration": np.linspace(0, 2000, 40).tolist()}}
    centred, moved = (
        histories_of(model.replace({"assessment.eccentricity": e}), [slow])[1]["storeys"][0][
            "drift"
        ]
        for e in (0, 0.1)
    )
    assert moved / centred == approx(1.1, rel=0.02)


def test_each_axis_has_its_own_damping_whichever_comes_first():
    """At resonance the amplitude is 1/(2ζ) times the static one."""
    oblong = {"type": "elastic", "E": 20_000, "width": 800, "depth": 300}
    model = elastic(in_plan()).replace({"sections.C": oblong, "stages": [{"type": "modes"}]})
    modes = analyse(model).summary["modes"]["as_built"]
    periods = {
        axis: max(modes, key=lambda mode: mode[key])["period_s"]
        for axis, key in (("x", "mass_share"), ("y", "mass_share_y"))
    }
    assert periods["x"] > 2 * periods["y"]
    time = 0.004 * np.arange(1, 600)
    waves = {
        axis: {"record": {"dt": 0.004, "acceleration": np.sin(2 * np.pi * time / period).tolist()}}
        for axis, period in periods.items()
    }
    for first, second in ("xy", "yx"):
        stage = waves[first] | {"type": "earthquake", "direction": first, "across": waves[second]}
        result = analyse(model.replace({"stages": [stage | {"damping": 0.1}]}))
        drifts = result.summary["storeys"][0]["peak_drift_along"]
        for axis, period in periods.items():
            assert 3300 * drifts[axis] == approx((period / 2 / np.pi) ** 2 / 0.2, rel=0.03)


def test_a_second_earthquake_is_damped_as_if_both_were_one_record():
    strong = pulse(0.8 * G)["record"]["acceleration"]
    first, gravity = [*strong, *[0.0] * 1200], {"type": "gravity"}

    def last_peak(*records):
        stages = [
            {"type": "earthquake", "record": {"dt": 0.01, "acceleration": r}} for r in records
        ]
        damped = [stage | {"damping": 0.1} for stage in stages]
        moved = analyse(portal().replace({"stages": [gravity, *damped]})).curve["displacement_mm"]
        return np.ptp(moved[-40:])

    assert last_peak(first, strong) == approx(last_peak(first + strong), rel=0.01)
