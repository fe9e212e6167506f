"""Doubts about what a building is held against: its spectrum, and the factors on its demand."""

from collections.abc import Iterator

import numpy as np

from ...description.assessment import Assessment, ByAxis
from ...description.model import Model
from ...description.parsing.quantities import GRAVITY, target_in_mm
from ...description.standards.spectrum import (
    IN_DOUBT,
    LESSER_EARTHQUAKE,
    PERHAPS_REDUCED,
    WEAKEST_PEAK,
    Spectrum,
)
from ...description.standards.usual_values import LEAST_ZONE, Usual
from ...elements.remarks import Obstacle, Qualification, Remark

_QUIET_PEAK = 0.2  # g: any spectrum up to 2 g falls below it when its g are read as m/s²
_DAMAGE_DRIFT = 1 / 200
_LARGEST_SD = 1.2
"""A regular building's, with a full basement."""
_LARGEST_GAMMA = 0.25
_NOT_RUN = "motion(s) that the model lists were not run."


def doubts_about_the_index(model: Model) -> Iterator[Remark]:
    """About the factors of Iso and of Is. They are no obstacle where Is is only advice."""
    if not (settings := model.assessment):
        return
    zone_key = "Z" if settings.Z else "spectrum.zone"
    for key, value, usual in (
        (zone_key, settings.zone, Usual(least=LEAST_ZONE)),
        ("G", settings.G, Usual(least=1.0)),
        ("U", settings.U, Usual(least=1.0)),
        ("SD", _largest_sd(settings), Usual(most=_LARGEST_SD)),
    ):
        doubts = usual.doubts(f"assessment.{key}", value)
        yield from doubts if settings.index_counts else map(Qualification.of, doubts)


def _largest_sd(settings: Assessment) -> float | None:
    given = [settings.SD.x, settings.SD.y] if isinstance(settings.SD, ByAxis) else [settings.SD]
    return max((float(np.max(by_storey)) for by_storey in given if by_storey), default=None)


def motions_left_out(model: Model) -> list[str]:
    """The warning that ``--motions 0`` has set the model's own list aside, if it has."""
    return [text for text in model.warnings if text.endswith(_NOT_RUN)]


def doubts_about_the_demand(model: Model) -> Iterator[Remark]:
    """An obstacle among these is none to the screening, which uses no spectrum."""
    yield from map(Obstacle, motions_left_out(model))
    settings = model.assessment
    if not (settings and (spectrum := settings.spectrum)) or spectrum.file:  # not yet read
        return
    of_its_file = list(_of_its_file(model, settings))
    yield from of_its_file
    if spectrum.is_perhaps_in_gal:
        value = spectrum.ag or min(spectrum.accelerations or [])
        yield Obstacle(
            "assessment.spectrum: the bare {value:g} is taken as mm/s², which is only "
            '{value_2:g} gal. Write "{value:g} gal" or "{value:g} mm/s2".',
            value=value,
            value_2=value / 10,
        )
    elif not any(isinstance(doubt, Obstacle) for doubt in of_its_file):
        yield from _of_its_peak(spectrum)
    method = settings.demand_method
    if method and method.uses_corner_period and spectrum.lacks_its_corner:
        yield Obstacle(
            "The spectrum's table ends before its corner period; extend it, or give corner."
        )
    for key, usual in spectrum.usual_values.items():
        doubts = usual.doubts(f"assessment.spectrum.{key}", getattr(spectrum, key))
        if key != "zone":
            yield from doubts
        elif settings.Z:  # so it was scaled on purpose; or else it is doubted as Iso's
            yield from map(Qualification.of, doubts)
    if method and method.uses_corner_period:
        yield from spectrum.corner_doubts()
    else:
        yield from Usual(most=_LARGEST_GAMMA).doubts("assessment.gamma", settings.gamma)
    if spectrum.zone_index not in (None, settings.zone):
        yield Remark(
            "assessment: Z = {z:g} counts only in Iso; the spectrum has {zone:g}.",
            z=settings.Z,
            zone=spectrum.zone_index,
        )


def _of_its_file(model: Model, settings: Assessment) -> Iterator[Remark]:
    """A lesser earthquake is the right demand where the limit is a lesser one too."""
    limits_damage = (
        settings.checked_limit_state == "DL"
        or target_in_mm(settings.chosen_drift, 1.0) <= _DAMAGE_DRIFT
    )
    for text in model.warnings:
        if text.startswith(IN_DOUBT) or (text.startswith(LESSER_EARTHQUAKE) and not limits_damage):
            yield Obstacle(text)
        elif text.startswith(PERHAPS_REDUCED):
            yield Qualification(text)


def _of_its_peak(spectrum: Spectrum) -> Iterator[Remark]:
    peak = spectrum.peak / GRAVITY
    if peak < WEAKEST_PEAK:
        yield Obstacle(
            "assessment.spectrum: it peaks at only {peak:.2g} g, so its unit may be wrong.",
            peak=peak,
        )
    elif peak < _QUIET_PEAK and spectrum.size_key:
        yield Qualification(
            "assessment.spectrum: it peaks at only {peak:.2g} g. That suits a quiet site; "
            "elsewhere, check its unit.",
            peak=peak,
        )
