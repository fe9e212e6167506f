"""A study's rows come from the code that it was asked to run, on a cluster that may fail."""

import csv
import functools
import importlib
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from models import pushoff
from pytest import approx

from retrofem.app import run_study, save_model
from retrofem.app.cli import execute
from retrofem.app.studies import cluster, jobs, journal, provenance, study, workers
from retrofem.materials import plugins, register_law
from retrofem.retrofit import ModelError

SOURCES = {
    "glue_law.py": """
import numpy as np
import glue_values
from glue_values import doubled

class Glue:
    components, state_size = 2, 0

    def __init__(self, stiffness, times=1.0):
        import glue_late
        self.slope = times * stiffness * glue_values.SHARE["glue"] * doubled(glue_late.ONE) * 1.0

    def respond(self, deformation, state):
        tangent = np.tile([[0.0, 0.0], [0.0, self.slope]], (len(state), 1, 1))
        return deformation * [0.0, self.slope], tangent, state
""",
    "glue_values.py": "SHARE = {'glue': 0.5}\ndef doubled(x): return 2 * x\n",
    "glue_late.py": "ONE = 1\n",
}


@pytest.fixture(autouse=True)
def _without_drawing(monkeypatch):
    monkeypatch.setattr("retrofem.app.report.drawings.style.pictures", lambda *_: {})


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A user's folder, with a law in it."""
    for name, text in SOURCES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(plugins, "_registered", {})
    yield tmp_path
    forget()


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


def forget():
    for name in SOURCES:
        sys.modules.pop(name.removesuffix(".py"), None)


def glue():
    forget()
    return importlib.import_module("glue_law").Glue


def glued():
    """100,000 mm² slipped by 1 mm: 100 kN for each MPa/mm."""
    vary = {"joints.joint.laws[1].parameters.stiffness": [1, 2]}
    laws = [{"name": "glue", "parameters": {"stiffness": 1}}]
    return pushoff([1], 1, laws=laws).replace({"study": {"vary": vary}})


def frictions(count=2):
    vary = {"pushoff.normal_stress": list(range(1, count + 1))}
    return pushoff([1], 2, friction={"mu": 0.5}).replace({"study": {"vary": vary}})


def peaks(rows):
    return [row["peak_base_shear_kN"] for row in rows]


def edit(file, old, new):
    file.write_text(file.read_text().replace(old, new))


@pytest.mark.parametrize("installed", [False, True])
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("glue_law.py", "* 1.0", "* 3.0"),
        ("glue_values.py", "0.5", "1.5"),
        ("glue_values.py", "2 * x", "6 * x"),
        ("glue_late.py", "1", "3"),
    ],
)
def test_cases_are_run_again_once_their_law_is_edited(file, old, new, installed, desk, solved):
    if installed:
        (info := desk / "glue-1.dist-info").mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: glue\nVersion: 1\n")
        (info / "entry_points.txt").write_text("[retrofem.laws]\nglue = glue_law:Glue\n")

    def start_again():
        forget() if installed else register_law("glue", glue())
        return peaks(run_study(glued(), desk / "out"))

    assert start_again() == start_again() == approx([100, 200])
    assert len(solved) == 2
    edit(desk / file, old, new)
    assert start_again() == approx([300, 600])


def test_what_is_bound_into_a_factory_counts(desk, solved):
    for times in (1, 3):
        register_law("glue", functools.partial(glue(), times=times))
        assert peaks(run_study(glued(), desk / "out")) == approx([100 * times, 200 * times])


def test_cases_are_run_again_once_retrofems_source_changes(tmp_path, monkeypatch, solved):
    (source := tmp_path / "fem").mkdir()
    (source / "__init__.py").touch()
    monkeypatch.setattr(provenance, "_ROOT", tmp_path)
    counts = []
    for text in (b"TOLERANCE = 1\n", b"TOLERANCE = 1\r\n", b"TOLERANCE = 2\n"):
        (source / "newton.py").write_bytes(text)
        monkeypatch.setattr(journal, "RELEASE", provenance._release())
        run_study(frictions(), tmp_path / "out")
        counts.append(len(solved))
    assert counts == [2, 2, 4]


def test_a_damaged_journal_costs_only_its_damaged_lines(tmp_path, solved):
    run_study(frictions(), tmp_path)
    with (tmp_path / "cases.jsonl").open("ab") as file:
        file.write(b'\n12\n[]\n{"a": 1}\n{"b": {}}\n\0\0\xff')
    assert (peaks(run_study(frictions(), tmp_path)), len(solved)) == (approx([50, 100]), 2)


