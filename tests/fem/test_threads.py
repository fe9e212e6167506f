"""One input gives one result, on any number of threads."""

import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from schools import random_school

from retrofem.fem import threads
from retrofem.materials.kernels import compiler
from retrofem.retrofit import analyse


@pytest.mark.skipif(numba.config.NUMBA_NUM_THREADS < 2, reason="needs two cores")
def test_threads_change_no_number(monkeypatch):
    model = random_school(3)
    monkeypatch.setattr(threads, "_DOUBLED_AT", (100, 200, 400))
    monkeypatch.setattr(compiler, "_WORTH_SHARING", 10)
    found = []
    for count in (1, 2):
        monkeypatch.setattr(
            threads.ThreadTuner, "start", lambda _, n=count: compiler.THREADS.set(n)
        )
        monkeypatch.setattr(threads.ThreadTuner, "stop", lambda _: None)
        found.append(analyse(model).curve["base_shear_kN"])
    compiler.THREADS.set(1)
    assert np.array_equal(*found) and found[0].any()


FORKING = """
import multiprocessing, sys
import numba
from schools import random_school
from retrofem.fem import threads
from retrofem.materials.kernels import compiler
from retrofem.retrofit import analyse

def solve():
    return analyse(random_school(3)).peak_base_shear_kN

threads._DOUBLED_AT, compiler._WORTH_SHARING = (100, 200, 400), 10
threads.statistics.median = lambda _: 1.0  # as on an idle machine, where threads always pay
threads._RETRY_AFTER = 10**9
peak = solve()
assert compiler.THREADS.get() == 2
child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(solve() != peak))
child.start()
child.join()
assert child.exitcode == 0
numba.set_num_threads(1)
solve()
assert numba.get_num_threads() == compiler.THREADS.get() == 1
"""


@pytest.mark.skipif(
    threads.usable_cores() < 2 or os.name == "nt", reason="needs two cores, and fork"
)
def test_a_users_forked_child_runs_and_their_thread_count_holds():
    paths = filter(None, (str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")))
    environment = os.environ | {"OMP_NUM_THREADS": "2", "PYTHONPATH": os.pathsep.join(paths)}
    done = subprocess.run([sys.executable, "-c", FORKING], env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
