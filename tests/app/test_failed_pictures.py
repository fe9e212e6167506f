"""A user's matplotlib settings reach no picture, and a picture that fails costs no result."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from matplotlib.figure import Figure
from models import INERTIA, LINEAR, E, cantilever, pushoff
from pytest import approx

from retrofem.app import open_result, run, run_study
from retrofem.app.cli import execute
from retrofem.app.report.drawings.charts import load_drift
from retrofem.app.report.drawings.style import png
from retrofem.app.studies import jobs, study
from retrofem.simulation.stages.run import solve

OLD_RESULT = Path(__file__).parents[1] / "fixtures" / "format-1"
PEAK = 3 * E * INERTIA / 3000**3 * 10 / 1e3


def fail(*_, **__):
    raise RuntimeError("no ink")


def test_a_users_settings_neither_reach_a_picture_nor_are_changed():
    result = solve(cantilever())
    plain = png(load_drift(result))
    theirs = {
        "text.usetex": True,
        "savefig.bbox": "tight",
        "figure.facecolor": "black",
        "lines.marker": "x",
        "axes.prop_cycle": matplotlib.cycler(color=["pink"]),
    }
    with matplotlib.rc_context(theirs):
        assert png(load_drift(result)) == plain
        assert matplotlib.rcParams["text.usetex"]


@pytest.mark.parametrize(
    ("settings", "backend"),
    [("font.family: メイリオ".encode("cp932"), "agg"), (b"text.usetex: True", "no such backend")],
    ids=["matplotlibrc in Shift-JIS", "unknown MPLBACKEND"],
)
def test_settings_that_stop_matplotlibs_import_do_not_stop_ours(settings, backend, tmp_path):
    (tmp_path / "matplotlibrc").write_bytes(settings)
    script = """
import os, pathlib
from retrofem.app.report.drawings.style import new_figure, png, styled
with styled():
    figure = new_figure(1, 1)
    figure.suptitle("50 % of f_c")
pathlib.Path(os.environ["MPLBACKEND"]).write_bytes(png(figure))
"""
    environment = os.environ | {"MPLBACKEND": backend}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / backend).read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("step", ["__init__", "savefig"])
def test_a_run_whose_pictures_fail_keeps_its_numbers_and_its_report(step, tmp_path, monkeypatch):
    monkeypatch.setattr(Figure, step, fail)
    result = run(cantilever(analysis=LINEAR), tmp_path)
    saved = open_result(tmp_path).summary
    assert (saved["status"], saved["peak_base_shear_kN"]) == ("completed", approx(PEAK))
    assert saved["warnings"] == result.summary["warnings"]
    assert "'curve.png' could not be made (RuntimeError: no ink)" in saved["warnings"][0]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "no ink" in page and "<img" not in page


def test_a_report_that_fails_is_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("retrofem.app.report.run.run_html", fail)
    assert run(cantilever(analysis=LINEAR), tmp_path).peak_base_shear_kN == approx(PEAK)
    assert "report.html could not be made" in open_result(tmp_path).summary["warnings"][0]


def test_a_study_whose_picture_fails_keeps_its_table(tmp_path, monkeypatch):
    monkeypatch.setattr(Figure, "savefig", fail)
    monkeypatch.setattr(
        study, "solve_all", lambda waiting, **_: ((j.key, jobs.solve_locally(j)) for j in waiting)
    )
    vary = {"pushoff.normal_stress": [1]}
    with pytest.warns(UserWarning, match="no ink"):
        run_study(
            pushoff([1], 2, friction={"mu": 0.5}).replace({"study": {"vary": vary}}), tmp_path
        )
    assert "completed,50," in (tmp_path / "study.csv").read_text()


@pytest.mark.parametrize(
    ("pyvista", "cause"),
    [
        ("raise ImportError('no vtkCapsuleSource')", "loaded (ImportError: no vtkCapsuleSource)"),
        ("import os; os._exit(139)", "pyvista could not be loaded"),
        ("def Plotter(**_): raise PermissionError('a.png')", "(PermissionError: a.png)"),
        ("import os\ndef Plotter(**_): os._exit(139)", "no OpenGL"),
    ],
    ids=["import fails", "import crashes", "exception", "rendering crashes"],
)
def test_the_viewer_blames_opengl_only_for_a_crash_in_rendering(
    pyvista, cause, tmp_path, monkeypatch, capsys
):
    (tmp_path / "pyvista.py").write_text(pyvista)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert execute(["view", str(OLD_RESULT), "--save", str(tmp_path / "a.png")]) == 1
    said = capsys.readouterr().err
    assert cause in said
    assert ("OpenGL" in said) == ("OpenGL" in cause)
