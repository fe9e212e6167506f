"""Remake the manual's drawings of a building, its axes and its signs: python docs/figures.py"""

import cmath
import math
from pathlib import Path

from retrofem.app import load_model
from retrofem.app.drawings.axonometric import axonometric
from retrofem.app.drawings.elevation import Elevation, elevations
from retrofem.app.drawings.overlays import STYLES, Overlay
from retrofem.app.drawings.plan import plans
from retrofem.app.drawings.sheets import sheet_of
from retrofem.app.drawings.sketch import AMBER, BLUE, GREY, INK, RED, Sketch, Text
from retrofem.app.drawings.svg import svg_file
from retrofem.app.report.translation import Translator
from retrofem.building.resolve import building_of
from retrofem.elements.places import Place

IMAGES = Path(__file__).with_name("images")
ENGLISH = Translator("en")
CONCRETE = STYLES["frame"]
SECTION_SCALE = 1 / 22


def numbering(outline):
    """A frame with some of its parts named, and a push along it."""
    frame = outline.frames[0]
    view = Elevation(frame, ENGLISH, 1 / 185, also=[complex(frame.stations[-1], 12_600)])
    column = Place("column", frame.name, 2, 1)
    beam = Place("beam", frame.name, 1, 2)
    node = Place("node", frame.name, 3, 1)
    view.draw_parts(Overlay(dict.fromkeys((column, beam, node), AMBER), is_pale=True))
    sketch, paper = view.sketch, view.paper
    sketch.write(paper(4900 + 1500j), "column 2 storey 1", "start", 2.2)
    sketch.write(paper(2250 + 8000j), "beam 1 floor 2", size=2.2)
    sketch.write(paper(9400 + 4400j), "line 3 floor 1", "start", 2.2)
    sketch.write(paper(11_250 + 9000j), "bay 3 storey 3", size=2.2)
    sketch.arrow(paper(11_900j), paper(2200 + 11_900j), RED, 0.4)
    sketch.write(paper(2500 + 11_900j), "+ push, drift and base shear", "start", colour=RED)
    sketch.caption = f"Frame {frame.name}, and the names of its parts"
    return sketch


def directions(outline):
    """A floor, with the positive pushes and twist."""
    sketch = Sketch(87, 78, "In plan, from above")
    plan = plans(outline, ENGLISH, Overlay(is_pale=True, notes={}), room=86 + 78j)[0]
    sketch.paste(plan, 16j)
    middle = 42 + 48j
    sketch.arrow(middle, middle + 8, RED, 0.4)
    sketch.write(middle + 5 - 2.8j, "+x", colour=RED)
    sketch.arrow(middle, middle + 9j, RED, 0.4)
    sketch.write(middle + 3 + 8j, "+y", colour=RED)
    turning_arrow(sketch, 63 + 50j, 4.5, from_degrees=-60, to_degrees=200, colour=RED)
    sketch.write(63 + 42.5j, "+ twist", colour=RED)
    sketch.write(7j, "A frame has the name of its grid line. Its bays", "start")
    sketch.write(3j, "and lines count from the smallest X or Y.", "start")
    return sketch


def draw_section(sketch, section, face, inward):
    """From a corner of the ``face`` that ``at`` is measured from."""
    a_mm = SECTION_SCALE * inward
    far = face + a_mm * complex(section.depth, section.width)
    sketch.rectangle((face, far), CONCRETE.fill, CONCRETE.edge)
    cover = section.bars[0].at
    for row in section.bars:
        for across in spread(round(row.count), cover, section.width - cover):
            sketch.dot(face + a_mm * complex(row.at, across), INK, 0.6)


def column_section(section):
    sketch = Sketch(62, 46, "A column, in plan")
    low = 20 + 13j
    size = SECTION_SCALE * complex(section.depth, section.width)
    draw_section(sketch, section, face=low, inward=1)
    dimension(sketch, low - 3j, low + size.real - 3j, "depth", side=-1)
    dimension(sketch, low + size.real + 3, low + size + 3, "width", side=-1)
    top = low + 1j * (size.imag + 2.5)
    dimension(sketch, top, top + SECTION_SCALE * section.bars[1].at, "at", side=1, colour=BLUE)
    for name, tip in (("X", 7), ("Y", 7j)):
        sketch.arrow(4 + 13j, 4 + 13j + tip)
        sketch.shapes.append(Text(4 + 13j + 1.25 * tip, name, bold=True))
    sketch.write(2j, "“at” is from its −X face, or its left in a plane frame", "start", 2.3, BLUE)
    return sketch


