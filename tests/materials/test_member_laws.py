"""Concrete, steel, struts, shear hinges and membranes against their closed forms."""

import math

import numpy as np
import pytest
from catalogue import COLUMN
from pytest import approx

from retrofem.elements.members.sections import concrete_law
from retrofem.materials import BucklingStrut, CrackedConcrete, Steel, drive
from retrofem.materials.members.punching import Punching, punching_strength
from retrofem.materials.members.shear import MemberShear, ShearSection
from retrofem.standards.aij import buckling_stress


def test_concrete_rises_on_hognestads_parabola_and_cracks_at_ft():
    law, x = concrete_law(24, 24_000, 1.6, 200), np.linspace(0, 1, 11)
    assert -drive(law, -0.002 * x) == approx(24 * (2 * x - x**2))
    assert drive(law, [1.6 / 24_000, 0.002]) == approx([1.6, 0])


@pytest.mark.parametrize("length", [50, 200, 600])
def test_crushing_energy_does_not_depend_on_the_length(length):
    law = concrete_law(25, 25_000, 0, length)
    strains = 0.002 + np.linspace(0, law.softening_strain, 200)
    assert -drive(law, -strains).mean() * law.softening_strain * length == approx(8.8 * 5, rel=1e-3)


def test_steel_is_bilinear_until_it_is_reversed_and_then_yields_early():
    law, strains = Steel(400, 200_000, 0.01, fu=500), np.linspace(0, 0.08, 41)
    assert drive(law, strains) == approx(
        np.minimum.reduce([2e5 * strains, 396 + 2e3 * strains, 500 + 0 * strains])
    )
    rounded, sharp = (drive(Steel(400, 200_000, 0, bauschinger=b), [0.02, 0.016]) for b in (0.5, 0))
    assert sharp[1] == approx(-400)
    assert -300 < rounded[1] < 0


def test_column_curve_meets_the_worked_example_and_euler():
    assert buckling_stress(235, 60) == approx(211.4, abs=0.05)
    assert buckling_stress(235, 150) == approx(math.pi**2 * 205_000 / 150**2)


def test_a_strut_buckles_weakens_and_is_pulled_straight():
    law = BucklingStrut(235, 150, 0.005, hardening=0)
    stress = drive(law, np.r_[np.linspace(0, -0.01, 2001), 0.01])
    assert stress.min() == approx(-89.9, rel=0.01)
    assert stress[-2] > 0.5 * stress.min()
    assert stress[-1] == approx(235)


def test_arakawa_by_hand_in_mpa():
    percent = 100 * 860 / (400 * 345)
    stress = 0.053 * percent**0.23 * 42 / (2 + 0.12) + 0.85 * math.sqrt(0.003 * 320) + 0.1 * 3
    assert COLUMN.shear_strength(480e3, 690, "design") == approx(stress * 400 * 7 / 8 * 345)


def test_punching_of_kanedas_column_and_beam():
    column = ShearSection(350, 350, 310, 19, 1140, 3041 * 320 + 1062 * 337, 0.0024, 305)
    beam = ShearSection(230, 380, 335, 20.2, 1520, 1200e3, 0.0037, 305)
    assert punching_strength(column, 300e3, "design") == approx(503.9e3, rel=1e-3)
    assert punching_strength(beam, 0, "design") == approx(382.2e3, rel=1e-3)


@pytest.mark.parametrize("compression", [-3e5, 0, 6e5])
def test_hinges_peak_at_the_strength_for_their_axial_force_and_then_weaken(compression):
    path = [(slip, -compression, 750, 0, 0) for slip in np.linspace(0, 80, 4001)]
    for law, strength in (
        (
            MemberShear(COLUMN, 5e5, "design", 1500, 750),
            COLUMN.shear_strength(compression, 750, "design"),
        ),
        (Punching(COLUMN, 2e6, "mean"), 1.05 * punching_strength(COLUMN, compression)),
    ):
        shear = drive(law, path)[:, 0]
        assert shear.max() == approx(strength, rel=2e-3)
        assert shear[-1] < 0.41 * strength


def test_cracking_across_a_strut_softens_it_as_vecchio_and_collins_found():
    law, shortening = CrackedConcrete(24, 24_000, 1.6, 0.02), np.linspace(0, -0.004, 201)
    for across in (0.0, 0.004):
        stress = drive(law, [(across, strain, 0) for strain in shortening])
        assert -stress[:, 1].min() == approx(24 / max(0.8 + 0.34 * across / 0.002, 1))


def test_a_membrane_has_no_preferred_direction():
    law, rng = CrackedConcrete(24, 24_000, 1.6, 0.02), np.random.default_rng(1)
    for x, y, shear in rng.normal(0, 0.002, (20, 3)):
        cos, sin = math.cos(angle := rng.uniform(0, 3)), math.sin(angle)
        turn = np.array([[cos, sin], [-sin, cos]])
        strain = turn @ [[x, shear / 2], [shear / 2, y]] @ turn.T
        (a,), (b,) = (
            drive(law, [(x, y, shear)]),
            drive(law, [(strain[0, 0], strain[1, 1], 2 * strain[0, 1])]),
        )
        assert (turn @ [[a[0], a[2]], [a[2], a[1]]] @ turn.T).flat[[0, 3, 1]] == approx(b, abs=1e-9)


def test_arrays_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match="shapes"):
        Steel(400).respond(np.zeros((3, 1)), np.zeros((2, 3)))


def test_a_sheared_hinge_reloads_without_a_flat_step():
    slip = np.interp(np.linspace(0, 3, 601), range(4), [0, 20, -20, 20])
    shear = drive(
        MemberShear(COLUMN, 5e5, "mean", 1500, 1500), [(s, -3e5, 750, 0, 0) for s in slip]
    )
    assert (np.diff(shear[400:, 0]) > 0).all()
    assert 0 < shear[500, 0] < 0.2 * shear[-1, 0]
