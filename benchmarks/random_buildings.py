"""Seeded buildings like those that get retrofitted: old, weak in shear, and partly strengthened."""

import math

import numpy as np

from retrofem.retrofit import Model

CYCLES = ["1/400", "-1/400", "1/200", "-1/200", "1/100", "-1/100", "1/50", "-1/50", 0]


def random_building(seed):
    """A model of 1 to 8 storeys and 1 to 4 bays, pushed or cycled to 1/50."""
    rng = np.random.default_rng(seed)
    storeys, bays = int(rng.integers(1, 9)), int(rng.integers(1, 5))
    spans = rng.choice([4000, 4500, 5400, 6000], bays).tolist()
    fc = float(rng.uniform(11, 27))
    floor = sum(spans) * rng.uniform(3500, 5000) * 0.012
    inner_column = storeys * floor / bays / (2 if bays == 1 else 1)
    side = max(450, 50 * math.ceil(math.sqrt(inner_column / (rng.uniform(0.15, 0.35) * fc)) / 50))
    frame = {
        "spans": spans,
        "heights": [int(rng.choice([3000, 3600, 4000]))] * storeys,
        "columns": ["C1" if 2 * k < storeys else "C2" for k in range(storeys)],
        "beams": "G",
        "weights": [floor] * storeys,
    }
    if rng.random() < 0.3:
        frame |= {
            "weights": [0.7 * floor] * storeys,
            "beam_loads": [0.3 * floor / sum(spans)] * storeys,
        }
    if rng.random() < 0.2:
        frame["foundation"] = {"stiffness": 2e6, "weight": floor, "beam": rng.choice([None, "FG"])}
    retrofits = _retrofits(rng, frame)
    cyclic = rng.random() < 0.5
    return Model(
        title=f"seed {seed}",
        **catalogue(rng, fc, side),
        frames={"X": frame},
        retrofits=retrofits,
        stages=[
            {"type": "gravity"},
            {
                "type": "pushover",
                "pattern": str(rng.choice(["Ai", "Ai", "triangular", "uniform", "mode"])),
                "path": CYCLES if cyclic else ["1/50"],
                "steps": 400 if cyclic else 200,
            },
        ],
    )


def random_plan(seed):
    """A building of 1 to 4 storeys and up to 4 by 2 bays, pushed or cycled one way to 1/50."""
    rng = np.random.default_rng(seed)
    storeys, fc = int(rng.integers(1, 5)), float(rng.uniform(11, 27))
    spans = {
        "x": rng.choice([4000, 4500, 5400, 6000], rng.integers(1, 5)).tolist(),
        "y": rng.choice([4000, 5400, 7200], rng.integers(1, 3)).tolist(),
    }
    inner_column = storeys * 0.012 * max(spans["x"]) * max(spans["y"])
    side = max(450, 50 * math.ceil(math.sqrt(inner_column / (rng.uniform(0.15, 0.35) * fc)) / 50))
    lines = {
        axis: {f"{axis.upper()}{k}": at for k, at in enumerate(np.cumsum([0, *own]).tolist(), 1)}
        for axis, own in spans.items()
    }
    building = lines | {
        "heights": [int(rng.choice([3000, 3600, 4000]))] * storeys,
        "columns": ["C1" if 2 * k < storeys else "C2" for k in range(storeys)],
        "beams": "G",
        "floor_loads": [float(rng.uniform(0.010, 0.014))] * storeys,
    }
    if rng.random() < 0.6:
        bars = {"size": 9, "spacing": 200, "steel": "bar"}
        building["slab"] = {"thickness": 120, "concrete": "old", "bars": bars}
    if rng.random() < 0.2:
        building["foundation"] = {"stiffness": 2e6, "weight": inner_column, "beam": "FG"}
    if rng.random() < 0.2:
        building["weights"] = [{"at": [1000, 1000], "floors": [storeys], "weight": 150e3}]
    if storeys > 1 and len(spans["x"]) > 1 and rng.random() < 0.25:
        building["omit"] = [{"x": [len(spans["x"])], "floors": [storeys]}]
        spans["x"].pop()  # so that nothing is put in the bay that is set back

    frames, retrofits = {}, []
    for along, across in ("xy", "yx"):
        name = str(rng.choice(list(lines[across])[: len(spans[across]) + 1]))
        frame = {"spans": spans[along], "heights": building["heights"]}
        retrofits += [one | {"frame": name} for one in _retrofits(rng, frame, most=1)]
        frames[name] = {key: frame[key] for key in ("walls", "spandrels") if key in frame}
        for spandrel in frame.get("spandrels", []) if rng.random() < 0.6 else ():
            columns = {"frame": name, "lines": spandrel["lines"][:1], "storeys": [1]}
            wrap = {"type": "jacket", "thickness": 6, "steel": "plate"}
            retrofits.append(columns | (wrap if rng.random() < 0.5 else {"type": "slit"}))
    cyclic = rng.random() < 0.25
    push = {
        "type": "pushover",
        "direction": str(rng.choice(["x", "y"])),
        "eccentricity": float(rng.choice([0, 0.05, -0.05])),
        "path": CYCLES[2:] if cyclic else [str(rng.choice(["1/50", "-1/50"]))],
        "steps": 200 if cyclic else 100,
    }
    return Model(
        title=f"plan {seed}",
        **catalogue(rng, fc, side),
        building=building,
        frames=frames,
        retrofits=retrofits,
        stages=[{"type": "gravity"}, push],
    )


