"""The mesh as it is built: nodes, elements waiting to be batched, and their outlines."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..elements.bars import Bar, Bars
from ..elements.batch import Batch
from ..elements.beam_column_joints import BeamColumnJoint, BeamColumnJoints
from ..elements.interface import Interface
from ..elements.members.segments import Segment, Segments
from ..elements.panels import Panels, PanelSection
from ..elements.places import Place
from ..fem.errors import ModelError, unknown
from ..fem.structure import PLANE, Plane, Structure
from ..materials.law import Floats, Law

MOST_UNKNOWNS = 1_000_000
Point = complex
"""x + iy: complex numbers add, scale and turn as plane vectors do."""


def xy(point: Point) -> tuple[float, float]:
    """A point's coordinates."""
    return point.real, point.imag


def dot(a: Point, b: Point) -> float:
    """The scalar product."""
    return a.real * b.real + a.imag * b.imag


class Role(Enum):
    """Whose an element is, and when it is born."""

    EXISTING = "existing"
    BEFORE_GRAVITY = "before_gravity"
    AFTER_GRAVITY = "after_gravity"


class Part(IntEnum):
    """The values of the cell array ``part``."""

    FRAME = 0
    STEEL_FRAME = 1
    BRACE = 2
    JOINT = 3
    WALL = 4
    ADDED_WALL = 5
    LAYER = 6
    ROD = 7
    FOUNDATION = 8
    MASONRY = 9


OLD_PARTS = (Part.FRAME, Part.WALL, Part.FOUNDATION, Part.MASONRY)


class OffsetNode(NamedTuple):
    """A point that moves with a node, on a rigid arm."""

    node: int
    at: Point


class Carrier(Protocol):
    """Something that a joint can bear on."""

    def offset_node(self, at: Point, *, tied: bool = False) -> OffsetNode:
        """The point ``at``, carried by the nearest node; ``tied`` if a rigid joint holds it."""


@dataclass(frozen=True)
class Block:
    """A rigid body."""

    node: int

    def offset_node(self, at: Point, *, tied: bool = False) -> OffsetNode:
        return OffsetNode(self.node, at)


class JointPoint(NamedTuple):
    """One point of an interface, before batching."""

    rows: Floats
    area: float
    mechanisms: Mapping[str, Law]


class Quad(NamedTuple):
    """One panel, before batching."""

    corners: list[tuple[float, float]]
    section: PanelSection


class Outline(NamedTuple):
    """A quadrilateral in a frame's plane, and how thick it is across that."""

    part: Part
    corners: Sequence[OffsetNode]
    thickness: float
    aside: float = 0.0
    """How far its middle lies from the plane."""
    across: "Cell | None" = None
    """Of a column that two frames share: the same piece, as the second has it."""


class Cell(NamedTuple):
    """A piece of the picture, and the element whose results colour it."""

    outline: Outline
    plane: Plane
    pool: "ElementPool | None" = None
    element: int = 0

    @property
    def part(self) -> Part:
        return self.outline.part

    @property
    def corners(self) -> Sequence[OffsetNode]:
        return self.outline.corners


