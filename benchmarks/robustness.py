"""Run seeded buildings with default settings, and count how they end.

python benchmarks/robustness.py [--count 200] [--first 0] [--workers 2]
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from random_buildings import random_building

from retrofem.retrofit import analyse


def run(seed):
    result = analyse(random_building(seed))
    curve, summary = result.curve, result.summary
    imbalance = np.abs(curve["shear_1_kN"] - curve["base_shear_kN"]).max(initial=0.0)
    keys = "status", "reason", "dofs", "steps", "iterations", "solve_seconds", "max_residual"
    return {key: summary[key] for key in keys} | {
        "seed": seed,
        "imbalance": imbalance / max(result.peak_base_shear_kN, 1.0),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    rows = []
    with ProcessPoolExecutor(options.workers) as pool:
        for row in pool.map(run, range(options.first, options.first + options.count)):
            rows.append(row)
            line = (
                "{seed:4} {status:13} {dofs:6} unknowns {steps:4} steps {iterations:6} iterations"
            )
            print((line + " {solve_seconds:6.1f} s  {reason}").format(**row), flush=True)
    print(dict(Counter(row["status"] for row in rows)))
    print(f"largest residual {max(row['max_residual'] for row in rows):.1e}")
    print(f"largest gap between storey and base shear {max(row['imbalance'] for row in rows):.1e}")
    print(f"median {np.median([row['solve_seconds'] for row in rows]):.1f} s")


if __name__ == "__main__":
    main()
