"""A retrofit that cuts a column free or wraps it."""

from abc import ABC
from collections.abc import Hashable
from typing import ClassVar

from ...building.calculation import HandCalculation
from ...building.members import VerticalMember
from ...building.outline import Look
from ...building.part import FrameMesh, ItsTable, Part
from ...capacities.capacity import NoCapacity
from ...elements.places import Place
from ...elements.remarks import Remark


class OnColumn(Part[ItsTable], ABC):
    """It has no elements and no capacity of its own: it changes the column's."""

    look: ClassVar[Look] = "altered"

    @property
    def alters_old_structure(self) -> bool:
        return True

    @property
    def column(self) -> VerticalMember:
        return self.frame.columns[self.at]

    @property
    def place(self) -> Place:
        return self.column.place.holding(self.kind)

    @property
    def counts_with(self) -> Place:
        return self.column.place

    @property
    def label(self) -> str:
        return Remark(self.kind)

    def mesh(self, frame_mesh: FrameMesh) -> None:
        return

    def capacity(self, hand: HandCalculation) -> NoCapacity:
        return NoCapacity.NOT_ITS_OWN

    def room(self) -> set[Hashable]:
        return {self.place}
