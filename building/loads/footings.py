"""Strengths of footings that were meant in kN, and are read as N."""

from collections.abc import Iterator

from ...elements.remarks import Obstacle, remark_on
from ..building import Building

_LEAST_PULL_OUT, _LEAST_SHARE_OF_LOAD = 10e3, 0.02
"""Assumed: no pile holds under both this force, in N, and this share of its column's load."""


def footing_doubts(building: Building) -> Iterator[str]:
    """One for each key, at the column with the most load."""
    worst: dict[str, tuple[float, Obstacle]] = {}
    whole = building.plan.building.foundation if building.plan else None
    for frame in building.frames:
        if not (foundation := frame.table.foundation):
            continue
        table = "building" if foundation == whole else f"frames.{frame.name}"
        for column in (column for column in frame.columns.values() if column.storey == 1):
            load = building.gravity.compression(column)
            bearing = foundation.under("bearing", column.line)
            pull_out = foundation.under("pull_out", column.line)
            doubts = {}
            if bearing and bearing < load:
                doubts["bearing"] = _under_its_load(bearing, load)
            if pull_out and pull_out < min(_LEAST_PULL_OUT, _LEAST_SHARE_OF_LOAD * load):
                doubts["pull_out"] = _too_small(pull_out)
            for name, doubt in doubts.items():
                key = f"{table}.foundation.{name}"
                worst[key] = max((load, doubt), worst.get(key, (load, doubt)))
    return (remark_on(key, doubt) for key, (_, doubt) in worst.items())


def _under_its_load(bearing: float, load: float) -> Obstacle:
    return Obstacle(
        "{bearing:g} kN is less than the {load:.0f} kN on a footing. A bare number is in N.",
        bearing=bearing / 1e3,
        load=load / 1e3,
    )


def _too_small(pull_out: float) -> Obstacle:
    return Obstacle("A bare number is in N, so this is only {force:g} kN.", force=pull_out / 1e3)
