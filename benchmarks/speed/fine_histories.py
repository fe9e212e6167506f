"""Shake random frames to near their limits, as by default and with no shortcut, and compare.

    python benchmarks/speed/fine_histories.py [--count 20]

The frames have up to three storeys, and a retrofit. Each takes one fitted motion, at the spectrum
that its ratio claims. The fine run has an even mesh of half the spacing, a residual of 1e-7, and a
third of the error in each time step.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from pathlib import Path
from unittest.mock import patch

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from false_passes import pushed
from random_buildings import random_building

from retrofem.assessment import time_histories
from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.checks.history_rule import judge
from retrofem.fem import dynamics


def is_drawn(seed):
    model = random_building(seed)
    return len(model.frames["X"].heights) <= 3 and bool(model.retrofits)


def under(seed, scale):
    spectrum = {"code": "ec8", "ag": f"{2500 * scale} mm/s2", "ground": "C"}
    return random_building(seed).replace({"assessment": {"spectrum": spectrum}})


def shaken(model, seed):
    """Each storey's peak drift, the largest demand over a limit, and the seconds that it took."""
    cases = pushed(model)[1].cases
    model = model.replace({"assessment.motions": [{"seed": seed, "damping": 0.05}]})
    building, (motion,) = BuildingUnderGravity(model), time_histories.motions_of(model)
    earthquake, started = time_histories.Earthquake(0, motion), time.process_time()
    response = time_histories.time_history(building, earthquake)
    storeys = judge(building, cases, [motion], [(earthquake, response)]).storeys
    usage = max(*(own.drift / own.limit for own in storeys), response.utilisation.max(initial=0.0))
    return np.array([own.drift for own in storeys]), usage, time.process_time() - started


def compare(seed):
    model = under(seed, pushed(under(seed, 1.0))[0].ratio)
    used = *model.frames["X"].columns, "G"
    spacing = min(model.sections[name].depth for name in used) / 2
    drifts, usage, seconds = shaken(model, seed)
    with patch.multiple(dynamics, UNBALANCED=0.0, _STEP_ERROR=dynamics._STEP_ERROR / 3):
        fine = shaken(model.replace({"analysis": {"spacing": spacing / 2}}), seed)
    gaps = drifts / fine[0] - 1
    print(
        f"{seed:3} drifts {' '.join(f'{gap:+.1%}' for gap in gaps):22} of its limit {usage:.2f} "
        f"against {fine[1]:.2f}, in {seconds:.0f} s against {fine[2]:.0f} s",
        flush=True,
    )
    return gaps, usage, fine[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20)
    seeds = islice(filter(is_drawn, count()), parser.parse_args().count)
    with ProcessPoolExecutor() as pool:
        gaps, usages, fine = zip(*pool.map(compare, seeds), strict=True)
    gaps = np.concatenate(gaps)
    print(f"peak drifts: median gap {np.median(np.abs(gaps)):.1%}, bias {np.median(gaps):+.1%}")
    turned = [(own, true) for own, true in zip(usages, fine, strict=True) if own <= 1 < true]
    print(f"pass, but fail when fine: {[f'{a:.2f} against {b:.2f}' for a, b in turned]}")


if __name__ == "__main__":
    main()
