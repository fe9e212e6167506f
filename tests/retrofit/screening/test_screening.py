"""The second-level screening against published figures, closed forms and its own symmetries."""

import math
import re
from itertools import combinations, pairwise

import numpy as np
import pytest
from portals import WALL, in_plan, portal
from pytest import approx
from schools import random_school

from retrofem.app import load_model
from retrofem.elements.places import Place
from retrofem.retrofit import Model, ModelError, analyse, screen
from retrofem.screening.grouping import ultimate_points
from retrofem.screening.results import ScreenedMember
from retrofem.screening.screen import Screening
from retrofem.standards import screening_ductility as ductility
from retrofem.standards.building_law import ai_factors
from retrofem.standards.screening import opening_factor
from retrofem.standards.screening_index import is_safe


def storeys_of(model, axis="x"):
    *_, last = screen(model)["storeys"].values()
    return [storey for storey in last if storey["axis"] == axis]


def items_of(storey):
    return {item["item"]: (item["value"], item["q"]) for item in storey["irregularity"]}


def evaluated(numbers):
    text = numbers.replace("×", "*").replace("−", "-").replace("^", "**").replace("√", "sqrt")
    return eval(text, {"sqrt": math.sqrt, "π": math.pi})


def test_the_published_figures():
    factor = ductility.effective_strength_factor
    assert factor(1 / 500, 1 / 250, [1, 1.2]) == approx([0.65, 0.65 * 1.2])
    assert factor([1 / 500, 1 / 250], 1 / 150, 1) == approx([0.51, 0.72])
    assert is_safe(0.66, 0.8, 1.0) and not is_safe(0.66, 0.29, 1.0)
    assert ductility.axial_capacity_shares("shear", 0.003, 100, 1.13) == (0.3, 0.4)
    assert ductility.axial_capacity_shares("shear", 0.003, 100, 1.60) == (0.1, 0.1)
    assert ai_factors(np.ones(2), 1.0)[1] == approx(1.457, abs=5e-4)
    assert opening_factor(2, 1, 6, 3) == approx(0.667, abs=5e-4)


@pytest.mark.parametrize("index", [0.8, 0.9, 1.0, 1.2, 1.27, 1.5, 2.0, 3.2])
def test_f_and_its_drift_are_inverses(index):
    assert ductility.ductility_index(ductility.drift_at_index(index)) == approx(index)


@pytest.mark.parametrize("seed", range(10))
def test_the_grouping_is_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    indices, strengths = (
        rng.choice([0.8, 1.0, 1.4, 1.8, 2.3, 2.7, 3.2], 12),
        rng.uniform(50, 900, 12),
    )
    members = [
        ScreenedMember(Place("column"), "column", "flexural", Q, 2 * Q, F, 0.0)
        for F, Q in zip(indices, strengths, strict=True)
    ]
    for point in ultimate_points(members, 5000.0, 0.8, 3.2):
        earlier = sorted({F for F in indices if 1 <= F < point.F})
        splits = [[*first, point.F, 9] for n in (1, 2) for first in combinations(earlier, n)]
        sums = (
            math.hypot(
                *(a * strengths[(indices >= a) & (indices < b)].sum() for a, b in pairwise(s))
            )
            for s in splits
        )
        assert point.E0_ductility == (approx(0.8 * max(sums) / 5000) if splits else None)


@pytest.mark.parametrize(
    "model", [*map(random_school, range(8)), load_model("classrooms"), load_model("kaneda-s1")]
)
def test_every_printed_formula_gives_its_printed_value(model):
    storeys = Screening(model).storeys
    works = [*(s.working for s in storeys), *(m.working for s in storeys for m in s.members)]
    lines = [(work, line) for work in works for line in work.lines if line.formula]
    for work, line in lines:
        assert evaluated(work.with_numbers(line.formula)) == approx(
            line.value, rel=3e-3, abs=1e-6
        ), line
    assert len(lines) > 10


