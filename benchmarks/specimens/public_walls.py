"""Run the public wall tests, print computed over measured, and draw two walls' loops.

    python benchmarks/specimens/public_walls.py DATA_FOLDER [--squat]

The folder holds walls/. docs/validation.md says where its files come from.
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from measures import curve_of, overlay, rows_of, turning_points, work

from retrofem.retrofit import Model, analyse
from retrofem.simulation.stages.run import Run

PICTURE = Path(__file__).parents[2] / "docs/images/public-walls.png"
CYCLES = (0.25, -0.25, 0.5, -0.5, 1, -1, 1)
"""Shares of the displacement at which the damping was measured. A push follows."""
SWAPPED_FROM = 308
"""From this squat wall on, the web thickness and boundary length stand in each other's place."""
LOOPS = {
    "tran_RW-A20-P10-S38": (
        "Tran and Wallace, RW-A20-P10-S38",
        {"lw": 1220, "tw": 152, "hw": 2438, "M_over_Vlw": 2438 / 1220, "N_kN": 640, "fc": 47.1}
        | {"be_length": 229, "rho_be_pct": 3.23, "fy_be": 430}
        | {"rho_v_pct": 0.27, "fy_v": 410, "rho_h_pct": 0.27, "fy_h": 470},
    ),
    "terzioglu_SW-T2-S3-4": (
        "Terzioglu and others, SW-T2-S3-4",
        {"lw": 1500, "tw": 120, "hw": 750, "M_over_Vlw": 950 / 1500, "N_kN": 0, "fc": 29}
        | {"be_length": 130, "rho_be_pct": 5.16, "fy_be": 473}
        | {"rho_v_pct": 0.67, "fy_v": 584, "rho_h_pct": 0.67, "fy_h": 584},
    ),
}


def wall(fc, parts, clear, height, axial, path, steps, guided=False):
    """A wall that is rigid above ``clear``, and loaded at ``height``.

    ``parts`` are its end and its web: a length, a thickness, and the ratio and yield stress of
    the horizontal and then of the vertical bars. A ``guided`` head cannot turn.
    """
    materials = {"concrete": {"type": "concrete", "fc": fc}}

    def bars(ratio, fy):
        if not ratio or not fy:
            return None
        materials[f"fy {fy}"] = {"type": "steel", "fy": fy}
        return {"ratio": ratio, "steel": f"fy {fy}"}

    end, web = (
        {"length": length, "thickness": thickness, "concrete": "concrete"}
        | {"horizontal": bars(*across), "vertical": bars(*upright)}
        for length, thickness, across, upright in parts
    )
    member = {"nodes": ["base", "top"], "section": "wall", "rigid_ends": [0, height - clear]}
    push = {"type": "pushover", "load": "push", "control": {"node": "top"}}
    return Model(
        materials=materials,
        sections={"wall": {"type": "wall", "parts": [end, web, end] if end["length"] else [web]}},
        nodes={"base": [0, 0], "top": [0, height]},
        supports={"base": "fixed"} | ({"top": ["rotation"]} if guided else {}),
        members={"wall": member},
        loads={"axial": {"top": {"y": -1e3 * axial}}, "push": {"top": {"x": 1}}},
        stages=[
            {"type": "load", "load": "axial", "steps": 2},
            push | {"path": path, "steps": steps},
        ],
    )


def cyclic_wall(row, path, steps):
    """Some walls are listed in double curvature with a shear span beyond their own height.

    They are the feet of taller cantilevers, and are run as such.
    """
    span, across = row["M_over_Vlw"] * row["lw"], (row["rho_h_pct"] / 100, row["fy_h"])
    guided = row.get("curvature") == 2 and span < row["hw"]
    height, end = span * (2 if guided else 1), row["be_length"]
    parts = [
        (end, row["tw"], across, (row["rho_be_pct"] / 100, row["fy_be"])),
        (row["lw"] - 2 * end, row["tw"], across, (row["rho_v_pct"] / 100, row["fy_v"])),
    ]
    return wall(row["fc"], parts, min(row["hw"], height), height, row["N_kN"], path, steps, guided)


def squat_wall(row):
    """Under a rigid beam, which is taken to be as deep as the wall's ends are long."""
    web, end, width, clear = row["tw(mm)"], row["tf (mm)"], row["bf (mm)"], row["hw (mm)"]
    across, fy = row["ro_h"], row["fyh (MPa)"]
    parts = [
        (end, width, (across * web / width, fy), (row["ro_L"], row["fyL (MPa)"])),
        (row["lw (mm)"] - 2 * end, web, (across, fy), (row["ro_v"], row["fyv (MPa)"])),
    ]
    return wall(row["fck(MPa)"], parts, clear, clear + end / 2, row["P (kN)"], [0.04 * clear], 100)


