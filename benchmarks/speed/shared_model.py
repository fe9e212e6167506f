"""A frame made only of laws that both retrofem and OpenSees have."""

from retrofem.retrofit import Model

SPAN, HEIGHT, COLUMN_WEIGHT = 6000, 3600, 250e3
SPACING = 350
"""Given, so that the joint points are even in both programs."""
NOT_SHARED = "shear_failure", "shear_deformation", "bar_slip", "cyclic_wear", "beam_column_joints"


def frame(storeys, bays, joint="spring", drift="1/100", steps=200):
    """Every bay has a V brace on a "spring" or a "friction" joint; with None the frame is bare."""

    def rc(width, depth):
        rows = (4, 60), (2, depth / 2), (4, depth - 60)
        return {
            "type": "rc",
            "width": width,
            "depth": depth,
            "concrete": "old",
            "bars": [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows],
            "hoops": {"size": "D10", "spacing": 100, "steel": "bar"},
        }

    grout = {"width": 200, "thickness": 50, "grout": "old"}
    brace = {"type": "brace", "frame": "X", "frame_section": "H", "brace_section": "brace"}
    everywhere = {"bays": list(range(1, bays + 1)), "storeys": list(range(1, storeys + 1))}
    return Model(
        materials={
            "old": {"type": "concrete", "fc": 24, "ft": 0},
            "bar": {"type": "steel", "fy": 345, "fu": 2000, "bauschinger": False},
        },
        sections={
            "column": rc(700, 700),
            "beam": rc(400, 700),
            "H": {"type": "steel", "shape": "H-200x200x8x12", "steel": "bar"},
            "brace": {"type": "elastic", "E": 205_000, "shape": "H-100x100x6x8"},
        },
        joints={
            "spring": grout | {"spring": {"strength": 0.5, "yield_slip": 0.5, "hardening": 0.02}},
            "friction": grout | {"friction": {"mu": 0.6}},
        },
        frames={
            "X": {
                "spans": [SPAN] * bays,
                "heights": [HEIGHT] * storeys,
                "columns": "column",
                "beams": "beam",
                "weights": [COLUMN_WEIGHT * bays] * storeys,
            }
        },
        retrofits=[brace | everywhere | {"joint": joint, "installed": "before_gravity"}]
        if joint
        else [],
        stages=[
            {"type": "gravity"},
            {"type": "pushover", "pattern": "triangular", "path": [drift], "steps": steps},
        ],
        analysis=dict.fromkeys(NOT_SHARED, False) | {"p_delta": not joint, "spacing": SPACING},
    )


def building(storeys=3, x_bays=2, y_bays=1, drift="1/100", steps=100):
    """A bare fibre building, pushed along Y. Its first line has larger columns, so it twists."""
    plane = frame(1, 1, None).to_dict()
    sections = plane["sections"]
    rows = [(3, 60), (2, 250), (3, 440)]
    bars = [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows]
    sections["slender"] = sections["column"] | {"width": 450, "depth": 500, "bars": bars}
    return Model(
        materials=plane["materials"],
        sections=sections,
        building={
            "x": {f"X{k + 1}": k * SPAN for k in range(x_bays + 1)},
            "y": {f"Y{k + 1}": k * SPAN for k in range(y_bays + 1)},
            "heights": [HEIGHT] * storeys,
            "columns": "slender",
            "beams": "beam",
            "floor_loads": ["12 kN/m2"] * storeys,
        },
        frames={"X1": {"columns": "column"}},
        stages=[
            {"type": "modes"},
            {"type": "gravity"},
            {
                "type": "pushover",
                "pattern": "triangular",
                "direction": "y",
                "path": [drift],
                "steps": steps,
            },
        ],
        analysis=dict.fromkeys((*NOT_SHARED, "rigid_zones"), False),
    )
