"""Which events are failures, and what failed in a run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import IntEnum
from typing import TypeVar

from ...elements.places import Place
from ...fem.events import Event
from ...materials.joints.anchors import BEYOND_THE_CURVE, BREAKS
from .summary import EventRecord, FailureSummary

AnyEvent = TypeVar("AnyEvent", bound=Event)


class Severity(IntEnum):
    """The values of the cell array ``damage``."""

    INTACT = 0
    YIELDED = 1
    """It has reached its strength, and holds it."""
    FAILED = 2
    """It is losing strength, or has gone beyond what its law covers."""


_KINDS = {
    Severity.FAILED: (
        "axial failure",
        "shear failure",
        "punching failure",
        "beam-column joint fails",
        "lap splits",
        "bearing failure",
        "pile pulls out",
        "brace tears",
        BREAKS,
        "anchor pulls out",
        "anchor pries out",
        "wall crushes",
        "layer crushes",
        "masonry crushes",
        "brace buckles",
        "bar buckles",
        "concrete crushes",
        "chipping crushes",
        BEYOND_THE_CURVE,
        "bond breaks",
    ),
    Severity.YIELDED: (
        "bar yields",
        "lap slips",
        "wall bar yields",
        "layer bar yields",
        "steel yields",
        "brace yields",
        "rod yields",
        "anchor yields",
        "studs yield",
    ),
    Severity.INTACT: (
        "jump",
        "footing lifts",
        "part floats",
        "beam-column joint cracks",
        "wall cracks",
        "layer cracks",
        "masonry cracks",
        "joint slides",
        "joint opens",
    ),
}
"""Every kind of event, the worst first."""
_SEVERITY = {kind: level for level, kinds in _KINDS.items() for kind in kinds}
_BY_VERB = {kind.split()[-1]: level for kind, level in _SEVERITY.items()}
_RANK = {kind: rank for rank, kind in enumerate(_SEVERITY)}
_OF_A_FOOTING = {"joint opens": "footing lifts"}
_OF_A_LAYER = {f"wall {verb}": f"layer {verb}" for verb in ("cracks", "crushes", "bar yields")}
_NO_LOAD = 1e-3  # kN: a smaller peak is the round-off of a run that nothing pushed sideways


def severity(kind: str) -> Severity:
    """A user's own kind goes by its last word, and is a failure if that says nothing."""
    return _SEVERITY.get(kind, _BY_VERB.get(kind.rpartition(" ")[2], Severity.FAILED))


def worst_first(kinds: Iterable[str]) -> list[str]:
    """The distinct kinds, in order."""
    return sorted(set(kinds), key=lambda kind: (-severity(kind), _RANK.get(kind, len(_RANK)), kind))


def as_reported(event: Event) -> Event:
    """A law names an event for its usual part, but footings, infills and layers borrow laws."""
    if event.place.kind == "footing":
        return replace(event, kind=_OF_A_FOOTING.get(event.kind, event.kind))
    if event.place.component == "infill":
        return replace(event, kind=event.kind.replace("wall", "masonry"))
    if event.place.layer:
        return replace(event, kind=_OF_A_LAYER.get(event.kind, event.kind))
    return event


def failing(events: Iterable[AnyEvent]) -> list[AnyEvent]:
    """The events that are failures."""
    return [event for event in events if severity(event.kind) is Severity.FAILED]


def failed_kinds(events: Iterable[Event], *, by_part: bool = False) -> dict[Place, list[str]]:
    """The kinds of failure at each place, or in each part."""
    kinds: dict[Place, list[str]] = {}
    for event in failing(events):
        kinds.setdefault(event.place.part if by_part else event.place, []).append(event.kind)
    return {place: worst_first(found) for place, found in kinds.items()}


def failure_summaries(events: Iterable[EventRecord], peak_kN: float) -> Iterator[FailureSummary]:
    """One for each kind of failure, the worst first."""
    by_kind: dict[str, list[EventRecord]] = {}
    for event in failing(events):
        by_kind.setdefault(event.kind, []).append(event)
    for kind in worst_first(by_kind):
        first, parts = by_kind[kind][0], list(dict.fromkeys(e.place.part for e in by_kind[kind]))
        share = abs(first.base_shear_kN) / peak_kN if peak_kN > _NO_LOAD else None
        yield FailureSummary(
            kind=kind, count=len(parts), places=parts, first=first, share_of_peak=share
        )
