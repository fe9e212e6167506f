"""Input that can be meant, but is more often a slip of the unit or of the pen."""

from collections.abc import Iterator

from ..description.model import Model
from ..description.sections import RCSection
from ..elements.remarks import Remark


def suspect_input(model: Model) -> Iterator[str]:
    """A warning for each."""
    for name, section in model.sections.items():
        hoops = section.hoops if isinstance(section, RCSection) and section.depth >= 400 else None
        if hoops and hoops.spacing <= 30:
            yield Remark(
                "sections.{name}: its hoops are only {spacing:g} mm apart. Is that in cm?",
                name=name,
                spacing=hoops.spacing,
            )
    for name, frame in model.frames.items():
        for number, spandrel in enumerate(frame.spandrels, 1):
            if low := [height for height in (spandrel.below, spandrel.above) if 0 < height < 150]:
                yield Remark(
                    "frames.{name}.spandrels[{number}]: it is only {low:g} mm high.",
                    name=name,
                    number=number,
                    low=low[0],
                )
        if model.building and model.building.floor_loads and frame.beam_loads:
            yield Remark(
                "frames.{name}.beam_loads add to building.floor_loads; count no weight twice.",
                name=name,
            )
    for number, extra in enumerate(model.building.weights if model.building else (), 1):
        if extra.weight < 1000:
            yield Remark(
                "building.weights[{number}]: it weighs only {weight:g} N.",
                number=number,
                weight=extra.weight,
            )
        if 0 < max(map(abs, extra.at)) < 100:
            yield Remark(
                "building.weights[{number}]: it stands at {at} mm. Is that in m?",
                number=number,
                at=list(extra.at),
            )
    if model.assessment and (spectrum := model.assessment.spectrum) and spectrum.is_perhaps_in_gal:
        value = spectrum.ag or min(spectrum.accelerations or [])
        yield (
            Remark(
                "assessment.spectrum: the bare {value:g} is taken as mm/s², which is only "
                '{value_2:g} gal. Write "{value:g} gal" or "{value:g} mm/s2".',
                value=value,
                value_2=value / 10,
            )
        )
    if (given := model.assessment) and given.spectrum and given.spectrum.soil:
        zone = given.spectrum.zone
        if given.zone != zone:
            yield Remark(
                "assessment: Z = {z:g} counts only in Iso; the spectrum has {zone:g}.",
                z=given.Z,
                zone=zone,
            )
