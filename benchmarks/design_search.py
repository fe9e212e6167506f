"""Assess every layout of three small models, and see how near the search comes with how few.

    python benchmarks/design_search.py [--keep appraisals.json]
    python benchmarks/design_search.py --tutorial

``--keep`` saves the appraisals, or reads them if the file is there. ``--tutorial`` instead times
the design of the tutorial's building against one assessment of its answer, and shakes that.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import partial
from pathlib import Path

from retrofem.app import load_model
from retrofem.design.appraisal import Appraisal, appraise
from retrofem.design.options import Options
from retrofem.design.search import Search
from retrofem.retrofit import Model

BRACE = {"type": "brace", "frame_section": "H200", "brace_section": "H200", "joint": "J1"}
LIGHT = BRACE | {"brace_section": "H150"}
JACKET = {"type": "jacket", "thickness": 6, "steel": "SS400"}


def with_the_tutorials_parts(**tables):
    given = load_model("classrooms").to_dict()
    given["sections"]["H150"] = given["sections"]["H200"] | {"shape": "H-150x150x7x10"}
    parts = {key: given[key] for key in ("materials", "sections", "joints", "assessment")}
    return Model(**parts | tables)


def frame(spans, weights, **keys):
    heights = [3600] * len(weights)
    return {
        "F": {
            "spans": spans,
            "heights": heights,
            "columns": "C1",
            "beams": "G1",
            "weights": weights,
            **keys,
        }
    }


def anywhere(retrofit, cost, **places):
    return retrofit | {"frame": "F", "cost": cost} | places


MODELS = {
    "three storeys, braces": with_the_tutorials_parts(
        frames=frame(
            [4500, 6000, 4500, 4500], [2.0e6] * 3, spandrels=[{"storeys": [1, 2, 3], "below": 900}]
        ),
        assessment={"spectrum": {"code": "japan", "soil": 2, "zone": 0.8}},
        candidates=[
            anywhere(LIGHT, 300, bays=[1, 4], storeys=[1, 2, 3]),
            anywhere(LIGHT, 380, bays=[2], storeys=[1, 2, 3]),
        ],
    ),
    "short columns, jackets or a brace": with_the_tutorials_parts(
        frames=frame(
            [4500] * 2, [1.1e6] * 2, spandrels=[{"storeys": [1, 2], "below": 1100, "above": 400}]
        ),
        candidates=[
            anywhere(JACKET, 110, lines=[1, 2, 3], storeys=[1, 2]),
            anywhere(LIGHT, 400, bays=[1], storeys=[1, 2]),
        ],
    ),
    "one storey in plan, with twist": with_the_tutorials_parts(
        building={
            "x": {"X1": 0, "X2": 4500, "X3": 10500},
            "y": {"Y1": 0, "Y2": 5000, "Y3": 9000},
            "heights": [4000],
            "columns": "C1",
            "beams": "G1",
            "floor_loads": ["45 kN/m2"],
        },
        assessment={"spectrum": {"code": "japan", "soil": 1, "zone": 0.8}},
        frames={"Y3": {"spandrels": [{"storeys": [1], "below": 1200, "above": 500}]}},
        candidates=[
            LIGHT | {"frame": name, "bays": bays, "storeys": [1], "cost": cost}
            for name, bays, cost in (
                ("Y1", [1, 2], 300),
                ("Y3", [1], 340),
                ("X1", [1, 2], 280),
                ("X3", [1], 320),
            )
        ],
    ),
}


def appraised(name, choice):
    return asdict(appraise(Options(MODELS[name]).model_of(choice)))


def searched(options, known):
    """The search, with each layout's appraisal looked up."""
    search = Search(options)
    while choices := search.ask():
        for choice in choices:
            search.tell(choice, known[choice])
    return search


def design_the_tutorial():
    def timed(title, *words):
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "retrofem.app", *words], check=True, cwd=folder)
        print(f"{title}: {time.perf_counter() - started:.0f} s", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        timed("design", "design", "classrooms-design", "-o", "found")
        timed("assess", "assess", "found/model.toml", "--motions", "0")
        timed("with seven motions", "assess", "found/model.toml", "--motions", "7")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--tutorial", action="store_true")
    arguments = parser.parse_args()
    if arguments.tutorial:
        return design_the_tutorial()
    keep = arguments.keep
    kept = json.loads(keep.read_text()) if keep and keep.exists() else {}
    for name, model in MODELS.items():
        options = Options(model)
        choices = options.every_choice(1000)
        if name not in kept:
            with ProcessPoolExecutor() as pool:
                kept[name] = list(pool.map(partial(appraised, name), choices))
        known = {choice: Appraisal(**own) for choice, own in zip(choices, kept[name], strict=True)}
        every = Search(options)
        for choice, appraisal in known.items():
            every.tell(choice, appraisal)
        costs = [options.cost(choice) for choice in every.passing()]
        search = searched(options, known)
        found = None if search.best is None else options.cost(search.best)
        print(
            f"{name}: {len(costs)} of {len(choices)} are likely to pass, the cheapest at "
            f"{min(costs, default=None)}; found {found} with {len(search.appraisals)} assessments, "
            "and one to confirm",
            flush=True,
        )
        if keep:
            keep.write_text(json.dumps(kept))


if __name__ == "__main__":
    main()
