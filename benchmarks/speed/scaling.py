"""How time and memory grow with the size of the model, and what a second thread gains.

    python benchmarks/speed/scaling.py [size] [threads]

Each case runs in a process of its own, from meshing to the last ParaView frame. Memory is the
peak resident size.
"""

import multiprocessing
import os
import resource
import sys
import tempfile

from shared_model import building, frame

from retrofem.app import run

GROWTH = {
    "a longer frame": [(frame, 5, 10), (frame, 5, 100)],
    "a larger plan": [(building, 5, 8, 4), (building, 5, 28, 13)],
}
OF_20_000_UNKNOWNS = {"a braced frame": (frame, 10, 10), "a building in plan": (building, 5, 28, 2)}


def measure(make, *sizes, steps=20):
    model = make(*sizes, drift=f"{steps}/20000", steps=steps).replace({"output.frames": 5})
    with tempfile.TemporaryDirectory() as folder:
        run(make(1, 1, steps=2), folder)  # loads the kernels and the plotting
        summary = run(model, folder).summary
    return {
        "unknowns": summary["dofs"],
        "ms an iteration": 1e3 * summary["solve_seconds"] / summary["iterations"],
        "MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def apart(case, threads=1, steps=30):
    os.environ["OMP_NUM_THREADS"], os.environ["OPENBLAS_NUM_THREADS"] = str(threads), "1"
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measure, case, {"steps": steps})


def main(jobs):
    for how, cases in GROWTH.items() if "size" in jobs else ():
        small, large = (apart(case, steps=30) for case in cases)
        print(how)
        for key in small:
            ratio = large[key] / small[key]
            print(f"  {key:16}{small[key]:10.1f}{large[key]:10.1f}{ratio:6.1f} times", flush=True)
    for name, case in OF_20_000_UNKNOWNS.items() if "threads" in jobs else ():
        runs = [apart(case, threads, 100) for threads in (1, 2, 1, 2)]
        one, two = (min(found["ms an iteration"] for found in runs[k::2]) for k in (0, 1))
        print(f"{name}, {runs[0]['unknowns']} unknowns: {one:.1f} ms an iteration on one thread,")
        print(f"  {two:.1f} on two: {one / two:.2f} times as fast", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["size", "threads"])
