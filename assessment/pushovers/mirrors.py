"""In a symmetric building, a pushover retraces the one that is its image."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from ...fem.assembly import Assembly
from ...fem.retracing import Attempt, Journal
from ...fem.structure import Structure
from ...materials.law import Floats, Ints
from ...simulation.mesher.build import HEADINGS, MeshedModel

_OFF_ROUND = 0.0123  # mm, so that no usual coordinate lies where round-off would decide


class Mirror(NamedTuple):
    """The image of a vector takes each entry from ``source``, times its sign."""

    source: Ints
    signs: Floats

    def __call__(self, vector: Floats) -> Floats:
        return self.signs * vector[self.source]


def mirror_of(meshed: MeshedModel, axes: str) -> Mirror | None:
    """That which reverses one axis or both, if it maps the mesh and the masses onto themselves."""
    if not meshed.grids:
        return None
    structure = meshed.structure
    numbers = {key: dof for dof, key in enumerate(_keys(structure, ""))}
    source = np.array([numbers.get(key, -1) for key in _keys(structure, axes)])
    if source.min() < 0 or not np.allclose(meshed.mass[source], meshed.mass):
        return None
    signs = np.ones(structure.size)
    nodes = structure.dof_nodes()
    turns = structure.pointing("rotation") | structure.pointing("slip")
    of_a_floor = np.array([place.kind == "floor" for place in structure.places])
    for heading in (HEADINGS[axis] for axis in axes):
        in_plane = np.array([plane.heading == heading for plane in structure.planes])
        signs[structure.pointing(heading) | turns & (in_plane | of_a_floor)[nodes]] *= -1
    return Mirror(source=source, signs=signs)


def _keys(structure: Structure, reversed_axes: str) -> Iterator[tuple[object, ...]]:
    """What tells the image of each degree of freedom from all others."""
    nodes = zip(structure.positions, structure.planes, strict=True)
    points = np.array(
        [(plane.z, x, y) if plane.across else (x, plane.z, y) for (x, y), plane in nodes]
    )
    in_frames = [place.kind != "floor" for place in structure.places]
    for along in (points[:, "xy".index(axis)] for axis in reversed_axes):
        along[in_frames] = along[in_frames].min() + along[in_frames].max() - along[in_frames]
    rounded = np.round(points + _OFF_ROUND, 1).tolist()
    seen = Counter[object]()
    for dof, node in enumerate(structure.dof_nodes().tolist()):
        place = structure.places[node]
        direction = structure.direction(dof)
        key = structure.planes[node].across, place.kind, place.component, direction, *rounded[node]
        seen[key] += 1
        yield (dof,) if not dof or dof in structure.hosts else (*key, seen[key])


class _Earlier(NamedTuple):
    load: Floats
    sign: float
    journal: Journal


class EarlierPushovers:
    """Those of one building, each with its load along the way that it was pushed."""

    def __init__(self, mirrors: list[Mirror]) -> None:
        self._mirrors = mirrors
        self._pushovers: list[_Earlier] = []

    def journal_for(self, pattern: Floats, sign: float, assembly: Assembly) -> Journal | None:
        """It expects the image of an earlier pushover, if there is one."""
        for earlier in self._pushovers:
            for mirror in self._mirrors:
                if np.allclose(mirror(earlier.load), sign * pattern):
                    return Journal(_images(earlier.journal, mirror, sign * earlier.sign, assembly))
        if not self._mirrors:
            return None
        journal = Journal()
        self._pushovers.append(_Earlier(load=sign * pattern, sign=sign, journal=journal))
        return journal


def _images(earlier: Journal, mirror: Mirror, sign: float, assembly: Assembly) -> Iterator[Attempt]:
    """The running sums of long ties have no image, but follow from the rest."""
    free = assembly.free
    sums = np.flatnonzero(np.isin(free, list(assembly.structure.hosts)))
    rows = assembly.pattern.matrix(assembly.elastic).tocsr()[sums]
    links = splu(rows[:, sums].tocsc()) if sums.size else None
    for reached, effort in earlier.attempts:
        if reached:
            displacement, load_factor = reached
            image = mirror(displacement)
            if links:
                image[free[sums]] -= links.solve(rows @ image[free])
            reached = image, sign * load_factor
        yield Attempt(reached, effort)
