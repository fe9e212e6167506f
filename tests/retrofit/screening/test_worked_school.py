"""A three-storey school with every class of member, worked by hand beside the program.

The working shares no code with the product. Units are N and mm.
"""

from itertools import combinations, pairwise
from math import acos, hypot, pi, sqrt
from typing import NamedTuple

import pytest

from retrofem.retrofit import Model, screen

FC, FY, SPAN, HEIGHT, BEAM = 18.0, 300.0, 5000.0, 3500.0, 600.0
FLOOR = {"A": 900e3, "B": 1500e3, "W": 400e3, "C": 800e3, "D": 800e3}
ROUND_22, ROUND_9, ROUND_16 = (pi * d**2 / 4 for d in (22, 9, 16))
MESH = {"size": 9, "spacing": 200, "steel": "bar"}


def rc(depth, width, count, spacing):
    rows = [{"count": count, "size": 22, "at": at, "steel": "bar"} for at in (50, depth - 50)]
    hoops = {"size": 9, "spacing": spacing, "steel": "bar"}
    return {
        "type": "rc",
        "depth": depth,
        "width": width,
        "concrete": "old",
        "bars": rows,
        "hoops": hoops,
    }


def frame(name, bays, columns, **more):
    sizes = {"spans": [SPAN] * bays, "heights": [HEIGHT] * 3, "weights": [FLOOR[name]] * 3}
    return {**sizes, "columns": columns, "beams": "G", **more}


WING = {"length": 600, "thickness": 150, "concrete": "old"}
CORE = {"length": 500, "thickness": 500, "concrete": "old", "horizontal": MESH | {"layers": 2}}
WALL = {"bays": [1], "thickness": 150, "concrete": "old", "bars": MESH}
EVERY = {"bays": [1], "storeys": [1, 2, 3], "joint": "J"}
SCHOOL = Model(
    materials={
        "old": {"type": "concrete", "fc": FC, "Ec": 20_000},
        "new": {"type": "concrete", "fc": 24},
        "bar": {"type": "steel", "fy": FY},
    },
    sections={
        "heavy": rc(500, 500, 6, 250),
        "light": rc(500, 500, 3, 100),
        "G": rc(BEAM, 350, 3, 200),
        "H": {"type": "steel", "shape": "PIPE-120x5", "steel": "bar"},
        "winged": {
            "type": "wall",
            "parts": [WING, CORE, WING],
            "bars": [{"count": 5, "size": 22, "at": at, "steel": "bar"} for at in (650, 1050)],
        },
    },
    joints={
        "J": {"width": 200, "thickness": 0, "grout": "new"}
        | {"anchors": {"size": 16, "steel": "bar", "spacing": 300, "embedment": 190}}
    },
    frames={
        "A": frame(
            "A",
            2,
            "heavy",
            spandrels=[
                {"storeys": [1], "below": 1400, "above": 850},
                {"storeys": [2, 3], "below": 900},
            ],
        ),
        "B": frame("B", 2, "light"),
        "W": frame("W", 1, "winged"),
        "C": frame(
            "C",
            1,
            "light",
            walls=[
                WALL | {"storeys": [1, 2]},
                WALL | {"storeys": [3], "opening": {"width": 1500, "height": 1000}},
            ],
        ),
        "D": frame("D", 1, "light"),
    },
    retrofits=[
        EVERY | {"type": "brace", "frame": "B", "frame_section": "H", "brace_section": "H"},
        EVERY | {"type": "wall", "frame": "D", "thickness": 200, "concrete": "new", "bars": MESH},
    ],
    assessment={"SD": 0.9, "T": 0.95},
)


class Hand(NamedTuple):
    kind: str
    failure: str
    Qmu: float
    Qsu: float
    F: float
    Rmy: float = 1 / 250
    N: float = 0.0

    @property
    def Q(self):
        return min(self.Qmu, self.Qsu)


def clamp(value, low, high):
    return min(max(value, low), high)


