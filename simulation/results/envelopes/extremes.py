"""The least and the greatest that some values have been."""

import numpy as np

from ....materials.kernels.compiler import compiled
from ....materials.law import Floats


class Extremes:
    """``low`` and ``high`` of an array of this shape."""

    def __init__(self, *shape: int, from_zero: bool = True) -> None:
        start = 0.0 if from_zero else np.inf
        self.low, self.high = np.full(shape, start), np.full(shape, 0.0 - start)

    def add(self, values: Floats) -> None:
        _widen(self.low, self.high, values)

    @property
    def largest(self) -> Floats:
        """The magnitudes."""
        return np.maximum(np.abs(self.low), self.high)


@compiled
def _widen(low: Floats, high: Floats, values: Floats) -> None:
    for k, value in enumerate(values.flat):
        low.flat[k], high.flat[k] = min(low.flat[k], value), max(high.flat[k], value)
