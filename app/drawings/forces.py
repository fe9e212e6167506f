"""A pushed frame's hinges, moments and shears, over its elevation."""

import cmath
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Literal

import numpy as np

from ...assessment.pushovers.diagrams import FrameDiagram, MemberForces
from ...building.outline import BuildingOutline
from .elevation import ROOM, Elevation, elevation_scale, extent_of
from .lettering import SIZES, ems_of
from .overlays import Overlay, Words
from .sketch import BLUE, INK, RED, Sketch, Tag, Text, corners_of

Diagram = Literal["hinges", "moments", "shears"]
_COLUMNS = {"moments": 1, "shears": 2}
_FORCE, _YIELDED, _YIELDED_EDGE = "#bcd3ee", "#ffe9a8", "#b07d00"
_GOLDEN_ANGLE = 2.4
_MOST_TRIES = 200


def force_diagrams(
    outline: BuildingOutline,
    frames: Mapping[str, FrameDiagram],
    diagram: Diagram,
    words: Words,
    room: complex = ROOM,
) -> list[Sketch]:
    """One for each of the ``frames``, by its name; "" is what is given node by node."""
    outlines = {frame.name: frame for frame in outline.frames}
    ends = {
        name: [end for member in forces.members for end in member.ends]
        for name, forces in frames.items()
    }
    factor = elevation_scale([[*ends[n], *extent_of(outlines.get(n))] for n in frames], room)
    sketches = []
    for name, forces in frames.items():
        shortest = min(abs(member.ends[1] - member.ends[0]) for member in forces.members)
        reach = min(0.28 * shortest, 5.0 / factor)
        beyond = [end + 0.6 * reach * way for end in ends[name] for way in (1 + 1j, -1 - 1j)]
        view = Elevation(outlines.get(name), words, factor, also=beyond)
        view.draw_parts(Overlay(is_pale=True))
        if diagram == "hinges":
            _draw_axes_of(view, forces)
            _mark_hinges(view, forces, words, size=min(SIZES[0], factor * shortest / 6.5))
        else:
            _draw_forces(view, forces, diagram, reach)
        sketches.append(view.finished())
    return sketches


def _draw_axes_of(view: Elevation, forces: FrameDiagram) -> None:
    for member in forces.members:
        view.sketch.line(map(view.paper, member.ends), INK, 0.2)


def _mark_hinges(view: Elevation, forces: FrameDiagram, words: Words, size: float) -> None:
    """Each is moved along a spiral, as little as keeps it clear of those before it."""
    radius = 0.72 * size
    corner = radius * (0.9 + 0.9j)
    for point, damage in forces.marks:
        wanted = view.paper(point)
        spiral = (
            wanted + cmath.rect(0.45 * size * k**0.5, _GOLDEN_ANGLE * k) for k in range(_MOST_TRIES)
        )
        free = (
            at for at in spiral if view.lettering.has_room(corners_of((at - corner, at + corner)))
        )
        at = next(free, wanted)
        view.lettering.keep_clear(corners_of((at - corner, at + corner)))
        title = f"{words.place(damage.place)}: {words(damage.event.kind)}"
        with view.sketch.showing(Tag(part=str(damage.place), kind="damage", title=title)):
            if damage.failed:
                view.sketch.dot(at, RED, radius)
            else:
                view.sketch.dot(at, _YIELDED, radius, edge=_YIELDED_EDGE)
        number = str(damage.number)
        fitting = min(0.85 * size, 1.75 * radius / ems_of(number))
        view.sketch.write(at, number, size=fitting, colour="#ffffff" if damage.failed else INK)


def _draw_forces(view: Elevation, forces: FrameDiagram, diagram: Diagram, reach: float) -> None:
    """Moments lie on the side in tension. The largest force stands ``reach`` off its member."""
    column = _COLUMNS[diagram]
    members = [member for member in forces.members if len(member.sections)]
    largest = max([1e-9, *(np.abs(member.sections[:, column]).max() for member in members)])
    for member in members:
        start, end = member.ends
        axis = (end - start) / abs(end - start)
        base = start + axis * member.sections[:, 0]
        curve = base - 1j * axis * reach * member.sections[:, column] / largest
        points = map(complex, [base[0], *curve, base[-1]])
        view.sketch.polygon(map(view.paper, points), _FORCE, BLUE, width=0.12, opacity=0.85)
    _draw_axes_of(view, forces)
    decimals = int(largest < 100)
    for member in members:
        for distance, inward, force in _shown(member, diagram):
            view.write(_places_for(view, member, distance, inward, f"{abs(force):.{decimals}f}"))


def _shown(member: MemberForces, diagram: Diagram) -> Iterator[tuple[float, int, float]]:
    """Where a value is, which way its text may run from there, and the value.

    A member shows its moment at each face, and its largest shear at its middle.
    """
    distances, values = member.sections[:, 0], member.sections[:, _COLUMNS[diagram]]
    if diagram == "shears":
        yield sum(member.faces) / 2, 0, float(np.abs(values).max())
        return
    for face, inward in zip(member.faces, (1, -1), strict=True):
        yield face, inward, float(np.interp(face, distances, values))


def _places_for(
    view: Elevation, member: MemberForces, distance: float, inward: int, text: str
) -> Iterator[Text]:
    """Level text: to the right of a column and above a beam, or else on the other side."""
    start, end = member.ends
    axis = (end - start) / abs(end - start)
    is_upright = abs(axis.imag) > abs(axis.real)
    beside = -1j * axis if is_upright else 1j * axis
    for size, side, slide in product(SIZES, (1, -1), (0.0, 1.0)):
        half = complex(ems_of(text) * size / 2 + 0.3, 0.6 * size)
        lengthwise, crosswise = (half.imag, half.real) if is_upright else (half.real, half.imag)
        at = view.paper(start + axis * distance) + side * beside * crosswise
        at += axis * (inward * lengthwise + (inward or 1) * slide)
        yield Text(at, text, size=size, halo=True)
