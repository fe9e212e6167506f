"""How many fitted motions it takes to settle a verdict that the pushovers leave open."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...description.assessment import Motion
from ...standards.eurocode8 import MEAN_FROM
from ..building import BuildingUnderGravity
from ..results import Case, HistoryCheck
from ..time_histories import Earthquake, Response
from .history_rule import FEWEST_MOTIONS, judge

CLEAR_PASS = 0.8
"""The share of every limit within which three motions leave no doubt of the mean of seven. It is
tuned; see benchmarks/false_passes.py."""
_UNUSED_SEEDS = 10**6
Runs = Sequence[tuple[Earthquake, Response]]


def settled_by(
    building: BuildingUnderGravity, cases: Sequence[Case], runs: Runs
) -> HistoryCheck | None:
    """The check that the first of seven motions make, one run each; None while it takes more."""
    motions = [earthquake.motion for earthquake, _ in runs]
    check = judge(building, cases, motions, runs)
    if len(runs) == MEAN_FROM or (len(runs) == FEWEST_MOTIONS and _passes_clearly(check)):
        return check
    if not cannot_pass(building, cases, runs):
        return None
    # The rest of the motions might bring a penthouse's mean within its limit, or beyond it.
    uses = check.penthouse_uses or []
    return replace(
        judge(building, cases, motions, runs, by_the_mean=True),
        motions_not_needed=MEAN_FROM - len(runs),
        penthouse_uses=uses if sum(uses) > MEAN_FROM else [],
    )


def cannot_pass(building: BuildingUnderGravity, cases: Sequence[Case], runs: Runs) -> bool:
    """Whether seven motions would fail even if the rest of them moved nothing."""
    _, response = runs[0]
    still = Response(
        status="completed",
        reason="",
        drifts=np.zeros_like(response.drifts),
        utilisation=np.zeros_like(response.utilisation),
        events=[],
        shares={},
    )
    rest = [
        (Earthquake(number, Motion(seed=_UNUSED_SEEDS + number)), still)
        for number in range(len(runs), MEAN_FROM)
    ]
    seven = [*runs, *rest]
    return judge(building, cases, [run.motion for run, _ in seven], seven).passes is False


def _passes_clearly(check: HistoryCheck) -> bool:
    uses = [*(motion.utilisation or 0.0 for motion in check.motions), *(check.penthouse_uses or [])]
    return bool(check.passes) and check.stands_in_for_spectrum and max(uses) <= CLEAR_PASS
