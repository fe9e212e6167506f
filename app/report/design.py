"""A design's ``report.html``."""

from ..drawings.axonometric import axonometric
from ..drawings.elevation import elevations, retrofitted_frames
from .contents.design import DesignContents
from .html import render
from .screening import ScreeningPages
from .translation import Translator
from .verdict_charts import cost_chart
from .wording import design_remarks

_VIEW = 120 + 70j  # mm of paper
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


def design_html(contents: DesignContents, say: Translator) -> str:
    result = contents.result
    assessment = contents.assessment
    outline = contents.outlines[contents.state]
    return render(
        "design.html",
        say,
        result=result,
        assessment=assessment,
        state=contents.state,
        remarks=list(design_remarks(contents)),
        screening=ScreeningPages(assessment.screening, contents.outlines, assessment.Iso, say),
        view=axonometric(outline, say, room=_VIEW),
        elevations=elevations(outline, say, frames=retrofitted_frames(outline)),
        chart=cost_chart(result.tried, result.layout, say),
        joints=contents.joints,
        short=[joint for joint in contents.joints if joint.lacks_anchors],
        amounts={
            key: heading
            for key, heading in QUANTITIES.items()
            if any(getattr(row, key) for row in result.quantities)
        },
    )
