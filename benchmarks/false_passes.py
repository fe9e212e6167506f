"""Shake irregular buildings at 1/1.2 of what each method's ratio claims, and count false passes.

    python benchmarks/false_passes.py [--first 0] [--count 50] [--capacities 12] [--workers 2]
        [--keep FOLDER] [--plot docs/images/false-passes.png]

A building exceeds its limit if two of three fitted motions take it beyond one. If it is one that is
not shown, it is shaken again at 1/1.2 of its shown ratio. For the first few, the scale at which it
begins to exceed is found too. With --keep, finished time histories are not run again. From
--first 1000 on, the buildings are frames with a weak upper storey.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from irregular_buildings import irregular_building, weak_storey
from matplotlib.figure import Figure

from retrofem.assessment import time_histories
from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.history_check import judge
from retrofem.assessment.verdict import Assessor
from retrofem.description.standards.japan import JapanSpectrum

METHODS, MARGIN, MOTIONS = ("limit-strength", "N2"), 1.2, 3
WEAK_FROM = 1000


class Row(NamedTuple):
    seed: int
    method: str
    title: str
    verdict: str
    causes: list[str]
    usage: list[float]
    """For each motion: its largest demand over a limit, in drift or in brittle failure."""
    usage_if_shown: list[float]
    """The same at 1/1.2 of the shown ratio, for one that is not shown and exceeds its limit."""
    over_true: tuple[float, float] | None
    """The ratio and the shown ratio, over the scale that time histories give."""


def scaled(seed, method, scale):
    """Under Japan's spectrum, as a table since Z is bounded; or for N2, under Eurocode 8's."""
    spectrum = {"code": "ec8", "ag": 2500 * scale, "ground": "BCD"[seed // 3 % 3]}
    if method == "limit-strength":
        periods = np.union1d(np.geomspace(0.02, 10, 300), [0, 0.16, 0.576, 0.64, 0.864, 1.152])
        japan = JapanSpectrum(soil=1 + seed % 3 if seed % 2 else 2)
        values = [f"{scale * value} mm/s2" for value in japan.acceleration(periods)]
        spectrum = {"periods": periods.tolist(), "accelerations": values}
    else:
        spectrum["ag"] = f"{spectrum['ag']} mm/s2"
    changes = {"assessment.spectrum": spectrum, "assessment.method": method}
    return (weak_storey if seed >= WEAK_FROM else irregular_building)(seed).replace(changes)


def pushed(model):
    """The verdict on the building as it is given, and its cases."""
    assessor = Assessor(model)
    assessor.states = {assessor.last_state: model}
    assessor.buildings = {assessor.last_state: assessor.buildings[assessor.last_state]}
    result = assessor.run()
    return result.verdict[assessor.last_state], result.cases


def usages(seed, method, scale, cases, keep):
    model = scaled(seed, method, scale).replace({"assessment.motions": MOTIONS})
    building, motions = BuildingUnderGravity(model), time_histories.motions_of(model)
    for earthquake in time_histories.earthquakes_of(model, motions, cases):
        file = keep and keep / f"{seed}-{method}-{scale:.4g}-{earthquake.number}.pickle"
        if file and file.exists():
            response = pickle.loads(file.read_bytes())
        else:
            response = time_histories.time_history(building, earthquake)
            if file:
                file.write_bytes(pickle.dumps(response))
        alone = earthquake._replace(number=0)
        check = judge(building, cases, [alone.motion], [(alone, response)])
        drifts = (storey.drift / storey.limit for storey in check.storeys)
        yield max(*drifts, response.utilisation.max(initial=0.0))


def true_scale(exceeds, start):
    """Where ``exceeds`` turns true, within 5 %."""
    step = 1 / MARGIN if exceeds(start) else MARGIN
    while exceeds(start * step) == (step < 1):
        start *= step
    middle = start * step**0.5
    return middle * MARGIN ** (-0.25 if exceeds(middle) else 0.25)


def examine(job, capacities, keep):
    seed, method = job
    ratio = pushed(scaled(seed, method, 1.0))[0].ratio
    scale = float(f"{ratio / MARGIN:.4g}")
    verdict, cases = pushed(model := scaled(seed, method, scale))
    usage = list(usages(seed, method, scale, cases, keep))

    def exceeds(at):
        over = (one > 1 for one in usages(seed, method, at, cases, keep))
        first, second = next(over), next(over)
        return first if first == second else next(over)

    shown, again, over_true = scale * verdict.shown_ratio, [], None
    if verdict.verdict != "passes" and np.median(usage) > 1:
        again = list(usages(seed, method, shown / MARGIN, cases, keep))
    if seed in capacities:
        true = true_scale(exceeds, scale)
        over_true = ratio / true, shown / true
    causes = sorted({bound.cause for case in cases for bound in case.bounds if bound.ratio < 1})
    return Row(seed, method, model.title, verdict.verdict, causes, usage, again, over_true)


def plot(rows, path):
    figure = Figure((9, 5.6), layout="constrained")
    for method, axes in zip(METHODS, figure.subplots(2, sharex=True), strict=True):
        for verdict, colour, fill in (
            ("passes", "#1f5fa8", "full"),
            ("not shown", "#d9730d", "none"),
        ):
            own = [row for row in rows if (row.method, row.verdict) == (method, verdict)]
            seeds = [row.seed for row in own]
            least, middle, most = np.sort(np.reshape([r.usage for r in own], (-1, MOTIONS))).T
            axes.vlines(seeds, least, most, colour, linewidth=0.8)
            axes.plot(seeds, middle, "o", color=colour, fillstyle=fill, label=verdict)
        axes.axhline(1, color="#d1342f", linewidth=1)
        axes.set(title=f"{method} method", ylabel="Time history over the limit", ylim=(0.3, 2.0))
    axes.set_xlabel("Building. A dot is the middle one of three motions, and a line their range.")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    figure.savefig(path, dpi=100)


def line_of(row):
    figures = (row.usage, row.usage_if_shown, row.over_true or ())
    columns = " | ".join(" ".join(f"{one:.2f}" for one in group) for group in figures)
    return f"{row.seed:3} {row.method:14} {row.verdict:9} {columns} | {row.title} {row.causes}"


def summarise(method, rows):
    for verdict in ("passes", "not shown"):
        listed = [row for row in rows if row.verdict == verdict]
        over = [row.seed for row in listed if np.median(row.usage) > 1]
        print(f"{method}: {len(listed)} {verdict}, of which {len(over)} exceed a limit {over}")
    still = [row.seed for row in rows if row.usage_if_shown and np.median(row.usage_if_shown) > 1]
    print(f"{method}: {len(still)} of those still exceed at their shown ratio {still}")
    found = np.reshape([row.over_true for row in rows if row.over_true], (-1, 2))
    for name, ratios in zip(("ratio", "shown ratio"), found.T, strict=True) if found.size else ():
        low, middle, high = np.percentile(ratios, [0, 50, 100])
        print(f"{method}: {name} over time histories {middle:.2f}, from {low:.2f} to {high:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("first", 0), ("count", 50), ("capacities", 12), ("workers", 2)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    if options.keep:
        options.keep.mkdir(exist_ok=True)
    work = partial(examine, capacities=seeds[: options.capacities], keep=options.keep)
    rows = []
    with ProcessPoolExecutor(options.workers) as pool:
        for row in pool.map(work, [(seed, method) for seed in seeds for method in METHODS]):
            rows.append(row)
            print(line_of(row), flush=True)
    for method in METHODS:
        summarise(method, [row for row in rows if row.method == method])
    if options.plot:
        plot(rows, options.plot)


if __name__ == "__main__":
    main()
