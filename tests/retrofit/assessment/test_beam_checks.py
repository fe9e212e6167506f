"""Eurocode 8's check of a beam: under its floor, and with a spandrel."""

from portals import EUROCODE, WALL, in_plan, portal
from pytest import approx

from retrofem.retrofit import assess

MILD = {"spectrum": EUROCODE | {"ag": "0.05 g"}, "eccentricity": 0, "motions": 0}
FEW_STIRRUPS = {"sections.G.hoops.spacing": 300, "sections.G.hoops.legs": 2}
SLAB = {"thickness": 120, "concrete": "old"}


def assessed(model):
    """Its verdict, and its checks by place."""
    result = assess(model)
    checks = (check for case in result["cases"] for check in case["member_checks"])
    return result["verdict"]["as_built"], {check["place"]: check for check in checks}


def says(verdict, words):
    return any(words in text for text in verdict["qualifications"])


def test_weights_give_a_beam_the_shear_that_they_would_as_beam_loads():
    verdict, spread = assessed(portal([220e3], assessment=MILD))
    _, loaded = assessed(portal([0.0], beam_loads=[40], assessment=MILD))
    beam = "F beam 1 floor 1"
    assert spread[beam]["gravity_shear_kN"] == approx(40 * (5500 - 480) / 2e3)
    assert spread[beam]["shear_kN"] == approx(loaded[beam]["shear_kN"], rel=0.02)
    assert loaded[beam]["gravity_shear_kN"] == 0
    assert verdict["verdict"] == "passes"


def test_a_beam_that_only_the_assumed_load_fails_is_not_shown_until_its_load_is_given():
    def under(weight, **frame):
        verdict, _ = assessed(portal([weight], assessment=MILD, **frame).replace(FEW_STIRRUPS))
        return verdict

    assert under(550e3)["verdict"] == "not shown" and says(under(550e3), "tributary area")
    assert under(0.0, beam_loads=[100])["verdict"] == "fails"
    assert under(550e3, beam_loads=[0])["verdict"] == "passes"


def test_a_slab_is_taken_to_span_both_ways_and_a_pass_says_if_one_way_would_fail():
    def under(**slab):
        building = {"slab": SLAB | slab, "floor_loads": ["36 kN/m2"]}
        model = in_plan((0, 5000), (0, 5000), building=building, assessment=MILD)
        return assessed(model.replace(FEW_STIRRUPS))

    verdict, checks = under()
    # Half of a triangle of 5 m by 2.5 m, less what lies within the column.
    by_hand = 36 * (5 * 2.5 / 4 - 0.24**2 / 2)
    assert checks["Y1 beam 1 floor 1"]["gravity_shear_kN"] == approx(by_hand, rel=0.001)
    assert verdict["verdict"] == "passes" and says(verdict, "If it spans one way")
    assert under(spans="y")[0]["verdict"] == "fails"
    assert not says(under(spans="both")[0], "If it spans one way")


def test_a_beam_on_a_wall_gets_no_gravity_shear():
    _, checks = assessed(portal(walls=[WALL | {"storeys": [1]}], assessment=MILD))
    assert not any(check["gravity_shear_kN"] for check in checks.values())


def test_a_beam_with_a_stiff_spandrel_is_listed_as_unchecked():
    spandrels = [{"storeys": [2], "below": 900}]
    verdict, checks = assessed(portal([200e3] * 2, spandrels=spandrels, assessment=MILD))
    assert "F beam 1 floor 1" not in checks and "F beam 1 floor 2" in checks
    assert "beam of a stiff spandrel fails" in [way["mode"] for way in verdict["unchecked"]]


def test_a_loaded_beam_has_the_shear_span_of_its_end_whether_its_load_is_given_or_assumed():
    def capacity(weight, **frame):
        _, checks = assessed(portal([weight], assessment=MILD, **frame))
        return checks["F beam 1 floor 1"]["shear_capacity_kN"]

    given = capacity(0.0, beam_loads=[40])
    assert 1.05 * capacity(220e3, beam_loads=[0]) < capacity(220e3) <= given
