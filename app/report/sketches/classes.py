"""A frame in elevation, with each member in the colour of its class."""

from collections.abc import Mapping

from ....elements.places import Place
from ....meshing.frames.layout import Layout
from ....screening.results import ScreenedMember
from .outlines import beam_box, brace_lines, column_box, line_names
from .sketch import AMBER, FAINT, INK, RED, Fitted, Sketch

CLASS_COLOURS = {
    "extremely brittle": RED,
    "shear": AMBER,
    "flexural": "#8fcf9f",
    "brace": "#9dbfe8",
    "joint": "#c79bd6",
}
_UNCOUNTED = {"spandrel": "#ebe9e1", "masonry": "#f1e1d6"}
_ROOM, _MARGIN = 174 + 52j, 4 + 6j
_BAY = 17.0  # mm of paper, at most


def class_elevation(
    layout: Layout, members: Mapping[Place, ScreenedMember], prime: set[Place], caption: str
) -> Sketch:
    """Each member has its F. A star marks a ``prime`` element."""
    corners = [layout.xs[0] + 0j, complex(layout.xs[-1], layout.levels[-1])]
    room = complex(min(_ROOM.real, _BAY * 1.4 * len(layout.xs)), _ROOM.imag)
    paper = Fitted(corners, room, _MARGIN)
    sketch = Sketch(paper.size.real + 4, paper.size.imag - 3, caption)
    size = min(2.3, 0.2 * paper.scale * min(layout.frame.spans, default=1e9))
    labels: list[tuple[complex, Place, str]] = []

    def colour(place: Place) -> str:
        return CLASS_COLOURS[members[place].failure_class] if place in members else FAINT

    for own in layout.fillings():
        place, box = layout.bay_place(*own.at), own.box
        if own.kind == "outside brace":
            place, box = place.holding("steel frame"), layout.opening(*own.at)
        elif own.kind == "wing wall":
            is_left = box.low == layout.opening(*own.at).low
            column = layout.column_place(own.at[0] + (not is_left), own.at[1])
            sketch.rectangle(map(paper, box), colour(column))
            continue
        sketch.rectangle(map(paper, box), _UNCOUNTED.get(own.kind) or colour(place))
        for hole in own.holes():
            sketch.rectangle(map(paper, hole), "white")
        for ends in brace_lines(box, own.table):
            sketch.line(map(paper, ends), INK, 0.25)
        if own.kind not in _UNCOUNTED:
            labels.append(((box.low + box.high) / 2, place, "middle"))
    for bay, floor in layout.beams:
        sketch.rectangle(map(paper, beam_box(layout, bay, floor)), FAINT)
    for line, storey in layout.columns:
        place, box = layout.column_place(line, storey), column_box(layout, line, storey)
        sketch.rectangle(map(paper, box), colour(place), INK)
        labels.append((complex(box.high.real + 100, (box.low + box.high).imag / 2), place, "start"))
    for middle, place, anchor in (label for label in labels if label[1] in members):
        sketch.write(paper(middle), f"{members[place].F:.2f}{'★' * (place in prime)}", anchor, size)
    for name, x in zip(line_names(layout), layout.xs, strict=True):
        sketch.write(paper(complex(x)) - 3.5j, name, size=size)
    return sketch
