"""A standard is one object: the bundled ones' choices, and a new one written in this file alone."""

import json
from typing import Literal

import numpy as np
import pytest
from portals import EUROCODE, JAPAN, candidates_portal, portal
from pytest import approx

from retrofem.app import load_model, run_assessment, save_model
from retrofem.app.cli import execute
from retrofem.assessment.checks.check import CHECKERS, Finding, register_check
from retrofem.building.directions import Direction, X, Y
from retrofem.description.parsing.quantities import GRAVITY, Acceleration
from retrofem.description.standards.spectrum import Spectrum
from retrofem.description.standards.standard import STANDARDS, Standard, register_standard
from retrofem.elements.remarks import Remark
from retrofem.retrofit import ModelError, assess, design

TABLE = {"periods": [0, 3], "accelerations": ["1 g", "0.2 g"]}


class IslandSpectrum(Spectrum):
    """Flat to half a second, and then falling as 1/T."""

    code: Literal["island"] = "island"
    plateau: Acceleration
    least_shear: float = 0.1
    """Over the weight."""

    def ordinates(self, periods):
        return self.plateau * 0.5 / np.maximum(periods, 0.5)


def parabolic(masses):
    return masses.mass * masses.height**2


def check_base_shear(evidence):
    weight_kN = evidence.building.weights[0] / 1e3
    share = min(case.peak_base_shear_kN for case in evidence.cases) / weight_kN
    return Finding(
        passes=share >= evidence.settings.spectrum.least_shear,
        remarks=[Remark("The base shear is {share:.2f} of the weight.", share=share)],
    )


class Island(Standard):
    spectrum = IslandSpectrum
    patterns = {**Standard.patterns, "parabolic": parabolic}  # noqa: RUF012
    further_checks = ("base_shear",)

    def pushed_patterns(self, given, method):
        return [given or "parabolic"]

    def usual_drift(self, method):
        return "1/100"


@pytest.fixture
def island():
    register_standard(Island)
    register_check("base_shear")(check_base_shear)
    yield
    del STANDARDS["island"], CHECKERS["base_shear"]


def on_the_island(model, **keys):
    return model.replace({"assessment.spectrum": {"code": "island", "plateau": "0.2 g"} | keys})


def test_a_new_standard_is_saved_read_and_checked(island, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(on_the_island(portal(), code="Island"), tmp_path / "model.toml")
    spectrum = load_model(tmp_path / "model.toml").assessment.spectrum
    assert spectrum.acceleration([0.3, 2.0]) == approx([0.2 * GRAVITY, 0.05 * GRAVITY])
    assert execute(["check", str(tmp_path / "model.toml")]) == 0
    with pytest.raises(ModelError, match='plateau belongs to code = "island", not "japan"'):
        portal().replace({"assessment.spectrum.plateau": "1 g"})


def test_its_pattern_limit_and_check_reach_the_results_and_the_report(island, tmp_path):
    run_assessment(on_the_island(portal([400e3] * 2), least_shear=3.0), tmp_path, workers=1)
    result = json.loads((tmp_path / "assessment.json").read_text("utf-8"))
    case, verdict = result["cases"][0], result["verdict"]["as_built"]
    # Equal floors at h and 2h take 1 and 4 parts of the load.
    shears = case["curve"]["shear_2_kN"][1], case["curve"]["shear_1_kN"][1]
    assert (case["pattern"], shears[0] / shears[1]) == ("parabolic", approx(0.8, rel=0.01))
    assert (case["limit"]["kind"], case["limit_storey_drift"]) == ("drift", approx(1 / 100))
    assert verdict["shown_ratio"] > 1 and verdict["verdict"] == "fails" and not case["passes"]
    remark = f"The base shear is {case['peak_base_shear_kN'] / 800:.2f} of the weight."
    assert remark in verdict["qualifications"]
    assert remark in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    "changes",
    [{"advisory_checks": ("screening", "base_shear")}, {"verdict": lambda _, by: any(by.values())}],
)
def test_it_says_which_checks_count_and_by_what_rule(island, monkeypatch, changes):
    for name, value in changes.items():
        monkeypatch.setattr(Island, name, value)
    verdict = assess(on_the_island(portal(), least_shear=3.0))["verdict"]["as_built"]
    assert verdict["verdict"] == "passes" and "The base shear" in verdict["qualifications"][0]


def test_a_design_meets_its_check(island):
    model = on_the_island(candidates_portal(), least_shear=0.4)
    bare = assess(model)["verdict"]["as_built"]
    assert bare["shown_ratio"] > 1 and bare["verdict"] == "fails"
    chosen = design(model)["layout"]
    assert chosen["verdict"] == "passes" and chosen["retrofits"]


@pytest.mark.parametrize(
    ("keys", "method", "drift", "patterns", "index_counts", "limit_state"),
    [
        ({"spectrum": None}, None, "1/50", ["Ai"], True, None),
        ({"spectrum": JAPAN}, "limit-strength", "1/75", ["Ai"], True, None),
        ({"spectrum": JAPAN, "method": "N2"}, "N2", "1/50", ["Ai", "uniform"], True, None),
        ({"spectrum": EUROCODE}, "N2", "1/50", ["triangular", "uniform"], False, "SD"),
        ({"spectrum": EUROCODE, "pattern": "Ai"}, "N2", "1/50", ["Ai", "uniform"], False, "SD"),
        ({"spectrum": TABLE, "limit_state": "NC"}, "N2", "1/50", ["Ai", "uniform"], False, "NC"),
    ],
)
def test_the_choices_of_the_manual(keys, method, drift, patterns, index_counts, limit_state):
    settings = portal(assessment=keys | {"index": None}).assessment
    assert (settings.chosen_method, settings.chosen_drift) == (method, drift)
    assert (settings.patterns, settings.index_counts) == (patterns, index_counts)
    assert settings.checked_limit_state == limit_state


@pytest.mark.parametrize(
    ("spectrum", "key", "message"),
    [
        (JAPAN | {"code": "japn"}, "code", "did you mean 'japan'"),
        ({"code": "ec8", "ag": "1 g"}, "ground", "needs ground"),
        ({"soil": 2}, "soil", 'belongs to code = "japan", not "table"'),
        (JAPAN | {"zone": 9}, "zone", "3"),
        (TABLE | {"periods": [3, 0]}, "periods", "must rise"),
    ],
)
def test_a_bad_spectrum_is_refused_at_its_key(spectrum, key, message):
    with pytest.raises(ModelError, match=message) as refusal:
        portal(assessment={"spectrum": spectrum})
    assert [fault.key for fault in refusal.value.faults] == [f"assessment.spectrum.{key}"]


def test_the_keys_of_other_standards_may_be_none_and_read_as_their_defaults():
    spectrum = portal(assessment={"spectrum": EUROCODE | {"soil": None}}).assessment.spectrum
    assert (spectrum.soil, spectrum.zone, spectrum.periods) == (None, 1.0, None)


@pytest.mark.parametrize(
    ("name", "direction"),
    [("+x", X), ("-y", -Y), ("+30°", Direction(30)), ("-30°", Direction(210))],
)
def test_a_direction_is_read_from_its_name(name, direction):
    assert (Direction.named(name), str(direction)) == (direction, name)
