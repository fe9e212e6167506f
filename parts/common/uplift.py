"""The shear at which a filled bay lifts off its footings. The screening leaves that out."""

from ...building.calculation import HandCalculation
from ...capacities.working import Working
from ...elements.remarks import Remark
from .in_bay import InBay

_SHOWN_APART = Remark(
    "Uplift is shown apart and does not govern here, since the beams beside and across the bay "
    "hold it down too. The analysis counts both."
)


def work_uplift(
    work: Working, part: InBay, hand: HandCalculation
) -> tuple[dict[str, float], list[str]]:
    """As a mode, in a frame of one bay; and else as a warning."""
    frame, plan = part.frame, hand.building.plan
    foundation = frame.table.foundation
    if part.storey > 1 or not foundation or not foundation.uplift:
        return {}, []
    is_the_buildings = plan and foundation == plan.building.foundation
    footings = len(plan.columns[1] if plan and is_the_buildings else frame.lines_on(0))
    lines = part.bay, part.bay + 1
    gravity = sum(hand.compression(frame.columns[line, 1]) for line in lines) / 2
    piles = min(foundation.under("pull_out", line) or 0.0 for line in lines)
    moment = (gravity + foundation.weight / footings + piles) * frame.span(part.bay)
    uplift = work.term("uplift, with no help from other bays", moment / _load_height(hand))
    return ({"uplift": uplift}, []) if not plan and footings == 2 else ({}, [_SHOWN_APART])


def _load_height(hand: HandCalculation) -> float:
    """Of the resultant of lateral loads that are in proportion to their weights and heights."""
    building = hand.building
    heights = building.levels[1:]
    forces = [height * building.gravity.weight_on(n) for n, height in enumerate(heights, 1)]
    moment = sum(force * height for force, height in zip(forces, heights, strict=True))
    return moment / sum(forces) if any(forces) else heights[0]
