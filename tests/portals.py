"""Ductile frames to assess, and what is read from an assessment."""

from retrofem.retrofit import Model, assess

JAPAN = {"code": "japan", "soil": 2}
EUROCODE = {"code": "ec8", "ag": "0.25 g", "ground": "C"}
WALL = {"bays": [1], "thickness": 220, "concrete": "old", "bars": {"ratio": 0.006, "steel": "bar"}}


def rc(width, depth, count, spacing=90, steel="bar"):
    rows = [(count, 55), (2, depth / 2), (count, depth - 55)]
    return {
        "type": "rc",
        "width": width,
        "depth": depth,
        "concrete": "old",
        "bars": [{"count": n, "size": "D19", "at": at, "steel": steel} for n, at in rows],
        "hoops": {"size": "D10", "legs": 3, "spacing": spacing, "steel": "bar"},
    }


def catalogue():
    return {
        "materials": {
            "old": {"type": "concrete", "fc": 24},
            "bar": {"type": "steel", "fy": 345},
            "round": {"type": "steel", "fy": 295, "surface": "plain"},
        },
        "sections": {
            "C": rc(480, 480, 4),
            "stout": rc(750, 750, 7),
            "slender": rc(320, 320, 2),
            "shear": rc(480, 480, 8, spacing=450),
            "G": rc(350, 650, 4),
            "plain": rc(350, 650, 5, steel="round"),
            "H": {"type": "steel", "shape": "H-150x150x7x10", "steel": "bar"},
        },
    }


def portal(weights=(500e3,), spans=(5500,), assessment=None, **frame):
    """Storeys of 3.3 m under Japan's spectrum, with neither Is nor time histories."""
    grid = {"spans": list(spans), "heights": [3300] * len(weights), "columns": "C", "beams": "G"}
    return Model(
        **catalogue(),
        frames={"F": grid | {"weights": list(weights)} | frame},
        analysis={"spacing": 700},
        assessment={"spectrum": JAPAN, "index": False, "motions": 0} | (assessment or {}),
    )


def mildly_shaken(model):
    """Far enough from its limit for the pushovers alone to pass it."""
    return model.replace({"assessment.spectrum.zone": 0.5, "assessment.Z": 1.0})


def in_plan(xs=(0, 5500), ys=(0, 5000), storeys=1, building=None, assessment=None, **frames):
    """The same on a grid, under 13 kN/m²."""
    grid = {
        "x": {f"X{k}": x for k, x in enumerate(xs, 1)},
        "y": {f"Y{k}": y for k, y in enumerate(ys, 1)},
        "heights": [3300] * storeys,
        "columns": "C",
        "beams": "G",
        "floor_loads": ["13 kN/m2"] * storeys,
    }
    return Model(
        **catalogue(),
        building=grid | (building or {}),
        frames=frames,
        analysis={"spacing": 700},
        assessment={"spectrum": JAPAN, "index": False, "motions": 0} | (assessment or {}),
        stages=[{"type": "gravity", "steps": 1}],
    )


def candidates_portal(zone=0.5, weight=1.3e6):
    """Two storeys that fail, in either of whose two bays a brace may go."""
    model = portal([weight] * 2, [4500, 6000], {"spectrum": JAPAN | {"zone": zone}})
    brace = {"type": "brace", "frame": "F", "storeys": [1, 2], "joint": "rigid"}
    brace |= {"frame_section": "H", "brace_section": "H"}
    return model.replace(
        {"candidates": [brace | {"bays": [k], "cost": 100 + 30 * k} for k in (1, 2)]}
    )


def verdict_of(model):
    """That on the last state with real joints."""
    verdicts = assess(model)["verdict"]
    return verdicts.get("retrofitted", verdicts["as_built"])


def at_ratio(model, ratio):
    """The model under Japan's spectrum, scaled so that it has this ratio."""
    zone = model.assessment.spectrum.zone * verdict_of(model)["ratio"] / ratio
    return model.replace({"assessment.spectrum.zone": zone})
