"""Which beam-column joints the analysis has, and what they are made of."""

from dataclasses import replace

import numpy as np
import pytest
from portals import in_plan
from pytest import approx
from schools import ADDED_WALL, BRACE, INFILL, OLD_WALL, school

from retrofem.building.resolve import building_of
from retrofem.elements.beam_column_joints import BeamColumnJoints
from retrofem.parts.beam_column_joint import BeamColumnJoint, OnJoint
from retrofem.retrofit import Model, ModelError
from retrofem.simulation.stages.run import Run

FIRST_BAY = {"bays": [1], "storeys": [1]}
ITS_CORNERS = {(1, 1), (2, 1)}
SILL = {"bays": [1], "storeys": [2], "below": 900}
DOOR = {"width": 900, "height": 2000, "left": 0, "sill": 0}
WING = ADDED_WALL | {"type": "wing_wall", "lines": [1], "storeys": [1], "right": 600}
CASING = {
    "type": "jacket",
    "lines": [1],
    "storeys": [1],
    "concrete": "new",
    "thickness": 100,
    "bars": {"count": 8, "size": "D19", "steel": "bar"},
    "hoops": {"size": "D13", "spacing": 75, "steel": "bar"},
}


def frame(retrofits=(), **given):
    model = school((4200, 4200), (3500, 3500), **given)
    in_the_frame = [retrofit | {"frame": "X"} for retrofit in retrofits]
    return model.replace({"analysis.spacing": 900, "retrofits": in_the_frame})


def joints_of(model):
    return {joint.name: joint for joint in BeamColumnJoint.among(building_of(model).parts)}


def laws_of(model):
    """By line and floor: the constants of each joint that is in the mesh."""
    return {
        (place.line, place.level): constants
        for batch in Run(model).meshed.batches.values()
        if isinstance(batch, BeamColumnJoints)
        for law, owners, _ in batch.groups
        for place, constants in zip(
            (batch.places[owner] for owner in owners),
            law.table.view(np.recarray)[law.rows],
            strict=True,
        )
    }


@pytest.mark.parametrize(
    ("given", "rigid", "reason"),
    [
        ({}, set(), ""),
        ({"infills": [INFILL]}, set(), ""),
        ({"spandrels": [SILL | OLD_WALL]}, set(), ""),
        ({"spandrels": [SILL]}, ITS_CORNERS, "no thickness"),
        (
            {"spandrels": [SILL], "retrofits": [{"type": "slit", "lines": [1], "storeys": [2]}]},
            {(2, 1)},
            "no thickness",
        ),
        ({"walls": [OLD_WALL | FIRST_BAY]}, ITS_CORNERS, "a wall ties"),
        (
            {"walls": [OLD_WALL | {"bays": [1], "storeys": [2], "opening": DOOR}]},
            {(2, 1), (1, 2), (2, 2)},
            "a wall ties",
        ),
        ({"retrofits": [WING]}, {(1, 1)}, "a wall ties"),
        ({"retrofits": [BRACE | FIRST_BAY]}, ITS_CORNERS, "a steel frame"),
        ({"beams": [["H", "G"], ["G", "G"]]}, ITS_CORNERS, "a steel member"),
    ],
)
def test_every_joint_is_in_the_mesh_or_says_why_not(given, rigid, reason):
    model = frame(**given)
    ways = {joint.at: next(joint.ways_to_fail()) for joint in joints_of(model).values()}
    assert len(ways) == 6
    assert {at for at, way in ways.items() if "pushover" not in way.seen_by} == rigid
    assert set(laws_of(model)) == set(ways) - rigid
    assert all(reason in ways[at].reason for at in rigid)


def test_a_joint_that_is_switched_off_is_listed():
    joints = joints_of(frame().replace({"analysis.beam_column_joints": False})).values()
    assert all("is off" in way.reason for joint in joints for way in joint.ways_to_fail())


def test_a_jacket_stops_at_the_beam():
    bare, jacketed = frame(), frame(retrofits=[CASING])
    assert laws_of(jacketed)[1, 1] == laws_of(bare)[1, 1]
    panel = joints_of(jacketed)["X line 1 floor 1"].panel
    assert (panel.column.depth, panel.width) == (500, (500 + 350) / 2)


def test_an_interior_joint_without_hoops_is_weaker_than_aijs_and_lasts_longer_than_an_exterior():
    laws = laws_of(frame())
    interior, exterior = laws[2, 1], laws[1, 1]
    assert (interior.tension, interior.hoops) == approx((3.52, 0.0), abs=0.01)
    assert interior.crushing == approx(6.05, abs=0.01)
    assert (interior.limit_strain, exterior.limit_strain) == (0.015, 0.01)


def test_joint_hoops_count_in_full_with_their_legs_along_each_axis():
    hoops = {"size": "D10", "legs": 2, "legs_across": 4, "spacing": 150, "steel": "bar"}
    joints = joints_of(in_plan().replace({"sections.C.joint_hoops": hoops}))
    one_leg = 71.33 * 345 / (480 * 150)
    assert joints["Y1 line 1 floor 1"].panel.hoop_stress == approx(2 * one_leg)
    assert joints["X1 line 1 floor 1"].panel.hoop_stress == approx(4 * one_leg)
    with pytest.raises(ModelError, match=r"sections\.C\.joint_hoops\.steel"):
        in_plan().replace({"sections.C.joint_hoops": hoops | {"steel": "none such"}})


def test_a_joint_of_sloping_members_is_named_as_rigid():
    given = frame().to_dict()
    model = Model(
        materials=given["materials"],
        sections=given["sections"],
        nodes={"foot": [0, 0], "knee": [0, 3000], "ridge": [4000, 4000]},
        supports={"foot": "fixed", "ridge": "pinned"},
        members={
            "post": {"nodes": ["foot", "knee"], "section": "C"},
            "rafter": {"nodes": ["knee", "ridge"], "section": "G"},
        },
        stages=[{"type": "gravity"}],
    )
    assumptions = Run(model).meshed.context.notes.assumptions
    assert any("joints at knee are rigid" in remark for remark in assumptions)


def test_a_retrofit_on_a_joint_alters_its_panel():
    class Sheet(OnJoint):
        place = property(lambda self: self.frame.node_place(*self.at).holding("sheet"))
        placed = mesh = capacity = ways_to_fail = amounts = shapes = None

        def altered(self, panel):
            return panel._replace(hoop_stress=panel.hoop_stress + 1.2)

    bare = joints_of(frame())["X line 1 floor 1"]
    sheet = Sheet(bare.frame, bare.at, "retrofits[1]", bare.table)
    wrapped = replace(bare, frame=replace(bare.frame, _fittings={sheet.place.whole: (sheet,)}))
    assert wrapped.panel.hoop_stress == approx(bare.panel.hoop_stress + 1.2)
