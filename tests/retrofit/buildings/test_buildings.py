"""Whole frames: equilibrium, symmetry, installation, patterns, floors and foundations."""

import numpy as np
import pytest
from models import ELASTIC, LINEAR, events, solved, xy
from pytest import approx

from retrofem.app.cli.papers import example
from retrofem.retrofit import Model, ModelError, analyse
from retrofem.simulation.stages.run import Run

WEIGHTS = [1100e3, 1100e3, 900e3]
GRID = {"size": "D10", "spacing": 200, "steel": "SD295"}


def building(mirrored=False, drift="1/300", **changes):
    """Three storeys with a bit of everything, and no symmetry."""

    def order(items):
        return items[::-1] if mirrored else items

    def bay(number):
        return [4 - number if mirrored else number]

    tables = example("added-wall").to_dict()
    braced = example("anchored-bay").to_dict()
    for key in ("materials", "sections", "joints"):
        tables[key] |= braced[key]
    tables["frames"]["X"] = {
        "spans": order([4500, 6000, 3600]),
        "heights": [3600, 3300, 3300],
        "columns": ["column", "column", order(["column", "column", "column", "none"])],
        "beams": ["beam", "beam", order(["beam", "beam", "none"])],
        "weights": WEIGHTS,
        "beam_loads": [10, 10, "5 kN/m"],
        "spandrels": [{"storeys": [3], "below": 900}],
    }
    tables["retrofits"] = [
        braced["retrofits"][0] | {"bays": bay(1), "storeys": [1, 2]},
        tables["retrofits"][0] | {"bays": bay(2)},
    ]
    tables["stages"][1] |= {"path": [f"-{drift}" if mirrored else drift], "steps": 40}
    return Model(**tables).replace(changes)


def test_every_step_balances():
    run = Run(building())
    upward = run.meshed.structure.pointing("y")
    for step, _ in run.rows():
        if step.stage == "pushover":
            assert step.reactions[upward].sum() == approx(
                sum(WEIGHTS) + 20 * 14_100 + 5 * 10_500, rel=1e-5
            )
    curve = run.recorder.curve()
    assert curve["shear_1_kN"] == approx(curve["base_shear_kN"], abs=0.01)
    assert curve["frame_shear_2_kN"] + curve["retrofit_shear_2_kN"] == approx(curve["shear_2_kN"])
    assert curve["retrofit_shear_1_kN"][-1] > 0 == curve["retrofit_shear_3_kN"][-1]


def test_exported_member_forces_sum_to_the_storey_shear():
    result = analyse(
        example("anchored-bay").replace(
            {"stages.2.path": ["1/200"], "stages.2.steps": 20, "analysis.p_delta": False}
        )
    )
    last, corners = result.last, result.last["points"].reshape(-1, 4, 3)
    along = corners[:, 1, :2] - corners[:, 0, :2]
    ends = (corners[:, [0, 1], 1] + corners[:, [3, 2], 1]) / 2
    cut = (ends[:, 0] < 1600) & (ends[:, 1] > 1600) & (last["part"] < 3)
    # Cut between the same two joint points in the columns and the steel frame.
    x, y = (along / np.linalg.norm(along, axis=1, keepdims=True))[cut].T
    carried = last["axial_force"][cut] @ x - last["shear_force"][cut] @ y
    assert carried == approx(xy(result)[1][-1], rel=1e-5)


def test_a_mirrored_building_gives_the_mirrored_curve():
    right, left = (xy(analyse(building(mirrored))) for mirrored in (False, True))
    assert -left[0] == approx(right[0], abs=1e-6)
    # While a wall cracks, round-off decides which of two like cracks comes a step earlier.
    assert -left[1] == approx(right[1], abs=1e-3 * right[1].max())


