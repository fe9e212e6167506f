"""Wall-clock times of the everyday jobs, each the best of a few runs but for the long ones.

python benchmarks/speed/timings.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from retrofem.app import scan_bearing_ratio


def timed(label, *arguments, repeats=1, **environment):
    def once():
        started = time.perf_counter()
        line = [sys.executable, "-m", "retrofem.app", *arguments]
        subprocess.run(line, check=True, capture_output=True, env=os.environ | environment)
        return time.perf_counter() - started

    seconds = min(once() for _ in range(repeats))
    print(f"{label}: {seconds:.2f} s", flush=True)
    return seconds


def main():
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
        timed("check", "check", "anchored-bay", repeats=3)
        timed("assess classrooms", "assess", "classrooms", "--motions", "0", repeats=2)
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
        os.chdir(Path(folder).parent)


if __name__ == "__main__":
    main()
