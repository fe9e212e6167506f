"""Eurocode 8 part 3's checks of a column, a wall and a beam-column joint, worked by hand."""

from math import sqrt

import numpy as np
import pytest
from portals import EUROCODE, JAPAN, WALL, catalogue, in_plan, portal, rc
from pytest import approx

from retrofem.assessment.building import BuildingUnderGravity
from retrofem.assessment.pushovers.cases import push_case, push_cases
from retrofem.building.directions import Direction
from retrofem.building.resolve import building_of
from retrofem.capacities.eurocode.members import MemberCapacity
from retrofem.capacities.eurocode.sections import member_section
from retrofem.retrofit import Model, ModelError, assess, strengths

B = H = 480.0
D, BAR, HOOP, CF = 425.0, 286.5, 71.33, 1.2
FC, FY = 24 / CF, 345 / CF


def capacity_of(model, span=1500.0, axial=4e5):
    """That of the first column, as it stands."""
    building = building_of(model)
    section = member_section(building.model, building.frames[0].columns[1, 1].section)
    return MemberCapacity(section, span=span, axial=axial, confidence=CF)


def to_eurocode(model, **keys):
    return model.replace({"assessment": {"spectrum": EUROCODE, "motions": 0} | keys})


def pushed(model):
    return push_case(BuildingUnderGravity(model), "as_built", Direction.named("+x")).case


def check_of(case, name):
    return next(check for check in case.member_checks if str(check.place) == name)


def base_shear_at_the_target(case):
    return np.interp(case.demand_mm, case.curve["roof_mm"], case.curve["base_shear_kN"])


def by_hand(N, Lv, rotation):
    """θy, the bound at SD, and VR of the column C: 4 + 2 + 4 D19, in three legs of D10 at 90."""
    nu, rho_w, rho = N / (B * H * FC), 3 * HOOP / (B * 90), 10 * BAR / (B * H)
    core = H - 2 * (55 - 19.1 / 2)
    alpha = (1 - 90 / (2 * core)) ** 2 * (1 - 8 * (core / 2) ** 2 / (6 * core**2))
    ultimate = 0.016 * 0.3**nu * (4 / 6 * FC) ** 0.225 * (Lv / H) ** 0.35
    ultimate *= 25 ** (alpha * rho_w * FY / FC) / 1.5
    cracks = (
        (0.18 * (1 + sqrt(200 / D)) * (400 * BAR / (B * D) * FC) ** (1 / 3) + 0.15 * N / B / H)
        * B
        * D
    )
    yields = (0.8 * 4 * BAR * 345 * H + 0.5 * N * H * (1 - N / (B * H * 24))) / Lv / CF
    phi, z = 2.1 * FY / (205_000 * H), 2 * D - H
    first = (
        phi * (Lv + z * (cracks < yields)) / 3
        + 0.0014 * (1 + 1.5 * H / Lv)
        + phi * 19.1 * FY / (8 * sqrt(FC))
    )
    fc, x = FC / 1.5, (0.25 + 0.85 * nu) * H
    concrete = 0.16 * 100 * rho * (1 - 0.16 * min(5, Lv / H)) * sqrt(fc) * B * D
    worn = 1 - 0.05 * min(5, max(rotation / first - 1, 0))
    shear = (H - x) / (2 * Lv) * min(N, 0.55 * B * D * fc) + worn * (
        concrete + rho_w * B * z * FY / 1.15
    )
    return first, 0.75 * ultimate / 1.2, shear / 1.15


@pytest.mark.parametrize(("axial", "span", "rotation"), [(4e5, 1500, 0.004), (1.6e6, 1000, 0.03)])
def test_a_columns_capacities(axial, span, rotation):
    model = portal()
    column = capacity_of(model, span=span, axial=axial)
    allowed = column.rotation("DL"), column.rotation("SD"), column.shear(rotation)
    assert allowed == approx(by_hand(axial, span, rotation), rel=0.005)
    assert column.rotation("NC") == approx(allowed[1] / 0.75)


def test_a_portal_is_checked_at_its_target_displacement():
    """Its columns stand on fixed feet, under a beam that hardly turns."""
    model = portal()
    stiff = {"type": "elastic", "E": 1e7, "width": 350, "depth": 650}
    model = model.replace(
        {"sections.G": stiff, "assessment": {"spectrum": EUROCODE, "confidence": CF}}
    )
    case = assess(model)["cases"][0]
    checks, shear = (
        case["member_checks"],
        np.interp(case["demand_mm"], case["curve"]["roof_mm"], case["curve"]["base_shear_kN"]),
    )
    assert [check["rotation"] for check in checks] == approx(
        [case["demand_mm"] / 2975] * 2, rel=0.03
    )
    assert sum(check["shear_kN"] for check in checks) == approx(shear, rel=0.02)
    swing = shear * 1e3 * 2975 / 2 / 5500
    expected = sorted(by_hand(250e3 + way * swing, 1487.5, 0)[1] for way in (1, -1))
    assert sorted(check["rotation_capacity"] for check in checks) == approx(expected, rel=0.01)
    assert case["meets_member_checks"]


