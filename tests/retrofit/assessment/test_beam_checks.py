"""Eurocode 8's check of a beam: under its floor, and with a spandrel."""

from portals import EUROCODE, WALL, in_plan, portal, verdict_of
from pytest import approx, mark

from retrofem.retrofit import assess

MILD = {"spectrum": EUROCODE | {"ag": "0.05 g"}, "eccentricity": 0, "motions": 0}
FEW_STIRRUPS = {"sections.G.hoops.spacing": 300, "sections.G.hoops.legs": 2}
JOINT = {"width": 200, "thickness": 0, "grout": "old", "friction": {}}
JOINT |= {"anchors": {"size": "D19", "spacing": 150, "embedment": 230, "steel": "bar"}}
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


def overloaded(weight=0.0, retrofits=(), **frame):
    model = portal([weight], assessment=MILD, **frame)
    return model.replace(FEW_STIRRUPS | {"joints": {"J": JOINT}, "retrofits": list(retrofits)})


def test_a_load_under_the_beams_own_weight_does_not_switch_off_the_assumed_one():
    assert assessed(overloaded(550e3, beam_loads=[1]))[0]["verdict"] == "not shown"


@mark.parametrize("load", [0, 10])
def test_a_pass_says_if_the_weights_would_fail_a_beam_whose_load_is_given(load):
    verdict, _ = assessed(overloaded(550e3, beam_loads=[load]))
    assert verdict["verdict"] == "passes" and says(verdict, "frame's weights too")
    assert not says(assessed(overloaded(50e3, beam_loads=[load]))[0], "frame's weights too")


@mark.parametrize("made_of", [{}, {key: WALL[key] for key in ("thickness", "concrete", "bars")}])
def test_a_hanging_wall_does_not_hide_the_shear_of_gravity(made_of):
    spandrels = [{"storeys": [1], "above": 100} | made_of]
    verdict, checks = assessed(overloaded(beam_loads=[110], spandrels=spandrels))
    assert checks["F beam 1 floor 1"]["shear_kN"] >= 0.999 * 110 * (5500 - 480) / 2e3
    assert verdict["verdict"] != "passes" and says(verdict, "under gravity alone")
    assert assessed(overloaded(beam_loads=[20], spandrels=spandrels))[0]["verdict"] == "passes"


def test_an_outside_frame_does_not_cure_a_beam_that_gravity_fails():
    frame = {"type": "brace", "frame": "F", "bays": [1], "storeys": [1], "outside": {}}
    frame |= {"frame_section": "H", "brace_section": "H", "joint": "J"}
    assert verdict_of(overloaded(retrofits=[frame], beam_loads=[110]))["verdict"] == "fails"
    assert verdict_of(overloaded(605e3, retrofits=[frame]))["verdict"] == "not shown"
