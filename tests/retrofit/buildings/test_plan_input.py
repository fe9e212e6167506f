"""What a building's tables mean, and what is refused."""

import numpy as np
import pytest
from models import events, xy
from plans import block
from pytest import approx
from schools import BRACE, GRID, OLD_WALL, school

from retrofem.retrofit import ModelError, analyse, strengths
from retrofem.simulation.mesher.build import MeshedModel

SLAB = {"thickness": 120, "concrete": "old", "bars": GRID}
SILLS = {"storeys": [1], "below": 1100, "above": 600}
COLUMNS = {"frame": "X", "lines": [1, 2], "storeys": [1]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"building.x.X2": [4200, 5000]}, "building.x.X2: a line has one coordinate.*skewed"),
        ({"frames.Y1.spans": [4000, 4400]}, "frames.Y1.spans: the building's grid gives it"),
        ({"building.x.X2": 4.2}, "X1 and X2 are 4.2 mm apart"),
        ({"frames.Y9.beams": "G"}, "frames.Y9: no line is named 'Y9'"),
        ({"building.floor_loads": [12, 12]}, '12 MPa is outside.*"12 kN/m2"'),
        ({"building.beams.y": "G9"}, "building.beams.y: no section is named 'G9'"),
        ({"frames.Y1.columns": [["C", "C"], "C"]}, r"frames.Y1: columns\[1\] has 2 entries, not 3"),
        (
            {"frames.Y1.columns": "oblong", "frames.X3.columns": "C"},
            "column X3-Y1 of storey 1 would have two sections, 'C' here and 'oblong' in frames.Y1",
        ),
        (
            {"building.x.X4": 12000, "building.omit": [{"x": [2], "floors": [2]}]},
            "floor 2 is in two pieces",
        ),
        ({"building.omit": [{"y": [2]}]}, r"omit\[1\].y: there are 1 bays that way, not 2"),
        (
            {"building.weights": [{"at": [9000, 0], "floors": [1], "weight": 1e4}]},
            "floor 1 does not reach 9000, 0 mm",
        ),
        ({"nodes": {"a": [0, 0]}}, "nodes: they lie in one plane"),
    ],
)
def test_a_bad_plan_is_refused_with_the_cause(changes, message):
    with pytest.raises(ModelError, match=message):
        block().replace(changes)


def test_plane_frames_have_no_second_direction_and_still_need_their_grid():
    with pytest.raises(ModelError, match=r"stages\[2\].direction: plane frames move along x only"):
        school().replace({"stages.2.direction": "y"})
    with pytest.raises(ModelError, match=r"frames.X.heights: is required"):
        school().replace({"frames.X.heights": None})


@pytest.mark.parametrize(
    "setback",
    [
        {"building.omit": [{"x": [2], "floors": [2]}]},
        {"frames.X3.columns": ["C", "none"]},
    ],
)
def test_a_setback_takes_its_members_and_its_load_with_it(setback):
    result = analyse(block().replace(setback))
    weight = sum(row["gravity_kN"] for row in result.reactions.values())
    assert weight == approx(12 * 6 * (8.4 + 4.2))
    assert "Y1 beam 2 floor 1" in result.members and "Y1 beam 2 floor 2" not in result.members
    assert result.summary["storeys"][1]["centre_of_mass_mm"] == approx([2100, 3000])


def test_beams_carry_a_floor_past_a_missing_column_and_round_a_courtyard():
    lines = 0, 4000, 8000, 12000
    hall = {"Y2": {"columns": [["C", "none", "C", "C"]]}}
    for tables, area in (
        ({"frames": hall}, 144),
        ({"building": {"omit": [{"x": [2], "y": [2]}]}}, 128),
    ):
        result = analyse(block(lines, lines, 1, {"path": ["1/1000"], "steps": 2}, **tables))
        assert sum(row["gravity_kN"] for row in result.reactions.values()) == approx(12 * area)


def test_a_wing_wall_column_works_in_the_frame_that_names_it():
    parts = [OLD_WALL | {"length": 600}, OLD_WALL | {"length": 500, "thickness": 500}]
    wing = {"type": "wall", "parts": [*parts, parts[0]]}
    model = block(storeys=1, push={"direction": "y", "path": ["1/1000"], "steps": 2})
    plain, winged = (
        analyse(model),
        analyse(model.replace({"sections.W": wing, "frames.X2.columns": "W"})),
    )
    assert winged.peak_base_shear_kN > 1.2 * plain.peak_base_shear_kN
    assert any("no strength across its own frame" in text for text in winged.summary["warnings"])


def test_a_slab_adds_its_bars_to_the_hogging_strength():
    """2 m of 9 mm bars at 250 mm pull 163 kN, on an arm of about 480 mm."""
    strong = {"sections.C.bars.1.size": "D38", "sections.C.bars.3.size": "D38"}
    settings = {"shear_failure": False, "beam_column_joints": False, "p_delta": False}
    bare = school(drift="1/60").replace(strong | {"analysis": settings})
    without, under = (analyse(model) for model in (bare, bare.replace({"frames.X.slab": SLAB})))
    gain = (r.members["X beam 1 floor 1"]["max_end_moment_kNm"] for r in (under, without))
    assert next(gain) - next(gain) == approx(2000 / 250 * 63.6 * 320 * 480 / 1e6, rel=0.2)
    assert xy(under)[1][3] > xy(without)[1][3]


