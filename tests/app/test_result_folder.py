"""Result folders: whole, movable, safe, and readable however the run ended."""

import csv
import errno
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from models import pushed, rc_column
from pytest import approx

from retrofem.app import load_model, open_result, run, save_model
from retrofem.app.cli import execute
from retrofem.app.cli.papers import example
from retrofem.app.results.folder import OutputFolder
from retrofem.app.results.paraview import Series
from retrofem.app.results.spreadsheets import csv_lines
from retrofem.fem import newton
from retrofem.retrofit import ModelError, analyse

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1"


def small(steps=10):
    return rc_column(path=[10, -10], steps=steps)


def test_a_moved_series_opens_in_vtk_with_its_peaks_and_reversals(tmp_path):
    import pyvista

    model = example("added-wall").replace(
        {"stages.2.path": [8, -8, 0], "stages.2.steps": 40, "output.frames": 3}
    )
    result = run(model, tmp_path / "a")
    moved = (tmp_path / "a").rename(tmp_path / "b & c")
    reader, saved = pyvista.get_reader(moved / "results.pvd"), open_result(moved)
    assert reader.time_values == sorted(reader.time_values) == saved.steps
    assert {0, 4, 14, 34, 44, result.summary["peak_step"]} <= set(saved.steps)
    mesh = saved.mesh(14)
    assert (mesh.active_vectors_name, mesh["displacement"].shape[1]) == ("displacement", 3)
    centres = mesh.points.reshape(-1, 4, 3).mean(axis=1)
    heads = (centres[:, 1] == 3500) & np.isin(centres[:, 0], (0, 6000))
    assert mesh["displacement"].reshape(-1, 4, 3)[heads, :, 0].mean() == approx(8)
    named = (
        "part opening slip contact_state normal_stress shear_stress axial_force shear_force moment"
    )
    assert {*named.split(), "wall_stress", "crack_direction", "crushing"} <= set(mesh.cell_data)
    assert {-1, 1, 2} <= set(mesh["contact_state"])
    assert saved.fields()["moment"] == approx(result.last["moment"])
    assert saved.curve["base_shear_kN"] == approx(result.curve["base_shear_kN"])
    assert saved.model() == model
    with pytest.raises(KeyError, match="did you mean 'slip'"):
        saved.fields()["slipp"]


def test_tiny_values_survive(tmp_path):
    import pyvista

    fields = {"points": np.eye(4, 3), "displacement": np.zeros((4, 3)), "slip": np.array([1e-200])}
    fields["part"] = np.zeros(1, int)
    Series(OutputFolder(tmp_path), "results.pvd").add(1, "one", fields)
    assert pyvista.read(tmp_path / "frames/one.vtu")["slip"][0] == 1e-200


