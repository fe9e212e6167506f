"""``[[retrofits]]``: what the tables of all kinds share. Each kind's own keys are in ``parts``."""

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from ..fem.errors import Fault
from .building import Building
from .frames import Numbers
from .joints import Edges
from .kinds import PartTable, Registered, part_tables
from .parsing.quantities import Name, ranged
from .parsing.table import by_type, text_or

SIDES = ("bottom", "top", "left", "right")
Installed = Literal["after_gravity", "before_gravity"]
BucklingFactor = Annotated[float, ranged("ratio", 0.1, 3)]

if TYPE_CHECKING:
    JointOrEdges = str | Edges
else:
    JointOrEdges = text_or(Edges)


class Retrofit(PartTable):
    """Any retrofit. It has a ``type``, a ``frame``, and the two lists that say where in that."""

    level_key: ClassVar[str] = "storeys"

    if TYPE_CHECKING:
        type: Any
        frame: Any

    @property
    def position_key(self) -> str:
        return "bays" if getattr(self, "bays", None) else "lines"

    def grid_indices(self) -> Iterator[tuple[int, int]]:
        """Each bay or line, with each storey or floor."""
        positions = getattr(self, self.position_key) or ()
        return product(positions, getattr(self, self.level_key) or ())

    def joint_names(self) -> set[str]:
        """The joints that hold it."""
        return set()

    def faults_in(self, building: Building) -> Iterator[Fault]:
        """What is wrong with it in a building, with keys that start inside this table."""
        return iter(())


class InBays(Retrofit):
    """One that is joined to the beams and the columns round a bay."""

    frame: Name
    """The frame that it is in."""
    bays: Numbers
    """Counted from 1, from the frame's first column line."""
    storeys: Numbers
    """Counted from 1, from the ground."""
    joint: JointOrEdges
    """A joint's name, "rigid", or a table of top, bottom, left and right."""
    installed: Installed = "after_gravity"
    """After gravity, it starts free of stress, and the old frame alone carries the weights."""

    def joint_on(self, side: str) -> str:
        return self.joint if isinstance(self.joint, str) else getattr(self.joint, side)

    def joint_names(self) -> set[str]:
        return {self.joint_on(side) for side in SIDES}


class OnColumns(Retrofit):
    """One that goes on columns."""

    frame: Name
    """The frame that it is in."""
    lines: Numbers
    """The column lines, counted from 1."""
    storeys: Numbers
    """Counted from 1, from the ground."""


AnyRetrofit = Annotated[Retrofit, Registered(lambda: by_type(*part_tables(Retrofit)))]
