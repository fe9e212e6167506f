"""What can happen to a part, and how bad each kind of event is.

A kind's value is its name in result files. A plug-in law may name its own with any text, so
whatever takes a kind takes a ``str``.
"""

from collections.abc import Iterable
from enum import IntEnum, StrEnum


class Severity(IntEnum):
    """The values of the cell array ``damage``."""

    INTACT = 0
    YIELDED = 1
    """It has reached its strength, and holds it."""
    FAILED = 2
    """It is losing strength, or has gone beyond what its law covers."""


class EventKind(StrEnum):
    """Every kind of event that the built-in laws and the solver report, the worst first."""

    severity: Severity

    def __new__(cls, text: str, severity: Severity = Severity.FAILED) -> "EventKind":
        kind = str.__new__(cls, text)
        kind._value_ = text
        kind.severity = severity
        return kind

    def __repr__(self) -> str:
        return repr(self.value)  # so that a result prints as its file reads

    AXIAL_FAILURE = "axial failure"
    SHEAR_FAILURE = "shear failure"
    PUNCHING_FAILURE = "punching failure"
    BEAM_COLUMN_JOINT_FAILS = "beam-column joint fails"
    LAP_SPLITS = "lap splits"
    BEARING_FAILURE = "bearing failure"
    PILE_PULLS_OUT = "pile pulls out"
    BRACE_TEARS = "brace tears"
    ANCHOR_BREAKS = "anchor breaks"
    ANCHOR_PULLS_OUT = "anchor pulls out"
    ANCHOR_PRIES_OUT = "anchor pries out"
    WALL_CRUSHES = "wall crushes"
    LAYER_CRUSHES = "layer crushes"
    MASONRY_CRUSHES = "masonry crushes"
    BRACE_BUCKLES = "brace buckles"
    BAR_BUCKLES = "bar buckles"
    CONCRETE_CRUSHES = "concrete crushes"
    CHIPPING_CRUSHES = "chipping crushes"
    ANCHOR_SLIPS_BEYOND_CURVE = "anchor slips 10 mm"
    BOND_BREAKS = "bond breaks"

    BAR_YIELDS = "bar yields", Severity.YIELDED
    LAP_SLIPS = "lap slips", Severity.YIELDED
    WALL_BAR_YIELDS = "wall bar yields", Severity.YIELDED
    LAYER_BAR_YIELDS = "layer bar yields", Severity.YIELDED
    STEEL_YIELDS = "steel yields", Severity.YIELDED
    BRACE_YIELDS = "brace yields", Severity.YIELDED
    ROD_YIELDS = "rod yields", Severity.YIELDED
    ANCHOR_YIELDS = "anchor yields", Severity.YIELDED
    STUDS_YIELD = "studs yield", Severity.YIELDED

    JUMP = "jump", Severity.INTACT
    FOOTING_LIFTS = "footing lifts", Severity.INTACT
    PART_FLOATS = "part floats", Severity.INTACT
    BEAM_COLUMN_JOINT_CRACKS = "beam-column joint cracks", Severity.INTACT
    WALL_CRACKS = "wall cracks", Severity.INTACT
    LAYER_CRACKS = "layer cracks", Severity.INTACT
    MASONRY_CRACKS = "masonry cracks", Severity.INTACT
    JOINT_SLIDES = "joint slides", Severity.INTACT
    JOINT_OPENS = "joint opens", Severity.INTACT


BRITTLE_KINDS = (
    EventKind.SHEAR_FAILURE,
    EventKind.PUNCHING_FAILURE,
    EventKind.AXIAL_FAILURE,
    EventKind.BEAM_COLUMN_JOINT_FAILS,
    EventKind.WALL_CRUSHES,
    EventKind.LAYER_CRUSHES,
)
"""Those that may drop a floor, and so end a pushover."""

_IN_A_BORROWER = {
    "bar": {EventKind.STEEL_YIELDS: EventKind.BAR_YIELDS},
    "wall bar": {EventKind.STEEL_YIELDS: EventKind.WALL_BAR_YIELDS},
    "brace": {EventKind.STEEL_YIELDS: EventKind.BRACE_YIELDS},
    "rod": {EventKind.STEEL_YIELDS: EventKind.ROD_YIELDS},
    "footing": {EventKind.JOINT_OPENS: EventKind.FOOTING_LIFTS},
    "masonry": {
        EventKind.WALL_CRACKS: EventKind.MASONRY_CRACKS,
        EventKind.WALL_CRUSHES: EventKind.MASONRY_CRUSHES,
    },
    "layer": {
        EventKind.WALL_CRACKS: EventKind.LAYER_CRACKS,
        EventKind.WALL_CRUSHES: EventKind.LAYER_CRUSHES,
        EventKind.WALL_BAR_YIELDS: EventKind.LAYER_BAR_YIELDS,
    },
}
_RANKS: dict[str, int] = {kind: rank for rank, kind in enumerate(EventKind)}
_SEVERITIES: dict[str, Severity] = {kind: kind.severity for kind in EventKind}
_SEVERITIES_BY_VERB = {kind.split()[-1]: kind.severity for kind in EventKind}


def kind_in(subject: str, kind: str) -> str:
    """A law names an event for its usual part. This is its name in a part that borrows the law."""
    for usual, borrowed in _IN_A_BORROWER.get(subject, {}).items():
        if kind == usual:
            return borrowed
    return kind


def severity(kind: str) -> Severity:
    """A plug-in's own kind goes by its last word, and is a failure if that says nothing."""
    verb = kind.rpartition(" ")[2]
    return _SEVERITIES.get(kind, _SEVERITIES_BY_VERB.get(verb, Severity.FAILED))


def worst_first(kinds: Iterable[str]) -> list[str]:
    """The distinct kinds, in order."""

    def rank(kind: str) -> tuple[int, int, str]:
        return -severity(kind), _RANKS.get(kind, len(_RANKS)), kind

    return sorted(set(kinds), key=rank)
