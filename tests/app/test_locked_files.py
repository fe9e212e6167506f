"""Files that another program holds. Windows's refusals are mocked."""

import csv
import errno
import json
import os
import time
from fnmatch import fnmatch
from pathlib import Path

import numpy as np
import pytest
from models import INERTIA, LINEAR, E, cantilever, push, pushoff
from pytest import approx

from retrofem.app import open_result, run, run_study, save_model
from retrofem.app.cli import execute
from retrofem.app.results import writer
from retrofem.app.studies import jobs, study
from retrofem.building.plain import plain
from retrofem.retrofit import ModelError

STIFFNESS = 3 * E * INERTIA / 3000**3 / 1e3  # kN/mm
FILES = [
    *("curve.csv", "summary.json", "results.pvd", "model.toml", "report.html", "curve.png"),
    "report-data.json.gz",
    "step-000004.vtu",
]


class Locks(dict):
    """How many more times the files that match each pattern refuse to be changed."""

    def touch(self, path):
        for pattern, left in self.items():
            if left and fnmatch(Path(path).name, pattern):
                self[pattern] -= 1
                raise PermissionError(errno.EACCES, "The file is in use", str(path))


@pytest.fixture
def locks(monkeypatch):
    held, replace, unlink, opened = Locks(), os.replace, Path.unlink, Path.open

    def guarded_open(path, mode="r", *rest, **named):
        if "r" not in mode:
            held.touch(path)
        return opened(path, mode, *rest, **named)

    monkeypatch.setattr(os, "replace", lambda old, new: held.touch(new) or replace(old, new))
    monkeypatch.setattr(Path, "unlink", lambda p, **k: held.touch(p) or unlink(p, **k))
    monkeypatch.setattr(Path, "open", guarded_open)
    monkeypatch.setattr(time, "sleep", lambda _: None)
    return held


@pytest.fixture(autouse=True)
def _without_drawing(monkeypatch):
    """Pictures would take nearly all of these tests' time."""
    monkeypatch.setattr("retrofem.app.report.drawings.style.png", lambda _: b"a picture")
    monkeypatch.setattr("retrofem.app.report.drawings.charts.study_spread", lambda *_: None)
    monkeypatch.setattr(writer, "load_drift", lambda *_: None)
    monkeypatch.setattr(
        "retrofem.app.report.run.run_html", lambda contents, *_: json.dumps(plain(contents.summary))
    )


def column(to, steps=4):
    return cantilever(stages=[push([to], steps)], analysis=LINEAR)


def assert_whole(folder, to):
    saved = open_result(folder)
    assert saved.summary["status"] == "completed"
    assert saved.summary["peak_base_shear_kN"] == approx(STIFFNESS * to)
    assert saved.curve["base_shear_kN"] == approx(STIFFNESS * np.linspace(0, to, 5)[1:])
    assert [saved.fields(step)["displacement"][:, 0].max() for step in saved.steps] == approx(
        np.linspace(0, to, 5)
    )
    assert saved.model() == column(to)
    return " ".join(saved.summary["warnings"])


def names(folder):
    return sorted(path.name for path in folder.rglob("*"))


@pytest.mark.parametrize("refusals", [2, 12])
@pytest.mark.parametrize("name", [*FILES[:4], FILES[-1], ".retrofem-files", ".*.part"])
def test_a_passing_lock_leaves_no_trace(name, refusals, locks, tmp_path):
    run(column(10), tmp_path)
    unhindered, locks[name] = names(tmp_path), refusals
    run(column(20), tmp_path)
    assert (assert_whole(tmp_path, 20), names(tmp_path)) == ("", unhindered)


@pytest.mark.parametrize("name", FILES)
def test_an_earlier_runs_locked_file_is_named_and_never_passes_for_this_runs(name, locks, tmp_path):
    run(column(10), tmp_path)
    unhindered, locks[name] = names(tmp_path), np.inf
    result = run(column(20), tmp_path)
    assert name in assert_whole(tmp_path, 20)
    assert name in " ".join(result.summary["warnings"])
    assert name in max(tmp_path.glob("report*.html"), key=lambda path: len(path.name)).read_text()
    locks.clear()
    run(column(30), tmp_path)
    assert (assert_whole(tmp_path, 30), names(tmp_path)) == ("", unhindered)


