"""What is said of a screening, an assessment and a design: on the terminal and in the report alike.

Each function gives remarks, which a `Translator` puts into the reader's language.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...assessment.results import AssessmentResult, PenthouseVerdict, Stage, Verdict
from ...description.standards.standard import MEMBERS, PUSHOVER, TIME_HISTORIES, check_name
from ...design.results import DesignResult
from ...elements.remarks import Remark
from ...fem.errors import few
from ...screening.results import ScreenedMember, ScreenedStorey, Unchecked
from ...simulation.results.event_warnings import outside_slip_remark
from ...standards.retrofit_guideline import ALLOWED_SLIP
from .contents.design import DesignContents
from .phrases import as_ratio
from .translation import state_name

_CLASSES = {"brace": "braces govern", "joint": "joint slips"}
_FAR_BEYOND = 10.0
"""Times a limit. A column that has lost its axial capacity uses any multiple of it."""
_LEAST_INDEX = Remark("Its least Is is {index}, against Iso = {Iso:.2f}.")


def storey_name(storey: ScreenedStorey) -> Remark:
    phrase = "{axis}, penthouse {n}" if storey.in_penthouse else "{axis}, storey {n}"
    return Remark(phrase, axis=storey.axis.upper(), n=storey.storey)


def class_name(failure_class: str) -> Remark:
    return Remark(_CLASSES.get(failure_class, failure_class))


def member_class(member: ScreenedMember) -> Remark:
    kind = Remark("braced bay" if member.kind == "brace" else member.kind)
    return Remark("{names}", names=[kind, class_name(member.failure_class)])


def verdict_on(state: str, verdict: str) -> Remark:
    return Remark("{state}: {verdict}.", state=state_name(state), verdict=Remark(verdict))


def penthouse_verdict(state: str, verdict: str) -> Remark:
    phrase = "{state}, the penthouse by itself: {verdict}."
    return Remark(phrase, state=state_name(state), verdict=Remark(verdict))


def penthouse_grounds(penthouse: PenthouseVerdict) -> Iterator[Remark]:
    yield Remark("Its least Is is {index}, with φ = 1/3.", index=as_ratio(penthouse.Is))
    if penthouse.ratio is not None:
        phrase = "By hand it holds {ratio} times an appendage's acceleration."
        yield Remark(phrase, ratio=as_ratio(penthouse.ratio))
    if penthouse.utilisation is None:
        return
    if penthouse.utilisation > _FAR_BEYOND:
        yield Remark("Time histories take it far beyond its limit.")
    else:
        phrase = "Time histories take it to {used:.2f} of its limit."
        yield Remark(phrase, used=penthouse.utilisation)


def screening_grounds(
    storeys: Sequence[ScreenedStorey], Iso: float, *, penthouse: bool = False
) -> Iterator[str]:
    """The figures behind the screening's verdict on a state, or on its penthouse."""
    storeys = [storey for storey in storeys if storey.in_penthouse == penthouse]
    least = min(storeys, key=lambda storey: (storey.passes is not False, storey.Is))
    index = Remark("{index} ({storey})", index=as_ratio(least.Is), storey=storey_name(least))
    yield _LEAST_INDEX.filled(index=index, Iso=Iso)
    failing = [storey for storey in storeys if storey.passes is False]
    if pressed := [storey for storey in failing if not storey.lacking_kN]:
        yield Remark(
            "More strength would not help in {storeys}: a column's axial force fails it, and "
            "that rule has no margin.",
            storeys=[storey_name(storey) for storey in pressed],
        )
    if lacking := [storey for storey in failing if storey.lacking_kN]:
        weakest = max(lacking, key=lambda storey: storey.lacking_kN)
        phrase = "The largest lack of strength is {kN:,.0f} kN ({storey})."
        yield Remark(phrase, kN=math.ceil(weakest.lacking_kN), storey=storey_name(weakest))
    yield from dict.fromkeys(storey.remarks[-1] for storey in storeys if storey.without_formula)


def grounds(verdict: Verdict, assessment: AssessmentResult) -> Iterator[str]:
    """The figures behind a state's verdict."""
    if check := verdict.governing_check:
        if check in (PUSHOVER, MEMBERS):
            phrase = "Its margin is {margin} times the spectrum, set by {check}."
        else:
            phrase = "Its margin is {margin}, set by {check}."
        yield Remark(phrase, margin=as_ratio(verdict.margin), check=check_name(check))
    if verdict.Is is not None and assessment.index_counts:
        mark = "≥ " if verdict.Is_is_a_lower_bound else ""
        yield _LEAST_INDEX.filled(index=mark + as_ratio(verdict.Is), Iso=assessment.Iso)
    slip = verdict.outside_slip_mm or 0.0
    if round(slip, 2) > 0 and slip <= ALLOWED_SLIP:  # a rigid joint has none to tell
        yield outside_slip_remark(slip)
    if verdict.lacks_least_strength and assessment.index_counts:
        yield Remark("A storey lacks the least strength CT·SD.")


