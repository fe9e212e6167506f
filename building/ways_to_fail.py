"""The ways in which a part can fail, and the checks that see each."""

from typing import NamedTuple

from ..description.standards.standard import MEMBERS, PUSHOVER, SCREENING, TIME_HISTORIES

BY_ANALYSIS = frozenset({PUSHOVER, TIME_HISTORIES})
BY_ANALYSIS_AND_MEMBER_CHECKS = BY_ANALYSIS | {MEMBERS}
BY_HAND_AND_ANALYSIS = BY_ANALYSIS | {SCREENING}
BY_EVERY_CHECK = BY_ANALYSIS | {SCREENING, MEMBERS}


class WayToFail(NamedTuple):
    """``mode`` is an `EventKind` where the analysis reports it."""

    mode: str
    seen_by: frozenset[str] = frozenset()
    """The names of those checks. Empty if the program does not model it."""
    reason: str = ""
    """Why the other checks do not see it."""
