"""Set what cold joints gain from pressure and from bars beside the model and Model Code 2010.

    python benchmarks/specimens/public_joints.py FOLDER

The folder holds joints/cold_joints.csv. docs/validation.md says where it comes from. Only slopes
within a series are compared, since the levels hold a bond and a roughness that are not known.
"""

import csv
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from retrofem.retrofit import Model, analyse
from retrofem.standards.model_code import interface_shear_stress

PICTURE = Path(__file__).parents[2] / "docs/images/public-joints.png"
FC, FY, DIAMETER, WIDTH, LENGTH = 30.0, 345.0, 16.0, 200.0, 500.0
BY_PRESSURE, BY_DEEP_BARS, BY_SHALLOW_BARS = "BJLN", "AFGI", "CEK"
MOST_PRESSURE = 6.0  # MPa


def model_stress(pressure=0.0, clamping=0.0):
    """The peak of a joint that is chipped to 30 %, with bars 12 diameters deep."""
    joint = {"width": WIDTH, "thickness": 0, "grout": "concrete", "friction": {}}
    joint["chipping"] = {"ratio": 0.3}
    if clamping:
        spacing = np.pi * DIAMETER**2 / 4 * FY / (clamping * WIDTH)
        bars = {"size": DIAMETER, "steel": "bar", "embedment": 12 * DIAMETER}
        joint["anchors"] = bars | {"spacing": spacing}
    test = {"joint": "J", "concrete": "concrete", "length": LENGTH, "normal_stress": pressure}
    model = Model(
        materials={"concrete": {"type": "concrete", "fc": FC}, "bar": {"type": "steel", "fy": FY}},
        joints={"J": joint},
        pushoff=test | {"path": [6], "steps": 120},
    )
    return 1e3 * analyse(model).peak_base_shear_kN / (WIDTH * LENGTH)


def series_points(rows, name, load):
    """Each test's load and peak, with the line that fits them."""
    own = (row for row in rows if row["series"] == name)
    kept = (row for row in own if 0 <= float(row["sigma_n_MPa"]) <= MOST_PRESSURE)
    loads, peaks = np.array([(load(row), float(row["tau_peak_MPa"])) for row in kept]).T
    return loads, peaks, *np.polyfit(loads, peaks, 1)


def compare(axes, rows, names, load, computed, by_code):
    for name in names:
        loads, peaks, slope, level = series_points(rows, name, load)
        marker = "x" if name in BY_SHALLOW_BARS else "o"
        axes.plot(loads, peaks - level, marker, markersize=3, label=f"{name}: {slope:.2f}")
        print(f"series {name}: {slope:.2f}")
    loads = np.linspace(0, axes.get_xlim()[1] / 1.05, 13)
    for name, stress, style in (("retrofem", computed, "k-"), ("Model Code 2010", by_code, "k--")):
        gains = np.array([stress(load) for load in loads]) - stress(0.0)
        axes.plot(loads, gains, style, label=name)
        print(
            f"{name}: gain over load at",
            *(f"{a:.1f}: {b / a:.2f};" for a, b in zip(loads[2::2], gains[2::2], strict=True)),
        )
    axes.legend(fontsize=8, frameon=False)


def main():
    with (Path(sys.argv[1]) / "joints/cold_joints.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    figure = Figure((9, 4), layout="constrained")
    pressed, clamped = figure.subplots(1, 2)
    compare(
        pressed,
        rows,
        BY_PRESSURE,
        lambda row: float(row["sigma_n_MPa"]),
        lambda load: model_stress(pressure=load),
        lambda load: interface_shear_stress(FC, load, 0.0, FY),
    )
    compare(
        clamped,
        rows,
        BY_DEEP_BARS + BY_SHALLOW_BARS,
        lambda row: float(row["rho_pct"]) / 100 * float(row["fy_MPa"] or 0),
        lambda load: model_stress(clamping=load),
        lambda load: interface_shear_stress(FC, 0.0, load / FY, FY),
    )
    pressed.set(xlabel="Pressure, MPa", ylabel="Gain in peak stress, MPa")
    clamped.set(xlabel="ρ·fy, MPa (crosses: bars under 10 diameters deep)")
    figure.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    main()