def test_one_worker_compiles_before_any_case_starts(tmp_path, monkeypatch):
    order, rehearse, solve = [], jobs.rehearse_case, jobs.solve_case
    monkeypatch.setattr(workers, "_local", ThreadPoolExecutor)
    monkeypatch.setattr(jobs, "rehearse_case", lambda t: (rehearse(t), order.append("compiled")))
    monkeypatch.setattr(jobs, "solve_case", lambda *a: order.append("case") or solve(*a))
    for _ in range(2):
        run_study(frictions(), tmp_path, workers=2)
    assert order == ["compiled", "case", "case"]


@pytest.fixture
def dask(monkeypatch):
    """A scheduler on this machine, with one worker in this process."""
    from dask import config
    from distributed import LocalCluster

    monkeypatch.setattr(cluster, "_LOOK_EVERY", 0.05)
    monkeypatch.setattr(cluster, "_TIMEOUT", 1.5)
    monkeypatch.setattr(cluster, "_CONNECTING", 1.0)
    with (
        config.set({"distributed.comm.timeouts.connect": "1s"}),
        LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            processes=False,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address=None,
        ) as local,
    ):
        yield local


@pytest.mark.parametrize("module", [provenance, jobs], ids=["from the start", "joining late"])
def test_a_worker_with_another_release_is_refused(module, dask, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "RELEASE", "0.0.9")
    with pytest.raises(ModelError, match=r"0\.0\.9.*install the same on every worker"):
        run_study(frictions(), tmp_path, scheduler=dask.scheduler_address)
    assert not (tmp_path / "cases.jsonl").exists()


def test_a_worker_that_still_runs_the_law_from_before_an_edit_is_refused(desk):
    old = glue()
    edit(desk / "glue_values.py", "0.5", "1.5")
    register_law("glue", glue())
    job = jobs.Job("key", {}, {"glue": provenance.law_source("glue")})
    job.factories["glue"] = old
    with pytest.raises(ModelError, match="another version of the law 'glue'"):
        jobs.solve_remotely(job)


def test_a_law_that_is_sent_whole_is_the_same_law_in_another_process(desk):
    """Dask sends a script's or a notebook's classes by value."""
    tell = "from retrofem.app.studies.provenance import law_source as s; print(s('glue').loaded)"
    start = "import pathlib, cloudpickle; from retrofem.materials import register_law as r\n"
    file = "pathlib.Path('law.pickle')"
    send = f"{SOURCES['glue_law.py']}{start}{file}.write_bytes(cloudpickle.dumps(Glue))\n"
    scripts = f"{send}r('glue', Glue)", f"{start}r('glue', cloudpickle.loads({file}.read_bytes()))"
    sent, received = (
        subprocess.check_output([sys.executable, "-c", f"{script}\n{tell}"], cwd=desk)
        for script in scripts
    )
    assert sent == received != b""


def table(folder):
    return list(csv.DictReader((folder / "study.csv").read_text().splitlines()))


def test_a_scheduler_without_workers_is_a_plain_message(dask, tmp_path, capsys):
    dask.scale(0)
    dask.sync(dask._correct_state)
    save_model(frictions(), model := tmp_path / "m.toml")
    line = ["study", str(model), "-o", str(tmp_path), "--scheduler", dask.scheduler_address]
    assert execute(line) == 1
    said = capsys.readouterr()
    assert "no workers; waiting" in said.out and "0 of 2 cases" in said.out
    assert "has had no workers" in said.err
    assert [row["status"] for row in table(tmp_path)] == ["not_run"] * 2


def test_a_scheduler_that_stops_leaves_the_rows_so_far(dask, tmp_path, monkeypatch):
    stopped, solve = threading.Event(), jobs.solve_case
    calls = []

    def only_the_first(*case):
        calls.append(case)
        return solve(*case) if len(calls) == 1 else stopped.wait(10) and {"status": "error"}

    def stop(*_):
        dask.sync(dask.scheduler.close)
        stopped.set()

    monkeypatch.setattr(jobs, "solve_case", only_the_first)
    with pytest.raises(ConnectionError, match=r"the scheduler at tcp://127\.0\.0\.1"):
        run_study(frictions(3), tmp_path, scheduler=dask.scheduler_address, on_case=stop)
    done, *rest = sorted(table(tmp_path), key=lambda row: row["status"])
    assert float(done["peak_base_shear_kN"]) == approx(50 * float(done["pushoff.normal_stress"]))
    assert [row["status"] for row in rest] == ["not_run"] * 2
