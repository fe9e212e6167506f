"""Motions that are one earthquake, whatever their scale, sign, start or sampling."""

from collections.abc import Sequence

import numpy as np

from ...description.assessment import Motion
from ...description.stages import MotionComponent, Record
from ...materials.law import Floats

_ALIKE = 0.98
"""The correlation of a record with its resampled copy. Two earthquakes have far less."""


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
    dt = max(first.record.dt, second.record.dt)
    one, other = (_sampled(record, dt) for record in (first.record, second.record))
    size = len(one) + len(other)
    by_delay = np.fft.irfft(np.fft.rfft(one, size) * np.fft.rfft(other, size).conj(), size)
    overlap = np.abs(by_delay).max()
    return bool(overlap >= _ALIKE * np.linalg.norm(one) * np.linalg.norm(other))


def _sampled(record: Record, dt: float) -> Floats:
    times = record.dt * np.arange(len(record.acceleration))
    return np.interp(np.arange(0, times[-1] + dt / 2, dt), times, record.acceleration)
