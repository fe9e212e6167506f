"""What a part does to the members round it, to its storey and to a design."""

import math
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from ..capacities.walls import Thickening
from ..description.sections import WallPart

if TYPE_CHECKING:
    from .calculation import HandCalculation
    from .part import Part


class Overturns(NamedTuple):
    """The axial force at each end of a bay, as a part in it reaches its strength."""

    by_its_storey: float = 0.0
    """Q·h/l."""
    at_its_foot: float = 0.0
    """Q·hw/l, with the like parts that stand on it."""


class Neighbour:
    """Each answer is "nothing" unless a kind of part says otherwise.

    A column asks what is on it and what is in the bays beside it, and gives its ``line``.
    """

    is_wall_or_brace: ClassVar[bool] = False
    is_within_its_bay: ClassVar[bool] = True
    """And not on its face."""
    stiffens_its_frame: ClassVar[bool] = False
    """Whether the members round a bay that it fills can bend no more."""
    is_stacked: ClassVar[bool] = False
    """Whether a design puts it above the ground only on something that it `stands_on`."""

    def leaves_free(self, line: int) -> tuple[float, float]:
        """The heights between which it lets a column bend."""
        return -math.inf, math.inf

    def wing_beside(self, line: int) -> WallPart | None:
        """What of it bends with a column, as its wing wall."""
        return None

    def clearance(self, line: int) -> float | None:
        """How far it has a spandrel cut back from a column; None if it leaves them joined."""
        return None

    def thickening(self) -> Thickening | None:
        """What it adds to the wall that it covers."""
        return None

    def presses_beside(self, line: int, hand: "HandCalculation") -> float:
        """The compression that an earthquake makes it add to a column of its storey and below."""
        return 0.0

    def presses_below(self, line: int, hand: "HandCalculation") -> float:
        """The same, but only to the columns of the storeys below."""
        return 0.0

    def overloads_below(self, hand: "HandCalculation") -> tuple[float, float]:
        """On filled bays: its end force, and the share of its shear that they cannot take."""
        return 0.0, 0.0

    def overturns(self, hand: "HandCalculation") -> "Overturns":
        """What it puts into its bay's columns, where it is not one member with them."""
        return Overturns()

    @property
    def alters_old_structure(self) -> bool:
        """Whether it cuts or wraps what was built, so that leaving it unborn does not undo it."""
        return False

    @property
    def fills_its_bay(self) -> bool:
        """Whether it makes one member of a bay and its two columns."""
        return False

    @property
    def reaches_both_beams(self) -> bool:
        return False

    @property
    def wall_area(self) -> float:
        """In plan, without openings: its own, or that of the RC wall that is as stiff."""
        return 0.0

    @property
    def rough_stiffness(self) -> float:
        """The area of column that it counts as, in the screening's SD."""
        return 0.0

    @property
    def rough_strength(self) -> float:
        """Its lateral strength in N, by which a slab shares out its floor's lateral load."""
        return 0.0

    def stands_on(self, below: "Part") -> bool:
        """Whether a part in its place one storey down can carry it."""
        return type(below) is type(self)

    def acts_on(self) -> Iterable["Part"]:
        """The old parts that it is there for. If other retrofits remove them all, it is idle."""
        return ()

    def room(self) -> set[Hashable]:
        """What it takes up, which no other candidate can then have."""
        return set()
