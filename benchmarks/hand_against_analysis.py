"""Push seeded single bays, good and bad, and set the screening's strength beside each peak.

    python benchmarks/hand_against_analysis.py [--count 300] [--first 0] [--plot PNG] [--cache TXT]

The cache keeps each peak under its model, so that a formula can change without pushing again.
Delete it when the analysis changes.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import hashlib
import json
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from retrofem.retrofit import Model
from retrofem.screening.screen import Screening
from retrofem.simulation.stages.run import Run

MOST_RATIO = 1.25
DRIFTS = 1500, 800, 550, 420, 330, 280, 240, 200, 170, 140, 115, 95, 75, 60, 50
"""One step to each, over the height. They are closest where stiff bays peak."""
SHAPES = "H-150x150x7x10", "H-175x175x7.5x11", "H-200x200x8x12", "H-250x250x9x14"
BEAM_DEPTH = 700
CAUSES = {
    "too few anchors": "in place of anchors",
    "shallow anchors": "so Qa does not hold",
    "weak beams": "give way before its columns",
    "overturning": "too few beams hold back",
    "masonry": "masonry may not hold",
    "a thin web": "a thin web may crush",
    "a layer": "through the old wall's edges",
    "buckling": "before its partner yields",
}
"""The words of each warning that says why a strength may be overstated. No other one counts."""


class Draw:
    """The tables of one bay. Each kind of part is a method, which adds its own."""

    def __init__(self, seed):
        self.rng = np.random.default_rng([30, seed])
        self.kind = list(KINDS)[seed % len(KINDS)]
        self.is_symmetric = True
        self.side = self.pick(450, 500, 600, 700)
        span, height = self.pick(4000, 5000, 6000, 7200), self.pick(3200, 3600, 4000)
        self.clear_span, self.clear_height = span - self.side, height - BEAM_DEPTH
        self.storeys = list(range(1, self.pick(1, 1, 1, 1, 1, 1, 2, 3) + 1))
        fc = round(self.rng.uniform(14, 27), 1)
        weight = round(2 * self.side**2 * fc * self.rng.uniform(0.05, 0.25) / len(self.storeys))
        self.frame = {
            "spans": [span],
            "heights": [height] * len(self.storeys),
            "columns": "column",
            "beams": "beam",
            "weights": [weight] * len(self.storeys),
        }
        self.tables = {
            "materials": {
                "old": {"type": "concrete", "fc": fc},
                "new": {"type": "concrete", "fc": 30},
                "bar": {"type": "steel", "fy": 343},
                "hoop": {"type": "steel", "fy": 294},
                "plate": {"type": "steel", "fy": 258, "fu": 400},
                "brick": {"type": "masonry", "fm": self.pick(2, 4, 8)},
            },
            "sections": {
                "column": self.rc(self.side, self.side, self.pick(3, 4, 5)),
                "beam": self.rc(self.pick(300, 350, 400), BEAM_DEPTH, self.pick(3, 4, 5)),
            },
            "frames": {"F": self.frame},
            "joints": {},
            "retrofits": [],
        }
        KINDS[self.kind](self)

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def rc(self, width, depth, count):
        rows = (count, 60), (2, depth / 2), (count, depth - 60)
        return {
            "type": "rc",
            "width": width,
            "depth": depth,
            "concrete": "old",
            "bars": [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows],
            "hoops": {"size": 9, "spacing": self.pick(100, 150, 200, 300), "steel": "hoop"},
        }

    def plate(self, concrete, *thicknesses):
        bars = {"size": "D10", "spacing": self.pick(150, 200, 300), "steel": "bar"}
        bars["layers"] = self.pick(1, 2)
        return {"thickness": self.pick(*thicknesses), "concrete": concrete, "bars": bars}

    def joint(self, width, grout, *, needs_anchors=False):
        """From bare contact to many deep anchors on a chipped face."""
        joint = {"width": width, "thickness": grout, "grout": "new"}
        if self.rng.random() < 0.85:
            joint["friction"] = {}
        if self.rng.random() < 0.5:
            joint["chipping"] = {"ratio": self.pick(0.1, 0.2, 0.3)}
        if needs_anchors or self.rng.random() < 0.75:
            size = self.pick(13, 16, 19, 22)
            pitch = self.pick(125, 150, 200, 300, 600, 1200)
            joint["anchors"] = {"size": f"D{size}", "steel": "bar", "spacing": pitch}
            joint["anchors"]["embedment"] = size * self.pick(3, 5, 8, 12, 12)
            if grout and self.rng.random() < 0.7:
                joint["studs"] = {"size": 16, "steel": "plate", "spacing": pitch, "rows": 2}
        self.tables["joints"]["J"] = joint
        return "rigid" if self.rng.random() < 0.08 else "J"

    def openings(self):
        """None, a window, a door, a slot from beam to beam, or two that nearly make one."""
        shape = self.pick("none", "none", "window", "door", "slot", "two")
        if shape == "none":
            return {}
        self.is_symmetric = False
        width = self.pick(400, 600, 900, 1500, 2400)
        left = round(self.pick(0, 0.25, 0.5) * (self.clear_span - width))
        tall = self.clear_height
        sills_and_heights = {
            "window": [(800, self.pick(600, 1200, 1600))],
            "door": [(0, self.pick(1800, 2100))],
            "slot": [(0, tall - self.pick(0, 0, 100, 300))],
            "two": [(0, tall / 2), (tall / 2 + 100, tall / 2 - 100)],
        }[shape]
        holes = [{"sill": sill, "height": height} for sill, height in sills_and_heights]
        return {"opening": [hole | {"width": width, "left": left} for hole in holes]}

    def add(self, kind, **keys):
        where = {"type": kind, "frame": "F", "storeys": self.storeys}
        self.tables["retrofits"].append(where | keys)

    def old_wall(self):
        wall = self.plate("old", 120, 150, 180) | self.openings()
        self.frame["walls"] = [{"bays": [1], "storeys": self.storeys} | wall]

    def added_wall(self):
        wall = self.plate("new", 150, 200, 250) | self.openings()
        self.add("wall", bays=[1], joint=self.joint(wall["thickness"], 0), **wall)

    def brace(self, **keys):
        frame = self.pick(*SHAPES[1:])
        shapes = {"frame": frame, "brace": self.pick(*SHAPES[: SHAPES.index(frame) + 1])}
        for name, shape in shapes.items():
            self.tables["sections"][name] = {"type": "steel", "shape": shape, "steel": "plate"}
        keys["layout"] = self.pick("V", "V", "inverted-V", "inverted-V", "X", "diagonal")
        keys["gussets"] = self.pick("pinned", "welded")
        keys["restrained"] = bool(self.rng.random() < 0.15)
        keys["joint"] = self.joint(200, self.pick(50, 150), needs_anchors="outside" in keys)
        self.is_symmetric = keys["layout"] != "diagonal"
        self.add("brace", bays=[1], frame_section="frame", brace_section="brace", **keys)

    def inside_brace(self):
        rods = {"count": 4, "size": 21, "steel": "rod", "force": 130e3}
        self.tables["materials"]["rod"] = {"type": "steel", "fy": 930}
        self.brace(**{"rods": rods} if self.rng.random() < 0.15 else {})

    def outside_brace(self):
        self.brace(outside={"offset": self.pick(0, 0, 300, 900)})

    def wing_walls(self):
        wall = self.plate("new", 150, 200, 250)
        wall["joint"] = self.joint(wall["thickness"], 0)
        self.add("wing_wall", lines=[1], right=self.pick(400, 800, 1200, 1500), **wall)
        if self.rng.random() < 0.6:
            self.add("wing_wall", lines=[2], left=self.pick(400, 800, 1200), **wall)
        self.is_symmetric = False

    def layer(self):
        self.old_wall()
        layer = self.plate("new", 60, 120, 150) | {"bond": self.pick(0.3, 1.0)}
        if count := self.pick(0, 6, 16, 40):
            layer["anchors"] = {"count": count, "size": self.pick("D13", "D16"), "steel": "bar"}
        self.add("layer", bays=[1], **layer)

    def spandrels(self):
        spandrel = {"below": self.pick(600, 1000), "above": self.pick(0, 500)}
        if self.rng.random() < 0.6:
            spandrel |= self.plate("old", 120, 150)
        self.frame["spandrels"] = [{"storeys": self.storeys} | spandrel]

    def jackets(self):
        if self.rng.random() < 0.4:
            self.spandrels()
        casing = {"thickness": 100, "concrete": "new"}
        casing["bars"] = {"count": self.pick(8, 12), "size": "D19", "steel": "bar"}
        casing["hoops"] = {"size": "D10", "spacing": 100, "steel": "bar"}
        steel = {"thickness": self.pick(3.2, 6), "steel": "plate"}
        sheet = {"thickness": 0.167, "fibre": {"E": 230e3, "strength": 3400}}
        self.add("jacket", lines=[1, 2], **self.pick(casing, steel, sheet))

    def slits(self):
        self.spandrels()
        lines = self.pick([1], [1, 2], [1, 2])
        self.is_symmetric = len(lines) == 2
        self.add("slit", lines=lines)

    def masonry(self):
        wall = {"thickness": self.pick(100, 200), "masonry": "brick"}
        is_low = self.rng.random() < 0.3
        wall |= {"height": self.pick(900, 1500)} if is_low else self.openings()
        self.frame["infills"] = [{"bays": [1], "storeys": self.storeys} | wall]


KINDS = {
    "old wall": Draw.old_wall,
    "added wall": Draw.added_wall,
    "brace": Draw.inside_brace,
    "outside brace": Draw.outside_brace,
    "wing walls": Draw.wing_walls,
    "layer": Draw.layer,
    "jackets": Draw.jackets,
    "slits": Draw.slits,
    "masonry": Draw.masonry,
}


def peak_of(model):
    """In kN. The push ends once it has lost a tenth, so a second peak can only be missed."""
    run, peak = Run(model), 0.0
    for _, row in run.rows():
        shear = abs(row[run.recorder.header.index("base_shear_kN")])
        peak = max(peak, shear)
        if peak > 1 and shear < 0.9 * peak:
            break
    return peak


class Peaks:
    """Pushovers' peaks in kN, kept in a file with a line for each."""

    def __init__(self, file):
        self._file = file
        lines = file.read_text().splitlines() if file.exists() else []
        self._known = dict(map(json.loads, lines))

    def of(self, tables, sign):
        push = {"type": "pushover", "path": [f"{sign}1/{n}" for n in DRIFTS], "steps": 1}
        tables = tables | {"stages": [{"type": "gravity", "steps": 1}, push]}
        key = hashlib.sha256(json.dumps(tables, sort_keys=True).encode()).hexdigest()
        if key not in self._known:
            self._known[key] = peak_of(Model(**tables))
            with self._file.open("a") as file:
                print(json.dumps([key, self._known[key]]), file=file)
        return self._known[key]


