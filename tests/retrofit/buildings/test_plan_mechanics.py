"""A building in plan against closed forms, plane frames, its own images and cuts."""

import numpy as np
import pytest
from models import FIBRES_ALONE, LINEAR, events, xy
from plans import block, cut
from pytest import approx
from schools import ADDED_WALL, BRACE, GRID, LAYER, OLD_WALL, school
from scipy.linalg import eigh
from scipy.optimize import brentq

from retrofem.app.cli.papers import example
from retrofem.retrofit import Model, analyse

G, E, HEIGHT = 9806.65, 20_000.0, 3000.0
SLAB = {"thickness": 120, "concrete": "old", "bars": GRID}


def test_one_storey_twists_and_sways_as_its_closed_forms_say():
    """Slender columns under stiff beams: each has 12·E·I/h³ both ways."""
    sizes = {"thin": (120, 150), "thick": (200, 180), "stiff": (3000, 3000)}
    sections = {
        n: {"type": "elastic", "E": E, "width": b, "depth": d} for n, (b, d) in sizes.items()
    }
    tank, wide, deep, load = 100e3, 9000, 6000, 0.005
    model = Model(
        sections=sections,
        building={
            "x": {"A": 0, "B": wide},
            "y": {"1": 0, "2": deep},
            "heights": [HEIGHT],
            "columns": "thin",
            "beams": "stiff",
            "floor_loads": [load],
            "weights": [{"at": [6000, 1000], "floors": [1], "weight": tank}],
        },
        frames={"A": {"columns": [["thin", "thick"]]}},
        stages=[
            {"type": "modes"},
            {"type": "pushover", "direction": "y", "eccentricity": 0.05, "path": [5], "steps": 1},
        ],
        analysis=LINEAR,
    )
    floor = load * wide * deep
    centre = (floor * (wide + 1j * deep) / 2 + tank * (6000 + 1000j)) / (floor + tank)
    inertia = floor * ((wide**2 + deep**2) / 12 + abs(centre - (wide + 1j * deep) / 2) ** 2)
    inertia += tank * abs(centre - 6000 - 1000j) ** 2
    stiffness = np.zeros((3, 3))
    for at, name in ((0, "thin"), (wide, "thin"), (1j * deep, "thick"), (wide + 1j * deep, "thin")):
        (b, d), arm = sizes[name], at - centre
        for row, bending in (([1, 0, -arm.imag], b * d**3), ([0, 1, arm.real], d * b**3)):
            stiffness += E * bending / HEIGHT**3 * np.outer(row, row)
    mass = np.diag([floor + tank, floor + tank, inertia]) / G
    squares, shapes = eigh(stiffness, mass)
    moved = np.linalg.solve(stiffness, [0, 1, 0.05 * wide])

    result = analyse(model)
    modes, (storey,) = result.summary["modes"]["as_built"], result.summary["storeys"]
    assert [mode["period_s"] for mode in modes] == approx(2 * np.pi / np.sqrt(squares), rel=0.01)
    for k, key in enumerate(("mass_share", "mass_share_y", "mass_share_twist")):
        assert [mode[key] for mode in modes] == approx(mass[k, k] * shapes[k] ** 2, abs=0.01)
    assert result.curve["twist_1"][-1] == approx(5 * moved[2] / moved[1], rel=0.01)
    assert xy(result)[1][-1] == approx(5 / moved[1], rel=0.01)

    apart = np.array([stiffness[1, 2] / stiffness[1, 1], -stiffness[0, 2] / stiffness[0, 0]])
    torsion = stiffness[2, 2] - stiffness[1, 1] * apart[0] ** 2 - stiffness[0, 0] * apart[1] ** 2
    radii = np.sqrt(torsion / np.diag(stiffness)[:2])
    assert storey["centre_of_mass_mm"] == approx([centre.real, centre.imag])
    assert storey["centre_of_stiffness_mm"] == approx(
        np.add(apart, [centre.real, centre.imag]), rel=0.01
    )
    ratios = [storey["eccentricity_ratio"][axis] for axis in "xy"]
    assert ratios == approx(np.abs(apart[::-1]) / radii, rel=0.02)


