"""Dilatancy, friction by face, anchors in tension, and fracture."""

import math

import numpy as np
import pytest
from models import events, pushoff
from pytest import approx
from schools import BRACE, school

from retrofem import materials
from retrofem.retrofit import analyse, strengths
from retrofem.simulation.mesher.build import MeshedModel

AREA, BAR = 200 * 500, 198.6
CHIPPED = {"chipping": {"ratio": 0.3}, "friction": {}}
ANCHORS = {"size": "D16", "steel": "steel", "spacing": 200, "embedment": 200}


def peak_stress(pressure=0.0, analysis=None, **joint):
    model = pushoff([5], 100, pressure, **joint).replace({"analysis": analysis or {}})
    result = analyse(model)
    assert result.status == "completed"
    return 1e3 * result.peak_base_shear_kN / AREA


@pytest.mark.parametrize("pressure", [0.0, 0.2, 0.5])
def test_chipping_alone_has_mushas_strength_up_to_his_pressure(pressure):
    by_hand = 21.8 * 18**0.26 * math.sqrt(0.2 / 7350 / math.pi) * 10
    assert peak_stress(pressure, chipping={"ratio": 0.2}) == approx(by_hand, rel=0.005)


def test_a_rough_joint_opens_as_model_code_1990_says_less_its_rounding():
    curve = analyse(pushoff([0.5], 10, 0.1, chipping={"ratio": 0.31})).curve
    assert curve["opening_mm"][-1] == approx(0.6 * (0.26 ** (1 / 3) - 0.1 ** (2 / 3)), abs=0.002)


@pytest.mark.parametrize("seed", range(4))
def test_the_gains_from_pressure_and_from_deep_bars_are_those_of_push_off_tests(seed):
    rng = np.random.default_rng(seed)
    joint = {
        "fc": rng.uniform(15, 30),
        "friction": {},
        "chipping": {"ratio": rng.uniform(0.1, 0.3)},
    }
    pressure, spacing, alone = rng.uniform(1, 6), rng.uniform(150, 300), peak_stress(**joint)
    clamping = BAR * 345 / (200 * spacing)
    anchored = peak_stress(anchors=ANCHORS | {"spacing": spacing}, **joint)
    assert 0.7 < (peak_stress(pressure, **joint) - alone) / pressure < 1.4
    assert 0.45 < (anchored - alone) / clamping < 0.9


def test_without_dilatancy_only_the_flats_gain_from_pressure():
    off = {"dilatancy": False}
    gain = peak_stress(2.0, off, **CHIPPED) - peak_stress(0.0, off, **CHIPPED)
    assert gain == approx(2.0 * 0.7 * 0.96, rel=0.01)


def test_the_design_level_is_the_sum_of_lower_bounds():
    chipping = 17.0 * 18**0.25 * math.sqrt(0.3 / 7350 / math.pi) * 10
    found = peak_stress(2.0, {"strength": "design"}, **CHIPPED)
    assert found == approx(chipping + 2.0 * 0.7 * 0.6, rel=0.01)


@pytest.mark.parametrize(
    ("friction", "analysis", "mu"),
    [({}, {}, 0.96), ({"mu": 0.6}, {}, 0.6), ({}, {"friction_by_face": False}, 0.6)],
)
def test_friction_on_concrete(friction, analysis, mu):
    assert peak_stress(1.0, analysis, friction=friction) == approx(mu)


def faces_of(model):
    return next(iter(MeshedModel(model).context.edges.values()))


def braced(**joint):
    model = school(heights=[3450], retrofits=[BRACE])
    name = model.retrofits[0].joint
    return model.replace(
        {
            f"joints.{name}": {"width": 200, "thickness": 100}
            | joint
            | {"grout": model.joints[name].grout}
        }
    )


def test_steel_slides_at_its_own_friction():
    steel = next(name for name, m in braced().materials.items() if m.type == "steel")
    assert faces_of(braced(friction={})).concrete["friction"].mu == 0.6
    studded = faces_of(braced(friction={}, studs={"size": 16, "steel": steel, "spacing": 200}))
    assert (studded.concrete["friction"].mu, studded.steel["friction"].mu) == (0.96, 0.6)


