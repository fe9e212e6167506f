"""What must be read beside a verdict."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ..building.loads.beam_gravity import bypassed_loads
from ..description.assessment import Assessment
from ..description.parsing.quantities import GRAVITY
from ..description.stages import LoadStage
from ..description.standards.standard import check_names
from ..elements.places import Place
from ..elements.remarks import Remark
from ..simulation.mesher.build import MeshedModel
from ..simulation.results.event_warnings import outside_slip_remark
from ..standards.retrofit_guideline import ALLOWED_SLIP
from .building import BuildingUnderGravity
from .checks.check import Finding
from .results import Case, HistoryCheck

_SAFEGUARDS = (
    "p_delta",
    "shear_failure",
    "shear_fading",
    "axial_failure",
    "beam_column_joints",
    "rigid_zones",
    "cyclic_wear",
    "brace_softening",
    "fracture",
)
"""The switches that hide a failure when they are off."""
_NOTABLE = 0.05  # of the weight, or of the drift limit


def conditions(building: BuildingUnderGravity) -> Iterator[Remark]:
    """What the verdict on every state rests on."""
    settings = building.settings
    meshed = building.run.meshed
    analysis = meshed.model.analysis
    if analysis.strength == "mean":
        yield Remark("Shear, punching and chipping strengths are the means of tests.")
    else:
        yield Remark("Shear, punching and chipping strengths are design values.")
    if settings.tolerate:
        yield Remark(
            "These brittle failures are tolerated: {kinds}.",
            kinds=[Remark(kind) for kind in settings.tolerate],
        )
    if off := [switch for switch in _SAFEGUARDS if not getattr(analysis, switch)]:
        yield Remark("These parts of the analysis are switched off: {keys}.", keys=off)
    if limit_state := settings.checked_limit_state:
        yield Remark(
            "RC members, walls and beam-column joints are checked to Eurocode 8 part 3 at {state}, "
            "with a confidence factor of {factor:g}. Steel, masonry and the joints of retrofits "
            "are held to the analysis's own limits.",
            state=limit_state,
            factor=settings.confidence,
        )
    if any(load.is_any for load in bypassed_loads(building.screening.building).values()):
        yield Remark(
            "In the analysis the floors' load goes straight to the columns, so the beams' own "
            "limits do not feel it. Give the slab's spans, or the frames' beam_loads."
        )
        if limit_state:
            yield Remark("The member checks add that load's shear to each beam, by tributary area.")
    if not settings.index_counts:
        yield Remark("Is does not count in the verdict.")
    gravity_drift = building.drifts(building.start().stages.analysis.trial.displacement).max()
    if gravity_drift > _NOTABLE * building.drift_limit:
        yield Remark(
            "It already has a drift of 1/{n:.0f} under gravity, and drifts count from there.",
            n=1 / gravity_drift,
        )
    downward = _downward_load_of_stages(meshed)
    if downward > _NOTABLE * GRAVITY * meshed.mass[meshed.structure.pointing("x")].sum():
        yield Remark(
            "Load stages add {kN:,.0f} kN that has no mass, and so no seismic load.",
            kN=downward / 1e3,
        )


def _downward_load_of_stages(meshed: MeshedModel) -> float:
    upward = meshed.structure.pointing("y")
    stages = (stage for stage in meshed.model.stages if isinstance(stage, LoadStage))
    return -float(sum(meshed.load_case(stage.load)[upward].sum() for stage in stages))


def checks_left_out(settings: Assessment, findings: Mapping[str, Finding]) -> Iterator[Remark]:
    """Those that the engineer has set aside and that fail, and any that the standard lacks."""
    if settings.checks:
        set_aside = (name for name in findings if not settings.counts(name))
        if failing := [name for name in set_aside if findings[name].passes is False]:
            phrase = "It fails by what assessment.checks sets aside: {checks}."
            yield Remark(phrase, checks=check_names(failing))
    elif not settings.checked_limit_state and (remark := settings.standard.without_member_checks):
        yield remark


def damage_remarks(cases: Sequence[Case], histories: HistoryCheck | None) -> Iterator[Remark]:
    """What happens to one state, and is no limit of any check."""
    if all(case.demand_mm for case in cases):
        yield from _failed_by_the_demand(cases)
    yield from held_down(cases)
    if (slip := outside_slip(cases, histories) or 0.0) > ALLOWED_SLIP:
        yield outside_slip_remark(slip)


def outside_slip(cases: Sequence[Case], histories: HistoryCheck | None) -> float | None:
    """None where there is no outside frame."""
    slips = [case.outside_slip_mm for case in cases if case.outside_slip_mm is not None]
    return max(*slips, histories.outside_slip_mm if histories else 0.0) if slips else None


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
    places: defaultdict[str, set[Place]] = defaultdict(set)
    for case in cases:
        for failure in case.failures:
            places[failure.kind].update(failure.places)
    for kind, failed in places.items():
        yield Remark("By the demand: {kind}, at {n} place(s).", kind=Remark(kind), n=len(failed))
