"""Compare the peaks of seeded bays on the default mesh with those on an even one of 125 mm.

python benchmarks/speed/graded_bays.py [--count 30]
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from random_buildings import catalogue

from retrofem.retrofit import Model, analyse

GRID = {"size": "D10", "spacing": 200, "steel": "bar"}
OLD_WALL = {"bays": [1], "storeys": [1], "thickness": 150, "concrete": "old", "bars": GRID}
KINDS = ("brace", "added wall", "brace", "old wall", "brace", "spandrel")


def bay(seed):
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    tables = catalogue(rng, float(rng.uniform(14, 27)), 500)
    frame = {"spans": [int(rng.choice([4000, 4500, 6000]))], "heights": [3500], "weights": [1.2e6]}
    added, opening = {"frame": "X", "bays": [1], "storeys": [1]}, {}
    if rng.random() < 0.5:
        opening = {"opening": {"width": 1200, "height": 1000}}
    if kind == "brace":
        steel = {"frame_section": "H", "brace_section": "B", "joint": "steel"}
        added |= {"type": "brace", "layout": str(rng.choice(["V", "inverted-V", "X"])), **steel}
    elif kind == "added wall":
        added |= OLD_WALL | {"type": "wall", "thickness": 180, "concrete": "new", "joint": "wall"}
        added |= opening
    elif kind == "old wall":
        frame["walls"] = [OLD_WALL | opening]
    else:
        frame["spandrels"] = [OLD_WALL | {"below": rng.uniform(700, 1400), "above": 500}]
    return Model(
        **tables,
        frames={"X": frame | {"columns": "C1", "beams": "G"}},
        retrofits=[added] * ("type" in added),
        stages=[
            {"type": "gravity", "steps": 2},
            {"type": "pushover", "path": ["1/125"], "steps": 50},
        ],
    )


def compare(seed):
    graded, fine = (analyse(bay(seed).replace({"analysis": own})) for own in ({}, {"spacing": 125}))
    return graded.peak_base_shear_kN / fine.peak_base_shear_kN


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30)
    seeds = range(parser.parse_args().count)
    with ProcessPoolExecutor() as pool:
        ratios = np.array(list(pool.map(compare, seeds)))
    for kind in dict.fromkeys(KINDS):
        own = ratios[[KINDS[seed % len(KINDS)] == kind for seed in seeds]]
        print(f"{kind}: median {np.median(own):.3f}, from {own.min():.3f} to {own.max():.3f}")
    print(f"within 3 %: {(np.abs(ratios - 1) <= 0.03).sum()} of {len(ratios)}")


if __name__ == "__main__":
    main()
