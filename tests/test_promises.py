"""What was written for, or by, an earlier release goes on working.

Everything in fixtures/release-* and commit-* was written by that release, and is never edited.
Its folders lack only their pictures and reports. New runs may compute other values, so none is
pinned.
"""

import csv
import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest
from models import cantilever
from pytest import approx
from surface import surface

from retrofem.app import load_model, open_result, run_study
from retrofem.app.cli import execute

RELEASE = Path(__file__).parent / "fixtures" / "release-0.1.0"
WITH_ASSESSMENTS = RELEASE.with_name("commit-802359b")
WITH_DESIGNS = RELEASE.with_name("commit-0e3fb48")
RESULTS = ["building", "earthquake", "pushoff"]


@pytest.fixture(params=[RELEASE, WITH_ASSESSMENTS, WITH_DESIGNS], ids=lambda folder: folder.name)
def then(request):
    return tomllib.loads((request.param / "surface.toml").read_text("utf-8"))


@pytest.fixture(scope="module")
def now():
    return surface()


def split(signature):
    """The arguments that can be given by position, and those that can be given by name."""
    text = re.sub(r"=\(.*?\)", lambda default: default[0].replace(", ", ","), signature[1:-1])
    parts = text.split(", ") if text else []
    starred = next((k for k, part in enumerate(parts) if part.startswith("*")), len(parts))
    named = parts[parts.index("/") + 1 :] if "/" in parts else parts
    return [part for part in parts[:starred] if part != "/"], set(named) - {"*"}


def accepts_every_call(new, old):
    if old == "a class":
        return True
    (old_order, old_names), (new_order, new_names) = split(old), split(new)
    added = {*new_order, *new_names} - {*old_order, *old_names}
    return (
        new_order[: len(old_order)] == old_order
        and old_names <= new_names
        and all("=" in part or part.startswith("*") for part in added)
    )


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("(a, b=1, d=(0, 0), *, c=2, e=3)", True),
        ("(a, b=1, c=2)", True),
        ("(a, d=0, b=1, *, c=2)", False),
        ("(a, b=5, *, c=2)", False),
        ("(a, *, b=1, c=2)", False),
        ("(a, /, b=1, *, c=2)", False),
        ("(a, b=1, *, c=2, d)", False),
        ("(a, b=1)", False),
    ],
)
def test_the_comparison_of_signatures(new, accepted):
    assert accepts_every_call(new, "(a, b=1, *, c=2)") == accepted


def test_every_function_method_and_verb_takes_its_arguments_as_it_did(now, then):
    assert then["calls"].keys() - now["calls"].keys() == set()
    pairs = {name: (now["calls"][name], old) for name, old in then["calls"].items()}
    assert {name: pair for name, pair in pairs.items() if not accepts_every_call(*pair)} == {}


def entries(listed):
    """Each name, and each name with each of its keywords."""
    pairs = [entry.replace("!", "").partition("=")[::2] for entry in listed.split()]
    return {(name, word) for name, words in pairs for word in ("", *words.split("|"))}


@pytest.mark.parametrize("kind", ["attributes", "flags", "keys", "units"])
def test_no_name_or_keyword_has_gone(kind, now, then):
    gone = {
        place: entries(old) - entries(now[kind].get(place, "")) for place, old in then[kind].items()
    }
    assert {place: names for place, names in gone.items() if names} == {}


def test_no_key_has_become_required(now, then):
    for table, old in then["keys"].items():
        required_then, required_now = (re.findall(r"(\w+)!", t) for t in (old, now["keys"][table]))
        assert set(required_now) <= set(required_then), table


def test_the_keywords_that_no_schema_lists_mean_what_they_did():
    held = {"fixed": ["x", "y", "rotation"], "pinned": ["x", "y"], "roller": ["y"]}
    for word, directions in held.items():
        assert cantilever(supports={"base": word}).to_dict()["supports"]["base"] == directions
    building = load_model(RELEASE / "building/model.toml")
    for word in ("", "-", "none"):
        assert building.replace({"frames.north.beams": word}).frames["north"].beam(1, 1) is None


def test_no_example_has_gone(now, then):
    assert set(then["examples"].split()) <= set(now["examples"].split())


