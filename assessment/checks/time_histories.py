"""The time histories stay within the pushovers' limits."""

from collections.abc import Iterator

from ...description.standards.standard import TIME_HISTORIES
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import few
from ...simulation.stages.motions import DAMPING
from ...standards.eurocode8 import LEAST_SHARE_OF_SPECTRUM
from ..results import UNSOLVED, HistoryCheck, LimitKind
from .check import Evidence, Finding, register_check

_MOST_NAMED = 3
_SUSPECT_SHARE = 0.4


@register_check(TIME_HISTORIES)
def check_time_histories(evidence: Evidence) -> Finding | None:
    histories = evidence.histories
    if not histories:
        return Finding(passes=None) if evidence.awaits_motions else None
    remarks = [*_what_happened(histories), *_shortcomings(histories)]
    stands_alone = evidence.settings.checks == [TIME_HISTORIES]
    is_enough = not stands_alone or _can_stand_alone(histories, evidence)
    return Finding(
        passes=histories.passes and (is_enough or None),
        remarks=remarks,
        margin=histories.margin,
        governs=histories.governs.phrase if histories.governs else None,
    )


def _can_stand_alone(histories: HistoryCheck, evidence: Evidence) -> bool:
    """With no spectrum, the records themselves are the demand."""
    if evidence.settings.spectrum:
        return histories.stands_in_for_spectrum
    return histories.has_enough_motions


def _what_happened(histories: HistoryCheck) -> Iterator[Remark]:
    motions = histories.motions
    telling = [motion for motion in motions if not motion.is_negligible] or motions
    counts = {"n": len(telling), "over": sum(motion.exceeds for motion in motions)}
    if histories.rule == "mean":
        yield Remark("{over} of {n} time histories exceed a limit. Their mean decides.", **counts)
    else:
        yield Remark("{over} of {n} time histories exceed a limit. The worst decides.", **counts)
    if left_out := histories.motions_not_needed:
        yield Remark(
            "Seven motions could no longer pass, so it stopped {n} short of them.", n=left_out
        )
    yield from _what_failed(histories)
    for number, motion in enumerate(motions, 1):
        if motion.status == "collapsed":
            yield Remark("It collapses in motion {n}: {reason}.", n=number, reason=motion.reason)
        elif motion.status == UNSOLVED:
            yield Remark("Motion {n} did not converge: {reason}.", n=number, reason=motion.reason)
    if torn := sum(motion.tears_a_brace for motion in motions):
        yield Remark("A brace tears in {n} motion(s).", n=torn)


def _what_failed(histories: HistoryCheck) -> Iterator[Remark]:
    """What counts by the rule."""
    places_by_kind: dict[str, list[Place]] = {}
    for failure in histories.brittle_failures:
        places_by_kind.setdefault(failure.kind, []).extend(failure.places)
    for storey in histories.storeys:
        if not storey.passes:
            places_by_kind.setdefault(LimitKind.DRIFT, []).append(storey.place)
    for kind, places in places_by_kind.items():
        phrase = "Beyond a limit in the time histories: {kind}, at {places}."
        yield Remark(phrase, kind=Remark(kind), places=few(places, _MOST_NAMED))


def _shortcomings(histories: HistoryCheck) -> Iterator[Remark]:
    """Why the motions themselves show less than they might."""
    motions = histories.motions
    if weak := [number for number, motion in enumerate(motions, 1) if motion.is_negligible]:
        yield Remark(
            "Motion(s) {numbers} are too weak to count toward three or seven, or in the mean. "
            "Check their unit and scale.",
            numbers=few(weak, _MOST_NAMED),
        )
    if repeats := [number for number, motion in enumerate(motions, 1) if motion.is_repeat]:
        yield Remark(
            "Motion(s) {numbers} repeat another, so they count toward neither three nor seven, "
            "nor in the mean.",
            numbers=few(repeats, _MOST_NAMED),
        )
    share = histories.share_of_spectrum
    if share is not None and share < LEAST_SHARE_OF_SPECTRUM:
        yield Remark(
            "Near the building's periods the motions fall to {share:.0%} of the spectrum, so they "
            "cannot stand in for it.",
            share=share,
        )
    if share is not None and share < _SUSPECT_SHARE and not weak:
        yield Remark("Check the motions' units and peaks: a bare number is in mm and seconds.")
    if (damping := max(motion.damping for motion in motions)) > DAMPING:
        yield Remark(
            "With {damping:.0%} of damping, the motions cannot stand in for the spectrum.",
            damping=damping,
        )
    is_in_plan = any(storey.axis == "y" for storey in histories.storeys)
    if is_in_plan and any(motion.components < 2 for motion in motions):
        yield Remark("A motion with one component cannot stand in for shaking along both axes.")
    if histories.passes and not histories.has_enough_motions:
        yield Remark(
            "So few motions can miss the worst, and settle nothing; standards ask for three or "
            "more different ones."
        )
