"""Things that happen during an analysis, found from the laws' states."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..elements.batch import Batch, BatchResponse
from ..elements.places import Place
from ..materials.failures import kind_in
from ..materials.kernels.compiler import compiled
from ..materials.law import Floats, Signal


@dataclass(frozen=True)
class Event:
    """The first time that something happened at a place."""

    step: int
    kind: str
    place: Place


class EventDetector:
    """Reports each kind of event once for each place."""

    def __init__(self) -> None:
        self._watches: dict[Batch, list[tuple[int, Signal, NDArray[np.bool_]]]] = {}
        self._reported: set[tuple[str, Place]] = set()

    def copy(self) -> "EventDetector":
        other = EventDetector()
        other._reported = set(self._reported)
        return other

    def new_events(self, step: int, responses: Mapping[Batch, BatchResponse]) -> Iterator[Event]:
        """What has happened since the last call."""
        for batch, response in responses.items():
            if batch not in self._watches:
                self._watches[batch] = [
                    (index, Signal(*signal), np.zeros(len(group.owners), bool))
                    for index, group in enumerate(batch.groups)
                    for signal in getattr(group.law, "signals", ())
                ]
            for index, signal, seen in self._watches[batch]:
                state = response.state[index]
                if not _any_new(state, signal.column, signal.threshold, seen):
                    continue
                fresh = (state[:, signal.column] > signal.threshold) & ~seen
                seen |= fresh
                for point in np.flatnonzero(fresh).tolist():
                    subject = batch.subject(index, point)
                    # A plug-in may leave a gap for the subject, as in "{} yields".
                    kind = signal.kind.format(subject) if "{" in signal.kind else signal.kind
                    kind = kind_in(subject, kind)
                    place = batch.place(index, point)
                    if (kind, place) not in self._reported:
                        self._reported.add((kind, place))
                        yield Event(step, kind, place)


@compiled
def _any_new(state: Floats, column: int, threshold: float, seen: NDArray[np.bool_]) -> bool:
    any_new = False
    for point in range(len(seen)):
        any_new |= (state[point, column] > threshold) & ~seen[point]
    return any_new
