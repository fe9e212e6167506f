"""What every view needs to know of an outline's parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...building.outline import FrameOutline, PartOutline, Prism, Strut
from ...elements.places import Place
from ...elements.remarks import Remark
from ...meshing.boxes import Box
from .overlays import Words
from .sketch import Tag, bounds_of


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


def box_round(part: PartOutline) -> Box:
    return Box(*bounds_of(at for shape in part.shapes for at in points_of(shape)))


def with_nodes(frame: FrameOutline) -> list[PartOutline]:
    """Its parts, with the nodes where columns meet beams, and its columns cut back to them."""
    members = {part.place: part for part in frame.parts if part.look == "frame" and part.shapes}
    nodes: dict[Place, PartOutline] = {}
    for column in (part for part in members.values() if part.place.kind == "column"):
        for node in _nodes_of(column, members):
            lower = nodes.get(node.place)
            if not lower or node.place.level == column.place.level:
                nodes[node.place] = node
    trimmed = (_between_nodes(part, nodes) for part in frame.parts if part.shapes)
    parts = sorted(trimmed, key=lambda part: (part.look != "frame", _has_struts(part)))
    return [*(node for node in nodes.values() if node.place not in members), *parts]


def _has_struts(part: PartOutline) -> bool:
    return any(isinstance(shape, Strut) for shape in part.shapes)


def _nodes_of(column: PartOutline, members: dict[Place, PartOutline]) -> Iterator[PartOutline]:
    """At its foot and its head, as wide as the column and as deep as the beams."""
    prism = column.shapes[0]
    place = column.place
    for floor in (place.level - 1, place.level):
        beside = (Place("beam", place.frame, bay, floor) for bay in (place.line - 1, place.line))
        beams = [members[beam] for beam in beside if beam in members]
        if not beams or not isinstance(prism, Prism):
            continue
        low, high = bounds_of(corner for beam in beams for corner in box_round(beam))
        box = Box(complex(prism.box.low.real, low.imag), complex(prism.box.high.real, high.imag))
        node = Place("node", place.frame, place.line, floor)
        twin = column.same_as
        yield PartOutline(
            place=node,
            kind="node",
            look="frame",
            label="",
            shapes=(replace(prism, box=box),),
            counts_with=node,
            same_as=twin and Place("node", twin.frame, twin.line, floor),
        )


def _between_nodes(part: PartOutline, nodes: dict[Place, PartOutline]) -> PartOutline:
    place = part.place
    prism = part.shapes[0]
    if part.look != "frame" or place.kind != "column" or not isinstance(prism, Prism):
        return part
    low, high = prism.box
    if foot := nodes.get(Place("node", place.frame, place.line, place.level - 1)):
        low = complex(low.real, max(low.imag, box_round(foot).high.imag))
    if head := nodes.get(Place("node", place.frame, place.line, place.level)):
        high = complex(high.real, min(high.imag, box_round(head).low.imag))
    return replace(part, shapes=(replace(prism, box=Box(low, high)), *part.shapes[1:]))