def test_a_member_that_fails_its_check_fails_the_building():
    def verdict(**keys):
        return assess(portal(assessment={"spectrum": EUROCODE} | keys))["verdict"]["as_built"]

    usual, strict = verdict(), verdict(limit_state="DL", confidence=2.0)
    assert (usual["checks"]["members"]["verdict"], strict["verdict"], usual["ratio"]) == (
        "passes",
        "fails",
        strict["ratio"],
    )
    assert "fail in chord rotation" in strict["qualifications"][0]


def test_a_confidence_factor_that_nothing_would_use_is_refused():
    with pytest.raises(ModelError, match="give limit_state"):
        portal(assessment={"spectrum": JAPAN, "confidence": 1.2})


def test_eurocode_2_bounds_the_shear_of_a_column_with_few_hoops():
    """Eq. A.12 gives the arch of its axial force more than eq. 6.2 does."""
    column = capacity_of(portal(columns="shear"), span=600.0, axial=1.5e6)
    size = 1 + sqrt(200 / D)
    stress = 0.12 * size * (100 * 8 * BAR / (B * D) * FC) ** (1 / 3) + 0.15 * 0.2 * FC / 1.5
    assert column.shear(0.0) == approx(stress * B * D, rel=0.002)
    assert column.sheet["VR1"] > 1.5 * stress * B * D


def test_plain_bars_are_reduced_once():
    plain = portal().replace({"materials.bar.surface": "plain"})
    mean = by_hand(4e5, 1500, 0)[1] * 1.2 / 0.75
    assert capacity_of(plain).rotation("NC") == approx(0.8 * mean, rel=0.005)
    lapped = plain.replace({"sections.C.lap": 30 * 19.1})
    assert capacity_of(lapped).rotation("NC") == approx(0.019 * 40 / 1.2 * mean, rel=0.005)


def jacketed(model, **jacket):
    where = {"type": "jacket", "frame": "F", "lines": [1], "storeys": [1]}
    return model.replace({"retrofits": [where | jacket]})


def test_an_rc_jacket_has_nine_tenths_of_the_shear_of_one_casting():
    hoops = {"size": "D10", "spacing": 100, "steel": "bar"}
    bars = {"count": 8, "size": "D19", "steel": "bar"}
    column = capacity_of(jacketed(portal(), thickness=100, concrete="old", bars=bars, hoops=hoops))
    shear = column.shear(0.0)
    assert column.sheet["h"] == 680
    assert shear == approx(0.9 * min(column.sheet["VR1"], column.sheet["VR2"]))


def test_a_wrap_helps_a_lap_in_proportion():
    lapped = portal(columns="shear").replace({"sections.shear.lap": 200})
    fibre = {"E": 2e4, "strength": 300}
    bare, thin, thick = (
        capacity_of(model).rotation("NC")
        for model in (
            lapped,
            jacketed(lapped, thickness=0.05, fibre=fibre),
            jacketed(lapped, thickness=6, steel="bar"),
        )
    )
    assert bare < thin < 1.02 * bare
    assert thick > 1.3 * bare


@pytest.mark.parametrize("seed", range(12))
def test_neither_a_lower_limit_state_nor_a_shorter_lap_allows_more(seed):
    rng = np.random.default_rng(seed)
    section = rc(400, 400, 3, spacing=rng.uniform(80, 400), steel=rng.choice(["bar", "round"]))
    loading = {"span": rng.uniform(400, 4000), "axial": rng.uniform(0, 2e6)}
    allowed = []
    for lap in [*np.sort(rng.uniform(60, 1600, 3)).tolist(), None]:
        column = capacity_of(portal().replace({"sections.C": section | {"lap": lap}}), **loading)
        allowed.append([column.rotation(state) for state in ("DL", "SD", "NC")])
    assert (np.diff(allowed, axis=1) >= 0).all()
    assert (np.diff(allowed, axis=0) >= 0).all()


def test_a_short_lap_lowers_the_yield_rotation():
    column = capacity_of(portal().replace({"sections.C.lap": 150}), axial=0.0)
    share = 150 / (0.3 * 19 * FY / sqrt(FC))
    curvature = 2.1 * share * FY / (205_000 * H)
    slip = curvature * 19 * share * FY / (8 * sqrt(FC))
    yields = curvature * 1500 / 3 + 0.0014 * (1 + 1.5 * H / 1500) * share + slip
    assert column.rotation("DL") == approx(yields, rel=0.002)


