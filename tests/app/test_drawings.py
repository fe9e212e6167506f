"""The one drawing of a building: its geometry, its names, its overlays and its files."""

import cmath
import math
from dataclasses import replace
from pathlib import Path as File
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.textpath import TextPath
from models import ELASTIC, cantilever
from PIL import Image
from plans import block
from pytest import approx

from retrofem.app import load_model, save_model
from retrofem.app.cli import execute
from retrofem.app.drawings.axonometric import Viewpoint, axonometric
from retrofem.app.drawings.elevation import elevations
from retrofem.app.drawings.forces import force_diagrams
from retrofem.app.drawings.mesh import deformed_elevations, model_elevations
from retrofem.app.drawings.mesh_labels import mesh_labels
from retrofem.app.drawings.overlays import STYLES, Overlay, by_damage
from retrofem.app.drawings.plan import plans
from retrofem.app.drawings.sheets import PAGE, pages_of, sheet_of
from retrofem.app.drawings.sketch import AMBER, RED, Path, Sketch, Text
from retrofem.app.drawings.svg import svg, svg_file
from retrofem.app.report.drawings.raster import figure_of
from retrofem.app.report.drawings.style import has_japanese, png, styled
from retrofem.app.report.translation import Translator
from retrofem.assessment.pushovers.diagrams import FrameDiagram, MemberForces
from retrofem.building.directions import Direction
from retrofem.building.outline import (
    BuildingOutline,
    FloorOutline,
    FrameOutline,
    PartOutline,
    Prism,
    Strut,
)
from retrofem.building.resolve import building_of
from retrofem.elements.places import Place
from retrofem.meshing.boxes import Box
from retrofem.retrofit import Model
from retrofem.simulation.stages.run import Run

ENGLISH = Translator("en")
HEIGHT = 3000.0
CORNERS = 0j, 8000 + 0j, 8000 + 6000j
"""Of a right-angled triangle, whose third side is 10 m long."""


def part(place, kind, look, *shapes, label="", same_as=None):
    return PartOutline(place, kind, look, label, shapes, counts_with=place, same_as=same_as)


def frame(name, start, end, twins=(None, None), more=()):
    span = abs(end - start)
    columns = [
        part(
            Place("column", name, line, 1),
            "column",
            "frame",
            Prism(Box(complex(x - 250), complex(x + 250, HEIGHT)), 500),
            label="C1",
            same_as=twin and Place("column", *twin, 1),
        )
        for line, (x, twin) in enumerate(zip((0, span), twins, strict=True), 1)
    ]
    soffit = Box(complex(250, HEIGHT - 300), complex(span - 250, HEIGHT + 300))
    beam = part(Place("beam", name, 1, 1), "beam", "frame", Prism(soffit, 300), label="G1")
    return FrameOutline(
        name=name,
        origin=start,
        direction=Direction(math.degrees(cmath.phase(end - start))),
        stations=(0.0, span),
        line_names=("1", "2"),
        levels=(0.0, HEIGHT),
        parts=(beam, *columns, *more),
    )


def triangle(turn=1 + 0j, skew="S"):
    """One storey. Its skewed side has a wall with a window, and a damper that stands outside."""
    a, b, c = (turn * corner for corner in CORNERS)
    bay = Place("bay", skew, 1, 1)
    wall = Prism(Box(250 + 0j, 9750 + 2700j), 150, holes=(Box(4000 + 900j, 6000 + 2000j),))
    damper = Strut(500 + 0j, 9500 + 2700j, 200, aside=900)
    in_the_bay = (
        part(bay.holding("wall"), "wall", "wall", wall, label="W15"),
        part(bay.holding("brace"), "viscous damper", "added", damper, label="D1"),
    )
    frames = (
        frame("A", a, b),
        frame("B", b, c, twins=(("A", 2), None)),
        frame(skew, a, c, twins=(("A", 1), ("B", 2)), more=in_the_bay),
    )
    return BuildingOutline(frames, (FloorOutline(1, HEIGHT, ((a, b, c),)),))


def shapes_of(sketch, name):
    return [s for s in sketch.shapes if isinstance(s, Path) and s.tag and s.tag.part == name]


def middle_of(sketch, name):
    return np.mean(shapes_of(sketch, name)[0].rings[0])


