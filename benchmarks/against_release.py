"""Time this code and an earlier commit on the same model files, on one thread.

    python benchmarks/against_release.py earthquake classrooms MODEL.toml
    python benchmarks/against_release.py pushovers MODEL.toml
    python benchmarks/against_release.py assess MODEL.toml
    python benchmarks/against_release.py start

Both have their default settings, and run in turn. An example's name means the
earlier commit's. The earthquake is a motion fitted to the model's spectrum. The pushovers go
along each axis to a drift of 1/250, whatever the limits. `assess` has no time history. Kernels are
compiled first, but ``start`` times that, and the command ``check``.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import io
import multiprocessing
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]
COMMAND = """
import runpy, sys
sys.meta_path.sort(key=lambda finder: "editable" in repr(finder))
sys.path.insert(0, sys.argv.pop(1))
runpy.run_module("retrofem.app", run_name="__main__")
"""


def use(folder):
    """Have this process import the package from there."""
    sys.meta_path.sort(key=lambda finder: "editable" in repr(finder))
    sys.path.insert(0, folder)


def earthquake(path):
    from retrofem.app import load_model
    from retrofem.retrofit import analyse

    stages = [{"type": "gravity"}, {"type": "earthquake", "seed": 1}]
    model = load_model(path).replace({"stages": stages})
    analyse(model.replace({"stages.2.duration": 0.3}))
    started, found = time.process_time(), analyse(model).summary
    drifts = ", ".join(f"1/{1 / storey['peak_drift']:.0f}" for storey in found["storeys"])
    said = f"{found['status']}, {found['dofs']} unknowns, {found['iterations']} iterations"
    return time.process_time() - started, f"{said}, drifts {drifts}"


def pushovers(path):
    from retrofem.app import load_model
    from retrofem.retrofit import analyse

    def pushed(direction, drift, steps):
        push = {"type": "pushover", "direction": direction, "path": [drift], "steps": steps}
        return analyse(model.replace({"stages": [{"type": "gravity"}, push]}))

    model = load_model(path)
    pushed("x", "1/8000", 1)
    started, results = time.process_time(), [pushed(axis, "1/250", 32) for axis in "xy"]
    said = (
        f"{result.summary['iterations']} iterations to {result.peak_base_shear_kN:.0f} kN"
        for result in results
    )
    return time.process_time() - started, ", ".join(said)


def assess(path):
    from retrofem import retrofit
    from retrofem.app import load_model

    model = load_model(path).replace({"assessment.motions": 0})
    push = {"type": "pushover", "path": ["1/2000"], "steps": 2}
    retrofit.analyse(model.replace({"stages": [{"type": "gravity"}, push]}))
    started, found = time.process_time(), retrofit.assess(model)
    ratios = ", ".join(f"{case['ratio'] or 0:.2f}" for case in found["cases"])
    return time.process_time() - started, f"ratios {ratios}"


JOBS = {"earthquake": earthquake, "pushovers": pushovers, "assess": assess}


def command(line, repeats, *, compiles):
    def once():
        with tempfile.TemporaryDirectory() as folder:
            environment = os.environ | ({"NUMBA_CACHE_DIR": folder} if compiles else {})
            words = [sys.executable, "-u", "-c", COMMAND, sys.path[0], *line.split()]
            started = time.perf_counter()
            with subprocess.Popen(
                words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, cwd=folder
            ) as process:
                times = [time.perf_counter() - started for _ in process.stdout]
            assert process.returncode == 0
            return time.perf_counter() - started, f"and {times[0]:.2f} s to its first line"

    return min(once() for _ in range(repeats))


def compare(pools, title, job, *arguments, **keys):
    found = [pool.submit(job, *arguments, **keys).result() for pool in pools]
    print(f"{title}: {found[0][0] / found[1][0]:.2f} times as fast")
    for name, (seconds, said) in zip(("then", "now"), found, strict=True):
        print(f"  {name}: {seconds:.2f} s {said}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=[*JOBS, "start"])
    parser.add_argument("models", nargs="*")
    parser.add_argument("--commit", default="0e3fb48")
    parser.add_argument("--keep", type=Path, help="a folder for that commit, and so its kernels")
    options = parser.parse_intermixed_args()
    files = subprocess.check_output(["git", "archive", options.commit], cwd=ROOT)
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        if not (folder / "retrofem").exists():
            with tarfile.open(fileobj=io.BytesIO(files)) as archive:
                archive.extractall(folder / "retrofem", filter="data")
        with (
            ProcessPoolExecutor(1, spawn, use, [str(folder)]) as then,
            ProcessPoolExecutor(1, spawn) as now,
        ):
            if options.job == "start":
                compare((then, now), "check", command, "check anchored-bay", 5, compiles=False)
                compare((then, now), "first run", command, "run kaneda-s1", 1, compiles=True)
            for name in options.models:
                example = folder / "retrofem" / "examples" / f"{name}.toml"
                job = JOBS[options.job]
                compare((then, now), name, job, example if example.exists() else name)


if __name__ == "__main__":
    main()