def arakawa(pt, ratio, hoops):
    return 0.053 * pt**0.23 * (FC + 18) / (ratio + 0.12) + 0.85 * sqrt(hoops)


def index_at(drift):
    if drift <= 1 / 150:
        return 1 + 0.27 * (drift - 1 / 250) / (1 / 150 - 1 / 250)
    return min(sqrt(300 * drift - 1) / (0.75 * (1 + 7.5 * drift)), 3.2)


def drift_at(index):
    if index < 1:
        return 1 / 500
    low, high = 1 / 250, 1 / 20
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if index_at(middle) < index else (low, middle)
    return low


def clear_height(storey):
    return HEIGHT - BEAM / 2 * (1 if storey == 1 else 2)


BEAM_SHEAR = min(
    2 * 0.9 * 3 * ROUND_22 * FY * 550 / 4500,
    arakawa(300 * ROUND_22 / 210_000, 3, 2 * ROUND_9 / 70_000 * FY) * 0.8 * 210_000,
)


def column(bars, spacing, storey, N, shortened=0.0, outer=True):
    H0, at, squash = clear_height(storey), bars * ROUND_22, 250_000 * FC
    h0 = H0 - shortened
    Mu = 0.8 * at * FY * 500 + 0.5 * N * 500 * (1 - N / squash)
    if 0.4 * squash < N:
        crushes = squash + 2 * at * FY
        Mu = (0.8 * at * FY + 0.12 * squash) * 500 * (crushes - N) / (crushes - 0.4 * squash)
    Qmu = 2 * Mu / h0
    stress = arakawa(at / 2500, clamp(h0 / 900, 1, 3), 2 * ROUND_9 / 500 / spacing * FY)
    Qsu = (stress + 0.1 * min(N / 250_000, 8)) * 500 * 400
    eta, (low, high) = (
        (N + outer * (4 - storey) * BEAM_SHEAR) / squash,
        (0.25, 0.5) if spacing <= 100 else (0.2, 0.4),
    )
    most = 1 / 30 * (30 / 250) ** clamp((eta - low) / (high - low), 0, 1)
    most = min(most, 1 / 50 if spacing > 8 * 22 else 1, 1 / 250 if h0 <= 1000 else 1)
    ry = min(1 / 250 + clamp(h0 / 500 - 2, 0, 1) * (1 / 150 - 1 / 250), most)
    Rmy = max(ry * h0 / H0, 1 / 250)
    if Qsu < Qmu and h0 <= 1000:
        return Hand("column", "extremely brittle", Qmu, Qsu, 0.8, Rmy, N)
    if Qsu < Qmu:
        return Hand(
            "column",
            "shear",
            Qmu,
            Qsu,
            index_at(max((Qsu / Qmu - 0.3) / 0.7 * Rmy, 1 / 250)),
            Rmy,
            N,
        )
    plastic = max(10 * (Qsu / Qmu - (1.0 if spacing <= 100 else 1.1)) * ry, 0)
    return Hand(
        "column",
        "flexural",
        Qmu,
        Qsu,
        index_at(max(min(ry + plastic, most) * h0 / H0, 1 / 250)),
        Rmy,
        N,
    )


def wall_span(storey):
    return {1: 1.5, 2: 1.0, 3: 1.0}[storey] * HEIGHT


