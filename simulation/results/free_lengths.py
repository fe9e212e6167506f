"""The length over which each member bends, whether it is given in a grid or node by node."""

from collections import defaultdict
from typing import NamedTuple

from ...capacities.rc_members import FreeLength
from ...description.sections import RCSection, WallSection
from ...meshing.mesh import OffsetNode, Point, dot
from ..mesher.build import MeshedModel
from .tables.end_forces import MemberInFrame, members_of

_START, _END = 0, 1
_IN_LINE = 0.999  # the cosine between two members that run on as one


class FreeEnd(NamedTuple):
    """Where a free length ends: on which member, and how far along that."""

    member: MemberInFrame
    distance: float

    @property
    def at(self) -> Point:
        return self.member.line.at(self.distance)


class FreeRun(NamedTuple):
    """It runs on through the nodes where nothing holds it."""

    ends: tuple[FreeEnd, FreeEnd]
    free: FreeLength


class FreeRuns:
    def __init__(self, meshed: MeshedModel) -> None:
        self._model = meshed.context.model
        self._structure = meshed.structure
        self.members = [member for member in members_of(meshed) if member.kind != "brace"]
        self._meeting: defaultdict[object, list[MemberInFrame]] = defaultdict(list)
        for member in self.members:
            for end in member.line.ends:
                self._meeting[self._key(end)].append(member)

    def of(self, member: MemberInFrame) -> FreeRun:
        if member.grid and member.line.upright:
            return self._of_a_grids_column(member)
        first, last = self._last_toward(member, _START), self._last_toward(member, _END)
        ends = FreeEnd(first, first.line.faces[_START]), FreeEnd(last, last.line.faces[_END])
        is_held = self._is_held(first, _START), self._is_held(last, _END)
        start, end = (free_end.at for free_end in ends)
        if is_held[_START] == is_held[_END]:
            return FreeRun(ends, FreeLength.whole(abs(end - start)))
        # The moment vanishes at the node that turns, beyond any rigid end.
        lever = last.line.ends[_END].at - start if is_held[_START] else end - first.line.start.at
        return FreeRun(ends, FreeLength.whole(abs(lever), held_ends=1))

    def meeting(self, member: MemberInFrame, end: int) -> list[MemberInFrame]:
        """The others at its start (0) or its end (1)."""
        at_the_node = self._meeting[self._key(member.line.ends[end])]
        return [other for other in at_the_node if other is not member]

    def _key(self, node: OffsetNode) -> object:
        return self._structure.planes[node.node].name, node.at

    def _of_a_grids_column(self, member: MemberInFrame) -> FreeRun:
        """The building knows of its spandrels and its floors."""
        assert member.grid
        place = member.line.place
        free = member.grid.frame.columns[place.line, place.level].free_length
        ends = []
        for end, height in ((_START, free.low), (_END, free.high)):
            last = member
            while not -1 < height - last.line.start.at.imag < last.line.length + 1:
                beyond = [other for other in self.meeting(last, end) if other.line.upright]
                if not beyond:
                    break
                last = beyond[0]
            ends.append(FreeEnd(last, height - last.line.start.at.imag))
        return FreeRun((ends[_START], ends[_END]), free)

    def _last_toward(self, member: MemberInFrame, end: int) -> MemberInFrame:
        others = self.meeting(member, end)
        if len(others) != 1 or self._supports(member, end) != []:
            return member
        (other,) = others
        is_in_line = dot(member.line.axis, other.line.axis) > _IN_LINE
        goes_on = other.line.ends[1 - end].at == member.line.ends[end].at
        bends_too = isinstance(self._model.sections[other.line.section], RCSection | WallSection)
        return self._last_toward(other, end) if is_in_line and goes_on and bends_too else member

    def _is_held(self, member: MemberInFrame, end: int) -> bool:
        """From turning."""
        supports = self._supports(member, end)
        return supports is None or "rotation" in supports or bool(self.meeting(member, end))

    def _supports(self, member: MemberInFrame, end: int) -> list[str] | None:
        """The directions in which a node is supported; None if it is of a foundation."""
        node = member.line.ends[end]
        place = self._structure.places[node.node]
        if place.kind != "named" and not node.at.imag:
            return None
        return list(self._model.supports.get(str(place), []))
