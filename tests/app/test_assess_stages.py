"""``retrofem assess`` saves each stage, resumes, and runs its time histories anywhere."""

import json
import re
from datetime import timedelta
from pathlib import Path

import pytest
from portals import EUROCODE, at_ratio, portal
from shaking import by_default, stand_in_for_motions

from retrofem.app import run_assessment, save_model
from retrofem.app.cli import execute
from retrofem.app.cli.time_left import Headway
from retrofem.app.studies import parallel_assessor
from retrofem.app.studies.under_way import tallies
from retrofem.retrofit import assess

OUT = Path("a frame-assessment")
COMMAND = ["assess", "a frame.toml", "--workers", "1"]


@pytest.fixture(scope="module")
def near():
    return by_default(at_ratio(portal(), 1.7))


@pytest.fixture(autouse=True)
def in_a_new_folder(near, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(near, "a frame.toml")


@pytest.fixture
def pushed(monkeypatch):
    """Gains each set of pushovers that is run."""
    calls, real = [], parallel_assessor.push_cases
    monkeypatch.setattr(parallel_assessor, "push_cases", lambda *a: calls.append(a) or real(*a))
    return calls


def saved():
    return json.loads((OUT / "assessment.json").read_text("utf-8"))


def test_ctrl_c_leaves_the_pushovers_result_and_a_second_run_resumes(
    near, pushed, monkeypatch, capsys
):
    stand_in_for_motions(monkeypatch, [0.5, 0.6, KeyboardInterrupt()])
    assert execute(COMMAND) == 130
    said = capsys.readouterr()
    assert "As built: not shown" in said.out and "Time histories come next" in said.out
    assert "time histories: 2 of 3" in said.err and "To settle it" not in said.out
    assert saved()["pending"] == ["time_histories"]
    assert "pushovers alone" in (OUT / "report.html").read_text("utf-8")
    curve = (OUT / "as-built-plus-x/members.csv").read_bytes()

    shaken = stand_in_for_motions(monkeypatch, [0.5, 0.6, 0.7])
    assert execute([*COMMAND, "--language", "ja"]) == 0
    assert (shaken, len(pushed)) == ([2], 1) and not (OUT / "analyses.jsonl").exists()
    at_once = json.loads(json.dumps(assess(near)))
    assert saved() | {"warnings": []} == at_once | {"warnings": []} and not saved()["pending"]
    assert (OUT / "as-built-plus-x/members.csv").read_bytes() == curve
    for text in (*capsys.readouterr(), (OUT / "report.html").read_text("utf-8")):
        assert "時刻歴" in text and not re.search("time histories|pushovers|about", text)


def test_an_interrupted_rerun_keeps_the_complete_result(monkeypatch):
    stand_in_for_motions(monkeypatch, [0.5, 0.6, 0.7])
    assert execute(COMMAND) == 0
    complete = saved()
    stand_in_for_motions(monkeypatch, [KeyboardInterrupt()])
    assert execute(COMMAND) == 130
    assert saved() == complete and complete["verdict"]["as_built"]["verdict"] == "passes"


def test_a_changed_model_or_a_damaged_journal_is_never_resumed_from(near, pushed, monkeypatch):
    def interrupted(model):
        shaken = stand_in_for_motions(monkeypatch, [0.5, KeyboardInterrupt()])
        with pytest.raises(KeyboardInterrupt):
            run_assessment(model, OUT, workers=1)
        return shaken, len(pushed)

    assert interrupted(near) == ([0], 1)
    assert interrupted(near.replace({"materials.old.fc": 24.01})) == ([0], 2)
    journal = OUT / "analyses.jsonl"
    journal.write_text(journal.read_text().replace('"drifts"', '"drafts"')[:-9])
    assert interrupted(near) == ([0], 2)


def test_motions_are_left_for_later_and_then_run_on_workers_and_are_drawn(pushed, capsys):
    assert execute([*COMMAND, "--motions", "0"]) == 0
    assert 'To settle it: retrofem assess "a frame.toml" --motions 7' in capsys.readouterr().out
    assert execute(["assess", "a frame.toml", "--workers", "2"]) == 0
    said = capsys.readouterr()
    assert "As built: passes" in said.out and "worst of 3 time histories" in said.out
    assert len(pushed) == 1 and "Traceback" not in said.err
    page = (OUT / "report.html").read_text("utf-8")
    assert "<img" in page.partition("<h2>Time histories")[2].partition("<h2")[0]


def test_the_verdict_is_saved_before_what_decides_nothing():
    sills = [{"storeys": [1], "bays": [1], "below": 1200, "above": 500}]
    model = portal([1600e3], [5500] * 2, columns="shear", spandrels=sills)

    def stop_after_the_pushovers(done, _):
        if done > 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_assessment(model, OUT, on_case=stop_after_the_pushovers)
    early, whole = saved(), run_assessment(model, OUT)
    assert (early["pending"], early["verdict"]) == (["details"], whole["verdict"])
    assert early["cases"][0]["failures"] != whole["cases"][0]["failures"]
    assert whole["cases"] == assess(model)["cases"]  # whose pushovers go on, and are not run again


def test_a_cluster_runs_the_time_histories(monkeypatch):
    from distributed import LocalCluster

    pulses = [{"record": {"dt": 0.01, "acceleration": [0, peak, 0]}} for peak in (900, 2000)]
    model = portal(assessment={"spectrum": EUROCODE, "motions": pulses})
    here = assess(model)["time_histories"]
    stand_in_for_motions(monkeypatch, [AssertionError("it was run in this process")] * 2)
    with LocalCluster(n_workers=1, threads_per_worker=2, dashboard_address=None) as cluster:
        far = run_assessment(model, OUT, scheduler=cluster.scheduler_address)
    assert far["time_histories"] == here


def test_the_time_left_is_known_before_any_motion_is_done_and_ignores_those_resumed():
    now = [0.0]
    with tallies(1) as (tally,):
        headway = Headway(lambda most: tally.share, clock=lambda: now[0])
        headway.update(1, 3)
        assert headway.time_left is None
        for step in range(1, 601):
            tally(step, 2400)
        now[0] = 10.0
        assert (headway.work, headway.time_left) == (1.25, timedelta(seconds=70))