def test_an_anchors_bond_slips_as_the_square_of_its_tension():
    side = materials.DowelSide(16, 345, 18, 19_900)
    law = materials.Dowels(side, side, 1.0, 68_000, bond_slip=0.4)
    stretch = 345 / 205_000 * 160
    openings = [share * stretch + share**2 * 0.4 for share in (0.3, 0.6, 1.0)]
    pulls = materials.drive(law, [(opening, 0) for opening in openings])[:, 0]
    assert pulls == approx(68_000 * np.array([0.3, 0.6, 1.0]))


def test_stirrups_hold_what_a_cone_crosses_by_hand():
    """Anchors at 100 mm are so close that each has a strip of the beam's whole width."""
    steel = next(name for name, m in braced().materials.items() if m.type == "steel")
    model = braced(anchors={"size": "D22", "steel": steel, "spacing": 100, "embedment": 300})
    faces = faces_of(model)
    beam = model.sections[model.frames["X"].beam(1, 1)]
    stirrups = beam.hoops.area * model.materials[beam.hoops.steel].fy * 100 / beam.hoops.spacing
    cone = (
        0.31 * math.sqrt(faces.substrate.concrete.fc) * (100 * beam.width - math.pi * 22.2**2 / 4)
    )
    opened = np.column_stack([np.linspace(0, 21, 211), np.zeros(211)])
    pulls = materials.drive(faces.concrete["anchors"], opened)[:, 0] * 200 * 100
    assert pulls.max() == approx(max(cone, cone / 2 + stirrups), rel=0.01)
    assert pulls[-1] == approx(stirrups, rel=0.01)


@pytest.mark.parametrize("fracture", [True, False])
def test_an_anchor_breaks_in_shear_and_stays_broken(fracture):
    model = pushoff([30, -5], 130, anchors=ANCHORS).replace({"analysis.fracture": fracture})
    result = analyse(model)
    slip, shear = result.curve["displacement_mm"], result.curve["base_shear_kN"]
    assert result.status == "completed" and bool(events(result, "anchor breaks")) == fracture
    assert shear[slip[:60].searchsorted(19)] > 0.95 * shear[:38].max()
    assert (np.abs(shear[slip.argmax() :]).max() < 1e-6) == fracture


def test_an_anchor_breaks_at_a_stretch_of_its_diameter():
    side = materials.DowelSide(16, 345, 18, 19_900)
    law = materials.Dowels(side, side, 1.0, 68_000, fractures=True)
    assert materials.drive(law, [(16, 0), (21, 0), (1, 2)]).tolist() == [
        [approx(68_000), 0],
        [0, 0],
        [0, 0],
    ]


def test_welded_gussets_shorten_the_buckling_length_by_hand():
    model = braced().replace({"retrofits.1.layout": "diagonal"})
    changes = {"retrofits.1.gussets": "welded"}
    pinned, welded = (strengths(m)[-1]["slenderness"] for m in (model, model.replace(changes)))
    frame, brace = (
        model.sections[getattr(model.retrofits[0], key)]
        for key in ("frame_section", "brace_section")
    )
    size = MeshedModel(model).grids[0].frame.opening(1, 1).size - (200 + frame.depth) * (1 + 1j)
    angle = math.atan2(size.imag, size.real)
    held = frame.depth / 2 / math.sin(angle) + brace.depth / 2 / math.tan(angle)
    assert welded / pinned == approx(0.75 * (1 - 2 * held / abs(size)))
    given = model.replace(changes | {"retrofits.1.buckling_factor": 1.0})
    assert strengths(given)[-1]["slenderness"] == pinned


@pytest.mark.parametrize("slenderness", [57, 59])
def test_a_slender_brace_is_warned_of(slenderness):
    factor = slenderness / strengths(braced())[-1]["slenderness"]
    warnings = MeshedModel(braced().replace({"retrofits.1.buckling_factor": factor})).notes.warnings
    assert any("slenderness is 59" in text for text in warnings) == (slenderness > 58)
