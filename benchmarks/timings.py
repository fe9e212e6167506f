"""Wall-clock times of the everyday jobs, each the best of a few runs but for the long ones.

python benchmarks/timings.py [--record KOBE.AT2]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from retrofem.app import load_model, save_model, scan_bearing_ratio
from retrofem.retrofit import analyse


def timed(label, *arguments, repeats=1, **environment):
    def once():
        started = time.perf_counter()
        line = [sys.executable, "-m", "retrofem.app", *arguments]
        subprocess.run(line, check=True, capture_output=True, env=os.environ | environment)
        return time.perf_counter() - started

    seconds = min(once() for _ in range(repeats))
    print(f"{label}: {seconds:.2f} s", flush=True)
    return seconds


def earthquakes(record):
    stages = [{"type": "gravity"}, {"type": "earthquake", "record": str(record)}]
    school = load_model("school").replace({"stages": stages})
    for name, model in (("as-built", school.as_built()), ("retrofitted", school)):
        save_model(model, f"{name}.toml")
        timed(f"school, {name}, earthquake", "run", f"{name}.toml")
        summary = json.loads(Path(f"{name}-results/summary.json").read_text())
        drift, error = (
            max(s["peak_drift"] for s in summary["storeys"]),
            summary["earthquake"]["energy_error"],
        )
        print(f"  {summary['status']}, storey drift 1/{1 / drift:.0f}, energy error {error:.3%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", type=lambda name: Path(name).resolve())
    record = parser.parse_args().record
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        timed(
            "first run of kaneda-s1",
            "run",
            "kaneda-s1",
            NUMBA_CACHE_DIR=str(Path("cache").resolve()),
        )
        timed("kaneda-s1", "run", "kaneda-s1", repeats=3)
        timed("--help", "--help", repeats=3)
        push = load_model("kaneda-s1").replace({"stages.2.path": ["1/55"], "stages.2.steps": 200})
        seconds = min(analyse(push).summary["solve_seconds"] for _ in range(3))
        print(f"200-step push of S1: {seconds:.2f} s")
        timed("school, before and after", "run", "school", "--compare", repeats=2)
        one, two = (
            timed(f"40 cases on {n}", "study", "workmanship", "--workers", n, "-o", n) for n in "12"
        )
        print(f"  {one / two:.2f} times faster")

        heights = np.random.default_rng(0).normal(size=(4000, 4500))
        np.save("scan.npy", heights)
        np.savetxt("scan.csv", heights, "%.3f", ",")
        for name in ("scan.npy", "scan.csv"):
            started = time.perf_counter()
            scan_bearing_ratio(name, 0.1, 0.2)
            print(f"4,500 x 4,000 {name}: {time.perf_counter() - started:.1f} s")
        if record:
            earthquakes(record)
        os.chdir(Path(folder).parent)


if __name__ == "__main__":
    main()
