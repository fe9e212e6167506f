"""A run's tables close equilibrium at every node, and their strengths are the hand formulas'."""

from collections import defaultdict

import numpy as np
import pytest
from models import cantilever, solved
from plans import block
from pytest import approx
from schools import ADDED_WALL, BRACE, GRID, OLD_WALL, random_school, school

from retrofem.app import open_result, run
from retrofem.retrofit import analyse, screen, strengths

WHERE = {"bays": [1], "storeys": [1]}


def in_plan():
    return block(
        push={"direction": "y", "eccentricity": 0.1, "path": ["1/500"], "steps": 5},
        building={"slab": {"thickness": 120, "concrete": "old", "bars": GRID}},
        frames={"X1": {"walls": [OLD_WALL | WHERE]}, "Y2": {"beam_loads": [20, 10]}},
        retrofits=[BRACE | WHERE | {"frame": "Y1"}, ADDED_WALL | WHERE | {"frame": "X3"}],
    )


MODELS = {
    **{f"school {seed}": lambda seed=seed: random_school(seed) for seed in range(4)},
    "loaded beams": lambda: school((4000, 5000), (3500, 3200), beam_loads=[30, 20]),
    "footings": lambda: school(retrofits=[BRACE], foundation={"stiffness": 1e6, "weight": 1e5}),
    "in plan": in_plan,
}


def weight_of(model):
    if model.building:
        return 2 * 12 * 8.4 * 6 + 30 * 8.4
    frame = model.frames["X"]
    along = sum(frame.beam_loads or [0]) * sum(frame.spans)
    return (sum(frame.weights) + along + (frame.foundation.weight if frame.foundation else 0)) / 1e3


@pytest.mark.parametrize("name", MODELS)
def test_every_node_closes_and_the_reactions_add_up(name):
    model = MODELS[name]()
    result, size = analyse(model), weight_of(model)
    members = [row for row in result.members.values() if row["start"]]
    # In plan, the two frames' nodes at a crossing rise together.
    twin = {
        row[end]: result.members[row["same_as"]][end]
        for row in members
        if row["same_as"]
        for end in ("start", "end")
    }
    for state in ("gravity", "peak"):
        left = defaultdict(lambda: np.zeros(3))
        for node, row in result.loads.items():
            left[node][[0, 2]] += row[f"{state}_x_kN"], row[f"{state}_moment_kNm"]
            left[twin.get(node, node)][1] += row[f"{state}_upward_kN"]
        for row in members:
            for end, sign in (("start", 1), ("end", -1)):
                keys = (f"{state}_{end}_{key}" for key in ("axial_kN", "shear_kN", "moment_kNm"))
                axial, shear, moment = (sign * row[key] for key in keys)
                if row["same_as"]:
                    axial -= sign * result.members[row["same_as"]][f"{state}_{end}_axial_kN"]
                x, up = (-shear, axial) if row["kind"] == "column" else (axial, shear)
                left[row[end]][[0, 2]] += x, moment
                left[twin.get(row[end], row[end])][1] += up
        assert len(result.loads) >= 2
        for node in result.loads:
            assert left[node] == approx(0, abs=1e-5 * size), (state, node)

    supports, axis = result.reactions.values(), "y" if model.building else "x"
    assert sum(row["gravity_kN"] for row in supports) == approx(size)
    assert sum(row["peak_upward_kN"] for row in supports) == approx(size)
    assert sum(row[f"peak_{axis}_kN"] for row in supports) == approx(-result.peak_base_shear_kN)
    assert sum(row["gravity_upward_kN"] for row in result.loads.values()) < 0


def test_a_cantilever_by_hand():
    stages = [{"type": "load", "load": "axial"}, *cantilever().to_dict()["stages"]]
    result = analyse(cantilever(stages=stages, analysis={"p_delta": False}))
    shear, row, base = result.peak_base_shear_kN, result.members["column"], result.reactions["base"]
    assert (row["gravity_start_axial_kN"], base["gravity_kN"]) == approx((-600, 600))
    assert (row["peak_start_moment_kNm"], row["peak_end_moment_kNm"]) == approx(
        (-3 * shear, 0), abs=1e-6
    )
    assert (base["peak_x_kN"], base["peak_moment_x_kNm"]) == approx((-shear, 3 * shear))


def test_the_reactions_of_a_rigid_base_balance_the_overturning_moment():
    result = analyse(school(retrofits=[BRACE]).replace({"analysis.p_delta": False}))
    places = {"X line 1 floor 0": 0, "X line 2 floor 0": 4.2, "X bay 1 floor 0": 2.1}
    assert result.reactions.keys() == places.keys()
    moment = sum(
        r["peak_moment_x_kNm"] + r["peak_upward_kN"] * places[p]
        for p, r in result.reactions.items()
    )
    assert moment == approx(3.5 * result.peak_base_shear_kN + 630 * 2.1)


