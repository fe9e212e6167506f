"""Filled bays, wing walls and their joints in the screening."""

import math

import pytest
from portals import WALL, catalogue
from pytest import approx

from retrofem.building.calculation import HandCalculation
from retrofem.building.resolve import building_of
from retrofem.elements.remarks import Obstacle, Qualification
from retrofem.retrofit import Model, screen, strengths
from retrofem.screening.screen import Screening

ANCHORS = {"size": "D19", "steel": "bar", "spacing": 150, "embedment": 240}
JOINT = {"width": 200, "thickness": 150, "grout": "old", "friction": {}}
BRACE = {"type": "brace", "frame_section": "H", "brace_section": "H", "gussets": "welded"}
PLATE = {key: WALL[key] for key in ("thickness", "concrete", "bars")}
ADDED_WALL = PLATE | {"type": "wall"}
WINGS = PLATE | {"type": "wing_wall", "bays": None, "lines": [1], "right": 1000}
LAYER = PLATE | {"type": "layer", "thickness": 100, "joint": None}
LAYER |= {"anchors": {"count": 10, "size": "D13", "steel": "bar"}}
OLD_WALL = {"walls": [WALL | {"storeys": [1]}]}


def bay(retrofit=BRACE, storeys=1, frame=None, **joint):
    """One bay of 5 m, with the same retrofit in each storey of 3.3 m."""
    grid = {"spans": [5000], "heights": [3300] * storeys, "columns": "C", "beams": "G"}
    where = {"frame": "F", "bays": [1], "storeys": list(range(1, storeys + 1)), "joint": "J"}
    return Model(
        **catalogue(),
        joints={"J": JOINT | joint},
        frames={"F": grid | {"weights": [600e3] * storeys} | (frame or {})},
        retrofits=[{k: v for k, v in (where | retrofit).items() if v is not None}]
        if retrofit
        else [],
    )


def capacity(model):
    """Of the last part that counts as a member in the first storey."""
    building = building_of(model)
    capacities = HandCalculation(building, "design").capacities(building.frames[0])
    return [one for one in capacities if one.rating and one.place.level == 1][-1]


def is_qualified(model):
    return any(isinstance(warning, Qualification) for warning in capacity(model).warnings)


def test_more_anchors_never_lower_a_bay_and_chipping_alone_is_qualified():
    pitches = 1500, 600, 300, 200, 150, 100
    layouts = None, *(ANCHORS | {"spacing": pitch} for pitch in pitches)
    models = [bay(chipping={"ratio": 0.3}, anchors=anchors) for anchors in layouts]
    ratings = [capacity(model).rating for model in models]
    strengths, indices = [r.strength for r in ratings], [r.F for r in ratings]
    assert strengths == sorted(strengths)
    assert indices == sorted(indices)
    assert (indices[0], indices[-1]) == (1.0, 2.0)
    assert [is_qualified(model) for model in models] == [index == 1 for index in indices]


def first_storey(model):
    return Screening(model).storeys[0]


def counted(model):
    return sum(member.strength_kN for member in first_storey(model).members)


def test_a_brace_that_only_bears_on_stout_columns_is_qualified():
    model = bay(BRACE | {"gussets": "pinned"}, frame={"columns": "stout"})
    model = model.replace({"sections.H.shape": "H-100x100x6x8"})
    assert capacity(model).governs == "the braces"
    assert capacity(model).rating.F == 1 and is_qualified(model)


@pytest.mark.parametrize(("outside", "pitches"), [(None, (800, 500, 400)), ({}, (260, 220, 190))])
def test_a_bay_that_bends_has_the_f_of_its_joints_margin(outside, pitches):
    brace = BRACE | {"outside": outside, "restrained": True}
    frame = {"weights": [20e3] * 2, "columns": "slender"}
    bays = [capacity(bay(brace, 2, frame, anchors=ANCHORS | {"spacing": p})) for p in pitches]
    slip = next(force for mode, force in bays[1].modes.items() if "slip" in mode)
    assert bays[1].governs == "overall bending" and 1 < slip / bays[1].strength < 1.1
    assert [one.rating.F for one in bays] == [1, 1.5, 2]