def parts_in(sketch):
    return [s.tag.part for s in sketch.shapes if isinstance(s, Path) and s.tag]


def texts(sketch):
    return sorted(shape.text for shape in sketch.shapes if isinstance(shape, Text))


def inked_points(text):
    """A grid over a text, from the font's own letters and not from the drawing's estimate."""
    letters = TextPath((0, 0), text.text, size=text.size).vertices
    (left, bottom), (right, top) = letters.min(axis=0), letters.max(axis=0)
    shift = complex({"start": 0, "middle": 0.5, "end": 1}[text.anchor] * right, 0.35 * text.size)
    grid = np.add.outer(np.arange(left, right, 0.25), 1j * np.arange(bottom, top, 0.25)).ravel()
    return text.at + (grid - shift) * cmath.rect(1, math.radians(text.degrees))


def assert_legible(sketch):
    """No text is off the paper, and no two share a square of 0.3 mm."""
    taken = {}
    with styled():
        for text in (shape for shape in sketch.shapes if isinstance(shape, Text)):
            points = inked_points(text)
            assert 0 <= points.real.min() < points.real.max() <= sketch.width, text
            assert 0 <= points.imag.min() < points.imag.max() <= sketch.height, text
            for square in set(np.round(points / 0.3).tolist()):
                assert taken.setdefault(square, text) is text, sketch.caption


@pytest.mark.parametrize("degrees", np.random.default_rng(1).uniform(0, 360, 4).round())
def test_a_skewed_plan_is_to_scale_at_any_angle(degrees):
    turn = cmath.rect(1, math.radians(degrees))
    (plan,) = plans(triangle(turn), ENGLISH)
    columns = "A column 1 storey 1", "A column 2 storey 1", "B column 2 storey 1"
    a, b, c = (middle_of(plan, name) for name in columns)
    a_mm = (b - a) / 8000
    assert a_mm / abs(a_mm) == approx(turn) and (c - a) / a_mm == approx(8000 + 6000j)
    # The skewed side runs along 0.8 + 0.6i, so its left is along −0.6 + 0.8i.
    assert (middle_of(plan, "S bay 1 storey 1 wall") - a) / a_mm == approx(4000 + 3000j)
    assert (middle_of(plan, "S bay 1 storey 1 brace") - a) / a_mm == approx(3460 + 3720j)
    assert sum("column" in name for name in parts_in(plan)) == 3
    assert {"X", "Y", "A", "B", "S", "W15", "D1"} <= set(texts(plan))
    assert texts(plan).count("C1") == texts(plan).count("G1") == 3
    assert_legible(plan)


def test_an_elevation_has_true_lengths_and_the_numbers_of_the_model_file():
    short, _, skewed = elevations(triangle(), ENGLISH)
    spans = [
        middle_of(view, f"{name} line 2 floor 1") - middle_of(view, f"{name} line 1 floor 1")
        for view, name in ((short, "A"), (skewed, "S"))
    ]
    assert spans[1] / spans[0] == approx(10 / 8)
    assert {"1", "2", "bay 1", "storey 1", "floor 0", "floor 1", "10,000"} <= set(texts(skewed))
    (wall,) = shapes_of(skewed, "S bay 1 storey 1 wall")
    assert np.ptp(np.real(wall.rings[1])) / spans[1].real == approx(0.2)
    assert_legible(skewed)


def test_the_axonometric_turns_and_what_is_nearer_hides_the_rest():
    west, east = "A column 1 storey 1", "A column 2 storey 1"
    for degrees, (far, near) in ((0, (west, east)), (180, (east, west))):
        view = axonometric(triangle(), ENGLISH, viewpoint=Viewpoint(Direction(degrees), tilt=30))
        order = parts_in(view)
        assert order.index(far) < order.index(near) < order.index("A beam 1 floor 1")
        head, across = middle_of(view, east), middle_of(view, "B column 2 storey 1")
        a_mm = abs(across - head) / 6000
        assert middle_of(view, near) - middle_of(view, far) == approx(-4000j * a_mm)  # 8 m·sin 30°
        assert_legible(view)


