"""Wall concrete and buckled struts under reversals, against published curves and beam theory."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from retrofem.elements.members.shapes import Shape
from retrofem.laws.members.braces import tearing_strain
from retrofem.materials import BucklingStrut, WallConcrete, drive

PLAIN = WallConcrete(24, 24_000, 1.0, 0.02)  # εc = 0.002


def through(*corners, steps=400):
    legs = pairwise(corners)
    return np.concatenate([np.linspace(start, end, steps + 1)[1:] for start, end in legs])


def along_y(*corners):
    return through(*corners)[:, None] * [0, 1, 0]


@pytest.mark.parametrize("x", [1.0, 1.5, 2.0])
def test_a_strut_unloads_to_karsan_and_jirsas_set(x):
    path = along_y(0, -0.002 * x, 0)
    stress = drive(PLAIN, path)[400:, 1]
    set_at = -path[400:, 1][np.argmax(stress >= 0)] / 0.002
    assert set_at == approx(0.145 * x**2 + 0.13 * x, rel=0.06)


@pytest.mark.parametrize("across", [0.0, 0.004, 0.006])
def test_cracks_across_a_working_strut_soften_it_as_vecchio_and_collins_found(across):
    stress = drive(PLAIN, through((0, 0, 0), (across, -0.002, 0)))
    assert -stress[-1, 1] == approx(24 / max(0.8 + 0.34 * across / 0.002, 1))


def test_a_crack_that_has_closed_bears_in_full():
    assert -drive(PLAIN, along_y(0, 0.02, -0.002))[-1, 1] == approx(24)


def test_a_crack_dissipates_its_wedging_stress_times_its_width():
    path = along_y(0, 0.01, 0.002, 0.01)
    stress = drive(WallConcrete(24, 24_000, 0.01, 0.02, wedging=0.6), path)[399:, 1]
    work = (stress[1:] + stress[:-1]) / 2 @ np.diff(path[399:, 1])
    assert work == approx(0.6 * 0.008, rel=0.05)


def test_the_set_has_no_preferred_direction():
    law, rng = WallConcrete(24, 24_000, 1.0, 0.02, 0.6), np.random.default_rng(1)
    path = through(np.zeros(3), *rng.normal(0, 0.003, (5, 3)), steps=20)
    c, s = math.cos(0.7), math.sin(0.7)
    turn = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    assert drive(law, path @ turn.T) @ turn == approx(drive(law, path), abs=1e-8)


def test_a_kinked_strut_is_as_soft_as_beam_theory_says():
    """With no force, a kink of δ adds δ²·L/(3·EI) to L/EA, and shortens the chord by 2·δ²/L."""
    path = through(0, -0.01, 0, steps=4000)
    stress = drive(BucklingStrut(235, 100, 0.008), path)
    k = 4000 + np.argmax(stress[4000:] > 0)
    offset_squared = -path[k] / 2  # over L²
    slope = (stress[k] - stress[k - 1]) / (path[k] - path[k - 1])
    assert slope == approx(205_000 / (1 + offset_squared * 100**2 / 3), rel=0.01)


def test_softening_leaves_the_first_push_alone():
    soft, stiff = (
        drive(BucklingStrut(235, 100, 0.008, softens=softens), through(0, -0.01, -0.0098))
        for softens in (True, False)
    )
    assert soft[:400] == approx(stiff[:400])
    assert stiff[-1] - stiff[399] == approx(205_000 * 0.0002)


def test_fatigue_follows_coffin_and_manson():
    """Half the hinge's strain is a quarter of the kink, and lasts 2^(1/0.3) times as long."""
    law = BucklingStrut(235, 100, 0.008, hardening=0, tearing_kink=0.04, softens=False)
    state = np.zeros((1, law.state_size))
    for strain in through(0, -0.01, 235 / 205_000, steps=50):
        *_, state = law.respond(np.array([[strain]]), state)
    kink = state[0, law.column("deepest")]
    assert kink == approx(0.01, rel=0.03)
    assert 1 / state[0, law.column("fatigue")] == approx(math.sqrt(0.04 / kink) ** (1 / 0.3))


@pytest.mark.parametrize(
    ("name", "by_hand"),
    [("BOX-150x150x6", 0.0394), ("PIPE-150x6", 0.0660), ("H-200x200x8x12", 0.0811)],
)
def test_tearing_strains_by_hand(name, by_hand):
    shape = Shape.parse(name)
    for way in (shape, shape.turned()):
        assert tearing_strain(way, 75, 700) == approx(by_hand, rel=0.002)
