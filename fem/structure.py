"""Nodes, their degrees of freedom, and the batches of elements that join them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..elements.batch import Batch
from ..elements.places import Place
from ..elements.remarks import Remark
from ..materials.law import Floats, Ints
from .errors import few

PLANE = ("x", "y", "rotation")
NOWHERE = 0
"""A degree of freedom that never moves. It stands in for any that a node lacks."""
ACROSS = "z"
"""Where the x of a node points if its plane stands across the others."""


class Plane(NamedTuple):
    """A frame's name, and where it stands in the direction that it does not run in."""

    name: str = ""
    z: float = 0.0
    across: bool = False

    @property
    def heading(self) -> str:
        return ACROSS if self.across else "x"


_ONLY_PLANE = Plane()


class Structure:
    """What is analysed. Degrees of freedom are numbered in the order that nodes are added."""

    def __init__(self) -> None:
        self.places: list[Place] = []
        self.positions: list[tuple[float, float]] = []
        self.planes: list[Plane] = []
        self.batches: list[Batch] = []
        self.added_later: list[Batch] = []
        """Batches that are born stress-free when the analysis installs them."""
        self.hosts: dict[int, int] = {}
        """For each auxiliary unknown, the degree of freedom that it is eliminated with."""
        self._numbers: list[dict[str, int]] = []
        self._nodes, self._directions = [-1], [""]
        self._fixed = {NOWHERE}

    @property
    def size(self) -> int:
        """The length of a displacement or load vector."""
        return len(self._nodes)

    def add_node(
        self,
        place: Place,
        x: float,
        y: float,
        directions: Sequence[str] = PLANE,
        plane: Plane = _ONLY_PLANE,
    ) -> int:
        """Add a node and return its number. Nodes may share a place."""
        node = len(self.places)
        self.places.append(place)
        self.positions.append((x, y))
        self.planes.append(plane)
        self._numbers.append({way: self.size + k for k, way in enumerate(directions)})
        self._nodes += [node] * len(directions)
        self._directions += [plane.heading if way == "x" else way for way in directions]
        return node

    def split_node(self, node: int, direction: str) -> int:
        """Add a node that moves with another in every direction but one."""
        twin = self.add_node(
            self.places[node], *self.positions[node], (direction,), self.planes[node]
        )
        self._numbers[twin] = self._numbers[node] | self._numbers[twin]
        return twin

    def add_auxiliary(self, host: int) -> int:
        """Add an unknown that is no node's movement, and return its number."""
        self.hosts[self.size] = host
        self._nodes.append(self._nodes[host])
        self._directions.append("auxiliary")
        return self.size - 1

    def share(self, node: int, direction: str, other: int) -> None:
        """Let a node that lacks a direction move in it as another does."""
        self._numbers[node][direction] = self._numbers[other][direction]

    def fix(self, node: int, directions: Sequence[str] = PLANE) -> None:
        """Support a node."""
        self._fixed.update(self.dofs(node, directions))

    def dofs(self, node: int, directions: Sequence[str] = PLANE) -> list[int]:
        """A node's degrees of freedom."""
        numbers = self._numbers[node]
        return [numbers.get(way, NOWHERE) for way in directions]

    def fixed(self) -> NDArray[np.bool_]:
        """Which degrees of freedom are supported."""
        return np.isin(np.arange(self.size), list(self._fixed))

    def pointing(self, direction: str) -> NDArray[np.bool_]:
        """Which degrees of freedom have this direction."""
        return np.array(self._directions) == direction

    def shifted(self, heading: str) -> Floats:
        """The movement of what is not supported, as the whole structure shifts by one."""
        return (self.pointing(heading) & ~self.fixed()).astype(float)

    def dof_positions(self) -> Floats:
        """(size, 2): where each degree of freedom is."""
        return np.array(self.positions, dtype=float)[self._nodes]

    def dof_nodes(self) -> Ints:
        """The node that each degree of freedom came with."""
        return np.array(self._nodes)

    def extent(self) -> float:
        """The larger side of the box around the nodes, and at least a metre."""
        return max(float(np.ptp(self.positions, axis=0).max()), 1000.0)

    def describe(self, dofs: Ints | Iterable[int]) -> str:
        """The nodes of some degrees of freedom, for a message."""
        return few(Remark("'{place}'", place=self.places[self._nodes[dof]]) for dof in dofs)

    def direction(self, dof: int) -> str:
        """Which way a degree of freedom points, for a message."""
        return "along Y" if self._directions[dof] == ACROSS else self._directions[dof]
