"""Studies: on processes, on Dask, and resumed."""

import csv

import pytest
from models import cantilever, pushoff
from pytest import approx

from retrofem.app import run_study, save_model
from retrofem.app.cli import execute
from retrofem.app.studies import study
from retrofem.app.studies.cases import Outcome
from retrofem.retrofit import ModelError

SPREAD = {
    "vary": {"pushoff.normal_stress": [1, "2 MPa", -1]},
    "sample": {"joints.joint.friction.mu": {"uniform": [0.6, 0.9]}},
    "cases": 2,
}


def frictions():
    return pushoff([1], 5, friction={}).replace({"study": SPREAD})


def test_each_case_has_its_row_and_a_bad_one_stops_nothing(tmp_path):
    rows = run_study(frictions(), tmp_path, workers=2)
    assert [row["status"] for row in rows] == ["completed"] * 4 + ["bad_input"] * 2
    for row, pressure in zip(rows, (1, 1, 2, 2), strict=False):
        assert row["peak_base_shear_kN"] == approx(100 * pressure * row["joints.joint.friction.mu"])
    assert "pushoff.normal_stress" in rows[-1]["reason"]
    with (tmp_path / "study.csv").open(encoding="utf-8-sig") as file:
        assert [row["case"] for row in csv.DictReader(file)] == list("123456")
    assert (tmp_path / "study.png").stat().st_size > 10_000


def test_a_study_resumes_and_redoes_only_what_changed(tmp_path, monkeypatch):
    whole = run_study(frictions(), tmp_path, workers=1)
    journal = tmp_path / "cases.jsonl"
    journal.write_bytes(journal.read_bytes()[:-30])  # as a kill would leave it
    counts = []
    assert (
        run_study(frictions(), tmp_path, workers=1, on_case=lambda done, _: counts.append(done))
        == whole
    )
    assert counts == [6]
    monkeypatch.setattr(
        study, "solve_all", lambda jobs, **_: ((job.key, Outcome(status="new")) for job in jobs)
    )
    assert run_study(frictions(), tmp_path) == whole
    assert run_study(frictions().replace({"pushoff.length": 400}), tmp_path)[0]["status"] == "new"


def test_dask_gives_the_same_rows_and_needs_no_files(tmp_path, monkeypatch):
    from distributed import LocalCluster

    for name, level in (("a.txt", 100), ("=波.txt", 200)):
        (tmp_path / name).write_text(f"{level}\n" * 30)
    stages = [{"type": "earthquake", "record": "a.txt", "unit": "gal", "dt": 0.01}]
    vary = {"stages[1].record": ["a.txt", "=波.txt"], "stages[1].scale": [1, 2]}
    save_model(
        cantilever(weights={"top": 1e5}, stages=stages, study={"vary": vary}), tmp_path / "m.toml"
    )
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        monkeypatch.chdir(tmp_path)  # the workers stay where the relative paths lead nowhere
        assert (
            execute(["study", "m.toml", "-o", "far", "--scheduler", cluster.scheduler_address]) == 0
        )
    rows = run_study("m.toml", "near", workers=2)
    assert (tmp_path / "far/study.csv").read_bytes() == (tmp_path / "near/study.csv").read_bytes()
    assert "'=波.txt" in (tmp_path / "far/study.csv").read_text("utf-8-sig")
    moved = [row["peak_displacement_mm"] for row in rows]
    assert moved == approx([moved[0] * times for times in (1, 2, 2, 4)], rel=1e-3)


def test_a_misspelt_path_is_refused_before_anything_runs(tmp_path):
    with pytest.raises(ModelError, match="did you mean 'friction'"):
        run_study(
            frictions().replace({"study": {"vary": {"joints.joint.frction.mu": [0.6]}}}),
            tmp_path / "out",
        )
    assert not (tmp_path / "out").exists()


def test_the_four_joints_rank_as_expected(tmp_path):
    rigid, chipped, anchored, friction = (
        row["peak_base_shear_kN"] for row in run_study("joint-types", tmp_path)
    )
    assert rigid > chipped > anchored > friction
