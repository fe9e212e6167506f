"""No verb changes an input or another verb's results, and the last result outlives a failed run."""

import errno
import os
import shutil
import subprocess
import sys
from itertools import count, permutations
from pathlib import Path
from types import SimpleNamespace

import pytest
from models import LINEAR, cantilever, push, pushoff
from portals import candidates_portal, portal

from retrofem.app import (
    load_model,
    open_result,
    run,
    run_assessment,
    run_design,
    run_screening,
    run_study,
)
from retrofem.app.cli import execute
from retrofem.app.readers.model_file import as_toml
from retrofem.app.results import locks, writer
from retrofem.app.results.folder import OutputFolder
from retrofem.app.results.report_data import reports
from retrofem.app.studies import jobs, study
from retrofem.retrofit import ModelError

OUT = Path("out")
SUMMARIES = {
    "run": "summary.json",
    "screen": "screening.json",
    "assess": "assessment.json",
    "design": "design.json",
}
OLD = {"a.csv": b"old", "b/c.csv": b"old", "gone.csv": b"old", "screening.json": b"old"}
NEW = {"screening.json": b"new", "a.csv": b"new", "b/c.csv": b"new", "d.csv": b"new"}


@pytest.fixture(autouse=True)
def _in_a_new_folder_and_quick(tmp_path, monkeypatch):
    def solve_here(waiting, **_):
        return ((job.key, jobs.solve_locally(job)) for job in waiting)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(study, "solve_all", solve_here)
    monkeypatch.setattr("retrofem.app.report.drawings.style.png", lambda _: b"a picture")
    monkeypatch.setattr("retrofem.app.report.drawings.charts.study_spread", lambda *_: None)
    monkeypatch.setattr(writer, "load_drift", lambda *_: None)
    monkeypatch.setattr(reports, "page_of", lambda *_: "a report")


def column(to):
    return cantilever(stages=[push([to], 4)], analysis=LINEAR)


def frictions(*pressures):
    vary = {"pushoff.normal_stress": pressures}
    return pushoff([1], 2, friction={"mu": 0.5}).replace({"study": {"vary": vary}})


def contents(folder=OUT):
    """Every file that a user sees."""
    files = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def typed(path, model):
    path.write_bytes(f"# 2024年の調査\n{as_toml(model)}".replace("\n", "\r\n").encode("cp932"))
    return path.read_bytes()


def interrupt(*_):
    raise KeyboardInterrupt


def publish(files, verb="screen"):
    with OutputFolder(OUT, verb) as folder:
        folder.replace_all(files)


@pytest.mark.parametrize(("first", "second"), list(permutations(SUMMARIES, 2)))
def test_another_verbs_folder_is_refused(first, second):
    publish({SUMMARIES[first]: b"{}"}, first)
    with pytest.raises(ModelError, match=f"holds the results of `retrofem {first}`"):
        publish({SUMMARIES[second]: b"{}"}, second)
    assert contents() == {SUMMARIES[first]: b"{}"}


def test_a_study_and_a_run_share_a_folder():
    run_study(frictions(1), OUT)
    of_the_study = contents()
    for to in (10, 20):
        run(column(to), OUT)
    of_the_run = dict(contents().items() - of_the_study.items())
    assert contents().items() > of_the_study.items()
    run_study(frictions(2), OUT)
    assert contents().items() > of_the_run.items()


@pytest.mark.parametrize("verb", ["run", "screen", "assess"])
def test_a_folder_is_run_again_in_place_and_its_model_stays(verb):
    model = column(10) if verb == "run" else portal(assessment={"index": True})
    call = {"run": run, "screen": run_screening, "assess": run_assessment}[verb]
    publish({SUMMARIES[verb]: b'{"status": "completed"}', "model.toml": b""}, verb)
    before = typed(OUT / "model.toml", model)
    assert execute([verb, "out/model.toml", "-o", "out"]) == 0
    call(load_model("out/model.toml"), OUT)
    assert contents()["model.toml"] == before
    assert not [name for name in contents() if "newer" in name or "unfinished" in name]


def test_a_model_that_is_changed_after_loading_is_saved_beside_its_file():
    run(column(10), OUT)
    before = typed(OUT / "model.toml", column(10))
    result = run(load_model("out/model.toml").replace({"stages[1].path": [20]}), OUT)
    assert contents()["model.toml"] == before
    assert open_result(OUT).model().stages == column(20).stages
    assert "model.toml is an input" in " ".join(result.summary["warnings"])


