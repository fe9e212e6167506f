"""Random buildings, made worse in one thing or written in another way."""

from functools import cache

import pytest
from irregular import Irregular
from portals import JAPAN, portal, verdict_of
from pytest import approx

from retrofem.building.calculation import HandCalculation
from retrofem.building.resolve import building_of
from retrofem.capacities.capacity import Capacity
from retrofem.retrofit import Model
from retrofem.screening.screen import Screening

IN_PLAN, PLANE = (6, 8), (1, 5, 7, 13, 15)
SEEDS = IN_PLAN + PLANE
SLACK = 1 + 1e-6


def scaled(*keys, by):
    """Multiplies a key wherever a model has it under the tables before it."""

    def scale(table, path):
        if isinstance(table, list):
            return [scale(entry, path) for entry in table]
        first, *rest = path
        if first not in table:
            return table
        return table | {first: scale(table[first], rest) if rest else by * table[first]}

    def worsen(tables):
        for key in keys:
            tables = scale(tables, key.split("."))
        return tables

    return worsen


def with_thinner_wraps(tables):
    def thinner(table):
        is_a_wrap = table["type"] == "jacket" and "concrete" not in table
        return table | {"thickness": 0.3 * table["thickness"]} if is_a_wrap else table

    return tables | {"retrofits": [thinner(table) for table in tables["retrofits"]]}


def of_the_anchors(key):
    return f"joints.grouted.anchors.{key}", f"joints.cast.anchors.{key}"


WORSE = {
    "fewer anchors": scaled(*of_the_anchors("spacing"), by=1.7),
    "fewer anchors in a layer": scaled("retrofits.anchors.count", by=0.5),
    "shallower anchors": scaled(*of_the_anchors("embedment"), by=0.5),
    "weaker old concrete": scaled("materials.old.fc", by=0.75),
    "weaker new concrete": scaled("materials.new.fc", by=0.7),
    "wider hoops": scaled("sections.C.hoops.spacing", "retrofits.hoops.spacing", by=1.6),
    "a shorter lap": scaled("sections.C.lap", by=0.6),
    "thinner wraps": with_thinner_wraps,
}


class Worked:
    """A model's screening, with every part's capacity."""

    def __init__(self, model):
        self.model = model
        self.storeys = Screening(model).storeys
        hand = HandCalculation(building_of(model))
        parts = list(hand.building.parts)
        self.kinds = {part.kind for part in parts}
        capacities = (c for c in map(hand.of, parts) if isinstance(c, Capacity))
        self.strengths = {
            c.place: c.strength for whole in capacities for c in (whole, *whole.joints)
        }
        columns = [column for frame in hand.building.frames for column in frame.columns.values()]
        self.yielding = {c.place for c in columns if hand.of(c).rating.failure_class == "flexural"}
        self.added_walls = {part.counts_with for part in parts if part.kind == "added wall"}
        self.swings = {column.place: hand.overturning.swing(column) for column in columns}

    def worsened(self, worsen):
        return Worked(Model(**worsen(self.model.to_dict())))


@cache
def worked(seed):
    return Worked(Irregular(seed).model())


def relieved_columns(before, after):
    """Those under a wall that stops, which presses or pulls less once it is itself weaker."""
    return {
        place
        for place, swing in before.swings.items()
        if after.swings[place].pressed < swing.pressed or after.swings[place].pulled < swing.pulled
    }


def walls_with_a_stiffer_column(before, after):
    """Beside an added wall, the guideline counts 0.7 of a column that yields, else all of it."""
    turned_to_shear = before.yielding - after.yielding
    return {wall for wall in before.added_walls if is_or_includes(wall, turned_to_shear)}


def is_or_includes(place, columns):
    lines = (place.line, place.line + 1) if place.kind == "bay" else (place.line,)
    at = {(column.frame, column.line, column.level) for column in columns}
    return place.kind != "beam" and any((place.frame, line, place.level) in at for line in lines)


def causes_of_a_better_index(before, after, relieved, stiffer):
    """Why a storey of members that are no stronger can have a greater Is."""
    earlier = {member.place: member for member in before.members}
    pairs = [(earlier[new.place], new) for new in after.members if new.place in earlier]
    if any(new.F > old.F and new.Qmu_kN < old.Qmu_kN for old, new in pairs):
        yield "a member yields in flexure sooner, which spares it in shear"
    if any(new.yield_drift < old.yield_drift for old, new in pairs):
        yield "a column's drift limit falls, so more of its strength counts at a small drift"
    if any(place.level == before.storey for place in relieved):
        yield "a weaker wall above overturns less"
    if any(member.place in stiffer for member in after.members):
        yield "an added wall's column now fails in shear, and so counts in full"
    if after.SD > before.SD or after.eccentricity != before.eccentricity:
        yield "braces and masonry are stiffer beside softer concrete, which moves SD"