@pytest.mark.parametrize("released", [True, False])
def test_a_curve_that_is_opened_midway_keeps_every_row(released, locks, tmp_path):
    def excel(step, _):
        locks["curve.csv"] = 0 if released and step > 2 else np.inf
        assert len(open_result(tmp_path).curve["step"]) == step  # as after a kill

    run(column(10), tmp_path, on_step=excel)
    assert ("curve.csv is curve.newer-1.csv" in assert_whole(tmp_path, 10)) != released
    assert (tmp_path / "curve.newer-1.csv").exists() != released


def test_a_stand_in_that_is_locked_in_its_turn_is_outranked(locks, tmp_path):
    locks["curve.csv"] = np.inf
    run(column(10), tmp_path)
    locks |= {"curve.csv": 0, "curve.newer-1.csv": np.inf}
    run(column(20), tmp_path)
    assert "curve.newer-2.csv" in assert_whole(tmp_path, 20)


def test_a_leftover_that_this_run_does_not_write_is_named_and_removed_later(locks, tmp_path):
    run(column(10, steps=6), tmp_path)
    locks["step-000006.vtu"] = np.inf
    run(column(20), tmp_path)
    assert "step-000006.vtu could not be removed" in assert_whole(tmp_path, 20)
    locks.clear()
    run(column(20), tmp_path)
    assert "step-000006.vtu" not in names(tmp_path)


def test_a_locked_ledger_forgets_no_file(locks, tmp_path):
    run(column(10), tmp_path)
    unhindered, locks[".retrofem-files"] = names(tmp_path), np.inf
    run(column(10, steps=6), tmp_path)
    locks.clear()
    run(column(20), tmp_path)
    assert (assert_whole(tmp_path, 20), names(tmp_path)) == ("", unhindered)


def test_a_run_that_can_write_nothing_more_keeps_its_rows_and_is_not_completed(locks, tmp_path):
    result = run(column(10), tmp_path, on_step=lambda *_: locks.update({"*": np.inf}))
    assert result.curve["base_shear_kN"][-1] == approx(STIFFNESS * 10)
    assert result.status == open_result(tmp_path).summary["status"] == "interrupted"
    assert result.summary["reason"] == "summary.json could not be written"


def test_a_folder_that_takes_no_file_is_refused_before_solving(monkeypatch, locks, tmp_path):
    locks["*"] = np.inf
    monkeypatch.setattr(Path, "touch", lambda path: locks.touch(path))
    with pytest.raises(ModelError, match="cannot be written to"):
        run(column(10), tmp_path, on_step=pytest.fail)


def test_the_console_points_at_this_runs_report(locks, tmp_path, capsys):
    save_model(column(10), model := tmp_path / "m.toml")
    for locks["report.html"] in (0, np.inf):
        assert execute(["run", str(model), "-o", str(tmp_path / "out")]) == 0
    assert "report.newer-1.html" in capsys.readouterr().out.splitlines()[-1]


@pytest.fixture
def solved(monkeypatch):
    """The cases that a study has solved, here in this process."""
    keys = []

    def solve_all(waiting, **_):
        for job in waiting:
            keys.append(job.key)
            yield job.key, jobs.solve_locally(job)

    monkeypatch.setattr(study, "solve_all", solve_all)
    return keys


def frictions(*pressures):
    vary = {"pushoff.normal_stress": pressures}
    return pushoff([1], 2, friction={"mu": 0.5}).replace({"study": {"vary": vary}})


def peaks(table):
    return [row["peak_base_shear_kN"] for row in csv.DictReader(table.read_text().splitlines())]


@pytest.mark.parametrize("name", ["study.csv", "study.png", "cases.jsonl"])
def test_a_study_outlives_a_lock_and_solves_no_case_twice(name, locks, solved, tmp_path):
    run_study(frictions(1), tmp_path)
    unhindered, locks[name] = names(tmp_path), np.inf
    with pytest.warns(UserWarning, match=name):
        run_study(frictions(1, 2), tmp_path)
    table = max(tmp_path.glob("study*.csv"), key=lambda path: len(path.name))
    assert list(map(float, peaks(table))) == approx([50, 100])
    locks.clear()
    run_study(frictions(1, 2, 3), tmp_path)
    assert list(map(float, peaks(tmp_path / "study.csv"))) == approx([50, 100, 150])
    assert (len(solved), names(tmp_path)) == (3, unhindered)
