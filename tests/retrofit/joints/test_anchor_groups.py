"""Anchors share their concrete, and stay within their member."""

import math

import numpy as np
import pytest
from models import pushoff
from pytest import approx
from schools import BRACE, school

from retrofem.app import save_model
from retrofem.app.cli import execute
from retrofem.materials.joints.anchors import cone_area
from retrofem.retrofit import analyse, strengths


def braced(**changes):
    model = school(retrofits=[BRACE], steps=4)
    return model.replace({f"joints.grouted.{key}": value for key, value in changes.items()})


def top_joint(**changes):
    return next(item for item in strengths(braced(**changes)) if item.subject.endswith("joint"))


@pytest.mark.parametrize("seed", range(5))
def test_the_projected_area_is_what_random_points_find(seed):
    rng = np.random.default_rng(seed)
    length, pitch, width = rng.uniform(100, 250), rng.uniform(80, 600), rng.uniform(200, 800)
    rows = np.array([-60, 60] if seed % 2 else [0])
    along, across = rng.uniform(-0.5, 0.5, (2, 200_000, 1)) * [[[pitch]], [[width]]]
    inside = (np.hypot(along, across - rows) < length + 8).any(axis=1).mean()
    wanted = inside * pitch * width / len(rows) - math.pi * 8**2
    assert cone_area(16, length, pitch, rows, width) == approx(wanted, rel=0.01)


def test_deep_cones_get_the_pitch_times_the_beams_width():
    cone = top_joint(**{"anchors.embedment": 260})["Ta2"]
    assert cone == approx(0.23 * math.sqrt(18) * (200 * 350 - math.pi * 64) / 1e3, rel=1e-3)


def test_crowding_anchors_adds_no_shear_once_they_share_their_concrete():
    def peak(spacing, rows):
        anchors = {
            "size": "D16",
            "steel": "steel",
            "spacing": spacing,
            "rows": rows,
            "embedment": 160,
        }
        return analyse(pushoff([10], 10, anchors=anchors)).peak_base_shear_kN

    assert peak(400, 1) == approx(2 * peak(800, 1))
    assert peak(40, 3) == approx(peak(80, 3), rel=0.05)


def test_only_what_lies_inside_the_member_counts():
    wide, fitted = (analyse(braced(width=width)).peak_base_shear_kN for width in (900, 500))
    assert wide == approx(fitted)
    long, through = (top_joint(**{"anchors.embedment": depth})["Ta3"] for depth in (900, 600))
    assert long == approx(through) == approx(10 * math.sqrt(18 / 21) * math.pi * 16 * 0.584)


def test_detailing_warnings_reach_check_run_and_the_report(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_model(braced(**{"width": 450, "anchors.embedment": 700, "anchors.spacing": 90}), "m.toml")
    told = []
    for verb in ("check", "run"):
        assert execute([verb, "m.toml"]) == 0
        told.append(capsys.readouterr().out)
    for text in (*told, (tmp_path / "m-results/report.html").read_text("utf-8")):
        assert all(
            words in text
            for words in (
                "450 mm wide on a member of 350",
                "reaches the back",
                "under 7.5 diameters",
            )
        )
