"""What a screening's report is made from."""

from dataclasses import dataclass
from typing import ClassVar

from ....building.outline import BuildingOutline
from ....screening.results import ScreeningResult
from ..schedules import Schedule

Outlines = dict[str, BuildingOutline]
"""By state."""
Schedules = dict[str, list[Schedule]]
"""By language. They stand in for the model, which may name laws that only its script knows."""


@dataclass(frozen=True, kw_only=True)
class ScreeningContents:
    verb: ClassVar[str] = "screen"

    result: ScreeningResult
    outlines: Outlines
    schedules: Schedules