def test_the_stiffness_ratios_of_a_shear_building():
    sizes = {"soft": 150, "firm": 200, "stiff": 3000}
    sections = {n: {"type": "elastic", "E": E, "width": d, "depth": d} for n, d in sizes.items()}
    model = block(
        building={"columns": ["soft", "firm"], "beams": "stiff"}, sections=sections, analysis=LINEAR
    )
    period = 0.02 * 7
    shears = np.array([1, 0.5 * (1 + (2**0.5 - 0.5) * 2 * period / (1 + 3 * period))])
    inverse = np.array([150.0, 200.0]) ** 4 / shears
    found = [storey["stiffness_ratio"]["x"] for storey in analyse(model).summary["storeys"]]
    assert found == approx(inverse / inverse.mean(), rel=0.01)


WHERE = {"bays": [1], "storeys": [1]}
FILLINGS = {
    "bare": {},
    "deeper cross beams": {},
    "spandrels": {"spandrels": [{"storeys": [1, 2], "below": 900}]},
    "wall": {"walls": [OLD_WALL | WHERE]},
    "brace": {"retrofits": [BRACE | WHERE]},
}


@pytest.mark.parametrize("kind", FILLINGS)
def test_a_symmetric_building_gives_the_curve_of_its_plane_frames(kind):
    own, drift = dict(FILLINGS[kind]), "1/300" if kind == "wall" else "1/100"
    retrofits, weights = own.pop("retrofits", []), [0.012 * 8400 * 3000] * 2
    plane = school((4200, 4200), (3500, 3500), retrofits, drift, 40, weights=weights, **own)
    whole = block(
        push={"path": [drift], "steps": 40},
        building={"beams": {"x": "G", "y": "deep" if "deeper" in kind else "G"}},
        frames={"Y1": own, "Y2": own},
        retrofits=[one | {"frame": name} for one in retrofits for name in ("Y1", "Y2")],
    )
    result, twice = analyse(whole), 2 * xy(analyse(plane))[1]
    assert xy(result)[1][: len(twice)] == approx(twice, abs=0.02 * twice.max())
    assert result.curve["twist_2"] == approx(0, abs=1e-5)


def lopsided(turned=False, mirrored=False):
    """Turned, its X and Y change places. Mirrored, its Y lines do."""
    long, short = ("X", "Y") if turned else ("Y", "X")
    near, far = (2, 1) if mirrored else (1, 2)
    lines, beams = ((0, 4200, 9000), (0, 6000)), ("G", "deep")
    order = slice(None, None, -1 if turned else 1)
    at = [7000, 5000 if mirrored else 1000][order]
    return block(
        *lines[order],
        push={"direction": "y" if turned else "x", "path": ["1/250"], "steps": 16},
        building={
            "columns": "turned" if turned else "oblong",
            "beams": dict(zip("xy", beams[order], strict=True)),
            "weights": [{"at": at, "floors": [2], "weight": 2e5}],
            "slab": SLAB,
        },
        frames={
            f"{long}{far}": {"spandrels": [{"storeys": [1], "below": 800}]},
            f"{short}3": {"spandrels": [{"storeys": [2], "below": 700}]},
        },
        retrofits=[BRACE | WHERE | {"frame": f"{long}{near}"}],
    )


@pytest.mark.parametrize("change", ["turned", "mirrored"])
def test_an_image_of_a_plan_gives_the_image_of_its_result(change):
    first, image = (analyse(lopsided(**{change: on})).curve for on in (False, True))
    assert np.abs(first["twist_2"]).max() > 5e-4
    for name, sign in (("base_shear_kN", 1), ("drift_1", 1), ("twist_2", -1)):
        assert sign * image[name] == approx(first[name], abs=0.005 * np.abs(first[name]).max())


