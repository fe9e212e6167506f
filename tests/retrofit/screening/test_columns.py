"""Columns in the screening: all their bars, walls that stop above them, laps, wraps and misfits."""

import math

import numpy as np
import pytest
from portals import WALL, in_plan, portal
from pytest import approx
from scipy.optimize import brentq

from retrofem.building.calculation import HandCalculation
from retrofem.building.resolve import building_of
from retrofem.capacities.bending import Bars, BentSection
from retrofem.elements.remarks import Obstacle, Qualification
from retrofem.laws.members.laps import lap_strength
from retrofem.laws.members.rc_sections import held_every
from retrofem.retrofit import analyse, screen, strengths
from retrofem.screening.screen import Screening
from retrofem.standards.screening_ductility import axial_capacity_shares

D19, FY, FC = 286.5, 345.0, 24.0
BARS, SQUASH = 10 * D19 * FY, 480**2 * FC
ABOVE = WALL | {"storeys": [2, 3]}
ON_BOTH = {"type": "jacket", "frame": "F", "lines": [1, 2], "storeys": [1]}
CASING = ON_BOTH | {
    "thickness": 100,
    "concrete": "old",
    "bars": {"count": 12, "size": "D19", "steel": "bar"},
    "hoops": {"size": "D10", "spacing": 100, "steel": "bar"},
}


def rows(*counts_and_depths, size="D19"):
    return [{"count": n, "size": size, "at": at, "steel": "bar"} for n, at in counts_and_depths]


def lowest_storey(model, axis="x"):
    *_, storeys = screen(model)["storeys"].values()
    return next(storey for storey in storeys if storey["axis"] == axis)


def by_fibres(widths, depth, bars, compression):
    """Mu from 2,000 strips under a parabola and a plateau, which shares no code with the block."""
    at = (np.arange(2000) + 0.5) / 2000 * depth

    def forces(neutral):
        strain = np.clip(0.003 * (1 - at / neutral) / 0.002, 0, 1)
        concrete = 0.9 * FC * strain * (2 - strain) * widths(at) * depth / 2000
        steel = [area * np.clip(205e3 * 0.003 * (1 - y / neutral), -FY, FY) for area, y in bars]
        return np.append(concrete, steel)

    neutral = brentq(lambda neutral: forces(neutral).sum() - compression, 1, 10 * depth)
    return forces(neutral) @ (depth / 2 - np.append(at, [y for _, y in bars]))


def test_side_bars_count_in_mu():
    layout = (4, 55), (2, 178), (2, 302), (4, 425)
    column = strengths(portal().replace({"sections.C.bars": rows(*layout)}))[0]
    bars = [(count * D19, at) for count, at in layout]
    assert 1e6 * column["Mu"] == approx(by_fibres(lambda at: 480, 480, bars, 250e3), rel=0.02)
    assert column["Mu"] > 1.25 * column["Mu1"]


def test_across_a_building_the_bars_of_two_faces_become_side_bars():
    model = in_plan().replace({"sections.C.bars": rows((5, 55), (5, 425))})
    column = next(s for s in strengths(model) if s.subject == "X1 column 1 storey 1")
    bars = [(2 * D19, at) for at in np.linspace(55, 425, 5)]
    expected = by_fibres(lambda at: 480, 480, bars, 1e3 * column["N"])
    assert 1e6 * column["Mu"] == approx(expected, rel=0.02)


def test_a_round_column_counts_its_whole_ring():
    section = {"type": "rc", "diameter": 600, "concrete": "old", "bars": rows((16, 60))}
    column = strengths(portal().replace({"sections.C": section}))[0]
    bars = [(D19, 300 + 240 * math.cos(math.pi * k / 8)) for k in range(16)]
    expected = by_fibres(lambda at: 2 * np.sqrt(at * (600 - at)), 600, bars, 250e3)
    assert 1e6 * column["Mu"] == approx(expected, rel=0.03)


def test_a_jacketed_column_counts_its_old_and_its_new_bars():
    column = strengths(portal().replace({"retrofits": [CASING]}))[0]
    new = zip((4, 2, 2, 4), np.linspace(49, 631, 4), strict=True)
    bars = [(count * D19, at) for count, at in (*new, (4, 155), (2, 340), (4, 525))]
    assert 1e6 * column["Mu"] == approx(by_fibres(lambda at: 680, 680, bars, 250e3), rel=0.02)


