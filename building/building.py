"""The building that every verb reads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ..description.model import Model
from ..description.plan import Plan
from ..fem.errors import Fault
from .directions import Direction, X, Y
from .floors import Floor
from .frame import Frame
from .loads.take_down import LoadTakeDown
from .outline import BuildingOutline
from .part import Part


@dataclass(frozen=True, eq=False)
class Building:
    """One state of a structure. What is given node by node stays in its ``model``."""

    as_typed: Model
    model: Model
    """With every frame whole, and naming its sections as they stand."""
    frames: tuple[Frame, ...]
    floors: tuple[Floor, ...]
    """From the lowest. Plane frames have none."""
    plan: Plan | None
    """The grid that those were laid out on."""
    removed: tuple[Part, ...]
    """The old parts that its retrofits take out."""
    unbuildable: tuple[Fault, ...]
    """Retrofits that have nothing to go on, and are not among its parts."""
    warnings: tuple[str, ...]
    """Those that came up as it was laid out. `doubts_about` it has them all."""
    assumptions: tuple[str, ...]

    @property
    def parts(self) -> Iterator[Part]:
        return (part for frame in self.frames for part in frame.parts)

    @property
    def levels(self) -> tuple[float, ...]:
        """The height of each floor, from floor 0."""
        return max((frame.levels for frame in self.frames), key=len, default=(0.0,))

    @property
    def storeys(self) -> range:
        return range(1, len(self.levels))

    @property
    def roof(self) -> int:
        """The highest floor, but for those of a penthouse."""
        return self.plan.roof if self.plan else len(self.storeys)

    @property
    def axes(self) -> tuple[Direction, ...]:
        """The directions in which it can sway."""
        return (X, Y) if self.floors else (X,)

    @cached_property
    def gravity(self) -> LoadTakeDown:
        return LoadTakeDown(self.frames, self.floors)

    @property
    def node_by_node(self) -> list[str]:
        """The names of the members, panels and weights that no frame has."""
        return [*self.model.members, *self.model.panels, *self.model.weights]

    @cached_property
    def is_altered(self) -> bool:
        """Whether its retrofits change the old structure, besides adding to it."""
        return bool(self.removed) or any(part.alters_old_structure for part in self.parts)

    def outline(self) -> BuildingOutline:
        return BuildingOutline(
            frames=tuple(frame.outline() for frame in self.frames),
            floors=tuple(floor.outline() for floor in self.floors),
        )
