"""Synthetic scans of known cones."""

import numpy as np
import pytest
from models import pushoff
from pytest import approx

from retrofem.app import load_model, save_model, scan_bearing_ratio
from retrofem.retrofit import ModelError, analyse

PITCH, RADIUS, DEPTH, CELL = 0.25, 20.0, 10.0, 80.0
RATIO, BEARING = np.pi * RADIUS**2 / CELL**2, RADIUS * DEPTH / CELL**2


def cones(cells=2):
    along = np.arange(0, cells * CELL, PITCH) % CELL - CELL / 2
    return -DEPTH * np.maximum(1 - np.hypot(along[:, None], along) / RADIUS, 0)


def test_cones_return_their_bearing_area_with_or_without_noise():
    rng, clean = np.random.default_rng(0), cones()
    noisy = clean + rng.normal(0, 0.02, clean.shape) * (clean == 0)
    assert scan_bearing_ratio(clean, PITCH, RATIO) == approx(BEARING, rel=0.01)
    assert scan_bearing_ratio(noisy, PITCH, RATIO) > 1.5 * BEARING
    assert scan_bearing_ratio(noisy, PITCH, RATIO, rng.normal(0, 0.02, (200, 640))) == approx(
        BEARING, rel=0.02
    )


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", None])
def test_a_scan_file_sets_the_joints_strength(separator, tmp_path):
    name = "scan.csv" if separator else "scan.npy"
    if separator:
        np.savetxt(
            tmp_path / name,
            cones(1),
            "%.4f",
            separator,
            header="目荒らし面\n",
            comments="",
            encoding="cp932",
        )
    else:
        np.save(tmp_path / name, cones(1))
    save_model(
        pushoff([1], 10, chipping={"ratio": RATIO, "scan": {"file": name, "pitch": PITCH}}),
        tmp_path / "m.toml",
    )
    peak = analyse(load_model(tmp_path / "m.toml")).peak_base_shear_kN
    assert peak == approx(21.8 * 18**0.26 * BEARING * 100, rel=0.01)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2,1\n1,,2\n", "line 2: a value is missing"),
        ("1,2,1\n1,2\n", "line 2: has 2 values"),
        ("1,2,1\n1,nan,2\n", "row 2, column 2"),
        ("1,2,1\n1,-9999,2\n", "must be in mm"),
        ("0,0.5,1,1.5,2\n1,3,2,1,1\n", "like coordinates"),
    ],
)
def test_a_bad_scan_is_refused(text, cause, tmp_path):
    (tmp_path / "scan.csv").write_text(text)
    with pytest.raises(ModelError, match=cause):
        scan_bearing_ratio(tmp_path / "scan.csv", 0.5, 0.2)


def test_a_pickle_is_never_loaded(tmp_path):
    np.save(tmp_path / "scan.npy", np.array([{}], object))
    with pytest.raises(ModelError, match="not an array of numbers"):
        scan_bearing_ratio(tmp_path / "scan.npy", 0.5, 0.2)
