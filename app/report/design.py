"""A design's ``report.html``."""

from collections.abc import Iterator, Sequence

from ...assessment.pushovers.cases import directions_of
from ...assessment.results import AssessmentResult
from ...assessment.verdict import Assessor
from ...design.results import DesignResult, TriedLayout
from ...elements.remarks import Remark
from ...simulation.results.tables.rows import JointRow
from .assessment import Records, worst_joints
from .html import render
from .phrases import as_ratio
from .screening import ScreeningPages
from .sketches.axonometric import RETROFIT_LEGEND, axonometric
from .sketches.layouts import layout_elevation
from .sketches.sketch import AMBER, FAINT, INK, RED, Sketch, ticks
from .translation import Translator

VERDICT_COLOURS = {"passes": "#1b7f3b", "not shown": AMBER, "fails": RED}
QUANTITIES = {
    "steel_kg": "Steel, kg",
    "bars_kg": "Bars, kg",
    "concrete_m3": "Concrete, m³",
    "grout_m3": "Grout, m³",
    "anchors": "Anchors",
    "studs": "Studs",
    "chipped_face_m2": "Face to chip, m²",
    "fibre_m2": "Fibre sheet, m²",
    "slit_m": "Slits, m",
}


def design_html(
    found: DesignResult,
    assessor: Assessor,
    assessment: AssessmentResult,
    records: Records,
    say: Translator,
) -> str:
    """The ``assessor`` is that of the layout that was ``found``."""
    state = assessor.last_state
    screenings = {name: building.screening for name, building in assessor.buildings.items()}
    layouts, pages = screenings[state].layouts, ScreeningPages(screenings, say)
    joints = joint_rows(assessor, records)
    return render(
        "design.html",
        say,
        found=found,
        assessment=assessment,
        state=state,
        remarks=list(design_remarks(found, assessor, assessment, records)),
        screening=pages,
        view=axonometric(layouts, {}, 120 + 70j, ""),
        view_legend=[(say(phrase), colour) for phrase, colour in RETROFIT_LEGEND],
        elevations=[
            layout_elevation(layout, say("Frame {name}", name=layout.name))
            for layout in layouts
            if any(layout.retrofits())
        ],
        chart=cost_chart(found.tried, found.layout, say),
        chart_legend=[(say(verdict), colour) for verdict, colour in VERDICT_COLOURS.items()],
        joints=joints,
        short=[row for row in joints if row.lacks_anchors],
        amounts={
            key: head
            for key, head in QUANTITIES.items()
            if any(getattr(q, key) for q in found.quantities)
        },
    )


def design_remarks(
    found: DesignResult, assessor: Assessor, assessment: AssessmentResult, records: Records
) -> Iterator[str]:
    """What the layout lacks; or else all that its reader should know before building it."""
    if not found.found:
        yield from found.lacks
        return
    verdict, joints = assessment.verdict[assessor.last_state], joint_rows(assessor, records)
    if verdict.limit:
        kind, place = Remark(verdict.limit.kind), verdict.limit.place
        yield Remark("What sets the limit: {kind}, at {place}.", kind=kind, place=place)
    if verdict.shown_ratio is not None:
        yield Remark(
            "Allowing for higher modes, twist and shaking along both axes, its pushovers show a "
            "pass up to {ratio} times the spectrum.",
            ratio=as_ratio(verdict.shown_ratio),
        )
    yield from verdict.qualifications
    if short := sum(row.lacks_anchors for row in joints):
        yield Remark(
            "{short} of {all} joints have too few anchors for their brace or wall to govern. The "
            "pass is with the anchors as given.",
            short=short,
            all=len(joints),
        )
    unsettled = (own for own in found.tried if own.verdict == "not shown")
    cheaper = [own for own in unsettled if own.cost < found.layout.cost]
    if nearest := max(cheaper, key=lambda own: own.margin or 0.0, default=None):
        yield Remark(
            "Layout {n} costs {cost:,.10g}, but no pass is shown for it. Time histories may "
            "settle that; layouts.csv says what it adds.",
            n=nearest.number,
            cost=nearest.cost,
        )


def joint_rows(assessor: Assessor, records: Records) -> list[JointRow]:
    """Each joint of the retrofit, at its worst."""
    ways = directions_of(assessor.model)
    return list(worst_joints(records[assessor.last_state, way].tables.joints for way in ways))


def cost_chart(tried: Sequence[TriedLayout], chosen: TriedLayout, say: Translator) -> Sketch:
    """Margin against cost, with a ring round the ``chosen`` layout."""
    left, foot, wide, high = 14.0, 11.0, 150.0, 62.0
    sketch = Sketch(left + wide + 8, foot + high + 6)
    costs = ticks(max(own.cost for own in tried) or 1.0)
    margins = ticks(max(1.2, *(own.margin or 0.0 for own in tried)))

    def at(cost: float, margin: float) -> complex:
        return complex(left + wide * cost / costs[-1], foot + high * margin / margins[-1])

    for cost in costs:
        sketch.line([at(cost, 0), at(cost, margins[-1])], FAINT)
        sketch.write(at(cost, 0) - 3j, f"{cost:,.10g}")
    for margin in margins:
        sketch.line([at(0, margin), at(costs[-1], margin)], FAINT)
        sketch.write(at(0, margin) - 1.5, f"{margin:g}", "end")
    sketch.line([at(0, 1), at(costs[-1], 1)], INK, 0.3, "1.5 1")
    sketch.write(at(costs[-1] / 2, 0) - 8j, say("Cost"))
    sketch.write(at(0, margins[-1]) + 3.5j, say("Margin"))
    sketch.dot(at(chosen.cost, chosen.margin or 0.0), INK, 1.9)
    for own in tried:
        sketch.dot(at(own.cost, own.margin or 0.0), VERDICT_COLOURS[own.verdict], 1.1)
    sketch.write(at(chosen.cost, chosen.margin or 0.0) + 3.5j, str(chosen.number))
    return sketch
