"""Motions that are one earthquake, whatever their scale, sign or unit."""

from collections.abc import Sequence

import numpy as np

from ...description.assessment import Motion
from ...description.stages import MotionComponent, Record

_ALIKE = 0.999
"""The correlation of a record with its rounded copy. Two earthquakes have less than a half."""


def repeats_among(motions: Sequence[Motion], severities: Sequence[float]) -> list[bool]:
    """Whether each repeats another. Of those that are alike, the most severe is no repeat."""
    kept: list[int] = []
    for number in sorted(range(len(motions)), key=lambda number: -severities[number]):
        if not any(_are_one(motions[number], motions[other]) for other in kept):
            kept.append(number)
    return [number not in kept for number in range(len(motions))]


def _are_one(first: Motion, second: Motion) -> bool:
    return _are_alike(first, second) and _are_alike(first.across, second.across)


def _are_alike(first: MotionComponent | None, second: MotionComponent | None) -> bool:
    if first is None or second is None:
        return first is second
    if not (isinstance(first.record, Record) and isinstance(second.record, Record)):
        return first.record == second.record and first.seed == second.seed
    length = max(len(first.record.acceleration), len(second.record.acceleration))
    one, other = (
        np.pad(record.acceleration, (0, length - len(record.acceleration)))
        for record in (first.record, second.record)
    )
    overlaps = abs(one @ other) >= _ALIKE * np.linalg.norm(one) * np.linalg.norm(other)
    return bool(overlaps and np.isclose(first.record.dt, second.record.dt))
