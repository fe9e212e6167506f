"""The hand calculation of a building: one capacity for each part."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, TypeVar

from ..capacities.capacity import Capacity, NoCapacity
from ..capacities.columns import AxialForce
from ..elements.places import Place
from ..elements.remarks import Remark
from .building import Building
from .frame import Frame
from .loads.overturning import Overturning
from .members import VerticalMember
from .part import Part

Shared = TypeVar("Shared")
BY_ANALYSIS = Remark("the analysis, under gravity")
_BY_AREAS = Remark("tributary areas")


class HandCalculation:
    """``level`` is "design" for lower bounds, or "mean" to predict a test.

    Members that are given node by node have no tributary areas, so a structure that has any is
    given the ``compressions`` of an analysis.
    """

    def __init__(
        self,
        building: Building,
        level: str = "design",
        compressions: Mapping[Place, float] | None = None,
    ) -> None:
        self.building, self.level, self._compressions = building, level, compressions
        self._worked: dict[Hashable, Any] = {}
        self.overturning = Overturning(self)

    def of(self, part: Part) -> Capacity | NoCapacity:
        return self.once(part, lambda: part.capacity(self))

    def once(self, subject: Hashable, work_out: Callable[[], Shared]) -> Shared:
        """What several parts have in common is worked out by the first to ask."""
        if subject not in self._worked:
            self._worked[subject] = work_out()
        return self._worked[subject]

    def capacities(self, frame: Frame) -> Iterator[Capacity]:
        """Of its columns by storey, and then of what is between them, each after its joints."""
        columns = sorted(frame.columns.values(), key=lambda column: column.at[::-1])
        for part in (*columns, *frame.fittings):
            if isinstance(capacity := self.of(part), Capacity):
                yield from capacity.joints
                yield capacity

    def compression(self, column: VerticalMember) -> float:
        """Under gravity."""
        if self._compressions is None:
            return self.building.gravity.compression(column)
        return self._compressions[column.place]

    def axial_force(self, column: VerticalMember) -> AxialForce:
        return AxialForce(
            gravity=self.compression(column),
            source=_BY_AREAS if self._compressions is None else BY_ANALYSIS,
            seismic=self._from_beside(column.frame, *column.at),
        )

    def _from_beside(self, frame: Frame, line: int, storey: int) -> float:
        """What the parts beside a column line add to it, from the roof down to a storey."""

        def add_up() -> float:
            beside = *frame.beams_at(line, storey), *frame.beside(line, storey)
            force = self._from_beside(frame, line, storey + 1)
            return force + sum(part.presses_beside(line, self) for part in beside)

        return self.once((frame, line, storey), add_up) if storey in frame.storeys else 0.0
