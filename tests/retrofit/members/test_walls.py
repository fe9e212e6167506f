"""Walls, wing walls and layers."""

import numpy as np
import pytest
from models import cantilever, events, push, pushed, solved, stiffness
from pytest import approx

from retrofem.app.cli.papers import ISO_PEAKS, example
from retrofem.retrofit import ModelError, analyse

WALL = {"bays": [1], "storeys": [1], "thickness": 180, "concrete": "new"}
BARS = {"size": "D10", "spacing": 200, "layers": 2, "steel": "SD295"}


def monolithic(**changes):
    return example("added-wall").replace(
        {"retrofits": [], "frames.X.walls": [WALL | {"bars": BARS}]} | changes
    )


def test_an_uncracked_wall_bends_and_shears_like_a_beam():
    model = cantilever(
        materials={"concrete": {"type": "concrete", "fc": 24, "Ec": 20_000}},
        sections={
            "bar": {
                "type": "wall",
                "parts": [{"length": 1000, "thickness": 150, "concrete": "concrete"}],
            }
        },
        stages=[push([0.001], 1)],
        analysis={"spacing": 80},
    )
    flexibility = 3000**3 / (3 * 20_000 * 150 * 1000**3 / 12) + 3000 / (10_000 * 150_000 * 5 / 6)
    assert stiffness(analyse(model)) == approx(1 / flexibility, rel=0.01)


@pytest.mark.parametrize("name", ISO_PEAKS)
def test_isos_specimens_crush_at_the_toe(name):
    result = solved(f"iso-{name}")
    assert result.peak_base_shear_kN == approx(ISO_PEAKS[name], rel=0.15)
    assert events(result, "wall crushes")[0]["place"].endswith("bottom right")
    if name == "2-1":  # its path stops at 1/67, where the others go on
        path = example("iso-2-2").to_dict()["stages"][1]["path"]
        result = analyse(example("iso-2-1").replace({"stages.2.path": path}))
    assert abs(result.curve["base_shear_kN"][-1]) < 0.95 * result.peak_base_shear_kN


def test_the_layer_helps_and_a_heavier_grid_hardly_more():
    bare, light, heavy = (solved(f"iso-{name}").peak_base_shear_kN for name in ISO_PEAKS)
    assert light > 1.15 * bare
    assert heavy / light == approx(ISO_PEAKS["2-3"] / ISO_PEAKS["2-2"], abs=0.05)


@pytest.mark.parametrize(("name", "spacing"), [("iso-2-1", 33.5), ("added-wall", 150)])
def test_halving_the_mesh_hardly_moves_the_peak(name, spacing):
    fine = analyse(example(name).replace({"analysis.spacing": spacing}))
    assert fine.peak_base_shear_kN == approx(solved(name).peak_base_shear_kN, rel=0.05)


def test_a_strong_joint_approaches_a_monolithic_wall_and_none_leaves_a_strut():
    one_mesh = {"analysis.spacing": 200}  # by default, old and added walls are graded differently
    strong = one_mesh | {
        "joints.edge.anchors.spacing": 30,
        "joints.edge.anchors.rows": 6,
        "retrofits.1.installed": "before_gravity",
    }
    plain = {"joints.edge.anchors": None, "joints.edge.chipping": None}
    tied, loose = (analyse(example("added-wall").replace(changes)) for changes in (strong, plain))
    cast_with_it = analyse(monolithic(**one_mesh))
    assert tied.peak_base_shear_kN == approx(cast_with_it.peak_base_shear_kN, rel=0.03)
    for model in (example("added-wall").replace(strong), monolithic()):
        by_default = analyse(model.replace({"analysis.spacing": None}))
        assert by_default.peak_base_shear_kN == approx(cast_with_it.peak_base_shear_kN, rel=0.05)
    assert loose.status == "completed"
    bare = analyse(example("added-wall").as_built()).peak_base_shear_kN
    assert 1.5 * bare < loose.peak_base_shear_kN < solved("added-wall").peak_base_shear_kN


def test_a_wall_cycles_and_its_cracks_follow_the_strut():
    result = analyse(example("added-wall").replace({"stages.2.path": ["1/400", "-1/400", "1/200"]}))
    directions = result.last["crack_direction"]
    assert result.status == "completed"
    assert np.median((directions[:, 0] * directions[:, 1])[directions.any(axis=1)]) < -0.3


@pytest.mark.parametrize(
    "opening",
    [{"width": 2000, "height": 1400}, {"width": 2000, "height": 2100, "sill": 0, "left": 500}],
)
def test_an_opening_weakens_a_wall(opening):
    result = analyse(example("added-wall").replace({"retrofits.1.opening": opening}))
    assert result.status == "completed"
    assert result.peak_base_shear_kN < 0.95 * solved("added-wall").peak_base_shear_kN


