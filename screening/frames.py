"""What the screening counts in a storey of a frame."""

from dataclasses import dataclass
from typing import Self

from ..building.calculation import HandCalculation
from ..building.frame import Frame
from ..capacities.capacity import Capacity, NoCapacity
from ..elements.places import Place
from ..fem.errors import ModelError
from .results import ScreenedMember


@dataclass(frozen=True)
class StoreyOfFrame:
    frame: Frame
    members: list[ScreenedMember]
    """From its first line on."""
    free_columns: dict[int, ScreenedMember]
    """Those of the members that no wall or brace includes, by line."""
    held: set[int]
    """The lines that a wall or a steel frame would hold up."""
    without_formula: list[Place]

    @classmethod
    def of(cls, hand: HandCalculation, frame: Frame, storey: int) -> Self:
        columns = [frame.columns[n, storey] for n in frame.lines if (n, storey) in frame.columns]
        for column in columns:
            if (free := column.free_length).high <= free.low:
                message = f"{column.place}: spandrels leave nothing of its {free.clear:g} mm"
                raise ModelError.at(f"frames.{frame.name}", message)
        fittings = [part for part in frame.fittings if part.storey == storey]
        parts = [part for part in (*columns, *fittings) if part.is_screened]
        capacities = map(hand.of, parts)
        worked = (capacity for capacity in capacities if isinstance(capacity, Capacity))
        rated = [one for capacity in worked for one in (capacity, *capacity.joints) if one.rating]
        held = {line for capacity in rated for line in capacity.columns}
        included = {frame.column_place(line, storey) for line in held}
        members = [ScreenedMember.of(each) for each in rated if each.place not in included]
        members.sort(key=lambda member: (member.place.line, member.place.kind == "bay"))
        return cls(
            frame=frame,
            members=members,
            free_columns={m.place.line: m for m in members if m.place.kind == "column"},
            held=held,
            without_formula=[p.counts_with for p in parts if hand.of(p) is NoCapacity.NO_FORMULA],
        )