@pytest.mark.parametrize("outside", [None, {}])
def test_an_extremely_brittle_column_counts_where_a_braced_bay_bends(outside):
    brace = BRACE | {"outside": outside, "restrained": True, "joint": "rigid"}
    frame = {"spans": [2500, 5000], "weights": [100e3] * 8}
    spandrel = {"storeys": [1], "bays": [2], "below": 1400, "above": 800}
    free, short = (bay(brace, 8, frame | {"spandrels": held}) for held in ([], [spandrel]))
    assert capacity(free).governs == capacity(short).governs == "overall bending"
    assert (capacity(free).rating.F, capacity(short).rating.F) == (2, 1)


def test_fewer_anchors_earn_a_bending_wall_no_ductility():
    layouts = (ANCHORS | {"spacing": pitch} for pitch in (900, 500, 300, 200, 120))
    indices = [capacity(bay(ADDED_WALL, 6, anchors=anchors)).rating.F for anchors in layouts]
    assert indices == sorted(indices) and indices[-1] > 1


def test_loose_wing_walls_add_nothing_and_anchors_add_their_shear():
    bare = bay(None)
    assert first_storey(bay(WINGS)).Is == approx(first_storey(bare).Is, rel=0.02)
    assert counted(bay(WINGS)) == approx(counted(bare), rel=0.02)
    # Two D13 on each beam and five in the column's 2,975 mm, each with 0.7 × 345 × 126.7 N.
    few = ANCHORS | {"size": "D13", "spacing": 500}
    gain = counted(bay(WINGS, anchors=few)) - counted(bay(WINGS))
    assert gain == approx(5 * 30.6 * 1000 / 2975, rel=0.01)


@pytest.mark.parametrize(
    "part", [WINGS, ADDED_WALL | {"opening": {"width": 2600, "height": 2400, "sill": 0}}]
)
def test_more_and_deeper_anchors_never_weaken_a_wing_or_a_pier(part):
    layouts = [(40, 600), (40, 300), (100, 300), (240, 300), (240, 150)]
    models = [bay(part, anchors=ANCHORS | {"embedment": e, "spacing": s}) for e, s in layouts]
    forces = [counted(model) for model in (bay(part), *models, bay(part | {"joint": "rigid"}))]
    assert forces == sorted(forces)
    assert forces[0] < forces[1] < forces[3] < forces[-1]


@pytest.mark.parametrize(
    ("holes", "is_a_wall"),
    [
        ([(2000, 0, 2975)], False),
        ([(2000, 0, 2750)], False),
        ([(2000, 0, 1400), (2450, 1500, 1475)], False),
        ([(500, 0, 1400), (3500, 1500, 1475)], True),
        ([(2000, 0, 2000)], True),
    ],
)
def test_a_wall_that_is_cut_from_beam_to_beam_is_no_shear_wall(holes, is_a_wall):
    openings = [{"width": 400, "left": x, "sill": y, "height": tall} for x, y, tall in holes]
    model = bay(None, frame={"walls": [OLD_WALL["walls"][0] | {"opening": openings}]})
    assert any(member.kind == "wall" for member in first_storey(model).members) == is_a_wall


def test_two_layers_add_twice_and_a_third_cannot_be_built():
    one = bay(LAYER, frame=OLD_WALL)
    two, three = (one.replace({"retrofits": one.to_dict()["retrofits"] * n}) for n in (2, 3))
    shears = [strengths(model)[2]["wall shear"] for model in (bay(None, frame=OLD_WALL), one, two)]
    assert [shear - shears[0] for shear in shears] == approx([0, 306, 612], rel=0.01)
    assert not obstacles(two) and obstacles(three)[0].startswith("retrofits[3]")


@pytest.mark.parametrize("part", [BRACE, BRACE | {"outside": {}}, ADDED_WALL])
def test_a_filled_bay_beside_a_wall_section_shows_no_pass(part):
    section = {"type": "wall", "parts": [PLATE | {"length": 1500}]}
    changes = {"sections.W": section, "frames.F.columns": [["W", "C"]]}
    model = bay(part, anchors=ANCHORS).replace(changes)
    assert screen(model)["verdict"]["retrofitted"] == "not shown"


