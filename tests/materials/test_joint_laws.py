"""Friction, chipping and anchors against the papers' equations."""

import numpy as np
import pytest
from catalogue import NEW, OLD
from models import work
from pytest import approx

from retrofem import materials as m
from retrofem.app.cli.papers import takase_design_shear, takase_ratios
from retrofem.standards.retrofit_guideline import anchor_tension_strengths, stud_shank_strength


def slips(*corners, opening=0.0, each=200):
    path = np.concatenate(
        [np.linspace(a, b, each + 1)[1:] for a, b in zip((0, *corners), corners, strict=False)]
    )
    return np.column_stack([np.full(len(path), opening), path])


@pytest.mark.parametrize("each", [4, 4000])
def test_friction_plateau_for_steps_larger_and_smaller_than_the_stick(each):
    path = slips(1, -1, 1, opening=-0.02, each=each)
    shear = m.drive(m.Friction(0.6, 100, 40), path)[:, 1]
    assert shear[each - 1 :: each] == approx([1.2, -1.2, 1.2])
    if each > 100:
        assert work(path[each:, 1], shear[each:]) == approx(4 * 1.2 * (1 - 1.2 / 40), rel=1e-3)


def test_a_joint_that_opens_and_shifts_closes_without_shear():
    path = [(-0.02, 1), (0.1, 1), (0.1, 5), (-0.02, 5), (-0.02, 5.01)]
    assert m.drive(m.Friction(0.6, 100, 40), path)[:, 1] == approx([1.2, 0, 0, 0, 0.4])


def test_bond_adds_to_friction_once():
    shear = m.drive(m.Friction(0.6, 100, 40, bond=0.35), slips(1, -1, opening=-0.02))[:, 1]
    assert (shear.max(), shear[199], shear.min()) == approx((1.55, 1.2, -1.2))


@pytest.mark.parametrize(
    ("ratio", "fc", "Ec", "expected"),
    [
        (0.099, 17.1, 24_700, (1553, 73.3e3, 70.8e3, 53.7e3)),
        (0.297, 31.7, 30_100, (2690, 140.2e3, 144.0e3, 108.5e3)),
    ],
)
def test_chipping_formulas(ratio, fc, Ec, expected):
    area = m.cone_bearing_area(ratio, 10, 75_000)
    found = (
        area,
        m.chipping_qs1(fc, Ec, area),
        m.chipping_qs2(fc, area),
        m.chipping_lower_bound(fc, area),
    )
    assert found == approx(expected, rel=1e-3)


def test_interlock_softens_pinches_and_fades_with_opening():
    shear = m.drive(m.Interlock(1.0), slips(4, -4, 4))[:, 1]
    assert (shear.max(), shear[199], shear.min(), shear[-1]) == approx((1, 0.4, -1, 0.4), abs=0.01)
    assert not shear[460:560].any()  # across the crushed gap
    assert m.drive(m.Interlock(1.0), slips(4, opening=5))[:, 1].max() == approx(0.25)


@pytest.mark.parametrize(
    ("old", "new", "depth", "forces"),
    [
        (12, 12, 40.99, (18.85, 26.33, 31.73)),
        (12, 60, 40.99, (21.51, 30.25, 38.61)),
        (18, 18, 37.04, (22.34, 31.30, 37.52)),
        (18, 72, 37.04, (25.46, 35.63, 44.89)),
        (30, 75, 32.60, (30.89, 43.56, 53.81)),
    ],
)
def test_takases_dowel_curve(old, new, depth, forces):
    sides = [m.DowelSide(16, 345, fc, 21_000 * (fc / 20) ** 0.5) for fc in (old, new)]
    assert sides[0].hinge_depth == approx(depth, abs=0.005)
    assert m.dowel_shear(*sides, [2, 5, 10]) / 1e3 == approx(forces, rel=2e-3)


def test_takases_table_3_and_ranges():
    found = [takase_design_shear(fc) for fc in (12, 18, 24, 30)]
    assert [q["bearing"] / 1e3 for q in found] == approx([34.81, 47.19, 58.55, 69.22], abs=0.006)
    assert found[0]["steel"] == approx(47.58e3, abs=6)
    assert (*takase_ratios(2), *takase_ratios(5)) == approx((0.47, 0.65, 0.66, 0.92), abs=0.006)


def test_anchor_and_stud_worked_examples():
    assert list(anchor_tension_strengths(13, 126.7, 407, 26.8, 130).values()) == approx(
        [51.6e3, 69.5e3, 60.0e3], rel=1e-3
    )
    assert stud_shank_strength(201.1, 400) == approx(51.5e3, rel=1e-3)


def test_a_dowel_crosses_its_gap_on_bending_alone():
    shear = m.drive(m.Dowels(OLD, NEW, 1, 68e3), slips(8, -8, 8))[:, 1]
    assert shear[499] == approx(16**3 * 345 / 6 / OLD.hinge_depth)
    assert shear[-1] == approx(shear[199])


def test_tension_takes_shear_from_a_dowel():
    law = m.Dowels(OLD, NEW, 1, 68e3)
    (_, free), (tension, pulled) = (m.drive(law, slips(3, opening=gap))[-1] for gap in (0, 0.15))
    assert 0 < tension < 68e3
    assert pulled == approx(free * np.sqrt(1 - (tension / 68e3) ** 2))


def test_an_anchor_yields_or_pulls_out():
    path = [(gap, 0) for gap in np.linspace(0, 20, 2001)]
    ductile, brittle = (m.drive(m.Dowels(OLD, NEW, 1, 68e3, out), path)[:, 0] for out in (9e4, 4e4))
    assert (ductile[-1], brittle.max(), brittle[-1]) == approx((68e3, 4e4, 0), rel=0.01)


@pytest.mark.parametrize(
    "make",
    [lambda: m.Interlock(-1), lambda: m.DowelSide(16, 345, 0, 2e4), lambda: m.Friction(-0.1, 1, 1)],
)
def test_impossible_parameters_are_refused(make):
    with pytest.raises(ValueError, match=r"positive|negative"):
        make()
