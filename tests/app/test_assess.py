"""``retrofem assess``, its folder and its report; and studies of an assessment."""

import csv
import errno
import json
import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from plans import block
from portals import portal, rc
from pytest import approx
from schools import BRACE
from shaking import by_default, stand_in_for_motions

from retrofem.app import load_model, run_assessment, run_study, save_model
from retrofem.app.cli import execute
from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.pushovers.cases import push_case
from retrofem.assessment.pushovers.diagrams import diagrams_of
from retrofem.building.directions import X
from retrofem.materials.failures import BRITTLE_KINDS
from retrofem.retrofit import assess

TITLE = '<script>alert("校舎")</script> & {0} $x$'


def bay():
    spectrum = {"code": "japan", "soil": 2}
    changes = {"title": TITLE, "stages": [], "assessment": {"spectrum": spectrum, "motions": 0}}
    return load_model("anchored-bay").replace(changes)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assess")
    save_model(bay(), folder / "bay.toml")
    assert execute(["assess", str(folder / "bay.toml"), "-o", str(folder / "out")]) == 0
    return folder / "out"


def test_the_file_holds_what_python_returns(folder):
    found = json.loads((folder / "assessment.json").read_text("utf-8"))
    assert [(case["state"], case["direction"]) for case in found["cases"]] == [
        (state, direction) for state in ("as_built", "retrofitted") for direction in ("+x", "-x")
    ]
    assert found == json.loads(json.dumps(assess(bay())))
    before, after, rigid = (one["ratio"] for one in found["verdict"].values())
    assert before < after and before < rigid
    assert found["cases"][2]["ratio"] == approx(found["cases"][3]["ratio"], rel=1e-3)


def test_a_fixed_base_that_holds_a_braced_bay_down_is_warned_of(folder):
    found = json.loads((folder / "assessment.json").read_text("utf-8"))
    assert found["cases"][2]["uplift_kN"] > 0 and "holds down" in " ".join(found["warnings"])


