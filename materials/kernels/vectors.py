"""Eight numbers that a kernel handles as one, in the widest instructions that the machine has.

The compiler's own vector loops take longer to get started than a short row takes in all.
Nothing here checks its bounds, so an array needs room for its last vector to run over.
"""

from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from ..law import Floats
from .compiler import Deferred, compiled

WIDTH = 8


def _from(module: str, *names: str) -> list[Any]:
    """Intrinsics, whose module imports numba."""

    def imported(name: str) -> Any:
        return getattr(import_module(module, __package__), name)

    return [Deferred(partial(imported, name)) for name in names]


load, store, store_first = _from(".intrinsics", "load", "store", "store_first")
spread, expand, total, prefetch = _from(".intrinsics", "spread", "expand", "total", "prefetch")
scratch, blank, fetch, put = _from(".stack", "scratch", "blank", "fetch", "put")


def aligned(length: int) -> Floats:
    """Zeros whose vectors do not straddle the cache's lines, with room for the last to run over."""
    spare = np.zeros(length + 2 * WIDTH)
    start = -spare.ctypes.data // spare.itemsize % WIDTH
    return spare[start : start + length]


def with_room(array: Floats) -> Floats:
    """A copy that a vector can be read from up to its last number."""
    return np.append(array, np.zeros(WIDTH))[:-WIDTH].reshape(array.shape)


@compiled
def dot(left: Floats, right: Floats) -> float:
    """Unlike BLAS's, it starts no threads, whose number would change the round-off."""
    whole, sums = len(left) - len(left) % WIDTH, spread(0.0)
    for k in range(0, whole, WIDTH):
        sums = sums + load(left, k) * load(right, k)
    product: float = total(sums)
    for k in range(whole, len(left)):
        product += left[k] * right[k]
    return product
