"""Kaneda's elastic study, solved again from beam matrices by non-negative least squares."""

from itertools import pairwise

import numpy as np
from models import solved
from pytest import approx
from scipy.linalg import cholesky, null_space, solve_triangular
from scipy.optimize import nnls

from retrofem.app.cli.papers import example
from retrofem.retrofit import analyse

COLUMN = 21_000, 800 * 800, 800**4 / 12, 21_000 / 2.4 * 5 / 6 * 800 * 800
BEAM = 21_000, 450 * 750, 450 * 750**3 / 12, 21_000 / 2.4 * 5 / 6 * 450 * 750
STEEL = 205_000, 2 * 350 * 19 + 312 * 12, (350**4 - 338 * 312**3) / 12, 205_000 / 2.6 * 12 * 350
SIZE = 400


def pieces(length, count):
    """The middles and lengths of a joint's equal pieces, with its corner ones cut at 0.4."""
    lengths = length / count * np.array([0.4, 0.6, *[1] * (count - 2), 0.6, 0.4])
    return np.cumsum(lengths) - lengths / 2, lengths


(XS, WIDTHS), (YS, HEIGHTS) = pieces(5400, 15), pieces(3425, 9)


class Frame:
    """Timoshenko members between points, which are complex numbers."""

    def __init__(self):
        self.nodes, self.stiffness, self.carriers = {}, np.zeros((SIZE, SIZE)), {}

    def rows(self, point):
        """A point's x, y and rotation from the unknowns; it may be carried by another."""
        node, rows = self.carriers.get(point, point), np.zeros((3, SIZE))
        if node is not None:
            first, arm = 3 * self.nodes.setdefault(node, len(self.nodes)), point - node
            rows[:, first : first + 3] = [[1, 0, -arm.imag], [0, 1, arm.real], [0, 0, 1]]
        return rows

    def member(self, points, modulus, area, inertia, shear):
        for a, b in pairwise(points):
            length = abs(b - a)
            c, s = (b - a).real / length, (b - a).imag / length
            local = [
                np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]]) @ self.rows(end) for end in (a, b)
            ]
            basic = local[1] - np.array([[1, 0, 0], [0, 1, length], [0, 0, 1]]) @ local[0]
            tip = np.zeros((3, 3))
            tip[0, 0] = modulus * area / length
            if inertia:
                bending = np.array([[length**3 / 3, length**2 / 2], [length**2 / 2, length]]) / (
                    modulus * inertia
                )
                tip[1:, 1:] = np.linalg.inv(bending + np.diag([length / shear, 0]))
            self.stiffness += basic.T @ tip @ basic


def carrier(at, points, first, last):
    """The steel frame's corners carry the two joint points that lie nearest to each."""
    return first if at < points[2] else last if at > points[-3] else at


def independent_solution():
    """The contact forces along the bottom, top, left and right, and the mean sway."""
    frame = Frame()
    xs, ys = 400 + XS, YS
    heads = 3800j, 6200 + 3800j
    frame.carriers = {
        0j: None,
        6200 + 0j: None,
        3425j: heads[0],
        6200 + 3425j: heads[1],
        400 + 3800j: heads[0],
        5800 + 3800j: heads[1],
    }
    for x in (0, 6200):
        frame.member([complex(x, y) for y in (0, *ys, 3425)], *COLUMN)
    frame.member([complex(x, 3800) for x in (400, *xs, 5800)], *BEAM)
    for y in (225, 3200):
        frame.member([complex(x, y) for x in (625, *xs[2:-2], 5575)], *STEEL)
    for x in (625, 5575):
        frame.member([complex(x, y) for y in (225, *ys[2:-2], 3200)], *STEEL)
        frame.member([complex(x, 3200), 3100 + 225j], *STEEL[:2], 0, 0)

    gaps, springs = [], []
    for normal, old, new, depth in (
        (1j, None, 225, 375),
        (-1j, 3800, 3200, 375),
        (1, 0, 625, 400),
        (-1, 6200, 5575, 400),
    ):
        for at, length in zip(*((xs, WIDTHS) if normal.imag else (ys, HEIGHTS)), strict=True):
            if normal.imag:
                on_new, on_old = complex(carrier(at, xs, 625, 5575), new), old and complex(at, old)
                lever = (at - on_new.real) * normal.imag
            else:
                on_new, on_old = complex(new, carrier(at, ys, 225, 3200)), complex(old, at)
                lever = -(at - on_new.imag) * normal.real
            gap = [normal.real, normal.imag, lever] @ frame.rows(on_new)
            gaps.append(
                gap if on_old is None else gap - [normal.real, normal.imag, 0] @ frame.rows(on_old)
            )
            springs.append(350 * length * 21_000 / (50 + depth))
    used = 3 * len(frame.nodes)
    gaps, sway = np.array(gaps)[:, :used], sum(frame.rows(head)[0] for head in heads)[:used] / 2
    stiffness = frame.stiffness[:used, :used]

    # The steel frame floats, so the contact forces on it must balance: those rows weigh most.
    scale = 1 / np.sqrt(np.diag(stiffness))
    scaled = scale[:, None] * stiffness * scale
    flexibility = scale[:, None] * np.linalg.pinv(scaled, 1e-11, hermitian=True) * scale
    balance = (gaps @ (scale[:, None] * null_space(scaled, 1e-11))).T
    upper = cholesky(gaps @ flexibility @ gaps.T + np.diag(1 / np.array(springs)))
    wanted = -solve_triangular(upper, gaps @ flexibility @ (4900e3 * sway), trans="T")
    forces, _ = nnls(
        np.vstack([upper, 10 * balance / np.abs(balance).max()]),
        np.append(wanted, [0, 0, 0]),
        maxiter=5000,
    )
    return forces, sway @ flexibility @ (4900e3 * sway + gaps.T @ forces)


def pressures(result):
    return -result.last["normal_stress"][result.last["part"] == 3]


def test_it_agrees_with_an_independent_solution():
    forces, sway = independent_solution()
    result = solved("kaneda-elastic")
    ours = pressures(result) * 350 * np.concatenate([WIDTHS, WIDTHS, HEIGHTS, HEIGHTS])
    assert ours == approx(forces, abs=0.02 * forces.max())
    # The sections on the faces stand for half a spacing each, which makes the frame a little soft.
    assert result.curve["displacement_mm"][-1] == approx(sway, rel=0.03)


def test_contact_is_left_where_the_paper_found_it_and_rods_widen_it():
    plain = pressures(solved("kaneda-elastic"))
    bottom, top, left, right = np.split(plain > 0, [17, 34, 45])
    assert left[-1] and top[0] and right[0] and bottom[-1]  # one head, and the opposite foot
    assert not (left[:7].any() or right[4:].any() or top[4:].any())
    rods = {"count": 2, "size": 32, "steel": "rod", "force": "500 kN", "at": [0.25, 0.75]}
    clamped = pressures(analyse(example("kaneda-elastic").replace({"retrofits.1.rods": rods})))
    assert np.count_nonzero(clamped[:34]) > np.count_nonzero(plain[:34])
