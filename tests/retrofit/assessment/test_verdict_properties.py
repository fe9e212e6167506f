"""What must hold of any building's verdict, weight and reactions, on seeded irregular ones."""

import re
from functools import cache

import numpy as np
import pytest
from portals import EUROCODE, JAPAN, WALL, catalogue, portal, rc, verdict_of
from pytest import approx

from retrofem.design.appraisal import appraise
from retrofem.retrofit import Model, analyse


def building(seed, mirrored=False, swapped=False, spelt_out=False):
    """Two by one bays and two storeys, with a setback, a stiff end, a wall or a missing beam."""
    rng = np.random.default_rng(seed)
    spans, depth = rng.uniform(4000, 6500, 2).round(), round(rng.uniform(4500, 7000))
    along, across = "yx" if swapped else "xy"
    stations = np.cumsum([0, *spans[:: -1 if mirrored else 1]]).tolist()
    far, near = ("A", "C") if mirrored else ("C", "A")
    grid = {
        along: dict(zip("ABC", stations, strict=True)),
        across: {"P": 0, "Q": depth},
        "heights": rng.uniform(3000, 4200, 2).round().tolist(),
        "columns": "C",
        "beams": "G",
        "floor_loads": rng.uniform(0.010, 0.016, 2).tolist(),
    }
    if rng.random() < 0.6:
        grid["omit"] = [{along: [1 if mirrored else 2], "floors": [2]}]
    if rng.random() < 0.5:
        grid["foundation"] = {"stiffness": 2e6, "weight": 4e5, "beam": rng.choice([None, "G"])}
    kinds = [{"columns": "stout"}, {"walls": [WALL | {"storeys": [1]}]}, {"beams": ["none", "G"]}]
    frames = {near: kinds[seed % 3]}
    if spelt_out:  # the lines in another order, and the usual members one by one
        grid[along], grid["columns"] = dict(reversed(grid[along].items())), ["C", "C"]
        frames |= {"B": {"columns": [["C", "C"]] * 2, "beams": [["G"]] * 2}, far: {}}
    spectrum = JAPAN if seed % 2 else EUROCODE
    alike_both_ways = {"C": rc(480, 480, 3), "stout": rc(750, 750, 3), "G": rc(350, 650, 4)}
    return Model(
        materials=catalogue()["materials"],
        sections=alike_both_ways,
        building=grid,
        frames=frames,
        analysis={"spacing": 900},
        assessment={"spectrum": spectrum, "eccentricity": 0.05 * (seed % 2), "motions": 0},
    )


def real_building(seed, **change):
    """The same with masonry, an outside frame or wing walls; on piles, under a slab, with laps."""
    tables, swapped = building(seed, **change).to_dict(), change.get("swapped")
    grid, low = tables["building"], {"storeys": [1], "bays": [2 if change.get("mirrored") else 1]}
    grid["slab"] = {
        "thickness": 120,
        "concrete": "old",
        "spans": ("both", "xy"[not swapped])[seed % 2],
    }
    grid["penthouse"] = int("omit" in grid)
    grid["foundation"] = {"stiffness": 2e6, "beam": "G", "pull_out": 1e5, "bearing": 2e6}
    tables["sections"]["C"] = tables["sections"]["C"] | {"lap": 380}
    tables["materials"]["brick"] = {"type": "masonry", "fm": 3}
    tables["frames"]["P"] = {"infills": [low | {"thickness": 120, "masonry": "brick"}]}
    brace = {"type": "brace", "frame_section": "H", "brace_section": "H", "restrained": True, **low}
    wings = {"type": "wing_wall", "storeys": [1], "lines": [2], "left": 600, "right": 600}
    wings |= {key: WALL[key] for key in ("thickness", "concrete", "bars")}
    added = wings if seed % 2 else brace | {"outside": {"side": "+x" if swapped else "+y"}}
    tables["sections"]["H"] = catalogue()["sections"]["H"]
    return Model(**tables | {"retrofits": [added | {"frame": "Q", "joint": "rigid"}]})


@cache
def as_drawn(seed):
    return verdict_of(building(seed))


@pytest.mark.parametrize(("seed", "change"), [(0, "swapped"), (3, "mirrored")])
def test_a_real_building_drawn_another_way_has_the_same_verdict(seed, change):
    found, first = appraise(real_building(seed, **{change: True})), appraise(real_building(seed))
    assert found.verdict == first.verdict and first.ratio
    assert found.ratio == approx(first.ratio, rel=0.01)


@pytest.mark.parametrize("change", ["mirrored", "swapped", "spelt_out"])
@pytest.mark.parametrize("seed", range(3))
def test_the_same_building_drawn_another_way_has_the_same_verdict(seed, change):
    found = verdict_of(building(seed, **{change: True}))
    assert found["verdict"] == as_drawn(seed)["verdict"]
    assert found["ratio"] == approx(as_drawn(seed)["ratio"], rel=0.01)