def test_a_shared_column_takes_the_gravest_damage_of_its_frames():
    in_a, in_s = Place("column", "A", 1, 1), Place("column", "S", 1, 1)
    overlay = by_damage(yielded=[in_a.at("foot")], failed=[in_s.at("head")])
    (plan,) = plans(triangle(), ENGLISH, overlay)
    assert [shape.fill for shape in shapes_of(plan, str(in_a))] == [RED]
    in_its_own_frame, *_ = elevations(triangle(), ENGLISH, overlay)
    assert [shape.fill for shape in shapes_of(in_its_own_frame, str(in_a))] == [AMBER]
    assert plan.legend[-2:] == [("failed", RED), ("yielded", AMBER)]


def test_a_part_is_drawn_in_the_colour_of_the_member_that_it_counts_with():
    column = Place("column", "A", 1, 1)
    wing = Place("bay", "A", 1, 1).holding("wing wall", "left")
    added = part(wing, "wing wall", "added", Prism(Box(250 + 0j, 1000 + 2700j), 200))
    outline = BuildingOutline((frame("A", 0, 6000, more=[replace(added, counts_with=column)]),), ())
    (plain,) = elevations(outline, ENGLISH)
    (classed,) = elevations(outline, ENGLISH, Overlay({column: RED}, notes={column: "0.80★"}))
    assert shapes_of(plain, str(wing))[0].fill == STYLES["added"].fill
    assert shapes_of(classed, str(wing))[0].fill == RED
    assert texts(classed).count("0.80★") == 1 and "C1" not in texts(classed)


def test_a_moment_lies_on_the_side_in_tension_with_its_value_at_each_face():
    """A sagging beam, and a column whose right face is stretched."""
    sections = np.array([[0.0, 0, 0], [1500, 150, 0], [3000, 300, 0]])
    members = [
        MemberForces((0j, 3000j), sections, (0.0, 2700.0)),
        MemberForces((3000j, 3000 + 3000j), sections, (250.0, 2750.0)),
    ]
    outline = BuildingOutline((frame("A", 0, 3000),), ())
    (view,) = force_diagrams(outline, {"A": FrameDiagram(members)}, "moments", ENGLISH)
    column, beam = (s.rings[0] for s in view.shapes if isinstance(s, Path) and s.opacity < 1)
    assert cmath.phase(column[-2] - column[-1]) == approx(0)
    assert cmath.phase(beam[-2] - beam[-1]) == approx(-math.pi / 2)
    assert {"0", "270", "25", "275"} <= set(texts(view))


def test_the_mesh_of_a_skewed_frame_is_seen_square_on():
    """One cell covers the left half of the skewed bay."""
    face = [(0, 0, 0), (4000, 3000, 0), (4000, 3000, 3000), (0, 0, 3000)]
    points = np.array(face * 2, float) + np.array([700, -200, 0])
    fields = {"points": points, "displacement": 0 * points, "crack_direction": np.zeros((1, 3))}
    fields |= {"part": [4], "frame": [1], "cross_frame": [0], "damage": [2]}
    fields = {name: np.array(values) for name, values in fields.items()}
    outline = BuildingOutline((frame("S", 700 - 200j, 8700 + 5800j),), ())
    (view,) = deformed_elevations(outline, fields, "damage", ENGLISH)
    (cell,) = (s.rings[0] for s in view.shapes if isinstance(s, Path) and s.fill == RED)
    first, second = (s.at.real for s in view.shapes if isinstance(s, Text) and s.text in ("1", "2"))
    assert (cell[0].real, cell[1].real) == approx((first, (first + second) / 2))


def test_shapes_carry_their_parts_names_and_a_users_text_stays_text():
    name = '<script>&"$x^$\x01'
    outline = triangle(skew=name)
    views = [*plans(outline, ENGLISH), *elevations(outline, ENGLISH), axonometric(outline, ENGLISH)]
    kept = name.replace("\x01", "\ufffd")
    for view in (views[0], *views[-2:]):
        assert "<script" not in svg(view)
        groups = {g.get("data-part"): g for g in ElementTree.fromstring(svg(view)).iter("g")}
        damper = groups[f"{kept} bay 1 storey 1 brace"]
        assert damper.get("data-kind") == "viscous damper"
        assert damper.findtext("title") == f"{kept} bay 1 storey 1 brace: D1"
    assert f"Frame {kept}" in ElementTree.fromstring(svg_file(sheet_of(views))).itertext()
    priced = sheet_of(elevations(triangle(skew="$x^$"), ENGLISH))
    assert png(figure_of(priced)).startswith(b"\x89PNG")


