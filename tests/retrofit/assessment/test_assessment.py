"""Demand, capacity and Is, against published values and closed forms."""

import math

import numpy as np
import pytest
from models import LINEAR
from plans import block
from pytest import approx
from scipy import linalg, optimize, signal

from retrofem.description.standards.standard import read_spectrum_table
from retrofem.fem import rescue
from retrofem.fem.errors import Stopped
from retrofem.retrofit import Model, ModelError, analyse, assess
from retrofem.simulation.stages.motions import DT, fitted_motion
from retrofem.standards.building_law import (
    bedrock_acceleration,
    damping_reduction,
    soil_amplification,
)
from retrofem.standards.screening_ductility import ductility_index

G = 9806.65
JAPAN = {"code": "japan", "soil": 1}
EUROCODE = {"code": "ec8", "ag": "0.3 g", "ground": "B"}
HEIGHT, TIE, TIE_AREA = 15_000, 20_000, 50**2 - 44**2
STIFFNESS = 205_000 * TIE_AREA / TIE


def japan(period):
    """Soil 1."""
    return min(1.5 * 8000, 1.35 * 5120 / period)


def eurocode(period):
    return 0.3 * G * 1.2 * 2.5 * min(0.5 / period, 1)


def mass_for(period):
    return STIFFNESS * (period / 2 / math.pi) ** 2


def oscillator(period, fy, **assessment):
    """A mass on a pinned post, held by a long tube that is elastic and perfectly plastic."""
    return Model(
        materials={"tube": {"type": "steel", "fy": fy, "fu": 2000, "hardening": 0}},
        sections={
            "post": {"type": "elastic", "E": 200_000, "width": 300, "depth": 300},
            "tube": {"type": "steel", "shape": "BOX-50x50x3", "steel": "tube"},
        },
        nodes={"base": [0, 0], "top": [0, HEIGHT], "wall": [TIE, HEIGHT]},
        supports={"base": "pinned", "wall": "pinned"},
        members={
            "post": {"nodes": ["base", "top"], "section": "post"},
            "tie": {"nodes": ["top", "wall"], "section": "tube"},
        },
        weights={"top": G * mass_for(period)},
        analysis=LINEAR,
        assessment={"drift": "1/100", "motions": 0} | assessment,
    )


def first_case(model):
    return assess(model)["cases"][0]


def test_published_values_of_japans_spectrum():
    assert soil_amplification([0.559, 0.636, 0.916], 1) == approx([1.5, 1.358, 1.35], abs=1e-3)
    # NILIM's Technical Note 1084, whose figures are rounded
    assert (bedrock_acceleration(1.09), soil_amplification(1.09, 2)) == approx(
        (4710, 2.025), rel=0.004
    )
    reduced = 0.62 * read_spectrum_table({"code": "japan", "soil": 2}).acceleration(1.09)
    assert reduced == approx(5910, rel=0.004)
    assert damping_reduction(0.05) == approx(1)


@pytest.mark.parametrize("period", [0.3, 0.55])
@pytest.mark.parametrize(("spectrum", "ordinate"), [(JAPAN, japan), (EUROCODE, eurocode)])
def test_an_elastic_oscillator_moves_by_its_spectral_displacement(spectrum, ordinate, period):
    moved = ordinate(period) * (period / 2 / math.pi) ** 2
    for case in assess(oscillator(period, 1800, spectrum=spectrum))["cases"]:
        found = case["demand_mm"], case["capacity_mm"], case["ratio"], case["period_s"]
        assert found == approx((moved, 150, 150 / moved, period), rel=0.005)
        assert case["limit"]["kind"] == "drift"


@pytest.mark.parametrize(("period", "fy"), [(0.3, 100), (0.4, 235), (0.8, 300)])
def test_n2_of_an_elastic_plastic_oscillator(period, fy):
    yields_at = fy * TIE_AREA / STIFFNESS
    reduction = eurocode(period) * mass_for(period) / (fy * TIE_AREA)
    stretch = max(0.5 / period, 1)
    case = first_case(oscillator(period, fy, spectrum=EUROCODE))
    assert reduction > 1.5
    assert case["demand_mm"] == approx(yields_at * (1 + (reduction - 1) * stretch), rel=0.02)
    assert case["ratio"] == approx((1 + (150 / yields_at - 1) / stretch) / reduction, rel=0.02)


