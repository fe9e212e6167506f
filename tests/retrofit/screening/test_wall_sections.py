"""Columns of a wall section: their working, and what a layer adds."""

import math

import pytest
from portals import portal
from pytest import approx

from retrofem.screening.screen import Screening

D19, FY, FC = 286.5, 345.0, 24.0
GRID = {"ratio": 0.003, "steel": "bar"}
WEB = {"length": 2000, "thickness": 150, "concrete": "old", "horizontal": GRID}
WING, CORE = WEB | {"length": 700}, WEB | {"length": 450, "thickness": 450}
LAYER = {"type": "layer", "frame": "F", "lines": [1], "storeys": [1], "thickness": 80}
LAYER |= {"concrete": "old", "bars": GRID}


def working(parts, bars_at, anchors=None, fc=FC):
    bars = [{"count": 3, "size": "D19", "at": at, "steel": "bar"} for at in bars_at]
    changes = {
        "sections.W": {"type": "wall", "parts": parts, "bars": bars},
        "frames.F.columns": [["W", "C"]],
        "materials.old.fc": fc,
    }
    if anchors:
        changes["retrofits"] = [
            LAYER | {"anchors": {"count": anchors, "size": "D13", "steel": "bar"}}
        ]
    return Screening(portal().replace(changes)).storeys[0].members[0].working


@pytest.mark.parametrize("fc", [FC, 12])
@pytest.mark.parametrize("parts", [[WING, CORE], [WING, CORE, WING]])
def test_each_strength_of_a_wing_wall_column_follows_from_its_printed_formula(parts, fc):
    work = working(parts, (760, 1090), anchors=12, fc=fc)
    worked = {line.symbol: line for line in work.lines if line.formula}
    assert worked.keys() >= {"Mu", "Mu′", "Qsu1", "Qsu2", "Qsu3", "Qsu4", "Qsu"}
    for line in worked.values():
        text = work.with_numbers(line.formula)
        for sign, python in {"×": "*", "−": "-", "^": "**", "√": "sqrt"}.items():
            text = text.replace(sign, python)
        assert eval(text, {"sqrt": math.sqrt}) == approx(line.value, rel=3e-3), line


def test_a_layer_widens_the_pressed_concrete_and_its_bars_pull_what_its_anchors_hold():
    bare, few, many = (working([WEB], (100, 1900), anchors) for anchors in (None, 1, 40))
    pull = 3 * D19 * FY
    pressed = (250e3 + pull) / (0.85 * FC * 150)
    assert bare["xn"] == approx(pressed)
    assert bare["Mu"] == approx(pull * 900 + (250e3 + pull) * (1000 - pressed / 2))

    # The first of the layer's eight rows may be pressed.
    for work, in_its_bars in ((few, few["Qjl"]), (many, 0.003 * 80 * 2000 * FY)):
        assert 7 / 8 * in_its_bars - 1 <= work["Ts"] - pull <= in_its_bars + 1
        assert work["xn"] == approx(work["Cc"] / (0.85 * FC * 230))
    assert bare["Mu"] < few["Mu"] < many["Mu"]
