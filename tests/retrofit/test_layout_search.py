"""The search for a layout: what it may choose, what it finds, and what it counts."""

import math
from functools import cache

import pytest
from portals import candidates_portal
from pytest import approx
from schools import ADDED_WALL, BRACE, school

from retrofem.design.appraisal import Appraisal, appraise
from retrofem.design.designer import Designer
from retrofem.design.options import Options
from retrofem.design.quantities import quantities_of
from retrofem.retrofit import ModelError, analyse, assess, design

HERE = {"frame": "X", "bays": [1], "storeys": [1, 2], "cost": 10}
SLIT = {"type": "slit", "frame": "X", "lines": [1, 2], "storeys": [1], "cost": 1}


def options(*candidates, **frame):
    return Options(school(heights=(3500, 3500), **frame).replace({"candidates": list(candidates)}))


def layouts(own):
    return [
        [(table["type"], table["storeys"]) for table in own.retrofit_tables(choice)]
        for choice in own.every_choice(100)
    ]


@cache
def designed():
    return design(candidates_portal())


def test_braces_and_walls_stand_on_the_ground_or_on_their_own_kind_and_share_no_bay():
    assert sorted(layouts(options(BRACE | HERE, ADDED_WALL | HERE))) == [
        [],
        [("brace", [1])],
        [("brace", [1, 2])],
        [("wall", [1])],
        [("wall", [1, 2])],
    ]


def test_what_is_there_already_stays_and_may_be_stood_on():
    own = options(BRACE | HERE, retrofits=[BRACE])
    assert layouts(own) == [[], [("brace", [2])]]
    assert "candidates[1] cannot go at 1 in storey 1" in own.warnings[0]
    assert len(own.model_of(own.fullest()).retrofits) == 2


def test_no_slit_is_paid_for_where_a_brace_takes_the_spandrel_away():
    own = options(BRACE | HERE, SLIT, spandrels=[{"storeys": [1], "below": 900}])
    assert len(layouts(own)) == 4 + 2 and all(len(layout) < 2 for layout in layouts(own))


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        ([], "there is none to choose among"),
        ([BRACE | HERE | {"storeys": [2]}], "nothing of its kind can stand under it"),
        ([BRACE | HERE | {"cost": 0}], r"candidates\[1\].cost: should be greater than 0"),
        ([BRACE | HERE | {"joint": "grouted2"}], r"candidates\[1\].joint: .*grouted"),
        ([BRACE | HERE | {"bays": [3]}], r"candidates\[1\].bays: the frame has 1 bay,"),
    ],
)
def test_bad_candidates_are_refused_by_name(candidates, message):
    with pytest.raises(ModelError, match=message):
        options(*candidates)


def test_other_work_ignores_candidates():
    model = school(steps=2)
    with_them = model.replace({"candidates": [BRACE | HERE | {"storeys": [1]}]})
    assert analyse(with_them).peak_base_shear_kN == analyse(model).peak_base_shear_kN


def test_it_finds_the_cheapest_of_all_that_pass_and_its_answer_is_assessed_so():
    own, found = Options(candidates_portal()), designed()
    passing = (c for c in own.every_choice(100) if appraise(own.model_of(c)).passes)
    assert found["found"] and found["layout"]["cost"] == min(map(own.cost, passing)) > 0
    assert len(found["tried"]) < found["possible"] == 9
    chosen = candidates_portal().replace({"retrofits": found["layout"]["retrofits"]})
    verdict = assess(chosen)["verdict"]["retrofitted"]
    assert (verdict["verdict"], verdict["ratio"]) == ("passes", approx(found["layout"]["ratio"]))


def test_if_nothing_passes_it_gives_the_nearest_layout_and_what_that_lacks():
    found = design(candidates_portal(zone=3, weight=2.5e6))
    assert not found["found"] and not found["proven"] and not found["next_best"]
    assert found["layout"]["margin"] == max(own["margin"] for own in found["tried"]) < 1
    assert f"lacks {1 - found['layout']['ratio']:.0%} of the spectrum" in found["lacks"][0]


def test_a_layout_that_is_only_not_shown_is_never_the_answer():
    class Unsure(Designer):
        def appraise(self, models):
            return [
                own
                if len(model.retrofits) > 1
                else Appraisal("not shown", 2, 0.9, margins={"x": 0.9})
                for model, own in zip(models, super().appraise(models), strict=True)
            ]

    found = Unsure(candidates_portal()).run()
    assert found.found and len(found.layout.retrofits) > 1


def test_a_layout_that_its_confirmation_overrules_gives_way_to_a_stronger_one():
    class Shaken(Designer):
        """As if the time histories were three times as hard on the first."""

        count = 0

        def confirm(self, model):
            self.count += 1
            zone = model.assessment.spectrum.zone * (3 if self.count == 1 else 1)
            return super().confirm(model.replace({"assessment.spectrum.zone": zone}))

    found, first = Shaken(candidates_portal()).run(), designed()["layout"]
    assert found.found and not found.proven and found.layout.cost > first["cost"]
    assert found.tried[first["number"] - 1].verdict == "fails"


def test_quantities_by_hand():
    """A brace in a bay of 3,700 × 3,200 clear; and above it, a wall in one of 3,700 × 2,900."""
    wall = ADDED_WALL | {"storeys": [2], "opening": {"width": 1000, "height": 1000}}
    model = school(heights=(3500, 3500), retrofits=[BRACE, wall]).replace(
        {"joints.cast.chipping": {"ratio": 0.2}}
    )
    brace, wall = quantities_of(model)
    wide, high, area = 3700 - 375, 3200 - 375, 2 * 175 * 11 + 153 * 7.5
    length = 2 * (wide + high) + 2 * math.hypot(wide / 2, high)
    assert brace.steel_kg == approx(7850e-9 * area * length)
    assert (brace.anchors, brace.grout_m3) == (2 * (18 + 16), approx(0.175 * 0.1 * 13.8))
    assert wall.concrete_m3 == approx(0.18 * (3.7 * 2.9 - 1))
    assert wall.bars_kg == approx(7850 * 4 * 63.6e-6 / 0.25 * (3.7 * 2.9 - 1), rel=1e-3)
    assert wall.chipped_face_m2 == approx(0.18 * 13.2)