@pytest.mark.parametrize("axis", "xy")
def test_cuts_balance_in_three_directions_and_in_torsion(axis):
    window = {"opening": {"width": 1500, "height": 1100}}
    model = block(
        (0, 4200, 8400),
        (0, 4000, 7000),
        push={"direction": axis, "eccentricity": 0.1, "path": ["-1/600"], "steps": 6},
        building={"slab": SLAB, "omit": [{"x": [2], "y": [2], "floors": [2]}]},
        frames={
            "X1": {"walls": [OLD_WALL | WHERE | window]},
            "Y3": {"spandrels": [OLD_WALL | {"storeys": [1], "below": 900}]},
            "X2": {"spandrels": [{"storeys": [1, 2], "below": 700}]},
        },
        retrofits=[
            BRACE | {"frame": "Y1", "bays": [1], "storeys": [1, 2]},
            ADDED_WALL | WHERE | {"frame": "X3"},
            LAYER | WHERE | {"frame": "X1"},
            {"type": "slit", "frame": "Y3", "lines": [2], "storeys": [1]},
        ],
        analysis={"p_delta": False},
    )
    result = analyse(model)
    areas = np.array([8400 * 7000, 8400 * 7000 - 4200 * 3000])
    centres = np.array(
        [4200 + 3500j, (areas[0] * (4200 + 3500j) - 12.6e6 * (6300 + 5500j)) / areas[1]]
    )
    forces = xy(result)[1][-1] * areas / areas.sum() * (1j if axis == "y" else 1)
    moments = (np.conj(centres + (840 if axis == "y" else 700j)) * forces).imag
    for storey, heights in enumerate([(300, 700, 1750, 2900), (4100, 5300, 6400)]):
        force, size = forces[storey:].sum(), abs(forces[storey:].sum())
        for height in heights:
            x, y, down, turning = cut(result.last, height, [4, 5, 6])
            assert (x, y) == approx((force.real, force.imag), abs=0.01 * size)
            assert down == approx(0.012 * areas[storey:].sum(), rel=0.01)
            assert turning == approx(moments[storey:].sum(), abs=0.01 * size * 4000)
    assert result.curve["shear_1_kN"] == approx(result.curve["base_shear_kN"], abs=0.01)


def stress_block(angle, compression, side=500, fc=18, fy=320):
    """The moments about both axes, by ACI's block, with the neutral axis at an angle."""
    mesh = (np.arange(200) + 0.5) / 200 * side - side / 2
    concrete = (mesh[:, None] + 1j * mesh).ravel()
    edge = np.linspace(-195, 195, 4)
    bars = np.array([*(-195 + 1j * edge), *(195 + 1j * edge), -195j, 195j])
    depth, bar_depth = ((points * np.exp(-1j * angle)).real for points in (concrete, bars))

    def forces(c):
        steel = np.clip(205e3 * 0.003 * (bar_depth - depth.max() + c) / c, -fy, fy) * 387.1
        return 0.85 * fc * (side / 200) ** 2 * (depth > depth.max() - 0.85 * c), steel

    block_forces, steel = forces(
        brentq(lambda c: sum(f.sum() for f in forces(c)) - compression, 10, 900)
    )
    return block_forces @ concrete + steel @ bars