def test_a_cantilever_has_one_shear_span_however_it_is_written():
    nodes = {"foot": [0, 0], "middle": [0, 1200], "top": [0, 3300]}

    def node_by_node(*names):
        return Model(
            **catalogue(),
            nodes={name: nodes[name] for name in names},
            supports={"foot": "fixed"},
            members={"post": {"nodes": list(names), "section": "C"}},
            weights={"top": 300e3},
        )

    models = portal([300e3], []), node_by_node("foot", "top"), node_by_node(*nodes)
    checks = [pushed(to_eurocode(model)).member_checks[0] for model in models]
    assert [check.working["Lv"] for check in checks] == [3300] * 3
    figures = [(check.rotation_capacity, check.shear_capacity_kN) for check in checks]
    assert figures == [approx(figures[0], rel=0.01)] * 3
    by_formula = [strengths(model)[0].kN for model in models]
    assert by_formula == approx([by_formula[0]] * 3, rel=1e-3)


def test_a_column_beside_masonry_is_checked_at_its_ends():
    infill = {"bays": [1], "storeys": [1], "thickness": 200, "masonry": "brick"}
    model = portal([700e3]).to_dict()
    model["materials"]["brick"] = {"type": "masonry", "fm": 5}
    model["sections"]["C"] = rc(320, 320, 2, spacing=400)
    model["frames"]["F"]["infills"] = [infill]
    case = pushed(to_eurocode(Model(**model)))
    column = check_of(case, "F column 1 storey 1")
    assert column.shear_kN > 0.3 * base_shear_at_the_target(case)
    assert column.utilisation > 1
    assert case.meets_member_checks is False


def test_a_wall_and_its_columns_are_one_section():
    """It has the whole base shear and the whole weight, at the height of its floor."""
    case = pushed(to_eurocode(portal([2e6], walls=[WALL | {"storeys": [1]}]), confidence=CF))
    wall = check_of(case, "F bay 1 storey 1 wall")
    assert wall.shear_kN == approx(base_shear_at_the_target(case), rel=0.01)
    assert (wall.working["N"], wall.working["Lv"]) == approx((2e6, 3300), rel=0.02)

    length, web, thickness = 5980, 5020, 220
    depth, lever, fcd = length - 240, 5500, FC / 1.5
    area = 2 * B * H + thickness * web
    bars = (20 * BAR + 0.006 * thickness * web) / area
    pressed = (0.25 + 0.85 * 2e6 / (area * FC)) * length
    concrete = 0.16 * 100 * bars * (1 - 0.16 * 3300 / length) * sqrt(fcd) * thickness * depth
    hoops = 0.006 * thickness * lever * FY / 1.15
    cyclic = ((length - pressed) / (2 * 3300) * 2e6 + concrete + hoops) / 1.15
    crushing = 0.85 * (1 + 1.8 * 2e6 / (area * fcd)) * (1 + 0.25 * 1.75) * (1 - 0.2 * 3300 / length)
    crushing *= sqrt(fcd) * thickness * lever / 1.15
    assert (wall.working["VR1"], wall.working["VRmax"]) == approx((cyclic, crushing), rel=0.01)
    assert wall.shear_capacity_kN == approx(min(cyclic, crushing) / 1e3, rel=0.01)
    # What it leads into the nodes fails neither a column nor the beam before it.
    assert case.members_first_failure is None or case.members_first_failure.place == wall.place


WING = {"type": "wing_wall", "frame": "F", "lines": [1], "storeys": [1], "right": 900}
PLATE = {key: WALL[key] for key in ("thickness", "concrete", "bars")}
ADDED = {"type": "wall", "frame": "F", "bays": [1], "storeys": [1]}


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"retrofits": [ADDED | PLATE | {"joint": "rigid"}]}, ["F bay 1 storey 1 added wall"]),
        (
            {"retrofits": [WING | PLATE | {"joint": "rigid"}]},
            ["F bay 1 storey 1 left wing wall", "F column 2 storey 1"],
        ),
        (
            {"sections.C": {"type": "wall", "parts": [PLATE | {"length": 1500}]}},
            ["F column 1 storey 1", "F column 2 storey 1"],
        ),
    ],
)
def test_the_shears_of_every_kind_of_wall_add_up_to_the_base_shear(changes, names):
    case = pushed(to_eurocode(portal([800e3]).replace(changes)))
    checks = [check_of(case, name) for name in names]
    assert checks[0].kind == "wall"
    assert sum(c.shear_kN for c in checks) == approx(base_shear_at_the_target(case), rel=0.03)


