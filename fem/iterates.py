"""Steers Newton's method: which iterate to go on from, and how far."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..materials.kernels.vectors import dot
from ..materials.law import Floats

_MOST_ITERATIONS, _MOST_WITHOUT_PROGRESS = 150, 60
"""While a wall cracks, the residual can stand still for dozens of useful iterations."""
_FEW_WITHOUT_PROGRESS = 15
_MOST_SEARCHES, _LONGEST_SEARCH, _STILL_PULLING = 6, 64, 0.7
_FIRST_FIRMNESS, _FIRMNESS_STEP = 0.8, 0.2


class Iterate(NamedTuple):
    position: Floats  # the displacements that are free
    factor: float
    unbalanced: Floats  # viscous forces included
    norm: float
    true_norm: float
    scale: float
    gap: float  # what the controlled displacement lacks


class Progress:
    """Tells when Newton's method cycles, as it does on stick, slip and opening.

    It then goes back to its best iterate, and on with the ``symmetrised`` part of the tangent. That
    converges more slowly, but surely; the whole tangent is tried again as the residual falls.
    """

    def __init__(self, first: Iterate, *, hasty: bool) -> None:
        self.symmetrised = False
        self._most_stale = _FEW_WITHOUT_PROGRESS if hasty else _MOST_WITHOUT_PROGRESS
        self._best, self._count, self._stale = first, 0, 0
        self._stale_allowed, self._resume_below = 2, 0.0

    def next_from(self, now: Iterate) -> Iterate:
        """Count an iterate, and return the one to go on from."""
        self._count += 1
        if now.norm < 0.7 * self._best.norm or self._best.gap or self._count <= 2:
            self._best, self._stale = now, 0
        else:
            self._stale += 1
        if not self.symmetrised and self._stale >= self._stale_allowed:
            self.symmetrised, self._stale_allowed, self._resume_below = (
                True,
                1,
                0.3 * self._best.norm,
            )
            return self._best
        if self.symmetrised and now.norm < self._resume_below:
            self.symmetrised, self._best, self._stale = False, now, 0
        return now

    def is_lost(self, now: Iterate) -> bool:
        far = self._count > 6 and now.norm > max(0.3 * now.scale, 10 * self._best.norm)
        spent = self._count >= _MOST_ITERATIONS or self._stale >= self._most_stale
        return far or spent or not math.isfinite(now.norm)


class Firmness:
    """The ``share`` of the walls' softening that the tangent leaves out.

    Where many cracks open at once, the true tangent is nearly singular somewhere, and the search
    then shortens the whole move to nothing. So most of it is left out after a negative pivot, and
    comes back as the iteration goes on without one. One step's cracking goes on in the next.
    """

    def __init__(self) -> None:
        self.share, self._was_unstable = 0.0, False

    def start(self) -> None:
        self.share, self._was_unstable = _FIRST_FIRMNESS * self._was_unstable, False

    def follow(self, *, is_indefinite: bool) -> None:
        if is_indefinite:
            self.share = min(max(self.share + _FIRMNESS_STEP, _FIRST_FIRMNESS), 1.0)
            self._was_unstable = True
        else:
            self.share = max(self.share - _FIRMNESS_STEP, 0.0)


def line_search(
    reach: Callable[[float], Iterate],
    move: Floats,
    pull: float,
    norm: float,
    length: float,
    enough: float,
) -> tuple[Iterate, float]:
    """Stop about where the unbalanced forces cease to do work along ``move``, and say where.

    ``pull`` is that work's rate at the start, where the residual is ``norm``, and ``length`` is
    tried first. Unlike the residual, the work leads across a crack or a closing gap instead of
    stalling before it. A residual within ``enough`` ends the search.
    """
    now = reach(length)
    if now.norm <= enough:
        return now, length
    if not pull > 0:
        # Friction has no potential, so the move may do no work at all: just avoid a wild one.
        for shorter in (0.3, 0.1, 0.01):
            if now.norm < 2 * norm:
                break
            now = reach(length := shorter)
        return now, length
    low, low_pull, high, high_pull = 0.0, pull, length, dot(move, now.unbalanced)
    while high_pull > _STILL_PULLING * pull and high < _LONGEST_SEARCH:
        low, low_pull, high = high, high_pull, 4 * high
        now = reach(high)
        high_pull = dot(move, now.unbalanced)
    if high_pull > -low_pull / 2 or now.norm < norm / 2:
        return now, high
    pull = low_pull
    for _ in range(_MOST_SEARCHES):
        share = low_pull / (low_pull - high_pull) if math.isfinite(high_pull) else 0.0
        length = low + (high - low) * min(max(share, 0.25 if low else 0.1), 0.75)
        now = reach(length)
        left = dot(move, now.unbalanced)
        if abs(left) < pull / 2 or now.norm <= enough:
            break
        if left > 0:
            low, low_pull = length, left
        else:
            high, high_pull = length, left
    return now, length
