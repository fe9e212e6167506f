"""Hand against analysis, storey by storey, and why they differ."""

from collections.abc import Iterator, Sequence

from ...elements.remarks import Remark
from ...materials.failures import EventKind, severity, worst_first
from ...screening.results import ScreenedStorey
from ...simulation.results.summary import EventRecord
from ..results import CapacityCurve, Limit, LimitKind, StoreyComparison

NOTABLE = 1 / 3
_SHEAR = {EventKind.SHEAR_FAILURE, EventKind.AXIAL_FAILURE}
_CRUSHING = {EventKind.WALL_CRUSHES, EventKind.LAYER_CRUSHES}
_ALIKE: dict[str, set[str]] = {
    "extremely brittle": {*_SHEAR, LimitKind.STRENGTH_LOSS},
    "shear": {*_SHEAR, *_CRUSHING, LimitKind.STRENGTH_LOSS},
    "flexural": {LimitKind.DRIFT, LimitKind.STRENGTH_LOSS},
    "brace": {LimitKind.DRIFT, LimitKind.STRENGTH_LOSS},
    "joint": {EventKind.PUNCHING_FAILURE, LimitKind.DRIFT, LimitKind.STRENGTH_LOSS},
}
"""The limits of a pushover that agree with each class."""


def compared(
    screened: Sequence[ScreenedStorey],
    curve: CapacityCurve,
    limit: Limit,
    events: Sequence[EventRecord],
) -> Iterator[StoreyComparison]:
    """The storeys that have members with hand formulas, and no others."""
    for storey in screened:
        if storey.members and not storey.without_formula:
            yield _comparison(storey, curve, limit, events)


def _comparison(
    screened: ScreenedStorey, curve: CapacityCurve, limit: Limit, events: Sequence[EventRecord]
) -> StoreyComparison:
    storey = screened.storey
    reached = limit.storey == storey
    hand_kN = max(point.C for point in screened.points if point.allowed) * screened.weight_kN
    hand_drift = screened.ultimate.drift
    # The storey's F may be held to one that none of its members has.
    nearest = min((m.F for m in screened.members), key=lambda F: abs(F - screened.ultimate.F))
    ending = [member for member in screened.members if nearest == member.F]
    hand_mode = max(ending, key=lambda member: member.strength_kN).failure_class

    analysis_kN = float(curve.shears[:, storey - 1].max()) / 1e3
    analysis_drift = float(curve.drifts[-1, storey - 1])
    kinds = (event.kind for event in events if event.place.storey == storey)
    worst_damage = next(iter(worst_first(filter(severity, kinds))), "none")

    excess = {
        "strength": analysis_kN / max(hand_kN, 1e-9) - 1,
        "drift": analysis_drift / max(hand_drift, 1e-9) - 1,
    }
    # A storey that did not end the pushover gives lower bounds, so only an excess tells.
    differs = [
        what for what, share in excess.items() if (abs(share) if reached else share) > NOTABLE
    ]
    if reached and limit.kind not in _ALIKE[hand_mode]:
        differs.append("mode")
    cause = None
    if differs:
        cause = _cause(storey, differs[0], excess.get(differs[0], 0.0), limit, events)
    return StoreyComparison(
        storey=storey,
        hand_kN=hand_kN,
        analysis_kN=analysis_kN,
        hand_mode=hand_mode,
        analysis_mode=limit.kind if reached else worst_damage,
        hand_drift=hand_drift,
        analysis_drift=analysis_drift,
        reached=reached,
        differs=differs,
        cause=cause,
    )


def _cause(
    storey: int, what: str, excess: float, limit: Limit, events: Sequence[EventRecord]
) -> Remark:
    beams_yield = any(
        event.place.storey == storey and event.place.kind == "beam" and severity(event.kind)
        for event in events
    )
    if limit.kind == EventKind.BEAM_COLUMN_JOINT_FAILS and limit.storey == storey:
        return Remark("A beam-column joint fails, which the screening does not check.")
    if what == "strength" and excess > 0:
        return Remark(
            "The analysis has mean strengths, hardening, and the joints' friction and chipping, "
            "where the screening has lower bounds."
        )
    if what == "strength" and any(event.kind == EventKind.FOOTING_LIFTS for event in events):
        return Remark("Footings lift, which the screening leaves out.")
    if beams_yield and (what == "strength" or excess > 0):
        return Remark("Beams yield, where the screening takes them as rigid and unbreakable.")
    if what == "strength":
        return Remark(
            "The pushover ends at its first limit, before the other members have the strength "
            "that the screening counts."
        )
    if what == "mode":
        return Remark(
            "The members' axial forces, shear spans and mean strengths in the analysis are not "
            "those that the screening assumes."
        )
    if excess > 0:
        return Remark(
            "The computed drift includes the bending of beams, the slip of bars and the turning "
            "of what is below, and the screening's drifts are lower bounds."
        )
    return Remark("The pushover ends at its drift limit or first failure, and F goes further.")
