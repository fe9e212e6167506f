"""How a floor's loads are shared among the nodes of a frame."""

from collections.abc import Mapping
from functools import partial

from ...description.retrofits import BraceRetrofit
from ...description.sections import SteelSection, depth_of, width_of
from ..mesh import OffsetNode
from .layout import Filling, Layout

_COLUMN, _WALL, _MASONRY, _BRACE = 1.0, 2.5, 0.4, 300.0
"""In MPa: rough lateral strengths over the area of a column, a wall, masonry and one brace."""


def by_spans(
    layout: Layout, nodes: Mapping[int, OffsetNode], floor: int
) -> dict[OffsetNode, float]:
    """The shares of some nodes, given by line, as the spans that they carry."""
    carried = {
        point: sum(layout.frame.spans[b - 1] for b in (n - 1, n) if (b, floor) in layout.beams)
        for n, point in nodes.items()
    }
    return _as_shares(carried)


def lateral(layout: Layout, nodes: Mapping[int, OffsetNode], floor: int) -> dict[OffsetNode, float]:
    """The same for lateral load. A slab takes it to each node as the storey below can bear it."""
    return (by_strength if layout.frame.slab else by_spans)(layout, nodes, floor)


def by_strength(
    layout: Layout, nodes: Mapping[int, OffsetNode], storey: int
) -> dict[OffsetNode, float]:
    """The same, as the rough strengths of a storey's columns, walls and braces."""
    return _as_shares(
        {
            point: _of_column(layout, n, storey)
            + sum(_of_bay(layout, b, storey) / 2 for b in (n - 1, n))
            for n, point in nodes.items()
        }
    )


def _as_shares(weights: Mapping[OffsetNode, float]) -> dict[OffsetNode, float]:
    total = sum(weights.values())
    return {
        point: weight / total if total else 1 / len(weights) for point, weight in weights.items()
    }


def _of_column(layout: Layout, line: int, storey: int) -> float:
    section = layout.model.sections.get(layout.columns.get((line, storey), ""))
    return _COLUMN * depth_of(section) * width_of(section) if section else 0.0


def _of_bay(layout: Layout, bay: int, storey: int) -> float:
    return sum(map(partial(_of_filling, layout), layout.fillings_at.get((bay, storey), ())))


def _of_filling(layout: Layout, filling: Filling) -> float:
    if isinstance(table := filling.table, BraceRetrofit):
        section = layout.model.sections[table.brace_section]
        solid = depth_of(section) * width_of(section)
        area = section.outline.area if isinstance(section, SteelSection) else solid / 6
        return _BRACE * area * (0.5 if table.layout == "diagonal" else 1.0)
    if filling.kind == "spandrel":
        return 0.0
    return (_MASONRY if filling.kind == "masonry" else _WALL) * filling.plan_area
