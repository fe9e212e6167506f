"""Hand against analysis, storey by storey, and why they differ."""

from collections.abc import Iterator, Sequence

from ...elements.remarks import Remark
from ...materials.failures import EventKind, severity, worst_first
from ...screening.results import ScreenedStorey
from ...simulation.results.summary import EventRecord
from ..results import CapacityCurve, Limit, StoreyComparison
from .pushover import STRENGTH_LOSS

NOTABLE = 1 / 3
_ALIKE = {
    "extremely brittle": {EventKind.SHEAR_FAILURE, EventKind.AXIAL_FAILURE, STRENGTH_LOSS},
    "shear": {
        EventKind.SHEAR_FAILURE,
        EventKind.AXIAL_FAILURE,
        EventKind.WALL_CRUSHES,
        EventKind.LAYER_CRUSHES,
        STRENGTH_LOSS,
    },
    "flexural": {"drift", STRENGTH_LOSS},
    "brace": {"drift", STRENGTH_LOSS},
    "joint": {EventKind.PUNCHING_FAILURE, "drift", STRENGTH_LOSS},
}
"""The limits of a pushover that agree with each class."""


def compared(
    screened: Sequence[ScreenedStorey],
    curve: CapacityCurve,
    limit: Limit,
    events: Sequence[EventRecord],
) -> Iterator[StoreyComparison]:
    """The storeys that have members with hand formulas, and no others."""
    for own in (own for own in screened if own.members and not own.without_formula):
        number, reached = own.storey, limit.storey == own.storey
        point = max((point for point in own.points if point.allowed), key=lambda point: point.C)
        ending = [member for member in own.members if member.F == own.ultimate.F]
        mode = max(ending, key=lambda member: member.strength_kN).failure_class
        hand = {"strength": point.C * own.weight_kN, "drift": own.ultimate.drift}
        analysis = {
            "strength": float(curve.shears[:, number - 1].max()) / 1e3,
            "drift": float(curve.drifts[-1, number - 1]),
        }
        excess = {key: analysis[key] / max(hand[key], 1e-9) - 1 for key in hand}
        differs = [key for key, by in excess.items() if (abs(by) if reached else by) > NOTABLE]
        differs += ["mode"] * (reached and limit.kind not in _ALIKE[mode])
        here = [event for event in events if event.place.storey == number]
        worst = worst_first(event.kind for event in here if severity(event.kind))
        yield StoreyComparison(
            number,
            hand["strength"],
            analysis["strength"],
            mode,
            limit.kind if reached else next(iter(worst), "none"),
            hand["drift"],
            analysis["drift"],
            reached,
            differs,
            _cause(own, differs[0], excess.get(differs[0], 0.0), limit, events)
            if differs
            else None,
        )


def _cause(
    own: ScreenedStorey, what: str, excess: float, limit: Limit, events: Sequence[EventRecord]
) -> Remark:
    here = [event for event in events if event.place.storey == own.storey]
    beams_yield = any(e.place.kind == "beam" and severity(e.kind) for e in here)
    if limit.kind == EventKind.BEAM_COLUMN_JOINT_FAILS and limit.storey == own.storey:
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
