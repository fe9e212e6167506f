"""What is on a column shows in every frame that has the column."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...building.outline import BuildingOutline, FrameOutline, PartOutline, Prism, Strut
from ...elements.places import Place
from ...elements.remarks import Remark
from ...meshing.boxes import Box
from .parts import box_round, footprint, is_column, points_of, with_nodes
from .sketch import bounds_of


def with_what_columns_carry(outline: BuildingOutline) -> BuildingOutline:
    """Each frame also has what other frames put on its columns, as it is seen from there."""
    carried: defaultdict[Place, list[tuple[FrameOutline, PartOutline]]] = defaultdict(list)
    for frame in outline.frames:
        firsts = {column.place: column.same_as or column.place for column in _columns_of(frame)}
        for part in frame.parts:
            if part.look != "frame" and part.place.whole in firsts:
                carried[firsts[part.place.whole]].append((frame, part))
    if not carried:
        return outline

    def from_across(frame: FrameOutline) -> Iterator[PartOutline]:
        for column in _columns_of(frame):
            for source, part in carried[column.same_as or column.place]:
                if source is not frame:
                    yield _seen_on(column, frame, part, source)

    frames = (replace(frame, parts=(*frame.parts, *from_across(frame))) for frame in outline.frames)
    return replace(outline, frames=tuple(frames))


def _columns_of(frame: FrameOutline) -> list[PartOutline]:
    """Between their nodes."""
    return list(filter(is_column, with_nodes(frame)))


def _seen_on(
    column: PartOutline, frame: FrameOutline, part: PartOutline, source: FrameOutline
) -> PartOutline:
    """What does not go round the column acts in its ``source`` frame alone, and says so."""
    foot, head = (corner.imag for corner in box_round(column))

    def turned(shape: Prism | Strut) -> Prism:
        corners = ((at - frame.origin) / frame.direction.unit for at in footprint(source, shape))
        first, last = bounds_of(corners)
        low, high = bounds_of(points_of(shape))
        return Prism(
            Box(complex(first.real, max(low.imag, foot)), complex(last.real, min(high.imag, head))),
            thickness=(last - first).imag,
            aside=(first + last).imag / 2,
        )

    shapes = tuple(map(turned, part.shapes))
    label = part.label
    if label and not any(abs(prism.aside) < prism.thickness / 2 for prism in shapes):
        label = Remark("{part} in {frame}", part=label, frame=source.name)
    return replace(part, label=label, shapes=shapes, counts_with=column.place, same_as=part.place)
