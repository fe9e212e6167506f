"""Push seeded braced bays, and set their peaks beside the retrofit guideline.

    python benchmarks/guideline_bays.py [--count 20] [--first 0] [--off dilatancy anchor_slip]

The first family meets the guideline's detailing and slenderness, and its braces govern. The second
is the same bays with heavy braces and few anchors, so that the joint slips.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from retrofem.retrofit import Model, analyse, strengths
from retrofem.simulation.mesher.build import MeshedModel

SHAPES = (
    *("H-150x150x7x10", "H-175x175x7.5x11", "H-200x200x8x12", "H-250x250x9x14"),
    *("BOX-150x150x6", "PIPE-165.2x7.1"),
)
FRAMES = {"H-200x200x8x12": SHAPES[:3] + SHAPES[4:], "H-250x250x9x14": SHAPES}


def draw(rng):
    def rc(width, depth, count):
        rows = [(count, 60), (2, depth / 2), (count, depth - 60)]
        return {
            "type": "rc",
            "width": width,
            "depth": depth,
            "concrete": "old",
            "bars": [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows],
            "hoops": {"size": 9, "spacing": pick(100, 150, 200, 250), "steel": "hoop"},
        }

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    side, size, frame = pick(500, 550, 600, 700), pick(19, 22), pick(*FRAMES)
    fc = float(rng.uniform(15, 27))
    anchors = {
        "size": f"D{size}",
        "steel": "anchor",
        "spacing": pick(*(pitch for pitch in (150, 175, 200) if pitch >= 7.6 * size)),
        "embedment": pick(12, 13) * size,
    }
    return Model(
        materials={
            "old": {"type": "concrete", "fc": fc},
            "mortar": {"type": "concrete", "fc": 36},
            "bar": {"type": "steel", "fy": 343},
            "hoop": {"type": "steel", "fy": 294},
            "anchor": {"type": "steel", "fy": pick(295, 345)},
            "plate": {"type": "steel", "fy": 258, "fu": 400},
        },
        sections={
            "column": rc(side, side, pick(3, 4, 5)),
            "beam": rc(pick(300, 350, 400), pick(600, 700, 800), pick(3, 4)),
            "frame": {"type": "steel", "shape": frame, "steel": "plate"},
            "brace": {"type": "steel", "shape": pick(*FRAMES[frame]), "steel": "plate"},
        },
        joints={
            "J": {
                "width": 250 if frame == "H-250x250x9x14" else 200,
                "thickness": 150,
                "grout": "mortar",
                "friction": {},
                "chipping": {"ratio": pick(0.15, 0.2, 0.3)},
                "anchors": anchors,
                "studs": {"size": 16, "steel": "plate", "spacing": anchors["spacing"], "rows": 2},
            }
        },
        frames={
            "F": {
                "spans": [pick(4500, 5400, 6000, 7200)],
                "heights": [pick(3300, 3600, 3900)],
                "columns": "column",
                "beams": "beam",
                "weights": [2 * side**2 * fc * float(rng.uniform(0.08, 0.2))],
            }
        },
        retrofits=[
            {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "joint": "J"}
            | {"frame_section": "frame", "brace_section": "brace"}
            | {"layout": pick("V", "inverted-V"), "gussets": pick("pinned", "welded")}
        ],
        stages=[{"type": "gravity"}, {"type": "pushover", "path": ["1/100"], "steps": 60}],
    )


def by_hand(model):
    return strengths(model)[-1]


def guideline_bay(seed):
    """The first draw that meets the guideline, and whose braces govern."""
    rng = np.random.default_rng([20, seed])
    while True:
        model = draw(rng)
        warnings = " ".join(MeshedModel(model).notes.warnings)
        meets = "Detailing" not in warnings and "slenderness" not in warnings
        if meets and by_hand(model).governs == "the braces":
            return model


def with_few_anchors(model):
    """Thin ones at the widest pitch, on a face that is not chipped, behind a heavy brace."""
    changes = {"anchors.size": "D13", "anchors.spacing": 300, "anchors.embedment": 156}
    changes = {f"joints.J.{key}": value for key, value in (changes | {"chipping": None}).items()}
    changes |= {f"sections.{name}.shape": SHAPES[3] for name in ("frame", "brace")}
    return model.replace(changes | {"retrofits.1.gussets": "welded", "stages.2.path": ["1/50"]})


def as_the_braces_buckle(hand, drift):
    """Both braces at the buckling load, and the columns at the screening's share for that drift."""
    pull, push = hand["brace in tension"], hand["brace in compression"]
    share = min(0.3 + 0.7 * drift * 150, 1.0)
    return hand["sQu"] * 2 * push / (pull + push) + share * hand["Qc1 + Qc2"]


def slip_strength(model, level):
    """Qj + pQc + Qc2. The guideline's Qj is the anchors'; as a mean, friction adds to it."""
    *_, joint, bay = strengths(model, level)
    return joint["anchors"] + joint["friction"] * (level == "mean") + bay["pQc"] + bay["Qc2"]


def first_drift(result, kind):
    return next((e["drift"] for e in result.summary["events"] if e["kind"] == kind), np.inf)


def examine(off, seed):
    model = guideline_bay(seed).replace({f"analysis.{switch}": False for switch in off})
    hand, result, weak = by_hand(model), analyse(model), with_few_anchors(model)
    rigid, slipped = analyse(model.replace({"joints.J.rigid": True})), analyse(weak)
    peak, buckles_at = result.peak_base_shear_kN, first_drift(result, "brace buckles")
    top = next(j for j in slipped.summary["joints"] if j["name"].endswith("top joint"))
    return {
        "peak/design": peak / hand.kN,
        "rigid/design": rigid.peak_base_shear_kN / hand.kN,
        "peak/at buckling": peak / as_the_braces_buckle(hand, buckles_at),
        "braces' share": hand["sQu"] / hand.kN,
        "pulls out at 1/": 1 / first_drift(result, "anchor pulls out"),
        "few: peak/design": slipped.peak_base_shear_kN / slip_strength(weak, "design"),
        "few: peak/mean": slipped.peak_base_shear_kN / slip_strength(weak, "mean"),
        "few: slip, mm": top["max_slip_mm"],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--off", nargs="*", default=[])
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    with ProcessPoolExecutor() as pool:
        rows = list(pool.map(partial(examine, options.off), seeds))
    table = np.array([list(row.values()) for row in rows])
    summary = dict(
        zip(("least", "median", "most"), np.percentile(table, [0, 50, 100], 0), strict=True)
    )
    print(" " * 6, *(f"{name:>17}" for name in rows[0]))
    for name, values in (dict(zip(seeds, table, strict=True)) | summary).items():
        print(f"{name:6}", *(f"{value:17.2f}" for value in values))


if __name__ == "__main__":
    main()
