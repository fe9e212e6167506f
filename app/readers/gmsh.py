"""A model's places, from the groups of a Gmsh file.

A Gmsh file only says where things are. A named point becomes a node, a named line the axis of
the member or the edge of the interface of that name, and a named surface that panel's quads.
"""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from ...fem.errors import ModelError, naming, suggestion
from ...materials.law import Floats, Ints
from .msh import Groups, read_msh


def place_groups(tables: dict[str, Any], path: Path, unit: float) -> None:
    """Fill a model's tables with the places in a mesh file, which it then no longer names."""
    with naming(path):
        mesh = read_msh(path)
        groups = mesh.groups
        if not np.ptp(mesh.points[:, 2]) <= 1e-6 * np.ptp(mesh.points):
            raise ModelError("does not lie in the x-y plane")
        points = mesh.points[:, :2] * unit
        _place_members(tables, groups, points)

        panels = {name: p for name, p in tables.get("panels", {}).items() if not p.get("quads")}
        surfaces = {name: _cells(groups, name, "quad", "triangle") for name in panels}
        for name, cells in surfaces.items():
            at, quads = _as_quads(points, list(cells.values()))
            panels[name] |= {"points": at.tolist(), "quads": quads.tolist()}
        for name, interface in tables.get("interfaces", {}).items():
            if interface["guest"] in tables.get("panels", {}) and "edge" not in interface:
                line = _straight(name, _cells(groups, name, "line")["line"], points)
                interface["edge"] = points[[line[0], line[-1]]].tolist()
        known = {
            name
            for table in ("nodes", "members", "panels", "interfaces")
            for name in tables.get(table, {})
        }
        if unused := sorted(groups.keys() - known):
            raise ModelError(
                f"no node, member, panel or interface is named for the group {unused[0]!r}"
            )
    for text in (*mesh.warnings, *_touching(surfaces)):
        tables.setdefault("warnings", []).append(f"geometry: {path.name}: {text}")
    del tables["geometry"]


def _place_members(tables: dict[str, Any], groups: Groups, points: Floats) -> None:
    """Make nodes of the named points, the members' ends, and the points where members cross."""
    names: dict[int, str] = {}
    for name, cells in groups.items():
        if "vertex" in cells:
            if cells["vertex"].size > 1:
                raise ModelError(f"the group {name!r} has several points; a node is one")
            names.setdefault(int(cells["vertex"].item()), name)
    members = {name: m for name, m in tables.get("members", {}).items() if not m.get("nodes")}
    lines = {
        name: _straight(name, _cells(groups, name, "line")["line"], points) for name in members
    }
    for name, line in lines.items():
        names.setdefault(line[0], f"{name} start")
        names.setdefault(line[-1], f"{name} end")
    # A pin-ended brace passes whatever it crosses.
    beams = {
        name: set(line) for name, line in lines.items() if members[name].get("type") != "brace"
    }
    for first, other in combinations(beams, 2):
        if len(shared := beams[first] & beams[other]) == 1:
            names.setdefault(shared.pop(), f"{first} at {other}")
    for name, line in lines.items():
        members[name]["nodes"] = [names[point] for point in line if point in names]
    tables["nodes"] = {n: points[k].tolist() for k, n in names.items()} | tables.get("nodes", {})


def _cells(groups: Groups, name: str, *kinds: str) -> dict[str, Ints]:
    if name not in groups:
        raise ModelError(f"has no group named {name!r}; {suggestion(name, groups)}")
    if others := groups[name].keys() - {*kinds}:
        raise ModelError(
            f"the group {name!r} has {min(others)} cells and needs "
            f"{' or '.join(f'{kind}s' for kind in kinds)} only, of the first order"
        )
    return groups[name]


def _as_quads(points: Floats, blocks: list[Ints]) -> tuple[Floats, Ints]:
    """A surface's own points, and its cells as quadrilaterals.

    If some are triangles, every cell is cut from its centre to the middles of its sides. That
    leaves one quadrilateral at each corner, and neighbours still share whole sides.
    """
    if any(cells.shape[1] == 3 for cells in blocks):
        sides = np.vstack([np.dstack([c, np.roll(c, -1, axis=1)]).reshape(-1, 2) for c in blocks])
        distinct, side_of = np.unique(np.sort(sides), axis=0, return_inverse=True)
        middles = np.split(len(points) + side_of.ravel(), np.cumsum([c.size for c in blocks]))
        points = np.vstack([points, points[distinct].mean(axis=1)])
        quarters = []
        for cells, middle in zip(blocks, middles, strict=False):
            after = middle.reshape(cells.shape)
            centre = np.broadcast_to(len(points) + np.arange(len(cells))[:, None], cells.shape)
            quarters.append(np.dstack([cells, after, centre, np.roll(after, 1, axis=1)]))
            points = np.vstack([points, points[cells].mean(axis=1)])
        blocks = [cells.reshape(-1, 4) for cells in quarters]
    used, quads = np.unique(np.vstack(blocks), return_inverse=True)
    return points[used], quads.reshape(-1, 4)


def _touching(surfaces: dict[str, dict[str, Ints]]) -> Iterator[str]:
    nodes = {
        name: {node for cells in kinds.values() for node in cells.ravel().tolist()}
        for name, kinds in surfaces.items()
    }
    for first, other in combinations(nodes, 2):
        if len(nodes[first] & nodes[other]) > 1:
            yield (
                f"the panels {first!r} and {other!r} share mesh nodes, but only the cells of one "
                "group are joined to each other."
            )


def _straight(name: str, cells: Ints, points: Floats) -> list[int]:
    """The points of an unbroken straight line, in order."""
    used, counts = np.unique(cells, return_counts=True)
    ends = points[used[counts == 1]]
    if len(ends) == 2:
        local = ((points[used] - ends[0]) @ [1, 1j]) / ((ends[1] - ends[0]) @ [1, 1j])
        if np.abs(local.imag).max() < 1e-4:
            return used[np.argsort(local.real)].tolist()
    raise ModelError(f"the group {name!r} is not one straight, unbroken line")