@pytest.mark.parametrize("seed", range(8))
def test_a_mirrored_frame_has_the_same_is(seed):
    drawn, mirrored = (storeys_of(random_school(seed, mirrored=way)) for way in (False, True))
    assert [own["Is"] for own in mirrored] == approx([own["Is"] for own in drawn])


def test_x_and_y_swapped_swap_the_indices():
    wall = {"walls": [WALL | {"storeys": [1, 2]}]}
    columns = {"sections.C.bars.1.count": 3, "sections.C.bars.3.count": 3}
    one = in_plan((0, 5000, 11000), (0, 6000), 2, {"omit": [{"x": [2], "floors": [2]}]}, X1=wall)
    other = in_plan((0, 6000), (0, 5000, 11000), 2, {"omit": [{"y": [2], "floors": [2]}]}, Y1=wall)
    for axis, swapped in ("xy", "yx"):
        found, expected = (
            storeys_of(one.replace(columns), axis),
            storeys_of(other.replace(columns), swapped),
        )
        assert [own["Is"] for own in found] == approx([own["Is"] for own in expected])


def test_the_columns_carry_the_weight_that_the_analysis_does():
    """With a tank, and a column that stands on a beam."""
    tank = {"weights": [{"at": [1000, 4000], "floors": [2], "weight": 2e5}]}
    model = in_plan(
        (0, 4000, 10000), storeys=2, building=tank, Y1={"columns": [["C", "none", "C"], "C"]}
    )
    lowest = storeys_of(model)[0]
    upward = sum(row["gravity_kN"] for row in analyse(model).reactions.values())
    assert lowest["weight_kN"] == approx(2 * 13 * 50 + 200) == approx(upward)
    assert sum(member["N_kN"] for member in lowest["members"]) == approx(upward)


def test_the_tutorials_building_fails_along_x_with_no_spectrum():
    model = load_model("classrooms").as_built().replace({"assessment": None})
    assert screen(model)["verdict"] == {"as_built": "fails"}
    assert [all(own["passes"] for own in storeys_of(model, axis)) for axis in "xy"] == [False, True]


def test_two_storeys_of_shear_columns_fail():
    """By hand: 4 columns of about 262 kN under 2,200 kN, at F = 1, where two lack a little."""
    rows = [{"count": 5, "size": 22, "at": at, "steel": "round"} for at in (50, 450)]
    hoops = {"size": 9, "spacing": 250, "steel": "round"}
    section = {
        "type": "rc",
        "width": 500,
        "depth": 500,
        "concrete": "old",
        "bars": rows,
        "hoops": hoops,
    }
    sills = [{"storeys": [1, 2], "below": 900}]
    model = portal(
        (1200e3, 1000e3), (4500,) * 3, {"SD": 0.95, "T": 0.95}, heights=[3600] * 2, spandrels=sills
    )
    lower, _ = storeys_of(model.replace({"sections.C": section, "materials.old.fc": 18}))
    stress = 0.053 * 0.7603**0.23 * 36 / (2375 / 900 + 0.12) + 0.85 * (0.001018 * 295) ** 0.5 + 0.22
    assert sum(m["Qsu_kN"] for m in lower["members"]) == approx(4 * 200 * stress, rel=0.01)
    assert 0.95 < lower["Is"] / (4 * 200 * stress / 2200 * 0.95**2) < 1
    assert lower["lacking_kN"] == approx((0.6 / 0.95**2 - lower["ultimate"]["C"]) * 2200, rel=0.07)
    assert lower["passes"] is False and {m["failure_class"] for m in lower["members"]} == {"shear"}


def test_a_failed_column_is_prime_only_if_its_neighbours_cannot_carry_it():
    def storey(weight):
        columns = [["stout", "shear", "stout"]]
        return storeys_of(
            portal(
                [weight],
                (5500, 5500),
                columns=columns,
                spandrels=[{"storeys": [1], "lines": [2], "below": 900}],
            )
        )[0]

    light, heavy = storey(300e3), storey(2000e3)
    assert light["prime_elements"] == [] and light["ultimate"]["F"] > 2
    assert heavy["prime_elements"] == ["F column 2 storey 1"] and heavy["ultimate"]["F"] < 1.27


