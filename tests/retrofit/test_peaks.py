"""Largest values and failures, against closed forms and statics."""

import numpy as np
import pytest
from models import ELASTIC, INERTIA, LINEAR, E, cantilever, events, push, pushed, pushoff, rc_column
from pytest import approx
from scipy import signal

from retrofem.building.plain import plain
from retrofem.elements.places import Place
from retrofem.fem import dynamics
from retrofem.fem.errors import Stopped
from retrofem.materials.failures import Severity, severity, worst_first
from retrofem.retrofit import Model, analyse, strengths
from retrofem.simulation.results.peak_shears import peak_shears
from retrofem.simulation.stages.run import Run

G, HEIGHT, DAMPING = 9806.65, 3000, 0.02
STIFFNESS = 3 * E * INERTIA / HEIGHT**3


def shaken_storey(period, ground, dt):
    """Two cantilevers and no beam, as a grid."""
    weight = 2 * STIFFNESS * (period / 2 / np.pi) ** 2 * G
    frame = {"spans": [4000], "heights": [HEIGHT], "columns": "bar", "beams": "none"}
    frame["weights"] = [weight]
    record = {"dt": dt, "acceleration": list(ground)}
    stage = {"type": "earthquake", "record": record, "damping": DAMPING}
    return Model(sections=ELASTIC, frames={"A": frame}, stages=[stage], analysis=LINEAR)


def exact_response(period, ground, dt):
    """The displacement and the absolute acceleration, 200 times a sample."""
    rate, samples = 2 * np.pi / period, dt * np.arange(len(ground) + 1)
    time = np.linspace(0, samples[-1], 200 * len(ground) + 1)
    fine, motion = np.interp(time, samples, [0, *ground]), [1, 2 * DAMPING * rate, rate**2]
    return [signal.lsim((top, motion), fine, time)[1] for top in ([-1], motion[1:])]


def solve(model):
    run = Run(model)
    for _ in run.rows():
        pass
    return run


def named(entries):
    return {entry["name"]: entry for entry in entries}


def test_peaks_between_the_samples_count():
    """Sampled twice a period, the free vibration after a kick is always caught near zero."""
    shaking = 0.1, [5000, 0, 0, 0, 0, 0], 0.05
    moved, felt = (np.abs(history).max() for history in exact_response(*shaking))
    result = analyse(shaken_storey(*shaking))
    summary, shear = result.summary, STIFFNESS * moved / 1e3
    assert result.curve["time_s"] == approx(0.05 * np.arange(1, 7))
    assert np.abs(result.curve["displacement_mm"]).max() < 0.85 * moved
    (storey,), column = summary["storeys"], summary["members"][0]
    found = [
        summary["peak_displacement_mm"] / moved,
        np.abs(result.peak["displacement"][:, 0]).max() / moved,
        storey["peak_drift"] * HEIGHT / moved,
        summary["peak_base_shear_kN"] / (2 * shear),
        storey["peak_shear_kN"] / (2 * shear),
        column["max_shear_kN"] / shear,
        column["max_end_moments_kNm"][0] / (shear * HEIGHT / 1e3),
        summary["earthquake"]["peak_floor_acceleration_gal"][0] / (felt / 10),
    ]
    assert found == approx([1] * len(found), rel=0.01)


def test_a_weightless_frame_feels_the_peak_of_its_floor():
    shaking = 0.1, [5000, 0, 0, 0], 0.05
    heavy = shaken_storey(*shaking).to_dict()
    frame = heavy["frames"]["A"]
    frames = {
        "light": frame | {"weights": [0]},
        "A": frame | {"weights": [2 * frame["weights"][0]]},
    }
    quake = analyse(Model(**heavy | {"frames": frames})).summary["earthquake"]
    felt = np.abs(exact_response(*shaking)[1]).max()
    assert quake["peak_floor_acceleration_gal"] == approx([felt / 10], rel=0.02)


def test_a_storey_falls_between_two_samples():
    period, dt = 1.0, 0.5
    unit = np.abs(exact_response(period, [1, 0, 0], dt)[0])
    kick = 0.11 * HEIGHT / unit.max()
    assert kick * unit[::200].max() < 0.1 * HEIGHT
    result = analyse(shaken_storey(period, [kick, 0, 0], dt))
    assert (result.status, "storey 1 drifts" in result.summary["reason"]) == ("collapsed", True)
    falls_at = dt / 200 * np.argmax(kick * unit > 0.1 * HEIGHT)
    assert result.curve["time_s"][-1] == approx(falls_at, abs=0.03)


