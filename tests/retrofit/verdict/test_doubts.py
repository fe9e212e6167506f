"""Every verb obeys the same doubts."""

from dataclasses import replace

import pytest
from portals import EUROCODE, candidates_portal, catalogue, in_plan, portal, verdict_of

from retrofem.app import load_model, save_model
from retrofem.building.doubts import doubts_about
from retrofem.building.resolve import building_of
from retrofem.elements.remarks import Obstacle, Qualification, any_obstacle, remark_on
from retrofem.parts.column import Column
from retrofem.retrofit import Model, design, screen

HOOKS = "the hooks are not known"


def doubt_every_column(monkeypatch, source, kind):
    capacity = Column.capacity
    if source == "capacity":
        monkeypatch.setattr(
            Column, source, lambda *given: replace(capacity(*given), warnings=(kind(HOOKS),))
        )
    else:
        monkeypatch.setattr(Column, source, lambda part: [remark_on(part.place, kind(HOOKS))])


@pytest.mark.parametrize("source", ["doubts", "capacity"])
@pytest.mark.parametrize(("kind", "verdict"), [(Qualification, "passes"), (Obstacle, "not shown")])
def test_a_doubt_of_a_part_stands_once_beside_the_verdict(source, kind, verdict, monkeypatch):
    doubt_every_column(monkeypatch, source, kind)
    screened = screen(portal([300e3]))
    assessed = verdict_of(portal([300e3]))
    assert screened["verdict"]["as_built"] == assessed["verdict"] == verdict
    (doubt,) = screened["qualifications"]["as_built"]
    assert doubt.endswith(HOOKS) and doubt.count("column") == 2
    assert assessed["qualifications"][0] == doubt and not assessed["needs_time_histories"]


def test_an_obstacle_leaves_a_fail_as_it_is(monkeypatch):
    doubt_every_column(monkeypatch, "doubts", Obstacle)
    assert screen(portal([2500e3]))["verdict"]["as_built"] == "fails"


UNLOADED = {"floor_loads": None}
IN_KN = {
    "a plane frame": portal([500]),
    "one floor of two": portal([300e3, 280]),
    "beam loads": portal().replace({"frames.F.weights": None, "frames.F.beam_loads": [0.06]}),
    "floor loads": in_plan(building={"floor_loads": ["13 N/m2"]}),
    "frames in plan": in_plan(building=UNLOADED, Y1={"weights": [180]}, Y2={"weights": [180]}),
    "one frame of two": in_plan(building=UNLOADED, Y1={"weights": [180]}, Y2={"weights": [18e4]}),
    "kgf": portal([30e3, 30e3]),
    "beam loads beside weights": portal([150e3]).replace({"frames.F.beam_loads": ["40 N/m"]}),
    "a tank": in_plan(building={"weights": [{"floors": [1], "at": [2000, 2000], "weight": 90}]}),
}


@pytest.mark.parametrize("model", IN_KN.values(), ids=IN_KN)
def test_weights_in_kn_show_no_pass(model):
    screened = screen(model)
    assert screened["verdict"]["as_built"] == "not shown"
    assert not any(storey["passes"] for storey in screened["storeys"]["as_built"])


def test_weights_in_kn_on_nodes_show_no_pass():
    post = Model(
        **catalogue(),
        nodes={"foot": [0, 0], "head": [0, 3000]},
        supports={"foot": "fixed"},
        members={"post": {"nodes": ["foot", "head"], "section": "C"}},
        weights={"head": 60},
        assessment={"spectrum": EUROCODE},
    )
    verdict = verdict_of(post)
    # 0.48² × 3 m³ of concrete at 24 kN/m³
    assert verdict["verdict"] == "not shown" and "weigh 17 kN" in verdict["qualifications"][0]


def test_no_design_passes_with_weights_in_kn():
    result = design(candidates_portal(weight=1300))
    assert not result["found"] and any("weighs only" in text for text in result["lacks"])


@pytest.mark.parametrize("weights", [[0, 0], [0, 200e3], [70e3, 70e3]])
def test_a_laboratory_frame_is_not_doubted(weights):
    assert not doubts_about(building_of(portal(weights).replace({"assessment": None})))


def test_a_typed_spectrum_that_is_too_weak_is_no_obstacle_to_is():
    weak = {"periods": [0, 0.5, 4], "accelerations": ["0.3 gal", "0.8 gal", "0.1 gal"]}
    model = portal([300e3], assessment={"spectrum": weak})
    verdict = verdict_of(model)
    assert verdict["verdict"] == "not shown" and "0.00082 g" in verdict["qualifications"][0]
    assert screen(model)["verdict"]["as_built"] == "passes"


def test_a_doubt_about_a_spectrums_file_is_kept_in_a_copy_of_the_model(tmp_path):
    (tmp_path / "site.csv").write_text("h = 10 %\nT,Sa_g\n0,0.2\n0.5,0.5\n4,0.06\n")
    save_model(portal(assessment={"spectrum": {"file": "site.csv"}}), tmp_path / "first.toml")
    save_model(load_model(tmp_path / "first.toml"), tmp_path / "copy.toml")
    copy = load_model(tmp_path / "copy.toml")
    verdict = verdict_of(copy)
    assert verdict["ratio"] > 1 and verdict["verdict"] == "not shown"
    assert "damping of 10 %" in verdict["qualifications"][0]
    assert not any_obstacle(doubts_about(building_of(portal())))
