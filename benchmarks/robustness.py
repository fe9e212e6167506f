"""Run seeded buildings with default settings, and count how they end.

python benchmarks/robustness.py [--count 200] [--first 0] [--workers 2] [--plan]
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from random_buildings import random_building, random_plan
from real_parts import with_real_parts

from retrofem.retrofit import analyse


def run(draw, seed):
    result = analyse(with_real_parts(draw(seed), seed))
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
    parser.add_argument("--plan", action="store_true", help="buildings in plan")
    options = parser.parse_args()
    rows, solve = [], partial(run, random_plan if options.plan else random_building)
    with ProcessPoolExecutor(options.workers) as pool:
        for row in pool.map(solve, range(options.first, options.first + options.count)):
            rows.append(row)
            line = (
                "{seed:4} {status:13} {dofs:6} unknowns {steps:4} steps {iterations:6} iterations"
            )
            print((line + " {solve_seconds:6.1f} s  {reason}").format(**row), flush=True)
    print(dict(Counter(row["status"] for row in rows)))
    print(f"largest residual {max(row['max_residual'] for row in rows):.1e}")
    print(f"largest gap between storey and base shear {max(row['imbalance'] for row in rows):.1e}")
    each = [row["iterations"] / max(row["steps"], 1) for row in rows]
    print(f"iterations a step: median {np.median(each):.1f}, most {max(each):.1f}, ", end="")
    print(f"over 30 in {sum(count > 30 for count in each)}")
    print(f"median {np.median([row['solve_seconds'] for row in rows]):.1f} s")


if __name__ == "__main__":
    main()