def test_a_knee_joint_carries_its_beams_pull():
    """Each column has half of the shear, and about half of its moment at its head."""
    case = pushed(to_eurocode(portal(), confidence=CF))
    joint = check_of(case, "F line 2 floor 1")
    area, fcd = 480 * (H - 110), FC / 1.5
    assert joint.shear_capacity_kN == approx(0.8 * 0.6 * (1 - FC / 250) * fcd * area / 1e3)
    tension = 0.7 * 0.3 * FC ** (2 / 3) / 1.5
    hoops = (3 * HOOP / (B * 90) - 0.002) * FY / 1.15
    assert joint.working["VRt"] == approx(sqrt((tension + hoops) * tension) * area, rel=0.001)

    # The beam's shear is the swing of its columns' axial forces, and so gives its end moments.
    beam = check_of(case, "F beam 1 floor 1")
    swing = beam.shear_kN - beam.gravity_shear_kN
    pulls = joint.shear_kN + check_of(case, "F line 1 floor 1").shear_kN
    assert pulls == approx(swing * (5500 - H) / (650 - 110), rel=0.01)
    assert joint.rotation is None


def test_the_margin_is_the_factor_at_which_the_first_check_fails():
    def at(factor):
        spectrum = EUROCODE | {"ag": f"{0.1 * factor} g"}
        return portal([1.2e6], beam_loads=[0]).replace(
            {"assessment": {"spectrum": spectrum, "motions": 0}, "sections.C.hoops.spacing": 400}
        )

    case = pushed(at(1.0))
    margin = case.members_margin
    assert margin < 0.9 * case.ratio
    assert case.members_first_failure.mode == "shear"
    under, over = pushed(at(0.98 * margin)), pushed(at(1.02 * margin))
    assert (under.meets_member_checks, over.meets_member_checks) == (True, False)
    assert over.members_margin == approx(1 / 1.02, rel=0.005)

    beyond = assess(at(2 * case.ratio))["verdict"]["as_built"]["qualifications"]
    assert any("the pushover reaches its limit before the target" in text for text in beyond)


def test_national_values_shape_the_spectrum():
    def spectrum(**keys):
        given = {"code": "ec8", "ag": "1000 mm/s2"} | keys
        return portal(assessment={"spectrum": given}).assessment.spectrum

    national = spectrum(S=1.3, TB=0.1, TC=0.655, TD=2.5)
    expected = [1300, 1300 * 1.75, 3250, 3250 * 0.655, 3250 * 0.655 * 2.5 / 25]
    assert national.acceleration([0, 0.05, 0.5, 1, 5]) == approx(expected)
    assert national.corner_period == 0.655
    assert spectrum(ground="B", TD=3).acceleration(2.5) == approx(3000 * 0.5 / 2.5)
    with pytest.raises(ModelError, match=r"TB = 0\.7 s cannot come after TC = 0\.5 s"):
        spectrum(ground="B", TB=0.7)
    with pytest.raises(ModelError, match="needs ground"):
        spectrum(S=1.3)


def test_a_building_has_an_accidental_eccentricity_unless_it_is_given():
    usual = to_eurocode(in_plan())
    building = BuildingUnderGravity(usual)
    forward, back = (p.case for p in push_cases(building, "as_built", ["+x", "-x"]))
    assert abs(forward.eccentricity) == abs(back.eccentricity) == 0.05
    assert back.members_margin == approx(forward.members_margin, rel=1e-4)
    central = pushed(to_eurocode(in_plan(), eccentricity=0))
    assert central.eccentricity == 0
    assert central.ratio > forward.ratio
    assert pushed(to_eurocode(portal())).eccentricity == 0
    assert in_plan().assessment.eccentricities == [0]


def test_a_jacket_leaves_the_joint_over_it_as_it_was_built():
    hoops = {"size": "D10", "spacing": 100, "steel": "bar"}
    bars = {"count": 8, "size": "D19", "steel": "bar"}
    model = jacketed(portal(), thickness=100, concrete="old", bars=bars, hoops=hoops)
    case = pushed(to_eurocode(model))
    encased, bare = (check_of(case, f"F line {line} floor 1") for line in (1, 2))
    assert encased.shear_capacity_kN == bare.shear_capacity_kN


def test_a_joint_that_is_overloaded_by_its_beams_fails_its_check():
    model = portal([600e3] * 2, [5500] * 2, columns="slender", beams="shear")
    case = pushed(to_eurocode(model, confidence=2.0))
    joint = check_of(case, "F line 2 floor 1")
    strut, pressure = 0.6 * (1 - 12 / 250) * 12 / 1.5, joint.working["N"] / 320**2
    assert pressure == approx(300e3 / 320**2, rel=0.1)
    crushing = sqrt(strut * (strut - pressure)) * 480 * (320 - 110)
    assert joint.shear_capacity_kN == approx(crushing / 1e3)
    assert joint.utilisation > 1
    assert case.meets_member_checks is False
