"""A refusal names the key that a form would mark."""

import copy
import pickle
import random

import pytest
from models import rc_column
from plans import block

from retrofem.app import load_model, save_model
from retrofem.app.readers.model_file import example_files, parse_toml
from retrofem.app.report.translation import Translator
from retrofem.description.model import with_changes
from retrofem.description.parsing.contents import Contents
from retrofem.description.parsing.key_paths import key_path_in, spell
from retrofem.description.plan import Plan
from retrofem.fem.errors import blaming, naming
from retrofem.retrofit import Model, ModelError
from retrofem.simulation.stages.records import ground_motion

EXAMPLES = {name: parse_toml(path.read_text("utf-8")) for name, path in example_files().items()}
ODD = [None, 0, -1, 2, 0.5, 60, 900, 6e4, 1e30, "", "none", "3 kN", True, [], [0], [[1]], {"a": 1}]
RECORD = {"dt": 0.01, "acceleration": [0, 100, -100]}


def faults_of(action, *arguments, **keywords):
    with pytest.raises(ModelError) as caught:
        action(*arguments, **keywords)
    return caught.value.faults


@pytest.mark.parametrize(
    ("key", "value", "blamed"),
    [
        ("sections.C1.bars[2].at", 600, None),
        ("sections.C1.bars[3].count", 40, None),
        ("sections.C1.hoops.spacing", 6, None),
        ("sections.C1.width", None, None),
        ("sections.C1.type", "timber", None),
        ("sections.C1.colour", "red", None),
        ("materials.SS400.fu", 200, None),
        ("materials.old.ft", 9, None),
        ("materials.old.law", {"name": "nothing"}, "materials.old.law.name"),
        ("joints.J1.anchors.embedment", 20, None),
        ("joints.J1.studs.rows", 20, None),
        ("joints.J1.chipping.peak_slip", 5, None),
        ("building.slab.bars.spacing", None, None),
        ("building.slab.bars.ratio", 0.01, None),
        ("building.x.X2", 4.5, None),
        ("building.x.X4", "135 m", None),
        ("building.beams", ["G1", "G1"], None),
        ("building.beams", ["G1", 2, "G1"], "building.beams[2]"),
        ("building.floor_loads", ["9 kN/m2"], None),
        ("building.penthouse", 3, None),
        ("stages[2].path[1]", "3/2", None),
        ("stages[2]", {"type": "earthquake"}, "stages[2].record"),
        ("stages[2]", {"type": "earthquake", "record": "a", "unit": "kN"}, "stages[2].unit"),
        (
            "stages[2]",
            {"type": "earthquake", "record": "a", "component": []},
            "stages[2].component",
        ),
        ("stages[9].steps", 3, None),
        ("format", 2, None),
    ],
)
def test_a_fault_is_at_the_key_that_was_typed(key, value, blamed):
    tables = copy.deepcopy(EXAMPLES["classrooms"])
    faults = faults_of(Model(**tables).replace, {key: value})
    assert {fault.key for fault in faults} == {blamed or key}


def test_a_diameter_is_blamed_and_not_the_sides_that_it_stands_for():
    changes = {"sections.C1.width": None, "sections.C1.depth": None, "sections.C1.diameter": 0.5}
    faults = faults_of(load_model("classrooms").replace, changes)
    assert [fault.key for fault in faults] == ["sections.C1.diameter"]


@pytest.mark.parametrize(
    ("changes", "blamed"),
    [
        ({"building.omit": [{"x": [4]}]}, "building.omit[1].x"),
        ({"building.omit": [{"x": [2]}]}, "building.omit"),
        ({"frames.Y2.z": 100}, "frames.Y2.z"),
        ({"frames.Y9": {}}, "frames.Y9"),
        (
            {"frames.Y1.columns": "C1", "frames.X2.columns": ["C1", ["G1", "C1"], "C1"]},
            "frames.X2.columns[2][1]",
        ),
    ],
)
def test_a_plan_that_does_not_add_up_names_its_key(changes, blamed):
    contents = Contents(**with_changes(EXAMPLES["classrooms"], changes))
    (fault,) = faults_of(Plan, contents.building, contents.frames)
    assert fault.key == blamed


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [
        ({"scale": 0}, "scale"),
        ({"record": RECORD | {"acceleration": [0, 0]}}, "record"),
        ({"across": {"record": RECORD | {"acceleration": [0, 2e5]}}}, "across"),
        ({"record": RECORD | {"dt": 1e-4}, "duration": 3000}, "duration"),
    ],
)
def test_a_stage_that_cannot_start_names_its_key(keys, blamed):
    stage = {"type": "earthquake", "record": RECORD} | keys
    model = block(xs=(0, 4200), storeys=1).replace({"stages": [stage]})
    (fault,) = faults_of(ground_motion, model, model.stages[0], "stages[1]")
    assert fault.key == f"stages[1].{blamed}"


def test_a_file_is_named_before_the_key_and_a_file_that_it_names_after(tmp_path):
    path = tmp_path / "m.toml"
    save_model(rc_column().replace({"stages": [{"type": "earthquake", "record": "a.csv"}]}), path)
    (fault,) = faults_of(load_model, path)
    assert fault.key == "stages[1].record"
    assert fault.message.startswith(f"{tmp_path / 'a.csv'}: cannot be read")
    assert str(fault) == f"{path}: stages[1].record: {fault.message}"


def test_plain_text_is_one_fault_whose_every_line_takes_the_files_name():
    assert str(ModelError("text")) == "text"
    with pytest.raises(ModelError) as caught, naming("m.toml"), blaming("title"):
        raise ModelError("one\ntwo")
    assert str(caught.value) == "m.toml: title: one\nm.toml: title: two"


def test_faults_come_back_from_a_worker_whole_and_can_be_put_into_japanese():
    model = load_model("classrooms")
    with pytest.raises(ModelError) as caught, naming("m.toml"):
        model.replace({"sections.C1.bars[2].at": 600, "materials.old.fcc": "{1}"})
    returned = pickle.loads(pickle.dumps(caught.value))
    assert returned.faults == caught.value.faults and str(returned) == str(caught.value)
    say = Translator("ja")
    unknown_key, outside = (say(fault.message) for fault in returned.faults)
    assert "'fc' の誤り" in unknown_key and "せい 500 mm" in outside


def test_a_name_may_hold_a_dot():
    tables = rc_column().to_dict()
    tables["materials"]["Fc13.5"] = {"type": "concrete", "fc": -1}
    (fault,) = faults_of(Model, **tables)
    assert key_path_in(tables, fault.key) == ("materials", "Fc13.5", "fc")


def places(value, key_path=()):
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield value, step, (*key_path, step)
            yield from places(item, (*key_path, step))


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_fault_of_a_mutated_example_leads_to_a_place_or_to_a_missing_key(name):
    rng = random.Random(name)
    checked = 0
    for _ in range(60):
        tables = copy.deepcopy(EXAMPLES[name])
        holder, step, changed = rng.choice(list(places(tables)))
        holder[step] = rng.choice(ODD)
        if holder[step] is None:
            del holder[step]
        try:
            Model(**tables)
        except ModelError as error:
            typed = {spell(key_path): table[step] for table, step, key_path in places(tables)}
            typed[""] = tables
            for fault in (fault for fault in error.faults if fault.key):
                table = fault.key[: max(fault.key.rfind("."), fault.key.rfind("["), 0)]
                is_missing = isinstance(typed.get(table), dict | list)
                assert fault.key in typed or is_missing, (spell(changed), fault)
                checked += 1
    assert checked > 15