@pytest.mark.parametrize("compression", [3e5, 1.2e6])
@pytest.mark.parametrize("angle", [0, 0.4, np.pi / 4, np.pi / 2])
def test_a_two_way_section_meets_the_stress_block_surface(angle, compression):
    from retrofem.elements.members.fibres import fibres_by_law
    from retrofem.materials.kernels.schedule import at_once
    from retrofem.meshing.context import MeshContext

    steel = {"materials.bar.hardening": 0, "materials.old.fc": 0.92 * 18, "sections.C.hoops": None}
    context = MeshContext.of(block(analysis=FIBRES_ALONE).replace(steel))
    groups = fibres_by_law([context.sections.fibres("C", 250, on_face=True, two_way=True)])

    def forces(strain, curvature):
        strains = np.array([[strain, curvature * np.cos(angle), 0, curvature * np.sin(angle), 0]])
        stress, tangent = np.zeros((1, 5)), np.zeros((1, 5, 5))
        for fibres in groups:
            state = np.zeros((len(fibres.group.owners), fibres.group.law.state_size))
            fibres.add(at_once, strains, state, stress, tangent)
        return stress[0]

    reach = 250 * (np.cos(angle) + np.sin(angle))
    curvature = brentq(lambda k: forces(k * reach - 0.003, k)[0] + compression, 3e-6, 1e-4)
    _, about_y, _, about_x, _ = forces(curvature * reach - 0.003, curvature)
    wanted = stress_block(angle, compression)
    assert abs(complex(about_y, about_x) - wanted) < 0.05 * abs(wanted)


def short_columns(*stages, **tables):
    sills = {"spandrels": [{"storeys": [1], "below": 1500, "above": 700}]}
    frames = dict.fromkeys(("X1", "X2", "Y1", "Y2"), sills)
    stages = [{"type": "gravity"}, *stages]
    model = block((0, 6000), (0, 6000), 1, frames=frames, stages=stages, **tables)
    return model.replace({f"sections.C.bars.{row}.size": "D35" for row in (1, 2, 3)})


def pushing(axis, *path, steps=60):
    return {"type": "pushover", "direction": axis, "path": list(path), "steps": steps}


def test_shear_failure_one_way_costs_strength_the_other_way():
    sound = analyse(short_columns(pushing("y", 8)))
    damaged = analyse(short_columns(pushing("x", 18, 8), pushing("y", 8)))
    assert events(sound, "shear failure")[0]["place"].endswith("along Y")
    assert events(damaged, "shear failure")[0]["place"].endswith("along X")
    assert damaged.curve["base_shear_y_kN"].max() < 0.7 * sound.peak_base_shear_kN


def test_shear_strengths_lie_on_an_ellipse():
    """With 60 % of the strength held along X, 80 % is left along Y."""
    along = {axis: analyse(short_columns(pushing(axis, 8))).peak_base_shear_kN for axis in "xy"}
    nodes = (f"{frame} line {line} floor 1" for frame in ("Y1", "Y2") for line in (1, 2))
    loads = {"held": {node: {"x": 0.6 * along["x"] * 1e3 / 4} for node in nodes}}
    both = analyse(short_columns({"type": "load", "load": "held"}, pushing("y", 6), loads=loads))
    assert both.curve["base_shear_y_kN"].max() == approx(0.8 * along["y"], rel=0.1)


def test_braces_on_one_side_make_the_far_frame_drift_more():
    model = example("one-sided")
    for one, least, most in ((model, 1.3, 10), (model.as_built(), 0.99, 1.01)):
        frames = {f["name"]: f["storeys"][0] for f in analyse(one).summary["frames"]}
        assert least < frames["north"]["peak_drift"] / frames["south"]["peak_drift"] < most


def test_cross_beams_hold_down_a_bay_that_lifts():
    model = example("lifting-bay")
    held, free = (analyse(model.replace({"building.beams.y": b})) for b in ("G1", "none"))
    assert events(held, "footing lifts") and events(free, "footing lifts")
    assert held.peak_base_shear_kN > 1.1 * free.peak_base_shear_kN


@pytest.mark.parametrize("beam", [None, "deep"])
def test_footings_carry_the_building_and_its_foundation(beam):
    foundation = {"stiffness": 1e6, "weight": 3e5, "beam": beam}
    result = analyse(block(push={"direction": "y"}, building={"foundation": foundation}))
    rows = result.reactions.values()
    assert len(rows) == 6
    assert sum(row["gravity_kN"] for row in rows) == approx(2 * 12 * 8.4 * 6 + 300)
    assert sum(row["peak_y_kN"] for row in rows) == approx(-result.peak_base_shear_kN)
