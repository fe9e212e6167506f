"""Short columns: between spandrels, between windows, and freed by a retrofit."""

import math

import pytest
from models import ELASTIC, INERTIA, LINEAR, E, events, stiffness
from pytest import approx
from schools import ADDED_WALL, BRACE, OLD_WALL, school

from retrofem.retrofit import Model, ModelError, analyse, strengths
from retrofem.simulation.stages.run import Run

HELD = {"storeys": [1], "below": 1100, "above": 700}
WINDOWS = {"bays": [1, 2], "storeys": [1], "opening": {"width": 3700, "height": 1400, "sill": 1100}}
THICK = OLD_WALL | {"thickness": 250}


def two_bays(**frame):
    return school([4200] * 2, drift="1/80", steps=60, **frame)


def failed_columns(result):
    return {
        e["place"].partition(",")[0]
        for e in events(result, "shear failure")
        if "column" in e["place"]
    }


def elastic(**spandrel):
    frame = {"spans": [6000], "heights": [3000], "columns": "bar", "beams": "bar", "weights": [1e5]}
    return Model(
        sections=ELASTIC,
        frames={"X": frame | {"spandrels": [{"storeys": [1], **spandrel}]}},
        stages=[{"type": "pushover", "path": [1], "steps": 1}],
        analysis=LINEAR,
    )


def test_a_stiff_spandrel_clamps_both_ends_of_what_is_free():
    free = 3000 - 150 - 900 - 450
    assert stiffness(analyse(elastic(below=900, above=450))) == approx(
        24 * E * INERTIA / free**3, rel=0.04
    )


def test_a_spandrel_holds_only_the_columns_that_it_names():
    found = strengths(two_bays(spandrels=[HELD | {"lines": [1]}]))
    assert [column["M/Q"] for column in found] == [700, 1600, 1600]
    assert failed_columns(analyse(two_bays(spandrels=[HELD | {"lines": [2]}]))) == {
        "X column 2 storey 1"
    }


@pytest.mark.parametrize(
    "frame",
    [{"spandrels": [HELD]}, {"spandrels": [HELD | THICK]}, {"walls": [THICK | WINDOWS]}],
    ids=["stiff", "computed", "window"],
)
def test_short_columns_fail_in_shear_and_the_hand_formulas_agree(frame):
    result, inner = analyse(two_bays(**frame)), strengths(two_bays(**frame), "mean")[1]
    assert "X column 2 storey 1" in failed_columns(result)
    assert (inner["M/Q"], inner.governs) == (700, "shear")
    assert result.summary["members"][1]["max_shear_kN"] == approx(inner.kN, rel=0.35)
    assert not failed_columns(analyse(two_bays()))


@pytest.mark.parametrize(("has_joints", "within"), [(False, 0.01), (True, 0.02)])
def test_a_window_from_column_to_column_is_a_spandrel_and_a_hanging_wall(has_joints, within):
    """Their meshes differ in the corners, which hold the beam-column joints."""
    analysis = {"analysis.spacing": 250, "analysis.beam_column_joints": has_joints}
    window, spandrels = (
        analyse(two_bays(**f).replace(analysis))
        for f in ({"walls": [THICK | WINDOWS]}, {"spandrels": [HELD | THICK]})
    )
    assert window.peak_base_shear_kN == approx(spandrels.peak_base_shear_kN, rel=within)


def test_a_computed_spandrel_stiffens_its_beam_as_one_deep_section():
    """A hanging wall as wide as its beam, under a line load, against beam theory."""
    wall = {"storeys": [1], "bays": [1], "above": 600, "thickness": 350, "concrete": "old"}
    model = school([12_000], spandrels=[wall], weights=[0], beam_loads=[0.1]).replace(
        {
            "stages": [{"type": "gravity", "steps": 1}],
            "sections.C": {"type": "elastic", "E": 2000, "width": 500, "depth": 50},
            "analysis.p_delta": False,
            "analysis.spacing": 150,
            "sections.G": {"type": "elastic", "E": 20_000, "width": 350, "depth": 600},
            "materials.old.Ec": 20_000,
        }
    )
    last = analyse(model).last
    x, y, _ = last["points"].T
    sag = last["displacement"][(y > 3400) & (x < 100), 1].mean() - last["displacement"][:, 1].min()
    assert sag == approx(5 * 0.1 * 12_000**4 / (384 * 20_000 * 350 * 1200**3 / 12), rel=0.06)


@pytest.mark.parametrize("retrofit", [BRACE, ADDED_WALL])
@pytest.mark.parametrize(
    ("old", "word"),
    [
        ({"spandrels": [HELD | {"bays": [1]}]}, "spandrels"),
        ({"walls": [OLD_WALL | {"bays": [1], "storeys": [1]}]}, "old wall"),
    ],
)
def test_a_retrofit_removes_what_stands_in_its_bay_and_as_built_keeps_it(retrofit, old, word):
    def run(model):
        return analyse(model.replace({"stages.2.steps": 4, "stages.2.path": ["1/1000"]}))

    model = school(retrofits=[retrofit], **old)
    after = run(model)
    assert after.peak_base_shear_kN == approx(run(school(retrofits=[retrofit])).peak_base_shear_kN)
    assert f"removes the {word} of X bay 1 storey 1" in " ".join(after.summary["warnings"])
    assert run(model.as_built()).peak_base_shear_kN == approx(run(school(**old)).peak_base_shear_kN)


def test_spandrels_are_drawn_within_their_bays():
    fields = Run(two_bays(spandrels=[HELD])).fields(None)
    x = fields["points"].reshape(-1, 4, 3)[fields["part"] == 4, :, 0]
    assert (x.min(), x.max()) == (250, 8150)


@pytest.mark.parametrize(
    ("spandrel", "message"),
    [
        (HELD | {"thickness": 120}, "give concrete too"),
        (HELD | {"below": 2600}, "leave nothing"),
        (HELD | {"bays": [3]}, "has 2 bays"),
    ],
)
def test_impossible_spandrels_are_refused(spandrel, message):
    with pytest.raises(ModelError, match=message):
        analyse(two_bays(spandrels=[spandrel]))


def test_the_hand_formulas_have_old_walls_openings_and_storey_totals():
    def found(opening=None):
        wall = OLD_WALL | {"bays": [1], "storeys": [1], "opening": opening}
        return {s.subject: s for s in strengths(two_bays(walls=[wall]), storeys=True)}

    solid, pierced = found(), found({"width": 1260, "height": 1000})
    axial = 1e3 * (solid["X column 1 storey 1"]["N"] + solid["X column 2 storey 1"]["N"])
    area = 2 * 500**2 + 120 * 3700
    width = area / 4700
    stress = (
        0.053 * (100 * 3871 / area) ** 0.23 * 36 / 1.12
        + 0.85 * math.sqrt(63.62 / 250 / width * 320)
        + 0.1 * axial / area
    )
    bay = solid["X bay 1 storey 1"]
    assert bay["wall shear"] == approx(stress * width * 4.2, rel=1e-3)
    assert pierced["X bay 1 storey 1"]["wall shear"] == approx(0.7 * bay["wall shear"], rel=0.01)
    assert solid["storey 1"].kN == approx(bay.kN + solid["X column 3 storey 1"].kN)
