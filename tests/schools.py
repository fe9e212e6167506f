"""Old frames with walls, windows, spandrels and retrofits, and cuts through their results."""

import numpy as np

from retrofem.retrofit import Model

GRID = {"size": 9, "spacing": 250, "steel": "bar"}
OLD_WALL = {"thickness": 120, "concrete": "old", "bars": GRID}
THICKNESS = {4: 120, 5: 180, 6: 60, 9: 150}
"""Of the panels of each ``part``: old walls, added walls, layers and masonry."""
INFILL = {"bays": [1], "storeys": [1], "thickness": 150, "masonry": "brick"}
BRACE = {"type": "brace", "frame_section": "H", "brace_section": "H", "joint": "grouted"}
ADDED_WALL = {
    "type": "wall",
    "thickness": 180,
    "concrete": "new",
    "bars": GRID | {"layers": 2},
    "joint": "cast",
}
LAYER = {
    "type": "layer",
    "thickness": 60,
    "concrete": "new",
    "bars": GRID,
    "anchors": {"count": 16, "size": "D16", "steel": "bar"},
}


def _rc(width, depth, rows):
    bars = [{"count": count, "size": "D22", "at": at, "steel": "bar"} for count, at in rows]
    return {
        "type": "rc",
        "width": width,
        "depth": depth,
        "concrete": "old",
        "bars": bars,
        "hoops": GRID,
    }


def school(spans=(4200,), heights=(3500,), retrofits=(), drift="1/200", steps=40, **frame):
    """Columns of 500 × 500 and beams of 350 × 600, under 150 kN for each metre of each floor."""
    anchors = {"size": "D16", "steel": "bar", "spacing": 200, "embedment": 180}
    rubbing = {"friction": {"mu": 0.6}, "anchors": anchors}
    grid = {"spans": list(spans), "heights": list(heights), "columns": "C", "beams": "G"}
    return Model(
        materials={
            "old": {"type": "concrete", "fc": 18},
            "new": {"type": "concrete", "fc": 30},
            "bar": {"type": "steel", "fy": 320},
            "brick": {"type": "masonry", "fm": 4.0},
        },
        sections={
            "C": _rc(500, 500, [(4, 55), (2, 250), (4, 445)]),
            "G": _rc(350, 600, [(4, 60), (3, 540)]),
            "deep": _rc(350, 800, [(4, 60), (3, 740)]),
            "H": {"type": "steel", "shape": "H-175x175x7.5x11", "steel": "bar"},
        },
        joints={
            "grouted": {"width": 175, "thickness": 100, "grout": "new", **rubbing},
            "cast": {"width": 180, "thickness": 0, "grout": "new", **rubbing},
            "packed": {"width": 180, "thickness": 40, "grout": "new", "rigid": True},
        },
        frames={"X": grid | {"weights": [150.0 * sum(spans)] * len(heights)} | frame},
        retrofits=[{"frame": "X", "bays": [1], "storeys": [1]} | one for one in retrofits],
        stages=[
            {"type": "gravity", "steps": 2},
            {"type": "pushover", "pattern": "uniform", "path": [drift], "steps": steps},
        ],
    )


def random_school(seed, mirrored=False):
    """Two storeys of up to three bays, each with whatever a bay can hold."""
    rng = np.random.default_rng(seed)
    bays = int(rng.integers(2, 4))
    spans, heights = (
        rng.uniform(3000, 4500, bays).round().tolist(),
        rng.uniform(3200, 3800, 2).round().tolist(),
    )
    beams = [str(rng.choice(["G", "G", "deep"])) for _ in range(bays)]
    walls, spandrels, retrofits = [], [], []
    for bay in range(bays):
        for storey in (1, 2):
            where = {"bays": [bays - bay if mirrored else bay + 1], "storeys": [storey]}
            clear = spans[bay] - 500
            width = float(rng.choice([clear, clear - 100, rng.uniform(600, 1800)]))
            left = rng.uniform(0, clear - width)
            opening = {
                "width": width,
                "height": rng.uniform(900, 1400),
                "sill": float(rng.choice([0, rng.uniform(600, 900)])),
                "left": max(clear - width - left, 0) if mirrored else left,
            }
            aprons = {"below": rng.uniform(500, 1000), "above": float(rng.choice([0, 400]))}
            pierced = {"opening": opening} if rng.random() < 0.6 else {}
            old, new = rng.integers(0, 4), rng.integers(0, 7)
            if old == 1:
                walls.append(OLD_WALL | where | pierced)
            elif old > 1:
                spandrels.append(where | aprons | (OLD_WALL if old == 2 else {}))
            if new == 0:
                retrofits.append(BRACE | where | {"layout": str(rng.choice(["V", "X"]))})
            elif new == 1:
                joint = str(rng.choice(["cast", "rigid", "packed"]))
                retrofits.append(
                    ADDED_WALL | where | {"joint": joint} | (pierced if width < 2000 else {})
                )
            elif new in (2, 3) and old == 1:
                retrofits.append(LAYER | where)
    order = slice(None, None, -1 if mirrored else 1)
    return school(
        spans[order],
        heights,
        retrofits,
        "-1/400" if mirrored else "1/400",
        20,
        beams=[beams[order]] * 2,
        walls=walls,
        spandrels=spandrels,
    )


def cut(fields, height):
    """The shear and the compression, in N, of the member and panel cells across a level cut."""
    corners, part = fields["points"].reshape(-1, 4, 3)[:, :, :2], fields["part"]
    start, end = ((corners[:, a] + corners[:, b]) / 2 for a, b in ((0, 3), (1, 2)))
    members = (part < 3) & ((start[:, 1] <= height) != (end[:, 1] <= height))
    along = (end - start)[members]
    x, y = (along / np.linalg.norm(along, axis=1, keepdims=True) * np.sign(along[:, 1:])).T
    axial, shear = fields["axial_force"][members], fields["shear_force"][members]

    crossed = (corners[:, :, 1].min(axis=1) <= height) & (corners[:, :, 1].max(axis=1) > height)
    panels = np.isin(part, list(THICKNESS)) & crossed
    areas = np.ptp(corners[panels, :, 0], axis=1) * [THICKNESS[p] for p in part[panels]]
    _, upright, sliding = areas @ fields["wall_stress"][panels]
    return axial @ x - shear @ y + sliding, -(axial @ y + shear @ x + upright)