def test_a_section_has_no_moment_beyond_its_axial_strengths():
    bars = tuple(Bars(at, 1000, FY, 205e3) for at in (50, 200, 350))
    section = BentSection(400, 400, False, FC, bars)
    for compression in (-3000 * FY, -1e7, 0.85 * FC * 400**2 + 3000 * FY, 1e8):
        assert section.moment(compression) == approx(0, abs=1e5)


def swings(model):
    """Of each column in the lowest storey."""
    hand = HandCalculation(building_of(model))
    columns = (c for frame in hand.building.frames for c in frame.columns.values())
    return {c.name[:-9]: hand.overturning.swing(c) for c in columns if c.storey == 1}


def end_force(model, bay, span):
    """Of a wall of two storeys, whose M/Q is one storey."""
    wall = next(s for s in strengths(model) if s.subject == f"{bay} storey 2")
    return 1e3 * wall.kN * 3300 / span


def test_a_wall_that_stops_presses_with_what_its_other_column_can_pull():
    model = portal([600e3] * 3, walls=[ABOVE])
    assert end_force(model, "F bay 1", 5500) > 900e3 + BARS
    assert swings(model)["F column 1"][:3] == approx((900e3 + BARS, 900e3 + BARS, 1))
    storey, ratio = lowest_storey(model), (2 * 900e3 + BARS) / SQUASH
    assert ratio > 0.5 and storey["passes"] is False
    assert storey["Is"] == approx(storey["E0"] * storey["SD"] * (0.5 / ratio) ** 2)
    assert f"reaches {ratio:.2f}" in storey["remarks"][0]


def test_two_like_columns_under_a_wall_share_the_strength_of_the_pressed_one():
    storey = lowest_storey(portal([300e3] * 3, walls=[ABOVE]))
    pressed = 2 * 450e3 + BARS
    moment = 0.8 * 4 * D19 * FY * 480 + 0.5 * pressed * 480 * (1 - pressed / SQUASH)
    assert sum(m["Qmu_kN"] for m in storey["members"]) == approx(2 * moment / 2975e3, rel=0.01)
    assert [member["N_kN"] for member in storey["members"]] == approx([450, 450])
    assert not storey["remarks"]


def test_beyond_the_limit_no_strength_makes_a_storey_pass():
    walls = [ABOVE, WALL | {"bays": [3, 4], "storeys": [1, 2, 3]}]
    model = portal([900e3] * 3, [5500] * 4, walls=walls)
    assert lowest_storey(model)["passes"] is True
    weaker = model.replace({"sections.C.hoops.spacing": 150, "materials.old.fc": 18})
    wide = lowest_storey(weaker)
    assert wide["Is"] > 0.6 and wide["passes"] is False
    assert wide["remarks"][0] in screen(weaker)["qualifications"]["as_built"]


def test_a_wall_on_a_cantilever_levers_the_columns_behind_it():
    columns = [["none", "stout", "stout"], "slender", "slender"]
    model = portal([300e3] * 3, (2000, 6000), columns=columns, walls=[ABOVE])
    force = end_force(model, "F bay 1", 2000) * 2000 / 6000
    assert [swing.pressed for swing in swings(model).values()] == approx([force] * 2)


def test_a_wall_behind_a_cantilever_presses_its_own_two_columns():
    columns = [["none", "stout", "stout"], "slender", "slender"]
    model = portal([300e3] * 3, (2000, 6000), columns=columns, walls=[ABOVE | {"bays": [2]}])
    force = end_force(model, "F bay 2", 6000)
    assert [swing.pressed for swing in swings(model).values()] == approx([force] * 2)


def test_a_wall_on_a_transfer_beam_presses_the_columns_at_its_ends():
    columns = [["stout", "none", "none", "stout"], "slender", "slender"]
    model = portal([300e3] * 3, (2000, 4000, 3000), columns=columns, walls=[ABOVE | {"bays": [2]}])
    force = end_force(model, "F bay 2", 4000) * 4000 / 9000
    assert [swing.pressed for swing in swings(model).values()] == approx([force] * 2)


