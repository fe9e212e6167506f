"""Hand against analysis, storey by storey."""

from portals import portal, rc

from retrofem.retrofit import assess


def test_a_storey_whose_f_is_none_of_its_members_is_compared():
    """Its middle column fails in shear, and carries its load only up to a drift of its own."""
    bars = rc(480, 480, 12)["bars"][::2]
    hoops = {"size": 12, "spacing": 100, "steel": "bar"}
    model = portal([2400e3], (5500, 5500), columns=[["stout", "shear", "stout"]]).replace(
        {"sections.shear.hoops": hoops, "sections.shear.bars": bars}
    )
    found = assess(model)
    (storey,) = found["screening"]["as_built"]
    assert storey["ultimate"]["F"] not in {member["F"] for member in storey["members"]}
    (compared,) = found["cases"][0]["comparison"]
    assert compared["hand_drift"] == storey["ultimate"]["drift"]
    assert compared["hand_mode"] in {member["failure_class"] for member in storey["members"]}
