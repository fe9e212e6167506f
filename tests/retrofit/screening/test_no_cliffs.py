"""Overturning, wing walls and wraps, where a small change must not make a large one."""

from itertools import pairwise

import pytest
from portals import WALL, portal
from pytest import approx

from retrofem.building.calculation import HandCalculation
from retrofem.building.resolve import building_of
from retrofem.retrofit import screen, strengths
from retrofem.screening.screen import Screening

OUTSIDE = {"type": "brace", "frame": "F", "joint": "rigid", "outside": {}}
OUTSIDE |= {"frame_section": "H", "brace_section": "H"}


def pressed(model, line, storey=1):
    hand = HandCalculation(building_of(model))
    return hand.overturning.swing(hand.building.frames[0].columns[line, storey]).pressed


def framed(bays, storeys, weight=900e3):
    model = portal([weight] * 3, (5500,) * 3)
    return model.replace({"retrofits": [OUTSIDE | {"bays": bays, "storeys": storeys}]})


def test_an_outside_frame_presses_the_columns_that_it_is_fixed_to():
    model = framed([2], [1])
    shear = 1e3 * next(s.kN for s in strengths(model) if "bay 2 storey 1" in str(s.subject))
    assert pressed(model, 2) == pressed(model, 3) == approx(shear * 3300 / 5500)
    assert pressed(model, 1) == pressed(model, 2, storey=2) == 0


def test_carrying_an_outside_frame_down_does_not_relieve_the_columns():
    assert pressed(framed([2], [1, 2, 3]), 2) >= pressed(framed([2], [2, 3]), 2) > 0


def test_outside_frames_side_by_side_cancel_in_the_column_between():
    model = framed([1, 2], [1])
    assert pressed(model, 2) == 0 < pressed(model, 3) == pressed(framed([2], [1]), 3)


def test_a_column_that_an_outside_frame_presses_hard_qualifies_the_verdict():
    def is_qualified(weight):
        remarks = screen(framed([2], [1, 2, 3], weight))["qualifications"]["retrofitted"]
        return any("Outside frames press" in text for text in remarks)

    assert is_qualified(2200e3) and not is_qualified(300e3)


def under_windows(width, storeys=(2, 3)):
    wall = WALL | {"bays": [2], "storeys": list(storeys), "thickness": 120}
    wall |= {"opening": {"width": width, "height": 1320}}
    return portal([1500e3] * 3, (5500,) * 3, walls=[wall])


def test_a_wall_still_overturns_once_its_opening_is_too_large_for_a_wall():
    # The ratio is 0.4 at a width of 2,200.
    wall, *piers = (pressed(under_windows(width), 2) for width in (2190, 2210, 3200, 4200))
    assert 0.8 * wall < piers[0] <= wall
    assert piers == sorted(piers, reverse=True) and piers[-1] < 0.5 * wall
    assert pressed(under_windows(2210, storeys=(1, 2, 3)), 2) == 0


def winged(spacing):
    joint = {"width": 200, "thickness": 0, "grout": "old", "friction": {}}
    if spacing:
        joint["anchors"] = {"size": "D19", "steel": "bar", "spacing": spacing, "embedment": 240}
    wings = {key: WALL[key] for key in ("thickness", "concrete", "bars")}
    wings |= {"type": "wing_wall", "frame": "F", "lines": [2], "storeys": [1], "joint": "J"}
    wings |= {"left": 900, "right": 900}
    model = portal([900e3], (5500,) * 2).replace({"sections.C.hoops.spacing": 200})
    return model.replace({"joints": {"J": joint}, "retrofits": [wings]})


def test_leaving_out_a_wing_walls_anchors_earns_no_pass():
    indices = [Screening(winged(spacing)).storeys[0].Is for spacing in (500, 350, 200, 100)]
    assert indices == sorted(indices)
    assert screen(winged(None))["verdict"] == {"as_built": "passes", "retrofitted": "not shown"}


def test_a_wrap_gives_a_lapped_column_its_ductility_in_proportion():
    def index(thickness):
        wrap = {"type": "jacket", "frame": "F", "lines": [1, 2], "storeys": [1]}
        wrap |= {"thickness": thickness, "fibre": {"E": 230e3, "strength": 3400}}
        model = portal().replace({"sections.C.lap": 350, "retrofits": [wrap]})
        return Screening(model).storeys[0].members[0].F

    indices = [index(0.05 + 0.02 * step) for step in range(20)]
    assert indices[0] < 2 and indices[-1] == approx(3.2)
    assert all(0 <= thicker - thinner < 0.4 for thinner, thicker in pairwise(indices))


@pytest.mark.parametrize(("spacing", "is_said"), [(250, True), (90, False)])
def test_a_shear_column_whose_qmu_is_under_its_qsu_is_explained(spacing, is_said):
    model = portal([600e3] * 3, columns="stout", walls=[WALL | {"storeys": [2, 3]}])
    storey = Screening(model.replace({"sections.stout.hoops.spacing": spacing})).storeys[0]
    odd = [m for m in storey.members if m.failure_class == "shear" and m.Qmu_kN < m.Qsu_kN]
    assert bool(odd) == any("most brittle case" in text for text in storey.remarks) == is_said


def on_an_open_bay(*retrofits, shape="H-200x200x8x12"):
    """The overturning, and a column under the wall."""
    walls = [WALL | {"bays": [2], "storeys": [2, 3]}]
    model = portal([1500e3] * 3, (5500,) * 3, walls=walls)
    under = [part | {"bays": [2], "storeys": [1]} for part in retrofits]
    hand = HandCalculation(
        building_of(model.replace({"retrofits": under, "sections.H.shape": shape}))
    )
    return hand, hand.building.frames[0].columns[2, 1]


def test_a_brace_under_a_wall_that_stops_relieves_its_columns_by_what_it_can_carry():
    inside = {key: value for key, value in OUTSIDE.items() if key != "outside"}
    shapes = "H-30x30x2x2", "H-100x100x6x8", "H-400x400x13x21"
    cases = [on_an_open_bay(), *(on_an_open_bay(inside, shape=shape) for shape in shapes)]
    ratios = [hand.overturning.compression_ratio(column) for hand, column in cases]
    shares = [hand.overturning.open_share(column) for hand, column in cases]
    assert all(more > less for more, less in pairwise(ratios))
    assert ratios[1] == approx(ratios[0], rel=0.03)
    assert [shares[0], shares[1], shares[-1]] == approx([1, 1, 0], abs=0.03)


def test_a_wall_and_an_outside_frame_together_press_no_more_than_the_lifted_column_holds():
    hand, column = on_an_open_bay(OUTSIDE)
    assert hand.overturning.swing(column).pressed == approx(
        hand.compression(column) + column.pull_strength
    )