def test_a_wall_that_stands_on_the_beams_across_presses_their_columns():
    model = in_plan(
        (0, 2000, 8000),
        storeys=3,
        building={"columns": ["stout", "slender", "slender"]},
        X2={"walls": [ABOVE], "columns": [["none", "none"], "slender", "slender"]},
    )
    force, pressed = end_force(model, "X2 bay 1", 5000), swings(model)
    assert pressed["X1 column 1"].pressed == approx(0.75 * force)
    assert pressed["X3 column 2"].pressed == approx(0.25 * force)
    assert pressed["Y1 column 1"].pressed == approx(0.3 * 0.75 * force)


@pytest.mark.parametrize("more", [{}, {"outside": {}}])
def test_a_brace_presses_the_columns_under_it_only_where_it_stops(more):
    def braced(storeys):
        brace = {"type": "brace", "frame": "F", "bays": [1], "storeys": storeys, "joint": "rigid"}
        brace |= {"frame_section": "H", "brace_section": "H"} | more
        return portal([300e3] * 2).replace({"retrofits": [brace]})

    assert swings(braced([2]))["F column 2"].pressed > 500e3
    assert not swings(braced([1, 2]))["F column 2"].is_under_a_stop
    assert bool(swings(braced([1, 2]))["F column 2"].pressed) == bool(more)


def test_a_column_that_gravity_squashes_fails_its_storey():
    frame = {
        "columns": [["slender", "stout", "stout"]],
        "walls": [WALL | {"bays": [2], "storeys": [1]}],
    }
    storey = lowest_storey(portal([6e6], (9000, 1500), **frame))
    assert storey["passes"] is False and "over the limit of 1." in storey["remarks"][0]


def test_only_close_hoops_earn_the_upper_rows_of_the_residual_table():
    assert axial_capacity_shares("shear", 0.005, 100, 1.2) == (0.4, 0.4)
    assert axial_capacity_shares("shear", 0.005, 200, 1.2) == (0.0, 0.4)

    close, wide = among_stout_columns(12, 100), among_stout_columns(12 * math.sqrt(2), 200)
    assert close["members"][1]["Qsu_kN"] == approx(wide["members"][1]["Qsu_kN"])
    last = [max(p["F"] for p in s["points"] if p["allowed"]) for s in (close, wide)]
    assert last[0] == 2 and last[1] < 1.27


def among_stout_columns(hoop_size, spacing):
    """A storey whose middle column fails in shear."""
    hoops = {"size": hoop_size, "spacing": spacing, "steel": "bar"}
    model = portal([2400e3], (5500, 5500), columns=[["stout", "shear", "stout"]])
    changes = {"sections.shear.hoops": hoops, "sections.shear.bars": rows((12, 55), (12, 425))}
    return lowest_storey(model.replace(changes))


def test_a_prime_element_that_fails_before_its_storeys_f_is_explained():
    storey = among_stout_columns(12, 100)
    used = storey["ultimate"]["F"]
    assert storey["prime_elements"] == ["F column 2 storey 1"] and storey["members"][1]["F"] < used
    assert f"still carried at the storey's F = {used:.2f}" in storey["remarks"][0]


def wrapped(thickness, lap=300, **material):
    material = material or {"fibre": {"E": 70e3, "strength": 1500}}
    retrofits = [ON_BOTH | {"thickness": thickness} | material] if thickness else []
    changes = {"sections.C.lap": lap, "sections.C.hoops.spacing": 300, "retrofits": retrofits}
    return portal().replace(changes)


def first_section(model):
    building = building_of(model)
    return building.model, building.frames[0].columns[1, 1].section


def test_a_wrap_helps_a_lap_by_its_share_of_seibles_pressure():
    needed = D19 * FY / ((4 * 370 / 10 / 2 + 2 * (19.1 + 55 - 19.1 / 2)) * 200)
    bare, thin = (lap_strength(*first_section(wrapped(t, 200))) for t in (0, 0.2))
    assert thin == approx(bare + 2 * 0.2 * 490 / 480 / needed * (FY - bare), rel=1e-3)
    assert bare < 0.9 * FY and lap_strength(*first_section(wrapped(6, 200, steel="bar"))) is None


