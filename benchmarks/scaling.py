"""How time and memory grow with the size of the model and with the number of steps.

    python benchmarks/scaling.py

Each case runs in a process of its own, from meshing to the last ParaView frame. Memory is the
peak resident size; "net" takes off that of a one-bay run, which is Python and its libraries.
"""

import multiprocessing
import resource
import tempfile
import time

from shared_model import frame

from retrofem.app import run

GROWTH = {
    "more frames": [(5, 10, 1), (5, 10, 10)],
    "a longer frame": [(5, 10, 1), (5, 100, 1)],
    "a taller and longer frame": [(7, 7, 1), (22, 22, 1)],
}


def measure(storeys, bays, frames, steps=20):
    model = frame(storeys, bays, "spring", "1/1000", steps).replace({"output.frames": 5})
    tables = model.to_dict()
    copies = {f"frames.X{k}": tables["frames"]["X"] for k in range(1, frames)}
    retrofits = tables["retrofits"] + [
        tables["retrofits"][0] | {"frame": f"X{k}"} for k in range(1, frames)
    ]
    with tempfile.TemporaryDirectory() as folder:
        run(frame(1, 1, steps=2), folder)  # loads the kernels and the plotting
        started = time.perf_counter()
        summary = run(model.replace(copies | {"retrofits": retrofits}), folder).summary
        seconds = time.perf_counter() - started
    return {
        "unknowns": summary["dofs"],
        "ms an iteration": 1e3 * summary["solve_seconds"] / summary["iterations"],
        "s outside the solve": seconds - summary["solve_seconds"],
        "MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def apart(*case):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measure, case)


def main():
    empty = apart(1, 1, 1)["MB"]
    for how, cases in GROWTH.items():
        small, large = (
            found | {"net MB": found["MB"] - empty} for found in (apart(*case) for case in cases)
        )
        print(how)
        for key in small:
            print(
                f"  {key:22}{small[key]:10.1f}{large[key]:10.1f}"
                f"{large[key] / small[key]:8.1f} times",
                flush=True,
            )
    for steps in (200, 5000):
        print(f"{steps} steps of 3 x 3 bays: {apart(3, 3, 1, steps)['MB']:.0f} MB")


if __name__ == "__main__":
    main()
