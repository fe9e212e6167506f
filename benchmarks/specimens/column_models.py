"""Rows of the public column sets as models, and the measures that are taken of their curves."""

import math

import numpy as np

from retrofem.retrofit import Model

CYCLES = np.array([0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8]) / 100
"""The drifts of a column that has no measured history; a push follows them."""


def cantilever(materials, section, height, axial, path, steps):
    """A column that is fixed at its foot, loaded, and then pushed along ``path``."""
    push = {"load": "push", "control": {"node": "top"}, "path": path, "steps": steps}
    return Model(
        materials=materials,
        sections={"specimen": {"type": "rc", "concrete": "concrete", **section}},
        nodes={"base": [0, 0], "top": [0, height]},
        supports={"base": "fixed"},
        members={"specimen": {"nodes": ["base", "top"], "section": "specimen"}},
        loads={"axial": {"top": {"y": -1e3 * axial}}, "push": {"top": {"x": 1}}},
        stages=[{"type": "load", "load": "axial", "steps": 2}, {"type": "pushover", **push}],
    )


def _materials(fc, fy, fu, hoop_fy):
    return {
        "concrete": {"type": "concrete", "fc": fc},
        "bar": {"type": "steel", "fy": fy, "fu": fu or None},
        "hoop": {"type": "steel", "fy": hoop_fy or fy},
    }


def _bars(rows):
    return [{"count": n, "size": size, "at": at, "steel": "bar"} for n, size, at in rows if n]


def _hoops(size, legs, spacing):
    return {"size": size, "legs": legs, "spacing": spacing, "steel": "hoop"} if size else None


def peer(row, path, steps):
    """A rectangular PEER column. Bars are spread evenly along each face."""
    depth, bar, corner = row["Depth"], row["dlb"], row["dlb_c"]
    cover = row["cc_per"] + row["dtb_rcs"] + corner / 2
    levels = np.linspace(cover, depth - cover, int(row["nib_par"]) + 2).tolist()
    rows = [(2, corner if at in (levels[0], levels[-1]) else bar, at) for at in levels]
    rows += [(row["nib_per"], bar, at) for at in (levels[0], levels[-1])]
    hoops = _hoops(row["dtb_rcs"], row["nsl"], row["s_rcs"])
    section = {"width": row["Width"], "depth": depth, "bars": _bars(rows), "hoops": hoops}
    materials = _materials(row["fpc"], row["fyl"], row["fsul"], row["fyt"])
    return cantilever(materials, section, row["L_Inflection"], row["AxLoad"], path, steps)


def circular(row, path, steps):
    """A round PEER column."""
    ring = row["nlb"], row["dlb"], row["cc"] + row["dsp"] / 2 + row["dlb"] / 2
    hoops = _hoops(row["dsp"], 2, row["s"]) if row["s"] else None
    section = {"diameter": row["Diameter"], "bars": _bars([ring]), "hoops": hoops}
    materials = _materials(row["fpc"], row["fyl"], row["fsul"], row["fyt"])
    return cantilever(materials, section, row["L_Inflection"], row["AxLoad"], path, steps)


def aci(row, path, steps):
    """An ACI 369 column. What its two faces leave of its total steel lies in the layers between."""
    depth, size, layers = row["h"], row["db_face1"], int(row["n_mid_par"])
    total = row["rho_l"] * depth * row["b"] / (math.pi * size**2 / 4)
    face = min(row["n_face1"], total / 2) if layers else total / 2
    between = max(total - 2 * face, 0.0) / max(layers, 1)
    levels = np.linspace(depth - row["d"], row["d"], layers + 2).tolist()
    counts = [face, *[between if between > 0.01 else 0] * layers, face]
    legs = row["rho_v"] * row["b"] * row["s"] / (math.pi * row["db_hoop"] ** 2 / 4)
    section = {
        "width": row["b"],
        "depth": depth,
        "bars": _bars((n, size, at) for n, at in zip(counts, levels, strict=True)),
        "hoops": _hoops(row["db_hoop"], legs, row["s"]),
        "lap": row["splice_length"] if row["spliced"] else None,
    }
    materials = _materials(row["fc"], row["fy"], None, row["fyt"])
    model = cantilever(materials, section, row["shear_span"], row["N"], path, steps)
    if not (row["spliced"] and row["clear_length"] > 1.5 * row["shear_span"]):
        return model
    # Only its foot is lapped, so half of it cannot stand for the whole.
    whole = {"nodes.top": [0, row["clear_length"]], "supports.top": ["rotation"]}
    return model.replace(whole | {"stages[2].path": [2 * target for target in path]})


def is_lightly_tied(row):
    sound = not (row["drift_80_pct"] or math.inf) < row["drift_peak_pct"]
    return row["rho_v"] <= 0.007 and row["fc"] < 45 and not row["spliced"] and sound