class Compared(NamedTuple):
    seed: int
    kind: str
    by_hand: float
    """The most that the screening counts in the first storey, at any F."""
    peak: float
    """The weaker way."""
    causes: list[str]
    """Those of which the screening warns."""

    @property
    def ratio(self):
        return self.by_hand / self.peak


def compare(seed, peaks):
    draw = Draw(seed)
    peak = min(peaks.of(draw.tables, sign) for sign in ([""] if draw.is_symmetric else ["", "-"]))
    screening = Screening(Model(**draw.tables))
    storey = screening.storeys[0]
    by_hand = storey.weight_kN * max(point.C for point in storey.points)
    said = (
        *screening.qualifications,
        *screening.notes.warnings,
        *screening.overstatements("retrofitted"),
    )
    causes = [cause for cause, words in CAUSES.items() if any(words in text for text in said)]
    return Compared(seed, draw.kind, by_hand, peak, causes)


def summarise(bays):
    print(f"{'':14} bays  median  most  warned  over  over and not warned")
    for kind in (*KINDS, "all"):
        chosen = [bay for bay in bays if kind in (bay.kind, "all")]
        ratios = [bay.ratio for bay in chosen]
        over = [bay for bay in chosen if bay.ratio > MOST_RATIO]
        warned = sum(bool(bay.causes) for bay in chosen)
        missed = [f"seed {bay.seed}: {bay.ratio:.2f}" for bay in over if not bay.causes]
        figures = f"{len(chosen):4} {np.median(ratios):7.2f} {max(ratios):5.2f}"
        print(f"{kind:14} {figures} {warned:7} {len(over):5} {len(missed):3}", *missed)
    for cause in CAUSES:
        ratios = np.array([bay.ratio for bay in bays if cause in bay.causes])
        print(f"{cause}: {len(ratios)} warned, {(ratios > MOST_RATIO).sum()} of them over")
    ratios = np.array([bay.ratio for bay in bays if bay.causes])
    print(f"{(ratios > 1).sum()} of the {len(ratios)} warned bays are above their peaks")


