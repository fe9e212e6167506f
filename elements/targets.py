"""Where the elements of a batch add their forces or their stiffness, and in what order."""

from typing import Any

import numpy as np

from ..materials.kernels.compiler import ThreadedKernel
from ..materials.kernels.schedule import Call
from ..materials.law import Ints

_FEWEST_IN_A_LANE = 60


class Targets:
    """``places`` has a row for each element; what would go to ``nowhere`` is dropped.

    The elements are cut into ``lanes`` that threads can add at once. Those that share a place
    with an earlier lane come afterwards, so every sum has one order.
    """

    def __init__(self, places: Ints, nowhere: int = -1, lanes: int = 1) -> None:
        self.places, self._nowhere = np.ascontiguousarray(places, np.uint32), nowhere
        flat = self.places.reshape(len(places), -1)
        listed = np.flatnonzero((flat != nowhere).any(axis=1))
        lanes = lanes if len(listed) >= lanes * _FEWEST_IN_A_LANE else 1
        lane, flat = np.arange(len(listed)) * lanes // max(len(listed), 1), flat[listed]
        if lanes > 1:
            earliest = np.empty(int(flat.max()) + 1, np.int8)
            for number in reversed(range(lanes)):
                earliest[flat[lane == number]] = number
            lane[((earliest[flat] < lane[:, None]) & (flat != nowhere)).any(axis=1)] = lanes
        self._listed = listed[np.argsort(lane, kind="stable")].astype(np.uint32)
        self._bounds = np.searchsorted(np.sort(lane), np.arange(lanes + 1))
        self._shared = int(self._bounds[-1]) if lanes > 1 else 0

    def run(self, call: Call, kernel: ThreadedKernel, *arrays: Any) -> None:
        arguments = self._listed, *arrays, self._nowhere
        if self._shared:
            call(kernel.in_pieces, self._bounds, *arguments)
        call(kernel.alone, self._shared, len(self._listed), *arguments)
