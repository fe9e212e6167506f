"""``retrofem design``: its folder, its model file, resuming, workers and clusters."""

import json
import tomllib
from pathlib import Path

import pytest
from portals import candidates_portal, in_plan

from retrofem.app import load_model, run_design
from retrofem.app.cli import execute
from retrofem.app.readers.model_file import as_toml, read_source, with_files
from retrofem.app.results.chosen_model import chosen_model_text
from retrofem.app.studies import design
from retrofem.design import search

BASE = as_toml(candidates_portal().replace({"candidates": None, "title": "<b>校舎</b>"}))
CANDIDATES = """
# The owner allows these.
[[candidates]]   # 西側
type = "brace"
frame = "F"
bays = [
  1,  # by the stairs
  2,
]
storeys = [1, 2]
frame_section = "H"
brace_section = "H"
joint = "rigid"
cost = 100

# What is saved.
[output]
"""
CHOSEN = {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "joint": "rigid"}
CHOSEN |= {"frame_section": "H", "brace_section": "H"}


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.toml").write_text(f"# Surveyed in 2024.\n{BASE}{CANDIDATES}", "utf-8")


def test_the_command_writes_the_users_file_with_the_choice_and_a_report(capsys):
    assert execute(["design", "m.toml"]) == 0
    said, text = capsys.readouterr(), Path("m-design/model.toml").read_text("utf-8")
    found = json.loads(Path("m-design/design.json").read_text("utf-8"))
    assert "layout 1: cost" in said.err and f"costs {found['layout']['cost']:g}." in said.out
    for comment in (
        "Surveyed in 2024.",
        "The owner allows these.",
        "西側",
        "by the stairs",
        "What is saved.",
    ):
        assert f"# {comment}" in text
    assert BASE in text and "candidates" not in tomllib.loads(text)
    assert load_model("m-design/model.toml").to_dict()["retrofits"] == found["layout"]["retrofits"]
    assessment = json.loads(Path("m-design/assessment/assessment.json").read_text("utf-8"))
    assert assessment["verdict"]["retrofitted"]["verdict"] == "passes"
    page = Path("m-design/report.html").read_text("utf-8")
    assert all("By the pushovers: passes. Margin " in text for text in (page, said.out))
    assert "&lt;b&gt;校舎" in page and "Cost against margin" in page and "Steel, kg" in page


def test_it_resumes_and_keeps_the_earlier_answer_in_the_meantime(monkeypatch):
    whole, appraised = run_design("m.toml", "out"), []

    def stop_after_two(layout):
        if layout["number"] == 2:
            raise KeyboardInterrupt

    Path("out/layouts.jsonl").write_text("")
    with pytest.raises(KeyboardInterrupt):
        run_design("m.toml", "out", on_layout=stop_after_two)
    assert json.loads(Path("out/design.json").read_text("utf-8")) == whole
    real = design._appraised
    monkeypatch.setattr(design, "_appraised", lambda tables: appraised.append(1) or real(tables))
    assert run_design("m.toml", "out") == whole
    assert len(appraised) == len(whole["tried"]) - 2


def test_workers_and_a_cluster_give_the_same_answer(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(search, "_MOST_LISTED", 0)  # so that it asks for several at once
    alone = run_design("m.toml", "one", workers=1)
    assert alone["found"] and alone["possible"] is None
    assert run_design("m.toml", "two", workers=2) == alone
    with LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None) as cluster:
        assert run_design("m.toml", "far", scheduler=cluster.scheduler_address, workers=1) == alone


def test_if_nothing_passes_there_is_no_model_to_mistake_for_an_answer():
    found = run_design(candidates_portal(zone=3, weight=2.5e6), "out", workers=1)
    assert not found["found"] and not Path("out/model.toml").exists()
    assert load_model("out/nearest.toml").retrofits
    assert "No layout was found that passes" in Path("out/report.html").read_text("utf-8")


def rewritten(text):
    Path("m.toml").write_text(text, "utf-8")
    source = read_source("m.toml")
    chosen = with_files(source.model, Path()).replace(
        {"candidates": None, "study": None, "retrofits": [CHOSEN]}
    )
    Path("out").mkdir()
    Path("out/model.toml").write_text(
        chosen_model_text(source, chosen, [CHOSEN], Path("out")), "utf-8"
    )
    assert load_model("out/model.toml").replace({"study": None}) == chosen
    return Path("out/model.toml").read_text("utf-8")


def test_the_files_that_a_model_names_are_still_found_from_the_new_folder():
    Path("site.csv").write_text("period,gal\n0,400\n0.5,900\n4,100\n")
    bare = as_toml(candidates_portal().replace({"candidates": None, "assessment": None}))
    spectrum = '[assessment]\nspectrum = { file = "site.csv", unit = "gal" }\n'
    assert '"../site.csv"' in rewritten(bare + spectrum + CANDIDATES)


def test_a_motion_and_the_records_of_a_study_are_still_found():
    Path("a.csv").write_text("time,gal\n0,0\n0.01,5\n0.02,-5\n")
    bare = as_toml(candidates_portal().replace({"assessment.motions": ["a.csv"], "title": "a.csv"}))
    study = '[study.vary]\n"assessment.motions[1].record" = ["a.csv", "b.csv"]\n'
    tables = tomllib.loads(rewritten(bare + study))
    assert tables["title"] == "a.csv"
    assert tables["assessment"]["motions"][0]["record"] == "../a.csv"
    assert [*tables["study"]["vary"].values()] == [["../a.csv", "../b.csv"]]


def test_candidates_on_one_line_leave_their_comment_and_the_rest_as_typed():
    keys = 'type = "slit", frame = "F", lines = [1], storeys = [1], cost = 1'
    text = rewritten(f"candidates = [{{ {keys} }}]  # kept\n{BASE}")
    assert text.startswith(f"# kept\n{BASE}")


def test_a_chosen_retrofit_keeps_its_candidates_units_and_order():
    wall = """
[[candidates]]
thickness = "18 cm"
type = "wall"
frame = "F"
bays = [1]
storeys = [1]
concrete = "old"
joint = "rigid"
cost = 1
"""
    Path("m.toml").write_text(BASE + wall, "utf-8")
    source = read_source("m.toml")
    (retrofit,) = source.model.to_dict()["candidates"]
    del retrofit["cost"]
    chosen = source.model.replace({"candidates": None, "retrofits": [retrofit]})
    text = chosen_model_text(source, chosen, [retrofit], Path())
    assert '[[retrofits]]\nthickness = "18 cm"\ntype = "wall"' in text


def test_a_penthouse_that_fails_is_said_beside_the_design(capsys):
    tower = {"penthouse": 1, "omit": [{"x": [2], "floors": [2]}], "columns": ["C", "slender"]}
    model = in_plan((0, 4000, 8000), storeys=2, building=tower, assessment={"index": True})
    model = model.replace({"building.floor_loads": ["13 kN/m2", "18 kN/m2"]})
    brace = CHOSEN | {"frame": "Y1", "cost": 100}
    Path("m.toml").write_text(as_toml(model.replace({"candidates": [brace]})), "utf-8")
    assert execute(["design", "m.toml"]) == 0
    assert "the penthouse by itself: fails" in capsys.readouterr().out
