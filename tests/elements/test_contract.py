"""Every element keeps the laws' contract, and rigid motion gives it no force."""

from dataclasses import replace

import numpy as np
import pytest
from catalogue import LAWS
from pytest import approx

from retrofem.elements import Interface
from retrofem.elements.bars import Bar, Bars, links
from retrofem.elements.batch import Batch
from retrofem.elements.beam_column_joints import BeamColumnJoint, BeamColumnJoints
from retrofem.elements.members.sections import FibreSection, rc_section
from retrofem.elements.members.segments import Segment, Segments
from retrofem.elements.members.shapes import patch
from retrofem.elements.panels import Panels, PanelSection
from retrofem.materials import check_law

law = {name: entry[0] for name, entry in LAWS.items()}
NODES = np.array([[100.0, 50], [340, 370]])
CORNERS = np.array([[0.0, 0], [220, 20], [250, 190], [-10, 200]])
SIX, MOVES = np.arange(6)[None], np.tile([1, 1, 0.003], 2)


def segments(count, hinge=None, p_delta=False):
    bars = [(y, 860, law["steel"]) for y in (-145, 145)]
    section = rc_section(400, 400, 45, law["concrete"], law["confined concrete"], bars, 1.3e9)
    segment = Segment(
        (0.6, 0.8), (60, 80, -180, -240), 400, section, 2e6, (0, 0, 0), hinge, p_delta
    )
    return Segments(SIX.repeat(count, 0), [segment] * count)


def two_way_segments(count):
    section = FibreSection(((patch((-200, 200, 4), (-150, 150, 4)), law["concrete"]),), 1.3e9)
    one = Segment((0, 1), (0, 100, 0, -300), 400, section, 2e6, p_delta=True)
    return Segments(np.arange(10)[None].repeat(count, 0), [replace(one, across=one)] * count)


def bars(count, p_delta=False):
    bar = Bar((230, 300), (30, 10, 20, -10), 5000, law["stocky strut"], p_delta=p_delta)
    return Bars(SIX.repeat(count, 0), [bar] * count)


def interface(count):
    mechanisms = {name: law[name] for name in ("contact", "friction", "interlock")}
    dofs = SIX.repeat(count, 0)
    return Interface.between(
        dofs[:, :3],
        dofs[:, 3:],
        (3, 4),
        3e4,
        mechanisms,
        first_arms=(200, 20),
        second_arms=(-40, -300),
    )


def panels(count):
    section = PanelSection(
        150, law["cracked concrete"], ((0, 0.004, law["steel"]), (1, 0.01, law["steel"]))
    )
    return Panels(
        np.arange(8)[None].repeat(count, 0), CORNERS[None].repeat(count, 0), [section] * count
    )


def crossings(count):
    crossing = BeamColumnJoint(1e5, 400, 450, 1.2e5, law["beam-column joint"])
    return BeamColumnJoints(np.arange(4)[None].repeat(count, 0), [crossing] * count)


def link(count):
    return links(SIX.repeat(count, 0), np.tile([1.0, 0, 0, -1, 0, 0], (count, 1)), 1e6)


ELEMENTS = {
    "segment": (segments, MOVES),
    "segment with a hinge": (lambda count: segments(count, law["punching"]), MOVES),
    "segment with P-delta": (lambda count: segments(count, p_delta=True), MOVES),
    "segment in two frames": (two_way_segments, [1, 0.3, 0.003] * 2 + [1, 0.003] * 2),
    "bar": (bars, 2 * MOVES),
    "bar with P-delta": (lambda count: bars(count, p_delta=True), 2 * MOVES),
    "interface": (interface, 0.2 * MOVES),
    "panel": (panels, np.full(8, 0.4)),
    "beam-column joint": (crossings, [0.02, 0.02, 3e-4, 3e-4]),
    "link": (link, MOVES),
}


class AsLaw:
    """A batch seen as a law from its displacements to its forces."""

    def __init__(self, make):
        self.make, self.batches = make, {}
        self.components = make(1).dofs.shape[1]
        self.shapes = [part.shape for part in make(1).initial_state()]
        self.state_size = sum(rows * columns for rows, columns in self.shapes)

    def respond(self, displacement, state):
        count = len(state)
        batch = self.batches.get(count) or self.batches.setdefault(count, self.make(count))
        pieces = np.split(
            state, np.cumsum([rows * columns for rows, columns in self.shapes]), axis=1
        )
        parts = tuple(
            np.ascontiguousarray(piece).reshape(count * rows, columns)
            for piece, (rows, columns) in zip(pieces, self.shapes, strict=False)
        )
        response = batch.respond(np.ascontiguousarray(displacement), parts)
        trial = np.hstack(
            [np.zeros((count, 0)), *(part.reshape(count, -1) for part in response.state)]
        )
        return response.force, response.stiffness, trial


@pytest.mark.parametrize("name", ELEMENTS)
def test_element_keeps_the_contract(name):
    make, amplitude = ELEMENTS[name]
    try:
        check_law(AsLaw(make), amplitude)
    except AssertionError as broken:
        # Linearised P-delta leaves out the shortening that goes with a lean, so it has no
        # potential. Energy is the last promise checked, so all the others have held.
        if not ("P-delta" in name and "energy" in str(broken)):
            raise


def test_every_kind_of_element_is_listed():
    built_in = {kind for kind in Batch.__subclasses__() if kind.__module__.startswith("retrofem")}
    assert {type(make(1)) for make, _ in ELEMENTS.values()} == {Batch, *built_in}


@pytest.mark.parametrize(
    "name", [name for name in ELEMENTS if name not in ("link", "beam-column joint")]
)
def test_rigid_motion_gives_no_force(name):
    batch, turn = ELEMENTS[name][0](1), 0.01
    points = {"panel": CORNERS, "segment in two frames": np.array([[0, 0], [0, 400]])}.get(
        name, NODES
    )
    moved = np.column_stack(
        [3 - turn * points[:, 1], -7 + turn * points[:, 0], np.full(len(points), turn)]
    )
    displacement = moved[:, : 2 if name == "panel" else 3].reshape(1, -1)
    if name == "segment in two frames":
        displacement = np.append(displacement, [[5, -0.02, 13, -0.02]], axis=1)
    assert batch.respond(displacement, batch.initial_state()).force == approx(0, abs=1e-3)
