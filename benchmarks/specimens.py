"""Rows of the public data sets as models. Every specimen goes through the same rules."""

import numpy as np

from retrofem.retrofit import Model


def _cantilever(materials, section, height, axial, path, steps):
    return Model(
        materials=materials,
        sections={"specimen": section},
        nodes={"base": [0, 0], "top": [0, height]},
        supports={"base": "fixed"},
        members={"specimen": {"nodes": ["base", "top"], "section": "specimen"}},
        loads={"axial": {"top": {"y": -axial}}, "push": {"top": {"x": 1}}},
        stages=[
            {"type": "load", "load": "axial", "steps": 2},
            {
                "type": "pushover",
                "load": "push",
                "control": {"node": "top"},
                "path": path,
                "steps": steps,
            },
        ],
    )


def column(row, path, steps):
    """A PEER column as a cantilever. Bars are spread evenly along each face."""
    depth, bar, corner = row["Depth"], row["dlb"], row["dlb_c"]
    cover = row["cc_per"] + row["dtb_rcs"] + corner / 2
    levels = np.linspace(cover, depth - cover, int(row["nib_par"]) + 2).tolist()
    rows = [(2, corner if at in (levels[0], levels[-1]) else bar, at) for at in levels]
    rows += [(row["nib_per"], bar, at) for at in (levels[0], levels[-1]) if row["nib_per"]]
    materials = {
        "concrete": {"type": "concrete", "fc": row["fpc"]},
        "bar": {"type": "steel", "fy": row["fyl"], "fu": row["fsul"] or None},
        "hoop": {"type": "steel", "fy": row["fyt"]},
    }
    section = {
        "type": "rc",
        "width": row["Width"],
        "depth": depth,
        "concrete": "concrete",
        "bars": [{"count": n, "size": size, "at": at, "steel": "bar"} for n, size, at in rows],
        "hoops": {
            "size": row["dtb_rcs"],
            "legs": row["nsl"],
            "spacing": row["s_rcs"],
            "steel": "hoop",
        },
    }
    return _cantilever(materials, section, row["L_Inflection"], 1e3 * row["AxLoad"], path, steps)


def wall(row, drift=0.15, steps=500):
    """A squat wall under a rigid beam, which is taken to be as deep as the wall's ends are long."""
    materials = {"concrete": {"type": "concrete", "fc": row["fck(MPa)"]}}

    def bars(ratio, fy):
        if not ratio or not fy:
            return None
        materials[f"fy {fy}"] = {"type": "steel", "fy": fy}
        return {"ratio": ratio, "steel": f"fy {fy}"}

    web, end, width = row["tw(mm)"], row["tf (mm)"], row["bf (mm)"]
    parts = [
        (row["lw (mm)"] - 2 * end, web, row["ro_h"], bars(row["ro_v"], row["fyv (MPa)"])),
        (end, width, row["ro_h"] * web / width, bars(row["ro_L"], row["fyL (MPa)"])),
    ]
    middle, edge = (
        {
            "length": length,
            "thickness": thickness,
            "concrete": "concrete",
            "horizontal": bars(across, row["fyh (MPa)"]),
            "vertical": upright,
        }
        for length, thickness, across, upright in parts
    )
    section, height = {"type": "wall", "parts": [edge, middle, edge]}, row["hw (mm)"]
    axial, path = 1e3 * row["P (kN)"], [drift * height]
    model = _cantilever(materials, section, height + end / 2, axial, path, steps)
    return model.replace({"members.specimen.rigid_ends": [0, end / 2]})


def brace(shape, fy, modulus, length, path, steps):
    """A pin-ended brace, pulled and pushed along x."""
    return Model(
        materials={"steel": {"type": "steel", "fy": fy, "E": modulus}},
        sections={"brace": {"type": "steel", "shape": shape, "steel": "steel"}},
        nodes={"fixed": [0, 0], "moved": [length, 0]},
        supports={"fixed": "pinned", "moved": "roller"},
        members={"brace": {"nodes": ["fixed", "moved"], "section": "brace", "type": "brace"}},
        loads={"pull": {"moved": {"x": 1}}},
        stages=[
            {
                "type": "pushover",
                "load": "pull",
                "control": {"node": "moved"},
                "path": path,
                "steps": steps,
            }
        ],
    )