def test_a_member_row_has_its_strengths_and_its_first_damage():
    result = analyse(school(drift="1/50", steps=50))
    beam, column = result.members["X beam 1 floor 1"], result.members["X column 1 storey 1"]
    pull = 0.9 * 387.1 * 320 * 540 / 1e6
    assert (beam["Mu_positive_kNm"], beam["Mu_negative_kNm"]) == approx((3 * pull, 4 * pull))
    on_the_concrete = 315e3 + 2 * 387.1 * 320  # with the side bars' pull
    plastic = 4 * 387.1 * 320 * 390 + on_the_concrete * (250 - on_the_concrete / (1.7 * 18 * 500))
    assert column["Mu_positive_kNm"] == approx(plastic / 1e6, rel=0.01)
    assert column["first_yield"] == "bar yields" and 1 / 400 < column["yield_drift"] < 1 / 80
    with pytest.raises(KeyError, match="did you mean 'X column 1 storey 1'"):
        result.members["X colunm 1 storey 1"]


def test_a_joint_row_counts_the_anchors_that_the_brace_needs():
    """A D16 anchor in this concrete has Qa = 0.7·fy·as = 44.5 kN."""
    slender = {"sections.B": {"type": "steel", "shape": "H-100x100x6x8", "steel": "bar"}}
    model = school(retrofits=[BRACE]).replace(slender | {"retrofits.1.brace_section": "B"})
    top, side = (
        analyse(model).joints[f"X bay 1 storey 1 {edge} joint"] for edge in ("top", "left")
    )
    assert (top["length_mm"], top["anchors"]) == approx((3700, 18))
    assert top["anchors_needed"] == np.ceil(top["to_govern_kN"] / 44.49)
    assert side["to_govern_kN"] == approx(top["to_govern_kN"] * 3200 / 3700)
    assert top["utilisation"] == approx(top["max_shear_kN"] / top["strength_kN"])
    assert top["peak_friction_kN"] + top["peak_anchors_kN"] == approx(top["peak_shear_kN"])
    heavy = analyse(model.replace({"sections.B.shape": "H-300x300x10x15"})).joints[
        "X bay 1 storey 1 top joint"
    ]
    assert (heavy["anchors_needed"], heavy["remark"]) == (None, "their cones fill the member first")


def test_tables_open_in_excel_and_from_python_with_names_as_typed(tmp_path):
    tables = school(retrofits=[BRACE], steps=4).to_dict()
    tables["frames"] = {"=南, 1": tables["frames"]["X"]}
    tables["retrofits"][0]["frame"] = "=南, 1"
    result = run(type(school())(**tables), tmp_path)
    saved = open_result(tmp_path)
    for name in ("members", "joints", "reactions", "loads"):
        assert (tmp_path / f"{name}.csv").read_bytes().startswith(b"\xef\xbb\xbf")
        assert (
            (tmp_path / f"{name}.csv").read_text("utf-8").splitlines()[1].startswith("\"'=南, 1 ")
        )
        assert list(getattr(saved, name)) == list(getattr(result, name))
    assert saved.members["=南, 1 beam 1 floor 1"] == approx(
        result.members["=南, 1 beam 1 floor 1"], abs=1e-6
    )


@pytest.mark.parametrize("name", ["iso-2-2", "kaneda-pushoff", "kaneda-s2", "pavia"])
def test_the_reactions_of_the_specimens_sum_to_their_base_shear(name):
    result = solved(name)
    assert abs(sum(row["peak_x_kN"] for row in result.reactions.values())) == approx(
        result.peak_base_shear_kN
    )


@pytest.mark.parametrize("has_wings", [False, True])
def test_a_wall_section_has_its_strengths_in_its_row(has_wings):
    web = OLD_WALL | {"length": 1600}
    parts = [web, web | {"length": 400, "thickness": 400}, web] if has_wings else [web]
    at = (1660, 1940) if has_wings else (60, 1540)
    bars = [{"count": 2, "size": "D22", "at": x, "steel": "bar"} for x in at]
    model = school(spans=(6000,), drift="1/2000", steps=1).replace(
        {
            "sections.W": {"type": "wall", "parts": parts, "bars": bars},
            "frames.X.columns": [["W", "C"]],
            "analysis.spacing": 900,
        }
    )
    row = analyse(model).members["X column 1 storey 1"]
    screened = screen(model)["storeys"]["as_built"][0]["members"][0]
    assert row["Qsu_kN"] == approx(screened["Qsu_kN"])
    assert row["Mu_positive_kNm"] == row["Mu_negative_kNm"] == approx(strengths(model)[0]["Mu"])