@pytest.mark.parametrize("seed", range(20))
def test_the_weight_is_the_floor_area_times_its_load_or_the_difference_is_named(seed):
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *rng.choice([2000, 4000, 6000], n)]).tolist() for n in (3, 2))

    def some(name, count, missing):
        return [name if rng.random() > missing else "none" for _ in range(count)]

    model = Model(
        sections={"E": {"type": "elastic", "E": 25_000, "width": 500, "depth": 500}},
        building={
            "x": {f"X{k}": x for k, x in enumerate(xs)},
            "y": {f"Y{k}": y for k, y in enumerate(ys)},
            "heights": [3000],
            "columns": "E",
            "beams": "E",
            "floor_loads": [0.01],
        },
        frames={
            "Y0": {"columns": [["E", *some("E", 3, 0.6)]]},
            "X3": {"beams": [some("E", 2, 0.5)]},
        },
        stages=[{"type": "gravity", "steps": 1}],
    )
    result = analyse(model)
    carried = sum(row["gravity_kN"] for row in result.reactions.values())
    named = re.findall(r"so ([\d,]+) kN is left out", " ".join(result.summary["warnings"]))
    left_out = sum(float(figure.replace(",", "")) for figure in named)
    assert carried + left_out == approx(0.01 * xs[-1] * ys[-1] / 1e3, abs=0.5)


def position(model, place):
    """Of a reaction, in m."""
    frame, kind, number = re.match(r"(\w+) (\w+) ?(\d*)", place).groups()
    lines = model.building.x, model.building.y
    own, crossed = lines if frame in lines[0] else lines[::-1]
    stations, k = sorted(crossed.values()), int(number or 1) - 1
    at = own[frame], np.mean(stations[k : k + 1 + (kind == "bay")])
    return np.array(at if own is lines[0] else at[::-1]) / 1e3


@pytest.mark.parametrize("seed", range(12))
def test_the_reactions_close_force_and_moment(seed):
    axis = seed // 3 % 2
    push = {"type": "pushover", "direction": "xy"[axis], "pattern": "uniform", "path": ["1/400"]}
    stages = [{"type": "gravity", "steps": 1}, push | {"steps": 5}]
    model = building(seed).replace({"stages": stages, "analysis.p_delta": False})
    grid, result = model.building, analyse(model)
    stations, depth = [x / 1e3 for x in grid.x.values()], grid.y["Q"] / 1e3
    lengths = stations[2], stations[1 if grid.omit else 2]
    weights = 1e3 * np.multiply(grid.floor_loads, lengths) * depth
    points = [
        (end / 2, depth / 2, z)
        for end, z in zip(lengths, np.cumsum(grid.heights) / 1e3, strict=True)
    ]
    sideways = np.eye(3)[axis] * result.peak_base_shear_kN / weights.sum()
    forces, couples = [weight * (sideways - [0, 0, 1]) for weight in weights], np.zeros(3)
    if grid.foundation:
        points.append((np.mean(stations), depth / 2, 0))
        forces.append((0, 0, -400))
    for place, row in result.reactions.items():
        points.append((*position(model, place), 0))
        forces.append((row["peak_x_kN"], row["peak_y_kN"], row["peak_upward_kN"]))
        couples += row["peak_moment_y_kNm"], -row["peak_moment_x_kNm"], 0
    assert np.sum(forces, axis=0) == approx(np.zeros(3), abs=0.01)
    assert np.cross(points, forces).sum(axis=0) + couples == approx(np.zeros(3), abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_neither_a_penthouse_nor_a_stiff_basement_raises_a_ratio_by_a_tenth(seed):
    rng = np.random.default_rng(seed)
    storeys, weight = 1 + seed % 4, rng.uniform(400e3, 900e3)
    column, given = str(rng.choice(["C", "shear"])), {"spectrum": (JAPAN, EUROCODE)[seed // 4]}
    heights, weights = rng.uniform(3000, 4000, storeys).round().tolist(), [weight] * storeys

    def ratio(weights, **frame):
        return verdict_of(portal(weights, [5000] * 2, given, **frame))["ratio"]

    plain = ratio(weights, heights=heights, columns=column)
    penthouse = ratio(
        [*weights, weight * rng.uniform(0.03, 0.3)],
        heights=[*heights, rng.uniform(2500, 5000)],
        columns=[*[column] * storeys, ["slender", "slender", "none"]],
        beams=[*["G"] * storeys, ["G", "none"]],
    )
    basement = ratio(
        [weight * rng.uniform(0.5, 2.5), *weights],
        heights=[3000, heights[0] + 325, *heights[1:]],  # the same clear height
        columns=["stout", *[column] * storeys],
        walls=[WALL | {"bays": [1, 2], "storeys": [1]}],
    )
    assert max(penthouse, basement) < 1.1 * plain
