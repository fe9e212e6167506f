"""Each retrofit can be seen and told apart in an elevation, and the frame has no gaps."""

from xml.etree import ElementTree

import numpy as np
from plans import block
from pytest import approx

from retrofem.app.drawings.elevation import elevations
from retrofem.app.drawings.parts import box_round, with_nodes
from retrofem.app.drawings.plan import plans
from retrofem.app.drawings.shared_columns import with_what_columns_carry
from retrofem.app.drawings.sketch import Text
from retrofem.app.drawings.svg import svg
from retrofem.app.report.translation import Translator
from retrofem.building.resolve import building_of
from retrofem.retrofit import Model

ENGLISH = Translator("en")
BARS = {"size": "D10", "spacing": 200, "steel": "bar"}
CONCRETE = block().sections["C"].concrete
PLATE = {"thickness": 150, "concrete": CONCRETE, "bars": BARS}
CASING = {
    "type": "jacket",
    "thickness": 100,
    "concrete": CONCRETE,
    "bars": {"count": 8, "size": "D19", "steel": "bar"},
    "hoops": BARS,
}
BRACE = {"type": "brace", "frame_section": "H", "brace_section": "H", "joint": "grouted"}


def model_of(*retrofits, **frame):
    """One plane frame of two bays and two storeys, with beams 700 deep and columns 600 deep."""
    tables = block().to_dict()
    sections = tables["sections"]
    sections["G"] = sections["oblong"] | {"depth": 700}
    sections["H"] = {"type": "steel", "shape": "H-200x200x8x12", "steel": "bar"}
    sections["W"] = {"type": "wall", "parts": [PLATE | {"length": 600}] * 3}
    grouted = {"width": 200, "thickness": 150, "grout": CONCRETE, "friction": {}}
    table = {"spans": [6000] * 2, "heights": [3500] * 2, "columns": "oblong", "beams": "G"}
    return Model(
        materials=tables["materials"],
        sections=sections,
        joints={"grouted": grouted},
        frames={"A": table | frame},
        retrofits=[{"frame": "A", "storeys": [1]} | retrofit for retrofit in retrofits],
    )


def boxes_in(frame):
    return {str(part.place): box_round(part) for part in with_nodes(frame)}


def texts(sketch):
    return [shape.text for shape in sketch.shapes if isinstance(shape, Text)]


def test_what_is_on_a_shared_column_shows_in_both_frames_and_once_in_plan():
    on_the_corner = {"lines": [1], "storeys": [1]}
    model = block(
        storeys=1,
        building={"columns": "oblong"},
        frames={"Y2": {"spandrels": [{"bays": [1], "storeys": [1], "below": 900}]}},
        retrofits=[
            CASING | on_the_corner | {"frame": "Y1"},
            CASING | on_the_corner | {"frame": "X3"},
            {"type": "slit", "frame": "Y2"} | on_the_corner,
        ],
    )
    outline = building_of(model).outline()
    views = {view.caption[-2:]: texts(view) for view in elevations(outline, ENGLISH)}
    jackets = {name: written.count("jacket") for name, written in views.items()}
    assert jackets == {"Y1": 2, "Y2": 0, "X1": 1, "X2": 0, "X3": 1}
    assert "slit" in views["Y2"] and "slit in Y2" in views["X1"]
    frames = {frame.name: frame for frame in with_what_columns_carry(outline).frames}
    sleeve = boxes_in(frames["X1"])["Y1 column 1 storey 1 jacket"]
    # The column is 400 wide, the casing 100 thick, and it is drawn 15 proud.
    assert (sleeve.low.real, sleeve.high.real) == approx((-315, 315))
    assert svg(plans(outline, ENGLISH)[0]).count('data-kind="jacket"') == 2


def test_a_layer_has_its_own_label_and_its_own_entry_in_the_legend():
    layer = PLATE | {"type": "layer"}
    model = model_of(
        layer | {"bays": [1], "thickness": 80},
        layer | {"lines": [3], "thickness": 60},
        PLATE | {"type": "wall", "bays": [1], "storeys": [2], "joint": "rigid"},
        walls=[PLATE | {"bays": [1], "storeys": [1]}],
        columns=[["oblong", "oblong", "W"]] * 2,
    )
    outline = building_of(model).outline()
    (view,) = elevations(outline, ENGLISH)
    assert {"80 layer", "60 layer", "150 thick", "W"} <= set(texts(view))
    legend = dict(view.legend)
    assert len({legend["mortar layer"], legend["added"], legend["wall"]}) == 3
    assert "増打ち 80" in texts(elevations(outline, Translator("ja"))[0])


def test_a_node_reaches_the_beams_whatever_its_columns():
    model = model_of(CASING | {"lines": [2], "storeys": [2]}, columns=[["C", "oblong", "W"]] * 2)
    boxes = boxes_in(building_of(model).outline().frames[0])
    assert boxes["A line 2 floor 1"] == approx((5600 + 3150j, 6400 + 3850j))
    assert boxes["A beam 1 floor 1"].high == approx(5600 + 3850j)
    assert boxes["A line 3 floor 2"] == approx((11100 + 6650j, 12900 + 7350j))
    assert boxes["A column 3 storey 2"] == approx((11100 + 3850j, 12900 + 6650j))


def test_grout_and_rods_join_a_steel_frame_to_its_bay():
    rods = {"count": 2, "size": 20, "steel": "bar", "force": 1000}
    model = model_of(BRACE | {"bays": [1], "rods": rods})
    boxes = boxes_in(building_of(model).outline().frames[0])
    bay = "A bay 1 storey 1"
    assert boxes[f"{bay} steel frame"] == approx((450 + 150j, 5550 + 3000j))
    assert boxes[f"{bay} left joint"] == approx((300, 450 + 3150j))
    assert boxes[f"{bay} top joint"] == approx((300 + 3000j, 5700 + 3150j))
    # At the quarter points, from the chord's axis to the top of the beam.
    assert np.array(boxes[f"{bay} top rods"]) == approx([1650 + 2900j, 4350 + 3850j], abs=15)


def test_each_brace_has_the_title_that_results_give_it():
    model = model_of(
        BRACE | {"bays": [1], "layout": "V", "joint": "rigid"},
        BRACE | {"bays": [2], "layout": "X", "joint": "rigid", "outside": {}},
    )
    (view,) = elevations(building_of(model).outline(), ENGLISH)
    titles = {title.text for title in ElementTree.fromstring(svg(view)).iter("title")}
    assert {title for title in titles if " brace, " in title} == {
        "A bay 1 storey 1 brace, bottom to top left",
        "A bay 1 storey 1 brace, bottom to top right",
        "A bay 2 storey 1 brace, bottom left to top right",
        "A bay 2 storey 1 brace, bottom right to top left",
    }
