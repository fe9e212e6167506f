"""Seeded irregular buildings, each with one or two of the features that hide a false pass."""

import math

import numpy as np

from retrofem.retrofit import Model

FEATURES = ("podium", "penthouse", "setback", "soft storey", "partial retrofit")
_GRID = {"size": "D10", "spacing": 200, "steel": "deformed"}
_WALL = {"thickness": 180, "concrete": "old", "bars": _GRID | {"layers": 2}}


def irregular_building(seed):
    """Every third is in plan, and about half of those twist. The title lists the features."""
    rng = np.random.default_rng([18, seed])
    in_plan, storeys = seed % 3 == 0, 1 + seed % 8
    possible = FEATURES if storeys > 1 else FEATURES[-1:]
    features = {str(one) for one in rng.choice(possible, rng.integers(1, 3))}
    spans = rng.choice([4500, 5400, 6000], 2 if storeys > 4 else rng.integers(2, 4)).tolist()
    if in_plan:
        spans = spans[:2]
        features |= {"twist"} if rng.random() < 0.5 else set()
    heights = [int(rng.choice([3200, 3600]))] * storeys
    fc, load = float(rng.uniform(16, 27)), float(rng.uniform(0.010, 0.014))
    depth = int(rng.choice([5400, 7200])) if in_plan else int(rng.uniform(3000, 5000))
    column_load = storeys * load * max(spans) * depth / (2 if in_plan else 1)
    side = max(450, 50 * math.ceil(math.sqrt(column_load / (rng.uniform(0.1, 0.25) * fc)) / 50))
    columns = ["lower" if 2 * k < storeys else "upper" for k in range(storeys)]
    if "soft storey" in features:
        heights[int(rng.choice([0, 0, rng.integers(storeys)]))] += int(rng.uniform(900, 1800))

    bays = [len(spans)] * storeys
    if "setback" in features:
        first = int(rng.integers(1, storeys))
        bays[first:] = [len(spans) - 1] * (storeys - first)
    loads = [load] * storeys
    if "penthouse" in features:
        bays[-1], loads[-1], heights[-1] = 1, load * rng.uniform(0.3, 0.6), 3000
        columns[-1] = "slender"

    lay_out = _in_plan if in_plan else _plane
    tables = lay_out(rng, features, spans, depth, heights, columns, bays, loads)
    tolerated = ["beam-column joint fails"] if rng.random() < 0.4 else []
    return Model(
        title=", ".join([f"{storeys} storeys", *["in plan"] * in_plan, *sorted(features)]),
        **catalogue(rng, fc, side),
        **tables,
        analysis={"spacing": 600},
        assessment={"tolerate": tolerated, "index": False},
    )


def weak_storey(seed):
    """A plane frame of 3 to 6 storeys whose columns are too slender in one upper storey."""
    rng = np.random.default_rng([19, seed])
    storeys = 3 + seed % 4
    weak, columns = int(rng.integers(2, storeys + 1)), ["lower"] * storeys
    columns[weak - 1] = "slender"
    frame = {
        "spans": [5400],
        "heights": [3400] * storeys,
        "columns": columns,
        "beams": "beam",
        "weights": [float(rng.uniform(200e3, 400e3))] * storeys,
    }
    return Model(
        title=f"{storeys} storeys, weak in storey {weak}",
        **catalogue(rng, 24.0, int(rng.choice([500, 600, 750]))),
        frames={"A": frame},
        assessment={"tolerate": ["beam-column joint fails"], "index": False},
    )


def _plane(rng, features, spans, depth, heights, columns, bays, loads):
    count = len(spans)
    frame = {
        "spans": spans,
        "heights": heights,
        "columns": [
            [c] * (n + 1) + ["none"] * (count - n) for c, n in zip(columns, bays, strict=True)
        ],
        "beams": [["beam"] * n + ["none"] * (count - n) for n in bays],
        "weights": [load * depth * sum(spans[:n]) for load, n in zip(loads, bays, strict=True)],
    }
    walls, retrofits = _fillings(rng, features, "A", len(heights))
    if not retrofits and not walls and rng.random() < 0.4:
        frame["spandrels"] = [{"storeys": [1], "bays": [1], "below": 900, "above": 400}]
    return {"frames": {"A": frame | {"walls": walls}}, "retrofits": retrofits}