@pytest.mark.parametrize("name", RESULTS)
def test_an_old_result_opens_whole(name):
    folder, saved = RELEASE / name, open_result(RELEASE / name)
    assert saved.summary == json.loads((folder / "summary.json").read_text("utf-8"))
    header, *rows = csv.reader((folder / "curve.csv").read_text("utf-8").splitlines())
    assert (list(saved.curve), len(saved.curve["step"])) == (header, len(rows))
    assert np.abs(saved.curve["base_shear_kN"]).max() == approx(saved.summary["peak_base_shear_kN"])
    assert saved.steps == sorted(int(file.stem[5:]) for file in folder.glob("frames/step-*"))
    for step in saved.steps:
        fields, mesh = saved.fields(step), saved.mesh(step)
        assert len(fields["displacement"]) == 4 * len(fields["part"]) == mesh.n_points
        assert fields["moment"] == approx(mesh["moment"])
    assert saved.model().title == saved.summary["title"]


def missing(old, new, place=""):
    """The keys of ``old``, at any depth, that ``new`` lacks or holds as another kind of thing."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            lost = [f"{place}.{key}"] if key not in new else []
            yield from lost or missing(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list):
        for first_old, first_new in zip(old[:1], new[:1], strict=False):
            yield from missing(first_old, first_new, f"{place}[]")
    elif None not in (old, new) and kind_of(old) != kind_of(new):
        yield place


def kind_of(value):
    return float if isinstance(value, int) else type(value)


@pytest.mark.parametrize("name", RESULTS)
def test_an_old_model_runs_in_place_and_writes_all_that_it_did(name, tmp_path):
    old, folder = open_result(RELEASE / name), shutil.copytree(RELEASE / name, tmp_path / name)
    compare = ["--compare"] * ("as_built" in old.summary)
    assert execute(["run", str(folder / "model.toml"), "-o", str(folder), *compare]) == 0
    new = open_result(folder)
    assert list(missing(old.summary, new.summary)) == []
    assert old.curve.keys() <= new.curve.keys()
    assert list(new.curve)[:4] == list(old.curve)[:4]
    for array, values in old.fields().items():
        assert new.fields()[array].shape[1:] == values.shape[1:]
    written = (RELEASE / name / ".retrofem-files").read_text("utf-8").split()
    assert all((folder / file).is_file() for file in written if "step-" not in file)
    assert len(list(folder.glob("frames/step-*"))) == len(new.steps)


def test_an_old_study_is_run_again_in_place(tmp_path):
    folder, done = shutil.copytree(RELEASE / "study", tmp_path / "study"), []
    old = list(csv.DictReader((folder / "study.csv").read_text("utf-8-sig").splitlines()))
    model = load_model(folder / "model.toml")
    run_study(model, folder, workers=1, on_case=lambda count, _: done.append(count))
    new = list(csv.DictReader((folder / "study.csv").read_text("utf-8-sig").splitlines()))
    assert len(done) == 4  # other code computed the old rows
    assert old[0].keys() <= new[0].keys()
    same = ("case", *model.study.vary, *model.study.sample, "status")
    assert [[row[key] for key in same] for row in new] == [
        [row[key] for key in same] for row in old
    ]


def keys_in(folder):
    """The heads of each table and the contents of each summary, by file."""
    keys = {}
    for path in folder.rglob("*.csv"):
        heads = path.read_text("utf-8-sig").partition("\n")[0].split(",")
        keys[path.relative_to(folder).as_posix()] = dict.fromkeys(heads)
    for path in folder.rglob("*.json"):
        keys[path.relative_to(folder).as_posix()] = json.loads(path.read_text("utf-8"))
    return keys


OLD_FOLDERS = {
    "run": RELEASE / "pushoff",
    "assess": WITH_ASSESSMENTS / "assessment",
    "screen": WITH_DESIGNS / "screening",
    "design": WITH_DESIGNS / "design",
}


@pytest.mark.parametrize("verb", OLD_FOLDERS)
def test_an_old_folder_names_the_command_that_gives_it_a_report_and_keeps_every_key(
    verb, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    old = OLD_FOLDERS[verb]
    folder = shutil.copytree(old, Path("my results"))
    shutil.copy(WITH_DESIGNS / "candidates.toml", "MODEL")
    (folder / "report.html").write_text("as it was")
    assert execute(["report", str(folder)]) == 2
    assert (folder / "report.html").read_text() == "as it was"

    advice = capsys.readouterr().err.rpartition(": retrofem ")[2]
    assert advice.startswith(verb)
    assert execute(shlex.split(advice.replace("\\", "/"))) == 0
    assert len(keys_in(old)) >= 2 and list(missing(keys_in(old), keys_in(folder))) == []
    assert execute(["report", str(folder), "--language", "ja"]) == 0