def run_cyclic(row):
    path = [share * row["d_1pct"] for share in CYCLES]
    path.append(max(1.2 * row["d_max"], 1.2 * row["d_1pct"]))
    travel = np.abs(np.diff(path, prepend=0)).sum()
    return analyse(cyclic_wall(row, path, round(12 * travel / row["d_1pct"])))


def ratios(row, moved, force):
    """The peak, the yield displacement and the damping, each over the test's.

    The model yields where it first carries the share of its peak at which the test did.
    """
    peak = np.abs(force).max()
    outward = moved >= np.maximum.accumulate(moved)
    backbone = np.maximum.accumulate(force[outward])
    level = min(row["V_yield"] / row["V_max"] * peak, backbone[-1])
    after = np.argmax(backbone >= level)
    around = slice(after - 1, after + 1)
    yields = np.interp(level, backbone[around], moved[outward][around])

    damping, passes = np.nan, np.flatnonzero(moved > 0.999 * row["d_1pct"])
    if len(passes) > 1:
        loop = slice(passes[0], passes[1] + 1)
        damping = work(moved[loop], force[loop]) / (np.pi * row["d_1pct"] * np.ptp(force[loop]))
    return peak / row["V_max"], yields / row["d_yield"], damping / row["xi_1pct"]


def describe(values, centre=np.nanmedian):
    return f"{centre(values):.2f} (CoV {np.nanstd(values, ddof=1) / np.nanmean(values):.2f})"


def report(title, found):
    peak, yields, damping = found.T
    print(
        f"{title}, {len(found)}: peak {describe(peak, np.mean)}, yield displacement "
        f"{describe(yields)}, damping {describe(damping)} of {np.isfinite(damping).sum()}"
    )


def cyclic_set(folder, every_axes):
    rows = rows_of(folder / "cyclic_walls.csv")
    results = [run_cyclic(row) for row in rows]
    found = np.array(
        [ratios(row, *curve_of(done)) for row, done in zip(rows, results, strict=True)]
    )
    modes = np.array([row["failure"] for row in rows])
    print(f"completed: {sum(result.status == 'completed' for result in results)}")
    report("all", found)
    report("even rows", found[0::2])
    report("odd rows", found[1::2])
    report("without Lu's four", found[[row["M_over_Vlw"] < 4 for row in rows]])
    measures = {"V_max": "peak, kN", "d_yield": "yield displacement, mm", "xi_1pct": "damping"}
    tested = np.array([[row[key] for key in measures] for row in rows])
    for mode, name in enumerate(("shear", "mixed", "flexure"), 1):
        own = modes == mode
        report(name, found[own])
        for axes, x, ratio in zip(every_axes, tested[own].T, found[own].T, strict=True):
            axes.loglog(x, ratio * x, "o", markersize=3, alpha=0.7, label=name)
    for axes, title, x in zip(every_axes, measures.values(), tested.T, strict=True):
        axes.plot(*2 * [(x.min(), x.max())], color="grey", linewidth=0.7)
        axes.set(title=title, xlabel="measured", ylabel="computed")
    every_axes[2].set(xscale="linear", yscale="linear")
    every_axes[0].legend(frameon=False)


def measured_loops(folder, every_axes):
    for (name, (title, row)), axes in zip(LOOPS.items(), every_axes, strict=True):
        moved, force = np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1).T
        path = moved[turning_points(moved)].tolist()
        result = analyse(cyclic_wall(row, path, 20 * len(path)))
        print(
            f"{title}: {result.status}, peak {result.peak_base_shear_kN / np.abs(force).max():.2f}"
            f", energy {work(*curve_of(result)) / work(moved, force):.2f}"
        )
        overlay(axes, title, (moved, force), curve_of(result))


def squat_set(folder):
    """Each is pushed until it has lost a tenth of its peak."""
    found = []
    for row in rows_of(folder / "squat_walls.csv")[:SWAPPED_FROM]:
        run = Run(squat_wall(row))
        for _, (*_, shear) in run.rows():
            if run.recorder.peak_shear > 1 and shear < 0.9 * run.recorder.peak_shear:
                break
        found.append(run.recorder.peak_shear / row["Vexp (kN)"])
    print(f"squat walls, {len(found)}: peak {describe(found, np.mean)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--squat", action="store_true", help="push the squat walls instead")
    options = parser.parse_args()
    folder = options.folder / "walls"
    if options.squat:
        return squat_set(folder)
    figure = Figure((12, 7.6), layout="constrained")
    axes = figure.subplot_mosaic("aabbcc;dddeee")
    cyclic_set(folder, [axes[key] for key in "abc"])
    measured_loops(folder, [axes[key] for key in "de"])
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    main()
