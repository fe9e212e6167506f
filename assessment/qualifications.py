"""What must be read beside a verdict."""

import math
from collections.abc import Iterator, Sequence

from ..description.assessment import Assessment
from ..description.parsing.quantities import GRAVITY
from ..description.stages import LoadStage
from ..elements.places import Place
from ..elements.remarks import Remark
from ..laws.spectra import lacks_its_corner
from ..materials.failures import EventKind
from ..simulation.results.event_warnings import outside_slip_remark
from ..simulation.stages.motions import DAMPING
from ..standards.eurocode8 import LEAST_SHARE_OF_SPECTRUM
from ..standards.retrofit_guideline import ALLOWED_SLIP
from .building import BuildingUnderGravity
from .pushovers.bounds import (
    BOTH_AXES,
    HIGHER_MODES,
    LARGE_DRIFT,
    SHORT_PERIOD,
    TWIST,
    UPPER_STOREY,
)
from .results import UNSOLVED, Case, HistoryCheck
from .seismic_index import ESTIMATE_CAVEAT

_SAFEGUARDS = (
    *("p_delta", "shear_failure", "shear_fading", "axial_failure"),
    *("beam_column_joints", "rigid_zones", "cyclic_wear", "brace_softening", "fracture"),
)
"""The switches that hide a failure when they are off."""
_CAUSES = {
    HIGHER_MODES: Remark(
        "Along {directions}, higher modes may bring a limit sooner, so the pushovers are shown to "
        "be safe only up to {ratio:.2f} times the spectrum."
    ),
    SHORT_PERIOD: Remark(
        "Along {directions} it is stiff and yields far, so the pushovers are shown to be safe only "
        "up to {ratio:.2f} times the spectrum."
    ),
    LARGE_DRIFT: Remark(
        "Along {directions} it drifts beyond the method's usual limit, so the pushovers are shown "
        "to be safe only up to {ratio:.2f} times the spectrum."
    ),
    UPPER_STOREY: Remark(
        "Along {directions}, the storeys below shake a weak upper one harder, so the pushovers are "
        "shown to be safe only up to {ratio:.2f} times the spectrum."
    ),
    TWIST: Remark(
        "Along {directions} it twists, so the pushovers are shown to be safe only up to "
        "{ratio:.2f} times the spectrum."
    ),
    BOTH_AXES: Remark(
        "Along {directions}, shaking across weakens the columns too, so the pushovers are shown to "
        "be safe only up to {ratio:.2f} times the spectrum."
    ),
}
_TOO_LIGHT = 50.0  # its strength over its weight
_FEWEST_MOTIONS = 3
_NOTABLE = 0.05  # of the weight, or of the drift limit


def conditions(building: BuildingUnderGravity) -> Iterator[Remark]:
    """What the verdict on every state rests on."""
    settings, meshed = building.settings, building.run.meshed
    analysis = meshed.model.analysis
    if analysis.strength == "mean":
        yield Remark("Shear, punching and chipping strengths are the means of tests.")
    else:
        yield Remark("Shear, punching and chipping strengths are design values.")
    if settings.tolerate:
        yield Remark(
            "These brittle failures are tolerated: {kinds}.",
            kinds=[*map(Remark, settings.tolerate)],
        )
    if off := [switch for switch in _SAFEGUARDS if not getattr(analysis, switch)]:
        yield Remark("These parts of the analysis are switched off: {keys}.", keys=off)
    can_crush = any(
        limit.kind.endswith("crushes") and limit.place.kind == "bay"
        for limit in building.brittle.limits
    )
    if can_crush and (analysis.spacing or 0.0) > (finest := meshed.default_spacing / 2):
        yield Remark(
            "With a spacing over {finest:g} mm, the corners of walls are coarse, and crush later "
            "than on the default mesh.",
            finest=finest,
        )
    if limit_state := settings.checked_limit_state:
        yield Remark(
            "RC columns and beams are checked to Eurocode 8 part 3 at {state}, with a confidence "
            "factor of {factor:g}. Walls and joints are held to the analysis's own limits.",
            state=limit_state,
            factor=settings.confidence,
        )
    if not settings.index_counts:
        yield Remark("Is does not count in the verdict.")
    gravity_drift = building.drifts(building.start().stages.analysis.trial.displacement).max()
    if gravity_drift > _NOTABLE * building.drift_limit:
        yield Remark(
            "It already has a drift of 1/{n:.0f} under gravity, and drifts count from there.",
            n=1 / gravity_drift,
        )
    loads = (meshed.load_case(s.load) for s in meshed.model.stages if isinstance(s, LoadStage))
    downward = -sum(load[meshed.structure.pointing("y")].sum() for load in loads)
    if downward > _NOTABLE * GRAVITY * meshed.mass[meshed.structure.pointing("x")].sum():
        yield Remark(
            "Load stages add {kN:,.0f} kN that has no mass, and so no seismic load.",
            kN=downward / 1e3,
        )