def test_a_flag_does_not_reach_the_models_file():
    model = portal(assessment={"index": True})
    run_screening(model, OUT)
    run_screening(load_model("out/model.toml").replace({"assessment.motions": 3}), OUT)
    assert load_model("out/model.toml") == model


@pytest.mark.parametrize("name", ["storeys.csv", "left-over.csv"])
def test_a_spectrum_under_the_name_of_an_earlier_result_stays(name):
    spectrum = b"period,gal\n0,400\n0.5,900\n4,100\n"
    publish({"screening.json": b"{}", name: spectrum})
    table = {"index": True, "spectrum": {"file": f"out/{name}", "unit": "gal"}}
    typed(Path("m.toml"), portal(assessment=table))
    warnings = run_screening(load_model("m.toml"), OUT)["warnings"]
    assert contents()[name] == spectrum and f"{name} is an input" in " ".join(warnings)


def test_a_design_keeps_its_input_its_answer_and_its_folder(monkeypatch):
    hopeless = candidates_portal(zone=3, weight=2.5e6)
    assert not run_design(hopeless, OUT, workers=1)["found"]
    users_text = typed(OUT / "nearest.toml", hopeless)
    before = contents()
    with monkeypatch.context() as patch:
        patch.setattr(reports, "page_of", interrupt)
        with pytest.raises(KeyboardInterrupt):
            run_design("out/nearest.toml", OUT, workers=1)
    assert execute(["screen", "out/nearest.toml", "-o", "out"]) == 2
    assert execute(["assess", "out/assessment/model.toml", "-o", "out/assessment"]) == 2
    assert contents() | {"layouts.jsonl": b""} == before | {"layouts.jsonl": b""}

    run_design("out/nearest.toml", OUT, workers=1)
    assert contents()["nearest.toml"] == users_text
    assert load_model("out/nearest.newer-1.toml").retrofits
    with OutputFolder(shutil.copytree(OUT / "assessment", Path("copy")), "assess", ["*.json"]):
        pass


def test_a_design_takes_nothing_from_another_models_journal():
    run_design(candidates_portal(zone=3, weight=2.5e6), OUT, workers=1)
    found = run_design(candidates_portal(), OUT, workers=1)
    assert found["found"] and found == run_design(candidates_portal(), "fresh", workers=1)
    assert contents().keys() == contents(Path("fresh")).keys()


def test_an_interrupted_run_is_kept_beside_the_last_whole_one():
    run(column(10), OUT)
    before = contents()
    result = run(column(20), OUT, on_step=interrupt)
    assert contents().items() > before.items()
    assert open_result(OUT / "unfinished-run").summary["steps"] == 1
    assert "unfinished-run" in result.summary["warnings"][-1]
    run(column(20), OUT)
    assert contents().keys() == before.keys() and open_result(OUT).model() == column(20)
    assert not (OUT / "unfinished-run").exists()


def test_an_interrupted_run_names_its_own_report(monkeypatch, capsys):
    run(column(10), OUT)
    Path("m.toml").write_text(as_toml(column(20)), "utf-8")
    monkeypatch.setattr(writer._Writer, "add", interrupt)
    assert execute(["run", "m.toml", "-o", "out"]) == 130
    assert f"results: {OUT / 'unfinished-run' / 'report.html'}" in capsys.readouterr().out


def test_a_list_of_files_that_was_saved_again_or_zeroed(capsys):
    run(column(10), OUT)
    ledger = OUT / ".retrofem-files"
    ledger.write_text(ledger.read_text(), "utf-8-sig", newline="\r\n")
    run(column(10), OUT)
    ledger.write_bytes(bytes(100))
    assert execute(["report", "out", "--language", "ja"]) == 2
    assert "report.html" in (complaint := capsys.readouterr().err) and not complaint.isascii()


def test_an_interrupted_study_is_kept_beside_the_last_whole_one():
    run_study(frictions(1), OUT)
    before, done = contents(), []
    with pytest.raises(KeyboardInterrupt), pytest.warns(UserWarning, match="unfinished-study"):
        run_study(frictions(2, 3), OUT, on_case=interrupt)
    assert contents()["study.csv"] == before["study.csv"]
    assert contents()["unfinished-study/study.csv"].count(b"not_run") == 1
    run_study(frictions(2, 3), OUT, on_case=lambda number, _: done.append(number))
    assert done == [2] and contents().keys() == before.keys()


