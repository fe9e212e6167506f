"""Input that flatters a building is doubted, and ordinary input is not."""

import pytest
from portals import portal, verdict_of

from retrofem.app import load_model, save_model
from retrofem.app.report.translation import Translator
from retrofem.assessment.time_histories import with_fitted_motions
from retrofem.building.doubts import doubts_about
from retrofem.building.loads.demand_doubts import doubts_about_the_demand
from retrofem.building.resolve import building_of
from retrofem.elements.remarks import Obstacle, Qualification
from retrofem.retrofit import screen

JAPAN = {"code": "japan", "soil": 1}
EC8 = {"code": "ec8", "ag": "0.3 g", "ground": "B"}
TABLE = {"periods": [0, 0.6, 3], "accelerations": ["0.3 g", "0.75 g", "0.15 g"]}


def grave_doubts(model):
    doubts = doubts_about(building_of(model))
    assert all(Translator("ja")(doubt) != doubt for doubt in doubts)
    return [type(doubt) for doubt in doubts if isinstance(doubt, Qualification)]


@pytest.mark.parametrize(
    ("assessment", "kinds"),
    [
        ({"spectrum": JAPAN | {"zone": 0.7}, "SD": 1.2, "U": 1.5, "gamma": 0.25}, []),
        ({"spectrum": EC8 | {"S": 0.75, "TB": 0.03, "TC": 0.2, "TD": 1.2}}, []),
        ({"spectrum": TABLE | {"corner": 0.5}}, []),
        ({"spectrum": JAPAN | {"zone": 0.6}}, [Qualification]),
        ({"spectrum": JAPAN | {"zone": 0.2}}, [Obstacle]),
        ({"spectrum": JAPAN | {"zone": 0.2}, "Z": 1}, [Qualification]),
        ({"spectrum": JAPAN, "gamma": 0.4}, [Qualification]),
        ({"G": 0.11, "index": False}, [Qualification]),
        ({"G": 0.11}, [Obstacle]),
        ({"U": 0.8}, [Qualification]),
        ({"SD": {"x": [1.9]}}, [Qualification]),
        ({"spectrum": EC8 | {"TB": 0.015, "TC": 0.05}}, [Obstacle]),
        ({"spectrum": EC8 | {"TD": 0.6}}, [Qualification]),
        ({"spectrum": EC8 | {"ag": "0.3 m/s2"}}, [Qualification]),
        ({"spectrum": TABLE | {"corner": 0.06}}, [Qualification]),
    ],
)
def test_the_factors_on_the_demand(assessment, kinds):
    assert grave_doubts(portal([300e3]).replace({"assessment": assessment})) == kinds


def test_an_impossible_zone_is_an_obstacle_to_is():
    model = portal([300e3], assessment={"spectrum": JAPAN | {"zone": 0.1}, "index": None})
    assert screen(model)["verdict"]["as_built"] == "not shown"


@pytest.mark.parametrize(
    ("title", "keys", "kinds"),
    [
        ("Damage limitation", {}, [Obstacle]),
        ("Damage limitation", {"limit_state": "DL"}, []),
        ("損傷限界", {"drift": "1/200"}, []),
        ("Design spectrum", {}, [Qualification]),
    ],
)
def test_a_files_title_must_suit_the_limit(title, keys, kinds, tmp_path):
    (tmp_path / "site.csv").write_text(f"{title}\nT,Sa_g\n0,0.2\n0.5,0.5\n4,0.06\n", "utf-8")
    save_model(portal(assessment={"spectrum": {"file": "site.csv"}, **keys}), tmp_path / "a.toml")
    assert list(map(type, doubts_about_the_demand(load_model(tmp_path / "a.toml")))) == kinds


@pytest.mark.parametrize(("weight", "kinds"), [(40e3, [Qualification]), (8e3, [])])
def test_a_light_weight_beside_beam_loads_is_grave_if_kgf_would_matter(weight, kinds):
    assert grave_doubts(portal([weight]).replace({"frames.F.beam_loads": ["40 kN/m"]})) == kinds


def test_a_storey_that_is_lower_than_its_beams_are_deep_shows_no_pass():
    model = portal([600e3], assessment={"spectrum": JAPAN})
    (name,) = model.frames
    assert grave_doubts(model.replace({f"frames.{name}.heights": [350]})) == [Obstacle]


def test_a_floor_with_no_room_for_a_slab_is_qualified():
    assert grave_doubts(portal([70e3, 200e3], assessment={"spectrum": JAPAN})) == [Qualification]


def test_no_pass_is_shown_while_listed_records_were_not_run():
    settings = {"spectrum": EC8 | {"ag": "0.1 g"}, "motions": [{"seed": 4}]}
    verdict = verdict_of(with_fitted_motions(portal([300e3], assessment=settings), 0))
    assert verdict["verdict"] == "not shown"
    assert any("were not run" in text for text in verdict["qualifications"])
