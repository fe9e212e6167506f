"""Where the time of a solve goes, on one thread, and how many iterations its steps take.

python benchmarks/speed/shares.py [--record NIS090.AT2]
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import time
from collections import Counter

import numpy as np
from large_school import large_school
from shared_model import frame

from retrofem.app import load_model, read_record
from retrofem.fem.newton import Newton
from retrofem.fem.sparse.pattern import SparsityPattern
from retrofem.fem.workspace import Workspace
from retrofem.simulation.results.recorder import Recorder
from retrofem.simulation.stages.run import Run

PARTS = {
    "laws and forces": (Workspace, "evaluate"),
    "stiffness": (Newton, "_assemble"),
    "factorising": (SparsityPattern, "_factorise"),
    "substituting": (SparsityPattern, "substitute"),
    "recording": (Recorder, "add"),
}
spent = Counter()


def timed(part, method):
    def wrapped(*arguments, **options):
        started = time.perf_counter()
        found = method(*arguments, **options)
        spent[part] += time.perf_counter() - started
        return found

    return wrapped


def show(name, model):
    next(Run(model).rows())  # loads the kernels
    run = Run(model)
    spent.clear()
    started = time.perf_counter()
    counts = np.diff([run.stages.analysis.iterations for _ in run.rows()])
    seconds = time.perf_counter() - started
    print(f"{name}: {run.status}, {seconds:.2f} s")
    print(f"  {counts.mean():.1f} iterations a step, and at most {counts.max()}")
    print("  " + ", ".join(f"{part} {spent[part] / seconds:.0%}" for part in PARTS), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", help="its first 15 s shake the example school")
    path = parser.parse_args().record
    for part, (owner, name) in PARTS.items():
        setattr(owner, name, timed(part, getattr(owner, name)))
    show("5 x 6 bays", frame(5, 6))
    show("one bay", frame(1, 1))
    show("5 x 6 bays on friction alone", frame(5, 6, "friction"))
    show("the large school", large_school())
    if path:
        shaking = {"type": "earthquake", "record": read_record(path), "duration": 15}
        show("earthquake", load_model("school").replace({"stages": [{"type": "gravity"}, shaking]}))


if __name__ == "__main__":
    main()
