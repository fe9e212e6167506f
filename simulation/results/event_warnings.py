"""What some events mean for how far a run can be trusted."""

from collections.abc import Iterator, Sequence

from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.errors import few
from ...fem.events import Event
from ...materials.failures import EventKind
from ...standards.retrofit_guideline import ALLOWED_SLIP


def outside_slip_remark(slip: float) -> Remark:
    return Remark(
        "The outside frames' joints slip by up to {slip:.2f} mm, where {allowed:g} mm is allowed.",
        slip=slip,
        allowed=ALLOWED_SLIP,
    )


def energy_remark(error: float) -> Remark:
    return Remark(
        "The energy balance is out by {error:.1%}, so the time steps were too coarse or too loose.",
        error=error,
    )


def event_warnings(model: Model, events: Sequence[Event]) -> Iterator[str]:
    """A warning for each kind of event that the model does not follow in full."""

    def parts(*kinds: str) -> str:
        return few((event.place.part for event in events if event.kind in kinds), 3)

    if jumps := [event.step for event in events if event.kind == EventKind.JUMP]:
        yield (
            Remark(
                "The response jumps, first at step {jumps}: strength is lost faster than a "
                "static path can follow. The steps on both sides are in equilibrium.",
                jumps=jumps[0],
            )
        )
    unfollowed = [EventKind.PUNCHING_FAILURE] + [EventKind.SHEAR_FAILURE] * (
        not model.analysis.axial_failure
    )
    if places := parts(*unfollowed):
        yield (
            Remark(
                "A loss of axial capacity is not modelled after the failure of {places}, so "
                "check that gravity can still be carried.",
                places=places,
            )
        )
    if places := parts(EventKind.SHEAR_FAILURE):
        yield (
            Remark(
                "Shear failure of {places}. In tests, the drift at which such a member loses "
                "its strength scatters by 45 %, and that at which it loses its axial load by 60 "
                "%.",
                places=places,
            )
        )
    fractures = model.analysis.fracture
    if places := parts(EventKind.ANCHOR_SLIPS_BEYOND_CURVE):
        then = "The slip at which they break is assumed" if fractures else "They never break"
        yield Remark(
            "Anchors slip past the 10 mm that Takase's curve covers, at {places}. {then}.",
            places=places,
            then=Remark(then),
        )
    if (places := parts(EventKind.BRACE_TEARS)) and not fractures:
        yield (
            Remark(
                "A real brace would have torn at {places}. The computed one goes on carrying "
                "force, so the results after that event overstate the strength.",
                places=places,
            )
        )
    for event in (event for event in events if event.kind == EventKind.PART_FLOATS):
        yield (
            Remark(
                "At step {step} nothing holds {place} in place. No force was added; the forces "
                "balance, but the position is one of many.",
                step=event.step,
                place=event.place,
            )
        )