def wing_wall_column(storey, N):
    half, pull = clear_height(storey) / 2, 5 * ROUND_22 * FY
    span = half + (wall_span(storey) - half) * 1200 / SPAN
    pushed = 0.85 * FC * 150 * 600  # the whole wing
    depth = (N + 2 * pull) / (0.85 * FC * 150)
    if depth <= 600:
        moment = pull * 1700 + N * 850 - (N + 2 * pull) * depth / 2
    else:
        rest = N + 2 * pull - pushed
        reach = rest / (0.85 * FC * 500)
        assert reach < 50  # so both rows are in tension
        moment = pull * 1700 + N * 850 - pushed * 300 - rest * (600 + reach / 2)
    flow = ROUND_9 * FY / 200
    width, d = (250_000 + 90_000) / 1100, 0.95 * 1100
    hoops = 2 * flow * 500 / 1100 / width
    one = arakawa(500 * ROUND_22 / (width * d), clamp(span / d, 0.5, 2), hoops) * width * 7 / 8 * d
    two = (
        arakawa(500 * ROUND_22 / (350 * 475), clamp(span / 475, 1, 3), 2 * flow / 350)
        * 350
        * 7
        / 8
        * 475
    )
    bare = (arakawa(5 * ROUND_22 / 2500, 3, 2 * flow / 500) + 0.1 * N / 250_000) * 200_000
    Qmu, Qsu = moment / span, max(one + 0.1 * N, two + 0.1 * N, bare)
    F = 1 + 0.5 * clamp((Qsu / Qmu - 1) / 0.3, 0, 1)
    return Hand("wing-wall column", "flexural" if Qsu >= Qmu else "shear", Qmu, Qsu, F, N=N)


def bay_flexure(storey, N, web):
    return (6 * ROUND_22 * FY + web / 2 + N / 2) * SPAN / wall_span(storey)


def as_a_wall(kind, failure, Qmu, Qsu):
    F = 1 + clamp((Qsu / Qmu - 1) / 0.3, 0, 1)
    return Hand(kind, "flexural" if Qsu >= Qmu else failure, Qmu, Qsu, F)


def old_wall(storey, N):
    area = 150 * 4500 + 2 * 250_000
    stress = arakawa(600 * ROUND_22 / area, 1, ROUND_9 * FY / 200 / (area / 5500)) + 0.1 * N / area
    kept = 1 - max(sqrt(1500 * 1000 / (HEIGHT * SPAN)), 1500 / SPAN) if storey == 3 else 1
    Qmu = bay_flexure(storey, N, ROUND_9 * FY * 4500 / 200)
    return as_a_wall("wall", "shear", Qmu, kept * stress * area / 5500 * SPAN)


def slipping(ends, share):
    """The joint's 15 anchors, one column in punching, and the other."""

    def punching(own):
        stress = 6 * ROUND_22 * FY / 250_000 + own.N / 250_000
        return (
            0.34
            / (0.52 + 1 / 3)
            * min(0.98 + 0.1 * FC + 0.85 * stress, 0.22 * FC + 0.49 * stress)
            * 250_000
        )

    anchors = 15 * min(0.7 * FY, 0.4 * sqrt(20_000 * FC)) * ROUND_16
    return anchors + min(punching(a) + share * b.Q for a, b in (ends, ends[::-1]))


def brace(storey, ends):
    area, gyration = pi * (120**2 - 110**2) / 4, sqrt(120**2 + 110**2) / 4
    run, rise = (4500 - 120) / 2, clear_height(storey) - 120
    relative = (hypot(run, rise) / gyration) ** 2 * 0.6 * FY / (pi**2 * 205_000)
    whole = FY * (2 - 0.4 * relative) * area * run / hypot(run, rise) + ends[0].Q + ends[1].Q
    slips, Qmu = slipping(ends, 1.0), bay_flexure(storey, ends[0].N + ends[1].N, 0)
    assert slips > 1.1 * whole and Qmu > whole
    return Hand("brace", "brace", Qmu, whole, 2.0)


CONE = pi * 174 * 190 - 2 * sum(
    182**2 * acos(c / 182) - c * sqrt(182**2 - c**2) for c in (150, 175)
)
"""An anchor's cone, less the segments that its neighbours and the beam's edges cut off."""


def added_wall(storey, end):
    steel = ROUND_9 / (200 * 200) * FY
    whole = max(steel, 24 / 20 + steel / 2) * 200 * 4500 + 2 * 0.7 * end.Q
    slips = slipping((end, end), 0.7)
    cone = 0.23 * sqrt(FC) * CONE
    web = min(ROUND_9 * FY * 4500 / 200, 15 * min(FY * ROUND_16, cone))
    Qmu = bay_flexure(storey, 2 * end.N, web)
    return as_a_wall("added wall", "joint" if slips < whole else "shear", Qmu, min(whole, slips))


