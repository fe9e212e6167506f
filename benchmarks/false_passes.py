"""Assess seeded buildings near their limits, and see whether other motions overturn the verdicts.

    python benchmarks/false_passes.py FILE [--seeds 2000-2049] [--margins 0.8 1.6] [--workers 2]

Every third building is in plan. Each has a spectrum that is scaled to give it a margin in that
range, and is assessed on default settings. Seven other motions, 10 % weaker, then shake it.

    python benchmarks/false_passes.py FILE --ratio 1.6 [--motions 3] --seeds 0 1 4-9

This is for choosing the trusted ratio. It scales each spectrum to give that ratio, and shakes the
building at the whole of it, whatever its verdict.

Each building is added to FILE as a line of JSON once it is done, and is not run again. So a sweep
can be stopped, or run in slices. The summary is of all that the file holds. Seeds from 1000 to 1999
are frames with a weak upper storey. Those under 2000 have set coefficients.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import json
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

import numpy as np
from irregular_buildings import irregular_building, weak_storey

from retrofem.assessment.analyses import Shake
from retrofem.assessment.assessor import Assessor
from retrofem.assessment.checks.history_rule import judge
from retrofem.assessment.checks.settling import cannot_pass
from retrofem.assessment.time_histories import earthquakes_of, motions_of
from retrofem.description.standards.eurocode8 import Eurocode8Spectrum
from retrofem.description.standards.japan import JapanSpectrum
from retrofem.screening.judgement import VERDICTS

WEAK_STOREYS = range(1000, 2000)
DEMANDS = "limit-strength", "limit-strength", "N2", "N2 with member checks"
WEAKER = 0.9
FIRST_OTHER_SEED = 501
"""An assessment's own motions have seeds up to 200."""


def demand_of(seed):
    return DEMANDS[np.random.default_rng([20, seed]).integers(len(DEMANDS))]