def beam_section(section):
    sketch = Sketch(38, 46, "A beam, in section")
    low = 10 + 12j
    size = SECTION_SCALE * complex(section.width, section.depth)
    draw_section(sketch, section, face=low + 1j * size.imag, inward=-1j)
    dimension(sketch, low - 2.5j, low + size.real - 2.5j, "width", side=-1)
    dimension(sketch, low + size.real + 3, low + size + 3, "depth", side=-1)
    top = low - 3 + 1j * size.imag
    dimension(sketch, top - 1j * SECTION_SCALE * section.bars[-1].at, top, "at", 1, BLUE)
    sketch.write(5 + 2j, "“at” is from its top", "start", 2.3, BLUE)
    return sketch


def end_forces():
    """A column is a beam that is turned a quarter anticlockwise."""
    sketch = Sketch(78, 52, "Positive forces on a beam and a column")
    member(sketch, middle=25 + 29j, axis=1)
    member(sketch, middle=65 + 29j, axis=1j)
    sketch.write(10j, "N pulls. M stretches the blue face.", "start", 2.3)
    sketch.write(6j, "Q = −dM/ds, with s to the right or upward,", "start", 2.3)
    sketch.write(2j, "so a push toward +x gives a column Q < 0.", "start", 2.3)
    return sketch


def member(sketch, middle, axis):
    def at(point):
        return middle + axis * point

    sketch.rectangle((at(-8 - 2.5j), at(8 + 2.5j)), CONCRETE.fill, CONCRETE.edge)
    sketch.line((at(-8 - 2.5j), at(8 - 2.5j)), BLUE, 0.7)
    sketch.arrow(at(-4), at(2), GREY)
    sketch.write(at(4), "s", colour=GREY)
    turn = math.degrees(cmath.phase(axis))
    for end in (1, -1):
        sketch.arrow(at(end * 15), at(end * 20), RED)
        sketch.write(at(end * 22), "N", colour=RED)
        sketch.arrow(at(end * (9.7 - 3.5j)), at(end * (9.7 + 3.5j)), RED)
        sketch.write(at(end * 9 + end * 5.7j), "Q", colour=RED)
        facing = turn + 90 - 90 * end
        turning_arrow(sketch, at(end * 9), 5, facing - 55 * end, facing + 55 * end, RED)
        sketch.write(at(end * 15 - 4.5j), "M", colour=RED)


def spread(count, first, last):
    return [first + (last - first) * k / (count - 1) for k in range(count)]


def dimension(sketch, start, end, name, side, colour=INK):
    """Its name is on the left of the line from ``start`` to ``end``, or on its right with −1."""
    left = 1j * (end - start) / abs(end - start)
    sketch.line((start, end), colour, 0.15)
    for point in (start, end):
        sketch.line((point - left, point + left), colour, 0.15)
    degrees = math.degrees(cmath.phase(end - start))
    middle = (start + end) / 2 + 2 * side * left
    sketch.shapes.append(Text(middle, name, colour=colour, degrees=degrees))


def turning_arrow(sketch, centre, radius, from_degrees, to_degrees, colour):
    angles = spread(16, from_degrees, to_degrees)
    arc = [centre + cmath.rect(radius, math.radians(angle)) for angle in angles]
    heading = (arc[-1] - arc[-3]) / abs(arc[-1] - arc[-3])
    sketch.line(arc[:-1], colour, 0.25)
    sketch.arrow(arc[-2] - 0.2 * heading, arc[-2] + 1.6 * heading, colour)


def drawings():
    """Each picture, by its name."""
    model = load_model("classrooms-design")
    outline = building_of(model).outline()
    signs = [
        numbering(outline),
        directions(outline),
        column_section(model.sections["C1"]),
        beam_section(model.sections["G1"]),
        end_forces(),
    ]
    return {
        "tutorial-plan": sheet_of(plans(outline, ENGLISH, room=140 + 90j)[:1]),
        "tutorial-elevation": sheet_of(elevations(outline, ENGLISH, frames=("Y2", "X1"))),
        "tutorial-building": sheet_of([axonometric(outline, ENGLISH, room=140 + 95j)]),
        "axes-and-signs": sheet_of(signs, 200),
    }


if __name__ == "__main__":
    for name, sketch in drawings().items():
        (IMAGES / f"{name}.svg").write_bytes(svg_file(sketch))