def test_no_wrap_holds_a_lap_that_pulls_out():
    assert lap_strength(*first_section(wrapped(20, lap=80, steel="bar"))) < 0.8 * FY


def test_a_sheet_that_holds_a_lap_only_at_the_guidelines_strain_is_said_to():
    def is_doubted(model):
        return any("Seible" in doubt for doubt in Screening(model).qualifications)

    assert is_doubted(wrapped(1.0)) and not is_doubted(wrapped(8.0))


def test_a_thin_sheet_changes_little_in_the_analysis():
    stages = [{"type": "gravity"}, {"type": "pushover", "path": ["1/50"], "steps": 12}]
    models = (wrapped(0, 200), wrapped(0.05, 200), wrapped(9, 200, steel="bar"))
    bare, thin, thick = (analyse(m.replace({"stages": stages})).peak_base_shear_kN for m in models)
    assert bare <= thin < bare + 0.15 * (thick - bare)
    assert 200 < held_every(first_section(wrapped(0.05))[1]) < 300


def test_a_casing_with_next_to_no_bars_does_not_cure_a_lap():
    def index(count, size):
        casing = CASING | {"bars": {"count": count, "size": size, "steel": "bar"}}
        return lowest_storey(wrapped(0, 150).replace({"retrofits": [casing]}))["members"][0]["F"]

    assert index(4, "D6") == 1 < index(12, "D19")


WEAK = {"materials.weak": {"type": "concrete", "fc": 9}}
SILL = {"storeys": [1], "below": 900, "thickness": 120, "concrete": "old", "bars": WALL["bars"]}


@pytest.mark.parametrize(
    "changes",
    [
        {"sections.C.concrete": "weak"},
        {"sections.G.concrete": "weak"},
        {"sections.C.concrete": "weak", "retrofits": [CASING]},
        {"frames.F.slab": {"thickness": 120, "concrete": "weak"}},
        {"frames.F.spandrels": [SILL | {"concrete": "weak"}]},
    ],
)
def test_weak_concrete_anywhere_qualifies_a_verdict_or_leaves_it_not_shown(changes):
    model = portal([100e3]).replace(WEAK | changes)
    assert list(screen(model)["verdict"].values())[-1] == "not shown"
    doubts = Screening(model.replace({"materials.weak.fc": 12})).qualifications
    assert [type(doubt) for doubt in doubts] == [Qualification]


def cased(**changes):
    return {"retrofits": [CASING | changes]}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        (cased(bars=CASING["bars"] | {"count": 120}), "retrofits[1].bars.count"),
        (cased(thickness=45, bars=CASING["bars"] | {"size": "D32"}), "retrofits[1].thickness"),
        (cased(hoops=CASING["hoops"] | {"spacing": 12}), "retrofits[1].hoops.spacing"),
        (
            {
                "retrofits": [
                    ON_BOTH | {"thickness": 1, "fibre": {"E": 7e4, "strength": 1500, "layers": 90}}
                ]
            },
            "retrofits[1].fibre.layers",
        ),
        ({"sections.C.lap": 4000}, "sections.C.lap"),
        ({"sections.C.lap": 4000} | cased(), "sections.C.lap"),
        ({"sections.C.hoops.legs": 60}, "sections.C.hoops"),
        ({"sections.G.bars": rows((10, 55), (10, 55), (4, 595))}, "sections.G.bars"),
        ({"sections.C.bars": rows((4, 12), (4, 468))}, "sections.C.bars"),
        ({"frames.F.spandrels": [SILL | {"thickness": 1200}]}, "frames.F.spandrels[1].thickness"),
    ],
)
def test_what_cannot_be_built_names_its_key_and_shows_no_pass(changes, key):
    model = portal([100e3]).replace(changes)
    obstacles = [d for d in Screening(model).qualifications if isinstance(d, Obstacle)]
    assert any(obstacle.startswith(key) for obstacle in obstacles), obstacles
    assert list(screen(model)["verdict"].values())[-1] != "passes"


def test_an_ordinary_casing_raises_no_doubt():
    assert Screening(portal().replace(cased())).qualifications == []
