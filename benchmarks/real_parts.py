"""Adds to a seeded building what real ones have: masonry, piles, laps, and outside retrofits."""

import numpy as np

from retrofem.retrofit import Model

_GRID = {"size": "D10", "spacing": 200, "layers": 2, "steel": "bar"}
_ANCHORS = {"size": "D19", "steel": "bar", "spacing": 200, "embedment": 230}


def with_real_parts(model, seed):
    """For one of random_buildings.py."""
    rng, tables = np.random.default_rng([seed, 1]), model.to_dict()
    tables["materials"]["brick"] = {"type": "masonry", "fm": float(rng.uniform(1.5, 10))}
    outer = {"width": 250, "thickness": 150, "grout": "mortar", "friction": {}}
    tables["joints"]["outer"] = outer | {"anchors": _ANCHORS | {"rows": int(rng.integers(1, 3))}}
    _old_detailing(rng, tables["sections"])
    for retrofit in tables["retrofits"]:
        _vary(rng, retrofit, tables.get("building"))
    if building := tables.get("building"):
        _vary_floors(rng, building)
    for name, frame in tables["frames"].items():
        _fill_a_free_bay(rng, tables, name, frame)
    for owner in (building or {}, *tables["frames"].values()):
        if foundation := owner.get("foundation"):
            foundation |= {"pull_out": rng.uniform(1e5, 6e5), "bearing": _bearing(rng, model)}
    return Model(**tables)


def _old_detailing(rng, sections):
    if rng.random() < 0.3:
        sections["C1"]["lap"] = float(rng.choice([440, 660]))
    if rng.random() < 0.3:
        sections["C1"]["hoops"]["hook"] = 90
    if rng.random() < 0.3:
        top, _, bottom = sections["G"]["bars"]
        sections["G"]["middle_bars"] = [top | {"count": 2}, bottom]


def _vary(rng, retrofit, building):
    if retrofit["type"] == "brace":
        retrofit["restrained"] = bool(rng.random() < 0.25)
        if "rods" not in retrofit and rng.random() < 0.35:
            side = "-x" if building and retrofit["frame"] in building["x"] else "-y"
            outside = {"side": side, "offset": float(rng.choice([0, 1000]))}
            retrofit |= {"outside": outside, "joint": "outer"}
    elif retrofit["type"] == "wall" and "opening" in retrofit:
        door = {"width": 800, "height": 1800, "left": 400, "sill": 0}
        retrofit["opening"] = [door, {"width": 900, "height": 900, "left": 1900}]


def _vary_floors(rng, building):
    if "slab" in building and rng.random() < 0.6:
        building["slab"]["spans"] = str(rng.choice(["x", "y", "both"]))
    if "omit" in building and rng.random() < 0.6:
        building["penthouse"] = 1


def _bearing(rng, model):
    """A few times what the most loaded column carries."""
    if building := model.building:
        spans = (np.diff(list(lines.values())).max() for lines in (building.x, building.y))
        return rng.uniform(1.5, 3) * sum(building.floor_loads) * np.prod(list(spans))
    (frame,) = model.frames.values()
    return rng.uniform(2, 4) * sum(frame.weights) / len(frame.spans)


def _fill_a_free_bay(rng, tables, name, frame):
    """From the ground up, or over an open ground storey."""
    building = tables.get("building")
    bays, storeys = len(frame.get("spans", ())), len((building or frame)["heights"])
    if building:
        along = "y" if name in building["x"] else "x"
        bays, storeys = len(building[along]) - 1, storeys - ("omit" in building)
    taken = {
        bay for own in tables["retrofits"] if own["frame"] == name for bay in own.get("bays", ())
    }
    if not (free := sorted(set(range(1, bays + 1)) - taken)):
        return
    bay, kind, top = int(rng.choice(free)), rng.random(), min(storeys, 3)
    columns = {"frame": name, "lines": [bay], "storeys": list(range(1, int(rng.integers(top)) + 2))}
    if kind < 0.45 and not frame.get("spandrels"):
        first = 1 + int(top > 1 and rng.random() < 0.4)
        infill = {"bays": [bay], "storeys": list(range(first, top + 1)), "masonry": "brick"}
        shapes = {}, {}, {"height": 1200}, {"opening": {"width": 1200, "height": 1100}}
        frame["infills"] = [infill | {"thickness": rng.uniform(100, 240)} | rng.choice(shapes)]
    elif kind < 0.7:
        wing = {"type": "wing_wall", "right": rng.uniform(500, 1000), "joint": "wall"}
        plate = {"thickness": 180, "concrete": "new", "bars": _GRID}
        tables["retrofits"].append(columns | wing | plate)
    elif kind < 0.9 and not any(own["type"] == "jacket" for own in tables["retrofits"]):
        casing = {"type": "jacket", "thickness": 100, "concrete": "new"}
        bars = {"count": 12, "size": "D19", "steel": "bar"}
        hoops = {"size": "D10", "spacing": 100, "steel": "bar"}
        tables["retrofits"].append(columns | casing | {"bars": bars, "hoops": hoops})