def test_an_opening_that_does_not_fit_is_refused():
    with pytest.raises(ModelError, match="does not fit"):
        analyse(pushed("added-wall", **{"retrofits.1.opening": {"width": 6000, "height": 900}}))


def test_a_layer_strengthens_an_old_wall_in_a_frame():
    layer = WALL | {
        "type": "layer",
        "frame": "X",
        "thickness": 80,
        "bars": BARS,
        "anchors": {"count": 30, "size": "D16", "steel": "SD345"},
    }
    thin = {"frames.X.walls.1.thickness": 80, "stages.2.path": ["1/200"], "stages.2.steps": 50}
    before, after = (
        analyse(monolithic(**thin).replace({"retrofits": added})) for added in ([], [layer])
    )
    assert after.peak_base_shear_kN > 1.15 * before.peak_base_shear_kN


def test_wing_walls_can_be_the_columns_of_a_frame():
    iso = example("iso-2-2").to_dict()
    layer = {key: value for key, value in iso["retrofits"][0].items() if key != "member"}
    model = example("added-wall").replace(
        {
            f"materials.{name}": material
            for name, material in iso["materials"].items()
            if name != "old"
        }
        | {
            "sections.column": iso["sections"]["winged"],
            "stages.2.path": ["1/400"],
            "stages.2.steps": 10,
        }
        | {"retrofits": [layer | {"frame": "X", "lines": [1, 2], "storeys": [1]}]}
    )
    result = analyse(model)
    assert result.curve["shear_1_kN"] == approx(result.curve["base_shear_kN"], abs=0.01)
    assert result.peak_base_shear_kN > analyse(model.as_built()).peak_base_shear_kN


def slender_wall(surface="deformed", rows=False, **tables):
    """A 1000 × 150 wall with 800 mm² of D16 bars at 50 mm from each edge."""
    plate = {"thickness": 150, "concrete": "concrete"}
    plate |= {"horizontal": {"ratio": 0.01, "steel": "steel"}}
    spread = {"size": "D16", "spacing": 50, "layers": 2, "steel": "steel"}
    end = plate | {"length": 100} | ({} if rows else {"vertical": spread})
    bars = [{"count": 4, "size": "D16", "at": at, "steel": "steel"} for at in (50, 950) if rows]
    base = {
        "materials": {
            "concrete": {"type": "concrete", "fc": 25, "ft": 0},
            "steel": {"type": "steel", "fy": 400, "surface": surface},
        },
        "sections": {
            "bar": {"type": "wall", "parts": [end, plate | {"length": 800}, end], "bars": bars}
        },
        "stages": [push([3], 6)],
    }
    return cantilever(**base | tables)


@pytest.mark.parametrize("rows", [False, True])
@pytest.mark.parametrize("spacing", [150, 75])
def test_plain_bars_turn_a_walls_foot_by_sezens_slip(rows, spacing):
    """A deformed bar slips by εs·fy·db/(8·ub), and the foot rocks on its toe."""
    deformed, plain = (
        1 / stiffness(analyse(slender_wall(surface, rows, analysis={"spacing": spacing})))
        for surface in ("deformed", "plain")
    )
    arm, lever = 3000 - 1000 / 8, 925  # to the middle of the slip; to the middle of the toe
    strain = arm / lever / (4 * 198.6 * 205_000)
    at_hook = 1 - 4 * (0.3 * 5) * 30 / 400  # the share of fy that 30 diameters of bond leave
    slip = strain * (30 * 16 * (1 + at_hook) / 2 - 400 * 16 / (8 * 5))
    assert plain - deformed == approx(arm * slip / lever, rel=0.1)


def test_bars_do_not_slip_where_a_wall_runs_on():
    whole, fixed = slender_wall(), slender_wall(analysis={"bar_slip": False})
    halves = slender_wall(
        nodes={"base": [0, 0], "middle": [0, 1500], "top": [0, 3000]},
        members={
            "lower": {"nodes": ["base", "middle"], "section": "bar"},
            "upper": {"nodes": ["middle", "top"], "section": "bar"},
        },
    )
    assert stiffness(analyse(halves)) == approx(stiffness(analyse(whole)), rel=0.05)
    assert stiffness(analyse(fixed)) > 1.2 * stiffness(analyse(whole))


def test_only_cyclic_walls_dissipate_before_their_bars_yield():
    def damping(cyclic):
        model = slender_wall(
            stages=[push([6, -6, 6, -6, 6], 90)], analysis={"cyclic_walls": cyclic}
        )
        curve = analyse(model).curve
        x, y = curve["displacement_mm"][-41:], curve["base_shear_kN"][-41:]
        return (y[1:] + y[:-1]) / 2 @ np.diff(x) / (np.pi * 6 * np.ptp(y))

    assert abs(damping(False)) < 0.005
    assert damping(True) > 0.03
