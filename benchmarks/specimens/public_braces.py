"""Run the two public brace tests, print computed over measured, and draw their loops.

    python benchmarks/specimens/public_braces.py DATA_FOLDER

The folder holds braces/. docs/validation.md says where its files come from.
"""

import argparse
import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from measures import curve_of, overlay, rows_of, turning_points, work

from retrofem.retrofit import Model, analyse

PICTURE = Path(__file__).parents[2] / "docs/images/public-braces.png"
INCH, KIP, KSI = 25.4, 4.448222, 6.894757
# AISC's sizes in mm; the tube has its design wall thickness.
SHAPES = {"HSS6X6X3/16": "BOX-152.4x152.4x4.42", "W8X28": "H-204.7x166x7.24x11.8"}


def brace(given, path):
    """Pinned at its work points, and pulled and pushed along x."""
    length = INCH * math.hypot(given["width"], given["height"])
    push = {"type": "pushover", "load": "pull", "control": {"node": "moved"}}
    return Model(
        materials={"steel": {"type": "steel", "fy": KSI * given["fy"], "E": KSI * given["E"]}},
        sections={"brace": {"type": "steel", "shape": SHAPES[given["sxn"]], "steel": "steel"}},
        nodes={"fixed": [0, 0], "moved": [length, 0]},
        supports={"fixed": "pinned", "moved": "roller"},
        members={"brace": {"nodes": ["fixed", "moved"], "section": "brace", "type": "brace"}},
        loads={"pull": {"moved": {"x": 1}}},
        stages=[push | {"path": path, "steps": 50 * len(path)}],
    )


def half_cycle(moved, step):
    return len(turning_points(moved[: step + 1]))


def compare(test, given, moved, force, axes):
    """Forces and energy are compared until the real brace last carries 80 % of its peak."""
    whole = np.flatnonzero(force > 0.8 * force.max())[-1] + 1
    measured = moved[:whole], force[:whole]
    ours = curve_of(analyse(brace(given, moved[turning_points(moved[:whole])].tolist())))
    print(
        f"{test}: tension {ours[1].max() / force.max():.2f}, "
        f"buckling {ours[1].min() / force.min():.2f}, energy {work(*ours) / work(*measured):.2f}"
    )
    axes.plot(moved[whole:], force[whole:], ":", color="grey", linewidth=0.7, label="then torn")
    overlay(axes, test, measured, ours)

    result = analyse(brace(given, moved[turning_points(moved)].tolist()))
    print(f"  the real one is whole until half-cycle {half_cycle(moved, whole)}")
    for event in result.summary["events"]:
        if event["kind"] == "brace tears":
            x, y = curve_of(result)
            step = np.flatnonzero(result.curve["step"] == event["step"])[0]
            print(f"  the computed one tears in half-cycle {half_cycle(x, step)}")
            axes.plot(x[step], y[step], "x", color="C3", label="computed tear")
    axes.legend(frameon=False)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder / "braces"
    listed = [row for row in rows_of(folder / "properties.csv") if row["group"] == "brace"]
    figure = Figure((12, 4.6), layout="constrained")
    tests = dict.fromkeys(row["test"] for row in listed)
    for test, axes in zip(tests, figure.subplots(1, 2), strict=True):
        given = {row["key"]: row["value"] for row in listed if row["test"] == test}
        _, moved, force = np.loadtxt(folder / f"{test}.csv", delimiter=",", skiprows=1).T
        compare(test, given, INCH * moved, KIP * force, axes)
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    main()
