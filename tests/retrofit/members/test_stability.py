"""Hinges within a span, equilibria that cannot stand, and parts that only look joined."""

import math

import pytest
from models import ELASTIC, INERTIA, LINEAR, E, cantilever, push, stiffness
from pytest import approx

from retrofem.retrofit import Model, ModelError, analyse

STEEL = {
    "materials": {"steel": {"type": "steel", "fy": 235, "hardening": 0}},
    "sections": ELASTIC | {"H": {"type": "steel", "shape": "H-300x150x6x9", "steel": "steel"}},
}
PLASTIC_MOMENT = 235 * (150 * 9 * 291 + 6 * 282**2 / 4)
EULER = math.pi**2 * E * INERTIA / (4 * 6000**2)


@pytest.mark.parametrize("points", [4, 5, 8])
def test_a_sagging_hinge_forms_wherever_virtual_work_puts_it(points):
    span, height, load = 7000, 3500, 22.0
    corners = {"a": [0, 0], "b": [span, 0], "c": [0, height], "d": [span, height]}
    members = {"ac": "bar", "bd": "bar", "cd": "H"}
    model = Model(
        **STEEL,
        nodes=corners,
        supports={"a": "pinned", "b": "pinned"},
        members={ends: {"nodes": list(ends), "section": name} for ends, name in members.items()},
        loads={"dead": {"cd": {"wy": -load}}, "push": {"c": {"x": 1}}},
        stages=[{"type": "load", "load": "dead"}, push([400], 40, "c")],
        analysis=LINEAR | {"points": points},
    )
    between_hinges = math.sqrt(4 * PLASTIC_MOMENT / load)
    sway = (
        2 * PLASTIC_MOMENT * span / between_hinges - load * span * (span - between_hinges) / 2
    ) / height
    assert 1e3 * analyse(model).peak_base_shear_kN == approx(sway, rel=0.03)


@pytest.mark.parametrize("points", [4, 6])
@pytest.mark.parametrize(("share", "status"), [(0.97, "completed"), (1.03, "collapsed")])
def test_a_simple_beam_carries_its_collapse_load_and_no_more(points, share, status):
    model = cantilever(
        **STEEL,
        nodes={"base": [0, 0], "top": [5000, 0]},
        supports={"base": "pinned", "top": "roller"},
        members={"beam": {"nodes": ["base", "top"], "section": "H"}},
        loads={"dead": {"beam": {"wy": -share * 8 * PLASTIC_MOMENT / 5000**2}}},
        stages=[{"type": "load", "load": "dead"}],
        analysis=LINEAR | {"points": points},
    )
    assert analyse(model).status == status


@pytest.mark.parametrize("then", [[], [push([30], 3)]])
@pytest.mark.parametrize(("share", "status"), [(0.9, "completed"), (1.1, "collapsed")])
def test_a_straight_column_stands_only_under_eulers_load(share, status, then):
    stages = [{"type": "gravity", "steps": 1}, *then]
    result = analyse(cantilever(6000, weights={"top": share * EULER}, stages=stages))
    assert result.status == status
    assert ("it buckles" in result.summary["reason"]) == (status == "collapsed")


def test_a_column_that_is_pressed_down_stops_at_eulers_load():
    shortening = EULER * 6000 / (E * 300**2)
    result = analyse(
        cantilever(6000, stages=[push([-2 * shortening], 40, load="axial", direction="y")])
    )
    assert result.status == "collapsed"
    assert -result.last["axial_force"].min() == approx(EULER, rel=0.06)


def propped_halfway(*through):
    """A cantilever with a stiff strut to its middle."""
    return cantilever(
        sections=ELASTIC | {"stiff": ELASTIC["bar"] | {"E": 1e8}},
        nodes={"base": [0, 0], "top": [0, 3000], "middle": [0, 1500], "wall": [2000, 1500]},
        supports={"base": "fixed", "wall": "fixed"},
        members={
            "column": {"nodes": ["base", *through, "top"], "section": "bar"},
            "prop": {"nodes": ["middle", "wall"], "section": "stiff"},
        },
        analysis=LINEAR,
    )


def test_a_member_is_joined_at_the_nodes_that_it_lists_and_a_loose_end_is_named():
    joined, loose = analyse(propped_halfway("middle")), analyse(propped_halfway())
    assert stiffness(joined) == approx(3 * E * INERTIA / 1500**3, rel=0.01)
    assert not joined.summary["warnings"]
    assert "the end of 'prop' lies in the member 'column'" in loose.summary["warnings"][0]
    with pytest.raises(ModelError, match="not in a straight line"):
        analyse(propped_halfway("wall"))


def test_a_panel_that_only_touches_a_member_is_named():
    square = {"points": [[150, 0], [650, 0], [650, 500], [150, 500]], "quads": [[0, 1, 2, 3]]}
    foot = {
        "host": "base",
        "guest": "wing",
        "joint": "rigid",
        "concrete": "c",
        "edge": square["points"][:2],
    }
    model = cantilever(
        materials={"c": {"type": "concrete", "fc": 24}},
        panels={"wing": square | {"thickness": 100, "concrete": "c"}},
        interfaces={"foot": foot},
    )
    assert "it touches 'column', and no interface" in " ".join(analyse(model).summary["warnings"])