def plot(bays, file):
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    jitter = np.random.default_rng(0)
    styles = {
        "no warning": {"color": "#1f5fa8"},
        "warned": {"facecolors": "none", "edgecolors": "#c8601a"},
    }
    for is_warned, (label, style) in enumerate(styles.items()):
        chosen = [bay for bay in bays if bool(bay.causes) == is_warned]
        places = np.array([list(KINDS).index(bay.kind) for bay in chosen])
        aside = (0.2 if is_warned else -0.2) + jitter.uniform(-0.13, 0.13, len(chosen))
        axes.scatter(places + aside, [bay.ratio for bay in chosen], 16, label=label, **style)
    axes.axhline(1, color="grey", linewidth=0.6)
    axes.axhline(MOST_RATIO, color="black", linewidth=0.8, linestyle="--", label=str(MOST_RATIO))
    axes.set_xticks(range(len(KINDS)), [kind.replace(" ", "\n") for kind in KINDS])
    axes.set(ylabel="Screening's strength / pushover's peak", ylim=(0, None))
    figure.legend(ncols=3, loc="outside upper right", frameon=False)
    figure.savefig(file, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir(), "bay-peaks.txt"))
    options = parser.parse_args()
    peaks = Peaks(options.cache)
    bays = [compare(options.first + k, peaks) for k in range(options.count)]
    summarise(bays)
    if options.plot:
        plot(bays, options.plot)


if __name__ == "__main__":
    main()
