"""Push the public tests of RC frames with masonry infill.

    python benchmarks/specimens/public_infills.py DATA_FOLDER [--plot docs/images/infills.png]

The folder holds infills/frames.csv. docs/validation.md says where it comes from. Figures are model
over test, for the rows marked best, on which coefficients were tuned, and for the other rows. The
data have no histories, so every frame is pushed one way.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from measures import rows_of, spread

from retrofem.retrofit import Model, analyse

LAST_DRIFT, STRONGEST_PRISM = 0.025, 25.0


def section(row, member, areas):
    """With an area of bars at each of some equally spaced depths."""
    depth, tie = row[f"{member}_depth"], row[f"{member}_tie_db"]
    size = row["col_corner_db"]
    cover = row[f"{member}_cover"] + tie + size / 2
    levels = np.linspace(cover, depth - cover, len(areas)).tolist()
    each = math.pi * size**2 / 4
    bars = [
        {"count": area / each, "size": size, "at": at, "steel": "bar"}
        for area, at in zip(areas, levels, strict=True)
        if area > 1
    ]
    at_ends = member == "col" and row["col_end_tie_s"]
    sets, tie, spacing = (
        row[f"{member}_{'end_' * bool(at_ends)}tie_{k}"] for k in ("sets", "db", "s")
    )
    hoops = {"size": tie, "legs": 2 * sets, "spacing": spacing, "steel": "bar"} if spacing else None
    sizes = {"depth": depth, "width": row[f"{member}_width"]}
    return {"type": "rc", "concrete": "concrete", **sizes, "bars": bars, "hoops": hoops}


def infilled_frame(row, steps=100):
    face = 2 * row["col_corner_db"] ** 2 + row["col_n_face"] * row["col_db_face"] ** 2
    face = min(face * math.pi / 4, row["col_As"] / 2)
    infill = {"bays": [1], "storeys": [1], "thickness": row["infill_t"], "masonry": "masonry"}
    if row["opening"] != "none":
        keys = {"width": "open_w", "height": "open_h", "left": "open_x", "sill": "open_y"}
        infill["opening"] = {key: row[column] for key, column in keys.items()}
    frame = {
        "spans": [row["clear_length"] + row["col_depth"]],
        "heights": [row["clear_height"] + row["beam_depth"] / 2],
        "columns": "column",
        "beams": "beam",
        "weights": [max(2 * row["N_column"], 1000.0)],
        "infills": [infill],
    }
    return Model(
        materials={
            "concrete": {"type": "concrete", "fc": row["fc"]},
            "bar": {"type": "steel", "fy": row["fy"], "fu": row["fu"] or None},
            "masonry": {
                "type": "masonry",
                "fm": row["fm_prism"],
                "shear": row["f_diagonal"] or None,
            },
        },
        sections={
            "column": section(row, "col", [face, row["col_As"] - 2 * face, face]),
            "beam": section(row, "beam", [row[f"beam_As_{k}"] for k in ("top", "mid", "bot")]),
        },
        frames={"specimen": frame},
        stages=[
            {"type": "gravity", "steps": 2},
            {"type": "pushover", "path": [f"{100 * LAST_DRIFT}%"], "steps": steps},
        ],
    )


def run(row):
    model = infilled_frame(row)
    if row["peak_is_last_point"]:  # it was stopped early, so the model is too
        model = model.replace({"stages[2].path": [f"{100 * row['drift_at_peak']}%"]})
    result = analyse(model)
    moved, force = result.curve["displacement_mm"], result.curve["base_shear_kN"]
    drift = moved[force.argmax()] / result.summary["height_mm"]
    return row | {
        "status": result.status,
        "peak": force.max() / (row["V_peak"] / 1e3),
        "drift": drift / row["drift_at_peak"],
    }


def report(title, found):
    peaks, drifts = ([case[key] for case in found] for key in ("peak", "drift"))
    unsolved = sum(case["status"] == "not_converged" for case in found)
    print(f"{title}: peak {spread(peaks)}; its drift {spread(drifts)}; {unsolved} not converged")


def plot(sets):
    figure = Figure((9, 4), layout="constrained")
    measures = {
        "peak": ("V_peak", 1e-3, "Peak, kN"),
        "drift": ("drift_at_peak", 100, "Its drift, %"),
    }
    for axes, (key, (column, scale, title)) in zip(
        figure.subplots(1, 2), measures.items(), strict=True
    ):
        for name, found in sets.items():
            tested = scale * np.array([case[column] for case in found])
            axes.loglog(tested, tested * [case[key] for case in found], "o", ms=4, label=name)
        axes.plot(*[axes.get_xlim()] * 2, color="grey", linewidth=0.7)
        axes.set(title=title, xlabel="Tested", ylabel="Computed")
    figure.axes[0].legend(frameon=False)
    return figure


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, default=Path("infills.png"))
    options = parser.parse_args()
    rows = rows_of(options.folder / "infills" / "frames.csv")
    with ProcessPoolExecutor() as pool:
        found = list(pool.map(run, (r for r in rows if r["fm_prism"] <= STRONGEST_PRISM)))
    sets = {
        "best, tuned on": [case for case in found if case["best"]],
        "others, not tuned on": [case for case in found if not case["best"]],
    }
    for title, cases in sets.items():
        report(title, cases)
    plot(sets).savefig(options.plot, dpi=90)


if __name__ == "__main__":
    main()
