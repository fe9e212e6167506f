"""A building's shapes and names as plain data, which is all that a drawing needs.

A point in a frame is its distance along the frame + i·its height. A point in plan is X + iY.
"""

from dataclasses import dataclass
from typing import Literal

from ..elements.places import Place
from ..meshing.boxes import Box
from ..meshing.mesh import Point
from .directions import Direction

Look = Literal["frame", "wall", "masonry", "added", "joint", "layer", "altered"]
"""Old beams and columns; old RC walls; masonry; what a retrofit adds; the grout round that;
mortar over an old wall; what a retrofit cuts or wraps."""


@dataclass(frozen=True)
class Prism:
    """A rectangle in a frame's plane, with its thickness across that plane."""

    box: Box
    thickness: float
    holes: tuple[Box, ...] = ()
    aside: float = 0.0
    """How far its middle lies from the plane, toward the left of the frame's direction."""


@dataclass(frozen=True)
class Strut:
    """A straight steel member, by its axis."""

    start: Point
    end: Point
    depth: float
    aside: float = 0.0


@dataclass(frozen=True)
class PartOutline:
    """One part, or a piece of it with a name of its own, as its frame has it."""

    place: Place
    """Its name is this as text."""
    kind: str
    look: Look
    label: str
    """What a drawing writes on it: a section's name, or a `Remark`. It may be empty."""
    shapes: tuple[Prism | Strut, ...]
    counts_with: Place
    """The member whose strength includes it, and whose class or damage it is drawn in."""
    same_as: Place | None = None
    """For a column that an earlier frame has too: its place there."""


@dataclass(frozen=True)
class FrameOutline:
    """A frame's grid, and its parts in the order in which to draw them."""

    name: str
    origin: Point
    """In plan, the point from which distances along it are measured."""
    direction: Direction
    stations: tuple[float, ...]
    """The distance along it of each column line."""
    line_names: tuple[str, ...]
    levels: tuple[float, ...]
    """The height of each floor, from floor 0."""
    parts: tuple[PartOutline, ...]

    def in_plan(self, along: float, aside: float = 0.0) -> Point:
        return self.origin + complex(along, aside) * self.direction.unit


@dataclass(frozen=True)
class FloorOutline:
    """Floor n is the top of storey n."""

    number: int
    level: float
    panels: tuple[tuple[Point, ...], ...]
    """Polygons in plan, anticlockwise, which together are the floor."""


@dataclass(frozen=True)
class BuildingOutline:
    """Plane frames have no floors."""

    frames: tuple[FrameOutline, ...]
    floors: tuple[FloorOutline, ...]