@dataclass(eq=False)
class ElementPool:
    """Elements of one kind that are born together."""

    after_gravity: bool
    retrofit: list[bool] = field(default_factory=list)
    elements: list[Any] = field(default_factory=list)
    dofs: list[list[int]] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)

    def batch(self) -> Batch:
        dofs, elements = np.array(self.dofs), self.elements
        match elements[0]:
            case Segment():
                return Segments(dofs, elements, self.places)
            case Bar():
                return Bars(dofs, elements, self.places)
            case BeamColumnJoint():
                return BeamColumnJoints(dofs, elements, self.places)
            case Quad():
                corners, sections = zip(*elements, strict=True)
                return Panels(dofs, np.array(corners), sections, self.places)
            case _:
                rows, areas, mechanisms = zip(*elements, strict=True)
                return Interface(dofs, np.array(rows), np.array(areas), mechanisms, self.places)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Collects what the meshing functions make. Copies for other planes share the collections."""

    plane: Plane = field(default_factory=Plane)
    structure: Structure = field(default_factory=Structure)
    pools: dict[tuple[type, int, bool], ElementPool] = field(default_factory=dict)
    cells: list[Cell] = field(default_factory=list)
    named: dict[str, OffsetNode] = field(default_factory=dict)
    """The nodes that loads and controls can name."""
    weights: defaultdict[int, float] = field(default_factory=lambda: defaultdict(float))
    """By node: the weight that is also mass."""
    gravity: defaultdict[int, float] = field(default_factory=lambda: defaultdict(float))
    """By degree of freedom."""
    slab_loads: dict[Place, Floats] = field(default_factory=dict)
    """By beam: the load that a slab puts on each of its pieces."""
    heads: dict[int, int] = field(default_factory=dict)
    """For the rise of a beam-column joint: the rise of what stands under its panel."""

    def add_node(self, place: Place, at: Point, directions: Sequence[str] = PLANE) -> OffsetNode:
        return OffsetNode(self.structure.add_node(place, *xy(at), directions, self.plane), at)

    def add_node_on(self, place: Place, at: Point, other: OffsetNode) -> OffsetNode:
        """A node that rises and falls with one of a frame across."""
        offset_node = self.add_node(place, at, ("x", "rotation"))
        self.structure.share(offset_node.node, "y", other.node)
        return offset_node

    def under_joints(self, rise: int) -> int:
        """The degree of freedom that a column's head has, given its floor's."""
        return self.under_joints(self.heads[rise]) if rise in self.heads else rise

    def element_count(self) -> int:
        return sum(len(pool.places) for pool in self.pools.values())

    def require_room(self, unknowns: float) -> None:
        """Refuse, before making them, more unknowns than the limit."""
        if self.structure.size + unknowns > MOST_UNKNOWNS:
            raise ModelError(
                f"the mesh would have over {MOST_UNKNOWNS:,} unknowns; "
                "use a larger analysis.spacing or fewer analysis.points"
            )

    def find(self, name: str, key_path: str) -> OffsetNode:
        """A named node."""
        if name not in self.named:
            raise ModelError(f"{key_path}: {unknown('node', name, self.named)}")
        return self.named[name]

    def arm(self, offset_node: OffsetNode) -> Point:
        """From a node to a point that it carries."""
        return offset_node.at - complex(*self.structure.positions[offset_node.node])

    def dofs(self, first: OffsetNode, second: OffsetNode) -> list[int]:
        return self.structure.dofs(first.node) + self.structure.dofs(second.node)

    def add_force(
        self, vector: Any, offset_node: OffsetNode, force: Point, moment: float = 0.0
    ) -> None:
        """Add a force at an offset node to a load ``vector`` indexed by degree of freedom."""
        moment += dot(1j * self.arm(offset_node), force)
        for dof, value in zip(
            self.structure.dofs(offset_node.node), (*xy(force), moment), strict=True
        ):
            vector[dof] += value

    def add(
        self,
        element: Segment | Bar | Quad | JointPoint | BeamColumnJoint,
        dofs: list[int],
        role: Role,
        place: Place,
        drawn: Outline | None = None,
    ) -> None:
        """Add an element, and the quadrilateral that draws it."""
        key = type(element), len(dofs), role is Role.AFTER_GRAVITY
        pool = self.pools.get(key) or self.pools.setdefault(key, ElementPool(key[2]))
        if drawn:
            self.cells.append(Cell(drawn, self.plane, pool, len(pool.elements)))
        pool.elements.append(element)
        pool.retrofit.append(role is not Role.EXISTING)
        pool.dofs.append(dofs)
        pool.places.append(place)

    def set_aside(self, first_cell: int, distance: float) -> None:
        """Draw the cells from that one on at a distance from their plane."""
        for k, cell in enumerate(self.cells[first_cell:] if distance else (), first_cell):
            self.cells[k] = cell._replace(
                outline=cell.outline._replace(aside=cell.outline.aside + distance)
            )

    def draw(self, part: Part, corners: Sequence[OffsetNode], thickness: float) -> None:
        """Draw something rigid."""
        self.cells.append(Cell(Outline(part, corners, thickness), self.plane))


def box(centre: OffsetNode, width: float, height: float) -> list[OffsetNode]:
    """The corners of an upright rectangle that moves with one node."""
    left, right = (OffsetNode(centre.node, centre.at + side * width / 2) for side in (-1, 1))
    return band(left, right, height)


def band(start: OffsetNode, end: OffsetNode, width: float) -> list[OffsetNode]:
    """The corners of a strip of ``width`` along a line."""
    side = 0.5j * width * (end.at - start.at) / abs(end.at - start.at)
    corners = (start, -side), (end, -side), (end, side), (start, side)
    return [
        OffsetNode(offset_node.node, offset_node.at + offset) for offset_node, offset in corners
    ]