def test_a_slab_keeps_a_bare_beam_from_yielding_as_a_collector():
    brace = BRACE | {"bays": [1], "joint": "rigid"}
    bare = school([4200] * 6, retrofits=[brace], drift="1/300", steps=20)
    pulls = [
        max(
            row["max_tension_kN"] or 0
            for name, row in analyse(model).members.items()
            if "beam 2" in name
        )
        for model in (bare, bare.replace({"frames.X.slab": SLAB}))
    ]
    assert pulls[0] > 600 and pulls[1] < 0.4 * pulls[0]


@pytest.mark.parametrize("plate", [{}, OLD_WALL])
def test_a_slit_gives_a_short_column_its_ductility_back(plate):
    stages = {
        "stages": [
            {"type": "gravity"},
            {"type": "modes"},
            {"type": "pushover", "path": ["1/80"], "steps": 50},
        ]
    }
    model = school(spandrels=[SILLS | plate]).replace(
        stages | {"retrofits": [{"type": "slit", **COLUMNS}]}
    )
    short, freed, bare = (analyse(m) for m in (model.as_built(), model, school().replace(stages)))
    assert events(short, "shear failure") and not events(freed, "shear failure")
    assert freed.peak_base_shear_kN == approx(bare.peak_base_shear_kN, rel=0.12 if plate else 1e-6)
    assert freed.summary["modes"]["as_built"] == short.summary["modes"]["as_built"]
    assert (
        freed.summary["modes"]["retrofitted"][0]["period_s"]
        > 1.3 * short.summary["modes"]["as_built"][0]["period_s"]
    )


@pytest.mark.parametrize(
    ("wrap", "stress"),
    [
        ({"steel": "bar", "thickness": 6}, 0.012 * 320),
        ({"fibre": {"E": 230e3, "strength": 3400, "layers": 3}, "thickness": 0.167}, 0.326 + 3.226),
    ],
)
def test_a_jacket_adds_shear_strength_as_hoops_would(wrap, stress):
    model = school(drift="1/100", spandrels=[SILLS]).replace(
        {"retrofits": [{"type": "jacket", **COLUMNS, **wrap}]}
    )
    before, after = (strengths(one)[0]["Qsu"] for one in (model.as_built(), model))
    assert after - before == approx(
        0.85 * (stress**0.5 - 0.326**0.5) * 0.8 * 500**2 / 1e3, rel=0.01
    )
    assert events(analyse(model.as_built()), "shear failure")
    assert not events(analyse(model), "shear failure")


def test_a_jacket_is_on_its_column_in_both_frames():
    jacket = {
        "type": "jacket",
        "frame": "X2",
        "lines": [1],
        "storeys": [1],
        "steel": "bar",
        "thickness": 6,
    }
    shear = {one.subject: one["Qsu"] for one in strengths(block(retrofits=[jacket]))}
    for wrapped, bare in (("Y1 column 2", "Y2 column 2"), ("X2 column 1", "X2 column 2")):
        assert shear[f"{wrapped} storey 1"] > 1.5 * shear[f"{bare} storey 1"]
    with pytest.raises(ModelError, match=r"retrofits\[2\].*already wrapped by retrofits\[1\]"):
        MeshedModel(block(retrofits=[jacket, jacket | {"frame": "Y1", "lines": [2]}]))


def test_an_aftershock_finds_the_building_damaged_and_at_rest():
    time = np.arange(1, 151) * 0.01
    record = {"dt": 0.01, "acceleration": (np.sin(14 * time) * np.sin(np.pi * time / 1.5)).tolist()}
    weak, strong = (
        {"type": "earthquake", "record": record, "peak_acceleration": a} for a in (500, 6000)
    )
    modes = {"type": "modes"}
    result = analyse(
        school().replace({"stages": [{"type": "gravity"}, modes, weak, strong, modes, weak]})
    )
    summary, (first, _, last) = result.summary, result.summary["earthquakes"]
    assert (
        summary["modes"]["stage_5"][0]["period_s"]
        > 1.2 * summary["modes"]["as_built"][0]["period_s"]
    )
    assert last["energy_kJ"]["input"] > 2 * first["energy_kJ"]["input"]
    assert all(one["energy_error"] < 0.02 for one in summary["earthquakes"])
    assert (summary["earthquake"], result.curve["time_s"][-1]) == (first, approx(4.5))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"building.floor_loads": None}, "floor 1 weighs only 0 kN/m2"),
        ({"building.weights": [{"at": [900, 900], "floors": [1], "weight": 60}]}, "only 60 N"),
        ({"building.weights": [{"at": [1.5, 3], "floors": [1], "weight": 6e4}]}, "Is that in m"),
        ({"frames": {"Y1": {"spandrels": [{"storeys": [1], "below": 1}]}}}, "only 1 mm high"),
        ({"frames": {"Y1": {"beam_loads": [10, 10]}}}, "no weight twice"),
        ({"sections.C.hoops.spacing": 25}, "Is that in cm"),
        ({"assessment": {"Z": 0.9, "spectrum": {"code": "japan", "soil": 1}}}, "only in Iso"),
    ],
)
def test_a_likely_slip_is_warned_of(changes, words):
    model = block(stages=[{"type": "gravity", "steps": 1}])
    assert not analyse(model).summary["warnings"]
    assert words in " ".join(analyse(model.replace(changes)).summary["warnings"])