def catalogue(rng, fc, side):
    return {
        "materials": {
            "old": {"type": "concrete", "fc": fc},
            "new": {"type": "concrete", "fc": 27},
            "mortar": {"type": "concrete", "fc": 45, "Ec": 25000},
            "bar": {"type": "steel", "fy": float(rng.uniform(290, 400))},
            "plate": {"type": "steel", "fy": 258, "fu": 400},
        },
        "sections": {
            "C1": _rc(rng, side, side),
            "C2": _rc(rng, max(side - 100, 450), max(side - 100, 450)),
            "G": _rc(rng, 350, int(rng.choice([600, 700, 800]))),
            "FG": _rc(rng, 450, 1200),
            "H": {"type": "steel", "shape": "H-200x200x8x12", "steel": "plate"},
            "B": {"type": "steel", "shape": str(rng.choice(_BRACES)), "steel": "plate"},
        },
        "joints": {"steel": _joint(rng, steel=True), "wall": _joint(rng, steel=False)},
    }


_BRACES = ["H-200x200x8x12", "H-150x150x7x10", "BOX-150x150x6", "PIPE-165.2x7.1"]


def _rc(rng, width, depth):
    count = max(round(rng.uniform(0.004, 0.009) * width * depth / 387), 2)
    rows = [(count, 60), (2, depth / 2), (count, depth - 60)]
    return {
        "type": "rc",
        "width": width,
        "depth": depth,
        "concrete": "old",
        "bars": [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows],
        "hoops": {"size": 9, "spacing": int(rng.choice([100, 200, 300])), "steel": "bar"},
    }


def _joint(rng, steel):
    joint = {"width": 200, "thickness": 150, "grout": "mortar"}
    if not steel:
        joint = {"width": 180, "thickness": 0, "grout": "new"}
    joint["friction"] = {"mu": float(rng.uniform(0.57, 0.95)), "bond": float(rng.choice([0, 0.35]))}
    if rng.random() < 0.5:
        joint["chipping"] = {"ratio": float(rng.uniform(0.1, 0.3))}
    if rng.random() < 0.7:
        spacing = int(rng.choice([150, 200, 300]))
        embedment = int(rng.choice([130, 190, 250]))
        joint["anchors"] = {
            "size": "D16",
            "steel": "bar",
            "spacing": spacing,
            "embedment": embedment,
        }
        if steel and rng.random() < 0.6:
            joint["studs"] = {"size": 16, "steel": "plate", "spacing": spacing}
    return joint


def _retrofits(rng, frame, most=2):
    """Fill some bays from the ground up. Old walls and spandrels go into ``frame``."""
    retrofits, bays, storeys = [], len(frame["spans"]), len(frame["heights"])
    filled = rng.permutation(bays)[: rng.integers(0, 3) or int(rng.random() < 0.7)] + 1
    grid = {"size": "D10", "spacing": 200, "steel": "bar"}
    for bay in filled[:most].tolist():
        kind = rng.choice(["brace", "wall", "layer"], p=[0.6, 0.28, 0.12])
        top = int(rng.integers(1, (storeys if kind == "brace" else min(storeys, 3)) + 1))
        place = {"bays": [bay], "storeys": list(range(1, top + 1))}
        retrofit = {"type": str(kind), "frame": "X", **place}
        if kind == "brace":
            layout = str(rng.choice(["V", "inverted-V", "X", "diagonal"]))
            retrofit |= {
                "layout": layout,
                "frame_section": "H",
                "brace_section": "B",
                "joint": "steel",
                "gussets": "welded" if top % 2 else "pinned",
            }
            if rng.random() < 0.15:
                retrofit["rods"] = {"count": 4, "size": 26, "steel": "bar", "force": 100e3}
        elif kind == "wall":
            retrofit |= {
                "thickness": 180,
                "concrete": "new",
                "bars": grid | {"layers": 2},
                "joint": "wall",
            }
            if rng.random() < 0.3:
                retrofit["opening"] = {"width": 1200, "height": 900}
        else:
            frame.setdefault("walls", []).append(
                {**place, "thickness": 120, "concrete": "old", "bars": grid}
            )
            anchors = {"count": 20, "size": "D16", "steel": "bar"}
            retrofit |= {"thickness": 80, "concrete": "mortar", "bars": grid, "anchors": anchors}
        if kind != "layer" and rng.random() < 0.1:
            retrofit["joint"] = "rigid"
        retrofits.append(retrofit)
    free = [line for line in range(1, bays + 2) if line not in filled and line - 1 not in filled]
    if free and rng.random() < 0.35:
        frame["spandrels"] = [
            {"storeys": list(range(1, storeys + 1)), "lines": free, "below": 900, "above": 300}
        ]
    return retrofits
