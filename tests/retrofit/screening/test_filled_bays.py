"""Filled bays, wing walls and their joints in the screening."""

from retrofem.building.calculation import HandCalculation
from retrofem.building.resolve import building_of
from retrofem.elements.remarks import Qualification
from retrofem.retrofit import Model
from retrofem.tests.portals import catalogue

ANCHORS = {"size": "D19", "steel": "bar", "spacing": 150, "embedment": 240}
JOINT = {"width": 200, "thickness": 150, "grout": "old", "friction": {}}
BRACE = {"type": "brace", "frame_section": "H", "brace_section": "H", "gussets": "welded"}


def bay(retrofit=BRACE, storeys=1, frame=None, **joint):
    """One bay of 5 m, with the same retrofit in each storey of 3.3 m."""
    grid = {"spans": [5000], "heights": [3300] * storeys, "columns": "C", "beams": "G"}
    where = {"frame": "F", "bays": [1], "storeys": list(range(1, storeys + 1)), "joint": "J"}
    return Model(
        **catalogue(),
        joints={"J": JOINT | joint},
        frames={"F": grid | {"weights": [600e3] * storeys} | (frame or {})},
        retrofits=[where | retrofit] if retrofit else [],
    )


def capacity(model):
    """Of the last part that counts as a member in the first storey."""
    building = building_of(model)
    capacities = HandCalculation(building, "design").capacities(building.frames[0])
    return [one for one in capacities if one.rating and one.place.level == 1][-1]


def is_qualified(model):
    return any(isinstance(warning, Qualification) for warning in capacity(model).warnings)


def test_more_anchors_never_lower_a_bay_and_chipping_alone_is_qualified():
    pitches = 1500, 600, 300, 200, 150, 100
    layouts = None, *(ANCHORS | {"spacing": pitch} for pitch in pitches)
    models = [bay(chipping={"ratio": 0.3}, anchors=anchors) for anchors in layouts]
    ratings = [capacity(model).rating for model in models]
    strengths, indices = [r.strength for r in ratings], [r.F for r in ratings]
    assert strengths == sorted(strengths)
    assert indices == sorted(indices)
    assert (indices[0], indices[-1]) == (1.0, 2.0)
    assert [is_qualified(model) for model in models] == [index == 1 for index in indices]