def test_a_failure_at_step_k_keeps_the_steps_before_it(tmp_path, monkeypatch, capsys):
    solve = newton.Newton.solve
    monkeypatch.setattr(
        newton.Newton, "solve", lambda s, e, *a, **k: solve(s, e, *a, **k) if e.target < 7 else None
    )
    save_model(rc_column(path=[10], steps=5), tmp_path / "m.toml")
    assert execute(["run", str(tmp_path / "m.toml"), "-o", str(tmp_path / "out")]) == 3
    saved = open_result(tmp_path / "out")
    assert (saved.summary["steps"], len(saved.curve["step"]), saved.steps[-1]) == (5, 5, 5)
    assert "not_converged: after step 5" in capsys.readouterr().out
    assert "largest unbalanced force is at" in (tmp_path / "out/report.html").read_text("utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
def test_an_interrupted_or_killed_run_is_readable(sent, tmp_path):
    save_model(rc_column(steps=300_000), tmp_path / "m.toml")
    line, curve = (
        [sys.executable, "-m", "retrofem.app", "run", "m.toml", "-o", "out"],
        tmp_path / "out/curve.csv",
    )
    with subprocess.Popen(line, cwd=tmp_path) as child:
        while child.poll() is None and not (curve.exists() and curve.stat().st_size > 2000):
            time.sleep(0.02)
        child.send_signal(getattr(signal, sent))
    saved = open_result(tmp_path / "out")
    assert saved.summary["status"] == "interrupted"
    assert len(saved.curve["step"]) > 20
    assert np.isfinite(saved.fields()["moment"]).all()
    if sent == "SIGINT":
        assert (child.returncode, saved.steps[-1]) == (130, len(saved.curve["step"]))
        assert (tmp_path / "out/report.html").exists()


def test_a_full_disk_leaves_what_was_saved(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def fill_the_disk(step, _):
        if step == 6:
            monkeypatch.setattr(Path, "write_bytes", fail)

    result = run(small(), tmp_path, on_step=fill_the_disk)
    assert (result.status, "No space left" in result.summary["reason"]) == ("interrupted", True)
    saved = open_result(tmp_path)
    assert (saved.summary["status"], saved.steps[-1]) == ("interrupted", 6)
    assert not list(tmp_path.rglob("*.part"))


def test_a_new_run_removes_its_own_stale_frames_and_nothing_else(tmp_path):
    run(small(20), out := tmp_path / "out")
    mine = out / "notes.txt", out / "frames/sketch.vtu", tmp_path / "outside.txt"
    for path in mine:
        path.write_text("mine")
    with (out / ".retrofem-files").open("a") as ledger:
        ledger.write("../outside.txt\n")
    run(small(4), out)
    assert all(path.read_text() == "mine" for path in mine)
    assert len(list(out.glob("frames/step-*"))) == len(open_result(out).steps) == 7


def test_refused_input_leaves_old_results_alone(tmp_path):
    run(small(), tmp_path)
    before = (tmp_path / "summary.json").read_bytes()
    with pytest.raises(ModelError):
        run(small().replace({"supports.base": "pinned"}), tmp_path)
    assert (tmp_path / "summary.json").read_bytes() == before


def test_a_users_file_is_never_overwritten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(small(), "model.toml")
    assert [execute(["run", "model.toml", "-o", "."]) for _ in range(2)] == [0, 0]
    with pytest.raises(ModelError, match=r"model\.toml: retrofem did not write it"):
        run(small(5), tmp_path)
    assert load_model("model.toml") == small()


def test_users_text_stays_text(tmp_path):
    tables = small().to_dict()
    tables["members"] = {'=柱<b>&"': tables["members"]["column"]}
    run(type(small())(**tables | {"title": "<script>alert(1)</script> $x^$"}), tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script" not in page and "http://" not in page and "https://" not in page
    assert "&lt;script&gt;" in page and "=柱&lt;b&gt;&amp;" in page
    assert next(csv.reader([csv_lines([["=1+1", -2.5, 'a,"b"']])])) == ["'=1+1", "-2.5", 'a,"b"']


def test_a_comparison_and_mode_shapes(tmp_path):
    model = pushed("anchored-bay", "1/200", 10)
    gravity, push = model.to_dict()["stages"]
    summary = run(
        model.replace({"stages": [gravity, {"type": "modes"}, push]}), tmp_path, compare=True
    ).summary
    assert summary["as_built"]["peak_base_shear_kN"] == approx(
        analyse(model.as_built()).peak_base_shear_kN
    )
    assert all(
        (tmp_path / name).exists()
        for name in ("as-built.csv", "modes-as-built.pvd", "modes-retrofitted.pvd")
    )


def test_a_result_of_format_1_opens_whole_and_its_model_runs(tmp_path):
    saved = open_result(shutil.copytree(FORMAT_1, tmp_path / "old"))
    assert (saved.summary["format"], saved.summary["status"]) == (1, "completed")
    assert np.abs(saved.curve["base_shear_kN"]).max() == approx(saved.summary["peak_base_shear_kN"])
    assert all(saved.fields(step)["displacement"].shape[1] == 3 for step in saved.steps)
    again = run(saved.model(), tmp_path / "old")
    assert again.status == "completed"
    assert saved.summary.keys() <= again.summary.keys()
    assert saved.curve.keys() <= again.curve.keys()