STUDS = {"size": 16, "steel": "bar", "spacing": 150}
SPRING = {"strength": 2, "yield_slip": 1}


@pytest.mark.parametrize(
    "model",
    [
        bay(anchors=ANCHORS | {"embedment": 60}, studs=STUDS, friction=None),
        bay(chipping={"ratio": 0.3}, studs=STUDS),
        bay(spring=SPRING),
        bay(BRACE | {"outside": {"offset": 300}}, anchors=ANCHORS),
        bay(ADDED_WALL, 6, anchors=ANCHORS | {"spacing": 300}),
        bay(WINGS, anchors=ANCHORS | {"embedment": 60}),
        bay(LAYER, frame=OLD_WALL),
    ],
)
def test_a_joints_figures_follow_from_their_printed_formulas(model):
    for work in (member.working for member in first_storey(model).members):
        for line in work.lines:
            assert line.formula or not line.symbol.startswith(("pQ", "qs", "Ta", "Ql"))
            if line.formula:
                text = work.with_numbers(line.formula)
                for sign, python in {"×": "*", "−": "-", "^": "**", "√": "sqrt"}.items():
                    text = text.replace(sign, python)
                value = eval(text, {"sqrt": math.sqrt, "π": math.pi})
                assert value == approx(line.value, rel=3e-3, abs=1e-6), line


def obstacles(model):
    return [doubt for doubt in Screening(model).qualifications if isinstance(doubt, Obstacle)]


RODS = {"count": 4, "size": 21, "steel": "bar", "force": 100e3}
SPRINGS = {"stiffness": 1e6}


@pytest.mark.parametrize(
    ("part", "changes", "key"),
    [
        (BRACE, {"sections.H.shape": "H-1100x300x16x28"}, "retrofits[1].frame_section"),
        (BRACE, {"joints.J.anchors.embedment": 900}, "joints.J.anchors.embedment"),
        (BRACE, {"joints.J.anchors.spacing": 25}, "joints.J.anchors.spacing"),
        (BRACE, {"joints.J.studs": STUDS | {"rows": 10}}, "joints.J.studs.rows"),
        (BRACE | {"rods": RODS}, {"retrofits.1.rods.force": 200e3}, "retrofits[1].rods.force"),
        (
            BRACE | {"rods": RODS | {"count": 30}},
            {"retrofits.1.rods.size": 75},
            "retrofits[1].rods.count",
        ),
        (BRACE, {"frames.F.foundation": SPRINGS | {"bearing": 1800}}, "foundation.bearing"),
        (BRACE, {"frames.F.foundation": SPRINGS | {"pull_out": 300}}, "foundation.pull_out"),
        (ADDED_WALL, {"retrofits.1.thickness": 900}, "retrofits[1].thickness"),
        (WINGS, {"retrofits.1.bars.ratio": 0.1}, "retrofits[1].bars"),
        (
            LAYER,
            {"retrofits.1.anchors.size": 51, "retrofits.1.anchors.count": 120},
            "retrofits[1].anchors.count",
        ),
    ],
)
def test_what_cannot_be_built_is_an_obstacle_that_names_its_key(part, changes, key):
    model = bay(part, frame=OLD_WALL if part is LAYER else None, anchors=ANCHORS)
    assert not obstacles(model)
    assert any(key in obstacle for obstacle in obstacles(model.replace(changes)))


def test_beams_that_yield_before_their_columns_are_told_of():
    def told(**frame):
        return [text for text in screen(bay(None, frame=frame))["warnings"] if "may reach" in text]

    assert "beams give way" in told(columns="stout")[0]
    assert not told(columns="slender")


def test_a_warning_of_overstated_strength_names_its_state():
    told = [
        text
        for text in screen(bay(ADDED_WALL, frame={"columns": "stout"}))["warnings"]
        if "may reach" in text
    ]
    assert told[0].startswith("As built: ") and "in storey 1 along X (its beams" in told[0]
    assert not any("beams give way" in text for text in told[1:])