def test_each_push_has_its_tables(folder):
    with (folder / "retrofitted-plus-x/joints.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 4 and all(float(row["utilisation"]) > 0 for row in rows)


def test_the_title_stays_text(folder):
    page = (folder / "report.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;alert(&#34;校舎&#34;)" in page
    assert "could not be made" not in page and "What the joint costs" in page


def test_workers_give_the_same_figures(folder, tmp_path):
    alone = json.loads((folder / "assessment.json").read_text("utf-8"))
    assert run_assessment(bay(), tmp_path, workers=2)["cases"] == alone["cases"]


def test_a_building_that_fails_still_exits_zero_and_says_so(tmp_path, capsys):
    save_model(bay().as_built().replace({"assessment.spectrum.zone": 3}), tmp_path / "m.toml")
    assert execute(["assess", str(tmp_path / "m.toml"), "-o", str(tmp_path / "out")]) == 0
    assert "As built: fails" in capsys.readouterr().out


def test_the_joints_cost_is_given_along_each_axis():
    brace = BRACE | {"frame": "Y1", "bays": [1], "storeys": [1]}
    given = {"spectrum": {"code": "japan", "soil": 2}, "index": False, "motions": 0}
    given["tolerate"] = list(BRITTLE_KINDS)
    model = block((0, 4200), storeys=1, retrofits=[brace], assessment=given)
    along_x, along_y = assess(model.replace({"analysis.spacing": 700}))["joint_cost"]
    assert along_x["rigid_ratio"] > along_x["ratio"] > along_y["ratio"]
    assert along_y["rigid_ratio"] == approx(along_y["ratio"], rel=0.05)


def test_what_qualifies_a_pass_stands_beside_it(tmp_path, monkeypatch):
    shallow = {f"joints.{name}.anchors.embedment": 100 for name in bay().joints}
    model = bay().replace({"assessment.tolerate": list(BRITTLE_KINDS)} | shallow)
    ratio = assess(model)["verdict"]["retrofitted"]["ratio"]
    stand_in_for_motions(monkeypatch, [0.7] * 3)
    near = by_default(model).replace({"assessment.spectrum.zone": ratio / 1.05})
    found = run_assessment(near, tmp_path, workers=1)
    first_page = (tmp_path / "report.html").read_text("utf-8").partition("<h2")[0]
    beside = re.search(r'status unknown"><b>Retrofitted: passes.*?</div>', first_page, re.S)[0]
    assert "anchor pulls out" in beside and "holds down" in beside
    assert "means of tests" in first_page and "are tolerated: shear failure" in first_page
    assert all(failure["storey"] == 1 for failure in found["cases"][2]["failures"])
    assert "anchor pulls out: " in first_page.partition("What has failed")[2]


def test_forces_are_drawn_at_the_demand():
    pushed = push_case(BuildingUnderGravity(portal([300e3])), "as_built", X)
    case, members = pushed.case, diagrams_of(pushed).frames["F"].members
    shear = sum(abs(member.sections[2, 2]) for member in members[:2])
    at_the_demand = np.interp(case.demand_mm, case.curve["roof_mm"], case.curve["base_shear_kN"])
    assert shear == approx(at_the_demand, rel=0.015) and shear < 0.97 * case.peak_base_shear_kN


@pytest.mark.parametrize("stop", [KeyboardInterrupt, OSError])
def test_the_last_result_stays_whole_until_the_new_one_is(stop, folder, tmp_path, monkeypatch):
    def contents():
        files = (path for path in copy.rglob("*") if path.is_file())
        growing = "analyses.jsonl", ".retrofem-files"
        return {path: path.read_bytes() for path in files if path.name not in growing}

    def interrupt(done, _):
        if stop is KeyboardInterrupt and done == 2:
            raise stop

    def fill_the_disk(path, data, write=Path.write_bytes):
        if "report" in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    copy = shutil.copytree(folder, tmp_path / "copy")
    before = contents()
    with monkeypatch.context() as patch, pytest.raises(stop):
        patch.setattr(Path, "write_bytes", fill_the_disk)
        run_assessment(portal(), copy, on_case=interrupt)
    assert contents() == before
    run_assessment(portal(), copy)
    assert not [path for path in contents() if "retrofitted" in path.parent.name]


def test_a_studys_text_stays_text_in_csv_and_in_excel(tmp_path):
    study = {"vary": {"assessment.drift": ["1/50"], "title": ["1-2", "=1+1"]}}
    run_study(portal().replace({"study": study}), tmp_path, workers=1)
    first, second = csv.DictReader((tmp_path / "study.csv").read_text("utf-8-sig").splitlines())
    assert (first["direction"], first["assessment.drift"], first["title"]) == ("+x", "1/50", "1-2")
    assert second["title"] == "'=1+1"
    header, *rows = openpyxl.load_workbook(tmp_path / "study.xlsx")["study"].iter_rows()
    cells = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    texts = cells[0]["direction"], cells[0]["assessment.drift"], *(row["title"] for row in cells)
    assert [cell.value for cell in texts] == ["+x", "1/50", "1-2", "=1+1"]
    assert {cell.data_type for cell in texts} == {"s"} and cells[0]["ratio"].data_type == "n"


def test_tables_come_as_a_workbook_too_if_a_name_looks_like_a_date(tmp_path):
    model = portal().replace({"sections.1-2": rc(480, 480, 4), "frames.F.columns": "1-2"})
    run_assessment(model, tmp_path)
    members = openpyxl.load_workbook(tmp_path / "as-built-plus-x/tables.xlsx")["members"]
    assert "1-2" in next(members.iter_rows(min_row=2, values_only=True))
    run_assessment(portal(), tmp_path)
    assert not list(tmp_path.rglob("*.xlsx"))


def test_a_study_carries_the_verdict(tmp_path):
    study = {"vary": {"assessment.spectrum.zone": [0.5, 3]}}
    mild, severe = run_study(bay().replace({"study": study}), tmp_path, workers=1)
    assert (mild["verdict"], severe["verdict"]) == ("passes", "fails")
    assert mild["ratio"] == approx(6 * severe["ratio"])
