"""The outlines of a frame's members in its own plane, straight from its layout."""

from collections.abc import Iterator

from ....description.sections import depth_of
from ....meshing.boxes import Box
from ....meshing.frames.brace_geometry import BRACES
from ....meshing.frames.layout import Layout

_IN_A_BAY = {"bottom": 0.5, "top": 0.5 + 1j, "bottom left": 0j, "bottom right": 1 + 0j}
_IN_A_BAY |= {"top left": 1j, "top right": 1 + 1j}


def column_box(layout: Layout, line: int, storey: int) -> Box:
    x, half = layout.xs[line - 1], depth_of(layout.model.sections[layout.columns[line, storey]]) / 2
    return Box(
        complex(x - half, layout.levels[storey - 1]), complex(x + half, layout.levels[storey])
    )


def beam_box(layout: Layout, bay: int, floor: int) -> Box:
    """Between the columns' faces."""
    half, faces = (
        depth_of(layout.model.sections[layout.beams[bay, floor]]) / 2,
        layout.beam_faces(bay, floor),
    )
    low = complex(layout.xs[bay - 1] + faces[0], layout.levels[floor] - half)
    return Box(low, complex(layout.xs[bay] - faces[1], layout.levels[floor] + half))


def brace_lines(box: Box, infill: object) -> Iterator[list[complex]]:
    """The ends of the braces in a bay, if it has any."""
    low, size = box.low, box.size
    for ends in BRACES.get(getattr(infill, "layout", None) or "", ()):
        shares = (_IN_A_BAY[end] for end in ends)
        yield [low + complex(s.real * size.real, s.imag * size.imag) for s in shares]


def line_names(layout: Layout) -> list[str]:
    if plan := layout.plan:
        return [line.name for line in plan.crossed(plan.lines[layout.name])]
    return [str(line) for line in range(1, len(layout.xs) + 1)]