def test_the_buildings_have_every_kind_of_part():
    added = {"brace", "outside brace", "added wall", "layer", "wing wall", "slit", "jacket"}
    for seeds in (IN_PLAN, PLANE):
        kinds = set().union(*(worked(seed).kinds for seed in seeds))
        assert kinds >= {"column", "beam", "wall", "spandrel", "masonry", *added}


@pytest.mark.parametrize("how", WORSE)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_worse_part_is_never_stronger_and_a_better_index_has_a_cause(seed, how):
    before = worked(seed)
    after = before.worsened(WORSE[how])
    relieved = relieved_columns(before, after)
    stiffer = walls_with_a_stiffer_column(before, after)
    assert min(after.strengths.values()) >= 0
    for place, strength in before.strengths.items():
        if not (is_or_includes(place, relieved) or place in stiffer):
            assert after.strengths.get(place, 0.0) <= SLACK * strength, place
    for old, new in zip(before.storeys, after.storeys, strict=True):
        if new.Is > SLACK * old.Is or (new.passes and not old.passes):
            assert any(causes_of_a_better_index(old, new, relieved, stiffer)), (
                old.axis,
                old.storey,
            )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_higher_demand_never_turns_a_storey_to_a_pass(seed):
    models = (worked(seed).model.replace({"assessment": {"U": U}}) for U in (1.25, 1.5))
    usual, *stricter = worked(seed).storeys, *(Screening(model).storeys for model in models)
    for storeys in zip(usual, *stricter, strict=True):
        verdicts = [bool(storey.passes) for storey in storeys]
        lacks = [storey.lacking_kN for storey in storeys]
        assert verdicts == sorted(verdicts, reverse=True) and lacks == sorted(lacks)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sheet_that_shrinks_toward_nothing_has_an_effect_that_does_too(seed):
    def under(thickness):
        building = Irregular(seed)
        sheet = {
            "thickness": 0.05,
            "fibre": {"E": 2e4, "strength": 300, "layers": thickness / 0.05},
        }
        building.jackets = dict.fromkeys(building.jackets, sheet) if thickness else {}
        return Screening(building.model()).storeys

    for bare, wrapped in zip(under(0), under(0.001), strict=True):
        assert wrapped.Is == approx(bare.Is, rel=0.005)
        assert [m.F for m in wrapped.members] == approx([m.F for m in bare.members], rel=0.005)


@pytest.mark.parametrize(
    ("seed", "way"),
    [
        *((seed, way) for seed in SEEDS for way in ("mirrored", "split")),
        *((seed, "swapped") for seed in IN_PLAN),
    ],
)
def test_a_building_written_in_another_way_has_the_same_verdict(seed, way):
    def results(storeys, names):
        by_place = {(names[s.axis], s.storey): s for s in storeys}
        listed = [by_place[place] for place in sorted(by_place)]
        return [figure for s in listed for figure in (s.Is, s.CT_SD, s.lacking_kN, float(s.passes))]

    rewritten = Screening(Irregular(seed).model(**{way: True})).storeys
    names = dict(zip("xy", "yx" if way == "swapped" else "xy", strict=True))
    expected = results(worked(seed).storeys, {"x": "x", "y": "y"})
    assert results(rewritten, names) == approx(expected, rel=1e-5)


def ratio_of(model):
    return verdict_of(model)["ratio"]


def test_a_stronger_spectrum_lowers_the_assessed_ratio():
    weak, strong = (portal(assessment={"spectrum": JAPAN | {"zone": z}}) for z in (0.7, 1.0))
    assert ratio_of(strong) == approx(0.7 * ratio_of(weak), rel=0.02)


def test_wider_hoops_never_raise_the_assessed_ratio():
    model = portal(spandrels=[{"storeys": [1], "below": 1400}])
    ratios = [ratio_of(model.replace({"sections.C.hoops.spacing": s})) for s in (60, 150, 450)]
    assert ratios == sorted(ratios, reverse=True) and ratios[-1] < 0.9 * ratios[0]


def test_a_thinner_wrap_never_raises_the_assessed_ratio_and_the_thinnest_does_next_to_nothing():
    model = portal().replace({"sections.C.lap": 200})
    wrap = {"type": "jacket", "frame": "F", "lines": [1, 2], "storeys": [1]}
    wrap |= {"fibre": {"E": 70e3, "strength": 1500}}
    thick, thin, thinnest = (
        ratio_of(model.replace({"retrofits": [wrap | {"thickness": t}]})) for t in (2, 0.6, 0.05)
    )
    assert thick > thin > thinnest == approx(ratio_of(model), rel=0.05)
