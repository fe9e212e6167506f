"""Which events are failures, and what failed in a run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from ...elements.places import Place
from ...fem.events import Event
from ...materials.failures import Severity, kind_in, severity, worst_first
from .summary import EventRecord, FailureSummary

AnyEvent = TypeVar("AnyEvent", bound=Event)
_NO_LOAD = 1e-3  # kN: a smaller peak is the round-off of a run that nothing pushed sideways


def reported_kind(kind: str, place: Place) -> str:
    """Footings, masonry infills and added layers borrow the laws of joints and walls."""
    if place.kind == "footing":
        return kind_in("footing", kind)
    if place.component == "infill":
        return kind_in("masonry", kind)
    return kind_in("layer", kind) if place.layer else kind


def as_reported(event: Event) -> Event:
    """With the kind that it has in its part."""
    return replace(event, kind=reported_kind(event.kind, event.place))


def failing(events: Iterable[AnyEvent]) -> list[AnyEvent]:
    """The events that are failures."""
    return [event for event in events if severity(event.kind) is Severity.FAILED]


def failed_kinds(events: Iterable[Event], *, by_part: bool = False) -> dict[Place, list[str]]:
    """The kinds of failure at each place, or in each part."""
    kinds: dict[Place, list[str]] = {}
    for event in failing(events):
        kinds.setdefault(event.place.part if by_part else event.place, []).append(event.kind)
    return {place: worst_first(there) for place, there in kinds.items()}


def failure_summaries(events: Iterable[EventRecord], peak_kN: float) -> Iterator[FailureSummary]:
    """One for each kind of failure, the worst first."""
    by_kind: dict[str, list[EventRecord]] = {}
    for event in failing(events):
        by_kind.setdefault(event.kind, []).append(event)
    for kind in worst_first(by_kind):
        first = by_kind[kind][0]
        parts = list(dict.fromkeys(event.place.part for event in by_kind[kind]))
        share = abs(first.base_shear_kN) / peak_kN if peak_kN > _NO_LOAD else None
        yield FailureSummary(
            kind=kind, count=len(parts), places=parts, first=first, share_of_peak=share
        )