def test_sd_of_an_l_shaped_plan_with_a_wall_at_one_end():
    omitted = {"omit": [{"x": [2], "y": [2]}]}
    model = in_plan(
        (0, 6000, 12000),
        (0, 5000, 10000),
        building=omitted,
        X1={"walls": [WALL | {"storeys": [1]}]},
    )
    along_x, along_y = (storeys_of(model, axis)[0] for axis in "xy")
    assert items_of(along_x)["projections"] == approx((1 / 3, 0.9))
    column, wall = 480**2, 3.5 * 220 * 4520
    stiff = (3 * column * 6000 + 2 * column * 12000) / (8 * column + wall)
    assert items_of(along_y)["eccentricity"] == approx(
        ((5000 - stiff) / math.hypot(12000, 10000), 0.8)
    )
    assert (along_x["SD"], along_y["SD"]) == approx((0.9, 0.72))
    assert "eccentric" in along_y["remarks"][0] and along_y["E0"] < max(
        p["E0_ductility"] or p["E0_strength"] for p in along_y["points"]
    )


def test_sd_of_a_courtyard_a_neck_and_a_pilotis():
    lines = 0, 5000, 10000, 15000
    courtyard = storeys_of(in_plan(lines, lines, building={"omit": [{"x": [2], "y": [2]}]}))[0]
    assert items_of(courtyard)["atrium"] == approx((1 / 9, 0.975))
    neck = storeys_of(in_plan(lines, lines, building={"omit": [{"x": [2], "y": [1, 3]}]}))[0]
    assert items_of(neck)["narrowing"] == approx((1 / 3, 0.95))
    lower, upper = storeys_of(portal([5e5, 5e5], walls=[WALL | {"storeys": [2]}]))
    assert items_of(lower)["pilotis"][1] == items_of(upper)["pilotis"][1] == 0.9
    assert (
        items_of(lower)["stiffness over weight"][1],
        items_of(upper)["stiffness over weight"][1],
    ) == (0.8, 1)


def test_sd_and_t_by_axis_and_storey():
    model = in_plan(storeys=2, assessment={"SD": {"x": 0.9, "y": [0.8, 0.7]}, "T": {"y": 0.95}})
    found = [(own["SD"], own["T"]) for axis in "xy" for own in storeys_of(model, axis)]
    assert found == [(0.9, 1), (0.9, 1), (0.8, 0.95), (0.7, 0.95)]
    assert Model(**model.to_dict()) == model
    for value, message in (
        ({"x": [1, 1, 1]}, "SD.x: it has 3 entries for 2"),
        ({"z": 1}, "SD.z: unknown"),
    ):
        with pytest.raises(ModelError, match=re.escape(message)):
            model.replace({"assessment.SD": value})


def test_a_member_with_no_formula_leaves_its_storey_not_shown():
    model = portal([3e5, 3e5], columns=["C", ["C", "H"]])
    lower, upper = storeys_of(model)
    assert (lower["passes"], upper["passes"]) == (True, None)
    assert upper["without_formula"] == ["F column 2 storey 2"]
    assert screen(model)["verdict"] == {"as_built": "not shown"}


def test_walls_side_by_side_count_their_shared_column_once():
    (storey,) = storeys_of(
        portal([9e5], (5500, 5500), walls=[WALL | {"bays": [1, 2], "storeys": [1]}])
    )
    left, right = storey["members"]
    bars, web = 10 * 286.5 * 345, 0.006 * 220 * 5020 * 345
    moment = (bars + (bars + 2 * web) / 2 + 9e5 / 2) * 11000
    assert left["Qmu_kN"] + right["Qmu_kN"] == approx(moment / 3300 / 1e3, rel=1e-3)
    assert left["N_kN"] + right["N_kN"] == approx(900)
