"""Parts that touch on the drawing and are not joined. Nodes are never merged by distance."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ...description.sections import depth_of
from ...elements.remarks import Remark
from ...meshing.members.centrelines import Centreline
from ...meshing.mesh import Point
from .freeform import Freeform

_TOUCHING = 1.0  # mm


def warn_of_loose_ends(freeform: Freeform, grid_lines: Sequence[Centreline]) -> None:
    """Name each node that lies in a member, and each panel that touches something, unjoined."""
    model = freeform.model
    beams = (parts for name, parts in freeform.parts.items() if model.members[name].type == "beam")
    lines = [*(freeform.lines[part] for parts in beams for part in parts), *grid_lines]
    if freeform.lines:
        _nodes_in_members(freeform, lines)
    panels = {
        name: np.array([node.at for node in freeform.walls[name].nodes.values()])
        for name in model.panels
    }
    joined = {
        (table.guest, part)
        for table in model.interfaces.values()
        for part in freeform.parts.get(table.host, ())
    }
    warn = freeform.context.notes.warn
    for name, points in panels.items():
        for line in lines:
            half = depth_of(model.sections[line.section]) / 2
            touching = _inside(line, points, half + _TOUCHING).sum() > 1
            if touching and (name, line.name) not in joined:
                warn(f"panels.{name}: it touches {line.name!r}, and no interface joins them.")
    for (first, these), (second, those) in combinations(panels.items(), 2):
        if np.isin(these.round(), those.round()).sum() > 1:
            warn(f"panels.{first}: it touches {second!r}, unjoined; make them one panel.")


def _nodes_in_members(freeform: Freeform, lines: Sequence[Centreline]) -> None:
    model, named = freeform.model, freeform.context.mesh.named
    owners: dict[str, str] = {}
    neighbours: dict[int, set[int]] = {}
    for name, member in model.members.items():
        owners |= {member.nodes[k]: f"the end of {name!r}" for k in (0, -1)}
        nodes = {named[node].node for node in member.nodes}
        for node in nodes:
            neighbours.setdefault(node, set()).update(nodes)
    blocks = {table.host for table in model.interfaces.values()}
    owners = {name: "a support" for name in model.supports if name not in blocks} | owners
    names, points = list(owners), np.array([named[name].at for name in owners])
    for line in lines:
        ends = line.start.node, line.end.node
        near = set(ends).union(*(neighbours.get(end, ()) for end in ends))
        half = depth_of(model.sections[line.section]) / 2
        for name in (names[k] for k in np.flatnonzero(_inside(line, points, half + _TOUCHING))):
            if name in model.nodes and named[name].node not in near:
                freeform.context.notes.warn(
                    Remark(
                        "nodes.{name}: {owners} lies in the member {name_2!r}, and is not joined "
                        "to it; list the node among that member's nodes.",
                        name=name,
                        owners=owners[name],
                        name_2=line.name,
                    )
                )


def _inside(
    line: Centreline, points: NDArray[np.complex128], half_depth: float
) -> NDArray[np.bool_]:
    turn: Point = line.axis.conjugate()
    local = (points - line.start.at) * turn
    along = np.abs(local.real - line.length / 2) <= line.length / 2 + _TOUCHING
    return along & (np.abs(local.imag) <= half_depth)