def suspected_input_errors(settings: Assessment, cases: Sequence[Case]) -> Iterator[Remark]:
    """Likely slips in the input, with any of which no pass is shown."""
    spectrum = settings.spectrum
    if spectrum and spectrum.is_perhaps_in_gal:
        yield Remark("The spectrum's bare numbers are taken as mm/s², but look like gal.")
    if spectrum and settings.chosen_method == "N2" and lacks_its_corner(spectrum):
        yield Remark(
            "The spectrum's table ends before its corner period; extend it, or give corner."
        )
    weight = cases[0].storeys[0].weight_kN if cases[0].storeys else math.inf
    if min(case.peak_base_shear_kN for case in cases) > _TOO_LIGHT * weight:
        yield Remark("It weighs only {kN:.3g} kN; bare weights are taken as N.", kN=weight)


def qualifications(
    settings: Assessment, cases: Sequence[Case], histories: HistoryCheck | None
) -> Iterator[Remark]:
    """Those of one state."""
    if all(case.meets_spectrum for case in cases):
        yield from _out_of_range(cases)
    if any(case.status == UNSOLVED for case in cases):
        yield Remark("The analysis did not converge, so nothing is shown.")
    if settings.index_counts and not cases[0].storeys:
        yield Remark("Is needs the storeys of a grid. To be judged without it, set index = false.")
    if settings.index_counts and any(storey.estimated for c in cases for storey in c.storeys):
        yield ESTIMATE_CAVEAT
    yield from _of_member_checks(cases)
    if histories:
        yield from _of_histories(histories)
    if all(case.demand_mm for case in cases):
        yield from _failed_by_the_demand(cases)
    yield from held_down(cases)
    if (slip := outside_slip(cases, histories) or 0.0) > ALLOWED_SLIP:
        yield outside_slip_remark(slip)


def outside_slip(cases: Sequence[Case], histories: HistoryCheck | None) -> float | None:
    """None where there is no outside frame."""
    slips = [case.outside_slip_mm for case in cases if case.outside_slip_mm is not None]
    return max(*slips, histories.outside_slip_mm if histories else 0.0) if slips else None


def _of_member_checks(cases: Sequence[Case]) -> Iterator[Remark]:
    checks = [check for case in cases for check in case.member_checks]
    turned = {check.place for check in checks if check.rotation > check.rotation_capacity}
    sheared = {check.place for check in checks if check.shear_kN > check.shear_capacity_kN}
    if turned or sheared:
        worst = max(checks, key=lambda check: round(check.utilisation, 6))
        yield Remark(
            "By Eurocode 8 part 3, {turned} member(s) fail in chord rotation and {sheared} in "
            "shear. The worst is {place}, at {used:.2f} times its capacity.",
            turned=len(turned),
            sheared=len(sheared),
            place=worst.place,
            used=worst.utilisation,
        )


def _out_of_range(cases: Sequence[Case]) -> Iterator[Remark]:
    short: dict[str, dict[str, float]] = {}
    for case in cases:
        for bound in (bound for bound in case.bounds if bound.ratio < 1):
            short.setdefault(bound.cause, {})[case.direction.upper()] = bound.ratio
    for cause, ratios in short.items():
        least = math.floor(100 * min(ratios.values())) / 100
        yield _CAUSES[cause].filled(directions=list(ratios), ratio=least)


def held_down(cases: Sequence[Case]) -> Iterator[Remark]:
    """The largest pull on a support, if there is any."""
    lifted = max(cases, key=lambda case: case.uplift_kN)
    if lifted.uplift_kN > 0.5:
        yield Remark(
            "A support holds down as much as {kN:,.0f} kN, at {place}. Unless the piles and the "
            "foundation can, give a foundation that lifts.",
            kN=lifted.uplift_kN,
            place=lifted.uplift_place,
        )


def _failed_by_the_demand(cases: Sequence[Case]) -> Iterator[Remark]:
    places: dict[str, set[Place]] = {}
    for failure in (failure for case in cases for failure in case.failures):
        places.setdefault(failure.kind, set()).update(failure.places)
    for kind, failed in places.items():
        yield Remark("By the demand: {kind}, at {n} place(s).", kind=Remark(kind), n=len(failed))


def _of_histories(histories: HistoryCheck) -> Iterator[Remark]:
    motions, share = histories.motions, histories.share_of_spectrum
    counts = {"n": len(motions), "over": sum(motion.exceeds for motion in motions)}
    if histories.rule == "mean":
        yield Remark("{over} of {n} time histories exceed a limit. Their mean decides.", **counts)
    else:
        yield Remark("{over} of {n} time histories exceed a limit. The worst decides.", **counts)
    for number, motion in enumerate(motions, 1):
        values = {"n": number, "reason": motion.reason}
        if motion.status == "collapsed":
            yield Remark("It collapses in motion {n}: {reason}.", **values)
        elif motion.status == UNSOLVED:
            yield Remark("Motion {n} did not converge: {reason}.", **values)
    if torn := sum(
        any(f.kind == EventKind.BRACE_TEARS for f in motion.failures) for motion in motions
    ):
        yield Remark("A brace tears in {n} motion(s).", n=torn)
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
    if (
        any(storey.axis == "y" for storey in histories.storeys)
        and min(m.components for m in motions) < 2
    ):
        yield Remark("A motion with one component cannot stand in for shaking along both axes.")
    if histories.passes and len(motions) < _FEWEST_MOTIONS:
        yield Remark("So few motions can miss the worst; standards ask for three or more.")