def test_a_disk_that_fills_at_any_write_leaves_one_whole_result(monkeypatch):
    write_bytes = Path.write_bytes
    for room in range(len(NEW) + 3):
        publish(OLD)
        writes = count()

        def write(path, data, room=room, writes=writes):
            if next(writes) >= room:
                raise OSError(errno.ENOSPC, "No space left on device")
            return write_bytes(path, data)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "write_bytes", write)
            try:
                publish(NEW)
            except OSError:
                assert contents() in (OLD, NEW)
    assert contents() == NEW


def test_a_kill_at_any_renaming_leaves_no_mixture_with_a_summary_and_is_made_good(monkeypatch):
    replace, moments = os.replace, []

    def photograph(old, new):
        moments.append(shutil.copytree(OUT, Path(f"killed-{len(moments)}")))
        replace(old, new)

    publish(OLD)
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", photograph)
        publish(NEW)
    assert len(moments) > len(NEW)
    for folder in moments:
        left = contents(folder)
        assert left == OLD or left.items() >= NEW.items() or "screening.json" not in left
        with OutputFolder(folder):
            assert contents(folder) in (OLD, NEW)


def test_a_journal_outlives_each_result_and_one_file_can_be_rewritten():
    with OutputFolder(OUT, "assess") as folder:
        folder.resume("motions.jsonl")
        folder.replace_all({"assessment.json": b"pushovers", "report.html": b"first"})
        folder.append("motions.jsonl", "one\n")
        folder.replace_all({"assessment.json": b"all", "report.html": b"second"})
    with OutputFolder(OUT) as folder:
        folder.write("report.html", "third")
    expected = {"assessment.json": b"all", "report.html": b"third", "motions.jsonl": b"one\n"}
    assert contents() == expected


def test_a_second_run_at_the_same_time_is_refused():
    def run_another(*_):
        with pytest.raises(ModelError, match="another run of retrofem is writing there"):
            run(column(20), OUT)

    assert run(column(10), OUT, on_step=run_another).status == "completed"
    assert open_result(OUT).model() == column(10)


def test_a_dead_runs_lock_does_not_block():
    holder = (
        "import pathlib, runpy, sys\n"
        "with runpy.run_path(sys.argv[1])['sole_use'](pathlib.Path('out/.retrofem-lock')):\n"
        "    print(flush=True); input()"
    )
    OUT.mkdir()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", holder, locks.__file__], **pipes) as child:
        child.stdout.readline()
        with pytest.raises(ModelError, match="another run"):
            publish(NEW)
        child.kill()
    publish(NEW)
    assert contents() == NEW


def test_windows_refusal_of_the_lock_refuses_the_run(monkeypatch):
    def locking(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(locks, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(ModelError, match="another run"):
        publish({"screening.json": b"{}"})


@pytest.mark.parametrize("was_run_in_place", [False, True])
def test_edits_to_a_results_model_are_never_lost(was_run_in_place):
    run_screening(portal([300e3]), OUT)
    run_screening(portal([310e3]), OUT)
    copy = OUT / "model.toml"
    copy.write_text(edited := as_toml(portal([320e3])))
    if was_run_in_place:
        run_screening(load_model(copy), OUT)
    with pytest.raises(ModelError, match="has edits"):
        run_screening(portal([300e3]), OUT)
    assert copy.read_text() == edited
    copy.rename("mine.toml")
    run_screening(portal([300e3]), OUT)


def test_a_drawing_takes_the_place_of_no_result(capsys):
    with OutputFolder(OUT, "screen") as folder:
        folder.replace_all({"screening.json": b"{}", "curve.png": b"Software\0retrofem"})
    typed(Path("a.toml"), portal())
    before = contents()
    assert execute(["check", "a.toml", "-o", "out/curve.png"])
    assert "belongs to a result" in capsys.readouterr().err and contents() == before


def test_a_results_subfolders_are_its_own():
    with OutputFolder(OUT, "assess") as folder:
        folder.replace_all({"assessment.json": b"{}", "east/curve.csv": b""})
    with pytest.raises(ModelError, match="results of `retrofem assess`"):
        run_screening(portal(), OUT / "east")
    run_screening(portal(), OUT / "west")
    refusal = pytest.raises(ModelError, match="is a result of `retrofem screen`")
    with refusal, OutputFolder(OUT, "assess", ["*/report.html"]):
        pass
