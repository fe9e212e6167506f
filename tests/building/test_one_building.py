"""Every verb reads one building, whose parts answer for themselves."""

import dataclasses
import pickle

import pytest
from portals import WALL, in_plan, portal
from pytest import approx
from schools import ADDED_WALL, BRACE, INFILL, OLD_WALL, random_school, school

from retrofem.app import load_model, save_model
from retrofem.app.cli import execute
from retrofem.building.resolve import building_of
from retrofem.retrofit import ModelError, analyse, screen, strengths

MODELS = {
    **{f"seed {seed}": lambda seed=seed: random_school(seed) for seed in range(20)},
    **{name: lambda name=name: load_model(name) for name in ("school-1968", "flats-1964")},
    "weak concrete": lambda: portal(columns="shear").replace({"materials.old.fc": 10}),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_screening_and_the_list_of_strengths_give_each_member_one_strength(name):
    model = MODELS[name]()
    listed = {strength.subject: strength for strength in strengths(model)}
    *_, storeys = screen(model)["storeys"].values()
    members = [member for storey in storeys for member in storey["members"]]
    assert members
    for member in members:
        strength = listed[member["place"]]
        if strength.governs != "uplift":
            assert strength.kN == approx(min(member["Qmu_kN"], member["Qsu_kN"]))


def test_weak_concrete_takes_the_same_from_a_column_in_the_table_of_members():
    stages = [{"type": "gravity"}]
    model = portal(columns="shear").replace({"materials.old.fc": 10, "stages": stages})
    tension_percent, hoops = 100 * 8 * 286.5 / 480**2, 3 * 71.33 / (480 * 450) * 345
    stress = 0.053 * tension_percent**0.23 * 28 / 3.12 + 0.85 * hoops**0.5 + 0.1 * 250e3 / 480**2
    by_hand = (0.244 + 0.056 * 10) * stress * 0.8 * 480**2 / 1e3
    assert strengths(model)[0]["Qsu"] == approx(by_hand, rel=1e-3)
    assert analyse(model).members["F column 1 storey 1"]["Qsu_kN"] == approx(by_hand, rel=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_the_take_down_carries_what_the_analysis_does(seed):
    model = random_school(seed).replace({"stages": [{"type": "gravity"}]})
    building = building_of(model)
    (frame,) = building.frames
    lowest = [column for column in frame.columns.values() if column.storey == 1]
    reactions = sum(row["gravity_kN"] for row in analyse(model).reactions.values())
    foundation = frame.table.foundation.weight if frame.table.foundation else 0.0
    assert sum(map(building.gravity.compression, lowest)) + foundation == approx(1e3 * reactions)


def test_parts_know_their_clear_lengths_loads_and_neighbours():
    spandrel = {"storeys": [1], "bays": [2], "below": 900}
    model = portal([600e3], (5500, 4500), walls=[WALL | {"storeys": [1]}], spandrels=[spandrel])
    building = building_of(model)
    (frame,) = building.frames
    middle = frame.columns[2, 1]
    assert (middle.clear, middle.free_length.length) == (3300 - 325, 3300 - 325 - 900)
    assert frame.beams[2, 1].clear == 4500 - 480
    assert building.gravity.compression(middle) == approx(300e3)
    assert {part.name for part in middle.neighbours()} == {
        "F bay 1 storey 1 wall",
        "F bay 2 storey 1 spandrel",
    }


def test_a_buildings_parts_weigh_what_a_hand_sum_gives():
    building = building_of(in_plan(X1={"walls": [WALL | {"storeys": [1]}]}))
    columns = 4 * 0.48 * 0.48 * 3.3
    beams = 2 * 0.35 * 0.65 * (5.5 - 0.48 + 5.0 - 0.48)
    wall = 0.22 * (5.0 - 0.48) * (3.3 - 0.325)
    assert sum(part.weight for part in building.parts) == approx(24e3 * (columns + beams + wall))


def test_frames_have_an_origin_and_an_angle_and_floors_are_polygons():
    building = building_of(
        in_plan(
            xs=(1000, 6500, 9000), building={"omit": [{"x": [2]}]}, X3={"columns": [["C", "C"]]}
        )
    )
    frames = {frame.name: frame for frame in building.frames}
    assert (frames["X2"].direction.degrees, frames["X2"].in_plan(5000)) == (90, 6500 + 5000j)
    assert (frames["Y2"].direction.degrees, frames["Y2"].in_plan(6500)) == (0, 6500 + 5000j)
    (floor,) = building.floors
    assert [panel.corners for panel in floor.panels] == [(1000, 6500, 6500 + 5000j, 1000 + 5000j)]
    assert floor.area == 5500 * 5000


@pytest.mark.parametrize("name", ["school-1968", "flats-1964", "seed 4", "seed 6"])
def test_every_part_has_a_name_of_its_own_and_says_how_it_fails(name):
    parts = list(building_of(MODELS[name]()).parts)
    assert len({part.name for part in parts}) == len(parts)
    for part in parts:
        ways = list(part.ways_to_fail())
        assert ways and all(way.seen_by or way.reason for way in ways), part


def test_a_building_cannot_be_changed():
    (frame,) = building_of(portal()).frames
    with pytest.raises(TypeError):
        frame.columns[9, 9] = frame.columns[1, 1]
    with pytest.raises(dataclasses.FrozenInstanceError):
        frame.columns[1, 1].section_name = "stout"


def test_a_model_with_candidates_can_be_pickled():
    model = load_model("classrooms-design")
    assert pickle.loads(pickle.dumps(model)) == model


def test_every_verb_has_the_same_doubts(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    unreinforced = OLD_WALL | {"bays": [2], "storeys": [1], "bars": None}
    model = school((4200, 4200), retrofits=[BRACE], walls=[unreinforced], steps=2, drift="1/2000")
    changes = {"frames.X.weights": [900], "joints.grouted.anchors.spacing": 350}
    save_model(model.replace(changes | {"analysis.spacing": 900}), "m.toml")
    doubts = "900 N is very light", "pitch is over 300 mm", "lacks horizontal or vertical bars"
    for verb in ("check", "strength", "screen", "run", "assess"):
        assert execute([verb, "m.toml"]) == 0
        said = " ".join(capsys.readouterr().out.split())
        assert all(doubt in said for doubt in doubts), verb


@pytest.mark.parametrize(
    ("model", "key"),
    [
        (lambda: school(retrofits=[BRACE, ADDED_WALL]), "retrofits[2]"),
        (lambda: school(infills=[INFILL | {"height": 9000}]), "frames.X.infills[1].height"),
        (
            lambda: portal(
                walls=[WALL | {"storeys": [1], "opening": {"width": 9e3, "height": 5e2}}]
            ),
            "frames.F.walls[1]",
        ),
    ],
)
def test_parts_that_do_not_fit_blame_their_key(model, key):
    with pytest.raises(ModelError) as refusal:
        screen(model())
    assert [fault.key for fault in refusal.value.faults] == [key]
    assert "bay 0" not in str(refusal.value)


def beside_a_wall_section(**parts):
    section = {"type": "wall", "parts": [OLD_WALL | {"length": 1200}]}
    return school(**parts).replace({"sections.W": section, "frames.X.columns": [["W", "C"]]})


@pytest.mark.parametrize(
    ("model", "key", "cause"),
    [
        (
            school(heights=(3500, 3500), retrofits=[BRACE | {"brace_section": "G"}]),
            "retrofits[1].brace_section",
            "a brace needs a steel or elastic section",
        ),
        (beside_a_wall_section(infills=[INFILL]), "frames.X.infills[1]", "section W is a wall"),
        (
            beside_a_wall_section(retrofits=[BRACE | {"outside": {}}]),
            "retrofits[1]",
            "section W is a wall",
        ),
    ],
)
def test_the_screening_warns_of_what_the_analysis_refuses(model, key, cause):
    with pytest.raises(ModelError, match=cause) as refusal:
        analyse(model)
    assert [fault.key for fault in refusal.value.faults] == [key]
    assert str(refusal.value) in screen(model)["warnings"]
