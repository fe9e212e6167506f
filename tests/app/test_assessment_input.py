"""``[assessment]`` as people type it, and spectra in files."""

import numpy as np
import pytest
from portals import portal
from pytest import approx

from retrofem.app import load_model, save_model
from retrofem.retrofit import ModelError, assess


@pytest.mark.parametrize("typed", ["第2種", "第２種地盤", "第二種", "II", "Ⅱ", "Type ii", "2"])
def test_a_soil_class_as_drawings_give_it(typed):
    assert portal().replace({"assessment.spectrum.soil": typed}).assessment.spectrum.soil == 2


def test_a_drift_as_a_number_and_round_bars():
    model = portal().replace({"assessment.drift": 0.02, "materials.bar.surface": "Round"})
    assert (model.assessment.drift, model.materials["bar"].surface) == ("1/50", "plain")


def with_file(folder, text, **keys):
    (folder / "spectrum.csv").write_bytes(text.encode("cp932"))
    save_model(portal(assessment={"spectrum": {"file": "spectrum.csv", **keys}}), folder / "m.toml")
    return load_model(folder / "m.toml")


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("T (s),Sa (gal)\n0,40\n0.5,100\n", {}),
        ("周期,加速度応答 [cm/s2]\r\n0,40\r\n0.5,100\r\n", {}),
        ("Site B\nT;Sa\n0;0,4\n0,5;1,0\n", {"unit": "m/s2"}),
        ("0 40\n0.5 100\n", {"unit": "gal"}),
    ],
)
def test_a_spectrum_in_a_file(text, keys, tmp_path):
    spectrum = with_file(tmp_path, text, **keys).assessment.spectrum
    assert (spectrum.periods, spectrum.accelerations) == ([0, 0.5], approx([400, 1000]))
    assert not spectrum.is_perhaps_in_gal


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("T,Sa\n0,40\n0.5,100\n", {}, "states no unit"),
        ("T,Sa (g)\n0,0.4\n0.5,1\n", {"unit": "gal"}, "says that it is in g"),
        ("f (Hz),Sa (g)\n1,0.4\n5,1\n", {}, "not the period"),
        ("T (ms),Sa (g)\n0,0.4\n50,1\n", {}, "not the period"),
        ("T,Sa/g\n0,0.4\n0.5,1\n", {"unit": "gal"}, "says that it is in g"),
        ("T,Sv\n0,40\n0.5,100\n", {"unit": "gal"}, "not an acceleration"),
        ("T,h2,h5\n0,40,40\n0.5,130,100\n", {"unit": "gal"}, "3 columns"),
    ],
)
def test_a_doubtful_spectrum_file_is_refused(text, keys, message, tmp_path):
    with pytest.raises(ModelError, match=f"assessment.spectrum.file: .*{message}"):
        with_file(tmp_path, text, **keys)


def test_a_spectrum_of_many_rows(tmp_path):
    rows = "".join(f"{period:.3f},0.9\n" for period in np.arange(6000) / 1000)
    long = with_file(tmp_path, f"T,Sa (g)\n{rows}", corner=0.5)
    short = portal(assessment={"spectrum": {"periods": [0, 6], "accelerations": ["0.9 g"] * 2}})
    found = (assess(one.replace({"assessment.spectrum.corner": 0.5})) for one in (long, short))
    assert next(found)["cases"][0]["ratio"] == approx(next(found)["cases"][0]["ratio"])


def test_a_listed_motion_is_read_from_its_file(tmp_path):
    (tmp_path / "quake.csv").write_text("time (s),acc (gal)\n0.01,5\n0.02,-8\n0.03,2\n")
    save_model(portal(assessment={"motions": ["quake.csv"]}), tmp_path / "m.toml")
    (motion,) = load_model(tmp_path / "m.toml").assessment.motions
    assert motion.record.acceleration == approx([50, -80, 20])


@pytest.mark.parametrize("title", ["教学楼", "钢筋混凝土框架"])
def test_a_model_saved_in_gbk_is_read_with_a_warning_that_names_the_doubt(title, tmp_path):
    save_model(portal().replace({"title": title}), path := tmp_path / "m.toml")
    path.write_bytes(path.read_text("utf-8").encode("gbk"))
    (warning,) = load_model(path).warnings
    assert "GBK" in warning and title in warning
