"""What a user reads off members and panels adds up to the loads, wherever the building is cut."""

from functools import cache

import numpy as np
import pytest
from models import stiffness, xy
from pytest import approx
from schools import ADDED_WALL, OLD_WALL, cut, random_school, school

from retrofem.retrofit import analyse

WALL = OLD_WALL | {"bays": [1], "storeys": [1]}
WINDOW = {"width": 3600, "height": 1300, "sill": 1000}


@cache
def solved_school(seed):
    return analyse(random_school(seed))


@pytest.mark.parametrize("seed", range(16))
def test_random_cuts_through_random_buildings_balance(seed):
    model, result = random_school(seed), solved_school(seed)
    frame, rng = model.frames["X"], np.random.default_rng(seed)
    assert result.status == "completed"
    for storey, foot in ((1, 0), (2, frame.heights[0])):
        # A cut passes between the beams, and between the chords of any steel frame.
        chord = 275 * any(r.type == "brace" and storey in r.storeys for r in model.retrofits) or 40
        low, high = (
            foot + 400 * (storey > 1) + chord,
            foot + frame.heights[storey - 1] - 400 - chord,
        )
        above = (3 - storey) / 2
        loads = above * xy(result)[1][-1], above * sum(frame.weights)
        for height in rng.uniform(low, high, 40):
            assert cut(result.last, height) == approx(loads, rel=0.01), height


@pytest.mark.parametrize("seed", range(4))
def test_a_mirrored_building_pushed_the_other_way_gives_the_same_curve(seed):
    right, left = xy(solved_school(seed))[1], xy(analyse(random_school(seed, mirrored=True)))[1]
    assert -left == approx(right, abs=0.02 * right.max())  # round-off picks a wall's first cracks
    assert -left[-15:] == approx(right[-15:], abs=0.005 * right.max())
    tough = {"materials.old.ft": 5, "materials.new.ft": 5}
    uncracked = (
        random_school(seed, mirrored).replace({"stages.2.path": [mm], "stages.2.steps": 1} | tough)
        for mirrored, mm in ((False, 0.1), (True, -0.1))
    )
    own, image = (stiffness(analyse(model)) for model in uncracked)
    assert image == approx(own, rel=1e-5)


@pytest.mark.parametrize("spacing", [140, 333, 900])
@pytest.mark.parametrize("rigid_zones", [True, False])
@pytest.mark.parametrize(
    "infill",
    [{"walls": [WALL]}, {"walls": [WALL | {"opening": WINDOW}]}, {"retrofits": [ADDED_WALL]}],
)
def test_cuts_balance_on_any_mesh_right_up_to_the_faces(infill, rigid_zones, spacing):
    model = school(drift="1/1000", steps=2, **infill)
    result = analyse(model.replace({"analysis": {"spacing": spacing, "rigid_zones": rigid_zones}}))
    for height in (1, *np.linspace(20, 3170, 23), 3199):
        assert cut(result.last, height) == approx((xy(result)[1][-1], 630e3), rel=1e-3), height


@pytest.mark.parametrize("opening", [None, WINDOW])
def test_a_slightly_taller_storey_is_about_as_strong(opening):
    walls = [WALL | {"opening": opening}]
    first, taller = (analyse(school(heights=[h], walls=walls)) for h in (3420, 3430))
    assert taller.peak_base_shear_kN == approx(first.peak_base_shear_kN, rel=0.03)