def still_to_come(assessment: AssessmentResult) -> list[Remark]:
    """What a result that was saved on the way lacks."""
    if Stage.TIME_HISTORIES in assessment.pending:
        phrase = (
            "This is the result of the pushovers alone. The time histories are not finished; if "
            "they were interrupted, run the same command again to resume."
        )
    elif assessment.pending:
        phrase = (
            "The verdict is final. Any comparison with rigid joints, and any failures past a "
            "brittle limit, are still to come; if that was interrupted, run the same command again."
        )
    else:
        return []
    return [Remark(phrase)]


def margin_ground(margin: float | None) -> list[Remark]:
    """That of a screening, if it has one."""
    return [] if margin is None else [Remark("Its margin is {margin}.", margin=as_ratio(margin))]


def check_lines(verdict: Verdict) -> Iterator[Remark]:
    """Each check's own verdict. Advice that has no figure is left out."""
    for name, check in verdict.checks.items():
        if check.counts:
            phrase = "By {check}: {verdict}."
        elif check.margin is None and check.verdict == "not shown":
            continue
        else:
            phrase = "By {check}, as advice only: {verdict}."
        line = Remark(phrase, check=check_name(name), verdict=Remark(check.verdict))
        if check.margin is None or not check.governs:
            yield line
            continue
        if name == TIME_HISTORIES:
            phrase = "{line} Margin {margin} on the response, not on the spectrum ({governs})."
        else:
            phrase = "{line} Margin {margin} ({governs})."
        yield Remark(phrase, line=line, margin=as_ratio(check.margin), governs=check.governs)


def unchecked_lines(unchecked: Iterable[Unchecked]) -> Iterator[Remark]:
    """One for each reason."""
    modes: dict[tuple[Remark, bool], list[Remark]] = {}
    for way in unchecked:
        named = Remark("{mode} ({places})", mode=way.mode, places=few(way.places, 1))
        modes.setdefault((way.reason, way.blocks), []).append(named)
    for (reason, blocks), listed in modes.items():
        if blocks:
            phrase = "Could not be checked, so no pass is shown: {modes}. {reason}"
        else:
            phrase = "Not checked: {modes}. {reason}"
        yield Remark(phrase, modes=listed, reason=reason)


def retrofit_name(table: Mapping[str, Any]) -> Remark:
    """One of the ``[[retrofits]]``, in a line."""
    kind = Remark(table["type"])
    if "storeys" not in table:
        return Remark("{kind} {member}", kind=kind, member=table["member"])
    if table.get("bays"):
        phrase = "{kind} in {frame}, bay {places}, storey {storeys}"
    else:
        phrase = "{kind} in {frame}, line {places}, storey {storeys}"
    places = ", ".join(map(str, table.get("bays") or table.get("lines", ())))
    storeys = ", ".join(map(str, table["storeys"]))
    return Remark(phrase, kind=kind, frame=table["frame"], places=places, storeys=storeys)


def design_headline(design: DesignResult) -> Remark:
    if not design.found:
        phrase = "No layout was found that passes. The nearest costs {cost:,.10g}."
    elif not design.layout.retrofits:
        phrase = "It passes as it is, at a cost of {cost:,.10g}."
    elif design.proven:
        phrase = "The cheapest layout that passes costs {cost:,.10g}."
    else:
        phrase = "The cheapest layout found that passes costs {cost:,.10g}."
    return Remark(phrase, cost=design.layout.cost)


def design_remarks(contents: DesignContents) -> Iterator[str]:
    """What the layout lacks; or else all that its reader should know before building it."""
    design = contents.result
    if not design.found:
        yield from design.lacks
        return
    verdict = contents.assessment.verdict[contents.state]
    yield from verdict.qualifications
    if short := sum(joint.lacks_anchors for joint in contents.joints):
        yield Remark(
            "{short} of {all} joints have too few anchors for their brace or wall to govern. The "
            "pass is with the anchors as given.",
            short=short,
            all=len(contents.joints),
        )
    unsettled = (layout for layout in design.tried if layout.verdict == "not shown")
    cheaper = [layout for layout in unsettled if layout.cost < design.layout.cost]
    if nearest := max(cheaper, key=lambda layout: layout.margin or 0.0, default=None):
        yield Remark(
            "Layout {n} costs {cost:,.10g}, but no pass is shown for it. Time histories may "
            "settle that; layouts.csv says what it adds.",
            n=nearest.number,
            cost=nearest.cost,
        )


def search_extent(design: DesignResult) -> Remark:
    if design.possible:
        phrase = "All {screened:,} layouts were screened, and {tried} assessed."
    else:
        phrase = "{screened:,} layouts were screened, and {tried} assessed."
    return Remark(phrase, screened=design.screened, tried=len(design.tried))
