"""Unusual but plausible models that could give a wrong answer without a word."""

import numpy as np
import pytest
from models import ELASTIC, LINEAR, cantilever, pushed
from pytest import approx

from retrofem.app.cli.papers import example
from retrofem.retrofit import Model, ModelError, analyse, strengths
from retrofem.simulation.stages.run import Run

GRAVITY, PUSH = {"type": "gravity"}, {"type": "pushover", "path": ["1/400"], "steps": 4}
RECORD = {"dt": 0.01, "acceleration": (1000 * np.sin(np.arange(1, 100) / 6)).tolist()}
QUAKE = {"type": "earthquake", "record": RECORD}


def bare(**changes):
    return example("anchored-bay").as_built().replace({"stages": [GRAVITY, PUSH]} | changes)


def test_a_loaded_beam_fails_in_shear_at_its_ends():
    changes = {"frames.X.spans": [3500], "frames.X.beam_loads": ["550 kN/m"], "stages": [GRAVITY]}
    result = analyse(bare(**changes))
    assert result.status == "collapsed"
    assert "beam 1 floor 1" in result.summary["reason"]


def test_the_default_control_leaves_out_nodes_that_are_not_on_the_frame():
    plain = cantilever(stages=[{"type": "pushover", "load": "push", "path": ["1/300"], "steps": 1}])
    cluttered = plain.replace(
        {"nodes.stray": [500, 3000], "nodes.block": [0, 4000], "supports.block": "fixed"}
    )
    assert analyse(cluttered).peak_base_shear_kN == approx(analyse(plain).peak_base_shear_kN)


def test_the_hand_strength_takes_the_weaker_of_the_top_and_bottom_joints():
    edges = {"top": "rigid", "bottom": "friction", "left": "rigid", "right": "rigid"}
    *_, weak_foot = strengths(example("joint-types").replace({"retrofits.1.joint": edges}))
    *_, all_round = strengths(example("joint-types").replace({"retrofits.1.joint": "friction"}))
    assert weak_foot.kN == approx(all_round.kN)


def test_a_floors_acceleration_does_not_depend_on_which_frame_has_the_mass():
    heavy = bare().to_dict()["frames"]["X"]
    light, peaks = heavy | {"weights": [0]}, []
    for first, second in ((heavy, light), (light, heavy)):
        summary = analyse(bare(frames={"A": first, "B": second}, stages=[QUAKE])).summary
        peaks += summary["earthquake"]["peak_floor_acceleration_gal"]
    assert peaks[0] == approx(peaks[1], rel=0.03)
    assert peaks[0] > 150


def test_rocking_is_not_taken_for_a_crushed_column():
    frame = {
        "spans": [6000] * 3,
        "heights": [3000] * 8,
        "columns": "bar",
        "beams": "bar",
        "weights": [1e4] * 8,
    }
    stages = [GRAVITY, PUSH | {"path": ["1/25"], "steps": 20}]
    frames = {"X": frame | {"foundation": {"stiffness": 1e6}}}
    assert (
        analyse(Model(sections=ELASTIC, frames=frames, stages=stages, analysis=LINEAR)).status
        == "completed"
    )


@pytest.mark.parametrize("rigid_zones", [True, False])
def test_a_joint_is_as_long_as_the_opening(rigid_zones):
    (joints,) = (
        b
        for b in Run(
            pushed("kaneda-s1", **{"analysis.rigid_zones": rigid_zones})
        ).meshed.batches.values()
        if hasattr(b, "areas")
    )
    assert joints.areas.sum() == approx(175 * 2 * (2750 + 1700))


@pytest.mark.parametrize("points", [4, 5, 6])
def test_hand_strengths_find_the_axial_force_whatever_the_sections(points):
    assert strengths(bare(**{"analysis.points": points}))[0]["N"] == approx(750)


def test_a_panel_must_lie_beside_its_host():
    square = {"points": [[150, 500], [650, 500], [650, 1000], [150, 1000]], "quads": [[0, 1, 2, 3]]}
    model = cantilever(
        materials={"concrete": {"type": "concrete", "fc": 24}},
        panels={"wing": square | {"thickness": 100, "concrete": "concrete"}},
        interfaces={
            "seam": {
                "host": "column",
                "guest": "wing",
                "joint": "rigid",
                "edge": square["points"][::3],
            }
        },
    )
    assert analyse(model).peak_base_shear_kN > analyse(cantilever()).peak_base_shear_kN
    with pytest.raises(ModelError, match="is 650 mm from the axis of 'column'"):
        analyse(model.replace({"interfaces.seam.edge": square["points"][1:3]}))


LONG_BRACE = {"nodes": ["X line 1 floor 0", "X line 2 floor 2"], "section": "H250", "type": "brace"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"supports": {"X line 1 floor 0": "pinned"}}, "stands on its foundation"),
        ({"stages": [PUSH, GRAVITY]}, "gravity must come first"),
        ({"stages": [QUAKE | {"unit": "gal"}]}, "are for files"),
        (
            {
                "frames.X.heights": [3500] * 2,
                "frames.X.weights": [1e6] * 2,
                "members.long": LONG_BRACE,
            },
            "more than one storey",
        ),
    ],
)
def test_what_would_be_ignored_or_misreported_is_refused(changes, message):
    with pytest.raises(ModelError, match=message):
        analyse(bare(**changes))


def test_a_model_with_no_old_member_is_refused():
    with pytest.raises(ModelError, match="no old member"):
        analyse(cantilever(stages=[GRAVITY]).replace({"members.column.added": True}))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"stages": [QUAKE | {"peak_acceleration": 400}]}, "only 40 gal"),
        ({"sections.beam.bars.2.at": 60}, "lie to one side"),
        ({"sections.beam.hoops": None}, "no hoops"),
        ({"frames.X.weights": [45_000]}, "very light"),
    ],
)
def test_likely_slips_are_warned_of(changes, warning):
    assert warning in " ".join(Run(bare(**changes)).summary().warnings)


def test_a_path_through_a_misspelt_name_is_refused():
    with pytest.raises(ModelError, match="no section is named 'baem'; did you mean 'beam'"):
        bare(**{"sections.baem.width": 400})
