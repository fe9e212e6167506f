"""A kind of retrofit that one file defines is in every verb. It runs apart, since it stays."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w
from portals import JAPAN, portal
from pytest import approx

from retrofem.building.part import Part
from retrofem.building.placing.kinds import part_kind
from retrofem.description.kinds import PartTable

TIES = {"type": "ties", "frame": "F", "bays": [1], "storeys": [1], "section": "tube"}
TUBE = {"type": "steel", "shape": "PIPE-60.5x3.2", "steel": "bar"}
AREA, DIAGONAL = math.pi * 57.3 * 3.2, math.hypot(5500, 3300)
TIES_KN = 2 * AREA * 345 * 5500 / DIAGONAL / 1e3
SCRIPT = """
from retrofem.app import load_model
load_model("kaneda-s1")  # a kind may come after the first model

import crossed_ties
from retrofem.app.cli import execute

if __name__ == "__main__":
    assert execute(["check", "tied.toml", "-o", "tied.svg"]) == 0
    for verb in ("strength", "screen"):
        assert execute([verb, "tied.toml"]) == 0
    assert execute(["assess", "tied.toml", "--workers", "1"]) == 0
    assert execute(["design", "offered.toml", "--workers", "1"]) == 0
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ties")
    demand = {"index": True, "spectrum": JAPAN | {"zone": 0.3}, "Z": 1.0}
    tables = portal([900e3], columns="slender", assessment=demand).to_dict()
    tables["sections"]["tube"] = TUBE
    (folder / "tied.toml").write_text(tomli_w.dumps(tables | {"retrofits": [TIES]}))
    offered = tables | {"candidates": [TIES | {"cost": 7}]}
    (folder / "offered.toml").write_text(tomli_w.dumps(offered))
    (folder / "job.py").write_text(SCRIPT)
    path = os.pathsep.join([str(Path(__file__).parent), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"PYTHONPATH": path}
    job = subprocess.run(
        [sys.executable, "job.py"], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert job.returncode == 0, job.stdout + job.stderr
    (folder / "said.txt").write_text(job.stdout, "utf-8")
    return folder


def saved(folder, name):
    return json.loads((folder / name).read_text("utf-8"))


def test_it_is_drawn_and_listed_by_name(folder):
    assert 'data-part="F bay 1 storey 1 crossed ties"' in (folder / "tied.svg").read_text("utf-8")
    assert "Qsu, ties" in (folder / "said.txt").read_text("utf-8")
    for verb in ("screening", "assessment"):
        page = (folder / f"tied-{verb}/report.html").read_text("utf-8")
        assert "Crossed ties" in page and 'data-part="F bay 1 storey 1 crossed ties"' in page


def test_the_screening_counts_it(folder):
    result = saved(folder, "tied-screening/screening.json")
    (storey,) = result["storeys"]["retrofitted"]
    (ties,) = (member for member in storey["members"] if member["kind"] == "crossed ties")
    assert ties["Qsu_kN"] == approx(TIES_KN, rel=1e-3)
    assert result["verdict"] == {"as_built": "fails", "retrofitted": "passes"}


def test_the_pushovers_gain_its_strength(folder):
    cases = saved(folder, "tied-assessment/assessment.json")["cases"]
    peaks = {case["state"]: case["peak_base_shear_kN"] for case in cases}
    assert peaks["retrofitted"] - peaks["as_built"] == approx(TIES_KN, rel=0.1)


def test_a_design_chooses_it_and_gives_its_quantities(folder):
    result = saved(folder, "offered-design/design.json")
    assert result["found"] and result["layout"]["retrofits"] == [TIES]
    (quantities,) = result["quantities"]
    assert quantities["steel_kg"] == approx(2 * 7.85e-6 * AREA * DIAGONAL, rel=1e-3)


def test_a_kind_that_lacks_an_answer_is_refused_as_it_is_defined():
    class Untitled(PartTable): ...

    class Mute(Part):
        def mesh(self, frame_mesh): ...

    lacks = "amounts, capacity, place, placed, shapes, ways_to_fail, kind, a title"
    with pytest.raises(TypeError, match=f"Mute is no kind of part without {lacks}"):
        part_kind(Untitled)(Mute)
