"""What every kind of part must answer for."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, ClassVar, Generic, Protocol, Self, TypeVar

from ..capacities.capacity import Capacity, NoCapacity
from ..description.parsing.table import Table
from ..description.retrofits import Retrofit
from ..elements.places import Place
from ..meshing.bays import Bay
from ..meshing.context import MeshContext
from ..meshing.members.centrelines import Centreline
from ..meshing.members.integration_points import MemberContacts
from ..meshing.mesh import OffsetNode
from ..meshing.walls.panels import WallMesh
from .amounts import Amounts
from .neighbour import Neighbour
from .outline import Look, PartOutline, Prism, Strut
from .ways_to_fail import WayToFail

if TYPE_CHECKING:
    from .calculation import HandCalculation
    from .frame import Frame
    from .placing.sections import StandingSections
    from .placing.site import Site

GridIndex = tuple[int, int]
"""A line or bay, and a floor or storey."""
ItsTable = TypeVar("ItsTable", bound=Table)


class Phase(IntEnum):
    """The order in which parts are put into a frame. Each finds the earlier ones there."""

    MEMBERS = 1
    OLD_WALLS = 2
    SPANDRELS = 3
    CUTS = 4
    IN_BAYS = 5
    ON_WHAT_STANDS = 6


class FrameMesh(Protocol):
    """A frame as it is being meshed. Its members are divided last, to suit what bears on them."""

    context: MeshContext
    spacing: float
    nodes: dict[GridIndex, OffsetNode]
    contacts: dict[Place, MemberContacts]
    walls: dict[Place, WallMesh]
    """The old walls that a layer can cover, by their bay or their column."""

    def add_member(self, line: Centreline) -> None: ...

    def bay(self, at: GridIndex) -> Bay: ...

    def at_last(self, add: Callable[[], None]) -> None:
        """Put something off until the members, the walls and their joints are in the mesh."""


@dataclass(frozen=True, eq=False)
class Part(Neighbour, ABC, Generic[ItsTable]):
    """A column, a beam, a wall or a retrofit, at one place in one frame."""

    frame: "Frame" = field(repr=False)
    at: GridIndex
    key: str
    """Of the table that puts it there, such as "retrofits[2]"."""
    table: ItsTable = field(repr=False)

    kind: ClassVar[str]
    look: ClassVar[Look] = "added"
    phase: ClassVar[Phase] = Phase.ON_WHAT_STANDS
    mesh_order: ClassVar[int] = 9
    is_screened: ClassVar[bool] = True
    """Whether a storey is "not shown" if no formula applies to it."""
    screening_assumption: ClassVar[str] = ""

    @classmethod
    @abstractmethod
    def placed(cls, site: "Site", key: str, table: ItsTable) -> Iterator["Part"]:
        """The parts that a table puts into a frame. Each is added before the next is asked for."""

    @property
    @abstractmethod
    def place(self) -> Place:
        """Its name. Its ``whole`` is the column, the beam or the bay that it belongs to."""

    @abstractmethod
    def mesh(self, frame_mesh: FrameMesh) -> None:
        """Add its elements."""

    @abstractmethod
    def capacity(self, hand: "HandCalculation") -> Capacity | NoCapacity:
        """Others ask through ``hand.of(part)``, which works each out once."""

    @abstractmethod
    def ways_to_fail(self) -> Iterable[WayToFail]:
        """Every one, with those that nothing checks."""

    @abstractmethod
    def amounts(self) -> Amounts:
        """What it is made of, from which its weight follows."""

    @abstractmethod
    def shapes(self) -> Iterable[Prism | Strut]:
        """In its frame's plane."""

    @classmethod
    def among(cls, parts: Iterable["Part"]) -> list[Self]:
        """Those that are of this kind."""
        return [part for part in parts if isinstance(part, cls)]

    @classmethod
    def alter_sections(cls, sections: "StandingSections", key: str, table: ItsTable) -> None:
        """Before any part is placed: change the sections of the members that it wraps."""
        return

    def require_fit(self) -> None:
        """Once all are placed: refuse it if it does not go with its neighbours."""
        return

    def doubts(self) -> Iterable[str]:
        """What can be meant, but is more often a slip, or is outside a formula's range."""
        return ()

    @classmethod
    def common_doubts(cls, parts: Sequence[Self]) -> Iterable[str]:
        """The same, where one remark serves for all of a building's."""
        return ()

    def unknowns(self, spacing: float) -> float:
        """Roughly how many its mesh has, so that a huge one is refused before it is made."""
        return 0.0

    @property
    def name(self) -> str:
        return str(self.place)

    @property
    def storey(self) -> int:
        """Or its floor."""
        return self.at[1]

    @property
    def is_added(self) -> bool:
        return isinstance(self.table, Retrofit)

    @property
    def weight(self) -> float:
        """Its own, in N."""
        return self.amounts().weight

    @property
    def label(self) -> str:
        """What a drawing writes on it."""
        return ""

    @property
    def counts_with(self) -> Place:
        """The place of the capacity that includes it."""
        return self.place

    @property
    def same_as(self) -> Place | None:
        """Its place in an earlier frame that has it too."""
        return None

    def outlines(self) -> Iterator[PartOutline]:
        """Itself, and any pieces that results name apart, from the back to the front."""
        yield PartOutline(
            place=self.place,
            kind=self.kind,
            look=self.look,
            label=self.label,
            shapes=tuple(self.shapes()),
            counts_with=self.counts_with,
            same_as=self.same_as,
        )
