"""Masonry infills: what they carry, what they do to their columns, and what is refused."""

import math
from functools import cache

import numpy as np
import pytest
from models import events, stiffness, xy
from pytest import approx
from schools import BRACE, INFILL, cut, school

from retrofem.retrofit import ModelError, analyse, screen, strengths

WINDOW = {"width": 1200, "height": 1100, "left": 500}
DOOR = {"width": 800, "height": 2000, "left": 2400, "sill": 0}
SHAPES = {"solid": {}, "pierced": {"opening": [WINDOW, DOOR]}, "low": {"height": 1500}}


@cache
def pushed(shape, drift="1/100"):
    return analyse(school(infills=[INFILL | SHAPES[shape]] if shape else [], drift=drift))


@pytest.mark.parametrize("shape", SHAPES)
def test_cuts_through_an_infilled_bay_balance(shape):
    result = pushed(shape)
    for height in np.linspace(30, 3170, 17):
        assert cut(result.last, height) == approx((xy(result)[1][-1], 630e3), rel=2e-3), height


def test_a_cracked_infill_is_about_as_stiff_as_a_strut_of_a_quarter_of_its_diagonal():
    """Paulay and Priestley's width, which stands for half the strength."""
    diagonal, modulus = math.hypot(3700, 3200), 550 * 4.0
    strut = modulus * 150 * 0.25 * (3700 / diagonal) ** 2
    gain = stiffness(pushed("solid", "1/500")) - stiffness(pushed("", "1/500"))
    assert 0.4 * strut < gain < 1.2 * strut


def test_openings_weaken_it_and_its_joint_opens_at_the_unloaded_corners():
    bare, pierced, solid = (pushed(shape).peak_base_shear_kN for shape in ("", "pierced", "solid"))
    assert bare < pierced < solid
    assert events(pushed("solid"), "joint opens") and events(pushed("solid"), "masonry cracks")


def test_a_strong_low_wall_shears_the_column_that_it_shortens():
    def sheared(**frame):
        model = school(drift="1/40", **frame).replace({"materials.brick.fm": 15})
        return [event["place"] for event in events(analyse(model), "shear failure")]

    assert not sheared()
    assert "column 1" in sheared(infills=[INFILL | {"height": 2200, "thickness": 300}])[0]


def test_the_screening_counts_no_strength_for_it_but_shortens_the_columns():
    def column(shape):
        (storey,) = screen(school(infills=[INFILL | shape] if shape is not None else []))[
            "storeys"
        ]["as_built"]
        assert len(storey["members"]) == 2
        return storey["members"][0]["Qmu_kN"]

    assert column({}) == column(None)
    assert column({"height": 1500}) == approx(column(None) * 3200 / 1700)


def test_the_hand_formula_is_mainstones_strut():
    found = {own.subject: own for own in strengths(school(infills=[INFILL]), storeys=True)}
    concrete = 33_500 * (23 / 24) ** 2 * (18 / 60) ** (1 / 3)
    sine = math.sin(2 * math.atan2(3200, 3700))
    relative = 3500 * (2200 * 150 * sine / (4 * concrete * 500**4 / 12 * 3200)) ** 0.25
    (strut,) = (own for name, own in found.items() if name.endswith("infill"))
    assert strut["w"] == approx(0.175 * relative**-0.4 * math.hypot(3700, 3200), rel=0.01)
    columns = sum(own.kN for name, own in found.items() if "column" in name)
    assert found["storey 1"].kN == approx(columns + strut.kN)


def test_a_brace_takes_its_place_with_a_warning():
    result = analyse(school(infills=[INFILL], retrofits=[BRACE], drift="1/2000", steps=1))
    assert any("removes the old wall" in text for text in result.summary["warnings"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"height": 3400}, r"infills\[1\].height: .* only 3200 mm clear"),
        ({"masonry": "old"}, r"infills\[1\].masonry"),
        ({"opening": [WINDOW, WINDOW | {"left": 900}]}, "openings 1 and 2 overlap"),
        ({"opening": {"width": 4000, "height": 900}}, "does not fit"),
    ],
)
def test_bad_input_is_refused_by_name(keys, message):
    with pytest.raises(ModelError, match=message):
        analyse(school(infills=[INFILL | keys]))
