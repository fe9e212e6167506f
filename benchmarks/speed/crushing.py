"""The drift at which a bay's wall first crushes, on the default mesh and on three even ones.

python benchmarks/speed/crushing.py
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from bays import KINDS, school

from retrofem.retrofit import analyse

WALLS = "old wall", "window", "door", "added wall", "added wall, window", "layer"
SPACINGS = None, 250, 125, 62.5


def first_crushing(kind, spacing):
    model = school(heights=[3450], drift="1/160", steps=125, **KINDS[kind])
    events = analyse(model.replace({"analysis.spacing": spacing})).summary["events"]
    return next(event["drift"] for event in events if event["kind"] == "wall crushes")


def main():
    print(f"{'':20}", *(f"{spacing or 'default':>8}" for spacing in SPACINGS))
    with ProcessPoolExecutor() as pool:
        for kind in WALLS:
            drifts = pool.map(first_crushing, repeat(kind), SPACINGS)
            print(f"{kind:20}", *(f"{f'1/{1 / drift:.0f}':>8}" for drift in drifts), flush=True)


if __name__ == "__main__":
    main()
