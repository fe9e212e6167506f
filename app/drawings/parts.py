"""What every view needs to know of an outline's parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...building.outline import FrameOutline, PartOutline, Prism, Strut
from ...elements.places import Place
from ...elements.remarks import Remark
from ...meshing.boxes import Box
from .overlays import Words
from .sketch import Tag, bounds_of, corners_of


def tag_of(part: PartOutline, words: Words) -> Tag:
    title = ": ".join(filter(None, [words.place(part.place), label_of(part, words)]))
    return Tag(part=str(part.place), kind=part.kind, title=title)


def label_of(part: PartOutline, words: Words) -> str:
    """A section's name is the user's, and is never translated."""
    return words(part.label) if isinstance(part.label, Remark) else part.label


def labelled(parts: Sequence[PartOutline]) -> list[PartOutline]:
    """Those that get a label, the frame's first.

    Like parts of one member or one bay share a label, and so do those of a column in two frames.
    """
    originals = {part.place: part.same_as for part in parts if part.same_as}
    firsts: dict[tuple[Place, str], PartOutline] = {}
    for part in sorted(parts, key=lambda part: (part.look != "frame", part.look != "added")):
        if part.label and part.shapes:
            whole = originals.get(part.place.whole, part.place.whole)
            firsts.setdefault((whole, part.label), part)
    return list(firsts.values())


def points_of(shape: Prism | Strut) -> tuple[complex, ...]:
    """In its frame's plane: a prism's two corners, or a strut's four."""
    if isinstance(shape, Prism):
        return tuple(shape.box)
    run = shape.end - shape.start
    half = shape.depth / 2 * run / (abs(run) or 1.0)
    overrun = 0.0 if run.real and run.imag else half  # a frame's corners are square
    start, end, side = shape.start - overrun, shape.end + overrun, 1j * half
    return start - side, end - side, end + side, start + side


def footprint(frame: FrameOutline, shape: Prism | Strut, least: float = 0.0) -> list[complex]:
    """A shape's four corners in plan, anticlockwise. It is at ``least`` so thick."""
    if isinstance(shape, Prism):
        start, end = shape.box.low.real, shape.box.high.real
        thickness = shape.thickness
    else:
        start, end = sorted((shape.start.real, shape.end.real))
        thickness = shape.depth
    half = max(thickness, least) / 2
    box = complex(start, shape.aside - half), complex(end, shape.aside + half)
    return [frame.in_plan(corner.real, corner.imag) for corner in corners_of(box)]


def box_round(part: PartOutline) -> Box:
    return Box(*bounds_of(at for shape in part.shapes for at in points_of(shape)))


def is_column(part: PartOutline) -> bool:
    return part.look == "frame" and part.place.kind == "column"


def with_nodes(frame: FrameOutline) -> list[PartOutline]:
    """Its parts, with the nodes where columns meet beams, and its columns cut back to them."""
    members = {part.place: part for part in frame.parts if part.look == "frame" and part.shapes}
    # Beams stop at the wider of two columns, so that makes the node; of equals, the lower does.
    columns = sorted(
        filter(is_column, members.values()),
        key=lambda column: (round(box_round(column).size.real), -column.place.level),
    )
    nodes = {node.place: node for column in columns for node in _nodes_of(column, members)}
    trimmed = (_between_nodes(part, nodes) for part in frame.parts if part.shapes)
    parts = sorted(trimmed, key=lambda part: (part.look != "frame", _has_struts(part)))
    return [*(nodes[place] for place in sorted(nodes.keys() - members.keys())), *parts]


def _has_struts(part: PartOutline) -> bool:
    return any(isinstance(shape, Strut) for shape in part.shapes)


def _nodes_of(column: PartOutline, members: dict[Place, PartOutline]) -> Iterator[PartOutline]:
    """At its foot and its head, as wide as the column and as deep as the beams."""
    place = column.place
    for floor in (place.level - 1, place.level):
        beside = (Place("beam", place.frame, bay, floor) for bay in (place.line - 1, place.line))
        beams = [members[beam] for beam in beside if beam in members]
        if not beams:
            continue
        low, high = bounds_of(corner for beam in beams for corner in box_round(beam))
        node = Place("node", place.frame, place.line, floor)
        twin = column.same_as
        yield PartOutline(
            place=node,
            kind="node",
            look="frame",
            label="",
            shapes=_prisms_between(column, low.imag, high.imag),
            counts_with=node,
            same_as=twin and Place("node", twin.frame, twin.line, floor),
        )


def _between_nodes(part: PartOutline, nodes: dict[Place, PartOutline]) -> PartOutline:
    if not is_column(part):
        return part
    place = part.place
    foot, head = (corner.imag for corner in box_round(part))
    if under := nodes.get(Place("node", place.frame, place.line, place.level - 1)):
        foot = max(foot, box_round(under).high.imag)
    if over := nodes.get(Place("node", place.frame, place.line, place.level)):
        head = min(head, box_round(over).low.imag)
    return replace(part, shapes=_prisms_between(part, foot, head))


def _prisms_between(column: PartOutline, foot: float, head: float) -> tuple[Prism, ...]:
    """Every plate of its section, from one height to another."""
    prisms = (shape for shape in column.shapes if isinstance(shape, Prism))
    return tuple(
        replace(
            prism, box=Box(complex(prism.box.low.real, foot), complex(prism.box.high.real, head))
        )
        for prism in prisms
    )