def test_retrofits_are_born_stress_free_unless_installed_first():
    layer = {
        "type": "layer",
        "frame": "X",
        "bays": [3],
        "storeys": [1],
        "thickness": 60,
        "concrete": "mortar",
    }
    model = building(
        **{
            "frames.X.walls": [
                {"bays": [3], "storeys": [1], "thickness": 120, "concrete": "old", "bars": GRID}
            ]
        },
        retrofits=[*building().to_dict()["retrofits"], layer],
        loads={"nothing": {}},
        stages=[{"type": "gravity"}, {"type": "load", "load": "nothing", "steps": 1}],
    )
    run = Run(model)
    *_, (loaded, _), (born, _) = run.rows()
    assert np.array_equal(born.trial.displacement, loaded.trial.displacement)
    assert len(run.meshed.structure.added_later) == 4
    assert not any(
        born.trial.responses[batch].force.any() for batch in run.meshed.structure.added_later
    )
    early = analyse(model.replace({"retrofits.1.installed": "before_gravity"})).last
    assert np.abs(early["axial_force"][early["part"] == 1]).max() > 1e3


def elastic(pattern="Ai", **frame):
    grid = {
        "spans": [6000],
        "heights": [4000] * 3,
        "columns": "bar",
        "beams": "bar",
        "weights": [3e5, 3e5, 2e5],
    }
    stages = [
        {"type": "gravity"},
        {"type": "pushover", "pattern": pattern, "path": [100], "steps": 20},
    ]
    return Model(sections=ELASTIC, frames={"A": grid | frame}, stages=stages, analysis=LINEAR)


def shear_profile(result):
    return [
        result.curve[f"shear_{n}_kN"][-1] / result.curve["base_shear_kN"][-1] for n in (1, 2, 3)
    ]


def test_load_patterns():
    above = np.array([1, 5 / 8, 2 / 8])
    assert shear_profile(analyse(elastic("Ai"))) == approx(
        above * (1 + (above**-0.5 - above) * 0.48 / 1.72)
    )
    assert shear_profile(analyse(elastic("uniform"))) == approx(above)
    assert shear_profile(analyse(elastic("triangular"))) == approx([1, 12 / 15, 6 / 15])


def test_the_modal_pattern_is_in_proportion_to_the_sway_that_it_causes():
    result = analyse(elastic("mode"))
    forces = -np.diff([*shear_profile(result), 0])
    inertia = np.cumsum([result.curve[f"drift_{n}"][-1] for n in (1, 2, 3)]) * [3, 3, 2]
    assert forces == approx(inertia / inertia.sum(), rel=1e-3)


def test_rigid_floors_share_the_load_by_stiffness_and_frames_are_drawn_apart():
    one = elastic()
    twin = one.to_dict()["frames"]["A"] | {"weights": [0, 0, 0], "z": "7 m"}
    both = analyse(one.replace({"frames.B": twin}))
    assert both.peak_base_shear_kN == approx(2 * analyse(one).peak_base_shear_kN, rel=1e-4)
    assert set(both.last["points"][:, 2]) == {0, 7000}


def test_a_frame_rocks_at_its_overturning_load():
    result = analyse(
        elastic("uniform", foundation={"stiffness": 1e6, "weight": 1e5}).replace(
            {"stages.2.path": [1000]}
        )
    )
    lever = (3 * 4000 + 3 * 8000 + 2 * 12_000) / 8
    assert 1e3 * result.peak_base_shear_kN == approx(9e5 * 3000 / lever)
    assert events(result, "footing lifts")[0]["place"] == "A footing 1"
    assert not events(result, "joint opens")


def test_a_spandrel_makes_a_short_column_fail_in_shear():
    bare = (
        example("anchored-bay")
        .as_built()
        .replace({"stages.2.path": ["1/75"], "stages.2.steps": 60})
    )
    short = bare.replace({"frames.X.spandrels": [{"storeys": [1], "below": 1200, "above": 600}]})
    assert events(analyse(short), "shear failure") and not events(analyse(bare), "shear failure")


def test_vecchio_and_emaras_frame():
    assert solved("vecchio-emara").peak_base_shear_kN == approx(333, rel=0.1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"retrofits.2.bays": [1]}, r"retrofits\[2\]: bay 1 of storey 1 is already filled"),
        ({"retrofits.2.bays": [3], "retrofits.2.storeys": [3]}, "lacks a column"),
        ({"analysis.spacing": 5}, "1,000,000 unknowns"),
        ({"frames.X.weights": None, "frames.X.beam_loads": None}, "give weights"),
    ],
)
def test_impossible_buildings_are_refused(changes, message):
    with pytest.raises(ModelError, match=message):
        analyse(building(**changes))
