"""Run the two public frame tests, and draw measured and computed curves.

    python benchmarks/specimens/public_frames.py DATA_FOLDER [--plot docs/images/frame-loops.png]

The folder holds frames/pavia_curve.csv and frames/vecchio_emara_curve.csv. docs/validation.md says
where they come from. Figures are model over test.
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from measures import curve_of, stiffness, work

from retrofem.app import load_model
from retrofem.retrofit import analyse

CURVES = {"pavia": "pavia_curve.csv", "vecchio-emara": "vecchio_emara_curve.csv"}


def compare(name, path, axes):
    measured = np.loadtxt(path, delimiter=",", skiprows=1).T[:2]
    result = analyse(load_model(name))
    computed, summary = curve_of(result), result.summary
    print(
        f"{name}: {result.status}; "
        f"peak {result.peak_base_shear_kN / np.abs(measured[1]).max():.3f}, "
        f"stiffness {stiffness(*computed) / stiffness(*measured):.3f}, "
        f"energy {work(*computed) / work(*measured):.3f}; storey drifts "
        + ", ".join(f"{storey['peak_drift']:.2%}" for storey in summary["storeys"])
    )
    for event in summary["events"]:
        if event["kind"].endswith(("fails", "failure")):
            drift = event["displacement_mm"] / summary["height_mm"]
            print(f"  {event['kind']}: {event['place']}, at {drift:.2%}")
    axes.plot(*measured, color="grey", linewidth=0.7, label="measured")
    axes.plot(*computed, linewidth=0.7, label="computed")
    axes.set(title=summary["title"], xlabel="Roof displacement (mm)", ylabel="Base shear (kN)")
    axes.legend(frameon=False)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, default=Path("frame-loops.png"))
    options = parser.parse_args()
    figure = Figure((11, 4), layout="constrained")
    for (name, file), axes in zip(CURVES.items(), figure.subplots(1, 2), strict=True):
        compare(name, options.folder / "frames" / file, axes)
    figure.savefig(options.plot, dpi=90)


if __name__ == "__main__":
    main()