@pytest.mark.parametrize(("period", "fy"), [(0.35, 235), (0.5, 235), (0.65, 250)])
def test_limit_strength_of_an_elastic_plastic_oscillator(period, fy):
    yields_at, strength = fy * TIE_AREA / STIFFNESS, fy * TIE_AREA / mass_for(period)

    def factor(moved):
        ductility = moved / yields_at
        damping = 0.05 + 0.25 * (1 - ductility**-0.5)
        return strength / (japan(period * ductility**0.5) * 1.5 / (1 + 10 * damping))

    case = first_case(oscillator(period, fy, spectrum=JAPAN))
    demand = optimize.brentq(lambda moved: factor(moved) - 1, yields_at, 150)
    assert (case["demand_mm"], case["ratio"]) == approx((demand, factor(150)), rel=0.02)


def test_a_table_gives_what_its_code_gives():
    periods = np.arange(0.15, 2, 0.05).round(2).tolist()
    table = {"periods": periods, "accelerations": [eurocode(period) for period in periods]}
    own, coded = (first_case(oscillator(0.4, 235, spectrum=s)) for s in (table, EUROCODE))
    assert own["demand_mm"] == approx(coded["demand_mm"], rel=1e-6)


def test_a_curve_that_never_meets_the_spectrum_has_no_demand():
    found = assess(oscillator(0.5, 100, spectrum=JAPAN, drift="1/500"))
    case = found["cases"][0]
    assert (case["demand_mm"], found["verdict"]["as_built"]["verdict"]) == (None, "fails")
    assert case["ratio"] < 1 and "before it meets the spectrum" in case["remark"]


@pytest.mark.parametrize(
    ("given", "remark"),
    [
        ({}, "no spectrum"),
        ({"spectrum": {"periods": [1, 2], "accelerations": [1e3, 5e2]}}, "does not reach"),
    ],
)
def test_without_a_spectrum_at_its_period_no_number_is_invented(given, remark):
    case = first_case(oscillator(0.3, 1800, **given))
    assert (case["demand_mm"], case["ratio"], case["passes"]) == (None, None, None)
    assert remark in case["remark"]


def test_an_unconverged_case_is_never_a_pass(monkeypatch):
    model, advance = shear_building(spectrum=EUROCODE | {"ag": "0.01 g"}), rescue.Stepper.advance
    assert assess(model)["verdict"]["as_built"]["verdict"] == "passes"

    def failing_late(self, start, equation_at, span, *rest):
        if abs(span[1]) > 60:
            raise Stopped("no equilibrium")
        return advance(self, start, equation_at, span, *rest)

    monkeypatch.setattr(rescue.Stepper, "advance", failing_late)
    found = assess(model)
    assert found["verdict"]["as_built"]["verdict"] == "not shown"
    assert all(case["ratio"] is case["capacity_mm"] is None for case in found["cases"])


def shear_building(columns=("H", "H"), weight=400e3, **assessment):
    """Two storeys of two steel columns that do not harden, between stiff beams."""
    return Model(
        materials={"steel": {"type": "steel", "fy": 235, "hardening": 0}},
        sections={
            "H": {"type": "steel", "shape": "H-300x300x10x15", "steel": "steel"},
            "light": {"type": "steel", "shape": "H-150x150x7x10", "steel": "steel"},
            "stiff": {"type": "elastic", "E": 200_000, "width": 1000, "depth": 2000},
        },
        frames={
            "X": {
                "spans": [30_000],
                "heights": [3000, 3000],
                "columns": list(columns),
                "beams": "stiff",
                "weights": [weight] * 2,
            }
        },
        analysis=LINEAR,
        assessment=assessment,
    )


def storey_strength(depth, web, flange, axial):
    """Four plastic moments over the height; each column's axial force takes a part of its web."""
    modulus = depth * flange * (depth - flange) + web * (depth - 2 * flange) ** 2 / 4
    return 4 * (235 * modulus - axial**2 / (4 * web * 235)) / 3000


def test_a_building_that_twists_has_rayleighs_period_and_nearly_its_first_modes_demand():
    sections = {
        name: {"type": "elastic", "E": modulus, "width": 400, "depth": 400}
        for name, modulus in (("C", 5000), ("stout", 20_000), ("G", 1e7))
    }
    frames = {"Y1": {"columns": "stout"}}
    given = {"spectrum": EUROCODE, "drift": "1/20", "eccentricity": 0}
    model = block((0, 6000), (0, 9000), 1, sections=sections, frames=frames, analysis=LINEAR)
    case = first_case(model.replace({"assessment": given}))

    stout, slender = (2 * modulus * 400**4 / 3500**3 for modulus in (20_000, 5000))
    mass, sway, lean = 0.012 * 6000 * 9000 / G, stout + slender, (stout - slender) * 4500
    stiffness = np.array([[sway, lean], [lean, sway * (4500**2 + 3000**2)]])
    masses = mass * np.diag([1, (6000**2 + 9000**2) / 12])
    shape = np.linalg.solve(stiffness, [1, 0])
    assert case["period_s"] == approx(
        2 * math.pi * (shape @ masses @ shape / shape[0]) ** 0.5, 0.02
    )
    squares, modes = linalg.eigh(stiffness, masses)
    period = 2 * math.pi / squares[0] ** 0.5
    assert case["demand_mm"] == approx(
        mass * modes[0, 0] ** 2 * eurocode(period) / squares[0], 0.15
    )


