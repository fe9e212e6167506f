"""A pass that may rest on a weakness says so."""

from portals import JAPAN, portal, verdict_of


def rests_on_a_weakness(model):
    verdict = verdict_of(model)
    assert verdict["verdict"] != "fails"
    return any("may rest on their weakness" in text for text in verdict["qualifications"])


def test_a_short_lap_qualifies_a_pass_and_a_long_one_does_not():
    model = portal([200e3], assessment={"spectrum": JAPAN | {"zone": 0.7}, "motions": 0})
    assert rests_on_a_weakness(model.replace({"sections.C.lap": 250}))
    assert not rests_on_a_weakness(model.replace({"sections.C.lap": 1500}))


def test_joints_at_their_strength_qualify_a_pass_only_if_they_spare_a_column_in_shear():
    def with_columns(name):
        settings = {"spectrum": JAPAN | {"zone": 0.7}, "motions": 0}
        model = portal([400e3], columns=name, beams="plain", assessment=settings)
        hoops = {"size": 6, "spacing": 600, "steel": "round"}
        return model.replace({f"sections.{name}.joint_hoops": hoops})

    assert rests_on_a_weakness(with_columns("shear"))
    assert not rests_on_a_weakness(with_columns("C"))
