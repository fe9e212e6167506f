"""Interfaces, panels, shapes and stations."""

import math

import numpy as np
import pytest
from pytest import approx

from retrofem.elements import Interface
from retrofem.elements.members.quadrature import plastic_hinge_quadrature
from retrofem.elements.members.sections import rc_section
from retrofem.elements.members.shapes import Shape, bar_area
from retrofem.elements.panels import Panels, PanelSection
from retrofem.materials import Contact, CrackedConcrete, Elastic, Friction

MECHANISMS = {"contact": Contact(100), "friction": Friction(0.6, 100, 40)}


@pytest.mark.parametrize("degrees", [0, 37, 180])
@pytest.mark.parametrize("swapped", [False, True])
def test_an_interface_does_not_care_about_node_order_or_direction(degrees, swapped):
    turn = np.exp(1j * math.radians(degrees))
    normal, moved = 1j * turn * (-1 if swapped else 1), (0.3 - 0.02j) * turn
    sides = [[[0, 1]], [[2, 3]]][:: -1 if swapped else 1]
    joint = Interface.between(*sides, (normal.real, normal.imag), 1000, MECHANISMS)
    response = joint.respond(
        np.array([0, 0, moved.real, moved.imag])[joint.dofs], joint.initial_state()
    )
    assert response.deformation[0] == approx([-0.02, 0.3])
    assert response.stress[0] == approx([-2, 1.2])
    assert joint.shares(response)["friction"][0] == approx([0, 1.2])


def test_a_zero_normal_is_refused():
    with pytest.raises(ValueError, match="zero length"):
        Interface.between([[0, 1]], [[2, 3]], (0, 0), 1, MECHANISMS)


def test_a_distorted_panel_passes_the_patch_test():
    corners = np.array([[[0.0, 0], [220, 20], [250, 190], [-10, 200]]])
    section = PanelSection(100, CrackedConcrete(24, 20_000, 2, 0.02), ((1, 0.01, Elastic(2e5)),))
    panel = Panels(np.arange(8)[None], corners, [section])
    moved = corners[0] @ np.array([[2e-5, 0], [1e-5, 3e-5]])
    stress = panel.respond(moved.reshape(1, 8), panel.initial_state()).stress
    assert stress == approx(np.tile([0.4, 0.6 + 0.06, 0.1], (4, 1)))


@pytest.mark.parametrize(
    ("name", "area", "inertia"),
    [
        ("H-200x200x8x12", 6208, (200**4 - 192 * 176**3) / 12),
        ("h-200×200×8×12", 6208, (200**4 - 192 * 176**3) / 12),
        ("□-200x150x9", 200 * 150 - 182 * 132, (150 * 200**3 - 132 * 182**3) / 12),
        ("PIPE-165.2x7.1", math.pi * (82.6**2 - 75.5**2), math.pi * (82.6**4 - 75.5**4) / 4),
    ],
)
def test_shapes_have_their_area_and_inertia(name, area, inertia):
    shape = Shape.parse(name)
    assert (shape.area, shape.turned().area, shape.inertia) == approx((area, area, inertia))


def test_an_h_about_both_axes():
    shape = Shape.parse("H-200x200x8x12")
    assert shape.plastic_modulus == approx(200 * 12 * 188 + 8 * 176**2 / 4)
    assert shape.turned().inertia == approx((24 * 200**3 + 176 * 8**3) / 12)


def test_bar_sizes():
    assert (bar_area("D16"), bar_area(22.0)) == approx((198.6, 380.1), abs=0.05)


def test_the_fibres_of_an_rc_section_fill_it():
    section = rc_section(350, 700, 50, Elastic(1), Elastic(1), [], 1)
    assert sum(fibres[:, 1].sum() for fibres, _ in section.parts) == approx(350 * 700)
    assert section.bending_rigidity == approx(350 * 700**3 / 12)


@pytest.mark.parametrize("points", [4, 5, 7, 20])
@pytest.mark.parametrize("hinge", [20, 200, 2000])
def test_stations_integrate_cubics_in_order(points, hinge):
    positions, weights = plastic_hinge_quadrature(3000, hinge, points)
    assert (np.diff(positions) > 0).all()
    assert [weights @ positions**k for k in range(4)] == approx(
        [3000 ** (k + 1) / (k + 1) for k in range(4)]
    )
