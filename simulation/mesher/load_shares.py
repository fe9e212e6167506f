"""How a floor's lateral load is shared among the nodes of a frame."""

from collections.abc import Mapping

from ...building.frame import Frame, as_shares
from ...meshing.mesh import OffsetNode


def lateral(frame: Frame, nodes: Mapping[int, OffsetNode], floor: int) -> dict[OffsetNode, float]:
    """For some nodes, given by line. Without a slab, they share it as they do the weights."""
    if frame.table.slab:
        return by_strength(frame, nodes, floor)
    return {nodes[line]: share for line, share in frame.shares_by_span(nodes, floor).items()}


def by_strength(
    frame: Frame, nodes: Mapping[int, OffsetNode], storey: int
) -> dict[OffsetNode, float]:
    """As the rough strengths of a storey's columns, walls and braces."""
    strengths = {line: _rough_strength(frame, line, storey) for line in nodes}
    return {nodes[line]: share for line, share in as_shares(strengths).items()}


def _rough_strength(frame: Frame, line: int, storey: int) -> float:
    column = frame.columns.get((line, storey))
    bays = (frame.in_bay(bay, storey) for bay in (line - 1, line))
    halves = sum(sum(part.rough_strength for part in parts) / 2 for parts in bays)
    return (column.rough_strength if column else 0.0) + halves