def test_a_stop_between_two_samples_keeps_the_peak_before_it(monkeypatch):
    shaking = 0.1, [5000, 0], 0.05
    moved = np.abs(exact_response(*shaking)[0])
    cross = dynamics._Integrator.cross

    def failing(*arguments):
        for instant in cross(*arguments):
            if instant.time > 0.09:
                raise Stopped("no equilibrium")
            yield instant

    monkeypatch.setattr(dynamics._Integrator, "cross", failing)
    result = analyse(shaken_storey(*shaking))
    assert (result.status, len(result.curve["time_s"])) == ("not_converged", 2)
    assert result.summary["peak_displacement_mm"] == approx(moved[:360].max(), rel=0.02)


def test_a_joint_slips_furthest_between_two_samples():
    """A block on an elastic joint is an oscillator too."""
    period, ground, dt, stress, slip = 0.1, [5000, 0, 0, 0], 0.05, 1.0, 100.0
    spring = 300 * 2000 * stress / slip
    weight = spring * (period / 2 / np.pi) ** 2 * G
    joint = {"width": 300, "thickness": 0, "grout": "concrete"}
    record = {"dt": dt, "acceleration": ground}
    model = Model(
        materials={"concrete": {"type": "concrete", "fc": 24}},
        sections=ELASTIC,
        joints={"pad": joint | {"spring": {"strength": stress / 20, "yield_slip": slip / 20}}},
        nodes={"ground": [0, 0], "left": [-1000, 150], "right": [1000, 150]},
        supports={"ground": "fixed", "left": ["y"], "right": ["y"]},
        members={"block": {"nodes": ["left", "right"], "section": "bar", "added": True}},
        interfaces={
            "base": {"host": "ground", "guest": "block", "joint": "pad", "concrete": "concrete"}
        },
        weights={"left": weight / 2, "right": weight / 2},
        stages=[{"type": "earthquake", "record": record, "damping": DAMPING}],
    )
    (base,) = analyse(model).summary["joints"]
    moved = np.abs(exact_response(period, ground, dt)[0]).max()
    assert base["max_slip_mm"] == approx(moved, rel=0.02)
    assert base["max_shear_kN"] == approx(spring * moved / 1e3, rel=0.02)


@pytest.mark.parametrize(
    ("supports", "load", "ends", "span"),
    [
        (("pinned", ["y"]), -20, 0, 1 / 8),
        (("fixed", "fixed"), -20, 1 / 12, 1 / 24),
        (("pinned", ["y"]), 20, 0, 1 / 8),
    ],
)
def test_the_moments_of_a_loaded_beam(supports, load, ends, span):
    model = Model(
        sections=ELASTIC,
        nodes={"a": [0, 0], "b": [6000, 0]},
        supports=dict(zip("ab", supports, strict=True)),
        members={"G1, north": {"nodes": ["a", "b"], "section": "bar"}},
        loads={"floor": {"G1, north": {"wy": load}}},
        stages=[{"type": "load", "load": "floor"}],
        analysis=LINEAR | {"points": 5},
    )
    (beam,) = analyse(model).summary["members"]
    assert (beam["name"], beam["max_shear_kN"]) == ("G1, north", approx(20 * 6 / 2))
    assert beam["max_end_moments_kNm"] == approx([20 * 6**2 * ends] * 2, abs=0.01)
    assert beam["max_span_moment_kNm"] == approx(20 * 6**2 * span, rel=1e-3)


def test_a_member_keeps_its_largest_forces_after_unloading():
    stages = [{"type": "load", "load": "axial"}, push([4, -10, 0], 14)]
    (column,) = analyse(cantilever(stages=stages, analysis=LINEAR)).summary["members"]
    shear = 10 * STIFFNESS / 1e3
    assert column["max_shear_kN"] == approx(shear, rel=1e-3)
    assert column["max_end_moments_kNm"] == approx([3 * shear, 0], abs=0.05)
    assert (column["max_compression_kN"], column["max_tension_kN"]) == approx((600, 0))


