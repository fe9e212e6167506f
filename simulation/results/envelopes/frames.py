"""The largest drifts and shears of each frame, and of a building along each axis."""

from collections.abc import Iterator

import numpy as np

from ....materials.law import Floats
from ..storeys import Storeys
from ..summary import FrameStorey, FrameSummary
from .extremes import Extremes


class FrameHistory:
    """It follows frames only where there are several, and axes only in a building."""

    def __init__(self, storeys: Storeys) -> None:
        self._storeys = storeys
        self._by_frame = Extremes(2, *storeys.stands.shape)
        self._at_peak = np.zeros((2, *storeys.stands.shape))
        self._by_axis = Extremes(len(storeys.axes), storeys.count)

    def add(self, displacement: Floats, shears: Floats, *, is_peak: bool) -> None:
        storeys = self._storeys
        if len(storeys.frames) > 1:
            now = np.array([storeys.frame_drifts(displacement), shears[:-1].sum(axis=1)])
            self._by_frame.add(now)
            if is_peak:
                self._at_peak = now
        if "y" in storeys.axes:
            self._by_axis.add(np.array([storeys.drifts(displacement, axis) for axis in "xy"]))

    def peak_drift_along(self, storey: int) -> dict[str, float] | None:
        if "y" not in self._storeys.axes:
            return None
        return dict(zip("xy", self._by_axis.largest[:, storey - 1].tolist(), strict=True))

    def summaries(self) -> Iterator[FrameSummary]:
        storeys = self._storeys
        table = np.concatenate([self._by_frame.largest, self._at_peak]).transpose(1, 2, 0).tolist()
        for k, name in enumerate(storeys.frames if len(storeys.frames) > 1 else ()):
            there = np.flatnonzero(storeys.stands[k]).tolist()
            listed = [FrameStorey(level + 1, *table[k][level]) for level in there]
            yield FrameSummary(name, "x" if storeys.along["x"][k] else "y", listed)