def _in_plan(rng, features, spans, depth, heights, columns, bays, loads):
    count = len(spans)
    building = {
        "x": {f"X{k}": at for k, at in enumerate(np.cumsum([0, *spans]).tolist(), 1)},
        "y": {"Y1": 0, "Y2": depth},
        "heights": heights,
        "columns": columns,
        "beams": "beam",
        "floor_loads": loads,
        "omit": [
            {"x": list(range(n + 1, count + 1)), "floors": [floor]}
            for floor, n in enumerate(bays, 1)
            if n < count
        ],
    }
    # Walls and retrofits stand on two opposite sides, or on one if it is to twist.
    sides = [("Y1", "Y2"), ("X1", f"X{min(bays) + 1}")][rng.integers(2)]
    sides, frames, retrofits = sides[: 1 if "twist" in features else 2], {}, []
    walls, added = _fillings(rng, features, "", len(heights))
    for name in sides:
        frames[name] = {"walls": walls}
        retrofits += [one | {"frame": name} for one in added]
    if "twist" in features and not (walls or added):
        lower = list(range(1, max(len(heights), 2)))
        gable = {"walls": [_WALL | {"bays": [1], "storeys": lower}]}
        sills = {"spandrels": [{"storeys": lower, "bays": [1], "below": 900}]}
        frames[sides[0]] = gable if rng.random() < 0.5 else sills
    return {"building": building, "frames": frames, "retrofits": retrofits}


def _fillings(rng, features, frame, storeys):
    """A frame's old walls, and its retrofits."""
    walls, retrofits, first = [], [], 1
    if "podium" in features:
        first = 3 if storeys > 4 and rng.random() < 0.5 else 2
        walls.append(_WALL | {"bays": [1], "storeys": list(range(1, first))})
    if "partial retrofit" in features:
        first += "soft storey" in features and first == 1 and storeys > 2
        highest = max(storeys - ("penthouse" in features), first)
        braced = list(range(first, int(rng.integers(first, highest + 1)) + 1))
        place = {"frame": frame, "bays": [1], "storeys": braced}
        brace = {"type": "brace", "frame_section": "H", "brace_section": "B", "joint": "grouted"}
        wall = _WALL | {"type": "wall", "concrete": "new", "joint": "cast"}
        retrofits.append(place | (brace if rng.random() < 0.7 else wall))
    return walls, retrofits


def catalogue(rng, fc, side):
    bars = "plain" if rng.random() < 0.25 else "deformed"
    spacing = int(rng.choice([100, 100, 150, 250]))

    def rc(width, depth):
        count = max(round(rng.uniform(0.0035, 0.007) * width * depth / 387), 2)
        rows = [(count, 60), (2, depth / 2), (count, depth - 60)]
        return {
            "type": "rc",
            "width": width,
            "depth": depth,
            "concrete": "old",
            "bars": [{"count": n, "size": "D22", "at": at, "steel": bars} for n, at in rows],
            "hoops": {
                "size": "D10",
                "legs": max(width // 200, 2),
                "spacing": spacing,
                "steel": bars,
            },
        }

    anchors = {"size": "D16", "steel": "deformed", "spacing": 150, "embedment": 190}
    joint = {"friction": {"mu": 0.6}, "chipping": {"ratio": 0.2}, "anchors": anchors}
    shape = str(rng.choice(["H-175x175x7.5x11", "H-150x150x7x10", "PIPE-165.2x7.1"]))
    return {
        "materials": {
            "old": {"type": "concrete", "fc": fc},
            "new": {"type": "concrete", "fc": 30},
            "deformed": {"type": "steel", "fy": 343},
            "plain": {"type": "steel", "fy": 294, "surface": "plain"},
            "plate": {"type": "steel", "fy": 258, "fu": 400},
        },
        "sections": {
            "lower": rc(side, side),
            "upper": rc(max(side - 100, 450), max(side - 100, 450)),
            "slender": rc(350, 350),
            "beam": rc(350, int(rng.choice([600, 700, 800]))),
            "H": {"type": "steel", "shape": "H-200x200x8x12", "steel": "plate"},
            "B": {"type": "steel", "shape": shape, "steel": "plate"},
        },
        "joints": {
            "grouted": joint | {"width": 200, "thickness": 150, "grout": "new"},
            "cast": joint | {"width": 180, "thickness": 0, "grout": "new"},
        },
    }