def building(seed, scale, is_coarse):
    """Is does not count, since no factor on the spectrum changes it."""
    model = (weak_storey if seed in WEAK_STOREYS else irregular_building)(seed)
    demand = demand_of(seed)
    eurocode = {"code": "ec8", "ag": f"{2500 * scale} mm/s2", "ground": "BCD"[seed // 3 % 3]}
    if demand == "limit-strength":  # as a table, since the zone factor is bounded
        spectrum = as_a_table(JapanSpectrum(soil=1 + seed % 3 if seed % 2 else 2), scale)
    else:
        spectrum = as_a_table(Eurocode8Spectrum(**eurocode), 1.0) if demand == "N2" else eurocode
    settings = {"spectrum": spectrum, "method": demand.split()[0]}
    return model.replace({"assessment": settings} | ({} if is_coarse else {"analysis": None}))


def as_a_table(spectrum, scale):
    corners = [0, 0.15, 0.16, 0.2, 0.5, 0.576, 0.6, 0.64, 0.8, 0.864, 1.152, 2]
    periods = np.union1d(np.geomspace(0.02, 10, 300), corners)
    values = [f"{scale * value} mm/s2" for value in spectrum.acceleration(periods)]
    return {"periods": periods.tolist(), "accelerations": values}


def assessed(model):
    """The verdict on the building as it is given, and the whole result."""
    result = Assessor(model, last_only=True).run(details=False)
    (verdict,) = result.verdict.values()
    return verdict, result


def pushed(model):
    return assessed(model.replace({"assessment.motions": 0}))


def by_other_motions(model, cases, count, share):
    """It stops once seven could no longer pass."""
    listed = [{"seed": FIRST_OTHER_SEED + n, "damping": 0.05, "scale": share} for n in range(count)]
    model = model.replace({"assessment.motions": listed})
    assessor = Assessor(model, last_only=True)
    state = assessor.last_state
    earthquakes = list(earthquakes_of(model, motions_of(model), cases))
    runs = []
    for number, response in assessor.solve([Shake(state, one) for one in earthquakes]):
        runs.append((earthquakes[number], response))
        if cannot_pass(assessor.buildings[state], cases, runs):
            break
    motions = [earthquake.motion for earthquake, _ in runs]
    return judge(assessor.buildings[state], cases, motions, runs, by_the_mean=True)


def figures_of(check):
    return {
        "verdict": VERDICTS[check.passes],
        "margin": check.margin,
        "governs": check.governs.phrase,
        "uses": [round(motion.utilisation, 3) for motion in check.motions],
        "statuses": [motion.status for motion in check.motions],
    }


def examine(seed, options):
    started = time.process_time()
    unscaled, _ = pushed(building(seed, 1.0, options.coarse))
    if options.ratio:
        scale = (unscaled.ratio or options.ratio) / options.ratio
        verdict, result = pushed(model := building(seed, scale, options.coarse))
    else:
        margin = np.random.default_rng([21, seed]).uniform(*options.margins)
        scale = (unscaled.margin or unscaled.ratio or margin) / margin
        verdict, result = assessed(model := building(seed, scale, options.coarse))
    share = 1.0 if options.ratio else WEAKER
    others = by_other_motions(model, result.cases, options.motions, share)
    own = next(iter(result.time_histories.values()), None)
    counted = {name: check for name, check in verdict.checks.items() if check.counts}
    return {
        "seed": seed,
        "settings": settings_of(options),
        "title": model.title,
        "demand": demand_of(seed),
        "ratio": verdict.ratio,
        "limit": verdict.limit.phrase,
        "margins": {name: check.margin for name, check in counted.items()},
        "verdict": verdict.verdict,
        "fails_by": [name for name, check in counted.items() if check.verdict == "fails"],
        "qualifications": verdict.qualifications,
        "own_motions": own and figures_of(own),
        "other_motions": figures_of(others),
        "seconds": round(time.process_time() - started),
    }


def settings_of(options):
    aim = f"ratio {options.ratio}" if options.ratio else f"margins {options.margins}"
    return f"{aim}, {options.motions} other motions" + ", coarse" * options.coarse


def line_of(row):
    own, others = row["own_motions"] or {"uses": []}, row["other_motions"]
    return (
        f"{row['seed']:4} {row['demand']}, {row['title']}: ratio {row['ratio'] or 0:.2f}, "
        f"{row['verdict']} {own['uses']}; others: {others['verdict']} {others['uses']} "
        f"({others['governs']}); {row['seconds']} s"
    )


def summarise(rows):
    def tell(what, chosen):
        print(f"  {what}: {len(chosen)} {sorted(row['seed'] for row in chosen)}")

    def among(verdict, by_others):
        with_it = (row for row in rows if row["verdict"] == verdict)
        return [row for row in with_it if row["other_motions"]["verdict"] == by_others]

    in_plan = sum("in plan" in row["title"] for row in rows)
    minutes = sum(row["seconds"] for row in rows) / 60
    print(f"  {len(rows)} buildings, {in_plan} in plan, in {minutes:.0f} minutes of one core")
    print(f"  verdicts: {dict(Counter(row['verdict'] for row in rows))}")
    shaken = Counter(len(row["own_motions"]["uses"]) if row["own_motions"] else 0 for row in rows)
    print(f"  buildings, by the motions that their assessment ran: {dict(sorted(shaken.items()))}")
    tell("not shown", [row for row in rows if row["verdict"] == "not shown"])
    tell("not shown, which the others fail", among("not shown", "fails"))
    tell("passes that the others overturn", among("passes", "fails"))
    tell("passes that the others leave open", among("passes", "not shown"))
    needless = among("fails", "passes")
    tell("fails that the others would have passed", needless)
    for check in sorted({name for row in needless for name in row["fails_by"]}):
        tell(f"  of those, by {check}", [row for row in needless if check in row["fails_by"]])


def seeds_in(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def new_rows(seeds, options):
    if options.workers == 1:
        yield from (examine(seed, options) for seed in seeds)
        return
    with ProcessPoolExecutor(options.workers) as pool:
        futures = [pool.submit(examine, seed, options) for seed in seeds]
        yield from (future.result() for future in as_completed(futures))


def rows_in(file):
    """A kill can cut a line short."""
    for line in file.read_text("utf-8").splitlines() if file.exists() else ():
        try:
            yield json.loads(line)
        except ValueError:
            continue


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=Path)
    parser.add_argument("--seeds", type=seeds_in, nargs="*", default=[seeds_in("2000-2049")])
    parser.add_argument("--margins", type=float, nargs=2, default=[0.8, 1.6])
    parser.add_argument("--ratio", type=float)
    parser.add_argument("--motions", type=int, default=7, choices=range(1, 8))
    parser.add_argument("--coarse", action="store_true", help="mesh at 600 mm, which is quicker")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    done = {row["seed"] for row in rows_in(options.file) if row["settings"] == settings_of(options)}
    seeds = dict.fromkeys(seed for span in options.seeds for seed in span if seed not in done)
    for row in new_rows(seeds, options):
        with options.file.open("a", encoding="utf-8") as file:
            file.write(f"\n{json.dumps(row)}")
        print(line_of(row), flush=True)
    rows = list(rows_in(options.file))
    for settings in dict.fromkeys(row["settings"] for row in rows):
        print(settings)
        summarise([row for row in rows if row["settings"] == settings])


if __name__ == "__main__":
    main()
