"""The time histories stay within the pushovers' limits."""

from collections.abc import Iterator

from ...description.standards.standard import TIME_HISTORIES
from ...elements.remarks import Remark
from ...simulation.stages.motions import DAMPING
from ...standards.eurocode8 import LEAST_SHARE_OF_SPECTRUM
from ..results import UNSOLVED, HistoryCheck
from .check import Evidence, Finding, register_check

_FEWEST_MOTIONS = 3


@register_check(TIME_HISTORIES)
def check_time_histories(evidence: Evidence) -> Finding | None:
    histories = evidence.histories
    if not histories:
        return None
    remarks = [*_what_happened(histories), *_shortcomings(histories)]
    return Finding(passes=histories.passes, remarks=remarks)


def _what_happened(histories: HistoryCheck) -> Iterator[Remark]:
    motions = histories.motions
    counts = {"n": len(motions), "over": sum(motion.exceeds for motion in motions)}
    if histories.rule == "mean":
        yield Remark("{over} of {n} time histories exceed a limit. Their mean decides.", **counts)
    else:
        yield Remark("{over} of {n} time histories exceed a limit. The worst decides.", **counts)
    for number, motion in enumerate(motions, 1):
        if motion.status == "collapsed":
            yield Remark("It collapses in motion {n}: {reason}.", n=number, reason=motion.reason)
        elif motion.status == UNSOLVED:
            yield Remark("Motion {n} did not converge: {reason}.", n=number, reason=motion.reason)
    if torn := sum(motion.tears_a_brace for motion in motions):
        yield Remark("A brace tears in {n} motion(s).", n=torn)


def _shortcomings(histories: HistoryCheck) -> Iterator[Remark]:
    """Why the motions themselves show less than they might."""
    motions = histories.motions
    share = histories.share_of_spectrum
    if share is not None and share < LEAST_SHARE_OF_SPECTRUM:
        yield Remark(
            "Near the building's periods the motions fall to {share:.0%} of the spectrum, so they "
            "cannot stand in for it.",
            share=share,
        )
    if (damping := max(motion.damping for motion in motions)) > DAMPING:
        yield Remark(
            "With {damping:.0%} of damping, the motions cannot stand in for the spectrum.",
            damping=damping,
        )
    is_in_plan = any(storey.axis == "y" for storey in histories.storeys)
    if is_in_plan and any(motion.components < 2 for motion in motions):
        yield Remark("A motion with one component cannot stand in for shaking along both axes.")
    if histories.passes and len(motions) < _FEWEST_MOTIONS:
        yield Remark("So few motions can miss the worst; standards ask for three or more.")
