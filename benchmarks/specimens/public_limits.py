"""Set the limits at which an assessment ends against the tests' loss of strength.

    python benchmarks/specimens/public_limits.py DATA_FOLDER [--failure 1] [--meshes 0.5 2]

The folder holds walls/cyclic_walls.csv. docs/validation.md says where it comes from. Each wall
whose test lost a fifth of its peak is pushed to its limit, on the default mesh and on others.
"""

import argparse
import math
from pathlib import Path

import numpy as np
from measures import rows_of
from public_walls import cyclic_wall

from retrofem.app import load_model
from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.pushovers.pushover import Pushover
from retrofem.building.directions import X

KEPT = 0.8
PANELS = 140
"""In a wall member, on the default mesh."""
BEYOND_ANY_LIMIT = "1/25"


def limit_of(model):
    """What ends its pushover, and the roof's displacement and drift there."""
    building = BuildingUnderGravity(model.replace({"assessment": {"drift": BEYOND_ANY_LIMIT}}))
    pushover = Pushover(building, X, building.pattern(building.settings.patterns[0], "x"))
    limit = pushover.go()
    moved = float(pushover.curve.roof[-1])
    return limit, moved, moved / pushover.gauge.height


def wall_limit(row, size=None):
    """In mm. ``size`` is that of its panels, over the default."""
    model = cyclic_wall(row, [1.0], 1)
    weighed = {"stages": [], "weights": {"top": max(1e3 * row["N_kN"], 1.0)}}
    if size:
        clear = min(row["hw"], model.nodes["top"][1])
        weighed["analysis.spacing"] = size * math.sqrt(row["lw"] * clear / PANELS)
    return limit_of(model.replace(weighed))[1]


def at_a_fifths_loss(row):
    """On the line from the test's peak to its last point."""
    share = (1 - KEPT) * row["V_max"] / (row["V_max"] - row["V_ult"])
    return row["d_max"] + share * (row["d_ult"] - row["d_max"])


def walls(folder, failure, sizes):
    rows = [
        row
        for row in rows_of(folder / "walls/cyclic_walls.csv")
        if row["failure"] == failure and row["V_ult"] <= KEPT * row["V_max"]
    ]
    limits = np.array([wall_limit(row) for row in rows])
    ratios = limits / [at_a_fifths_loss(row) for row in rows]
    print(
        f"{(ratios <= 1).sum()} of {len(rows)} walls end within the test's 20 % loss; limit over "
        f"test: median {np.median(ratios):.2f}, from {ratios.min():.2f} to {ratios.max():.2f}",
        flush=True,
    )
    for size in sizes:
        changes = np.abs([wall_limit(row, size) for row in rows] / limits - 1)
        print(
            f"  panels of {size:g} times the size: the limit changes by a median of "
            f"{np.median(changes):.1%}, and at most {changes.max():.1%}",
            flush=True,
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--failure", type=int, default=1, help="1 shear, 2 mixed, 3 flexure")
    parser.add_argument("--meshes", type=float, nargs="*", default=[0.5, 2.0])
    options = parser.parse_args()
    limit, _, drift = limit_of(load_model("pavia"))
    print(f"Pavia: {limit.kind} at {limit.place}, at a roof drift of {drift:.2%}", flush=True)
    walls(options.folder, options.failure, options.meshes)


if __name__ == "__main__":
    main()