def test_a_failure_says_where_and_at_what_drift():
    """A cantilever's shear is its base shear, and a hinge fails just past its peak."""
    tables = rc_column(600, 300, ["1/50"], 100).to_dict()
    result = analyse(Model(**tables | {"members": {"C1, east": tables["members"]["column"]}}))
    worst, (column,) = result.summary["failures"][0], result.summary["members"]
    assert (worst["kind"], worst["count"], worst["places"]) == ("shear failure", 1, ["C1, east"])
    assert worst["drift"] == approx((worst["step"] - 2) / 100 / 50, rel=1e-3)
    assert worst["share_of_peak"] == approx(1, abs=0.03)
    assert abs(result.curve["base_shear_kN"][-1]) < 0.9 * column["max_shear_kN"]
    assert column["max_shear_kN"] == approx(result.peak_base_shear_kN, rel=0.03)
    assert column["failures"][0] == "shear failure"


def test_yielding_is_no_failure():
    result = analyse(rc_column(path=["1/100"], steps=20))
    assert events(result, "bar yields") and result.summary["failures"] == []
    assert result.last["damage"].max() == Severity.YIELDED


def test_the_worst_kinds_come_first_and_unknown_ones_count():
    kinds = ["joint opens", "bar yields", "glue melts", "bar buckles", "axial failure"]
    assert worst_first(kinds) == kinds[::-1]
    assert [severity(f"sheet {verb}") for verb in ("cracks", "yields", "tears")] == [0, 1, 2]


def test_a_joint_has_carried_its_coulomb_strength():
    run = solve(pushoff([3, 2.999], 20, normal_stress=1.0, friction={"mu": 0.6}))
    assert run.recorder.curve()["base_shear_kN"][-1] < 59
    assert peak_shears(run.meshed, run.recorder)[Place.named("joint")] == (
        approx(0.6 * 200 * 500 / 1e3),
        [],
    )


def test_a_failed_joint_is_marked():
    result = analyse(pushoff([3], 20, normal_stress=1.0, friction={"mu": 0.6, "bond": 0.3}))
    assert result.summary["joints"][0]["failures"] == ["bond breaks"]
    assert result.last["damage"].max() == Severity.FAILED


@pytest.mark.parametrize("name", ["anchored-bay", "added-wall"])
def test_a_lone_bay_carries_the_base_shear(name):
    model = pushed(name, steps=8, **{"stages.2.path": [4, -1]})
    run = solve(model)
    found, (grid,) = peak_shears(run.meshed, run.recorder), run.meshed.grids
    assert {strength.place for strength in strengths(model)} <= found.keys()
    for whole in (grid.frame.bay_place(1, 1), Place("storey", level=1)):
        assert found[whole].kN == approx(run.recorder.peak_shear, rel=1e-3)


def test_a_wall_counts_with_its_layer_which_has_its_own_words():
    run = solve(pushed("iso-2-2", "1/500", 6))
    summary = plain(run.summary())
    wall = max(summary["members"], key=lambda member: member["max_end_moments_kNm"] is None)
    assert wall["max_shear_kN"] == approx(summary["peak_base_shear_kN"], rel=1e-3)
    layer = peak_shears(run.meshed, run.recorder)[Place.named(wall["name"]).under("layer")]
    assert 0 < layer.kN < wall["max_shear_kN"]
    cracks = {(e["kind"], "layer" in e["place"]) for e in summary["events"] if "crack" in e["kind"]}
    assert cracks == {("wall cracks", False), ("layer cracks", True)}
    face = named(summary["joints"])[f"{wall['name']} layer face"]
    assert face["max_opening_mm"] == 0 < face["max_slip_mm"]


def test_the_anchors_of_a_thin_layer_pry_out_at_half_a_diameter():
    changes = {"retrofits.1.anchors.size": 6, "retrofits.1.thickness": 40, "analysis.spacing": 150}
    run, slips = Run(pushed("iso-2-2", "1/50", 20, **changes)), [0.0]
    for _ in run.rows():
        summary = plain(run.summary())
        slips.append(max(j["max_slip_mm"] for j in summary["joints"] if "anchors" in j["name"]))
    (pried,) = (failure for failure in summary["failures"] if failure["kind"] == "anchor pries out")
    assert slips[pried["step"] - 1] <= 6 / 2 < slips[pried["step"]]