def members(storey, retrofitted):
    load = {name: (4 - storey) * weight for name, weight in FLOOR.items()}
    short = 2250 if storey == 1 else 900
    a, b = (
        [
            column(bars, spacing, storey, load[name] * share, cut, share < 0.5)
            for share in (0.25, 0.5, 0.25)
        ]
        for name, bars, spacing, cut in (("A", 6, 250, short), ("B", 3, 100, 0))
    )
    d = [column(3, 100, storey, load["D"] / 2)] * 2
    if retrofitted:
        b, d = [brace(storey, b[:2]), b[2]], [added_wall(storey, d[0])]
    return [*a, *b, *[wing_wall_column(storey, load["W"] / 2)] * 2, old_wall(storey, load["C"]), *d]


def last_index(own, storey):
    """Frame A's columns have pw under 0.2 %, and only each other to lean on."""
    for F in sorted({member.F for member in own}):
        failed = [member for member in own[:3] if member.F < F - 1e-9]
        keeps = 0.4 * 250_000 * FC if failed and failed[0].failure == "shear" and F <= 1 else 0
        if len(failed) == 3 and keeps < own[1].N:
            return
        assert len(failed) in (0, 3) or max(m.N for m in failed) < (4 - storey) * BEAM_SHEAR * 2
        yield F


def strength(own, index, below=9.0):
    def counted(member):
        factor = 0.3 + 0.7 * drift_at(index) / member.Rmy
        return member.Q * min(
            factor * (member.Qmu / member.Qsu if member.failure == "shear" else 1), 1
        )

    return sum(
        member.Q if abs(member.F - index) < 1e-9 else counted(member)
        for member in own
        if index - 1e-9 < member.F < below - 1e-9
    )


def seismic_index(storey, retrofitted):
    own, weight = members(storey, retrofitted), (4 - storey) * sum(FLOOR.values())
    factor, found = 4 / (3 + storey), []
    for F in last_index(own, storey):
        earlier = sorted({m.F for m in own if 1 <= m.F < F})
        splits = [[*first, F, 9.0] for n in (0, 1, 2) for first in combinations(earlier, n)]
        E0 = max(
            hypot(*(low * strength(own, low, high) for low, high in pairwise(s))) for s in splits
        )
        CT_SD = 0.9 * factor * strength(own, F) / weight
        found.append((CT_SD >= 0.3, 0.9 * 0.95 * factor * E0 / weight, CT_SD))
    return max(found)[1:]


@pytest.fixture(scope="module")
def screened():
    return screen(SCHOOL)["storeys"]


@pytest.mark.parametrize("state", ["as_built", "retrofitted"])
@pytest.mark.parametrize("storey", [1, 2, 3])
def test_every_member_and_storey_agrees_with_the_hand_calculation(screened, state, storey):
    found, expected = screened[state][storey - 1], members(storey, state == "retrofitted")
    for member, hand in zip(found["members"], expected, strict=True):
        assert (member["kind"], member["failure_class"]) == hand[:2], member["place"]
        figures = [1e3 * member["Qmu_kN"], 1e3 * member["Qsu_kN"], member["F"]]
        assert figures == pytest.approx(hand[2:5], rel=0.002), member["place"]
    assert (found["Is"], found["CT_SD"]) == pytest.approx(
        seismic_index(storey, state == "retrofitted"), rel=0.002
    )


def test_the_school_has_every_class(screened):
    every = (m for storeys in screened.values() for own in storeys for m in own["members"])
    assert {(m["kind"], m["failure_class"]) for m in every} >= {
        *(("column", name) for name in ("extremely brittle", "shear", "flexural")),
        *((kind, name) for kind in ("wall", "wing-wall column") for name in ("shear", "flexural")),
        ("brace", "brace"),
        ("added wall", "joint"),
    }
