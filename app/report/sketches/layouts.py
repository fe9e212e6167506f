"""A frame in elevation, with its retrofits in colour."""

from ....laws.members.effective_sections import is_jacketed
from ....meshing.boxes import INWARD
from ....meshing.frames.layout import Layout, layers_of
from .axonometric import ALTERED, OLD, RETROFIT, WALL
from .outlines import beam_box, brace_lines, column_box, line_names
from .sketch import Fitted, Sketch

_ROOM, _MARGIN, _BAY = 174 + 48j, 4 + 6j, 20.0  # mm of paper


def layout_elevation(layout: Layout, caption: str) -> Sketch:
    corners = [layout.xs[0] + 0j, complex(layout.xs[-1], layout.levels[-1])]
    paper = Fitted(corners, complex(min(_ROOM.real, _BAY * len(layout.xs)), _ROOM.imag), _MARGIN)
    sketch = Sketch(paper.size.real + 2, paper.size.imag - 3, caption)
    for at in layout.beams:
        sketch.rectangle(map(paper, beam_box(layout, *at)), OLD)
    for at, name in layout.columns.items():
        is_altered = at in layout.slits or is_jacketed(layout.model.sections[name])
        colour = RETROFIT if at in layers_of(layout, "lines") else ALTERED if is_altered else OLD
        sketch.rectangle(map(paper, column_box(layout, *at)), colour)
    for own in layout.fillings():
        if braces := list(brace_lines(own.box, own.table)):
            for ends in (*braces, *map(own.box.side, INWARD)):
                sketch.line(map(paper, ends), RETROFIT, 0.6)
            continue
        is_new = own.is_added or own.at in layers_of(layout, "bays")
        sketch.rectangle(map(paper, own.box), RETROFIT if is_new else WALL)
        for hole in own.holes():
            sketch.rectangle(map(paper, hole), "white")
    for name, x in zip(line_names(layout), layout.xs, strict=True):
        sketch.write(paper(complex(x)) - 3.5j, name, size=2.2)
    return sketch
