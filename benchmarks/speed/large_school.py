"""Push a five-storey school of 12 x 2 bays, 16 of them braced, to a drift of 1/100.

    python benchmarks/speed/large_school.py [--save FILE.toml]

The whole command is timed, from start-up to the report, on one thread and then on two.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from retrofem.app import load_model, save_model

STOREYS = [1, 2, 3, 4, 5]


def large_school():
    """The example "school" in plan: twice as long, with a corridor and slabs."""
    plane = load_model("school")
    brace = plane.to_dict()["retrofits"][0] | {"bays": [3, 10]}
    bars = {"size": 9, "spacing": 200, "steel": plane.sections["beam"].hoops.steel}
    slab = {"thickness": 120, "concrete": plane.sections["beam"].concrete, "bars": bars}
    sills = {"storeys": STOREYS, "lines": [1, 2, 5, 6, 7, 8, 9, 12, 13], "below": 900}
    return plane.replace(
        {
            "title": "Five-storey school in plan",
            "building": {
                "x": {f"X{k + 1}": 4500 * k for k in range(13)},
                "y": {"Y1": 0, "Y2": 7000, "Y3": 9500},
                "heights": [3600] * 5,
                "columns": plane.frames["south"].columns,
                "beams": "beam",
                "floor_loads": ["12 kN/m2"] * 4 + ["10 kN/m2"],
                "slab": slab,
            },
            "frames": {"Y3": {"spandrels": [sills]}},
            "retrofits": [brace | {"frame": line} for line in ("Y1", "Y3")],
            "stages": [{"type": "gravity"}, {"type": "pushover", "path": ["1/100"], "steps": 100}],
            "assessment": {"spectrum": {"code": "japan", "soil": 2}},
        }
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--save", help="only write the model file")
    if file := parser.parse_args().save:
        return save_model(large_school(), file)
    with tempfile.TemporaryDirectory() as folder:
        save_model(large_school(), file := Path(folder, "school.toml"))
        solving, curves = {}, set()
        for threads in "1212":
            line = [sys.executable, "-m", "retrofem.app", "run", file, "-o", Path(folder, "out")]
            started, environment = time.perf_counter(), os.environ | {"OMP_NUM_THREADS": threads}
            subprocess.run(line, check=True, capture_output=True, env=environment)
            seconds = time.perf_counter() - started
            summary = json.loads(Path(folder, "out", "summary.json").read_text("utf-8"))
            solving[threads] = min(summary["solve_seconds"], solving.get(threads, seconds))
            curves.add(Path(folder, "out", "curve.csv").read_bytes())
            print(
                f"threads {threads}: {summary['status']}, {summary['dofs']} unknowns, "
                f"{summary['iterations']} iterations, solved in {summary['solve_seconds']:.1f} s, "
                f"{seconds:.1f} s in all",
                flush=True,
            )
    print(f"two threads solve {solving['1'] / solving['2']:.2f} times as fast")
    print(f"the curves are {'the same' if len(curves) == 1 else 'not the same'}")
    print(f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB at most")


if __name__ == "__main__":
    main()
