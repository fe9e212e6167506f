"""Joints through the whole solver."""

import numpy as np
import pytest
from models import events, pushoff, xy
from pytest import approx

from retrofem.materials import DowelSide, dowel_shear
from retrofem.retrofit import ModelError, analyse

ANCHORS = {"size": "D16", "steel": "steel", "spacing": 250, "embedment": 200}


def test_the_peak_is_bond_plus_friction_and_the_residual_friction():
    result = analyse(pushoff([1], 100, 2.0, friction={"mu": 0.86, "bond": 0.35}))
    force = xy(result)[1]
    assert (force.max(), force[-1]) == approx((1e5 * (0.35 + 1.72), 1e5 * 1.72))
    assert events(result, "joint slides")[0]["step"] < events(result, "bond breaks")[0]["step"]


@pytest.mark.parametrize("seed", range(8))
def test_any_anchor_follows_its_dowel_curve(seed):
    rng = np.random.default_rng(seed)
    size, strengths = (
        rng.choice([10, 13, 16, 19, 22, 25]),
        (rng.uniform(9, 36), rng.uniform(20, 80)),
    )
    anchors = ANCHORS | {"size": f"D{size}", "embedment": 12 * int(size)}
    slip, force = xy(analyse(pushoff([15], 150, 0, *strengths, anchors=anchors)))
    sides = (DowelSide(size, 345, fc, 21_000 * (fc / 20) ** 0.5) for fc in strengths)
    assert force == approx(2 * dowel_shear(*sides, slip), rel=0.01)


def test_chipping_peaks_at_qs2_with_friction_on_the_flats_only():
    result = analyse(
        pushoff([4], 80, 0.5, fc=31.7, chipping={"ratio": 0.297}, friction={"mu": 0.6})
    )
    assert result.curve["chipping_kN"].max() == approx(144.0 / 0.75, rel=1e-3)
    assert result.curve["friction_kN"][-1] == approx(0.6 * 50 * (1 - 0.297))


def test_the_shares_sum_to_the_shear():
    curve = analyse(
        pushoff([2, -2, 10], 180, 0.5, chipping={"ratio": 0.2}, friction={}, anchors=ANCHORS)
    ).curve
    assert sum(curve[f"{name}_kN"] for name in ("friction", "chipping", "anchors")) == approx(
        curve["base_shear_kN"], abs=1e-3
    )


def test_studs_are_in_series_and_can_govern():
    studs = {"size": 13, "steel": "steel", "spacing": 500}
    result = analyse(pushoff([20], 100, anchors=ANCHORS, studs=studs))
    assert result.peak_base_shear_kN == approx(0.64 * 400 * 132.73 / 1e3, rel=1e-3)
    on_steel, on_concrete = (joint["max_slip_mm"] for joint in result.summary["joints"])
    assert on_steel + on_concrete == approx(20)
    assert on_steel > 15
    assert result.curve["studs_kN"] == approx(result.curve["anchors_kN"], abs=1e-3)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"chipping": {"ratio": 0.6}}, "ratio = 0.6 is outside the tested 0.1 to 0.31"),
        ({"chipping": {"ratio": 0.2, "depth": 20}}, "over 15 mm"),
        ({"chipping": {"ratio": 0.2}, "fc": 40}, "7.9 to 31.7"),
        ({"anchors": ANCHORS | {"size": "D25"}}, "16 to 19"),
        ({"friction": {"mu": 1.4}}, "0.57 to 1.17"),
    ],
)
def test_input_outside_the_tested_range_is_warned_of(keys, warning):
    assert warning in " ".join(analyse(pushoff([1], 2, **keys)).summary["warnings"])


def test_untested_chipping_gets_no_credit():
    tested, beyond = (
        analyse(pushoff([1], 10, 0.1, chipping={"ratio": r, "depth": d}))
        for r, d in ((0.31, 15), (0.6, 25))
    )
    assert beyond.peak_base_shear_kN == approx(tested.peak_base_shear_kN)
    assert "peak_slip = 0.5" in " ".join(tested.summary["assumptions"])


def test_a_joint_with_nothing_to_test_is_refused():
    with pytest.raises(ModelError, match="no mechanism"):
        analyse(pushoff([1], 2))
