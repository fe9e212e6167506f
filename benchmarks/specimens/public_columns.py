"""Run the public column tests, and draw measured and computed loops.

    python benchmarks/specimens/public_columns.py DATA_FOLDER [--plot docs/images/column-loops.png]

The folder holds columns/properties.csv with columns/histories/, columns/aci369.csv and
columns/round.csv. docs/validation.md says where they come from. Figures are model over test, for
each whole set and then for the rows on which coefficients were tuned, and every third row,
which was held out.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import column_models
import numpy as np
from matplotlib.figure import Figure
from measures import (
    curve_of,
    drift_at_loss,
    forces_at,
    peak_of,
    rows_of,
    spread,
    stiffness,
    turning_points,
    work,
)

from retrofem.retrofit import analyse


def first(result, kind):
    """The largest displacement so far, when something first happened."""
    steps = [event["step"] for event in result.summary["events"] if event["kind"] == kind]
    return np.abs(result.curve["displacement_mm"][: steps[0]]).max() if steps else math.nan


def run_peer(folder, row, steps_a_leg=30):
    moved, force = np.loadtxt(folder / row["history_file"], delimiter=",", skiprows=1).T
    if row["P_Delta"] == "Feff provided":
        force = force - row["AxLoad"] * moved / row["L_Measured"]
    turns, peak = turning_points(moved), peak_of(moved, force)
    path = moved[turns].tolist()
    result = analyse(column_models.peer(row, path, max(steps_a_leg * len(path), 200)))
    x, y = curve_of(result)
    sheared = not math.isnan(first(result, "shear failure"))
    return {
        "name": row["Name"],
        "depth": row["Depth"],
        "mode": row["FailureType"],
        "status": result.status,
        "peak": result.peak_base_shear_kN / peak,
        "stiffness": stiffness(x, y) / stiffness(moved, force),
        "energy": work(x, y) / work(moved, force),
        "tip error": np.sqrt(np.mean((forces_at(path, x, y) - force[turns]) ** 2)) / peak,
        "sheared": sheared,
        "told right": sheared == (row["FailureType"] != "Flexure"),
        "curves": ((moved, force), (x, y)),
    }


def run_aci(row, steps=900):
    span = row["shear_span"]
    path = [*(np.outer(column_models.CYCLES, [1, -1]).ravel() * span).tolist(), 0.15 * span]
    result = analyse(column_models.aci(row, path, steps))
    peak, (moved, force) = result.peak_base_shear_kN, curve_of(result)
    spans = result.summary["height_mm"] / span
    loss = drift_at_loss(np.array(path), forces_at(path, moved / spans, force), peak)
    return {
        "name": f"{row['author']} {row['name']}",
        "status": result.status,
        "peak": peak / row["Vmax"],
        "loss": 100 * loss / span / (row["drift_80_pct"] or math.nan),
        "axial": 100
        * first(result, "axial failure")
        / span
        / spans
        / (row["drift_axial_pct"] or math.nan),
        "sank": bool(row["drift_axial_pct"]),
    }


def run_round(row):
    path = (np.outer(column_models.CYCLES[:10], [1, -1]).ravel() * row["L_Inflection"]).tolist()
    result = analyse(column_models.circular(row, path, 500))
    return {"status": result.status, "peak": result.peak_base_shear_kN / row["net_peak_kN"]}


def report(title, found):
    tuned = [case for number, case in enumerate(found) if number % 3 < 2]
    for name, cases in ((title, found), ("  tuned on", tuned), ("  held out", found[2::3])):
        figures = [f"peak {spread([case['peak'] for case in cases], np.mean)}"]
        for key in ("stiffness", "energy", "loss", "axial"):
            if key in cases[0]:
                figures.append(f"{key} {spread([case[key] for case in cases])}")
        for key in ("tip error", "told right"):
            if key in cases[0]:
                figures.append(f"{key} {np.mean([case[key] for case in cases]):.3f}")
        print(f"{name}: {'; '.join(figures)}")
    print(f"  not converged: {sum(case['status'] == 'not_converged' for case in found)}")


def loops(found, count=12):
    """Columns evenly spread from the least tip error to the greatest."""
    ranked = sorted(found, key=lambda case: case["tip error"])
    figure = Figure((12, 2.5 * math.ceil(count / 4)), layout="constrained")
    ranks = np.linspace(0, len(ranked) - 1, count).round().astype(int)
    for axes, rank in zip(figure.subplots(math.ceil(count / 4), 4).flat, ranks, strict=True):
        case = ranked[rank]
        axes.plot(*case["curves"][0], color="grey", linewidth=0.7, label="measured")
        axes.plot(*case["curves"][1], color="C0", linewidth=0.7, label="computed")
        axes.set_title(
            f"{case['name'][:40]}\n{case['mode']}, tip error {case['tip error']:.2f}", size=8
        )
        axes.tick_params(labelsize=7)
    figure.supxlabel("Displacement (mm)", size=9)
    figure.supylabel("Shear (kN)", size=9)
    figure.axes[0].legend(frameon=False, fontsize=7)
    return figure


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, default=Path("column-loops.png"))
    options = parser.parse_args()
    folder = options.folder / "columns"
    with ProcessPoolExecutor() as pool:
        found = list(pool.map(partial(run_peer, folder), rows_of(folder / "properties.csv")))
        report("PEER", found)
        for mode in ("Flexure", "Flexure-Shear", "Shear"):
            own = [case["sheared"] for case in found if case["mode"] == mode]
            print(f"  tested {mode}: {len(own)}, of which {sum(own)} are computed to fail in shear")
        report("PEER, but for the three that are 80 mm deep", [c for c in found if c["depth"] > 80])
        loops(found).savefig(options.plot, dpi=90)
        tied = filter(column_models.is_lightly_tied, rows_of(folder / "aci369.csv"))
        report("ACI 369, lightly tied", found := list(pool.map(run_aci, tied)))
        print(f"  tested to axial failure: {sum(case['sank'] for case in found)}")
        spliced = (row for row in rows_of(folder / "aci369.csv") if row["spliced"])
        found = list(pool.map(run_aci, spliced))
        print(
            "ACI 369, spliced:",
            *(f"{k} {spread([c[k] for c in found])};" for k in ("peak", "loss")),
        )
        report("Round", list(pool.map(run_round, rows_of(folder / "round.csv"))))


if __name__ == "__main__":
    main()
