"""Hand formulas against the papers' tables and worked examples."""

import math

import pytest
from models import pushoff, rc_column
from pytest import approx

from retrofem.app.cli.papers import ISO_TABLE_4, example
from retrofem.capacities.joints import friction_implied
from retrofem.retrofit import strengths


@pytest.mark.parametrize("index", range(3))
def test_isos_table_4(index):
    """The definitions were inferred from this table, so this guards them and proves nothing."""
    (found,) = strengths(example(f"iso-2-{index + 1}"))
    within = {"Qmu": 0.023, "wQ'su": 0.016 if index == 2 else 0.001}
    for term, printed in ISO_TABLE_4.items():
        if printed[index]:
            assert found[term] == approx(printed[index], rel=within.get(term, 0.001))
    assert found["Qsu1 one wing"] == approx((179.3, 246.4, 265.1)[index], abs=0.06)
    assert (found.governs, found.recalled) == ("shear", True)


def test_kanedas_friction_from_his_table_2():
    rows = (1089, 506, 158, 380, 0), (1345, 506, 158, 380, 509), (965, 393, 136, 389, 0)
    assert [round(friction_implied(*row), 2) for row in rows] == [1.12, 0.87, 1.12]


@pytest.mark.parametrize(
    ("name", "punching", "column", "mode", "prestress"),
    [("s1", 506, 158, "shear", 0), ("s2", 506, 158, "shear", 520), ("s3", 393, 136, "flexure", 0)],
)
def test_kanedas_bays(name, punching, column, mode, prestress):
    left, _, joint, bay = strengths(example(f"kaneda-{name}"))
    as_the_paper = min(left["Qsu"], left["Qmu"] * left["Mu1"] / left["Mu"])  # with no side bars
    assert (left["pQc"], as_the_paper) == approx((punching, column), rel=0.035)
    assert (left.governs, bay.governs) == (mode, "joint slip and punching")
    assert bay.kN == approx(0.86 * (joint["pQb"] + 0.8 * prestress) + left["pQc"] + left.kN)


def test_a_cantilever_column():
    (column,) = strengths(rc_column())
    moment = 0.8 * 859.5 * 380 * 400 + 0.5 * 600e3 * 400 * (1 - 600e3 / (400 * 400 * 24))
    assert (column["N"], column["Mu1"]) == approx((600, moment / 1e6))
    assert column["Qmu"] == approx(column["Mu"] / 1.5)


def test_a_joint_with_its_comparisons_and_detailing():
    anchors = {"size": "D16", "steel": "steel", "spacing": 115, "embedment": 127}
    (joint,) = strengths(pushoff([1], 1, 0.5, anchors=anchors, friction={}))
    assert (joint.governs, joint.kN) == (
        "anchors",
        approx(4 * 0.4 * math.sqrt(19_922 * 18) * 0.1986, rel=1e-4),
    )
    assert joint["Mattock"] == approx(100 * (1.4 + 0.8 * (500 / 115 * 198.6 * 345 / 1e5 + 0.5)))
    assert joint["Saito"] == approx(40)
    assert (
        sum("pitch is under" in line or "under 7 diameters" in line for line in joint.warnings) == 2
    )


def test_a_rigid_joint_leaves_the_braces_to_govern():
    *_, bay = strengths(example("anchored-bay").replace({"retrofits.1.joint": "rigid"}))
    cosine = 2575 / math.hypot(2575, 2900)
    assert bay.governs == "the braces"
    assert bay["sQu"] == approx((258 * 8.998 + bay["brace in compression"]) * cosine)


def test_an_added_wall_and_its_opening():
    model = example("added-wall")
    *_, solid = strengths(model)
    *_, pierced = strengths(model.replace({"retrofits.1.opening": {"width": 3000, "height": 1400}}))
    assert solid["wQ'su"] == approx((24 / 20 + 2 * 71.33 / (200 * 180) * 343 / 2) * 180 * 5.4)
    assert pierced["panel shear"] == approx(0.5 * (solid["wQ'su"] + pierced["columns"]))
    assert "too large" in pierced.warnings[0]
    assert "uplift" in [
        t.name[:6]
        for t in strengths(model.replace({"frames.X.foundation.stiffness": 1e6}))[-1].terms
    ]