def test_the_ductility_index_at_its_corners():
    drifts = [1 / 1000, 1 / 500, 1 / 250, 1 / 150, 1 / 50, 1 / 10]
    assert ductility_index(drifts) == approx([0.8, 0.8, 1, 1.27, 5**0.5 / 0.8625, 3.2])


def test_is_of_a_shear_building_by_hand():
    found = assess(shear_building(SD=0.9, T=0.95, Z=0.8, U=1.25, G=1.1))
    lower, upper = found["cases"][0]["storeys"]
    strength, index = storey_strength(300, 10, 15, 400e3), 5**0.5 / (0.75 * 1.15)
    assert lower["Is"] == approx(strength / 800e3 * index * 0.9 * 0.95, rel=0.02)
    assert found["Iso"] == approx(0.6 * 0.8 * 1.25 * 1.1)
    assert (lower["lower_bound"], upper["lower_bound"]) == (False, True)


def test_is_of_a_weak_upper_storey_has_its_storey_factor():
    case = first_case(shear_building(("H", "light"), weight=150e3, SD=1.0))
    strength, index = storey_strength(150, 7, 10, 75e3), 5**0.5 / (0.75 * 1.15)
    assert case["storeys"][1]["Is"] == approx(3 / 4 * strength / 150e3 * index, rel=0.03)
    assert case["limit"]["storey"] == 2


def test_an_estimated_storey_that_stayed_elastic_is_not_shown_to_pass():
    found = assess(shear_building(("light", "H"), weight=90e3, SD=1.0))
    lower, upper = found["cases"][0]["storeys"]
    assert lower["estimated"] and not lower["lower_bound"] and not upper["loaded_alone"]
    assert upper["lower_bound"] and upper["passes"] is (True if upper["Is"] >= 0.6 else None)
    assert any(
        "estimated from the pushovers" in q for q in found["verdict"]["as_built"]["qualifications"]
    )


def test_the_limit_strength_method_allows_a_drift_of_a_seventy_fifth():
    leans = [
        first_case(shear_building(**given))["curve"]["drift_1"][-1]
        for given in ({"spectrum": JAPAN}, {"spectrum": EUROCODE})
    ]
    assert leans == approx([1 / 75, 1 / 50])


@pytest.mark.parametrize(("spectrum", "seed"), [(JAPAN | {"soil": 3}, 1), (EUROCODE, 2)])
def test_a_fitted_motion_lies_within_a_tenth_of_its_spectrum(spectrum, seed):
    spectrum = read_spectrum_table(spectrum)
    ground = np.append(fitted_motion(spectrum, seed), np.zeros(500))
    fine = np.interp(np.arange(4 * len(ground)) / 4, np.arange(len(ground)), ground)
    for period in np.geomspace(0.1, 3, 67):
        circular = 2 * math.pi / period
        system = [circular**2], [1, 0.1 * circular, circular**2]
        above, below, _ = signal.cont2discrete(system, DT / 4, "foh")
        peak = np.abs(signal.lfilter(above[0], below, fine)).max()
        assert peak == approx(spectrum.acceleration(period), rel=0.1)


def test_an_earthquake_runs_from_a_seed_and_moves_an_oscillator_by_the_spectrum():
    stages = [{"type": "earthquake", "seed": 1, "damping": 0.05, "duration": 16}]
    result = analyse(oscillator(0.55, 1800, spectrum=EUROCODE).replace({"stages": stages}))
    moved = eurocode(0.55) * (0.55 / 2 / math.pi) ** 2
    assert result.summary["peak_displacement_mm"] == approx(moved, rel=0.1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"assessment.spectrum": {"code": "japan"}}, "needs soil"),
        ({"assessment.spectrum": JAPAN | {"ag": "0.3 g"}}, 'ag belongs to code = "ec8"'),
        ({"assessment.spectrum": {"periods": [2, 1], "accelerations": [1e3] * 2}}, "must rise"),
        ({"assessment.drift": 50}, "needs a drift"),
        ({"stages": [{"type": "earthquake", "seed": 1}]}, "spectrum"),
        ({"frames.X.weights": None}, "weight"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(ModelError, match=message):
        assess(shear_building().replace(changes))