def test_a_png_has_the_shapes_where_the_sketch_has_them(tmp_path):
    sketch = Sketch(40, 20)
    sketch.polygon([0, 20, 20 + 10j, 10j], "#ff0000", holes=[[4 + 4j, 8 + 4j, 8 + 8j, 4 + 8j]])
    (tmp_path / "a.png").write_bytes(png(figure_of(sketch)))
    pixels = np.array(Image.open(tmp_path / "a.png").convert("RGB"))[::-1]
    is_red = (pixels[..., 1] < 128).T
    a_mm = len(is_red) / 40
    assert is_red.mean() == approx((200 - 16) / 800, rel=0.03)
    assert is_red[round(2 * a_mm), round(6 * a_mm)] and not is_red[round(6 * a_mm), round(6 * a_mm)]


@pytest.mark.parametrize(("example", "language"), [("school-1968", "en"), ("flats-1964", "ja")])
def test_no_text_of_a_real_building_covers_another_or_is_left_out(example, language):
    outline = building_of(load_model(example)).outline()
    words = Translator(language if has_japanese() else "en")
    views = [*plans(outline, words), *elevations(outline, words), axonometric(outline, words)]
    for view in views:
        assert_legible(view)
        assert "(" not in view.caption
    assert all(page.height <= PAGE.imag for page in pages_of(views))


def test_names_that_have_no_room_are_counted():
    outline = triangle()
    crowded = replace(outline.frames[0].parts[0], label="a very long name " * 12)
    outline = replace(outline, frames=(replace(outline.frames[0], parts=(crowded,)),))
    assert elevations(outline, ENGLISH)[0].caption == "Frame A (no room for 1 of the names)"


def drawn(model):
    """Each of a model's elevations, by its caption."""
    run = Run(model)
    fields = run.fields(None)
    labels = mesh_labels(run.meshed, fields["frame"])
    views = model_elevations(building_of(model).outline(), fields, labels, ENGLISH)
    return {view.caption: view for view in views}


def test_every_frame_is_drawn_apart_under_its_name():
    table = {"heights": [3000], "columns": "C1", "beams": "G1", "z": 0}
    frames = {f"通り{bays}": table | {"spans": [5000] * bays} for bays in range(1, 9)}
    views = drawn(Model(sections=dict.fromkeys(("C1", "G1"), ELASTIC["bar"]), frames=frames))
    assert list(views) == [f"Frame {name}" for name in frames]
    for bays, view in enumerate(views.values(), 1):
        assert (texts(view).count("C1"), texts(view).count("G1")) == (bays + 1, bays)
        assert [text for text in texts(view) if text.isdigit()] == [*map(str, range(1, bays + 2))]


def test_members_are_named_and_drawn_with_the_frame_they_join():
    table = {"spans": [5000], "heights": [3000], "columns": "bar", "beams": "bar"}
    tables = cantilever().to_dict()
    tables["nodes"]["tip"] = [7000, 3000]
    tables["members"]["eave"] = {"nodes": ["B line 2 floor 1", "tip"], "section": "bar"}
    views = drawn(Model(**tables | {"frames": {"A": table, "B": table}}))
    assert {caption: [t for t in texts(view) if ":" in t] for caption, view in views.items()} == {
        "Frame A": [],
        "Frame B": ["eave: bar"],
        "Given node by node": ["column: bar"],
    }
    assert views["Frame B"].width > views["Frame A"].width


def test_check_writes_svg_when_asked_and_overwrites_only_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_model(block(xs=(0, 4200), storeys=1), "m.toml")
    assert [execute(["check", "m.toml", "-o", "m.SVG"]) for _ in range(2)] == [0, 0]
    for name in ("m.SVG", "m-plan.SVG"):
        kinds = {element.get("data-kind") for element in ElementTree.parse(name).iter()}
        assert {"column", "beam"} <= kinds
    File("mine.svg").write_text("<svg/>")
    assert execute(["check", "m.toml", "-o", "mine.svg"]) == 2
    assert File("mine.svg").read_text() == "<svg/>"
